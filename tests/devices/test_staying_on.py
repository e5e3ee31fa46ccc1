"""What the start-up skips for an MS that stays on, and that no verdict hangs on the item before."""

import pytest

from pytest_gsmconf import mmi
from pytest_gsmconf.codec.cc_elements import CauseValue
from pytest_gsmconf.mmi import BenchError
from pytest_gsmconf.mobile.cc import CallControl
from pytest_gsmconf.mobile.faults import FAULTS
from pytest_gsmconf.mobile.faults.fault import parts_with
from pytest_gsmconf.mobile.user import User
from pytest_gsmconf.simulator.engine.trace import Kind, Phase, Trace
from tests.verdicts.background import StaysOn, redialling
from tests.verdicts.items import (
    EVERYTHING,
    not_passing,
    profile_named,
    rig_for,
    run_on,
    sample,
    told,
    whole_items,
)
from tests.verdicts.sampling import shuffled

FULL = profile_named()
# The preambles of the first two dial. The body of the second pages.
CALL, CALL_THEN_PAGING, NO_PREAMBLE = "26.8.1.2.6.4", "26.8.1.2.4.11", "26.8.1.2.1.1"


def first_of(case):
    return whole_items(FULL, case)[0]


def in_a_row(*cases, parts=None):
    """Of each item, the result and the names of what its start-up has sent."""
    rig, found = rig_for(FULL, StaysOn(parts)), []
    for case in cases:
        result = run_on(rig, first_of(case), trace := Trace())
        sent = (e for e in trace.events if e.kind is Kind.DOWNLINK and e.phase is Phase.START_UP)
        found.append((result, [event.text for event in sent]))
    return found


@pytest.mark.parametrize(
    ("before", "case", "checked"),
    [
        (CALL, CALL, False),
        (NO_PREAMBLE, CALL, False),
        (CALL, NO_PREAMBLE, True),
        ("26.8.1.2.2.1", CALL, True),  # CM SERVICE REJECT
        ("26.5.2.1.1", CALL, True),  # damaged paging
        ("26.5.7.1.1", CALL, True),  # a cell that was changed
        ("26.8.2.2", CALL, True),  # other cells
        ("26.7.6.1.1", CALL, True),  # a power cycle
    ],
)
def test_only_a_call_after_a_call_goes_without_a_check(before, case, checked):
    (earlier, _), (result, sent) = in_a_row(before, case)
    assert not_passing([earlier, result]) == []
    assert ("AUTHENTICATION REQUEST" in sent) == checked
    assert checked or not sent


def test_an_ms_that_was_left_in_another_area_is_not_paged_in_vain():
    found = in_a_row("26.5.5.2.3", "26.7.4.4")
    assert not_passing(result for result, _ in found) == []
    assert "PAGING REQUEST TYPE 1" not in found[1][1]


def test_an_item_draws_the_same_whatever_came_before():
    def drawn(*before):
        rig = rig_for(FULL, StaysOn())
        for case in (*before, "26.8.1.3.4.1"):
            run_on(rig, first_of(case), trace := Trace())
        notes = (event for event in trace.events if event.phase is not Phase.START_UP)
        # A CKSN is drawn among those that the MS does not hold.
        return [e.text for e in notes if e.text.startswith("drawn") and "CKSN" not in e.text]

    assert drawn() == drawn(CALL) == drawn("26.8.2.2") != []


def test_new_cells_are_read_whole_before_the_case_hops_on_them():
    rig = rig_for(FULL, StaysOn())
    hopping = whole_items(FULL, "26.9.7")[1]
    assert not_passing(run_on(rig, item) for item in (first_of(CALL), hopping) * 2) == []


def test_nothing_is_skipped_after_a_fail():
    (earlier, _), (_, sent) = in_a_row("26.8.1.2.5.5", CALL, parts=FAULTS["ti-left-alive"].parts)
    assert earlier.verdict == "fail"
    assert sent.count("LOCATION UPDATING ACCEPT") == 2


class Forgetful(User):
    """It loses its TMSI once, between two items."""

    has_forgotten = False

    def perform(self, action):
        if isinstance(action, mmi.ReturnToIdle) and not self.has_forgotten:
            self.has_forgotten, self.sim.tmsi = True, None
        super().perform(action)


def test_what_was_presumed_in_vain_fails_no_item_and_is_not_presumed_again():
    found = in_a_row(CALL, CALL_THEN_PAGING, CALL, CALL, parts=parts_with(Forgetful))
    assert [result.verdict for result, _ in found] == ["pass", "inconclusive", "pass", "pass"]
    assert "did not begin with the TMSI" in found[1][0].reason
    assert "AUTHENTICATION REQUEST" in found[3][1]


@pytest.mark.parametrize(("before", "withdrawn"), [("26.14.1.4", True), ("26.14.11.1", False)])
def test_notifications_are_withdrawn_if_there_were_any(before, withdrawn):
    (earlier, _), (result, sent) = in_a_row(before, "26.14.11.1")
    assert not_passing([earlier, result]) == []
    # One is for the MS, and four carry an NLN.
    assert sent.count("PAGING REQUEST TYPE 1") > 1 if withdrawn else len(sent) < 6


def test_a_fault_in_the_answer_to_paging_reaches_its_step():
    parts = FAULTS["paging-response-without-key"].parts
    _, (result, _) = in_a_row(CALL, "26.9.4", parts=parts)
    assert (result.verdict, result.step) == ("fail", "4"), told(result)


@pytest.mark.parametrize("seed", range(5 if EVERYTHING else 1))
def test_any_order(seed):
    found = shuffled(sample(whole_items(FULL, "26"), seed, share=5), seed)
    rig = rig_for(FULL, StaysOn())
    assert not_passing(run_on(rig, item) for item in found) == []


@pytest.mark.parametrize(
    ("case", "steps", "power_cycle"),
    [("26.14.6.3", 14, False), ("26.14.3.2", 18, False), ("26.7.6.1.1", 20, True)],
    ids=["Tterm runs on", "a new cell allocation", "an IMSI detach gets no answer"],
)
def test_an_item_that_is_cut_short_does_not_spoil_the_next(case, steps, power_cycle):
    begun = []

    def cut_short(phase, step):
        begun.extend([step] * (phase is not Phase.START_UP))
        if len(begun) == steps:
            raise BenchError("cut short")

    device = StaysOn()
    device.power_cycle = power_cycle
    rig, item = rig_for(FULL, device), first_of(case)
    assert "cut short" in run_on(rig, item, Trace(on_step=cut_short)).reason
    assert not_passing([run_on(rig, item)]) == []


def test_an_ms_that_is_busy_with_a_redial_is_not_failed():
    (_, _), (result, _) = in_a_row("26.8.2.3", "26.8.3", parts=parts_with(redialling(3)))
    assert result.verdict == "inconclusive"
    assert "busy with a call that no step has dialled" in result.reason


def test_one_that_is_busy_for_no_reason_is():
    class AlwaysBusy(CallControl):
        def on_setup(self, setup):
            self.refuse(setup, CauseValue.USER_BUSY)

    ((result, _),) = in_a_row("26.8.3", parts=parts_with(AlwaysBusy))
    assert (result.verdict, result.step) == ("fail", "1")
