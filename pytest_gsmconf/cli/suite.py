"""`gsmconf run` and `gsmconf list`: pytest on the packaged cases."""

import argparse
import io
import os
import sys
from contextlib import redirect_stdout
from pathlib import Path

import pytest

from ..plugin.options import declare_options
from ..plugin.supervisor import supervise
from ..shipped import shipped_folder

_HELP = {"-h", "--help"}
_PYTEST_OPTIONS = {
    "-k": ("EXPRESSION", "select by clause or name, as in -k '26.8.1.2.5.5 or dtmf'"),
    "-m": ("EXPRESSION", "select by marker, as in -m 'outgoing and not isolated'; see --markers"),
    "-n": ("N", "run in N processes, if the device is shareable"),
    "--junitxml": ("FILE", "write a JUnit file"),
    "--html": ("FILE", "write the page of the report here"),
    "-x": (None, "stop at the first item that fails or is inconclusive"),
    "--lf": (None, "run only what did not pass last time"),
    "--pdb": (None, "open the debugger in a case that does not pass, with ss at hand"),
    "-q": (None, "say less; -v says more"),
}


def _pytest_arguments() -> list[str]:
    """No configuration or conftest.py of the folders around the package or the user applies."""
    cases = shipped_folder("conformance")
    return [
        str(cases),
        f"--config-file={os.devnull}",
        f"--rootdir={cases.parent}",
        f"--confcutdir={cases}",
        "--import-mode=importlib",
        *("-p", "pytest_gsmconf.plugin.packaged"),
    ]


def _help(command: str, description: str) -> int:
    parser = argparse.ArgumentParser(
        f"gsmconf {command}",
        usage="%(prog)s [OPTION ...] [ID ...]",
        description=description,
        epilog="Every other option of pytest works too. gsmconf run --help-pytest lists them.",
        add_help=False,
    )
    ids = "a file or an item, as a FAILED line or the report names it (default: all)"
    parser.add_argument("ID", help=ids)
    declare_options(parser.add_argument_group("options").add_argument)
    group = parser.add_argument_group("common options of pytest")
    for name, (metavar, text) in _PYTEST_OPTIONS.items():
        if metavar:
            group.add_argument(name, metavar=metavar, help=text)
        else:
            group.add_argument(name, action="store_true", help=text)
    parser.print_help()
    return 0


def run(arguments: list[str]) -> int:
    if _HELP & set(arguments):
        return _help("run", "Run the conformance cases against an MS.")
    supervise(["run", *arguments])
    arguments = ["--help" if each == "--help-pytest" else each for each in arguments]
    # The root folder may be that of an installed package, which is no place for the cache.
    cache = [f"--override-ini=cache_dir={Path.cwd() / '.pytest_cache'}"]
    if "no:cacheprovider" in " ".join([*arguments, os.environ.get("PYTEST_ADDOPTS", "")]):
        cache = []
    return pytest.main([*_pytest_arguments(), *cache, *arguments])


def list_cases(arguments: list[str]) -> int:
    from ..plugin.listing import Listing

    if _HELP & set(arguments):
        return _help("list", "Show the cases, and which of them the PICS and the options select.")
    listing = Listing()
    with redirect_stdout(io.StringIO()) as output:
        options = ["--collect-only", "-qq", "-p", "no:cacheprovider", *arguments]
        status = pytest.main([*_pytest_arguments(), *options], [listing])
    if status == pytest.ExitCode.OK:
        print(listing.text())
    elif status == pytest.ExitCode.NO_TESTS_COLLECTED:
        print("gsmconf: the options select no case", file=sys.stderr)
    else:
        sys.stderr.write(output.getvalue())
    return status
