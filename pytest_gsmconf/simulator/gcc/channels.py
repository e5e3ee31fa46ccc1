"""What happens to the channel of a group call: changes of it, its loss, and stray messages."""

from itertools import pairwise
from typing import Any

from ...codec import Message, encode, mm, rr
from ...codec.lapdm import Frame, FrameType, encode_frame
from ...codec.rr_elements import StartingTime
from ...mmi import CannotTell
from ...radio.tdma import FRAME
from ..engine.messages import take
from ..engine.problems import Doubt, first_problem
from ..engine.rows import Rows, Step, rows
from ..engine.trace import Event, Kind
from ..engine.user import await_sign
from ..engine.waits import observe
from ..mm.simulator import Simulator
from ..rr.access import EstablishmentCause
from ..rr.frame_timing import check_limit
from .listening import (
    WATCH_SECONDS,
    expect_joined,
    expect_listening,
    expect_notification_response,
    expect_notified,
    group_classmark,
    ignoring,
    own_identity,
)
from .notifications import GroupCall, send_unacknowledged

# To notice that a cell has gone, and to search the band and other networks (TS 45.008 6.6.2).
RESELECTION_SECONDS = 90
_ASSIGNMENT_SECONDS = 0.6
# How long a FACCH block that is ready may take to end.
_BLOCK_SECONDS = 20 * FRAME
_IGNORING_SECONDS = 3
_UNSEEN_DEPARTURE_SECONDS = 5
_LOOKING_SECONDS = 5
_JOINING_SECONDS = 20
_T3211 = 15
_SACCH_SECONDS = 0.48


def expect_timely_assignment(ss: Simulator, step: Step) -> None:
    """The latest ASSIGNMENT COMPLETE was ready within 600 ms of its command."""
    ss.begin(step)
    took = ss.seconds_since(rr.AssignmentCommand) - ss.seconds_since(rr.AssignmentComplete)
    names = rr.AssignmentComplete.NAME, rr.AssignmentCommand.NAME
    check_limit(ss, *names, took, _ASSIGNMENT_SECONDS + _BLOCK_SECONDS)


def expect_power(ss: Simulator, step: Step, level: int) -> None:
    """The first SACCH block on the main channel has this power level in its header."""
    ss.begin(step)
    channel, expected = ss.main, f"the power level {level} in the first SACCH block"
    try:
        if not ss.run_until(lambda: ss.observer.reports(channel)):
            ss.raise_failure(expected, "no SACCH block")
    except CannotTell as reason:
        ss.cannot_see(str(reason))
        return
    if (used := ss.observer.reports(channel)[0].power) != level:
        ss.raise_failure(expected, f"the power level {used}")
    ss.record(Kind.CHECK, expected)


def expect_old_power(ss: Simulator, step: Step, command: type[Message]) -> None:
    """Back on its channel, the MS reports the power level that it had before the `command`."""
    ss.begin(step)
    channel, back = ss.main, ss.clock.now
    commanded = back - ss.seconds_since(command)
    try:
        before = [each for each in ss.observer.reports(channel) if each.time <= commanded]
        ss.run_until(lambda: any(each.time > back for each in ss.observer.reports(channel)))
    except CannotTell as reason:
        ss.cannot_see(str(reason))
        return
    if not before:
        ss.cannot_see(f"the MS had reported no power level before {command.NAME}")
        return
    expected = f"the old power level {before[-1].power} on the SACCH"
    used = [each.power for each in ss.observer.reports(channel) if each.time > commanded]
    if not used:
        ss.raise_failure(expected, "no SACCH block")
    for level in used:
        if level != before[-1].power:
            ss.raise_failure(expected, f"the power level {level}")
    ss.record(Kind.CHECK, expected)


def expect_reports(
    ss: Simulator, step: Step, seconds: float, cells: dict[int, int] | None = None
) -> None:
    """A wait with valid measurement reports, of which no two in a row are missing.

    With `cells`, the BSICs by ARFCN, each report names just these, by BA list 1 and without DTX.
    """
    began = ss.clock.now
    try:
        blocks = ss.measurement_reports(step, seconds)
    except CannotTell as reason:
        ss.cannot_see(str(reason))
        return
    times = [began, *(block.time for block in blocks if block.results), ss.clock.now]
    gap = max(later - earlier for earlier, later in pairwise(times))
    if gap > 2.5 * _SACCH_SECONDS + ss.clock.lag:
        ss.raise_failure("MEASUREMENT REPORT without a break", f"none for {gap:.1f} s")
    for block in blocks:
        # Only the very first block on the channel may be without valid results.
        if not (results := block.results) or block.time == ss.observer.reports(ss.main)[0].time:
            continue
        if not results.valid:
            ss.raise_failure("valid measurement results", "some that are marked as not valid")
        if cells and block.neighbours != cells:
            ss.raise_failure(
                f"a report of the BSICs by ARFCN {cells}", f"one of {block.neighbours}"
            )
        if cells and (results.ba_used, results.dtx_used) != (1, 0):
            found = f"BA-USED {results.ba_used} and DTX-USED {results.dtx_used}"
            ss.raise_failure("BA-USED 1 and DTX-USED 0", found)
    ss.record(Kind.CHECK, f"{len(times) - 2} measurement reports")


def expect_repeated(ss: Simulator, step: Step, kind: type[Message]) -> None:
    """After a change of channel, the latest `kind` comes again, with the same N(SD)."""
    ss.begin(step)
    message, place = ss.latest(kind), str(ss.main)
    expected = f"{kind.NAME} again, with the same N(SD)"

    def repeats() -> list[Event]:
        return [
            each for each in ss.trace.events if each.channel == place and each.message == message
        ]

    ss.run_until(lambda: ss.inbox or repeats())
    if not repeats():
        arrival = take(ss, lambda: expected, 0) if ss.inbox else None
        if arrival is None:
            ss.raise_failure(expected, ss.silence(ss.pixit.response_seconds))
        ss.raise_failure(expected, str(arrival), arrival.event)
    repeats()[-1].step = ss.step


def expect_message_ignored(
    ss: Simulator, step: Rows, *, call: GroupCall, message: Message, ns: int | None = None
) -> None:
    """Two rows: the SS sends `message`, and the MS goes on listening and does not transmit.

    The message is sent in a UI frame, or in the I frame with the number `ns`.
    """
    sent, check = rows(step, 2)
    channel, since = call.channel, ss.clock.now
    if ns is None:
        send_unacknowledged(ss, sent, message, channel)
    else:
        ss.begin(sent)
        done: list[bool] = []
        frame = Frame(FrameType.I, 1, ns=ns, information=encode(message))
        channel.send_frame(encode_frame(frame), lambda: done.append(True))
        ss.run_until(done.__len__)
        ss.record_downlink(message, f"{channel}, I frame")
    problems = (
        lambda: ss.observer.downlink_problem(channel),
        lambda: ss.observer.emission_since(since, channel),
    )
    with ignoring(ss, check):
        observe(ss, check, _IGNORING_SECONDS, "no reaction", lambda: first_problem(*problems))


def current_starting_time(ss: Simulator) -> StartingTime:
    """The current frame as a starting time, which has passed when a later message names it."""
    return StartingTime.of(ss.base_station.frame_in(ss.serving, 0)[0])


def await_departure(ss: Simulator, step: Step, call: GroupCall) -> None:
    """The MS leaves the channel of a call whose cell has failed."""
    ss.begin(step)

    def stays() -> str | None:
        return "an MS that stays on it" if ss.observer.is_on(call.channel) else None

    unseen = isinstance(first_problem(stays), Doubt)
    seconds = _UNSEEN_DEPARTURE_SECONDS if unseen else RESELECTION_SECONDS
    ss.run_until(lambda: ss.inbox or not first_problem(stays), seconds)
    if isinstance(found := first_problem(stays), Doubt):
        ss.cannot_see(found)
    elif found and not ss.inbox:
        ss.raise_failure(f"that the MS leaves {call.channel}", found)
    ss.idle.enter()


def change_cell(ss: Simulator, step: Step, to: str, level: int = 63) -> None:
    """Cell `to` gets this level and serves from now on. C1 of the cell before falls below zero."""
    ss.configure(step, f"level {level} dBµV", cell=to, level=level)
    ss.configure(step, "level lowered until C1 is below 0", level=0)
    ss.serve_from(to)


def expect_listener_location_update(
    ss: Simulator, step: Rows, **elements: Any
) -> mm.LocationUpdatingRequest:
    """Three rows, from CHANNEL REQUEST to the LOCATION UPDATING REQUEST of a normal update.

    The MS gets the time to find a new cell first, or to wait for T3211.
    """
    request, assignment, first = rows(step, 3)
    ss.triggers.clear()
    elements.setdefault("classmark", ss.declared_classmark)
    message = ss.expect_connection(
        request,
        assignment,
        first,
        EstablishmentCause.LOCATION_UPDATING,
        mm.LocationUpdatingRequest,
        seconds=RESELECTION_SECONDS + _T3211,
        **elements,
    )
    if message.updating_type & 3:
        ss.raise_failure(
            "a normal location update", f"the updating type {message.updating_type & 3}"
        )
    return message


def expect_response_after_update(
    ss: Simulator, response: Step, release: Step, call: GroupCall
) -> None:
    """NOTIFICATION RESPONSE follows on the connection, or else on a new one after its release."""
    ss.begin(response)
    if not ss.await_uplink(min(ss.reaction_seconds, 5)):
        ss.release_channel(response)
        expect_notification_response(ss, (response,))
    else:
        wanted = {"identity": own_identity(ss), "classmark": group_classmark(ss)}
        ss.expect(response, rr.NotificationResponse, **wanted)
    ss.release_channel(release, group=call.channel.description)


def expect_not_connected(
    ss: Simulator, step: Step, call: GroupCall, seconds: float = WATCH_SECONDS
) -> None:
    """For this time the user hears nothing of the call."""

    def heard() -> str | None:
        return None if ss.observer.downlink_problem(call.channel) else "an MS that listens to it"

    observe(ss, step, seconds, f"{call.channel} not through-connected", heard)


def join_notified(ss: Simulator, shown: Step, joins: Step, call: GroupCall) -> None:
    """The MS shows the call, and the user joins it."""
    expect_notified(ss, shown, call)
    ss.user(joins, call.join)
    expect_joined(ss, joins, call)


def expect_back_in_call(ss: Simulator, step: Step, call: GroupCall) -> None:
    """After a change of cell the MS listens to the call: by itself, or once the user joins it."""
    ss.begin(step)
    end = ss.clock.now + RESELECTION_SECONDS

    def away() -> str | None:
        return first_problem(lambda: ss.observer.downlink_problem(call.channel))

    while ss.clock.now < end and away():
        began = ss.clock.now
        if await_sign(ss, call.notified, _LOOKING_SECONDS):
            ss.user(step, call.join)
            if isinstance(away(), Doubt):
                break
            # The indication may be left from before, while the MS still searches for the cell.
            ss.run_until(lambda: ss.inbox or not away(), _JOINING_SECONDS)
            if ss.inbox:
                break
        ss.run_until(bool, max(0, began + _LOOKING_SECONDS - ss.clock.now))  # a person is quicker
    call.began = ss.clock.now
    expect_listening(ss, step, call)
