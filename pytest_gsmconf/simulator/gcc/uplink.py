"""UPLINK FREE, UPLINK ACCESS, and the network's answers (TS 44.018 3.3.1.2, 3.4.15.1.3)."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import NamedTuple

from ...bts.interface import Channel, UplinkKind
from ...codec import UnknownMessage, encode, encode_block, rr
from ...codec.message import SHORT_HEADER, Discriminator
from ...codec.rest_octets import UplinkInvitation
from ...codec.rr_elements import RequestReference
from ...mmi import BenchError
from ...radio.clock import Timer
from ...radio.tdma import FRAME, HYPERFRAME
from ..engine.messages import take
from ..engine.rows import Step
from ..engine.silence import extended
from ..mm.simulator import Simulator
from ..rr.frame_timing import check_limit
from ..rr.um import UmReceived
from .notifications import GroupCall, send_unacknowledged

_TALKER_ACCESS = 0b110
_REPLY = 0b00100101
# An MS takes the uplink as busy 480 ms after the last UPLINK FREE (3.3.1.2.1.1).
_UPLINK_FREE_SECONDS = 0.2
# Later releases let the bursts of one attempt go on for so long.
_ATTEMPT_SECONDS = 0.48
_RANDOM_DELAY = 0.02
# The text gives an MS no time to read UPLINK FREE. It gets as long as that message holds.
_READING_SECONDS = 0.48
# A burst waits for the next frame of the TCH.
_BURST_SLACK = 2 * FRAME
# A burst may be on its way when the MS is told to stop.
_CROSSING_SECONDS = 0.05
# For a message that ends an attempt. With more, an MS that takes no notice of it could pass.
_MOST_READING_SECONDS = 0.1
# How much the requests of a program may bunch on their way to layer 1.
_BUNCHING_SECONDS = 0.06


class Burst(NamedTuple):
    """An UPLINK ACCESS. `reference` is None if the BTS does not report it."""

    reference: RequestReference | None
    frame: int
    time: float

    def seconds_after(self, earlier: "Burst") -> float:
        """By the frame numbers, which are exact on every bench."""
        return (self.frame - earlier.frame) % HYPERFRAME * FRAME


@dataclass
class FreeUplink:
    """The uplink of a group channel, while the SS says that it is free."""

    ss: Simulator
    channel: Channel
    uic: int | None
    _began: float = field(init=False)

    def __post_init__(self) -> None:
        self._began = self.ss.clock.now

    def seconds_until(self, burst: Burst) -> float:
        """The time from the first UPLINK FREE to `burst`."""
        return burst.time - self._began

    def expect_access(
        self, step: Step, *, reply: bool = False, coded: bool = False, seconds: float = 0
    ) -> Burst:
        """A talker's burst or a `reply`, within `seconds` more than an answer may take.

        If `coded`, it has the UIC of UPLINK FREE, or without one the BSIC.
        """
        ss = self.ss
        ss.begin(step)
        cause = "00100101" if reply else "110"
        expected = f"UPLINK ACCESS with establishment cause {cause} on {self.channel}"
        if hidden := ss.base_station.capabilities.hides_bursts:
            ss.cannot_see(hidden)
        arrival = take(ss, lambda: expected, extended(ss.pixit.response_seconds, seconds))
        uplink = arrival.origin
        if not is_access(arrival, self.channel, reply=reply):
            ss.raise_failure(expected, str(arrival), arrival.event)
        if not uplink.octets:
            return Burst(None, uplink.frame, arrival.time)
        if coded and uplink.uic != self.uic:
            wanted, used = _coding(self.uic), _coding(uplink.uic)
            ss.raise_failure(
                f"UPLINK ACCESS coded with {wanted}", f"one coded with {used}", arrival.event
            )
        return Burst(
            RequestReference.of(uplink.octets[0], uplink.frame), uplink.frame, arrival.time
        )

    def expect_accesses(self, *steps: Step, coded: bool = False, seconds: float = 0) -> list[Burst]:
        """A talker's bursts. A BTS that hides them reports only the first."""
        bursts: list[Burst] = []
        for step in steps:
            if bursts and (hidden := self.ss.base_station.capabilities.hides_bursts):
                self.ss.begin(step)
                self.ss.cannot_see(hidden)
            else:
                bursts.append(self.expect_access(step, coded=coded, seconds=seconds))
        return bursts

    def expect_reply(self, step: Step) -> Burst:
        """The first burst in answer to the request that the SS has just sent."""
        asked = self.ss.clock.now
        burst = self.expect_access(step, reply=True, coded=True)
        allowed = _READING_SECONDS + _RANDOM_DELAY
        check_limit(self.ss, "UPLINK ACCESS", rr.UplinkFree.NAME, burst.time - asked, allowed)
        return burst

    def expect_after(
        self, step: Step, earlier: Burst, seconds: float, *, reply: bool = False
    ) -> Burst:
        """A rightly coded burst, `seconds` and up to 20 ms after an `earlier` one."""
        ss = self.ss
        if hidden := ss.base_station.capabilities.hides_bursts:
            ss.begin(step)
            raise BenchError(hidden)
        burst = self.expect_access(step, reply=reply, coded=True, seconds=seconds)
        took = burst.seconds_after(earlier)
        early = seconds - _BURST_SLACK - took
        expected, found = f"{1000 * seconds:.0f} ms between the bursts", f"{1000 * took:.0f} ms"
        if early > _BUNCHING_SECONDS * ss.clock.follows_wall_clock + ss.clock.lag:
            ss.raise_failure(expected, found)
        if early > 0:
            ss.cannot_see(f"{found} is too near the limit to judge on this bench: {expected}")
        allowed = seconds + _RANDOM_DELAY + _BURST_SLACK
        check_limit(ss, "UPLINK ACCESS", "the earlier one", took, allowed)
        return burst

    def let_attempt_end(self, first: Burst) -> None:
        """Pass over the further bursts of the attempt that began with `first`."""
        seconds = first.time + _ATTEMPT_SECONDS + _CROSSING_SECONDS - self.ss.clock.now
        pass_over_accesses(self.ss, self.channel, seconds)

    def expect_repetitions(self, step: Step, first: Burst, seconds: float) -> float:
        """The second burst of an attempt, and any further ones. The first interval is returned.

        Each is rightly coded, and comes `seconds` and up to 20 ms after the one before.
        """
        ss, end = self.ss, first.time + _ATTEMPT_SECONDS + _CROSSING_SECONDS
        second = latest = self.expect_after(step, first, seconds)
        while arrival := ss.await_uplink(max(0, end - ss.clock.now)):
            if not is_access(arrival, self.channel):
                break
            latest = self.expect_after(step, latest, seconds)
        return second.seconds_after(first)


def _coding(uic: int | None) -> str:
    return "the BSIC" if uic is None else f"the UIC {uic}"


def is_access(arrival: UmReceived, channel: Channel, *, reply: bool = False) -> bool:
    uplink = arrival.origin
    if uplink.kind is not UplinkKind.BURST or uplink.channel is not channel:
        return False
    if not uplink.octets:
        return True
    return uplink.octets[0] == _REPLY if reply else uplink.octets[0] >> 5 == _TALKER_ACCESS


def pass_over_accesses(ss: Simulator, channel: Channel, seconds: float | None = None) -> None:
    """Those that come within `seconds`; by default, those that cross the SS's latest message."""
    if seconds is None:
        reading = min(ss.pixit.reading_seconds, _MOST_READING_SECONDS)
        seconds = (
            reading
            + _CROSSING_SECONDS
            + _BUNCHING_SECONDS * ss.clock.follows_wall_clock
            + ss.clock.lag
        )

    def other_came() -> bool:
        while ss.inbox and is_access(ss.inbox.head, channel):
            take(ss, str)
        return bool(ss.inbox)

    ss.run_until(other_came, max(0, seconds))


@contextmanager
def uplink_free(
    ss: Simulator,
    step: Step,
    call: GroupCall,
    *,
    with_uic: bool = True,
    access_request: bool = False,
    message_type: int | None = None,
) -> Iterator[FreeUplink]:
    """UPLINK FREE, repeated during the enclosed steps. Only the first has the `access_request`.

    With another `message_type`, it is no UPLINK FREE to the MS.
    """
    channel, repetition = call.channel, Timer()
    uic = ss.pixit.uplink_identity_code if with_uic else None
    ss.name_bursts("UPLINK ACCESS")

    def message(request: bool) -> rr.UplinkFree | UnknownMessage:
        invitation = UplinkInvitation(request, uic)
        if message_type is None:
            return rr.UplinkFree(invitation=invitation)
        body = invitation.encode()
        return UnknownMessage(discriminator=SHORT_HEADER, type_code=message_type, body=body)

    def repeat() -> None:
        nonlocal repetition
        channel.send_short(encode_block(message(False)))
        repetition = ss.clock.after(_UPLINK_FREE_SECONDS, repeat)

    send_unacknowledged(ss, step, message(access_request), channel, short=True)
    repetition = ss.clock.after(_UPLINK_FREE_SECONDS, repeat)
    try:
        yield FreeUplink(ss, channel, uic)
    finally:
        repetition.stop()


def send_uplink_busy(ss: Simulator, step: Step, call: GroupCall) -> None:
    """UPLINK BUSY."""
    send_unacknowledged(ss, step, rr.UplinkBusy(), call.channel)


def grant_to_other(ss: Simulator, step: Step, call: GroupCall, burst: Burst) -> None:
    """VGCS UPLINK GRANT for an access that the MS has not made, a frame before `burst`."""
    octet = burst.reference.random_access ^ 1 if burst.reference else _TALKER_ACCESS << 5
    reference = RequestReference.of(octet, (burst.frame - 1) % HYPERFRAME)
    send_unacknowledged(ss, step, rr.VgcsUplinkGrant(request=reference), call.channel)
    pass_over_accesses(ss, call.channel)


def grant_without_timing_advance(ss: Simulator, step: Step, call: GroupCall, burst: Burst) -> None:
    """VGCS UPLINK GRANT for `burst`, cut off before its last mandatory element."""
    if burst.reference is None:
        ss.note(step, "the BTS has sent VGCS UPLINK GRANT itself")
        return
    body = encode(rr.VgcsUplinkGrant(request=burst.reference))[2:-1]
    kind = rr.VgcsUplinkGrant.TYPE
    cut = UnknownMessage(discriminator=Discriminator.RR, type_code=kind, body=body)
    send_unacknowledged(ss, step, cut, call.channel)
    pass_over_accesses(ss, call.channel)
