"""The way from the air to a step.

A radio puts in everything that the MS sends. A message is decoded, and its coding and its send
sequence number are checked. It then goes to the first of these that takes it:

1. A request that the SS has sent outside the steps, if the message is its answer.
2. The current step, if that has said with `wanting` that it waits for such a message.
3. A default handler that is not suspended.
4. The queue. The next step finds the message there, and fails unless it expects it.

This happens as the message comes, because a handler may have to answer before a timer of the MS
expires. What the current step wants goes into the queue too, so that the order is kept.
"""

from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Generic

from ...codec import CODING_ERRORS, DecodeError, Message, UnknownMessage, decode, rr
from ...codec.message import Discriminator, Sequenced
from ...radio.links import MAIN_LINK, LinkId
from .handlers import Handler, Handlers
from .received import Origin, Received
from .send_sequence import SendSequence
from .trace import Event, Trace

_SEQUENCE_ERROR = "send-sequence-number"
_SHARING_NUMBERS = (Discriminator.CC, Discriminator.MM, Discriminator.SS)


class Inbox(Generic[Origin]):
    """`on_queued` is told of each correctly coded message that is left to the steps."""

    def __init__(
        self,
        trace: Trace,
        note: Callable[[str], object],
        waivers: frozenset[str],
        on_queued: Callable[[Message], None],
    ) -> None:
        self.handlers = Handlers()
        self.waivers_used: set[str] = set()
        self._trace, self._note, self._waivers, self._on_queued = trace, note, waivers, on_queued
        self._queue: deque[Received[Origin]] = deque()
        # The condition of most waits. It is the queue's own method, as a clock calls it very often.
        self.has_any: Callable[[], object] = self._queue.__len__
        self._wanted: Callable[[Message], object] | None = None
        # The kinds of `discard_next` and of `keep_next`, and what the latter has kept.
        self._owed: list[type[Message]]
        self._asked_for: list[type[Message]]
        self._answers: list[Received[Origin]]
        self._sequence = SendSequence()
        self.new_connection()

    # The queue

    def __len__(self) -> int:
        return len(self._queue)

    def __iter__(self) -> Iterator[Received[Origin]]:
        return iter(self._queue)

    @property
    def head(self) -> Received[Origin]:
        """What came first, and has not been taken."""
        return self._queue[0]

    def pop(self) -> Received[Origin]:
        return self._queue.popleft()

    def put_back(self, received: Received[Origin]) -> None:
        self._queue.appendleft(received)

    def clear(self) -> None:
        self._queue.clear()

    def excuse_coding(self, waivers_used: set[str]) -> None:
        """The coding of the head decides nothing. These waivers had been used before it came."""
        self.head.flaw, self.waivers_used = None, waivers_used

    # Who gets what

    @contextmanager
    def wanting(self, wanted: Callable[[Message], object]) -> Iterator[None]:
        """Meanwhile, no default handler gets a message that is `wanted`."""
        outer, self._wanted = self._wanted, wanted
        for answer in [each for each in self._answers if each.message and wanted(each.message)]:
            self._answers.remove(answer)
            self._queue.insert(sum(each.time < answer.time for each in self._queue), answer)
        try:
            yield
        finally:
            self._wanted = outer

    def discard_next(self, kind: type[Message]) -> None:
        """The SS has asked for such a message outside the steps, so it answers no step."""
        self._owed.append(kind)

    def keep_next(self, kind: type[Message]) -> None:
        """A step has asked for such a message. If a handler takes it, a later step still can."""
        self._asked_for.append(kind)
        self._answers = [each for each in self._answers if type(each.message) is not kind]

    def put(self, received: Received[Origin]) -> None:
        """For what is no layer 3 message. Its event is in the trace already."""
        self._dispatch(received, self._handler_for(received))

    def put_message(
        self, time: float, event: Event, origin: Origin, link: LinkId = MAIN_LINK
    ) -> None:
        """`event` has the octets, and is not yet in the trace."""
        received = Received(time, event, origin, link=link)
        found = _decode(received)
        handler = self._handler_for(received)
        if handler and not handler.is_traced:
            return
        self._trace.add(event)
        if message := received.message:
            if self._is_repetition(message, event.octets):
                self._note("repeated after the channel change, and discarded")
                return
            found |= self._sequence_error(message)
        for name in sorted(found.keys() & self._waivers):
            self.waivers_used.add(name)
            self._note(f"waived: {found.pop(name)}")
        if found:
            received.flaw, event.coding_errors = "; ".join(found.values()), tuple(found)
            handler = self._handler_for(received)
        self._dispatch(received, handler)

    def _handler_for(self, received: Received[Origin]) -> Handler | None:
        if received.message and self._wanted and self._wanted(received.message):
            return None
        return self.handlers.find(received)

    def _dispatch(self, received: Received[Origin], handler: Handler | None) -> None:
        message = received.valid_message
        if is_answer := (message is not None and type(message) in self._asked_for):
            self._asked_for = [kind for kind in self._asked_for if kind is not type(message)]
        if message and type(message) in self._owed:
            self._owed.remove(type(message))
        elif handler:
            handler.handle(received)
            if is_answer:
                self._answers.append(received)
        else:
            self._queue.append(received)
            if message:
                self._on_queued(message)

    # The send sequence number

    def new_connection(self) -> None:
        self._earlier_sequence, self._sequence = self._sequence, SendSequence()
        self._latest = self._repeatable = b""
        self._owed, self._asked_for, self._answers = [], [], []

    def link_resumed(self) -> None:
        """The MS may not know that its latest message arrived (TS 44.018 3.1.4.3)."""
        self._repeatable = self._latest

    @property
    def repeat_is_ambiguous(self) -> bool:
        """With N(SD) waived, only its time tells a repeat from an equal answer."""
        return bool(self._repeatable) and _SEQUENCE_ERROR in self._waivers

    def expect_no_repeat(self) -> None:
        self._repeatable = b""

    def _is_repetition(self, message: Message, octets: bytes) -> bool:
        if isinstance(message, UnknownMessage) or not isinstance(message, Sequenced):
            return False
        repeated = octets == self._repeatable
        self._latest, self._repeatable = octets, b""
        return repeated

    def _sequence_error(self, message: Message) -> dict[str, str]:
        if isinstance(message, UnknownMessage):
            if message.protocol in _SHARING_NUMBERS:
                self._sequence.skip()
        elif isinstance(message, rr.TalkerIndication):
            self._sequence.take_uplink(self._earlier_sequence)
        elif isinstance(message, Sequenced) and not self._sequence.accepts(message):
            place = f"coding error {_SEQUENCE_ERROR}, at {message.send_sequence}"
            return {_SEQUENCE_ERROR: f"{place}: {CODING_ERRORS[_SEQUENCE_ERROR]}"}
        return {}


def _decode(received: Received[Origin]) -> dict[str, str]:
    """Fill in the message. The coding errors that can be waived are returned, by their names."""
    event = received.event
    try:
        message, errors = decode(event.octets)
    except DecodeError as error:
        event.text, received.flaw = "a message that cannot be decoded", str(error)
        return {}
    event.text, event.message, received.message = message.NAME, message, message
    return {error.name: str(error) for error in errors}
