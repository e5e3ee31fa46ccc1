"""What the network knows of the MS. It outlasts an item if the MS does."""

from dataclasses import dataclass, field

from ...codec import Message, mm
from ...codec.common import IdentityType, LocationArea, MobileIdentity
from ...mmi import Action

_DELETING_CAUSES = (2, 3, 6, 11, 12)
_ROAMING_CAUSES = (13, 15)
_INVALIDATING_CAUSES = (2, 3, 6)


@dataclass
class Subscriber:
    """`key` is Kc, and `sqn` the latest sequence number that a USIM was sent."""

    tmsi: MobileIdentity | None = None
    cksn: int | None = None
    key: bytes = b""
    integrity_key: bytes = b""
    sqn: int = 0
    # How many location areas have been used up to force or to reject an update.
    areas_used: int = 0
    # The area in which the MS was last registered.
    area: LocationArea | None = None
    in_service: bool = False
    # What the next start-up must see to: the action that brings back an MS which is off, whether
    # the MS holds a bar that only switching off lifts, and the actions that undo settings.
    way_back: Action | None = None
    barred: bool = False
    undo: dict[type[Action], Action] = field(default_factory=dict)
    # Whether the last item has left it "idle, updated", whether it has changed the system
    # information, and whether the MS may hold notifications.
    at_rest: bool = False
    misinformed: bool = False
    notified: bool = True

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
