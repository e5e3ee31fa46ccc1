"""What a base station can do and observe.

One `Capabilities` value describes a base station. A request that needs a missing capability raises
`Refused`, and a question to the observer raises `CannotTell`, each with the reason that the value
gives. Our own base station keeps to any value that it is given, so it can stand in for another
one in a dry run.
"""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from enum import Enum

from ..codec import Message, broadcast
from ..codec.rr_elements import ChannelDescription
from ..mmi import BenchError, CannotTell
from .cells import Cell


class Refused(BenchError):
    """The base station cannot do this. The text says what, and why."""


class Capability(Enum):
    """Each value completes the sentence "the base station can ..."."""

    DATA = "activate data channels"
    GROUP_CALLS = "activate group channels and send notifications"
    CHOSEN_NCH_BLOCKS = "send notifications in any block of the CCCH"
    CHOSEN_NLN = "send the NLN that a step chooses"
    CHOSEN_PAGING = "send any paging message"
    CIPHERED_HANDOVER = "answer HANDOVER ACCESS on a ciphered channel"
    STARTING_TIME = "give its frame number exactly"
    FREQUENCY_REDEFINITION = "redefine the frequencies of a channel"
    WITHHELD_ACKNOWLEDGEMENT = "leave a frame unacknowledged"
    SINGLE_FRAME = "send a LAPDm frame whatever the state of the link"
    RAW_FRAMES = "bypass its LAPDm entity"
    SACCH_SWITCH = "stop and resume the SACCH"

    ACCESS_BURSTS = "report each access burst on a dedicated channel"
    BURST_POWER = "report the power level of a burst"
    NORMAL_BURSTS = "see normal bursts while it awaits a handover"
    TIMING_ADVANCE = "report the timing advance of a block"
    RETUNING = "see in which frame an MS changes its frequencies"
    MODE = "see the channel mode of an MS that sends no traffic"
    SACCH_BLOCKS = "show each uplink SACCH block"
    FILL_FRAMES = "see the fill frames of the MS"
    DOWNLINK = "see what the MS does with the downlink"
    TUNING = "see where an MS listens"
    SILENCE = "show that the MS sends nothing"
    RELEASED_CHANNELS = "listen on a channel that it has released"
    UNEXPECTED_TRAFFIC = "decode traffic frames on a channel for signalling only"
    MARKED_FRAMES = "tell lost speech frames from those that the MS has sent"
    DATA_FRAMES = "tell lost data frames from those that the MS has sent"


# The reason why each capability is missing.
Missing = Mapping[Capability, str]


class CarrierPlan:
    """Which cells and channels the carriers of a base station allow. This class allows all.

    A cell is named by its index in `cells`, which are all the cells of the base station.
    """

    def fit_cell(self, index: int, cell: Cell) -> Cell:
        """The nearest cell that can stand at this index."""
        return cell

    def check_cells(self, cells: tuple[Cell, ...]) -> None:
        """Raise `Refused` unless these cells can be on the air together."""

    def fit_channel(
        self,
        cells: tuple[Cell, ...],
        index: int,
        wanted: ChannelDescription,
        used: Collection[ChannelDescription],
    ) -> ChannelDescription:
        """The nearest channel that is free."""
        return wanted

    def check_channel(
        self, cells: tuple[Cell, ...], index: int, description: ChannelDescription
    ) -> None:
        """Raise `Refused` unless the cell has this channel."""


@dataclass(frozen=True)
class Capabilities:
    """The default value has no limits."""

    missing: Missing = field(default_factory=dict)
    # What the equipment of the first cell, the second and so on is missing in addition.
    missing_by_cell: tuple[Missing, ...] = ()
    carriers: CarrierPlan = field(default_factory=CarrierPlan)
    # By how many seconds the time that it gives for a downlink message may be wrong.
    time_error: float = 0.0
    # Whether it answers HANDOVER ACCESS by itself.
    sends_physical_information: bool = False

    @property
    def hides_bursts(self) -> str | None:
        """Why it does not report each access burst on a dedicated channel, if it does not."""
        return self.why_not(Capability.ACCESS_BURSTS)

    def of_cell(self, index: int) -> "Capabilities":
        """The capabilities of the cell at this index."""
        if index >= len(self.missing_by_cell):
            return self
        missing = {**self.missing, **self.missing_by_cell[index]}
        return replace(self, missing=missing, missing_by_cell=())

    def why_not(self, capability: Capability) -> str | None:
        return self.missing.get(capability)

    def reason(self, capability: Capability) -> str:
        """For a capability that the caller knows to be missing."""
        return self.why_not(capability) or f"the base station cannot {capability.value}"

    def require(self, *capabilities: Capability) -> None:
        for capability in capabilities:
            if reason := self.why_not(capability):
                raise Refused(reason)

    def require_to_see(self, capability: Capability) -> None:
        if reason := self.why_not(capability):
            raise CannotTell(reason)

    def check_cell(self, cell: Cell) -> None:
        if cell.nch:
            self.require(Capability.GROUP_CALLS)

    def check_paging(self, request: Message) -> None:
        """Without CHOSEN_PAGING, only one identity and the channel needed can be given."""
        if reason := self.why_not(Capability.CHOSEN_PAGING):
            if not isinstance(request, broadcast.PagingRequest1):
                raise Refused(reason)
            identity, needed = request.identity_1, request.channels_needed & 3
            if request != broadcast.PagingRequest1(identity_1=identity, channels_needed=needed):
                raise Refused(reason)

    def check_notification(self, cell: Cell, message: Message, blocks: tuple[int, ...]) -> None:
        self.require(Capability.GROUP_CALLS)
        if not isinstance(message, broadcast.NotificationNch):
            if self.why_not(Capability.CHOSEN_NCH_BLOCKS):
                raise Refused(f"the BTS cannot repeat {message.NAME} on the NCH")
            return
        if not cell.nch or blocks not in ((), cell.nch_blocks):
            self.require(Capability.CHOSEN_NCH_BLOCKS)
        if message.notifications.nln is not None:
            self.require(Capability.CHOSEN_NLN)
