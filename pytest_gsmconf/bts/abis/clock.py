"""The event loop, as Abis needs it."""

import time
from collections.abc import Callable
from typing import Protocol

from ...radio.clock import Timer

# At a raised speed, air time may run out while the BTS's process only waits for a CPU.
LEAST_WALL_SECONDS = 2.0
_LOOK_SECONDS = 0.1


class WatchingClock(Protocol):
    now: float

    def at(self, time: float, callback: Callable[[], object]) -> Timer: ...

    def after(self, seconds: float, callback: Callable[[], object]) -> Timer: ...

    def run_until(self, condition: Callable[[], object], deadline: float) -> bool: ...

    def watch(self, descriptor: int, on_readable: Callable[[], object]) -> None: ...

    def unwatch(self, descriptor: int) -> None: ...


def await_process(clock: WatchingClock, condition: Callable[[], object], seconds: float) -> bool:
    """Run the clock for at most these seconds of wall time. Say whether `condition` holds."""
    end = time.monotonic() + seconds

    def over() -> object:
        return condition() or time.monotonic() >= end

    while not over():
        clock.run_until(over, clock.now + _LOOK_SECONDS)
    return bool(condition())


def await_answer(clock: WatchingClock, condition: Callable[[], object], seconds: float) -> bool:
    """Likewise in air time."""
    end = time.monotonic() + LEAST_WALL_SECONDS
    in_time = clock.run_until(condition, clock.now + seconds)
    return in_time or await_process(clock, condition, end - time.monotonic())
