"""Cases on a class of the user's, as the whole MS and as its MMI."""

import shutil

import pytest

from tests.operating.devices import EXAMPLES, conclusive, mobile_device, run_device

EXAMPLE = EXAMPLES / "python_class"
GSM, UMTS = "--gsm-case=26.8.1.4.2.1", "--gsm-case=10.1.4.2.1"
# An MS that notes each time it is switched on.
STAYS_ON = """
from my_ms import MyMs
from pytest_gsmconf.device_api import ReturnToIdle

class Counted(MyMs):
    def __init__(self, bench, settings):
        super().__init__(bench, settings)
        self.settings = settings
        with open("starts", "a") as starts:
            starts.write("x")

    def perform(self, action):
        if type(action).__name__ != self.settings.get("ignores"):
            super().perform(action)
        if isinstance(action, ReturnToIdle) and self.settings.get("dies"):
            self.stack.cell_selection.switch_off()
"""
KEYPAD = """
import os
from pytest_gsmconf.device_api import BenchError, Dial

class Keypad:
    def __init__(self, bench, settings):
        self.line = os.open(settings["line"], os.O_WRONLY | os.O_NOCTTY)

    def perform(self, action):
        assert isinstance(action, Dial)
        os.write(self.line, f"ATD{action.number};\\r".encode())

    def shows(self, sign):
        raise BenchError("a keypad shows nothing")

    def close(self):
        os.close(self.line)
"""


@pytest.fixture
def staying_on(tmp_path):
    def device(settings=""):
        shutil.copy(EXAMPLE / "my_ms.py", tmp_path)
        (tmp_path / "counted.py").write_text(STAYS_ON)
        file = tmp_path / "device.toml"
        file.write_text(f'class = "counted:Counted"\nrestartable = false\n[settings]\n{settings}')
        return file

    return device


def test_the_example_runs_gsm_and_umts_cases(tmp_path):
    result = run_device(tmp_path, EXAMPLE / "device.toml", GSM, UMTS)
    assert (result.status, result.verdicts) == (0, ["pass", "pass"]), result.text


def test_a_class_is_named_by_an_entry_point(tmp_path):
    site, device = tmp_path / "site", tmp_path / "device.toml"
    (info := site / "my_ms-1.dist-info").mkdir(parents=True)
    (info / "METADATA").write_text("Metadata-Version: 2.1\nName: my-ms\nVersion: 1\n")
    (info / "entry_points.txt").write_text("[gsmconf.devices]\nacme = my_ms:MyMs\n")
    shutil.copy(EXAMPLE / "my_ms.py", site)
    device.write_text('class = "acme"\n')
    result = run_device(tmp_path, device, GSM, PYTHONPATH=str(site))
    assert (result.status, result.verdicts) == (0, ["pass"]), result.text


def test_a_class_operates_an_external_ms(tmp_path):
    (tmp_path / "keypad.py").write_text(KEYPAD)
    mmi = 'kind = "python"\nclass = "keypad:Keypad"\nsettings = { line = "{private}/at" }'
    device = mobile_device(tmp_path, mmi, "--at-pty={private}/at")
    result = conclusive(
        lambda speed: run_device(
            tmp_path, device, "--gsm-case=26.8.1.2.4.5", f"--gsm-speed={speed}"
        )
    )
    assert result.verdicts == ["pass"], result.text


def test_cases_of_all_kinds_pass_on_an_ms_that_is_started_once_for_each_radio(tmp_path, staying_on):
    cases = (f"--gsm-case={clause}" for clause in ("26.8", "26.14.1", "10.1.4"))
    result = run_device(
        tmp_path, staying_on(), *cases, "-m", "not (isolated or outgoing or modify)"
    )
    assert result.status == 0, result.text
    assert result.verdicts.count("pass") > 40
    assert (tmp_path / "starts").read_text() == "xx"


def test_a_failed_item_leaves_nothing_to_the_next_one(tmp_path, staying_on):
    result = run_device(
        tmp_path, staying_on('ignores = "Answer"'), "--gsm-case=26.8.1.3.4", "-m", "not isolated"
    )
    assert result.verdicts == ["fail", *["pass"] * 7], result.text
    assert (tmp_path / "starts").read_text() == "x"


def test_an_ms_that_does_not_come_back_to_idle_gets_no_verdict(tmp_path, staying_on):
    cases = (f"--gsm-case=26.8.1.2.4.{n}" for n in (1, 2, 6))
    result = run_device(tmp_path, staying_on("dies = true"), *cases)
    assert result.verdicts == ["pass", "inconclusive", "inconclusive"], result.text
    assert [item["reason"].partition(",")[0] for item in result.items[1:]] == [
        "preamble",
        "start-up",
    ]
