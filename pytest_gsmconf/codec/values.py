"""Building blocks for the value part of an information element."""

from dataclasses import MISSING, dataclass, field, fields
from enum import IntEnum
from functools import cache, lru_cache
from typing import Any, Protocol, Self, dataclass_transform

import bitstring

from .errors import MalformedError
from .record import Record


class Coding(Protocol):
    """Turns a value into octets and back. An element's class is its own coding.

    `decode` appends the name of each coding error that it can read past to `errors`.
    """

    def encode(self, value: Any, /) -> bytes: ...

    def decode(self, octets: bytes, errors: list[str], /) -> Any: ...


class Code(IntEnum):
    """A coded value. One that has no name here still decodes."""

    @classmethod
    def _missing_(cls, value: object) -> Self | None:
        if not isinstance(value, int):
            return None
        member = int.__new__(cls, value)
        member._name_ = f"VALUE_{value}"
        member._value_ = value
        return member

    def __str__(self) -> str:
        return self.name.lower().replace("_", " ")


class Octets:
    """A value that is carried but not interpreted."""

    @staticmethod
    def encode(value: bytes) -> bytes:
        return value

    @staticmethod
    def decode(octets: bytes, errors: list[str]) -> bytes:
        return octets


@dataclass(frozen=True)
class Number:
    """An unsigned number, most significant octet first."""

    kind: type[int] = int
    size: int = 1

    def encode(self, value: int) -> bytes:
        return value.to_bytes(self.size)

    def decode(self, octets: bytes, errors: list[str]) -> int:
        return self.kind(int.from_bytes(octets))


def bits(width: int, default: Any = MISSING, kind: type[int] = int) -> Any:
    """Declare a bit field of a `Packed` element, most significant first."""
    return field(default=default, metadata={"width": width, "kind": kind})


def spare(width: int, value: int = 0, *, checked: bool = False, compare: bool = False) -> Any:
    """Declare spare bits. Only those that no release has given a meaning are `checked`.

    Those of a broadcast element must `compare`, as equal messages share one encoded block.
    """
    return field(
        default=value,
        repr=False,
        compare=compare,
        kw_only=True,
        metadata={"width": width, "kind": int, "checked": checked},
    )


@dataclass_transform(frozen_default=True)
class Value(Record):
    """Base of the immutable values that messages are made of."""

    def __str__(self) -> str:
        return ", ".join(f"{name} {text}" for name, text in describe(self))


class Packed(Value):
    """An element that is a fixed row of bit fields."""

    def encode(self) -> bytes:
        layout, members = self._layout()
        return pack(layout, *[getattr(self, each.name) for each in members])

    @classmethod
    def decode(cls, octets: bytes, errors: list[str]) -> Self:
        layout, members = cls._layout()
        values = {}
        for member, number in zip(members, unpack(layout, octets), strict=True):
            if member.metadata.get("checked") and number != member.default:
                errors.append("spare-bits")
            values[member.name] = member.metadata["kind"](number)
        return cls(**values)

    @classmethod
    @cache
    def _layout(cls: Any) -> tuple[str, tuple[Any, ...]]:
        return ",".join(f"u{each.metadata['width']}" for each in fields(cls)), fields(cls)


@lru_cache(maxsize=2048)
def pack(layout: str, *numbers: int) -> bytes:
    """Write unsigned bit fields that fill whole octets."""
    return bitstring.pack(layout, *map(int, numbers)).to_bytes()


@lru_cache(maxsize=2048)
def unpack(layout: str, octets: bytes) -> tuple[int, ...]:
    """Read unsigned bit fields from the start of `octets`."""
    try:
        numbers: list[Any] = bitstring.Bits.from_bytes(octets).unpack(layout)
    except (IndexError, ValueError):
        raise MalformedError(f"{len(octets)} octets are too few") from None
    return tuple(numbers)


def describe(value: Any) -> list[tuple[str, str]]:
    """The name and text of each member that is present."""
    members = ((each.name, getattr(value, each.name)) for each in fields(value) if each.repr)
    return [
        (name.replace("_", " "), show(member))
        for name, member in members
        if member is not None and member != () and member != b""
    ]


def show(value: object) -> str:
    """A value as the trace shows it."""
    if isinstance(value, bytes):
        return value.hex()
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, tuple):
        return "[" + "; ".join(map(show, value)) + "]"
    return str(value)
