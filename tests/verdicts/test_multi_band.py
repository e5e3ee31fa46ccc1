"""26.7.4.5.5 under other PICS, and on an MS that keeps its SIM from item to item."""

from dataclasses import replace

import pytest

from pytest_gsmconf.codec.mm import UpdatingType
from pytest_gsmconf.devices.reference import ReferenceDevice
from pytest_gsmconf.mobile.mm import Registration
from tests.verdicts.background import StaysOn
from tests.verdicts.items import not_passing, profile_named, rig_for, run, run_on, whole_items
from tests.verdicts.variants import Variant

FULL = profile_named()


def test_the_plmn_that_one_case_forbids_serves_the_next():
    rig, (item,) = rig_for(FULL, StaysOn()), whole_items(FULL, "26.7.4.5.5.2")
    later = (item, item, *whole_items(FULL, "26.8.1.2.3.1"))
    assert not_passing(run_on(rig, each) for each in later) == []


def test_a_further_update_of_a_registered_ms_passes():
    updates = []

    class UpdatingAgain(Registration):
        def on_accepted(self, accept):
            super().on_accepted(accept)
            if accept.location_area.mcc == "314":
                updates.append(accept)
                self.owed = UpdatingType.NORMAL if len(updates) == 1 else None

    (item,) = whole_items(FULL, "26.7.4.5.5.2")
    assert not_passing([run(item, FULL, Variant((UpdatingAgain,)).device)]) == []
    assert len(updates) == 2


@pytest.mark.parametrize("lacking", [("PCS", "DCS"), ("GSM_850", "GSM_P", "GSM_E")])
def test_a_band_stands_in_for_the_other_of_its_region(lacking):
    answers = {f"TSPC_Type_{band}_Band": False for band in lacking}
    answers["TSPC_AddInfo_AutoAutoMode"] = True
    values = {name: value for name, value in FULL.pixit_values.items() if name != "band"}
    profile = replace(FULL, answers={**FULL.answers, **answers}, pixit_values=values)
    found = whole_items(profile, "26.7.4.5.5.2", "26.7.4.5.5.4")
    assert not_passing(run(item, profile, ReferenceDevice()) for item in found) == []
