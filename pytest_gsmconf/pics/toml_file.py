"""PICS and PIXIT in TOML."""

import re
import tomllib
from collections.abc import Iterator
from typing import Any

from . import own
from .errors import PicsError, unknown
from .mnemonics import identifier, looks_like_mnemonic, proformas, unknown_mnemonic
from .pixit import PIXIT_FIELDS
from .reading import Reading

FORMAT = 1
MAX_TOML_CHARACTERS = 250_000
_TOP_LEVEL = ("format", "pics", "pixit")
_KEY = re.compile(r"""[ \t]*\[*[ \t]*(?:(?:pics|pixit)\.)?["']?([^\s"'=.\[\]#]+)""")


def read_toml(text: str, file: str) -> Reading:
    document = parse_toml(text, file)
    lines: dict[str, int] = {}
    for number, line in enumerate(text.split("\n"), 1):
        if found := _KEY.match(line):
            lines.setdefault(found[1], number)

    def place(key: str) -> str:
        return f"{file}, line {lines[key]}" if key in lines else file

    check_format(document.pop("format", FORMAT), place("format"))
    for key, value in document.items():
        if key not in _TOP_LEVEL:
            raise PicsError(f"{place(key)}: {_misplaced(key) or unknown('key', key, _TOP_LEVEL)}")
        if not isinstance(value, dict):
            raise PicsError(f"{place(key)}: {key} must be a table, written [{key}]")

    reading = Reading()
    for key, value in _answers(document.get("pics", {})):
        where = place(key.partition(".")[0])
        if not _is_item(key):
            raise PicsError(f"{where}: {_misplaced(key) or unknown_mnemonic(key)}")
        reading.add_answer(identifier(key), str(value), where)
    for key, value in document.get("pixit", {}).items():
        if _is_item(key):
            raise PicsError(f"{place(key)}: {_misplaced(key)}")
        reading.add_pixit(key, value, place(key))
    return reading


def _answers(table: dict[str, Any]) -> Iterator[tuple[str, Any]]:
    """TOML takes the dot in a mnemonic such as TSPC_Type_UTRAN3.84_TDD for that of a table."""
    for key, value in table.items():
        if isinstance(value, dict) and value:
            yield from ((f"{key}.{rest}", each) for rest, each in value.items())
        else:
            yield key, value


def _is_item(key: str) -> bool:
    return identifier(key) in proformas().by_mnemonic or own.is_own_item(key)


def parse_toml(text: str, file: str) -> dict[str, Any]:
    if len(text) > MAX_TOML_CHARACTERS:
        raise PicsError(f"{file}: a TOML file may hold {MAX_TOML_CHARACTERS:,} characters at most")
    try:
        return tomllib.loads(text + "\n")
    except RecursionError:
        raise PicsError(f"{file}: not valid TOML: its values are nested too deeply") from None
    except ValueError as error:
        found = re.fullmatch(r"(.*) \(at line (\d+), column \d+\)", str(error))
        if not found:
            raise PicsError(f"{file}: not valid TOML: {error}") from None
        line = text.split("\n")[int(found[2]) - 1].strip()
        cause = _explain(found[1], line)
        raise PicsError(f"{file}, line {found[2]}: not valid TOML: {cause}: {line!r:.80}") from None


def _explain(cause: str, line: str) -> str:
    if cause == "Cannot overwrite a value":
        return f"this key is {'answered' if looks_like_mnemonic(line) else 'given'} twice"
    if cause == "Invalid value":
        return 'a value is true, false, a number or "text in straight quotes"'
    return cause


def check_format(version: Any, place: str) -> None:
    if type(version) is not int or version < 1:
        raise PicsError(f"{place}: format is {version!r:.40}, but must be {FORMAT}")
    if version > FORMAT:
        raise PicsError(
            f"{place}: format {version} is newer than this pytest-gsmconf, "
            f"which reads format {FORMAT}; upgrade it"
        )


def _misplaced(key: str) -> str | None:
    if _is_item(key):
        return f"{key} belongs under [pics]"
    is_value = key in PIXIT_FIELDS or own.is_own_value(key)
    return f"{key} belongs under [pixit]" if is_value else None
