"""PICS and PIXIT in CSV or in a workbook. A run with TOML files does not load this."""

from collections.abc import Container

from ..reading import Reading
from .pics_table import read_pics_sheets
from .pixit_table import read_pixit_beside_pics, read_pixit_sheets
from .proforma_names import may_be_ours
from .sheets import Sheet, read_delimited
from .workbook import Wanted, read_workbook


def read_pics(content: bytes | str, file: str, overridden: Container[str]) -> Reading:
    """From a workbook's octets, or delimited text. `overridden` PIXIT values are passed over."""
    sheets = _sheets(content, file, may_be_ours)
    reading = read_pics_sheets(sheets)
    reading.take_pixit(read_pixit_beside_pics(sheets, overridden))
    return reading


def read_pixit(content: bytes | str, file: str) -> Reading:
    return read_pixit_sheets(_sheets(content, file, lambda sheet_name: True))


def _sheets(content: bytes | str, file: str, wanted: Wanted) -> list[Sheet]:
    if isinstance(content, str):
        return [read_delimited(content, file)]
    return read_workbook(content, file, wanted)
