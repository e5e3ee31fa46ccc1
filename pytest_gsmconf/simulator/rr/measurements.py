"""What the MS sends on the SACCH: measurement reports and the layer 1 header (TS 45.008 8.4)."""

from typing import NamedTuple

from ...bts.cells import sacch_information
from ...bts.observer import SacchBlock
from ...codec import DecodeError, decode, rr
from ...codec.frequency_list import in_hopping_order
from ...codec.measurement import MeasurementResults
from ..engine.rows import Step
from .um import Um

_UI_HEADER = b"\x01\x03"


class Report(NamedTuple):
    """One SACCH block. `results` is None unless it is a MEASUREMENT REPORT.

    `neighbours` has the BSIC by the ARFCN of each reported cell, or by -1 if it is not listed.
    """

    time: float
    power: int
    timing_advance: int
    results: MeasurementResults | None
    neighbours: dict[int, int]


def measurement_reports(ss: Um, step: Step, seconds: float) -> list[Report]:
    """Wait, and return the SACCH blocks that the MS has sent on the main channel meanwhile."""
    channel, began = ss.main, ss.clock.now
    ss.wait(step, seconds)
    lists = (vars(each)["neighbours"] for each in sacch_information(channel.cell)[:-1])
    listed = in_hopping_order(tuple({arfcn for each in lists for arfcn in each.arfcns}))
    return [_read(block, listed) for block in ss.observer.reports(channel) if block.time > began]


def _read(block: SacchBlock, listed: tuple[int, ...]) -> Report:
    results = None
    if block.frame.startswith(_UI_HEADER):
        try:
            message = decode(block.frame[3 : 3 + (block.frame[2] >> 2)]).message
        except DecodeError:
            message = None
        results = message.measured if isinstance(message, rr.MeasurementReport) else None
    neighbours = {
        listed[each.position] if each.position < len(listed) else -1: each.bsic
        for each in (results and results.neighbours) or ()
    }
    return Report(block.time, block.power, block.timing_advance, results, neighbours)
