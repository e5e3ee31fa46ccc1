"""What the network knows of the MS and its SIM. It outlasts a test item if the MS does."""

from dataclasses import dataclass, replace

from ...codec import Message, mm
from ...codec.common import DELETED_LAC, NO_KEY, IdentityType, LocationArea, MobileIdentity

_DELETING_CAUSES = (2, 3, 6, 11, 12)
_ROAMING_CAUSES = (13, 15)
_INVALIDATING_CAUSES = (2, 3, 6)
# The low five bits of SQN are an index, and the others count (TS 33.102 C.1.1).
_NEXT_SQN = 1 << 5
SQN_OCTETS = 6


@dataclass
class Subscriber:
    """`key` is Kc, and `sqn` the latest sequence number that a USIM was sent."""

    tmsi: MobileIdentity | None = None
    cksn: int | None = None
    key: bytes = b""
    integrity_key: bytes = b""
    sqn: int = 0
    # How many location areas have been used up to force or to reject a location update.
    areas_used: int = 0
    # The location area in which the MS was last registered.
    area: LocationArea | None = None
    in_service: bool = False
    # Whether the MS holds a bar that only switching off lifts.
    barred: bool = False

    def follow(self, sent: Message) -> None:
        """What a message of MM does to the SIM (TS 24.008 4.3, 4.4.4.6, 4.4.4.7)."""
        if isinstance(sent, mm.LocationUpdatingAccept | mm.TmsiReallocationCommand):
            self.area, self.in_service = sent.location_area, True
            if sent.identity:
                self.tmsi = sent.identity if sent.identity.kind == IdentityType.TMSI else None
        elif isinstance(sent, mm.LocationUpdatingReject):
            self.in_service &= sent.cause not in (*_DELETING_CAUSES, *_ROAMING_CAUSES)
            self.tmsi = None if sent.cause in _DELETING_CAUSES else self.tmsi
            self.barred |= sent.cause in _INVALIDATING_CAUSES
        elif isinstance(sent, mm.AuthenticationReject) or (
            isinstance(sent, mm.Abort | mm.CmServiceReject)
            and sent.cause == mm.RejectCause.ILLEGAL_ME
        ):
            self.tmsi, self.barred, self.in_service = None, True, False

    def forget_tmsi(self) -> None:
        """The MS may no longer hold it."""
        self.tmsi = None

    def delete_registration(self) -> None:
        """The MS must have deleted its TMSI, its CKSN and its LAI."""
        if self.area:
            self.tmsi, self.cksn, self.area = None, NO_KEY, replace(self.area, lac=DELETED_LAC)

    def bar(self) -> None:
        self.barred = True

    def lift_bar(self) -> None:
        self.barred = False

    def use_up_area(self) -> int:
        """The index of a location area that the MS has not seen."""
        self.areas_used += 1
        return self.areas_used - 1

    def store_keys(self, key: bytes, integrity_key: bytes | None = None) -> None:
        self.key, self.integrity_key = key, integrity_key or self.integrity_key

    def store_cksn(self, cksn: int) -> None:
        self.cksn = cksn

    def next_sqn(self) -> bytes:
        self.sqn = (self.sqn + _NEXT_SQN) % (1 << 8 * SQN_OCTETS)
        return self.sqn.to_bytes(SQN_OCTETS)

    def resynchronise(self, sqn: bytes) -> None:
        self.sqn = int.from_bytes(sqn)
