"""The command `gsmconf`."""

import argparse
import os
import sys
from collections.abc import Sequence
from importlib import import_module

# Each of these modules adds its own subcommand.
_MODULES = ("check", "compare", "known_failures", "faults", "pics", "mobile", "examples")
# These take the options of pytest, which argparse must not read.
_SUITE_COMMANDS = {
    "run": "run the suite; takes every option of pytest (see gsmconf run --help)",
    "list": "show the cases and which of them a PICS selects; takes the options of run",
}


def main(arguments: Sequence[str] | None = None) -> int:
    try:
        status = _dispatch(list(sys.argv[1:] if arguments is None else arguments))
        sys.stdout.flush()
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
    return status


def _dispatch(arguments: list[str]) -> int:
    if arguments and arguments[0] in _SUITE_COMMANDS:
        from . import suite

        return (suite.run if arguments[0] == "run" else suite.list_cases)(arguments[1:])
    from importlib.metadata import version

    from ..devices.base import DeviceError
    from ..pics import PicsError
    from ..report.stored import ResultsError

    parser = argparse.ArgumentParser("gsmconf", description="Conformance cases for a GSM MS.")
    parser.add_argument("--version", action="version", version=version("pytest-gsmconf"))
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for name, text in _SUITE_COMMANDS.items():
        commands.add_parser(name, help=text)
    for name in _MODULES:
        import_module(f".{name}", __name__).add_commands(commands)
    options = parser.parse_args(arguments)
    try:
        return int(options.run(options))
    except (DeviceError, PicsError, ResultsError) as error:
        print(f"gsmconf: {error}", file=sys.stderr)
        return 2
