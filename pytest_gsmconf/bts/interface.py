"""The interface to a base station. It follows Abis RSL (TS 48.058), whose clauses are cited.

A method that needs an answer runs the clock until it has one. What the capabilities of the base
station do not allow raises `Refused`, and what it cannot see raises `CannotTell`.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass, field
from enum import Enum
from typing import NamedTuple

from ..codec import Message
from ..codec.common import MobileIdentity
from ..codec.rr_elements import ChannelDescription, ChannelMode, MultiRateConfiguration
from ..radio.links import MAIN_LINK, SACCH_LINK, SAPIS, LinkId
from ..radio.packets import UmPacket
from ..radio.primitives import Cipher
from .capabilities import Capabilities, Capability
from .capabilities import Refused as Refused
from .cells import Cell
from .observer import Observer

OnAir = Callable[[], object]


class UplinkKind(Enum):
    BURST = "access burst"
    ESTABLISHED = "SABM"
    CONFIRMED = "UA"
    IN_SABM = "in SABM"
    IN_I_FRAME = "in an I frame"
    IN_UI_FRAME = "in a UI frame"
    RELEASED = "DISC"
    FAILED = "link failure"
    FRAME = "a LAPDm frame"
    UNDECIPHERABLE = "a block that the SS cannot decipher"
    MISUSE = "a request that a real layer 1 would not serve"
    REMARK = "a note for the trace"


class Answer(NamedTuple):
    """An IMMEDIATE ASSIGNMENT that has been sent. `admit` lets the connection come through."""

    channel: "Channel"
    assignment: Message
    time: float
    admit: Callable[[], None]


class Uplink(NamedTuple):
    """An indication to layer 3. `channel` is None for the RACH; `frame` is a frame number."""

    kind: UplinkKind
    cell: str
    channel: "Channel | None"
    octets: bytes = b""
    frame: int = 0
    link: LinkId = MAIN_LINK
    ciphered: bool = False
    reason: str = ""
    # Of a block that cannot be deciphered, if they are known: the cipher used, and the right one.
    ciphers: tuple[Cipher, Cipher] | None = None
    # If the access filter has held it back: when it came, how a burst has been answered, and the
    # filter's own request that a message answers.
    time: float | None = None
    answer: Answer | None = None
    answers: Message | None = None
    # Of a burst that is not coded with the BSIC.
    uic: int | None = None
    # Of a CHANNEL REQUEST: the NECI of its cell, which the SS adds.
    neci: bool = False

    @property
    def cause(self) -> int:
        """The establishment cause of a CHANNEL REQUEST, where NECI is 0 (TS 44.018 9.1.8)."""
        return self.octets[0] >> 5


class Handover(NamedTuple):
    """Unless it is `answered`, no PHYSICAL INFORMATION is sent. If `silent`, nothing at all is."""

    reference: int
    synchronised: bool
    answered: bool = True
    silent: bool = False


@dataclass(frozen=True)
class Activation:
    """CHANNEL ACTIVATION (8.4.1)."""

    description: ChannelDescription
    mode: ChannelMode = ChannelMode.SIGNALLING
    cipher: Cipher = field(default_factory=Cipher)
    multirate: MultiRateConfiguration | None = None
    handover: Handover | None = None
    group: bool = False
    # What the SACCH orders.
    timing_advance: int = 0
    power: int = 7

    @property
    def needed_for_mode(self) -> list[Capability]:
        is_data = self.mode != ChannelMode.SIGNALLING and not self.mode.is_speech
        return [Capability.GROUP_CALLS] * self.group + [Capability.DATA] * is_data

    @property
    def needed(self) -> list[Capability]:
        """The capabilities without which the channel cannot be activated."""
        ciphered = bool(self.handover and self.handover.answered and self.cipher.algorithm)
        return self.needed_for_mode + [Capability.CIPHERED_HANDOVER] * ciphered


def check_link(link: LinkId, *, acknowledged: bool) -> None:
    """Refuse a link that LAPDm does not have, or does not use in this mode."""
    if link.sapi not in SAPIS:
        raise Refused(f"SAPI {link.sapi} is reserved: LAPDm has only SAPI 0 and SAPI 3")
    if acknowledged and link == SACCH_LINK:
        raise Refused(f"{link} has no acknowledged mode")


class Channel(ABC):
    """A dedicated or group channel. `activation` follows its mode and its cipher."""

    activation: Activation
    # Those of its cell.
    capabilities: Capabilities

    @property
    @abstractmethod
    def cell(self) -> Cell: ...

    @property
    @abstractmethod
    def active(self) -> bool: ...

    @abstractmethod
    def is_linked(self, link: LinkId) -> bool:
        """Whether `link` is established in acknowledged mode."""

    @property
    def linked(self) -> bool:
        """Whether the main signalling link is established."""
        return self.is_linked(MAIN_LINK)

    @property
    @abstractmethod
    def sending(self) -> bool:
        """Whether a frame, such as a UA, is known to wait for its block."""

    @abstractmethod
    def establish(self, link: LinkId) -> None:
        """ESTABLISH REQUEST (8.3.4): send SABM. The result is indicated as CONFIRMED or FAILED."""

    @abstractmethod
    def send(self, octets: bytes, on_air: OnAir, link: LinkId = MAIN_LINK) -> None:
        """DATA REQUEST (8.3.1). `on_air` is called once it is sent, as far as that is known."""

    @abstractmethod
    def send_unacknowledged(self, octets: bytes, on_air: OnAir, link: LinkId = MAIN_LINK) -> None:
        """UNIT DATA REQUEST (8.3.10). On the SACCH, `octets` begin with the L2 pseudo length."""

    @abstractmethod
    def send_short(self, block: bytes, on_air: OnAir | None = None) -> None:
        """A block with the short layer 2 header."""

    @abstractmethod
    def start_ciphering(self, command: bytes, cipher: Cipher, on_air: OnAir) -> None:
        """ENCRYPTION COMMAND (8.4.6): the key goes with CIPHERING MODE COMMAND."""

    @abstractmethod
    def modify_mode(
        self, mode: ChannelMode, multirate: MultiRateConfiguration | None = None
    ) -> None:
        """MODE MODIFY (8.4.9). Without `multirate`, the configuration stays."""

    def redefine(self, description: ChannelDescription, time: float) -> None:
        """Go on with other hopping parameters from the frame that begins at `time`."""
        raise Refused(self.capabilities.reason(Capability.FREQUENCY_REDEFINITION))

    def stop_acknowledging(self, kind: type[Message] | None = None) -> None:
        """From now on, DISC and a message of this kind are indicated, but not answered."""
        raise Refused(self.capabilities.reason(Capability.WITHHELD_ACKNOWLEDGEMENT))

    def raw_frames(self, link: LinkId = MAIN_LINK) -> AbstractContextManager[None]:
        """Bypass the LAPDm entity of `link`, which discards what it has not yet sent.

        Each uplink frame with that SAPI, or with a reserved one, is indicated as FRAME, valid or
        not. Only `send_frame` answers. The entity follows the frames, and takes over afterwards.
        """
        raise Refused(self.capabilities.reason(Capability.RAW_FRAMES))

    def send_frame(self, frame: bytes, on_air: OnAir, link: LinkId = MAIN_LINK) -> None:
        """A LAPDm frame as it is, whatever the state of the link. A short one is padded."""
        raise Refused(self.capabilities.reason(Capability.SINGLE_FRAME))

    def set_sacch(self, *, on: bool) -> None:
        """Stop or resume the downlink SACCH alone."""
        raise Refused(self.capabilities.reason(Capability.SACCH_SWITCH))

    @abstractmethod
    def release_link(self, link: LinkId = MAIN_LINK) -> None:
        """RELEASE REQUEST (8.3.7), at the local end."""

    @abstractmethod
    def deactivate(self) -> None:
        """RF CHANNEL RELEASE (8.4.14): stop sending and receiving, the SACCH included."""

    @property
    def description(self) -> ChannelDescription:
        return self.activation.description

    @property
    def mode(self) -> ChannelMode:
        return self.activation.mode

    def __str__(self) -> str:
        return f"{self.description}, cell {self.cell.name}"


class BaseStation(ABC):
    """It outlasts the test items. A cell is named by `Cell.name`."""

    observer: Observer
    capabilities: Capabilities

    def fit_cell(self, index: int, cell: Cell) -> Cell:
        """The nearest cell that can stand at this index of the cells of `switch_on`."""
        return self.capabilities.carriers.fit_cell(index, cell)

    def fit(self, cell: str, description: ChannelDescription) -> ChannelDescription:
        """The nearest channel that can be activated now."""
        return description

    def frame_in(self, cell: str, seconds: float) -> tuple[int, float]:
        """The number of the frame that `cell` sends in so many seconds, and when it begins."""
        raise Refused(self.capabilities.reason(Capability.STARTING_TIME))

    # The next six matter where other phones may find the cells: see `access_filter`.

    is_open_to_other_phones = False

    def expect_ms(self, imsi: str, tmsi: Callable[[], MobileIdentity | None]) -> None:  # noqa: B027
        """A test item begins, with this MS."""

    def unfiltered(
        self, unsure: Callable[[str], None], cause: int | None
    ) -> AbstractContextManager[None]:
        """Accesses come through at once: all, or those of a `cause`. `unsure` gets any doubt."""
        return nullcontext()

    def await_screening(self) -> None:  # noqa: B027
        """Let the accesses come through that the MS has made by now."""

    def doubt(self, silent_since: float | None) -> str | None:
        """Why a failed step proves nothing. `silent_since` is for one that waited for an access."""
        return None

    @property
    def hint(self) -> str:
        """To add to the reason for which a step has failed."""
        return ""

    @abstractmethod
    def switch_on(
        self,
        cells: tuple[Cell, ...],
        indicate: Callable[[Uplink], None],
        capture: Callable[[UmPacket], None],
    ) -> None:
        """Put these cells, and no others, on the air. `capture` gets the time of the clock."""

    @abstractmethod
    def configure(self, cell: Cell) -> None:
        """BCCH INFORMATION and SACCH FILLING (8.5.1, 8.6.2), and the level."""

    @abstractmethod
    def activate(self, cell: str, activation: Activation) -> Channel: ...

    @abstractmethod
    def grant(self, cell: str, assignment: Message, *, wait: bool = True) -> None:
        """IMMEDIATE ASSIGN COMMAND (8.5.6). It will `wait` until that is sent, as far as known."""

    @abstractmethod
    def page(self, cell: str, request: Message, imsi: str) -> None:
        """PAGING COMMAND (8.5.5), in the paging group of `imsi`. It returns as `grant` does."""

    @abstractmethod
    def notify(self, cell: str, notification: Message | None, blocks: tuple[int, ...] = ()) -> None:
        """NOTIFICATION COMMAND (8.5.10): repeat it in these CCCH blocks, in place of the last."""
