"""The virtual PHY, and our own base station on top of it."""

from collections.abc import Callable

from .....radio.clock import Clock
from ....capabilities import Capabilities
from ...station import OwnBaseStation
from ..interface import CellSetup, CellUser, Phy, PhyCell
from .air import VirtualCell
from .layer1 import VirtualLayer1
from .observer import VirtualObserver


class VirtualPhy(Phy):
    """`layer1` is that of the MS under test. A `lead` above 0 imitates a transceiver."""

    capabilities = Capabilities()

    def __init__(self, clock: Clock, layer1: VirtualLayer1, lead: int = 0) -> None:
        self.lead, self.observer = lead, VirtualObserver(clock, layer1)
        self._layer1 = layer1

    def reset(self, on_misuse: Callable[[str], None]) -> None:
        self._layer1.air.remove_cells()
        self._layer1.on_misuse = lambda misuse: on_misuse(str(misuse))

    def open_cell(self, setup: CellSetup, user: CellUser) -> PhyCell:
        return VirtualCell(self._layer1.air, setup, user)


class VirtualBaseStation(OwnBaseStation):
    def __init__(
        self, clock: Clock, layer1: VirtualLayer1, capabilities: Capabilities | None = None
    ) -> None:
        super().__init__(clock, VirtualPhy(clock, layer1), capabilities)
