"""What has come from the MS and awaits a step."""

from collections import deque
from collections.abc import Callable
from dataclasses import dataclass
from typing import Generic, TypeVar

from ...codec import CODING_ERRORS, DecodeError, Message, UnknownMessage, decode, rr
from ...codec.message import Discriminator, Sequenced
from ...radio.clock import Clock
from .trace import Event, Kind
from .unsolicited import Unsolicited

# An MS may send these at any time, and no step expects them.
BACKGROUND = (
    rr.MeasurementReport,
    rr.ClassmarkChange,
    rr.UtranClassmarkChange,
    rr.GprsSuspensionRequest,
)
_SEQUENCE_ERROR = "send-sequence-number"
_SHARING_NUMBERS = (Discriminator.CC, Discriminator.MM, 11)  # 11: supplementary services

# Where and how something came, in the terms of its radio.
Origin = TypeVar("Origin")


@dataclass(slots=True)
class Received(Generic[Origin]):
    """`time` is that of the clock. `flaw` is a coding error that is not waived."""

    time: float
    event: Event
    origin: Origin
    message: Message | None = None
    flaw: str | None = None

    def __str__(self) -> str:
        return str(self.event) + (f": {self.flaw}" if self.flaw else "")


class SendSequence:
    """Follows N(SD) through one connection, under each rule that a release allows.

    MM and CC count modulo 2 or, from R99, modulo 4. GCC and BCC count with them, or on their own
    modulo 2 (TS 24.007 11.2.3.2.3).
    """

    def __init__(self) -> None:
        # The modulus, whether all share one count, and where in `_seen` the count began.
        self._rules = {(modulus, shared, 0) for modulus in (2, 4) for shared in (False, True)}
        self._seen: list[int] = []
        self._in_group_call = False

    def take_uplink(self, earlier: "SendSequence") -> None:
        """A talker counts from zero, or goes on from its `earlier` link in a group call."""
        self._in_group_call = True
        if earlier._in_group_call or Discriminator.GCC in earlier._seen:
            self._seen = list(earlier._seen)
            anew = {(modulus, shared, len(self._seen)) for modulus, shared, _ in self._rules}
            self._rules = anew | earlier._rules

    def skip(self) -> None:
        """A message of CC, MM or SS that the codec does not know has taken a number."""
        self._seen.append(Discriminator.MM)

    def accepts(self, message: Sequenced) -> bool:
        flow = _flow(message.protocol)

        def due(modulus: int, shared: bool, start: int) -> int:
            counted = self._seen[start:]
            if shared:
                return len(counted) % modulus
            return counted.count(flow) % (modulus if flow == Discriminator.MM else 2)

        fitting = {rule for rule in self._rules if due(*rule) == message.send_sequence}
        self._rules = fitting or self._rules
        self._seen.append(flow)
        return bool(fitting)


def _flow(protocol: int) -> int:
    return protocol if protocol in (Discriminator.GCC, Discriminator.BCC) else Discriminator.MM


class Inbox(deque[Received[Origin]]):
    def __init__(
        self,
        clock: Clock,
        record: Callable[..., Event],
        waivers: frozenset[str],
        unsolicited: Unsolicited,
    ) -> None:
        super().__init__()
        self.waivers_used: set[str] = set()
        self._clock, self._record, self._own_requests = clock, record, unsolicited
        self._waivers = waivers
        self._sequence = SendSequence()
        self.new_connection()

    def new_connection(self) -> None:
        self._earlier_sequence, self._sequence = self._sequence, SendSequence()
        self._latest = self._repeatable = b""
        self._own_requests.new_connection()

    def link_resumed(self) -> None:
        """The MS may not know that its latest message arrived (TS 44.018 3.1.4.3)."""
        self._repeatable = self._latest

    @property
    def repeat_is_ambiguous(self) -> bool:
        """With N(SD) waived, only its time tells a repeat from an equal answer."""
        return bool(self._repeatable) and _SEQUENCE_ERROR in self._waivers

    def expect_no_repeat(self) -> None:
        self._repeatable = b""

    def put(self, event: Event, origin: Origin) -> Received[Origin]:
        self.append(Received(self._clock.now, event, origin))
        return self[-1]

    def put_message(self, octets: bytes, channel: str, origin: Origin) -> None:
        event = self._record(Kind.UPLINK, "", channel=channel, octets=octets)
        try:
            message, errors = decode(octets)
        except DecodeError as error:
            event.text = "a message that cannot be decoded"
            self.put(event, origin).flaw = str(error)
            return
        event.text, event.message = message.NAME, message
        found = {error.name: str(error) for error in errors}
        if isinstance(message, UnknownMessage):
            if message.protocol in _SHARING_NUMBERS:
                self._sequence.skip()
        elif isinstance(message, rr.TalkerIndication):
            self._sequence.take_uplink(self._earlier_sequence)
        elif isinstance(message, Sequenced):
            repeated = octets == self._repeatable
            self._latest, self._repeatable = octets, b""
            if repeated:
                self._record(Kind.NOTE, "repeated after the channel change, and discarded")
                return
            if not self._sequence.accepts(message):
                found[_SEQUENCE_ERROR] = (
                    f"coding error {_SEQUENCE_ERROR}, at {message.send_sequence}: "
                    + CODING_ERRORS[_SEQUENCE_ERROR]
                )
        for name in sorted(found.keys() & self._waivers):
            self.waivers_used.add(name)
            self._record(Kind.NOTE, f"waived: {found.pop(name)}")
        if found or not (
            isinstance(message, BACKGROUND) or self._own_requests.takes(message, self._clock.now)
        ):
            arrival = self.put(event, origin)
            arrival.message, arrival.flaw = message, "; ".join(found.values()) or None
