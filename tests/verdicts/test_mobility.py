"""The cases of 26.7 take an MS apart. Each puts it together again, or does not begin."""

from dataclasses import replace
from types import SimpleNamespace

import pytest

from pytest_gsmconf import mmi
from pytest_gsmconf.codec.mm import UpdatingType
from pytest_gsmconf.devices.mmis.python_class import Instance
from pytest_gsmconf.devices.reference import ReferenceDevice
from pytest_gsmconf.mobile.faults.fault import parts_with
from pytest_gsmconf.mobile.interfaces import ConnectionRequest
from pytest_gsmconf.mobile.mm import MobilityManagement, Registration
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


def test_another_request_where_the_table_forbids_any_message():
    class AsksOnReject(asking(SUPPLEMENTARY, in_parallel=True)):
        def on_service_cause(self, cause):
            if self.pending_request:
                self.me.clock.after(1, self._ask)

    result = result_of("26.7.5.4", AsksOnReject)
    assert (result.verdict, result.step) == ("inconclusive", "6"), told(result)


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


def test_another_request_once_t3230_has_run_out():
    result = result_of("26.7.5.6", asking(SUPPLEMENTARY, 1.5, in_parallel=True))
    assert (result.verdict, result.step) == ("inconclusive", "5"), told(result)
