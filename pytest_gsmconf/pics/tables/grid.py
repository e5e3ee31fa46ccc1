"""A sheet of a workbook of any format, and what a person sees of it."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from dataclasses import dataclass, field
from typing import NamedTuple

from ..errors import PicsError
from ..text import plain
from . import keys
from .pixit_table import names_a_value
from .sheets import MAX_COLUMNS, MAX_ROWS, Look, Row, Sheet, too_many_rows

MAX_SHEETS = 200
# Gaps count too: they take no room in the file, but time to read.
MAX_CELLS = 5_000_000


class Cell(NamedTuple):
    text: str
    # What is left of the text without its struck-through parts.
    standing: str

    @classmethod
    def of(cls, *parts: tuple[str, bool]) -> "Cell":
        """From pieces of text, each with whether it is struck through."""
        text = plain("".join(part for part, _ in parts)).strip()
        if not any(struck for _, struck in parts):
            return cls(text, text)
        standing = plain("".join(part for part, struck in parts if not struck)).strip()
        # Of "Yes / No", one word is struck through.
        return cls(text, standing if standing == text else standing.strip(" /|"))


class Merge(NamedTuple):
    rows: range
    columns: range


class Budget:
    """Counts what is read of one workbook against the limits."""

    def __init__(self, file: str) -> None:
        self.file = file
        self._sheets = self._rows = self._cells = 0

    def spend(self, *, sheets: int = 0, rows: int = 0, cells: int = 0) -> None:
        self._sheets += sheets
        self._rows += rows
        self._cells += cells
        if self._sheets > MAX_SHEETS:
            raise PicsError(f"{self.file}: a workbook may hold {MAX_SHEETS} sheets at most")
        if self._rows > MAX_ROWS:
            raise too_many_rows(self.file)
        if self._cells > MAX_CELLS:
            raise PicsError(f"{self.file}: a workbook may span {MAX_CELLS:,} cells at most")


@dataclass
class Grid:
    """Rows count from 1, as a spreadsheet shows them, and columns from 0."""

    name: str
    budget: Budget
    hidden: bool = False
    cells: dict[int, dict[int, Cell]] = field(default_factory=dict)
    hidden_rows: set[int] = field(default_factory=set)
    # Those of the hidden rows that a filter or a closed outline has put away for the moment.
    folded_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    merges: list[Merge] = field(default_factory=list)

    def add_row(self, number: int, cells: dict[int, Cell]) -> None:
        if cells := {n: cell for n, cell in cells.items() if cell.text and n < MAX_COLUMNS}:
            self.budget.spend(rows=1)
            self.cells[number] = cells

    def as_seen(self) -> Sheet:
        place = f"{self.budget.file}, sheet {self.name!r}"
        merged, spans = self._merge()
        hidden_columns = frozenset(self.hidden_columns)
        rows = []
        for number, cells in sorted(self.cells.items()):
            look = self._look(number, cells)
            texts = [""] * (max(cells, default=0) + 1)
            for column, cell in cells.items():
                texts[column] = cell.text if look is Look.STRUCK else cell.standing
            if any(texts):
                where = f"{place}, row {number}"
                rows.append(Row(where, texts, look, merged[number], spans[number], hidden_columns))
        return Sheet(plain(self.name), place, rows, self.hidden)

    def _merge(self) -> tuple[dict[int, dict[int, str]], dict[int, dict[int, range]]]:
        """A merged cell shows its first cell's text, whatever the others still hold."""
        merged: dict[int, dict[int, str]] = defaultdict(dict)
        spans: dict[int, dict[int, range]] = defaultdict(dict)
        numbers = sorted(self.cells)
        for rows, all_columns in self.merges:
            if not (columns := range(all_columns.start, min(all_columns.stop, MAX_COLUMNS))):
                continue
            first = self.cells.get(rows.start, {}).get(columns.start, Cell("", ""))
            for number in numbers[bisect_left(numbers, rows[0]) : bisect_right(numbers, rows[-1])]:
                self.budget.spend(cells=len(columns))
                spans[number][columns.start] = columns
                for column in columns[1:] if number == rows.start else columns:
                    self.cells[number].pop(column, None)
                    merged[number][column] = first.standing
        return merged, spans

    def _look(self, number: int, cells: dict[int, Cell]) -> Look:
        if number in self.hidden_rows and number not in self.folded_rows:
            return Look.HIDDEN
        if any(cell.standing != cell.text for cell in cells.values()):
            seen = [cell for n, cell in sorted(cells.items()) if n not in self.hidden_columns]
            named = [cell for cell in seen if names_a_value(cell.text)][:1]
            named = named or [cell for cell in seen if _is_key(cell.text)] or seen[:1]
            return Look.PARTLY_STRUCK if any(cell.standing for cell in named) else Look.STRUCK
        return Look.FOLDED if number in self.hidden_rows else Look.PLAIN


def _is_key(text: str) -> bool:
    return bool(keys.number_in(text) or keys.mnemonic_in(text))
