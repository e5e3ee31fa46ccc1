"""Finding and reading PICS and PIXIT files."""

import os
import re
from collections.abc import Container
from pathlib import Path

from ..shipped import shipped_folder
from .content import OLE, ZIP, read_content
from .contradictions import refuse_contradictions
from .errors import PicsError, unknown
from .profile import Profile
from .reading import Reading
from .slips import doubtful_names, refuse_near_misses, unknown_keys
from .text import decode
from .toml_file import read_toml

MAX_FILE_BYTES = 10_000_000
_MARKUP = re.compile(r"\s*<(\?xml|!doctype|html|table)", re.IGNORECASE)
_TOML_TABLE = re.compile(r"^[ \t]*\[(pics|pixit)\]", re.MULTILINE)


def profile_names() -> list[str]:
    return sorted(path.stem for path in shipped_folder("pics").glob("*.toml"))


def load_profile(pics: str, pixit: str | None = None) -> Profile:
    """`pics` is a shipped profile or a file. The values of the file `pixit` override its own."""
    return read_profile(pics, pixit)[0]


def read_profile(pics: str, pixit: str | None = None) -> tuple[Profile, Reading]:
    """As `load_profile`, with the account of what was read, ignored and assumed."""
    second = Reading() if pixit is None else _read_pixit(pixit)
    reading = _read_pics(pics, overridden=second.pixit)
    reading.take_pixit(second)
    reading.cautions += [*unknown_keys(reading), *doubtful_names(reading)]
    profile = Profile(
        pics,
        {mnemonic: entry.value for mnemonic, entry in reading.answers.items()},
        {name: entry.value for name, entry in reading.pixit.items()},
        reading.origin,
    )
    refuse_contradictions(profile, reading)
    return profile, reading


def _read_pics(name: str, overridden: Container[str]) -> Reading:
    names = profile_names()
    if name not in names and not re.search(r"[./\\]", name) and not os.path.exists(name):
        raise PicsError(
            f"{unknown('PICS profile', name, names)} Give a file, or one of {', '.join(names)}"
        )
    path = shipped_folder("pics") / f"{name}.toml" if name in names else Path(name)
    content = _open(path, name)
    if isinstance(content, Reading):
        reading, hint = content, "answers stand under [pics]"
    else:
        from . import tables

        reading = tables.read_pics(content, name, overridden)
        hint = "a table needs item numbers or mnemonics, and answers under Support or Value"
    refuse_near_misses(reading)
    if not reading.answers:
        details = "".join(
            f"\n{line}"
            for line in [*reading.cautions, *reading.faults.values(), *reading.ignored][:5]
        )
        raise PicsError(f"{name}: none of the items of this suite is answered; {hint}{details}")
    return reading


def _read_pixit(name: str) -> Reading:
    content = _open(Path(name), name)
    if isinstance(content, Reading):
        for mnemonic, entry in content.answers.items():
            raise PicsError(f"{entry.place}: a PIXIT file cannot answer {mnemonic}")
        return content
    from . import tables

    reading = tables.read_pixit(content, name)
    if not reading.pixit:
        details = "".join(f"\n{line}" for line in reading.cautions[:5])
        raise PicsError(
            f"{name}: none of the PIXIT values of this suite is given; "
            f"a table needs the columns Name and Value{details}"
        )
    return reading


def _open(path: Path, name: str) -> Reading | bytes | str:
    """TOML as it was read, a workbook, or delimited text. The content outranks the suffix."""
    content, suffix = read_content(path, name, MAX_FILE_BYTES), path.suffix.lower()
    if content.startswith((ZIP, OLE)) or suffix in (".xlsx", ".ods"):
        return content
    text = decode(content, name)
    if _MARKUP.match(text):
        raise PicsError(f"{name}: this is a web page or XML; save it as .xlsx, .ods or CSV")
    if suffix == ".toml" or (suffix not in (".csv", ".tsv") and _TOML_TABLE.search(text)):
        return read_toml(text, name)
    return text
