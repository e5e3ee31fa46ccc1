"""Which items the tests of the verdicts run."""

import inspect
import os
import random
from functools import cache

from pytest_gsmconf.cases.declaration import declaration_of
from pytest_gsmconf.devices.reference import ReferenceDevice
from pytest_gsmconf.pics import load_profile
from tests.runner import ROOT
from tools.items import Item as Item
from tools.items import cases, items_of, told
from tools.items import rig_for as rig_for
from tools.items import run as run
from tools.items import run_on as run_on

# `make tamper` sets it. Without it, the generated tests run a seeded sample.
EVERYTHING = os.environ.get("GSMCONF_VERDICTS") == "all"
# Clauses, with commas between them, for the tests that would run the items of all cases.
CLAUSES = tuple(filter(None, os.environ.get("GSMCONF_CLAUSES", "").split(",")))
# By profile and clause.
_ITEMS = {}


def gsm_cases():
    return [clause for clause, each in cases().items() if not declaration_of(each).utran]


@cache
def is_affordable(case):
    """Only `make tamper` takes all the long cases through the sampled tests."""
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
    return _items_of_cases(profile, [case] if case else gsm_cases())


def _items_of_cases(profile, clauses):
    known = _ITEMS.setdefault(repr((profile.answers, profile.pixit_values)), {})
    for clause in clauses:
        if clause not in known:
            known[clause] = list(items_of(profile, clause))
        yield from known[clause]


def whole_items(profile, *clauses):
    """Of both radios, without the isolated ones: of the cases under these clauses, or of all."""
    clauses = clauses or CLAUSES
    chosen = [
        c for c in cases() if not clauses or f"{c}.".startswith(tuple(f"{h}." for h in clauses))
    ]
    return [item for item in _items_of_cases(profile, chosen) if not item.isolated]


def sample(found, key, share=4):
    """Under `make tamper` all."""
    found = [each for each in found if not hasattr(each, "case") or is_affordable(each.case)]
    return found if EVERYTHING else random.Random(key).sample(found, -(-len(found) // share))


def not_passing(results):
    results = list(results)
    assert results
    return [told(result) for result in results if result.verdict != "pass"]


def manual():
    """docs/verdict-tests.md, in one line."""
    return " ".join((ROOT / "docs/verdict-tests.md").read_text().split())
