"""What the reference MS says about itself, as pycrate reads it."""

from dataclasses import replace

import pytest
from pycrate_mobile.NAS import parse_NAS_MO
from pycrate_mobile.TS44018_RR import RRPagingResponse

from pytest_gsmconf.cases import case
from pytest_gsmconf.cases.declaration import declaration_of
from pytest_gsmconf.mobile.mm import MobilityManagement
from pytest_gsmconf.radio.bands import BANDS
from pytest_gsmconf.runner.case_item import CaseItem
from pytest_gsmconf.simulator.engine.trace import Trace
from tests.verdicts.items import Item, run, told, whole_items
from tests.verdicts.variants import Variant

IMSI, TMSI = 1, 4  # types of identity (TS 24.008 10.5.1.4)
# The band under test is 900 MHz, with class 4.
CLASSES = {
    "TSPC_Type_DCS_Class1": False,
    "TSPC_Type_DCS_Class2": True,
    "TSPC_Type_PCS_Class3": True,
}


def sent(variant, item, header):
    """The octets of the uplink messages that begin with `header`, in a test item that passes."""
    trace = Trace()
    result = run(item, variant.profile, variant.device, trace=trace)
    assert result.verdict == "pass", told(result)
    return [each.octets for each in trace.events if each.octets.startswith(header)]


@case("99.1", "Paging")
def paging(ss, by_imsi):
    identity = ss.imsi if by_imsi else ss.tmsi
    assert ss.tmsi
    ss.page(1, 2, 3, 4, by=identity, identity=identity)


def paging_response(variant, by_imsi=False):
    item = Item(paging, {"by_imsi": by_imsi}, CaseItem.of(declaration_of(paging), ()), False)
    response = RRPagingResponse()
    response.from_bytes(sent(variant, item, b"\x06\x27")[-1])
    return response


def test_paging_is_answered_with_the_identity_that_was_paged():
    variant = Variant()
    assert paging_response(variant, by_imsi=True)["ID"][1].decode() == (IMSI, variant.profile.imsi)
    assert paging_response(variant)["ID"][1].decode()[0] == TMSI


@pytest.mark.parametrize(("item", "bit"), [("TSPC_Serv_TS21", 1), ("TSPC_Serv_TS22", 0)])
def test_the_sms_capability_is_that_of_mobile_terminated_sms(item, bit):
    classmark = paging_response(Variant(pics={item: True}))["MSCm2"][1]
    assert classmark["MTSMSCap"].get_val() == bit


def test_the_power_class_is_that_of_the_band_in_use():
    variant = Variant(pics=CLASSES)
    (item,) = whole_items(variant.profile, "26.7.4.5.5.1")
    requests = [parse_NAS_MO(each)[0] for each in sent(variant, item, b"\x05\x08")]
    classes = [each["MSCm1"][0]["RFClass"].get_val() + 1 for each in requests]
    assert classes[-3:] == [3, 2, 4]  # at 1900, 1800 and 900 MHz


def test_an_ms_with_one_power_class_in_every_band_does_not_pass():
    class OneClass(MobilityManagement):
        def connect(self, purpose, first):
            if self.me.band.name == "1800":
                first = replace(first, classmark=replace(first.classmark, rf_power=3))
            super().connect(purpose, first)

    variant = Variant((OneClass,))
    (item,) = whole_items(variant.profile, "26.7.4.5.5.2")
    result = run(item, variant.profile, variant.device)
    assert (result.verdict, result.step) == ("fail", "e"), told(result)
    assert "power class 1" in result.reason


def test_the_pixit_gives_the_power_class_of_the_band_under_test_only():
    profile = Variant(pics=CLASSES, pixit={"power_class": 5}).profile
    classes = {name: profile.power_class_in(BANDS[name]) for name in ("900", "1800", "850")}
    assert classes == {"900": 5, "1800": 2, "850": 4}
