"""A random access, request by request (TS 44.018 3.3.1.1.2, 3.3.1.1.3)."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any, Self

from ...bts.interface import UplinkKind
from ...codec import Message, broadcast, mm
from ...codec.common import MobileIdentity
from ...codec.damage import damaged
from ...codec.message import Change
from ...codec.rr_elements import RequestReference
from ...mmi import BenchError
from ...radio import tdma
from ..engine.connection import Awaited, await_connection
from ..engine.messages import M, judge, take
from ..engine.patterns import mismatches, pattern_text
from ..engine.rows import Step
from ..engine.trace import Kind
from ..engine.triggers import Trigger
from ..engine.unsolicited import interference, may_be_unsolicited
from .access import assign_access, await_first
from .steps import RrSteps
from .um import UmReceived

# TS 44.018 10.5.2.29, by code.
RETRANSMISSIONS = (1, 2, 4, 7)
TX_INTEGERS = (3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 14, 16, 20, 25, 32, 50)
# Longer than any S + T slots, and shorter than T3213, after which a new access may begin.
_REPEAT_SECONDS = 3
_LEAST_SPACING = 41
# At its longest (11.1.1). Until it expires, a rejected MS listens for an assignment.
_T3126 = 5
# After a failed access, an MS may keep away from the cell for 5 s (TS 45.008 6.6.2).
_RESELECTION_SECONDS = 20
# A request reference repeats after so many frames, and Abis tells no more of their number.
_FRAME_CYCLE = 42432


class _Request(Message, name="CHANNEL REQUEST"):
    """Stands for the access where a first message is required."""


class Access:
    """The CHANNEL REQUESTs of one access. `cause` is the bits that each begins with."""

    def __init__(self, ss: RrSteps, cause: str) -> None:
        self.ss = ss
        self.cause = cause
        self.requests: list[UmReceived] = []
        # When the latest PAGING REQUEST ended, on the clock.
        self.paged_at = 0.0

    @classmethod
    @contextmanager
    def paged(
        cls,
        ss: RrSteps,
        paging: Step,
        request: Step,
        cause: str = "100",
        *,
        by: MobileIdentity | None = None,
        needed: int = 0,
    ) -> Iterator[Self]:
        """Page for the channel `needed` (TS 44.018 10.5.2.8), and take the first request."""
        access = cls(ss, cause)

        def trigger() -> None:
            ss.begin(paging)
            ss.await_idle()
            began, identity = ss.clock.now, by or ss.tmsi
            ss.send_paging(
                paging, broadcast.PagingRequest1(identity_1=identity, channels_needed=needed)
            )
            access.paged_at = ss.clock.now
            ss.triggers.add(Trigger(began, trigger, is_paging=True))

        with ss.every_access(_first_three(cause)):
            trigger()
            access._expect_first(request, None, {}, None)
            yield access

    @classmethod
    @contextmanager
    def made(
        cls,
        ss: RrSteps,
        request: Step,
        cause: str,
        kind: type[Message],
        *,
        seconds: float | None = None,
        **elements: Any,
    ) -> Iterator[Self]:
        """Take the first request of an access that the MS makes to send a message of this kind."""
        access = cls(ss, cause)
        with ss.every_access(_first_three(cause)):
            access._expect_first(request, kind, elements, seconds)
            yield access

    @property
    def _expected(self) -> str:
        return f"CHANNEL REQUEST with establishment cause {self.cause} on cell {self.ss.serving}"

    @property
    def _allowed(self) -> int:
        return 1 + RETRANSMISSIONS[self.ss.cell.rach.max_retransmissions]

    def _fits(self, arrival: UmReceived) -> bool:
        uplink = arrival.origin
        on_rach = (
            uplink.kind is UplinkKind.BURST
            and not uplink.channel
            and uplink.cell == self.ss.serving
        )
        return on_rach and f"{uplink.octets[0]:08b}".startswith(self.cause)

    def _fail(self, step: Step, arrival: UmReceived) -> None:
        self.ss.begin(step)
        self.ss.raise_failure(
            self._expected, f"{arrival} on {arrival.event.channel}", arrival.event
        )

    def _expect_first(
        self,
        step: Step,
        kind: type[Message] | None,
        elements: dict[str, Any],
        seconds: float | None,
    ) -> None:
        """An access with another cause is served, to learn whether it is unsolicited."""
        ss = self.ss

        def accept() -> _Request | UmReceived:
            burst, mark = ss.inbox.head, len(ss.trace.events)
            if self._fits(burst):
                self.requests = [take(ss, str)]
                return _Request()
            is_served = ss.serve_unsolicited_access()
            sent = (event.message for event in ss.trace.events[mark:] if event.kind is Kind.UPLINK)
            first = next(filter(None, sent), None)
            if not is_served or (
                kind and isinstance(first, kind) and not mismatches(first, elements)
            ):
                self._fail(step, burst)
            return burst

        def release() -> None:
            self.reject("")

        if (trigger := ss.triggers.latest) and trigger.withdraw:
            ss.idle.confirm()  # the steps cannot begin again with a call that is rejected here
        await_connection(
            ss, Awaited(step, self._expected, step, _Request, accept, release), seconds
        )

    def expect_repeat(self, step: Step) -> None:
        """The MS repeats its request."""
        self.ss.begin(step)
        number = f"no. {len(self.requests) + 1} of {self._allowed}"
        arrival = take(self.ss, lambda: f"{self._expected}, {number}", _REPEAT_SECONDS)
        if not self._fits(arrival):
            self._fail(step, arrival)
        self.requests.append(arrival)

    def expect_repeats(self, step: Step) -> None:
        """The MS repeats its request as often as the cell allows."""
        while len(self.requests) < self._allowed:
            self.expect_repeat(step)

    @property
    def random_reference(self) -> int:
        """Of the latest request."""
        return self.requests[-1].origin.octets[0] & 0xFF >> len(self.cause)

    @property
    def slots(self) -> int:
        """The RACH slots between the latest request and the one before, or else the paging."""
        ss, frame = self.ss, self.requests[-1].origin.frame
        if self.requests[1:]:
            first = self.requests[-2].origin.frame + 1
        elif ss.time_error:
            raise BenchError("the BTS does not say in which frame it pages")
        else:
            first = tdma.frame_at(self.paged_at)
        frames = (frame - first + _FRAME_CYCLE // 2) % _FRAME_CYCLE - _FRAME_CYCLE // 2
        return tdma.rach_slots(first, frames, combined=ss.cell.control.combined)

    def assign(self, assignment: Step, first: Step, kind: type[M], **elements: Any) -> M:
        """IMMEDIATE ASSIGNMENT for the latest request, and the first message."""
        ss, burst = self.ss, self.requests[-1]
        ss.begin(assignment)
        assign_access(ss, burst, None)
        ss.begin(first)
        if not await_first(ss, burst):
            ss.raise_failure(pattern_text(kind, elements), ss.silence(ss.pixit.response_seconds))
        if (
            kind is mm.LocationUpdatingRequest
            and may_be_unsolicited(sent := ss.inbox.head.message)
            and not isinstance(sent, kind)
        ):
            raise BenchError(f"{interference('request')}: it has the same cause")
        return judge(ss, take(ss, str), kind, elements)

    def assign_damaged(self, assignment: Step, repeat: Step, *changes: Change) -> None:
        """A damaged IMMEDIATE ASSIGNMENT of an active channel. The MS repeats its request."""
        ss = self.ss
        ss.begin(assignment)
        with ss.changing_downlink(lambda message: damaged(message, *changes)):
            assign_access(ss, self.requests[-1], None)
        channel = ss.main
        ss.leave_channel()
        self._expect_unmoved(repeat)
        channel.deactivate()

    def reject_damaged(self, step: Step, repeat: Step, *changes: Change, wait: int = 0) -> None:
        """A damaged IMMEDIATE ASSIGNMENT REJECT. The MS repeats its request."""
        self._send_reject(step, changes, 1, wait)
        self._expect_unmoved(repeat)

    def _expect_unmoved(self, step: Step) -> None:
        answered_at = self.ss.clock.now
        self.expect_repeat(step)
        if self.slots < _LEAST_SPACING:  # too soon to be a repetition, or to have heard anything
            self.requests.pop()
            self.expect_repeat(step)
        if self.requests[-1].time < answered_at - self.ss.time_error:
            self.ss.cannot_see("the request was repeated before the SS had answered")

    def reject(self, step: Step, *changes: Change, place: int = 1, wait_out: bool = True) -> None:
        """IMMEDIATE ASSIGNMENT REJECT with the latest request at this `place`, and then T3126.

        Without `wait_out`, whatever the MS asks for after it is no business of the case.
        """
        self._send_reject(step, changes, place, 0)
        if wait_out:
            self._await_idle(_T3126)
        else:
            self.ss.inbox.clear()

    def leave_unanswered(self, step: Step) -> None:
        """The MS may repeat its request, and then gets the time to give up and to camp."""
        self.ss.begin(step)
        self._await_idle(_REPEAT_SECONDS * (self._allowed - 1) + _T3126)
        self.ss.wait(step, _RESELECTION_SECONDS)

    def _await_idle(self, seconds: float) -> None:
        """A repetition may have crossed the answer."""
        ss, end = self.ss, self.ss.clock.now + seconds
        while (
            ss.clock.run_until(ss.inbox.has_any, end)
            and len(self.requests) < self._allowed
            and self._fits(ss.inbox.head)
        ):
            self.requests.append(take(ss, str))
        ss.idle.enter()

    def _send_reject(self, step: Step, changes: tuple[Change, ...], place: int, wait: int) -> None:
        ss, uplink = self.ss, self.requests[-1].origin
        ss.begin(step)
        own = RequestReference.of(uplink.octets[0], uplink.frame)
        other = replace(own, t1=own.t1 ^ 16)
        entries: dict[str, Any] = {
            f"request_{n}": own if n == place else other for n in range(1, 5)
        }
        entries[f"wait_{place}"] = wait
        message = damaged(broadcast.ImmediateAssignmentReject(**entries), *changes)
        ss.base_station.grant(ss.serving, message)
        ss.record_downlink(message, f"AGCH, cell {ss.serving}")


def _first_three(cause: str) -> int | None:
    """The bits by which a real bench picks the accesses that another phone may have made."""
    return int(cause[:3], 2) if len(cause) >= 3 else None
