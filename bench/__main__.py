"""Prints each figure as a row of a Markdown table."""

import argparse
import os
import shutil
import tempfile
from collections.abc import Iterator
from pathlib import Path

from .runs import CONFORMANCE, added_milliseconds, best_of, import_milliseconds, items_in, run_once
from .staying_on import staying_on

Rows = Iterator[tuple[str, str]]

# A fixed part of the suite, so that figures stay comparable as it grows.
GSM = tuple(f"--gsm-case={clause}" for clause in ("26.8", "26.14.1", "26.16.4", "26.16.4a"))
EMPTY_ITEMS = """
import pytest

@pytest.mark.parametrize("n", range({count}))
def test_nothing(n):
    pass
"""
WAITING_CASE = """
from pytest_gsmconf.cases import State, case, each, preamble

@case("0.1", "a wait in a call", max_seconds=1e6)
@preamble(State.U10, table=1)
@each("n", *range(10))
def test_wait(ss, n):
    ss.wait(1, {seconds})
"""
SPEEDS = (20, 100, 1000)


def suite(folder: Path) -> Rows:
    reported = (CONFORMANCE, *GSM, "--gsm-out", "out")
    run_once(folder, *reported)
    items = items_in(folder / "out")
    air = sum(item["air_seconds"] for item in items)
    (folder / "test_empty.py").write_text(EMPTY_ITEMS.format(count=len(items)))
    plain, report, empty = best_of(9, folder, (CONFORMANCE, *GSM), reported, ("test_empty.py",))
    yield "Items, air time", f"{len(items)}, {air:,.0f} s"
    for name, cost in (("", plain), (", with report and captures", report)):
        yield f"Air time / wall time{name}", f"{air / cost.seconds:,.0f} ({cost.seconds:.2f} s)"
        yield f"Wall time / as many empty items{name}", f"{cost.seconds / empty.seconds:.1f}"
        yield f"Peak memory{name}", f"{cost.megabytes:.0f} MB"


def scaling(folder: Path) -> Rows:
    for copies in 1, 10:
        (cases := folder / f"times_{copies}").mkdir()
        shutil.copy(CONFORMANCE / "conftest.py", cases)
        for n in range(copies):
            for path in CONFORMANCE.glob("test_26_8*.py"):
                shutil.copy(path, cases / f"{path.stem}_{n}.py")
    for seconds in 300, 3000:
        (folder / f"test_wait_{seconds}.py").write_text(WAITING_CASE.format(seconds=seconds))
    for count in 365, 3650:
        (folder / f"test_{count}.py").write_text(EMPTY_ITEMS.format(count=count))
    for name, small, large in (
        ("3,650 empty items, against 365", "test_365.py", "test_3650.py"),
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


def osmocombb(folder: Path) -> Rows:
    name = "OsmocomBB: highest speed with the verdicts of real time"
    if not (os.environ.get("OSMOCOMBB_MOBILE") or shutil.which("mobile")):
        yield name, "not measured: `mobile` is not on PATH or in $OSMOCOMBB_MOBILE"
        return

    def verdicts(speed: int, *more: str) -> dict[str, tuple[str, str]]:
        device = ("--gsm-device", "osmocombb", "--gsm-waive", "cause-extension-bit")
        options = (
            *GSM,
            "-m",
            "not isolated",
            "--gsm-speed",
            speed,
            "--gsm-out",
            f"speed_{speed}",
        )
        run_once(folder, CONFORMANCE, *device, *options, *more, check=False)
        items = items_in(folder / f"speed_{speed}")
        return {item["nodeid"]: (item["verdict"], item["step"]) for item in items}

    # In real time the MS is nearly always idle.
    real_time, highest = verdicts(1, "-n", "12"), 1
    for speed in SPEEDS:
        if verdicts(speed) != real_time:
            break
        highest = speed
    yield name, f"{highest} (of {', '.join(map(str, SPEEDS))})"


def main() -> None:
    parts = {part.__name__: part for part in (suite, scaling, start_up, staying_on, osmocombb)}
    parser = argparse.ArgumentParser("python -m bench")
    parser.add_argument("--only", action="append", choices=parts)
    chosen = parser.parse_args().only or parts
    print("| Figure | Measured |\n|---|---|")
    for name in chosen:
        with tempfile.TemporaryDirectory() as folder:
            for figure, value in parts[name](Path(folder)):
                print(f"| {figure} | {value} |", flush=True)


main()
