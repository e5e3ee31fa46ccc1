"""Identification and the allocation of a TMSI (TS 24.008 4.3.1, 4.3.3)."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from ...codec import mm
from ...codec.common import IdentityType, LocationArea, MobileIdentity
from ...radio.clock import Timer
from ..engine.rows import Step
from ..engine.steps import Steps

_IMSI_REQUEST = mm.IdentityRequest(identity_type=IdentityType.IMSI)
# Half of T3240, so that a slow MS has the request in time.
_KEEPING_SECONDS = 5


def identify(ss: Steps[Any], request: Step, response: Step) -> None:
    """IDENTITY REQUEST for the IMSI, and the answer."""
    ss.send(request, _IMSI_REQUEST)
    ss.expect(response, mm.IdentityResponse, identity=ss.imsi)


def allocate_tmsi(ss: Steps[Any], accept: Step, complete: Step, area: LocationArea) -> None:
    """Accept a location update."""
    tmsi = _new_tmsi(ss)
    ss.send(accept, mm.LocationUpdatingAccept(location_area=area, identity=tmsi))
    ss.expect(complete, mm.TmsiReallocationComplete)


def _new_tmsi(ss: Steps[Any]) -> MobileIdentity:
    """One that begins with 11 would be a P-TMSI."""
    return MobileIdentity.tmsi(int.from_bytes(ss.draw_octets(4)) >> 1)


def reallocate_tmsi(
    ss: Steps[Any],
    command: Step,
    complete: Step,
    area: LocationArea,
    identity: MobileIdentity | None = None,
) -> None:
    """TMSI REALLOCATION COMMAND, by default with a new TMSI, and the answer."""
    identity = identity or _new_tmsi(ss)
    ss.send(command, mm.TmsiReallocationCommand(location_area=area, identity=identity))
    ss.expect(complete, mm.TmsiReallocationComplete)


@contextmanager
def connection_kept(ss: Steps[Any]) -> Iterator[None]:
    """Meanwhile the SS keeps a connection that carries no call from lapsing.

    An MS ends one 10 s after the last MM message (TS 24.008 11.2.1), so the SS asks for the IMSI.
    """
    timer = Timer()

    def keep() -> None:
        nonlocal timer
        now, began = ss.clock.now, ss.timers.t3240_began
        if not ss.connected:
            began = None
        elif began is not None and now >= began + _KEEPING_SECONDS:
            ss.inbox.discard_next(mm.IdentityResponse)
            ss.send_outside_steps(_IMSI_REQUEST)
            ss.timers.note(_IMSI_REQUEST, began := now, uplink=False)
        timer = ss.clock.at((now if began is None else began) + _KEEPING_SECONDS, keep)

    keep()
    try:
        yield
    finally:
        timer.stop()
