"""The steps that send and expect a message."""

import math
from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar

from ...codec import DecodeError, Message, UnknownMessage, cc, decode, encode, rr
from ...codec.cc_elements import CauseValue
from ...codec.message import Sequenced
from ...mmi import BenchError
from ...radio.links import MAIN_LINK, LinkId
from .contents import Current
from .core import Engine, StepFailure
from .expected import Expected
from .patterns import mismatches, pattern_text
from .received import Origin, Received
from .rows import Step
from .timers import T303, Tolerance
from .trace import Kind

M = TypeVar("M", bound=Message)

# By how much an answer may be slower than the others, and still be taken for one.
_JITTER_SECONDS = 1.0
# How long the SS listens on for a timed message that has not come.
_LEAST_LISTENING_SECONDS, _MOST_LISTENING_SECONDS = 10, 60
# By request: its answer, which a default handler would otherwise pass over.
_ANSWERS_OF_HANDLERS: dict[type, type[Message]] = {rr.ClassmarkEnquiry: rr.ClassmarkChange}
_LATE = "the bench or the MS fell behind the clock"


def send(ss: Engine[Any], step: Step, message: Message) -> None:
    """Send an MM or RR message."""
    send_on(ss, step, message, MAIN_LINK)


def send_on(ss: Engine[Any], step: Step, message: Message, link: LinkId) -> None:
    message = ss.outgoing(message)
    _send(ss, step, message, encode(message), link)


def send_octets(ss: Engine[Any], step: Step, octets: bytes) -> None:
    """Send these octets as one layer 3 message, however they are coded."""
    try:
        message = decode(bytes(octets)).message
    except DecodeError:
        message = UnknownMessage(discriminator=0, type_code=0, body=bytes(octets))
    _send(ss, step, message, bytes(octets), MAIN_LINK)


def _send(ss: Engine[Any], step: Step, message: Message, octets: bytes, link: LinkId) -> None:
    ss.begin(step)
    if ss.inbox.repeat_is_ambiguous and isinstance(message, Sequenced):
        ss.run_until(lambda: not ss.inbox.repeat_is_ambiguous, 2 * ss.settling_seconds)
        ss.inbox.expect_no_repeat()
    ss.calls.sending(message)
    ss.transmit(message, octets, link)
    if not message.is_void:
        ss.unsolicited.sent(message)
        ss.calls.sent(message)
        if answer := _ANSWERS_OF_HANDLERS.get(type(message)):
            ss.inbox.keep_next(answer)
        _exchanged(ss, message, ss.clock.now, uplink=False)


def _exchanged(ss: Engine[Any], message: Message, time: float, *, uplink: bool) -> None:
    ss.timers.note(message, time, uplink=uplink)
    if not ss.is_outside_steps:
        ss.history.note_message(message, time)
    if not uplink:
        ss.subscriber.follow(message)


def latest(ss: Engine[Any], kind: type[M]) -> M:
    """The message of this kind that a step last sent or received."""
    message: M = ss.history.latest(kind)[1]
    return message


def seconds_since(ss: Engine[Any], kind: type[Message]) -> float:
    """The air time since a step last sent or received a message of this kind."""
    return ss.clock.now - ss.history.latest(kind)[0]


def take(
    ss: Engine[Origin], expected: Callable[[], str], seconds: float | None = None
) -> Received[Origin]:
    """The next thing that the MS sends, as the current step's."""
    if not ss.await_uplink(seconds):
        ss.raise_failure(
            expected(), ss.silence(ss.pixit.response_seconds if seconds is None else seconds)
        )
    arrival = ss.inbox.pop()
    _claim(ss, arrival)
    return arrival


def _claim(ss: Engine[Any], arrival: Received[Any]) -> None:
    if not ss.is_outside_steps:
        arrival.event.step, arrival.event.phase = ss.step, ss.phase
        ss.history.note_taken(arrival)


def skip(ss: Engine[Origin], tolerated: Callable[[Received[Origin]], object]) -> bool:
    """Pass over what is `tolerated`, and say whether something else comes within the wait."""
    inbox = ss.inbox

    def other_came() -> bool:
        while inbox and tolerated(inbox.head):
            _claim(ss, inbox.pop())
        return bool(inbox)

    return ss.run_until(other_came)


def take_after(
    ss: Engine[Origin], tolerated: Callable[[Received[Origin]], object], expected: Callable[[], str]
) -> Received[Origin]:
    if not skip(ss, tolerated):
        ss.raise_failure(expected(), ss.silence(ss.pixit.response_seconds))
    return take(ss, expected)


def expect(ss: Engine[Any], step: Step, kind: type[M], **elements: Any) -> M:
    """The next message is a `kind`, with these elements and the default ones. It is returned."""
    ss.begin(step)
    row = Expected(step, kind, **elements)
    with ss.inbox.wanting(row.concerns):
        arrival = take(ss, row.__str__)
    return _judge_answer(ss, arrival, row)


def judge_row(ss: Engine[Any], arrival: Received[Any], row: Expected[M]) -> M:
    """For a message that was taken before it was known which row it belongs to."""
    ss.begin(row.step)
    _claim(ss, arrival)
    return _judge_answer(ss, arrival, row)


def _judge_answer(ss: Engine[Any], arrival: Received[Any], row: Expected[M]) -> M:
    rule_out_timers(ss, arrival, awaited=isinstance(arrival.message, row.kind))
    try:
        return judge(ss, arrival, row.kind, row.elements)
    except StepFailure:
        _rule_out_redial(ss, arrival)
        raise


def fits(ss: Engine[Origin], arrival: Received[Origin], row: Expected[Message]) -> bool:
    """Whether `judge` would find nothing wrong."""
    message = arrival.valid_message
    return isinstance(message, row.kind) and not (
        mismatches(message, _default_contents(ss, row.kind) | row.elements) or ss.misplaced(arrival)
    )


def _default_contents(ss: Engine[Any], kind: type[Message]) -> dict[str, Any]:
    return {
        name: want.value(ss) if isinstance(want, Current) else want
        for name, want in ss.contents.get(kind, {}).items()
    }


def _rule_out_redial(ss: Engine[Any], arrival: Received[Any]) -> None:
    """An MS with a call of its own under way is right to be busy (TS 24.008 5.2.2.3.1)."""
    message, own = arrival.message, ss.unsolicited
    answers_setup = isinstance(message, cc.CallConfirmed | cc.ReleaseComplete)
    if not answers_setup or mismatches(message, {"cause": CauseValue.USER_BUSY}):
        return
    # Its request for that call may be queued behind the answer.
    if ss.clock.run_until(lambda: own.has_redialled, ss.clock.now + 2 * ss.settling_seconds):
        ss.trace.forget_failure()
        raise BenchError(f"the MS is busy with a call that no step has dialled: {arrival}")


def rule_out_timers(ss: Engine[Any], arrival: Received[Any], *, awaited: bool) -> None:
    """What a timer of the MS may have sent neither satisfies a step nor breaks one."""
    if (asked := ss.history.stimulus_at) is None or not (arrival.message or awaited):
        return
    kind, took = type(arrival.message) if arrival.message else None, arrival.time - asked
    as_ever = awaited and took <= ss.history.slowest_answer + _JITTER_SECONDS
    if not as_ever and (timer := ss.timers.supplier(kind, arrival.time, asked)):
        raise BenchError(
            f"{arrival.event.text} came {took:.1f} s after the step before, when {timer} may have "
            "run out, so it is not known to answer that step; see the PIXIT value response_seconds"
        )
    ss.history.note_answer(took)


def judge(
    ss: Engine[Origin], arrival: Received[Origin], kind: type[M], wanted: dict[str, Any]
) -> M:
    message = arrival.message
    if not isinstance(message, kind):
        ss.raise_failure(pattern_text(kind, wanted), str(arrival), arrival.event)
    ss.history.note_judged(arrival)
    judge_again(ss, _default_contents(ss, kind) | wanted)
    if arrival.flaw:
        ss.raise_failure(f"{kind.NAME}, correctly coded", str(arrival), arrival.event)
    if problem := ss.misplaced(arrival):
        ss.raise_failure(f"{kind.NAME} {problem}", str(arrival), arrival.event)
    _exchanged(ss, message, arrival.time, uplink=True)
    return message


def judge_again(ss: Engine[Any], wanted: dict[str, Any]) -> None:
    """Check the latest message against a pattern that depends on its own contents."""
    arrival = ss.history.judged
    assert arrival
    assert arrival.message
    if wrong := mismatches(arrival.message, wanted):
        text = pattern_text(type(arrival.message), {name: wanted[name] for name in wrong})
        ss.raise_failure(text, str(arrival), arrival.event)


def expect_on_expiry(
    ss: Engine[Any], wait: Step, step: Step, timer: Tolerance, kind: type[M], **elements: Any
) -> M:
    """The next message is a `kind`, and comes within the tolerance of `timer`."""
    with ss.inbox.wanting(Expected(step, kind, **elements).concerns):
        arrival = await_expiry(ss, wait, step, timer, kind.NAME)
    return judge(ss, arrival, kind, elements)


def await_expiry(
    ss: Engine[Origin], wait: Step, step: Step, timer: Tolerance, reaction: str
) -> Received[Origin]:
    ss.begin(wait)
    ss.record(Kind.WAIT, f"until {timer.name} expires")
    ss.begin(step)
    clock, start, expected = ss.clock, ss.history.latest(timer.since)[0], f"{reaction} {timer}"
    clock.run_until(ss.inbox.has_any, start + timer.latest)
    error = clock.lag + ss.time_error
    came = clock.run_until(ss.inbox.has_any, start + timer.latest + error)
    measured = ss.inbox.head.time - start if came else math.inf
    if min(abs(measured - timer.earliest), abs(measured - timer.latest)) < error:
        cause = _LATE if clock.lag > ss.time_error else "the BTS does not say when it sends"
        raise BenchError(
            f"{timer.name} measured {measured:.2f} s, too near a limit to judge, "
            f"as times may be {error:.2f} s off: {cause}"
        )
    if not timer.earliest <= measured <= timer.latest:
        _rule_out_disturbance(ss, timer, start, measured)
        if not came:
            ss.raise_failure(expected, overdue(ss, start, timer.latest))
        arrival = take(ss, str)
        ss.raise_failure(expected, f"{arrival} after {measured:.2f} s", arrival.event)
    ss.record(Kind.TIMER, f"measured {measured:.2f} s; allowed {timer}")
    return take(ss, str)


def overdue(ss: Engine[Any], start: float, latest: float) -> str:
    """For a step that has failed at `latest` s after `start`. It tells "late" from "never"."""
    more = max(_LEAST_LISTENING_SECONDS, min(latest / 2, _MOST_LISTENING_SECONDS))
    with suppress(BenchError):  # nothing that happens now can change the verdict
        ss.clock.run_until(ss.inbox.has_any, start + latest + more)
    if not ss.inbox:
        return f"nothing within {latest:g} s, nor in {ss.clock.now - start - latest:.3g} s more"
    late = ss.inbox.head
    seconds = late.time - start - latest
    return f"nothing within {latest:g} s; {late.event.text} came {seconds:.2f} s late"


def _rule_out_disturbance(ss: Engine[Any], timer: Tolerance, start: float, measured: float) -> None:
    if "T3240" in timer.name and ss.unsolicited.latest_at > start:
        raise BenchError(f"an unsolicited request has upset the measurement of {timer.name}")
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
