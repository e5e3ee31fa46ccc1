"""Faults in the selection of a PLMN and a cell."""

from collections.abc import Sequence

from ...codec.common import LocationArea, Plmn
from ...radio import primitives as l1
from ..plmn import PlmnSelection
from ..rr import BcchReader, CellSelection
from .fault import fault


@fault("forbidden-plmn-not-stored", "A forbidden PLMN is forgotten when the MS is switched off.")
class ForbiddenPlmnNotStored(PlmnSelection):
    def stop(self) -> None:
        super().stop()
        self.sim.forbidden_plmns.clear()


@fault("forbidden-plmn-not-selectable", "The user cannot choose a forbidden PLMN.")
class ForbiddenPlmnNotSelectable(PlmnSelection):
    def select_manually(self, plmn: Plmn) -> None:
        if plmn not in self.sim.forbidden_plmns:
            super().select_manually(plmn)


@fault("no-plmn-after-forbidden", "Once a PLMN is forbidden, the MS selects no other.")
class NoPlmnAfterForbidden(PlmnSelection):
    def select_automatically(self) -> None:
        if not self.sim.forbidden_plmns:
            super().select_automatically()


@fault("forbidden-areas-outlast-power", "The lists of forbidden areas are never emptied.")
class ForbiddenAreasOutlastPower(PlmnSelection):
    def forget_areas(self) -> None:
        pass


@fault("one-forbidden-area", "The list of areas that are forbidden for roaming has one entry.")
class OneForbiddenArea(PlmnSelection):
    def on_roaming_not_allowed(self, area: LocationArea) -> None:
        self.no_roaming.clear()
        super().on_roaming_not_allowed(area)


@fault("home-plmn-not-preferred", "Where roaming is refused, the MS keeps to the visited PLMN.")
class HomePlmnNotPreferred(PlmnSelection):
    def on_roaming_not_allowed(self, area: LocationArea) -> None:
        super().on_roaming_not_allowed(area)
        self.selected = area.plmn


@fault("one-plmn-search", "The MS searches for a better PLMN only once.")
class OnePlmnSearch(PlmnSelection):
    def on_search_due(self) -> None:
        super().on_search_due()
        self._timer.stop()


@fault("plmn-search-in-manual-mode", "The MS searches for its home PLMN in manual mode too.")
class PlmnSearchInManualMode(PlmnSelection):
    def wants_search(self) -> bool:
        return self.selected != self.sim.home


@fault("plmn-search-early", "The first search for a better PLMN comes after 100 s.")
class PlmnSearchEarly(PlmnSelection):
    def first_search_seconds(self) -> float:
        return 100


@fault("plmn-search-late", "The first search for a better PLMN comes after 8 minutes.")
class PlmnSearchLate(PlmnSelection):
    def first_search_seconds(self) -> float:
        return 8 * 60


@fault("plmn-search-crosses-border", "The search takes the home PLMN from another country.")
class PlmnSearchCrossesBorder(PlmnSelection):
    def is_better(self, plmn: Plmn) -> bool:
        return self.rank(plmn) < self.rank(self.selected)


@fault("home-after-better-plmn", "Abroad, the MS goes home 20 s after it finds a better PLMN.")
class HomeAfterBetterPlmn(PlmnSelection):
    def first_search_seconds(self) -> float:
        return super().first_search_seconds() / 2

    def choose(self, found: Sequence[LocationArea]) -> None:
        before, periodic = self.selected, self._periodic
        super().choose(found)
        if periodic and self.selected != before:
            self.me.clock.after(20, self._go_home)

    def _go_home(self) -> None:
        self.selected = self.sim.home
        self.cell_selection.search()


@fault("plmn-search-takes-worse", "The search takes any other PLMN of the same country.")
class PlmnSearchTakesWorse(PlmnSelection):
    def is_better(self, plmn: Plmn) -> bool:
        return plmn.mcc == self.selected.mcc and plmn != self.selected


@fault("equivalent-home-ends-search", "With its home PLMN as equivalent, the MS does not search.")
class EquivalentHomeEndsSearch(PlmnSelection):
    def wants_search(self) -> bool:
        return super().wants_search() and self.sim.home not in self.equivalent


class _RejectsSi2ter(BcchReader):
    rejected: int | None = None

    def on_block(self, block: l1.Block) -> None:
        if block.channel == l1.BCCH and (block.octets or b"").startswith(b"\x01\x06\x03"):
            self.rejected = block.carrier
        if block.carrier != self.rejected:
            super().on_block(block)


@fault(
    "si2ter-spoils-cell",
    "A cell is given up whose SI 2ter has the L2 pseudo length 0.",
    _RejectsSi2ter,
)
class Si2terRejectsCell(CellSelection):
    def _camp_if_suitable(self) -> None:
        """The MS first reads a whole cycle of the BCCH."""
        bcch, carrier, camp = self.bcch, self.bcch.carrier, super()._camp_if_suitable
        assert isinstance(bcch, _RejectsSi2ter)

        def decide() -> None:
            if self._selecting and self.cell.is_read and bcch.carrier == carrier != bcch.rejected:
                camp()

        self.me.clock.after(2, decide)
