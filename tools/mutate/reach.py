"""The control run: the MS as it is passes each item, and shows which statements that reaches."""

import ast
import builtins
import hashlib
import json
import sys
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from types import CodeType

from pytest_gsmconf.devices.reference import ReferenceDevice
from pytest_gsmconf.pics import Profile, load_profile
from pytest_gsmconf.report.results import Verdict
from tools.items import Item, cases, items_of, run, told

from . import ROOT
from .forks import device_with, in_fork
from .mutants import Mutant, source_files

_CACHE = ROOT / ".mutate_cache" / "reach.json"
_PROBE = "_note_reached"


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
    """`air_seconds` is by the name of each trial that passes.

    `statements` has, for each "file:line", a bit for each of those trials, in their order.
    """

    air_seconds: dict[str, float]
    statements: dict[str, int]

    def trials_for(
        self, mutant: Mutant, trials: Iterable[Trial], *, all_pics: bool = False
    ) -> list[Trial]:
        """Those that reach it. Without `all_pics`, an item runs once: if it can, by the default.

        The shortest item of each case goes first, then the next of each, and so on.
        """
        bits = self.statements.get(f"{mutant.path}:{mutant.line}", 0) if mutant.line else ~0
        names = {name for place, name in enumerate(self.air_seconds) if bits >> place & 1}
        reaching = [trial for trial in trials if trial.name in names]
        reaching.sort(key=lambda t: (t.pics != ReferenceDevice.pics, self.air_seconds[t.name]))
        turns: Counter[str] = Counter()
        chosen: dict[str, tuple[int, Trial]] = {}
        for trial in reaching:
            if (name := trial.name if all_pics else trial.item.name) not in chosen:
                turns[trial.item.case] += 1
                chosen[name] = turns[trial.item.case], trial
        return [trial for _, trial in sorted(chosen.values(), key=lambda pair: pair[0])]


class _Probes(ast.NodeTransformer):
    """Puts a call before each statement. A tracer, as in coverage.py, takes four times as long."""

    def __init__(self, path: Path) -> None:
        self._path = path

    def visit(self, node: ast.AST) -> ast.AST | list[ast.AST]:
        self.generic_visit(node)
        if not isinstance(node, ast.stmt):
            return node
        return [ast.parse(f"{_PROBE}({f'{self._path}:{node.lineno}'!r})").body[0], node]

    def code(self) -> CodeType:
        tree = ast.parse(self._path.read_text())
        self.visit(tree)
        return compile(tree, self._path, "exec")


def _run_probed(trials: Iterable[Trial]) -> Reach | ControlFailed:
    reach, reached = Reach({}, {}), set[str]()
    setattr(builtins, _PROBE, reached.add)
    device = device_with({path: _Probes(path).code() for path in source_files()})
    for trial in trials:
        _clear_caches()
        reached.clear()
        result = run(trial.item, trial.profile, device)
        if result.verdict is Verdict.PASS:
            bit = 1 << len(reach.air_seconds)
            reach.air_seconds[trial.name] = result.air_seconds
            for statement in reached:
                reach.statements[statement] = reach.statements.get(statement, 0) | bit
        elif result.verdict is Verdict.FAIL or trial.pics == ReferenceDevice.pics:
            return ControlFailed(f"[{trial.pics}] {told(result)}")
        else:  # another profile may lack a PIXIT value that the item needs
            print(f"Left out: [{trial.pics}] {told(result)}", file=sys.stderr)
    return reach


def measure(trials: Iterable[Trial]) -> Reach:
    """The MS is loaded as a mutant is, so this also shows that the loading does it no harm."""
    found = in_fork(lambda: _run_probed(trials))
    if isinstance(found, ControlFailed):
        raise found
    return found


def _clear_caches() -> None:
    """A function that remembers its results would seem to be reached by its first caller only."""
    for name, module in list(sys.modules.items()):
        if name.startswith("pytest_gsmconf.mobile."):
            for member in vars(module).values():
                if hasattr(member, "cache_clear"):
                    member.cache_clear()


def measure_once(trials: Iterable[Trial]) -> Reach:
    """The last measurement holds until the package, a case or a profile changes."""
    patterns = (
        "pytest_gsmconf/**/*.py",
        "conformance/*.py",
        "pics/*.toml",
        "tools/mutate/reach.py",
    )
    files: list[Path] = sorted(path for pattern in patterns for path in ROOT.glob(pattern))
    state = hashlib.sha256(b"".join(bytes(path) + path.read_bytes() for path in files)).hexdigest()
    if _CACHE.exists() and (kept := json.loads(_CACHE.read_text()).get(state)):
        return Reach(**kept)
    print("Control run ...", file=sys.stderr)
    reach = measure(trials)
    _CACHE.parent.mkdir(exist_ok=True)
    unfinished = _CACHE.with_suffix(".part")
    unfinished.write_text(json.dumps({state: vars(reach)}))
    unfinished.replace(_CACHE)
    return reach
