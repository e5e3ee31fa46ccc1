"""The event loop, in air time."""

import itertools
from collections.abc import Callable, Iterator
from heapq import heappop, heappush, heapreplace

# The lowest and the highest rate of air time to wall time that a user may ask for.
SPEED_RANGE = (0.1, 1000)


class Timer:
    """A callback that runs at an air time, until it has run or is stopped."""

    callback: Callable[[], object] | None = None
    # Of one that runs again and again: the times after the next.
    later: Iterator[float] | None = None

    @property
    def running(self) -> bool:
        return self.callback is not None

    def stop(self) -> None:
        self.callback = None


class Clock:
    """Virtual time, which jumps to the next event."""

    # Whether the MS is another program, which may answer a little late.
    follows_wall_clock = False

    def __init__(self) -> None:
        self.now = 0.0
        # The most air time by which the bench has been late. Virtual time never is.
        self.lag = 0.0
        self._due: list[tuple[float, int, Timer]] = []
        self._order = itertools.count()

    def at(self, time: float, callback: Callable[[], object]) -> Timer:
        timer = Timer()
        timer.callback = callback
        heappush(self._due, (time, next(self._order), timer))
        return timer

    def after(self, seconds: float, callback: Callable[[], object]) -> Timer:
        return self.at(self.now + seconds, callback)

    def every(self, seconds: float, callback: Callable[[], object]) -> Timer:
        """First after one period, and then until it is stopped."""
        times = itertools.accumulate(itertools.repeat(seconds), initial=self.now + seconds)
        return self.at_each(times, callback)

    def at_each(self, times: Iterator[float], callback: Callable[[], object]) -> Timer:
        """At each of these times, which have no end, until it is stopped."""
        timer = self.at(next(times), callback)
        timer.later = times
        return timer

    def run_until(self, condition: Callable[[], object], deadline: float) -> bool:
        """Run events until `condition` holds, or else until `deadline`. Say whether it holds."""
        due = self._due
        while not condition():
            if not due or due[0][0] > deadline:
                self.now = max(self.now, deadline)
                return False
            self._run_next()
        return True

    def _run_next(self) -> None:
        due = self._due
        time, _, timer = due[0]
        if (callback := timer.callback) is None:
            heappop(due)
            return
        if timer.later is None:
            heappop(due)
            timer.callback = None
        else:
            heapreplace(due, (next(timer.later), next(self._order), timer))
        if time > self.now:
            self.now = time
        callback()
