"""What RSL and RTP show of the MS's layer 1."""

import math

from ...codec.rr_elements import ChannelMode
from ...mmi import CannotTell
from ..capabilities import Capability
from ..interface import Channel
from ..observer import GAP_SECONDS, Observer, Traffic, check_listening, check_speech
from .capabilities import OSMO_BTS, UNMARKED_FRAMES
from .channel import AbisChannel
from .clock import WatchingClock
from .frames import UplinkFrames

# The most time between the air and the report of a frame, and of a SACCH block, which is spread.
_FRAME_DELAY = 0.1
_SACCH_DELAY = 0.6
# Two periods of the SACCH.
_RECENT_SECONDS = 1.0
_SILENT_AFTER_MISSED = 2


class AbisObserver(Observer):
    """`CannotTell` holds for the moment of the question. A later one may get an answer."""

    def __init__(self, clock: WatchingClock) -> None:
        self._clock = clock

    def is_on(self, channel: Channel | None) -> bool:
        if channel is None or not self.transmits(channel):
            raise CannotTell(OSMO_BTS.reason(Capability.TUNING))
        return True

    def transmits(self, channel: Channel) -> bool:
        own = _active(channel)
        heard = max(own.frame_at, own.sacch_at) if not own.missed else -math.inf
        now = self._clock.now
        if heard > now - _RECENT_SECONDS or _traffic_at(own) > now - GAP_SECONDS:
            return True
        if own.missed >= _SILENT_AFTER_MISSED:
            return False
        raise CannotTell(f"the BTS has not yet reported enough on {channel}")

    def downlink_problem(self, channel: Channel) -> str | None:
        raise CannotTell(OSMO_BTS.reason(Capability.DOWNLINK))

    def latest_traffic(self, channel: Channel) -> Traffic | None:
        uplink = _uplink(channel)
        since = self._clock.now - GAP_SECONDS
        flowing = uplink.latest and uplink.latest.time >= since
        if not flowing and uplink.doubted is not None and uplink.doubted >= since:
            raise CannotTell(UNMARKED_FRAMES)
        return uplink.latest

    def first_codec_mode(self, channel: Channel) -> int | None:
        if channel.mode != ChannelMode.SPEECH_3:
            return None
        first = _uplink(channel).first
        return first.codec_mode if first else None

    def emission_since(self, time: float, channel: Channel) -> str | None:
        assert isinstance(channel, AbisChannel)
        for what, sent in (
            ("a frame or an access burst", channel.frame_at - _FRAME_DELAY),
            ("traffic frames", _traffic_at(channel) - _FRAME_DELAY),
            ("a SACCH block", channel.sacch_at - _SACCH_DELAY),
        ):
            if sent > time:
                return what
        raise CannotTell(OSMO_BTS.reason(Capability.SILENCE))


def _active(channel: Channel) -> AbisChannel:
    assert isinstance(channel, AbisChannel)
    check_listening(channel)
    return channel


def _traffic_at(channel: AbisChannel) -> float:
    latest = channel.media.uplink.latest if channel.media else None
    return latest.time if latest else -math.inf


def _uplink(channel: Channel) -> UplinkFrames:
    check_speech(channel)
    media = _active(channel).media
    if not media or not media.uplink.arrived:
        raise CannotTell("no RTP has come from the BTS: the MS sends no speech, or RTP is blocked")
    return media.uplink
