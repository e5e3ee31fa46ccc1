"""What the virtual layer 1 shows of the MS: all that the MS has asked of it."""

from collections.abc import Sequence

from .....mmi import CannotTell
from .....radio import primitives as l1
from .....radio.clock import Clock
from .....radio.tdma import FRAME
from .....radio.traffic import codec_mode_in_set, initial_codec_mode
from ....interface import Channel
from ....observer import Observer, SacchBlock, Traffic, Transmitter
from ...channel import OwnChannel
from .layer1 import VirtualLayer1


def _own(channel: Channel) -> OwnChannel:
    assert isinstance(channel, OwnChannel)
    return channel


class VirtualObserver(Observer):
    def __init__(self, clock: Clock, layer1: VirtualLayer1) -> None:
        self._clock, self._layer1 = clock, layer1

    def is_on(self, channel: Channel | None) -> bool:
        return self._layer1.place == (_own(channel).place if channel else None)

    def timing_advance(self, channel: Channel) -> int:
        if (found := _own(channel).reception.first_timing_advance) is None:
            raise CannotTell("the MS gives layer 1 no timing advance (PARAM_REQ)")
        return found

    def transmitter(self, channel: Channel) -> Transmitter:
        if (found := _own(channel).reception.transmitter) is None:
            raise CannotTell("the MS gives layer 1 no power level (PARAM_REQ)")
        return found

    def normal_bursts(self, channel: Channel) -> str | None:
        if _own(channel).reception.traffic:
            return "traffic frames"
        return "a SACCH block" if _own(channel).reception.reports else None

    def tuned_since(self, channel: Channel) -> float | None:
        return self._layer1.tuned_in * FRAME if self.is_on(channel) else None

    def mode_problem(self, channel: Channel, *, initial: bool) -> str | None:
        mode, multirate = self._layer1.mode, channel.activation.multirate
        if mode.mode != channel.mode:
            return f"an MS in the channel mode {mode.mode}"
        if multirate and mode.amr_set != multirate.mode_set:
            return f"an MS with the codec set {mode.amr_set:08b}"
        used = codec_mode_in_set(mode.amr_set, mode.amr_start)
        if multirate and initial and used != initial_codec_mode(multirate):
            return f"an MS with the start mode {mode.amr_start}"
        return None

    def reports(self, channel: Channel) -> Sequence[SacchBlock]:
        return _own(channel).reception.reports

    def transmits(self, channel: Channel) -> bool:
        return self.is_on(channel) and not self._layer1.mode.receive_only

    def downlink_problem(self, channel: Channel) -> str | None:
        layer1, activation = self._layer1, channel.activation
        if layer1.place != _own(channel).place:
            return "an MS that is not tuned to this channel"
        if layer1.cipher != activation.cipher:
            return "an MS that uses another cipher"
        # An AMR frame names its codec mode only by a place in the set (TS 45.009 3.2.1).
        if wrong_mode := self.mode_problem(channel, initial=True):
            return wrong_mode
        if not layer1.mode.audio & (l1.SPEAKER | l1.RECEIVE_FRAMES):
            return "an MS whose downlink is not attached"
        return None

    def latest_traffic(self, channel: Channel) -> Traffic | None:
        mode = self._layer1.mode
        if self._layer1.codec_is_sending and self.is_on(channel):
            codec_mode = codec_mode_in_set(mode.amr_set, mode.amr_start)
            return Traffic(self._clock.now, mode.mode, codec_mode)
        return _own(channel).reception.traffic

    def first_codec_mode(self, channel: Channel) -> int | None:
        return _own(channel).reception.first_codec_mode

    def emission_since(self, time: float, channel: Channel) -> str | None:
        emission = self._layer1.emissions.get(_own(channel).place)
        return emission.what if emission and emission.time > time else None
