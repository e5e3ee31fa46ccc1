"""`gsmconf examples`: a copy of the examples, for whoever has no checkout."""

import argparse
import shutil
import sys

from ..report.text import printable
from ..shipped import shipped_folder
from .arguments import Subparsers


def add_commands(subparsers: Subparsers) -> None:
    examples = subparsers.add_parser(
        "examples", help="copy the example device files and cases into a new folder"
    )
    examples.add_argument(
        "folder", metavar="DIR", nargs="?", default="examples", help="default: examples"
    )
    examples.set_defaults(run=_copy)


def _copy(args: argparse.Namespace) -> int:
    try:
        shutil.copytree(
            shipped_folder("examples"),
            args.folder,
            ignore=shutil.ignore_patterns("__pycache__", ".*"),
            copy_function=shutil.copyfile,
        )
    except FileExistsError:
        problem = "exists already, and is left as it is"
    except OSError as error:
        problem = f"cannot be written: {error.strerror or error}"
    else:
        print(printable(f"wrote {args.folder}"))
        return 0
    print(printable(f"gsmconf: {args.folder}: {problem}"), file=sys.stderr)
    return 2
