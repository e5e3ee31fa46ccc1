"""The hooks of the process that owns the terminal: they gather a run, and write it out.

A command counts as accepted when its first test begins. Only then is the run *opened*: the files
of the last run are replaced, by files which say that this run has not ended. A command that ends
before that, for whatever reason, is *refused*, and changes nothing in the output folder.
"""

import os
import time
from collections.abc import Generator
from contextlib import suppress
from dataclasses import replace
from datetime import UTC, datetime
from typing import Any

import pytest

from ...report.results import EarlierRun, RunFacts
from ...report.run import NOTHING_EXECUTED, UNFINISHED, Run, by_case
from ...report.text import printable
from .. import supervisor
from ..secrecy import without_key
from . import echo, ending, junit, placeholders
from .entries import Past, equipment_entry
from .intake import Intake
from .ledger import Ledger
from .outputs import Outputs, command_line
from .plan import REMAINDER, Plan, Remainder
from .record import EQUIPMENT_TOLD, RUN_PROBLEM
from .terminal import shorten_failed_lines, shorten_refusal_lines, write_summary
from .writers import Writer, Writers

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
        self._outputs = outputs
        self._date = datetime.now(UTC)
        self._start = self._date.isoformat(timespec="seconds")
        self._command = without_key(config, command_line(config))
        self._past, self._remainder = past, remainder
        self._problems = list(past.collection_problems) if past else []
        self._equipment = dict(past.equipment) if past else {}
        self._collection_errors = ending.CollectionErrors(config)
        self._interrupts = ending.Interrupts(config)
        self._next_interim = 0.0
        self._has_plan = self._opened = self._interrupted = False
        self._run: Run | None = None
        self._ledger = Ledger(outputs, self._problems.append)
        config.add_cleanup(self._ledger.close)
        self._intake = Intake(self._ledger, self._start, self._problems.append)
        self._plan = Plan(facts, {}, {}, whole_suite=False, other_tests=0)
        if outputs.page:
            from .html import HtmlHooks

            hooks = HtmlHooks(outputs.page, lambda: self._run, self._intake.is_on_our_page)
            config.pluginmanager.register(hooks, "gsmconf-html")
            self._ledger.page = hooks.page
        if outputs.folder or outputs.page or outputs.junit:
            self._interrupts.install()

    def take_plan(self, plan: Plan) -> None:
        """What the earlier run set out to do stays in the report, collected now or not."""
        if past := self._past:
            items, outlines = past.planned | plan.items, past.outlines | plan.outlines
            plan = replace(plan, items=items, outlines=outlines)
        if not self._opened:
            self._plan, self._intake.planned, self._has_plan = plan, plan.items, True

    @pytest.hookimpl(optionalhook=True)
    def pytest_configure_node(self, node: Any) -> None:
        node.workerinput[REMAINDER] = self._remainder and tuple(self._remainder)

    def pytest_collectreport(self, report: pytest.CollectReport) -> None:
        if problem := self._collection_errors.note(report):
            self._problems.append(problem)

    @pytest.hookimpl(wrapper=True)
    def pytest_runtestloop(self, session: pytest.Session) -> Generator[None, object, object]:
        try:
            result = yield
            if self._past and self._has_plan and not self._collection_errors.stop_the_run:
                self._open()  # no test item was left to run
        except KeyboardInterrupt as error:
            if ending.is_xdists_stop(error) and ending.is_at_failure_limit(session):
                session.shouldfail = str(error)
                raise session.Failed(session.shouldfail) from None
            raise
        finally:
            echo.tell_pytest(session, self._intake.take_kept())
        return result

    @pytest.hookimpl(tryfirst=True)
    def pytest_runtest_logstart(self, nodeid: str) -> None:
        supervisor.note_item(nodeid)
        if self._plan.items:
            self._open()
        elif not self._outputs.folder:
            self._outputs.log.begin(resumed=False)  # only the user's other tests run
        self._intake.begin(nodeid)

    @pytest.hookimpl(wrapper=True)
    def pytest_runtest_logreport(self, report: pytest.TestReport) -> Generator[None, None, None]:
        """Before any other plugin reads the report, and after one for reruns has."""
        if not hasattr(report, echo.ECHO):
            self._take_report(report)
        yield

    def pytest_runtest_logfinish(self) -> None:
        supervisor.pause_with_parent()

    def pytest_keyboard_interrupt(self) -> None:
        """pytest also calls this for `pytest.exit`, which may name any exit status."""
        self._interrupted = True

    @pytest.hookimpl(wrapper=True, trylast=True)
    def pytest_sessionfinish(self, session: pytest.Session) -> Generator[None, None, None]:
        """Around the plugins that write the JUnit file and the page, and before the terminal."""
        if self._plan.other_tests and not (self._plan.items or self._outputs.folder):
            self._collection_errors.set_exit_status(session)
            return (yield)  # only the user's other tests were asked for
        self._interrupts.hold_while_writing()
        if self._interrupted:
            session.exitstatus = pytest.ExitCode.INTERRUPTED
        self._collection_errors.set_exit_status(session)
        writers = Writers(self._config, self._note_unwritten)
        if not self._opened:
            self._finish_refused(session, writers)
            return (yield)
        run = self._finish_run(session)
        problems_written = len(run.problems)
        yield
        if len(run.problems) > problems_written:
            self._write_results(run)
            junit.refuse_green(self._config, run.alarms)
            writers.write_again(Writer.JUNIT)
        ending.refuse_green(session, run)
        return None

    @pytest.hookimpl(wrapper=True, tryfirst=True)
    def pytest_terminal_summary(
        self, terminalreporter: pytest.TerminalReporter
    ) -> Generator[None, None, None]:
        """After pytest's own list of failures, so that the terminal ends with the verdicts."""
        yield
        if terminalreporter.no_summary:
            return
        if self._run:
            write_summary(terminalreporter, self._run, self._outputs.page)
        elif self._outputs.folder or self._plan.items or not self._plan.other_tests:
            terminalreporter.write_line(NOTHING_EXECUTED, red=True)
            if kept := (self._outputs.folder and self._outputs.folder.path) or self._outputs.page:
                terminalreporter.write_line(printable(f"No report was written to {kept}."))

    @pytest.hookimpl(specname="pytest_terminal_summary", trylast=True)
    def pytest_before_short_summary(self, terminalreporter: pytest.TerminalReporter) -> None:
        shorten_refusal_lines(terminalreporter)
        if self._run:
            shorten_failed_lines(terminalreporter, self._run)

    def _open(self) -> None:
        if self._opened:
            return
        self._outputs.check()
        run = EarlierRun(date=self._start, command=self._command, remarks=[])
        facts = self._plan.facts
        facts = replace(facts, tester=without_key(self._config, facts.tester))
        problems = without_key(self._config, list(dict.fromkeys(self._problems)))
        self._interrupts.install()
        try:
            with self._interrupts.deferred():
                self._ledger.open(run, replace(self._plan, facts=facts), self._past, problems)
                self._opened = True
        except OSError as error:
            raise pytest.UsageError(printable(f"cannot begin the report: {error}")) from None
        if self._outputs.folder:
            self._write_results(self._compile([*self._problems, UNFINISHED]))

    def _take_report(self, report: pytest.TestReport) -> None:
        told = vars(report).pop(EQUIPMENT_TOLD, {})
        if news := {name: text for name, text in told.items() if name not in self._equipment}:
            self._equipment |= news
            self._ledger.write(equipment_entry(news), sync=True)
        if problem := vars(report).pop(RUN_PROBLEM, None):
            self._problems.append(problem)
        if self._intake.take(report):
            self._write_interim()

    def _finish_run(self, session: pytest.Session) -> Run:
        intake, config = self._intake, self._config
        intake.close_unfinished()
        selected = len(self._plan.items)
        self._problems += ending.early_end(session, not_run=intake.not_run, selected=selected)
        self._run = run = self._compile(self._problems)
        self._write_results(run)
        junit.close_open_cases(config, (i for i in run.items if intake.was_shown(i.nodeid)))
        for result in run.items:
            if not intake.was_shown(result.nodeid):
                attempts = self._ledger.attempts.get(result.nodeid)
                junit.add_item(config, result, attempts.account if attempts else "")
        junit.add_coverage(config, run)
        junit.recount(config)
        junit.refuse_green(config, run.alarms)
        ending.refuse_green(session, run)
        return run

    def _finish_refused(self, session: pytest.Session, writers: Writers) -> None:
        """Outside the folder, CI must not find an old JUnit file. An old page is worth keeping."""
        outputs = self._outputs
        if not outputs.may_replace_junit_if_refused():
            writers.withheld.add(Writer.JUNIT)
        if outputs.page and (outputs.holds(outputs.page) or os.path.lexists(outputs.page)):
            writers.withheld.add(Writer.PAGE)
        else:
            outputs.page = None  # pytest-html shows the errors, and there is no report to name
        junit.close_open_cases(self._config, ())
        junit.refuse_green(self._config, [NOTHING_EXECUTED])
        if session.exitstatus == pytest.ExitCode.OK:
            session.exitstatus = pytest.ExitCode.NO_TESTS_COLLECTED

    def _note_unwritten(self, writer: Writer, error: Exception) -> None:
        """A file that is cut short gives way to one that says so, if there is room for that."""
        if writer is Writer.CACHE or not self._run:
            return
        if writer is Writer.TEARDOWN:
            problem = f"The last teardown raised {type(error).__name__}: {error}"
            self._run.problems.append(without_key(self._config, problem))
            return
        cause = getattr(error, "strerror", error)
        outputs, is_page = self._outputs, writer is Writer.PAGE
        path = outputs.page if is_page else outputs.junit
        self._run.problems.append(problem := f"{path} could not be written: {cause}.")
        with suppress(OSError):
            (placeholders.write_page if is_page else placeholders.write_junit)(path, problem)
        if is_page:
            outputs.page = None

    def _compile(self, problems: list[str]) -> Run:
        plan = self._plan
        facts = replace(plan.facts, equipment={**self._equipment, **plan.facts.equipment})
        return Run(
            facts=without_key(self._config, facts),
            cases=by_case(self._intake.results(), plan.outlines),
            date=self._date,
            command=self._command,
            selection=not plan.whole_suite,
            problems=without_key(self._config, list(dict.fromkeys(problems))),
            resumed=self._past.runs if self._past else [],
        )

    def _write_interim(self) -> None:
        """After every item, unless they are so quick that this would slow the run."""
        if self._outputs.folder and (began := time.monotonic()) >= self._next_interim:
            self._write_results(self._compile([*self._problems, UNFINISHED]))
            self._next_interim = began + (time.monotonic() - began) / _INTERIM_SHARE

    def _write_results(self, run: Run) -> None:
        if folder := self._outputs.folder:
            try:
                folder.write_results(run.document())
            except OSError as error:
                problem = f"{folder.results} could not be written: {error.strerror}."
                run.problems.extend({problem} - {*run.problems})
