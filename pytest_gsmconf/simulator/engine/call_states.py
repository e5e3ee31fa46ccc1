"""The network's state of each call, and the handlers for what an MS may send in any state."""

from collections.abc import Callable
from typing import Any

from ...codec import Message, UnknownMessage, cc
from ...codec.cc_elements import Cause, CauseValue, State
from ...codec.message import Discriminator, TransactionMessage
from .handlers import Default, Handler
from .received import Received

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


class CallStates:
    """A call is known by the TI and the TI flag of its uplink messages."""

    def __init__(self, send: Callable[[Message], None]) -> None:
        self._send = send
        self._states: dict[tuple[int, int], int] = {}
        # Released by the SS, though the MS may not know that yet.
        self._released: set[tuple[int, int]] = set()

    @property
    def handlers(self) -> tuple[Handler, ...]:
        return (
            Handler(Default.STATUS_ENQUIRIES, self._is_enquiry, self._answer_enquiry),
            Handler(Default.CALL_NOTIFICATIONS, self._is_notification),
        )

    def sending(self, message: Message) -> None:
        if isinstance(message, cc.Release | cc.ReleaseComplete):
            self._released.add((message.ti, 1 - message.ti_flag))

    def sent(self, message: Message) -> None:
        if isinstance(message, TransactionMessage) and type(message) in _AFTER_DOWNLINK:
            self._states[message.ti, 1 - message.ti_flag] = _AFTER_DOWNLINK[type(message)]

    def received(self, message: Message) -> None:
        if isinstance(message, TransactionMessage) and type(message) in _AFTER_UPLINK:
            self._released.discard((message.ti, message.ti_flag))
            self._states[message.ti, message.ti_flag] = _AFTER_UPLINK[type(message)]

    def _has_call(self, message: TransactionMessage) -> bool:
        call = message.ti, message.ti_flag
        return bool(self._states.get(call)) or call in self._released

    def _is_enquiry(self, received: Received[Any]) -> bool:
        message = received.valid_message
        return isinstance(message, cc.StatusEnquiry) and self._has_call(message)

    def _answer_enquiry(self, received: Received[Any]) -> None:
        """TS 24.008 5.5.3.1. After a release, STATUS would find no call any more."""
        message = received.message
        assert isinstance(message, cc.StatusEnquiry)
        if (call := (message.ti, message.ti_flag)) not in self._released:
            cause, state = Cause(CauseValue.RESPONSE_TO_STATUS_ENQUIRY), State(self._states[call])
            self._send(cc.Status(cause=cause, state=state, ti=call[0], ti_flag=1 - call[1]))

    def _is_notification(self, received: Received[Any]) -> bool:
        message = received.valid_message
        if isinstance(message, UnknownMessage):
            passes = message.protocol == Discriminator.CC and message.type_code in _PASSING_TYPES
            return passes and self._has_call(message)
        return isinstance(message, cc.Notify) and self._has_call(message)
