"""The actions of a test item, and what has become of each.

An MMI reports a refusal in one of two ways. A Python class raises `BenchError` from `perform`,
which ends the test item. A modem or an operator answers later, in a `Receipt`. The SS waits for the
receipt of an action that changes the state of the MS for a long time, because all later steps
depend on it. For any other action the case goes on, since the network may be what the MS is
waiting for. When the test item has ended, `doubt` says whether a refusal explains its outcome.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from ... import mmi
from ...codec import mm
from ...mmi import Action, Progress, Receipt
from .trace import Event, Kind, Trace

SWITCHING_OFF = (mmi.SwitchOff, mmi.RemovePower, mmi.RemoveSim)
SWITCHING_ON = (mmi.SwitchOn, mmi.RestorePower, mmi.InsertSim, mmi.ChangeSim)
LASTING = (
    *SWITCHING_OFF,
    *SWITCHING_ON,
    mmi.SelectPlmn,
    mmi.SelectAutomatically,
    mmi.SetSearchPeriod,
    mmi.SetPlmnSelector,
    mmi.RefuseCalls,
)
# The MS does not react to these on the air.
_SILENT = (mmi.SetSearchPeriod, mmi.SetPlmnSelector, mmi.RefuseCalls, mmi.RejectCall)
# An MS refuses these when there is nothing to end.
_ENDING = (mmi.HangUp, mmi.ReleaseKey, mmi.ReleaseUplink, mmi.LeaveCall, mmi.ReturnToIdle)
# A wrong message or a refusal that comes so soon after an action is the reaction to it.
_PROMPT_SECONDS = 2


@dataclass
class Performed:
    action: Action
    step: str
    receipt: Receipt
    # Whether the table lets the MS refuse it.
    may_be_refused: bool
    # The length of the trace at the time.
    mark: int
    # Makes the state that is carried over to the next test item what it was before.
    roll_back: Callable[[], None]


class PerformedActions:
    def __init__(self, trace: Trace, origin: float) -> None:
        """`origin` is the time of the clock at which the times of the trace begin."""
        self._trace, self._origin = trace, origin
        self._all: list[Performed] = []

    def add(self, performed: Performed) -> None:
        """The repetition of an action, for an MS that had not camped yet, replaces it."""
        for each in self._all:
            if (each.step, each.action) == (performed.step, performed.action):
                each.may_be_refused = True
        self._all.append(performed)

    def remove(self, performed: Performed) -> None:
        self._all = [each for each in self._all if each is not performed]

    def note_refusal_shown(self) -> None:
        """A step has asked for the sign `RequestRefused`, and has found it."""
        requests = [e for e in self._all if isinstance(e.action, mmi.JoinCall | mmi.StartCall)]
        for each in requests[-1:]:
            each.may_be_refused = True

    @property
    def latest_switching(self) -> Performed | None:
        kinds = SWITCHING_OFF + SWITCHING_ON
        return next((e for e in reversed(self._all) if isinstance(e.action, kinds)), None)

    @property
    def has_seen_switch_on(self) -> bool:
        """Whether the MS has come on the air after an action that switched it on."""
        switched_on = (each for each in self._all if isinstance(each.action, SWITCHING_ON))
        return any(map(self.uplink_since, switched_on))

    def uplink_since(self, performed: Performed, kind: type = object) -> bool:
        """Whether the MS has sent anything since the action, or a message of this kind."""
        events = self._since(performed)
        return any(each.kind is Kind.UPLINK and isinstance(each.message, kind) for each in events)

    def doubt(self, *, failed: bool, wrong_contents: bool = False) -> str | None:
        """Why the failure or the pass of the test item proves nothing."""
        for each in self._without_effect():
            if self._matters(each, failed=failed, wrong_contents=wrong_contents):
                return each.receipt.reason
        failed_at = next((each.time for each in self._trace.events if each.failed), None)
        if failed_at is None or wrong_contents or not failed:
            return None
        for each in self._all:
            queued = each.receipt.progress is Progress.QUEUED
            if queued and self._origin + failed_at > each.receipt.queued_at + _PROMPT_SECONDS:
                return f"the action had not reached the MS: {each.action}"
        return None

    def roll_back(self) -> None:
        """The next test item must not undo what the MS has never done."""
        for each in reversed(list(self._without_effect())):
            if isinstance(each.action, LASTING):
                each.roll_back()

    def _without_effect(self) -> Iterator[Performed]:
        for each in self._all:
            allowed = each.may_be_refused and each.receipt.progress is Progress.REFUSED
            if each.receipt.is_negative and not (allowed or self._was_carried_out(each)):
                yield each

    def _matters(self, refused: Performed, *, failed: bool, wrong_contents: bool) -> bool:
        if isinstance(refused.action, LASTING):
            return True
        if isinstance(refused.action, _ENDING):
            went_on = any(_is_accepted_uplink(event) for event in self._since(refused))
            return failed and refused is self._all[-1] and not (went_on or wrong_contents)
        return not wrong_contents

    def _since(self, performed: Performed) -> Sequence[Event]:
        return self._trace.events[performed.mark :]

    def _was_carried_out(self, performed: Performed) -> bool:
        """Whether the air shows that, or shows that the network may have caused the refusal."""
        action, receipt = performed.action, performed.receipt
        sent_at, ended_at = receipt.sent_at - self._origin, receipt.ended_at - self._origin
        events = [each for each in self._since(performed) if each.step and each.time >= sent_at]
        on_air = [each for each in events if each.kind in (Kind.UPLINK, Kind.DOWNLINK)]
        if isinstance(action, _SILENT) or not on_air:
            return False
        first = on_air[0]
        if first.kind is Kind.UPLINK:
            displaced = any(e.kind is Kind.ACTION for e in events[: events.index(first)])
            is_timely = not first.failed or first.time < sent_at + _PROMPT_SECONDS
            return is_timely and not displaced
        if isinstance(action, LASTING):
            return False
        is_late = ended_at > max(first.time, sent_at + _PROMPT_SECONDS)
        if receipt.progress is Progress.REFUSED and is_late:
            return True
        # A request may have waited for the end of a location update.
        for event in self._since(performed):
            if event.kind is Kind.ACTION:
                break
            if action.requested_service and isinstance(event.message, mm.CmServiceRequest):
                return True
        return False


def _is_accepted_uplink(event: Event) -> bool:
    return event.kind is Kind.UPLINK and bool(event.step) and not event.failed
