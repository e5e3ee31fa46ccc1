"""The reference MS is switched off and on."""

from dataclasses import replace

import pytest

from pytest_gsmconf import mmi
from pytest_gsmconf.cases import EstablishmentCause, case, cells
from pytest_gsmconf.cases.declaration import declaration_of
from pytest_gsmconf.cases.layouts import default_cell
from pytest_gsmconf.codec import mm
from pytest_gsmconf.devices.reference import ReferenceDevice
from pytest_gsmconf.runner.case_item import CaseItem
from tests.verdicts.items import Item, profile_named, run, told


def attaching(band):
    cell = default_cell(band)
    return (replace(cell, control=replace(cell.control, attach=True)),)


@case("99.1", "Power cycle")
@cells(attaching)
def cycle(ss, way):
    ss.power_down(1, way)
    if way == mmi.RemovePower():
        ss.wait(2, 30)
    else:
        ss.expect_detach(2, 3, 4, 5, identity=ss.tmsi)
    ss.power_up(6)
    held = {"identity": ss.tmsi, "cksn": ss.cksn, "updating_type": mm.UpdatingType.IMSI_ATTACH}
    cause = EstablishmentCause.LOCATION_UPDATING
    ss.expect_connection(7, 8, 9, cause, mm.LocationUpdatingRequest, **held)


@pytest.mark.parametrize("way", [mmi.SwitchOff(), mmi.RemoveSim(), mmi.RemovePower()], ids=repr)
def test_the_sim_outlasts_a_power_cycle(way):
    item = Item(cycle, {"way": way}, CaseItem.of(declaration_of(cycle), ()), False)
    result = run(item, profile_named(), ReferenceDevice())
    assert result.verdict == "pass", told(result)
