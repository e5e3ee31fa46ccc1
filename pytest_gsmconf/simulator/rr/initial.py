"""The cells and the measurements of the initial tests (26.2)."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from ...bts.cells import Cell, default_cell
from ...radio.bands import Band
from ...radio.tdma import FRAME
from ..engine.rows import Step
from ..engine.trace import Kind
from .random_access import RETRANSMISSIONS, TX_INTEGERS, Access
from .steps import RrSteps

# An MS reads the BCCH at least every 30 s (TS 45.008 6.6.1).
_BCCH_SECONDS = 35


# L1CTL cannot name the frame of a burst, so that of a program may be this many slots late.
_SOCKET_SLOTS = 13


def access_cell(
    band: Band,
    *,
    combined: bool = True,
    tx_integer: int = 5,
    retransmissions: int = 1,
    neci: bool = False,
    attach: bool = False,
) -> tuple[Cell, ...]:
    """The layout of the default cell, with these parameters of the random access."""
    cell = default_cell(band)
    rach = replace(
        cell.rach,
        tx_integer=TX_INTEGERS.index(tx_integer),
        max_retransmissions=RETRANSMISSIONS.index(retransmissions),
    )
    control = replace(cell.control, ccch_conf=int(combined), attach=attach)
    return (
        replace(cell, rach=rach, control=control, selection=replace(cell.selection, neci=neci)),
    )


def await_bcch_read(ss: RrSteps, step: Step = 1) -> None:
    """A wait, or a preamble, after which an MS that has stayed on knows the cell's parameters."""
    ss.wait(step, _BCCH_SECONDS)


def check_slots(ss: RrSteps, step: Step, access: Access, allowed: range) -> int:
    """The latest request came after an `allowed` number of RACH slots. That is returned."""
    ss.begin(step)
    slots, since = access.slots, "the one before" if access.requests[1:] else "the paging"
    expected = f"{allowed[0]} to {allowed[-1]} RACH slots between CHANNEL REQUEST and {since}"
    if slots in allowed:
        ss.record(Kind.CHECK, f"{expected}: {slots}")
    elif (
        ss.clock.follows_wall_clock
        and allowed[-1] < slots <= allowed[-1] + _SOCKET_SLOTS + ss.clock.lag / FRAME
    ):
        ss.cannot_see(f"{slots} is too near the limit to judge on this bench: {expected}")
    else:
        ss.raise_failure(expected, f"{slots} slots")
    return slots


def check_spread(ss: RrSteps, step: Step, slots: Sequence[int], most: int) -> None:
    """No number of slots has come up more than `most` times."""
    ((commonest, times),) = Counter(slots).most_common(1)
    expected = f"no delay more than {most} times in {len(slots)}"
    ss.check(step, times <= most, expected=expected, found=f"{commonest} slots {times} times")
