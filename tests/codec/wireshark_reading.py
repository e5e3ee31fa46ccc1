"""What tshark reads in blocks that are given to it as a GSMTAP capture file."""

import struct
from collections import defaultdict
from itertools import cycle
from xml.etree import ElementTree

from pytest_gsmconf.codec import encode, encode_block
from pytest_gsmconf.codec.lapdm import SACCH_DOWNLINK_HEADER, Frame, FrameType, encode_frame
from tests.runner import output_of, require

BCCH, CCCH, SDCCH, SACCH = 1, 2, 6, 0x89
_UPLINK = 0x4000
_RAW_IP = 101


def on_bcch(message):
    return BCCH, 0, encode_block(message)


def on_ccch(message):
    return CCCH, 0, encode_block(message)


def on_sacch(message):
    return SACCH, 0, SACCH_DOWNLINK_HEADER + encode_block(message, 19)


def in_frame(frame, *, uplink=False):
    return SDCCH, _UPLINK * uplink, encode_frame(frame)


def on_sdcch(message, *, uplink=False):
    frame = Frame(FrameType.UI, int(not uplink), information=encode(message))
    return in_frame(frame, uplink=uplink)


_NUMBERS = cycle(range(8))


def in_segments(message):
    """A downlink message of any length, in I frames. tshark reads it in the last."""
    octets = encode(message)
    blocks = []
    for start in range(0, len(octets), 20):
        part, more = octets[start : start + 20], start + 20 < len(octets)
        header = bytes([3, next(_NUMBERS) << 1, len(part) << 2 | more << 1 | 1])
        blocks.append((SDCCH, 0, (header + part).ljust(23, b"\x2b")))
    return blocks


class Reading:
    """The fields of one packet, by Wireshark's names."""

    def __init__(self, packet):
        self._fields = defaultdict(list)
        for field in packet.iter():
            self._fields[field.get("name")].append(field)

    @property
    def complaints(self):
        malformed = ["malformed"] if self._fields["_ws.malformed"] else []
        return malformed + self.texts("_ws.expert.message")

    def numbers(self, name):
        return [int(field.get("show"), 0) for field in self._fields[name]]

    def texts(self, name):
        return [field.get("showname") for field in self._fields[name]]


def read(blocks, folder):
    """One `Reading` for each block, from one run of tshark."""
    capture = folder / "blocks.pcap"
    header = struct.pack("<IHHiIII", 0xA1B2C3D4, 2, 4, 0, 0, 65535, _RAW_IP)
    capture.write_bytes(header + b"".join(_record(*block) for block in blocks))
    command = [require("tshark"), "-n", "-r", capture, "-T", "pdml"]
    output = output_of(*command)
    readings = [Reading(packet) for packet in ElementTree.fromstring(output).iter("packet")]
    assert len(readings) == len(blocks)
    return readings


def _record(channel, flags, block):
    gsmtap = struct.pack(">BBBBHbbIBBBB", 2, 4, 1, 0, flags | 20, -60, 0, 0, channel, 0, 0, 0)
    udp = struct.pack(">HHHH", 4729, 4729, 24 + len(block), 0) + gsmtap + block
    loopback = bytes([127, 0, 0, 1])
    packet = struct.pack(">BBHIBBH", 0x45, 0, 20 + len(udp), 0, 64, 17, 0) + loopback * 2 + udp
    return struct.pack("<IIII", 0, 0, len(packet), len(packet)) + packet
