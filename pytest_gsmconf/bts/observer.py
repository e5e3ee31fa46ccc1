"""What the SS can see of the MS's layer 1. Each question may raise `CannotTell`."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

from ..codec.rr_elements import ChannelMode
from ..mmi import CannotTell
from .capabilities import Capability

if TYPE_CHECKING:
    from .interface import Channel

# The longest gap in a flow of speech frames. The FACCH steals some frames.
GAP_SECONDS = 0.2


class Traffic(NamedTuple):
    """An uplink traffic frame. `mode` is None if it is no frame of the mode that it was sent in."""

    time: float
    mode: ChannelMode | None
    codec_mode: int | None = None


class SacchBlock(NamedTuple):
    """An uplink SACCH block: the two values of its layer 1 header, and its LAPDm frame."""

    time: float
    power: int
    timing_advance: int
    frame: bytes


class Transmitter(NamedTuple):
    timing_advance: int
    power: int

    def __str__(self) -> str:
        return f"the timing advance {self.timing_advance} and the power level {self.power}"


class Observer(ABC):
    def transmitter(self, channel: "Channel") -> Transmitter:
        """How the MS has sent its latest access burst, or block, on the main channel."""
        raise CannotTell(channel.capabilities.reason(Capability.BURST_POWER))

    def normal_bursts(self, channel: "Channel") -> str | None:
        """The traffic or SACCH blocks that the MS has sent on `channel`, if any."""
        raise CannotTell(channel.capabilities.reason(Capability.NORMAL_BURSTS))

    def timing_advance(self, channel: "Channel") -> int:
        """That with which the MS has sent its first block on the main channel."""
        raise CannotTell(channel.capabilities.reason(Capability.TIMING_ADVANCE))

    def tuned_since(self, channel: "Channel") -> float | None:
        """The start of the frame since which the MS is on the frequencies of `channel`."""
        raise CannotTell(channel.capabilities.reason(Capability.RETUNING))

    def mode_problem(self, channel: "Channel", *, initial: bool) -> str | None:
        """What is wrong with the MS's mode, its codec set or, with `initial`, its codec mode."""
        raise CannotTell(channel.capabilities.reason(Capability.MODE))

    def reports(self, channel: "Channel") -> Sequence[SacchBlock]:
        """The latest SACCH blocks from the MS, in their order."""
        raise CannotTell(channel.capabilities.reason(Capability.SACCH_BLOCKS))

    @abstractmethod
    def is_on(self, channel: "Channel | None") -> bool:
        """Whether the MS is tuned to `channel`; for None, whether it is on no channel."""

    @abstractmethod
    def transmits(self, channel: "Channel") -> bool:
        """Whether the MS is on `channel` with its transmitter on."""

    @abstractmethod
    def downlink_problem(self, channel: "Channel") -> str | None:
        """Why the user would not hear, or not get, what the SS sends."""

    @abstractmethod
    def latest_traffic(self, channel: "Channel") -> Traffic | None:
        """The latest frame that is known to come from the MS."""

    @abstractmethod
    def first_codec_mode(self, channel: "Channel") -> int | None:
        """Of the first AMR speech frame from the MS."""

    @abstractmethod
    def emission_since(self, time: float, channel: "Channel") -> str | None:
        """What the MS has sent on `channel` after `time`, decodable or not."""


def check_listening(channel: "Channel") -> None:
    """Raise `CannotTell` if the base station no longer receives on this channel."""
    if not channel.active:
        channel.capabilities.require_to_see(Capability.RELEASED_CHANNELS)


def check_speech(channel: "Channel") -> None:
    """Raise `CannotTell` if the base station cannot judge the traffic frames of this channel."""
    check_listening(channel)
    if channel.mode == ChannelMode.SIGNALLING:
        channel.capabilities.require_to_see(Capability.UNEXPECTED_TRAFFIC)
    elif not channel.mode.is_speech:
        channel.capabilities.require_to_see(Capability.DATA_FRAMES)
