"""The MS as a whole: its parts, how they are wired, and how layer 1 reaches them."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, TypeVar

from ..codec.bearer import BearerCapability
from ..codec.rr_elements import ChannelType
from ..pics import Profile, Service
from ..radio import primitives as l1
from ..radio.clock import Clock
from ..radio.datalink import DataLink
from ..radio.uu import Uu
from .cc import Call, CallControl, Dtmf
from .equipment import Equipment
from .groups import GroupCallControl, GroupRr, Notifications
from .interfaces import TransactionId
from .mm import CommonProcedures, MobilityManagement, Registration
from .network_time import NetworkTime
from .plmn import PlmnSelection
from .power import Power
from .rr import (
    BcchReader,
    CellSelection,
    Channel,
    ChannelChange,
    Command,
    EstablishmentCauses,
    RadioResource,
    RandomAccess,
    Screening,
)
from .rrc import RadioResourceControl
from .short_messages import ShortMessages
from .sim import Sim
from .supplementary import SupplementaryServices
from .timers import Timers
from .user import User

T = TypeVar("T")


@dataclass(frozen=True)
class Parts:
    """What an MS is built from. A subclass in place of a part gives a different MS.

    The names and the order of the fields are public, so a new part goes at the end.
    """

    timers: Timers = field(default_factory=Timers)
    sim: type[Sim] = Sim
    camping: type[CellSelection] = CellSelection
    channel: type[Channel] = Channel
    channel_change: type[ChannelChange] = ChannelChange
    random_access: type[RandomAccess] = RandomAccess
    rr: type[RadioResource] = RadioResource
    rrc: type[RadioResourceControl] = RadioResourceControl
    notifications: type[Notifications] = Notifications
    group_rr: type[GroupRr] = GroupRr
    mm: type[MobilityManagement] = MobilityManagement
    cc: type[CallControl] = CallControl
    call: type[Call] = Call
    dtmf: type[Dtmf] = Dtmf
    gcc: type[GroupCallControl] = GroupCallControl
    user: type[User] = User
    registration: type[Registration] = Registration
    plmns: type[PlmnSelection] = PlmnSelection
    power: type[Power] = Power
    services: type[SupplementaryServices] = SupplementaryServices
    time: type[NetworkTime] = NetworkTime
    causes: type[EstablishmentCauses] = EstablishmentCauses
    screening: type[Screening] = Screening
    common: type[CommonProcedures] = CommonProcedures
    bcch: type[BcchReader] = BcchReader
    data_link: type[DataLink] = DataLink
    sms: type[ShortMessages] = ShortMessages


class SeesStation:
    """A base for a fault or a variant that acts beyond the neighbours of its part.

    `station` is set once the part is made. No part of the reference MS has it.
    """

    station: "MobileStation"


_COMMON_CHANNELS = (l1.BCCH, l1.CCCH)


class MobileStation:
    """It is switched on as it is made."""

    def __init__(
        self,
        profile: Profile,
        clock: Clock,
        layer1: l1.Layer1,
        uu: Uu | None = None,
        parts: Parts | None = None,
    ) -> None:
        self.parts = parts = parts or Parts()
        self.profile, self.clock, self.timers = profile, clock, parts.timers
        self.me = me = Equipment(profile, clock, layer1, parts.timers)
        fit = self._fit
        self.sim = fit(parts.sim(profile))
        self.bcch = fit(parts.bcch(me))
        self.cell_selection = fit(parts.camping(me))
        self.channel = fit(parts.channel(me))
        # The channel sets its own type and T200 when the MS enters it.
        self.link = fit(parts.data_link(clock, self.channel, ChannelType.SDCCH_8, 0, network=False))
        self.random_access = fit(parts.random_access(me))
        self.rr = fit(parts.rr(me))
        self.rrc = fit(parts.rrc(me, uu)) if uu and "pc_CS" in profile else None
        self.notifications = fit(parts.notifications(me))
        self.group_rr = fit(parts.group_rr(me))
        self.mm = fit(parts.mm(me))
        self.cc = fit(parts.cc(me))
        self.gcc = fit(parts.gcc(me))
        self.registration = fit(parts.registration(me))
        self.common = fit(parts.common(me))
        self.plmns = fit(parts.plmns(me))
        self.power = fit(parts.power(me))
        self.services = fit(parts.services(me))
        self.sms = fit(parts.sms(me))
        self.time = fit(parts.time(me))
        self.causes = fit(parts.causes(me))
        self.screening = fit(parts.screening())
        self.user = fit(parts.user(me))
        self._wire_rr()
        self._wire_mm()
        self._wire_cm()
        self._wire_user()
        self._handlers: dict[type, Callable[[Any], None]] = {
            l1.PowerLevels: self.cell_selection.on_power_levels,
            l1.NeighbourLevels: self._on_neighbour_levels,
            l1.Synchronised: self.bcch.on_synchronised,
            l1.BlockSent: self.channel.on_block_sent,
            l1.BurstSent: self.rr.on_burst_sent,
        }
        layer1.attach(self._on_indication)
        self.cell_selection.select()

    def _fit(self, part: T) -> T:
        if isinstance(part, SeesStation):
            part.station = self
        return part

    def _wire_rr(self) -> None:
        sim, bcch, selection, channel = self.sim, self.bcch, self.cell_selection, self.channel
        rr, mm, notifications, group_rr = self.rr, self.mm, self.notifications, self.group_rr
        bcch.wire(sim=sim, selection=selection, rr=rr, channel=channel, notifications=notifications)
        selection.wire(sim=sim, plmns=self.plmns, bcch=bcch, rr=rr, group_rr=group_rr)
        channel.wire(
            link=self.link,
            bcch=bcch,
            rr=rr,
            notifications=notifications,
            group_rr=group_rr,
            screening=self.screening,
        )
        self.screening.wire(rr=rr, mm=mm)
        self.causes.wire(bcch=bcch, link=self.link, mm=mm)
        self.random_access.wire(bcch=bcch, rr=rr, causes=self.causes)
        rr.wire(
            sim=sim,
            bcch=bcch,
            cell_selection=selection,
            channel=channel,
            random_access=self.random_access,
            new_channel_change=self._new_channel_change,
            mm=mm,
            notifications=notifications,
            group_rr=group_rr,
        )
        notifications.wire(sim=sim, bcch=bcch, rr=rr, group_rr=group_rr)
        group_rr.wire(
            sim=sim,
            bcch=bcch,
            cell_selection=selection,
            channel=channel,
            rr=rr,
            mm=mm,
            notifications=notifications,
            user=self.gcc,
        )
        if self.rrc:
            self.rrc.wire(sim=sim, cell_selection=selection, coder=rr, mm=mm)

    def _wire_mm(self) -> None:
        sim, mm, plmns, registration = self.sim, self.mm, self.plmns, self.registration
        plmns.wire(sim=sim, cell_selection=self.cell_selection)
        registration.wire(sim=sim, plmns=plmns, wake=mm.on_idle)
        self.common.wire(sim=sim, registration=registration, send=mm.send)
        mm.wire(
            sim=sim,
            access=self.rr,
            plmns=plmns,
            registration=registration,
            common=self.common,
            time=self.time,
        )

    def _wire_cm(self) -> None:
        """Each entity registers with MM as it is wired."""
        self.cc.wire(mm=self.mm, new_call=self._new_call)
        self.services.wire(mm=self.mm)
        self.sms.wire(mm=self.mm)
        self.gcc.wire(
            sim=self.sim,
            mm=self.mm,
            cc=self.cc,
            notifications=self.notifications,
            group_rr=self.group_rr,
        )

    def _wire_user(self) -> None:
        self.power.wire(sim=self.sim, mm=self.mm, rr=self.rr, cell_selection=self.cell_selection)
        self.user.wire(
            sim=self.sim,
            power=self.power,
            plmns=self.plmns,
            time=self.time,
            cc=self.cc,
            services=self.services,
            sms=self.sms,
            gcc=self.gcc,
            group_rr=self.group_rr,
            notifications=self.notifications,
        )

    def _new_channel_change(self, command: Command) -> ChannelChange:
        change = self.parts.channel_change(
            self.me,
            command,
            bcch=self.bcch,
            channel=self.channel,
            random_access=self.random_access,
            rr=self.rr,
        )
        return self._fit(change)

    def _new_call(
        self, transaction_id: TransactionId, service: Service, bearers: tuple[BearerCapability, ...]
    ) -> Call:
        _, ti, incoming = transaction_id
        call = self._fit(self.parts.call(self.me, ti, service, bearers, incoming=incoming))
        call.wire(mm=self.mm, cc=self.cc, dtmf=self._fit(self.parts.dtmf(self.me, call)))
        return call

    def _on_indication(self, indication: l1.Indication) -> None:
        if type(indication) is not l1.Block:
            if handler := self._handlers.get(type(indication)):
                handler(indication)
        elif indication.channel in _COMMON_CHANNELS:
            self.bcch.on_block(indication)
        else:
            self.channel.on_block(indication)

    def _on_neighbour_levels(self, indication: l1.NeighbourLevels) -> None:
        self.channel.measurements.on_levels(indication)
        self.cell_selection.on_neighbour_levels(indication)
