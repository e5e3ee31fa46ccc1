"""The timers of the MS, with the tolerances of TS 51.010-1 26.8."""

from functools import cache
from typing import NamedTuple

from ...codec import Message, cc, gcc, mm, rr
from ...codec.message import MmMessage


class Tolerance(NamedTuple):
    """A timer: the seconds from the latest message of the kind `since` to the MS's reaction."""

    name: str
    since: type[Message]
    earliest: float
    latest: float

    def __str__(self) -> str:
        return f"{self.earliest:g} s to {self.latest:g} s after {self.since.NAME} ({self.name})"


T303 = Tolerance("T303", mm.CmServiceRequest, 24, 36)
T305 = Tolerance("T305", cc.Disconnect, 27, 33)
T308 = Tolerance("T308", cc.Release, 27, 33)
T310 = Tolerance("T310", cc.CallProceeding, 29.4, 45)
T313 = Tolerance("T313", cc.Connect, 15, 33)
T323 = Tolerance("T323", cc.Modify, 27, 33)
# 26.8.1.2.9.2 gives T3240 (10 s) no tolerance. It gets 10 %, and DISC may wait for its block.
T308_AND_T3240 = Tolerance("T308, then T3240", cc.Release, T308.earliest + 9, T308.latest + 11.5)


Kinds = tuple[type[Message], ...]


class _Timer(NamedTuple):
    """`supplies` is what the MS sends on its expiry; for None, it releases the link."""

    name: str
    earliest: float
    latest: float
    supplies: type[Message] | None
    started_by_ms: Kinds = ()
    started_by_ss: Kinds = ()
    stopped_by_ms: Kinds = ()
    stopped_by_ss: Kinds = ()


def _of(tolerance: Tolerance, supplies: type[Message], **messages: Kinds) -> _Timer:
    return _Timer(tolerance.name, tolerance.earliest, tolerance.latest, supplies, **messages)


def _clearing(tolerance: Tolerance, *answers: type[Message], by_ms: bool = True) -> _Timer:
    ends = (cc.Disconnect, cc.Release, cc.ReleaseComplete)
    start = {"started_by_ms" if by_ms else "started_by_ss": (tolerance.since,)}
    return _of(tolerance, cc.Disconnect, **start, stopped_by_ms=ends, stopped_by_ss=ends + answers)


_PROGRESSING = (cc.Alerting, cc.Connect, cc.Progress)
_LAST_OF_MM = (mm.CmServiceReject, mm.LocationUpdatingAccept, mm.LocationUpdatingReject)
_T3240 = "T3240"
_TIMERS = (
    _clearing(T303, cc.CallProceeding, mm.CmServiceReject, *_PROGRESSING),
    _clearing(T310, *_PROGRESSING, by_ms=False),
    _clearing(T313, cc.ConnectAcknowledge),
    _clearing(T323, cc.ModifyComplete, cc.ModifyReject),
    # What the SS sends to stop these two is what RELEASE would answer, so it proves nothing.
    _of(T305, cc.Release, started_by_ms=(cc.Disconnect,), stopped_by_ms=(cc.Release,)),
    _of(T308, cc.Release, started_by_ms=(cc.Release,), stopped_by_ss=(cc.ReleaseComplete,)),
    _Timer(
        "T3230",
        13.5,
        20,
        None,
        started_by_ms=(mm.CmServiceRequest, mm.CmReestablishmentRequest),
        stopped_by_ss=(mm.CmServiceAccept, mm.CmServiceReject, rr.CipheringModeCommand),
    ),
    # TS 24.008 11.2.1. Each MM message restarts it.
    _Timer(
        _T3240,
        9,
        20,
        None,
        started_by_ms=(rr.PagingResponse, cc.ReleaseComplete),
        started_by_ss=(cc.Release, cc.ReleaseComplete, gcc.Termination, *_LAST_OF_MM),
        stopped_by_ms=(cc.Setup, cc.EmergencySetup, gcc.GroupSetup, cc.CallConfirmed, cc.Status),
    ),
)


@cache
def _effects(kind: type, uplink: bool) -> tuple[list[_Timer], list[_Timer]]:
    """The timers that a message starts, and those that it stops."""
    return (
        [t for t in _TIMERS if kind in (t.started_by_ms if uplink else t.started_by_ss)],
        [t for t in _TIMERS if kind in (t.stopped_by_ms if uplink else t.stopped_by_ss)],
    )


class RunningTimers:
    """Which timers may be running in the MS, by the messages of this connection."""

    def __init__(self) -> None:
        self._running: dict[str, tuple[_Timer, float]] = {}

    def clear(self) -> None:
        self._running.clear()

    def note(self, message: Message, time: float, *, uplink: bool) -> None:
        running = self._running
        kind: type = type(message)
        started, stopped = _effects(kind, uplink)
        for timer in stopped:
            running.pop(timer.name, None)
        for timer in started:
            if timer.name != _T3240 or _T3240 not in running:
                running[timer.name] = timer, time
        if not uplink and isinstance(message, MmMessage) and _T3240 in running:
            running[_T3240] = running[_T3240][0], time

    @property
    def t3240_began(self) -> float | None:
        return self._running[_T3240][1] if _T3240 in self._running else None

    def supplier(self, kind: type[Message] | None, time: float, before: float) -> str | None:
        """A timer, started `before`, whose expiry would bring about this reaction at this time."""
        for timer, start in self._running.values():
            due = timer.earliest <= time - start <= timer.latest
            if timer.supplies is kind and due and start < before:
                return timer.name
        return None
