"""The IPA multiplex, which carries OML and RSL over TCP, and its control messages."""

import re
from enum import IntEnum
from typing import NamedTuple

from .errors import AbisError

OML_PORT = 3002
RSL_PORT = 3003
# The longest message of OML or RSL has about 300 octets.
LONGEST_PAYLOAD = 1200
_HEADER_SIZE = 3
_UNIT_ID_TAG = 8
_UNIT_ID = re.compile(rb"(\d{1,5})/(\d{1,3})/(\d{1,3})\0?")


class Stream(IntEnum):
    RSL = 0x00
    CONTROL = 0xFE
    OML = 0xFF


class Control(IntEnum):
    PING = 0
    PONG = 1
    IDENTITY_REQUEST = 4
    IDENTITY_RESPONSE = 5
    IDENTITY_ACK = 6


class Frame(NamedTuple):
    stream: int
    payload: bytes

    def is_control(self, kind: Control) -> bool:
        return self.stream == Stream.CONTROL and self.payload[:1] == bytes([kind])


class UnitId(NamedTuple):
    site: int
    bts: int
    trx: int


def control(kind: Control) -> Frame:
    """An identity request asks for the unit id."""
    wanted = [1, _UNIT_ID_TAG] if kind is Control.IDENTITY_REQUEST else []
    return Frame(Stream.CONTROL, bytes([kind, *wanted]))


def encode(frame: Frame) -> bytes:
    _check_size(len(frame.payload))
    return len(frame.payload).to_bytes(2) + bytes([frame.stream]) + frame.payload


class Framer:
    """Cuts a TCP stream into frames. It keeps less than one frame."""

    def __init__(self) -> None:
        self._rest = b""

    def feed(self, octets: bytes) -> list[Frame]:
        octets, at, frames = self._rest + octets, 0, []
        while len(octets) - at >= _HEADER_SIZE:
            size = int.from_bytes(octets[at : at + 2])
            _check_size(size)
            end = at + _HEADER_SIZE + size
            if end > len(octets):
                break
            frames.append(Frame(octets[at + 2], octets[at + _HEADER_SIZE : end]))
            at = end
        self._rest = octets[at:]
        return frames


def decode_unit_id(response: bytes) -> UnitId:
    """From the payload of an identity response: values behind a length of two octets and a tag."""
    at = 1
    while at < len(response):
        end = at + 2 + int.from_bytes(response[at : at + 2])
        if not at + 2 < end <= len(response):
            raise AbisError("IPA: a value of the identity response is cut short")
        if response[at + 2] == _UNIT_ID_TAG:
            if not (match := _UNIT_ID.fullmatch(response[at + 3 : end])):
                raise AbisError("IPA: the unit id is not of the form SITE/BTS/TRX")
            return UnitId(*map(int, match.groups()))
        at = end
    raise AbisError("IPA: the identity response has no unit id")


def _check_size(size: int) -> None:
    if size > LONGEST_PAYLOAD:
        raise AbisError(f"IPA: a frame of {size} octets is over the limit of {LONGEST_PAYLOAD}")
