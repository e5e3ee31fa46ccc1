"""The contract between the scheduler and a physical layer (PHY).

The scheduler decides what is sent, and the PHY decides nothing. The scheduler pushes two things:

- A setup for each cell and channel, again whenever it changes. The setup holds all that repeats:
  the BCCH cycle, the fill of the CCCH, the SACCH filling and the idle traffic frame. The PHY sends
  these by itself, so that a cell stays on the air while the scheduler is busy.
- Single blocks, which replace the repeated ones. Each comes with its frame, at least `Phy.lead`
  frames before that frame begins.

Everything that the scheduler passes down is a plain value, so a PHY may forward it to another
process. A `frame` counts the TDMA frames since air time zero, and does not wrap: its frame number
is `frame % HYPERFRAME`. A PHY never calls a user from within a call of the scheduler.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from typing import NamedTuple, Protocol

from ....codec.rr_elements import ChannelMode
from ....radio.primitives import Cipher, Frequencies
from ...capabilities import Capabilities
from ...observer import Observer, Transmitter


class Place(NamedTuple):
    """What must agree for two ends to hear each other. `channel` is the RSL channel number."""

    frequencies: Frequencies
    channel: int
    tsc: int

    @classmethod
    def of(cls, frequencies: Frequencies, channel: int, tsc: int) -> "Place":
        """To hop on one carrier is to stay on it."""
        hops = len(frequencies.carriers) > 1
        return cls(frequencies if hops else Frequencies(frequencies.carriers), channel, tsc)


class CellSetup(NamedTuple):
    carrier: int
    bsic: int
    # In dBµV emf at the MS, and 0 is off the air. `rxlev` is the same level as the MS reports it.
    level: int
    rxlev: int
    # The block of the BCCH in each of eight multiframes, by TC (TS 45.002 6.3.1.3).
    bcch: tuple[bytes, ...]
    # What each block of the CCCH holds when it is free, by its first frame in the multiframe.
    ccch: Mapping[int, bytes]


class ChannelSetup(NamedTuple):
    """In the mode for signalling only, the PHY sends a fill frame in each free block."""

    mode: ChannelMode
    cipher: Cipher
    # The uplink may change to this cipher at any block (TS 44.018 3.4.7).
    next_cipher: Cipher | None
    # Whole blocks, to be sent in turn. Without any, the SACCH is not sent.
    sacch_filling: tuple[bytes, ...]
    # What is sent every 20 ms in a traffic mode.
    traffic_frame: bytes
    # Whether the channel sends neither its SACCH nor traffic.
    silent: bool
    # Whether the MS is expected to send access bursts: for a handover, or on a group channel.
    access_bursts: bool


class CellUser(Protocol):
    """The scheduler's end of a cell."""

    def block_repeated(self, frame: int, block: bytes) -> None:
        """A block of the setup has been sent for the first time. This is for the capture."""

    def burst_received(self, reference: int, frame: int) -> None: ...


class ChannelUser(Protocol):
    """The scheduler's end of a channel. `transmitter` is None if the PHY cannot measure it."""

    def block_sent(self, frame: int, *, sacch: bool) -> None:
        """The block that was handed over for this frame has ended."""

    def block_repeated(self, frame: int, block: bytes) -> None:
        """A block of the SACCH filling has been sent for the first time."""

    def burst_received(
        self,
        reference: int,
        frame: int,
        transmitter: Transmitter | None,
        *,
        sacch: bool,
        uic: int | None,
    ) -> None: ...

    def block_received(
        self,
        block: bytes,
        frame: int,
        cipher: Cipher,
        transmitter: Transmitter | None,
        *,
        sacch: bool,
    ) -> None:
        """`cipher` is the one with which the block could be decoded."""

    def traffic_received(self, octets: bytes, mode: ChannelMode, cipher: Cipher) -> None: ...

    def codec_used(self, codec_mode: int | None) -> None:
        """The MS sends AMR speech in this codec mode, in frames that the PHY does not pass on."""


class PhyChannel(ABC):
    @abstractmethod
    def update(self, setup: ChannelSetup) -> None: ...

    @abstractmethod
    def move(self, place: Place, frame: int) -> None:
        """Go on in another place from this frame."""

    @abstractmethod
    def send(self, frame: int, block: bytes, *, sacch: bool) -> None:
        """The PHY confirms the block with `ChannelUser.block_sent`."""

    @abstractmethod
    def close(self) -> None:
        """Stop sending and receiving. Blocks that have not ended are not confirmed."""


class PhyCell(ABC):
    @abstractmethod
    def update(self, setup: CellSetup) -> None:
        """A new carrier takes the place of the old one."""

    @abstractmethod
    def send(self, frame: int, block: bytes) -> None:
        """A block of the CCCH."""

    @abstractmethod
    def open_channel(self, place: Place, setup: ChannelSetup, user: ChannelUser) -> PhyChannel: ...


class Phy(ABC):
    # By how many frames it needs a block before the block begins.
    lead: int
    capabilities: Capabilities
    observer: Observer

    @abstractmethod
    def reset(self, on_misuse: Callable[[str], None]) -> None:
        """Take every cell off the air. `on_misuse` is told if the MS breaks a rule of layer 1."""

    @abstractmethod
    def open_cell(self, setup: CellSetup, user: CellUser) -> PhyCell: ...
