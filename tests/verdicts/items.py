"""Runs the items of the cases in this process, without pytest's cost for each."""

import inspect
import os
import random
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from importlib import import_module

from pytest_gsmconf.cases.declaration import declaration_of
from pytest_gsmconf.devices.reference import ReferenceDevice
from pytest_gsmconf.mmi import BenchError
from pytest_gsmconf.pics import load_profile
from pytest_gsmconf.plugin.item_run import ItemRun
from pytest_gsmconf.plugin.rig import Rig
from pytest_gsmconf.plugin.selection import CaseItem
from pytest_gsmconf.report.results import RunFacts
from pytest_gsmconf.simulator.engine.script import StepFailure
from pytest_gsmconf.simulator.engine.trace import Trace
from tests.runner import ROOT

# `make tamper` sets it. Without it, the generated tests run a seeded sample.
EVERYTHING = os.environ.get("GSMCONF_VERDICTS") == "all"
# Clauses, with commas between them, for the tests that would run the items of all cases.
CLAUSES = tuple(filter(None, os.environ.get("GSMCONF_CLAUSES", "").split(",")))


@dataclass(frozen=True)
class Item:
    function: Callable
    arguments: dict
    found: CaseItem
    isolated: bool

    @property
    def name(self):
        return self.found.name

    @property
    def case(self):
        return self.found.declaration.clause


@cache
def cases():
    """The function of each case, by its clause."""
    names = sorted(path.stem for path in (ROOT / "conformance").glob("test_*.py"))
    members = [each for n in names for each in vars(import_module(f"conformance.{n}")).values()]
    declared = [(declaration_of(each), each) for each in members]
    return {found.clause: each for found, each in declared if found}


def gsm_cases():
    return [clause for clause, each in cases().items() if not declaration_of(each).utran]


def is_affordable(case):
    """Only `make tamper` takes the long cases through the sampled tests."""
    function = cases()[case]
    of_module = getattr(inspect.getmodule(function), "pytestmark", [])
    marks = [
        *getattr(function, "pytestmark", []),
        *(of_module if isinstance(of_module, list) else [of_module]),
    ]
    return EVERYTHING or all(mark.name != "long" for mark in marks)


@cache
def profile_named(name=None):
    return load_profile(name or ReferenceDevice.pics)


def items(profile, case=None):
    """Those that apply, of one case or of all GSM cases."""
    for clause in [case] if case else gsm_cases():
        function = cases()[clause]
        declaration = declaration_of(function)
        for rounds in declaration.combinations(profile):
            found = CaseItem.of(declaration, rounds)
            if not found.exclusion(profile):
                pairs = zip(declaration.loops, rounds, strict=True)
                arguments = {loop.argument: r.value for loop, r in pairs}
                yield Item(function, arguments, found, any(r.isolated for r in rounds))


def whole_items(profile, *clauses):
    """Of both radios, without the isolated ones: of the cases under these clauses, or of all."""
    clauses = clauses or CLAUSES
    chosen = [
        c for c in cases() if not clauses or f"{c}.".startswith(tuple(f"{h}." for h in clauses))
    ]
    return [item for case in chosen for item in items(profile, case) if not item.isolated]


def sample(found, key, share=4):
    """Under `make tamper` all."""
    found = [each for each in found if not hasattr(each, "case") or is_affordable(each.case)]
    return found if EVERYTHING else random.Random(key).sample(found, -(-len(found) // share))


def rig_for(profile, device, seed=1, waivers=()):
    return Rig(device, RunFacts(device.name, True, False, profile, seed, 1.0, waivers))


def run_on(rig, item, trace=None):
    """The result. An exception that is no verdict is raised, so that a crash proves nothing."""
    item_run, error = ItemRun(rig, item.found, trace or Trace()), None
    try:
        offered = {"ss": item_run.prepare(), "call": item_run.call, **item.arguments}
        wanted = {name: offered[name] for name in inspect.signature(item.function).parameters}
        item_run.run_body(lambda: item.function(**wanted))
    except (StepFailure, BenchError) as raised:
        error = raised
    result = item_run.result(item.name, error, own_check=False)
    item_run.release(result)
    return result


def run(item, profile, device, *, seed=1, trace=None, waivers=()):
    return run_on(rig_for(profile, device, seed, waivers), item, trace)


def not_passing(results):
    results = list(results)
    assert results
    return [told(result) for result in results if result.verdict != "pass"]


def told(result):
    return f"{result.nodeid}: {result.verdict} at step {result.step}: {result.reason}"


def manual():
    """docs/verdict-tests.md, in one line."""
    return " ".join((ROOT / "docs/verdict-tests.md").read_text().split())
