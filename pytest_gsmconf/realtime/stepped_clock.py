"""Air time that a program reads from a file, so that it can stand still while either is late."""

import mmap
import os
import time
from collections.abc import Callable
from datetime import datetime, timedelta
from functools import lru_cache
from pathlib import Path

from ..mmi import BenchError
from .process_state import ProcessState
from .scaled_clock import ScaledClock

# In wall time.
BUSY_SECONDS = 10.0
FIRST_LOOK, LONGEST_LOOK = 20e-6, 0.01
SHORTEST_SLEEP = 0.002
# So often the CPU is offered to a busy program, as the shortest sleep outlasts its usual work.
_OFFERS = 4
# In air time. Only a program that is woken is found to have died or to hang.
_LONGEST_REST = 1.0
EPOCH = datetime(2020, 1, 1)


@lru_cache(maxsize=1)
def _date(seconds: int) -> bytes:
    return (EPOCH + timedelta(seconds=seconds)).isoformat(" ").encode()


def _stamp(now: float) -> bytes:
    seconds, microseconds = divmod(round(now * 1e6), 1_000_000)
    return b"%s.%06d\n" % (_date(seconds), microseconds)


class SteppedClock(ScaledClock):
    """Goes on to the next event once the program is at rest, and no faster than `speed`.

    The load of the host then has no bearing on a verdict, and `lag` stays zero. A program that
    reads the published time sees it move only at `wake`, so it rests until then.
    """

    def __init__(self, speed: float) -> None:
        super().__init__(speed)
        # The program is at rest when none of these holds.
        self.busy: list[Callable[[], bool]] = []
        self.program: ProcessState | None = None
        self._file: mmap.mmap | None = None
        self._resting = False
        self._woken_at = self._paced_until = 0.0
        self._alarm: float | None = None
        self._waited, self._offers = 0.0, 0

    def publish(self, path: Path) -> None:
        """Keep the time in `path` until `close`, as libfaketime reads a clock that stands."""
        with path.open("w+b", buffering=0) as file:
            file.write(_stamp(self.now))
            self._file = mmap.mmap(file.fileno(), 0)
        self.wake()

    def close(self) -> None:
        self.busy.clear()
        self.program, self._resting = None, False
        if self._file is not None:
            self._file.close()
            self._file = None

    def wake(self) -> None:
        self._resting, self._woken_at, self._alarm = False, self.now, None
        if self._file is not None:
            self._file[:] = _stamp(self.now)

    def alarm(self) -> float:
        if self._alarm is None and self._resting and self.program:
            self._alarm = self._woken_at + min(self.program.timeout(), _LONGEST_REST)
        return self._alarm or 0.0

    def _approach(self, target: float) -> bool:
        if target <= self.now:
            return True
        if not (self._resting or self._settle()):
            return False
        if target > self._paced_until and not self._keep_pace(target):
            return False
        self.now = target
        return True

    def _keep_pace(self, target: float) -> bool:
        """Sleep if it is too early for `target`, and say whether its time has come."""
        early = (target - self.wall_time()) / self.speed
        if early > SHORTEST_SLEEP:
            if (ready := self._ready(early)) or early > self.LONGEST_SLEEP:
                self._resting = False
                self._serve(ready)
                return False
        elif early < -LONGEST_LOOK:  # time that was lost is not made up for
            self._origin = time.monotonic() - target / self.speed
        self._paced_until = target + SHORTEST_SLEEP * self.speed
        return True

    def _settle(self) -> bool:
        """Serve the program's output, and say whether there was none and will be none."""
        # Looked at before the input, which is then all that the program has to say.
        for busy in self.busy:
            if busy():
                self._serve(self._ready(self._give_way()))
                return False
        self._offers = 0
        if ready := self._ready(0):
            self._serve(ready)
            return False
        self._resting, self._waited = self._file is not None, 0.0
        return True

    def _give_way(self) -> float:
        """How long to sleep. A stall of the whole host is no fault of the program, so these
        sleeps are summed, and the wall clock is not asked."""
        self._offers += 1
        if self._offers <= _OFFERS:
            if self._offers == 2 and self.program:
                self.program.summon()
            os.sched_yield()
            return 0
        look = min(max(self._waited / 2, FIRST_LOOK), LONGEST_LOOK)
        self._waited += look
        if self._waited > BUSY_SECONDS:
            self._waited = 0.0
            raise BenchError(f"the MS hangs: it has not come to rest for {BUSY_SECONDS:g} s")
        return look
