"""Tells pytest of verdicts that no report of its own carries, so that all outputs agree."""

from collections.abc import Iterator
from typing import Literal

import pytest

from ...report.results import ItemResult, Verdict
from .attempts import Attempts
from .entries import Sections

# Marks a report that was made here.
ECHO = "gsm_echo"


def restate(report: pytest.TestReport, result: ItemResult, account: str) -> None:
    """Make the report show this result, whatever it showed."""
    vars(report).pop("wasxfail", None)
    report.when, report.outcome = "call", "failed"
    place = f" at step {result.step}" if result.step else ""
    report.longrepr = account or f"{result.case} is {result.verdict}{place}: {result.reason}"
    if result.verdict is Verdict.NOT_APPLICABLE:
        report.outcome = "skipped"
        report.longrepr = report.location[0], 1, f"Skipped: {result.reason}"
    elif result.verdict is Verdict.PASS and result.known:
        report.longrepr = f"{result.case} passes, but is listed as a known failure."
    elif result.verdict is Verdict.PASS:
        report.outcome, report.longrepr = "passed", None
    elif result.known_failure is not None:
        report.outcome, report.wasxfail = "skipped", result.known_failure
    elif result.verdict is Verdict.INCONCLUSIVE:
        report.when = "setup"


def reports_of(result: ItemResult, account: str, sections: Sections) -> Iterator[pytest.TestReport]:
    def blank(when: Literal["call", "teardown"]) -> pytest.TestReport:
        path, _, name = result.nodeid.partition("::")
        report = pytest.TestReport(result.nodeid, (path, 0, name), {}, "passed", None, when)
        report.sections, report.user_properties = list(sections), properties(result)
        setattr(report, ECHO, True)
        return report

    restate(report := blank("call"), result, account)
    yield report
    yield blank("teardown")


def tell_pytest(session: pytest.Session, kept: list[Attempts]) -> None:
    """For the items of an earlier run. They do not count towards -x."""
    session.testscollected += len(kept)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(session.config.option, "maxfail", 0)
        for attempts in kept:
            for report in reports_of(attempts.result, attempts.account, attempts.sections):
                session.config.hook.pytest_runtest_logreport(report=report)


def properties(result: ItemResult) -> list[tuple[str, object]]:
    """For --junitxml."""
    values = {
        "case": result.case,
        "verdict": result.verdict.value,
        "step": result.step,
        "waivers": " ".join(result.waivers),
        "known_failure": result.known_failure,
        "operator": "yes" if result.operator else None,
        "attempts": " ".join(attempt["verdict"] for attempt in result.attempts),
    }
    return [(name, value) for name, value in values.items() if value]
