"""The state of one test item: which step runs, what is recorded, and how it ends early."""

import math
import random
from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass, field
from functools import cache, partial
from typing import Any, Generic, NoReturn, TypeVar

from ...codec import Message, mm, rr
from ...mmi import Action, AttendedMmi, BenchError, JoinCall, Mmi, QueuedMmi, RequestRefused, Sign
from ...pics import Profile
from ...radio.bands import Band
from ...radio.clock import Clock
from ...radio.links import MAIN_LINK, LinkId
from .call_states import CallStates
from .carried_over import CarriedOver
from .contents import CALL_CONTROL, Contents
from .handlers import Default, ignoring
from .history import History
from .idle import Idle
from .inbox import Inbox
from .performed import PerformedActions
from .received import Origin, Received
from .rows import Step
from .silence import Silence, in_seconds, with_named_times
from .subscriber import Subscriber
from .timers import RunningTimers
from .trace import Event, Kind, Phase, Trace
from .triggers import Triggers
from .unsolicited import Unsolicited

T = TypeVar("T")

# No loop of a table comes near this, however slow the MS is.
_MOST_BEGINNINGS = 200
# The shortest timers that end a call or its traffic run for 15 s and more.
_LONGEST_REACTION = 10
# In seconds. The tables leave an MS at least this margin before its next timer expires.
_NOTICEABLE_DELAY = 1
_NOTIFICATION_SECONDS = 20
_HELD_UP = "operating the MS held the steps up for {:.0f} s, so a timer of the MS may have {}"
_STIMULI = (Kind.DOWNLINK, Kind.ACTION)
# An MS may send these at any time.
_IGNORED = (
    ignoring(Default.MEASUREMENT_REPORTS, rr.MeasurementReport),
    ignoring(Default.CLASSMARK_CHANGES, rr.ClassmarkChange, rr.UtranClassmarkChange),
    ignoring(Default.GPRS_REQUESTS, rr.GprsSuspensionRequest),
)


class StepFailure(Exception):
    """The MS did not do what a step asks. In the test body this is the verdict `fail`."""

    def __init__(self, step: str, expected: str, received: str, hint: str = "") -> None:
        super().__init__(f"expected {expected}; received {received}{hint}")
        self.step, self.expected, self.received = step, expected, received


@dataclass(frozen=True)
class Setting:
    """What an item runs with. `seed` differs from item to item."""

    profile: Profile
    clock: Clock
    trace: Trace
    seed: str
    waivers: frozenset[str] = frozenset()
    max_seconds: float = float("inf")
    contents: Contents = field(default_factory=lambda: CALL_CONTROL)
    # The time between two looks at the user interface.
    poll_seconds: float = 0.05
    carried_over: CarriedOver = field(default_factory=CarriedOver)


@cache
def _acts_at_once(kind: type) -> bool:
    return not issubclass(kind, QueuedMmi | AttendedMmi)


class Engine(ABC, Generic[Origin]):
    """The steps are functions of this state. A radio supplies the abstract members."""

    mmi: Mmi
    # The actions that the bench performs itself.
    switches: Mapping[type[Action], Callable[[], None]] = {}
    # By how many seconds the time of a downlink message may be off.
    time_error = 0.0

    def __init__(self, setting: Setting, subscriber: Subscriber) -> None:
        self.profile = setting.profile
        self.pixit = with_named_times(setting.profile.pixit)
        self.clock = setting.clock
        self.trace = setting.trace
        self.contents = setting.contents
        self.poll_seconds = setting.poll_seconds
        self.subscriber = subscriber
        self.carried_over = setting.carried_over
        self.phase = Phase.START_UP
        self.step = ""
        self.operator_took_part = False
        # The kinds of action that the user has been asked for since the start-up.
        self.actions: set[type[Action]] = set()
        self.performed = PerformedActions(self.trace, self.clock.now)
        self.is_outside_steps = False
        # By step of the test body, why it was not seen.
        self.unseen: dict[str, str] = {}
        self.idle = Idle(self.clock, self.pixit.idle_seconds)
        self.timers = RunningTimers()
        self.history = History[Origin]()
        self.triggers = Triggers()
        self.quiet = Silence()
        self.calls = CallStates(self.send_outside_steps)
        self.unsolicited = Unsolicited(self.triggers, self.send_outside_steps)
        note = partial(self.record, Kind.NOTE)
        self.inbox = Inbox[Origin](self.trace, note, setting.waivers, self._on_queued)
        self.inbox.handlers.activate(*self.unsolicited.handlers, *self.calls.handlers, *_IGNORED)
        self.outgoing: Callable[[Any], Any] = lambda message: message
        self._random = random.Random(setting.seed)
        self._max_seconds = setting.max_seconds
        self._origin = self._phase_began = self.clock.now
        self._beginnings: Counter[str] = Counter()
        self._pinned: str | None = None

    @property
    @abstractmethod
    def connected(self) -> bool:
        """Whether there is an RR or RRC connection."""

    @property
    @abstractmethod
    def settling_seconds(self) -> float:
        """How long a message takes that the MS has already queued."""

    @abstractmethod
    def start_up(self, *, fresh: bool) -> None:
        """Reach "idle, updated" with a TMSI and a CKSN. A `fresh` MS has just been started."""

    @abstractmethod
    def postamble(self) -> None:
        """Release what is still set up."""

    @abstractmethod
    def switch_off(self) -> None:
        """Leave nothing of this item on the air."""

    @abstractmethod
    def transmit(self, message: Message, octets: bytes, link: LinkId) -> None:
        """Send on the connection, record it, and return once it is on the air."""

    @abstractmethod
    def send_outside_steps(self, message: Message) -> None:
        """Queue a message that is no step, if there is a connection, and return at once."""

    @abstractmethod
    def misplaced(self, arrival: Received[Origin]) -> str | None:
        """What is wrong with the channel or the frame in which a message came."""

    @abstractmethod
    def _serve_access(self) -> bool:
        """If the request that waits is an unsolicited one, serve it, and say so."""

    def confirm_switching(self, *, failed: bool) -> None:
        """After the test body: note it in `performed` if switching the MS has had no effect."""

    def serve_unsolicited_access(self) -> bool:
        """The default handler of idle mode. A wait calls it, as it runs the clock itself."""
        suspended = self.inbox.handlers.is_suspended(Default.UNSOLICITED_REQUESTS)
        return not suspended and self._serve_access()

    def suspended(self, *handlers: Default) -> AbstractContextManager[object]:
        """In the enclosed steps, what these default handlers would take is left to the steps."""
        return self.inbox.handlers.suspended(*handlers)

    def link_for(self, message: Message | None) -> LinkId:
        """The link that carries such a message."""
        return MAIN_LINK

    def new_connection(self) -> None:
        self.inbox.new_connection()
        self.unsolicited.new_connection()
        self.timers.clear()

    def _on_queued(self, message: Message) -> None:
        self.quiet.end()
        self.unsolicited.received(message)
        self.calls.received(message)

    def connect_mmi(
        self, mmi: Mmi, switches: Mapping[type[Action], Callable[[], None]] | None = None
    ) -> None:
        self.mmi, self.switches = mmi, switches or {}

    def perform(self, action: Action) -> None:
        if self.phase is not Phase.START_UP:
            self.actions.add(type(action))
        self.operator_took_part |= isinstance(self.mmi, AttendedMmi)
        self.history.note_action(is_queued=self.is_acting())
        with self._held_up():
            self.switches.get(type(action), partial(self.mmi.perform, action))()

    def shows(self, sign: Sign) -> bool:
        self.operator_took_part |= isinstance(self.mmi, AttendedMmi)
        with self._held_up():
            shown = self.mmi.shows(sign)
        if shown and isinstance(sign, RequestRefused):
            self.performed.note_refusal_shown()
        return shown

    @contextmanager
    def _held_up(self) -> Iterator[None]:
        began = self.clock.now
        yield
        self.history.note_delay(began, self.clock.now)

    @contextmanager
    def changing_downlink(self, change: Callable[[Any], Any]) -> Iterator[None]:
        """Each message that the enclosed steps send passes through `change`."""
        outer = self.outgoing
        self.outgoing = lambda message: outer(change(message))
        try:
            yield
        finally:
            self.outgoing = outer

    def silence(self, seconds: float) -> str:
        """What was received in a wait that has just run out."""
        return f"nothing within {in_seconds(max(seconds, self.quiet.seconds(self.clock.now)))}"

    @property
    def serving_band(self) -> Band:
        """The GSM band of the serving cell. Without a GSM cell, it is the band under test."""
        return self.profile.band

    @property
    def air_time(self) -> float:
        """The seconds since the item began."""
        return self.clock.now - self._origin

    @property
    def reaction_seconds(self) -> float:
        """The wait for what a timer of the MS would bring about too, only later."""
        return min(self.pixit.response_seconds, _LONGEST_REACTION)

    def enter(self, phase: Phase) -> None:
        self.phase, self.step, self._phase_began = phase, "", self.clock.now
        self._beginnings.clear()
        self.idle.note_wait(counts=False)

    def begin(self, step: Step) -> None:
        """Every wait has its own limit, so only a case that goes round for ever can run away."""
        if self.is_outside_steps:
            return
        label = self._pinned or str(step)
        self._beginnings[label] += 1
        overdue = self.clock.now > self._phase_began + self._max_seconds
        if overdue and self._beginnings[label] > _MOST_BEGINNINGS:
            raise BenchError(
                f"the maximum duration of {self._max_seconds:g} s has passed, "
                f"and the case has come to step {label} {_MOST_BEGINNINGS} times"
            )
        if label != self.step:
            self.step = label
            self.quiet.end()
            if self.trace.on_step:
                self.trace.on_step(self.phase, label)

    @contextmanager
    def as_step(self, step: Step) -> Iterator[None]:
        """Count a procedure, which has its own step numbers, as one step of the case."""
        outer = self._pinned
        self._pinned = outer or str(step)
        try:
            yield
        finally:
            self._pinned = outer

    @contextmanager
    def default_contents(self, contents: Contents) -> Iterator[None]:
        """Check the enclosed steps against the default message contents of another clause."""
        outer, self.contents = self.contents, contents
        try:
            yield
        finally:
            self.contents = outer

    @contextmanager
    def initial_conditions(self) -> Iterator[None]:
        """Before step 1: the enclosed steps go on with the preamble, for one value of a loop."""
        self.enter(Phase.PREAMBLE)
        yield
        self.enter(Phase.BODY)

    @contextmanager
    def outside_steps(self) -> Iterator[None]:
        """What is no step of the case. An MS that goes wrong here does not fail it."""
        outer, self.is_outside_steps = self.is_outside_steps, True
        try:
            yield
        except StepFailure as failure:
            raise BenchError(f"outside the steps: {failure}") from None
        finally:
            self.is_outside_steps = outer

    def record(
        self, kind: Kind, text: str, *, outside_steps: bool = False, **details: Any
    ) -> Event:
        """What the MS sends gets its step later, from the step that takes it."""
        event = self.new_event(kind, text, **details)
        if not (outside_steps or self.is_outside_steps or kind is Kind.UPLINK):
            event.step = self.step or None
            if kind in _STIMULI:
                self.history.note_stimulus(self.clock.now, is_action=kind is Kind.ACTION)
        if kind is not Kind.NOTE:
            self.quiet.end()
        return self.trace.add(event)

    def new_event(self, kind: Kind, text: str = "", **details: Any) -> Event:
        return Event(self.air_time, self.phase, kind, text, **details)

    def note(self, step: Step, text: str) -> None:
        """A remark in the trace, for a step at which nothing is sent or checked."""
        self.begin(step)
        self.record(Kind.NOTE, text)

    def cannot_see(self, reason: str) -> None:
        """The current step goes unjudged. The item runs on, and can no longer pass."""
        if self.unseen.get(self.step) != reason:
            self.record(Kind.NOTE, f"not seen: {reason}")
        if self.phase is Phase.BODY and not self.is_outside_steps:
            self.unseen[self.step] = reason

    def raise_failure(self, expected: str, received: str, event: Event | None = None) -> NoReturn:
        """End the item at the current step."""
        self._rule_out_slow_mmi(event)
        advice = self._advice(received, event)
        event = event or self.record(Kind.CHECK, f"{expected}: {received}")
        self.trace.mark_failed(event, self.step)
        raise StepFailure(self.step, expected, received, advice and f" ({advice})")

    def ends_connection(self, received: Received[Origin]) -> bool:
        """Whether this is how an MS gives up a connection on which nothing happens."""
        return isinstance(received.message, mm.CmServiceAbort | rr.UplinkRelease)

    def _rule_out_slow_mmi(self, event: Event | None) -> None:
        """The time that a modem or a person takes is never the MS's fault."""
        history = self.history
        taken = history.taken if history.taken and history.taken.event is event else None
        unexpected = [*([taken] if taken and taken is not history.judged else ()), *self.inbox]
        for each in unexpected:
            timer = each.message and self.timers.supplier(type(each.message), each.time, each.time)
            delay = history.delay_before(each.time)
            if (timer or self.ends_connection(each)) and delay >= _NOTICEABLE_DELAY:
                raise BenchError(_HELD_UP.format(delay, f"caused its {each.event.text}"))
        # A notification that was sent only once lapses, after a time that the maker chooses.
        joined = not event and JoinCall in self.actions
        if joined and (delay := history.delay_before(self.clock.now)) >= _NOTIFICATION_SECONDS:
            raise BenchError(_HELD_UP.format(delay, "ended the notification of the call"))

    def _advice(self, received: str, event: Event | None) -> str:
        """The option or the PIXIT value with which the step might pass."""
        if event:
            options = " ".join(f"--gsm-waive {name}" for name in event.coding_errors)
            return options and f"the option {options} lets a run accept this coding"
        waited, advice = self.quiet.seconds(self.clock.now), self.quiet.advice
        if not waited or "within" in received:
            return advice
        return "; ".join(filter(None, (f"the SS waited {in_seconds(waited)}", advice)))

    def draw(self, name: str, choices: Sequence[T]) -> T:
        """An arbitrary value, which the seed decides. Draw only what a requirement takes alike."""
        value = self._random.choice(choices)
        self.record(Kind.NOTE, f"drawn: {name} {value}")
        return value

    def reseed(self, seed: str) -> None:
        """What is drawn from now on does not depend on what has been."""
        self._random = random.Random(seed)

    def draw_octets(self, count: int) -> bytes:
        """For a message, which shows them in the trace."""
        return self._random.randbytes(count)

    def run_until(self, condition: Callable[[], object], seconds: float | None = None) -> bool:
        """`seconds`, by default the wait for an answer, begins when the operator has acted."""
        self.await_operator(condition)
        seconds = self.pixit.response_seconds if seconds is None else seconds
        self.quiet.note_wait(self.clock.now, seconds)
        if holds := self.clock.run_until(condition, self.clock.now + seconds):
            self.quiet.end()
        return holds

    def await_uplink(self, seconds: float | None = None) -> Received[Origin] | None:
        """What comes next from the MS, if it comes in this time. It stays in the inbox."""
        return self.inbox.head if self.run_until(self.inbox.has_any, seconds) else None

    def is_acting(self) -> bool:
        """Whether the MMI is still busy with an action that the MS has not reacted to."""
        mmi = self.mmi
        if _acts_at_once(type(mmi)) or self.history.action_is_answered:
            return False
        if isinstance(mmi, AttendedMmi) and not mmi.done():
            return True
        return isinstance(mmi, QueuedMmi) and mmi.behind()

    def await_operator(self, unless: Callable[[], object] = bool) -> None:
        """A modem or a person may confirm an action long after the MS has reacted to it."""
        if not self.is_acting():
            return
        patience = self.mmi.patience if isinstance(self.mmi, AttendedMmi) else math.inf
        with self._held_up():
            limit = self.clock.now + patience
            if not self.clock.run_until(lambda: unless() or not self.is_acting(), limit):
                raise BenchError("the operator did not confirm the action")
