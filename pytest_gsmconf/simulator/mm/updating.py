"""Location updating as the tables of 26.7 have it."""

from enum import Enum, auto
from typing import Any

from ...codec import broadcast, mm
from ...codec.common import MobileIdentity
from ...codec.mm import RejectCause, UpdatingType
from ...codec.rr_elements import CellOptions
from ...mmi import BenchError
from ..engine.patterns import Where
from ..engine.rows import Step
from ..engine.timers import Tolerance
from ..engine.unsolicited import interference
from ..rr.access import EstablishmentCause
from .accesses import T3211_EARLIEST, T3211_LATEST, await_access, expect_no_access, is_update, watch
from .identities import allocate_tmsi
from .simulator import Simulator

# The SACCH of an SDCCH has a block in 102 frames. The first may be lost at once.
RADIO_LINK_SECONDS = (CellOptions().timeout_blocks - 1) * 0.471
# TS 45.008 6.7.2.
_RESELECTION_SECONDS = 20
# The last challenge is so late that T3240 cannot end the connection within `_T3210`.
_CHALLENGES = (0, 5, 10, 15)
_T3210 = Tolerance("T3210", mm.LocationUpdatingRequest, 15, 24)
_FORBIDDING_AREAS = (RejectCause.LOCATION_AREA_NOT_ALLOWED, RejectCause.ROAMING_NOT_ALLOWED)


class Holds(Enum):
    """What a request must show of the SIM: the latest TMSI, CKSN and area, or that all are gone."""

    REGISTRATION = auto()
    NOTHING = auto()
    ANYTHING = auto()


def expect_update(
    ss: Simulator,
    request: Step,
    assignment: Step,
    first: Step,
    *types: UpdatingType,
    holds: Holds = Holds.REGISTRATION,
    seconds: float | None = None,
    **elements: Any,
) -> mm.LocationUpdatingRequest:
    """Up to LOCATION UPDATING REQUEST of one of `types`, by default normal, on the serving cell.

    The MS has `seconds` to find that cell, by default `startup_seconds`.
    """
    subscriber, types = ss.subscriber, types or (UpdatingType.NORMAL,)
    text = " or ".join(each.name for each in types)
    wanted: dict[str, Any] = {
        "updating_type": Where(text, lambda given: given & ~mm.FOLLOW_ON_REQUEST in types),
        "classmark": ss.declared_classmark,
    }
    if holds is Holds.NOTHING:
        subscriber.delete_registration()
    if holds is not Holds.ANYTHING:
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


def expect_retry(
    ss: Simulator,
    wait: Step,
    request: Step,
    assignment: Step,
    first: Step,
    *types: UpdatingType,
    holds: Holds = Holds.NOTHING,
    link_failed: bool = False,
) -> None:
    """The update is tried again, and no sooner than T3211 after the connection has ended."""
    lost = RADIO_LINK_SECONDS * link_failed
    latest = T3211_LATEST + lost + max(_RESELECTION_SECONDS, ss.pixit.idle_seconds)
    await_access(ss, wait, request, round(T3211_EARLIEST + lost, 1), round(latest, 1))
    expect_update(ss, request, assignment, first, *types, holds=holds)


def expect_periodic_update(
    ss: Simulator,
    request: Step,
    assignment: Step,
    first: Step,
    minutes: int,
    since: float | None = None,
) -> None:
    """It comes within 15 s of `minutes` after the latest release, or after the air time `since`."""
    await_access(ss, request, request, 60 * minutes - 15, 60 * minutes + 15, since=since)
    expect_update(ss, request, assignment, first, UpdatingType.PERIODIC)


def accept_update(ss: Simulator, step: Step, release: Step | None = None, **elements: Any) -> None:
    """LOCATION UPDATING ACCEPT with no new TMSI, and the release if that has a step."""
    ss.send(step, mm.LocationUpdatingAccept(location_area=ss.cell.location_area, **elements))
    if release is not None:
        ss.release_channel(release)


def accept_with_tmsi(ss: Simulator, accept: Step, complete: Step, release: Step) -> None:
    """LOCATION UPDATING ACCEPT with a new TMSI, its acknowledgement, and the release."""
    allocate_tmsi(ss, accept, complete, ss.cell.location_area)
    ss.release_channel(release)


def register(ss: Simulator, first: int) -> None:
    """Five steps from `first` on: the authentication, and then `accept_with_tmsi`."""
    ss.authenticate(first, first + 1, check_sres=True)
    accept_with_tmsi(ss, first + 2, first + 3, first + 4)


def reject_update(ss: Simulator, reject: Step, release: Step, cause: int) -> None:
    """LOCATION UPDATING REJECT, and the release."""
    if cause in _FORBIDDING_AREAS:
        ss.subscriber.bar()
    ss.send(reject, mm.LocationUpdatingReject(cause=RejectCause(cause)))
    ss.release_channel(release)


def let_t3210_expire(ss: Simulator, request: Step, response: Step, disc: Step) -> None:
    """Authenticate again and again, until the MS gives the update up and releases the link."""
    for time in _CHALLENGES:
        if (left := time - ss.seconds_since(mm.LocationUpdatingRequest)) > 0:
            ss.wait(response, left)
        if left > 0 or not time:
            ss.authenticate(request, response)
    ss.expect_link_release_on_expiry(disc, disc, _T3210)


def await_link_failure(ss: Simulator, step: Step, *, fourth: bool = False) -> None:
    """`stop_transmission`, and the time in which the MS notices that and camps again.

    After the `fourth` failure an MS may search for a PLMN and update, which spoils the item.
    """
    seconds = RADIO_LINK_SECONDS + 1 + max(4, ss.pixit.idle_seconds)
    ss.stop_transmission(step)
    if fourth:
        ss.wait(step, seconds)
    else:
        expect_no_access(ss, step, seconds)


def ignore_old_tmsi(
    ss: Simulator, paging: Step, check: Step, again: Step, tmsi: MobileIdentity
) -> None:
    """Page for 8 s, and get no answer for 12 s more. An update meanwhile is rejected with #100."""
    ss.begin(paging)
    ss.await_idle()
    start = ss.clock.now
    while (elapsed := ss.clock.now - start) < 20:
        if elapsed < 8 and not ss.inbox:
            ss.send_paging(paging, broadcast.PagingRequest1(identity_1=tmsi))
        ss.begin(check)
        if not watch(ss, ss.clock.now + (1 if elapsed < 8 else 20.01 - elapsed)):
            continue
        if not is_update(ss):
            expect_no_access(ss, check, 12)
        expect_update(ss, again, again, again, holds=Holds.NOTHING)
        reject_update(ss, again, again, 100)


def expect_no_detach(ss: Simulator, step: Step, seconds: float = 3) -> None:
    """No access after `power_down`. An update that crosses a slow hand is no detach."""
    ss.begin(step)
    ss.await_operator(ss.inbox.has_any)
    if ss.inbox and is_update(ss):
        raise BenchError(f"{interference('location update')}: it came before the MS was off")
    expect_no_access(ss, step, seconds)
