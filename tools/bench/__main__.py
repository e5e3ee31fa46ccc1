"""Prints each figure as a row of a Markdown table."""

import argparse
import shutil
import tempfile
from pathlib import Path

from .osmocombb import osmocombb
from .page import page
from .reference import all_gsm, fixed_items
from .runs import (
    CONFORMANCE,
    Rows,
    added_milliseconds,
    best_of,
    empty_items,
    import_milliseconds,
)
from .staying_on import staying_on

WAITING_CASE = """
from pytest_gsmconf.cases import State, case, each, preamble

@case("0.1", "a wait in a call", max_seconds=1e6)
@preamble(State.U10, table=1)
@each("n", *range(10))
def test_wait(ss, n):
    ss.wait(1, {seconds})
"""


def scaling(folder: Path) -> Rows:
    for copies in 1, 10:
        (cases := folder / f"times_{copies}").mkdir()
        shutil.copy(CONFORMANCE / "conftest.py", cases)
        for n in range(copies):
            for path in CONFORMANCE.glob("test_26_8*.py"):
                shutil.copy(path, cases / f"{path.stem}_{n}.py")
    for seconds in 300, 3000:
        (folder / f"test_wait_{seconds}.py").write_text(WAITING_CASE.format(seconds=seconds))
    for name, small, large in (
        ("3,650 empty items, against 365", empty_items(folder, 365), empty_items(folder, 3650)),
        ("Ten times the items", "times_1", "times_10"),
        ("A wait in a call of 3,000 s, against 300 s", "test_wait_300.py", "test_wait_3000.py"),
    ):
        once, tenfold = best_of(2, folder, (small,), (large,))
        memory = f"{once.megabytes:.0f} to {tenfold.megabytes:.0f} MB"
        yield name, f"time x{tenfold.seconds / once.seconds:.1f}, memory {memory}"


def start_up(folder: Path) -> Rows:
    (folder / "test_other.py").write_text("def test(): pass\n")
    off = ("test_other.py", "-p", "no:gsmconf")
    bare = (*off, *(f"-pno:{name}" for name in ("html", "html_fixtures", "metadata", "xdist")))
    yield "Import of the plugin in another project", f"{import_milliseconds(folder):.1f} ms"
    yield "Start-up added to another project", added_milliseconds(folder, ("test_other.py",), off)
    yield "Start-up that pytest-html and pytest-xdist add", added_milliseconds(folder, off, bare)


def main() -> None:
    parts = {
        part.__name__: part
        for part in (fixed_items, all_gsm, scaling, start_up, staying_on, osmocombb, page)
    }
    parser = argparse.ArgumentParser("python -m tools.bench")
    parser.add_argument("--only", action="append", choices=parts)
    chosen = parser.parse_args().only or parts
    print("| Figure | Measured |\n|---|---|")
    for name in chosen:
        with tempfile.TemporaryDirectory() as folder:
            for figure, value in parts[name](Path(folder)):
                print(f"| {figure} | {value} |", flush=True)


main()
