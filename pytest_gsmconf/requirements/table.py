"""For each conformance requirement of each case: the faults that break it, and where that shows.

A requirement has the number that its specification gives it; one without a number counts as 1.
The entries stand in the modules beside this one, by clause. Every module that defines `ENTRIES`
is read, so a new module needs no registration.
"""

import re
from collections.abc import Iterator
from importlib import import_module
from pathlib import Path
from pkgutil import iter_modules
from typing import NamedTuple

from .entries import Requirements, Table, Under
from .notes import MayPass, Noted, Trait


def _first_clause(entries: Table) -> tuple[bool, list[int]]:
    """Sorts the modules by clause, with those of TS 34.123-1 (clause 10) last."""
    numbers = [int(each) for each in re.findall(r"\d+", next(iter(entries)))]
    return numbers[0] == 10, numbers


def _read_modules() -> Table:
    names = [each.name for each in iter_modules([str(Path(__file__).parent)])]
    found = [getattr(import_module(f".{name}", __package__), "ENTRIES", {}) for name in names]
    table: dict[str, Requirements] = {}
    for entries in sorted(filter(None, found), key=_first_clause):
        if twice := table.keys() & entries.keys():
            raise ValueError(f"two modules have an entry for {', '.join(sorted(twice))}")
        table.update(entries)
    return table


REQUIREMENTS = _read_modules()


def notes_on(case: str) -> tuple[MayPass | Trait, ...]:
    entry = REQUIREMENTS.get(case)
    return entry.notes if isinstance(entry, Noted) else ()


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
