"""The end of a run, as lines for a terminal.

pytest has already printed each failure in full, so these lines only name a case that did not pass.
They give its reason only if pytest has not, as with --tb=no or after an interruption.
"""

import textwrap
from collections import defaultdict
from collections.abc import Container, Iterator
from itertools import groupby

from .clauses import UMTS, Clause
from .coverage import extent_of_suite
from .results import Verdict, worst
from .run import CaseResult, Run
from .text import counted, printable, shortened

# A line, and the verdict that gives it its colour.
Line = tuple[str, Verdict | None]

_INDENT = "  "
_RANKS = list(Verdict)


def shared_failure_lines(run: Run, width: int, *, verbose: bool = False) -> Iterator[Line]:
    """The failures that more than one case has. Known failures are listed only if `verbose`."""
    for group in run.failure_groups:
        if group.size > 1 and (verbose or not group.known):
            size = counted(group.size, "case") + ", known" * group.known
            yield printable(f"{size}: {shortened(group.text)}"), group.verdict
            for verdict, cases in group.by_verdict.items():
                yield from _listed([f"{verdict}:", *cases], width)


def summary(
    run: Run, width: int, *, verbose: bool = False, printed: Container[str] = ()
) -> Iterator[Line]:
    """`printed` holds the node ids of the test items whose failure pytest has printed."""
    yield from _clause_lines(run, width, verbose)
    unexplained = [
        case
        for case in run.cases
        if _is_new_failure(case) and case.deciding[0].nodeid not in printed
    ]
    for case in sorted(unexplained, key=lambda case: _RANKS.index(case.verdict)):
        yield printable(f"{case.clause} {_qualified(case)}: {case.items[0].title}"), case.verdict
        yield _INDENT + printable(_explanation(case)), None
        if case.verdict is Verdict.FAIL and case.outline.rule:
            yield _INDENT + printable(f"Rule: {case.outline.rule}"), None
    if run.cases:
        size = counted(len(run.cases), "case")
        yield printable(f"{size} on {run.facts.device}: {_tally(run.cases)}"), None
        yield f"Overall verdict: {', '.join([run.verdict, *run.remarks])}", run.verdict
        if run.untested:
            yield f"Declared in the PICS, but not tested: {', '.join(run.untested)}.", None
        yield extent_of_suite(), None
    yield from ((printable(notice), None) for notice in run.notices)
    yield from ((printable(alarm), Verdict.FAIL) for alarm in run.alarms)


def _clause_lines(run: Run, width: int, verbose: bool) -> Iterator[Line]:
    """One line of counts for each clause, followed by the cases that need attention."""
    rows = [
        (_heading(chapter), list(cases))
        for chapter, cases in groupby(run.cases, key=lambda case: case.chapter)
    ]
    longest = max((len(heading) for heading, _ in rows), default=0)
    for heading, cases in rows:
        yield f"{heading:{longest}}  {_tally(cases)}", worst(case.verdict for case in cases)
        groups: dict[tuple[int, str], list[str]] = defaultdict(list)
        for case in cases:
            now_passes = any(item.known and not item.went_wrong for item in case.items)
            if verbose or now_passes or _is_new_failure(case):
                groups[_RANKS.index(case.verdict), _qualified(case)].append(case.clause)
        for (_, verdict), clauses in sorted(groups.items()):
            yield from _listed([f"{verdict}:", *clauses], width)


def _heading(chapter: Clause) -> str:
    on_umts = " (UMTS)" if chapter.specification == UMTS else ""
    return f"{chapter.number:9} {chapter.subject}{on_umts}".lstrip()


def _is_new_failure(case: CaseResult) -> bool:
    return case.deciding[0].went_wrong and not case.known


def _listed(words: list[str], width: int) -> Iterator[Line]:
    text = printable("  ".join(words))
    room = width - len(_INDENT) - 1
    for line in textwrap.wrap(text, room, subsequent_indent=_INDENT, break_on_hyphens=False):
        yield _INDENT + line, None


def _tally(cases: list[CaseResult]) -> str:
    by_verdict = ([case for case in cases if case.verdict is verdict] for verdict in _RANKS)
    return ", ".join(_count(alike) for alike in by_verdict if alike)


def _count(cases: list[CaseResult]) -> str:
    """The cases have the same verdict."""
    verdict = cases[0].verdict
    if verdict is Verdict.PASS:
        shares = {"with a waiver": sum(bool(case.waivers) for case in cases)}
    else:
        shares = {
            "known": sum(case.known for case in cases),
            "not run": sum(not case.started for case in cases),
        }
    remarks = ", ".join(f"{number} {what}" for what, number in shares.items() if number)
    return f"{len(cases)} {verdict}" + (f" ({remarks})" if remarks else "")


def _qualified(case: CaseResult) -> str:
    return ", ".join([case.verdict, *case.remarks])


def _explanation(case: CaseResult) -> str:
    item, *others = case.deciding
    label = item.label + (f" and {len(others)} more" if others else "")
    return (
        (f"[{label.strip()}] " if label else "")
        + (f"step {item.step}: " if item.step else "")
        + shortened(item.reason or "")
    )
