"""The part of a device file that names BTSs."""

import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ...bts.abis import AbisConfiguration, BtsConfiguration
from ...radio.bands import Band
from ..base import DeviceError
from ..device_file import reading
from ..device_file.checks import check_keys, number
from .power import Command, PowerCommands

MOST_BENCHES, MOST_BTSS, MOST_PROGRAMS = 64, 8, 16
PLACEHOLDERS = ("listen", "network", "bench")
_MS_KEYS = ("command", "environment", "start_seconds", "mmi", "power")
_SITE_KEYS = ("listen", "connect_seconds", "bts", "programs", "files")
_NUMBERS = ("carriers", "level", "most_reduction", "ramp_step", "bsic", "advance")
_BTS_KEYS = ("address", "unit_id", "arfcns", "version", "command", *_NUMBERS)
_SOFTWARE_BTS_KEYS = ("carriers", "arfcns", "level", "most_reduction", "bsic")
_NO_SOFTWARE = 'does not go with the [mmi] kind "reference", whose bench sets itself up'


@dataclass(frozen=True)
class BenchPlan:
    """One MS with its BTSs. `bts_commands` has an entry, which may be empty, for each BTS."""

    abis: AbisConfiguration
    bts_commands: tuple[Command, ...]
    programs: tuple[Command, ...]
    files: Mapping[str, str]
    wiring: reading.Wiring
    power: PowerCommands | None


def check_band(btss: Iterable[BtsConfiguration], band: Band) -> None:
    for bts in btss:
        for arfcn in sorted({*bts.arfcns} - {*band.arfcns}):
            raise DeviceError(
                f"{bts} is fixed to ARFCN {arfcn}, and the band under test is {band.name}; "
                "change arfcns, or the PIXIT value band"
            )


def is_software(document: Mapping[str, Any]) -> bool:
    """Whether the MS is the reference MS, on the software transceiver."""
    mmi = document.get("mmi")
    return isinstance(mmi, dict) and mmi.get("kind") == "reference"


def read_software_btss(document: Mapping[str, Any]) -> tuple[BtsConfiguration, ...]:
    for key in document.keys() & {*_MS_KEYS, *_SITE_KEYS, "bench"} - {"bts", "mmi"}:
        raise DeviceError(f"{key} {_NO_SOFTWARE}")
    with _within("[mmi]"):
        check_keys(document["mmi"], "kind")
    btss = []
    for index, table in enumerate(_tables(document, "bts", MOST_BTSS), 1):
        with _within(f"BTS {index}"):
            for key in table.keys() & {*_BTS_KEYS} - {*_SOFTWARE_BTS_KEYS}:
                raise DeviceError(f"{key} {_NO_SOFTWARE}")
            btss.append(_bts(table, index))
    if not btss:
        raise DeviceError("at least one [[bts]] is needed")
    return tuple(btss)


def read_benches(document: Mapping[str, Any], folder: Path) -> list[BenchPlan]:
    """What stands outside [[bench]] holds for each bench that does not say otherwise."""
    plans = []
    for index, table in enumerate(_tables(document, "bench", MOST_BENCHES), 1):
        with _within(f"bench {index}"):
            _check_table(table, *_SITE_KEYS, *_MS_KEYS)
            mmis = [reading.value(each, "mmi", dict, "a table", {}) for each in (document, table)]
            plans.append(_bench({**document, **table, "mmi": mmis[0] | mmis[1]}, folder))
    addresses = [plan.abis.address for plan in plans]
    for address in {each for each in addresses if addresses.count(each) > 1}:
        raise DeviceError(f"two benches listen on {address}; each needs an address of its own")
    return plans or [_bench(document, folder)]


def _bench(table: Mapping[str, Any], folder: Path) -> BenchPlan:
    btss, commands, programs = [], [], []
    for index, bts in enumerate(_tables(table, "bts", MOST_BTSS), 1):
        with _within(f"BTS {index}"):
            btss.append(_bts(bts, index))
            commands.append(reading.read_command(bts, PLACEHOLDERS))
    for index, program in enumerate(_tables(table, "programs", MOST_PROGRAMS), 1):
        with _within(f"program {index}"):
            _check_table(program, "command")
            programs.append(reading.read_command({"command": [], **program}, PLACEHOLDERS))
    if not btss:
        raise DeviceError("at least one [[bts]] is needed")
    seconds = number(table, "connect_seconds", AbisConfiguration.connect_seconds, 0.1, 3600)
    with _within("listen"):
        address = reading.text(table, "listen") or AbisConfiguration.address
        AbisConfiguration((btss[0],), address)
    with _within("[[bts]]"):
        abis = AbisConfiguration(tuple(btss), address, seconds)
    wiring = reading.read_wiring(table, folder, PLACEHOLDERS)
    return BenchPlan(abis, tuple(commands), tuple(programs), _files(table), wiring, _power(table))


def _power(table: Mapping[str, Any]) -> PowerCommands | None:
    if (power := reading.value(table, "power", dict, "a table, written [power]")) is None:
        return None
    with _within("[power]"):
        _check_table(power, *PowerCommands._fields)
    commands = []
    for name in PowerCommands._fields:
        with _within(f"[power] {name}"):
            commands.append(reading.read_command({"command": power.get(name, [])}, PLACEHOLDERS))
    return PowerCommands(*commands)


def _bts(table: Mapping[str, Any], index: int) -> BtsConfiguration:
    _check_table(table, *_BTS_KEYS)
    given: dict[str, Any] = {key: _whole(key, table[key]) for key in _NUMBERS if key in table}
    if arfcns := reading.value(table, "arfcns", list, "a list of numbers, such as [20, 30]"):
        given["arfcns"] = tuple(_whole("an ARFCN", each) for each in arfcns)
        given.setdefault("carriers", len(arfcns))
    if address := reading.text(table, "address"):
        given["address"] = address.strip()
    unit_id = _pair(table, "unit_id", r"(\d{1,9})(?: *[/ ] *)(\d{1,9})(?:/0)?", '"1801/0"')
    version = _pair(table, "version", r"(\d{1,3})\.(\d{1,3})(?:\..*)?", '"1.5"')
    return BtsConfiguration(unit_id=unit_id or (index, 0), version=version, **given)


def _whole(name: str, found: object) -> int:
    if type(found) is not int:
        raise DeviceError(f"{name} is {found!r:.60}, but must be a whole number")
    return found


def _pair(table: Mapping[str, Any], key: str, pattern: str, example: str) -> tuple[int, int] | None:
    wanted = f"a text such as {example}"
    if (text := reading.value(table, key, str, wanted)) is None:
        return None
    if not (found := re.fullmatch(pattern, text.strip())):
        raise DeviceError(f"{key} is {text!r:.60}, but must be {wanted}")
    return int(found[1]), int(found[2])


def _files(table: Mapping[str, Any]) -> Mapping[str, str]:
    files: dict[str, str] = reading.value(table, "files", dict, "a table, written [files]", {})
    with _within("[files]"):
        for name, content in files.items():
            if not re.fullmatch(r"\w[\w.-]{0,99}", name) or not isinstance(content, str):
                raise DeviceError(f'{name!r:.60} must be a "file name" in quotes, with a text')
        reading.check_placeholders(files, PLACEHOLDERS)
    return files


def _tables(table: Mapping[str, Any], key: str, most: int) -> list[dict[str, Any]]:
    found = table.get(key, [])
    found = [found] if isinstance(found, dict) else found  # written [bts]
    if not isinstance(found, list) or not all(isinstance(each, dict) for each in found):
        raise DeviceError(f"{key} must be a list of tables, each written [[{key}]]")
    if len(found) > most:
        raise DeviceError(f"[[{key}]] stands {len(found)} times, and may {most} times at most")
    return found


def _check_table(table: Mapping[str, Any], *known: str) -> None:
    for key in table.keys() & reading.TOP_KEYS - {*known}:
        raise DeviceError(f"{key} belongs at the top of the file, above the first table")
    check_keys(table, *known)


@contextmanager
def _within(place: str) -> Iterator[None]:
    try:
        yield
    except ValueError as error:
        raise DeviceError(f"{place}: {error}") from None
