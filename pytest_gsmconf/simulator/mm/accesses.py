"""Times in which an idle MS must ask for no connection, or must ask for one."""

import math
from collections.abc import Iterator
from contextlib import contextmanager

from ...codec import broadcast, mm
from ...codec.common import MobileIdentity
from ...mmi import BenchError
from ..engine.messages import overdue, take
from ..engine.rows import Rows, Step, rows
from ..engine.silence import in_seconds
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

    An MS in normal service may make an unsolicited request, but that restarts a `timed` T3212.
    """
    subscriber, inbox = ss.subscriber, ss.inbox
    while ss.await_uplink(max(0, until - ss.clock.now)):
        burst, requests = inbox.head, ss.unsolicited.names
        elsewhere, before = bool(on) and burst.origin.cell not in on, len(requests)
        in_service = subscriber.in_service and not (ss.carried_over.way_back or ss.triggers)
        if on:  # the MS is owed no service in an area in which it is not registered
            in_service &= elsewhere or ss.cells[burst.origin.cell].location_area == subscriber.area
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
    """The MS sends no CHANNEL REQUEST for `seconds`, on the cells named in `on` or else on any.

    An MS in normal service may make an unsolicited request, but the step is then not observed.
    """
    requests = ss.unsolicited.names
    before = len(requests)
    expect_only_unsolicited_access(ss, step, seconds, *on)
    if requests[before:] and not on:
        ss.cannot_see(interference(requests[-1]))


def expect_only_unsolicited_access(ss: Simulator, step: Step, seconds: float, *on: str) -> None:
    """`expect_no_access` for a row that forbids one procedure, such as an IMSI attach.

    An MS in normal service may request a call, a short message or a supplementary service.
    """
    ss.begin(step)
    ss.await_operator(ss.inbox.has_any)
    start, place = ss.clock.now, f" on cell {' or '.join(on)}" * bool(on)
    expected = f"no CHANNEL REQUEST{place} for {in_seconds(seconds)}"
    ss.record(Kind.WAIT, expected)
    if watch(ss, start + seconds, on):
        came = take(ss, str)
        received = f"{came} on {came.event.channel} after {came.time - start:.2f} s"
        ss.raise_failure(expected, received, came.event)
    ss.history.forget_stimulus()
    ss.idle.note_wait()


def peek_access(ss: Simulator, step: Step, *, seconds: float) -> str | None:
    """The cell on which a CHANNEL REQUEST comes within `seconds`, or None.

    It lets a case choose a branch. The CHANNEL REQUEST stays there for the next step.
    """
    ss.begin(step)
    came = watch(ss, ss.clock.now + seconds, timed=bool(ss.cell.control.t3212))
    return ss.inbox.head.origin.cell if came else None


def await_channel_request(
    ss: Simulator,
    step: Rows,
    *,
    earliest: float = 0,
    latest: float,
    since: float | None = None,
    restartable: bool = True,
) -> None:
    """Two rows: a wait, and a CHANNEL REQUEST, which stays there for the next step.

    It comes from `earliest` to `latest` seconds after the last release, or after the air time
    `since`. One that is too early fails the first row. `restartable` says that an unsolicited
    request restarts the timer under test, which makes the test item inconclusive.
    """
    wait, request = rows(step, 2)
    clock = ss.clock
    start = ss.idle.released_at if since is None else since + clock.now - ss.air_time
    expected = f"CHANNEL REQUEST after {earliest:g} s to {latest:g} s"
    ss.begin(wait)
    ss.record(Kind.WAIT, f"for {expected}")
    watch(ss, start + latest, timed=restartable)
    error = clock.lag + ss.time_error
    came = watch(ss, start + latest + error, timed=restartable)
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
    ss.begin(request)
    if measured > latest:
        ss.raise_failure(expected, overdue(ss, start, latest))
    ss.record(Kind.TIMER, f"measured {measured:.2f} s; allowed {earliest:g} s to {latest:g} s")


def await_update_access(ss: Simulator, step: Step, *, seconds: float) -> None:
    """A CHANNEL REQUEST comes within `seconds`, and stays there for the next step.

    The time begins again after an unsolicited request, which restarts T3212 and keeps the MS from
    reading the BCCH.
    """
    ss.begin(step)
    start = ss.clock.now
    while not watch(ss, start + seconds) and ss.idle.released_at > start:
        start = ss.idle.released_at
    since = ss.air_time - (ss.clock.now - max(start, ss.idle.released_at))
    await_channel_request(ss, (step,), latest=seconds, since=since)


def await_access_not_from_t3211(ss: Simulator, step: Step, *, seconds: float) -> None:
    """A CHANNEL REQUEST comes within `seconds`, and stays there for the next step.

    If T3211 has just expired, it proves nothing, and the step counts as not observed.
    """
    ss.begin(step)
    if not watch(ss, ss.clock.now + seconds):
        ss.raise_failure(f"CHANNEL REQUEST on cell {ss.serving}", f"nothing within {seconds:g} s")
    after = ss.inbox.head.time - ss.idle.released_at
    if T3211_EARLIEST <= after <= T3211_LATEST + ss.pixit.idle_seconds:
        ss.cannot_see(f"the access came {after:.1f} s after the release, as T3211 would bring it")


def expect_unanswered_accesses(ss: Simulator, step: Step) -> float:
    """As many CHANNEL REQUESTs for location updating as the cell allows, with no answer.

    The air time of the last one is returned.
    """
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


def expect_no_paging_response(
    ss: Simulator, step: Rows, *, identity: MobileIdentity, seconds: float = 3
) -> None:
    """Two rows: the SS pages `identity` on the serving cell, and no access comes for `seconds`."""
    paging, check = rows(step, 2)
    ss.begin(paging)
    if (left := ss.idle.camping_seconds - ss.idle.seconds) > 0:
        expect_only_unsolicited_access(ss, paging, left)
    ss.send_paging(paging, broadcast.PagingRequest1(identity_1=identity))
    expect_no_access(ss, check, seconds)


@contextmanager
def before_t3211_expires(ss: Simulator) -> Iterator[None]:
    """Encloses steps that must be over before T3211 brings the next location update."""
    unsolicited, released = ss.unsolicited, ss.idle.released_at
    before = len(unsolicited.names)
    try:
        yield
    finally:
        if mm.LocationUpdatingRequest.NAME in unsolicited.names[before:]:
            if (after := unsolicited.latest_at - released) < T3211_EARLIEST:
                ss.raise_failure(
                    "a request for the call", f"a location update, after {after:.1f} s"
                )
            raise BenchError(f"{interference('location update')}: T3211 ran out first")
