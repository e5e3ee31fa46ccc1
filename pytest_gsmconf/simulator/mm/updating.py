"""Location updating as the tables of 26.7 have it."""

from collections.abc import Iterable
from enum import Enum, auto
from typing import Any

from ...bts.interface import Channel
from ...codec import broadcast, mm
from ...codec.common import MobileIdentity
from ...codec.mm import RejectCause, UpdatingType
from ...codec.rr_elements import CellOptions
from ...mmi import BenchError, CannotTell
from ..engine.core import StepFailure
from ..engine.messages import take
from ..engine.patterns import Where
from ..engine.rows import Rows, Step, rows
from ..engine.timers import Tolerance
from ..engine.trace import Kind
from ..engine.unsolicited import interference
from ..rr.access import EstablishmentCause
from .accesses import (
    T3211_EARLIEST,
    T3211_LATEST,
    await_channel_request,
    expect_no_access,
    expect_only_unsolicited_access,
    is_update,
    watch,
)
from .identities import allocate_tmsi
from .power import shutdown_wait
from .simulator import Simulator

# The SACCH of an SDCCH has a block in 102 frames. The first may be lost at once.
_SACCH_SECONDS = 0.471
RADIO_LINK_SECONDS = (CellOptions().timeout_blocks - 1) * _SACCH_SECONDS
# From the decision to make a location update to its first CHANNEL REQUEST.
_ACCESS_SECONDS = 2
# TS 45.008 6.7.2.
_RESELECTION_SECONDS = 20
# The last challenge is so late that T3240 cannot end the connection within `_T3210`.
_CHALLENGES = (0, 5, 10, 15)
_T3210 = Tolerance("T3210", mm.LocationUpdatingRequest, 15, 24)
# 10 s with a tolerance of 10 %, and the time that DISC waits for its block.
_T3240 = Tolerance("T3240", mm.LocationUpdatingAccept, 9, 11.5)
_LONGEST_READING = 3
_FORBIDDING_AREAS = (RejectCause.LOCATION_AREA_NOT_ALLOWED, RejectCause.ROAMING_NOT_ALLOWED)


class Registration(Enum):
    """What LOCATION UPDATING REQUEST must show of the registration that the SIM has stored."""

    VALID = auto()  # the latest TMSI, CKSN and LAI
    DELETED = auto()  # the IMSI, no key, and a deleted LAI
    UNCHECKED = auto()


def expect_location_update(
    ss: Simulator,
    step: Rows,
    *,
    types: UpdatingType | Iterable[UpdatingType] = UpdatingType.NORMAL,
    registration: Registration = Registration.VALID,
    seconds: float | None = None,
    **elements: Any,
) -> mm.LocationUpdatingRequest:
    """Three rows: CHANNEL REQUEST, IMMEDIATE ASSIGNMENT and LOCATION UPDATING REQUEST.

    `types` is the updating type, or several that are allowed. A `VALID` `registration` is the
    latest TMSI, CKSN and LAI; a `DELETED` one is the IMSI, no key and a deleted LAI. The MS has
    `seconds` to find the serving cell, by default `startup_seconds`.
    """
    request, assignment, first = rows(step, 3)
    subscriber = ss.subscriber
    allowed = (types,) if isinstance(types, UpdatingType) else tuple(types)
    text = " or ".join(each.name for each in allowed)
    wanted: dict[str, Any] = {
        "updating_type": Where(text, lambda given: given & ~mm.FOLLOW_ON_REQUEST in allowed),
        "classmark": ss.declared_classmark,
    }
    if registration is Registration.DELETED:
        subscriber.delete_registration()
    if registration is not Registration.UNCHECKED:
        identity = subscriber.tmsi or ss.imsi
        wanted |= {"cksn": subscriber.cksn, "location_area": subscriber.area, "identity": identity}
    with ss.triggers.replaced():  # a call that the user has dialled comes after the update
        return ss.expect_connection(
            request,
            assignment,
            first,
            EstablishmentCause.LOCATION_UPDATING,
            mm.LocationUpdatingRequest,
            seconds=ss.pixit.startup_seconds if seconds is None else seconds,
            **wanted | elements,
        )


def expect_location_update_retry(
    ss: Simulator,
    step: Rows,
    *,
    types: UpdatingType | Iterable[UpdatingType] = UpdatingType.NORMAL,
    registration: Registration = Registration.VALID,
    link_failed: bool = False,
) -> None:
    """Four rows: no access until T3211 has expired, and then `expect_location_update`.

    With `link_failed`, T3211 starts only after the radio link timeout.
    """
    wait, request, assignment, first = rows(step, 4)
    earliest, latest = _retry_window(ss, link_failed=link_failed)
    await_channel_request(ss, (wait, request), earliest=earliest, latest=latest)
    expect_location_update(ss, (request, assignment, first), types=types, registration=registration)


def _retry_window(ss: Simulator, *, link_failed: bool) -> tuple[float, float]:
    """When T3211 brings the next attempt. After a link failure the MS first selects a cell."""
    lost = RADIO_LINK_SECONDS * link_failed
    camping = max(_RESELECTION_SECONDS * link_failed, ss.pixit.idle_seconds + _ACCESS_SECONDS)
    return round(T3211_EARLIEST + lost, 1), round(T3211_LATEST + lost + camping, 1)


def await_access_after_last_attempt(
    ss: Simulator, step: Rows, *, latest: float, link_failed: bool = False
) -> None:
    """Two rows after the fourth failure: a wait, and a CHANNEL REQUEST within `latest` seconds.

    A search for a PLMN may bring the request before T3212 expires. If it comes just when T3211
    would bring a fifth attempt, the two cannot be told apart, and the wait counts as not observed.
    """
    wait, request = rows(step, 2)
    await_channel_request(ss, (wait, request), latest=latest)
    after = ss.inbox.head.time - ss.idle.released_at
    first, last = _retry_window(ss, link_failed=link_failed)
    if first <= after <= last:
        ss.begin(wait)
        ss.cannot_see(
            f"the access came {after:.1f} s after the fourth failure, which is when an MS with no "
            "limit on its attempts would try again; only a search for a PLMN makes that legal"
        )


def expect_periodic_location_update(
    ss: Simulator, step: Rows, *, minutes: int, since: float | None = None
) -> None:
    """The three rows of `expect_location_update`, when T3212 expires.

    They begin within 15 s of `minutes` after the last release, or after the air time `since`.
    """
    request, _, _ = rows(step, 3)
    earliest, latest = 60 * minutes - 15, 60 * minutes + 15
    await_channel_request(ss, (request, request), earliest=earliest, latest=latest, since=since)
    expect_location_update(ss, step, types=UpdatingType.PERIODIC)


def accept_location_update(
    ss: Simulator, step: Rows, *, release: bool = True, **elements: Any
) -> None:
    """Two rows: LOCATION UPDATING ACCEPT with no new TMSI, and CHANNEL RELEASE.

    With `release=False` there is only the first row.
    """
    labels = rows(step, 2 if release else 1)
    ss.send(labels[0], mm.LocationUpdatingAccept(location_area=ss.cell.location_area, **elements))
    if release:
        ss.release_channel(labels[1])


def accept_with_new_tmsi(ss: Simulator, step: Rows) -> None:
    """Three rows: LOCATION UPDATING ACCEPT, TMSI REALLOCATION COMPLETE and CHANNEL RELEASE."""
    accept, complete, release = rows(step, 3)
    allocate_tmsi(ss, accept, complete, ss.cell.location_area)
    ss.release_channel(release)


def authenticate_and_accept(ss: Simulator, step: Rows) -> None:
    """Five rows: AUTHENTICATION REQUEST, a response with the right SRES, `accept_with_new_tmsi`."""
    request, response, accept, complete, release = rows(step, 5)
    ss.authenticate(request, response, check_sres=True)
    accept_with_new_tmsi(ss, (accept, complete, release))


def reject_location_update(ss: Simulator, step: Rows, *, cause: int) -> None:
    """Two rows: LOCATION UPDATING REJECT with this `cause`, and CHANNEL RELEASE."""
    reject, release = rows(step, 2)
    if cause in _FORBIDDING_AREAS:
        ss.subscriber.bar()
    ss.send(reject, mm.LocationUpdatingReject(cause=RejectCause(cause)))
    ss.release_channel(release)


def authenticate_until_t3210_expires(ss: Simulator, step: Rows) -> None:
    """Three rows: AUTHENTICATION REQUEST and RESPONSE, repeated until the MS releases the link.

    After DISC and UA, the MS sends nothing more on the channel.
    """
    request, response, disc = rows(step, 3)
    channel = ss.main
    for time in _CHALLENGES:
        if (left := time - ss.seconds_since(mm.LocationUpdatingRequest)) > 0:
            ss.wait(response, left)
        if left > 0 or not time:
            ss.authenticate(request, response)
    ss.expect_link_release_on_expiry(disc, disc, _T3210)
    _expect_channel_left(ss, channel, blocks=1, event="DISC and UA")


def expect_abort_on_t3240(ss: Simulator, step: Rows) -> None:
    """Two rows after LOCATION UPDATING ACCEPT: a wait for T3240, and DISC.

    The MS gets as long to read the message as its slowest answer has taken, up to 3 s.
    """
    wait, disc = rows(step, 2)
    latest = round(_T3240.latest + min(ss.history.slowest_answer, _LONGEST_READING), 1)
    ss.expect_link_release_on_expiry(wait, disc, _T3240._replace(latest=latest))


def expect_radio_link_timeout(ss: Simulator, step: Step) -> None:
    """`stop_transmission`. The uplink SACCH ends within the cell's radio link timeout."""
    channel = ss.main
    ss.stop_transmission(step)
    blocks = channel.cell.options.timeout_blocks
    _expect_channel_left(ss, channel, blocks=blocks, event="the end of the downlink")


def _expect_channel_left(ss: Simulator, channel: Channel, *, blocks: int, event: str) -> None:
    """The MS gets one SACCH period more than `blocks`, as the event falls within a period."""
    clock, start = ss.clock, ss.idle.released_at
    allowed = (blocks + 1) * _SACCH_SECONDS
    expected = f"nothing on {channel} later than {allowed:.1f} s after {event}"
    clock.run_until(ss.inbox.has_any, start + allowed)
    limit = start + allowed + clock.lag + ss.time_error
    if clock.run_until(ss.inbox.has_any, limit + 2 * _SACCH_SECONDS) and clock.now <= limit:
        return  # the next step judges what has come
    try:
        emission = ss.observer.emission_since(limit, channel)
    except CannotTell as reason:
        ss.cannot_see(str(reason))
        return
    if emission:
        ss.raise_failure(expected, emission)
    ss.record(Kind.CHECK, expected)


def await_link_failure(ss: Simulator, step: Step, *, fourth: bool = False) -> None:
    """`expect_radio_link_timeout`, and the time in which the MS camps again.

    After the `fourth` failure an MS may search for a PLMN and make a location update, which
    interferes with the test item.
    """
    expect_radio_link_timeout(ss, step)
    seconds = max(0, RADIO_LINK_SECONDS + 1 + max(4, ss.pixit.idle_seconds) - ss.idle.seconds)
    if fourth:
        ss.wait(step, seconds)
    else:
        expect_only_unsolicited_access(ss, step, seconds)


def expect_old_tmsi_ignored(ss: Simulator, step: Rows, *, tmsi: MobileIdentity) -> None:
    """Three rows: paging by `tmsi` for 8 s, no answer for 12 s more, and any location update.

    The SS rejects a location update in this time with cause #100.
    """
    paging, check, again = rows(step, 3)
    ss.begin(paging)
    ss.await_idle()
    start, requests = ss.clock.now, ss.unsolicited.names
    before = len(requests)
    while (elapsed := ss.clock.now - start) < 20:
        if elapsed < 8 and not ss.inbox:
            ss.send_paging(paging, broadcast.PagingRequest1(identity_1=tmsi))
        ss.begin(check)
        if not watch(ss, ss.clock.now + (1 if elapsed < 8 else 20.01 - elapsed)):
            continue
        if not is_update(ss):
            expect_no_access(ss, check, 12)
        expect_location_update(ss, (again,), registration=Registration.DELETED)
        reject_location_update(ss, (again,), cause=100)
    if requests[before:]:
        ss.begin(check)
        ss.cannot_see(interference(requests[-1]))


def expect_no_detach(ss: Simulator, step: Step, seconds: float = 3) -> None:
    """No access after `power_down`: for `seconds`, and for as long as an IMSI detach may take.

    T3211 runs on until the MS has shut down. A location update in that time is rejected with #100.
    """
    ss.begin(step)
    ss.await_operator(ss.inbox.has_any)
    start, seconds = ss.clock.now, max(seconds, shutdown_wait(ss))
    expected = f"no CHANNEL REQUEST for {seconds:.3g} s"
    ss.record(Kind.WAIT, expected)
    while watch(ss, start + seconds):
        if not (ss.subscriber.in_service and is_update(ss)):
            came = take(ss, str)
            received = f"{came} on {came.event.channel} after {came.time - start:.2f} s"
            ss.raise_failure(expected, received, came.event)
        if ss.inbox.head.time > ss.carried_over.shut_down_at:
            raise BenchError(
                "the MS asks for a location update, so switching it off had no effect; "
                "if it is only slow, see the PIXIT value shutdown_seconds"
            )
        _reject_during_shutdown(ss, step)
    ss.history.forget_stimulus()
    ss.idle.note_wait()


def _reject_during_shutdown(ss: Simulator, step: Step) -> None:
    """The MS may go off at any point of this location update."""
    with ss.outside_steps():
        try:
            expect_location_update(
                ss, step, types=UpdatingType, registration=Registration.UNCHECKED
            )
            reject_location_update(ss, step, cause=100)
        except StepFailure:
            if any(event.failed and event.message for event in ss.trace.events):
                raise
            ss.trace.forget_failure()
            ss.inbox.clear()
            ss.stop_transmission(step)
