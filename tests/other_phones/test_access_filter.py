"""Other phones change no verdict, keep their SIMs, and leave no identity."""

from contextlib import contextmanager
from dataclasses import replace
from itertools import product

import pytest

from pytest_gsmconf.bts.access_filter import AccessFilter
from pytest_gsmconf.codec import mm
from pytest_gsmconf.codec.common import IdentityType, MobileIdentity
from pytest_gsmconf.devices.reference import ReferenceDevice
from pytest_gsmconf.mobile.faults import fault_named
from pytest_gsmconf.report.pcap import pcap
from pytest_gsmconf.requirements import breaches
from pytest_gsmconf.simulator.engine.trace import Phase, Trace
from pytest_gsmconf.simulator.rr.access import EstablishmentCause
from tests.other_phones.crowd import (
    Caller,
    Crowded,
    Mute,
    NeverComes,
    Once,
    OtherPhone,
    Persistent,
    with_pixit,
)
from tests.verdicts.items import EVERYTHING, gsm_cases, items, profile_named, run, sample, told
from tests.verdicts.sampling import CLAUSES, is_under, shuffled

PROFILE = profile_named()
# It has no preamble.
PLAIN = next(items(PROFILE, "26.8.1.2.1.1"))
CROWDS = {
    "by IMSI": lambda at: [OtherPhone(at)],
    "by a foreign TMSI": lambda at: [OtherPhone(at, has_tmsi=True)],
    "an emergency call": lambda at: [OtherPhone(at, mm=Caller)],
    "no answer to the assignment": lambda at: [OtherPhone(at, tap=NeverComes)],
    "no answer to IDENTITY REQUEST": lambda at: [OtherPhone(at, has_tmsi=True, mm=Mute)],
    "five at once": lambda at: [OtherPhone(at + n / 50, n, has_tmsi=n % 2) for n in range(5)],
}


def among(other_phones, item, profile=PROFILE, **device):
    """The result and the trace, of which nothing names another phone."""
    trace = Trace()
    result = run(item, profile, Crowded(*other_phones, **device), trace=trace)
    output = pcap(trace.packets) + f"{result} {[str(each) for each in trace.events]}".encode()
    for other_phone in other_phones:
        assert not other_phone.shows_in(output)
        for message in other_phone.told:
            assert isinstance(message, mm.IdentityRequest) or message.cause in (13, 32)
    return result, trace


def own_case(function):
    return replace(PLAIN, function=function, arguments={})


def first_item(case):
    return next(items(PROFILE, case), None)


@pytest.fixture
def unfiltered(monkeypatch):
    """A list that grows whenever a step takes accesses that any phone may make."""
    blocks, enter = [], AccessFilter.unfiltered

    @contextmanager
    def noting(self, *arguments):
        blocks.append(arguments)
        with enter(self, *arguments):
            yield

    monkeypatch.setattr(AccessFilter, "unfiltered", noting)
    return blocks


CASES = [case for case in gsm_cases() if is_under(case, CLAUSES) and first_item(case)]


@pytest.mark.parametrize("crowd", CROWDS)
def test_a_pass_stays_a_pass(crowd, unfiltered):
    chosen = [first_item(case) for case in sample(CASES, crowd, 14)]
    answered = 0
    for item in chosen:
        seconds = run(item, PROFILE, ReferenceDevice()).air_seconds
        count = 16 if EVERYTHING else 3
        for index in range(count):
            other_phones = CROWDS[crowd](index * min(seconds, 25) / count)
            unfiltered.clear()
            result, trace = among(other_phones, item)
            if result.verdict == "inconclusive" and unfiltered:
                assert "another phone" in result.reason
                continue
            assert result.verdict == "pass", f"{told(result)} at {other_phones[0].at}"
            answered += any("was rejected" in event.text for event in trace.events)
    assert answered > len(chosen) or crowd == "no answer to the assignment" or CLAUSES


def test_an_access_after_the_last_row_fails_nothing_while_another_phone_is_screened():
    """The MS asks for its stored call as soon as it has been released."""
    result, _ = among(CROWDS["no answer to the assignment"](0), first_item("26.7.5.8.1"))
    assert result.verdict == "pass", told(result)


def test_another_phone_does_not_get_the_channel_that_the_ms_has_not_yet_left():
    """The SS has stopped sending on it at step 11, when the other phone asks for a channel."""
    result, _ = among([OtherPhone(20.3125, has_tmsi=True)], first_item("26.7.4.3.2"))
    assert result.verdict == "pass", told(result)


def one_case_for_each_fault():
    found = [each for each in breaches() if each.case in CASES and not each.pics]
    return list({each.fault: each for each in shuffled(found, "fails")}.values())


@pytest.mark.parametrize(
    "breach",
    sample(one_case_for_each_fault(), "fails", 14),
    ids=lambda each: f"{each.case}-{each.fault}",
)
def test_a_fail_stays_at_its_step(breach, unfiltered):
    """Or it becomes `inconclusive`, where the bench cannot know whose access it saw."""
    parts = fault_named(breach.fault).parts
    results = ((i, run(i, PROFILE, ReferenceDevice(parts))) for i in items(PROFILE, breach.case))
    item, alone = next(pair for pair in results if pair[1].verdict == "fail")
    for at in (0.0, 4.3, alone.air_seconds - 3):
        unfiltered.clear()
        result, _ = among([OtherPhone(at, has_tmsi=True)], item, parts=parts)
        if (result.verdict, result.step) == ("fail", alone.step):
            continue
        assert result.verdict == "inconclusive", told(result)
        # An MS that gives a wrong IMSI, or only its IMEI, cannot be told from another phone.
        unknown = "identity IM" in (alone.received or "") or "IDENTITY RESPONSE" in alone.reason
        doubts = ["may have been the MS"] + ["another phone"] * bool(unfiltered or unknown)
        assert any(doubt in result.reason for doubt in doubts), told(result)


@pytest.mark.parametrize("at", [0.0, 4.3])
def test_the_access_of_another_phone_does_not_pass_a_silent_ms(at):
    parts = fault_named("spare-bits-spoil-bcch").parts
    result, _ = among([OtherPhone(at, has_tmsi=True)], first_item("26.5.7.1.2"), parts=parts)
    assert result.verdict == "inconclusive", told(result)
    assert "another phone" in result.reason


def test_an_ms_confirms_a_rejected_access_with_its_identity():
    result, trace = among([], first_item("26.5.7.1.2"))
    assert result.verdict == "pass", told(result)
    texts = [event.text for event in trace.events]
    assert "LOCATION UPDATING REQUEST" in texts[texts.index("IMMEDIATE ASSIGNMENT REJECT") :]


def test_an_ms_that_calls_with_only_its_imei_is_not_said_to_be_silent():
    parts = fault_named("emergency-call-by-imei").parts
    result, _ = among([], first_item("26.7.4.2.2"), parts=parts)
    assert result.verdict == "inconclusive", told(result)
    assert "gave only its IMEI" in result.reason


def test_the_search_for_an_identity_would_find_one():
    other_phone, trace = OtherPhone(0), Trace()
    run(PLAIN, with_pixit(PROFILE, imsi=other_phone.identities[0].digits), Crowded(), trace=trace)
    assert other_phone.shows_in(pcap(trace.packets))


def test_one_that_comes_again_and_again_breaks_no_silence():
    other_phone = OtherPhone(5, mm=Persistent)
    result, trace = among([other_phone], own_case(lambda ss: ss.wait(1, 100)))
    assert result.verdict == "pass"
    assert [message.cause for message in other_phone.told] == [13] * 4
    assert sum("was rejected" in event.text for event in trace.events) == 1


@pytest.mark.parametrize("has_tmsi", [False, True])
def test_an_emergency_caller_is_let_go_at_once_and_not_asked(has_tmsi):
    caller = OtherPhone(8, has_tmsi=has_tmsi, mm=Caller)
    _, trace = among([caller], own_case(lambda ss: ss.wait(1, 20)))
    began = next(each.time for each in trace.packets if len(each.octets) == 1 and each.time > 8)
    assert [type(message) for message in caller.told] == [mm.CmServiceReject]
    assert caller.station.mm.ended_at - began < 1
    assert caller.station.rr.idle_in


def test_the_ms_is_known_by_its_imsi_if_its_tmsi_is_not_ours():
    def old_tmsi(sim):
        sim.tmsi = MobileIdentity.tmsi(0x1234)

    result, trace = among([], PLAIN, prepare=old_tmsi)
    assert result.verdict == "pass"
    events = [each for each in trace.events if each.message or each.text == "CHANNEL REQUEST"][:6]
    assert [each.text for each in events] == [
        "CHANNEL REQUEST",
        "IMMEDIATE ASSIGNMENT",
        "LOCATION UPDATING REQUEST",
        "IDENTITY REQUEST",
        "IDENTITY RESPONSE",
        "AUTHENTICATION REQUEST",
    ]
    assert [each.time for each in events] == sorted(each.time for each in events)
    burst = next(each for each in trace.packets if len(each.octets) == 1)
    assert (events[0].time, events[0].octets) == (burst.time, burst.octets)


def test_a_wrong_imsi_in_the_pixit_gets_a_hint():
    ours = OtherPhone(0)

    def other_sim(sim):
        sim.imsi = MobileIdentity(IdentityType.IMSI, ours.identities[0].digits)

    result, trace = among([], PLAIN, prepare=other_sim)
    assert result.verdict == "inconclusive"
    assert "not the PIXIT value imsi" in result.reason
    assert not ours.shows_in(result.reason.encode() + pcap(trace.packets))


def count_accesses(wanted):
    def case(ss):
        with ss.every_access():
            assert ss.enter_new_area(1)
            ss.run_until(bool, 8)
            ss.begin(2)
            if (count := len(ss.inbox)) != wanted:
                ss.raise_failure(f"{wanted} accesses", str(count))
            ss.inbox.clear()

    return own_case(case)


@pytest.mark.parametrize(
    ("at", "wanted", "verdict", "words"),
    [
        (None, 2, "pass", ""),
        (None, 3, "inconclusive", "may have come from another phone"),
        (6, 2, "inconclusive", "may have come from another phone"),
        (0, 2, "inconclusive", "another phone is about"),
    ],
)
def test_unanswered_accesses_cannot_be_attributed(at, wanted, verdict, words):
    result, _ = among([] if at is None else [OtherPhone(at, mm=Once)], count_accesses(wanted))
    assert result.verdict == verdict
    assert words in (result.reason or "")


def test_another_phone_that_takes_the_channel_of_a_step_makes_the_item_inconclusive():
    def case(ss):
        with ss.every_access():
            cause, kind = EstablishmentCause.LOCATION_UPDATING, mm.LocationUpdatingRequest
            ss.expect_connection(1, 2, 3, cause, kind, seconds=20)

    other_phone = OtherPhone(6, has_tmsi=True)
    result, _ = among([other_phone], own_case(case))
    assert (result.verdict, result.reason) == (
        "inconclusive",
        "a step has given its channel to another phone",
    )
    assert other_phone.told[-1].cause == 13


def test_an_access_that_nobody_follows_up_puts_a_silence_in_doubt():
    def case(ss):
        cause, kind = EstablishmentCause.LOCATION_UPDATING, mm.LocationUpdatingRequest
        ss.expect_connection(1, 2, 3, cause, kind, seconds=20)

    assert among([OtherPhone(6)], own_case(case))[0].verdict == "fail"
    assert among([OtherPhone(6, tap=NeverComes)], own_case(case))[0].verdict == "inconclusive"


def test_an_access_just_in_time_counts():
    def case(seconds):
        def body(ss):
            began = ss.clock.now
            asked.append(ss.enter_new_area(1, seconds) and ss.inbox.head.time - began)
            ss.inbox.clear()

        return own_case(body)

    asked = []
    run(case(40), PROFILE, Crowded())
    run(case(asked[0] + 0.01), PROFILE, Crowded())
    run(case(asked[0] - 0.01), PROFILE, Crowded())
    assert asked[1:] == [asked[0], False]


def test_the_ms_under_test_may_make_emergency_calls():
    answers = {name: yes and "_Serv_" not in name for name, yes in PROFILE.answers.items()}
    answers["TSPC_Serv_TS12"] = True
    profile = replace(PROFILE, answers=answers)
    for case, at in product(("26.8.1.2.2.2", "26.8.1.2.4.1", "26.8.1.2.6.1"), (0, 3, 3.5, 4, 4.5)):
        result, trace = among([OtherPhone(at)], next(items(profile, case)), profile)
        assert result.verdict == "pass", told(result)
        assert any("emergency" in str(e).lower() for e in trace.events if e.phase != Phase.START_UP)
