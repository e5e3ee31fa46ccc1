"""tshark reads the ARFCNs of every kind of frequency list, and the measurement results."""

import random
from dataclasses import replace
from itertools import accumulate

import pytest

from pytest_gsmconf.bts.handover_cells import handover_cells
from pytest_gsmconf.codec import decode, encode, rr
from pytest_gsmconf.codec.frequency_list import (
    VARIABLE_BIT_MAP,
    FrequencyChannelSequence,
    FrequencyList,
    FrequencyLongList,
    FrequencyShortList,
    allocated,
    mobile_allocation,
)
from pytest_gsmconf.codec.measurement import MeasurementResults, Neighbour
from pytest_gsmconf.codec.rr_elements import (
    CellDescription,
    ChannelDescription,
    ChannelType,
    StartingTime,
)
from pytest_gsmconf.radio.bands import BANDS
from pytest_gsmconf.radio.handover_bands import HANDOVER_BANDS
from tests.codec.wireshark_reading import in_segments, on_sdcch, read

HOPPING = ChannelDescription(ChannelType.TCH_F, 3, 5, None, maio=1, hsn=7)
ELEMENTS = {
    FrequencyList: "cell_allocation",
    FrequencyLongList: "frequency_list",
    FrequencyShortList: "short_list",
    FrequencyChannelSequence: "channel_sequence",
}
# By format: the most ARFCNs in 16 octets and in 9, and how far apart they may be in each.
LIMITS = {
    128: (29, 12, 128, 128),
    256: (22, 9, 256, 256),
    512: (18, 8, 512, 512),
    1024: (16, 7, 1024, 1024),
    VARIABLE_BIT_MAP: (40, 40, 112, 56),
}


def arfcns_in(reading):
    if lowest := reading.numbers("gsm_a.rr.lowest_arfcn"):
        steps = reading.numbers("gsm_a.rr.inc_skip_arfcn")
        sums = accumulate(step or 15 for step in steps)
        return lowest + [lowest[0] + total for total, step in zip(sums, steps, strict=True) if step]
    (text,) = reading.texts("gsm_a.rr.arfcn_list")
    return sorted(map(int, text.partition("=")[2].split()))


def command(**elements):
    return rr.HandoverCommand(
        cell=CellDescription(40, 1, 5), channel=HOPPING, reference=1, **elements
    )


def assert_tshark_reads(lists, folder):
    sent = [command(**{ELEMENTS[type(each)]: each}) for each in lists]
    assert [decode(encode(each)).message for each in sent] == sent
    # tshark 4.0 reads a range on past the end of a short list. It gets its octets in a long one.
    commands = [
        command(other_elements=b"\x05\x10" + each.short_list.encode().ljust(16, b"\0"))
        if each.short_list
        else each
        for each in sent
    ]
    frames = [in_segments(each) for each in commands]
    readings = read([frame for each in frames for frame in each], folder)
    for each, end in zip(lists, accumulate(map(len, frames)), strict=True):
        assert arfcns_in(readings[end - 1]) == list(each.arfcns), repr(each)
        assert not readings[end - 1].complaints, repr(each)


def test_every_format_of_every_list(tmp_path):
    chance = random.Random(1)

    def some(count, width):
        first = chance.randrange(1025 - width)
        return tuple(sorted(chance.sample(range(first, first + width), count)))

    lists = [FrequencyLongList((1, 60, 124)), FrequencyLongList((0, 5, 1023), 1024)]
    for size, (most, most_short, width, width_short) in LIMITS.items():
        for count in range(1, most + 1):
            lists += [kind(some(count, width), size) for kind in (FrequencyList, FrequencyLongList)]
        lists += [FrequencyShortList(some(n + 1, width_short), size) for n in range(most_short)]
    for count in range(1, 10):
        lists.append(FrequencyChannelSequence(tuple(sorted(chance.sample(range(1, 125), count)))))
    assert_tshark_reads(lists, tmp_path)


@pytest.mark.parametrize(
    "listed",
    [
        FrequencyShortList(tuple(range(1, 14)), 128),
        FrequencyShortList((1, 2)),
        FrequencyShortList((1, 57), VARIABLE_BIT_MAP),
        FrequencyLongList((1, 200), 128),
        FrequencyChannelSequence((447, 454)),
        FrequencyChannelSequence(tuple(range(1, 19))),
    ],
    ids=repr,
)
def test_what_does_not_fit_is_refused(listed):
    with pytest.raises(ValueError, match="ARFCNs"):
        listed.encode()


def test_mobile_allocation_has_arfcn_0_last():
    cell = (0, *range(10, 18))
    assert mobile_allocation((0, 11), cell) == b"\x01\x02"
    assert allocated(b"\x01\x02", cell) == (11, 0)


def test_starting_time_and_measurement_results(tmp_path):
    neighbours = tuple(Neighbour(60 - n, 31 - n, 9 * n + 1) for n in range(6))
    results = MeasurementResults(41, 42, neighbours, valid=False, quality_full=3, quality_sub=5)
    report = rr.MeasurementReport(results=results.encode())
    time = StartingTime.of(42432 + 40000)
    order = command(starting_time=time, timing_advance=9)
    measured, *_, ordered = read([on_sdcch(report, uplink=True), *in_segments(order)], tmp_path)
    assert report.measured == results
    meant = {
        "rxlev_full_serv_cell": [41],
        "rxlev_sub_serv_cell": [42],
        "meas_valid": [1],
        "rxqual_full_serv_cell": [3],
        "rxqual_sub_serv_cell": [5],
        "no_ncell_m": [6],
        "rxlev_ncell": [each.level for each in neighbours],
        "bcch_freq_ncell": [each.position for each in neighbours],
        "bsic_ncell": [each.bsic for each in neighbours],
    }
    assert {name: measured.numbers(f"gsm_a.rr.{name}") for name in meant} == meant
    assert [ordered.numbers(f"gsm_a.rr.{name}") for name in ("T1prim", "T3", "T2")] == [
        [30],
        [16],
        [12],
    ]
    assert time.frame == 40000
    assert (time.frames_after(39990), time.frames_after(40010)) == (10, -10)


def test_every_list_of_every_band_table(tmp_path):
    lists = []
    for name, table in HANDOVER_BANDS.items():
        own = [each for each in vars(table).values() if type(each) in ELEMENTS]
        own.append(replace(table.twelve, range_size=table.amr_range))
        own += [cell.carriers for cell in handover_cells(BANDS[name])]
        assert {arfcn for each in own for arfcn in each.arfcns} <= {*BANDS[name].arfcns}
        lists += own
    assert_tshark_reads(lists, tmp_path)
