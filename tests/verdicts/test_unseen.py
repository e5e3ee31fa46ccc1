"""What a base station cannot see is never a pass, and hides no fault in a later step."""

from dataclasses import replace

import pytest

from pytest_gsmconf.bts.capabilities import Capabilities, Capability
from pytest_gsmconf.bts.own import VirtualPhy
from pytest_gsmconf.bts.own.phy.virtual.observer import VirtualObserver
from pytest_gsmconf.devices.reference import ReferenceDevice
from pytest_gsmconf.mmi import Audio, CannotTell
from pytest_gsmconf.mobile import Parts
from pytest_gsmconf.mobile.faults import FAULTS
from pytest_gsmconf.mobile.station import SeesStation
from pytest_gsmconf.mobile.user import User
from pytest_gsmconf.requirements.table import breaches
from tests.verdicts.items import not_passing, profile_named, run, sample, told, whole_items

FULL = profile_named()


def cannot_tell(*arguments):
    raise CannotTell("it is dark")


@pytest.fixture
def blind(monkeypatch):
    for name in VirtualObserver.__base__.__abstractmethods__:
        monkeypatch.setattr(VirtualObserver, name, cannot_tell)
    capabilities = Capabilities({Capability.ACCESS_BURSTS: "it counts no bursts"})
    monkeypatch.setattr(VirtualPhy, "capabilities", capabilities)
    shows = User.shows
    monkeypatch.setattr(
        User, "shows", lambda self, sign: cannot_tell() if sign == Audio() else shows(self, sign)
    )


def test_no_item_fails_and_each_names_what_was_not_seen(blind):
    results = [run(item, FULL, ReferenceDevice()) for item in sample(whole_items(FULL), "blind", 2)]
    others = [result for result in results if result.verdict != "pass"]
    assert len(results) > len(others) > 10
    assert [told(result) for result in others if "but not seen: step" not in result.reason] == []


def test_the_reason_lists_the_steps(blind):
    result = run(*whole_items(FULL, "26.8.1.4.3.1"), FULL, ReferenceDevice())
    assert (result.verdict, result.step) == ("inconclusive", "6")
    assert result.reason.endswith("not seen: steps 6, 7, 8, 9, as it counts no bursts")


def test_a_later_step_can_still_fail(blind):
    device = ReferenceDevice(FAULTS["handover-ends-call"].parts)
    result = run(*whole_items(FULL, "26.8.1.4.3.1"), FULL, device)
    assert (result.verdict, result.step) == ("fail", "12")


@pytest.mark.parametrize(
    "case", ["26.8.1.2.4.13", "10.1.2.4.13", "26.9.2", "26.9.3", "26.9.7", "26.16.4", "26.16.4a"]
)
def test_an_alerting_indication_that_was_on_already_is_no_reaction(case):
    device = ReferenceDevice(FAULTS["alerting-tone-goes-on"].parts)
    result = run(whole_items(FULL, case)[0], FULL, device)
    assert result.verdict == "inconclusive"
    assert "before ALERTING was sent" in result.reason


def test_no_fault_passes(blind):
    for breach in sample(breaches(), "blind", 5):
        profile, device = profile_named(breach.pics), ReferenceDevice(FAULTS[breach.fault].parts)
        assert not_passing(run(i, profile, device) for i in whole_items(profile, breach.case)), (
            breach
        )


class Hearing(User, SeesStation):
    def shows(self, sign):
        return self.station.channel._downlink_attached if sign == Audio() else super().shows(sign)


@pytest.mark.parametrize(("fault", "verdict"), [(None, "pass"), ("tones-muted", "fail")])
def test_the_user_confirms_a_downlink_that_the_bench_cannot_see(fault, verdict, monkeypatch):
    monkeypatch.setattr(VirtualObserver, "downlink_problem", cannot_tell)
    parts = replace(FAULTS[fault].parts if fault else Parts(), user=Hearing)
    result = run(*whole_items(FULL, "26.8.1.2.6.3"), FULL, ReferenceDevice(parts))
    assert result.verdict == verdict, told(result)
