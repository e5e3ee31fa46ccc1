"""The sheets of an .xls workbook."""

import io
from collections.abc import Callable
from typing import Any

import xlrd

from .display import formatted, hides_text, number_text
from .grid import Budget, Cell, Grid, Merge
from .sheets import MAX_COLUMNS


def read_xls(content: bytes, budget: Budget, wanted: Callable[[str], bool]) -> list[Grid]:
    book = xlrd.open_workbook(
        file_contents=content,
        logfile=io.StringIO(),
        formatting_info=True,
        on_demand=True,
        ragged_rows=True,
    )
    budget.spend(sheets=book.nsheets)
    grids = []
    for index, name in enumerate(book.sheet_names()):
        grids.append(grid := Grid(name, budget))
        if wanted(name):
            _read_sheet(book, book.sheet_by_index(index), grid)
            book.unload_sheet(index)
    return grids


def _read_sheet(book: Any, sheet: Any, grid: Grid) -> None:
    grid.hidden = bool(sheet.visibility)
    for row in range(sheet.nrows):
        grid.budget.spend(cells=sheet.row_len(row) or 1)
        columns = range(min(sheet.row_len(row), MAX_COLUMNS))
        grid.add_row(row + 1, {n: _cell(book, sheet, row, n) for n in columns})
    for top, below, left, beyond in sheet.merged_cells:
        grid.merges.append(Merge(range(top + 1, below + 1), range(left, beyond)))
    grid.hidden_columns.update(n for n, column in sheet.colinfo_map.items() if column.hidden)
    # xlrd tells that a sheet has a filter, but not whether it is set.
    has_filter = ("_filterdatabase", sheet.number) in book.name_and_scope_map
    for row, info in sheet.rowinfo_map.items():
        if info.hidden:
            grid.hidden_rows.add(row + 1)
            if has_filter or info.outline_level:
                grid.folded_rows.add(row + 1)


def _cell(book: Any, sheet: Any, row: int, column: int) -> Cell:
    kind, value = sheet.cell_type(row, column), sheet.cell_value(row, column)
    if value == "":
        return Cell("", "")
    style = book.xf_list[sheet.cell_xf_index(row, column)]
    number_format = book.format_map.get(style.format_key)
    code = (number_format and number_format.format_str) or "General"
    if kind == xlrd.XL_CELL_NUMBER:
        text = number_text(value, formatted(value, code))
    elif kind == xlrd.XL_CELL_BOOLEAN:
        text = str(bool(value))
    elif kind == xlrd.XL_CELL_ERROR:
        text = xlrd.error_text_from_code.get(value, "#ERROR")
    elif kind == xlrd.XL_CELL_DATE:
        text = f"a date ({value})"
    else:
        text = "" if hides_text(code) else value
    runs = [(0, style.font_index), *sheet.rich_text_runlist_map.get((row, column), ())]
    ends = [*(start for start, _ in runs[1:]), len(text)]
    return Cell.of(
        *(
            (text[start:end], bool(book.font_list[font].struck_out))
            for (start, font), end in zip(runs, ends, strict=True)
        )
    )
