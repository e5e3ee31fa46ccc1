"""An MS has a life of its own, and that costs it no verdict. Nor does it hide a fault."""

import random
from dataclasses import replace
from functools import partial

import pytest

from pytest_gsmconf.codec import UnknownMessage, cc
from pytest_gsmconf.devices.reference import ReferenceDevice
from pytest_gsmconf.mobile.cc import Call
from pytest_gsmconf.mobile.faults import FAULTS
from pytest_gsmconf.mobile.faults.fault import parts_with
from pytest_gsmconf.mobile.rr import CellSelection
from pytest_gsmconf.radio.bands import BANDS
from pytest_gsmconf.radio.tdma import FRAME, HYPERFRAME
from pytest_gsmconf.requirements.notes import Trait
from pytest_gsmconf.simulator.engine.trace import Kind, Trace
from tests.verdicts import background
from tests.verdicts.background import SMS, SUPPLEMENTARY, StaysOn, asking, camping_after, redialling
from tests.verdicts.items import (
    EVERYTHING,
    has,
    not_passing,
    profile_named,
    rig_for,
    run,
    run_on,
    sample,
    told,
    whole_items,
)
from tests.verdicts.sampling import pick, shuffled
from tests.verdicts.variants import Variant

FULL = profile_named()
TIMES = [step / 4 for step in range(1, 60)] if EVERYTHING else [0.25, 1, 1.5, 2.25, 4, 7, 30]
WRAP = HYPERFRAME * FRAME


def results(*parts, cases=(), share=8, key=0):
    device = Variant(parts).device
    return [run(item, FULL, device) for item in sample(whole_items(FULL, *cases), key, share)]


def forbids_updates(case):
    return case.startswith("26.7.") or has(case, Trait.FORBIDS_UPDATES)


def wrong_beside(found, *reasons):
    """Those that neither pass nor are inconclusive for one of these reasons."""
    return [
        told(result)
        for result in found
        if result.verdict != "pass"
        and not (result.verdict == "inconclusive" and any(r in result.reason for r in reasons))
    ]


@pytest.mark.parametrize("service", [SMS, SUPPLEMENTARY, None], ids=str)
@pytest.mark.parametrize("seconds", TIMES)
def test_a_request_in_idle_mode(seconds, service):
    found = results(asking(service, seconds), share=40, key=f"{seconds} {service}")
    # An update with no cause is just what these tables forbid.
    found = [each for each in found if service or not forbids_updates(each.case)]
    assert wrong_beside(found, "has interfered with the step", "needs it unregistered") == []


@pytest.mark.parametrize("seconds", TIMES)
def test_a_request_on_the_connection_of_the_case(seconds):
    found = results(asking(SUPPLEMENTARY, seconds, in_parallel=True), share=12, key=seconds)
    assert wrong_beside(found, "has interfered with the step", "has upset the measurement") == []


def test_three_queued_messages():
    found = results(asking(SMS, 0.3, 0.4, 0.5))
    assert not_passing(each for each in found if not each.case.startswith("26.7.4.")) == []


@pytest.mark.parametrize("seconds", [3, 5, 12])
def test_a_redial(seconds):
    cases = ("26.8.1.2.1", "26.8.1.2.2", "26.8.1.2.3", "26.8.1.2.4.11", "26.8.1.2.5.6", "26.8.2")
    assert not_passing(results(redialling(seconds), cases=cases, share=1)) == []


def test_an_ms_that_never_rests_is_inconclusive():
    (result,) = results(redialling(0.1), cases=["26.8.1.2.4.11"])
    assert result.verdict == "inconclusive"
    assert "does not come to rest" in result.reason


def test_the_trace_sets_a_request_of_its_own_apart():
    (item,), trace = whole_items(FULL, "26.8.1.2.1.1"), Trace()
    assert run(item, FULL, Variant((asking(SMS, 0.9),)).device, trace=trace).verdict == "pass"
    requests = [event for event in trace.events if event.text == "CM SERVICE REQUEST"]
    assert [(e.message.service_type == SMS, e.step) for e in requests] == [
        (True, None),
        (False, "3"),
    ]


def test_messages_that_a_wait_does_not_forbid():
    (item,), trace = whole_items(FULL, "26.8.3"), Trace()
    assert run(item, FULL, Variant((background.Chatty,)).device, trace=trace).verdict == "pass"
    assert "NOTIFY" in [event.text for event in trace.events]


@pytest.mark.parametrize("seconds", [0, 0.1, 1])
@pytest.mark.parametrize(
    "message",
    [cc.StatusEnquiry(), UnknownMessage(type_code=0x3A, body=b"\x00")],
    ids=["enquiry", "facility"],
)
def test_a_message_within_the_call(message, seconds):
    ms = background.sending_in_u10(message, seconds)
    found = results(ms, key=seconds) + results(
        ms, cases=("26.8.1.4.3", "26.8.2.1", "10.1.2.6", "10.1.4"), share=1
    )
    # It may come just where the MS must take no action.
    assert wrong_beside(found, "it may have been a reaction") == []


def test_an_enquiry_gets_the_state_of_the_network():
    (item,), trace = whole_items(FULL, "26.8.3"), Trace()
    run(
        item, FULL, Variant((background.sending_in_u10(cc.StatusEnquiry(), 1),)).device, trace=trace
    )
    sent = [e.message for e in trace.events if e.kind is Kind.DOWNLINK and e.text == "STATUS"]
    assert [(each.state, each.cause.value, each.ti_flag) for each in sent] == [(10, 30, 0)]


@pytest.mark.parametrize("case", ["26.8.1.4.1.1", "10.1.4.1.1"])
@pytest.mark.parametrize(("heeds_key", "verdict"), [(True, "pass"), (False, "inconclusive")])
def test_a_tone_limit_does_not_stand_in_for_the_key(case, heeds_key, verdict):
    (result,) = results(background.limiting_tones(3, heeds_key=heeds_key), cases=[case], share=1)
    assert result.verdict == verdict, told(result)
    assert heeds_key or "dtmf_key_held" in result.reason


@pytest.mark.parametrize(("after", "step"), [(0, "1"), (20, "4")])
def test_a_data_call_that_is_connected_for_a_second(after, step):
    class Briefly(Call):
        def on_progress(self, message):
            super().on_progress(message)
            for seconds, attached in ((after, True), (after + 1, False)):
                self.me.clock.after(seconds, lambda on=attached: self.attach(on))

        def attach(self, attached):
            self.attached = attached
            self.cc.attach_user()

    profile = profile_named("data-only")
    result = run(whole_items(profile, "26.8.1.2.4.4")[0], profile, Variant((Briefly,)).device)
    assert (result.verdict, result.step) == ("fail", step), told(result)


@pytest.mark.parametrize("seconds", [3, 5.5, 8, 15])
def test_slow_to_camp(seconds):
    """Only where a table gives it less time does it go without a verdict."""
    found = results(camping_after(lambda: seconds), key=seconds)
    found += results(
        camping_after(lambda: seconds), cases=("26.14", "26.8.1.2.3.3"), share=2, key=seconds
    )
    timed = Trait.SHORT_TIME_TO_CAMP, Trait.TIMES_CAMPING
    wrong = not_passing(r for r in found if not has(r.case, *timed))
    assert wrong == []


def test_a_time_to_camp_that_varies():
    found = []
    for item in sample(whole_items(FULL), "camping", 8):
        seconds = partial(random.Random(item.name).uniform, 0, 15)
        found.append(run(item, FULL, Variant((camping_after(seconds),)).device))
    found = [result for result in found if not has(result.case, Trait.TIMES_CAMPING)]
    assert wrong_beside(found, "idle_seconds") == []


@pytest.mark.parametrize(
    ("seconds", "idle_seconds", "verdict"),
    [(7, 1, "pass"), (15, 1, "inconclusive"), (15, 18, "pass"), (40, 1, "fail")],
)
def test_slower_than_a_table_waits(seconds, idle_seconds, verdict):
    variant = Variant((camping_after(lambda: seconds),), pixit={"idle_seconds": idle_seconds})
    result = run(*whole_items(FULL, "26.8.1.2.9.2"), variant.profile, variant.device)
    assert result.verdict == verdict, told(result)
    assert verdict != "inconclusive" or "idle_seconds" in result.reason


@pytest.mark.parametrize("case", ["26.8.1.2.1.1", "26.8.1.3.1.1"])
def test_an_ms_that_never_camps_again_has_not_reached_step_1(case):
    deaf = type("Deaf", (CellSelection,), {"resume": CellSelection.switch_off})
    (result,) = results(deaf, cases=[case])
    assert result.verdict == "inconclusive"
    assert "idle_seconds" in result.reason


@pytest.mark.parametrize(
    ("fault", "case", "step"),
    [
        ("dial-ignored", "26.8.1.2.1.1", "1"),
        ("wrong-establishment-cause", "26.8.1.2.1.1", "1"),
        ("paging-ignored", "26.8.1.3.1.1", "2"),
        ("wrong-service-type", "26.8.1.2.1.1", "3"),
    ],
)
def test_a_true_fault_at_the_start_fails_though_the_ms_is_slow_to_camp(fault, case, step):
    device = ReferenceDevice(replace(FAULTS[fault].parts, camping=camping_after(lambda: 13)))
    result = run(*whole_items(FULL, case), FULL, device)
    assert (result.verdict, result.step) == ("fail", step), told(result)


@pytest.mark.parametrize(
    "ue",
    [
        background.Measuring,
        *map(background.attaching, ("before", "after", "alone")),
        background.AttachingAsTheUserDials,
    ],
    ids=["measuring", "attach before", "attach after", "attach alone", "attach first"],
)
def test_a_ue_with_affairs_of_its_own(ue):
    chosen = whole_items(FULL, "10.1.4") + sample(whole_items(FULL, "10"), ue.__name__, 15)
    traces, device = [Trace() for _ in chosen], Variant((ue,)).device
    found = [run(item, FULL, device, trace=t) for item, t in zip(chosen, traces, strict=True)]
    assert not_passing(result for result in found if result.case != "10.1.2.1.1") == []
    assert wrong_beside(found, "had opened the RRC connection") == []
    assert {"MEASUREMENT REPORT", "ATTACH REJECT"} & {event.text for event in traces[0].events}


@pytest.mark.parametrize("seconds", [0.1, 0.9, 1.5, 3])
def test_a_ue_that_sends_a_message(seconds):
    ue = asking(SMS, seconds, in_parallel=True)
    assert not_passing(results(ue, cases=["10.1.4"], share=1)) == []
    assert wrong_beside(results(ue, cases=["10"], share=15, key=seconds), "has interfered") == []


def in_a_row(profile, device, found):
    rig = rig_for(profile, device)
    return [run_on(rig, item) for item in found]


LAYOUTS = ("26.8.1.4.2", "26.8.1.4.3", "26.8.2", "26.14.1.2", "26.14.1.3", "26.14.1.4", "26.8.3")


@pytest.mark.parametrize(
    "search", [CellSelection, background.SlowSearch], ids=["quick", "slow search"]
)
@pytest.mark.parametrize("band", sorted({*pick(BANDS, "bands", 1), "850"}))
def test_an_ms_that_stays_on_follows_the_cells(band, search):
    profile = Variant(pixit={"band": band}).profile
    found = shuffled(whole_items(profile, *LAYOUTS), band)
    assert not_passing(in_a_row(profile, StaysOn(parts_with(search)), found)) == []


def test_one_that_stays_on_and_is_slow_to_camp_forgets_the_calls_of_the_last_item():
    device = StaysOn(parts_with(camping_after(lambda: 12)))
    assert not_passing(in_a_row(FULL, device, whole_items(FULL, "26.14.1.3"))) == []


@pytest.mark.parametrize("before", [3, 7, 8, 9, 30])
def test_across_the_end_of_the_hyperframe(before):
    found = whole_items(FULL, "26.8.1.3.1", "26.8.1.4.3.1", "26.14.1.1")
    for item in found:
        trace = Trace()
        result = run(item, FULL, StaysOn(start=WRAP - before), trace=trace)
        assert result.verdict == "pass", told(result)
        assert max(packet.frame for packet in trace.packets) < HYPERFRAME
        assert not any("repeated" in e.text for e in trace.events), "a paging was lost"
