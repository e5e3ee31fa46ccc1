"""The rows of a table, as a case names them."""

import re
from collections.abc import Sequence

from ...mmi import BenchError

# A row's number, its label such as "A2", or for a step of several rows their range.
Step = int | str
# The rows of a step: as a case names them, or as one label for each row, which is taken as it is.
Rows = Step | tuple[Step, ...]

_RANGE = re.compile(r"([A-Za-z]*|\d+/)(\d+)-\1(\d+)")


def rows(step: Rows, count: int) -> tuple[str, ...]:
    """The labels of the `count` rows that `step` names, such as "14-16", "A5-A7" or "3, 5-6".

    Rows such as 32/2 have ranges too: "32/2-32/5". A single row stands for all of them, as when a
    table gives a whole procedure one row. A tuple of labels is taken as it is.
    """
    if isinstance(step, tuple):
        parts: list[tuple[str, Sequence[object]]] = [("", step)]
    else:
        parts = [_parsed(part.strip()) for part in str(step).split(",")]
    named = sum(len(numbers) for _, numbers in parts)
    if named not in (1, count):
        raise BenchError(f'this step has {count} rows, but "{step}" names {named}')
    labels = tuple(f"{prefix}{number}" for prefix, numbers in parts for number in numbers)
    return labels * (count // named)


def rows_or_range(first: Step, *others: Step | None) -> tuple[Step, ...]:
    """For a step that takes either a label for each of its rows, or their range alone."""
    given = [each for each in others if each is not None]
    if not given:
        return rows(first, 1 + len(others))
    if len(given) < len(others):
        raise BenchError(f"this step has {1 + len(others)} rows: name each, or give their range")
    return first, *given


def _parsed(part: str) -> tuple[str, Sequence[object]]:
    """What all labels begin with, and the end of each."""
    if "-" not in part:
        return "", [part]
    found = _RANGE.fullmatch(part)
    if not found or int(found[2]) >= int(found[3]):
        raise BenchError(f'"{part}" is not a range of rows, such as "14-21" or "A5-A7"')
    return found[1], range(int(found[2]), int(found[3]) + 1)
