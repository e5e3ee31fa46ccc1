"""The steps for rows that leave the MS a choice: of the message, of the order, or of silence."""

from collections.abc import Sequence
from typing import Any

from ...codec import Message
from ...mmi import BenchError
from .core import Engine
from .expected import Expected
from .messages import M, fits, judge_row, rule_out_timers, take
from .received import Received
from .rows import Step

_Rows = Sequence[Expected[Message]]


def expect_one_of(ss: Engine[Any], *alternatives: Expected[M]) -> M:
    """The next message fits one of these rows, and is returned. The first that it fits is taken."""
    return _judge_as_any(ss, _take_for(ss, alternatives), alternatives)


def expect_in_any_order(ss: Engine[Any], *rows: Expected[Message]) -> list[Message]:
    """One message for each row, in any order. They are returned in the order of the rows."""
    came: list[Received[Any]] = []
    order: list[int] = []
    while not came or len(came) < len(rows):
        unmet = [row for index, row in enumerate(rows) if index not in order]
        came.append(_take_for(ss, unmet))
        if (better := _assignment(ss, came, rows, range(len(rows)))) is None:
            _judge_as_any(ss, came[-1], unmet)
        assert better is not None
        order = better
    found = {n: judge_row(ss, each, rows[n]) for n, each in zip(order, came, strict=True)}
    return [found[index] for index in range(len(rows))]


def expect_optional(
    ss: Engine[Any], step: Step, kind: type[M], *, seconds: float | None = None, **elements: Any
) -> M | None:
    """A `kind` may come next, within `seconds`. Any other message is left to the next step."""
    row = Expected(step, kind, **elements)
    ss.begin(step)
    with ss.inbox.wanting(row.concerns):
        came = ss.await_uplink(ss.reaction_seconds if seconds is None else seconds)
    if came and row.concerns(came.message):
        return judge_row(ss, take(ss, str), row)
    ss.note(step, f"the optional {kind.NAME} has not come")
    return None


def peek(ss: Engine[Any], step: Step, *, seconds: float | None = None) -> Message | None:
    """The next message that no default handler takes. It stays there for the next step.

    It is None if nothing comes within `seconds`, or if what comes is no layer 3 message.
    """
    ss.begin(step)
    came = ss.await_uplink(seconds)
    return came.message if came else None


def _text(rows: _Rows) -> str:
    return ", or ".join(map(str, rows))


def _take_for(ss: Engine[Any], rows: _Rows) -> Received[Any]:
    """Silence fails the first of the `rows`."""
    if not rows:
        raise BenchError("this step needs at least one Expected(...)")
    if not all(isinstance(row, Expected) for row in rows):
        raise BenchError("each argument of this step is one Expected(row, kind)")
    ss.begin(rows[0].step)
    with ss.inbox.wanting(lambda message: any(row.concerns(message) for row in rows)):
        return take(ss, lambda: _text(rows))


def _judge_as_any(ss: Engine[Any], received: Received[Any], rows: Sequence[Expected[M]]) -> M:
    """If the message fits no row, the nearest one says what is wrong with it."""
    nearest = (
        [row for row in rows if fits(ss, received, row)]
        or [row for row in rows if row.concerns(received.message)]
        or [row for row in rows if isinstance(received.message, row.kind)]
    )
    if not nearest:
        rule_out_timers(ss, received, awaited=False)
        ss.raise_failure(_text(rows), str(received), received.event)
    return judge_row(ss, received, nearest[0])


def _assignment(
    ss: Engine[Any], came: Sequence[Received[Any]], rows: _Rows, free: Sequence[int]
) -> list[int] | None:
    """For each message the index of a row of its own. One message may fit several rows."""
    if not came:
        return []
    for index in free:
        if fits(ss, came[0], rows[index]):
            rest = _assignment(ss, came[1:], rows, [each for each in free if each != index])
            if rest is not None:
                return [index, *rest]
    return None
