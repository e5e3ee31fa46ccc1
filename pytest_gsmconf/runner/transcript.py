"""The AT dialogue and the MS's own output, for the chart and for pytest's captured sections."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence

from ..devices.transcript import Line, Source
from ..report.text import printable
from ..simulator.engine.trace import Event, Kind, Phase, Trace

# pytest sorts sections by their first word, for --show-capture and for JUnit.
_SECTIONS = {Source.AT: "log of AT commands", Source.PROGRAM: "stdout and stderr of the MS"}


def add_to_trace(trace: Trace, lines: Sequence[Line], origin: float) -> None:
    """`origin` is the time of the clock at which the item began."""
    times = [event.time for event in trace.events]
    for line in lines:
        # What the bench reads comes before the step that it leads to, at the same instant.
        time = max(0.0, line.time - origin - 1e-9 * (not line.text.startswith("> ")))
        before = bisect_right(times, time)
        phase = trace.events[before - 1].phase if before else Phase.START_UP
        text = printable(line.text)
        trace.transcript.append(Event(time, phase, Kind.LOG, text, channel=line.source.value))


def sections(trace: Trace) -> Iterator[tuple[str, str]]:
    for source, name in _SECTIONS.items():
        if lines := [event for event in trace.transcript if event.channel == source]:
            yield name, "".join(f"{event.time:8.2f} s  {event.text}\n" for event in lines)
