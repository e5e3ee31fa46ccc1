"""Unknown, unforeseen and erroneous data on the main link (TS 24.008 and TS 44.018, clause 8).

Each layer answers its own messages that are invalid, of an unknown type or in the wrong state.
"""

from dataclasses import replace

from ...codec import Message, mm, rr
from ...codec.common import IdentityType
from ...codec.message import Discriminator
from ...codec.receiving import Invalid, invalid, receive
from ...codec.rr_elements import RrCause
from ..interfaces import Mm
from .entity import RadioResource

_KNOWN_PROTOCOLS = frozenset(Discriminator)
_IDENTITIES = (IdentityType.IMSI, IdentityType.IMEI, IdentityType.IMEISV, IdentityType.TMSI)


class Screening:
    def wire(self, *, rr: RadioResource, mm: Mm) -> None:
        self.rr = rr
        self.mm = mm

    def admit(self, octets: bytes) -> Message | None:
        """Return the message to act on. An invalid message is answered here, and gives None."""
        message = receive(octets)
        if message is None or message.protocol not in _KNOWN_PROTOCOLS:
            return None
        message = self.without_spare_bits(message)
        if isinstance(message, mm.IdentityRequest) and not self.knows(message.identity_type):
            message = invalid(octets)
        if not isinstance(message, Invalid):
            return message
        if message.protocol == Discriminator.RR:
            self.on_invalid_rr(message)
        else:
            self.mm.on_invalid(message)
        return None

    def without_spare_bits(self, message: Message) -> Message:
        if isinstance(message, mm.IdentityRequest):
            return replace(message, identity_type=IdentityType(message.identity_type & 7))
        if isinstance(message, mm.AuthenticationRequest):
            return replace(message, cksn=message.cksn & 7)
        return message

    def knows(self, identity_type: IdentityType) -> bool:
        return identity_type in _IDENTITIES

    def on_invalid_rr(self, message: Invalid) -> None:
        """TS 44.018 8.5, 8.5.1."""
        if message.kind is rr.ChannelRelease:
            self.rr.on_message(rr.ChannelRelease())
        else:
            self.rr.send(rr.RrStatus(cause=RrCause.INVALID_MANDATORY_INFORMATION))
