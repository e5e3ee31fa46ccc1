"""PIXIT values in a table of names and values."""

import re
from collections.abc import Container, Iterator, Mapping
from difflib import get_close_matches
from typing import NamedTuple, get_origin

from .. import own
from ..errors import PicsError, unknown
from ..origin import Stray
from ..pixit import PIXIT_FIELDS, PIXIT_TYPES, check_pixit_value
from ..reading import Entry, Reading
from ..typed_text import typed
from ..words import is_no_answer
from . import keys
from .columns import VALUE_HEADINGS, heading
from .proforma_names import may_be_ours
from .sheets import Row, Sheet

_NAME_HEADINGS = (
    *("name", "parameter", "key", "pixit", "mnemonic", "item"),
    *("nom", "parametre", "nombre", "parametro", "nome", "naam"),
)
_BY_LETTERS = {name.replace("_", ""): name for name in PIXIT_FIELDS}
_FREE_TEXT = ("uus_setup_text", "uus_disconnect_text", "at_commands")
# Near to a name of ours, and yet no slip.
_OTHER_NAMES = ("brand",)


class _Columns(NamedTuple):
    name: int
    value: int
    next_has_heading: bool = False
    # Further columns under a merged heading Value.
    beside: range = range(0)


def read_pixit_sheets(sheets: list[Sheet]) -> Reading:
    """A PIXIT file."""
    reading = Reading()
    for sheet in [each for each in sheets if each.is_for_pixit] or sheets:
        for row, columns in _named_rows(sheet, reading):
            _read_row(row, columns, reading)
    return reading


def read_pixit_beside_pics(sheets: list[Sheet], overridden: Container[str]) -> Reading:
    """The PIXIT sheets of a PICS. The values that are `overridden` are passed over."""
    reading = Reading()
    for sheet in (each for each in sheets if each.is_for_pixit and may_be_ours(each.name)):
        rows = [(r, c) for r, c in _named_rows(sheet, reading) if not _is_item(r)]
        ours = sum(names_a_value(row.cell(columns.name)) for row, columns in rows)
        # A lab's sheet is for other suites too, where Band or IMSI may hold anything.
        is_shared = ours * 2 < len(rows) and len(rows) > 2
        for row, columns in rows:
            try:
                if _name(row.cell(columns.name))[0] not in overridden:
                    _read_row(row, columns, reading)
            except PicsError as error:
                if not is_shared:
                    raise
                reading.cautions.append(f"{error}; the row is not read")
        if rows and not ours:
            reading.cautions.append(
                f"{sheet.place}: it gives none of the PIXIT values of this suite, which are read "
                "from the columns Name and Value"
            )
    return reading


def _named_rows(sheet: Sheet, reading: Reading) -> Iterator[tuple[Row, _Columns]]:
    rows = list(sheet.rows)
    if sheet.hidden:
        if any(names_a_value(cell) for row in rows for cell in row.cells):
            reading.cautions.append(f"{sheet.place}: it is hidden, so it is not read")
        return
    columns = None
    for row in rows[next((n for n, row in enumerate(rows) if _header(row)), 0) :]:
        if header := _header(row):
            columns = header
        elif row.cell((layout := columns or _headless(row)).name):
            yield row, layout


def _is_item(row: Row) -> bool:
    """One sheet may hold the PICS and the PIXIT."""
    has_key = any(keys.number_in(cell) or keys.mnemonic_in(cell) for cell in row.cells)
    return has_key and not any(map(names_a_value, row.cells))


def names_a_value(cell: str) -> bool:
    return _name(cell)[0] in PIXIT_FIELDS or own.is_own_value(cell.lower())


def _name(written: str) -> tuple[str, str]:
    """The name of the value, and what follows its dot."""
    stem, _, key = written[:100].strip("\"'`*:= ").partition(".")
    name = re.sub(r"[\s-]+", "_", stem.lower())
    return _BY_LETTERS.get(name.replace("_", ""), name), key


def _header(row: Row) -> _Columns | None:
    headings = [heading(cell) for cell in row.cells]
    names = [headings.index(each) for each in _NAME_HEADINGS if each in headings]
    values = [n for each in VALUE_HEADINGS for n, name in enumerate(headings) if name == each]
    if not names or not values:
        return None
    value = next((n for n in values if n not in row.hidden_columns), values[0])
    beside = row.span(value)[1:]
    return _Columns(names[0], value, bool(beside or row.cell(value + 1)), beside)


def _headless(row: Row) -> _Columns:
    first = next(column for column, cell in enumerate(row.cells) if cell)
    value = row.span(first).stop
    while value in row.hidden_columns:
        value += 1
    return _Columns(first, value)


def _read_row(row: Row, columns: _Columns, reading: Reading) -> None:
    written = row.cell(columns.name)
    name, key = _name(written)
    texts = {row.cell(n) for n in (columns.value, *columns.beside)} - {""}
    if not texts and row.span(columns.name).stop <= columns.value:
        texts = {row.merged.get(columns.value, "")} - {""}
    is_known = names_a_value(written)
    if is_known:
        row.note_look(name, reading.cautions, is_given=bool(texts))
    if row.left_out or not texts:
        return
    if not is_known:
        _note_unknown(written, name, row, reading)
        return
    if columns.value in row.hidden_columns:
        raise PicsError(f"{row.place}: the column with the value of {name} is hidden; show it")
    if len(texts) > 1:
        raise PicsError(
            f"{row.place}: the heading Value is merged over columns that differ about {name}; "
            "head only one of them Value"
        )
    (text,) = texts
    following = "" if columns.next_has_heading else row.cell(columns.value + 1)
    if name in PIXIT_FIELDS and name not in _FREE_TEXT and is_no_answer(text):
        return
    if following and _may_go_on(name, text, following):
        raise PicsError(
            f"{row.place}: {name} is split over several cells, or a remark follows it; "
            "put the value in one cell (in CSV, in quotes), or give the remark a heading"
        )
    if name not in PIXIT_FIELDS:
        reading.add_pixit(name, text, row.place)
    elif get_origin(PIXIT_TYPES[name]) is Mapping:
        _add_to_table(name, key, text, row.place, reading)
    elif key:
        raise PicsError(f"{row.place}: {unknown('PIXIT value', written, PIXIT_FIELDS)}")
    else:
        reading.add_pixit(name, text, row.place)


def _note_unknown(written: str, name: str, row: Row, reading: Reading) -> None:
    if _is_item(row):
        return
    # In a short name only swapped letters are surely a slip: IMEI and RAND are not.
    meant = get_close_matches(name, PIXIT_FIELDS, cutoff=0.85)
    meant += [each for each in PIXIT_FIELDS if sorted(each) == sorted(name)]
    if meant and name not in _OTHER_NAMES:
        raise PicsError(f"{row.place}: {unknown('PIXIT value', written, meant)}")
    reading.stray_values.append(Stray(written[:100], row.place))


def _may_go_on(name: str, text: str, following: str) -> bool:
    """Whether the next cell could be the rest of a value that was cut at a comma."""
    if name not in PIXIT_FIELDS:
        return True  # its kind is not known yet
    whole = typed(f"{text},{following}", PIXIT_TYPES[name])
    if type(whole) is int:
        return False
    try:
        check_pixit_value(
            name, {name: whole} if get_origin(PIXIT_TYPES[name]) is Mapping else whole
        )
    except PicsError:
        return False
    return True


def _add_to_table(name: str, key: str, text: str, place: str, reading: Reading) -> None:
    if not key:
        raise PicsError(f"{place}: {name} takes a row for each entry, named {name}.NAME")
    earlier = reading.pixit.pop(name, Entry({}, place)).value
    if key in earlier:
        raise PicsError(f"{place}: {f'{name}.{key}'!r} is given twice")
    reading.add_pixit(name, {**earlier, key: text}, place)
