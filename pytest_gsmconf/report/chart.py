"""The data of the message sequence charts. chart.js draws them."""

import heapq
import json
from array import array
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import Any

from ..codec.names import Element, element_name, named_elements
from ..simulator.engine.trace import Event, Phase, Trace
from .text import printable

# Milliseconds of air time, then as JSON the place of an event and its content.
Row = tuple[int, str, str]

# The elements that a step table would name, with the words that introduce each in the chart.
_BESIDE_THE_NAME = {
    "bearer": "",
    "cause": "",
    "identity": "",
    "identity_type": "",
    "keypad": "key ",
    "location_area": "LAI ",
    "mode": "",
    "progress": "progress ",
    "service_type": "",
    "state": "",
    "synchronisation": "",
    "ti": "TI ",
    "tmsi": "TMSI ",
    "updating_type": "",
}
_MOST_REMEMBERED = 2048
_contents: dict[object, str] = {}


def chart_rows(trace: Trace) -> list[Row]:
    """Plain data, which can travel from an xdist worker."""
    return [
        (round(e.time * 1000), _place(e.phase, e.step, e.channel, e.failed), _content(e))
        for e in heapq.merge(trace.events, trace.transcript, key=lambda event: event.time)
    ]


@lru_cache(_MOST_REMEMBERED)
def _place(phase: Phase, step: str | None, channel: str, failed: bool) -> str:
    return json.dumps([phase, printable(step or ""), printable(channel), failed])


def _content(event: Event) -> str:
    """Most messages recur in one test item after another, and are put into words once."""
    key = event.kind, event.text, event.octets or event.message, event.details
    if key not in _contents:
        if len(_contents) >= _MOST_REMEMBERED:
            _contents.clear()
        elements = (
            named_elements(event.message) if event.message else _named(event.details, event.text)
        )
        _contents[key] = _as_json(event.kind, event.text, event.octets.hex(" "), elements)
    return _contents[key]


def _named(details: Iterable[Sequence[str]], message: str) -> list[Element]:
    """For elements that are already text, as `describe` gives them."""
    by_field = ((name.replace(" ", "_"), name, text) for name, text in details)
    return [
        Element(field, element_name(field, message) if field.isidentifier() else name, text)
        for field, name, text in by_field
    ]


def _as_json(kind: str, text: str, octets: str, elements: list[Element]) -> str:
    beside = [
        _BESIDE_THE_NAME[stem] + each.value
        for each in elements
        if (stem := each.field.rstrip("_1234")) in _BESIDE_THE_NAME
        and isinstance(each.value, str)
        and not each.field.startswith("bearer_")
    ]
    return json.dumps(
        [kind, printable(text), octets, _pairs(elements), printable(", ".join(beside))]
    )


def _pairs(elements: list[Element]) -> list[object]:
    return [
        (printable(name), printable(value) if isinstance(value, str) else _pairs(value))
        for _, name, value in elements
    ]


def _upgraded(value: str) -> str:
    """A resumed run may have rows of release 0.2.0 or earlier, with the Python names of fields."""
    match json.loads(value):
        case [str(kind), str(text), str(octets), list(details)]:
            return _as_json(kind, text, octets, _named(details, text))
    return value


class Charts:
    """The items of a run have most of their rows in common, so each distinct value stands once."""

    def __init__(self) -> None:
        self._values: dict[str, int] = {}

    def add(self, rows: Sequence[Row]) -> Sequence[int]:
        """Three numbers for each row: its time, the index of its place and that of its content."""
        numbers = array("q")
        for time, place, content in rows:
            numbers.extend((time, self._index(place), self._index(content)))
        return numbers

    def _index(self, value: str) -> int:
        return self._values.setdefault(value, len(self._values))

    @property
    def values(self) -> list[str]:
        return [_upgraded(value) for value in self._values]


def with_element_names(text: str, rows: Sequence[int], values: Sequence[str]) -> str:
    """Where `text` quotes the failing message of a chart, name its elements as the chart does."""
    for place, content in zip(rows[1::3], rows[2::3], strict=True):
        if values[place].endswith("true]"):
            _, name, octets, elements, _ = json.loads(values[content])
            before, quoted, after = text.partition(f") [{octets}]")
            if quoted and elements and (start := before.rfind(f"{name} (")) >= 0:
                text = f"{before[:start]}{name} ({_in_a_line(elements, '; ')}{quoted}{after}"
    return text


def _in_a_line(pairs: list[Any], separator: str) -> str:
    return separator.join(
        f"{name}: {value}" if isinstance(value, str) else f"{name}: [{_in_a_line(value, ', ')}]"
        for name, value in pairs
        if value
    )
