"""Getting the connection that a step awaits, from an MS that has a life of its own."""

from collections.abc import Callable, Mapping
from typing import Any, NoReturn

from ...codec import Message, mm
from ...codec.common import LocationArea
from ...mmi import BenchError
from ..engine.core import Step
from ..engine.idle import Trigger
from ..engine.inbox import Origin, Received
from ..engine.messages import M
from ..engine.patterns import mismatches, pattern_text
from ..engine.steps import Steps
from ..engine.trace import Kind, Phase
from ..engine.unsolicited import REJECTION
from ..engine.waits import await_idle, run_serving
from .identities import allocate_tmsi

# The times after a release at which a prompt that got no answer is repeated.
_CAMPING_CHANCES = (6, 20, 60)
# The same, where the table has given the time. An answer then is too late for a pass.
_LAST_CHANCE = 30
# An MS that has been quiet for so long has no request of its own left that could be mistaken.
_QUIET_SECONDS = 10
_MOST_DISPLACEMENTS = 3


def is_own(
    ss: Steps[Any], first: Message | None, kind: type | None, wanted: Mapping[str, Any]
) -> bool:
    """Whether a connection that begins with `first` is not the awaited one, yet a legal one."""
    service = {name: want for name, want in wanted.items() if name == "service_type"}
    awaited = kind is not None and isinstance(first, kind) and not mismatches(first, service)
    return ss.unsolicited.is_one(first) and not awaited


def serve(ss: Steps[Any], first: Message, area: LocationArea, secure: Callable[[], None]) -> None:
    """Accept a location update, or turn a service away. `secure` authenticates the MS."""
    ss.unsolicited.count_request(first, ss.clock.now)
    ss.record(Kind.NOTE, f"this {first.NAME} is the MS's own, and no step of the case")
    subscriber = ss.subscriber
    if not isinstance(first, mm.LocationUpdatingRequest):
        ss.send("", REJECTION)
    elif subscriber.tmsi is None and ss.phase is not Phase.START_UP:
        raise BenchError("the MS asks for a location update, and the case needs it unregistered")
    elif (first.identity, first.cksn) == (subscriber.tmsi, subscriber.cksn):
        ss.send("", mm.LocationUpdatingAccept(location_area=area))
    else:
        secure()
        allocate_tmsi(ss, "", "", area)


def await_connection(
    ss: Steps[Origin],
    steps: tuple[Step, Step],
    expected: str,
    accept: Callable[[], M | Received[Origin]],
    awaited: tuple[type[M], Mapping[str, Any]],
    *,
    seconds: float | None,
    release: Callable[[], None],
    is_camped: Callable[[], bool] = lambda: True,
) -> M:
    """`steps` are those of the request and the first message, which is `awaited`.

    `accept` answers the access that waits. It returns the first message, or the arrival of one
    that was the MS's own and has been served.
    """
    idle, seconds = ss.idle, ss.pixit.response_seconds if seconds is None else seconds
    displacements, late, table_gave = 0, False, idle.waited
    judged = ss.phase is Phase.BODY and not (idle.confirmed or table_gave)
    lost_first: float | None = None
    while True:
        prompt, own = idle.prompt, None
        offset = prompt.time - idle.released_at if prompt else 0.0
        chance = _next_chance(ss, offset) if prompt and prompt.needs_camping else None
        # An answer to paging cannot be mistaken, so it may come until the paging is repeated.
        gap = chance - idle.seconds if chance and prompt and not prompt.withdraw else 0
        ss.begin(steps[0])
        rehearsed = False
        while ss.run_until(ss.inbox.__len__, seconds if own else max(seconds, gap)):
            came_at = ss.inbox[0].time
            if isinstance(first := accept(), Message):
                _note_answer(ss, came_at, offset if late else None, table_gave)
                if not (rehearsed := late and judged):
                    return first
                break
            own, table_gave = first, False
            ss.begin(steps[0])
            if prompt and prompt.needs_camping and not prompt.withdraw:
                break
        if rehearsed and prompt:
            late, lost_first = False, offset
            _prompt_afresh(ss, prompt, release)
            continue
        if own and prompt:
            if (displacements := displacements + 1) == _MOST_DISPLACEMENTS:
                ss.begin(steps[1])
                received = f"{own}, on each of {displacements} attempts"
                ss.fail(pattern_text(*awaited), received, own.event)
        elif not (prompt and chance):
            if lost_first is not None:
                silence = f"{ss.silence(seconds)}, {offset:.0f} s after the release"
                ss.fail(expected, f"{silence}: the MS reacts only to a second attempt")
            _fail_silent(ss, expected, seconds, own, offset if late else None, is_camped)
        assert prompt
        ss.record(Kind.NOTE, "the MS may have been busy, or not camped yet: the step is repeated")
        idle.prompt = None
        if prompt.withdraw:
            prompt.withdraw()
            run_serving(ss, ss.inbox.__len__, ss.reaction_seconds)
        late |= not own
        quiet = _QUIET_SECONDS if displacements == _MOST_DISPLACEMENTS - 1 else 0
        await_idle(ss, quiet if own else chance or 0)
        prompt.repeat()


def _prompt_afresh(ss: Steps[Any], prompt: Trigger, release: Callable[[], None]) -> None:
    """An MS that is only slow to camp answers the first prompt, once it has had its time."""
    ss.record(Kind.NOTE, "that took a second attempt, so the steps begin again")
    with ss.outside_steps():
        if prompt.withdraw:
            ss.send("", REJECTION)
        release()
    prompt.repeat()


def _next_chance(ss: Steps[Any], offset: float) -> float | None:
    chances = (ss.pixit.idle_seconds, _LAST_CHANCE) if ss.idle.waited else _CAMPING_CHANCES
    return min((each for each in chances if each > offset + 0.5), default=None)


def _note_answer(ss: Steps[Any], time: float, needed: float | None, table_gave: bool) -> None:
    """`needed` is the time after the release at which a repeated prompt was answered."""
    idle = ss.idle
    idle.answer_seconds = time - idle.prompt.time if idle.prompt else 0.0
    idle.prompt, idle.confirmed = None, idle.confirmed or ss.phase is not Phase.START_UP
    if needed is None:
        return
    if not table_gave:
        idle.camping_seconds = max(idle.camping_seconds, needed)
    elif needed > ss.pixit.idle_seconds + 1:
        raise BenchError(
            f"the MS answered {needed:.0f} s after it lost its connection, but not after the "
            "table's wait; if it needs that long to camp, say so with the PIXIT value idle_seconds"
        )


def _fail_silent(
    ss: Steps[Any],
    expected: str,
    seconds: float,
    own: Received[Any] | None,
    last_attempt: float | None,
    is_camped: Callable[[], bool],
) -> NoReturn:
    received = ss.silence(seconds) + (f" but {own.event.text}" if own else "")
    if last_attempt is not None:
        received += f", on each attempt up to {last_attempt:.0f} s after the release"
        if ss.phase is Phase.BODY and not ss.idle.confirmed and not is_camped():
            raise BenchError(
                f'the MS has not come back to "idle, updated": the step got {received}, and a new '
                "location area got no update; see the PIXIT value idle_seconds"
            )
    ss.fail(expected, received)
