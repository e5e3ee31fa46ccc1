"""How a verdict shows in pytest."""

from collections.abc import Iterable

import pytest

from ..devices.base import KnownFailure
from ..report.results import ItemResult, Verdict

_XFAIL = "marked xfail"


def show_verdict(report: pytest.TestReport, result: ItemResult) -> None:
    if result.verdict in (Verdict.FAIL, Verdict.INCONCLUSIVE):
        report.outcome = "failed"
    if result.verdict is Verdict.INCONCLUSIVE:
        # The terminal, JUnit and pytest-html all call a failure an error outside the call phase.
        report.when = "setup"


def apply_known_failures(
    report: pytest.TestReport, result: ItemResult, known_failures: Iterable[KnownFailure]
) -> None:
    """An item that ends as listed is an xfail. One that ends otherwise breaks the run."""
    listed = _listed(result, known_failures)
    if not listed:
        return
    if known := _ending_alike(result, listed):
        result.known_failure = report.wasxfail = known.reason
        report.outcome = "skipped"
        return
    if result.verdict is Verdict.PASS:
        result.known_failure = listed[0].reason
        report.outcome = "failed"
        report.longrepr = (
            f"{result.case} passes, but the device lists it as a known failure "
            f"({listed[0].reason}). Remove that entry."
        )
    else:
        note = f"The device lists this item as ending in another way: {listed[0].reason}"
        report.sections.append(("known failure", note))


def note_xfail(report: pytest.TestReport, result: ItemResult) -> None:
    """pytest's own marker makes a known failure too, or a green run would hold a bare `fail`."""
    if hasattr(report, "wasxfail") and result.verdict is not Verdict.PASS:
        result.known_failure = f"{_XFAIL}: {report.wasxfail}".rstrip(": ")
    elif report.failed and str(report.longrepr).startswith("[XPASS(strict)]"):
        result.known_failure = _XFAIL


def reapply_known_failures(result: ItemResult, known_failures: Iterable[KnownFailure]) -> None:
    """Check the result of an earlier run against the list as it is now."""
    if (result.known_failure or "").startswith(_XFAIL) or result.verdict is Verdict.NOT_APPLICABLE:
        return
    listed = _listed(result, known_failures)
    passed = result.verdict is Verdict.PASS
    known = next(iter(listed), None) if passed else _ending_alike(result, listed)
    result.known_failure = known.reason if known else None


def _listed(result: ItemResult, known_failures: Iterable[KnownFailure]) -> list[KnownFailure]:
    return [
        known
        for known in known_failures
        if known.case == result.case
        and all(result.params.get(key, "") == label for key, label in known.params.items())
    ]


def _ending_alike(result: ItemResult, listed: list[KnownFailure]) -> KnownFailure | None:
    for known in listed:
        same_end = known.verdict == result.verdict and known.step in (None, result.step)
        if same_end and known.says in (result.reason or ""):
            return known
    return None
