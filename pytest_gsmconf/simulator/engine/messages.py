"""The steps that send and expect a message."""

import math
from collections.abc import Callable
from typing import Any, TypeVar

from ...codec import DecodeError, Message, UnknownMessage, cc, decode, encode
from ...codec.cc_elements import CauseValue
from ...codec.message import Sequenced
from ...mmi import BenchError
from .contents import Current
from .core import Engine, Step, StepFailure
from .inbox import Origin, Received
from .patterns import check_names, mismatches, pattern_text
from .timers import T303, Tolerance
from .trace import Kind

M = TypeVar("M", bound=Message)

# By how much an answer may be slower than the others, and still be taken for one.
_JITTER_SECONDS = 1.0
_LATE = "the bench or the MS fell behind the clock"


def send(ss: Engine[Any], step: Step, message: Message) -> None:
    """Send an MM or RR message."""
    message = ss.outgoing(message)
    _send(ss, step, message, encode(message))


def send_octets(ss: Engine[Any], step: Step, octets: bytes) -> None:
    """Send these octets as one layer 3 message, however they are coded."""
    try:
        message = decode(bytes(octets)).message
    except DecodeError:
        message = UnknownMessage(discriminator=0, type_code=0, body=bytes(octets))
    _send(ss, step, message, bytes(octets))


def _send(ss: Engine[Any], step: Step, message: Message, octets: bytes) -> None:
    ss.begin(step)
    if ss.inbox.repeat_is_ambiguous and isinstance(message, Sequenced):
        ss.run_until(lambda: not ss.inbox.repeat_is_ambiguous, 2 * ss.settling_seconds)
        ss.inbox.expect_no_repeat()
    ss.unsolicited.in_calls.sending(message)
    ss.transmit(message, octets)
    if not message.is_void:
        ss.unsolicited.sent(message)
        _exchanged(ss, message, ss.clock.now, uplink=False)


def _exchanged(ss: Engine[Any], message: Message, time: float, *, uplink: bool) -> None:
    ss.timers.note(message, time, uplink=uplink)
    if not ss.is_outside_steps:
        ss.exchanged[type(message)] = time, message
    if not uplink:
        ss.subscriber.follow(message)


def latest(ss: Engine[Any], kind: type[M]) -> M:
    """The message of this kind that a step last sent or received."""
    message: M = _latest(ss, kind)[1]
    return message


def seconds_since(ss: Engine[Any], kind: type[Message]) -> float:
    """The air time since a step last sent or received a message of this kind."""
    return ss.clock.now - _latest(ss, kind)[0]


def _latest(ss: Engine[Any], kind: type[Message]) -> tuple[float, Any]:
    if kind not in ss.exchanged:
        raise BenchError(f"no step has sent or received {kind.NAME} yet")
    return ss.exchanged[kind]


def take(
    ss: Engine[Origin], expected: Callable[[], str], seconds: float | None = None
) -> Received[Origin]:
    """The next thing that the MS sends, as the current step's."""
    if not ss.run_until(ss.inbox.__len__, seconds):
        ss.fail(expected(), ss.silence(ss.pixit.response_seconds if seconds is None else seconds))
    arrival = ss.inbox.popleft()
    _claim(ss, arrival)
    return arrival


def _claim(ss: Engine[Any], arrival: Received[Any]) -> None:
    if not ss.is_outside_steps:
        arrival.event.step, arrival.event.phase = ss.step, ss.phase


def skip(ss: Engine[Origin], tolerated: Callable[[Received[Origin]], object]) -> bool:
    """Pass over what is `tolerated`, and say whether something else comes within the wait."""
    inbox = ss.inbox

    def other_came() -> bool:
        while inbox and tolerated(inbox[0]):
            _claim(ss, inbox.popleft())
        return bool(inbox)

    return ss.run_until(other_came)


def take_after(
    ss: Engine[Origin], tolerated: Callable[[Received[Origin]], object], expected: Callable[[], str]
) -> Received[Origin]:
    if not skip(ss, tolerated):
        ss.fail(expected(), ss.silence(ss.pixit.response_seconds))
    return take(ss, expected)


def expect(ss: Engine[Any], step: Step, kind: type[M], **elements: Any) -> M:
    """The next message is a `kind`, with these elements and the default ones. It is returned."""
    ss.begin(step)
    check_names(kind, elements)
    ss.unsolicited.in_calls.awaited = kind
    try:
        arrival = take(ss, lambda: pattern_text(kind, elements))
    finally:
        ss.unsolicited.in_calls.awaited = None
    if arrival.message:
        rule_out_timers(ss, arrival, type(arrival.message), isinstance(arrival.message, kind))
    try:
        return judge(ss, arrival, kind, elements)
    except StepFailure:
        _rule_out_redial(ss, arrival)
        raise


def _rule_out_redial(ss: Engine[Any], arrival: Received[Any]) -> None:
    """An MS with a call of its own under way is right to be busy (TS 24.008 5.2.2.3.1)."""
    message, own = arrival.message, ss.unsolicited
    answers_setup = isinstance(message, cc.CallConfirmed | cc.ReleaseComplete)
    if not answers_setup or mismatches(message, {"cause": CauseValue.USER_BUSY}):
        return
    # Its request for that call may be queued behind the answer.
    if ss.clock.run_until(lambda: own.has_redialled, ss.clock.now + 2 * ss.settling_seconds):
        arrival.event.failed = False
        raise BenchError(f"the MS is busy with a call that no step has dialled: {arrival}")


def rule_out_timers(
    ss: Engine[Any], arrival: Received[Any], kind: type[Message] | None, awaited: bool
) -> None:
    """What a timer of the MS may have sent neither satisfies a step nor breaks one."""
    if (asked := ss.stimulus_at) is None:
        return
    took = arrival.time - asked
    as_ever = awaited and took <= ss.slowest_answer + _JITTER_SECONDS
    if not as_ever and (timer := ss.timers.supplier(kind, arrival.time, asked)):
        raise BenchError(
            f"{arrival.event.text} came {took:.1f} s after the step before, when {timer} may have "
            "run out, so it is not known to answer that step; see the PIXIT value response_seconds"
        )
    ss.slowest_answer = max(ss.slowest_answer, took)


def judge(
    ss: Engine[Origin], arrival: Received[Origin], kind: type[M], wanted: dict[str, Any]
) -> M:
    message = arrival.message
    if not isinstance(message, kind):
        ss.fail(pattern_text(kind, wanted), str(arrival), arrival.event)
    ss.judged = arrival
    defaults = {
        name: want.value(ss) if isinstance(want, Current) else want
        for name, want in ss.contents.get(kind, {}).items()
    }
    judge_again(ss, defaults | wanted)
    if arrival.flaw:
        ss.fail(f"{kind.NAME}, correctly coded", str(arrival), arrival.event)
    if problem := ss.misplaced(arrival):
        ss.fail(f"{kind.NAME} {problem}", str(arrival), arrival.event)
    _exchanged(ss, message, arrival.time, uplink=True)
    return message


def judge_again(ss: Engine[Any], wanted: dict[str, Any]) -> None:
    """Hold the latest message against a pattern that depends on its own contents."""
    arrival = ss.judged
    assert arrival
    assert arrival.message
    if wrong := mismatches(arrival.message, wanted):
        text = pattern_text(type(arrival.message), {name: wanted[name] for name in wrong})
        ss.fail(text, str(arrival), arrival.event)


def expect_on_expiry(
    ss: Engine[Any], wait: Step, step: Step, timer: Tolerance, kind: type[M], **elements: Any
) -> M:
    """The next message is a `kind`, and comes within the tolerance of `timer`."""
    check_names(kind, elements)
    return judge(ss, await_expiry(ss, wait, step, timer, kind.NAME), kind, elements)


def await_expiry(
    ss: Engine[Origin], wait: Step, step: Step, timer: Tolerance, reaction: str
) -> Received[Origin]:
    ss.begin(wait)
    ss.record(Kind.WAIT, f"until {timer.name} expires")
    ss.begin(step)
    clock, start, expected = ss.clock, _latest(ss, timer.since)[0], f"{reaction} {timer}"
    clock.run_until(ss.inbox.__len__, start + timer.latest)
    error = clock.lag + ss.time_error
    came = clock.run_until(ss.inbox.__len__, start + timer.latest + error)
    measured = ss.inbox[0].time - start if came else math.inf
    if min(abs(measured - timer.earliest), abs(measured - timer.latest)) < error:
        cause = _LATE if clock.lag > ss.time_error else "the BTS does not say when it sends"
        raise BenchError(
            f"{timer.name} measured {measured:.2f} s, too near a limit to judge, "
            f"as times may be {error:.2f} s off: {cause}"
        )
    if not timer.earliest <= measured <= timer.latest:
        _rule_out_disturbance(ss, timer, start, measured)
        if not came:
            ss.fail(expected, f"nothing within {timer.latest:g} s")
        arrival = take(ss, str)
        ss.fail(expected, f"{arrival} after {measured:.2f} s", arrival.event)
    ss.record(Kind.TIMER, f"measured {measured:.2f} s; allowed {timer}")
    return take(ss, str)


def _rule_out_disturbance(ss: Engine[Any], timer: Tolerance, start: float, measured: float) -> None:
    if "T3240" in timer.name and ss.unsolicited.latest_at > start:
        raise BenchError(f"a request of the MS's own has upset the measurement of {timer.name}")
    late = ss.idle.answer_seconds
    if (
        timer.name == T303.name
        and late > 2 * _JITTER_SECONDS
        and measured < timer.earliest <= measured + late
    ):
        raise BenchError(
            f"the MS took {late:.1f} s to ask for the call, and T303 may have run meanwhile; "
            "give it time to camp with the PIXIT value idle_seconds"
        )
