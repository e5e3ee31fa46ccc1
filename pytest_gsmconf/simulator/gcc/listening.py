"""What an MS does about a notified call: ignore it, reject it, join it, leave it (26.14)."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from typing import NamedTuple

from ...bts.interface import Channel
from ...codec import rr
from ...codec.common import Classmark2
from ...codec.rr_elements import ChannelDescription, ChannelMode
from ...mmi import AnyNotification, AttendedMmi, BenchError, Sign
from ..cc.no_reaction import judge_repetition, passed_over
from ..engine.patterns import Where
from ..engine.problems import Doubt, first_problem
from ..engine.rows import Rows, Step, rows
from ..engine.silence import extended
from ..engine.trace import Kind
from ..engine.unsolicited import interference
from ..engine.user import await_sign
from ..engine.waits import STEADY_SECONDS, expect_steady, observe
from ..mm.simulator import Simulator
from ..rr.access import EstablishmentCause
from ..rr.user_plane import uplink_problem
from .notifications import CAMPING_SECONDS, GroupCall, new_group_call, notify, send_unacknowledged

LISTENER = "TSPC_AddInfo_VGCS_Listening or TSPC_AddInfo_VBS_Listening"
WATCH_SECONDS = 10
# An MS may have to synchronise and read the BCCH before it can act (TS 45.008 6.6).
_READING_SECONDS = 5
# By field of classmark 2: the PICS items of which any sets it.
_CLASSMARK_ITEMS = {
    "vgcs": ("TSPC_AddInfo_VGCS_Listening", "TSPC_VCGS_Notification_Reception"),
    "vbs": ("TSPC_AddInfo_VBS_Listening", "TSPC_VBS_Notification_Reception"),
    "a5_3": ("TSPC_Feat_A53",),
}


class ChannelInUse(NamedTuple):
    """The channel that the MS is on, and whether its user `hears` and `talks` there."""

    channel: Channel
    hears: bool = True
    talks: bool = False

    def end(self) -> None:
        """Free the channel, once the MS has left it."""
        self.channel.deactivate()


@contextmanager
def ignoring(
    ss: Simulator, step: Step, *, again: Callable[[], None] | None = None
) -> Iterator[None]:
    """In the enclosed steps the MS must ignore what it has been sent, so nothing is passed over.

    A message that may be background activity makes the step inconclusive. If the SS can send its
    message `again`, it does so instead, and the step fails if the MS reacts alike.
    """
    mark, began = len(ss.trace.events), ss.clock.now
    yield
    if not (first := passed_over(ss, mark)):
        return
    if again is None:
        ss.begin(step)
        ss.cannot_see(f"{interference(first[0].text)}, and it may have been a reaction")
        return
    mark, seconds = len(ss.trace.events), ss.clock.now - began
    ss.note(step, f"the SS repeats its message, to learn whether {first[0].text} answers it")
    again()
    ss.wait(step, seconds)
    judge_repetition(ss, first, passed_over(ss, mark))


def _displacement(ss: Simulator, stay: ChannelInUse | None) -> str | None:
    if ss.observer.is_on(stay.channel if stay else None):
        return None
    return "an MS that leaves its channel" if stay else "an MS that leaves idle mode for a channel"


def _disconnection(ss: Simulator, stay: ChannelInUse | None) -> str | None:
    if stay is None or stay.channel.mode == ChannelMode.SIGNALLING:
        return None
    return first_problem(
        lambda: ss.observer.downlink_problem(stay.channel) if stay.hears else None,
        lambda: uplink_problem(ss, stay.channel) if stay.talks else None,
    )


def _emission(ss: Simulator, since: float, channel: Channel) -> str | None:
    what = ss.observer.emission_since(since, channel)
    return what and f"{what} on the group channel"


def expect_in_call(
    ss: Simulator, step: Step, stay: ChannelInUse, *, seconds: float = STEADY_SECONDS
) -> None:
    """For `seconds` the MS is on this channel, and through-connected as `stay` says."""
    expected = f"the call on {stay.channel} through-connected"
    problems = (lambda: _displacement(ss, stay), lambda: _disconnection(ss, stay))
    expect_steady(ss, step, expected, lambda: first_problem(*problems), steady=seconds)


def expect_notification_ignored(
    ss: Simulator,
    step: Step,
    call: GroupCall,
    stay: ChannelInUse | None = None,
    *,
    again: Callable[[], None] | None = None,
) -> None:
    """For 10 s: no indication, nothing on the call's channel, and the MS stays as it is.

    `again` repeats a notification that was sent only once. See `ignoring`.
    """
    start = ss.clock.now

    def problem() -> str | None:
        return first_problem(
            lambda: _displacement(ss, stay),
            lambda: _emission(ss, start, call.channel),
            lambda: _disconnection(ss, stay),
        )

    expected = "no reaction to the notification"
    with ignoring(ss, step, again=again):
        observe(ss, step, WATCH_SECONDS, expected, problem, absent=_unwanted_sign(ss, call))


def _unwanted_sign(ss: Simulator, call: GroupCall) -> Sign:
    """Any notification, whatever call it names, where the MS shows none and can be asked that."""
    with suppress(BenchError):
        if not (isinstance(ss.mmi, AttendedMmi) or ss.mmi.shows(AnyNotification())):
            return AnyNotification()
    return call.notified


def expect_notified(ss: Simulator, step: Step, call: GroupCall, *, after: float = 0) -> None:
    """The user is told of the call. The SS looks during a table's wait of `after` seconds too."""
    ss.expect_sign(
        step, call.notified, seconds=extended(ss.reaction_seconds, after or _READING_SECONDS)
    )


def is_notified(ss: Simulator, call: GroupCall) -> bool:
    """Whether the user is told of the call, where the MS is free to choose."""
    return await_sign(ss, call.notified, extended(ss.reaction_seconds, _READING_SECONDS))


def reject_group_call(
    ss: Simulator, step: Step, *, call: GroupCall, stays_on: ChannelInUse | None = None
) -> None:
    """The user rejects the call, which then ends. The MS stays idle, or `stays_on` its channel."""
    ss.user(step, call.reject)
    expected = "an MS that stays where it is"
    observe(ss, step, ss.reaction_seconds, expected, lambda: _displacement(ss, stays_on))
    if stays_on:
        expect_in_call(ss, step, stays_on)
    call.end()


def expect_joined(ss: Simulator, step: Step, call: GroupCall) -> None:
    """The downlink of the call is through-connected."""
    ss.triggers.clear()  # joining needs no access
    ss.expect_downlink_connected(
        step, call.channel, extended(ss.pixit.response_seconds, CAMPING_SECONDS)
    )


def expect_listening(
    ss: Simulator, step: Step, call: GroupCall, *, seconds: float = WATCH_SECONDS
) -> None:
    """The downlink is through-connected for `seconds`, and the MS has sent nothing there."""
    expect_joined(ss, step, call)

    def problem() -> str | None:
        return first_problem(
            lambda: _emission(ss, call.began, call.channel),
            lambda: ss.observer.downlink_problem(call.channel),
        )

    expected = "the downlink through-connected and no uplink transmission"
    observe(ss, step, seconds, expected, problem)


def expect_no_transmission(ss: Simulator, step: Step, call: GroupCall) -> None:
    """For 10 s the MS sends nothing, whether it stays in the call or not."""
    emission = partial(_emission, ss, ss.clock.now, call.channel)
    with ignoring(ss, step):
        observe(ss, step, WATCH_SECONDS, "no transmission", emission)


def own_identity(ss: Simulator) -> Where:
    return Where("of this MS", lambda identity: identity in (ss.subscriber.tmsi, ss.imsi))


def group_classmark(ss: Simulator) -> Where:
    """A field counts where the PICS answers its items, and all of them alike."""
    basic, answers = ss.declared_classmark, ss.profile.answers
    declared = {
        name: {answers[item] for item in items if item in answers}
        for name, items in _CLASSMARK_ITEMS.items()
    }
    for name in ("vgcs", "vbs"):
        declared[name] = declared[name] or {False}

    def holds(given: Classmark2) -> bool:
        fits = (not values or getattr(given, name) in values for name, values in declared.items())
        return bool(basic.holds(given)) and all(fits)

    fixed = (
        f"{name} {each:d}"
        for name, values in declared.items()
        if len(values) == 1
        for each in values
    )
    return Where(f"{basic}; {', '.join(fixed)}", holds)


def expect_notification_response(
    ss: Simulator, step: Rows, *, channel: ChannelDescription | None = None
) -> None:
    """Three rows: CHANNEL REQUEST, IMMEDIATE ASSIGNMENT and NOTIFICATION RESPONSE."""
    request, assignment, response = rows(step, 3)
    ss.expect_connection(
        request,
        assignment,
        response,
        EstablishmentCause.ORIGINATING,
        rr.NotificationResponse,
        channel=channel,
        seconds=extended(ss.pixit.response_seconds, CAMPING_SECONDS),
        call=Where("without ciphering", lambda reference: not reference.cipher_key),
        identity=own_identity(ss),
        classmark=group_classmark(ss),
    )


def release_group_call(
    ss: Simulator, step: Step, call: GroupCall, left: Step | None = None
) -> None:
    """CHANNEL RELEASE in UI format. The channel stays on the air until the MS has `left` it."""
    send_unacknowledged(ss, step, rr.ChannelRelease(), call.channel)
    expect_left(ss, step if left is None else left, call)
    call.end()
    ss.idle.enter()


def expect_left(
    ss: Simulator, step: Step, call: GroupCall, *, seconds: float | None = None
) -> None:
    """The MS has left the channel of the call, or does so within `seconds` or as an answer."""
    ss.begin(step)
    seconds = ss.reaction_seconds if seconds is None else seconds + ss.clock.lag + ss.time_error

    def stays() -> str | None:
        return "an MS that stays on it" if ss.observer.is_on(call.channel) else None

    # An access that follows is the next step's.
    ss.run_until(lambda: not first_problem(stays), seconds)
    if isinstance(found := first_problem(stays), Doubt):
        ss.cannot_see(found)
    elif found:
        ss.raise_failure(f"that the MS leaves the group channel within {seconds:.3g} s", found)
    else:
        ss.record(Kind.CHECK, "the MS has left the group channel")


def enter_receive_mode(ss: Simulator, group: int) -> GroupCall:
    """The MS joins a new call of this group (table 26.14.3)."""
    call = new_group_call(ss, 1, group)
    notify(ss, 1, call)
    expect_notified(ss, 2, call)
    ss.user(2, call.join)
    expect_joined(ss, 2, call)
    return call
