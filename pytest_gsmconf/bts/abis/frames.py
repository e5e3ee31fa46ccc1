"""Traffic frames in RTP, and which of them the MS is known to have sent.

For a frame that it cannot decode, osmo-bts may send a blank one, a silence frame, or the last good
one, repeated and then muted (TS 46.011). And noise passes the three parity bits now and then.
"""

from collections import deque
from enum import Enum, auto

from ...codec.rr_elements import ChannelMode, ChannelType, MultiRateConfiguration
from ...radio.tdma import TRAFFIC_INTERVAL
from ...radio.traffic import amr_codec_mode, sounding_frames
from ..interface import Activation
from ..observer import Traffic
from .rtp import TICKS_PER_FRAME, Packet

_FULL_RATE, _HALF_RATE, _ENHANCED, _AMR, _CLEAR_MODE = 3, 96, 97, 98, 120
# The signature in the first half octet, and the size (RFC 3551 4.5.8, 4.5.9).
_LAYOUTS = {_FULL_RATE: (0xD, 33), _ENHANCED: (0xC, 31)}
_HALF_RATE_SIZE = 14
_AMR_QUALITY = 0x04
# The header of TW-TS-001, and its flags for a bad frame and for none.
_MARKED, _MARKED_BAD = 0xE, 0x06
# TS 46.011 table 1.
_SILENCE = bytes.fromhex("daa7aaa51a" + "502038e46db91b" * 4)
# What muting leaves alone: all but the grid position and the amplitude of each sub-frame.
_NOT_MUTED = int.from_bytes(bytes.fromhex("ffffffffff" + "ff807fffffffff" * 4))
# The first bit of each pulse, which is zero in a SID frame (TS 46.012 5.2).
_IN_SID_FIELD = int.from_bytes(bytes.fromhex("0000000000" + "00004924924924" * 4))
# So many copies of a good frame can follow it before muting changes them.
_MOST_COPIES = 2
# So many good frames within so many places are no noise.
_RUN, _WINDOW = 7, 10


class Origin(Enum):
    MS = auto()
    # The BTS says that the frame is bad, or it is no speech.
    NOBODY = auto()
    UNKNOWN = auto()


def payload_type(activation: Activation) -> int:
    if activation.mode == ChannelMode.SPEECH_1:
        return _FULL_RATE if activation.description.kind == ChannelType.TCH_F else _HALF_RATE
    return {ChannelMode.SPEECH_2: _ENHANCED, ChannelMode.SPEECH_3: _AMR}.get(
        activation.mode, _CLEAR_MODE
    )


def can_be_marked(activation: Activation) -> bool:
    return payload_type(activation) in _LAYOUTS


def initial_index(multirate: MultiRateConfiguration) -> int:
    """TS 45.009 3.4.3."""
    implicit = int(len(multirate.modes) == 4)
    return implicit if multirate.start_mode is None else multirate.start_mode


class UplinkFrames:
    """The uplink of one channel in one mode. `latest` and `first` are known to be the MS's."""

    def __init__(self, activation: Activation) -> None:
        self.latest: Traffic | None = None
        self.first: Traffic | None = None
        self.arrived = False
        # The time of the latest frame that may or may not be the MS's.
        self.doubted: float | None = None
        self._activation, self._type = activation, payload_type(activation)
        self._good: deque[tuple[int, Traffic]] = deque(maxlen=_RUN)
        self._previous, self._copies = b"", 0
        multirate = activation.multirate
        self._initial = multirate.modes[initial_index(multirate)] if multirate else None

    @property
    def filler(self) -> bytes:
        """For the downlink, while there is nothing to echo: something to hear."""
        mode, kind = self._activation.mode, self._activation.description.kind
        if self._type == _CLEAR_MODE:
            return b""
        return sounding_frames(kind, mode, self._initial)[0]

    def take(self, packet: Packet, now: float) -> bytes | None:
        """Return what to echo."""
        if packet.payload_type != self._type:
            return None
        self.arrived, frame = True, packet.payload
        if self._type in _LAYOUTS and frame and frame[0] >> 4 == _MARKED:
            good = not frame[0] & _MARKED_BAD and len(frame) == 1 + _LAYOUTS[self._type][1]
            origin, frame = Origin.MS if good else Origin.NOBODY, frame[1:]
        else:
            origin = self._origin(frame)
        if origin is Origin.UNKNOWN:
            self.doubted = now
            return frame if self._type == _CLEAR_MODE else None
        if origin is Origin.NOBODY:
            return None
        # Of a row of equal frames, the last may be copies.
        sent = now - TRAFFIC_INTERVAL * min(self._copies, _MOST_COPIES)
        codec_mode = amr_codec_mode(frame) if self._type == _AMR else None
        self._count(packet.timestamp, Traffic(sent, self._activation.mode, codec_mode), now)
        # Its mode request would undo the hold on the initial mode.
        return self.filler[:1] + frame[1:] if self._type == _AMR else frame

    def _count(self, timestamp: int, traffic: Traffic, now: float) -> None:
        self._good.append((timestamp, traffic))
        begun, first = self._good[0]
        if len(self._good) == _RUN and (timestamp - begun) % 2**32 < _WINDOW * TICKS_PER_FRAME:
            self.latest, self.first = traffic, self.first or first
        else:
            self.doubted = now

    def _origin(self, frame: bytes) -> Origin:
        if not frame:
            return Origin.NOBODY
        if self._type == _AMR:
            good = amr_codec_mode(frame) is not None and frame[1] & _AMR_QUALITY
            return Origin.MS if good else Origin.NOBODY
        if self._type == _HALF_RATE:
            # RFC 5993 puts the frame type in front, where TS 101 318 has nothing.
            speech = len(frame) == _HALF_RATE_SIZE + 1 and not frame[0] & 0x70
            return Origin.MS if speech or len(frame) == _HALF_RATE_SIZE else Origin.NOBODY
        if _LAYOUTS.get(self._type) != (frame[0] >> 4, len(frame)):
            return Origin.UNKNOWN
        if self._type == _ENHANCED:
            return Origin.MS if any(frame[1:]) else Origin.UNKNOWN
        return self._full_rate_origin(frame)

    def _full_rate_origin(self, frame: bytes) -> Origin:
        previous, self._previous = self._previous, frame
        self._copies = self._copies + 1 if frame == previous else 0
        bits = int.from_bytes(frame)
        # The BTS goes on with these for ever. A blank frame reads as a SID frame.
        if frame == _SILENCE or not bits & _IN_SID_FIELD:
            return Origin.UNKNOWN
        derived = not (bits ^ int.from_bytes(previous)) & _NOT_MUTED
        return Origin.UNKNOWN if derived and self._copies <= _MOST_COPIES else Origin.MS
