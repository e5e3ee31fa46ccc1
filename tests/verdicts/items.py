"""Which items the tests of the verdicts run."""

import inspect
from functools import cache

from pytest_gsmconf.cases.declaration import declaration_of
from pytest_gsmconf.devices.reference import ReferenceDevice
from pytest_gsmconf.pics import load_profile
from pytest_gsmconf.requirements.table import notes_on
from tests.runner import ROOT as ROOT
from tests.verdicts.sampling import CLAUSES as CLAUSES
from tests.verdicts.sampling import EVERYTHING as EVERYTHING
from tests.verdicts.sampling import by_hash, is_under
from tools.items import Item as Item
from tools.items import cases, items_of, told
from tools.items import rig_for as rig_for
from tools.items import run as run
from tools.items import run_on as run_on

# An item of a `long` case takes about so many times the CPU time of another item.
LONG_COST = 5
# By profile and clause.
_ITEMS = {}


def gsm_cases():
    return [clause for clause, each in cases().items() if not declaration_of(each).utran]


@cache
def is_long(case):
    function = cases()[case]
    of_module = getattr(inspect.getmodule(function), "pytestmark", [])
    marks = [
        *getattr(function, "pytestmark", []),
        *(of_module if isinstance(of_module, list) else [of_module]),
    ]
    return any(mark.name == "long" for mark in marks)


def has(case, *traits):
    """Whether the entry of the case in the requirements has one of these traits."""
    return any(trait in notes_on(case) for trait in traits)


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
    chosen = [case for case in cases() if is_under(case, clauses or CLAUSES)]
    return [item for item in _items_of_cases(profile, chosen) if not item.isolated]


def cost_of(thing):
    """Of a case's clause, or of anything that belongs to a case, such as an item or a breach."""
    case = thing if isinstance(thing, str) else getattr(thing, "case", None)
    return LONG_COST if case in cases() and is_long(case) else 1


def sample(found, key, share=4):
    """About one in `share`, and fewer of the costly ones. Under `make tamper`, all."""
    if EVERYTHING or share == 1:
        return list(found)
    return by_hash(found, key, lambda thing: 1 / (share * cost_of(thing)))


def not_passing(results):
    results = list(results)
    assert results
    return [told(result) for result in results if result.verdict != "pass"]
