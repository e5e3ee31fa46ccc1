"""Items through a real osmo-bts-trx."""

import os
import signal
from contextlib import closing

from pytest_gsmconf.devices.abis import osmo_bts_trx
from pytest_gsmconf.devices.loading import load_device
from tests.runner import ROOT, output_of, require, run_gsmconf
from tests.verdicts.items import items, profile_named, rig_for, run_on, told

EXAMPLE = str(ROOT / "examples/abis/device.toml")
WIRESHARK = ["-ogsm_abis_rsl.use_ipaccess_rsl:TRUE", "-ogsm_abis_oml.oml_dialect:ip.access"]


def device_of(folder, text):
    (path := folder / "bench.toml").write_text(text)
    return load_device(str(path))


def first_item(case):
    return next(items(profile_named(), case))


def test_run_keeps_both_captures_and_accepts_the_foreseen_limit(osmo_bts, tmp_path):
    cases = ["--gsm-case=26.8.1.2.6.3", "--gsm-case=26.8.1.4.3.1"]
    done = run_gsmconf("run", "--gsm-device", EXAMPLE, "--gsm-out=out", *cases, cwd=tmp_path)
    assert done.status == 0, done.text
    assert done.item("26.8.1.2.6.3")["verdict"] == "pass"
    handover = done.item("26.8.1.4.3.1")
    assert handover["verdict"] == "inconclusive"
    assert handover["reason"].startswith("all else held, but not seen: steps 6, 7, 8, 9")
    abis = done.out / handover["capture"].replace("captures/", "abis/")
    read = output_of(require("tshark"), "-r", str(abis), *WIRESHARK)
    assert "Handover Complete" in read
    assert "Malformed" not in read


def test_muted_downlink_fails_and_a_hidden_key_leaves_no_abis_capture(osmo_bts, tmp_path):
    options = ["--gsm-case=26.8.1.2.6.3", "--gsm-fault=tones-muted", "--gsm-out=out"]
    done = run_gsmconf("run", "--gsm-device", EXAMPLE, "--gsm-hide-key", *options, cwd=tmp_path)
    assert not (done.out / "abis").exists()
    assert done.status == 1
    assert "fail" in done.verdicts


def test_bts_that_drops_costs_one_item_of_an_ms_that_stays_on(osmo_bts, tmp_path, monkeypatch):
    started = []

    class Mortal(osmo_bts_trx.OsmoBtsTrx):
        def __init__(self, settings, clock):
            super().__init__(settings, clock)
            started.append((self.process.pid, clock))

    monkeypatch.setattr(osmo_bts_trx, "OsmoBtsTrx", Mortal)
    text = 'restartable = false\nmmi.kind = "reference"\nbts = [{ arfcns = [71], bsic = 58 }]'
    item = first_item("26.8.1.2.6.1")
    with closing(rig_for(profile_named(), device_of(tmp_path, text))) as rig:
        results = [run_on(rig, item)]
        pid, clock = started[0]
        clock.after(2, lambda: os.kill(pid, signal.SIGKILL))
        results += [run_on(rig, item), run_on(rig, item)]
    verdicts = [each.verdict for each in results]
    assert verdicts == ["pass", "inconclusive", "pass"], [*map(told, results)]
    assert "dropped" in results[1].reason


def test_bts_that_does_not_come_is_quoted_and_not_awaited_for_ever(tmp_path):
    text = """
        connect_seconds = 0.3
        mmi = { kind = "at", port = "at" }
        bts = [{ command = ["/bin/sh", "-c", "cat {bench}/bts.cfg; exit 3"] }]
        files."bts.cfg" = "oml remote-ip {listen}"
        bench = [{ listen = "127.0.54.1" }, { listen = "127.0.55.1" }]
    """
    item = first_item("26.8.1.2.6.1")
    with closing(rig_for(profile_named(), device_of(tmp_path, text))) as rig:
        results = [run_on(rig, item) for _ in range(4)]
    assert {each.verdict for each in results} == {"inconclusive"}
    assert "did not connect to 127.0.5" in results[0].reason
    assert "status 3; its last output:\n  | oml remote-ip 127.0.5" in results[0].reason
    assert results[3].reason.startswith("not tried")
