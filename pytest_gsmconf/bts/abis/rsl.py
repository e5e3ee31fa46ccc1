"""The messages of the radio signalling link (TS 48.058 clause 9), with those of ip.access."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import IntEnum

from ...radio.links import LinkId
from .elements import Formats, Length, code_text, decode_elements, encode_elements
from .errors import AbisError

# A layer 3 message has at most 251 octets, and an error report quotes at most 255.
LONGEST_MESSAGE = 512
# T1', T3 and T2 give the frame number modulo this (9.3.8).
FRAME_CYCLE = 32 * 51 * 26
# In the link identifier (9.3.2).
_ON_SACCH, _SAPI_MASK = 0x40, 0x07


class Type(IntEnum):
    """9.2."""

    DATA_REQUEST = 0x01
    DATA_INDICATION = 0x02
    ERROR_INDICATION = 0x03
    ESTABLISH_REQUEST = 0x04
    ESTABLISH_CONFIRM = 0x05
    ESTABLISH_INDICATION = 0x06
    RELEASE_REQUEST = 0x07
    RELEASE_CONFIRM = 0x08
    RELEASE_INDICATION = 0x09
    UNIT_DATA_REQUEST = 0x0A
    UNIT_DATA_INDICATION = 0x0B
    BCCH_INFORMATION = 0x11
    CHANNEL_REQUIRED = 0x13
    DELETE_INDICATION = 0x14
    PAGING_COMMAND = 0x15
    IMMEDIATE_ASSIGN_COMMAND = 0x16
    SACCH_FILLING = 0x1A
    ERROR_REPORT = 0x1C
    NOTIFICATION_COMMAND = 0x1F
    CHANNEL_ACTIVATION = 0x21
    CHANNEL_ACTIVATION_ACK = 0x22
    CHANNEL_ACTIVATION_NACK = 0x23
    CONNECTION_FAILURE_INDICATION = 0x24
    ENCRYPTION_COMMAND = 0x26
    HANDOVER_DETECTION = 0x27
    MEASUREMENT_RESULT = 0x28
    MODE_MODIFY = 0x29
    MODE_MODIFY_ACK = 0x2A
    MODE_MODIFY_NACK = 0x2B
    RF_CHANNEL_RELEASE = 0x2E
    RF_CHANNEL_RELEASE_ACK = 0x33
    TALKER_DETECTION = 0x35
    LISTENER_DETECTION = 0x36
    CRCX = 0x70
    CRCX_ACK = 0x71
    CRCX_NACK = 0x72
    MDCX = 0x73
    MDCX_ACK = 0x74
    MDCX_NACK = 0x75


class Element(IntEnum):
    """9.3."""

    CHANNEL_NUMBER = 0x01
    LINK_IDENTIFIER = 0x02
    ACTIVATION_TYPE = 0x03
    BS_POWER = 0x04
    CHANNEL_MODE = 0x06
    ENCRYPTION_INFORMATION = 0x07
    FRAME_NUMBER = 0x08
    HANDOVER_REFERENCE = 0x09
    L1_INFORMATION = 0x0A
    L3_INFORMATION = 0x0B
    MS_IDENTITY = 0x0C
    MS_POWER = 0x0D
    PAGING_GROUP = 0x0E
    ACCESS_DELAY = 0x11
    REQUEST_REFERENCE = 0x13
    RELEASE_MODE = 0x14
    RLM_CAUSE = 0x16
    TIMING_ADVANCE = 0x18
    CAUSE = 0x1A
    SYSTEM_INFO_TYPE = 0x1E
    FULL_BCCH_INFORMATION = 0x27
    CHANNEL_NEEDED = 0x28
    FULL_IMMEDIATE_ASSIGN_INFO = 0x2B
    GROUP_CALL_REFERENCE = 0x2F
    CHANNEL_DESCRIPTION = 0x30
    COMMAND_INDICATOR = 0x32
    MULTIRATE_CONFIGURATION = 0x36
    RTP_EXTENSIONS = 0x64
    REMOTE_ADDRESS = 0xF0
    REMOTE_PORT = 0xF1
    PAYLOAD_TYPE = 0xF2
    LOCAL_PORT = 0xF3
    SPEECH_MODE = 0xF4
    LOCAL_ADDRESS = 0xF5
    CONNECTION_ID = 0xF8


# Also of elements that are only passed over.
_FORMATS: Formats = {
    **dict.fromkeys(bytes.fromhex("01 02 03 04 09 0d 0e 11 14 18 1b 1c 1e 25 28 f2 f4 fc"), 1),
    **dict.fromkeys(bytes.fromhex("08 0a 0f 17 f1 f3 f8"), 2),
    **dict.fromkeys(
        bytes.fromhex("05 06 07 0c 10 12 15 16 19 1a 26 27 2b 2f 30 32 36 64 f6"), Length.SHORT
    ),
    Element.REQUEST_REFERENCE: 3,
    Element.REMOTE_ADDRESS: 4,
    Element.LOCAL_ADDRESS: 4,
    Element.L3_INFORMATION: Length.LONG,
}
_ON_A_LINK = (Element.CHANNEL_NUMBER, Element.LINK_IDENTIFIER)
# What a BSC cannot do without.
_MANDATORY: dict[int, tuple[Element, ...]] = {
    Type.DATA_INDICATION: (*_ON_A_LINK, Element.L3_INFORMATION),
    Type.UNIT_DATA_INDICATION: (*_ON_A_LINK, Element.L3_INFORMATION),
    Type.ERROR_INDICATION: _ON_A_LINK,
    Type.ESTABLISH_CONFIRM: _ON_A_LINK,
    Type.ESTABLISH_INDICATION: _ON_A_LINK,
    Type.RELEASE_INDICATION: _ON_A_LINK,
    Type.CHANNEL_REQUIRED: (Element.CHANNEL_NUMBER, Element.REQUEST_REFERENCE),
    Type.CHANNEL_ACTIVATION_ACK: (Element.CHANNEL_NUMBER, Element.FRAME_NUMBER),
    Type.CRCX_ACK: (Element.CHANNEL_NUMBER, Element.CONNECTION_ID, Element.LOCAL_PORT),
}
# 9.3.26
_CAUSES = {
    0x00: "radio interface failure",
    0x01: "radio link failure",
    0x02: "handover access failure",
    0x03: "talker access failure",
    0x0F: "normal event, unspecified",
    0x20: "equipment failure",
    0x21: "radio resource not available",
    0x2F: "resource not available",
    0x30: "transcoding not available",
    0x3F: "service or option not available",
    0x40: "encryption algorithm not implemented",
    0x4F: "service or option not implemented",
    0x50: "radio channel already activated",
    0x61: "message type error",
    0x62: "message sequence error",
    0x64: "mandatory element error",
    0x65: "optional element error",
    0x68: "invalid element contents",
    0x6F: "protocol error",
}


@dataclass(frozen=True)
class Message:
    type: int
    elements: Mapping[int, bytes] = field(default_factory=dict)

    def number(self, element: Element) -> int | None:
        value = self.elements.get(element)
        return int.from_bytes(value) if value else None

    @property
    def channel(self) -> int | None:
        return self.number(Element.CHANNEL_NUMBER)

    @property
    def link(self) -> LinkId | None:
        octet = self.number(Element.LINK_IDENTIFIER)
        return None if octet is None else LinkId(octet & _SAPI_MASK, bool(octet & _ON_SACCH))

    @property
    def cause(self) -> str:
        if not (value := self.elements.get(Element.CAUSE)):
            return "no cause given"
        return _CAUSES.get(value[0] & 0x7F, f"cause 0x{value[0]:02x}")

    def __str__(self) -> str:
        return code_text(Type, self.type)


def encode(message: Message) -> bytes:
    octets = bytes([_discriminator(message.type), message.type])
    octets += encode_elements("RSL", _FORMATS, message.elements)
    _check_size(octets)
    return octets


def decode(octets: bytes) -> Message:
    _check_size(octets)
    if len(octets) < 2:
        raise AbisError("RSL: the header is cut short")
    message = Message(octets[1], decode_elements("RSL", _FORMATS, octets[2:]))
    for element in _MANDATORY.get(message.type, ()):
        if element not in message.elements:
            raise AbisError(f"RSL: {message} lacks its {code_text(Element, element).lower()}")
    return message


def encode_link(link: LinkId) -> int:
    return link.sapi | _ON_SACCH * link.sacch


def decode_frame_number(octets: bytes) -> int:
    """Modulo `FRAME_CYCLE` (TS 44.018 10.5.2.38)."""
    bits = int.from_bytes(octets)
    t1, t3, t2 = bits >> 11, bits >> 5 & 63, bits & 31
    if len(octets) != 2 or t3 > 50 or t2 > 25:
        raise AbisError(f"RSL: {octets.hex(' ')} is no frame number")
    return 51 * 26 * t1 + 51 * ((t3 - t2) % 26) + t3


def _discriminator(kind: int) -> int:
    """9.1. Its lowest bit marks the messages that are transparent to the BTS."""
    if kind in (Type.DATA_REQUEST, Type.DATA_INDICATION, Type.UNIT_DATA_REQUEST):
        return 0x03
    if kind < 0x10:
        return 0x02
    if 0x19 <= kind <= Type.ERROR_REPORT:
        return 0x10
    return 0x0C if kind < 0x20 else 0x08 if kind < Type.CRCX else 0x7E


def _check_size(octets: bytes) -> None:
    if len(octets) > LONGEST_MESSAGE:
        raise AbisError(f"RSL: {len(octets)} octets are over the limit of {LONGEST_MESSAGE}")
