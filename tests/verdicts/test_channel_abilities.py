"""The steps for hopping, starting times, handovers and reports tell a right MS from a wrong one.

Each runs with the primitives as objects, and with each of them taken through its L1CTL octets.
"""

from dataclasses import replace

import pytest

from pytest_gsmconf.cases import case, cells, preamble
from pytest_gsmconf.cases.declaration import declaration_of
from pytest_gsmconf.cases.layouts import with_neighbour
from pytest_gsmconf.cases.procedures import active_call
from pytest_gsmconf.codec.frequency_list import (
    VARIABLE_BIT_MAP,
    FrequencyChannelSequence,
    FrequencyList,
    FrequencyLongList,
    FrequencyShortList,
)
from pytest_gsmconf.codec.rr_elements import ChannelMode, ChannelType, StartingTime, Synchronisation
from pytest_gsmconf.devices.l1ctl import coding
from pytest_gsmconf.radio import primitives as l1
from pytest_gsmconf.runner.case_item import CaseItem
from tests.verdicts.items import Item, profile_named, run, told
from tests.verdicts.wiring import Tap, Tapped

TCH, ARFCNS = ChannelType.TCH_F, (30, 50, 70)


class OverL1ctl(Tap):
    def request(self, request):
        for message in coding.Framer().feed(coding.encode_request(request)):
            super().request(coding.decode_request(message))

    def indicate(self, indication):
        for message in coding.Framer().feed(coding.encode_indication(indication)):
            super().indicate(coding.decode_indication(message))


@pytest.fixture(params=[Tap, OverL1ctl])
def outcome(request):
    """Of these steps in an active call, with an MS whose requests `spoil` may change."""

    def of(steps, spoil=lambda primitive: primitive):
        class Spoilt(request.param):
            def request(self, primitive):
                super().request(spoil(primitive))

        @case("99", "abilities")
        @cells(with_neighbour)
        @preamble(active_call)
        def function(ss):
            steps(ss)
            ss.expect_through_connected(9)

        item = Item(function, {}, CaseItem.of(declaration_of(function), ()), False)
        return told(run(item, profile_named(), Tapped(tap=Spoilt))).removeprefix("99: ")

    return of


def hopping(**changes):
    def spoil(request):
        if isinstance(request, l1.Tune) and request.frequencies.hsn is not None:
            return replace(request, frequencies=request.frequencies._replace(**changes))
        return request

    return spoil


def hop(carriers, **options):
    def steps(ss):
        channel = ss.hopping_channel(TCH, carriers, **options)
        ss.hand_over_non_synchronised(1, 2, 3, 4, 5, cell="B", channel=channel)

    return steps


@pytest.mark.parametrize(
    "steps",
    [
        hop(ARFCNS),
        hop((31, 33), cell_allocation=FrequencyList((31, 32, 33))),
        hop(FrequencyLongList(ARFCNS, 1024)),
        hop(FrequencyShortList(ARFCNS, VARIABLE_BIT_MAP)),
        hop(FrequencyChannelSequence(ARFCNS)),
    ],
)
def test_hopping(outcome, steps):
    assert outcome(steps).startswith("pass")


@pytest.mark.parametrize("wrong", [{"hsn": 0}, {"maio": 0}, {"carriers": (30, 70, 50)}], ids=str)
def test_a_wrong_sequence_is_not_heard(outcome, wrong):
    assert outcome(hop(FrequencyLongList(ARFCNS)), hopping(**wrong)).startswith("fail at step 2")


@pytest.mark.parametrize(
    ("off", "verdict"), [(0, "pass"), (-1, "fail at step 4"), (1, "fail at step 4")]
)
def test_frequency_redefinition(outcome, off, verdict):
    def steps(ss):
        channel = ss.hopping_channel(TCH, ARFCNS)
        ss.assign(1, 2, ChannelMode.SPEECH_1, channel=channel, after_frames=100)
        ss.redefine_frequencies(3, 4, (20, 50), 60, maio=1)

    def spoil(request):
        if isinstance(request, l1.Retune):
            return replace(
                request, starting_time=StartingTime.of(request.starting_time.frame + off)
            )
        return request

    assert outcome(steps, spoil).startswith(verdict)


@pytest.mark.parametrize(
    ("off", "verdict"), [(0, "pass"), (-1, "fail at step 2"), (4, "fail at step 2")]
)
def test_starting_time_of_a_handover(outcome, monkeypatch, off, verdict):
    right = StartingTime.frames_after
    monkeypatch.setattr(StartingTime, "frames_after", lambda *given: right(*given) + off)
    found = outcome(lambda ss: ss.hand_over_non_synchronised(1, 2, 3, 4, 5, after_frames=238))
    assert found.startswith(verdict)


@pytest.mark.parametrize(
    ("kind", "advance"),
    [
        (Synchronisation.SYNCHRONISED, None),
        (Synchronisation.PRE_SYNCHRONISED, None),
        (Synchronisation.PRE_SYNCHRONISED, 9),
        (Synchronisation.PSEUDO_SYNCHRONISED, 31),
    ],
)
def test_timing_advance_of_each_kind_of_handover(outcome, kind, advance):
    moved = []

    def steps(ss):
        moved.clear()
        ss.hand_over_non_synchronised(1, 1, 1, 1, 1, cell="B")
        moved.append(True)
        ss.hand_over(2, (3,) * 4, 4, 5, cell="A", synchronisation=kind, timing_advance=advance)

    def spoil(request):
        if moved and isinstance(request, l1.SetTransmitter):
            return replace(request, timing_advance=request.timing_advance + 1)
        return request

    assert outcome(steps).startswith("pass")
    moved.clear()
    assert outcome(steps, spoil).startswith("fail at step 4")


def test_measurement_reports(outcome):
    reports = []

    def steps(ss):
        ss.hand_over_non_synchronised(1, 2, 3, 4, 5, power=8)
        reports.extend(ss.measurement_reports(6, 4.8))

    assert outcome(steps).startswith("pass")
    assert len(reports) in (9, 10)
    last = reports[-1]
    assert (last.power, last.timing_advance, last.neighbours) == (8, 20, {20: 13, 10: 13})
    assert [each.level for each in last.results.neighbours] == [60, 50]
