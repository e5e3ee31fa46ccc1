"""LAPDm frames of formats A and B (TS 44.006 clauses 2 and 3)."""

from enum import IntEnum
from functools import lru_cache
from typing import NamedTuple

from .encoding import BLOCK_SIZE, PADDING
from .errors import DecodeError, EncodeError
from .values import pack, unpack

HEADER_SIZE = 3
# What layer 1 puts before the frame in a block of the SACCH (TS 44.004 7.1).
LAYER_1_HEADER_SIZE = 2
# The layer 1 header (power level 7, no timing advance), and the header of a format B4 frame.
SACCH_DOWNLINK_HEADER = b"\x07\x00\x03\x03"


class FrameType(IntEnum):
    """The control field with N(S), N(R) and P/F at zero."""

    I = 0x00  # noqa: E741
    RR = 0x01
    RNR = 0x05
    REJ = 0x09
    SABM = 0x2F
    DM = 0x0F
    UI = 0x03
    DISC = 0x43
    UA = 0x63


class Frame(NamedTuple):
    type: FrameType
    cr: int
    poll_final: bool = False
    ns: int = 0
    nr: int = 0
    information: bytes = b""
    more: bool = False
    sapi: int = 0


def has_short_header(block: bytes) -> bool:
    """Format Bter: bits 2 and 1 of the first octet are zero, which no address field has."""
    return bool(block) and not block[0] & 3


def frame_size(*, sacch: bool) -> int:
    return BLOCK_SIZE - LAYER_1_HEADER_SIZE * sacch


def n201(*, sacch: bool) -> int:
    """The most octets in the information field of a frame of format B (5.8.3)."""
    return frame_size(sacch=sacch) - HEADER_SIZE


def sapi_of(frame: bytes) -> int:
    """The SAPI of a frame, valid or not. The short header is used only with SAPI 0."""
    return frame[0] >> 2 & 7 if frame and not has_short_header(frame) else 0


def encode_downlink_ui(octets: bytes, sapi: int = 0, *, sacch: bool = False) -> bytes:
    """On the SACCH it has format B4, where `octets` begin with their L2 pseudo length."""
    if not sacch:
        return encode_frame(Frame(FrameType.UI, 1, information=octets, sapi=sapi))
    frame = encode_frame(Frame(FrameType.UI, 1, sapi=sapi))[: HEADER_SIZE - 1] + octets
    if len(frame) > frame_size(sacch=True):
        raise EncodeError(f"LAPDm frame, information: {len(octets)} octets do not fit")
    return frame.ljust(frame_size(sacch=True), PADDING)


@lru_cache(maxsize=4096)
def encode_frame(frame: Frame, size: int = BLOCK_SIZE) -> bytes:
    length = len(frame.information)
    if length > size - HEADER_SIZE:
        raise EncodeError(f"LAPDm frame, information: {length} octets do not fit")
    control = frame.type | frame.nr << 5 | frame.poll_final << 4 | frame.ns << 1
    layout = "u3,u3,u1,u1,u8,u6,u1,u1"
    header = pack(layout, 0, frame.sapi, frame.cr, 1, control, length, int(frame.more), 1)
    return (header + frame.information).ljust(size, PADDING)


@lru_cache(maxsize=4096)
def decode_frame(block: bytes) -> Frame:
    """Raises `DecodeError` for the invalid frames of annex G."""
    if len(block) < HEADER_SIZE:
        raise DecodeError("LAPDm frame", "header", 0, "it is cut short")
    layout = "u1,u2,u3,u1,u1,u8,u6,u1,u1"
    _, lpd, sapi, cr, ea, control, length, more, el = unpack(layout, block[:HEADER_SIZE])
    if lpd or not ea:
        raise DecodeError("LAPDm frame", "address", 0, "LPD is not 00 or EA is not 1")
    ns, nr = control >> 1 & 7, control >> 5
    if not control & 1:
        code = 0
    elif not control & 2:
        code, ns = control & 0x0F, 0
    else:
        code, ns, nr = control & 0xEF, 0, 0
    if code not in _TYPES:
        raise DecodeError("LAPDm frame", "control", 1, f"0x{control:02x} is not defined")
    kind = _TYPES[code]
    room = len(block) - HEADER_SIZE
    if kind is FrameType.I:
        valid = 0 < length <= room and (not more or length == room)
    else:
        valid = not more and length <= (room if kind in _WITH_INFORMATION else 0)
    if not el or not valid:
        raise DecodeError("LAPDm frame", "length indicator", 2, f"not valid for {kind.name}")
    information = block[HEADER_SIZE : HEADER_SIZE + length]
    return Frame(kind, cr, bool(control & 0x10), ns, nr, information, bool(more), sapi)


_TYPES = {kind.value: kind for kind in FrameType}
_WITH_INFORMATION = (FrameType.SABM, FrameType.UA, FrameType.UI)
