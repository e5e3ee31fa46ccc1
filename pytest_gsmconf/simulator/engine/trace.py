"""The record of one item: what a reader sees, and what went over the air."""

from collections.abc import Callable
from dataclasses import dataclass, field
from enum import StrEnum

from ...codec import Message, describe
from ...mmi import BenchError
from ...radio.packets import RrcPacket, UmPacket

# The longest case records a few hundred of each, so only a flooding MS comes near these.
MOST_EVENTS = 5_000
MOST_PACKETS = 50_000


class Phase(StrEnum):
    START_UP = "start-up"  # up to "idle, updated"
    PREAMBLE = "preamble"
    BODY = "body"
    POSTAMBLE = "postamble"


class Kind(StrEnum):
    DOWNLINK = "downlink"
    UPLINK = "uplink"
    ACTION = "action"  # the user does something
    CHECK = "check"  # an observation at the MMI or at layer 1 that held
    WAIT = "wait"
    TIMER = "timer"  # a timer of the MS, as measured
    NOTE = "note"  # the SS changes something, draws a value, or remarks on something
    LOG = "log"  # a line of the AT dialogue, or of the MS's own output


@dataclass(slots=True)
class Event:
    """`text` is the name of a message, or else a phrase. `time` is air time within the item."""

    time: float
    phase: Phase
    kind: Kind
    text: str
    step: str | None = None
    channel: str = ""
    octets: bytes = b""
    message: Message | None = None
    # For what is not a `Message`: an access burst, or an RRC message.
    details: tuple[tuple[str, str], ...] = ()
    failed: bool = False
    # The names of those that could be waived, and are not.
    coding_errors: tuple[str, ...] = ()

    @property
    def elements(self) -> list[tuple[str, str]]:
        """The name and the text of each decoded element."""
        return describe(self.message) if self.message else list(self.details)

    def __str__(self) -> str:
        elements = "; ".join(f"{name} {text}" for name, text in self.elements)
        octets = f" [{self.octets.hex(' ')}]" if self.octets else ""
        return self.text + (f" ({elements})" if elements else "") + octets


@dataclass
class Trace:
    """A broadcast block that only repeats itself is recorded once."""

    events: list[Event] = field(default_factory=list)
    packets: list[UmPacket | RrcPacket] = field(default_factory=list)
    # Called as each step begins, to show progress.
    on_step: Callable[[Phase, str], None] | None = None
    # Of kind LOG. No step looks at these, and they are added when the item has ended.
    transcript: list[Event] = field(default_factory=list)

    def add(self, event: Event) -> Event:
        if len(self.events) >= MOST_EVENTS:
            raise BenchError(f"the MS floods the bench: the trace is full at {MOST_EVENTS} events")
        self.events.append(event)
        return event

    def mark_failed(self, event: Event, step: str) -> None:
        self.forget_failure()  # one that was caught has ended nothing
        event.failed, event.step = True, step

    def forget_failure(self) -> None:
        for event in self.events:
            event.failed = False

    def capture(self, packet: UmPacket | RrcPacket) -> None:
        if len(self.packets) >= MOST_PACKETS:
            raise BenchError(f"the MS floods the bench: more than {MOST_PACKETS} blocks")
        self.packets.append(packet)
