"""Faults in in-call modification."""

from dataclasses import replace

from ...codec import cc
from ...codec.cc_elements import CauseValue, State
from ...codec.message import TransactionMessage
from ..cc import Call
from .fault import fault


@fault("modify-ignored", "MODIFY is not answered.")
class ModifyIgnored(Call):
    def on_modify(self, message: cc.Modify) -> None:
        pass


@fault("any-modify-accepted", "MODIFY to a mode that was never agreed gets MODIFY COMPLETE.")
class AnyModifyAccepted(Call):
    def on_modify(self, message: cc.Modify) -> None:
        self.send(cc.ModifyComplete(bearer=message.bearer))


@fault("modify-reject-with-new-mode", "MODIFY REJECT names the mode that is refused.")
class ModifyRejectWithNewMode(Call):
    def on_modify(self, message: cc.Modify) -> None:
        self.bearers = (message.bearer,)
        super().on_modify(message)


@fault("modify-with-old-mode", "MODIFY names the mode that is in use.")
class ModifyWithOldMode(Call):
    def send(self, message: TransactionMessage) -> None:
        if isinstance(message, cc.Modify):
            message = replace(message, bearer=self.bearer)
        super().send(message)


@fault("modify-keeps-u10", "MODIFY is sent, but the call stays in U10.")
class ModifyKeepsU10(Call):
    def change_mode(self) -> None:
        super().change_mode()
        self.enter(self.state if self.state is not State.U26 else State.U10)


@fault("traffic-in-u26", "Traffic frames go on after MODIFY.")
class TrafficInU26(Call):
    @property
    def wants_user_plane(self) -> bool:
        return self.attached


@fault("modify-complete-ignored", "MODIFY COMPLETE has no effect.")
class ModifyCompleteIgnored(Call):
    def on_modify_complete(self, message: cc.ModifyComplete) -> None:
        pass


@fault("modify-reject-ignored", "MODIFY REJECT has no effect.")
class ModifyRejectIgnored(Call):
    def on_modify_reject(self, message: cc.ModifyReject) -> None:
        pass


@fault("silent-after-u26", "Traffic does not resume when the call is active again.")
class SilentAfterU26(Call):
    def change_mode(self) -> None:
        self.attached = False
        super().change_mode()


@fault("any-modify-complete-taken", "The mode in MODIFY COMPLETE is not checked.")
class AnyModifyCompleteTaken(Call):
    def on_modify_complete(self, message: cc.ModifyComplete) -> None:
        self.swap_modes()


@fault("any-modify-reject-taken", "The mode in MODIFY REJECT is not checked.")
class AnyModifyRejectTaken(Call):
    def on_modify_reject(self, message: cc.ModifyReject) -> None:
        self.enter(State.U10)


@fault("traffic-on-wrong-answer", "An answer to MODIFY that is discarded still resumes traffic.")
class TrafficOnWrongAnswer(Call):
    def on_message(self, message: TransactionMessage) -> None:
        super().on_message(message)
        if isinstance(message, cc.ModifyComplete | cc.ModifyReject):
            self.mm.access.attach_user(uplink=True, downlink=True)


@fault("t323-with-wrong-cause", "DISCONNECT on the expiry of T323 has cause #16.")
class T323WithWrongCause(Call):
    def on_timeout(self) -> None:
        modifying = self.state is State.U26
        self.disconnect(CauseValue.NORMAL_CLEARING if modifying else CauseValue.TIMER_EXPIRY)


@fault("wrong-answer-stops-t323", "An answer to MODIFY that is discarded still stops T323.")
class WrongAnswerStopsT323(Call):
    def on_message(self, message: TransactionMessage) -> None:
        super().on_message(message)
        if isinstance(message, cc.ModifyComplete | cc.ModifyReject):
            self.enter(self.state)


@fault("wrong-answer-clears-call", "An answer with the wrong mode clears the call 4 s later.")
class WrongAnswerClearsCall(Call):
    def on_message(self, message: TransactionMessage) -> None:
        super().on_message(message)
        if isinstance(message, cc.ModifyComplete | cc.ModifyReject) and self.state is State.U26:
            self.enter(State.U26, 4, lambda: self.disconnect(CauseValue.NORMAL_UNSPECIFIED))


@fault("wrong-answer-resumes-downlink", "An answer with the wrong mode attaches the old downlink.")
class WrongAnswerResumesDownlink(Call):
    def on_message(self, message: TransactionMessage) -> None:
        super().on_message(message)
        if isinstance(message, cc.ModifyComplete | cc.ModifyReject) and self.state is State.U26:
            self.me.clock.after(0, lambda: self.mm.access.attach_user(uplink=False, downlink=True))


@fault("wrong-answer-triggers-enquiry", "An answer with the wrong mode gets STATUS ENQUIRY.")
class WrongAnswerTriggersEnquiry(Call):
    def on_message(self, message: TransactionMessage) -> None:
        super().on_message(message)
        if isinstance(message, cc.ModifyComplete | cc.ModifyReject) and self.state is State.U26:
            self.send(cc.StatusEnquiry())
