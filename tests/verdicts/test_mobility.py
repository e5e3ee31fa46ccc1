"""The cases of 26.7 take an MS apart. Each puts it together again, or does not begin."""

from dataclasses import replace
from types import SimpleNamespace

import pytest

from pytest_gsmconf import mmi
from pytest_gsmconf.codec.mm import UpdatingType
from pytest_gsmconf.devices.mmis.python_class import Instance
from pytest_gsmconf.devices.reference import ReferenceDevice
from pytest_gsmconf.mobile.faults import FAULTS
from pytest_gsmconf.mobile.faults.fault import parts_with
from pytest_gsmconf.mobile.interfaces import ConnectionRequest
from pytest_gsmconf.mobile.mm import MobilityManagement, Registration
from pytest_gsmconf.mobile.station import SeesStation
from pytest_gsmconf.mobile.user import User
from tests.verdicts.background import SMS, SUPPLEMENTARY, StaysOn, asking
from tests.verdicts.items import not_passing, profile_named, rig_for, run, run_on, told, whole_items
from tests.verdicts.sampling import shuffled

FULL = profile_named()
(CALL,) = whole_items(FULL, "26.8.1.2.3.1")


def test_an_ms_that_stays_on_passes_in_any_order():
    found, rig = whole_items(FULL, "26.7", "26.8.2", "26.14.1.4"), rig_for(FULL, StaysOn())
    assert not_passing(run_on(rig, item) for item in shuffled(found, 1)) == []


def giving_up_at(kind, occurrence):
    """A bench that cannot do an action, once."""

    class GivesUp(User):
        left = occurrence

        def perform(self, action):
            self.left -= isinstance(action, kind)
            if isinstance(action, kind) and not self.left:
                raise mmi.BenchError("given up")
            super().perform(action)

    return GivesUp


@pytest.mark.parametrize(
    ("case", "kind", "occurrence"),
    [
        ("26.7.2.2", mmi.Dial, 1),  # with the SIM invalid
        ("26.7.4.2.1", mmi.InsertSim, 1),  # with no SIM
        ("26.7.4.2.2", mmi.Dial, 1),  # in manual mode, on a forbidden PLMN
        ("26.7.4.2.3", mmi.Dial, 1),  # in a forbidden area
        ("26.7.3.2", mmi.SwitchOn, 1),  # off, with another SIM
        ("26.7.4.5.4.2", mmi.SelectPlmn, 1),  # with a search period
    ],
)
def test_an_item_that_breaks_off_spoils_no_other(case, kind, occurrence):
    rig = rig_for(FULL, StaysOn(parts_with(giving_up_at(kind, occurrence))))
    item = whole_items(FULL, case)[0]
    assert run_on(rig, item).reason.endswith("given up")
    later = (CALL, item, *whole_items(FULL, "26.7.4.2.4")[3:4])
    assert not_passing(run_on(rig, each) for each in later) == []


class OldClass(StaysOn):
    """It lists no optional action in `understands`."""

    def start(self, bench):
        user = super().start(bench).mmi
        return Instance(lambda bench, settings: user, bench, {})


def test_a_class_that_knows_no_new_action_never_fails():
    rig = rig_for(FULL, OldClass())
    results = [run_on(rig, item) for item in whole_items(FULL, "26.7")]
    others = [each for each in results if each.verdict != "pass"]
    assert 0 < len(others) < len(results)
    for result in others:
        assert result.verdict == "inconclusive", told(result)
        assert "understands" in result.reason, told(result)


def test_an_imei_that_the_pixit_lacks_is_not_taken_on_trust():
    values = {name: value for name, value in FULL.pixit_values.items() if name != "imei"}
    profile = replace(FULL, pixit_values=values)
    result = run(whole_items(profile, "26.7.3.1")[0], profile, ReferenceDevice())
    assert result.verdict == "inconclusive"
    assert "PIXIT value imei" in result.reason


def result_of(case, *parts):
    return run(whole_items(FULL, case)[0], FULL, ReferenceDevice(parts_with(*parts)))


def test_a_power_supply_that_cannot_be_interrupted():
    result = result_of("26.7.1", giving_up_at(mmi.RemovePower, 1))
    assert (result.verdict, result.step) == ("inconclusive", "10a"), told(result)


def test_an_update_that_t3211_may_have_set_off_proves_nothing():
    class AwaitsT3211(Registration):
        def on_new_cell(self, *, new_area):
            pass

    result = result_of("26.7.4.3.2", AwaitsT3211)
    assert (result.verdict, result.step) == ("inconclusive", "90"), told(result)


def test_a_message_that_is_pending_at_switch_on():
    class Pending(MobilityManagement):
        def _update_location(self, kind):
            if kind is UpdatingType.IMSI_ATTACH:
                sms = SimpleNamespace(on_request_failed=bool)
                self._requests.append(ConnectionRequest(SMS, sms))
            super()._update_location(kind)

    result = result_of("26.7.5.8.3", Pending)
    assert result.verdict == "inconclusive", told(result)
    assert "was pending" in result.reason


@pytest.mark.parametrize("case", ["26.7.4.5.4.2", "26.7.4.5.4.3"])
def test_a_request_spoils_nothing_where_no_t3212_runs(case):
    class AsksAfterUpdates(asking(SMS)):
        def on_update_accepted(self, accept):
            super().on_update_accepted(accept)
            self.me.clock.after(10, self._ask)

    assert not_passing([result_of(case, AsksAfterUpdates)]) == []


@pytest.mark.parametrize(
    ("case", "nth", "seconds"),
    [("26.7.4.3.3", 3, 2), ("26.7.4.3.4", 2, 0.1), ("26.7.4.3.4", 4, 0.1)],
)
def test_a_search_after_the_fourth_failure_never_fails(case, nth, seconds):
    class Searches(Registration):
        left = nth

        def on_failed(self):
            super().on_failed()
            self.left -= self.attempts == 4
            if self.attempts == 4 and not self.left:
                self.me.clock.after(seconds, self.on_t3212)

    result = result_of(case, Searches)
    assert result.verdict == "inconclusive", told(result)
    assert "asks for a location update" in result.reason


def test_t3212_may_run_out_between_two_attempts_to_attach():
    class ShortFirstPeriod(Registration):
        def first_period(self, period):
            return 10

    assert not_passing([result_of("26.7.4.3.4", ShortFirstPeriod)]) == []


@pytest.mark.parametrize("case", ["26.7.5.4", "26.7.5.6"])
def test_a_request_that_mm_delays_until_the_release(case):
    assert not_passing([result_of(case, asking(SUPPLEMENTARY, 1.5, in_parallel=True))]) == []


def test_a_request_where_the_row_forbids_any_access():
    class AsksWhileItIsPaged(asking(SMS)):
        def on_update_accepted(self, accept):
            super().on_update_accepted(accept)
            if accept.identity == self.sim.imsi:
                self.me.clock.after(4, self._ask)

    result = result_of("26.7.4.1", AsksWhileItIsPaged)
    assert (result.verdict, result.step) == ("inconclusive", "31"), told(result)


def test_a_request_after_switching_on_is_no_imsi_attach():
    class AsksWhenOn(asking(SUPPLEMENTARY)):
        def start(self):
            super().start()
            self.me.clock.after(10, self._ask)

    assert not_passing([result_of("26.2.2", AsksWhenOn)]) == []


@pytest.mark.parametrize(("case", "step"), [("26.7.4.3.3", "23"), ("26.7.4.3.4", "53")])
def test_a_fifth_attempt_at_t3211_does_not_pass(case, step):
    class NoLimit(Registration):
        def on_failed(self):
            super().on_failed()
            if self.attempts == 4:
                self.attempts = 0
                self.retry_after(self.me.timers.t3211)

    result = result_of(case, NoLimit)
    assert result.verdict == "inconclusive", told(result)
    assert f"step {step}" in told(result), told(result)


def test_an_unsolicited_request_with_neci_1_is_no_location_update():
    class AsksAfterUpdates(MobilityManagement, SeesStation):
        def on_update_accepted(self, accept):
            super().on_update_accepted(accept)
            if self.registration.cell.t3212:
                self.me.clock.after(100, self.station.services.query_forwarding)

    device = ReferenceDevice(parts_with(AsksAfterUpdates))
    found = [each for each in whole_items(FULL, "26.2.4") if each.arguments["procedure"] == 6]
    assert not_passing(run(item, FULL, device) for item in found) == []


def answering(**answers):
    return replace(FULL, answers={**FULL.answers, **answers})


NO_CALLS = {"TSPC_AddInfo_MOsvc": False, "TSPC_Serv_TS12": False}
WITH_CONNECTIONS = ("26.7.2.2", "26.7.3.2", "26.7.4.3.2", "26.7.5")


@pytest.mark.parametrize(
    ("lacking", "unfinished"),
    [("TSPC_Serv_TS22", set()), ("TSPC_AddInfo_NonCallSS", {"26.7.5.3", "26.7.5.8.2"})],
)
def test_an_ms_without_calls_uses_another_cm_connection(lacking, unfinished):
    profile = answering(**NO_CALLS, **{lacking: False})
    found = whole_items(profile, *WITH_CONNECTIONS)
    assert {"26.7.3.2", "26.7.5.3", "26.7.5.7.1"} <= {item.case for item in found}
    results = [run(item, profile, ReferenceDevice()) for item in found]
    others = {each.case: each.verdict for each in results if each.verdict != "pass"}
    assert others == dict.fromkeys(unfinished, "inconclusive"), not_passing(results)


@pytest.mark.parametrize(
    ("fault", "case", "step"),
    [
        ("short-message-unregistered", "26.7.2.2", "13"),
        ("call-sets-off-no-update", "26.7.4.3.2", "74"),
    ],
)
def test_an_ms_without_calls_is_checked_with_a_short_message(fault, case, step):
    profile = answering(**NO_CALLS, TSPC_AddInfo_NonCallSS=False)
    result = run(*whole_items(profile, case), profile, ReferenceDevice(FAULTS[fault].parts))
    assert (result.verdict, result.step) == ("fail", step), told(result)


def test_an_emergency_call_is_never_the_connection_that_must_be_refused():
    profile = profile_named("emergency-only")
    profile = replace(profile, answers={**profile.answers, "TSPC_AddInfo_EmgOnly": False})
    assert not_passing([run(*whole_items(profile, "26.7.2.2"), profile, ReferenceDevice())]) == []


def test_a_further_service_that_the_bench_cannot_ask_for_is_left_out():
    assert not_passing([result_of("26.7.2.2", giving_up_at(mmi.SendShortMessage, 1))]) == []


def test_an_ms_without_utran_may_have_a_usim():
    profile = answering(TSPC_Type_UTRAN=False)
    results = [run(item, profile, ReferenceDevice()) for item in whole_items(profile, "26.7.2.4")]
    assert [each.verdict for each in results] == ["pass"]


@pytest.mark.parametrize(
    ("answers", "procedures"),
    [
        ({"TSPC_AddInfo_NonCallSS": False}, {1, 2, 3, 4, 5, 6, 8}),
        ({"TSPC_AddInfo_MOsvc": False, "TSPC_AddInfo_MTsvc": False}, {5, 6, 7, 8}),
        ({"TSPC_Serv_TS11": False}, {1, 2, 4, 5, 6, 7, 8}),
    ],
)
def test_the_establishment_causes_that_a_pics_allows(answers, procedures):
    profile = answering(**answers)
    found = whole_items(profile, "26.2.4")
    assert {item.arguments["procedure"] for item in found} == procedures
    assert not_passing(run(item, profile, ReferenceDevice()) for item in found[:2]) == []
