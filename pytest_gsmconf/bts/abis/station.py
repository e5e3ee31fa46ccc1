"""The interface to a base station, implemented by the BTSs of a configuration."""

from collections.abc import Callable
from functools import partial

from ...codec import Message
from ...codec.rr_elements import ChannelDescription
from ...mmi import BenchError
from ...radio.packets import UmPacket
from ..cells import Cell, check_names
from ..interface import Activation, BaseStation, Channel, Refused, Uplink
from . import management, rsl
from .bts import RSL_SECONDS, Bts
from .capabilities import declared_capabilities
from .capture import AbisRecord
from .carriers import Carriers, Slot, plan_carriers, power_reduction
from .cell import CellOnAir
from .channel import AbisChannel
from .clock import WatchingClock, await_process
from .configuration import AbisConfiguration
from .listener import Listener
from .observer import AbisObserver
from .oml import TRX_MODEL, Software
from .outlet import Outlet


class AbisBaseStation(BaseStation):
    """It listens from its creation until `close`. `record` gets the Abis traffic."""

    def __init__(
        self,
        clock: WatchingClock,
        configuration: AbisConfiguration,
        record: Callable[[AbisRecord], object] | None = None,
    ) -> None:
        self.observer, self.capabilities = AbisObserver(clock), declared_capabilities(configuration)
        self._clock, self._configuration = clock, configuration
        self._btss = [Bts(clock, each, record) for each in configuration.btss]
        self._on_air: dict[Bts, CellOnAir] = {}
        self._cells: tuple[Cell, ...] = ()
        self._outlet = Outlet(clock, lambda uplink: None, lambda packet: None)
        for bts in self._btss:
            bts.on_rsl, bts.on_down = partial(self._dispatch, bts), partial(self._gone, bts)
        self._listener = Listener(
            clock, configuration, lambda index, trx, link: self._btss[index].admit(trx, link)
        )

    @property
    def software(self) -> list[Software]:
        """What each BTS said of itself when it was last brought up."""
        return [bts.software for bts in self._btss]

    def take_lag(self) -> float:
        """The most seconds that a BTS has fallen behind since the last call."""
        lag = max(bts.lag for bts in self._btss)
        for bts in self._btss:
            bts.lag = 0.0
        return lag

    def close(self) -> None:
        self._outlet.open = False
        self._listener.close()
        for bts in self._btss:
            bts.disconnect()

    def fit(self, cell: str, description: ChannelDescription) -> ChannelDescription:
        on_air = self._named(cell)
        used = [channel.description for channel in _channels(on_air.bts) if channel.active]
        return on_air.carriers.fit(description, used)

    def switch_on(
        self,
        cells: tuple[Cell, ...],
        indicate: Callable[[Uplink], None],
        capture: Callable[[UmPacket], None],
    ) -> None:
        self._outlet.open = False
        for bts in self._btss:
            bts.catch_up()
            for channel in _channels(bts):
                channel.deactivate()
        self._outlet = Outlet(self._clock, indicate, capture)
        for on_air in self._on_air.values():
            on_air.begin_item(self._outlet)
        self._serve(cells, between_items=True)

    def configure(self, cell: Cell) -> None:
        on_air = self._named(cell.name)
        cells = tuple(cell if each.name == cell.name else each for each in self._cells)
        plans = plan_carriers(self._configuration.btss, cells)
        for bts, carriers in zip(self._btss, plans, strict=False):
            changes = bts in self._on_air and carriers != self._on_air[bts].carriers
            if changes and any(channel.active for channel in _channels(bts)):
                raise Refused(f"{on_air.bts} cannot change its carriers or its CCCH during a call")
        self._serve(cells)

    def activate(self, cell: str, activation: Activation) -> Channel:
        on_air = self._named(cell)
        bts, slot = on_air.bts, on_air.carriers.slot(activation.description)
        on_air.capabilities.require(*activation.needed)
        if isinstance(last := bts.channels.get(slot), AbisChannel):
            bts.wait(lambda: not last.releasing, RSL_SECONDS, "answer to RF CHANNEL RELEASE")
        if (holder := bts.channels.get(slot)) and holder.active:
            raise Refused(f"{holder} is in use")
        channel = AbisChannel(on_air, slot, activation)
        channel.open()
        return channel

    def grant(self, cell: str, assignment: Message, *, wait: bool = True) -> None:
        self._named(cell).grant(assignment, wait=wait)

    def page(self, cell: str, request: Message, imsi: str) -> None:
        self._named(cell).page(request, imsi)

    def notify(self, cell: str, notification: Message | None, blocks: tuple[int, ...] = ()) -> None:
        self._named(cell).notify(notification, blocks)

    def _named(self, name: str) -> CellOnAir:
        for bts, cell in zip(self._btss, self._cells, strict=False):
            if cell.name == name and bts in self._on_air:
                return self._on_air[bts]
        raise BenchError(f"cell {name} is not on the air")

    def _serve(self, cells: tuple[Cell, ...], *, between_items: bool = False) -> None:
        check_names(cells)
        plans = plan_carriers(self._configuration.btss, cells)
        for bts, cell in zip(self._btss, cells, strict=False):
            if bts in self._on_air:  # before it is taken off the air for nothing
                self._on_air[bts].capabilities.check_cell(cell)
        reductions = [
            power_reduction(bts.configuration, cell, alone=len(cells) == 1)
            for bts, cell in zip(self._btss, cells, strict=False)
        ]
        self._cells = cells
        wanted = dict(zip(self._btss, plans, strict=False))
        # A running BTS takes no new ARFCN. All go first, as one may take over another's carrier.
        for bts, on_air in list(self._on_air.items()):
            if on_air.carriers != wanted.get(bts):
                bts.disconnect()
        for bts, reduction in zip(self._btss, reductions, strict=False):
            # Only osmo-bts-trx is known to take a new level in every version.
            changes = bts in self._on_air and self._on_air[bts].reduction != reduction
            if changes and between_items and bts.software.model != TRX_MODEL:
                bts.disconnect()
        for bts, cell, reduction in zip(self._btss, cells, reductions, strict=False):
            try:
                if bts not in self._on_air:
                    self._bring_up(bts, wanted[bts], reduction)
                    self._on_air[bts] = CellOnAir(bts, wanted[bts], cell, reduction, self._outlet)
                self._on_air[bts].configure(cell, reduction, cells)
            except BaseException:
                if bts.needed:
                    bts.disconnect()  # what state it is in is not known
                raise

    def _bring_up(self, bts: Bts, carriers: Carriers, reduction: int) -> None:
        restart, seconds = bts.configuration.restart, self._configuration.connect_seconds
        if restart and not bts.oml:
            restart()
        self._listener.rejected = bts.last_loss = ""
        self._listener.losses.clear()
        if not await_process(self._clock, lambda: bts.oml, seconds):
            rejected = self._listener.rejected
            if loss := bts.last_loss or self._listener.losses.get(bts.configuration.address):
                raise BenchError(
                    f"{bts} connected, but dropped: {loss}{bts.configuration.account()}"
                )
            raise BenchError(
                f"{bts} did not connect to {self._configuration.address} within {seconds:g} s"
                + f"; {rejected} was rejected" * bool(rejected)
                + bts.configuration.account()
            )
        bts.needed = True
        management.bring_up(bts, carriers, reduction, seconds)

    def _gone(self, bts: Bts) -> None:
        self._on_air.pop(bts, None)
        for channel in _channels(bts):
            channel.forget()

    def _dispatch(self, bts: Bts, trx: int, message: rsl.Message) -> None:
        if not (on_air := self._on_air.get(bts)):
            return
        if message.type == rsl.Type.CHANNEL_REQUIRED:
            on_air.channel_required(message)
        elif isinstance(channel := bts.channels.get(Slot(trx, message.channel or 0)), AbisChannel):
            channel.receive(message)
        elif message.type == rsl.Type.ERROR_REPORT:
            self._refuse(f"{bts} refuses a message for cell {on_air.cell.name}: {message.cause}")
        elif message.type == rsl.Type.DELETE_INDICATION:
            self._refuse(f"{bts} has discarded an IMMEDIATE ASSIGNMENT, as its AGCH is overloaded")

    def _refuse(self, reason: str) -> None:
        def refuse() -> None:
            raise Refused(reason)

        self._outlet.later(refuse)


def _channels(bts: Bts) -> list[AbisChannel]:
    return [channel for channel in bts.channels.values() if isinstance(channel, AbisChannel)]
