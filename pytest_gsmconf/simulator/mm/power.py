"""Switching the MS off and on, and the IMSI detach (TS 24.008 4.3.4)."""

import math
from typing import Any

from ...bts.interface import UplinkKind
from ...codec import broadcast, mm, rr
from ...codec.common import MobileIdentity
from ...mmi import (
    Action,
    BenchError,
    InsertSim,
    Progress,
    QueuedMmi,
    RemovePower,
    RemoveSim,
    RestorePower,
    SwitchOff,
    SwitchOn,
)
from ..engine.carrying_out import await_receipt
from ..engine.contents import HEADERS_ONLY
from ..engine.core import StepFailure
from ..engine.rows import Step, rows_or_range
from ..engine.silence import extended
from ..engine.trace import Kind, Phase
from ..rr.access import (
    EstablishmentCause,
    cause_of,
    enter_new_area,
    expect_connection,
    page,
    send_paging,
)
from ..rr.release import expect_link_release, release_channel, stop_transmission
from ..rr.um import Um

_WAY_BACK: dict[Action, Action] = {
    SwitchOff(): SwitchOn(),
    RemovePower(): RestorePower(),
    RemoveSim(): InsertSim(),
}
# An MS that is on answers paging within this time, whatever its paging group.
_PAGING_SECONDS = 4
_PAGING_NOTE = "the SS pages the MS, to see whether it is on"


def shutdown_wait(ss: Um) -> float:
    """How long after `power_down` the CHANNEL REQUEST of an IMSI detach may come."""
    return extended(ss.pixit.shutdown_seconds, ss.pixit.response_seconds)


def power_down(ss: Um, step: Step, way: Action | None = None, *, by_sim: bool = False) -> Action:
    """Switch the MS off, or remove its power if the PICS has no switch. The action is returned.

    With `by_sim`, the SIM is removed if the PICS allows that. `way` overrides the PICS.
    """
    if way is None and by_sim and "TSPC_AddInfo_SIMRmv" in ss.profile:
        way = RemoveSim()
    way = way or (SwitchOff() if "TSPC_Feat_OnOff" in ss.profile else RemovePower())
    ss.begin(step)
    ss.await_idle()
    _switch_off(ss, step, way)
    ss.idle.enter()
    ss.triggers.clear()
    return way


def _switch_off(ss: Um, step: Step, way: Action) -> None:
    ss.user(step, way)
    is_abrupt = way == RemovePower() and "TSPC_AddInfo_DetachOnPwrDn" not in ss.profile
    seconds = 0 if is_abrupt else ss.pixit.shutdown_seconds
    ss.carried_over.note_off(_WAY_BACK[way], ss.clock.now + seconds)


def await_shutdown(ss: Um, step: Step) -> None:
    """After `power_down`, the time in which the MS shuts down and ignores its user."""
    ss.begin(step)
    ss.await_operator()
    if latest := ss.performed.latest_switching:
        if not latest.receipt.has_ended:
            await_receipt(ss, latest.receipt)
            ss.idle.enter()
        if latest.receipt.is_negative and not ss.performed.uplink_since(latest):
            raise BenchError(latest.receipt.reason)
    off_until = max(ss.carried_over.shut_down_at, ss.idle.released_at + ss.pixit.off_seconds)
    ss.clock.run_until(bool, off_until)


def power_up(ss: Um, step: Step) -> float:
    """Undo `power_down` once the MS is off, and return the air time at which it starts.

    The MS then has `startup_seconds` for its first access.
    """
    await_shutdown(ss, step)
    if ss.phase is not Phase.START_UP and (reason := _is_still_on(ss)):
        ss.carried_over.note_on()
        raise BenchError(reason)
    ss.user(step, ss.carried_over.way_back or SwitchOn())
    ss.carried_over.note_on()
    ss.subscriber.lift_bar()
    ss.idle.enter()
    # A modem starts at the command, and may give its result much later.
    latest = ss.performed.latest_switching
    started_at = latest.receipt.sent_at if latest and isinstance(ss.mmi, QueuedMmi) else math.inf
    return ss.air_time - max(0, ss.clock.now - started_at)


def confirm_switching(ss: Um, *, failed: bool) -> None:
    """An MS that has not been seen to go off, or to come on, may have ignored the action."""
    latest = ss.performed.latest_switching
    if not latest or ss.connected or ss.inbox:
        return
    if ss.carried_over.way_back:
        reason = _is_still_on(ss) if failed else None
    else:
        reason = _is_still_off(ss, latest.action, failed=failed)
    if reason:
        latest.receipt.end(Progress.FAILED, reason)


def _is_still_on(ss: Um) -> str | None:
    """Only an IMSI detach shows that the MS has gone off. Without one, the SS pages it."""
    latest = ss.performed.latest_switching
    if not latest or not ss.carried_over.way_back:
        return None
    if ss.performed.uplink_since(latest, mm.ImsiDetachIndication):
        return None
    identity = ss.subscriber.tmsi or ss.imsi
    if ss.subscriber.in_service and not ss.inbox and _answers_paging(ss, identity):
        return (
            f"the action '{latest.action}' had no effect: the MS still answers paging; "
            "if it is only slow, see the PIXIT value shutdown_seconds"
        )
    return None


def _is_still_off(ss: Um, action: Action, *, failed: bool) -> str | None:
    """Once the switch has been seen to work, a silence is the MS's own."""
    if ss.performed.has_seen_switch_on:  # this one, or an earlier one
        return None
    if _answers_paging(ss, ss.imsi) if failed else _completes_paging(ss):
        return None
    with ss.outside_steps():
        is_on = bool(ss.inbox) or enter_new_area(ss, "")
    if not is_on:
        return (
            f"the action '{action}' had no effect: the MS ignores paging and a new location area; "
            "if it is only slow, see the PIXIT values shutdown_seconds and startup_seconds"
        )
    if not failed:
        ss.serve_unsolicited_access()
    return None


def _completes_paging(ss: Um) -> bool:
    """In the postamble, which must leave the MS idle."""
    ss.note("n", _PAGING_NOTE)
    with ss.outside_steps(), ss.default_contents(HEADERS_ONLY):
        try:
            page(ss, "", "", "", "", by=ss.imsi)
        except StepFailure:
            if ss.connected or ss.performed.has_seen_switch_on:  # it is on, but has gone wrong
                raise
            ss.trace.forget_failure()
            ss.triggers.clear()
            return False
        release_channel(ss, "")
    return True


def _answers_paging(ss: Um, identity: MobileIdentity) -> bool:
    with ss.outside_steps():
        ss.record(Kind.NOTE, _PAGING_NOTE)
        send_paging(ss, "", broadcast.PagingRequest1(identity_1=identity))
        came = ss.await_uplink(_PAGING_SECONDS)
    return came is not None and cause_of(came) == EstablishmentCause.ANSWER_TO_PAGING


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
    seconds, inbox = shutdown_wait(ss), ss.inbox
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
        _power_up_unanswered(ss, step)
        # Its first access shows that it has started, and read its SIM.
        ss.await_uplink(ss.pixit.startup_seconds if carried_over.undo else 0)
        ss.inbox.clear()
    for kind, action in list(carried_over.undo.items()):
        ss.user(step, action)
        carried_over.note_undone(kind)
        subscriber.bar()  # a SIM is read when the MS starts
    if subscriber.barred:
        ss.inbox.clear()
        ss.idle.skip(ss.idle.camping_seconds)  # it is owed no service, so none is given
        power_down(ss, step)
        _power_up_unanswered(ss, step)


def cycle_power(ss: Um) -> None:
    """Clear whatever state the MS is in. A switch of the bench works on one that hangs, too."""
    way = RemovePower() if RemovePower in ss.switches else SwitchOff()
    if not ss.carried_over.way_back:
        _switch_off(ss, "", way)
        ss.idle.enter()
    _power_up_unanswered(ss, "")
    ss.subscriber.forget_tmsi()


def _power_up_unanswered(ss: Um, step: Step) -> None:
    """The accesses of an IMSI detach get no answer."""
    await_shutdown(ss, step)
    ss.inbox.clear()
    power_up(ss, step)
