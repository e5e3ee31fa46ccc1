"""The freedom that only a UE on UTRAN has. `test_variety` has what both radios share."""

from dataclasses import replace

import pytest

from pytest_gsmconf.codec import rrc
from pytest_gsmconf.devices.reference import ReferenceDevice
from pytest_gsmconf.mobile import Parts
from pytest_gsmconf.mobile.cc import Call
from pytest_gsmconf.mobile.rrc import RadioResourceControl
from pytest_gsmconf.mobile.timers import Timers
from tests.verdicts.background import SMS, asking, redialling
from tests.verdicts.items import profile_named, run, sample, told, whole_items
from tests.verdicts.test_variety import SEEDS, last_measured, passing_trace
from tests.verdicts.variants import Variant

FULL = profile_named()


class AlertingOvertakes(RadioResourceControl):
    """Its answer to RADIO BEARER SETUP is on another radio bearer, and comes second."""

    def on_reconfigured(self, command):
        self._has_speech_bearer = True
        self.mm.on_channel_changed()
        super().on_reconfigured(command)


class ConfirmsReleaseOnce(RadioResourceControl):
    """The repeat is sent in unacknowledged mode, and is lost."""

    def on_message(self, message):
        release = isinstance(message, rrc.RrcConnectionRelease)
        super().on_message(replace(message, repetitions=0) if release else message)


class LeavesDpchToAbort(RadioResourceControl):
    def abort(self):
        self.end()


class IndicatesAndLeaves(RadioResourceControl):
    """It does not stay for the release."""

    def abort(self):
        super().abort()
        self._start_timer(0.05, self.end)


class ConnectsBeforeBearer(Call):
    """TS 24.008 5.2.2.3.2 makes only alerting wait for the bearer."""

    def offer(self, setup, *, waiting):
        super().offer(setup, waiting=waiting)
        if setup.signal is None:
            self.answer()


class FirstCellUpdateLost(RadioResourceControl):
    lost = False

    def transmit(self, message):
        if isinstance(message, rrc.CellUpdate) and not self.lost:
            self.lost = True
        else:
            super().transmit(message)


class DefinesCcEstablishment(RadioResourceControl):
    """To a UE with CCBS, type 0x04 is a message, which these states do not take."""

    def on_direct_transfer(self, transfer):
        if transfer.nas[0] & 15 == 3 and transfer.nas[1] == 0x04:
            transfer = replace(transfer, nas=bytes([transfer.nas[0], 0x0F]))
        super().on_direct_transfer(transfer)


EMERGENCY_ONLY = {"pc_OnlyEmergency": True, "pc_MT_Serv": False, "pc_Speech": False}
VARIANTS = {
    "ALERTING first": Variant((AlertingOvertakes,), cases=("10.1.3.3.2", "10.1.3.5.4", "10.3")),
    "CONNECT first": Variant((AlertingOvertakes,), base="umts-only", cases=("10.1.3.5.4",)),
    "one confirmation": Variant((ConfirmsReleaseOnce,), cases=("10.1.2.9.2", "10.1.2.1.1")),
    "a local abort": Variant((LeavesDpchToAbort,), cases=("10.1.2.9.2",)),
    "an indication and an abort": Variant((IndicatesAndLeaves,), cases=("10.1.2.9.2",)),
    "CONNECT before the bearer": Variant(
        (ConnectsBeforeBearer,), base="umts-only", cases=("10.1.3.5.4", "10.1.3.5.5", "10.3")
    ),
    "a lost CELL UPDATE": Variant((FirstCellUpdateLost,), cases=("10.1.2.2.3", "10.1.3.5.7")),
    "CCBS": Variant((DefinesCcEstablishment,), cases=("10.1.2.3.7",)),
    "no incoming calls": Variant(pics={"pc_MT_Serv": False}, cases=("10.1.2.6.6",)),
    "immediate connect": Variant(base="umts-only", cases=("10.1.2.6.6", "10.1.3.3", "10.1.3.5")),
}


@pytest.mark.parametrize("name", VARIANTS)
def test_variant(name):
    variant = VARIANTS[name]
    for item in whole_items(variant.profile, *variant.cases):
        passing_trace(item, variant.profile, variant.device)


@pytest.mark.parametrize(
    "variant",
    [Variant(base="umts-only"), Variant(base="umts-only", pics=EMERGENCY_ONLY)],
    ids=["speech", "emergency calls"],
)
def test_a_ue_without_gsm(variant):
    for item in sample(whole_items(variant.profile, "10"), "no GSM", 6):
        passing_trace(item, variant.profile, variant.device)


@pytest.mark.parametrize("seed", SEEDS)
def test_seed(seed):
    for item in sample(whole_items(FULL, "10"), seed, 45):
        passing_trace(item, FULL, ReferenceDevice(), seed)


@pytest.mark.parametrize(
    ("case", "timers", "bound"),
    [
        ("10.1.2.3.3", {"t303": 27.6}, 27),
        ("10.1.2.3.3", {"t303": 33.4}, 33),
        ("10.1.2.4.10", {"t310": 27.1}, 27),
        ("10.1.2.4.10", {"t310": 32.9}, 33),
        ("10.1.2.7.3", {"t305": 27.1}, 27),
        ("10.1.2.7.3", {"t305": 32.9}, 33),
        ("10.1.2.9.1", {"t308": 27.1}, 27),
        ("10.1.2.9.1", {"t308": 32.9}, 33),
        ("10.1.2.9.2", {"t308": 32.9, "t3240": 11}, 44),
        ("10.1.3.5.2", {"t313": 15.1}, 15),
        ("10.1.3.5.2", {"t313": 32.9}, 33),
    ],
    ids=str,
)
def test_timer_just_inside_its_bound(case, timers, bound):
    device = ReferenceDevice(Parts(Timers(**timers)))
    assert last_measured(passing_trace(*whole_items(FULL, case), FULL, device)) == pytest.approx(
        bound, abs=0.3
    )


@pytest.mark.parametrize(
    ("variant", "verdict", "reason"),
    [
        (Variant((redialling(5),)), "fail", "CM SERVICE REQUEST"),
        (Variant((redialling(5),), {"pc_AutocallingSupported": True}), "inconclusive", "redial"),
        (Variant((asking(SMS, 30),)), "inconclusive", "unsolicited CM SERVICE REQUEST"),
        (Variant((asking(None, 30),)), "inconclusive", "unsolicited LOCATION UPDATING REQUEST"),
    ],
)
def test_a_request_after_a_radio_link_failure(variant, verdict, reason):
    result = run(*whole_items(FULL, "10.1.2.4.11"), variant.profile, variant.device)
    assert (result.verdict, result.step) == (verdict, "4"), told(result)
    assert reason in result.reason


def test_telephony_that_connects_at_once_leaves_the_ss_no_call_to_ring_with():
    variant = Variant(pixit={"immediate_connect_services": ("TS11",)})
    result = run(*whole_items(FULL, "10.1.3.4.1"), variant.profile, variant.device)
    assert result.verdict == "inconclusive"
    assert "immediate_connect_services" in result.reason


@pytest.mark.parametrize(("answer", "waits"), [(None, True), (False, False)])
def test_call_waiting_follows_gsm_only_if_umts_has_no_answer(answer, waits):
    answers = {**FULL.answers, "pc_SS_CallWaitingSupp": answer}
    profile = replace(FULL, answers={k: v for k, v in answers.items() if v is not None})
    trace = passing_trace(*whole_items(profile, "10.1.2.6.6"), profile, ReferenceDevice())
    assert ("CALL CONFIRMED" in [event.text for event in trace.events]) == waits
