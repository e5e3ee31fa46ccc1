"""The base of all layer 3 messages, and their headers (TS 24.007 11.2)."""

import re
from collections.abc import Iterable
from dataclasses import field, fields
from difflib import get_close_matches
from typing import Any, ClassVar, Protocol, dataclass_transform

from .formats import Format, Wire, rest
from .record import Record
from .values import Code, Octets


class Discriminator(Code):
    """TS 24.007 11.2.3.1.1."""

    GCC = 0
    BCC = 1
    CC = 3
    MM = 5
    RR = 6
    SMS = 9
    SS = 11


WITH_TI = (Discriminator.CC, Discriminator.GCC, Discriminator.BCC, Discriminator.SS)

# Messages with the short header of TS 24.007 11.3.2 have a type space of their own.
SHORT_HEADER = -1
REGISTRY: dict[tuple[int, int], type["Message"]] = {}


# The octets of a message by element, in their order. Half an octet has one to itself.
Pieces = dict[str, bytes]


class Change(Protocol):
    """Something that is done to a message on purpose. `damage` has the kinds."""

    def apply(self, message: "Message", pieces: Pieces) -> Pieces: ...

    def voids(self, message: "Message") -> bool:
        """Whether a receiver may no longer take the message for what it was."""


@dataclass_transform(kw_only_default=True, frozen_default=True)
class Message(Record):
    """A subclass declares its type and its elements, in the order of its clause."""

    NAME: ClassVar[str]
    TYPE: ClassVar[int]
    PROTOCOLS: ClassVar[tuple[int, ...]]
    WIRES: ClassVar[tuple[tuple[str, Wire], ...]]
    # The names of the elements of half an octet, and that of the rest octets.
    HALVES: ClassVar[frozenset[str]]
    REST: ClassVar[str | None]

    def __init_subclass__(cls, code: int | None = None, name: str | None = None) -> None:
        super().__init_subclass__(kw_only=True)
        made: Any = cls
        cls.NAME = name or re.sub(r"(?<=[a-z])(?=[A-Z0-9])", " ", cls.__name__).upper()
        cls.WIRES = tuple((f.name, f.metadata["wire"]) for f in fields(made) if f.metadata)
        cls.HALVES = frozenset(name for name, wire in cls.WIRES if wire.format is Format.HALF)
        cls.REST = next((name for name, wire in cls.WIRES if wire.format is Format.REST), None)
        if code is not None:
            cls.TYPE = code
            REGISTRY.update({(protocol, code): cls for protocol in cls.PROTOCOLS})

    @classmethod
    def unknown_element(cls, names: Iterable[str]) -> str | None:
        """Say which of `names` is no element of this message, and suggest the nearest."""
        for name in names:
            if name not in cls.NAMES and not hasattr(cls, name):
                (nearest,) = get_close_matches(name, sorted(cls.NAMES), n=1, cutoff=0)
                return f"{cls.NAME}: unknown element {name!r}; did you mean {nearest}?"
        return None

    @classmethod
    def _misfit(cls, given: Iterable[str]) -> str:
        return cls.unknown_element(given) or super()._misfit(given)

    @property
    def protocol(self) -> int:
        return self.PROTOCOLS[0]

    @property
    def message_type(self) -> int:
        return self.TYPE

    @property
    def is_void(self) -> bool:
        """Whether it is so damaged that the network does not count it as sent."""
        damage = getattr(self, "damage", ())
        return bool(damage) and any(change.voids(self) for change in damage)


class Standard(Message):
    """A message that may end in optional elements."""

    # Whole elements, IEI included, that the message's declaration does not know.
    other_elements: bytes = b""
    damage: tuple[Change, ...] = ()


class RrMessage(Standard):
    PROTOCOLS = (Discriminator.RR,)


class ShortHeaderMessage(Message):
    PROTOCOLS = (SHORT_HEADER,)


class Sequenced(Standard):
    """Carries N(SD) on the uplink (TS 24.007 11.2.3.2.3)."""

    send_sequence: int = field(default=0, repr=False)


class MmMessage(Sequenced):
    PROTOCOLS = (Discriminator.MM,)


class TransactionMessage(Sequenced):
    """The TI flag is 0 from the side that began the transaction (TS 24.007 11.2.3.1.3)."""

    ti: int = 0
    ti_flag: int = 0


class CcMessage(TransactionMessage):
    PROTOCOLS = (Discriminator.CC,)


class UnknownMessage(TransactionMessage, name="unknown message"):
    """A type that is not defined for its protocol. Without a TI, `ti` is the skip indicator."""

    discriminator: int = Discriminator.CC
    type_code: int
    body: bytes = rest(Octets, b"")

    @property
    def protocol(self) -> int:
        return self.discriminator

    @property
    def message_type(self) -> int:
        return self.type_code
