"""A pytest plugin that runs one slice of the generated tests, and adds up their outcomes.

`GSMCONF_SLICE=3/40` keeps the tests whose node id hashes into the third of 40 slices.
`GSMCONF_CLAUSES` drops the tests that are parametrised with a case outside those clauses.
Outcomes travel in the test reports, so the totals are also right with pytest-xdist.
"""

import os
from collections import Counter

import pytest

from tests.verdicts.sampling import CLAUSES, EVERYTHING, in_slice, is_under, parse_slice

_OUTCOMES = "outcomes of tampering"


def _case_of(test):
    parameters = getattr(getattr(test, "callspec", None), "params", {})
    case = getattr(parameters.get("breach"), "case", parameters.get("case"))
    return case if isinstance(case, str) else None


def _slice():
    try:
        return parse_slice(os.environ.get("GSMCONF_SLICE") or "1/1")
    except ValueError as error:
        raise pytest.UsageError(str(error)) from None


def pytest_sessionstart():
    """Refuses a wrong slice or clause before any worker collects tests."""
    _slice()
    if CLAUSES:
        from tools.items import cases

        for clause in CLAUSES:
            if not any(is_under(case, [clause]) for case in cases()):
                raise pytest.UsageError(f"the suite has no case under the clause {clause!r}")


def pytest_collection_modifyitems(config, items):
    number, count = _slice()
    kept, dropped = [], []
    for test in items:
        case = _case_of(test)
        wanted = in_slice(test.nodeid, number, count) and (not case or is_under(case, CLAUSES))
        (kept if wanted else dropped).append(test)
    if dropped:
        config.hook.pytest_deselected(items=dropped)
        items[:] = kept


@pytest.fixture
def count_outcome(request):
    """A function that counts one tampering under the text of its outcome."""
    counts = {}
    request.node.user_properties.append((_OUTCOMES, counts))

    def count(outcome):
        counts[str(outcome)] = counts.get(str(outcome), 0) + 1

    return count


def pytest_terminal_summary(terminalreporter):
    total = Counter()
    for status in ("passed", "failed"):
        for report in terminalreporter.getreports(status):
            total.update(dict(getattr(report, "user_properties", ())).get(_OUTCOMES, {}))
    if EVERYTHING and total:
        terminalreporter.section(f"{total.total()} tamperings")
        for outcome, count in total.most_common():
            terminalreporter.line(f"{count:7} {outcome}")
