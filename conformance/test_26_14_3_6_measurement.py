"""26.14.3.6: measurement reports in group transmit mode."""

from dataclasses import replace

import pytest

from pytest_gsmconf.cases import (
    RADIO_RESOURCE,
    Simulator,
    case,
    cells,
    default_contents,
    each,
    groups,
    pics,
    preamble,
)
from pytest_gsmconf.cases.groups import TRANSMITTER
from pytest_gsmconf.cases.layouts import Band, Cell, asci_cell
from pytest_gsmconf.codec.frequency_list import BIT_MAP_0, VARIABLE_BIT_MAP, NeighbourList

pytestmark = pytest.mark.asci

# Of S1 and N1 to N7: the level in dBm, and the BCC.
LEVELS, COLOURS = (-60, -85, -80, -75, -55, -50, -45, -40), (3, 5, 7, 1, 3, 5, 7, 1)
DBM_BELOW_DBUV = 113
HIGH = (514, 530, 602, 665, 762, 686, 549, 810)
# The carriers and the BA list of GSM 450 and of GSM 900, which other bands have with an offset.
LOW = range(260, 289, 4), (*range(259, 266), *range(267, 277), *range(278, 293))
MIDDLE = (
    range(2, 45, 6),
    (2, *range(4, 15), *range(16, 25), 26, 28, 29, 30, 32, 34, 35, 36, 38, 40, 44),
)
OFFSETS = {"450": 0, "480": 47, "900": 0, "850": 127, "710": 437, "750": 437, "810": 437}


def carriers_and_lists(band: Band, k: int) -> tuple[tuple[int, ...], tuple[NeighbourList, ...]]:
    carriers: tuple[int, ...]
    if band.is_high:
        carriers, coding = HIGH, 1024
        listed = tuple(sorted(HIGH)) if k == 1 else (549, 602, 665, 686, 810)
        rest: tuple[int, ...] = (20, 514, 530, 549, 762)
    else:
        table = LOW if band.name in ("450", "480") else MIDDLE
        carriers, listed = (tuple(n + OFFSETS[band.name] for n in each) for each in table)
        coding, rest = BIT_MAP_0 if band.name == "900" else VARIABLE_BIT_MAP, (0, 800)
    lists = NeighbourList(listed, coding, k == 2, 1), NeighbourList(rest, 1024, True, 1)
    return carriers, lists[:k]


def eight_cells(band: Band, *, k: int) -> tuple[Cell, ...]:
    """The neighbours are off at first, as an idle MS would go to the strongest."""
    carriers, lists = carriers_and_lists(band, k)
    serving, *neighbours = (
        replace(
            asci_cell(band), name=f"N{n}", arfcn=arfcn, bsic=8 | COLOURS[n], identity=n + 1, level=0
        )
        for n, arfcn in enumerate(carriers)
    )
    level = LEVELS[0] + DBM_BELOW_DBUV
    return replace(serving, name="S1", level=level, sacch_lists=lists), *neighbours


@case("26.14.3.6.1", "VGCS-VBS / measurement, all neighbours present", max_seconds=300)
@pics(TRANSMITTER)
@default_contents(RADIO_RESOURCE)
@cells(eight_cells)
@preamble(groups.transmit_mode)
@each("k", 1, 2)
def test_all_neighbours(ss: Simulator, k: int) -> None:
    """A talker sends valid measurement reports without a break, and after 20 s they name the six
    strongest cells (TS 44.018 3.4.1.2; TS 05.08 8.4).

    The text has no table. Step 1 is the first 20 s, and step 2 the 5 s after them.
    """
    for n, level in enumerate(LEVELS[1:], 1):
        ss.configure(1, f"level {level} dBm", cell=f"N{n}", level=level + DBM_BELOW_DBUV)
    strongest = {
        cell.arfcn: cell.bsic for name, cell in ss.cells.items() if name not in ("N1", "N2")
    }
    groups.expect_reports(ss, 1, seconds=20)
    groups.expect_reports(ss, 2, seconds=5, cells=strongest)
