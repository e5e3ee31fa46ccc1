"""The two cells of the handover cases (TS 51.010-1 26.9.7, 26.16.5)."""

from dataclasses import replace

from ..codec.rr_elements import ControlChannels
from ..radio.bands import Band
from ..radio.handover_bands import handover_band
from .cells import Cell, default_cell, neighbour_of

_OTHER_NCC = 3


def handover_cells(band: Band) -> tuple[Cell, ...]:
    """The layout of 26.16.5: cells A and B, each with a wide cell allocation."""
    table = handover_band(band)
    return tuple(
        replace(cell, carriers=replace(cell.carriers, range_size=table.amr_cell_range))
        if cell.carriers and table.amr_cell_range
        else cell
        for cell in _two_cells(band)
    )


def directed_retry_cells(band: Band, *, combined: bool = False) -> tuple[Cell, ...]:
    """The layout of a directed retry, in which cell B has NCC 3 and BCC 0."""
    control = ControlChannels(ccch_conf=int(combined))
    a, b = (
        replace(cell, control=control, ncc_permitted=cell.ncc_permitted | 1 << _OTHER_NCC)
        for cell in _two_cells(band)
    )
    return a, replace(b, bsic=_OTHER_NCC << 3)


def _two_cells(band: Band) -> tuple[Cell, ...]:
    table = handover_band(band)
    a = replace(default_cell(band), arfcn=table.bcch[0], more_neighbours=table.bcch)
    b = replace(neighbour_of(a), arfcn=table.bcch[1], carriers=table.allocation_b)
    return replace(a, carriers=table.allocation_a), b
