"""The cells and channels that are on the virtual air.

A block that the scheduler hands over goes out at its time, whether or not an MS listens. A block
that only repeats is computed when an MS is tuned to it, which saves most of the work.
"""

from collections.abc import Callable
from functools import partial

from .....radio import tdma
from .....radio.clock import Clock
from .....radio.primitives import Cipher
from ..interface import (
    CellSetup,
    CellUser,
    ChannelSetup,
    ChannelUser,
    PhyCell,
    PhyChannel,
    Place,
)

# The frames after which the BCCH and the fill of the CCCH repeat.
CYCLE = 8 * tdma.MULTIFRAME


class Air:
    """What the base station and the layer 1 of each MS share."""

    def __init__(self, clock: Clock) -> None:
        self.clock = clock
        # By carrier. Of several cells on one carrier, only the strongest is heard.
        self.cells: dict[int, VirtualCell] = {}
        self.channels: dict[Place, VirtualChannel] = {}
        # Each MS is told when a block of a main channel has ended, and when a channel has changed.
        self.on_block: list[Callable[[Place, int, bytes, Cipher], None]] = []
        self.on_change: list[Callable[[], None]] = []
        self._all_cells: list[VirtualCell] = []

    def add_cell(self, cell: "VirtualCell") -> None:
        self._all_cells.append(cell)
        self.cells_changed()

    def remove_cells(self) -> None:
        self._all_cells.clear()
        self.cells_changed()

    def cells_changed(self) -> None:
        rising = sorted(self._all_cells, key=lambda cell: cell.setup.level)
        self.cells = {cell.setup.carrier: cell for cell in rising if cell.setup.level}

    def channels_changed(self) -> None:
        for callback in self.on_change:
            callback()


class VirtualCell(PhyCell):
    """`known` saves calls of `block_at`, which an idle MS would make 20 times a second."""

    def __init__(self, air: Air, setup: CellSetup, user: CellUser) -> None:
        self.setup, self.user, self._air = setup, user, air
        self.rxlev = setup.rxlev
        # The repeated blocks that `block_at` has given, by their frame modulo `CYCLE`.
        self.known: dict[int, bytes] = {}
        self._blocks: dict[int, bytes] = {}
        self._last_booked = -1
        self._repeated: set[bytes] = set()
        air.add_cell(self)

    def update(self, setup: CellSetup) -> None:
        self.setup, self.rxlev, self.known = setup, setup.rxlev, {}
        self._air.cells_changed()

    def send(self, frame: int, block: bytes) -> None:
        oldest = tdma.frame_at(self._air.clock.now) - tdma.MULTIFRAME
        self._blocks = {each: kept for each, kept in self._blocks.items() if each >= oldest}
        self._blocks[frame] = block
        self._last_booked = max(self._last_booked, frame)
        self.known.pop(frame % CYCLE, None)

    def open_channel(self, place: Place, setup: ChannelSetup, user: ChannelUser) -> PhyChannel:
        return VirtualChannel(self._air, self, place, setup, user)

    def block_at(self, frame: int) -> bytes | None:
        """The block of the BCCH or the CCCH that began in this frame."""
        position = frame % tdma.MULTIFRAME
        block: bytes | None
        if position == tdma.BCCH_START:
            block = self.setup.bcch[frame // tdma.MULTIFRAME % 8]
        elif (block := self.setup.ccch.get(position)) is None:
            return None
        elif frame in self._blocks:
            return self._blocks[frame]
        if frame > self._last_booked:
            self.known[frame % CYCLE] = block
        if block not in self._repeated:
            self._repeated.add(block)
            self.user.block_repeated(frame, block)
        return block


class VirtualChannel(PhyChannel):
    def __init__(
        self, air: Air, cell: VirtualCell, place: Place, setup: ChannelSetup, user: ChannelUser
    ) -> None:
        self.cell, self.place, self.setup, self.user = cell, place, setup, user
        self._air = air
        # The blocks that were handed over, by their frames, up to the latest that has ended.
        self._blocks: dict[bool, dict[int, bytes]] = {False: {}, True: {}}
        self._filling_count = 0
        self._repeated: set[bytes] = set()
        air.channels[place] = self
        air.channels_changed()

    @property
    def _is_open(self) -> bool:
        return self._air.channels.get(self.place) is self

    def update(self, setup: ChannelSetup) -> None:
        self.setup = setup
        self._air.channels_changed()

    def move(self, place: Place, frame: int) -> None:
        self._air.clock.at(frame * tdma.FRAME, partial(self._move, place))

    def send(self, frame: int, block: bytes, *, sacch: bool) -> None:
        self._blocks[sacch][frame] = block
        span = tdma.schedule(self.place.channel, sacch=sacch, uplink=False).span
        ended = partial(self._block_ended, frame, self.setup.cipher, sacch)
        self._air.clock.at((frame + span) * tdma.FRAME, ended)

    def close(self) -> None:
        if self._is_open:
            del self._air.channels[self.place]

    def is_idle_in(self, frame: int) -> bool:
        """Whether the block of the main channel that began in this frame was free."""
        return frame not in self._blocks[False]

    def sacch_block(self, frame: int) -> bytes | None:
        """The block of the SACCH that began in this frame."""
        if not (filling := self.setup.sacch_filling):
            return None
        if block := self._blocks[True].get(frame):
            return block
        self._filling_count += 1
        block = filling[self._filling_count % len(filling)]
        if block not in self._repeated:
            self._repeated.add(block)
            self.user.block_repeated(frame, block)
        return block

    def _move(self, place: Place) -> None:
        if self._is_open:
            self.close()
            self.place = place
            self._air.channels[place] = self
            self._air.channels_changed()

    def _block_ended(self, frame: int, cipher: Cipher, sacch: bool) -> None:
        if not self._is_open:
            return
        blocks = self._blocks[sacch]
        while (oldest := next(iter(blocks))) < frame:
            del blocks[oldest]
        self.user.block_sent(frame, sacch=sacch)
        if not sacch:  # each MS reads the SACCH by its own timer, as it must count the bad blocks
            for callback in self._air.on_block:
                callback(self.place, frame, blocks[frame], cipher)
