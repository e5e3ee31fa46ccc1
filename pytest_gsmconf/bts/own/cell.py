"""The scheduler of the common channels of one cell: BCCH, CCCH and RACH."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

from ...codec import Message, encode_block
from ...codec.lapdm import encode_downlink_ui
from ...radio import primitives as l1
from ...radio import tdma
from ...radio.clock import Clock
from ...radio.packets import UmPacket
from ..capabilities import Capabilities
from ..cells import EMPTY_PAGING, Cell, sacch_information, system_information
from ..interface import Uplink, UplinkKind
from .phy.interface import CellSetup, Phy

# The type of system information in each of eight multiframes (TS 45.002 6.3.1.3).
_BCCH_CYCLE = (1, 2, 3, 4, 1, 2, 3, 4)
_TC_OF_2TER = 5
_SACCH_MESSAGE_SIZE = 19
_PAGING_FILL = encode_block(EMPTY_PAGING)


@dataclass(frozen=True)
class Bts:
    """What all cells and channels share. `capture` takes packets in the time of `clock`."""

    clock: Clock
    phy: Phy
    indicate: Callable[[Uplink], None]
    capture: Callable[[UmPacket], None]


@lru_cache(maxsize=64)
def _system_information(cell: Cell) -> tuple[tuple[bytes, ...], tuple[bytes, ...]]:
    """The blocks of the BCCH cycle, and the frames of the SACCH filling."""
    messages = system_information(cell)
    bcch = [encode_block(messages[kind]) for kind in _BCCH_CYCLE]
    if cell.si2ter:
        bcch[_TC_OF_2TER] = cell.si2ter.block
    sacch = (encode_block(each, _SACCH_MESSAGE_SIZE) for each in sacch_information(cell))
    return tuple(bcch), tuple(encode_downlink_ui(each, sacch=True) for each in sacch)


class CellScheduler:
    """`sacch_frames` are the frames with which the channels of the cell fill their SACCH."""

    def __init__(self, bts: Bts, cell: Cell, capabilities: Capabilities) -> None:
        self.bts, self.capabilities = bts, capabilities
        self._booked: set[int] = set()
        self._notifications: dict[int, bytes] = {}
        self._encode(cell)
        self.phy = bts.phy.open_cell(self._setup(), self)

    def configure(self, cell: Cell) -> None:
        self._encode(cell)
        self.phy.update(self._setup())

    def notify(self, message: Message | None, blocks: tuple[int, ...] = ()) -> None:
        """Repeat `message` in these CCCH blocks, in place of the one before."""
        starts = (tdma.CCCH_STARTS[block] for block in blocks)
        self._notifications = dict.fromkeys(starts, encode_block(message)) if message else {}
        self.phy.update(self._setup())

    def grant(self, message: Message) -> float:
        """Book the next free CCCH block, and return the time at which it ends."""
        free = tuple(start for start in self._ccch if start not in self._notifications)
        return self._book(message, tdma.Schedule(tdma.MULTIFRAME, free))

    def page(self, message: Message, imsi: str) -> float:
        return self._book(message, tdma.paging_schedule(imsi, self.cell.control))

    def block_repeated(self, frame: int, block: bytes) -> None:
        on_bcch = frame % tdma.MULTIFRAME == tdma.BCCH_START
        self._capture(l1.BCCH if on_bcch else l1.CCCH, frame, block)

    def burst_received(self, reference: int, frame: int) -> None:
        self._capture(l1.RACH, frame, bytes([reference]))
        number = frame % tdma.HYPERFRAME
        self.bts.indicate(
            Uplink(UplinkKind.BURST, self.cell.name, None, bytes([reference]), number)
        )

    def _encode(self, cell: Cell) -> None:
        self._bcch, self.sacch_frames = _system_information(cell)
        self.cell, self._ccch = cell, tdma.CCCH_STARTS[: tdma.ccch_blocks(cell.control)]

    def _setup(self) -> CellSetup:
        cell = self.cell
        ccch = {start: self._notifications.get(start, _PAGING_FILL) for start in self._ccch}
        return CellSetup(cell.carrier, cell.bsic, cell.level, cell.rxlev, self._bcch, ccch)

    def _book(self, message: Message, blocks: tdma.Schedule) -> float:
        def sent() -> None:
            self._booked.remove(frame)
            self._capture(l1.CCCH, frame, block)

        clock, block = self.bts.clock, encode_block(message)
        frame, end = blocks.next_block(clock.now + self.bts.phy.lead * tdma.FRAME)
        while frame in self._booked:
            frame, end = blocks.next_block(end - tdma.FRAME)
        self._booked.add(frame)
        self.phy.send(frame, block)
        clock.at(end, sent)
        return end

    def _capture(self, channel: int, frame: int, octets: bytes) -> None:
        now, uplink = self.bts.clock.now, channel == l1.RACH
        frame %= tdma.HYPERFRAME
        self.bts.capture(UmPacket(now, uplink, self.cell.carrier, channel, False, frame, octets))
