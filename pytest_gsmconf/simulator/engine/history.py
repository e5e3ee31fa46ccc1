"""What the steps have sent and received so far."""

from typing import Any, Generic

from ...codec import Message
from ...mmi import BenchError
from .received import Origin, Received


class History(Generic[Origin]):
    def __init__(self) -> None:
        self._latest: dict[type[Message], tuple[float, Any]] = {}
        # The latest message that was of the kind which its step expected.
        self.judged: Received[Origin] | None = None
        # When a step last sent or did something that the MS may be answering.
        self.stimulus_at: float | None = None
        self.slowest_answer = 0.0

    def __contains__(self, kind: type[Message]) -> bool:
        return kind in self._latest

    def latest(self, kind: type[Message]) -> tuple[float, Any]:
        """The time of the latest message of this kind, and the message."""
        if kind not in self._latest:
            raise BenchError(f"no step has sent or received {kind.NAME} yet")
        return self._latest[kind]

    def note_message(self, message: Message, time: float) -> None:
        self._latest[type(message)] = time, message

    def note_judged(self, received: Received[Origin]) -> None:
        self.judged = received

    def note_stimulus(self, time: float) -> None:
        self.stimulus_at = time

    def forget_stimulus(self) -> None:
        """After a wait, what the MS sends is no prompt answer to anything."""
        self.stimulus_at = None

    def note_answer(self, seconds: float) -> None:
        self.slowest_answer = max(self.slowest_answer, seconds)
