"""`gsmconf pics`: check a PICS file, or start a new one."""

import argparse
import sys
from collections.abc import Iterator
from textwrap import wrap

from ..pics import PicsError, Profile
from ..pics.asked import asked_items
from ..pics.files import read_profile
from ..pics.mnemonics import item_of
from ..pics.own import is_own_item
from ..pics.pixit import PIXIT_FIELDS, Pixit
from ..pics.reading import Reading
from ..pics.slips import refuse_blank
from ..pics.template import template
from ..pics.toml_writing import toml_value
from ..report.text import counted
from .arguments import Subparsers

# More sheets or names than this are only counted.
_FEW = 5


def add_commands(subparsers: Subparsers) -> None:
    pics = subparsers.add_parser("pics", help="check a PICS file, or start a new one")
    commands = pics.add_subparsers(required=True, metavar="{check,new}")

    check = commands.add_parser("check", help="show what is read, ignored and assumed")
    check.add_argument("file", metavar="FILE", help="TOML, a workbook, CSV, or a shipped profile")
    check.add_argument("--pixit", metavar="FILE", help="PIXIT values that override those of FILE")
    check.add_argument("--all", action="store_true", help="also list what no shipped case uses")
    check.set_defaults(run=_check)

    new = commands.add_parser("new", help="write a commented TOML template")
    new.add_argument("file", metavar="FILE", nargs="?", help="a new file; by default stdout")
    new.set_defaults(run=_new)


def _check(args: argparse.Namespace) -> int:
    profile, reading = read_profile(args.file, args.pixit)
    asked = asked_items()
    ours = [answer for mnemonic, answer in profile.answers.items() if mnemonic in asked]
    lines = [f"{args.file}: {len(ours)} of {len(asked)} items answered, {sum(ours)} yes"]
    for title, section in (
        ("Read", _read(reading, args.all)),
        ("Ignored", _ignored(reading, args.all)),
        ("Assumed", _assumed(profile, reading)),
        ("Needs a look", [*reading.cautions, *(reading.faults.values() if args.all else ())]),
    ):
        lines += ["", title, *(f"  {line}" for line in dict.fromkeys(section) or ["nothing"])]
    encoding = sys.stdout.encoding or "utf-8"  # a sheet's name may not fit the terminal's
    print("\n".join(lines).encode(encoding, "backslashreplace").decode(encoding), flush=True)
    refuse_blank(profile)
    return 0


def _read(reading: Reading, everything: bool) -> Iterator[str]:
    asked = asked_items()
    others = [name for name in reading.answers if name not in asked and not is_own_item(name)]
    for mnemonic in (*asked, *filter(is_own_item, reading.answers), *others * everything):
        if entry := reading.answers.get(mnemonic):
            number = item_of(mnemonic).number or "own"
            yield f"{number:9} {mnemonic:40} {'yes' if entry.value else 'no':3}  {entry.place}"
    if others and not everything:
        yield f"{counted(len(others), 'item')} that no shipped case uses; --all lists them"
    for name, entry in reading.pixit.items():
        yield f"{f'{name} = {toml_value(entry.value)}':54}  {entry.place}"


def _ignored(reading: Reading, everything: bool) -> Iterator[str]:
    if reading.unused:
        yield f"{counted(reading.unused, 'row')} with items that no case can name"
    if sheets := reading.other_sheets:
        names = f": {', '.join(map(repr, sheets))}" * (everything or len(sheets) <= _FEW)
        yield f"{counted(len(sheets), 'sheet')} with no items, or of other specifications{names}"
    if everything or len(reading.stray_values) <= _FEW:
        for stray in reading.stray_values:
            yield f"{stray.place}: {stray.name!r:.60} is not a PIXIT value of this suite"
    else:
        yield f"{len(reading.stray_values)} values that are no PIXIT values of this suite"
    yield from reading.ignored


def _assumed(profile: Profile, reading: Reading) -> Iterator[str]:
    yield from reading.assumed
    if unanswered := [mnemonic for mnemonic in asked_items() if mnemonic not in profile.answers]:
        yield f"not answered, so not supported ({len(unanswered)}):"
        yield from wrap(", ".join(unanswered), 96, initial_indent="  ", subsequent_indent="  ")
    if not profile.bands:
        yield "the PICS declares no band"
    defaults = Pixit()
    for name in PIXIT_FIELDS:
        if name not in reading.pixit:
            value = profile.pixit[name]
            origin = "default" if value == defaults[name] else "derived"
            yield f"{f'{name} = {toml_value(value)}':54}  {origin}"


def _new(args: argparse.Namespace) -> int:
    text = template()
    if args.file is None:
        print(text, end="")
        return 0
    if args.file.lower().endswith((".csv", ".tsv", ".xls", ".xlsx", ".ods")):
        raise PicsError(f"{args.file}: the template is TOML; give a name that ends in .toml")
    try:
        with open(args.file, "x", encoding="utf-8") as file:
            file.write(text)
    except FileExistsError:
        raise PicsError(f"{args.file}: exists already, and is left as it is") from None
    except OSError as error:
        raise PicsError(f"{args.file}: cannot be written: {error.strerror}") from None
    print(f"wrote {args.file}")
    return 0
