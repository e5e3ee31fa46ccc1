"""The sheets of an .ods workbook."""

import io
from collections.abc import Callable, Iterator
from functools import cache
from typing import Any

from odfdo import Document

from .display import number_text
from .grid import Budget, Cell, Grid, Merge
from .sheets import MAX_COLUMNS

_NUMBERS = ("float", "percentage", "currency")
_SPACES = {"text:s": " ", "text:tab": "\t", "text:line-break": "\n"}
_OWN_ROWS = "table:table-row | *[not(self::table:table-row)]//table:table-row"
_OWN_COLUMNS = "table:table-column | *[not(self::table:table-row)]//table:table-column"


def read_ods(content: bytes, budget: Budget, wanted: Callable[[str], bool]) -> list[Grid]:
    document = Document(io.BytesIO(content))
    if document.body.tag != "office:spreadsheet":
        raise ValueError("it is a document of another kind")
    tables = document.body.get_elements("table:table")
    budget.spend(sheets=len(tables))
    styles, grids = _Styles(document), []
    for table in tables:
        hidden = styles.property("table", _get(table, "style-name"), "table:display") == "false"
        grids.append(grid := Grid(_get(table, "name"), budget, hidden))
        if wanted(grid.name):
            _read_table(table, grid, styles)
    return grids


class _Styles:
    def __init__(self, document: Any) -> None:
        common = [document.styles] if "styles.xml" in document.parts else []
        self._by_name = {
            (
                style.get_attribute_string("style:family"),
                style.get_attribute_string("style:name"),
            ): style
            for part in (*common, document.content)
            for style in part.get_elements("//style:style")
        }
        self.property = cache(self._property)

    def _property(self, family: str, name: str, attribute: str) -> str | None:
        for _ in range(20):  # parents may form a circle
            if (style := self._by_name.get((family, name))) is None:
                break
            for properties in style.children:
                if found := properties.get_attribute_string(attribute):
                    return str(found)
            name = style.get_attribute_string("style:parent-style-name")
        return None

    def is_struck(self, family: str, name: str, otherwise: bool = False) -> bool:
        # LibreOffice may write only the type of the line.
        line = {
            self.property(family, name, f"style:text-line-through-{x}") for x in ("style", "type")
        }
        return otherwise if line == {None} else "none" not in line


def _get(element: Any, name: str) -> str:
    return element.get_attribute_string(f"table:{name}") or ""


def _count(element: Any, name: str) -> int:
    return max(int(_get(element, f"number-{name}") or 1), 1)


def _by_column(elements: list[Any]) -> Iterator[tuple[range, Any]]:
    """One element stands for a run of equal columns, often to the edge of the sheet."""
    start = 0
    for element in elements:
        stop = min(start + _count(element, "columns-repeated"), MAX_COLUMNS)
        yield range(start, stop), element
        if (start := stop) == MAX_COLUMNS:
            return


def _read_table(table: Any, grid: Grid, styles: _Styles) -> None:
    column_styles: dict[int, str] = {}
    for columns, element in _by_column(table.get_elements(_OWN_COLUMNS)):
        column_styles |= dict.fromkeys(columns, _get(element, "default-cell-style-name"))
        if _get(element, "visibility") in ("collapse", "filter"):
            grid.hidden_columns.update(columns)
    start = 1
    for row in table.get_elements(_OWN_ROWS):
        numbers = range(start, start := start + _count(row, "rows-repeated"))
        cells, row_style = {}, _get(row, "default-cell-style-name")
        for columns, element in _by_column(row.children):
            height, width = _count(element, "rows-spanned"), _count(element, "columns-spanned")
            if height * width > 1:
                rows = range(numbers[0], numbers[0] + height)
                grid.merges.append(Merge(rows, range(columns[0], columns[0] + width)))
            if element.children or element.get_attribute_string("office:value-type"):
                for column in columns:
                    style = (
                        _get(element, "style-name") or row_style or column_styles.get(column, "")
                    )
                    cells[column] = _cell(element, style, styles)
        # Empty rows are repeated to the end of the sheet.
        if not any(cell.text for cell in cells.values()):
            grid.budget.spend(cells=1)
            continue
        grid.budget.spend(cells=len(numbers) * (max(cells) + 1))
        for number in numbers:
            grid.add_row(number, cells)
        if (visibility := _get(row, "visibility")) in ("collapse", "filter"):
            grid.hidden_rows.update(numbers)
            if visibility == "filter" or row.parent.tag == "table:table-row-group":
                grid.folded_rows.update(numbers)


def _cell(element: Any, style: str, styles: _Styles) -> Cell:
    struck = styles.is_struck("table-cell", style)
    parts: list[tuple[str, bool]] = []
    for paragraph in element.get_elements("text:p"):
        parts += [*_pieces(paragraph, struck, styles), ("\n", False)]
    kind = element.get_attribute_string("office:value-type")
    if kind == "boolean":
        return Cell.of((element.get_attribute_string("office:boolean-value") or "", struck))
    if kind in _NUMBERS and (value := element.get_attribute_string("office:value")):
        shown = Cell.of(*parts).text if parts else None
        return Cell.of((number_text(float(value), shown), struck))
    if not parts:
        return Cell.of((element.get_attribute_string("office:string-value") or "", struck))
    return Cell.of(*parts)


def _pieces(element: Any, struck: bool, styles: _Styles) -> Iterator[tuple[str, bool]]:
    yield element.text or "", struck
    for child in element.children:
        if child.tag in _SPACES:
            count = min(int(child.get_attribute_string("text:c") or 1), 100)
            yield _SPACES[child.tag] * count, struck
        else:
            name = child.get_attribute_string("text:style-name") or ""
            yield from _pieces(child, styles.is_struck("text", name, struck), styles)
        yield child.tail or "", struck
