"""How much of each clause of the specifications the suite has, and a run has tested."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from .clauses import GSM, UMTS, SpecifiedCase, shipped_cases, specified_as, specified_cases
from .results import ItemResult, Outline, Verdict


class Coverage(NamedTuple):
    """Counts of the specification's cases. One that `passed` did so in every selected item."""

    specification: str
    clause: str
    subject: str
    specified: int
    in_suite: int
    selected: int
    applied: int
    ran: int
    passed: int


def coverage_of(items: list[ItemResult], outlines: Mapping[str, Outline]) -> list[Coverage]:
    applying = [
        item
        for item in items
        if item.verdict is not Verdict.NOT_APPLICABLE and outlines[item.case].applies
    ]
    applied = _specified(applying)
    stages = (
        shipped_cases(),
        _specified(items),
        applied,
        _specified(item for item in applying if item.started),
        applied - _specified(item for item in applying if item.verdict is not Verdict.PASS),
    )
    return [
        Coverage._make([*clause, len(cases), *(len(cases & stage) for stage in stages)])
        for clause, cases in specified_cases().items()
    ]


def extent_of_suite() -> str:
    """One sentence, so that nobody takes a pass for the whole specification."""
    specified = [case for cases in specified_cases().values() for case in cases]
    shares = (
        f"{sum(case.specification == name for case in shipped_cases()):,} of the "
        f"{sum(case.specification == name for case in specified):,} cases of {name}"
        for name in (GSM, UMTS)
    )
    return f"The suite has {' and '.join(shares)}."


def _specified(items: Iterable[ItemResult]) -> set[SpecifiedCase]:
    return set(filter(None, map(specified_as, {item.case for item in items})))
