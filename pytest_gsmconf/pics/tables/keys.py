"""Item numbers and mnemonics, as they stand in the cells of a table."""

import re

from .. import mnemonics

TABLE = r"A\.? ?(\d{1,3}(?:[a-z]\d?)?(?:\.\d{1,3}[a-z]?)*)"
SHORT_NUMBER = re.compile(r"([0-9]{1,3}[a-zA-Z]?)(?:\.0?)?")
_NUMBER = re.compile(rf"(?:Table )?{TABLE} ?/ ?(\d\S{{0,30}})", re.IGNORECASE)
_MNEMONIC = re.compile(r"(?:TS)?PC_[\w.-]{1,80}", re.IGNORECASE)
_PASTED_NUMBER = re.compile(
    r"\W*(?:(?:3GPP )?(?:TS ?)?51\.010-2\W+)?(?:(?:Table|Item) )?"
    r"[A\N{CYRILLIC CAPITAL LETTER A}][. ]*(\d{1,3}[a-z]?)(?: ?[/\\.:_-] ?|,? item )(\d{1,3}[a-z]?)"
    r"(?![\w/]|\.\d)",
    re.IGNORECASE,
)
_WRAPPING = "\"'`*()[]<>:;,.=•\u2018\u2019\u201c\u201d\u201e "


def item_number(table: str, item: str) -> str:
    return f"A.{table.lower().lstrip('0')}/{item.lower().lstrip('0').rstrip(_WRAPPING)}"


def number_in(cell: str) -> str:
    found = _NUMBER.fullmatch(cell)
    return item_number(found[1], found[2]) if found else ""


def mnemonic_in(cell: str) -> str:
    joined = "".join(cell[:200].split())  # a narrow column of the proforma wraps it
    if _MNEMONIC.fullmatch(joined):
        return joined.rstrip(".")
    return joined if "_" in joined and mnemonics.find(joined) else ""


def pasted_keys(cell: str) -> tuple[str, str]:
    """The number and the mnemonic in a cell that holds more, or that spells them freely."""
    cell = cell[:200].replace("\\_", "_")
    found = _PASTED_NUMBER.match(cell)
    number = item_number(found[1], found[2]) if found else ""
    rest = (cell[found.end() :] if found else cell).strip(_WRAPPING + "-")
    joined = "".join(rest.split())
    if joined.lower().startswith(("tspc", "pc")) and (item := mnemonics.find(joined)):
        return number, item.mnemonic
    first_word = rest.split()[0].strip(_WRAPPING) if rest.split() else ""
    return number, mnemonic_in(first_word)
