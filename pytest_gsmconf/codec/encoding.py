"""Messages to octets."""

from functools import lru_cache
from typing import Any

from .errors import EncodeError
from .formats import Format, Wire
from .message import (
    SHORT_HEADER,
    WITH_TI,
    Discriminator,
    Message,
    Pieces,
    Sequenced,
    Standard,
    TransactionMessage,
)

BLOCK_SIZE = 23
PADDING = b"\x2b"
EXTENDED_TI = 7
HEADER = "header"


def encode(message: Message) -> bytes:
    """The message as layer 3 hands it to layer 2."""
    return b"".join(_parts(message))


@lru_cache(maxsize=512)
def encode_block(message: Message, size: int = BLOCK_SIZE) -> bytes:
    """The message as a padded block, behind its L2 pseudo length (TS 44.018 10.5.2.19)."""
    body, rest_octets = _parts(message)
    if message.protocol != SHORT_HEADER:
        body = bytes([len(body) << 2 | 1]) + body
    if len(body) + len(rest_octets) > size:
        raise EncodeError(f"{message.NAME} does not fit a block of {size} octets")
    return (body + rest_octets).ljust(size, PADDING)


def _parts(message: Message) -> tuple[bytes, bytes]:
    pieces: Pieces = {}
    element = HEADER
    try:
        pieces[HEADER] = _header(message)
        for element, wire in message.WIRES:
            if (value := getattr(message, element)) is not None:
                pieces[element] = encode_element(wire, value)
            elif wire.mandatory:
                raise ValueError("it is mandatory")
            else:
                pieces[element] = b""
        if isinstance(message, Standard):
            pieces["other_elements"] = message.other_elements
            for change in message.damage:
                element = str(change)
                pieces = change.apply(message, pieces)
        return join(message, pieces)
    except (ValueError, OverflowError) as error:
        raise EncodeError(f"{message.NAME}, {element.replace('_', ' ')}: {error}") from None


def join(message: Message, pieces: Pieces) -> tuple[bytes, bytes]:
    """What the L2 pseudo length counts, and the rest octets."""
    if not message.HALVES and message.REST is None:
        return b"".join(pieces.values()), b""
    body, rest_octets, low_half_written = bytearray(), b"", False
    for name, octets in pieces.items():
        if name == message.REST:
            rest_octets = octets
        elif name in message.HALVES and octets:
            body.append(body.pop() | octets[0] << 4 if low_half_written else octets[0])
            low_half_written = not low_half_written
        else:
            body += octets
    if low_half_written:
        raise ValueError("half an octet is left over")
    return bytes(body), rest_octets


def _header(message: Message) -> bytes:
    protocol = message.protocol
    if protocol == SHORT_HEADER:
        return bytes([message.message_type << 2])
    first = [protocol]
    if isinstance(message, TransactionMessage):
        if not 0 <= message.ti < 128:
            raise ValueError(f"TI {message.ti} is outside 0-127")
        first[0] |= message.ti_flag << 7 | min(message.ti, EXTENDED_TI) << 4
        if message.ti >= EXTENDED_TI and protocol in (Discriminator.CC, Discriminator.SS):
            first.append(0x80 | message.ti)
        elif message.ti > EXTENDED_TI and protocol in WITH_TI:
            raise ValueError(f"TI {message.ti} is outside 0-7")
    sequence = message.send_sequence if isinstance(message, Sequenced) else 0
    return bytes([*first, sequence << 6 | message.message_type])


def _half(value: int) -> int:
    if not 0 <= value < 16:
        raise ValueError(f"{value} does not fit half an octet")
    return value


def encode_element(wire: Wire, value: Any) -> bytes:
    if wire.has_value_octets:
        octets = wire.coding.encode(value)
        if not wire.shortest <= len(octets) <= wire.longest:
            raise ValueError(f"{len(octets)} octets, outside {wire.shortest}-{wire.longest}")
        if wire.has_length:
            octets = bytes([len(octets)]) + octets
        return octets if wire.iei < 0 else bytes([wire.iei]) + octets
    if wire.format is Format.HALF:
        return bytes([_half(value)])
    if wire.format is Format.TV_HALF:
        return bytes([wire.iei | _half(value)])
    if wire.format is Format.T:
        return bytes([wire.iei]) if value else b""
    return wire.coding.encode(value)
