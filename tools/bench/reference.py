"""How fast the suite runs on the reference MS."""

import sys
from pathlib import Path

from .runs import CONFORMANCE, Rows, best_of, empty_items, items_in, run_once

# The GSM items of version 0.1.0, so that one figure stays comparable as the suite grows.
_FIXED_COUNT = 365
_FIXED_FILES = ("test_26_8_*.py", "test_26_14_1_*.py", "test_26_16_4_*.py")
_LATER_ITEMS = (
    "test_26_8_1_2_4_outgoing_establishment.py::test_u3_progress[",
    "test_26_8_1_2_4_outgoing_establishment.py::test_u3_progress_with_tones[",
    "test_26_14_1_1_notification.py::test_notification_indication[k=1-group",
    *(
        f"test_26_16_4_amr.py::test_signalled_start_mode[M={m}-K={k}-"
        for m in range(1, 5)
        for k in (1, 2)
    ),
)


def fixed_items(folder: Path) -> Rows:
    files = [path for pattern in _FIXED_FILES for path in sorted(CONFORMANCE.glob(pattern))]
    plain = (*files, *(f"--deselect=conformance/{item}" for item in _LATER_ITEMS))
    reported = (*plain, "--gsm-out", "out")
    run_once(folder, *reported)
    if (count := len(items_in(folder / "out"))) != _FIXED_COUNT:
        sys.exit(f"{count} items ran, not {_FIXED_COUNT}: bring _LATER_ITEMS up to date")
    *costs, empty = best_of(9, folder, plain, reported, (empty_items(folder, count),))
    for name, cost in zip(("", ", with the report"), costs, strict=True):
        times = f"{cost.seconds:.2f} s, {empty.seconds:.2f} s"
        ratio = f"{cost.seconds / empty.seconds:.1f} ({times})"
        yield f"{count} GSM items / as many empty items{name}", ratio


def all_gsm(folder: Path) -> Rows:
    plain = (CONFORMANCE, "-m", "not utran")
    reported = (*plain, "--gsm-out", "out")
    run_once(folder, *reported)
    items = items_in(folder / "out")
    air = sum(item["air_seconds"] for item in items)
    yield "All GSM items, air time", f"{len(items)}, {air:,.0f} s"
    runs = {"": plain, ", with the report": reported, ", with -n 2": (*plain, "-n", "2")}
    for name, cost in zip(runs, best_of(5, folder, *runs.values()), strict=True):
        costs = f"{cost.seconds:.2f} s, {cost.megabytes:.0f} MB"
        yield f"Air time / wall time{name}", f"{air / cost.seconds:,.0f} ({costs})"
