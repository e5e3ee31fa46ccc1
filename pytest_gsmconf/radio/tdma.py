"""Where blocks lie in the TDMA frames (TS 45.002 clause 7)."""

from bisect import bisect_left
from collections.abc import Iterator
from functools import cache
from itertools import accumulate, cycle, pairwise
from typing import NamedTuple

from ..codec.rr_elements import ChannelType, ControlChannels, split_channel_number

FRAME = 0.120 / 26
HYPERFRAME = 26 * 51 * 2048
MULTIFRAME = 51
TRAFFIC_INTERVAL = 0.020

BCCH_START = 2
CCCH_STARTS = (6, 12, 16, 22, 26, 32, 36, 42, 46)
COMBINED_CCCH_BLOCKS = 3
_COMBINED_RACH = (4, 5, *range(14, 37), 45, 46)


def frame_at(time: float) -> int:
    """The count of frames since air time zero. The frame number is this modulo `HYPERFRAME`."""
    return int(time / FRAME + 1e-4)


class Schedule(NamedTuple):
    """The blocks of one logical channel in one direction."""

    period: int
    starts: tuple[int, ...]
    span: int = 4

    def next_block(self, time: float) -> tuple[int, float]:
        """The first frame and the end of the first block that begins at or after `time`."""
        period, starts, span = self
        frame = int(time / FRAME + 0.9999)
        number = frame % HYPERFRAME
        position = number % period
        for start in starts:
            if start >= position:
                break
        else:
            start = starts[0] + period
        if number + start - position >= HYPERFRAME:  # a paging cycle does not divide it
            frame += HYPERFRAME - number + starts[0]
        else:
            frame += start - position
        return frame, (frame + span) * FRAME

    def blocks_from(self, time: float) -> tuple[Iterator[int], Iterator[float]]:
        """The first frames and the ends of all blocks from `time` on. Not for a paging cycle."""
        first, _ = self.next_block(time)
        turn = self.starts.index(first % self.period)
        starts = (*self.starts[turn:], *(each + self.period for each in self.starts[: turn + 1]))
        gaps = [later - start for start, later in pairwise(starts)]
        ends = accumulate(cycle(gaps), initial=first + self.span)
        return accumulate(cycle(gaps), initial=first), map(FRAME.__mul__, ends)


@cache
def schedule(channel_number: int, *, sacch: bool, uplink: bool) -> Schedule:
    kind, subchannel, timeslot = split_channel_number(channel_number)
    if kind == ChannelType.TCH_F:
        if sacch:
            return Schedule(104, ((12 + 13 * timeslot) % 104,), 79)
        return Schedule(13, (0, 4, 8), 8)
    if kind == ChannelType.TCH_H:
        if sacch:
            return Schedule(104, ((12 + 26 * (timeslot // 2) + 13 * subchannel) % 104,), 79)
        starts = (0, 8, 17) if uplink else (4, 13, 21)
        return Schedule(26, tuple(start + subchannel for start in starts), 11)
    if kind == ChannelType.SDCCH_4:
        start = ((42, 46, 93, 97) if sacch else (22, 26, 32, 36))[subchannel]
    else:
        start = 4 * subchannel + (32 if subchannel < 4 else 67) * sacch
    period = 2 * MULTIFRAME if sacch else MULTIFRAME
    return Schedule(period, ((start + 15 * uplink) % period,))


def rach_frame(after: int, slots: int, *, combined: bool) -> int:
    """The frame of a burst that lets `slots` RACH slots pass."""
    if not combined:
        return after + 1 + slots
    multiframes, slot = divmod(_combined_slots_before(after + 1) + slots, len(_COMBINED_RACH))
    return multiframes * MULTIFRAME + _COMBINED_RACH[slot]


def rach_slots(first: int, frames: int, *, combined: bool) -> int:
    """How many of so many `frames`, from the frame `first` on, have a RACH slot."""
    if not combined:
        return frames
    return _combined_slots_before(first + max(0, frames)) - _combined_slots_before(first)


def _combined_slots_before(frame: int) -> int:
    multiframes, position = divmod(frame, MULTIFRAME)
    return multiframes * len(_COMBINED_RACH) + bisect_left(_COMBINED_RACH, position)


def ccch_blocks(control: ControlChannels) -> int:
    return COMBINED_CCCH_BLOCKS if control.combined else len(CCCH_STARTS)


def paging_schedule(imsi: str, control: ControlChannels) -> Schedule:
    """The paging sub-channel of an MS in a cell with one CCCH (6.5.2, 6.5.3)."""
    blocks = ccch_blocks(control) - control.bs_ag_blks_res
    multiframes = control.bs_pa_mfrms + 2
    multiframe, block = divmod(int(imsi[-3:]) % (blocks * multiframes), blocks)
    start = multiframe * MULTIFRAME + CCCH_STARTS[control.bs_ag_blks_res + block]
    return Schedule(multiframes * MULTIFRAME, (start,))
