"""Branches of 26.14 that the reference MS does not take."""

from dataclasses import replace

import pytest

from pytest_gsmconf import mmi
from pytest_gsmconf.codec import rr
from pytest_gsmconf.codec.common import GroupCallReference
from pytest_gsmconf.devices.reference import ReferenceDevice
from pytest_gsmconf.mobile.faults import FAULTS
from pytest_gsmconf.mobile.groups import GroupCallControl
from pytest_gsmconf.mobile.mm import MobilityManagement
from pytest_gsmconf.mobile.station import SeesStation
from pytest_gsmconf.mobile.user import User
from pytest_gsmconf.simulator.engine.trace import Trace
from tests.verdicts.items import items, run, told
from tests.verdicts.variants import Variant


class RespondsAtOnce(MobilityManagement, SeesStation):
    """NOTIFICATION RESPONSE follows on the connection of the update."""

    def on_update_accepted(self, accept):
        super().on_update_accepted(accept)
        if accept.follow_on_proceed and (joined := self.station.group_rr.call):
            call = GroupCallReference(joined.reference, joined.vgcs)
            own = {"classmark": self.me.classmark, "identity": self.sim.identity}
            self.send(rr.NotificationResponse(**own, call=call))


def test_a_notification_response_may_follow_on():
    variant, trace = Variant((RespondsAtOnce,)), Trace()
    (item,) = (each for each in items(variant.profile, "26.14.9.2") if each.arguments["k"] == 2)
    result = run(item, variant.profile, variant.device, trace=trace)
    assert result.verdict == "pass", told(result)
    assert [event.text for event in trace.events if event.step == "B7"] == ["NOTIFICATION RESPONSE"]


class DigitsAsPrinted(GroupCallControl):
    def immediate_setup(self, setup):
        return replace(super().immediate_setup(setup), compressed=0x00075BCD16)


@pytest.mark.parametrize("case", ["26.14.11.3", "26.14.11.4"])
def test_the_misprinted_digits_neither_pass_nor_fail(case):
    variant = Variant((DigitsAsPrinted,))
    (item,) = items(variant.profile, case)
    result = run(item, variant.profile, variant.device)
    assert result.verdict == "inconclusive", told(result)
    assert "123456790" in told(result)


def test_a_broadcast_call_must_end_on_t_term():
    profile = Variant(base="vbs-only").profile
    (item,) = (each for each in items(profile, "26.14.6.3") if each.arguments["k"] == 2)
    result = run(item, profile, ReferenceDevice(FAULTS["call-outlives-t-term"].parts))
    assert (result.verdict, result.step) == ("fail", "B15"), told(result)


def test_a_join_that_is_lost_after_a_change_of_cell_is_repeated():
    class StillSearching(User):
        joins = 0

        def perform(self, action):
            self.joins += isinstance(action, mmi.JoinCall)
            if not (isinstance(action, mmi.JoinCall) and self.joins == 2):
                super().perform(action)

    variant, trace = Variant((StillSearching,)), Trace()
    item = next(each for each in items(variant.profile, "26.14.9.1") if "k=1 c=2" in each.name)
    result = run(item, variant.profile, variant.device, trace=trace)
    assert result.verdict == "pass", told(result)
    assert [e.step for e in trace.events if e.text.startswith("join")][1:] == ["11", "11"]
