"""The Abis traffic as a pcap file of IPA over TCP."""

import struct
from collections import Counter
from collections.abc import Iterable
from ipaddress import IPv4Address
from typing import NamedTuple

from ..interface import Channel

_RAW_IP = 101
_FILE_HEADER = struct.pack("<IHHiIII", 0xA1B2C3D4, 2, 4, 0, 0, 0xFFFF, _RAW_IP)
_TCP = 6
_PUSH_AND_ACK = 0x18

Endpoint = tuple[str, int]


class Connection(NamedTuple):
    bts: Endpoint
    bsc: Endpoint


class AbisRecord(NamedTuple):
    """One IPA frame, at the time of the clock, with the dedicated channel that it is about."""

    time: float
    uplink: bool
    connection: Connection
    octets: bytes
    channel: Channel | None = None


def abis_pcap(records: Iterable[AbisRecord]) -> bytes:
    """TCP counts only the records given, so those that are left out leave no gap."""
    parts = [_FILE_HEADER]
    sent: Counter[tuple[Endpoint, Endpoint]] = Counter()
    for record in records:
        bts, bsc = record.connection
        source, target = (bts, bsc) if record.uplink else (bsc, bts)
        numbers = 1 + sent[source, target], 1 + sent[target, source]
        packet = _packet(source, target, numbers, record.octets)
        sent[source, target] += len(record.octets)
        stamp = divmod(round(max(0.0, record.time) * 1e6), 1_000_000)
        parts += struct.pack("<IIII", *stamp, len(packet), len(packet)), packet
    return b"".join(parts)


def _packet(source: Endpoint, target: Endpoint, numbers: tuple[int, int], payload: bytes) -> bytes:
    addresses = IPv4Address(source[0]).packed + IPv4Address(target[0]).packed
    head = struct.pack(">HHIIBBH", source[1], target[1], *numbers, 5 << 4, _PUSH_AND_ACK, 0xFFFF)
    pseudo_header = addresses + struct.pack(">HH", _TCP, 20 + len(payload))
    segment = head + _checksum(pseudo_header + head + payload) + bytes(2) + payload
    start = struct.pack(">BxH4xBB", 0x45, 20 + len(segment), 64, _TCP)
    return start + _checksum(start + addresses) + addresses + segment


def _checksum(octets: bytes) -> bytes:
    """RFC 1071."""
    return (-int.from_bytes(octets + bytes(len(octets) % 2)) % 0xFFFF).to_bytes(2)
