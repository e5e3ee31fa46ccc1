"""How an MS is brought to "idle, updated"."""

from dataclasses import replace

from ...bts.cells import EMPTY_PAGING
from ...codec import broadcast, mm
from ...codec.rest_octets import NotificationList, P1Rest
from ...mmi import ReturnToIdle
from ..engine.contents import HEADERS_ONLY
from ..engine.core import StepFailure
from ..engine.rows import Step
from ..rr.access import (
    BCCH_REREAD_SECONDS,
    EstablishmentCause,
    await_update_request,
    enter_new_area,
    expect_connection,
    page,
    send_paging,
)
from ..rr.release import release_channel
from ..rr.um import Um
from .authentication import authenticate
from .identities import allocate_tmsi
from .power import restore

# How long an MS gets to drop a group call that is no longer notified. It may need the first
# part of that to camp, so it is paged before each.
_NOTIFICATION_SECONDS = (20, 10)
# Each type of system information comes at least once in eight multiframes.
_BCCH_CYCLE_SECONDS = 2
# The MS still listens for the answer to a CHANNEL REQUEST that is no older.
_FRESH_SECONDS = 0.2


def start_up(ss: Um, *, fresh: bool) -> None:
    ss.begin(1)
    subscriber, carried_over = ss.subscriber, ss.carried_over
    if fresh:
        carried_over.note_no_notifications()
    if fresh and await_update_request(ss, ss.pixit.startup_seconds):
        _update_location(ss)
        return
    if not fresh:
        restore(ss, 1)
        ss.user(1, ReturnToIdle())
    if subscriber.tmsi and carried_over.is_idle_updated:
        _presume_updated(ss)
    elif not (subscriber.tmsi and _answers_paging(ss)):
        _register(ss, fresh=fresh)
    if ss.cell.nch and carried_over.may_hold_notifications:
        _withdraw_notifications(ss, 9)
        carried_over.note_no_notifications()
    if not fresh and (carried_over.cells_changed or ss.layout != ss.layout_before):
        # An update shows only that it has read the type with the location area.
        ss.await_idle(ss.idle.camping_seconds + _BCCH_CYCLE_SECONDS)


def _register(ss: Um, *, fresh: bool) -> None:
    """A timer that the last item has left running may end a connection, so that may happen once."""
    try:
        if not (_is_updating(ss) or _lead_from_old_cell(ss)):
            _force_update(ss, BCCH_REREAD_SECONDS if fresh else _search_seconds(ss))
        _update_location(ss)
    except StepFailure:
        if fresh or not ss.connected:
            raise
        _forget_failure(ss)
        ss.note(1, "the update has broken off, so the start-up begins again")
        ss.run_until(bool, ss.settling_seconds)  # for a UA to reach the MS
        ss.inbox.clear()
        ss.main.deactivate()
        ss.end_connection()
        _force_update(ss, _search_seconds(ss))
        _update_location(ss)
    ss.put_on_air(ss.layout)


def _is_updating(ss: Um) -> bool:
    """An MS that has just been switched on may be asking already. A new LAC would cut that off."""
    if not ss.inbox or ss.cell.arfcn != ss.layout[0].arfcn:
        return False
    return ss.inbox.head.time > ss.clock.now - _FRESH_SECONDS and await_update_request(ss, 0)


def _forget_failure(ss: Um) -> None:
    ss.trace.forget_failure()
    ss.triggers.clear()


def _presume_updated(ss: Um) -> None:
    """The call of the preamble shows what paging would."""
    ss.await_operator()
    ss.idle.enter()
    ss.presume_registration()
    ss.note(1, 'the last item has left the MS "idle, updated"')


def _search_seconds(ss: Um) -> float:
    return max(BCCH_REREAD_SECONDS, ss.pixit.startup_seconds)


def _answers_paging(ss: Um) -> bool:
    ss.await_operator()
    ss.idle.enter()
    try:
        # With those of the case, a fault would not reach the step that judges it.
        with ss.default_contents(HEADERS_ONLY):
            page(ss, 2, 3, 4, 5)
    except StepFailure:
        if ss.connected:
            raise
        _forget_failure(ss)
        return False
    authenticate(ss, 6, 7, check_sres=True)
    release_channel(ss, 8)
    return True


def _lead_from_old_cell(ss: Um) -> bool:
    """A search of the whole band may take minutes, so the old cell first names the new one."""
    old, new = next(iter(ss.layout_before), None), ss.layout[0]
    if old is None or old.arfcn == new.arfcn:
        return False
    ss.put_on_air((replace(old, more_neighbours=(new.arfcn,)),))
    ss.note(1, f"the cell on ARFCN {old.arfcn} lists ARFCN {new.arfcn}, to which it will move")
    while await_update_request(ss, _BCCH_CYCLE_SECONDS):
        ss.unsolicited.count(mm.LocationUpdatingRequest.NAME, ss.clock.now)
        _update_location(ss)
    if led := enter_new_area(ss, 1):
        _update_location(ss)
        ss.run_until(bool, _BCCH_CYCLE_SECONDS)
        ss.inbox.clear()
    ss.put_on_air(ss.layout[:1])
    return led and await_update_request(ss, _search_seconds(ss))


def _force_update(ss: Um, seconds: float) -> None:
    """An MS that holds this area on its SIM updates only by way of another one."""
    ss.put_on_air(ss.layout[:1])  # on a neighbour, the hysteresis would keep it there
    lac = ss.cell.lac
    enter_new_area(ss, 1, seconds)
    _update_location(ss)
    ss.configure(1, f"LAC {lac}", lac=lac)
    await_update_request(ss, _search_seconds(ss))


def _update_location(ss: Um) -> None:
    """Its CHANNEL REQUEST waits, if it has come at all."""
    if not ss.inbox:
        ss.raise_failure("a location update", "no CHANNEL REQUEST for one (PIXIT startup_seconds)")
    cause, kind = EstablishmentCause.LOCATION_UPDATING, mm.LocationUpdatingRequest
    expect_connection(ss, 1, 2, 3, cause, kind, seconds=_search_seconds(ss))
    authenticate(ss, 4, 5, check_sres=True)
    allocate_tmsi(ss, 6, 7, ss.cell.location_area)
    release_channel(ss, 8)


def _withdraw_notifications(ss: Um, step: Step) -> None:
    """An MS keeps the calls of an earlier item until it has read an NCH without them."""
    no_calls = broadcast.NotificationNch(notifications=NotificationList(()))
    ss.base_station.notify(ss.serving, no_calls, ss.cell.nch_blocks)
    for seconds in _NOTIFICATION_SECONDS:
        # One of two NLNs is new to it, and ends its reduced monitoring (TS 44.018 3.3.3.3).
        for nln in (0, 1):
            send_paging(ss, step, replace(EMPTY_PAGING, rest_octets=P1Rest(nln)))
        ss.wait(step, seconds)
    ss.base_station.notify(ss.serving, None)
