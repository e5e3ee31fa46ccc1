"""Cells and what they broadcast (TS 51.010-1 26.1.1, 26.6.14, 26.14.10)."""

from collections.abc import Callable, Collection
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from typing import NamedTuple

from ..codec import Message, broadcast, encode_block
from ..codec.common import IdentityType, LocationArea, MobileIdentity, Plmn
from ..codec.damage import damaged
from ..codec.frequency_list import BIT_MAP_0, VARIABLE_BIT_MAP, FrequencyList
from ..codec.message import Change, Standard
from ..codec.rest_octets import NchPosition, SelectionRest, Si1Rest, Si3RestWith2ter, Si6Rest
from ..codec.rr_elements import CellOptions, CellSelection, ControlChannels, RachControl
from ..mmi import BenchError
from ..radio.bands import Band

NCC = 1
BCC = 5
# 63 dBµV emf is -50 dBm, which is RXLEV 60.
RXLEV_BELOW_DBUV = 3
# What a free block of the CCCH holds.
EMPTY_PAGING = broadcast.PagingRequest1(identity_1=MobileIdentity(IdentityType.NONE))


class Si2ter(NamedTuple):
    """SYSTEM INFORMATION TYPE 2ter: neighbours in another band, and its L2 pseudo length."""

    arfcns: tuple[int, ...]
    pseudo_length: int = 18

    @property
    def block(self) -> bytes:
        message = broadcast.SystemInformation2ter(neighbours=FrequencyList(self.arfcns, 512))
        return bytes([self.pseudo_length << 2 | 1]) + encode_block(message)[1:]


@dataclass(frozen=True)
class Cell:
    """`level` is in dBµV emf, and 0 is off the air. `nln` is that of SYSTEM INFORMATION TYPE 6."""

    band: Band
    arfcn: int
    name: str = "A"
    level: int = 63
    lac: int = 1
    identity: int = 1
    control: ControlChannels = field(default_factory=ControlChannels)
    rach: RachControl = field(default_factory=RachControl)
    selection: CellSelection = field(default_factory=CellSelection)
    selection_rest: SelectionRest = field(default_factory=SelectionRest)
    nch: NchPosition | None = None
    nln: int | None = None
    # ARFCNs that the cell lists beside those of its band.
    more_neighbours: tuple[int, ...] = ()
    # By default the home network of the test SIM.
    plmn: Plmn | None = None
    si2ter: Si2ter | None = None
    bsic: int = NCC << 3 | BCC
    # Its carriers, on a bench that must keep to them.
    fixed_arfcns: tuple[int, ...] = ()
    # The cell allocation, if it is not the default one of the band.
    carriers: FrequencyList | None = None
    ncc_permitted: int = 1 << NCC
    # What is done to its system information: the type, and a change.
    damage: tuple[tuple[int, Change], ...] = ()
    in_band_paging: bool = True
    # The lists of SYSTEM INFORMATION TYPE 5 and 5bis, if they are not that of type 2.
    sacch_lists: tuple[FrequencyList, ...] = ()
    # Of SYSTEM INFORMATION TYPE 3 and 6: power control, DTX and the radio link timeout.
    options: CellOptions = field(default_factory=CellOptions)
    # The whole neighbour list, in place of the default list of the band.
    neighbours: tuple[int, ...] | None = None

    @property
    def carrier(self) -> int:
        return self.band.carrier(self.arfcn)

    @cached_property
    def rxlev(self) -> int:
        return max(0, min(63, self.level - RXLEV_BELOW_DBUV))

    @property
    def location_area(self) -> LocationArea:
        return LocationArea(*self.plmn or ("001", self.band.mnc), self.lac)

    @property
    def nch_blocks(self) -> tuple[int, ...]:
        assert self.nch
        return tuple(range(self.nch.first_block, self.nch.first_block + self.nch.blocks))

    @property
    def allocation(self) -> tuple[int, ...]:
        if self.fixed_arfcns:
            return tuple(sorted(self.fixed_arfcns))
        if self.carriers:
            return self.carriers.arfcns
        band = self.band
        groups = (band.nch_group_arfcn, band.facch_group_arfcn, band.talker_handover_arfcn)
        return tuple(sorted({self.arfcn, *band.traffic, *(groups if self.nch else ())}))


# The cells of a case, for the band under test. The MS begins on the first.
Layout = Callable[[Band], tuple[Cell, ...]]


def default_cell(band: Band, *, reestablishment: bool = True) -> Cell:
    """Cell A of 26.1.1."""
    rach = RachControl(reestablishment_forbidden=not reestablishment)
    return Cell(band, band.bcch[0], rach=rach)


def asci_cell(band: Band) -> Cell:
    """Cell A of 26.14, with an NCH."""
    control = ControlChannels(bs_ag_blks_res=1)
    cell = default_cell(band, reestablishment=False)
    return replace(cell, arfcn=band.asci_bcch[0], control=control, nch=NchPosition(1, 1))


def neighbour_of(cell: Cell, *, lac: int = 1) -> Cell:
    """Cell B: like `cell`, on the first neighbour's carrier and 10 dB weaker."""
    return replace(cell, name="B", arfcn=cell.band.neighbours[0], level=53, identity=2, lac=lac)


def reestablishment_allowed(band: Band) -> tuple[Cell, ...]:
    """The default layout."""
    return (default_cell(band, reestablishment=True),)


def one_asci_cell(band: Band) -> tuple[Cell, ...]:
    """The layout of most cases of 26.14."""
    return (asci_cell(band),)


def with_neighbour(band: Band) -> tuple[Cell, ...]:
    """The layout of the default cell and cell B."""
    return default_cell(band), neighbour_of(default_cell(band))


def check_names(cells: tuple[Cell, ...]) -> None:
    """Steps and indications know a cell by its name, so no two cells may share one."""
    names = [cell.name for cell in cells]
    if repeated := [name for name in names if names.count(name) > 1]:
        raise BenchError(f"several cells have the name {repeated[0]}; give each its own")


def neighbour_list(arfcns: Collection[int], band: Band) -> FrequencyList:
    """In the default format of the band, or else in the first format that holds these ARFCNs."""
    listed = tuple(sorted(set(arfcns)))
    for range_size in (band.list_range, BIT_MAP_0, 128, 256, 512, 1024, VARIABLE_BIT_MAP):
        with suppress(ValueError):
            (found := FrequencyList(listed, range_size)).encode()
            return found
    raise ValueError(f"no format of a neighbour list holds the {len(listed)} ARFCNs {listed}")


@lru_cache(maxsize=64)
def system_information(cell: Cell) -> dict[int, Message]:
    """By type."""
    band, area, options = cell.band, cell.location_area, cell.options
    pcs = band.name == "1900"
    own = band.asci_bcch if cell.nch else (band.bcch[0], cell.arfcn)
    listed = (*own, *band.neighbours) if cell.neighbours is None else cell.neighbours
    neighbours = neighbour_list((*listed, *cell.more_neighbours), band)
    permitted, rest = cell.ncc_permitted, cell.selection_rest
    list_range = cell.carriers.range_size if cell.carriers else band.list_range
    messages: dict[int, Standard] = {
        1: broadcast.SystemInformation1(
            cell_allocation=FrequencyList(cell.allocation, list_range),
            rach=cell.rach,
            rest_octets=Si1Rest(cell.nch, pcs),
        ),
        2: broadcast.SystemInformation2(
            neighbours=neighbours, ncc_permitted=permitted, rach=cell.rach
        ),
        3: broadcast.SystemInformation3(
            cell_identity=cell.identity,
            location_area=area,
            control=cell.control,
            options=options,
            selection=cell.selection,
            rach=cell.rach,
            rest_octets=Si3RestWith2ter(rest.selection, rest.power_offset) if cell.si2ter else rest,
        ),
        4: broadcast.SystemInformation4(
            location_area=area,
            selection=cell.selection,
            rach=cell.rach,
            rest_octets=cell.selection_rest,
        ),
        5: broadcast.SystemInformation5(neighbours=(*cell.sacch_lists, neighbours)[0]),
        6: broadcast.SystemInformation6(
            cell_identity=cell.identity,
            location_area=area,
            options=options,
            ncc_permitted=permitted,
            rest_octets=Si6Rest(
                cell.nln, 0, (True, cell.in_band_paging) if cell.nch else None, pcs
            ),
        ),
    }
    for kind, change in cell.damage:
        messages[kind] = damaged(messages[kind], change)
    return dict(messages)


def sacch_information(cell: Cell) -> list[Message]:
    """The messages of the SACCH, in their turn."""
    messages = system_information(cell)
    more = [broadcast.SystemInformation5bis(neighbours=each) for each in cell.sacch_lists[1:]]
    return [messages[5], *more, messages[6]]
