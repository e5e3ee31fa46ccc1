"""Cell selection and reselection (TS 45.008 clause 6). `BcchReader` reads each candidate."""

from typing import TYPE_CHECKING

from ...codec.common import LocationArea
from ...radio import primitives as l1
from ...radio.bands import BANDS, Band
from ...radio.clock import Timer
from ..equipment import Equipment
from ..plmn import PlmnSelection
from ..sim import Sim
from .bcch import BcchReader, ServingCell

if TYPE_CHECKING:
    from ..groups import GroupRr
    from .entity import RadioResource

_RESELECTION_SECONDS = 5
_READING_SECONDS = 5
_RESCAN_SECONDS = 2
# How often an MS on a cell that does not suit it looks for one that does.
_LIMITED_SEARCH_SECONDS = 50
_UNSUITABLE_SECONDS = 30
_TEST_MCC = "001"
_ROAMING_BANDS = ("900", "1800", "850", "1900")


class CellSelection:
    def __init__(self, me: Equipment) -> None:
        self.me = me
        self.camped = False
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
        self._avoided: int | None = None
        self._unsuitable_until: dict[int, float] = {}
        self._suitable = True

    def wire(
        self,
        *,
        sim: Sim,
        plmns: PlmnSelection,
        bcch: BcchReader,
        rr: "RadioResource",
        group_rr: "GroupRr",
    ) -> None:
        self.sim = sim
        self.plmns = plmns
        self.bcch = bcch
        self.rr = rr
        self.group_rr = group_rr

    @property
    def cell(self) -> ServingCell:
        """The serving cell, or the candidate that is being read."""
        return self.bcch.cell

    def search(self, *, everything: bool = False) -> bool:
        """Start a search if the MS is idle, and say so. `everything` reads each cell first."""
        if self.rr.idle_in is None and not self._selecting:
            return False
        self.select()
        self._reads_all = everything
        return True

    def avoid_cell(self) -> None:
        """6.6.2: after a random access has failed, any other cell comes first."""
        self._avoided = self.cell.carrier

    def bands(self) -> list[Band]:
        """The bands to search. With a SIM of the test network, only the band under test."""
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
                self._levels, key=lambda c: (c != self._avoided, self._levels[c])
            )
            self._avoided = None
            self._try_next()

    def _try_next(self) -> None:
        self._timer.stop()
        if not self._candidates and self._passed_over:
            self._choose_network()
        if not self._candidates:
            self._timer = self.me.clock.after(_RESCAN_SECONDS, self.select)
            return
        self.camped, self._selecting, self._better = False, True, None
        carrier = self._candidates.pop()
        holding = (band for band in self.bands() if band.holds(carrier))
        self.me.use_band(next(holding, self.me.profile.band))
        self.bcch.read_cell(carrier)
        self._timer = self.me.clock.after(_READING_SECONDS, self._try_next)

    def on_synchronisation(self, *, found: bool) -> None:
        if self._selecting and not found:
            self._try_next()
        elif self.camped and not found:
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

    def on_system_information(self) -> None:
        """A message of the BCCH has been read for the first time, or has changed."""
        cell = self.cell
        if cell.si3:
            self._areas[cell.carrier] = cell.si3.location_area
        if cell.is_read and self._selecting:
            self._camp_if_suitable()
        elif cell.is_read and self.camped and not (self._no_longer_suitable() and self.search()):
            self.rr.on_camped()

    def _no_longer_suitable(self) -> bool:
        return self._suitable and not self.plmns.suits(self.bcch.si3.location_area)

    def _camp_if_suitable(self) -> None:
        previous, self._reselected_from = self._reselected_from, None
        weak = self._levels.get(self.cell.carrier, 63) <= self.bcch.si3.selection.rxlev_access_min
        if (
            self.bcch.si3.rach.barred
            or weak
            or (previous and not self._beats(self.cell.carrier, previous))
        ):
            self._try_next()
            return
        area = self.bcch.si3.location_area
        suitable = self.plmns.suits(area)
        if previous and self._suitable and not suitable:
            self._unsuitable_until[self.cell.carrier] = self.me.clock.now + _UNSUITABLE_SECONDS
            self._try_next()
            return
        if self._reads_all or not (suitable or previous or self._takes_any):
            self._passed_over[self.cell.carrier] = area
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

    def measure_neighbours(self, wanted: bool) -> None:
        band, cell = self.me.band, self.cell
        carriers = {cell.carrier, *map(band.carrier, cell.neighbours or ())}
        self._better = None
        self.me.layer1.request(l1.MeasureNeighbours(tuple(sorted(carriers)) if wanted else ()))

    def resume(self) -> None:
        """Camp again on the cell of the channel that was left."""
        if self._avoided is not None or (self.cell.is_read and self._no_longer_suitable()):
            self.select()
        else:
            self._return_to_cell()

    def _return_to_cell(self) -> None:
        if self.camped and self.cell.is_read:
            self.bcch.synchronise()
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
