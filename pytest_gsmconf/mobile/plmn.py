"""PLMN selection, and the areas that are forbidden to the MS (TS 23.122 3.1, 4.4)."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from ..codec.common import LocationArea, Plmn
from ..radio.clock import Timer
from .equipment import Equipment
from .sim import Sim

if TYPE_CHECKING:
    from .rr import CellSelection

_BUSY_SECONDS = 10


class PlmnSelection:
    def __init__(self, me: Equipment) -> None:
        self.me = me
        self.automatic = True
        self.equivalent: tuple[Plmn, ...] = ()
        self.no_roaming: list[LocationArea] = []
        self.no_service: list[LocationArea] = []
        # Whether the user has just chosen the PLMN, which overrides what is forbidden.
        self._insisted = False
        self._periodic = False
        self._timer = Timer()

    def wire(self, *, sim: Sim, cell_selection: "CellSelection") -> None:
        self.sim = sim
        self.cell_selection = cell_selection
        self.selected = sim.location_area.plmn

    def start(self) -> None:
        """4.4.3.1: the MS begins with the registered PLMN."""
        if self.automatic:
            self.selected = self.sim.location_area.plmn
        self._await_search(self.first_search_seconds())

    def stop(self) -> None:
        """The MS is switched off, or loses its SIM."""
        self._timer.stop()
        self._insisted = self._periodic = False
        self.forget_areas()

    def forget_areas(self) -> None:
        self.no_roaming, self.no_service = [], []

    def suits(self, area: LocationArea) -> bool:
        """Whether a cell of this area may be camped on normally."""
        if self._insisted:
            return area.plmn == self.selected
        return area.plmn in (self.selected, *self.equivalent) and self._is_open(area)

    def _is_open(self, area: LocationArea) -> bool:
        return area.plmn not in self.sim.forbidden_plmns and area not in self.no_roaming

    def serves(self, area: LocationArea) -> bool:
        return self.suits(area) and (self._insisted or area not in self.no_service)

    def rank(self, plmn: Plmn) -> int:
        """4.4.3.1.1. The lower, the better."""
        order = (self.sim.home, *self.sim.preferred_plmns)
        return order.index(plmn) if plmn in order else len(order)

    def choose(self, found: Sequence[LocationArea]) -> None:
        """After a search that has found these areas, the strongest first."""
        periodic, self._periodic = self._periodic, False
        plmns = [area.plmn for area in found if self._is_open(area)]
        if periodic and any(map(self.suits, found)):
            plmns = [each for each in plmns if self.is_better(each)]
        elif not self.automatic:
            return
        self.selected = min(plmns, key=self.rank, default=self.selected)

    def is_better(self, plmn: Plmn) -> bool:
        """4.4.3.3.1: only the PLMNs of the present country count."""
        country = self.selected.country
        held = (each for each in (self.selected, *self.equivalent) if each.country == country)
        return plmn.country == country and self.rank(plmn) < min(map(self.rank, held))

    def select_manually(self, plmn: Plmn) -> None:
        self.automatic, self.selected, self._insisted, self.equivalent = False, plmn, True, ()
        self.cell_selection.search()

    def select_automatically(self) -> None:
        if not self.automatic:
            self.automatic, self._insisted = True, False
            self.cell_selection.search(everything=True)

    def on_registered(self, area: LocationArea, equivalent: tuple[Plmn, ...]) -> None:
        """TS 24.008 4.4.4.6."""
        self._insisted, self.selected, self.equivalent = False, area.plmn, equivalent
        self.sim.forbidden_plmns.discard(area.plmn)
        for areas in (self.no_roaming, self.no_service):
            areas[:] = [each for each in areas if each != area]

    def on_plmn_not_allowed(self, area: LocationArea) -> None:
        self._insisted = False
        if area.plmn != self.sim.home:
            self.sim.forbidden_plmns.add(area.plmn)
        else:
            self.no_roaming.append(area)

    def on_area_not_allowed(self, area: LocationArea) -> None:
        self._insisted = False
        self.no_service.append(area)

    def on_roaming_not_allowed(self, area: LocationArea) -> None:
        """The MS selects a PLMN again, beginning with the home PLMN."""
        self._insisted = False
        self.no_roaming.append(area)
        if self.automatic:
            self.selected = self.sim.home

    def first_search_seconds(self) -> float:
        return 60 * self.sim.search_minutes

    def wants_search(self) -> bool:
        return self.automatic and self.selected != self.sim.home

    def _await_search(self, seconds: float) -> None:
        self._timer.stop()
        if seconds:
            self._timer = self.me.clock.after(seconds, self.on_search_due)

    def on_search_due(self) -> None:
        wanted = self.wants_search()
        self._periodic = wanted and self.cell_selection.search(everything=True)
        busy = wanted and not self._periodic
        self._await_search(_BUSY_SECONDS if busy else 60 * self.sim.search_minutes)
