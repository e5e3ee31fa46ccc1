"""The scheduler of one downlink: the main DCCH of a channel, or its SACCH."""

from collections.abc import Callable
from functools import partial

from ...radio.clock import Clock, Timer
from ...radio.tdma import FRAME, Schedule
from .links import Multiplexer, Outgoing


class Downlink:
    """It takes each frame from `links` as late as it can, which is `lead` frames before its block.

    A late choice lets an I frame carry the newest acknowledgement. `hand_over` gets the first TDMA
    frame of the block and the LAPDm frame. It returns the block, which is kept for the capture.
    """

    def __init__(
        self,
        clock: Clock,
        blocks: Schedule,
        lead: int,
        links: Multiplexer,
        hand_over: Callable[[int, bytes], bytes],
    ) -> None:
        self._clock, self._blocks, self._lead = clock, blocks, lead
        self._links, self._hand_over = links, hand_over
        self._running = True
        # Until the next block is handed over, and until the block after it can be chosen.
        self._booking, self._pause = Timer(), Timer()
        self._unconfirmed: dict[int, Outgoing] = {}

    @property
    def busy(self) -> bool:
        """Whether a frame waits for its block, or its block has not yet ended."""
        waits = self._booking.running or (self._pause.running and self._links.has_frame)
        return waits or bool(self._unconfirmed)

    def frame_waiting(self) -> None:
        if self._running and not (self._booking.running or self._pause.running):
            frame, _ = self._blocks.next_block(self._clock.now + self._lead * FRAME)
            time = (frame - self._lead) * FRAME
            self._booking = self._clock.at(time, partial(self._fill, frame))

    def confirm(self, frame: int) -> Outgoing:
        """The block that began in this frame has ended. Return it."""
        self._links.frame_sent()
        return self._unconfirmed.pop(frame)

    def suspend(self) -> None:
        self._running = False
        self._booking.stop()

    def resume(self) -> None:
        self._running = True
        self._look_for_frame()

    def close(self) -> None:
        self.suspend()
        self._pause.stop()
        self._unconfirmed.clear()

    def _fill(self, frame: int) -> None:
        if outgoing := self._links.next_frame():
            block = self._hand_over(frame, outgoing.frame)
            self._unconfirmed[frame] = Outgoing(block, outgoing.on_air)
            free = (frame + self._blocks.span - self._lead) * FRAME
            self._pause = self._clock.at(free, self._look_for_frame)

    def _look_for_frame(self) -> None:
        if self._links.has_frame:
            self.frame_waiting()
