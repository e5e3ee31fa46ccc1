"""Sheets of text cells, and how CSV and TSV become one."""

import csv
import io
import re
from collections.abc import Iterable, Iterator, Mapping
from enum import Enum
from itertools import islice
from typing import NamedTuple

from ..errors import PicsError
from ..pixit import PIXIT_FIELDS

MAX_ROWS = 100_000
MAX_COLUMNS = 100

# A cell that stands alone only if the delimiter is the right one.
_TELLING_CELL = re.compile(
    r"A\.[\w.]+/\w+|(TS)?PC_\w+|item|mnemonic|support|value|yes|no|true|false|own_\w+|at_commands\.\w+|"
    + "|".join(name.replace("_", "[_ ]") for name in PIXIT_FIELDS),
    re.IGNORECASE,
)


class Look(Enum):
    """How a row of a workbook shows."""

    PLAIN = "plain"
    HIDDEN = "hidden"
    STRUCK = "struck through"
    FOLDED = "hidden by a filter or an outline"
    PARTLY_STRUCK = "partly struck through"


class Row(NamedTuple):
    """A row that is not empty, with the place where a spreadsheet shows it."""

    place: str
    cells: list[str]
    look: Look = Look.PLAIN
    # By column: the text of a merged cell that begins above or further left.
    merged: Mapping[int, str] = {}
    # The columns of each merged cell, by its first.
    spans: Mapping[int, range] = {}
    hidden_columns: frozenset[int] = frozenset()

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""

    def span(self, column: int) -> range:
        return self.spans.get(column) or range(column, column + 1)

    @property
    def left_out(self) -> bool:
        return self.look in (Look.HIDDEN, Look.STRUCK)

    def note_look(self, name: str, cautions: list[str], *, is_given: bool) -> None:
        """Add a caution if the row of the item or value `name` does not show plainly."""
        if self.look is Look.PARTLY_STRUCK:
            cautions.append(
                f"{self.place}: the row of {name} is read without what is struck through"
            )
        elif self.look is not Look.PLAIN and is_given:
            what = "so it is not read" if self.left_out else "and is read all the same"
            cautions.append(f"{self.place}: {name} is {self.look.value}, {what}")


class Sheet(NamedTuple):
    name: str
    place: str
    rows: Iterable[Row]
    hidden: bool = False

    @property
    def is_for_pixit(self) -> bool:
        return "pixit" in self.name.lower()


def too_many_rows(file: str) -> PicsError:
    return PicsError(f"{file}: a file may hold {MAX_ROWS:,} rows at most")


def read_delimited(text: str, file: str) -> Sheet:
    if declared := re.match(r'"?sep=(.)"?\n', text, re.IGNORECASE):  # Excel's own hint
        delimiter, text = declared[1], text[declared.end() :]
    else:
        delimiter = max("\t;,|", key=lambda each: _fit(text, each))
    rows: list[Row] = []
    number = 0
    try:
        for number, cells in enumerate(_records(text, delimiter, strict=True), 1):
            if any(cells := [cell.strip() for cell in cells[:MAX_COLUMNS]]):
                rows.append(Row(f"{file}, row {number}", cells))
            if len(rows) > MAX_ROWS:
                raise too_many_rows(file)
    except csv.Error as error:
        raise PicsError(
            f"{file}, row {number + 1}: the row cannot be read ({error}); check its quotes"
        ) from None
    return Sheet("", file, rows)


def _records(text: str, delimiter: str, strict: bool) -> Iterator[list[str]]:
    """Unless it is strict, the reader lets one stray quote swallow the rows below."""
    return csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True, strict=strict)


def _fit(text: str, delimiter: str) -> tuple[int, int]:
    """How many rows the delimiter splits into telling cells, and how many it splits at all."""
    records = _records(text[: csv.field_size_limit() - 1], delimiter, strict=False)
    split = [cells for cells in islice(records, 2000) if len(cells) > 1]
    telling = sum(any(_TELLING_CELL.fullmatch(cell.strip()) for cell in cells) for cells in split)
    return telling, len(split) * (not telling)
