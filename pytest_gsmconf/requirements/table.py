"""For each conformance requirement of each case: the faults that break it, and where that shows.

A requirement has the number that its specification gives it; one without a number counts as 1.
The entries stand in the modules beside this one, by clause.
"""

from collections.abc import Iterator
from typing import NamedTuple

from .call_control import CALL_CONTROL
from .entries import Table, Under
from .errors import ERRORS, INITIAL
from .groups import GROUPS
from .mobility import MOBILITY
from .roaming import ROAMING
from .structured import STRUCTURED
from .utran_calls import UTRAN_CALLS

REQUIREMENTS: Table = {
    **INITIAL,
    **ERRORS,
    **MOBILITY,
    **ROAMING,
    **CALL_CONTROL,
    **GROUPS,
    **STRUCTURED,
    **UTRAN_CALLS,
}


class Breach(NamedTuple):
    """One entry of the table. `pics` is None for the default profile."""

    case: str
    requirement: int
    fault: str
    steps: frozenset[str]
    pics: str | None


def breaches() -> Iterator[Breach]:
    for case, requirements in REQUIREMENTS.items():
        for number, faults in requirements.items():
            for fault, where in faults.items():
                steps: dict[str | None, set[str]] = {}
                for place in where if isinstance(where, list) else [where]:
                    pics, step = place if isinstance(place, Under) else (None, place)
                    steps.setdefault(pics, set()).add(str(step))
                for pics, found in steps.items():
                    yield Breach(case, number, fault, frozenset(found), pics)
