"""Tagged elements, as OML and RSL have them."""

from collections.abc import Mapping
from enum import Enum, IntEnum

from .errors import AbisError


class Length(Enum):
    """The size of the length field of an element that has one."""

    SHORT = 1
    LONG = 2


# By tag: the fixed size of the value, or its length field.
Formats = Mapping[int, int | Length]


def code_text(codes: type[IntEnum], code: int) -> str:
    try:
        return codes(code).name.replace("_", " ")
    except ValueError:
        return f"0x{code:02x}"


def encode_elements(protocol: str, formats: Formats, elements: Mapping[int, bytes]) -> bytes:
    octets = bytearray()
    for tag, value in elements.items():
        size = formats.get(tag)
        if isinstance(size, Length) and len(value) < 256**size.value:
            octets += bytes([tag]) + len(value).to_bytes(size.value) + value
        elif len(value) == size:
            octets += bytes([tag]) + value
        else:
            raise AbisError(f"{protocol}: element 0x{tag:02x} cannot hold {len(value)} octets")
    return bytes(octets)


def decode_elements(protocol: str, formats: Formats, octets: bytes) -> dict[int, bytes]:
    """Reading ends at an unknown tag, whose size nothing tells. Of repetitions the first counts."""
    elements: dict[int, bytes] = {}
    at = 0
    while at < len(octets) and (size := formats.get(tag := octets[at])) is not None:
        at += 1
        if isinstance(size, Length):
            at, size = at + size.value, int.from_bytes(octets[at : at + size.value])
        if at + size > len(octets):
            raise AbisError(f"{protocol}: element 0x{tag:02x} is cut short")
        elements.setdefault(tag, octets[at : at + size])
        at += size
    return elements
