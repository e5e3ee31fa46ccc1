"""Completes pytest's JUnit file, so that it agrees with the other outputs however the run ended."""

from collections.abc import Iterable, Sequence

import pytest
from _pytest.junitxml import xml_key

from ...report.coverage import extent_of_suite
from ...report.results import ItemResult
from ...report.run import Run
from . import echo
from .placeholders import RUN_CLASS, RUN_NAME


def close_open_cases(config: pytest.Config, shown: Iterable[ItemResult]) -> None:
    """For the test items that were interrupted or crashed, and so have had no teardown."""
    if not (junit := config.stash.get(xml_key, None)):
        return
    results = {result.nodeid: result for result in shown}
    for key, case in list(junit.node_reporters.items()):
        if not case.attrs:  # it has no outcome, and would read as a pass without a name
            junit.node_reporters_ordered.remove(junit.node_reporters.pop(key))
        elif result := results.get(str(key[0])):
            for name, value in echo.properties(result):
                case.add_property(name, value)


def add_item(config: pytest.Config, result: ItemResult, account: str) -> None:
    """For an item that did not end. The terminal sums those up, and would drown in them."""
    if junit := config.stash.get(xml_key, None):
        for report in echo.reports_of(result, account, []):
            junit.pytest_runtest_logreport(report)


def add_coverage(config: pytest.Config, run: Run) -> None:
    """What the suite does not cover, as properties of the test suite."""
    if junit := config.stash.get(xml_key, None):
        junit.add_global_property("coverage", extent_of_suite())
        if run.untested:
            junit.add_global_property("untested_services", ", ".join(run.untested))


def recount(config: pytest.Config) -> None:
    """pytest counts reports, and a worker that crashes after a verdict adds a second one."""
    if not (junit := config.stash.get(xml_key, None)):
        return
    cases = [case.to_xml() for case in junit.node_reporters_ordered]
    for outcome in "failure", "error", "skipped":
        junit.stats[outcome] = sum(case.find(outcome) is not None for case in cases)
    junit.cnt_double_fail_tests = sum(junit.stats.values()) - len(cases)


def refuse_green(config: pytest.Config, problems: Sequence[str]) -> None:
    """If only the run itself went wrong, a test case for the run carries the error."""
    junit = config.stash.get(xml_key, None)
    if junit and problems and not (junit.stats["error"] or junit.stats["failure"]):
        nodeid, text = f"{RUN_CLASS}::{RUN_NAME}", " ".join(problems)
        place = RUN_CLASS, 0, RUN_NAME
        junit.pytest_runtest_logreport(
            pytest.TestReport(nodeid, place, {}, "failed", text, "setup")
        )
