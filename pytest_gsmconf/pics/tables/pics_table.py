"""A PICS in a table: the proforma's layout, a lab's workbook, or a plain list."""

import re
from itertools import groupby

from .. import mnemonics, own, words
from ..catalogue import ITEMS, Item
from ..errors import PicsError
from ..near_miss import LOOK_ALIKES, nearest
from ..origin import Stray
from ..reading import Reading
from ..words import meaning_of, word_in
from . import keys, proforma_names
from .columns import Columns
from .item_rows import BY_NUMBER, CAPTION, ItemRow, item_rows
from .sheets import Sheet

# Versions of the proforma from before A5/2 was withdrawn have it.
_WITHDRAWN = ("tspc_feat_a52",)


def read_pics_sheets(sheets: list[Sheet]) -> Reading:
    reading = Reading()
    on_proformas: set[str] = set()
    for sheet in sorted(sheets, key=lambda each: not _is_proforma(each)):
        if not proforma_names.may_be_ours(sheet.name):
            reading.other_sheets.append(sheet.name)
        elif sheet.hidden:
            texts = (sheet.name, *(cell for row in sheet.rows for cell in row.cells))
            if any(CAPTION.match(t) or keys.number_in(t) or keys.mnemonic_in(t) for t in texts):
                reading.cautions.append(f"{sheet.place}: it is hidden, so it is not read")
        elif rows := item_rows(sheet, reading):
            if on_proformas and not _is_proforma(sheet):
                # Other test plans borrow a few mnemonics, and answer them for their own purpose.
                borrowed = on_proformas - ITEMS.keys()
                rows = [each for each in rows if _other(each) not in borrowed]
            for columns, table in groupby(rows, lambda each: each.columns):
                _read_table(list(table), columns, reading)
            if _is_proforma(sheet):
                on_proformas = set(reading.answers)
        elif sheet.name and not sheet.is_for_pixit:
            reading.other_sheets.append(sheet.name)
    return reading


def _is_proforma(sheet: Sheet) -> bool:
    return proforma_names.named_in(sheet.name) in proforma_names.OURS


def _read_table(rows: list[ItemRow], named: Columns, reading: Reading) -> None:
    seen = [each for each in rows if not each.row.left_out] or rows
    place = rows[0].row.place
    is_ours = any(any(_candidates(each)) for each in rows)
    try:
        key_columns = set().union(*(each.key_columns for each in rows))
        columns = named.settled([each.row for each in seen], key_columns)
    except PicsError as error:
        if is_ours:
            raise
        reading.faults |= {_other(each).lower(): str(error) for each in rows if _other(each)}
        return
    if is_ours and not columns.answers:
        reading.cautions.append(f"{place}: this table has no column of answers")
    elif is_ours and not set(columns.answers) <= {*named.answers, *named.spanned}:
        reading.assumed.append(f"{place}: column {columns.answers[0] + 1} holds the answers")
    if is_ours and set(named.answers) - set(columns.answers) & rows[0].row.hidden_columns:
        reading.cautions.append(f"{place}: a column of answers is hidden, so it is not read")
    has_ticks = any(word_in(text) in words.TICKS for e in seen for text in columns.texts(e.row))
    for each in rows:
        _read_row(each, columns.texts(each.row), has_ticks, reading)


def _read_row(each: ItemRow, texts: list[str], has_ticks: bool, reading: Reading) -> None:
    row = each.row
    ours = next((item.mnemonic for item in _candidates(each) if item), "")
    if name := ours or (each.mnemonic if own.is_own_item(each.mnemonic) else ""):
        row.note_look(name, reading.cautions, is_given=bool(texts))
    if row.left_out or not texts:
        return
    if ours:
        _answer(_identify(each, reading).mnemonic, each, texts, has_ticks, reading)
        return
    other = _other(each)
    if each.proforma in proforma_names.OURS:
        _note_unknown(each, other, any(map(meaning_of, texts)), reading)
    if not other:
        reading.unused += 1
        return
    try:
        _refuse_two_items(each, _by_number(each), mnemonics.find(each.mnemonic))
        _answer(other, each, texts, has_ticks, reading)
    except PicsError as error:
        reading.faults.setdefault(other.lower(), str(error))


def _answer(
    mnemonic: str, each: ItemRow, texts: list[str], has_ticks: bool, reading: Reading
) -> None:
    place = each.row.place
    if {True, False} <= set(map(meaning_of, texts)):
        raise PicsError(f"{place}: {mnemonic} is answered twice, in columns that disagree")
    if has_ticks and word_in(texts[0]) in words.MARKS:
        raise PicsError(
            f"{place}: the answer {texts[0]!r} to {mnemonic} could be yes or no, as other rows "
            "have ticks; write yes or no"
        )
    reading.add_answer(mnemonic, texts[0], place, may_repeat=each.may_repeat)


def _candidates(each: ItemRow) -> tuple[Item | None, Item | None]:
    """The suite's item of that number, and its item of that mnemonic."""
    if each.proforma not in proforma_names.OURS or own.is_own_item(each.mnemonic):
        return None, None
    named = mnemonics.find(each.mnemonic)
    return BY_NUMBER.get((each.proforma, each.number)), ITEMS.get(named.mnemonic if named else "")


def _by_number(each: ItemRow) -> Item | None:
    return mnemonics.proformas().by_number.get((each.proforma or "", each.number.lower()))


def _other(each: ItemRow) -> str:
    """The mnemonic of a row that is about none of the suite's items, if a case could name it."""
    if own.is_own_item(each.mnemonic):
        return each.mnemonic
    item = each.proforma in proforma_names.OURS and (
        mnemonics.find(each.mnemonic) or _by_number(each)
    )
    return item.mnemonic if item else ""


def _refuse_two_items(each: ItemRow, by_number: Item | None, by_mnemonic: Item | None) -> None:
    if by_number and by_mnemonic and by_number.mnemonic not in ("", by_mnemonic.mnemonic):
        raise PicsError(
            f"{each.row.place}: item {each.number} is {by_number.mnemonic}, "
            f"but the row calls it {by_mnemonic.mnemonic}, which is item {by_mnemonic.number}"
        )


def _identify(each: ItemRow, reading: Reading) -> Item:
    by_number, by_mnemonic = _candidates(each)
    _refuse_two_items(each, by_number, by_mnemonic)
    item = by_number or by_mnemonic
    assert item is not None
    # Versions of the proforma differ in a few mnemonics and numbers.
    if each.number and each.mnemonic and by_number != by_mnemonic:
        names_another = by_number and mnemonics.find(each.mnemonic)
        (reading.cautions if names_another else reading.assumed).append(
            f"{each.row.place}: {each.number!r} {each.mnemonic!r} is {item.number} {item.mnemonic}"
        )
    return item


def _note_unknown(each: ItemRow, other: str, says_yes: bool, reading: Reading) -> None:
    """A key that the proformas lack is misspelt, or is of another version of them."""
    place, name, numbered = each.row.place, each.mnemonic, _by_number(each)
    if mnemonics.find(name) or own.is_own_item(name) or name.lower() in _WITHDRAWN:
        return
    if not name and not numbered:
        meant = BY_NUMBER.get((each.proforma or "", each.number.translate(LOOK_ALIKES)))
        if meant:
            reading.stray_numbers.append((Stray(each.number, place), meant))
    # A5/5 is no slip for A5/3 if it has its own number, or if nothing hangs on it.
    is_another = _is_of_a_series(name) and (each.number or not says_yes)
    if name and not is_another and not (other and nearest(name, [other])):
        reading.stray_items.append(Stray(name, place))
    if says_yes and not numbered:
        reading.unknown_yes.append(Stray(name or each.number, place))


_SERIES = {re.sub(r"\d", "0", mnemonic.lower()) for mnemonic in ITEMS}


def _is_of_a_series(name: str) -> bool:
    return re.sub(r"\d", "0", name.lower()) in _SERIES
