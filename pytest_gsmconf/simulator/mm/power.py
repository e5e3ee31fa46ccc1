"""Switching the MS off and on, and the IMSI detach (TS 24.008 4.3.4)."""

from typing import Any

from ...bts.interface import UplinkKind
from ...codec import mm, rr
from ...mmi import Action, InsertSim, RemovePower, RemoveSim, RestorePower, SwitchOff, SwitchOn
from ..engine.rows import Step, rows_or_range
from ..engine.silence import extended
from ..rr.access import EstablishmentCause, cause_of, expect_connection
from ..rr.release import expect_link_release, stop_transmission
from ..rr.um import Um

_WAY_BACK: dict[Action, Action] = {
    SwitchOff(): SwitchOn(),
    RemovePower(): RestorePower(),
    RemoveSim(): InsertSim(),
}
# A handset may close its applications before it detaches.
_SHUTDOWN_SECONDS = 15
# It is not started again before it has come to rest.
_OFF_SECONDS = 5


def power_down(ss: Um, step: Step, way: Action | None = None, *, by_sim: bool = False) -> Action:
    """Switch the MS off, or remove its power if the PICS has no switch. The action is returned.

    With `by_sim`, the SIM is removed if the PICS allows that. `way` overrides the PICS.
    """
    if way is None and by_sim and "TSPC_AddInfo_SIMRmv" in ss.profile:
        way = RemoveSim()
    way = way or (SwitchOff() if "TSPC_Feat_OnOff" in ss.profile else RemovePower())
    ss.begin(step)
    ss.await_idle()
    ss.user(step, way)
    ss.await_operator(ss.inbox.has_any)
    ss.idle.enter()
    ss.triggers.clear()
    ss.carried_over.note_off(_WAY_BACK[way])
    return way


def power_up(ss: Um, step: Step) -> None:
    """Undo `power_down`. The MS then has `startup_seconds` for its first access."""
    ss.begin(step)
    ss.run_until(bool, max(0, _OFF_SECONDS - ss.idle.seconds))
    ss.user(step, ss.carried_over.way_back or SwitchOn())
    ss.await_operator(ss.inbox.has_any)
    ss.carried_over.note_on()
    ss.subscriber.lift_bar()
    ss.idle.enter()


def expect_detach(
    ss: Um,
    request: Step,
    assignment: Step | None = None,
    indication: Step | None = None,
    release: Step | None = None,
    *,
    optional: bool = False,
    **elements: Any,
) -> None:
    """The IMSI detach after `power_down`, up to the release of its channel.

    The four rows may be given as a range.
    """
    request, assignment, indication, release = rows_or_range(
        request, assignment, indication, release
    )
    ss.begin(request)
    seconds, inbox = extended(ss.pixit.response_seconds, _SHUTDOWN_SECONDS), ss.inbox
    while ss.await_uplink(seconds):
        updates = cause_of(inbox.head) == EstablishmentCause.LOCATION_UPDATING
        if not (updates and ss.serve_unsolicited_access()):
            break
    if optional and not inbox:
        ss.note(request, "the MS makes no IMSI detach")
        return
    cause, kind = EstablishmentCause.ORIGINATING, mm.ImsiDetachIndication
    wait = None if inbox else 0
    expect_connection(ss, request, assignment, indication, cause, kind, seconds=wait, **elements)
    _release_leniently(ss, release)


def _release_leniently(ss: Um, step: Step) -> None:
    """The MS may go dark once its message has arrived, with DISC or without (4.3.4.3)."""
    channel, inbox = ss.main, ss.inbox
    ss.begin(step)
    if not ss.await_uplink(ss.settling_seconds) and channel.linked:
        ss.send(step, rr.ChannelRelease())
        ss.await_uplink()
    if inbox and inbox.head.origin.kind is not UplinkKind.FAILED:
        expect_link_release(ss, step)
        return
    inbox.clear()
    stop_transmission(ss, step)


def restore(ss: Um, step: Step) -> None:
    """Undo what an earlier item has left on an MS that stays on."""
    subscriber, carried_over = ss.subscriber, ss.carried_over
    if not (carried_over.way_back or subscriber.barred or carried_over.undo):
        return
    subscriber.forget_tmsi()
    if carried_over.way_back:
        power_up(ss, step)
        # Its first access shows that it has started, and read its SIM.
        ss.await_uplink(ss.pixit.startup_seconds if carried_over.undo else 0)
        ss.inbox.clear()
    for kind, action in list(carried_over.undo.items()):
        ss.user(step, action)
        ss.await_operator()
        carried_over.note_undone(kind)
        subscriber.bar()  # a SIM is read when the MS starts
    if subscriber.barred:
        ss.inbox.clear()
        ss.idle.skip(ss.idle.camping_seconds)  # it is owed no service, so none is given
        power_down(ss, step)
        _ignore_accesses(ss, 2 * _SHUTDOWN_SECONDS)
        power_up(ss, step)


def cycle_power(ss: Um) -> None:
    """Clear whatever state the MS is in. A switch of the bench works on one that hangs, too."""
    way = RemovePower() if RemovePower in ss.switches else SwitchOff()
    if not ss.carried_over.way_back:
        ss.user("", way)
        ss.await_operator()
        ss.carried_over.note_off(_WAY_BACK[way])
        _ignore_accesses(ss, _OFF_SECONDS)
    ss.idle.skip(_OFF_SECONDS)
    power_up(ss, "")
    ss.subscriber.forget_tmsi()


def _ignore_accesses(ss: Um, seconds: float) -> None:
    ss.run_until(bool, seconds)
    ss.inbox.clear()
