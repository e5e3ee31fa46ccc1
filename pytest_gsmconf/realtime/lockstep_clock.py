"""Air time that stands still while an osmo-bts-trx works, and otherwise runs as fast as it may."""

import math
import os
import time
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import timedelta
from pathlib import Path

from ..mmi import BenchError
from .scaled_clock import ScaledClock
from .stepped_clock import BUSY_SECONDS, EPOCH, FIRST_LOOK, LONGEST_LOOK, SHORTEST_SLEEP

# In air time.
_LONGEST_DEAFNESS = 0.1
# libfaketime divides the periods of kernel timers by this rate, so that they never run out. The
# frame timer of the BTS is one, which leaves the clock indications as its only source of frames.
_RATE = "x0.00000001"


class LockstepClock(ScaledClock):
    """Runs no faster than `speed`. The load of the host has no bearing, and `lag` stays zero.

    Input is read only while the clock waits for rest, so it has the same air time in every run.
    """

    def __init__(self, speed: float = math.inf) -> None:
        super().__init__(min(speed, 1e9))
        # The programs are at rest when none of these holds.
        self.busy: list[Callable[[], bool]] = []
        self._files: list[int] = []
        self._waiting: deque[Callable[[], object]] = deque()
        self._rested = -math.inf
        self._waited = 0.0

    @contextmanager
    def published(self, path: Path) -> Iterator[None]:
        """Keep the time in `path`, for libfaketime."""
        file = os.open(path, os.O_WRONLY | os.O_CREAT, 0o600)
        self._files.append(file)
        try:
            os.pwrite(file, self._stamp(), 0)
            yield
        finally:
            self._files.remove(file)
            os.close(file)

    def when_at_rest(self, callback: Callable[[], object]) -> None:
        """Air time stands until the programs have nothing left to do, and `callback` has run."""
        self._waiting.append(callback)

    def _stamp(self) -> bytes:
        # libosmocore spins while a timer is less than 1 ms away, so the time is whole
        # milliseconds. The digits behind them keep libfaketime from rounding down.
        stamp = EPOCH + timedelta(milliseconds=int(self.now * 1000))
        return f"{stamp.isoformat(' ', 'milliseconds')}0005 {_RATE}\n".encode()

    def _approach(self, target: float) -> bool:
        if target <= self.now:
            return True
        if self._waiting or self._rested < min(self.now, target - _LONGEST_DEAFNESS):
            self._settle()
            return False
        early = (target - self.wall_time()) / self.speed
        if early > SHORTEST_SLEEP:
            time.sleep(min(early, self.LONGEST_SLEEP))
            if early > self.LONGEST_SLEEP:
                self._serve(self._ready(0))
                return False
        elif early < -LONGEST_LOOK:  # time that was lost is not made up for
            self._origin = time.monotonic() - target / self.speed
        self.now = target
        return True

    def _settle(self) -> None:
        # Looked at before the input, which is then all that the programs have to say.
        busy = any(check() for check in self.busy)
        look = min(max(self._waited / 2, FIRST_LOOK), LONGEST_LOOK) if busy else 0.0
        self._waited += look
        if self._waited > BUSY_SECONDS:
            self._waited = 0.0
            raise BenchError(f"the BTS hangs: it has not come to rest for {BUSY_SECONDS:g} s")
        ready = self._ready(look)
        self._serve(ready)
        if busy or ready:
            return
        self._waited = 0.0
        if self._rested != self.now:
            self._rested, stamp = self.now, self._stamp()
            for file in self._files:
                os.pwrite(file, stamp, 0)
        if self._waiting:
            self._waiting.popleft()()
