"""The sheets of an .xlsx workbook."""

import io
from collections.abc import Callable, Iterator
from functools import cache
from pathlib import PurePosixPath
from typing import Any

import openpyxl
from openpyxl.cell.read_only import ReadOnlyCell
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.packaging.relationship import get_dependents
from openpyxl.utils import range_boundaries

# Only this parser gives merged cells and hidden rows without loading every sheet whole.
from openpyxl.worksheet._reader import WorkSheetParser
from openpyxl.worksheet.table import Table
from openpyxl.xml.constants import REL_NS
from openpyxl.xml.functions import fromstring

from .display import formatted, hides_text, number_text
from .grid import Budget, Cell, Grid, Merge
from .sheets import MAX_COLUMNS

_SET = ("1", "true")


def read_xlsx(content: bytes, budget: Budget, wanted: Callable[[str], bool]) -> list[Grid]:
    book = openpyxl.load_workbook(
        io.BytesIO(content), read_only=True, keep_links=False, rich_text=True
    )
    budget.spend(sheets=len(book.worksheets))
    grids = []
    for sheet in book.worksheets:
        grids.append(grid := Grid(sheet.title, budget, hidden=sheet.sheet_state != "visible"))
        if wanted(sheet.title):
            _Sheet(sheet, grid).read()
    return grids


class _Sheet:
    def __init__(self, sheet: Any, grid: Grid) -> None:
        self._sheet = sheet
        self._grid = grid
        self._style = cache(self._read_style)

    def read(self) -> None:
        formulas, last = set(), 0
        parser = self._parser(data_only=False)
        for number, cells in parser.parse():
            width = cells[-1]["column"] if cells else 0
            self._grid.budget.spend(cells=width + max(number - last - 1, 0))
            last = number
            filled = {each["column"] - 1: each for each in cells if each["value"] is not None}
            self._grid.add_row(number, {n: self._cell(each) for n, each in filled.items()})
            formulas |= {(number, n) for n, each in filled.items() if each["data_type"] == "f"}
        if formulas:
            self._fill_in_results(formulas)
        self._read_layout(parser)

    def _parser(self, data_only: bool) -> Any:
        book = self._sheet.parent
        return WorkSheetParser(
            self._sheet._get_source(),
            self._sheet._shared_strings,
            data_only=data_only,
            epoch=book.epoch,
            date_formats=book._date_formats,
            timedelta_formats=book._timedelta_formats,
            rich_text=True,
        )

    def _fill_in_results(self, formulas: set[tuple[int, int]]) -> None:
        """A formula that was saved without its result stays, and so is no answer."""
        for number, cells in self._parser(data_only=True).parse():
            for each in cells:
                column = each["column"] - 1
                has_result = each["value"] is not None or each["data_type"] == "str"
                if has_result and (number, column) in formulas and column < MAX_COLUMNS:
                    self._grid.cells[number][column] = self._cell(each)

    def _read_style(self, style_id: int) -> tuple[bool, str]:
        cell = ReadOnlyCell(self._sheet, 1, 1, None, style_id=style_id)
        try:
            return bool(cell.font.strike), cell.number_format or "General"
        except IndexError:  # some programs write no styles
            return False, "General"

    def _cell(self, parsed: dict[str, Any]) -> Cell:
        value = parsed["value"]
        struck, code = self._style(parsed["style_id"] or 0)
        if type(value) in (int, float):
            return Cell.of((number_text(value, formatted(value, code)), struck))
        if value is None or hides_text(code):
            return Cell("", "")
        parts = value if isinstance(value, CellRichText) else [value]
        return Cell.of(
            *((str(p), bool(p.font.strike) if isinstance(p, TextBlock) else struck) for p in parts)
        )

    def _read_layout(self, parser: Any) -> None:
        grid = self._grid
        for merged in parser.merged_cells.mergeCell if parser.merged_cells else ():
            rows = range(merged.min_row, merged.max_row + 1)
            grid.merges.append(Merge(rows, range(merged.min_col - 1, merged.max_col)))
        for column in parser.column_dimensions.values():
            if _is_hidden(column, "width"):
                last = min(int(column.get("max", column["min"])), MAX_COLUMNS)
                grid.hidden_columns.update(range(int(column["min"]) - 1, last))
        hidden = {int(n): row for n, row in parser.row_dimensions.items() if _is_hidden(row, "ht")}
        filtered = list(self._filtered(parser)) if hidden else []
        grid.hidden_rows.update(hidden)
        for number, row in hidden.items():
            if row.get("outlineLevel", "0") != "0" or any(number in rows for rows in filtered):
                grid.folded_rows.add(number)

    def _filtered(self, parser: Any) -> Iterator[range]:
        """The rows of each filter that is set, on the sheet or on one of its tables."""
        filters = [getattr(parser, "auto_filter", None)]
        archive, path = self._sheet.parent._archive, PurePosixPath(self._sheet._worksheet_path)
        if (links := f"{path.parent}/_rels/{path.name}.rels") in archive.namelist():
            for link in get_dependents(archive, links).find(f"{REL_NS}/table"):
                table: Any = Table.from_tree(fromstring(archive.read(link.target)))
                filters.append(table.autoFilter)
        for each in filters:
            if each and each.filterColumn:
                _, top, _, bottom = range_boundaries(each.ref)
                yield range(top or 1, (bottom or 2**20) + 1)


def _is_hidden(attributes: dict[str, str], size: str) -> bool:
    return attributes.get("hidden") in _SET or attributes.get(size) in ("0", "0.0")
