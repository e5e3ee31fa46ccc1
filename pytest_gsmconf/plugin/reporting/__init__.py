"""What a run puts out.

The process that runs an item hangs a record on its report. The process that owns the terminal
takes it off again. So a serial run and one under xdist give the same files.
"""

from collections.abc import Callable, Generator, Sequence

import pytest

from ...devices.base import KnownFailure
from ...report.chart import chart_rows
from ...report.pcap import pcap
from ...report.results import ItemResult, RunFacts
from ...simulator.engine.trace import Phase, Trace
from ..options import is_dry_run
from ..plan_channel import PlanReceiver, send_plan
from .entries import Past
from .log_file import LogFile
from .outputs import Outputs, resumed_folder, wants_evidence
from .plan import REMAINDER, Plan, Planner, Remainder
from .progress import StepLine
from .record import ABIS_CAPTURE, RECORD, Record
from .recorder import Recorder
from .terminal import shorten_refusal_lines
from .writers import Writer, Writers

_FACTS = pytest.StashKey[RunFacts]()
_RECORDER = pytest.StashKey[Recorder]()
_OUTPUTS = pytest.StashKey[Outputs]()
_PAST = pytest.StashKey[Past]()
_REMAINDER = pytest.StashKey[Remainder]()


def prepare(config: pytest.Config) -> Remainder | None:
    """Lock the folders, and give a resumed run the options of the earlier one.

    Call it in each process, before the options are read. For a self-contained page, that must be
    before pytest-html is configured.
    """
    log = LogFile(config)
    if hasattr(config, "workerinput"):
        if sent := config.workerinput.get(REMAINDER):
            config.stash[_REMAINDER] = Remainder(*sent)
    else:
        if not (is_dry_run(config) or _OUTPUTS in config.stash):
            config.stash[_OUTPUTS] = Outputs(config, log)
        if folder := resumed_folder(config):
            from .resume import read_past, remainder_of

            config.stash[_PAST] = read_past(folder)
            config.stash[_REMAINDER] = remainder_of(config.stash[_PAST])
    if remainder := config.stash.get(_REMAINDER, None):
        for name, value in remainder.options.items():
            if getattr(config.option, name) is None:
                setattr(config.option, name, value)
    return remainder


def register(
    config: pytest.Config,
    facts: RunFacts,
    known_failures: Sequence[KnownFailure] = (),
    *,
    woken_late: bool,
) -> None:
    """Call once in each process, after `prepare`. `woken_late` means after pytest's start-up."""
    if _FACTS in config.stash:
        return
    config.stash[_FACTS] = facts
    plugins, remainder = config.pluginmanager, config.stash.get(_REMAINDER, None)
    if (past := config.stash.get(_PAST, None)) and (folder := resumed_folder(config)):
        from .resume import continue_past

        continue_past(past, folder, facts, known_failures)
    take_plan: Callable[[Plan], None]
    if is_dry_run(config):
        plugins.register(dry_run := _DryRun(config), "gsmconf-dry-run")
        if not remainder:
            return
        take_plan = dry_run.take_plan
    elif hasattr(config, "workerinput"):
        take_plan = (courier := _Courier(config)).take_plan
        plugins.register(courier, "gsmconf-courier")
    else:
        outputs = config.stash[_OUTPUTS]
        recorder = config.stash[_RECORDER] = Recorder(config, facts, outputs, past, remainder)
        take_plan = recorder.take_plan
        plugins.register(recorder, "gsmconf-recorder")
        # Later, a refusal would pass for an error in the module that has woken the plugin.
        # The recorder then checks the outputs before the first test item.
        if not woken_late:
            outputs.check()
            plugins.register(PlanReceiver(lambda plan: take_plan(Plan.from_json(plan))))
    plugins.register(Planner(facts, take_plan, remainder), "gsmconf-planner")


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
    if _FACTS not in config.stash:
        prepare(config)
        register(config, Plan.from_json(plan).facts, woken_late=True)
        if _RECORDER in config.stash:
            for report in missed:
                config.stash[_RECORDER].pytest_collectreport(report)
    if _RECORDER in config.stash:
        config.stash[_RECORDER].take_plan(Plan.from_json(plan))


def progress(config: pytest.Config, case: str) -> Callable[[Phase, str], None] | None:
    """What shows the step that is running, if there is time to read it and a place to show it."""
    shown = (
        _RECORDER in config.stash
        and config.stash[_FACTS].external
        and config.pluginmanager.has_plugin("terminalreporter")
        and config.get_verbosity() >= 0
    )
    return StepLine(config, case).show if shown else None


class _DryRun:
    """A dry run has no verdicts, so it must not replace a report with an empty one."""

    def __init__(self, config: pytest.Config) -> None:
        self._config = config

    def take_plan(self, plan: Plan) -> None:
        """Nothing records it."""

    @pytest.hookimpl(wrapper=True)
    def pytest_sessionfinish(self) -> Generator[None, None, None]:
        Writers(self._config, lambda *_: None).withheld |= {Writer.JUNIT, Writer.PAGE}
        return (yield)

    @pytest.hookimpl(trylast=True)
    def pytest_terminal_summary(self, terminalreporter: pytest.TerminalReporter) -> None:
        shorten_refusal_lines(terminalreporter)


class _Courier:
    """In a worker of xdist: sends the plan and the records to the controller, and keeps none."""

    def __init__(self, config: pytest.Config) -> None:
        self._config = config

    def take_plan(self, plan: Plan) -> None:
        send_plan(self._config, plan.to_json())

    @pytest.hookimpl(wrapper=True)
    def pytest_runtest_logreport(self, report: pytest.TestReport) -> Generator[None, None, None]:
        if record := getattr(report, RECORD, None):
            setattr(report, RECORD, record.pack())
        yield
        for name in RECORD, ABIS_CAPTURE:
            vars(report).pop(name, None)
