"""Air time that follows the wall clock."""

import select
import time
from collections.abc import Callable

from ..radio.clock import Clock


class ScaledClock(Clock):
    """Runs `speed` times as fast as the wall clock, and serves file descriptors meanwhile.

    After a stall it runs the events that it missed, in order, and `lag` says how late it was.
    """

    follows_wall_clock = True

    LONGEST_SLEEP = 1.0

    def __init__(self, speed: float) -> None:
        super().__init__()
        self.speed = speed
        self._origin: float | None = None
        self._readers: dict[int, Callable[[], object]] = {}

    def watch(self, descriptor: int, on_readable: Callable[[], object]) -> None:
        self._readers[descriptor] = on_readable

    def unwatch(self, descriptor: int) -> None:
        self._readers.pop(descriptor, None)

    def wake(self) -> None:
        """The program at the other end is about to be sent something."""

    def alarm(self) -> float:
        """Until this air time, the program is known to have nothing to do unless it is woken."""
        return 0.0

    def pause(self) -> None:
        """Air time stands still until the clock is next run, and `lag` then starts from zero."""
        self._origin = None

    def wall_time(self) -> float:
        """What the air time would be if the bench were never late."""
        return self.now if self._origin is None else (time.monotonic() - self._origin) * self.speed

    def run_until(self, condition: Callable[[], object], deadline: float) -> bool:
        if self._origin is None:
            self._origin = time.monotonic() - self.now / self.speed
            self.lag = 0.0
        while not condition():
            target = min(self._due[0][0], deadline) if self._due else deadline
            if not self._approach(max(target, self.now)) or condition():
                continue
            if self._due and self._due[0][0] <= min(self.now, deadline):
                self._run_next()
            elif self.now >= deadline:
                return False
        return True

    def _approach(self, target: float) -> bool:
        """Wait for input or for `target`, and say whether `target` was reached."""
        ready = self._ready((target - self.wall_time()) / self.speed)
        wall_time = self.wall_time()
        self.now = max(self.now, min(wall_time, target))
        self.lag = max(self.lag, wall_time - target)
        self._serve(ready)
        return self.now >= target

    def _ready(self, seconds: float) -> list[int]:
        # Unlike poll and epoll, select does not round up to milliseconds.
        return select.select(self._readers, (), (), min(max(0.0, seconds), self.LONGEST_SLEEP))[0]

    def _serve(self, ready: list[int]) -> None:
        for descriptor in ready:
            if on_readable := self._readers.get(descriptor):
                on_readable()
