"""The downlink of a speech channel, where only the user can tell that it gets through."""

from ...mmi import AttendedMmi, Audio, CannotTell
from ..engine.rows import Step
from ..engine.trace import Kind
from ..engine.user import await_sign
from ..engine.waits import STEADY_SECONDS, fail_unless_disturbed, run_serving
from .um import Um

# Signalling on the FACCH interrupts the sound.
_PAUSE_SECONDS = 0.5


def expect_heard(ss: Um, step: Step, seconds: float | None = None) -> None:
    """From some time within `seconds` on there is sound, and it lasts."""
    ss.begin(step)
    try:
        problem = _problem(ss, ss.pixit.response_seconds if seconds is None else seconds)
    except CannotTell as reason:
        ss.cannot_see(str(reason))
        return
    if problem:
        fail_unless_disturbed(ss, str(Audio()), problem, ss.history.stimulus_at)
    ss.record(Kind.CHECK, f"the MS gives {Audio()}")


def _problem(ss: Um, seconds: float) -> str | None:
    ss.await_operator()
    problem, end = "no sound", ss.clock.now + seconds
    if isinstance(ss.mmi, AttendedMmi):
        run_serving(ss, bool, STEADY_SECONDS)  # a person is asked once, when it has settled
        return None if ss.shows(Audio()) else problem
    while await_sign(ss, Audio(), max(0, end - ss.clock.now)):
        if _lasts(ss):
            return None
        problem = "sound that did not last"
        if ss.clock.now >= end:
            break
    return problem


def _lasts(ss: Um) -> bool:
    end = ss.clock.now + STEADY_SECONDS
    while ss.clock.now < end:
        run_serving(ss, bool, ss.poll_seconds)
        if not await_sign(ss, Audio(), _PAUSE_SECONDS):
            return False
    return True
