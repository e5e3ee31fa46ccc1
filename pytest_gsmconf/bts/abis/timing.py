"""When a block is on the air. RSL does not tell, but it gives frame numbers."""

from ...radio.tdma import FRAME, Schedule, frame_at
from .rsl import FRAME_CYCLE

# A report may come so much sooner than the one before suggests.
_JITTER = 0.15


class FrameClock:
    """The frame number of a BTS, as far as RSL gives it, by the time of the clock."""

    def __init__(self, advance: int) -> None:
        # One more, for the way there and the part of a frame that has passed.
        self._advance = (advance + 1) * FRAME
        self._offset = 0.0

    def set(self, now: float, frame: int) -> None:
        self._offset = frame * FRAME - now

    def frame(self, time: float) -> int:
        return frame_at(time + self._offset) % FRAME_CYCLE

    def block_end(self, blocks: Schedule, now: float, after: float = 0.0) -> float:
        """Of the first block that the BTS can still fill `now`, and that begins after `after`."""
        start = max(now + self._advance, after)
        # The cycle keeps the time above zero, and every schedule divides it.
        shift = self._offset + FRAME_CYCLE * FRAME
        return blocks.next_block(start + shift)[1] - shift


class Pace:
    """By how much a BTS has fallen behind, from the times of the reports of one channel.

    There is one for each period of the SACCH, but the BTS may leave some out.
    """

    def __init__(self, *, traffic: bool) -> None:
        self._period = (104 if traffic else 102) * FRAME
        self._latest: float | None = None
        self._behind = 0.0

    def report(self, now: float) -> float:
        if self._latest is not None:
            self._behind += (now - self._latest + _JITTER) % self._period - _JITTER
        self._latest = now
        return self._behind


class Downlink:
    """The queue of a main signalling link, for an MS that acknowledges at once."""

    def __init__(self, frames: FrameClock, blocks: Schedule) -> None:
        self._frames, self._blocks = frames, blocks
        self._booked = self._acknowledged = 0.0
        period = blocks.period / len(blocks.starts) * FRAME
        # From the end of a block to halfway between its start and the next, as a new frame
        # number may shift the blocks a little.
        self._to_next = period / 2 - blocks.span * FRAME
        # On a FACCH the acknowledgement takes a block to come, after it has been prepared.
        self._turnaround = (2 * blocks.span + 10) * FRAME if blocks.span > 4 else 0.0
        # For a repetition or an acknowledgement that takes a block more than reckoned.
        self.margin = 2 * period + self._turnaround

    def soonest(self, now: float) -> float:
        """No block handed over now can end sooner, even if the BTS is a little quicker."""
        return self._frames.block_end(self._blocks, now - 3 * FRAME) - 2 * FRAME

    def book(self, now: float, *, numbered: bool = False) -> float:
        """Return the end of the block. An I frame waits until the last has been acknowledged."""
        after = max(self._booked, self._acknowledged if numbered else 0.0)
        self._booked = self._frames.block_end(self._blocks, now, after + self._to_next)
        if numbered:
            self._acknowledged = self._booked + self._turnaround
        return self._booked

    def acknowledged(self) -> None:
        self._acknowledged = 0.0
