"""How much of a failed step was seen on the air, to be weighed against doubt about the bench."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import Any

from ..bts.interface import UplinkKind
from ..codec import cc, mm
from ..codec.message import Sequenced
from ..devices.base import Evidence
from ..mmi import BenchError
from ..simulator.engine.core import Engine, StepFailure
from ..simulator.engine.trace import Event, Kind

# What these hold may follow from a timer that has run out.
_TELLING_OF_TIMERS = (cc.Status, cc.Disconnect, cc.Release, cc.ReleaseComplete)
_UNASKED = (mm.CmServiceRequest, mm.LocationUpdatingRequest)


def evidence_of(ss: Engine[Any]) -> Evidence:
    events = ss.trace.events
    event = next((each for each in events if each.failed), None)
    if event and UplinkKind.UNDECIPHERABLE.value in event.text:
        return Evidence.MESSAGE
    if event is None or event.kind is not Kind.UPLINK:
        return Evidence.ACTION_TAKEN if _action_was_answered(events) else Evidence.NONE
    if ss.history.judged and ss.history.judged.event is event:
        if ss.misplaced(ss.history.judged):  # a late channel change may be why
            return Evidence.EMISSION
        timeless = ss.history.judged.flaw or not isinstance(event.message, _TELLING_OF_TIMERS)
        return Evidence.CONTENTS if timeless else Evidence.MESSAGE
    if isinstance(event.message, _UNASKED):  # it may only have stood in place of silence
        return Evidence.NONE
    return Evidence.MESSAGE if isinstance(event.message, Sequenced) else Evidence.EMISSION


@contextmanager
def confirming_switching_on_failure(ss: Engine[Any]) -> Iterator[None]:
    """Around the test body. An MS that has ignored its switch is not to blame for its silence."""
    try:
        yield
    except StepFailure:
        if not any(each.failed and each.kind is Kind.UPLINK for each in ss.trace.events):
            with suppress(BenchError):  # the failure has been seen, whatever breaks down now
                ss.confirm_switching(failed=True)
        raise


def _action_was_answered(events: Sequence[Event]) -> bool:
    """Whether a step took something from the MS after the latest action, with no other cause."""
    answered = waiting = False
    for event in events:
        if event.kind is Kind.ACTION:
            answered, waiting = False, True
        elif waiting and event.step and event.kind in (Kind.UPLINK, Kind.DOWNLINK):
            answered, waiting = event.kind is Kind.UPLINK, False
    return answered
