"""The hooks of the process that owns the terminal: they gather a run, and write it out."""

import time
from collections.abc import Generator
from dataclasses import replace
from datetime import UTC, datetime
from typing import Any

import pytest

from ...report.results import EarlierRun, RunFacts
from ...report.run import Run, by_case
from . import echo, ending, journal
from .identity import RunIdentity
from .intake import Intake
from .journal import Past
from .ledger import Ledger
from .outputs import Outputs, command_line
from .plan import PLAN, REMAINDER, Plan, Remainder
from .record import EQUIPMENT_TOLD
from .terminal import write_summary

_UNFINISHED = "The run had not ended when this file was written. --gsm-resume continues it."
# While items run, results.json may take this share of the time.
_INTERIM_SHARE = 0.02


class Recorder:
    def __init__(
        self,
        config: pytest.Config,
        facts: RunFacts,
        outputs: Outputs,
        past: Past | None,
        remainder: Remainder | None,
    ) -> None:
        self._config = config
        self._facts = facts
        self._outputs = outputs
        self._date = datetime.now(UTC)
        self._start = self._date.isoformat(timespec="seconds")
        self._past, self._remainder = past, remainder
        self._problems: list[str] = []
        self._equipment: dict[str, str] = {}
        self._collection_errors = ending.CollectionErrors()
        self._next_interim = 0.0
        self._opened = False
        self._run: Run | None = None
        self._ledger = Ledger(outputs, self._problems.append)
        self._intake = Intake(self._ledger, self._start, self._problems.append)
        self._adopt(Plan(facts, {}, {}, whole_suite=False, other_tests=0))
        if outputs.page:
            from .html import HtmlHooks

            hooks = HtmlHooks(outputs.page, lambda: self._run, self._intake.is_on_our_page)
            config.pluginmanager.register(hooks, "gsmconf-html")
            self._ledger.page = hooks.page
        if config.pluginmanager.has_plugin("session"):
            self.pytest_sessionstart()  # the first case was imported after that

    def take_plan(self, plan: Plan) -> None:
        plan = self._adopt(plan)
        if not self._collection_errors:
            self._ledger.write(journal.plan_entry(plan.items, plan.outlines, plan.whole_suite))

    def take_report(self, report: pytest.TestReport) -> None:
        if plan := vars(report).pop(PLAN, None):
            self.take_plan(Plan.from_json(plan))
        self._equipment |= vars(report).pop(EQUIPMENT_TOLD, {})
        if self._intake.take(report):
            self._write_interim()

    @pytest.hookimpl(optionalhook=True)
    def pytest_configure_node(self, node: Any) -> None:
        node.workerinput[REMAINDER] = self._remainder and tuple(self._remainder)

    def pytest_sessionstart(self) -> None:
        """If this run is killed, the files of the last one must not pass for its own."""
        if self._opened:
            return
        self._opened = True
        run = EarlierRun(date=self._start, command=command_line(self._config), remarks=[])
        try:
            self._ledger.open(run, RunIdentity.of(self._facts), self._past)
        except OSError as error:
            raise pytest.UsageError(f"cannot replace the last run's report: {error}") from None
        if self._outputs.folder or self._outputs.page:
            ending.treat_sigterm_as_interrupt(self._config)

    def pytest_collectreport(self, report: pytest.CollectReport) -> None:
        if report.failed:
            self._problems.append(self._collection_errors.note(report))

    @pytest.hookimpl(wrapper=True)
    def pytest_runtestloop(self, session: pytest.Session) -> Generator[None, object, object]:
        try:
            return (yield)
        finally:
            echo.tell_pytest(session, self._intake.take_kept())

    def pytest_runtest_logstart(self, nodeid: str) -> None:
        self._intake.begin(nodeid)

    @pytest.hookimpl(wrapper=True)
    def pytest_runtest_logreport(self, report: pytest.TestReport) -> Generator[None, None, None]:
        """Before any other plugin reads the report, and after one for reruns has."""
        if not hasattr(report, echo.ECHO):
            self.take_report(report)
        yield

    @pytest.hookimpl(optionalhook=True)
    def pytest_testnodedown(self, node: Any) -> None:
        if plan := getattr(node, "workeroutput", {}).get(PLAN):
            self.take_plan(Plan.from_json(plan))

    @pytest.hookimpl(tryfirst=True)
    def pytest_sessionfinish(self, session: pytest.Session, exitstatus: int) -> None:
        self._collection_errors.set_exit_status(session)
        plan, intake = self._plan, self._intake
        if plan.other_tests and not (plan.items or self._outputs.folder):
            return  # only the user's other tests were asked for
        intake.close_unfinished()
        self._problems += ending.early_end(
            session,
            exitstatus,
            at_collection=bool(self._collection_errors) and not intake.any_begun,
            not_run=intake.not_run,
            selected=len(plan.items),
        )
        self._run = run = self._compile(self._problems)
        self._write_results(run)
        for result in run.items:
            if not intake.was_shown(result.nodeid):
                attempts = self._ledger.attempts.get(result.nodeid)
                echo.tell_junit(self._config, result, attempts.account if attempts else "")
        ending.refuse_green(session, run)

    @pytest.hookimpl(wrapper=True, tryfirst=True)
    def pytest_terminal_summary(
        self, terminalreporter: pytest.TerminalReporter
    ) -> Generator[None, None, None]:
        """After pytest's own list of failures, so that the terminal ends with the verdicts."""
        yield
        if self._run and not terminalreporter.no_summary:
            write_summary(terminalreporter, self._run, self._outputs.page)

    def _adopt(self, plan: Plan) -> Plan:
        """What the earlier run set out to do stays in the report, collected now or not."""
        if past := self._past:
            items, outlines = past.planned | plan.items, past.outlines | plan.outlines
            plan = replace(plan, items=items, outlines=outlines)
        self._plan, self._intake.planned = plan, plan.items
        return plan

    def _compile(self, problems: list[str]) -> Run:
        plan = self._plan
        return Run(
            facts=replace(plan.facts, equipment={**self._equipment, **plan.facts.equipment}),
            cases=by_case(self._intake.results(), plan.outlines),
            date=self._date,
            command=command_line(self._config),
            selection=not plan.whole_suite,
            problems=list(dict.fromkeys(problems)),
            resumed=self._past.runs if self._past else [],
        )

    def _write_interim(self) -> None:
        """After every item, unless they are so quick that this would slow the run."""
        if self._outputs.folder and (began := time.monotonic()) >= self._next_interim:
            self._write_results(self._compile([*self._problems, _UNFINISHED]))
            self._next_interim = began + (time.monotonic() - began) / _INTERIM_SHARE

    def _write_results(self, run: Run) -> None:
        if folder := self._outputs.folder:
            try:
                folder.write_results(run.document())
            except OSError as error:
                run.problems.append(f"{folder.results} could not be written: {error.strerror}.")
