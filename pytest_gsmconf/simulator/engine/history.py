"""What the steps have sent and received so far."""

from typing import Any, Generic

from ...codec import Message
from ...mmi import BenchError
from .received import Origin, Received

# No timer with which an MS gives up an unused connection is shorter.
_SHORTEST_TIMER = 5


class History(Generic[Origin]):
    def __init__(self) -> None:
        self._latest: dict[type[Message], tuple[float, Any]] = {}
        self.taken: Received[Origin] | None = None
        # The latest message that was of the kind which its step expected.
        self.judged: Received[Origin] | None = None
        # When a step last sent or did something that the MS may be answering.
        self.stimulus_at: float | None = None
        self.slowest_answer = 0.0
        # When a step last sent something, unless the MS has shown since that it has read it.
        self.unread_at: float | None = None
        self.action_is_answered = False
        # Whether what the MS sends next can only be its reaction to the latest action.
        self._action_is_open = False
        # When each wait for a modem or a person began and ended.
        self._delays: list[tuple[float, float]] = []
        self._downlinks: list[float] = []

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

    def note_stimulus(self, time: float, *, is_action: bool) -> None:
        self.stimulus_at = time
        if not is_action:
            self.unread_at, self._action_is_open = time, False
            self._downlinks.append(time)

    def note_action(self, *, is_queued: bool) -> None:
        """If it `is_queued`, a reaction may still be that to the action before."""
        self.action_is_answered, self._action_is_open = False, not is_queued

    def note_taken(self, received: Received[Origin]) -> None:
        """By a step."""
        self.taken = received
        if self.stimulus_at is None or received.time > self.stimulus_at:
            self.unread_at = None
            self.action_is_answered |= self._action_is_open

    def note_delay(self, began: float, ended: float) -> None:
        if ended > began:
            self._delays.append((began, ended))

    def delay_before(self, time: float) -> float:
        """How long the MMI held the steps up in the quiet time on the air that ended at `time`.

        It is 0 if that time was too short for any timer of the MS.
        """
        quiet = max((each for each in self._downlinks if each < time), default=time)
        if time - quiet < _SHORTEST_TIMER:
            return 0
        return sum(max(0, min(ended, time) - max(began, quiet)) for began, ended in self._delays)

    def forget_stimulus(self) -> None:
        """After a wait, what the MS sends is no prompt answer to anything."""
        self.stimulus_at = None

    def note_answer(self, seconds: float) -> None:
        self.slowest_answer = max(self.slowest_answer, seconds)
