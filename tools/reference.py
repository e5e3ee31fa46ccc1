"""Prints docs/reference.md from the code."""

import inspect
import re
import sys
from collections.abc import Iterator
from dataclasses import fields, is_dataclass
from enum import Enum
from types import ModuleType
from typing import Any

from pytest_gsmconf.cases import Tolerance, Where
from pytest_gsmconf.cases.aliases import METHODS
from pytest_gsmconf.codec import Message, describe
from pytest_gsmconf.codec.values import Value
from pytest_gsmconf.mmi import Action, Sign

from .surface import (
    ATTRIBUTES,
    CASE_MODULES,
    CORE,
    MEMBERS,
    MESSAGE_MODULES,
    MMI_MODULE,
    earlier_names,
)

INTRODUCTION = """\
# Reference for cases

This page lists everything that a case may use, and [Write a case](writing-a-case.md) shows how to
use it. Most cases need only [the core](#the-core). The
[steps for particular clauses](#steps-for-particular-clauses) and the
[actions, indications and messages](#actions-indications-and-messages) follow it.

A step takes its rows of the specification's table first. The column "In" names its file under
`pytest_gsmconf/simulator/`. `make docs` writes this page from the code.
"""
CONTENTS = {
    "CALL_CONTROL": "The default contents of 26.8.4.",
    "STRUCTURED_PROCEDURES": "The default contents of 26.9.9.",
    "MOBILITY": "The default contents of 26.7.0.",
    "HALF_RATE_SPEECH": "The mnemonics of half rate speech, versions 1 and 3.",
    "ORIGINATOR": "The PICS condition of an MS that starts group or broadcast calls.",
    "TALKER": "The PICS condition of an MS that talks in group calls.",
    "TRANSMITTER": "The PICS condition of an MS that has group transmit mode.",
    "RADIO_LINK_SECONDS": "How long an MS takes to notice that its TCH has gone.",
    "Step": 'The type of a row: a number, a label such as "A2", or a range such as "14-21".',
    "OFF": "The level of a cell that is off the air.",
    "RADIO_RESOURCE": "The default contents of 26.6.14, which 26.16 refers to.",
    "HEADERS_ONLY": "No default contents, but the cause of STATUS.",
}


def parameters(function: Any) -> str:
    signature = inspect.signature(function)
    bare = [each.replace(annotation=each.empty) for each in signature.parameters.values()]
    text = str(signature.replace(parameters=bare, return_annotation=signature.empty))
    return re.sub(r"<(\w+\.\w+): [^>]*>", r"\1", text)


def summary(thing: Any) -> str:
    text = " ".join((inspect.getdoc(thing) or "").split())
    if not text:
        sys.exit(f"{thing} is public, and has no docstring")
    return text


def row(*cells: str) -> str:
    return "| " + " | ".join(cell.replace("|", "\\|") for cell in cells) + " |"


def table(title: str, *heads: str) -> Iterator[str]:
    yield from (f"\n### {title}\n", row(*heads), "|" + "---|" * len(heads))


def as_on_gsm(kind: type, names: list[str]) -> list[str]:
    """A name that both radios have may stand for different steps."""
    gsm, known = MEMBERS["ss"]
    return [n for n in names if n in known and getattr(kind, n, None) is getattr(gsm, n, None)]


def members(*, core: bool) -> Iterator[str]:
    for owner, (kind, listed) in MEMBERS.items():
        names = CORE.get(owner, []) if core else [n for n in listed if n not in CORE.get(owner, ())]
        if not names:
            continue
        yield from table(f"{owner}: `{kind.__name__}`", "Member", "Does", "In")
        shared = as_on_gsm(kind, names) if owner == "ss on UMTS" else []
        if shared:
            yield row(", ".join(f"`{name}`" for name in names if name in shared), "As on GSM.", "")
        for name in (each for each in names if each not in shared):
            member = inspect.unwrap(getattr(kind, name)) if hasattr(kind, name) else None
            if member is None or isinstance(member, int):  # a field with a default
                yield row(f"`{name}`", ATTRIBUTES[name], "")
                continue
            function = member.fget if isinstance(member, property) else member
            call = re.sub(r"^\((ss|self|cls)(, )?", "(", parameters(function)) * (
                function is member
            )
            call = parameters(function) if inspect.ismethod(function) else call
            yield row(f"`{name}{call}`", summary(function), f"`{place(function)}`")


def place(function: Any) -> str:
    return str(function.__module__).removeprefix("pytest_gsmconf.simulator.").replace(".", "/")


def contents(message: Message) -> str:
    return "; ".join(f"{name} {text}" for name, text in describe(message) if name[:2] != "ti")


def exported(name: str, thing: Any) -> str:
    if isinstance(thing, type) and issubclass(thing, Enum):
        return row(f"`{name}`", ", ".join(f"`{each.name}`" for each in thing))
    if any(thing is kind for kind, _ in MEMBERS.values()):
        made = (
            parameters(thing)
            if name in ("Call", "DualCall", "Transaction", "GroupTransaction")
            else ""
        )
        return row(f"`{name}{made}`", "See its members above.")
    if isinstance(thing, Message):
        return row(f"`{name}`", f"{thing.NAME}, with {contents(thing)}.")
    if isinstance(thing, Tolerance | Where | Value | str):
        return row(f"`{name}`", str(thing))
    if name in CONTENTS:
        return row(f"`{name}`", CONTENTS[name])
    if is_dataclass(thing) and len(fields(thing)) > 4:
        names = ", ".join(f"`{each.name}`" for each in fields(thing))
        return row(f"`{name}`", f"{summary(thing)} Fields: {names}.")
    return row(f"`{name}{parameters(thing)}`", summary(thing))


def classes(module: ModuleType, base: type) -> list[Any]:
    found = (each for each in vars(module).values() if isinstance(each, type))
    own = (each for each in found if each.__module__ == module.__name__)
    return [each for each in own if issubclass(each, base) and each is not base]


def elements(kind: Any) -> str:
    return ", ".join(f"`{name}`" for name, _ in kind.WIRES)


def values() -> Iterator[str]:
    """The classes of the elements, from each module of the codec that has some."""
    yield from table("Values of elements", "Class, in `pytest_gsmconf.codec`", "Fields or values")
    for name, module in sorted(sys.modules.items()):
        if re.fullmatch(r"pytest_gsmconf\.codec\.(?!rrc|values|message|lapdm|formats)\w+", name):
            short = name.rpartition(".")[2]
            for kind in classes(module, Value):
                names = (f"`{each.name}`" for each in fields(kind) if each.repr)
                yield row(f"`{short}.{kind.__name__}`", ", ".join(names))
            for kind in classes(module, Enum):
                yield row(f"`{short}.{kind.__name__}`", ", ".join(f"`{e.name}`" for e in kind))


def aliases() -> Iterator[str]:
    yield "\n## Earlier names"
    yield from table("Names that have a successor", "Name that still works", "In", "Use instead")
    for kind, successors in METHODS.items():
        yield from (row(f"`{a}`", f"`{kind.__name__}`", f"`{b}`") for a, b in successors.items())
    for module in CASE_MODULES:
        place, successors = f"`{module.__name__}`", earlier_names(module)
        yield from (row(f"`{a}`", place, f"`{b}`") for a, b in successors.items())


def names_of(module: ModuleType) -> Iterator[str]:
    yield from table(f"`{module.__name__}`", "Name", "Is")
    current = (name for name in module.__all__ if name not in earlier_names(module))
    yield from (exported(name, getattr(module, name)) for name in current)


def lines() -> Iterator[str]:
    yield INTRODUCTION + "\n## The core"
    yield from names_of(CASE_MODULES[0])
    yield from members(core=True)
    yield "\n## Steps for particular clauses"
    yield from members(core=False)
    for module in CASE_MODULES[1:]:
        yield from names_of(module)
    yield "\n## Actions, indications and messages"
    for base in (Action, Sign):
        title = f"{base.__name__}s, in `{MMI_MODULE.__name__}`"
        yield from table(title, "Class", "Is", "For a device class")
        for kind in classes(MMI_MODULE, base):
            optional = "optional" * kind.OPTIONAL
            yield row(f"`{kind.__name__}{parameters(kind)}`", kind.TEXT, optional)
    for module in MESSAGE_MODULES:
        yield from table(f"Messages of `{module.__name__}`", "Class", "Message", "Elements")
        for kind in classes(module, Message):
            if hasattr(kind, "TYPE"):
                yield row(f"`{kind.__name__}`", kind.NAME, elements(kind))
    yield from values()
    yield from aliases()


if __name__ == "__main__":
    print(*lines(), sep="\n")
