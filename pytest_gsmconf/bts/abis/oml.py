"""Formatted O&M messages (TS 52.021 clauses 8 and 9), and RSL CONNECT of ip.access."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import IntEnum
from typing import NamedTuple

from .elements import Formats, Length, code_text, decode_elements, encode_elements
from .errors import AbisError

# The length indicator has one octet, and osmo-bts does not segment.
LONGEST_BODY = 255
# The model of osmo-bts that drives a software transceiver.
TRX_MODEL = "osmo-bts-trx"
_FORMATTED, _MANUFACTURER, _ONLY_SEGMENT = 0x80, 0x10, 0x80
_IP_ACCESS = b"\x0dcom.ipaccess\0"
_FIRST_OF_IP_ACCESS = 0xE0
_NO_INSTANCE = 0xFF
_SW_DESCRIPTION = 0x42


class Type(IntEnum):
    """9.1. The ACK of a request is the next code, and its NACK the one after."""

    SET_BTS_ATTRIBUTES = 0x41
    SET_RADIO_CARRIER_ATTRIBUTES = 0x44
    SET_CHANNEL_ATTRIBUTES = 0x47
    STATE_CHANGED_EVENT_REPORT = 0x61
    FAILURE_EVENT_REPORT = 0x62
    CHANGE_ADMINISTRATIVE_STATE = 0x69
    OPSTART = 0x74
    GET_ATTRIBUTES = 0x81
    RSL_CONNECT = 0xE0


class ObjectClass(IntEnum):
    """9.2."""

    SITE_MANAGER = 0
    BTS = 1
    RADIO_CARRIER = 2
    CHANNEL = 3
    BASEBAND_TRANSCEIVER = 4


class Attribute(IntEnum):
    """9.4."""

    ADDITIONAL_TEXT = 0x03
    ADMINISTRATIVE_STATE = 0x04
    ARFCN_LIST = 0x05
    AVAILABILITY_STATUS = 0x07
    BCCH_ARFCN = 0x08
    BSIC = 0x09
    CHANNEL_COMBINATION = 0x0D
    CONNECTION_FAILURE_CRITERION = 0x0E
    EVENT_TYPE = 0x11
    FILE_ID = 0x12
    FILE_VERSION = 0x13
    REQUIRED_ATTRIBUTES = 0x1A
    MANUFACTURER_ID = 0x1E
    NACK_CAUSES = 0x22
    OPERATIONAL_STATE = 0x24
    PROBABLE_CAUSE = 0x29
    RF_MAX_POWER_REDUCTION = 0x2D
    TSC = 0x40
    SW_CONFIGURATION = 0x41
    SEVERITY = 0x43
    RESPONSE_INFO = 0x44
    DESTINATION_ADDRESS = 0x80
    DESTINATION_PORT = 0x81
    STREAM_ID = 0x85


_FORMATS: Formats = {
    **dict.fromkeys((0x04, 0x09, 0x0D, 0x11, 0x22, 0x24, 0x2D, 0x40, 0x43, 0x85), 1),
    **dict.fromkeys((0x03, 0x05, 0x07, 0x0E, 0x12, 0x13, 0x1A, 0x1E, 0x41, 0x44), Length.LONG),
    Attribute.BCCH_ARFCN: 2,
    Attribute.PROBABLE_CAUSE: 3,
    Attribute.DESTINATION_ADDRESS: 4,
    Attribute.DESTINATION_PORT: 2,
    _SW_DESCRIPTION: 0,
}


class Combination(IntEnum):
    """9.4.13."""

    TCH_F = 0
    TCH_H = 1
    SDCCH_8 = 3
    CCCH = 4
    COMBINED_CCCH = 5


class Feature(IntEnum):
    """The bits that osmo-bts sets in its manufacturer id."""

    VBS = 25
    VGCS = 26
    MARKS_BAD_FRAMES = 27  # the RTP payload format TW-TS-001


_NACK_CAUSES = {
    0x01: "incorrect message structure",
    0x05: "invalid object class",
    0x06: "object class not supported",
    0x07: "BTS number unknown",
    0x08: "TRX number unknown",
    0x09: "object instance unknown",
    0x0D: "attribute not supported",
    0x0E: "parameter value out of range",
    0x10: "not supported by this implementation",
    0x11: "message cannot be performed",
    0x19: "resource not implemented",
    0x1A: "resource not available",
    0x1B: "frequency not available",
}


class ManagedObject(NamedTuple):
    """9.2 and 9.3."""

    kind: int
    bts: int = 0
    trx: int = _NO_INSTANCE
    timeslot: int = _NO_INSTANCE

    def __str__(self) -> str:
        place = (("TRX", self.trx), ("TN", self.timeslot))
        numbers = "".join(f" {name} {number}" for name, number in place if number != _NO_INSTANCE)
        return code_text(ObjectClass, self.kind) + numbers


SITE_MANAGER = ManagedObject(ObjectClass.SITE_MANAGER, _NO_INSTANCE)
BTS = ManagedObject(ObjectClass.BTS)


@dataclass(frozen=True)
class Message:
    type: int
    target: ManagedObject
    attributes: Mapping[int, bytes] = field(default_factory=dict)

    @property
    def nack_cause(self) -> str:
        code = self.attributes.get(Attribute.NACK_CAUSES)
        return _NACK_CAUSES.get(code[0], f"cause 0x{code.hex()}") if code else "no cause given"

    def __str__(self) -> str:
        return f"{code_text(Type, self.type)} for {self.target}"


class Software(NamedTuple):
    """What a BTS says of itself. `version` is None if it gives none that can be read."""

    version: tuple[int, int] | None = None
    model: str = ""
    features: frozenset[int] = frozenset()


def encode(message: Message) -> bytes:
    body = bytes([message.type, *message.target])
    body += encode_elements("OML", _FORMATS, message.attributes)
    if len(body) > LONGEST_BODY:
        raise AbisError(f"OML: {len(body)} octets are over the limit of {LONGEST_BODY}")
    if message.type >= _FIRST_OF_IP_ACCESS:
        return bytes([_MANUFACTURER, _ONLY_SEGMENT, 0, len(body)]) + _IP_ACCESS + body
    return bytes([_FORMATTED, _ONLY_SEGMENT, 0, len(body)]) + body


def decode(octets: bytes) -> Message:
    if len(octets) < 5:
        raise AbisError("OML: the header is cut short")
    discriminator, placement, _, length = octets[:4]
    if discriminator not in (_FORMATTED, _MANUFACTURER):
        raise AbisError(f"OML: the discriminator 0x{discriminator:02x} is not supported")
    if placement != _ONLY_SEGMENT:
        raise AbisError("OML: segments are not supported")
    body = octets[5 + octets[4] :] if discriminator == _MANUFACTURER else octets[4:]
    # Some versions count the manufacturer's name in the length.
    if len(body) < 5 or length not in (len(body), len(octets) - 4):
        raise AbisError(f"OML: the length {length} does not suit a body of {len(body)} octets")
    return Message(body[0], ManagedObject(*body[1:5]), decode_elements("OML", _FORMATS, body[5:]))


def decode_software(info: bytes) -> Software:
    """From Get Attribute Response Info (9.4.64), which first lists what is not reported."""
    attributes = decode_elements("OML", _FORMATS, info[1 + int.from_bytes(info[:1]) :])
    bits = int.from_bytes(flags := attributes.get(Attribute.MANUFACTURER_ID, b""))
    last = 8 * len(flags) - 1
    features = frozenset(bit for bit in range(last + 1) if bits >> last - bit & 1)
    files = _files(attributes.get(Attribute.SW_CONFIGURATION, b""))
    numbers = re.match(r"(\d{1,3})\.(\d{1,3})", files.get("osmobts", ""))
    version = (int(numbers[1]), int(numbers[2])) if numbers else None
    return Software(version, files.get("BTS_TYPE_VARIANT", ""), features)


def _files(configuration: bytes) -> dict[str, str]:
    """The version of each file of a SW Configuration (9.4.61, 9.4.62)."""
    files = {}
    while configuration[:1] == bytes([_SW_DESCRIPTION]):
        texts, at = [], 1
        for tag in (Attribute.FILE_ID, Attribute.FILE_VERSION):
            end = at + 3 + int.from_bytes(configuration[at + 1 : at + 3])
            if end > len(configuration) or configuration[at] != tag:
                raise AbisError("OML: a SW description lacks its file id or its version")
            texts.append(configuration[at + 3 : end].rstrip(b"\0").decode("ascii", "replace"))
            at = end
        files[texts[0]], configuration = texts[1], configuration[at:]
    return files
