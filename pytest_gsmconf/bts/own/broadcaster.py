"""The common channels of a virtual cell."""

from collections.abc import Callable
from dataclasses import dataclass

from ...codec import Message, encode_block
from ...codec.lapdm import SACCH_DOWNLINK_HEADER
from ...radio import primitives as l1
from ...radio import tdma
from ...radio.clock import Clock
from ...radio.packets import UmPacket
from ..cells import EMPTY_PAGING, Cell, sacch_information, system_information
from ..interface import Uplink, UplinkKind
from .layer1 import VirtualLayer1

# The type of system information in each of eight multiframes (TS 45.002 6.3.1.3).
_BCCH_CYCLE = (1, 2, 3, 4, 1, 2, 3, 4)
_TC_OF_2TER = 5


@dataclass(frozen=True)
class Bts:
    """What all channels share. `capture` takes packets in the time of `clock`."""

    clock: Clock
    layer1: VirtualLayer1
    indicate: Callable[[Uplink], None]
    capture: Callable[[UmPacket], None]


class Broadcaster:
    """The BCCH, CCCH and RACH of one cell."""

    def __init__(self, bts: Bts, cell: Cell) -> None:
        self._bts = bts
        self._booked: dict[int, bytes] = {}
        self._notifications: dict[int, bytes] = {}
        self._captured: set[bytes] = set()
        self._fill = encode_block(EMPTY_PAGING)
        self.configure(cell)

    def configure(self, cell: Cell) -> None:
        self.cell = cell
        if cell.level:
            self._bts.layer1.cells[cell.carrier] = self
        else:
            self._bts.layer1.cells.pop(cell.carrier, None)
        messages = system_information(cell)
        self._bcch = [encode_block(messages[kind]) for kind in _BCCH_CYCLE]
        if cell.si2ter:
            self._bcch[_TC_OF_2TER] = cell.si2ter.block
        self._ccch = tdma.CCCH_STARTS[: tdma.ccch_blocks(cell.control)]
        self.sacch = [
            SACCH_DOWNLINK_HEADER + encode_block(each, 19) for each in sacch_information(cell)
        ]

    def notify(self, message: Message | None, blocks: tuple[int, ...] = ()) -> None:
        """Repeat `message` in these CCCH blocks, in place of the one before."""
        starts = (tdma.CCCH_STARTS[block] for block in blocks)
        self._notifications = dict.fromkeys(starts, encode_block(message)) if message else {}

    def grant(self, message: Message) -> float:
        """Book the next free CCCH block, and return the time at which it ends."""
        free = tuple(start for start in self._ccch if start not in self._notifications)
        return self._book(message, tdma.Schedule(tdma.MULTIFRAME, free))

    def page(self, message: Message, imsi: str) -> float:
        return self._book(message, tdma.paging_schedule(imsi, self.cell.control))

    def _book(self, message: Message, blocks: tdma.Schedule) -> float:
        frame, end = blocks.next_block(self._bts.clock.now)
        while frame in self._booked:
            frame, end = blocks.next_block(end - tdma.FRAME)
        block = self._booked[frame] = encode_block(message)
        self._bts.clock.at(end, lambda: self._capture(l1.CCCH, frame, block))
        return end

    def block_at(self, frame: int) -> bytes | None:
        position = frame % tdma.MULTIFRAME
        if position == tdma.BCCH_START:
            block = self._bcch[frame // tdma.MULTIFRAME % 8]
        elif position not in self._ccch:
            return None
        elif frame in self._booked:
            return self._booked[frame]
        else:
            block = self._notifications.get(position, self._fill)
        if block not in self._captured:
            self._captured.add(block)
            self._capture(l1.BCCH if position == tdma.BCCH_START else l1.CCCH, frame, block)
        return block

    def burst_received(self, reference: int, frame: int) -> None:
        self._capture(l1.RACH, frame, bytes([reference]))
        number = frame % tdma.HYPERFRAME
        self._bts.indicate(
            Uplink(UplinkKind.BURST, self.cell.name, None, bytes([reference]), number)
        )

    def _capture(self, channel: int, frame: int, octets: bytes) -> None:
        now, uplink = self._bts.clock.now, channel == l1.RACH
        frame %= tdma.HYPERFRAME
        self._bts.capture(UmPacket(now, uplink, self.cell.carrier, channel, False, frame, octets))
