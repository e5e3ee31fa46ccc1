"""The carriers and timeslots with which a BTS serves a cell."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

from ...codec.rr_elements import ChannelDescription, ChannelType
from ..capabilities import CarrierPlan, Refused
from ..cells import Cell
from .configuration import BtsConfiguration
from .oml import Combination

_F, _H, _S = Combination.TCH_F, Combination.TCH_H, Combination.SDCCH_8
# Timeslots 1 to 7. They are fixed, as not every model can switch them. Each differs between the
# two rows: before 1.8, osmo-bts holds back an IMMEDIATE ASSIGNMENT for another TRX while TRX 0
# has an idle channel of the same number.
_ON_FIRST = (_S, _F, _F, _F, _F, _H, _H)
_ON_OTHERS = (_F, _S, _H, _H, _S, _F, _F)
_KINDS = {
    _F: ChannelType.TCH_F,
    _H: ChannelType.TCH_H,
    _S: ChannelType.SDCCH_8,
    Combination.COMBINED_CCCH: ChannelType.SDCCH_4,
}
# The power goes down in steps of this (TS 52.021 9.4.47).
STEP_DB = 2


class Slot(NamedTuple):
    """A TRX, and a channel number on it."""

    trx: int
    number: int


@dataclass(frozen=True)
class Carriers:
    """What is fixed at bring-up. `arfcns` is by TRX."""

    arfcns: tuple[int, ...]
    combined: bool
    bsic: int

    def combinations(self, trx: int) -> tuple[Combination, ...]:
        if trx:
            return (_F, *_ON_OTHERS)
        return (Combination.COMBINED_CCCH if self.combined else Combination.CCCH, *_ON_FIRST)

    def slot(self, description: ChannelDescription) -> Slot:
        if description.arfcn is None:
            raise Refused("the BTS is not set up for frequency hopping")
        if description not in self._channels(description.kind):
            raise Refused(f"the BTS has no channel {description}")
        return Slot(self.arfcns.index(description.arfcn), description.number)

    def fit(
        self, wanted: ChannelDescription, used: Collection[ChannelDescription]
    ) -> ChannelDescription:
        if wanted.kind == ChannelType.SDCCH_4 and not self.combined:
            wanted = replace(wanted, kind=ChannelType.SDCCH_8)
        free = [each for each in self._channels(wanted.kind) if each not in used]
        if not free and wanted.kind == ChannelType.SDCCH_4:
            return self.fit(replace(wanted, kind=ChannelType.SDCCH_8), used)
        if not free:
            raise Refused(f"the BTS has no free {wanted.kind}")
        # Another traffic carrier is nearer to a traffic carrier than that of the BCCH is.
        arfcn = wanted.arfcn if wanted.arfcn in self.arfcns else self.arfcns[-1]
        timeslots = {each.timeslot for each in used}

        def distance(each: ChannelDescription) -> tuple[int, ...]:
            return (
                each.arfcn != arfcn,
                each.timeslot in timeslots,
                abs(each.timeslot - wanted.timeslot),
                each.subchannel != wanted.subchannel,
            )

        return min(free, key=distance)

    def _channels(self, kind: ChannelType) -> Iterator[ChannelDescription]:
        """Only osmo-bts-trx can use another TSC than the BCC."""
        for trx, arfcn in enumerate(self.arfcns):
            for timeslot, combination in enumerate(self.combinations(trx)):
                if _KINDS.get(combination) == kind and (timeslot or not trx):
                    for subchannel in range(kind):
                        yield ChannelDescription(kind, timeslot, self.bsic & 7, arfcn, subchannel)


class AbisCarrierPlan(CarrierPlan):
    """The n-th BTS carries the n-th cell."""

    def __init__(self, btss: tuple[BtsConfiguration, ...]) -> None:
        self._btss = btss

    def fit_cell(self, index: int, cell: Cell) -> Cell:
        return fit_cell(self._btss[index], cell) if index < len(self._btss) else cell

    def check_cells(self, cells: tuple[Cell, ...]) -> None:
        plan_carriers(self._btss, cells)
        for bts, cell in zip(self._btss, cells, strict=False):
            power_reduction(bts, cell, alone=len(cells) == 1)

    def fit_channel(
        self,
        cells: tuple[Cell, ...],
        index: int,
        wanted: ChannelDescription,
        used: Collection[ChannelDescription],
    ) -> ChannelDescription:
        return plan_carriers(self._btss, cells)[index].fit(wanted, used)

    def check_channel(
        self, cells: tuple[Cell, ...], index: int, description: ChannelDescription
    ) -> None:
        plan_carriers(self._btss, cells)[index].slot(description)


def fit_cell(bts: BtsConfiguration, cell: Cell) -> Cell:
    arfcn = bts.arfcns[0] if bts.arfcns else cell.arfcn
    return replace(cell, arfcn=arfcn, bsic=bts.bsic, fixed_arfcns=bts.arfcns)


def plan_carriers(btss: tuple[BtsConfiguration, ...], cells: tuple[Cell, ...]) -> list[Carriers]:
    """For each cell. No two BTSs share a carrier."""
    if len(cells) > len(btss):
        raise Refused(f"{len(cells)} cells need as many BTSs, and the bench has {len(btss)}")
    taken = {cell.arfcn for cell in cells} | {arfcn for bts in btss for arfcn in bts.arfcns}
    plans = []
    for bts, cell in zip(btss, cells, strict=False):
        band = cell.band
        if fit_cell(bts, cell).arfcn != cell.arfcn:
            raise Refused(f"{bts} is fixed to ARFCN {bts.arfcns[0]}, not {cell.arfcn}")
        if outside := [arfcn for arfcn in bts.arfcns if arfcn not in band.arfcns]:
            raise Refused(f"{bts} is fixed to ARFCN {outside[0]}, outside the band {band.name}")
        if cell.control.ccch_conf > 1:
            raise Refused("the BTS has a CCCH on timeslot 0 only")
        _check_neighbours(cell, cells)
        choice = dict.fromkeys((*band.traffic, *band.bcch[1:], *band.arfcns))
        spare = [arfcn for arfcn in choice if arfcn not in taken]
        arfcns = bts.arfcns or (cell.arfcn, *spare[: bts.carriers - 1])
        taken.update(arfcns)
        plans.append(Carriers(arfcns, cell.control.combined, bts.bsic))
    return plans


def _check_neighbours(cell: Cell, cells: tuple[Cell, ...]) -> None:
    """A list that a case gives is sent unchanged, so it cannot follow a cell that was moved."""
    if cell.neighbours is None:
        return
    for other in cells:
        if other is not cell and other.fixed_arfcns and other.arfcn not in cell.neighbours:
            raise Refused(
                f"cell {other.name} is fixed to ARFCN {other.arfcn}, "
                f"which is not in the neighbour list of cell {cell.name}"
            )


def power_reduction(bts: BtsConfiguration, cell: Cell, *, alone: bool) -> int:
    """In steps. For a cell that is `alone` at the default level, any level will do."""
    if cell.si2ter:
        raise Refused("the BTS is not given SYSTEM INFORMATION TYPE 2ter")
    if not cell.level:
        raise Refused(f"cell {cell.name} must go off the air, and {bts} can only lower its level")
    steps = max(0, min(bts.level - cell.level, bts.most_reduction)) // STEP_DB
    missed = abs(bts.level - steps * STEP_DB - cell.level) > STEP_DB
    if missed and not (alone and cell.level == Cell.level):
        reach = f"{bts.level - bts.most_reduction} to " * bool(bts.most_reduction)
        raise Refused(
            f"cell {cell.name} needs {cell.level} dBµV, and {bts} gives {reach}{bts.level} dBµV"
        )
    return steps
