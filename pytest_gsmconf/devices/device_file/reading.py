"""Reading and checking a device file."""

import os
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ...codec import CODING_ERRORS
from ...pics.content import read_content
from ...pics.errors import PicsError, unknown
from ...pics.files import profile_names
from ...pics.text import decode
from ...pics.toml_file import check_format, parse_toml
from ..base import DeviceError, KnownFailure
from .checks import check_keys, number

MAX_FILE_BYTES = 1_000_000
PLACEHOLDERS = ("socket", "port", "folder", "private", "speed", "pics", "pixit", "python")
MMI_KINDS = ("at", "operator", "python", "osmocombb")
_PLACEHOLDER = re.compile(r"\{\{|\}\}|\{(\w+)\}")
CASE_NUMBER = re.compile(r"\d+[a-z]?(\.\d+[a-z]?)+")
# Another script, or UTF-8, as it looks in Windows-1252.
_NOT_WESTERN = re.compile(r"[^ -~]{3,}|[ÂÃ][^ -~]+|\ufffd")
_COMMON_KEYS = (
    "name",
    "pics",
    "pixit",
    "waivers",
    "known_failures",
    "restartable",
    "shareable",
    "power_cycle",
)
_EXTERNAL_KEYS = ("command", "environment", "socket", "start_seconds", "mmi")
_PYTHON_KEYS = ("class", "settings")
_BENCH_KEYS = (
    "bts",
    "bench",
    "listen",
    "connect_seconds",
    "programs",
    "files",
    "accept_limits",
    "power",
)
TOP_KEYS = frozenset((*_COMMON_KEYS, *_EXTERNAL_KEYS, *_PYTHON_KEYS, *_BENCH_KEYS))
_PARAMETERS = ("ti", "digit", "M", "K", "k", "service", "rate", "number")


@dataclass(frozen=True)
class Wiring:
    """How an MS outside this process is started or awaited, and operated."""

    folder: Path
    command: tuple[str, ...]
    environment: Mapping[str, str]
    socket: Path | None
    start_seconds: float
    mmi_kind: str
    mmi_settings: Mapping[str, Any]


def read_document(path: Path, name: str) -> dict[str, Any]:
    try:
        content = read_content(path, name, MAX_FILE_BYTES, "a device file")
    except PicsError as error:
        raise DeviceError(str(error)) from None
    try:
        text = decode(content, name)
    except PicsError:
        raise DeviceError(f"{name}: this is not a TOML file, or it is damaged") from None
    try:
        document = parse_toml(text, name)
        check_format(document.pop("format", 1), name)
    except PicsError as error:
        raise DeviceError(str(error)) from None
    _check_code_page(content, document, name)
    return document


def _check_code_page(content: bytes, document: Mapping[str, Any], name: str) -> None:
    """What is not Unicode was read as Windows-1252, which suits only Western text."""
    if b"\0" in content or content.decode(errors="ignore").encode() == content:
        return
    if found := _NOT_WESTERN.search(repr(document)):
        raise DeviceError(
            f"{name}: a value reads as {found[0]!r:.40}, as the file is not in UTF-8 and its "
            "code page is unknown; save it as UTF-8"
        )


def check_layout(document: Mapping[str, Any]) -> None:
    if isinstance(document.get("pics"), dict):
        raise DeviceError("this is a PICS file, not a device file; give it with --gsm-pics")
    check_keys(document, "format", "equipment", *sorted(TOP_KEYS))
    if names_btss(document):
        for key in document.keys() & ("socket", "shareable", *_PYTHON_KEYS):
            raise DeviceError(f"{key} does not go with [[bts]], whose MS has a radio of its own")
    elif stray := document.keys() & _BENCH_KEYS:
        raise DeviceError(f"{min(stray)} goes with [[bts]], and the file names no BTS")
    elif "class" in document:
        for key in document.keys() & _EXTERNAL_KEYS:
            raise DeviceError(f"{key} does not go with class, whose MS runs inside pytest")
    elif "settings" in document:
        raise DeviceError("settings go with class; those of an MMI stand under [mmi]")
    elif "command" not in document and "socket" not in document:
        raise DeviceError(
            "give command to start the MS, socket to await it, or class to run it inside pytest; "
            "for an MS with a radio, give [[bts]]"
        )


def names_btss(document: Mapping[str, Any]) -> bool:
    return "bts" in document or "bench" in document


def value(table: Mapping[str, Any], key: str, kind: type, wanted: str, default: Any = None) -> Any:
    found = table.get(key, default)
    if key in table and (not isinstance(found, kind) or found == "" or "\\x00" in repr(found)):
        raise DeviceError(f"{key} is {found!r:.60}, but must be {wanted}")
    return found


def text(table: Mapping[str, Any], key: str) -> str | None:
    found: str | None = value(table, key, str, '"text in quotes"')
    return found


def _texts(table: Mapping[str, Any], key: str, example: str) -> tuple[str, ...]:
    wanted = f"a list of texts, such as {example}"
    found = value(table, key, list, wanted, [])
    if not all(isinstance(each, str) for each in found):
        raise DeviceError(f"{key} is {found!r:.60}, but must be {wanted}")
    return tuple(found)


def path(table: Mapping[str, Any], key: str, folder: Path) -> Path | None:
    name = text(table, key)
    return None if name is None else folder / os.path.expanduser(name)


def read_pics(document: Mapping[str, Any], folder: Path) -> str:
    name, names = text(document, "pics") or "full", profile_names()
    if name in names:
        return name
    file = folder / os.path.expanduser(name)
    if not re.search(r"[./]", name) and not os.path.exists(file):
        raise DeviceError(unknown("PICS profile", name, names))
    return str(file)


def read_waivers(document: Mapping[str, Any]) -> tuple[str, ...]:
    waivers = _texts(document, "waivers", '["spare-bits"]')
    for name in waivers:
        if name not in CODING_ERRORS:
            raise DeviceError(unknown("waiver", name, CODING_ERRORS))
    return waivers


def read_known_failures(document: Mapping[str, Any]) -> tuple[KnownFailure, ...]:
    wanted = "a list of tables, each written [[known_failures]]"
    failures: list[KnownFailure] = []
    for index, entry in enumerate(value(document, "known_failures", list, wanted, []), 1):
        if not isinstance(entry, dict):
            raise DeviceError(f"known_failures must be {wanted}")
        try:
            failures += _known_failure(entry)
        except DeviceError as error:
            raise DeviceError(f"known failure {index}: {error}") from None
    return tuple(failures)


def _known_failure(entry: Mapping[str, Any]) -> list[KnownFailure]:
    """One for each case of the entry."""
    for key in entry.keys() & TOP_KEYS:
        raise DeviceError(f"{key} belongs at the top of the file, above the first table")
    check_keys(entry, "case", "reason", "params", "step", "verdict", "says")
    cases = given if isinstance(given := entry.get("case"), list) else [given]
    if not cases or not all(
        isinstance(each, str) and CASE_NUMBER.fullmatch(each) for each in cases
    ):
        raise DeviceError(
            'case must be the number of a case, such as "26.8.1.2.5.5", or a list of such'
        )
    reason = (text(entry, "reason") or "").strip()
    if not reason:
        raise DeviceError("it needs a reason")
    params = value(entry, "params", dict, 'a table, such as { ti = "000" }', {})
    # Any case may bring a loop of its own. So only a known key in other capitals is a slip.
    check_keys(
        {key: 0 for key in params if key.lower() in map(str.lower, _PARAMETERS)}, *_PARAMETERS
    )
    verdict = text(entry, "verdict") or "fail"
    if verdict not in ("fail", "inconclusive"):
        raise DeviceError(f'verdict is {verdict!r:.60}, but must be "fail" or "inconclusive"')
    step = _label(entry, "step") if "step" in entry else None
    labels = {key: "" if params[key] == "" else _label(params, key) for key in params}
    says = text(entry, "says") or ""
    return [KnownFailure(str(case), reason, labels, step, verdict, says) for case in cases]


def _label(table: Mapping[str, Any], key: str) -> str:
    return str(table[key] if type(table[key]) is int else text(table, key))


def read_command(table: Mapping[str, Any], placeholders: tuple[str, ...] = ()) -> tuple[str, ...]:
    command = _texts(table, "command", '["./ms", "--socket", "{socket}"]; no shell is used')
    if "command" in table and not (command and command[0]):
        raise DeviceError("command names no program")
    check_placeholders(command, placeholders)
    return command


def read_wiring(
    document: Mapping[str, Any], folder: Path, placeholders: tuple[str, ...] = ()
) -> Wiring:
    command = read_command(document, placeholders)
    environment = value(document, "environment", dict, "a table of variables", {})
    for name, content in environment.items():
        if not re.fullmatch(r"\w+", name) or not isinstance(content, str):
            raise DeviceError(f'environment: {name!r:.60} must be a NAME with a "text" value')
    if environment and not command:
        raise DeviceError("environment goes with command")
    settings = dict(value(document, "mmi", dict, "a table, written [mmi]", {}))
    for key in settings.keys() & (*_COMMON_KEYS, *_EXTERNAL_KEYS, *_BENCH_KEYS):
        raise DeviceError(f"{key} belongs at the top of the file, above [mmi]")
    if (kind := text(settings, "kind")) is None:
        raise DeviceError(f"[mmi] needs a kind: one of {', '.join(MMI_KINDS)}")
    if kind not in MMI_KINDS:
        raise DeviceError(unknown("kind of [mmi]", kind, MMI_KINDS))
    del settings["kind"]
    check_placeholders([environment, settings], placeholders)
    if "{" in (text(document, "socket") or ""):
        raise DeviceError("socket takes no placeholder; leave it out to get a private one")
    start_seconds = number(document, "start_seconds", 20, 0.1, 3600)
    socket = path(document, "socket", folder)
    return Wiring(folder, command, environment, socket, start_seconds, kind, settings)


def check_placeholders(template: Any, more: tuple[str, ...]) -> None:
    def known(name: str) -> str:
        if name not in (names := (*PLACEHOLDERS, *more)):
            raise DeviceError(unknown("placeholder", name, names))
        return name

    fill(template, known)


def fill(template: Any, look_up: Callable[[str], str]) -> Any:
    """`template` with the placeholders in all its texts filled in."""
    if isinstance(template, str):
        return _PLACEHOLDER.sub(
            lambda found: look_up(found[1]) if found[1] else found[0][0], template
        )
    if isinstance(template, list | tuple):
        return [fill(each, look_up) for each in template]
    if isinstance(template, Mapping):
        return {key: fill(each, look_up) for key, each in template.items()}
    return template
