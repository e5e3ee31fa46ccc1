"""The virtual base station, held to what the BTSs of a configuration can do and see."""

from collections.abc import Callable
from dataclasses import replace

from ..codec import Message
from ..codec.rr_elements import ChannelDescription, ChannelMode, MultiRateConfiguration
from ..mmi import CannotTell
from ..radio.clock import Clock
from ..radio.packets import UmPacket
from .abis import AbisBaseStation, AbisConfiguration, Need
from .abis.carriers import fit_cell, plan_carriers
from .abis.frames import can_be_marked
from .abis.lacks import check_handover, check_notification, check_paging, lacks, needs_of
from .abis.observer import GAP_SECONDS, check_listening, check_speech
from .cells import Cell
from .interface import Activation, BaseStation, Channel, Refused, Uplink
from .observer import Observer, Traffic
from .own import VirtualBaseStation, VirtualLayer1
from .own.channel import VirtualChannel
from .own.observer import VirtualObserver


class _LimitedObserver(VirtualObserver):
    timing_advance, tuned_since = Observer.timing_advance, Observer.tuned_since
    mode_problem, reports = Observer.mode_problem, Observer.reports
    transmitter, normal_bursts = Observer.transmitter, Observer.normal_bursts

    def __init__(self, clock: Clock, layer1: VirtualLayer1, abis: AbisConfiguration) -> None:
        super().__init__(clock, layer1)
        self._abis = abis

    def is_on(self, channel: Channel | None) -> bool:
        if channel is None or not self.transmits(channel):
            raise CannotTell(Need.TUNING.value)
        return True

    def transmits(self, channel: Channel) -> bool:
        check_listening(channel)
        return super().is_on(channel) and not self._layer1.mode.receive_only

    def downlink_problem(self, channel: Channel) -> str | None:
        raise CannotTell(Need.DOWNLINK.value)

    def latest_traffic(self, channel: Channel) -> Traffic | None:
        check_speech(channel)
        frame = super().latest_traffic(channel)
        if not frame or frame.time < self._clock.now - GAP_SECONDS:
            reasons = lacks(self._abis, (channel.cell,), [Need.MARKED_FRAMES])
            if Need.MARKED_FRAMES.value in reasons and can_be_marked(channel.activation):
                raise CannotTell(Need.MARKED_FRAMES.value)
        return frame

    def emission_since(self, time: float, channel: Channel) -> str | None:
        if emission := super().emission_since(time, channel):
            return emission
        raise CannotTell(Need.SILENCE.value)


class LimitedBaseStation(VirtualBaseStation):
    capabilities = replace(AbisBaseStation.capabilities, sends_physical_information=False)
    frame_in = BaseStation.frame_in

    def __init__(self, clock: Clock, layer1: VirtualLayer1, abis: AbisConfiguration) -> None:
        super().__init__(clock, layer1)
        self.observer = _LimitedObserver(clock, layer1, abis)
        self._abis = abis
        self._cells: dict[str, Cell] = {}
        self._channels: list[Channel] = []

    def fit_cell(self, index: int, cell: Cell) -> Cell:
        btss = self._abis.btss
        return fit_cell(btss[index], cell) if index < len(btss) else cell

    def fit(self, cell: str, description: ChannelDescription) -> ChannelDescription:
        plans = plan_carriers(self._abis.btss, tuple(self._cells.values()))
        used = [each.description for each in self._channels if each.active]
        return plans[list(self._cells).index(cell)].fit(description, used)

    def switch_on(
        self,
        cells: tuple[Cell, ...],
        indicate: Callable[[Uplink], None],
        capture: Callable[[UmPacket], None],
    ) -> None:
        self._cells = {cell.name: cell for cell in cells}
        self._require()
        super().switch_on(cells, indicate, capture)

    def configure(self, cell: Cell) -> None:
        self._cells[cell.name] = cell
        self._require()
        super().configure(cell)

    def activate(self, cell: str, activation: Activation) -> Channel:
        require = self._require

        class LimitedChannel(VirtualChannel):
            def modify_mode(
                self, mode: ChannelMode, multirate: MultiRateConfiguration | None = None
            ) -> None:
                require(*needs_of(replace(self.activation, mode=mode)))
                super().modify_mode(mode, multirate)

        plans = plan_carriers(self._abis.btss, tuple(self._cells.values()))
        plans[list(self._cells).index(cell)].slot(activation.description)
        check_handover(activation)
        require(*needs_of(activation))
        self._channels.append(LimitedChannel(self._bts, self._broadcasters[cell], activation))
        return self._channels[-1]

    def page(self, cell: str, request: Message, imsi: str) -> None:
        check_paging(request)
        super().page(cell, request, imsi)

    def notify(self, cell: str, notification: Message | None, blocks: tuple[int, ...] = ()) -> None:
        if notification:
            self._require(Need.GROUP_CALLS)
            check_notification(self._cells[cell], notification, blocks)
        super().notify(cell, notification, blocks)

    def _require(self, *needs: Need) -> None:
        for reason in lacks(self._abis, tuple(self._cells.values()), needs):
            raise Refused(reason)
