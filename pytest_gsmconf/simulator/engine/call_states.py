"""What an MS may send within a call at any time: an enquiry, a facility, a notification."""

from collections.abc import Callable

from ...codec import Message, UnknownMessage, cc
from ...codec.cc_elements import Cause, CauseValue, State
from ...codec.message import Discriminator, TransactionMessage

# USER INFORMATION, CONGESTION CONTROL and FACILITY need no answer, and change no state.
_PASSING_TYPES = (0x10, 0x39, 0x3A)
# By message, the number of the network's state after it (TS 24.008 5.1.2.2, table 10.5.118).
_EITHER_WAY: dict[type, int] = {
    cc.ConnectAcknowledge: 10,
    cc.ModifyComplete: 10,
    cc.ModifyReject: 10,
    cc.ReleaseComplete: 0,
}
_AFTER_UPLINK = _EITHER_WAY | {
    cc.Setup: 1,
    cc.EmergencySetup: 1,
    cc.CallConfirmed: 9,
    cc.Alerting: 7,
    cc.Connect: 8,
    cc.Modify: 26,
    cc.Disconnect: 11,
    cc.Release: 0,
}
_AFTER_DOWNLINK = _EITHER_WAY | {
    cc.Setup: 6,
    cc.CallProceeding: 3,
    cc.Alerting: 4,
    cc.Connect: 28,
    cc.Modify: 27,
    cc.Disconnect: 12,
    cc.Release: 19,
}


class CallAsides:
    """Follows the network's state of each call. A step that is `awaited` gets its message."""

    def __init__(self, send_outside_steps: Callable[[Message], None]) -> None:
        self._send_outside_steps = send_outside_steps
        self._states: dict[tuple[int, int], int] = {}
        # Released by the SS, though the MS may not know that yet.
        self._released: set[tuple[int, int]] = set()
        self.awaited: type[Message] | None = None

    def sending(self, message: Message) -> None:
        if isinstance(message, cc.Release | cc.ReleaseComplete):
            self._released.add((message.ti, 1 - message.ti_flag))

    def sent(self, message: Message) -> None:
        if isinstance(message, TransactionMessage) and type(message) in _AFTER_DOWNLINK:
            self._states[message.ti, 1 - message.ti_flag] = _AFTER_DOWNLINK[type(message)]

    def takes(self, message: Message) -> bool:
        """Deal with `message` if it is no business of the case, and say so."""
        if not isinstance(message, TransactionMessage) or message.protocol != Discriminator.CC:
            return False
        call = message.ti, message.ti_flag
        released = call in self._released
        if type(message) in _AFTER_UPLINK:
            self._released.discard(call)
            self._states[call] = _AFTER_UPLINK[type(message)]
        if not ((state := self._states.get(call, 0)) or released) or type(message) is self.awaited:
            return False
        if released and isinstance(message, cc.StatusEnquiry):
            return True  # STATUS would find no call any more
        if isinstance(message, cc.StatusEnquiry):  # 5.5.3.1
            cause, flag = Cause(CauseValue.RESPONSE_TO_STATUS_ENQUIRY), 1 - message.ti_flag
            self._send_outside_steps(
                cc.Status(cause=cause, state=State(state), ti=call[0], ti_flag=flag)
            )
            return True
        if isinstance(message, UnknownMessage):
            return message.type_code in _PASSING_TYPES
        return isinstance(message, cc.Notify)
