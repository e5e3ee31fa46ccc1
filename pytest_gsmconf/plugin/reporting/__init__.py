"""What a run puts out.

The process that runs an item hangs a record on its report. The process that owns the terminal
takes it off again. So a serial run and one under xdist give the same files.
"""

from collections.abc import Callable, Generator, Sequence
from typing import Any

import pytest

from ...devices.base import KnownFailure
from ...report.chart import chart_rows
from ...report.pcap import pcap
from ...report.results import ItemResult, RunFacts
from ...simulator.engine.trace import Phase, Trace
from ..options import is_dry_run
from .journal import Past
from .outputs import prepare_outputs, resumed_folder, wants_evidence
from .plan import PLAN, REMAINDER, Plan, Planner, Remainder
from .progress import StepLine
from .record import ABIS_CAPTURE, RECORD, Record
from .recorder import Recorder

_FACTS = pytest.StashKey[RunFacts]()
_RECORDER = pytest.StashKey[Recorder]()


def register(
    config: pytest.Config, facts: RunFacts, known_failures: Sequence[KnownFailure] = ()
) -> None:
    """Call once in each process; for a self-contained page, before pytest-html is configured."""
    if _FACTS in config.stash:
        return
    if is_dry_run(config):
        if left := _resumed(config, facts, known_failures)[1]:
            config.pluginmanager.register(Planner(facts, lambda _: None, left), "gsmconf-planner")
        return
    config.stash[_FACTS] = facts
    if hasattr(config, "workerinput"):
        take_plan = (courier := _Courier(config)).take_plan
        config.pluginmanager.register(courier, "gsmconf-courier")
        sent = config.workerinput.get(REMAINDER)
        remainder = Remainder(*sent) if sent else None
    else:
        past, remainder = _resumed(config, facts, known_failures)
        recorder = Recorder(config, facts, prepare_outputs(config), past, remainder)
        config.stash[_RECORDER] = recorder
        take_plan = recorder.take_plan
        config.pluginmanager.register(recorder, "gsmconf-recorder")
    config.pluginmanager.register(Planner(facts, take_plan, remainder), "gsmconf-planner")


def _resumed(
    config: pytest.Config, facts: RunFacts, known_failures: Sequence[KnownFailure]
) -> tuple[Past, Remainder] | tuple[None, None]:
    if not (folder := resumed_folder(config)):
        return None, None
    from .resume import read_past, remainder_of

    past = read_past(folder, facts, known_failures)
    return past, remainder_of(past)


def attach(
    config: pytest.Config,
    report: pytest.TestReport,
    result: ItemResult,
    trace: Trace | None,
    abis: bytes = b"",
) -> None:
    """Call once for each item, on the report that carries its verdict."""
    record = Record(result)
    if trace is not None and wants_evidence(config):
        record = Record(result, chart_rows(trace), pcap(trace.packets) if trace.packets else b"")
    setattr(report, RECORD, record)
    if abis and wants_evidence(config):
        setattr(report, ABIS_CAPTURE, abis)


def note_plan(config: pytest.Config, plan: str, missed: Sequence[pytest.CollectReport]) -> None:
    """For a controller of xdist that has not registered: it does so once a worker has cases."""
    if _FACTS not in config.stash and not is_dry_run(config):
        register(config, Plan.from_json(plan).facts)
        for report in missed:
            config.stash[_RECORDER].pytest_collectreport(report)
        config.stash[_RECORDER].take_plan(Plan.from_json(plan))


def note_report(
    config: pytest.Config, report: pytest.TestReport, missed: Sequence[pytest.CollectReport]
) -> None:
    if _FACTS not in config.stash and not is_dry_run(config):
        note_plan(config, getattr(report, PLAN), missed)
        config.stash[_RECORDER].take_report(report)


def progress(config: pytest.Config, case: str) -> Callable[[Phase, str], None] | None:
    """What shows the step that is running, if there is time to read it and a place to show it."""
    shown = (
        _RECORDER in config.stash
        and config.stash[_FACTS].external
        and config.pluginmanager.has_plugin("terminalreporter")
        and config.get_verbosity() >= 0
    )
    return StepLine(config, case).show if shown else None


class _Courier:
    """In a worker of xdist: sends the plan with the first report, and keeps no record."""

    def __init__(self, config: Any) -> None:
        self._output: dict[str, str] = config.workeroutput

    def take_plan(self, plan: Plan) -> None:
        # If this worker runs no item, xdist delivers the plan at the end.
        self._output[PLAN] = plan.to_json()

    @pytest.hookimpl(wrapper=True)
    def pytest_runtest_logreport(self, report: pytest.TestReport) -> Generator[None, None, None]:
        if PLAN in self._output:
            setattr(report, PLAN, self._output.pop(PLAN))
        if record := getattr(report, RECORD, None):
            setattr(report, RECORD, record.pack())
        yield
        for name in PLAN, RECORD, ABIS_CAPTURE:
            vars(report).pop(name, None)
