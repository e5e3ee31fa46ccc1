"""Many captures, read by one run of tshark with its default settings."""

import struct
from dataclasses import dataclass
from functools import cached_property

from tests.runner import output_of, require

_FILE_HEADER, _RECORD_HEADER, _ADDRESSES, _GSMTAP, _BLOCK = 24, 16, 28, 44, 60
_BCCH, _CCCH, _RACH, _SACCH = 1, 2, 3, 0x80
_UPLINK = 0x40
_SABM, _UA = 0x3F, 0x73
_OWN_FIELDS = ["_ws.malformed", "_ws.expert.message"]


@dataclass
class Packet:
    """`fields` holds the texts that tshark has read, by the name of their field."""

    record: bytes
    fields: dict | None = None

    @property
    def uplink(self):
        return bool(self.record[_GSMTAP + 4] & _UPLINK)

    @property
    def block(self):
        return self.record[_BLOCK:]

    @cached_property
    def channel(self):
        kind = self.record[_GSMTAP + 12]
        names = {_BCCH: "common", _CCCH: "common", _RACH: "burst"}
        return "SACCH" if kind & _SACCH else names.get(kind, "main")

    @property
    def is_ua(self):
        return self.channel == "main" and self.block[1] == _UA

    @property
    def complaints(self):
        return self.fields.get("_ws.malformed", []) + self.fields.get("_ws.expert.message", [])


def packets_of(capture):
    packets, start = [], _FILE_HEADER
    while start < len(capture):
        end = start + _RECORD_HEADER + struct.unpack_from("<I", capture, start + 8)[0]
        packets.append(Packet(capture[start:end]))
        start = end
    return packets


def dissect(header, captures, fields, folder):
    """Fill in the `fields` of each packet of the `captures`."""
    records, places = [], []
    for index, packets in enumerate(captures):
        for packet in packets:
            # Addresses of its own keep the segments of one capture from those of the next.
            record = bytearray(packet.record)
            record[_ADDRESSES + 1 : _ADDRESSES + 3] = index.to_bytes(2)
            records.append(bytes(record))
            places.append(packet)
            if packet.is_ua:
                # tshark takes an I frame with the N(S) of the one before for a repetition, and
                # does not dissect it. It forgets that N(S) only at a SABM that has information,
                # and only in that direction. So such a SABM follows each UA, in both.
                record[_BLOCK : _BLOCK + 5] = 1, _SABM, 2 << 2 | 1, 0x06, 0x32
                for _ in range(2):
                    record[_GSMTAP + 4] ^= _UPLINK
                    records.append(bytes(record))
                    places.append(Packet(b""))
    merged = folder / "merged.pcap"
    merged.write_bytes(header[:_FILE_HEADER] + b"".join(records))
    names = [*_OWN_FIELDS, *sorted(fields)]
    command = [require("tshark"), "-n", "-r", merged, "-T", "fields", "-E", "aggregator=|"]
    command += [f"-e{name}" for name in names]
    output = output_of(*command, WIRESHARK_CONFIG_DIR=str(folder))
    for packet, line in zip(places, output.splitlines(), strict=True):
        texts = zip(names, line.split("\t"), strict=True)
        packet.fields = {name: text.split("|") for name, text in texts if text}
