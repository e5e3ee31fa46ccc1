"""Waiting for the connection that a step expects, from an MS that has background activity.

A table says "the SS pages, and the MS sends CHANNEL REQUEST". A conforming MS may miss that
trigger for two reasons: it has not camped again since the last release, or it is busy with an
unsolicited request. So the SS makes several attempts. Each attempt ends with one `_Outcome`, and
`_TRANSITIONS` says what the SS does next:

- An unsolicited request is served, and the trigger is repeated. The third in a row fails the step.
- After silence the trigger is repeated, later and later after the release.
- An answer to a repeated trigger shows how long the MS needs to camp. It could also come from an
  MS that ignores every first trigger. Where the step is what the case judges, the SS therefore
  releases the connection and restarts. The MS gets its time to camp, and must then answer at once.

The state records whether the trigger has been repeated after silence, and whether the SS has
restarted. An attempt that has no trigger, as for a periodic location update, cannot be repeated.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import Any, Generic, NoReturn

from ...codec import Message
from ...mmi import BenchError
from .core import Engine
from .handlers import Default
from .messages import M, send
from .patterns import mismatches, pattern_text
from .received import Received
from .rows import Step
from .trace import Kind, Phase
from .triggers import Trigger
from .unsolicited import REJECTION, may_be_unsolicited
from .waits import await_idle, run_serving

# The times after a release at which a trigger that got no answer is repeated.
_CAMPING_CHANCES = (6, 20, 60)
# The same, where the table has given the time. An answer then is too late for a pass.
_LAST_CHANCE = 30
# An MS that has been quiet for so long has no unsolicited request left that could be mistaken.
_QUIET_SECONDS = 10
_MOST_DISPLACEMENTS = 3


def is_unsolicited(
    ss: Engine[Any], first: Message | None, kind: type | None, wanted: Mapping[str, Any]
) -> bool:
    """Whether a connection that begins with `first` is not the awaited one, yet a legal one."""
    service = {name: want for name, want in wanted.items() if name == "service_type"}
    awaited = kind is not None and isinstance(first, kind) and not mismatches(first, service)
    suspended = ss.inbox.handlers.is_suspended(Default.UNSOLICITED_REQUESTS)
    return may_be_unsolicited(first) and not (awaited or suspended)


@dataclass(frozen=True)
class Awaited(Generic[M]):
    """The connection that a step waits for, and the procedures of its radio."""

    request_step: Step
    # The text of the request, such as "CHANNEL REQUEST with establishment cause 100".
    request: str
    first_step: Step
    first_kind: type[M]
    # Answers the request that waits. It returns the first message if that is the awaited one, and
    # else the unsolicited request, which it has served.
    accept: Callable[[], M | Received[Any]]
    release: Callable[[], None]
    first_elements: Mapping[str, Any] = field(default_factory=dict)
    is_camped: Callable[[], bool] = lambda: True


class _State(Enum):
    FIRST = auto()
    REPEATED = auto()
    RESTARTED = auto()
    REPEATED_AFTER_RESTART = auto()


class _Outcome(Enum):
    ANSWER = auto()
    # An answer in a step that the case judges, from an MS that has not yet shown when it camps.
    JUDGED_ANSWER = auto()
    DISPLACED = auto()
    SILENCE = auto()
    LAST_SILENCE = auto()


class _Attempts(Generic[M]):
    """The methods without an underscore are the actions of the table."""

    first: M

    def __init__(self, ss: Engine[Any], awaited: Awaited[M], seconds: float) -> None:
        self._ss, self._awaited, self._seconds = ss, awaited, seconds
        self._table_gave_time = ss.idle.waited
        self._is_judged = ss.phase is Phase.BODY and not (ss.idle.confirmed or ss.idle.waited)
        self._displacements = 0

    def attempt(self) -> _Outcome:
        ss, trigger = self._ss, self._ss.triggers.latest
        self._trigger, self._unsolicited = trigger, list[Received[Any]]()
        # Both are counted from the release.
        self._offset = trigger.time - ss.idle.released_at if trigger else 0.0
        self._next_offset = self._next_chance(trigger)
        is_paging = trigger is not None and trigger.is_paging
        # An answer to paging cannot be mistaken, so it may come until the paging is repeated.
        gap = self._next_offset - ss.idle.seconds if self._next_offset and is_paging else 0
        ss.begin(self._awaited.request_step)
        while came := ss.await_uplink(max(self._seconds, gap)):
            first = self._awaited.accept()
            if not isinstance(first, Received):
                self.first = first
                self._note_answer(came.time)
                return _Outcome.JUDGED_ANSWER if self._is_judged else _Outcome.ANSWER
            self._unsolicited.append(first)
            self._table_gave_time = False
            ss.begin(self._awaited.request_step)
            if is_paging:  # it is lost, whereas the MS may have queued an action of its user
                break
        if self._unsolicited and trigger:
            return _Outcome.DISPLACED
        return _Outcome.SILENCE if self._next_offset else _Outcome.LAST_SILENCE

    def _next_chance(self, trigger: Trigger | None) -> float | None:
        if not (trigger and trigger.is_repeated_after_silence):
            return None
        ss = self._ss
        chances = (ss.pixit.idle_seconds, _LAST_CHANCE) if ss.idle.waited else _CAMPING_CHANCES
        return min((each for each in chances if each > self._offset + 0.5), default=None)

    def _note_answer(self, time: float) -> None:
        ss = self._ss
        answered = ss.triggers.requesting(getattr(self.first, "service_type", None))
        answered = answered or self._trigger
        ss.idle.note_answer(time - answered.time if answered else 0.0)
        ss.triggers.discard(answered)
        if ss.phase is not Phase.START_UP:
            ss.idle.confirm()

    def accept(self) -> None:
        pass

    def accept_late(self) -> None:
        ss = self._ss
        if not self._table_gave_time:
            ss.idle.needs_to_camp(self._offset)
        elif self._offset > ss.pixit.idle_seconds + 1:
            raise BenchError(
                f"the MS answered {self._offset:.0f} s after it lost its connection, but not after "
                "the table's wait; if it needs that long to camp, say so with the PIXIT value "
                "idle_seconds"
            )

    def restart(self) -> None:
        ss, trigger = self._ss, self._trigger
        assert trigger
        self.accept_late()
        ss.record(Kind.NOTE, "that took a second attempt, so the steps begin again")
        with ss.outside_steps():
            if trigger.withdraw:
                send(ss, "", REJECTION)
            self._awaited.release()
        trigger.repeat()

    def repeat_later(self) -> None:
        self._repeat(self._next_offset or 0)

    def repeat_when_free(self) -> None:
        self._displacements += 1
        left, awaited = _MOST_DISPLACEMENTS - self._displacements, self._awaited
        if not left:
            last, expected = self._unsolicited[-1], (awaited.first_kind, awaited.first_elements)
            self._ss.begin(awaited.first_step)
            received = f"{last}, on each of {self._displacements} attempts"
            self._ss.raise_failure(pattern_text(*expected), received, last.event)
        self._repeat(_QUIET_SECONDS if left == 1 else 0)

    def _repeat(self, seconds_after_release: float) -> None:
        ss, trigger = self._ss, self._trigger
        assert trigger
        ss.record(Kind.NOTE, "the MS may have been busy, or not camped yet: the step is repeated")
        ss.triggers.discard(trigger)
        if trigger.withdraw:
            trigger.withdraw()
            run_serving(ss, ss.inbox.has_any, ss.reaction_seconds)
        await_idle(ss, seconds_after_release)
        trigger.repeat()

    @property
    def _silence(self) -> str:
        served = f" but {self._unsolicited[-1].event.text}" if self._unsolicited else ""
        return self._ss.silence(self._seconds) + served

    def fail(self) -> NoReturn:
        self._ss.raise_failure(self._awaited.request, self._silence)

    def fail_if_camped(self) -> NoReturn:
        ss = self._ss
        received = f"{self._silence}, on each attempt up to {self._offset:.0f} s after the release"
        if ss.phase is Phase.BODY and not ss.idle.confirmed and not self._awaited.is_camped():
            raise BenchError(
                f'the MS has not come back to "idle, updated": the step got {received}, and a new '
                "location area got no update; see the PIXIT value idle_seconds"
            )
        ss.raise_failure(self._awaited.request, received)

    def fail_first_attempt(self) -> NoReturn:
        silence = f"{self._silence}, {self._offset:.0f} s after the release"
        received = f"{silence}: the MS reacts only to a second attempt"
        self._ss.raise_failure(self._awaited.request, received)


# By state and outcome: what the SS does, and the next state. None ends the attempts.
_Action = Callable[[_Attempts[Any]], None]
_TRANSITIONS: dict[_State, dict[_Outcome, tuple[_Action, _State | None]]] = {
    _State.FIRST: {
        _Outcome.ANSWER: (_Attempts.accept, None),
        _Outcome.JUDGED_ANSWER: (_Attempts.accept, None),
        _Outcome.DISPLACED: (_Attempts.repeat_when_free, _State.FIRST),
        _Outcome.SILENCE: (_Attempts.repeat_later, _State.REPEATED),
        _Outcome.LAST_SILENCE: (_Attempts.fail, None),
    },
    _State.REPEATED: {
        _Outcome.ANSWER: (_Attempts.accept_late, None),
        _Outcome.JUDGED_ANSWER: (_Attempts.restart, _State.RESTARTED),
        _Outcome.DISPLACED: (_Attempts.repeat_when_free, _State.REPEATED),
        _Outcome.SILENCE: (_Attempts.repeat_later, _State.REPEATED),
        _Outcome.LAST_SILENCE: (_Attempts.fail_if_camped, None),
    },
    # Only a judged step restarts, so the other kind of answer cannot come.
    _State.RESTARTED: {
        _Outcome.JUDGED_ANSWER: (_Attempts.accept, None),
        _Outcome.DISPLACED: (_Attempts.repeat_when_free, _State.RESTARTED),
        _Outcome.SILENCE: (_Attempts.repeat_later, _State.REPEATED_AFTER_RESTART),
        _Outcome.LAST_SILENCE: (_Attempts.fail_first_attempt, None),
    },
    _State.REPEATED_AFTER_RESTART: {
        _Outcome.JUDGED_ANSWER: (_Attempts.restart, _State.RESTARTED),
        _Outcome.DISPLACED: (_Attempts.repeat_when_free, _State.REPEATED_AFTER_RESTART),
        _Outcome.SILENCE: (_Attempts.repeat_later, _State.REPEATED_AFTER_RESTART),
        _Outcome.LAST_SILENCE: (_Attempts.fail_first_attempt, None),
    },
}


def await_connection(ss: Engine[Any], awaited: Awaited[M], seconds: float | None = None) -> M:
    """The first message is returned. Each attempt waits for `seconds`."""
    attempts = _Attempts(ss, awaited, ss.pixit.response_seconds if seconds is None else seconds)
    state: _State | None = _State.FIRST
    while state:
        action, state = _TRANSITIONS[state][attempts.attempt()]
        action(attempts)
    return attempts.first
