"""The OsmocomBB device. Its lines are those that `mobile` was seen to print."""

import os
import shutil
import signal
import sys
import time
from dataclasses import replace
from pathlib import Path

import pytest

from pytest_gsmconf import mmi
from pytest_gsmconf.devices.base import DeviceError
from pytest_gsmconf.devices.loading import load_device
from pytest_gsmconf.devices.osmocombb.configuration import configuration
from pytest_gsmconf.devices.osmocombb.vty_mmi import VtyMmi
from pytest_gsmconf.pics import Service, load_profile
from pytest_gsmconf.radio.clock import Clock
from tests.runner import PYTEST, Program

WAIVER = "--gsm-waive=cause-extension-bit"
needs_mobile = pytest.mark.skipif(
    not (os.environ.get("OSMOCOMBB_MOBILE") or shutil.which("mobile")),
    reason="OsmocomBB's `mobile` is neither on PATH nor in $OSMOCOMBB_MOBILE",
)


class Console:
    """Stands in for the VTY."""

    def __init__(self):
        self.commands, self.clock = [], Clock()
        self.mmi = VtyMmi(self, self.clock)

    def send(self, command):
        if not command.startswith("show"):
            self.commands.append(command)

    def catch_up(self): ...

    def print(self, *lines):
        for line in lines:
            self.on_line(line)


def test_the_configuration_follows_the_pics_and_stays_on_loopback():
    profile = load_profile("osmocombb")
    lines = {line.strip() for line in configuration(profile, "/s", 4711).splitlines()}
    assert {"bind 127.0.0.1 4711", "layer2-socket /s", "call-waiting", "p-gsm", "no dcs"} <= lines
    without = replace(profile, answers={**profile.answers, "TSPC_Serv_SS_CW": False})
    assert " no call-waiting\n" in configuration(without, "/s", 4711)


def test_what_it_cannot_be_given_is_refused(monkeypatch):
    monkeypatch.setenv("OSMOCOMBB_MOBILE", sys.executable)
    monkeypatch.setenv("LIBFAKETIME", "none.so")
    device = load_device("osmocombb")
    device.check(load_profile("osmocombb"), 1)
    with pytest.raises(DeviceError, match="needs libfaketime"):
        device.check(load_profile("osmocombb"), 20)
    with pytest.raises(DeviceError, match="needs the PIXIT authentication"):
        device.check(load_profile("full"), 1)


def test_a_key_is_pressed_no_sooner_than_it_is_taken():
    console = Console()
    console.mmi.perform(mmi.PressKey("#"))
    console.clock.run_until(lambda: console.commands, 1)
    assert console.commands == ["call 1 dtmf #"]
    assert console.clock.now > 0.12


def test_what_it_has_no_command_for_is_no_failure():
    console = Console()
    for action in (mmi.ChangeMode(), mmi.Dial("1", Service.BS21)):
        with pytest.raises(mmi.BenchError, match="no command"):
            console.mmi.perform(action)
    with pytest.raises(mmi.BenchError, match="no way to give"):
        console.mmi.shows(mmi.DtmfTone())


def test_alerting_lasts_until_the_answer():
    console = Console()
    console.print("% Call is alerting", "% (MS 1)")
    assert console.mmi.shows(mmi.AlertingTone())
    console.print("% Call is answered")
    assert not console.mmi.shows(mmi.AlertingTone())


@pytest.mark.parametrize(
    ("news", "refused"),
    [
        (["Rejected (cause 17)"], True),
        (["Released (cause 21)"], True),
        (["Answer (no channel yet)", "Timeout"], False),
        (["Answer", "Released (cause 16)"], False),
    ],
)
def test_a_request_that_was_taken_is_not_refused(news, refused):
    console = Console()
    console.mmi.perform(mmi.JoinCall(12, vgcs=True))
    console.print(*(f"% Group call 12: {each}" for each in news))
    assert console.mmi.shows(mmi.RequestRefused()) is refused


def test_a_call_is_ended_and_the_ms_camps_before_it_joins():
    console = Console()
    console.print("% Call is answered")
    console.mmi.perform(mmi.JoinCall(12, vgcs=True))
    console.print("% Call has been released")
    assert console.commands == ["call 1 hangup"]
    console.print("% On Network, normal service: Test, Test")
    assert console.commands[1:] == ["group-call 1 12"]


def start(tmp_path, *options, **variables):
    out = tmp_path / "out"
    options = "conformance", "--gsm-device=osmocombb", f"--gsm-out={out}", *options
    return Program(*PYTEST, *options, out=out, **variables)


def test_a_missing_program_is_said_once(tmp_path):
    run = start(tmp_path, "-n2", OSMOCOMBB_MOBILE="", PATH=str(tmp_path)).finish()
    assert run.text.strip() == (
        "ERROR: OsmocomBB's `mobile` is not on PATH; put it there, or set $OSMOCOMBB_MOBILE"
    )
    assert run.status == pytest.ExitCode.USAGE_ERROR


@needs_mobile
def test_each_case_passes_or_ends_as_its_known_failure_says(tmp_path):
    run = start(
        tmp_path, WAIVER, "--gsm-speed=1000", "-n2", "-m", "not (isolated or long)"
    ).finish()
    assert run.status == 0, run.text
    ran = [item for item in run.items if item["verdict"] != "not-applicable"]
    listed = {known.case for known in load_device("osmocombb").known_failures}
    listed &= {item["case"] for item in run.items}
    assert {item["case"] for item in ran if item["verdict"] != "pass"} == listed
    assert len(ran) > len(listed)


@needs_mobile
def test_without_the_waiver_the_slip_in_status_shows(tmp_path):
    run = start(tmp_path, "--gsm-speed=1000", "--gsm-case=26.8.1.2.2.2").finish()
    (item,) = run.items
    assert (run.status, item["verdict"], item["step"]) == (1, "fail", "4")
    assert "cause-extension-bit" in item["reason"]


def programs(tag):
    """The processes that were started with this variable."""
    found = {}
    for folder in Path("/proc").glob("[0-9]*"):
        try:
            if f"RUN_TAG={tag}".encode() in (folder / "environ").read_bytes().split(b"\0"):
                found[int(folder.name)] = (folder / "cmdline").read_bytes()
        except OSError:
            continue
    return found


def mobiles(tag):
    return [pid for pid, command in programs(tag).items() if b"mobile.cfg" in command]


def wait_for(condition):
    deadline = time.monotonic() + 60
    while not (result := condition()) and time.monotonic() < deadline:
        time.sleep(0.05)
    return result


@needs_mobile
@pytest.mark.parametrize("workers", [0, 2])
def test_no_child_outlives_ctrl_c(tmp_path, workers):
    run = start(tmp_path, f"-n{workers}", RUN_TAG=str(tmp_path))
    started = wait_for(lambda: len(mobiles(tmp_path)) == max(workers, 1))
    os.killpg(run.pid, signal.SIGINT)  # as a terminal does
    run.finish()
    assert started
    assert wait_for(lambda: not programs(tmp_path))


@needs_mobile
def test_stalls_of_either_side_change_no_verdict(tmp_path):
    """The case waits 45 s, in which the stalls fall."""
    options = WAIVER, "--gsm-speed=20", "--gsm-case=26.8.1.2.4.3", "-k", "not description"
    run = start(tmp_path, *options, RUN_TAG=str(tmp_path))
    for pid in (*wait_for(lambda: mobiles(tmp_path)), -run.pid) * 2:  # the bench is a group
        os.kill(pid, signal.SIGSTOP)
        time.sleep(0.5)
        os.kill(pid, signal.SIGCONT)
        time.sleep(0.1)
    assert run.finish().verdicts == ["pass"]
