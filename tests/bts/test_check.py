"""`gsmconf check`, and the time that a run has left."""

import re
from dataclasses import replace
from types import SimpleNamespace

import pytest

from pytest_gsmconf.devices.reference import ReferenceDevice
from pytest_gsmconf.mobile.faults import FAULTS
from pytest_gsmconf.plugin.bench_check import BenchCheck
from pytest_gsmconf.plugin.time_left import TimeLeft
from tests.runner import ROOT, run_gsmconf
from tests.verdicts.items import profile_named


class OtherSim(ReferenceDevice):
    def __init__(self, **pixit):
        super().__init__()
        self._pixit = pixit

    def start(self, bench):
        profile = replace(bench.profile, pixit_values={**bench.profile.pixit_values, **self._pixit})
        return super().start(replace(bench, profile=profile))


def findings(device, profile="full"):
    return list(BenchCheck(device, profile_named(profile), 20).findings())


def test_a_bench_that_works(osmo_bts):
    done = run_gsmconf("check", str(ROOT / "examples/abis/device.toml"))
    assert done.status == 0, done.text
    stages = re.findall(r"^  ok +(.{16})", done.stdout, re.MULTILINE)
    assert {"BTS", "key", "outgoing call", "audio", "incoming call"} < {*map(str.strip, stages)}


@pytest.mark.parametrize(
    ("device", "stage", "mend"),
    [
        (OtherSim(ki="11" * 16), "key", "`ki`"),
        (OtherSim(imsi="001019999999999"), "location update", "cable"),
        (ReferenceDevice(FAULTS["dial-ignored"].parts), "outgoing call", "by hand"),
        (ReferenceDevice(FAULTS["paging-ignored"].parts), "incoming call", "by hand"),
    ],
)
def test_it_stops_at_the_stage_that_fails(device, stage, mend):
    *before, last = findings(device)
    assert {each.outcome for each in before} == {"ok"}
    assert (last.outcome, last.stage) == ("FAILED", stage)
    assert mend in last.advice


def test_it_dials_no_emergency_number():
    found = findings(ReferenceDevice(), "emergency-only")
    assert (found[-1].outcome, found[-1].stage) == ("ok", "key")


def test_each_bench_is_tried_and_a_missing_bts_is_named(tmp_path):
    (tmp_path / "bench.toml").write_text("""
        mmi = { kind = "at", port = "at" }
        bts = [{}]
        bench = [{ listen = "127.0.51.1" }, { listen = "127.0.52.1" }]
    """)
    done = run_gsmconf("check", "bench.toml", "--seconds=1", cwd=tmp_path)
    assert done.status == 1
    assert re.findall(r"FAILED +BTS .*(127.0.5\d.1)", done.stdout) == ["127.0.51.1", "127.0.52.1"]
    assert "oml remote-ip" in done.stdout


def test_the_modem_tells_a_wrong_imsi(tmp_path):
    device = (ROOT / "examples/mobile/device.toml").read_text()
    (tmp_path / "ms.toml").write_text(
        device.replace('"{pics}"', '"full"').replace("pics.toml", "full")
    )
    (tmp_path / "pixit.toml").write_text('[pixit]\nimsi = "001019999999999"')
    done = run_gsmconf("check", "ms.toml", "--pixit=pixit.toml", cwd=tmp_path)
    assert done.status == 1
    assert re.search(r"FAILED .*001019999999999", done.stdout), done.text


def test_the_time_left_follows_the_weights_and_the_pace():
    now = SimpleNamespace(seconds=0)
    config = SimpleNamespace(option=SimpleNamespace(tx=["a", "b"]))
    left = TimeLeft(config, None, lambda: now.seconds)

    def ends(name, weight, seconds):
        now.seconds += seconds
        left.spent += seconds
        return left.note(name, weight, 14_700, 4)

    assert ends("a", 300, 300) == "1 of 4 items have run; about 2 h 0 min left"
    assert ends("b", 0, 10) is None
    assert ends("c", 12_000, 24_590) == "3 of 4 items have run; about 40 min left"
    assert ends("d", 2_400, 4_800) is None
