"""The command line options."""

from argparse import Namespace
from collections.abc import Callable

import pytest

_DRY_RUNS = (
    "collectonly",
    "setuponly",
    "setupplan",
    "showfixtures",
    "show_fixtures_per_test",
    "markers",
    "cacheshow",
    "help",
)
_OPTIONS = {
    "device": ("NAME|FILE", "the MS: reference (default), osmocombb, or a device file"),
    "pics": ("NAME|FILE", "a shipped PICS profile or your own file (default: the device's)"),
    "pixit": ("FILE", "PIXIT values that override those of the PICS file"),
    "case": ("CLAUSE", "this case, or all under this clause; may be repeated"),
    "out": ("DIR", "write results.json, captures/ and, without --html, index.html here"),
    "resume": ("DIR", "run what the run in this folder left open, and write one whole report"),
    "seed": ("N", "the seed of arbitrary choices (default: 1)"),
    "speed": ("N", "how many times faster than the wall clock an external MS runs (default: 1)"),
    "waive": ("NAME", "waive one kind of coding error; may be repeated"),
    "fault": ("NAME", "build a fault into the reference MS; see `gsmconf faults`"),
    "tester": ("NAME", "who runs the tests, for the report"),
}
_REPEATED = ("case", "waive")
_TYPES = {"seed": int, "speed": float}


def add_options(parser: pytest.Parser) -> None:
    declare_options(parser.getgroup("gsmconf", "GSM and UMTS conformance cases").addoption)


def declare_options(add: Callable[..., object]) -> None:
    """`add` takes the arguments of argparse's `add_argument`."""
    for name, (metavar, text) in _OPTIONS.items():
        action = "append" if name in _REPEATED else "store"
        kind = _TYPES.get(name, str)
        add(f"--gsm-{name}", action=action, type=kind, metavar=metavar, help=text)
    text = "leave the SIM's key, and all that gives it away, out of the report"
    add("--gsm-hide-key", action="store_true", default=None, help=text)


def any_given(options: Namespace) -> bool:
    names = (*_OPTIONS, "hide_key")
    return any(getattr(options, f"gsm_{name}", None) is not None for name in names)


def is_dry_run(config: pytest.Config) -> bool:
    """Such a run has no verdicts, and leaves the files of the last run alone."""
    return any(config.getoption(name, None) for name in _DRY_RUNS)
