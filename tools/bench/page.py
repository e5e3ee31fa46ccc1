"""The size of a report with 600 cases, and how long Chromium takes to open it."""

import json
import re
import shutil
import statistics
import time
from pathlib import Path

from ..chromium import Chromium
from .runs import CONFORMANCE, Rows, run_once

_CASES = 600
_DECLARATION = re.compile(r'(\bcase\(\s*"[^"]+)"')
# Many cases fail with this fault, and a failure takes more room than a pass.
_FAULT = "ti-left-alive"
_WITHOUT_CHART = (
    "JSON.parse(document.getElementById('gsm-data').text).items.filter((i) => !i.rows).length"
)


def _write_cases(folder: Path) -> None:
    """The suite, and copies of its files with other case numbers until there are enough."""
    shutil.copytree(CONFORMANCE, folder, ignore=shutil.ignore_patterns("__pycache__"))
    sources = {path.stem: path.read_text() for path in sorted(CONFORMANCE.glob("test_*.py"))}
    count = sum(len(_DECLARATION.findall(source)) for source in sources.values())
    for name, source in sources.items():
        if count < _CASES:
            copy, added = _DECLARATION.subn(r'\1-copy"', source)
            (folder / f"{name}_copy.py").write_text(copy)
            count += added


def _opening(browser: Chromium, page: Path, fragment: str) -> tuple[float, float]:
    """Until the page is loaded and drawn: the wall time, and the CPU time of the page's thread."""
    start = time.perf_counter()
    browser.open(page, fragment)
    seconds = time.perf_counter() - start
    metrics = {
        each["name"]: each["value"] for each in browser.call("Performance.getMetrics")["metrics"]
    }
    return seconds, metrics["TaskDuration"]


def page(folder: Path) -> Rows:
    _write_cases(folder / "cases")
    run_once(folder, "cases", "--gsm-fault", _FAULT, "--gsm-out", "out", check=False)
    report, results = (
        folder / "out/index.html",
        json.loads((folder / "out/results.json").read_text()),
    )
    failed = [case for case, verdict in results["cases"].items() if verdict == "fail"]
    counts = f"{len(results['cases'])} cases, {len(results['items']):,} test items"
    yield f"Page of {counts}, {len(failed)} cases fail", f"{report.stat().st_size / 1e6:.1f} MB"
    browser = Chromium(folder / "chromium")
    try:
        browser.call("Performance.enable", timeDomain="threadTicks")
        for name, fragment in ("at its top", ""), ("at the last failure", f"#case-{failed[-1]}"):
            times = [_opening(browser, report, fragment) for _ in range(5)]
            wall, cpu = map(statistics.median, zip(*times, strict=True))
            yield f"Time to open it {name}, median of 5", f"{wall:.2f} s, CPU time {cpu:.2f} s"
        without = browser.evaluate(_WITHOUT_CHART)
        yield "Test items without room for a chart", str(without)
    finally:
        browser.close()
