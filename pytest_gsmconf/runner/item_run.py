"""One item from start-up to its verdict."""

import inspect
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from ..devices.base import Evidence
from ..mmi import BenchError
from ..report.results import ItemResult, Verdict
from ..simulator.cc.call import Call
from ..simulator.engine.core import StepFailure
from ..simulator.engine.steps import Steps
from ..simulator.engine.trace import Kind, Phase, Trace
from ..simulator.engine.waits import settle
from . import transcript
from .case_item import CaseItem
from .evidence import confirming_switching_on_failure, evidence_of
from .rig import Rig

_LAST_EVENTS = 8
_ARROWS = {Kind.DOWNLINK: "SS -> MS", Kind.UPLINK: "MS -> SS", Kind.ACTION: "user"}


def not_seen(unseen: dict[str, str]) -> str:
    steps: dict[str, list[str]] = {}
    for step, reason in unseen.items():
        steps.setdefault(reason, []).append(step)
    parts = (f"step{'s' * (len(s) > 1)} {', '.join(s)}, as {why}" for why, s in steps.items())
    return f"not seen: {'; '.join(parts)}"


@dataclass
class ItemRun:
    rig: Rig
    item: CaseItem
    trace: Trace
    ss: Steps[Any] | None = None
    call: Call | None = None
    _ran_through: bool = False

    def prepare(self) -> Steps[Any]:
        """Everything up to step 1."""
        declaration = self.item.declaration
        ss = self.ss = self.rig.simulator(declaration, self.item.name, self.trace)
        self.rig.start(ss, call_follows=declaration.takes_call)
        ss.enter(Phase.PREAMBLE)
        if declaration.preamble:
            self.call = declaration.preamble(ss)
        return ss

    def run_body(self, body: Callable[[], object]) -> None:
        ss = self.ss
        assert ss
        ss.enter(Phase.BODY)
        with confirming_switching_on_failure(ss):
            body()
            if not ss.step:
                raise BenchError("the case has no step")
            for event in self.trace.events:
                if event.failed and event.phase is Phase.BODY:
                    raise BenchError(f"step {event.step} failed, but the case caught the failure")
            settle(ss)
        ss.enter(Phase.POSTAMBLE)
        ss.confirm_switching(failed=False)
        ss.postamble()
        self._ran_through = True

    def run_without_fixtures(
        self, function: Callable[..., object], arguments: Mapping[str, object]
    ) -> None:
        """All phases. `function` gets those of `ss`, `call` and `arguments` that it names."""
        offered = {"ss": self.prepare(), "call": self.call, **arguments}
        wanted = {name: offered[name] for name in inspect.signature(function).parameters}
        self.run_body(lambda: function(**wanted))

    def take_transcript(self) -> dict[str, str]:
        """Put what passed beside the air into the trace, and return it as sections for pytest."""
        if ss := self.ss:
            origin = ss.clock.now - ss.air_time
            transcript.add_to_trace(self.trace, self.rig.transcript.take(), origin)
        return dict(transcript.sections(self.trace))

    def release(self, result: ItemResult | None) -> None:
        """Clear the bench for the next item."""
        if self.ss:
            with suppress(BenchError):  # a BTS that has dropped has no channel left
                self.ss.switch_off()
        clean = result is not None and self._ran_through
        never_up = self.ss is not None and self.ss.phase is Phase.START_UP
        passed = result is not None and result.verdict is Verdict.PASS
        self.rig.release(clean=clean, broken=never_up, passed=passed)

    def result(self, nodeid: str, error: BaseException | None, *, own_check: bool) -> ItemResult:
        """`own_check` says that `error` is an assertion of the case's own function."""
        result, ss = self.item.result(nodeid, Verdict.PASS), self.ss
        in_body = ss is not None and ss.phase is Phase.BODY
        if ss:
            result.air_seconds = round(ss.air_time, 3)
            result.waivers = sorted(ss.inbox.waivers_used)
            result.operator = ss.operator_took_part
        if error:
            broke_step = own_check or isinstance(error, StepFailure)
            result.verdict = Verdict.FAIL if broke_step and in_body else Verdict.INCONCLUSIVE
            result.step = (ss.step or None) if ss and in_body else None
            result.reason = self._reason(error, plain=broke_step)
            if isinstance(error, StepFailure):
                result.expected, result.received = error.expected, error.received
        elif ss and ss.unseen:
            result.verdict, result.step = Verdict.INCONCLUSIVE, next(iter(ss.unseen))
            result.reason = f"all else held, but {not_seen(ss.unseen)}"
        judged = error is None or own_check or isinstance(error, StepFailure)
        evidence = evidence_of(ss) if ss and error else Evidence.NONE
        if judged and (doubt := self.rig.doubt(failed=error is not None, evidence=evidence)):
            result.verdict = Verdict.INCONCLUSIVE
            result.reason = f"{doubt} ({result.reason})" if result.reason else doubt
        return result

    def _reason(self, error: BaseException, *, plain: bool) -> str:
        text = str(error).strip()
        if not isinstance(error, StepFailure | BenchError):
            text = text.partition("\n")[0] or "an assertion of the case does not hold"
            text = text if plain else f"the bench raised {type(error).__name__}: {text}"
        ss = self.ss
        if ss is None or ss.phase is Phase.BODY or not ss.step:
            return text
        return f"{ss.phase}, step {ss.step}: {text}"

    def account(self, result: ItemResult) -> str:
        """What pytest shows in place of a traceback."""
        outcome = "fails" if result.verdict is Verdict.FAIL else "is inconclusive"
        place = f" at step {result.step}" if result.step else ""
        lines = [f"{self.item.name} {outcome}{place}: {result.reason}"]
        if result.verdict is Verdict.FAIL and (rule := self.item.declaration.rule):
            lines.append(f"Rule: {rule}")
        lines.append(f"Air time: {result.air_seconds:.2f} s")
        events = [event for event in self.trace.events if event.kind in _ARROWS or event.failed]
        if events:
            lines.append("Last messages:")
        for event in events[-_LAST_EVENTS:]:
            step = f"step {event.step}" if event.step else ""
            where = step if event.phase is Phase.BODY else event.phase
            arrow, mark = _ARROWS.get(event.kind, ""), ">" if event.failed else " "
            lines.append(f"{mark} {event.time:7.2f} s  {where:9}  {arrow:8}  {event}")
        return "\n".join(lines)
