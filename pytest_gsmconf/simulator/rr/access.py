"""Paging and the immediate assignment (TS 44.018 3.3.1, 3.3.2)."""

from enum import IntEnum
from functools import partial
from typing import Any, overload

from ...bts.cells import BCC
from ...bts.hopping import elements_of
from ...bts.interface import Activation, UplinkKind
from ...codec import Message, broadcast, rr
from ...codec.common import MobileIdentity
from ...codec.rr_elements import ChannelDescription, ChannelType, RequestReference
from ...mmi import BenchError
from ..engine.connection import Awaited, await_connection, is_unsolicited
from ..engine.messages import M, judge, skip, take
from ..engine.patterns import Where, check_names, pattern_text
from ..engine.rows import Step, rows_or_range
from ..engine.trace import Kind
from ..engine.triggers import Trigger
from .release import release_channel
from .um import Um, UmReceived

# An MS reads the BCCH at least every 30 s (TS 45.008 6.6.1).
BCCH_REREAD_SECONDS = 40
_FIRST_SPARE_LAC = 0x100
# With NECI 1: a procedure on an SDCCH, and a speech or data call on a TCH/H (TS 44.018 9.1.8).
_ORIGINATING_WITH_NECI = (0b0001, 0b0100, 0b0101)


class EstablishmentCause(IntEnum):
    """The first three bits of CHANNEL REQUEST in a cell with NECI 0 (TS 44.018 9.1.8)."""

    LOCATION_UPDATING = 0b000
    ANSWER_TO_PAGING = 0b100
    EMERGENCY_CALL = 0b101
    CALL_REESTABLISHMENT = 0b110
    ORIGINATING = 0b111

    def __str__(self) -> str:
        return f"{self:03b} ({self.name.lower().replace('_', ' ')})"


_UNSOLICITED_CAUSES = (
    EstablishmentCause.LOCATION_UPDATING,
    EstablishmentCause.EMERGENCY_CALL,
    EstablishmentCause.ORIGINATING,
)


def send_paging(ss: Um, step: Step, message: Message) -> None:
    """Any PAGING REQUEST, in the paging sub-channel of the MS."""
    ss.begin(step)
    ss.await_idle()
    message = ss.outgoing(message)
    ss.base_station.page(ss.serving, message, ss.profile.imsi)
    ss.record_downlink(message, f"PCH, cell {ss.serving}")


def page(
    ss: Um,
    paging: Step,
    request: Step | None = None,
    assignment: Step | None = None,
    response: Step | None = None,
    *,
    by: MobileIdentity | None = None,
    channel: ChannelDescription | None = None,
    **elements: Any,
) -> rr.PagingResponse:
    """Page by the TMSI, or `by` another identity, up to PAGING RESPONSE, which is returned.

    The four rows may be given as a range: `ss.page("1-4")`.
    """
    paging, request, assignment, response = rows_or_range(paging, request, assignment, response)
    if not isinstance(by, MobileIdentity | None):
        raise BenchError(f"page takes an identity such as ss.imsi, and not {by!r}")
    if by == ss.imsi and "identity" in ss.contents.get(rr.PagingResponse, {}):
        own = (by, ss.subscriber.tmsi)  # the default contents presume paging by the TMSI
        elements.setdefault("identity", Where("of this MS", lambda given: given in own))

    def trigger() -> None:
        ss.begin(paging)
        ss.await_idle()
        began = ss.clock.now
        send_paging(ss, paging, broadcast.PagingRequest1(identity_1=by or ss.tmsi))
        ss.triggers.add(Trigger(began, trigger, is_paging=True))

    trigger()
    cause, kind = EstablishmentCause.ANSWER_TO_PAGING, rr.PagingResponse
    return expect_connection(
        ss, request, assignment, response, cause, kind, channel=channel, **elements
    )


@overload
def expect_connection(
    ss: Um, request: Step, *, cause: EstablishmentCause, kind: type[M], **elements: Any
) -> M: ...


@overload
def expect_connection(
    ss: Um,
    request: Step,
    assignment: Step,
    first: Step,
    cause: EstablishmentCause,
    kind: type[M],
    **elements: Any,
) -> M: ...


def expect_connection(
    ss: Um,
    request: Step,
    assignment: Step | None = None,
    first: Step | None = None,
    cause: EstablishmentCause | None = None,
    kind: type[M] | None = None,
    *,
    channel: ChannelDescription | None = None,
    seconds: float | None = None,
    **elements: Any,
) -> M:
    """CHANNEL REQUEST with this `cause`, IMMEDIATE ASSIGNMENT, and a first message of this `kind`.

    The `channel` is an SDCCH by default. The three rows may be given as a range.
    """
    if cause is None or kind is None:
        raise BenchError("expect_connection needs the establishment cause and the kind of message")
    request, assignment, first = rows_or_range(request, assignment, first)
    check_names(kind, elements)
    expected = f"CHANNEL REQUEST with establishment cause {cause} on cell {ss.serving}"
    # An MS that has a call to re-establish starts nothing else (TS 24.008 4.5.1.6).
    other_causes = () if cause is EstablishmentCause.CALL_REESTABLISHMENT else _UNSOLICITED_CAUSES

    def accept() -> M | UmReceived:
        burst, serving, mark = take(ss, str), ss.serving, len(ss.trace.events)
        right = (burst.origin.cell, cause_of(burst)) == (serving, cause)
        if right or cause_of(burst) in other_causes:
            ss.begin(assignment)
            assign_access(ss, burst, channel if right else None)
            ss.begin(first)
            came = await_first(ss, burst)
            if came and other_causes and is_unsolicited(ss, ss.inbox.head.message, kind, elements):
                for event in (burst.event, *ss.trace.events[mark:]):
                    event.step = None
                return _serve(ss, serving)
        if not right:
            ss.begin(request)
            ss.raise_failure(expected, f"{burst} on {burst.event.channel}", burst.event)
        if not ss.inbox:
            ss.raise_failure(pattern_text(kind, elements), ss.silence(ss.pixit.response_seconds))
        return judge(ss, take(ss, str), kind, elements)

    release, is_camped = partial(_release_outside_steps, ss), partial(_is_camped, ss)
    awaited = Awaited(request, expected, first, kind, accept, release, elements, is_camped)
    return await_connection(ss, awaited, seconds)


def serve_access(ss: Um) -> bool:
    if not ss.inbox or cause_of(burst := ss.inbox.head) not in _UNSOLICITED_CAUSES:
        return False
    serving = ss.serving
    with ss.outside_steps():
        assign_access(ss, take(ss, str), None)
        if not await_first(ss, burst):
            ss.unsolicited.count(burst.event.text, ss.clock.now)
            ss.record(Kind.NOTE, "the MS has given up this access")
            ss.main.deactivate()
            ss.end_connection()
            ss.serve_from(serving)
            return True
    if not is_unsolicited(ss, ss.inbox.head.message, None, {}):
        return False
    _serve(ss, serving)
    return True


def _serve(ss: Um, serving: str) -> UmReceived:
    """The connection whose first message waits, up to the MS's return to the cell `serving`."""
    with ss.outside_steps():
        arrival = take(ss, str)
        assert arrival.message
        ss.serve_request(arrival.message)
        _release_outside_steps(ss)
    ss.serve_from(serving)
    return arrival


def _release_outside_steps(ss: Um) -> None:
    release_channel(ss, "")
    ss.await_uplink(1)  # for the UA to reach the MS


def cause_of(arrival: UmReceived) -> int | None:
    """The establishment cause, if this is a CHANNEL REQUEST, as it is coded with NECI 0."""
    uplink = arrival.origin
    if uplink.kind is not UplinkKind.BURST or uplink.channel:
        return None
    if uplink.neci and uplink.octets[0] >> 4 in _ORIGINATING_WITH_NECI:
        return EstablishmentCause.ORIGINATING
    return uplink.cause


def assign_access(ss: Um, burst: UmReceived, channel: ChannelDescription | None) -> None:
    ss.serve_from(burst.origin.cell)
    if answer := burst.origin.answer:
        if channel and channel.kind != answer.channel.description.kind:
            raise BenchError(f"the access got no {channel.kind}: that needs ss.every_access()")
        ss.take_over(answer)
        return
    ss.use_channel(ss.activate(Activation(channel or _sdcch(ss))))
    reference = RequestReference.of(burst.origin.octets[0], burst.origin.frame)
    place = elements_of(ss.main.description, ss.cell)
    message = ss.outgoing(broadcast.ImmediateAssignment(**place, request=reference))
    ss.base_station.grant(ss.serving, message)
    ss.record_downlink(message, f"AGCH, cell {ss.serving}")


def await_first(ss: Um, burst: UmReceived) -> bool:
    """The MS repeats its request until it is answered (TS 44.018 3.3.1.1.2)."""
    request = burst.origin.cell, cause_of(burst)
    return skip(ss, lambda arrival: (arrival.origin.cell, cause_of(arrival)) == request)


def _sdcch(ss: Um) -> ChannelDescription:
    if ss.cell.control.combined:
        wanted = ChannelDescription(ChannelType.SDCCH_4, 0, BCC, ss.cell.arfcn, subchannel=1)
        return ss.base_station.fit(ss.serving, wanted)
    return ss.free_channel(ChannelType.SDCCH_8)


def await_update_request(ss: Um, seconds: float) -> bool:
    """On the serving cell. Other accesses get no answer: the MS is owed no service yet."""
    inbox, wanted = ss.inbox, (ss.serving, EstablishmentCause.LOCATION_UPDATING)

    def requested() -> bool:
        while inbox and (inbox.head.origin.cell, cause_of(inbox.head)) != wanted:
            inbox.pop()
        return bool(inbox)

    return ss.run_until(requested, seconds)


def enter_new_area(ss: Um, step: Step, seconds: float = BCCH_REREAD_SECONDS) -> bool:
    """Give the cell a LAC that the MS has not seen, and say whether it asks for an update."""
    ss.begin(step)
    lac = _FIRST_SPARE_LAC + ss.subscriber.use_up_area()
    ss.configure(step, f"LAC {lac}", lac=lac)
    return await_update_request(ss, seconds)


def _is_camped(ss: Um) -> bool:
    with ss.outside_steps():
        return enter_new_area(ss, "")
