"""One call control transaction of the MS (TS 24.008 clause 5)."""

from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from ...codec import UnknownMessage, cc, mm
from ...codec.bearer import BearerCapability
from ...codec.cc_elements import (
    Cause,
    CauseValue,
    PartyNumber,
    ProgressIndicator,
    Repeat,
    State,
)
from ...codec.message import Discriminator, TransactionMessage
from ...pics import Service
from ...radio.clock import Timer
from ..capabilities import bearers_of, cc_capabilities
from ..equipment import Equipment
from ..interfaces import ConnectionRequest, Mm, Transaction, TransactionId
from .dtmf import Dtmf

if TYPE_CHECKING:
    from .entity import CallControl

_ANY = frozenset(State)
_BEFORE_CLEARING = _ANY - {State.U11, State.U12, State.U19}
_ACTIVE = {State.U10, State.U26}
# The states that take each message, and the method that handles it.
_TRANSITIONS: dict[type[TransactionMessage], tuple[Any, str]] = {
    cc.CallProceeding: ({State.U1}, "on_call_proceeding"),
    cc.Alerting: ({State.U1, State.U3}, "on_alerting"),
    cc.Connect: ({State.U1, State.U3, State.U4}, "on_connect"),
    cc.ConnectAcknowledge: ({State.U8}, "on_connect_acknowledge"),
    cc.Progress: (_ANY, "on_progress"),
    cc.Disconnect: (_BEFORE_CLEARING | {State.U11}, "on_disconnect"),
    cc.Release: (_ANY, "on_release"),
    cc.ReleaseComplete: (_ANY, "on_release_complete"),
    cc.StatusEnquiry: (_ANY, "on_status_enquiry"),
    cc.Status: (_ANY, "on_status"),
    cc.Notify: (_ANY, "on_notify"),
    cc.Modify: ({State.U10}, "on_modify"),
    cc.ModifyComplete: ({State.U26}, "on_modify_complete"),
    cc.ModifyReject: ({State.U26}, "on_modify_reject"),
    cc.StartDtmfAcknowledge: (_ANY, "on_dtmf"),
    cc.StartDtmfReject: (_ANY, "on_dtmf"),
    cc.StopDtmfAcknowledge: (_ANY, "on_dtmf"),
}
# Progress descriptions that attach the user (5.5.1), and those that keep T310 off (5.2.1.1.3).
_IN_BAND = {1, 2, 3, *range(6, 21)}
_NO_T310 = {1, 2, 64}
_TONES = 8


class Call(Transaction):
    """`bearers` holds the current mode first. One timer runs at a time."""

    def __init__(
        self,
        me: Equipment,
        ti: int,
        service: Service,
        bearers: tuple[BearerCapability, ...],
        *,
        incoming: bool = False,
    ) -> None:
        self.me = me
        self.ti, self.incoming = ti, incoming
        self.service, self.bearers = service, bearers
        self.state = State.U6 if incoming else State.U0_1
        self.number = ""
        self.attached = False
        self._timer = Timer()
        self._cause: Cause | None = None

    def wire(self, *, mm: Mm, cc: "CallControl", dtmf: Dtmf) -> None:
        self.mm = mm
        self.cc = cc
        self.dtmf = dtmf

    @property
    def transaction_id(self) -> TransactionId:
        return TransactionId(Discriminator.CC, self.ti, self.incoming)

    @property
    def bearer(self) -> BearerCapability:
        return self.bearers[0]

    @property
    def wants_user_plane(self) -> bool:
        return self.attached and self.state is not State.U26

    @property
    def survives_interruption(self) -> bool:
        return self.state in _ACTIVE

    @property
    def sounds_alerting(self) -> bool:
        return self.state is State.U4 and not self.attached

    def send(self, message: TransactionMessage) -> None:
        if self.ti or self.incoming:
            message = replace(message, ti=self.ti, ti_flag=int(self.incoming))
        self.mm.send(message)

    def enter(
        self, state: State, seconds: float = 0, expired: Callable[[], None] | None = None
    ) -> None:
        self.state = state
        self._timer.stop()
        if expired:
            self._timer = self.me.clock.after(seconds, expired)
        self.cc.attach_user()

    def end(self) -> None:
        """Return to U0, and release the MM connection."""
        self.attached = False
        self.dtmf.stop()
        self.enter(State.U0)
        self.cc.forget(self)
        self.mm.release_connection(self)

    def expects(self, kind: type[TransactionMessage]) -> bool:
        return kind in _TRANSITIONS and self.state in _TRANSITIONS[kind][0]

    def on_message(self, message: TransactionMessage) -> None:
        """8.4."""
        states, handler = _TRANSITIONS.get(type(message), ((), ""))
        if self.state in states:
            getattr(self, handler)(message)
        elif isinstance(message, UnknownMessage):
            self.on_unknown_message(message)
        elif not isinstance(message, cc.Setup):
            self.send_status(CauseValue.MESSAGE_TYPE_NOT_COMPATIBLE)

    def on_unknown_message(self, message: TransactionMessage) -> None:
        self.send_status(CauseValue.MESSAGE_TYPE_UNKNOWN)

    def send_status(self, cause: CauseValue) -> None:
        self.send(cc.Status(cause=Cause(cause), state=self.state))

    def on_status_enquiry(self, message: cc.StatusEnquiry) -> None:
        self.send_status(CauseValue.RESPONSE_TO_STATUS_ENQUIRY)

    def on_status(self, message: cc.Status) -> None:
        if message.state is State.U0:
            self.end()

    def on_notify(self, message: cc.Notify) -> None:
        """5.3.1: no answer, and no change of state."""

    # Establishment by the MS (5.2.1)

    def originate(self, number: str) -> None:
        self.number = number
        self.enter(State.U0_1, self.me.timers.t303, self.on_timeout)
        emergency = self.service is Service.TS12
        service = mm.ServiceType.EMERGENCY_CALL if emergency else mm.ServiceType.ORIGINATING_CALL
        self.mm.request_connection(ConnectionRequest(service, self, self.service))

    def on_connection_established(self) -> None:
        self.state = State.U1
        self.send(self.setup())

    def on_request_failed(self) -> None:
        self.end()

    def on_connection_lost(self) -> None:
        self.end()

    def setup(self) -> cc.Setup | cc.EmergencySetup:
        if self.service is Service.TS12:
            return cc.EmergencySetup(bearer_1=self.bearer)
        number = PartyNumber.dialled(self.number)
        capabilities = cc_capabilities(self.me.profile)
        return cc.Setup(
            **self._listed(self.bearers), called_number=number, capabilities=capabilities
        )

    def _listed(self, bearers: tuple[BearerCapability, ...]) -> dict[str, Any]:
        if len(bearers) == 1:
            return {"bearer_1": bearers[0]}
        repeat = Repeat.SEQUENTIAL if self.service is Service.BS81 else Repeat.CIRCULAR
        return {"bearer_repeat": repeat, "bearer_1": bearers[0], "bearer_2": bearers[1]}

    def _note_progress(self, progress: ProgressIndicator | None) -> None:
        if progress and progress.description in _IN_BAND and self.bearer.is_speech:
            self.attached = True

    def on_call_proceeding(self, message: cc.CallProceeding) -> None:
        if message.bearer_1:
            self.bearers = tuple(each for each in (message.bearer_1, message.bearer_2) if each)
        self._note_progress(message.progress)
        timed = not (message.progress and message.progress.description in _NO_T310)
        self.enter(State.U3, self.me.timers.t310, self.on_timeout if timed else None)

    def on_progress(self, message: cc.Progress) -> None:
        """5.5.6: it stops the timers."""
        self._note_progress(message.progress)
        self.enter(self.state)

    def on_alerting(self, message: cc.Alerting) -> None:
        self._note_progress(message.progress)
        self.enter(State.U4)

    def on_connect(self, message: cc.Connect) -> None:
        self.send(cc.ConnectAcknowledge())
        self.attached = True
        self.enter(State.U10)

    # Establishment by the network (5.2.2)

    def offer(self, setup: cc.Setup, *, waiting: bool) -> None:
        own = bearers_of(self.me.profile, self.service)
        tells_versions = self.service.is_speech and len(own[0].encode()) > 1
        self.send(
            cc.CallConfirmed(
                **(self._listed(own) if tells_versions or not setup.bearer_1 else {}),
                cause=Cause(CauseValue.USER_BUSY) if waiting else None,
                capabilities=cc_capabilities(self.me.profile),
            )
        )
        self.enter(State.U9)
        if waiting:
            self.alert()
        elif setup.signal is not None or self.me.profile.connects_immediately(self.service):
            self.present()
        else:
            self.on_channel_changed()

    def on_channel_changed(self) -> None:
        """Without a signal element, the user is alerted once there is a channel (5.2.2.3.2)."""
        if self.state is State.U9 and self.mm.access.carries(self.bearer):
            self.present()

    def present(self) -> None:
        if self.me.profile.connects_immediately(self.service, utran=self.mm.access.is_utran):
            self.answer()
        else:
            self.alert()

    def alert(self) -> None:
        self.send(cc.Alerting())
        self.enter(State.U7)

    def answer(self) -> None:
        self.send(cc.Connect())
        self.attached = self.bearer.is_speech
        self.enter(State.U8, self.me.timers.t313, self.on_timeout)

    def on_connect_acknowledge(self, message: cc.ConnectAcknowledge) -> None:
        self.attached = True
        self.enter(State.U10)

    # Clearing (5.4)

    def hang_up(self) -> None:
        if self.state is State.U12:
            self.release(None)
        elif self.state in _BEFORE_CLEARING:
            unanswered = self.state in (State.U7, State.U9)
            self.disconnect(CauseValue.USER_BUSY if unanswered else CauseValue.NORMAL_CLEARING)

    def on_timeout(self) -> None:
        self.disconnect(CauseValue.TIMER_EXPIRY)

    def disconnect(self, cause: CauseValue) -> None:
        if self.state is State.U0_1:
            self.mm.withdraw_request(self)
            self.end()
            return
        self._cause, self.attached = Cause(cause), False
        self.send(cc.Disconnect(cause=self._cause))
        self.enter(State.U11, self.me.timers.t305, self.on_t305)

    def on_t305(self) -> None:
        self.release(self._cause)

    def on_disconnect(self, message: cc.Disconnect) -> None:
        tones = message.progress is not None and message.progress.description == _TONES
        audible = self.bearer.is_speech and self.mm.access.carries(self.bearer)
        if tones and audible and self.state is not State.U11:
            self.attached = True
            self.enter(State.U12)
        else:
            self.release(None)

    def release(self, cause: Cause | None) -> None:
        self._cause, self.attached = cause, False
        self.send(cc.Release(cause=cause))
        self.enter(State.U19, self.me.timers.t308, self.on_first_t308)

    def on_first_t308(self) -> None:
        self.send(cc.Release(cause=self._cause))
        self.enter(State.U19, self.me.timers.t308, self.on_second_t308)

    def on_second_t308(self) -> None:
        self.end()

    def on_release(self, message: cc.Release) -> None:
        if self.state is not State.U19:  # 5.4.5: two that cross are not answered
            self.send(cc.ReleaseComplete())
        self.end()

    def on_release_complete(self, message: cc.ReleaseComplete) -> None:
        self.end()

    # In-call modification (5.3.4.3)

    @property
    def other_bearer(self) -> BearerCapability | None:
        """Speech followed by data has no way back."""
        spent = self.service is Service.BS81 and not self.bearer.is_speech
        return self.bearers[1] if self.bearers[1:] and not spent else None

    def change_mode(self) -> None:
        if self.state is State.U10 and self.other_bearer:
            self.send(cc.Modify(bearer=self.other_bearer))
            self.enter(State.U26, self.me.timers.t323, self.on_timeout)

    def swap_modes(self) -> None:
        self.bearers = self.bearers[::-1]
        self.enter(State.U10)

    def on_modify_complete(self, message: cc.ModifyComplete) -> None:
        if self.bearers[1].same_mode(message.bearer):
            self.swap_modes()

    def on_modify_reject(self, message: cc.ModifyReject) -> None:
        if self.bearer.same_mode(message.bearer):
            self.enter(State.U10)

    def on_modify(self, message: cc.Modify) -> None:
        if "TSPC_AddInfo_InCallMod" not in self.me.profile:
            self.on_unknown_message(message)
        elif self.other_bearer and self.other_bearer.same_mode(message.bearer):
            self.swap_modes()
            self.send(cc.ModifyComplete(bearer=self.bearer))
        else:
            cause = Cause(CauseValue.BEARER_NOT_AVAILABLE)
            self.send(cc.ModifyReject(bearer=self.bearer, cause=cause))

    def on_dtmf(self, message: TransactionMessage) -> None:
        self.dtmf.on_message(message)
