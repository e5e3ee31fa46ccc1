"""The plugin, once a project has cases: it runs them, and gives them their fixtures."""

import traceback
from collections.abc import Generator, Mapping
from typing import Any

import pytest

from ..devices.base import KnownFailure
from ..mmi import BenchError
from ..report.results import ItemResult, Verdict
from ..runner.item_run import ItemRun
from ..runner.rig import Rig
from ..simulator.cc.call import Call
from ..simulator.engine.core import StepFailure
from ..simulator.engine.steps import Steps
from ..simulator.engine.trace import Phase, Trace
from . import exit_guard, order, pics_usage, reporting, secrecy
from .debugging import QuitWatch, stop_in_case
from .dry_run import expected_limit
from .options import is_dry_run
from .reporting.identity import other_equipment
from .reporting.record import EQUIPMENT_TOLD, RUN_PROBLEM
from .selection import CASE_ITEM, Selection, register_markers
from .settings import Settings, read_settings
from .time_left import TimeLeft
from .verdicts import apply_known_failures, note_xfail, show_verdict

SETTINGS = pytest.StashKey[Settings]()
_RUN = pytest.StashKey[ItemRun]()
_RESULT = pytest.StashKey[ItemResult]()


def activate(config: pytest.Config, *, late: bool) -> None:
    """`late` means after pytest's start-up, when the first module with a case is imported."""
    if SETTINGS in config.stash:
        return
    exit_guard.install(config)
    remainder = reporting.prepare(config)
    with secrecy.loading_device(config):
        settings = config.stash[SETTINGS] = read_settings(config)
    secrecy.register(config, settings.facts)
    register_markers(config)
    pics_usage.register(config, settings.facts.profile)
    known_failures = secrecy.without_key(config, settings.device.known_failures)
    reporting.register(config, settings.facts, known_failures, woken_late=late)
    config.pluginmanager.register(Selection(settings), "gsmconf-selection")
    suite = Suite(config, settings, remainder.equipment if remainder else {})
    config.pluginmanager.register(suite, "gsmconf-suite")
    order.register(config, settings)
    in_real_time = settings.facts.external and settings.facts.speed == 1
    if in_real_time and not is_dry_run(config):
        config.pluginmanager.register(TimeLeft(config, settings), "gsmconf-time-left")


class Suite:
    """`equipment` is what the MS has said that it is, in the run that is resumed."""

    def __init__(
        self, config: pytest.Config, settings: Settings, equipment: Mapping[str, str]
    ) -> None:
        self._settings = settings
        self._equipment = dict(equipment)
        if (settings.device.benches or 1) > 1:
            self._equipment.pop("imei", None)  # each bench has an MS of its own
        self._facts = settings.facts
        self._rig = Rig(settings.device, settings.facts)
        config.add_cleanup(secrecy.muted(config)(self._rig.close))
        self._quit_watch = QuitWatch()
        config.pluginmanager.register(self._quit_watch, "gsmconf-debugger")

    @pytest.fixture
    def ss(self, request: pytest.FixtureRequest) -> Steps[Any]:
        """The system simulator, with the MS at the end of the case's preamble."""
        item = request.node
        if CASE_ITEM not in item.stash:
            pytest.fail("the fixture ss needs a function that is declared with @case", False)
        found = item.stash[CASE_ITEM]
        trace = Trace(on_step=reporting.progress(request.config, found.name))
        secrecy.follow(request.config, trace)
        run = item.stash[_RUN] = ItemRun(self._rig, found, trace)
        # At the teardown of the item, so also after a preamble that fails.
        item.addfinalizer(lambda: self._release(item, run))
        return run.prepare()

    @pytest.fixture
    def call(self, request: pytest.FixtureRequest, ss: Steps[Any]) -> Call:
        """The call that the case's preamble has set up."""
        call: Call | None = request.node.stash[_RUN].call
        if call is None:
            raise BenchError("the fixture call needs a case that is declared with @preamble")
        return call

    def _release(self, item: pytest.Item, run: ItemRun) -> None:
        # pytest keeps every item to the end of the run, so the bench must come off it.
        del item.stash[_RUN]
        run.release(item.stash.get(_RESULT, None))

    @pytest.hookimpl(tryfirst=True)
    def pytest_pyfunc_call(self, pyfuncitem: pytest.Function) -> bool | None:
        if CASE_ITEM not in pyfuncitem.stash:
            return None
        if _RUN not in pyfuncitem.stash:
            raise BenchError("the case uses neither the fixture ss nor call")
        names = pyfuncitem._fixtureinfo.argnames
        arguments = {name: pyfuncitem.funcargs[name] for name in names}

        def body() -> None:
            pyfuncitem.obj(**arguments)
            self._quit_watch.check()

        pyfuncitem.stash[_RUN].run_body(body)
        return True

    @pytest.hookimpl(wrapper=True, tryfirst=True)
    def pytest_runtest_makereport(
        self, item: pytest.Item, call: pytest.CallInfo[None]
    ) -> Generator[None, pytest.TestReport, pytest.TestReport]:
        error = call.excinfo.value if call.excinfo else None
        carries_verdict = call.when == "call" or (call.when == "setup" and error is not None)
        if CASE_ITEM not in item.stash or not carries_verdict:
            return self._finished(item, (yield))
        raised = call.excinfo
        own_check = raised is not None and _is_own_check(item, raised)
        if isinstance(error, pytest.fail.Exception) and not own_check:
            error = BenchError(f"the item was cut short: {error.msg}")
        exclusion = None
        if isinstance(error, pytest.skip.Exception):
            exclusion = item.stash[CASE_ITEM].exclusion(self._facts.profile)
            if not exclusion:
                error = BenchError(f"it was skipped, though it applies to the MS: {error.msg}")
        worded = isinstance(error, StepFailure | BenchError)
        if worded:
            # pytest would spend longer on the traceback than the case has taken.
            call.excinfo = _without_traceback(str(error))
        if _RUN in item.stash:
            for name, text in item.stash[_RUN].take_transcript().items():
                item.add_report_section(call.when, name, text)
        report = self._finished(item, (yield))
        call.excinfo = raised
        run = item.stash.get(_RUN, None) or ItemRun(self._rig, item.stash[CASE_ITEM], Trace())
        if exclusion:
            result = run.item.result(item.nodeid, Verdict.NOT_APPLICABLE)
            result.reason = exclusion
        else:
            result = run.result(item.nodeid, error, own_check=own_check)
            is_up = run.ss is not None and run.ss.phase is not Phase.START_UP
            stopped = is_up and self._stop_for_other_ms(item, result, report)
            # unittest's SkipTest leaves a tuple.
            is_told = worded or error is None or stopped or isinstance(report.longrepr, tuple)
            if result.verdict is not Verdict.PASS and is_told:
                report.longrepr = run.account(result)
            note_xfail(report, result)
            secrecy.hide_in_item(item.config, run, result, report)
            if not hasattr(report, "wasxfail"):
                show_verdict(report, result)
                listed = self._known_failures(item, run, result, error)
                apply_known_failures(report, result, secrecy.without_key(item.config, listed))
        if raised and item.config.getoption("usepdb", False):
            stop_in_case(item, raised.value, run.ss)
        item.stash[_RESULT] = result
        abis = self._settings.device.take_abis_capture()  # it holds Kc
        abis = b"" if self._facts.hide_key else abis
        reporting.attach(item.config, report, result, run.trace if run.ss else None, abis)
        return report

    def _stop_for_other_ms(
        self, item: pytest.Item, result: ItemResult, report: pytest.TestReport
    ) -> bool:
        """The verdicts of two MSs, or of two builds of one, must not meet in a resumed run."""
        if not self._equipment:
            return False
        told = secrecy.without_key(item.config, self._rig.ask_equipment() or {})
        if not (differences := "; ".join(other_equipment(self._equipment, told))):
            return False
        result.verdict, result.step = Verdict.INCONCLUSIVE, None
        result.expected = result.received = None
        result.reason = f"the earlier run cannot be continued: {differences}"
        item.session.shouldstop = problem = f"--gsm-resume: {result.reason}."
        setattr(report, RUN_PROBLEM, problem)
        return True

    def _known_failures(
        self, item: pytest.Item, run: ItemRun, result: ItemResult, error: BaseException | None
    ) -> tuple[KnownFailure, ...]:
        device = self._settings.device
        limited = device.accept_limits and result.verdict is Verdict.INCONCLUSIVE
        if limited and (limit := expected_limit(item, self._settings)) and limit.is_met(run, error):
            reason = f"a limit of the bench: {limit.text}"
            known = KnownFailure(result.case, reason, verdict=result.verdict)
            return (*device.known_failures, known)
        return device.known_failures

    def _finished(self, item: pytest.Item, report: pytest.TestReport) -> pytest.TestReport:
        if CASE_ITEM in item.stash and self._facts.hide_key:
            report.sections.clear()  # a program may print the key in a form that no filter knows
        if report.when == "teardown" and self._rig.equipment:
            setattr(report, EQUIPMENT_TOLD, secrecy.without_key(item.config, self._rig.equipment))
        return report


def _is_own_check(item: pytest.Item, excinfo: pytest.ExceptionInfo[Any]) -> bool:
    """An `assert` or `pytest.fail` of the case, and not one of the bench or of a plugin."""
    if not excinfo.errisinstance(pytest.fail.Exception):
        return excinfo.errisinstance(AssertionError) and excinfo.traceback[-1].path == item.path
    # pytest-timeout calls `fail` from a signal handler, on top of whatever was running.
    for frame, _ in reversed(list(traceback.walk_tb(excinfo.tb))):
        if frame.f_code.co_filename == str(item.path):
            return True
        if frame.f_globals.get("__name__", "").startswith("pytest_"):
            return False
    return False


def _without_traceback(text: str) -> pytest.ExceptionInfo[BaseException]:
    try:
        pytest.fail(text, pytrace=False)
    except pytest.fail.Exception as failure:
        return pytest.ExceptionInfo.from_exception(failure)
