"""The check that the MS takes no action on a message that it must ignore.

The default handlers pass over some messages at any time, such as STATUS ENQUIRY and CLASSMARK
CHANGE. After a message that the MS must ignore, one of those is either a forbidden reaction or
background activity, and its contents do not tell which. So the SS sends its message a second
time. What then comes again is a reaction.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from itertools import takewhile

from ...codec import Message, mm, rr
from ...codec.message import Discriminator
from ..engine.rows import Step
from ..engine.trace import Event, Kind
from ..engine.unsolicited import interference
from ..mm.simulator import Simulator

# Reports come all the time, and the SS asks for the identity to keep the connection.
_NO_REACTION = (rr.MeasurementReport, mm.IdentityResponse)
# By how much the second reaction may be slower than the first.
_JITTER_SECONDS = 1


@contextmanager
def no_reaction(ss: Simulator) -> Iterator[None]:
    """The MS takes no action on the first message of the enclosed steps, beyond their rows."""
    sent: list[tuple[Message, int, float]] = []

    def remember(message: Message) -> Message:
        sent.append((message, len(ss.trace.events), ss.clock.now))
        return message

    with ss.changing_downlink(remember):
        yield
    message, mark, began = sent[0]
    if first := passed_over(ss, mark):
        step, answers = ss.step, _answers(ss.trace.events[mark:])
        seconds = ss.clock.now - began + _JITTER_SECONDS
        ss.note(step, f"the SS repeats its message, to learn whether {first[0].text} answers it")
        judge_repetition(ss, first, _repeat(ss, step, message, answers, seconds))


def passed_over(ss: Simulator, mark: int) -> list[Event]:
    """The messages since this place in the trace that a default handler has taken."""
    waiting = {id(each.event) for each in ss.inbox}
    return [
        event
        for event in ss.trace.events[mark:]
        if event.kind is Kind.UPLINK and event.step is None and id(event) not in waiting
        if event.message and not isinstance(event.message, _NO_REACTION)
    ]


def _answers(events: list[Event]) -> list[Message]:
    """What the rows have taken after the first downlink message, and before the next."""
    rows = [each for each in events if each.step and each.kind in (Kind.UPLINK, Kind.DOWNLINK)]
    answers = takewhile(lambda each: each.kind is Kind.UPLINK, rows[1:])
    return [each.message for each in answers if each.message]


def _repeat(
    ss: Simulator, step: Step, message: Message, answers: list[Message], seconds: float
) -> list[Event]:
    ss.await_idle()
    mark = len(ss.trace.events)
    for answer in answers:
        ss.inbox.discard_next(type(answer))
    with ss.connection_kept():
        (ss.send if ss.connected else ss.send_paging)(step, message)
        ss.wait(step, seconds)
    required = tuple(type(answer) for answer in answers)
    return [each for each in passed_over(ss, mark) if not isinstance(each.message, required)]


def judge_repetition(ss: Simulator, first: list[Event], second: list[Event]) -> None:
    """An MS may have several requests for a service queued, so their return proves nothing."""
    is_busy = any(isinstance(each.message, mm.CmServiceRequest) for each in second)
    for event in second:
        if not is_busy and event.text in {each.text for each in first}:
            received = f"{event.text} each time that the SS sent the message"
            ss.raise_failure("no action on the message", received, event)
    # A reaction of call control may depend on a state that the first reaction has changed.
    in_call = [each for each in first if each.message and each.message.protocol == Discriminator.CC]
    if doubtful := second or in_call:
        ss.cannot_see(f"{interference(doubtful[0].text)}, and it may have been a reaction")
