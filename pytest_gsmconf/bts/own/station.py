"""Our own base station: it checks each request against its capabilities, and schedules it."""

from collections.abc import Callable
from dataclasses import replace

from ...codec import Message
from ...codec.rr_elements import ChannelDescription
from ...mmi import BenchError
from ...radio import tdma
from ...radio.clock import Clock
from ...radio.packets import UmPacket
from ..capabilities import Capabilities, Capability
from ..cells import Cell, check_names
from ..interface import Activation, BaseStation, Channel, Uplink, UplinkKind
from .cell import Bts, CellScheduler
from .channel import OwnChannel, place_of
from .observer import RestrictedObserver
from .phy.interface import Phy


class OwnBaseStation(BaseStation):
    """It activates a channel at once. `capabilities` replace those of the PHY, for a dry run."""

    def __init__(self, clock: Clock, phy: Phy, capabilities: Capabilities | None = None) -> None:
        self.observer = phy.observer
        if capabilities:
            self.observer = RestrictedObserver(clock, phy.observer, capabilities)
        # Whatever it stands in for, it leaves PHYSICAL INFORMATION to the steps.
        self.capabilities = replace(
            capabilities or phy.capabilities, sends_physical_information=False
        )
        self._clock, self._phy = clock, phy
        self._schedulers: dict[str, CellScheduler] = {}
        self._channels: list[OwnChannel] = []

    def switch_on(
        self,
        cells: tuple[Cell, ...],
        indicate: Callable[[Uplink], None],
        capture: Callable[[UmPacket], None],
    ) -> None:
        self._check(cells)
        self._phy.reset(
            lambda reason: indicate(Uplink(UplinkKind.MISUSE, cells[0].name, None, reason=reason))
        )
        bts = Bts(self._clock, self._phy, indicate, capture)
        self._schedulers = {
            cell.name: CellScheduler(bts, cell, self.capabilities.of_cell(index))
            for index, cell in enumerate(cells)
        }

    def configure(self, cell: Cell) -> None:
        scheduler = self._named(cell.name)
        self._check(tuple(cell if each.name == cell.name else each for each in self._cells))
        scheduler.configure(cell)
        for channel in self._channels:
            if channel.cell is cell:
                channel.update_phy()

    def fit(self, cell: str, description: ChannelDescription) -> ChannelDescription:
        used = [channel.description for channel in self._channels if channel.active]
        carriers = self.capabilities.carriers
        return carriers.fit_channel(self._cells, self._index(cell), description, used)

    def frame_in(self, cell: str, seconds: float) -> tuple[int, float]:
        self.capabilities.require(Capability.STARTING_TIME)
        frame = tdma.frame_at(self._clock.now + seconds)
        return frame % tdma.HYPERFRAME, frame * tdma.FRAME

    def activate(self, cell: str, activation: Activation) -> Channel:
        """A channel that is active in the same place ends."""
        scheduler, description = self._named(cell), activation.description
        self.capabilities.carriers.check_channel(self._cells, self._index(cell), description)
        scheduler.capabilities.require(*activation.needed)
        place = place_of(description, scheduler.cell)
        for channel in self._channels:
            if channel.place == place:
                channel.deactivate()
        new = OwnChannel(scheduler, activation)
        self._channels = [*(channel for channel in self._channels if channel.active), new]
        return new

    def grant(self, cell: str, assignment: Message, *, wait: bool = True) -> None:
        end = self._named(cell).grant(assignment)
        if wait:
            self._clock.run_until(bool, end)

    def page(self, cell: str, request: Message, imsi: str) -> None:
        scheduler = self._named(cell)
        scheduler.capabilities.check_paging(request)
        self._clock.run_until(bool, scheduler.page(request, imsi))

    def notify(self, cell: str, notification: Message | None, blocks: tuple[int, ...] = ()) -> None:
        scheduler = self._named(cell)
        if notification:
            scheduler.capabilities.check_notification(scheduler.cell, notification, blocks)
        scheduler.notify(notification, blocks)

    @property
    def _cells(self) -> tuple[Cell, ...]:
        return tuple(scheduler.cell for scheduler in self._schedulers.values())

    def _named(self, name: str) -> CellScheduler:
        if name not in self._schedulers:
            raise BenchError(f"cell {name} is not on the air")
        return self._schedulers[name]

    def _index(self, name: str) -> int:
        return list(self._schedulers.values()).index(self._named(name))

    def _check(self, cells: tuple[Cell, ...]) -> None:
        check_names(cells)
        self.capabilities.carriers.check_cells(cells)
        for index, cell in enumerate(cells):
            self.capabilities.of_cell(index).check_cell(cell)
