"""The rows of a sheet that are about an item, each under its title, caption and header."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from string import ascii_letters

from .. import own
from ..catalogue import GSM_PROFORMA, ITEMS, UMTS_PROFORMA
from ..errors import PicsError
from ..origin import Stray
from ..reading import Reading
from ..words import meaning_of
from . import keys, proforma_names
from .columns import Columns
from .pixit_table import names_a_value
from .sheets import Row, Sheet

CAPTION = re.compile(rf"(?:Table +|(?=A\.)){keys.TABLE}(?![\w/]|\.\d)", re.IGNORECASE)
BY_NUMBER = {(item.proforma, item.number): item for item in ITEMS.values()}


@dataclass
class ItemRow:
    row: Row
    columns: Columns
    number: str
    mnemonic: str
    key_columns: set[int]
    proforma: str | None = None
    # The key is merged from above, or stands amid other text, so the row may repeat another.
    may_repeat: bool = False


class _Numbering:
    """The table of the proforma that a short number such as 13 belongs to."""

    def __init__(self, sheet_name: str) -> None:
        self.table: str | None = None
        self.after_header = False
        self._last = 0
        self.read_caption([sheet_name])

    def read_caption(self, cells: list[str]) -> None:
        found = next(filter(None, map(CAPTION.match, cells)), None)
        if found:
            self.table, self._last = found[1], 0

    def follow(self, row: Row, columns: Columns, reading: Reading) -> None:
        """A header is repeated on each page; with numbers that restart it opens a new table."""
        column = columns.short_number
        if column is None or not (short := keys.SHORT_NUMBER.fullmatch(row.cell(column))):
            return
        number = int(short[1].rstrip(ascii_letters))
        if self.table and self.after_header and number <= self._last and short[1].isdigit():
            reading.ignored.append(
                f"{row.place}: the numbers start anew with no caption such as 'Table A.2', "
                "so only mnemonics count until the next caption"
            )
            self.table = None
        self.after_header, self._last = False, number


def item_rows(sheet: Sheet, reading: Reading) -> list[ItemRow]:
    keyless: list[tuple[Row, Columns]] = []
    rows = list(_walk(sheet, reading, keyless))
    _settle_proformas(rows, sheet, reading)
    for row, columns in keyless:
        if not (row.left_out or sheet.is_for_pixit):
            _note_keyless(row, columns, reading, among_items=len(rows) > len(keyless) / 10)
    return rows


def _walk(sheet: Sheet, reading: Reading, keyless: list[tuple[Row, Columns]]) -> Iterator[ItemRow]:
    by_name = proforma = proforma_names.named_in(sheet.name)
    numbering = _Numbering(sheet.name)
    columns = Columns()
    at_top = True
    for row in sheet.rows:
        filled = [cell for cell in row.cells if cell]
        leading = row.cells[: 2 if at_top or columns.short_number else 1]
        stands_alone = len(filled) == 1 and filled[0].lower().startswith("table")
        numbering.read_caption(filled if stands_alone else leading)
        numbering.follow(row, columns, reading)
        found = _by_keys(row, columns, numbering.table)
        header = None if found else Columns.from_header(row) or columns.with_second_line(row)
        if header:
            at_top, columns = False, header
            numbering.after_header = True
        elif found := found or _by_loose_keys(row, columns, numbering.table):
            at_top, found.proforma = False, proforma
            yield found
        elif len(filled) > 1:
            keyless.append((row, columns))
        if at_top and not by_name:
            named = proforma_names.named_in(" ".join(filled))
            if named and proforma not in proforma_names.OURS:
                proforma = named
        if not found and len(filled) == 1 and proforma_names.is_headline(filled[0]):
            proforma = proforma_names.named_in(filled[0])


def _by_keys(row: Row, columns: Columns, table: str | None) -> ItemRow | None:
    number = mnemonic = ""
    used = set()
    for column in columns.keys:
        if not (cell := row.cell(column)):
            continue
        if not number and (found := keys.number_in(cell)):
            number = found
            used.add(column)
        elif not mnemonic and (found := keys.mnemonic_in(cell)):
            mnemonic = found
            used.add(column)
    column_of_short = columns.short_number
    if table and not number and column_of_short is not None:
        short = keys.SHORT_NUMBER.fullmatch(row.cell(column_of_short))
        if short:
            number = keys.item_number(table, short[1])
            used.add(column_of_short)
    return ItemRow(row, columns, number, mnemonic, used) if used else None


def _by_loose_keys(row: Row, columns: Columns, table: str | None) -> ItemRow | None:
    """Only for a row with an answer, as a note may well begin with an item's number."""
    answered = [n for n, cell in enumerate(row.cells) if meaning_of(cell) is not None]
    if not answered or (columns.answers and not set(answered) & set(columns.answers)):
        return None
    if row.merged:
        width = max(len(row.cells), max(row.merged) + 1)
        whole = row._replace(cells=[row.merged.get(n) or row.cell(n) for n in range(width)])
        if found := _by_keys(whole, columns, table):
            found.row, found.may_repeat = row, True
            return found
    for column in [n for n in columns.keys if row.cell(n)][:2]:
        number, mnemonic = keys.pasted_keys(row.cell(column))
        if number or mnemonic:
            return ItemRow(row, columns, number, mnemonic, {column}, may_repeat=True)
    return None


def _note_keyless(row: Row, columns: Columns, reading: Reading, among_items: bool) -> None:
    first = next(cell for cell in row.cells if cell)
    if names_a_value(first):
        note = f"{row.place}: {first:.70} is read only from a PIXIT file or a sheet named PIXIT"
        is_certain = among_items or "_" in first or first.lower() in ("ki", "imsi")
        (reading.cautions if is_certain else reading.ignored).append(note)
        return
    texts = columns.texts(row) if columns.answers else row.cells
    meanings = set(map(meaning_of, texts)) - {None}
    if meanings:
        names = (row.cell(n) for n in columns.keys)
        reading.stray_items += [Stray(n, row.place) for n in names if _may_be_meant_as_key(n)]
    if True in meanings and columns.answers and among_items:
        reading.cautions.append(f"{row.place}: it says yes, but has no item number or mnemonic")


def _may_be_meant_as_key(cell: str) -> bool:
    return len(cell) < 100 and ("_" in cell or cell.lower().startswith("tspc"))


def _settle_proformas(rows: list[ItemRow], sheet: Sheet, reading: Reading) -> None:
    """With no title, a bare number is of the proforma of the nearest full row above."""
    named = [each for each in rows if each.mnemonic and not own.is_own_item(each.mnemonic)]
    nearest = next(
        (proforma_names.of_mnemonic(each.mnemonic) for each in named if each.number), None
    )
    unsettled = []
    for each in rows:
        if each.proforma not in (*proforma_names.OURS, None) or own.is_own_item(each.mnemonic):
            continue
        if each.mnemonic:
            each.proforma = proforma_names.of_mnemonic(each.mnemonic)
            nearest = each.proforma if each.number else nearest
        elif each.proforma is None:
            each.proforma = nearest or GSM_PROFORMA
            if nearest is None:
                unsettled.append(each)
    if unsettled:
        _assume_gsm(unsettled, sheet, reading)


def _assume_gsm(rows: list[ItemRow], sheet: Sheet, reading: Reading) -> None:
    only_umts = [
        each
        for each in rows
        if (UMTS_PROFORMA, each.number) in BY_NUMBER
        and (GSM_PROFORMA, each.number) not in BY_NUMBER
    ]
    if only_umts and not any(each.number.startswith("A.25/") for each in rows):
        raise PicsError(
            f"{only_umts[0].row.place}: {only_umts[0].number} may be an item of {GSM_PROFORMA} or "
            f"of {UMTS_PROFORMA}; name the proforma in a title row or in the sheet's name"
        )
    reading.assumed.append(
        f"{sheet.place}: it names no proforma, so its numbers are those of {GSM_PROFORMA}"
    )
    for each in only_umts:
        reading.ignored.append(
            f"{each.row.place}: {each.number} is used only under a title that names {UMTS_PROFORMA}"
        )
