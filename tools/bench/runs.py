"""Runs of pytest, each in a process of its own, with their time and memory."""

import json
import os
import statistics
import subprocess
import sys
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

CONFORMANCE = Path(__file__).resolve().parents[2] / "conformance"
Rows = Iterator[tuple[str, str]]
_EMPTY_ITEMS = """
import pytest

@pytest.mark.parametrize("n", range({count}))
def test_nothing(n):
    pass
"""


class Cost(NamedTuple):
    seconds: float
    megabytes: float


def _environment(folder: Path) -> dict[str, str]:
    """As in an installed package, modules are compiled once."""
    environment = os.environ | {"PYTHONPYCACHEPREFIX": str(folder / "pyc")}
    environment.pop("PYTHONDONTWRITEBYTECODE", None)
    return environment


def import_milliseconds(folder: Path) -> float:
    """Of the plugin's entry point, once pytest is loaded."""
    program = (
        "import time, pytest; start = time.perf_counter(); import pytest_gsmconf.plugin;"
        "print(time.perf_counter() - start)"
    )
    command, environment = [sys.executable, "-c", program], _environment(folder)
    seconds = [float(subprocess.check_output(command, env=environment)) for _ in range(11)]
    return statistics.median(seconds) * 1e3


def run_once(folder: Path, *arguments: object, check: bool = True) -> Cost:
    command = [sys.executable, "-m", "pytest", "-q", "-p", "no:cacheprovider", *map(str, arguments)]
    environment = _environment(folder)
    start = time.perf_counter()
    with (folder / "output.txt").open("w+") as output:
        process = subprocess.Popen(
            command, cwd=folder, env=environment, stdout=output, stderr=output
        )
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        if check and process.returncode:
            output.seek(0)
            sys.exit(f"{' '.join(command)} failed:\n{output.read()}")
    return Cost(seconds, usage.ru_maxrss / 1024)


def best_of(rounds: int, folder: Path, *commands: tuple[object, ...]) -> list[Cost]:
    """The commands take turns, so that a slow spell of the machine hits them all."""
    costs = [[run_once(folder, *command) for command in commands] for _ in range(rounds)]
    return [min(column) for column in zip(*costs, strict=True)]


def added_milliseconds(folder: Path, more: tuple[str, ...], less: tuple[str, ...]) -> str:
    """The median and the quartiles of the difference, in pairs of runs of alternating order."""
    differences = []
    for n in range(40):
        costs = {command: run_once(folder, *command) for command in (more, less)[:: (-1) ** n]}
        differences.append((costs[more].seconds - costs[less].seconds) * 1e3)
    low, median, high = statistics.quantiles(differences)
    return f"{median:.0f} ms (quartiles {low:.0f} and {high:.0f})"


def empty_items(folder: Path, count: int) -> str:
    """The name of a new file with so many items that do nothing."""
    (file := folder / f"test_{count}.py").write_text(_EMPTY_ITEMS.format(count=count))
    return file.name


def items_in(out: Path) -> list[dict[str, Any]]:
    items: list[dict[str, Any]] = json.loads((out / "results.json").read_text())["items"]
    return items
