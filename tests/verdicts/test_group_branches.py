"""Branches of 26.14 and 26.16 that the reference MS does not take."""

from dataclasses import replace

import pytest

from pytest_gsmconf import mmi
from pytest_gsmconf.codec import mm, rr
from pytest_gsmconf.codec.common import GroupCallReference
from pytest_gsmconf.devices.reference import ReferenceDevice
from pytest_gsmconf.mobile.faults import FAULTS
from pytest_gsmconf.mobile.groups import GroupCallControl, GroupRr, Notifications
from pytest_gsmconf.mobile.mm import MobilityManagement
from pytest_gsmconf.mobile.rr import RadioResource
from pytest_gsmconf.mobile.station import SeesStation
from pytest_gsmconf.mobile.user import User
from pytest_gsmconf.radio.tdma import FRAME
from pytest_gsmconf.simulator.engine.trace import Trace
from pytest_gsmconf.simulator.gcc.random_delay import MOST_INTERVALS
from tests.verdicts.background import SMS, asking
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


def first_result(variant, case, trace=None):
    return run(next(items(variant.profile, case)), variant.profile, variant.device, trace=trace)


def test_a_request_while_a_notification_is_to_be_ignored_is_no_pass():
    result = first_result(Variant((asking(SMS, 25),)), "26.14.1.1")
    assert (result.verdict, result.step) == ("inconclusive", "2"), told(result)
    assert "it may have been a reaction" in result.reason


def test_a_refusal_that_could_not_be_asked_for_is_no_pass():
    class OnlyDescribedCalls(Notifications):
        def _note(self, entry, seconds):
            if entry.channel:
                super()._note(entry, seconds)

    result = first_result(Variant((OnlyDescribedCalls,)), "26.14.1.4")
    assert (result.verdict, result.step) == ("inconclusive", "3"), told(result)


@pytest.mark.parametrize("case", ["26.14.4.2", "26.14.4.3"])
def test_a_delay_that_is_long_the_same_by_chance_passes(case):
    class Unlucky(GroupRr):
        delays = 0

        def _after(self, seconds, then):
            self.delays += 1
            frames = 0 if self.delays < 40 else self.me.random.randrange(4)
            self._repetition = self.me.clock.after(seconds + frames * FRAME, then)

    trace = Trace()
    result = first_result(Variant((Unlucky,)), case, trace)
    assert result.verdict == "pass", told(result)
    assert sum(e.step == "1" and e.text == "UPLINK FREE" for e in trace.events) > 2


@pytest.mark.parametrize("frames", [4, 5])
def test_the_stated_chance_that_a_random_delay_fails(frames):
    """Each case has two checks. All intervals lie in one of `frames` - 1 pairs of neighbours."""
    assert 2 * (frames - 1) * (2 / frames) ** MOST_INTERVALS < 1e-6


def test_the_second_update_may_have_the_registration_of_the_table():
    class AsInTheTable(RadioResource):
        earlier = None

        def octets_of(self, message):
            if isinstance(message, mm.LocationUpdatingRequest):
                if self.earlier and message.identity.digits == self.me.profile.imsi:
                    message = self.earlier
                self.earlier = message
            return super().octets_of(message)

    trace = Trace()
    result = first_result(Variant((AsInTheTable,)), "26.14.9.2", trace)
    assert result.verdict == "pass", told(result)
    first, second = (e.message for e in trace.events if e.step in ("14", "20") and e.message)
    assert first.identity == second.identity


def test_an_ms_that_originates_no_call_is_still_sent_to_a_group_channel():
    class StaysIdle(GroupRr):
        def on_channel_left(self, group_channel):
            super().on_channel_left(None)

    result = first_result(Variant((StaysIdle,), base="listener"), "26.14.9.2")
    assert (result.verdict, result.step) == ("fail", "35"), told(result)


@pytest.mark.parametrize(
    ("base", "lacking", "case", "step"),
    [
        ("vbs-only", "TSPC_AddInfo_VBS_Listening", "26.14.6.3", "18"),
        (None, "TSPC_AddInfo_AlertInd", "26.16.4a", "14"),
    ],
)
def test_a_row_that_the_pics_makes_impossible_is_no_pass(base, lacking, case, step):
    result = first_result(Variant(pics={lacking: False}, base=base), case)
    assert (result.verdict, result.step) == ("inconclusive", step), told(result)
    assert lacking in result.reason


def test_amr_without_telephony_is_tested_in_emergency_calls():
    variant = Variant(pics={"TSPC_AddInfo_Full_rate_version_3": True}, base="emergency-only")
    assert not [*items(variant.profile, "26.16.4"), *items(variant.profile, "26.16.4a")]
    for case in ("26.16.5", "26.16.11"):
        result = first_result(variant, case)
        assert result.verdict == "pass", told(result)


def test_an_ms_without_calls_is_not_brought_into_u10():
    profile = Variant(pics={"TSPC_AddInfo_MOsvc": False, "TSPC_AddInfo_MTsvc": False}).profile
    assert {each.arguments["k"] for each in items(profile, "26.14.1.1")} == {1, 3, 4}


def test_a_message_that_only_coincides_with_an_ignored_notification_passes():
    class ClassmarkOnce(Notifications):
        done = False

        def on_in_band(self, entry):
            super().on_in_band(entry)
            if not self.done:
                self.done = True
                self.rr.send(rr.ClassmarkChange(classmark=self.me.classmark))

    variant, trace = Variant((ClassmarkOnce,)), Trace()
    (item,) = (each for each in items(variant.profile, "26.14.1.1") if each.arguments["k"] == 3)
    result = run(item, variant.profile, variant.device, trace=trace)
    assert result.verdict == "pass", told(result)
    assert sum(e.step == "21" and e.text == "NOTIFICATION/FACCH" for e in trace.events) == 2
