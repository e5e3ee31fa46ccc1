"""The way up to layer 3, for one item."""

from collections.abc import Callable
from dataclasses import dataclass, field

from ...radio.clock import Timer
from ...radio.packets import UmPacket
from ..interface import Uplink
from .clock import WatchingClock


@dataclass
class Outlet:
    """It keeps cause before effect, where the time on the air is only an estimate."""

    clock: WatchingClock
    indicate: Callable[[Uplink], None]
    capture: Callable[[UmPacket], None]
    open: bool = True
    # Each with the earliest time at which it can have been sent.
    _unsent: list[tuple[float, Timer]] = field(default_factory=list)

    def when_sent(self, soonest: float, likely: float, callback: Callable[[], object]) -> Timer:
        timer = self.clock.at(likely, lambda: self.open and callback())
        self._unsent = [each for each in self._unsent if each[1].running] + [(soonest, timer)]
        return timer

    def arrived(self, handle: Callable[[], object]) -> None:
        """What the MS may be answering counts as sent, and a wait for that can end first."""
        for soonest, timer in self._unsent:
            if soonest <= self.clock.now and (callback := timer.callback):
                timer.stop()
                self.clock.after(0, callback)
        self.later(handle)

    def later(self, handle: Callable[[], object]) -> None:
        """From a timer, so that layer 3 may run the clock without reentering a link."""
        self.clock.after(0, lambda: self.open and handle())
