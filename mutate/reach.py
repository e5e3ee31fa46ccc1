"""The control run: the MS as it is passes each item, and shows which lines that reaches."""

import hashlib
import json
import sys
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

import coverage

from pytest_gsmconf.devices.reference import ReferenceDevice
from pytest_gsmconf.pics import Profile, load_profile
from pytest_gsmconf.report.results import Verdict
from tools.items import Item, cases, items_of, run, told

from . import MOBILE, ROOT
from .mutants import Mutant

_CACHE = ROOT / ".mutate_cache" / "reach.json"


class ControlFailed(Exception):
    """With an MS that does not pass as it is, every mutant would seem caught."""


@dataclass(frozen=True)
class Trial:
    """An item under one of the shipped profiles."""

    pics: str
    profile: Profile
    item: Item

    @property
    def name(self) -> str:
        return f"{self.item.name} [{self.pics}]"


def all_trials() -> list[Trial]:
    """Without the isolated items, as another item of their case covers each of them."""
    profiles = {path.stem: load_profile(path.stem) for path in sorted(ROOT.glob("pics/*.toml"))}
    return [
        Trial(name, profile, item)
        for name, profile in profiles.items()
        for clause in cases()
        for item in items_of(profile, clause)
        if not item.isolated
    ]


@dataclass(frozen=True)
class Reach:
    """`air_seconds` is by the name of a trial, and `lines` by that and then by file."""

    air_seconds: dict[str, float]
    lines: dict[str, dict[str, list[int]]]

    def trials_for(self, mutant: Mutant, trials: Iterable[Trial]) -> list[Trial]:
        """Those that reach it, each item under one profile only: the default, if that reaches it.

        The shortest item of each case goes first, then the next of each, and so on.
        """
        reaching = [trial for trial in trials if self._reaches(trial, mutant)]
        reaching.sort(key=lambda t: (t.pics != ReferenceDevice.pics, self.air_seconds[t.name]))
        turns: Counter[str] = Counter()
        chosen: dict[str, tuple[int, Trial]] = {}
        for trial in reaching:
            if trial.item.name not in chosen:
                turns[trial.item.case] += 1
                chosen[trial.item.name] = turns[trial.item.case], trial
        return [trial for _, trial in sorted(chosen.values(), key=lambda pair: pair[0])]

    def _reaches(self, trial: Trial, mutant: Mutant) -> bool:
        reached = self.lines[trial.name].get(str(mutant.path), ())
        return mutant.lines is None or any(line in reached for line in mutant.lines)


def measure(trials: Iterable[Trial]) -> Reach:
    reach = Reach({}, {})
    tracer = coverage.Coverage(data_file=None, config_file=False, include=f"{MOBILE}/*")
    for trial in trials:
        _clear_caches()
        with tracer.collect():
            result = run(trial.item, trial.profile, ReferenceDevice())
        if result.verdict is not Verdict.PASS:
            raise ControlFailed(f"with the PICS {trial.pics}, {told(result)}")
        data = tracer.get_data()
        reach.air_seconds[trial.name] = result.air_seconds
        reach.lines[trial.name] = {file: data.lines(file) or [] for file in data.measured_files()}
        data.erase()
    return reach


def _clear_caches() -> None:
    """A function that remembers its results would seem to be reached by its first caller only."""
    for name, module in list(sys.modules.items()):
        if name.startswith("pytest_gsmconf.mobile."):
            for member in vars(module).values():
                if hasattr(member, "cache_clear"):
                    member.cache_clear()


def measure_once(trials: Iterable[Trial]) -> Reach:
    """The last measurement holds until the package, a case or a profile changes."""
    patterns = ("pytest_gsmconf/**/*.py", "conformance/*.py", "pics/*.toml", "mutate/reach.py")
    files: list[Path] = sorted(path for pattern in patterns for path in ROOT.glob(pattern))
    state = hashlib.sha256(b"".join(bytes(path) + path.read_bytes() for path in files)).hexdigest()
    if _CACHE.exists() and (kept := json.loads(_CACHE.read_text()).get(state)):
        return Reach(**kept)
    print("Control run, with coverage ...", file=sys.stderr)
    reach = measure(trials)
    _CACHE.parent.mkdir(exist_ok=True)
    unfinished = _CACHE.with_suffix(".part")
    unfinished.write_text(json.dumps({state: vars(reach)}))
    unfinished.replace(_CACHE)
    return reach
