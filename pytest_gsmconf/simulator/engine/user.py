"""The steps at the user interface of the MS."""

import math
from functools import partial
from typing import Any

from ...mmi import (
    Action,
    AttendedMmi,
    CannotTell,
    HangUp,
    JoinCall,
    QueuedMmi,
    ReturnToIdle,
    Sign,
)
from .carrying_out import carry_out
from .core import Engine
from .reactions import looks_like_reaction
from .rows import Step
from .trace import Kind
from .triggers import Trigger, can_be_withdrawn
from .waits import await_idle, fail_unless_disturbed, observe, run_serving


def await_user_interface(ss: Engine[Any]) -> None:
    """A modem may register long before it takes commands."""
    if isinstance(ss.mmi, QueuedMmi):
        run_serving(ss, ss.mmi.ready, math.inf)


def user(ss: Engine[Any], step: Step, action: Action, *, may_refuse: bool = False) -> None:
    """Operate the MS. Before a service is requested, the MS gets its time to camp.

    The action comes only when the MS has had `reading_seconds` for the latest downlink message.
    A refusal makes the test item inconclusive, unless the table says that the MS `may_refuse`.
    """
    ss.begin(step)
    service, label = action.requested_service, ss.step
    ss.await_operator(ss.inbox.has_any)
    if (sent_at := ss.history.unread_at) is not None:
        ss.clock.run_until(ss.inbox.has_any, sent_at + ss.pixit.reading_seconds)
    if service:
        await_idle(ss)
    for early in ss.inbox:
        if looks_like_reaction(early.message, action):
            ss.cannot_see(f"{early.event.text} came before the action, and so is no reaction to it")
    ss.record(Kind.ACTION, str(action))
    if service or isinstance(action, JoinCall):
        withdraw = partial(user, ss, label, HangUp()) if can_be_withdrawn(service) else None
        ss.triggers.add(Trigger(ss.clock.now, partial(user, ss, label, action), service, withdraw))
    elif isinstance(action, HangUp | ReturnToIdle):
        ss.triggers.discard_calls()
    carry_out(ss, action, may_refuse=may_refuse)


def await_sign(
    ss: Engine[Any], sign: Sign, seconds: float | None = None, *, shortest: float | None = None
) -> bool:
    """Whether the sign comes in time. One that may last only `shortest` seconds can be missed."""
    if isinstance(ss.mmi, AttendedMmi):
        ss.await_operator()
        return ss.shows(sign)
    clock, period = ss.clock, min(ss.poll_seconds, shortest / 3) if shortest else ss.poll_seconds
    seconds = ss.pixit.response_seconds if seconds is None else seconds
    ss.quiet.note_wait(clock.now, seconds)
    end = clock.now + seconds
    looked_at, longest_gap = clock.now, 0.0
    while True:
        if ss.is_acting():
            end = clock.now + seconds
        last_look = clock.now >= end
        if ss.shows(sign):
            return True
        longest_gap, looked_at = max(longest_gap, clock.now - looked_at), clock.now
        if last_look:
            break
        run_serving(ss, bool, period)
        end += clock.now - looked_at - period
    if shortest and longest_gap > shortest:
        raise CannotTell(
            f"{sign} was not seen, but it may last for {shortest:g} s only, "
            f"and up to {longest_gap:.2f} s lay between two looks"
        )
    return False


def expect_sign(
    ss: Engine[Any],
    step: Step,
    sign: Sign,
    *,
    seconds: float | None = None,
    shortest: float | None = None,
) -> None:
    """The MS shows or sounds `sign` within `seconds`. `shortest` is for one that ends by itself."""
    ss.begin(step)
    began = ss.clock.now
    try:
        shown = await_sign(ss, sign, seconds, shortest=shortest)
        if (
            not shown
            and isinstance(ss.mmi, AttendedMmi)
            and seconds
            and ss.clock.now < began + seconds
        ):
            run_serving(ss, bool, began + seconds - ss.clock.now)  # the question came too early
            shown = ss.shows(sign)
    except CannotTell as reason:
        ss.cannot_see(str(reason))
        return
    if not shown:
        fail_unless_disturbed(ss, str(sign), "no such indication", ss.history.stimulus_at)
    ss.record(Kind.CHECK, f"the MS gives {sign}")


def expect_sign_ends(ss: Engine[Any], step: Step, sign: Sign, *, pause: float = 0) -> None:
    """The MS stops giving `sign`, for longer than the `pause` of its cadence."""
    ss.begin(step)
    ss.await_operator()
    ss.quiet.note_wait(ss.clock.now, ss.reaction_seconds)
    end = ss.clock.now + ss.reaction_seconds
    attended = isinstance(ss.mmi, AttendedMmi)
    try:
        while ss.shows(sign) or (pause and not attended and await_sign(ss, sign, pause)):
            if attended or ss.clock.now >= end:
                ss.raise_failure(f"the end of {sign}", "that it goes on")
            run_serving(ss, bool, ss.poll_seconds)
    except CannotTell as reason:
        ss.cannot_see(str(reason))
        return
    ss.record(Kind.CHECK, f"the MS does not give {sign}")


def expect_no_sign(ss: Engine[Any], step: Step, sign: Sign, seconds: float) -> None:
    """A wait in which the MS does not give `sign`."""
    observe(ss, step, seconds, f"no message, and not {sign},", absent=sign)
