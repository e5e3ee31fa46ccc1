"""Cases that a user may write, on the reference MS."""

from dataclasses import replace

import pytest

from pytest_gsmconf.cases import RADIO_RESOURCE, Transaction
from pytest_gsmconf.cases.mobility import MOBILITY
from pytest_gsmconf.codec import cc, mm, supplementary
from pytest_gsmconf.devices.reference import ReferenceDevice
from pytest_gsmconf.mmi import QueryCallForwarding
from tests.verdicts.items import items, profile_named, run, told

IDLE, GSM_CALL, UMTS_CALL = "26.8.1.2.1.1", "26.8.1.2.6.1", "10.1.2.6.1"


def result_of(function, preamble_of):
    profile = profile_named()
    item = replace(next(items(profile, preamble_of)), function=function, arguments={})
    return run(item, profile, ReferenceDevice())


@pytest.mark.parametrize("in_call", [GSM_CALL, UMTS_CALL])
def test_a_supplementary_service_during_a_call(in_call):
    def body(ss):
        ss.user(1, QueryCallForwarding())
        ss.expect(2, mm.CmServiceRequest, service_type=mm.ServiceType.SUPPLEMENTARY_SERVICE)
        ss.send(3, mm.CmServiceAccept())
        query = Transaction(ss)
        query.expect_first(4, supplementary.Register)
        query.send(5, supplementary.SupplementaryReleaseComplete())

    assert (result := result_of(body, in_call)).verdict == "pass", told(result)


@pytest.mark.parametrize("contents", [RADIO_RESOURCE, MOBILITY])
def test_paging_by_imsi(contents):
    def body(ss):
        with ss.default_contents(contents):
            ss.page("1-4", by=ss.imsi)

    assert (result := result_of(body, IDLE)).verdict == "pass", told(result)


def test_a_failure_that_the_case_catches_is_no_pass():
    def body(ss):
        with pytest.raises(Exception, match="nothing within"):
            ss.expect(1, cc.Disconnect)

    result = result_of(body, GSM_CALL)
    assert (result.verdict, "caught the failure" in result.reason) == ("inconclusive", True)
