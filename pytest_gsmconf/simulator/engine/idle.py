"""What the SS knows of an MS that has no connection."""

from collections.abc import Callable
from typing import NamedTuple

from ...radio.clock import Clock


class Trigger(NamedTuple):
    """The paging or the action that is to make the MS ask for a connection."""

    time: float
    repeat: Callable[[], None]
    withdraw: Callable[[], None] | None = None
    # Whether it is lost on an MS that has not camped yet.
    needs_camping: bool = True


class Idle:
    def __init__(self, clock: Clock, camping_seconds: float) -> None:
        self._clock = clock
        self.released_at = clock.now
        # The PIXIT's value, or more once the MS has been seen to need it.
        self.camping_seconds = camping_seconds
        # Whether a step has waited since the release, and so set the time for camping.
        self.waited = False
        self.prompt: Trigger | None = None
        # Whether the MS has answered a prompt since the start-up.
        self.confirmed = False
        # From the latest prompt to the access.
        self.answer_seconds = 0.0

    def enter(self) -> None:
        self.released_at, self.waited = self._clock.now, False

    @property
    def seconds(self) -> float:
        return self._clock.now - self.released_at
