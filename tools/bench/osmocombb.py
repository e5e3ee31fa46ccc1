"""How fast OsmocomBB runs the whole suite, and whether its verdicts are those of real time."""

import os
import random
import shutil
from pathlib import Path
from typing import Any

from .runs import CONFORMANCE, Rows, items_in, run_once

_DEVICE = ("--gsm-device", "osmocombb", "--gsm-waive", "cause-extension-bit")
_SEED, _ATTEMPTS = 1, 3
# In real time the MS is nearly always idle, so many can share a core.
_WORKERS = 12
# Of air time, for a run of about three minutes.
_SAMPLE_SECONDS, _LONGEST_ITEM = 1800, 100


def osmocombb(folder: Path) -> Rows:
    name = "OsmocomBB, the whole suite with -n 2: air time / wall time"
    if not (os.environ.get("OSMOCOMBB_MOBILE") or shutil.which("mobile")):
        yield name, "not measured: `mobile` is not on PATH or in $OSMOCOMBB_MOBILE"
        return
    run_once(folder, CONFORMANCE, *_DEVICE, "--collect-only")  # compiles the modules
    # It ends the benchmark unless every item ends as the device file says.
    cost = run_once(folder, CONFORMANCE, *_DEVICE, "--gsm-speed=1000", "-n2", "--gsm-out=fast")
    fast = [item for item in items_in(folder / "fast") if item["verdict"] != "not-applicable"]
    air = sum(item["air_seconds"] for item in fast)
    yield (
        name,
        f"{air / cost.seconds:,.0f} ({len(fast)} items, {air:,.0f} s in {cost.seconds:.0f} s)",
    )
    yield "Verdict and step of a sample in real time", _agreeing(folder, fast)


def _agreeing(folder: Path, fast: list[dict[str, Any]]) -> str:
    """In real time `mobile` draws again in each run, so an item that differs is repeated."""
    others = sample = _sample(fast)
    parts = [f"{len(sample)} items, {sum(item['air_seconds'] for item in sample):,.0f} s"]
    for attempt in range(1, _ATTEMPTS + 1):
        others = _differing(folder, others)
        parts.append(f"run {attempt} differs in {', '.join(map(_within_suite, others)) or 'none'}")
        if not others:
            break
    return "; ".join(parts)


def _differing(folder: Path, fast: list[dict[str, Any]]) -> list[dict[str, Any]]:
    named = (CONFORMANCE / _within_suite(item) for item in fast)
    workers = f"-n{min(_WORKERS, len(fast))}"
    run_once(folder, *named, *_DEVICE, workers, "--gsm-out=real", check=False)
    real = {_within_suite(item): _outcome(item) for item in items_in(folder / "real")}
    return [item for item in fast if real.get(_within_suite(item)) != _outcome(item)]


def _sample(items: list[dict[str, Any]]) -> list[dict[str, Any]]:
    """The longest come first, so that the workers end together."""
    short = [item for item in items if item["air_seconds"] <= _LONGEST_ITEM]
    sample, seconds = [], 0.0
    for item in sorted(short, key=lambda i: random.Random(f"{_SEED} {_within_suite(i)}").random()):
        if (seconds := seconds + item["air_seconds"]) > _SAMPLE_SECONDS:
            break
        sample.append(item)
    return sorted(sample, key=lambda item: -item["air_seconds"])


def _within_suite(item: dict[str, Any]) -> str:
    path, separator, names = item["nodeid"].partition("::")
    return f"{Path(path).name}{separator}{names}"


def _outcome(item: dict[str, Any]) -> tuple[str, str | None]:
    return item["verdict"], item["step"]
