"""Bit streams with the L and H values of CSN.1 (TS 24.007 annex B)."""

from functools import lru_cache
from typing import Self

from bitstring import BitArray, Bits, Reader, pack

from .errors import MalformedError
from .values import Value


def _low(position: int) -> int:
    """L is the bit that the padding octet 0x2B has at this position."""
    return 0x2B >> 7 - position % 8 & 1


class Writer:
    def __init__(self) -> None:
        self._bits = BitArray()

    def number(self, width: int, value: int) -> None:
        self._bits += pack(f"u{width}", int(value))

    def octets(self, octets: bytes, width: int) -> None:
        self._bits += Bits.from_bytes(octets)[:width]

    def high(self, value: bool) -> None:
        self.number(1, _low(len(self._bits)) ^ value)

    def padded(self) -> bytes:
        while len(self._bits) % 8:
            self.high(False)
        return self._bits.to_bytes()


class Scanner:
    def __init__(self, octets: bytes) -> None:
        self._reader = Reader(Bits.from_bytes(octets))

    def _read(self, width: int) -> Bits:
        if self._reader.remaining < width:
            raise MalformedError("the rest octets end inside a field")
        return self._reader.read_bits(width)

    def number(self, width: int) -> int:
        return int(self._read(width).u)

    def octets(self, width: int) -> bytes:
        return self._read(width).to_bytes()

    def high(self) -> bool:
        """What lies past the end reads as L."""
        low = _low(self._reader.pos)
        return self._reader.remaining > 0 and self.number(1) != low


class RestOctets(Value):
    """An element in CSN.1. On its own it is all padding."""

    def write(self, out: Writer) -> None:
        pass

    @classmethod
    def read(cls, bits: Scanner) -> Self:
        return cls()

    def encode(self) -> bytes:
        return _written(self)

    @classmethod
    def decode(cls, octets: bytes, errors: list[str]) -> Self:
        return cls._decoded(octets)

    @classmethod
    @lru_cache(maxsize=256)
    def _decoded(cls, octets: bytes) -> Self:
        return cls.read(Scanner(octets))


@lru_cache(maxsize=256)
def _written(rest_octets: RestOctets) -> bytes:
    out = Writer()
    rest_octets.write(out)
    return out.padded()
