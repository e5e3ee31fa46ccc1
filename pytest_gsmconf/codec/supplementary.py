"""Supplementary services that belong to no call (TS 24.080 clause 2)."""

from .formats import tlv
from .message import Discriminator, TransactionMessage
from .values import Octets


class SupplementaryMessage(TransactionMessage):
    PROTOCOLS = (Discriminator.SS,)


class Register(SupplementaryMessage, code=0x3B):
    """2.4. A step says that it wants `facility`, so one that is only rejected needs none."""

    facility: bytes | None = tlv(0x1C)
    ss_version: bytes | None = tlv(0x7F)


class SupplementaryReleaseComplete(SupplementaryMessage, code=0x2A, name="RELEASE COMPLETE"):
    """2.5."""

    cause: bytes | None = tlv(0x08, Octets, 2, 30)
    facility: bytes | None = tlv(0x1C)
