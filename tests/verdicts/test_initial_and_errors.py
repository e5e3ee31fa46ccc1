"""26.2 and 26.5: the branches of other PICS, the stated chances, and what no case provokes."""

from dataclasses import replace
from fractions import Fraction
from math import comb, factorial

import pytest

from pytest_gsmconf.cases import DISCONNECT, RELEASE
from pytest_gsmconf.cases.damage import Inserted, Without, damaged, damaging, enquire, expect_status
from pytest_gsmconf.codec import cc, mm
from pytest_gsmconf.devices.reference import ReferenceDevice
from tests.operating.over_at import ModemDevice, profile_for
from tests.verdicts.background import StaysOn
from tests.verdicts.items import (
    cases,
    not_passing,
    profile_named,
    rig_for,
    run,
    run_on,
    told,
    whole_items,
)
from tests.verdicts.variants import VARIANTS, Variant

FULL = profile_named()
NOT_UNDERSTOOD = Inserted(0, b"\0")


def under(base, **answers):
    return Variant(
        base=base, pics={f"TSPC_{name}": value for name, value in answers.items()}
    ).profile


@pytest.mark.parametrize(
    ("profile", "procedures"),
    [
        (under("speech-only", AddInfo_NonCallSS=True, Serv_TS22=True), (1, 3, 5, 7, 8)),
        (under("data-only", AddInfo_HalfRateData=True, Serv_BS24=True), (1, 2, 4)),
        (under("full", AddInfo_Half_rate_version_1=False, AddInfo_MTsvc=False), (1, 2)),
    ],
    ids=["SMS and SS", "half rate data", "AMR, outgoing"],
)
def test_establishment_causes_of_other_equipment(profile, procedures):
    found = [i for i in whole_items(profile, "26.2.4") if i.arguments["procedure"] in procedures]
    assert {item.arguments["procedure"] for item in found} == set(procedures)
    assert not_passing(run(item, profile, ReferenceDevice()) for item in found) == []


@pytest.mark.parametrize("detaches", [True, False])
def test_with_no_switch_and_a_fixed_sim(detaches):
    profile = under("full", Feat_OnOff=False, AddInfo_SIMRmv=False, AddInfo_DetachOnPwrDn=detaches)
    found = whole_items(profile, "26.2.2")
    assert not_passing(run(item, profile, ReferenceDevice()) for item in found) == []


def test_an_ms_that_stays_on_learns_each_cell():
    rig = rig_for(FULL, StaysOn())
    found = whole_items(FULL, "26.2.1.3", "26.2.2", "26.2.4", "26.5")
    assert not_passing(run_on(rig, item) for item in found) == []


def test_att_is_not_set_while_the_ms_shuts_down():
    found = [item for item in whole_items(FULL, "26.2.4") if item.arguments["procedure"] == 6]
    assert found
    assert not_passing(run(item, FULL, VARIANTS["a slow shutdown"].device) for item in found) == []


def spread_fails():
    """Of 200 draws among 8 values, one comes more than 41 times."""
    ways = {0: Fraction(1)}
    for _ in range(8):
        before, ways = ways, {}
        for total, weight in before.items():
            for n in range(min(41, 200 - total) + 1):
                ways[total + n] = ways.get(total + n, 0) + weight / factorial(n)
    return float(1 - ways[200] * factorial(200) / 8**200)


def test_the_stated_chances():
    share = sum(comb(231, n) for n in range(232) if not 0.3 <= n / 231 <= 0.7) / 2**231
    # The Stirling numbers S(7, 1), S(7, 2) and S(7, 3).
    few = sum(s * comb(32, n) * factorial(n) for n, s in enumerate((1, 63, 301), 1)) / 32**7
    stated = {
        "26.2.1.1": f"{100 * spread_fails():.2f} %",
        "26.2.1.2": f"{share:.0e}",
        "26.2.1.3": f"{100 * few:.3f} %",
    }
    for clause, chance in stated.items():
        assert f"a chance of {chance}" in " ".join(cases()[clause].__doc__.split())
    assert f"{100 * (1 - (1 - spread_fails()) ** 2):.2f} %" in cases()["26.2.1.1"].__doc__


def in_an_incoming_call(steps):
    (item,) = whole_items(FULL, "26.5.3.1")
    return run(replace(item, function=steps), FULL, ReferenceDevice())


def invalid_release(ss, call):
    call.send(1, damaged(RELEASE, NOT_UNDERSTOOD))
    call.expect(2, cc.ReleaseComplete, cause=96)
    call.expect_null_state(3, 4, (call.ti,))


def invalid_release_complete(ss, call):
    call.send(1, damaged(cc.ReleaseComplete(), NOT_UNDERSTOOD))
    call.expect_null_state(2, 3, (call.ti,))


def invalid_setup(ss, call):
    ti = (call.ti + 1) % 7
    ss.send(1, damaged(cc.Setup(ti=ti), NOT_UNDERSTOOD))
    ss.expect(2, cc.ReleaseComplete, ti=ti, ti_flag=1, cause=96)


def unknown_ti_comes_first(ss, call):
    ss.send(1, damaged(replace(DISCONNECT, ti_flag=1), Without("cause")))
    ss.expect(2, cc.ReleaseComplete, cause=81)


def wrong_state_comes_first(ss, call):
    call.send(1, damaged(cc.Connect(), NOT_UNDERSTOOD))
    expect_status(call, 2, 98)
    enquire(call, 3, 4)


def accept_with_no_update(ss, call):
    ss.send(1, mm.LocationUpdatingAccept(location_area=ss.cell.location_area))
    ss.expect(2, mm.MmStatus, cause=98)


@pytest.mark.parametrize(
    "steps",
    [
        invalid_release,
        invalid_release_complete,
        invalid_setup,
        unknown_ti_comes_first,
        wrong_state_comes_first,
        accept_with_no_update,
    ],
)
def test_the_reference_ms_keeps_to_clause_8(steps):
    result = in_an_incoming_call(steps)
    assert result.verdict == "pass", told(result)


def test_damage_that_reaches_no_message_is_no_pass():
    def steps(ss, call):
        with damaging(ss, cc.Connect, NOT_UNDERSTOOD):
            enquire(call, 1, 2)

    result = in_an_incoming_call(steps)
    assert (result.verdict, "no CONNECT" in result.reason) == ("inconclusive", True)


def test_a_short_message_and_a_service_are_asked_for_over_at():
    profile = profile_for()
    profile = replace(
        profile, answers={**profile.answers, "TSPC_AddInfo_SS": True, "TSPC_Serv_TS22": True}
    )
    found = [item for item in whole_items(profile, "26.2.4") if item.arguments["procedure"] > 6]
    assert not_passing(run(item, profile, ModemDevice()) for item in found) == []
