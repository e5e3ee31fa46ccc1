"""What a program can see of this package, as pairs of an owner and a name.

`released.txt` holds that of the latest release. To write it again, run `python -m
tests.public.inventory` in a checkout of the release.
"""

import inspect
import re
from dataclasses import fields, is_dataclass
from enum import Enum
from importlib import import_module

from pytest_gsmconf.cases.aliases import METHODS
from pytest_gsmconf.codec import CODING_ERRORS
from pytest_gsmconf.mobile.faults import FAULTS
from pytest_gsmconf.pics.pixit import PIXIT_FIELDS
from pytest_gsmconf.plugin.selection import MARKERS
from tests.runner import run_pytest

EXPORTING = (
    "cases",
    "cases.access",
    "cases.damage",
    "cases.layouts",
    "cases.mobility",
    "cases.procedures",
    "cases.groups",
    "cases.umts",
    "codec",
    "device_api",
    "mobile",
)
# The classes, other than dataclasses, that a program makes itself.
CONSTRUCTED = ("MobileStation", "GroupTransaction")
DEFINING = (
    "mmi",
    *(f"codec.{name}" for name in ("broadcast", "cc", "gcc", "mm", "rr", "supplementary")),
    *(
        f"codec.{name}"
        for name in ("bearer", "cc_elements", "common", "rest_octets", "rr_elements")
    ),
)


def contents(thing):
    """The members of an enumeration, or the parameters. One that has a place is named with it."""
    if isinstance(thing, type) and issubclass(thing, Enum):
        return [each.name for each in thing]
    if isinstance(thing, type) and not (is_dataclass(thing) or thing.__name__ in CONSTRUCTED):
        return list(getattr(thing, "_fields", ()))
    if not (inspect.isfunction(thing) or isinstance(thing, type)):
        return []
    if is_dataclass(thing) and all(each.kw_only for each in fields(thing)):
        return [each.name for each in fields(thing)]
    found = [
        p for p in inspect.signature(thing).parameters.values() if p.name not in ("self", "ss")
    ]
    placed = [f"{n}={p.name}" for n, p in enumerate(found) if p.kind is p.POSITIONAL_OR_KEYWORD]
    return placed + [p.name for p in found if p.kind is p.KEYWORD_ONLY]


def names_in(owner, things):
    yield owner, list(things)
    yield from ((f"{owner}.{name}", contents(thing)) for name, thing in things.items())


def defined_in(module):
    found = vars(module).items()
    own = {n: x for n, x in found if isinstance(x, type) and x.__module__ == module.__name__}
    return {name: each for name, each in own.items() if not name.startswith("_")}


def owners(members):
    for name in EXPORTING:
        module = import_module(f"pytest_gsmconf.{name}")
        yield from names_in(name, {each: getattr(module, each) for each in module.__all__})
    for name in DEFINING:
        yield from names_in(name, defined_in(import_module(f"pytest_gsmconf.{name}")))
    api = import_module("pytest_gsmconf.device_api")
    for name in ("primitives", "uu"):
        yield from names_in(f"device_api.{name}", defined_in(getattr(api, name)))
    for owner, (kind, current) in members.items():
        names = [*current, *METHODS.get(kind, ())]
        yield from names_in(owner.replace(" ", "_"), {n: getattr(kind, n, None) for n in names})
    yield "options", sorted(set(re.findall(r"--gsm-\w+", run_pytest("--help").text)))
    yield from (("markers", MARKERS), ("waivers", CODING_ERRORS))
    yield from (("faults", FAULTS), ("pixit", PIXIT_FIELDS))
    for node in run_pytest("conformance", "--collect-only", "-q").stdout.splitlines():
        if "::" in node:
            function, bracket, parameters = node.partition("[")
            yield function, [bracket + parameters or "[]"]


def inventory(members):
    found = {}
    for owner, names in owners(members):
        found.setdefault(owner, []).extend(names)
    return {owner: names for owner, names in found.items() if names}


if __name__ == "__main__":
    from tools.surface import MEMBERS

    for owner, names in inventory(MEMBERS).items():
        print(owner, *names)
