"""Reading the BCCH and the CCCH of one cell (TS 44.018 3.2.1). Cell selection says which cell."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from ...codec import DecodeError, Message, broadcast, decode_block
from ...codec.rest_octets import NchPosition
from ...radio import primitives as l1
from ...radio import tdma
from ..equipment import Equipment
from ..sim import Sim

if TYPE_CHECKING:
    from ..groups import Notifications
    from .cell_selection import CellSelection
    from .channel import Channel
    from .entity import RadioResource

_PAGING_TYPES = frozenset(
    bytes([each.TYPE])
    for each in (broadcast.PagingRequest1, broadcast.PagingRequest2, broadcast.PagingRequest3)
)


@dataclass
class ServingCell:
    """The system information of a cell, as far as it has been read. `si3` holds most of it."""

    carrier: int
    allocation: tuple[int, ...] | None = None
    nch: NchPosition | None = None
    neighbours: tuple[int, ...] | None = None
    si3: broadcast.SystemInformation3 | None = None
    paging: tdma.Schedule | None = None
    blocks: set[bytes] = field(default_factory=set)

    def reallocate(self, arfcns: tuple[int, ...]) -> None:
        """A command on a channel has given a cell allocation. It holds until the BCCH is read."""
        self.allocation, self.blocks = arfcns, set()

    @property
    def is_read(self) -> bool:
        return None not in (self.allocation, self.neighbours) and self.si3 is not None


class BcchReader:
    """Keeps the system information up to date, and passes the messages of the CCCH to RR."""

    def __init__(self, me: Equipment) -> None:
        self.me = me
        self.cell = ServingCell(0)
        self.synchronised = False
        self._ccch_mode = l1.CcchMode.NONE

    def wire(
        self,
        *,
        sim: Sim,
        selection: "CellSelection",
        rr: "RadioResource",
        channel: "Channel",
        notifications: "Notifications",
    ) -> None:
        self.sim = sim
        self.selection = selection
        self.rr = rr
        self.channel = channel
        self.notifications = notifications

    @property
    def si3(self) -> broadcast.SystemInformation3:
        assert self.cell.si3
        return self.cell.si3

    @property
    def carrier(self) -> int:
        return self.cell.carrier

    def read_cell(self, carrier: int) -> None:
        """Forget the system information, and read that of the cell on `carrier`."""
        self.cell, self._ccch_mode = ServingCell(carrier), l1.CcchMode.NONE
        self.notifications.on_new_cell()
        self.synchronise()

    def synchronise(self) -> None:
        self.lose_synchronisation()
        self.me.layer1.request(l1.Reset())
        self.me.layer1.request(l1.Synchronise(self.cell.carrier, self._ccch_mode))

    def lose_synchronisation(self) -> None:
        """Layer 1 does not find its way back from a channel to the BCCH by itself."""
        self.synchronised = False

    def on_synchronised(self, indication: l1.Synchronised) -> None:
        if indication.carrier != self.cell.carrier:
            return
        self.synchronised = indication.bsic is not None
        self.selection.on_synchronisation(found=self.synchronised)

    def listen_to_common_channels(self) -> None:
        """On a channel, the MS reads them only for the sake of the NCH."""
        listens = not self.channel.assignment or self.notifications.monitors_on_channel
        self.me.layer1.request(l1.SetCcchMode(self._ccch_mode if listens else l1.CcchMode.NONE))

    def follow_handover(self, carrier: int) -> None:
        if carrier != self.cell.carrier:
            self.cell = ServingCell(carrier)
            self.notifications.on_new_cell()

    def undo_handover(self, old: ServingCell) -> None:
        self.cell = old

    def on_block(self, block: l1.Block) -> None:
        """A block of the BCCH or the CCCH has arrived."""
        cell, octets = self.cell, block.octets
        if octets is None or block.carrier != cell.carrier:
            return
        if block.channel == l1.BCCH:
            if octets in cell.blocks:
                return
        elif octets[2:3] in _PAGING_TYPES:
            paging = cell.paging
            if not paging or block.frame % paging.period != paging.starts[0]:
                return  # TS 45.002 6.5.1: it belongs to another paging group
        try:
            message = decode_block(octets)
        except DecodeError:
            return
        if block.channel == l1.BCCH:
            self._read(message, octets)
        elif cell.si3:
            self.rr.on_common_block(message, block.frame)

    def _read(self, message: Message, octets: bytes) -> None:
        cell = self.cell
        # The third octet is the message type: a new version replaces the one before.
        cell.blocks = {each for each in cell.blocks if each[2] != octets[2]} | {octets}
        if isinstance(message, broadcast.SystemInformation1):
            cell.allocation, cell.nch = message.cell_allocation.arfcns, message.rest_octets.nch
        elif isinstance(message, broadcast.SystemInformation2):
            cell.neighbours = message.neighbours.arfcns
        elif isinstance(message, broadcast.SystemInformation3):
            cell.si3 = message
            cell.paging = tdma.paging_schedule(self.sim.imsi.digits, message.control)
            combined = message.control.combined
            self._ccch_mode = l1.CcchMode.COMBINED if combined else l1.CcchMode.NON_COMBINED
            self.listen_to_common_channels()
        self.selection.on_system_information()
