"""An MS that keeps to the specifications passes, however it uses the freedom that they give."""

import re
from dataclasses import replace

import pytest

from pytest_gsmconf.codec import cc
from pytest_gsmconf.codec.lapdm import FrameType, decode_frame, has_short_header
from pytest_gsmconf.codec.message import Sequenced
from pytest_gsmconf.devices.reference import ReferenceDevice
from pytest_gsmconf.mobile import Parts
from pytest_gsmconf.mobile.cc import Dtmf
from pytest_gsmconf.mobile.timers import Timers
from pytest_gsmconf.radio import primitives as l1
from pytest_gsmconf.radio.bands import BANDS
from pytest_gsmconf.report.results import Verdict
from pytest_gsmconf.requirements.notes import Trait
from pytest_gsmconf.simulator.engine.trace import Kind, Trace
from tests.verdicts.items import (
    CLAUSES,
    EVERYTHING,
    gsm_cases,
    has,
    is_long,
    items,
    profile_named,
    run,
    sample,
    told,
    whole_items,
)
from tests.verdicts.sampling import is_under, pick
from tests.verdicts.variants import VARIANTS, Variant, counting_modulo
from tests.verdicts.wiring import Tap, Tapped

SEEDS = range(2, 22)
SHARE = 16
# These differ in what a capture does not hold: traffic, the user interface, or a timer that
# only a slow MS lets run out.
UNSEEN_ON_THE_AIR = {
    "frames of the new mode in U26",
    "brief signs",
    "a talker that mutes",
    "T3240 by the book",
}


def chosen_items(profile, key):
    """Under `make tamper` all. Otherwise a sample of the items that are not isolated."""
    found = [item for item in items(profile) if EVERYTHING or not item.isolated]
    return sample([item for item in found if is_under(item.case, CLAUSES)], key, SHARE)


def passing_trace(item, profile, device, seed=1):
    trace = Trace()
    result = run(item, profile, device, seed=seed, trace=trace)
    assert result.verdict is Verdict.PASS, told(result)
    return trace


def last_measured(trace):
    last = [event.text for event in trace.events if event.kind is Kind.TIMER][-1]
    return float(re.match(r"measured (\S+) s", last)[1])


def uplink(trace):
    return [event for event in trace.events if event.kind is Kind.UPLINK]


@pytest.mark.parametrize("name", VARIANTS)
def test_variant(name):
    variant = VARIANTS[name]
    profile, device, usual = variant.profile, variant.device, profile_named(variant.base)
    found = whole_items(profile, *variant.cases)
    for item in sample(found, name, 1 if variant.cases else SHARE):
        passing_trace(item, profile, device)
    if name not in UNSEEN_ON_THE_AIR and not CLAUSES:
        assert any(
            passing_trace(item, profile, device).packets
            != passing_trace(item, usual, ReferenceDevice()).packets
            for item in found
        ), "the variant does nothing that the reference MS does not"


@pytest.mark.parametrize("modulus", [2, 4])
def test_sequence_numbers(modulus):
    profile, device = profile_named(), Variant((counting_modulo(modulus),)).device
    traces = [passing_trace(item, profile, device) for item in chosen_items(profile, modulus)]
    messages = [event.message for trace in traces for event in uplink(trace)]
    used = {message.send_sequence for message in messages if isinstance(message, Sequenced)}
    assert used <= set(range(modulus))
    assert len(used) == modulus or CLAUSES


@pytest.mark.parametrize("seed", SEEDS)
def test_seed(seed):
    for item in chosen_items(profile_named(), seed):
        passing_trace(item, profile_named(), ReferenceDevice(), seed)


@pytest.mark.parametrize("band", BANDS)
def test_band(band):
    profile = Variant(pixit={"band": band}).profile
    for item in chosen_items(profile, band):
        packets = passing_trace(item, profile, ReferenceDevice()).packets
        if has(item.case, Trait.NAMES_ITS_BANDS):
            continue
        assert {packet.carrier & ~l1.PCS for packet in packets} <= set(BANDS[band].arfcns)


# The bounds are those of TS 51.010-1. T303 starts before the message that it is measured from.
@pytest.mark.parametrize(
    ("case", "timers", "bound"),
    [
        ("26.8.1.2.3.3", {"t303": 24.3}, 24),
        ("26.8.1.2.3.3", {"t303": 35.9}, 36),
        ("26.8.1.2.7.3", {"t305": 27.1}, 27),
        ("26.8.1.2.7.3", {"t305": 32.9}, 33),
        ("26.8.1.2.9.1", {"t308": 27.1}, 27),
        ("26.8.1.2.9.1", {"t308": 32.9}, 33),
        ("26.8.1.2.9.2", {"t308": 27.1, "t3240": 9}, 36),
        ("26.8.1.2.9.2", {"t308": 32.9, "t3240": 11}, 44),
        ("26.8.1.2.4.10", {"t310": 29.4}, 29.4),
        ("26.8.1.2.4.10", {"t310": 44.7}, 45),
        ("26.8.1.3.5.2", {"t313": 15.1}, 15),
        ("26.8.1.3.5.2", {"t313": 32.9}, 33),
        ("26.8.1.4.5.5", {"t323": 27.1}, 27),
        ("26.8.1.4.5.5", {"t323": 32.9}, 33),
    ],
    ids=str,
)
def test_timer_just_inside_its_bound(case, timers, bound):
    profile, device = profile_named(), ReferenceDevice(Parts(Timers(**timers)))
    trace = passing_trace(next(items(profile, case)), profile, device)
    assert last_measured(trace) == pytest.approx(bound, abs=0.3)


@pytest.mark.parametrize(("seconds", "first"), [(0, cc.StopDtmf), (2, cc.Status)])
def test_stop_dtmf_on_either_side_of_status(seconds, first):
    tone = type("Tone", (Dtmf,), {"TONE_SECONDS": seconds})
    variant = Variant((tone,), pixit={"dtmf_key_held": False})
    item = next(items(variant.profile, "26.8.1.4.1.1"))
    kinds = [type(e.message) for e in uplink(passing_trace(item, variant.profile, variant.device))]
    assert kinds[kinds.index(cc.StartDtmf) + 1] is first


class Lossy(Tap):
    """Counts the frames of acknowledged mode, in both directions, and loses number `lost`."""

    def __init__(self, bench, frames, lost):
        super().__init__(bench)
        self._frames, self._lost = frames, lost

    def _loses(self, block, direction):
        octets = block.octets
        if block.sacch or block.channel in (l1.BCCH, l1.CCCH) or not octets:
            return False
        if has_short_header(octets) or (kind := decode_frame(octets).type) is FrameType.UI:
            return False
        self._frames.append(f"{direction} {kind.name}")
        return len(self._frames) - 1 == self._lost

    def request(self, request):
        lost = isinstance(request, l1.SendBlock) and self._loses(request, "uplink")
        # No valid frame begins so, and layer 1 still reports the block as sent.
        super().request(replace(request, octets=b"\xff" * 23) if lost else request)

    def indicate(self, indication):
        lost = isinstance(indication, l1.Block) and self._loses(indication, "downlink")
        super().indicate(replace(indication, octets=None) if lost else indication)


def run_lossy(item, lost):
    frames = []
    return run(item, profile_named(), Tapped(tap=lambda bench: Lossy(bench, frames, lost))), frames


@pytest.mark.parametrize("case", gsm_cases())
def test_lost_frame(case):
    wrong = []
    for item in pick((i for i in items(profile_named(), case) if not i.isolated), "lost frame", 1):
        numbers = range(len(run_lossy(item, None)[1]))
        for lost in pick(numbers, item, 1 if is_long(case) else 2):
            result, frames = run_lossy(item, lost)
            if result.verdict is not Verdict.PASS:
                wrong.append(f"without frame {lost}, {frames[lost]}: {told(result)}")
    assert not wrong, "\n".join(wrong)
