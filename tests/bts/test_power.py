"""An MS that stays on is switched off and on, by its user interface or by commands."""

import pytest

from pytest_gsmconf import mmi
from pytest_gsmconf.devices.abis.power import PowerCommands, PowerSwitch
from pytest_gsmconf.devices.base import DeviceError
from pytest_gsmconf.devices.loading import load_device
from pytest_gsmconf.mobile.faults.fault import parts_with
from pytest_gsmconf.mobile.user import User
from pytest_gsmconf.simulator.engine.trace import Kind, Trace
from tests.verdicts.background import StaysOn
from tests.verdicts.items import profile_named, rig_for, run_on, whole_items

FULL = profile_named()
BENCH = 'listen = "127.0.53.1"\nbts = [{}]\nmmi = { kind = "operator" }\n'


class Hanging(User):
    """After a hang-up its keys are dead, until it is switched off."""

    hangs = False

    def perform(self, action):
        self.hangs = (self.hangs or isinstance(action, mmi.HangUp)) and action != mmi.SwitchOff()
        if not self.hangs:
            super().perform(action)


class WithoutSwitch(User):
    def perform(self, action):
        if isinstance(action, mmi.SwitchOff):
            raise mmi.BenchError("it has no switch")
        super().perform(action)


def in_a_row(user, cases, *, power_cycle):
    device = StaysOn(parts_with(user))
    device.power_cycle = power_cycle
    rig, found = rig_for(FULL, device), []
    for case in cases:
        result = run_on(rig, whole_items(FULL, case)[0], trace := Trace())
        texts = [e.text for e in trace.events if e.kind in (Kind.ACTION, Kind.NOTE)]
        found.append((result.verdict, sum("switch" in text for text in texts)))
    return found


HANGS_THEN_DIALS = ("26.8.1.2.6.1", "26.8.1.2.1.1", "26.8.1.2.1.1")


def test_a_cycle_comes_first_and_after_a_bad_item():
    found = in_a_row(Hanging, HANGS_THEN_DIALS, power_cycle=True)
    assert found == [("fail", 2), ("pass", 2), ("pass", 0)]


def test_without_it_one_fault_affects_the_next_items():
    found = in_a_row(Hanging, HANGS_THEN_DIALS, power_cycle=False)
    assert [verdict for verdict, _ in found] == ["fail"] * 3


def test_an_ms_without_a_switch_is_asked_once():
    found = in_a_row(WithoutSwitch, HANGS_THEN_DIALS[1:], power_cycle=True)
    assert found == [("pass", 2), ("pass", 0)]


def device_with(folder, power):
    (path := folder / "bench.toml").write_text(BENCH + power)
    return load_device(str(path))


class Line:
    def __init__(self, log):
        self.unplug = lambda: log.write_text("unplugged\n")
        self.plug_in = lambda: log.write_text(log.read_text() + "plugged in\n")


@pytest.fixture
def switches(tmp_path):
    def of(off, on):
        device = device_with(tmp_path, "")
        device.open_base_station(clock := device.new_clock(1), FULL)
        opened.append(device)
        commands = PowerCommands(("sh", "-c", off), ("sh", "-c", on))
        return PowerSwitch(commands, device._open.run, clock, Line(tmp_path / "log")).switches

    opened = []
    yield of
    for device in opened:
        device.close_base_station(for_good=True)


def test_the_line_is_down_while_the_power_is_off(switches, tmp_path):
    found = switches("echo off {listen} >> log", "sleep 0.1; echo on >> log")
    found[mmi.RemovePower]()
    found[mmi.RestorePower]()
    assert (tmp_path / "log").read_text() == "unplugged\noff 127.0.53.1\non\nplugged in\n"


def test_a_command_that_fails_is_quoted(switches):
    with pytest.raises(mmi.BenchError, match=r"(?s)power.off failed.*status 3.*no such hub"):
        switches("echo no such hub; exit 3", "true")[mmi.RemovePower]()


@pytest.mark.parametrize(
    ("power", "cause"),
    [
        ('power.off = ["true"]', r"\[power\] on: command names no program"),
        ('power = { off = "true", on = ["true"] }', r"\[power\] off: .* a list of texts"),
        ('power = { of = ["true"], on = ["true"] }', "off"),
        ('power = { off = ["no-such-relay"], on = ["true"] }', "no program 'no-such-relay'"),
    ],
)
def test_a_wrong_table_is_refused(tmp_path, power, cause):
    with pytest.raises(DeviceError, match=cause):
        device_with(tmp_path, power).check(FULL, 1)
