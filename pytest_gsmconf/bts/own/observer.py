"""The observer of a dry run, which sees no more than the capabilities of each channel allow."""

from collections.abc import Sequence

from ...codec.rr_elements import ChannelMode, ChannelType
from ...radio.clock import Clock
from ..capabilities import Capabilities, Capability
from ..interface import Channel
from ..observer import (
    GAP_SECONDS,
    Observer,
    SacchBlock,
    Traffic,
    Transmitter,
    check_listening,
    check_speech,
)

# The codecs whose frames have no quality bit of their own: full rate and enhanced full rate.
_UNMARKED = {(ChannelType.TCH_F, ChannelMode.SPEECH_1), (ChannelType.TCH_F, ChannelMode.SPEECH_2)}


class RestrictedObserver(Observer):
    def __init__(self, clock: Clock, inner: Observer, capabilities: Capabilities) -> None:
        self._clock, self._inner, self._capabilities = clock, inner, capabilities

    def transmitter(self, channel: Channel) -> Transmitter:
        channel.capabilities.require_to_see(Capability.BURST_POWER)
        return self._inner.transmitter(channel)

    def normal_bursts(self, channel: Channel) -> str | None:
        channel.capabilities.require_to_see(Capability.NORMAL_BURSTS)
        return self._inner.normal_bursts(channel)

    def timing_advance(self, channel: Channel) -> int:
        channel.capabilities.require_to_see(Capability.TIMING_ADVANCE)
        return self._inner.timing_advance(channel)

    def tuned_since(self, channel: Channel) -> float | None:
        channel.capabilities.require_to_see(Capability.RETUNING)
        return self._inner.tuned_since(channel)

    def mode_problem(self, channel: Channel, *, initial: bool) -> str | None:
        channel.capabilities.require_to_see(Capability.MODE)
        return self._inner.mode_problem(channel, initial=initial)

    def reports(self, channel: Channel) -> Sequence[SacchBlock]:
        channel.capabilities.require_to_see(Capability.SACCH_BLOCKS)
        return self._inner.reports(channel)

    def is_on(self, channel: Channel | None) -> bool:
        if channel is not None and self.transmits(channel):
            return True
        self._capabilities.require_to_see(Capability.TUNING)
        return self._inner.is_on(channel)

    def transmits(self, channel: Channel) -> bool:
        check_listening(channel)
        return self._inner.transmits(channel)

    def downlink_problem(self, channel: Channel) -> str | None:
        channel.capabilities.require_to_see(Capability.DOWNLINK)
        return self._inner.downlink_problem(channel)

    def latest_traffic(self, channel: Channel) -> Traffic | None:
        check_speech(channel)
        frame = self._inner.latest_traffic(channel)
        flowing = frame and frame.time >= self._clock.now - GAP_SECONDS
        if not flowing and (channel.description.kind, channel.mode) in _UNMARKED:
            channel.capabilities.require_to_see(Capability.MARKED_FRAMES)
        return frame

    def first_codec_mode(self, channel: Channel) -> int | None:
        return self._inner.first_codec_mode(channel)

    def emission_since(self, time: float, channel: Channel) -> str | None:
        if not (emission := self._inner.emission_since(time, channel)):
            channel.capabilities.require_to_see(Capability.SILENCE)
        return emission
