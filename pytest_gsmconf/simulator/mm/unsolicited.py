"""MM's answer to a connection that the MS has opened though no step has ordered it."""

from collections.abc import Callable
from typing import Any

from ...codec import Message, mm
from ...codec.common import LocationArea
from ...mmi import BenchError
from ..engine.steps import Steps
from ..engine.trace import Kind, Phase
from ..engine.unsolicited import REJECTION
from .identities import allocate_tmsi


def serve(ss: Steps[Any], first: Message, area: LocationArea, secure: Callable[[], None]) -> None:
    """Accept a location update, or reject a service. `secure` authenticates the MS."""
    ss.unsolicited.count_request(first, ss.clock.now)
    ss.record(Kind.NOTE, f"this {first.NAME} is unsolicited, and no step of the case")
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
