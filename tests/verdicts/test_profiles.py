"""Between them, the shipped profiles reach every branch of every GSM case."""

from dataclasses import replace

import pytest

from pytest_gsmconf.cases import State, case, preamble
from pytest_gsmconf.cases.declaration import declaration_of
from pytest_gsmconf.devices.reference import ReferenceDevice
from pytest_gsmconf.runner.case_item import CaseItem
from pytest_gsmconf.simulator.cc.preambles import TABLES, incoming_call
from tests.verdicts.items import ROOT, Item, cost_of, items, not_passing, profile_named, run
from tests.verdicts.sampling import EVERYTHING, by_hash


def wrong(profile, chosen):
    return not_passing(run(item, profile, ReferenceDevice()) for item in chosen)


def changed(name, **answers):
    profile = profile_named(name)
    return replace(profile, answers={**profile.answers, **answers})


# The tests of the captures run the whole suite under the first. The second has no GSM.
@pytest.mark.parametrize(
    "name", sorted({path.stem for path in (ROOT / "pics").glob("*.toml")} - {"full", "umts-only"})
)
def test_shipped_profile(name):
    profile = profile_named(name)
    found = [item for item in items(profile) if not item.isolated]
    chosen = found if EVERYTHING else by_hash(found, name, lambda item: 1 / cost_of(item))
    assert wrong(profile, chosen) == []


def test_u12_is_reached_by_an_emergency_call_if_that_is_the_only_speech():
    profile = changed("data-only", TSPC_Serv_TS12=True, TSPC_AddInfo_Full_rate_version_1=True)
    assert wrong(profile, items(profile, "26.8.1.2.8.1")) == []


@pytest.mark.parametrize("immediate", [False, True])
@pytest.mark.parametrize("table", TABLES)
def test_each_incoming_table_runs_to_its_end(table, immediate):
    @case("1", "no shipped case needs all of these tables")
    @preamble(lambda ss: incoming_call(ss, State.U10, table))
    def in_u10(ss):
        ss.expect_through_connected(1)

    profile = changed("full", TSPC_AddInfo_ImmConn=immediate, TSPC_AddInfo_NoimmConn=not immediate)
    item = Item(in_u10, {}, CaseItem(declaration_of(in_u10), {}, ()), isolated=False)
    assert wrong(profile, [item]) == []
