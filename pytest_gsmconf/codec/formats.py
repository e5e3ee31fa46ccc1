"""The element formats of TS 24.007 11.2.1.1, as declarations of message fields."""

from dataclasses import MISSING, dataclass, field
from enum import Enum, auto
from functools import cached_property
from typing import Any

from .values import Coding, Number, Octets


class Format(Enum):
    HALF = auto()
    V = auto()
    LV = auto()
    T = auto()
    TV_HALF = auto()
    TV = auto()
    TLV = auto()
    REST = auto()


@dataclass(frozen=True)
class Wire:
    """How one field travels. Sizes count the octets of the value part."""

    format: Format
    coding: Coding
    iei: int = -1
    shortest: int = 0
    longest: int = 255
    mandatory: bool = True
    # A repeat indicator belongs to the element with this IEI, which follows it.
    precedes: int | None = None

    @cached_property
    def has_length(self) -> bool:
        return self.format in (Format.LV, Format.TLV)

    @cached_property
    def has_value_octets(self) -> bool:
        """Whether its value part is whole octets, and bounded."""
        return self.has_length or self.format in (Format.V, Format.TV)


def _declare(wire: Wire, default: Any, *, shown: bool = True) -> Any:
    return field(default=default, repr=shown, metadata={"wire": wire})


def half(kind: type[int] = int, default: Any = MISSING) -> Any:
    """Half an octet. The first of a pair takes bits 1-4."""
    return _declare(Wire(Format.HALF, Number(kind)), default)


class _Spare(Number):
    def decode(self, octets: bytes, errors: list[str]) -> int:
        if any(octets):
            errors.append("spare-bits")
        return super().decode(octets, errors)


def spare_half() -> Any:
    return _declare(Wire(Format.HALF, _Spare()), 0, shown=False)


def octet(kind: type[int] = int, default: Any = MISSING) -> Any:
    return v(Number(kind), 1, default)


def v(coding: Coding, size: int, default: Any = MISSING) -> Any:
    return _declare(Wire(Format.V, coding, shortest=size, longest=size), default)


def lv(coding: Coding, shortest: int, longest: int, default: Any = MISSING) -> Any:
    return _declare(Wire(Format.LV, coding, shortest=shortest, longest=longest), default)


def t(iei: int) -> Any:
    """A type 2 element: `True` when present."""
    return _declare(Wire(Format.T, Octets, iei, mandatory=False), None)


def tv_half(iei: int, kind: type[int] = int, *, precedes: int | None = None) -> Any:
    wire = Wire(Format.TV_HALF, Number(kind), iei, mandatory=False, precedes=precedes)
    return _declare(wire, None)


def tv(iei: int, coding: Coding, size: int, *, mandatory: bool = False) -> Any:
    wire = Wire(Format.TV, coding, iei, size, size, mandatory)
    return _declare(wire, MISSING if mandatory else None)


def tlv(iei: int, coding: Coding = Octets, shortest: int = 0, longest: int = 255) -> Any:
    return _declare(Wire(Format.TLV, coding, iei, shortest, longest, mandatory=False), None)


def rest(coding: Coding, default: Any = MISSING) -> Any:
    """Whatever remains of the message or block."""
    return _declare(Wire(Format.REST, coding), default)
