"""Times in which an idle MS must ask for no connection, or must ask for one."""

import math
from collections.abc import Iterator
from contextlib import contextmanager

from ...codec import broadcast, mm
from ...codec.common import MobileIdentity
from ...mmi import BenchError
from ..engine.messages import take
from ..engine.rows import Step
from ..engine.trace import Kind
from ..engine.unsolicited import interference
from ..rr.access import EstablishmentCause, cause_of
from .simulator import Simulator

# The tables give MM's timers no tolerance, so they get the 10 % of 26.8.
T3211_EARLIEST, T3211_LATEST = 13.5, 16.5


def is_update(ss: Simulator) -> bool:
    """Whether the access that waits is for a location update."""
    return cause_of(ss.inbox.head) == EstablishmentCause.LOCATION_UPDATING


def watch(ss: Simulator, until: float, on: tuple[str, ...] = (), *, timed: bool = False) -> bool:
    """Whether an access comes by this time of the clock, on these cells or on any.

    An MS in normal service may ask for a service of its own, but that restarts a `timed` T3212.
    """
    subscriber, inbox = ss.subscriber, ss.inbox
    while ss.await_uplink(max(0, until - ss.clock.now)):
        burst, requests = inbox.head, ss.unsolicited.names
        elsewhere, before = bool(on) and burst.origin.cell not in on, len(requests)
        in_service = subscriber.in_service and not (ss.carried_over.way_back or ss.triggers)
        if (
            not (elsewhere or (in_service and not is_update(ss)))
            or not ss.serve_unsolicited_access()
        ):
            return True
        if not elsewhere and mm.LocationUpdatingRequest.NAME in requests[before:]:
            ss.raise_failure("a location update only with its own cause", str(burst), burst.event)
        if timed:
            raise BenchError(interference(requests[-1]))
    return False


def expect_no_access(ss: Simulator, step: Step, seconds: float, *on: str) -> None:
    """The MS asks for no connection, not even for an update: on these cells, or on any."""
    ss.begin(step)
    ss.await_operator(ss.inbox.has_any)
    start, place = ss.clock.now, f" on cell {' or '.join(on)}" * bool(on)
    expected = f"no CHANNEL REQUEST{place} for {seconds:.3g} s"
    ss.record(Kind.WAIT, expected)
    if watch(ss, start + seconds, on):
        came = take(ss, str)
        received = f"{came} on {came.event.channel} after {came.time - start:.2f} s"
        ss.raise_failure(expected, received, came.event)
    ss.history.forget_stimulus()
    ss.idle.note_wait()


def sees_access(ss: Simulator, step: Step, seconds: float) -> str | None:
    """For a branch: the cell on which an access comes in this time. The next step takes it."""
    ss.begin(step)
    came = watch(ss, ss.clock.now + seconds, timed=bool(ss.cell.control.t3212))
    return ss.inbox.head.origin.cell if came else None


def await_access(
    ss: Simulator,
    wait: Step,
    step: Step,
    earliest: float,
    latest: float,
    *,
    since: float | None = None,
    timed: bool = True,
) -> None:
    """An access comes in this time after the latest release, or after the air time `since`.

    One that is too early fails the step `wait`. The next step takes the access. Without `timed`,
    the timer is one that a request of the MS's own does not restart.
    """
    clock = ss.clock
    start = ss.idle.released_at if since is None else since + clock.now - ss.air_time
    expected = f"CHANNEL REQUEST after {earliest:g} s to {latest:g} s"
    ss.begin(wait)
    ss.record(Kind.WAIT, f"for {expected}")
    watch(ss, start + latest, timed=timed)
    error = clock.lag + ss.time_error
    came = watch(ss, start + latest + error, timed=timed)
    measured = ss.inbox.head.time - start if came else math.inf
    if any(limit and abs(measured - limit) < error for limit in (earliest, latest)):
        raise BenchError(
            f"the access came after {measured:.2f} s, too near a limit to judge, "
            f"as times may be {error:.2f} s off"
        )
    if earliest and measured < earliest:
        early = take(ss, str)
        ss.raise_failure(
            expected, f"{early} on {early.event.channel} after {measured:.2f} s", early.event
        )
    ss.begin(step)
    if measured > latest:
        ss.raise_failure(expected, f"nothing within {latest:g} s")
    ss.record(Kind.TIMER, f"measured {measured:.2f} s; allowed {earliest:g} s to {latest:g} s")


def rule_out_t3211(ss: Simulator, step: Step, seconds: float) -> None:
    """The access that comes in this time proves nothing if T3211 has just run out."""
    ss.begin(step)
    if not watch(ss, ss.clock.now + seconds):
        ss.raise_failure(f"CHANNEL REQUEST on cell {ss.serving}", f"nothing within {seconds:g} s")
    after = ss.inbox.head.time - ss.idle.released_at
    if T3211_EARLIEST <= after <= T3211_LATEST + ss.pixit.idle_seconds:
        ss.cannot_see(f"the access came {after:.1f} s after the release, as T3211 would bring it")


def expect_unanswered_accesses(ss: Simulator, step: Step) -> float:
    """Each CHANNEL REQUEST for an update that the cell allows. The last one's air time is given."""
    ss.begin(step)
    count = (2, 3, 5, 8)[ss.cell.rach.max_retransmissions]  # TS 44.018 10.5.2.29
    cause = EstablishmentCause.LOCATION_UPDATING
    expected = f"{count} of CHANNEL REQUEST with establishment cause {cause} on cell {ss.serving}"
    seconds = ss.pixit.startup_seconds
    for sent in range(count):
        if not watch(ss, ss.clock.now + seconds):
            ss.raise_failure(expected, f"{sent}, and then nothing within {seconds:g} s")
        burst, seconds = take(ss, str), 3  # more than S + T slots, and less than T3213
        if (burst.origin.cell, cause_of(burst)) != (ss.serving, cause):
            ss.raise_failure(expected, f"{burst} on {burst.event.channel}", burst.event)
    return burst.event.time


def page_in_vain(
    ss: Simulator, paging: Step, check: Step, identity: MobileIdentity, seconds: float = 3
) -> None:
    """Page on the serving cell, and the MS does not answer."""
    ss.begin(paging)
    if (left := ss.idle.camping_seconds - ss.idle.seconds) > 0:
        expect_no_access(ss, paging, left)
    ss.send_paging(paging, broadcast.PagingRequest1(identity_1=identity))
    expect_no_access(ss, check, seconds)


@contextmanager
def without_own_update(ss: Simulator) -> Iterator[None]:
    """For steps that must be over before T3211 brings the next update."""
    own, released = ss.unsolicited, ss.idle.released_at
    before = len(own.names)
    try:
        yield
    finally:
        if mm.LocationUpdatingRequest.NAME in own.names[before:]:
            if (after := own.latest_at - released) < T3211_EARLIEST:
                ss.raise_failure(
                    "a request for the call", f"a location update, after {after:.1f} s"
                )
            raise BenchError(f"{interference('location update')}: T3211 ran out first")
