"""The frames of TS 45.002 clause 7, tables 1 to 5."""

import pytest

from pytest_gsmconf.codec.rr_elements import ChannelDescription, ChannelType, ControlChannels
from pytest_gsmconf.radio import tdma


def starts(kind, subchannel=0, timeslot=0, **which):
    """The first frames of the blocks in one period, as a sender comes upon them."""
    number = ChannelDescription(kind, timeslot, 0, 1, subchannel).number
    schedule = tdma.schedule(number, **which)
    frames = {schedule.next_block(n * tdma.FRAME)[0] for n in range(schedule.period)}
    return schedule.period, sorted({frame % schedule.period for frame in frames})


@pytest.mark.parametrize(
    ("kind", "sacch", "uplink", "frames"),
    [
        (ChannelType.SDCCH_4, False, False, (22, 26, 32, 36)),
        (ChannelType.SDCCH_4, False, True, (37, 41, 47, 0)),
        (ChannelType.SDCCH_4, True, False, (42, 46, 93, 97)),
        (ChannelType.SDCCH_4, True, True, (57, 61, 6, 10)),
        (ChannelType.SDCCH_8, False, False, (0, 4, 8, 12, 16, 20, 24, 28)),
        (ChannelType.SDCCH_8, False, True, (15, 19, 23, 27, 31, 35, 39, 43)),
        (ChannelType.SDCCH_8, True, False, (32, 36, 40, 44, 83, 87, 91, 95)),
        (ChannelType.SDCCH_8, True, True, (47, 51, 55, 59, 98, 0, 4, 8)),
    ],
    ids=str,
)
def test_sdcch_and_its_sacch(kind, sacch, uplink, frames):
    found = [starts(kind, n, sacch=sacch, uplink=uplink) for n in range(len(frames))]
    assert found == [(102 if sacch else 51, [frame]) for frame in frames]


@pytest.mark.parametrize("uplink", [False, True])
@pytest.mark.parametrize(
    ("kind", "subchannel", "by_timeslot"),
    [
        (ChannelType.TCH_F, 0, (12, 25, 38, 51, 64, 77, 90, 103)),
        (ChannelType.TCH_H, 0, (12, 12, 38, 38, 64, 64, 90, 90)),
        (ChannelType.TCH_H, 1, (25, 25, 51, 51, 77, 77, 103, 103)),
    ],
    ids=str,
)
def test_the_sacch_of_a_traffic_channel(kind, subchannel, by_timeslot, uplink):
    found = [starts(kind, subchannel, n, sacch=True, uplink=uplink) for n in range(8)]
    assert found == [(104, [frame]) for frame in by_timeslot]


@pytest.mark.parametrize(
    ("kind", "subchannel", "uplink", "expected"),
    [
        (ChannelType.TCH_F, 0, False, (13, [0, 4, 8])),
        (ChannelType.TCH_F, 0, True, (13, [0, 4, 8])),
        (ChannelType.TCH_H, 0, True, (26, [0, 8, 17])),
        (ChannelType.TCH_H, 0, False, (26, [4, 13, 21])),
        (ChannelType.TCH_H, 1, True, (26, [1, 9, 18])),
        (ChannelType.TCH_H, 1, False, (26, [5, 14, 22])),
    ],
    ids=str,
)
def test_facch(kind, subchannel, uplink, expected):
    assert starts(kind, subchannel, sacch=False, uplink=uplink) == expected


@pytest.mark.parametrize("frame", [0, 1, 50, 12345, tdma.HYPERFRAME - 1, 10 * tdma.HYPERFRAME])
def test_rounding_never_moves_a_frame(frame):
    assert tdma.frame_at(frame * tdma.FRAME) == tdma.frame_at((frame + 0.9) * tdma.FRAME) == frame
    schedule = tdma.Schedule(51, (frame % 51,))
    assert schedule.next_block(frame * tdma.FRAME) == (frame, (frame + 4) * tdma.FRAME)
    assert schedule.next_block((frame + 0.1) * tdma.FRAME)[0] == frame + 51


def test_a_hyperframe_lasts_3_h_28_min_53_76_s():
    assert tdma.frame_at(3 * 3600 + 28 * 60 + 53.76) == tdma.HYPERFRAME == 2_715_648


def test_rach_slots():
    combined = [4, 5, *range(14, 37), 45, 46]
    found = [tdma.rach_frame(0, slots, combined=True) for slots in range(54)]
    assert found == combined + [frame + 51 for frame in combined]
    assert tdma.rach_frame(46, 0, combined=True) == 55
    assert [tdma.rach_frame(100, slots, combined=False) for slots in (0, 7)] == [101, 108]


@pytest.mark.parametrize(
    ("ccch_conf", "reserved", "multiframes", "imsi", "multiframe", "frame"),
    [  # 6.5.2 and 6.5.3: the group is IMSI mod 1000 mod N
        (1, 0, 5, "001010000000063", 1, 6),  # N 15, group 3
        (1, 1, 5, "001010000000063", 1, 16),  # N 10, group 3
        (1, 2, 2, "001010000007999", 1, 16),  # N 2, group 1
        (0, 0, 9, "001010000000080", 8, 46),  # N 81, group 80
        (0, 3, 2, "262011234567890", 0, 32),  # N 12, group 2
    ],
)
def test_paging_subchannel(ccch_conf, reserved, multiframes, imsi, multiframe, frame):
    control = ControlChannels(
        bs_ag_blks_res=reserved, ccch_conf=ccch_conf, bs_pa_mfrms=multiframes - 2
    )
    schedule = tdma.paging_schedule(imsi, control)
    assert (schedule.period, schedule.starts) == (51 * multiframes, (51 * multiframe + frame,))


@pytest.mark.parametrize(
    "blocks", [tdma.Schedule(51, (2, 6, 12, 16)), tdma.Schedule(104, (25,), 79)]
)
@pytest.mark.parametrize("time", [0, 0.05, 7.3, (tdma.HYPERFRAME - 60) * tdma.FRAME])
def test_the_row_of_blocks_is_that_of_one_block_after_the_other(blocks, time):
    frames, ends = blocks.blocks_from(time)
    for _ in range(20):
        frame, time = blocks.next_block(time)
        assert (next(frames), next(ends)) == (frame, time)
