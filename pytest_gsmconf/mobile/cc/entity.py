"""Call control: the transactions of the MS, and the messages that belong to none of them."""

from collections.abc import Callable

from ...codec import cc
from ...codec.bearer import BearerCapability
from ...codec.cc_elements import Cause, CauseValue, State
from ...codec.message import Discriminator, TransactionMessage
from ...codec.receiving import Invalid
from ...pics import Service
from ..capabilities import bearers_of, service_for
from ..equipment import Equipment
from ..interfaces import CmEntity, Mm, TransactionId
from .call import Call

_TIS = range(7)
_INVALID = CauseValue.INVALID_MANDATORY_INFORMATION

NewCall = Callable[[TransactionId, Service, tuple[BearerCapability, ...]], Call]


class CallControl(CmEntity):
    """The table of calls by TI. A call enters it before it has an MM connection."""

    def __init__(self, me: Equipment) -> None:
        self.me = me
        self._calls: dict[TransactionId, Call] = {}
        self.refusing = False

    def wire(self, *, mm: Mm, new_call: NewCall) -> None:
        self.mm = mm
        self.new_call = new_call
        mm.register(self, Discriminator.CC)

    @property
    def calls(self) -> list[Call]:
        """The oldest call comes first."""
        return list(self._calls.values())

    def in_state(self, *states: State) -> Call | None:
        return next((call for call in self.calls if call.state in states), None)

    def forget(self, call: Call) -> None:
        del self._calls[call.transaction_id]

    def _add(
        self, transaction_id: TransactionId, service: Service, bearers: tuple[BearerCapability, ...]
    ) -> Call:
        call = self._calls[transaction_id] = self.new_call(transaction_id, service, bearers)
        return call

    def new_ti(self) -> int | None:
        """None if the MS uses all of its TI values."""
        used = {call.ti for call in self.calls if not call.incoming}
        return next((ti for ti in _TIS if ti not in used), None)

    def may_dial(self) -> bool:
        """There is no call hold, so the user cannot make a call beside another."""
        return not self._calls

    def dial(self, number: str, service: Service, *, data_first: bool = False) -> None:
        # A PICS of TS 34.123-2 names no teleservice.
        supported = service in self.me.profile.services or (
            self.mm.access.is_utran and service.is_speech
        )
        if supported and self.may_dial() and (ti := self.new_ti()) is not None:
            bearers = bearers_of(self.me.profile, service, data_first=data_first)
            self._add(TransactionId(Discriminator.CC, ti), service, bearers).originate(number)

    def hang_up(self) -> None:
        for call in self.calls:
            call.hang_up()

    def call_of(self, message: TransactionMessage) -> Call | None:
        """The network does not know the TI of a call that still waits for its connection."""
        call = self._calls.get(TransactionId.of(message))
        return call if call and call.state is not State.U0_1 else None

    def on_new_transaction(self, message: TransactionMessage) -> None:
        if isinstance(message, cc.Setup):
            if not message.ti_flag:
                self.on_setup(message)
        elif not isinstance(message, cc.ReleaseComplete):
            self.on_unknown_transaction(message)
        self.mm.await_release()

    def on_invalid(self, message: Invalid) -> None:
        """TS 24.008 8.5.3. An unknown TI (8.3.1) and a wrong state (8.4) come first."""
        kind, call = message.kind, self.call_of(message)
        assert issubclass(kind, TransactionMessage)
        if kind is cc.ReleaseComplete:
            self.mm.on_message(cc.ReleaseComplete(ti=message.ti, ti_flag=message.ti_flag))
        elif kind is cc.Setup:
            if not (call or message.ti_flag):
                self.refuse(message, _INVALID)
        elif not call:
            self.mm.on_message(message)
        elif not call.expects(kind):
            call.send_status(CauseValue.MESSAGE_TYPE_NOT_COMPATIBLE)
        elif kind is cc.Disconnect:
            call.release(Cause(_INVALID))
        elif kind is cc.Release:
            if call.state is not State.U19:
                self.refuse(message, _INVALID)
            call.end()
        else:
            call.send_status(_INVALID)

    def on_unknown_transaction(self, message: TransactionMessage) -> None:
        """TS 24.008 8.3.1."""
        self.refuse(message, CauseValue.INVALID_TI)

    def refuse(self, message: TransactionMessage, cause: CauseValue) -> None:
        flag = 1 - message.ti_flag
        self.mm.send(cc.ReleaseComplete(ti=message.ti, ti_flag=flag, cause=Cause(cause)))

    def on_setup(self, setup: cc.Setup) -> None:
        """TS 24.008 5.2.2."""
        offered = tuple(each for each in (setup.bearer_1, setup.bearer_2) if each)
        service, waiting = self._service_taken(offered), bool(self.calls)
        if waiting and not self.may_wait():
            self.refuse(setup, CauseValue.USER_BUSY)
        elif service is None:
            self.refuse(setup, CauseValue.INCOMPATIBLE_DESTINATION)
        elif self.refusing:
            self.refuse(setup, CauseValue.CALL_REJECTED)
        else:
            bearers = offered or bearers_of(self.me.profile, service)
            call = self._add(TransactionId.of(setup), service, bearers)
            self.mm.open_connection(call)
            call.offer(setup, waiting=waiting)

    def _service_taken(self, offered: tuple[BearerCapability, ...]) -> Service | None:
        """Each radio has its own PICS items. On UTRAN the MS has speech alone."""
        profile = self.me.profile
        if not self.mm.access.is_utran:
            return service_for(profile, offered) if "TSPC_AddInfo_MTsvc" in profile else None
        speaks = "pc_MT_Serv" in profile and "pc_Speech" in profile
        return Service.TS11 if speaks and all(map(Service.TS11.carried_by, offered)) else None

    def may_wait(self) -> bool:
        """TS 24.083 1.1."""
        one_active = [call.state for call in self.calls] == [State.U10]
        return one_active and self.me.profile.has_call_waiting(utran=self.mm.access.is_utran)

    def on_channel_changed(self) -> None:
        for call in self.calls:
            call.on_channel_changed()
        if self.calls:
            self.attach_user()

    def attach_user(self) -> None:
        access = self.mm.access
        attached = any(call.wants_user_plane and access.carries(call.bearer) for call in self.calls)
        access.attach_user(uplink=attached, downlink=attached)
