"""RTP packets (RFC 3550 5.1)."""

import struct
from typing import NamedTuple

from .errors import AbisError

# The longest payload, of a data call, has 160 octets.
LONGEST_PACKET = 512
# The timestamp counts samples of 8 kHz, and a traffic frame lasts 20 ms.
TICKS_PER_FRAME = 160
_HEADER = struct.Struct(">BBHII")
_VERSION = 2
_PADDED, _EXTENDED = 0x20, 0x10


class Packet(NamedTuple):
    payload_type: int
    sequence: int
    timestamp: int
    source: int
    payload: bytes
    marker: bool = False


def encode(packet: Packet) -> bytes:
    """The sequence number and the timestamp wrap."""
    if not (0 <= packet.payload_type < 128 and 0 <= packet.source < 2**32):
        raise AbisError("RTP: the payload type or the source is out of range")
    second = packet.marker << 7 | packet.payload_type
    counters = packet.sequence % 2**16, packet.timestamp % 2**32
    octets = _HEADER.pack(_VERSION << 6, second, *counters, packet.source) + packet.payload
    _check_size(octets)
    return octets


def decode(octets: bytes) -> Packet:
    _check_size(octets)
    if len(octets) < _HEADER.size:
        raise AbisError("RTP: the header is cut short")
    first, second, sequence, timestamp, source = _HEADER.unpack_from(octets)
    if first >> 6 != _VERSION:
        raise AbisError(f"RTP: version {first >> 6} is not supported")
    start = _HEADER.size + 4 * (first & 15)
    if first & _EXTENDED:
        start += 4 + 4 * int.from_bytes(octets[start + 2 : start + 4])
    end = len(octets) - (octets[-1] if first & _PADDED else 0)
    if start > end:
        raise AbisError("RTP: the header and the padding are longer than the packet")
    return Packet(second & 0x7F, sequence, timestamp, source, octets[start:end], second > 0x7F)


def _check_size(octets: bytes) -> None:
    if len(octets) > LONGEST_PACKET:
        raise AbisError(f"RTP: a packet is over the limit of {LONGEST_PACKET} octets")
