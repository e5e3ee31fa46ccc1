"""Cell selection and reselection, and what the serving cell broadcasts (TS 45.008 clause 6)."""

from dataclasses import dataclass, field
from typing import Protocol

from ..codec import DecodeError, Message, broadcast, decode_block
from ..codec.common import LocationArea, MobileIdentity
from ..codec.rest_octets import NchPosition
from ..radio import primitives as l1
from ..radio import tdma
from ..radio.bands import BANDS, Band
from ..radio.clock import Timer
from .equipment import Equipment

_RESELECTION_SECONDS = 5
_READING_SECONDS = 5
_RESCAN_SECONDS = 2
# How often an MS on a cell that does not suit it looks for one that does.
_LIMITED_SEARCH_SECONDS = 50
_UNSUITABLE_SECONDS = 30
_TEST_MCC = "001"
_ROAMING_BANDS = ("900", "1800", "850", "1900")
_PAGING_TYPES = frozenset(
    bytes([each.TYPE])
    for each in (broadcast.PagingRequest1, broadcast.PagingRequest2, broadcast.PagingRequest3)
)


@dataclass
class ServingCell:
    """As far as it has been read. `si3` holds most of it."""

    carrier: int
    allocation: tuple[int, ...] | None = None
    nch: NchPosition | None = None
    neighbours: tuple[int, ...] | None = None
    si3: broadcast.SystemInformation3 | None = None
    paging: tdma.Schedule | None = None
    blocks: set[bytes] = field(default_factory=set)

    def reallocate(self, arfcns: tuple[int, ...]) -> None:
        """By a command on a channel. It holds until the BCCH is next read."""
        self.allocation, self.blocks = arfcns, set()

    @property
    def is_read(self) -> bool:
        return None not in (self.allocation, self.neighbours) and self.si3 is not None


class Sim(Protocol):
    @property
    def imsi(self) -> MobileIdentity: ...


class Plmns(Protocol):
    def suits(self, area: LocationArea) -> bool: ...

    def choose(self, found: list[LocationArea]) -> None: ...


class Rr(Protocol):
    @property
    def idle_in(self) -> LocationArea | None: ...

    @property
    def may_reselect(self) -> bool: ...

    def on_camped(self) -> None: ...

    def on_common_block(self, message: Message, frame: int) -> None: ...


class Channel(Protocol):
    @property
    def assignment(self) -> object | None: ...


class Notifications(Protocol):
    @property
    def monitors_on_channel(self) -> bool: ...

    def on_new_cell(self) -> None: ...


class GroupRr(Protocol):
    def on_reselection(self) -> None: ...


class Camping:
    def __init__(self, me: Equipment) -> None:
        self.me = me
        self.cell = ServingCell(0)
        self.camped = self.synchronised = False
        self._ccch_mode = l1.CcchMode.NONE
        self._candidates: list[int] = []
        self._unmeasured: list[Band] = []
        self._levels: dict[int, int] = {}
        self._areas: dict[int, LocationArea] = {}
        self._better: tuple[int, float] | None = None
        self._reselected_from: ServingCell | None = None
        self._selecting = False
        self._timer, self._limited_search = Timer(), Timer()
        # Of a search: the cells that were read and passed over, and whether it must read all.
        self._passed_over: dict[int, LocationArea] = {}
        self._reads_all = False
        self._takes_any = False
        self._shunned: int | None = None
        self._unsuitable_until: dict[int, float] = {}
        self._suitable = True

    def wire(
        self,
        *,
        rr: Rr,
        channel: Channel,
        notifications: Notifications,
        group_rr: GroupRr,
        sim: Sim,
        plmns: Plmns,
    ) -> None:
        self.sim = sim
        self.plmns = plmns
        self.rr = rr
        self.channel = channel
        self.notifications = notifications
        self.group_rr = group_rr

    @property
    def si3(self) -> broadcast.SystemInformation3:
        assert self.cell.si3
        return self.cell.si3

    @property
    def carrier(self) -> int:
        return self.cell.carrier

    def search(self, *, everything: bool = False) -> bool:
        """Select anew if the MS is free to, and say so. `everything` reads each cell first."""
        if self.rr.idle_in is None and not self._selecting:
            return False
        self.select()
        self._reads_all = everything
        return True

    def shun_cell(self) -> None:
        """6.6.2: after a random access has failed, any other cell comes first."""
        self._shunned = self.cell.carrier

    def bands(self) -> list[Band]:
        """Those that are searched. A SIM of the test network keeps the MS to the PIXIT's."""
        profile = self.me.profile
        if self.sim.imsi.digits.startswith(_TEST_MCC):
            return [profile.band]
        others = (BANDS[name] for name in _ROAMING_BANDS if name in profile.bands)
        return list(dict.fromkeys((profile.band, *others)))

    def select(self) -> None:
        """Search the bands for the best cell."""
        self.switch_off()
        self._unmeasured = self.bands()
        self._measure_band()

    def _measure_band(self) -> None:
        band = self._unmeasured.pop(0)
        first, last = band.carrier(band.arfcns[0]), band.carrier(band.arfcns[-1])
        self.me.layer1.request(l1.MeasurePower(first, last))
        self._selecting = True

    def switch_off(self) -> None:
        self._timer.stop()
        self.camped = self._selecting = False
        self._levels, self._reselected_from = {}, None
        self._limited_search.stop()
        self._passed_over, self._reads_all, self._takes_any = {}, False, False
        self.me.layer1.request(l1.Reset())

    def on_power_levels(self, indication: l1.PowerLevels) -> None:
        self._levels.update(each for each in indication.levels if each[1])
        if indication.last and self._selecting and self._unmeasured:
            self._measure_band()
        elif indication.last and self._selecting:
            self._candidates = sorted(
                self._levels, key=lambda c: (c != self._shunned, self._levels[c])
            )
            self._shunned = None
            self._try_next()

    def _try_next(self) -> None:
        self._timer.stop()
        if not self._candidates and self._passed_over:
            self._choose_network()
        if not self._candidates:
            self._timer = self.me.clock.after(_RESCAN_SECONDS, self.select)
            return
        self.camped, self._selecting, self._better = False, True, None
        self.cell, self._ccch_mode = ServingCell(self._candidates.pop()), l1.CcchMode.NONE
        holding = (band for band in self.bands() if band.holds(self.carrier))
        self.me.use_band(next(holding, self.me.profile.band))
        self.notifications.on_new_cell()
        self._synchronise()
        self._timer = self.me.clock.after(_READING_SECONDS, self._try_next)

    def _synchronise(self) -> None:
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
        if self._selecting and not self.synchronised:
            self._try_next()
        elif self.camped and not self.synchronised:
            self.select()
        elif self.camped:
            self._timer.stop()
            self.measure_neighbours(True)
            self.rr.on_camped()

    def _choose_network(self) -> None:
        """With no cell that suits, the strongest gives limited service (TS 43.022 3.4)."""
        found, self._passed_over = self._passed_over, {}
        self.plmns.choose(list(found.values()))
        suitable = [carrier for carrier, area in found.items() if self.plmns.suits(area)]
        self._candidates = (suitable or list(found))[::-1]
        self._reads_all, self._takes_any = False, True

    def on_block(self, block: l1.Block) -> None:
        """Of the BCCH or the CCCH."""
        cell, octets = self.cell, block.octets
        if octets is None or block.carrier != cell.carrier:
            return
        if block.channel == l1.BCCH:
            if octets in cell.blocks:
                return
        elif octets[2:3] in _PAGING_TYPES:
            paging = cell.paging
            if not paging or block.frame % paging.period != paging.starts[0]:
                return  # TS 45.002 6.5.1: another paging group's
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
            cell.si3, self._areas[cell.carrier] = message, message.location_area
            cell.paging = tdma.paging_schedule(self.sim.imsi.digits, message.control)
            combined = message.control.combined
            self._ccch_mode = l1.CcchMode.COMBINED if combined else l1.CcchMode.NON_COMBINED
            self.listen_to_common_channels()
        if cell.is_read and self._selecting:
            self._camp_if_suitable()
        elif cell.is_read and self.camped and not (self._misfits() and self.search()):
            self.rr.on_camped()

    def _misfits(self) -> bool:
        """Whether the cell suited when it was taken, and no longer does."""
        return self._suitable and not self.plmns.suits(self.si3.location_area)

    def _camp_if_suitable(self) -> None:
        previous, self._reselected_from = self._reselected_from, None
        weak = self._levels.get(self.cell.carrier, 63) <= self.si3.selection.rxlev_access_min
        if (
            self.si3.rach.barred
            or weak
            or (previous and not self._beats(self.cell.carrier, previous))
        ):
            self._try_next()
            return
        area = self.si3.location_area
        suitable = self.plmns.suits(area)
        if previous and self._suitable and not suitable:
            self._unsuitable_until[self.carrier] = self.me.clock.now + _UNSUITABLE_SECONDS
            self._try_next()
            return
        if self._reads_all or not (suitable or previous or self._takes_any):
            self._passed_over[self.carrier] = area
            self._try_next()
            return
        self._timer.stop()
        self.camped, self._selecting, self._suitable = True, False, suitable
        self._passed_over, self._takes_any = {}, False
        self._await_limited_search()
        self.measure_neighbours(True)
        self.rr.on_camped()

    def _await_limited_search(self) -> None:
        def search() -> None:
            if not self.search():
                self._await_limited_search()

        self._limited_search.stop()
        if not self._suitable:
            self._limited_search = self.me.clock.after(_LIMITED_SEARCH_SECONDS, search)

    def listen_to_common_channels(self) -> None:
        """On a channel, they are read only for the sake of the NCH."""
        listens = not self.channel.assignment or self.notifications.monitors_on_channel
        self.me.layer1.request(l1.SetCcchMode(self._ccch_mode if listens else l1.CcchMode.NONE))

    def measure_neighbours(self, wanted: bool) -> None:
        band, cell = self.me.band, self.cell
        carriers = {cell.carrier, *map(band.carrier, cell.neighbours or ())}
        self._better = None
        self.me.layer1.request(l1.MeasureNeighbours(tuple(sorted(carriers)) if wanted else ()))

    def follow_handover(self, carrier: int) -> None:
        if carrier != self.cell.carrier:
            self.cell = ServingCell(carrier)
            self.notifications.on_new_cell()

    def resume(self) -> None:
        """Camp again on the cell of the channel that was left."""
        if self._shunned is not None or (self.cell.is_read and self._misfits()):
            self.select()
        else:
            self._return_to_cell()

    def _return_to_cell(self) -> None:
        if self.camped and self.cell.is_read:
            self._synchronise()
            self._timer.stop()
            self._timer = self.me.clock.after(_READING_SECONDS, self.select)
        else:
            self._candidates = [self.cell.carrier]
            self._try_next()

    def on_neighbour_levels(self, indication: l1.NeighbourLevels) -> None:
        """6.6.2, with C2 equal to C1."""
        if not self.camped or not self.rr.may_reselect:
            return
        levels = self._levels = dict(indication.levels)
        serving, now = self.cell.carrier, self.me.clock.now
        if levels.get(serving, 0) == max(levels.values(), default=0) > 0:
            self._better = None
            return
        usable = [c for c in levels if self._unsuitable_until.get(c, now) <= now]
        best = max(usable, key=levels.__getitem__, default=serving)
        beaten, lost = self._beats(best, self.cell), levels.get(serving) == 0
        if not (beaten or lost):
            self._better = None
        elif not self._better or self._better[0] != best:
            self._better = best, self.me.clock.now
        elif self.me.clock.now - self._better[1] >= _RESELECTION_SECONDS:
            if beaten and not lost:
                self.reselect(best)
            else:
                self.group_rr.on_reselection()
                self.select()

    def _beats(self, carrier: int, cell: ServingCell) -> bool:
        assert cell.si3
        area = cell.si3.location_area
        margin = 0 if self._areas.get(carrier, area) == area else 2 * cell.si3.selection.hysteresis
        return self._levels.get(carrier, 0) > self._levels.get(cell.carrier, 0) + margin

    def reselect(self, carrier: int) -> None:
        self.group_rr.on_reselection()
        self._reselected_from, self._candidates = self.cell, [self.cell.carrier, carrier]
        self._try_next()
