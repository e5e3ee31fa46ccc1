"""Faults in GCC and BCC."""

from dataclasses import replace

from ...codec import gcc
from ...codec.gcc import GroupCause, GroupState
from ...codec.message import TransactionMessage
from ..groups import GroupCallControl
from ..station import Parts
from ..timers import Timers
from .fault import declare, fault, parts_with

declare("t-term-early", "Tterm runs for 7 s.", Parts(timers=Timers(t_term=7)))
declare("t-term-late", "Tterm runs for 11.5 s.", Parts(timers=Timers(t_term=11.5)))
declare(
    "silent-caller-keeps-uplink",
    "A caller who does not ask to talk keeps the uplink.",
    Parts(timers=Timers(speak_prompt=3600)),
)


@fault("no-immediate-setup", "A fast call is set up in the normal way.")
class NoImmediateSetup(GroupCallControl):
    def start(
        self,
        reference: int,
        vgcs: bool,
        priority: str = "",
        immediate: bool = False,
        information: str = "",
    ) -> None:
        super().start(reference, vgcs, priority, False, information)


@fault("no-group-setup", "No SETUP follows the service request of a group or broadcast call.")
class NoGroupSetup(GroupCallControl):
    def on_connection_established(self) -> None:
        pass


@fault("no-speak-prompt", "The caller of a group call is not prompted to talk.")
class NoSpeakPrompt(GroupCallControl):
    @property
    def prompts(self) -> bool:
        return False


@fault("group-setup-with-ti-flag", "The SETUP of GCC or BCC has the TI flag set.")
class GroupSetupWithTiFlag(GroupCallControl):
    def on_connection_established(self) -> None:
        self.started = self.started and replace(self.started, ti_flag=1)
        super().on_connection_established()


@fault("member-answers-with-ti-0", "A talker that is not the originator always uses TI 0.")
class MemberAnswersWithTi0(GroupCallControl):
    def report(
        self, about: TransactionMessage, cause: GroupCause, diagnostics: bytes = b""
    ) -> None:
        super().report(about if self.started else replace(about, ti=0), cause, diagnostics)


@fault("no-termination-request", "The originator cannot end the call.")
class NoTerminationRequest(GroupCallControl):
    def request_termination(self) -> None:
        pass


@fault("member-terminates", "Any member asks for the uplink in order to end the call.")
class MemberTerminates(GroupCallControl):
    def terminate(self) -> None:
        self._when_linked(self.request_termination)


@fault("group-state-stays-u1", "STATUS gives the state U1 once the call is up.")
class GroupStateStaysU1(GroupCallControl):
    def state(self) -> GroupState:
        return GroupState.U1 if self.connected else super().state()


@fault("everyone-is-originator", "STATUS always has ORIG set.")
class EveryoneIsOriginator(GroupCallControl):
    def attributes(self) -> int:
        return super().attributes() | gcc.ORIG


@fault("set-parameter-ignored", "SET PARAMETER has no effect.")
class SetParameterIgnored(GroupCallControl):
    def on_parameters(self, attributes: int) -> None:
        pass


def _unreported(name: str, withheld: GroupCause) -> None:
    class Unreported(GroupCallControl):
        def report(
            self, about: TransactionMessage, cause: GroupCause, diagnostics: bytes = b""
        ) -> None:
            if cause is not withheld:
                super().report(about, cause, diagnostics)

    declare(name, f"GCC and BCC send no STATUS with cause #{withheld:d}.", parts_with(Unreported))


_unreported("unknown-group-ti-unreported", GroupCause.INVALID_TRANSACTION_IDENTIFIER)
_unreported("unknown-group-message-unreported", GroupCause.MESSAGE_TYPE_UNKNOWN)
_unreported("untimely-group-message-unreported", GroupCause.MESSAGE_TYPE_NOT_COMPATIBLE)
_unreported("senseless-group-message-unreported", GroupCause.SEMANTICALLY_INCORRECT)
_unreported("broken-group-message-unreported", GroupCause.INVALID_MANDATORY_INFORMATION)


@fault("group-ti-7-accepted", "GCC and BCC take TI 7 for that of the call.")
class GroupTi7Accepted(GroupCallControl):
    def is_ours(self, ti: int, ti_flag: int) -> bool:
        return ti == 7 or super().is_ours(ti, ti_flag)


@fault("short-group-message-reported", "A GCC or BCC message without a type gets STATUS.")
class ShortGroupMessageReported(GroupCallControl):
    def on_undecodable(self, octets: bytes) -> None:
        super().on_undecodable(octets.ljust(2, b"\0"))


@fault("unknown-group-element-refused", "A GCC or BCC message with an unknown element is ignored.")
class UnknownGroupElementRefused(GroupCallControl):
    def on_message(self, message: TransactionMessage) -> None:
        if not getattr(message, "other_elements", b""):
            super().on_message(message)


@fault("any-get-status-answered", "A listener answers a GET STATUS that first names another MS.")
class AnyGetStatusAnswered(GroupCallControl):
    def is_addressed(self, message: gcc.GetStatus) -> bool:
        return True


@fault("dispatcher-text-cut", "SETUP has only 20 characters of the text for the dispatcher.")
class DispatcherTextCut(GroupCallControl):
    def on_connection_established(self) -> None:
        if self.started and self.started.to_dispatcher:
            self.started = replace(self.started, to_dispatcher=self.started.to_dispatcher[:21])
        super().on_connection_established()


@fault("dispatcher-digits-dropped", "A fast call has nothing for the dispatcher.")
class DispatcherDigitsDropped(GroupCallControl):
    def immediate_setup(self, setup: gcc.GroupSetup) -> gcc.GroupControlMessage:
        return super().immediate_setup(replace(setup, to_dispatcher=None))


@fault("group-status-without-diagnostics", "The STATUS of GCC and BCC has no diagnostics.")
class GroupStatusWithoutDiagnostics(GroupCallControl):
    def report(
        self, about: TransactionMessage, cause: GroupCause, diagnostics: bytes = b""
    ) -> None:
        super().report(about, cause)


@fault("call-outlives-t-term", "When Tterm runs out, the MS gives up no more than the uplink.")
class CallOutlivesTTerm(GroupCallControl):
    def on_t_term(self) -> None:
        self.release_uplink()


@fault("group-priority-wrong", "A call that is started with a priority gets level 2.")
class GroupPriorityWrong(GroupCallControl):
    def start(
        self,
        reference: int,
        vgcs: bool,
        priority: str = "",
        immediate: bool = False,
        information: str = "",
    ) -> None:
        super().start(reference, vgcs, priority and "2", immediate, information)
