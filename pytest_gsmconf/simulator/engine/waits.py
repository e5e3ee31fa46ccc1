"""The steps in which time passes. Meanwhile the SS serves unsolicited requests."""

from collections.abc import Callable
from functools import partial
from typing import Any, NoReturn

from ...mmi import AttendedMmi, BenchError, Sign
from .core import Engine
from .messages import rule_out_timers, take
from .problems import Doubt, Problem, first_problem
from .rows import Step
from .silence import in_seconds
from .trace import Kind
from .unsolicited import interference

# How long a state of the audio path must last: more than a slow one takes to change.
STEADY_SECONDS = 2.5
# From leaving a channel to the access for which it was left.
_ACCESS_SECONDS = 2
# However slow an action was, its effect is watched for as long as the shortest waits of the tables.
_AFTER_ACTION_SECONDS = 3


def run_serving(
    ss: Engine[Any], condition: Callable[[], object], seconds: float, *, watching: bool = True
) -> bool:
    """Like `run_until`. The time spent on unsolicited requests is no time of `watching`."""
    clock, inbox = ss.clock, ss.inbox
    end = clock.now + seconds
    woken = condition if condition == inbox.has_any else lambda: inbox or condition()
    while not (ss.connected or ss.triggers):
        if not clock.run_until(woken, end):
            return False
        began = clock.now
        if not ss.serve_unsolicited_access():
            break
        end += (clock.now - began) * watching
    return clock.run_until(condition, end)


def await_idle(ss: Engine[Any], at_least: float = 0) -> None:
    """Give the MS its time to camp after a release (26.1.4), and serve unsolicited requests."""
    idle = ss.idle
    while not ss.connected:
        seconds = at_least if idle.waited else max(at_least, idle.camping_seconds)
        if not ss.clock.run_until(ss.inbox.has_any, idle.released_at + seconds):
            return
        expect_nothing_waiting(ss)


def expect_nothing_waiting(ss: Engine[Any]) -> None:
    while ss.inbox:
        if ss.connected or ss.triggers or not ss.serve_unsolicited_access():
            arrival = take(ss, str)
            rule_out_timers(ss, arrival, awaited=False)
            ss.raise_failure("no further message", str(arrival), arrival.event)


def settle(ss: Engine[Any]) -> None:
    """Make sure that the MS has no message queued that the next step would cut off."""
    if ss.await_uplink(ss.settling_seconds):
        expect_nothing_waiting(ss)


def wait(ss: Engine[Any], step: Step, seconds: float) -> None:
    """The MS sends nothing in this time, except what a default handler takes."""
    observe(ss, step, seconds, "no message")


def rest_of_wait(ss: Engine[Any], seconds: float) -> float:
    """Wait for an action that is under way. Its time counts towards a table's wait of `seconds`."""
    began = ss.clock.now
    ss.await_operator(ss.inbox.has_any)
    return max(seconds - (ss.clock.now - began), min(seconds, _AFTER_ACTION_SECONDS))


def observe(
    ss: Engine[Any],
    step: Step,
    seconds: float,
    expected: str,
    problem: Problem | None = None,
    absent: Sign | None = None,
) -> None:
    """A wait in which there is no `problem` either, and the sign `absent` is not shown."""
    ss.begin(step)
    seconds = rest_of_wait(ss, seconds)
    expected = f"{expected} for {in_seconds(seconds)}"
    ss.record(Kind.WAIT, expected)
    start, released_at, inbox = ss.clock.now, ss.idle.released_at, ss.inbox
    polled = absent is not None and not isinstance(ss.mmi, AttendedMmi)

    doubts: list[str] = []

    def disturbed() -> object:
        found = problem and first_problem(problem)
        if isinstance(found, Doubt):
            doubts[:] = [found]
            return inbox
        return inbox or found

    def since() -> str:
        return f"after {ss.clock.now - start:.2f} s"

    left = seconds
    while True:
        period = min(left, ss.poll_seconds) if polled else left
        began, requests = ss.clock.now, len(ss.unsolicited.names)
        if run_serving(
            ss, disturbed if problem else inbox.has_any, period, watching=bool(problem or absent)
        ):
            break
        if absent is not None and ss.shows(absent):
            ss.raise_failure(expected, f"{absent} {since()}")
        left -= period if len(ss.unsolicited.names) > requests else ss.clock.now - began
        if left < 1e-6:
            for doubt in doubts:
                ss.cannot_see(doubt)
            ss.history.forget_stimulus()
            ss.idle.note_wait(counts=not ss.connected and ss.idle.released_at == released_at)
            return
    if problem and not inbox:
        found = f"{first_problem(problem)} {since()}"
        if not ss.connected and ss.clock.run_until(inbox.has_any, ss.clock.now + _ACCESS_SECONDS):
            ss.serve_unsolicited_access()
        fail_unless_disturbed(ss, expected, found, since=start)
    arrival = take(ss, str)
    ss.raise_failure(expected, f"{arrival} after {arrival.time - start:.2f} s", arrival.event)


def fail_unless_disturbed(
    ss: Engine[Any], expected: str, received: str, since: float | None
) -> NoReturn:
    """An MS that has been away for an unsolicited request may have missed what the step needs."""
    if not ss.connected and since is not None and ss.unsolicited.latest_at >= since:
        raise BenchError(
            f"{interference(ss.unsolicited.names[-1])}, "
            f"which expected {expected} and found {received}"
        )
    ss.raise_failure(expected, received)


def expect_steady(
    ss: Engine[Any],
    step: Step,
    expected: str,
    problem: Problem,
    *,
    seconds: float | None = None,
    steady: float = STEADY_SECONDS,
) -> None:
    """From some time within `seconds` on, there is no `problem` for `steady` seconds."""
    ss.begin(step)
    found = await_steady(ss, problem, seconds, steady)
    if isinstance(found, Doubt):
        ss.cannot_see(found)
        return
    if found:
        if ss.inbox and not ss.connected:
            arrival = take(ss, str)
            ss.raise_failure(expected, f"{arrival}, and {found}", arrival.event)
        fail_unless_disturbed(ss, expected, found, ss.history.stimulus_at)
    ss.record(Kind.CHECK, expected)


def await_steady(
    ss: Engine[Any], problem: Problem, seconds: float | None, steady: float = STEADY_SECONDS
) -> str | None:
    """The problem or the `Doubt`, if it does not go."""
    ss.await_operator()
    left = ss.pixit.response_seconds if seconds is None else seconds
    was_right = False
    ss.quiet.note_wait(ss.clock.now, left)

    look = partial(first_problem, problem)

    while left > 0:
        began = ss.clock.now
        if not run_serving(ss, lambda: not look(), left) and look():
            break
        if not (steady and run_serving(ss, look, steady)):
            return None
        left, was_right = left - (ss.clock.now - began), True
    found = look()
    if isinstance(found, Doubt):
        return found
    return f"{found}, though it had been right for a time" if was_right else found
