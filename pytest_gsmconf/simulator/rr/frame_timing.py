"""Starting times, and limits that are counted in TDMA frames (TS 44.018 10.5.2.38)."""

from ...codec import Message, encode
from ...codec.rr_elements import StartingTime
from ...radio.tdma import FRAME, MULTIFRAME
from ..engine.trace import Event, Kind
from .um import Um

_OCTETS_IN_A_FRAME = 20
_FRAMES_FOR_A_BLOCK = {False: MULTIFRAME, True: 9}
# L1CTL cannot name the frame of a burst or a block, so a request may reach layer 1 this late.
_SOCKET_SECONDS = 13 * FRAME
# Up to here, a program that is later still may just have been kept waiting by its host.
_HOST_SECONDS = 0.25


def starting_time(ss: Um, message: Message, cell: str, frames: int) -> tuple[StartingTime, float]:
    """For `frames` after `message` will have been sent: the element, and the time on the clock."""
    blocks = len(encode(message)) // _OCTETS_IN_A_FRAME + 2
    sending = blocks * _FRAMES_FOR_A_BLOCK[ss.main.description.is_traffic]
    number, time = ss.base_station.frame_in(cell, (sending + frames) * FRAME)
    return StartingTime.of(number), time


def check_start(ss: Um, what: str, seconds: float, allowed: float, event: Event) -> None:
    """`what` came so many `seconds` after the starting time."""
    if seconds < -FRAME / 2:
        early = f"{what} {round(-seconds / FRAME)} frames before it"
        ss.raise_failure(f"no {what} before the starting time", early, event)
    check_limit(ss, what, "the starting time", seconds, allowed, event)


def check_limit(
    ss: Um, what: str, since: str, seconds: float, allowed: float, event: Event | None = None
) -> None:
    """`what` came so many `seconds` after `since`."""
    is_program = ss.clock.follows_wall_clock
    allowed += _SOCKET_SECONDS * is_program
    expected = f"{what} within {1000 * allowed:.0f} ms of {since}"
    measured = f"{what} after {1000 * seconds:.0f} ms"
    if seconds <= allowed + FRAME / 2:
        ss.record(Kind.CHECK, f"{expected}: after {1000 * seconds:.0f} ms")
    elif seconds <= allowed + _HOST_SECONDS * is_program + ss.clock.lag + ss.time_error:
        ss.cannot_see(f"{measured} is too near the limit to judge on this bench: {expected}")
    else:
        ss.raise_failure(expected, measured, event)
