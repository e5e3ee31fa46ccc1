"""An MS that is slow to go off is not failed, and an action without effect proves nothing."""

from dataclasses import replace

import pytest

from pytest_gsmconf import mmi
from pytest_gsmconf.devices.reference import ReferenceDevice
from pytest_gsmconf.mobile.faults import FAULTS
from pytest_gsmconf.mobile.power import Power
from pytest_gsmconf.mobile.user import User
from tests.verdicts.background import StaysOn
from tests.verdicts.items import not_passing, profile_named, rig_for, run, run_on, told, whole_items
from tests.verdicts.variants import Variant

FULL = profile_named()
FIXED_SIM = {"TSPC_AddInfo_SIMRmv": False, "TSPC_AddInfo_DetachOnSIMRmv": False}
# One case for each way in which the tables switch the MS off and on.
CASES = ("26.2.2", "26.7.1", "26.7.3.2", "26.7.4.2.3", "26.7.4.3.2", "26.7.4.5.1", "26.7.6.1.1")


def shutting_down(*, before=0, after=0):
    """It works on for `before` seconds, and after its IMSI detach ignores its user for `after`."""

    class ShuttingDown(Power):
        dark_at = 0.0

        def _detach(self):
            if not self.detaching:
                self.detaching, self.dark_at = True, self.me.clock.now + before + after
                self.me.clock.after(before, lambda: self.mm.detach(self._restart))

        def switch_on(self):
            if self.me.clock.now >= self.dark_at:
                super().switch_on()

        def remove_power(self):
            assert self.me.clock.now >= self.dark_at, "it is still writing to its SIM"
            super().remove_power()

    return ShuttingDown


def results_of(variant, *cases):
    return [
        run(each, variant.profile, variant.device) for each in whole_items(variant.profile, *cases)
    ]


@pytest.mark.parametrize(
    ("part", "pixit"),
    [
        (shutting_down(before=25), {}),
        (shutting_down(after=28), {}),
        (shutting_down(before=50, after=20), {"shutdown_seconds": 75}),
    ],
)
def test_an_ms_that_is_slow_to_go_off_passes(part, pixit):
    variant = Variant((part,), FIXED_SIM, pixit)
    assert not_passing(results_of(variant, *CASES)) == []
    updates = [e for e in whole_items(variant.profile, "26.2.4") if "procedure=6" in e.name]
    assert not_passing(run(each, variant.profile, variant.device) for each in updates) == []


@pytest.mark.parametrize("seconds", [11, 11.25, 11.5, 11.75, 12])
def test_an_ms_may_go_off_in_the_middle_of_a_location_update(seconds):
    variant = Variant((shutting_down(before=seconds),), FIXED_SIM)
    assert not_passing(results_of(variant, "26.7.4.3.2")) == []


def test_a_late_detach_fails_where_the_table_forbids_it():
    parts = replace(FAULTS["detaches-unregistered"].parts, power=shutting_down(before=25))
    result = run(whole_items(FULL, "26.7.4.2.1")[0], FULL, ReferenceDevice(parts))
    assert (result.verdict, result.step) == ("fail", "26"), told(result)


def test_an_ms_that_is_slower_than_the_pixit_says_is_not_failed():
    for result in results_of(Variant((shutting_down(after=100),), FIXED_SIM), "26.2.2")[:2]:
        assert result.verdict == "inconclusive", told(result)
        assert "shutdown_seconds" in result.reason


def ignoring(*kinds):
    class Ignoring(User):
        def perform(self, action):
            if not isinstance(action, kinds):
                super().perform(action)

    return Ignoring


@pytest.mark.parametrize(
    "part",
    [ignoring(mmi.SwitchOff, mmi.RemoveSim), ignoring(mmi.SwitchOn, mmi.InsertSim)],
    ids=["off", "on"],
)
def test_a_switch_without_effect_gives_neither_pass_nor_fail(part):
    for result in results_of(Variant((part,)), "26.2.2", "26.7.4.3.2", "26.7.4.5.1", "26.7.5.8"):
        assert result.verdict == "inconclusive", told(result)
        assert "had no effect" in result.reason, told(result)


class Operator(mmi.AttendedMmi):
    """A person who needs 20 s to find out that the MS has no way to do one kind of action."""

    patience = 120

    def __init__(self, user, clock, cannot):
        self._user, self._clock, self._cannot = user, clock, cannot
        self.receipt = mmi.Receipt(clock, "")
        self.receipt.end(mmi.Progress.DONE)

    def perform(self, action):
        self.receipt = mmi.Receipt(self._clock, str(action))
        self.receipt.note_sent(str(action))
        if isinstance(action, self._cannot):
            self._clock.after(20, self._give_up)
        else:
            self._user.perform(action)
            self.receipt.end(mmi.Progress.DONE)

    def _give_up(self):
        self.receipt.end(mmi.Progress.FAILED, "the operator could not")
        raise mmi.BenchError(self.receipt.reason)

    def shows(self, sign):
        return self._user.shows(sign)

    def done(self):
        return self.receipt.has_ended


@pytest.mark.parametrize(
    ("case", "cannot"),
    [
        ("26.7.4.5.4.3", mmi.SetSearchPeriod),
        ("26.7.4.5.4.2", (mmi.SelectPlmn, mmi.SelectAutomatically)),
        ("26.7.3.2", mmi.ChangeSim),
        ("26.7.4.5.3", (mmi.RemoveSim, mmi.InsertSim)),
    ],
)
def test_what_an_operator_cannot_do_is_not_undone(case, cannot):
    class Attended(StaysOn):
        def start(self, bench):
            running = super().start(bench)
            return type(running)(Operator(running.mmi, bench.clock, cannot))

    rig = rig_for(FULL, Attended())
    assert "the operator could not" in run_on(rig, whole_items(FULL, case)[0]).reason
    assert not_passing([run_on(rig, whole_items(FULL, "26.8.1.2.3.1")[0])]) == []
