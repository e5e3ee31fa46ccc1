"""What a BTS cannot see must not let a fault pass. `make abis-faults` runs this."""

import os

import pytest

from pytest_gsmconf.devices.loading import load_device
from pytest_gsmconf.devices.reference import ReferenceDevice
from pytest_gsmconf.mobile.faults import FAULTS
from pytest_gsmconf.requirements import breaches
from tests.runner import ROOT
from tests.verdicts.items import gsm_cases, is_long, items, profile_named, run
from tests.verdicts.sampling import by_hash, shuffled

# "table" has the cases, but the long ones, for which a fault was made; "all" those that it fails.
EXTENT = os.environ.get("GSMCONF_ABIS_FAULTS")
# The share of the table that "sample" runs.
SAMPLE = 1 / 30

pytestmark = pytest.mark.skipif(not EXTENT, reason="`make abis-faults` runs it")


def trials():
    gsm = [case for case in gsm_cases() if EXTENT == "all" or not is_long(case)]
    table = {(each.fault, (each.case,), each.pics or "") for each in breaches() if each.case in gsm}
    if EXTENT == "all":
        table = {(fault, tuple(gsm), pics) for fault, _, pics in table}
    found = by_hash(shuffled(table, 1), "BTS", lambda _: SAMPLE if EXTENT == "sample" else 1)
    return [
        pytest.param(
            fault, cases, pics, id="-".join(filter(None, [fault, *cases[: len(cases) == 1], pics]))
        )
        for fault, cases, pics in found
    ]


@pytest.mark.parametrize(("fault", "cases", "pics"), trials() if EXTENT else [])
def test_no_fault_passes_a_case_that_it_fails_in_process(
    osmo_bts, record_property, fault, cases, pics
):
    profile, in_process = profile_named(pics or None), ReferenceDevice(FAULTS[fault].parts)
    bench = load_device(str(ROOT / "examples/abis/device.toml"))
    bench.parts = in_process.parts
    verdicts = {}
    for case in cases:
        whole = (item for item in items(profile, case) if not item.isolated)
        failing = (item for item in whole if run(item, profile, in_process).verdict == "fail")
        if item := next(failing, None):
            verdicts[item.name] = str(run(item, profile, bench).verdict)
            record_property(item.name, verdicts[item.name])
    assert verdicts
    assert [name for name, verdict in verdicts.items() if verdict == "pass"] == []
