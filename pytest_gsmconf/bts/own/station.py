"""The virtual base station."""

from collections.abc import Callable

from ...codec import Message
from ...radio import tdma
from ...radio.clock import Clock
from ...radio.packets import UmPacket
from ..cells import Cell
from ..interface import Activation, BaseStation, Channel, Uplink, UplinkKind
from .broadcaster import Broadcaster, Bts
from .channel import VirtualChannel
from .layer1 import VirtualLayer1
from .observer import VirtualObserver


class VirtualBaseStation(BaseStation):
    """It refuses nothing, and activates a channel at once."""

    _bts: Bts

    def __init__(self, clock: Clock, layer1: VirtualLayer1) -> None:
        self.observer = VirtualObserver(clock, layer1)
        self._clock, self._layer1 = clock, layer1
        self._broadcasters: dict[str, Broadcaster] = {}

    def switch_on(
        self,
        cells: tuple[Cell, ...],
        indicate: Callable[[Uplink], None],
        capture: Callable[[UmPacket], None],
    ) -> None:
        self._layer1.cells.clear()
        self._layer1.on_misuse = lambda misuse: indicate(
            Uplink(UplinkKind.MISUSE, cells[0].name, None, reason=str(misuse))
        )
        self._bts = Bts(self._clock, self._layer1, indicate, capture)
        self._broadcasters = {cell.name: Broadcaster(self._bts, cell) for cell in cells}

    def configure(self, cell: Cell) -> None:
        self._broadcasters[cell.name].configure(cell)

    def frame_in(self, cell: str, seconds: float) -> tuple[int, float]:
        frame = tdma.frame_at(self._clock.now + seconds)
        return frame % tdma.HYPERFRAME, frame * tdma.FRAME

    def activate(self, cell: str, activation: Activation) -> Channel:
        return VirtualChannel(self._bts, self._broadcasters[cell], activation)

    def grant(self, cell: str, assignment: Message, *, wait: bool = True) -> None:
        end = self._broadcasters[cell].grant(assignment)
        if wait:
            self._clock.run_until(bool, end)

    def page(self, cell: str, request: Message, imsi: str) -> None:
        self._clock.run_until(bool, self._broadcasters[cell].page(request, imsi))

    def notify(self, cell: str, notification: Message | None, blocks: tuple[int, ...] = ()) -> None:
        self._broadcasters[cell].notify(notification, blocks)
