"""Whether the radio bearers for speech are through-connected."""

import math
from collections.abc import Iterator
from contextlib import contextmanager

from ..engine.problems import first_problem
from ..engine.rows import Step
from ..engine.waits import expect_steady, observe
from .link import LinkSteps

# A shorter gap is no adverse effect, as on GSM.
_INTERRUPTION_SECONDS = 1


def _detached(ss: LinkSteps, *directions: str) -> str | None:
    path = ss.uu.speech_path(ss.dpch)
    missing = [each for each in directions or path._fields if not getattr(path, each)]
    return f"a UE whose {' and '.join(missing)} speech is not attached" if missing else None


def expect_downlink_connected(ss: LinkSteps, step: Step) -> None:
    """The user hears what the SS sends on the DTCH."""
    expected = "the downlink of the DTCH through-connected"
    expect_steady(ss, step, expected, lambda: _detached(ss, "downlink"))


@contextmanager
def downlink_connected(ss: LinkSteps, step: Step) -> Iterator[None]:
    """The downlink is through-connected before the enclosed steps, and still after them."""
    expect_downlink_connected(ss, step)
    yield
    if first_problem(lambda: _detached(ss, "downlink")):
        expect_downlink_connected(ss, step)


def expect_through_connected(ss: LinkSteps, step: Step, seconds: float | None = None) -> None:
    """The DTCH carries speech both ways, from some time on."""
    expected = "the DTCH through-connected in both directions"
    expect_steady(ss, step, expected, lambda: _detached(ss), seconds=seconds)


def wait_through_connected(ss: LinkSteps, step: Step, seconds: float) -> None:
    """A wait at whose start the DTCH becomes through-connected, and in which it stays so."""
    end, since, problem = ss.clock.now + seconds, math.inf, None
    expect_through_connected(ss, step, ss.reaction_seconds)

    def interrupted() -> str | None:
        """No event need fall within a gap, so it may be seen only as it ends."""
        nonlocal since, problem
        if ss.clock.now - since < _INTERRUPTION_SECONDS:
            problem = first_problem(lambda: _detached(ss))
            since = min(since, ss.clock.now) if problem else math.inf
            return None
        return problem

    observe(ss, step, max(0, end - ss.clock.now), "the DTCH still through-connected", interrupted)
    expect_through_connected(ss, step)
