"""Group transmit mode: how an MS comes to talk, and how it stops (TS 51.010-1 26.14)."""

from dataclasses import replace

from ...bts.capabilities import Capability
from ...bts.interface import UplinkKind
from ...codec import gcc, mm, rr
from ...codec.rr_elements import RrCause
from ...mmi import Action, ReleaseUplink, RequestUplink, StartCall, UplinkRefused
from ..engine.messages import judge, take, take_after
from ..engine.problems import Doubt, first_problem
from ..engine.rows import Rows, Step, rows
from ..engine.silence import extended
from ..engine.timers import Tolerance
from ..engine.trace import Kind
from ..engine.waits import STEADY_SECONDS, expect_steady, observe, settle
from ..mm.simulator import Simulator
from ..rr.user_plane import uplink_problem
from .listening import (
    ChannelInUse,
    enter_receive_mode,
    expect_in_call,
    expect_listening,
    group_classmark,
    own_identity,
    release_group_call,
)
from .notifications import GroupCall, await_camped, send_unacknowledged
from .transactions import GroupTransaction, group_tch, modify_to_transmit
from .uplink import Burst, is_access, pass_over_accesses, send_uplink_busy, uplink_free

TALKER = "TSPC_AddInfo_VGCS_Talking"
TRANSMITTER = f"{TALKER} or TSPC_AddInfo_VBS_Originating"
_T_TERM = Tolerance("Tterm", gcc.TerminationRequest, 9, 11)
# An MS may wait so long for a grant, or for a free uplink: T3130, and then T3128.
_REFUSAL_SECONDS = 6
# Eight SACCH blocks of a TCH, and the one that has begun.
RADIO_LINK_SECONDS = 9 * 0.48
# Speech counts as flowing for a moment after its last frame.
_LAST_FRAMES_SECONDS = 0.25
# A BTS shows that an MS has stopped sending only by the SACCH blocks that it then misses.
_MISSED_REPORTS_SECONDS = 4 * 0.48


def obtain_uplink(
    ss: Simulator,
    step: Rows,
    *,
    call: GroupCall,
    action: Action | None = None,
    granted_burst: int = -1,
) -> None:
    """Seven rows, from UPLINK FREE to TALKER INDICATION, as steps 3 to 9 of table 26.14.1.

    The user asks to talk, or does `action`. `granted_burst` is the index of the UPLINK ACCESS that
    the SS answers: 0 for the first, and by default the last.
    """
    labels = step if isinstance(step, tuple) else rows(step, 7)  # a tuple may name more bursts
    free, request, *accesses, busy, grant, indication = labels
    with uplink_free(ss, free, call) as uplink:
        ss.user(request, action or RequestUplink())
        bursts = uplink.expect_accesses(*accesses)
    burst = bursts[min(granted_burst, len(bursts) - 1)]
    grant_uplink_access(ss, (busy, grant, indication), call=call, burst=burst)


def grant_uplink_access(ss: Simulator, step: Rows, *, call: GroupCall, burst: Burst) -> None:
    """Three rows: UPLINK BUSY, VGCS UPLINK GRANT for `burst`, and TALKER INDICATION."""
    busy, grant, indication = rows(step, 3)
    channel = call.channel
    if channel.linked:  # the talker before has ended the link locally
        channel.release_link()
    send_uplink_busy(ss, busy, call)
    if burst.reference:
        send_unacknowledged(ss, grant, rr.VgcsUplinkGrant(request=burst.reference), channel)
    else:
        ss.note(grant, "the BTS has sent VGCS UPLINK GRANT itself")
    ss.use_channel(channel)
    ss.let_link_lapse(None)
    ss.begin(indication)
    arrival = take_after(
        ss, lambda each: is_access(each, channel), lambda: rr.TalkerIndication.NAME
    )
    wanted = {"identity": own_identity(ss), "classmark": group_classmark(ss)}
    judge(ss, arrival, rr.TalkerIndication, wanted)


def expect_talking(ss: Simulator, step: Step, *, seconds: float = STEADY_SECONDS) -> None:
    """The uplink is through-connected for `seconds`. The MS may mute the echo on the downlink."""
    expect_in_call(ss, step, ChannelInUse(ss.main, hears=False, talks=True), seconds=seconds)


def expect_muted(ss: Simulator, step: Step) -> None:
    """The MS stays on its channel, and the user hears nothing of it."""
    channel = ss.main

    def heard() -> str | None:
        if not ss.observer.is_on(channel):
            return "an MS that leaves its channel"
        return None if ss.observer.downlink_problem(channel) else "an attached downlink"

    expect_steady(ss, step, "the downlink muted", heard)


def expect_uplink_refused(
    ss: Simulator, step: Step, *, silent: Step | None = None, seconds: float = 0
) -> None:
    """The user is told that the uplink is not available, and releases the talk key.

    In the step `silent`, which runs alongside, nothing is sent for at least `seconds`.
    """
    began = ss.clock.now
    try:
        ss.expect_sign(
            step, UplinkRefused(), seconds=extended(ss.reaction_seconds, _REFUSAL_SECONDS)
        )
    finally:  # a burst is the first thing that went wrong
        if ss.inbox:
            _expect_empty_inbox(ss, step if silent is None else silent)
    if silent is not None:
        ss.wait(silent, max(0, began + seconds - ss.clock.now))
    ss.user(step, ReleaseUplink())


def _expect_empty_inbox(ss: Simulator, step: Step) -> None:
    origin = ss.inbox.head.origin
    if origin.kind is UplinkKind.BURST and origin.channel:
        ss.begin(step)
        burst = take(ss, str)
        ss.raise_failure("no UPLINK ACCESS", str(burst), burst.event)
    ss.wait(step, 0)


def expect_refused_listener(
    ss: Simulator, step: Step, call: GroupCall, *, crossing: bool = True
) -> None:
    """No further access, a refusal, and then 10 s in group receive mode.

    `crossing` says that a burst may have crossed the message that has just ended the attempt.
    """
    ss.begin(step)
    if crossing:
        pass_over_accesses(ss, call.channel)
    expect_uplink_refused(ss, step)
    expect_listening_again(ss, step, call)


def _reporting_seconds(ss: Simulator) -> float:
    """How much later than it happens this bench may learn that the MS has stopped sending."""
    indirect = ss.base_station.capabilities.why_not(Capability.SILENCE) is not None
    return _MISSED_REPORTS_SECONDS * indirect + ss.clock.lag + ss.time_error


def _await_silence(ss: Simulator, call: GroupCall, seconds: float) -> str | None:
    def talks() -> str | None:
        return "an MS whose transmitter stays on" if ss.observer.transmits(call.channel) else None

    ss.run_until(lambda: ss.inbox or not first_problem(talks), seconds)
    return first_problem(talks)


def expect_listening_again(ss: Simulator, step: Step, call: GroupCall) -> None:
    """The MS stops sending, and for 10 s only listens."""
    ss.begin(step)
    _await_silence(ss, call, ss.reaction_seconds)
    call.channel.release_link()
    ss.leave_channel()
    expect_listening(ss, step, replace(call, began=ss.clock.now))


def expect_uplink_released(ss: Simulator, step: Step, seconds: float = 0) -> None:
    """UPLINK RELEASE, which may take `seconds` longer than an answer.

    The MS then ends the link with DISC or locally (TS 44.018 3.4.13.4).
    """
    ss.let_link_lapse(ss.main)
    if seconds:
        ss.begin(step)
        ss.await_uplink(seconds)
    ss.expect(step, rr.UplinkRelease, cause=RrCause.NORMAL_EVENT)
    _let_link_end(ss)


def gives_uplink_back(ss: Simulator, step: Step) -> bool:
    """Whether an MS that has taken the uplink only to send a message now releases it."""
    ss.begin(step)
    ss.let_link_lapse(ss.main)
    ss.await_uplink(ss.reaction_seconds)
    if not (ss.inbox and isinstance(ss.inbox.head.message, rr.UplinkRelease)):
        ss.let_link_lapse(None)
        return False
    expect_uplink_released(ss, step)
    return True


def _let_link_end(ss: Simulator) -> None:
    channel = ss.main
    ss.await_uplink(ss.settling_seconds)
    ss.run_until(lambda: not channel.sending)
    ss.leave_channel()


def preempt(ss: Simulator, step: Step) -> None:
    """UPLINK RELEASE, after which the MS may end the link in either way."""
    settle(ss)
    ss.let_link_lapse(ss.main)
    ss.send(step, rr.UplinkRelease())


def preempt_and_release(ss: Simulator, preempt: Step, release: Step, call: GroupCall) -> None:
    """UPLINK RELEASE, and CHANNEL RELEASE on the link or, once that has ended, in UI format."""
    settle(ss)
    ss.let_link_lapse(ss.main)
    ss.send(preempt, rr.UplinkRelease())
    _release_either_way(ss, release, replace(call, channel=ss.main))


def _release_either_way(ss: Simulator, step: Step, call: GroupCall) -> None:
    if _await_silence(ss, call, ss.reaction_seconds) and call.channel.linked:
        ss.let_link_lapse(None)
        ss.release_channel(step)
        return
    call.channel.release_link()
    ss.leave_channel()
    release_group_call(ss, step, call)


def end_transmission(ss: Simulator, preempt: Step, release: Step, call: GroupCall) -> None:
    """A group call ends as in `preempt_and_release`, and a broadcast call on its link."""
    if call.vgcs:
        preempt_and_release(ss, preempt, release, call)
    else:
        ss.release_channel(release)


def expect_tterm_expiry(ss: Simulator, step: Rows, *, call: GroupCall) -> None:
    """Three rows: Tterm expires, the MS gives up the call, and the SS releases the channel.

    In a group call the MS sends UPLINK RELEASE. The SS releases last, as its release would also end
    the call.
    """
    wait, abort, release = rows(step, 3)
    if call.vgcs:
        ss.let_link_lapse(ss.main)
        ss.expect_on_expiry(wait, abort, _T_TERM, rr.UplinkRelease, cause=RrCause.NORMAL_EVENT)
    else:
        ss.wait(wait, _T_TERM.earliest - ss.seconds_since(gcc.TerminationRequest))
        ss.let_link_lapse(ss.main)
        ss.wait(wait, _T_TERM.latest - _T_TERM.earliest)

    def in_call() -> str | None:
        hears = not ss.observer.downlink_problem(call.channel)
        talks = ss.observer.transmits(call.channel) and not uplink_problem(ss, call.channel)
        return "an MS that is still through-connected" if hears or talks else None

    # In a broadcast call no message shows when Tterm has expired, so this check is the time limit.
    check = abort if call.vgcs else wait
    seconds = ss.reaction_seconds if call.vgcs else _LAST_FRAMES_SECONDS + _reporting_seconds(ss)
    expect_steady(ss, check, "the end of the call on Tterm", in_call, seconds=seconds)
    _release_either_way(ss, release, call)


def fail_talkers_link(ss: Simulator, step: Step, call: GroupCall) -> None:
    """No downlink SACCH until the MS stops sending. A listener then needs it again."""
    ss.note(step, f"the SS stops the SACCH of {call.channel}")
    ss.let_link_lapse(call.channel)
    call.channel.set_sacch(on=False)
    seconds = RADIO_LINK_SECONDS + _reporting_seconds(ss)
    found = _await_silence(ss, call, seconds)
    call.channel.set_sacch(on=True)
    if isinstance(found, Doubt):
        ss.cannot_see(found)
    elif found:
        ss.raise_failure(f"the end of the uplink SACCH within {seconds:.3g} s", found)


def release_unanswered(ss: Simulator, release: Step, disc: Step) -> None:
    """CHANNEL RELEASE, and two or more DISC that get no UA. From 2 s on, nothing is sent."""
    settle(ss)
    channel, expected = ss.main, "DISC, at least twice"
    channel.stop_acknowledging()
    ss.send(release, rr.ChannelRelease())
    ss.begin(disc)
    first = take(ss, lambda: expected)
    for arrival in (first, take(ss, lambda: expected)):
        if arrival.origin.kind is not UplinkKind.RELEASED:
            ss.raise_failure(expected, str(arrival), arrival.event)
    ss.let_link_lapse(channel)
    ss.end_connection()
    ss.wait(disc, max(0, first.time + 2 - ss.clock.now))
    since = ss.clock.now
    observe(ss, disc, 3, "no further frame", lambda: ss.observer.emission_since(since, channel))
    channel.deactivate()


def start_broadcast(ss: Simulator, group: int) -> gcc.GroupSetup:
    """The MS starts a broadcast call (table 26.14.2). Its SETUP is returned."""
    ss.user(1, StartCall(group, vgcs=False))
    transaction = GroupTransaction(ss, group, vgcs=False)
    transaction.expect_request("2-4", channel=group_tch(ss))
    ss.send(5, mm.CmServiceAccept())
    setup = transaction.expect_setup(6)
    modify_to_transmit(ss, 7, 8)
    reference = replace(setup.call, reference=ss.pixit.call_reference(group))
    transaction.send(9, gcc.GroupConnect(call=reference))
    ss.record(Kind.NOTE, "group transmit mode")
    return setup


def receive_mode(ss: Simulator) -> None:
    """A preamble: table 26.14.3. `current_call` gives the call."""
    ss.enter_group_call(enter_receive_mode(ss, ss.pixit.active_groups[0]))


def transmit_mode(ss: Simulator) -> None:
    """A preamble: table 26.14.1 if the MS talks in group calls, and else table 26.14.2."""
    if TALKER in ss.profile:
        receive_mode(ss)
        obtain_uplink(ss, "3-9", call=ss.group_call)
        ss.await_uplink(ss.pixit.reading_seconds)  # an MS that has missed its UA asks again
    else:
        group = ss.pixit.active_groups[0]
        await_camped(ss)
        start_broadcast(ss, group)
        ss.enter_group_call(GroupTransaction(ss, group, vgcs=False).call)
    settle(ss)


def current_call(ss: Simulator) -> GroupCall:
    """The call that `receive_mode` or `transmit_mode` has brought the MS into."""
    call: GroupCall = ss.group_call
    return call
