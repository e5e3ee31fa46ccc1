"""Runs the items of the shipped cases in this process, without pytest's cost for each."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache
from importlib import import_module

from pytest_gsmconf.cases.declaration import declaration_of
from pytest_gsmconf.devices.base import Device
from pytest_gsmconf.mmi import BenchError
from pytest_gsmconf.pics import Profile
from pytest_gsmconf.report.results import ItemResult, RunFacts
from pytest_gsmconf.runner.case_item import CaseItem
from pytest_gsmconf.runner.item_run import ItemRun
from pytest_gsmconf.runner.rig import Rig
from pytest_gsmconf.shipped import shipped_folder
from pytest_gsmconf.simulator.engine.core import StepFailure
from pytest_gsmconf.simulator.engine.trace import Trace


@dataclass(frozen=True)
class Item:
    function: Callable[..., object]
    arguments: dict[str, object]
    found: CaseItem
    isolated: bool

    @property
    def name(self) -> str:
        return self.found.name

    @property
    def case(self) -> str:
        return self.found.declaration.clause


@cache
def cases() -> dict[str, Callable[..., object]]:
    """The function of each case, by its clause."""
    names = sorted(path.stem for path in shipped_folder("conformance").glob("test_*.py"))
    members = [each for n in names for each in vars(import_module(f"conformance.{n}")).values()]
    declared = [(declaration_of(each), each) for each in members]
    return {found.clause: each for found, each in declared if found}


def items_of(profile: Profile, clause: str) -> Iterator[Item]:
    """Those of the case that apply."""
    function = cases()[clause]
    declaration = declaration_of(function)
    assert declaration
    for rounds in declaration.combinations(profile):
        found = CaseItem.of(declaration, rounds)
        if not found.exclusion(profile):
            pairs = zip(declaration.loops, rounds, strict=True)
            arguments = {loop.argument: r.value for loop, r in pairs}
            yield Item(function, arguments, found, any(r.isolated for r in rounds))


def rig_for(profile: Profile, device: Device, seed: int = 1, waivers: tuple[str, ...] = ()) -> Rig:
    return Rig(device, RunFacts(device.name, True, False, profile, seed, 1.0, waivers))


def run_on(rig: Rig, item: Item, trace: Trace | None = None) -> ItemResult:
    """The result. An exception that is no verdict is raised, so that a crash proves nothing."""
    item_run, error = ItemRun(rig, item.found, trace or Trace()), None
    try:
        item_run.run_without_fixtures(item.function, item.arguments)
    except (StepFailure, BenchError) as raised:
        error = raised
    result = item_run.result(item.name, error, own_check=False)
    item_run.release(result)
    return result


def run(
    item: Item,
    profile: Profile,
    device: Device,
    *,
    seed: int = 1,
    trace: Trace | None = None,
    waivers: tuple[str, ...] = (),
) -> ItemResult:
    return run_on(rig_for(profile, device, seed, waivers), item, trace)


def told(result: ItemResult) -> str:
    return f"{result.nodeid}: {result.verdict} at step {result.step}: {result.reason}"
