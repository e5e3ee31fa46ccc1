"""The share of air time that an MS which stays on spends outside preambles and bodies."""

import json
from collections import Counter
from pathlib import Path

from . import air_phases
from .runs import CONFORMANCE, Rows, items_in, run_once

# As a handset behind a BTS: it is switched off and on after a bad item. Its PIXIT is the default.
_DEVICE = """
format = 1
pics = "full"
class = "tools.bench.handset:Handset"
restartable = false
power_cycle = true
"""
_SELECTIONS = {
    "all GSM items": ("-m", "not utran"),
    "those that are not long": ("-m", "not utran and not long"),
    "those of them without group calls": ("-m", "not utran and not long and not asci"),
    "26.8": ("--gsm-case=26.8",),
}


def staying_on(folder: Path) -> Rows:
    (folder / "device.toml").write_text(_DEVICE)
    for name, selection in _SELECTIONS.items():
        yield f"Air time outside preambles and bodies, {name}", _share(folder, *selection)
        yield "The same, if every tenth item fails", _share(folder, *selection, "--fail-every=10")


def _share(folder: Path, *options: str) -> str:
    root, plugin = CONFORMANCE.parent, air_phases.__name__
    bench = ("-o", f"pythonpath={root}", "-p", plugin, "--gsm-device", "device.toml")
    run_once(folder, CONFORMANCE, *bench, "--gsm-out", "out", *options, check=False)
    seconds: Counter[str] = Counter()
    for phases in json.loads((folder / air_phases.FILE).read_text()).values():
        seconds.update(phases)
    outside = seconds.total() - seconds["preamble"] - seconds["body"]
    verdicts = Counter(item["verdict"] for item in items_in(folder / "out"))
    del verdicts["not-applicable"]
    told = ", ".join(f"{count} {verdict}" for verdict, count in verdicts.most_common())
    return f"{outside / seconds.total():.1%} ({outside:,.0f} of {seconds.total():,.0f} s; {told})"
