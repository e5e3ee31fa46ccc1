"""Whether UPLINK ACCESS has a random delay (TS 44.018 3.3.1.2.1.2, 3.4.15.1.3).

The tables require that two or three intervals between bursts all differ. The delay is 0 to 20 ms,
which is only four or five TDMA frames, so a conforming MS would often fail that check. Conversely,
a fixed delay gives two different intervals, as it ends now before and now after the start of a
frame. So a delay counts as random once two intervals differ by two frames, and the case repeats
its rows until then.

An MS that chooses evenly among four frames keeps n intervals within two adjacent values with a
chance below 3 / 2**n. For 24 intervals that is 2e-7, and with five frames it is less.
"""

from dataclasses import dataclass, field

from ...radio.tdma import FRAME
from ..engine.rows import Step
from ..mm.simulator import Simulator

MOST_INTERVALS = 24
_LEAST_SPREAD_FRAMES = 2


@dataclass
class RandomDelay:
    """The intervals, in frames, that have been measured for the delay before a `burst`."""

    ss: Simulator
    burst: str
    intervals: list[int] = field(default_factory=list, init=False)

    @property
    def is_seen(self) -> bool:
        """Whether the intervals show a random delay. Until they do, the case measures more."""
        spread = max(self.intervals, default=0) - min(self.intervals, default=0)
        return spread >= _LEAST_SPREAD_FRAMES

    def add(self, step: Step, seconds: float) -> None:
        """One more interval. The step fails if it is the 24th without a random delay."""
        if self.is_seen:
            return
        self.intervals.append(round(seconds / FRAME))
        count, least, most = len(self.intervals), min(self.intervals), max(self.intervals)
        if self.is_seen or count >= MOST_INTERVALS:
            span = f"{least}" if least == most else f"{least} to {most}"
            self.ss.quiet.end()  # the failure is not one of waiting
            self.ss.check(
                step,
                self.is_seen,
                expected=f"a random delay before {self.burst}",
                found=f"{count} intervals of {span} frames",
            )
