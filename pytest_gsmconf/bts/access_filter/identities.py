"""Who the MS under test is, and what is known of everyone else."""

from collections.abc import Callable
from dataclasses import dataclass

from ...codec.common import IdentityType, MobileIdentity
from ..interface import Uplink

# The establishment causes of a phone that this network has not registered (TS 44.018 9.1.8).
LOCATION_UPDATING, EMERGENCY_CALL = 0b000, 0b101
# Eight bursts of one access take at most this long, with the spacing of the default cell.
_REPETITION_SECONDS = 4


@dataclass
class _Unclaimed:
    time: float
    cause: int
    handed_on: bool


class Identities:
    """It keeps no identity of another phone."""

    def __init__(self) -> None:
        self.other_phones = 0
        self.ms_has_come = False
        self._imsi = ""
        self._current_tmsi: Callable[[], MobileIdentity | None] = lambda: None
        self._tmsis: set[MobileIdentity] = set()
        self._unclaimed: list[_Unclaimed] = []
        self._imei_only: float | None = None

    def expect(self, imsi: str, tmsi: Callable[[], MobileIdentity | None]) -> None:
        self._imsi, self._current_tmsi, self._unclaimed = imsi, tmsi, []
        self._imei_only = None

    def follow_tmsi(self) -> None:
        """The MS may still hold a TMSI that the network has given up."""
        if tmsi := self._current_tmsi():
            self._tmsis.add(tmsi)

    def is_ms(self, identity: MobileIdentity | None) -> bool | None:
        """None if only the IMSI can tell."""
        if identity and identity.kind == IdentityType.IMSI:
            return identity.digits == self._imsi
        return identity in self._tmsis or None

    def burst(self, burst: Uplink, time: float, *, handed_on: bool) -> None:
        self._unclaimed.append(_Unclaimed(time, burst.cause, handed_on))

    def claim(self, cause: int, time: float) -> None:
        """Someone has said who made this access, and with it the repetitions."""
        self._unclaimed = [
            each
            for each in self._unclaimed
            if each.cause != cause or abs(each.time - time) > _REPETITION_SECONDS
        ]

    def note_imei_only(self, time: float) -> None:
        """The phone that made an access at this time was rejected with only its IMEI known."""
        self._imei_only = time

    def imei_only_since(self, time: float) -> bool:
        return self._imei_only is not None and self._imei_only >= time

    @property
    def steps_saw_unclaimed(self) -> bool:
        return any(each.handed_on for each in self._unclaimed)

    def unclaimed_since(self, time: float) -> bool:
        return any(each.time >= time for each in self._unclaimed)
