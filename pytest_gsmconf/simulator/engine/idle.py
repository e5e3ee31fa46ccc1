"""How long the MS has been without a connection, and how long it needs to camp."""

from ...radio.clock import Clock


class Idle:
    def __init__(self, clock: Clock, camping_seconds: float) -> None:
        self._clock = clock
        self.released_at = clock.now
        # The PIXIT's value, or more once the MS has been seen to need it.
        self.camping_seconds = camping_seconds
        # Whether a step has waited since the release, and so set the time for camping.
        self.waited = False
        # Whether the MS has answered a trigger since the start-up.
        self.confirmed = False
        # From the latest trigger to the access.
        self.answer_seconds = 0.0

    @property
    def seconds(self) -> float:
        return self._clock.now - self.released_at

    def enter(self) -> None:
        self.released_at, self.waited = self._clock.now, False

    def skip(self, seconds: float) -> None:
        """Count this time as having passed since the release."""
        self.released_at -= seconds

    def note_wait(self, *, counts: bool = True) -> None:
        """Whether a table's wait `counts` as the time that the MS gets to camp."""
        self.waited = counts

    def confirm(self) -> None:
        self.confirmed = True

    def note_answer(self, seconds: float) -> None:
        self.answer_seconds = seconds

    def needs_to_camp(self, seconds: float) -> None:
        self.camping_seconds = max(self.camping_seconds, seconds)
