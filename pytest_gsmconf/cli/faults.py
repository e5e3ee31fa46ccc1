"""`gsmconf faults`: the faults that `--gsm-fault` can build into the reference MS."""

import argparse
import json
from textwrap import fill

from .arguments import Subparsers


def add_commands(subparsers: Subparsers) -> None:
    faults = subparsers.add_parser("faults", help="list the faults that --gsm-fault takes")
    faults.add_argument("--json", action="store_true", help="as a list of name and cases")
    faults.set_defaults(run=_list)


def _list(args: argparse.Namespace) -> int:
    from ..mobile.faults import FAULTS
    from ..requirements import cases_by_fault

    cases = cases_by_fault()
    if args.json:
        listed = [
            {"name": each.name, "description": each.description, "cases": cases.get(each.name, [])}
            for each in FAULTS.values()
        ]
        print(json.dumps(listed, indent=2))
        return 0
    for each in FAULTS.values():
        print(each.name)
        failed = ", ".join(cases.get(each.name, ["no shipped case"]))
        for text in (each.description, f"Fails {failed}"):
            print(fill(text, 100, initial_indent="    ", subsequent_indent="    "))
    return 0
