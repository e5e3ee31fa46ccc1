"""Many cells, each with its own options and neighbours, as an MS finds them on the air."""

from dataclasses import replace
from string import ascii_uppercase

import pytest

from pytest_gsmconf.bts.cells import neighbour_of, system_information
from pytest_gsmconf.bts.own import VirtualBaseStation, VirtualLayer1
from pytest_gsmconf.codec import decode_block, encode_block
from pytest_gsmconf.codec.rr_elements import CellOptions
from pytest_gsmconf.mmi import BenchError
from pytest_gsmconf.radio import primitives as l1
from pytest_gsmconf.radio.bands import BANDS
from pytest_gsmconf.radio.clock import Clock
from pytest_gsmconf.simulator.mm.areas import areas
from tests.own_bts.bench import CELL


class Scanner:
    def __init__(self, *cells):
        self.clock, self.heard, self.band = Clock(), [], cells[0].band
        self.layer1 = VirtualLayer1(self.clock)
        self.layer1.attach(self.heard.append)
        self.station = VirtualBaseStation(self.clock, self.layer1)
        self.station.switch_on(cells, print, lambda packet: None)

    def levels(self):
        """RXLEV by carrier, of all that are on the air."""
        first, last = (self.band.carrier(self.band.arfcns[end]) for end in (0, -1))
        self.layer1.request(l1.MeasurePower(first, last))
        self.clock.run_until(bool, self.clock.now + 2)
        return {carrier: level for carrier, level in self.heard.pop().levels if level}


def broadcast_by(cell, kind):
    return decode_block(encode_block(system_information(cell)[kind]))


def test_a_new_arfcn_takes_the_old_carrier_off_the_air():
    scanner = Scanner(CELL, neighbour_of(CELL))
    scanner.station.configure(replace(CELL, arfcn=40))
    assert scanner.levels() == {40: 60, 10: 50}


def test_a_cell_that_goes_off_leaves_another_on_the_same_carrier():
    scanner = Scanner(CELL, replace(CELL, name="B", level=43))
    assert scanner.levels() == {20: 60}
    scanner.station.configure(replace(CELL, level=0))
    assert scanner.levels() == {20: 40}


def test_names_of_cells_are_checked():
    with pytest.raises(BenchError, match="several cells have the name A"):
        Scanner(CELL, replace(CELL, arfcn=40))
    with pytest.raises(BenchError, match="cell B is not on the air"):
        Scanner(CELL).station.configure(neighbour_of(CELL))


def test_each_cell_has_its_own_options():
    options = CellOptions(dtx=1, radio_link_timeout=15)
    cell = replace(CELL, options=options)
    assert broadcast_by(cell, 3).options == broadcast_by(cell, 6).options == options
    assert broadcast_by(CELL, 3).options == CellOptions()


@pytest.mark.parametrize("neighbours", [(), (5, 7), (3, 975, 1023)])
@pytest.mark.parametrize("band", ["900", "1800"])
def test_a_neighbour_list_replaces_the_default_one(band, neighbours):
    cell = replace(CELL, band=BANDS[band], arfcn=BANDS[band].bcch[0], neighbours=neighbours)
    assert [broadcast_by(cell, kind).neighbours.arfcns for kind in (2, 5)] == [neighbours] * 2


@pytest.mark.parametrize("count", [4, 8, 16])
@pytest.mark.parametrize("band", BANDS.values(), ids=BANDS)
def test_areas_are_all_on_the_air_and_list_each_other(band, count):
    cells = areas(band, ascii_uppercase[:count])
    arfcns = {cell.arfcn for cell in cells}
    assert [cell.lac for cell in cells] == list(range(1, count + 1))
    assert len(Scanner(*cells).levels()) == count
    assert not (arfcns - set(band.neighbours)) & set(band.traffic)
    assert all(arfcns <= set(broadcast_by(cell, 2).neighbours.arfcns) for cell in cells)


@pytest.mark.parametrize(("minutes", "coded"), [(0, 0), (6, 1), (1530, 255)])
def test_t3212(minutes, coded):
    assert broadcast_by(*areas(CELL.band, "A", minutes=minutes), 3).control.t3212 == coded


@pytest.mark.parametrize(
    ("names", "minutes", "says"),
    [
        ("A", 5, "T3212 cannot be 5 minutes"),
        ("A", 1536, "multiple of 6 minutes up to 1530"),
        ("A", -6, "T3212 cannot be -6"),
        ("ABA", 0, "different capital letters"),
        ("a", 0, "different capital letters"),
        ("", 0, "different capital letters"),
        (ascii_uppercase, 0, "26 cells are too many for the band 1800"),
    ],
)
def test_areas_that_cannot_be_broadcast(names, minutes, says):
    with pytest.raises(ValueError, match=says):
        areas(BANDS["1800"], names, minutes=minutes)
