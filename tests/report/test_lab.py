"""What a lab needs in a report that it signs."""

import re
from contextlib import closing

import pytest

from pytest_gsmconf.devices.base import EQUIPMENT, DeviceError
from pytest_gsmconf.devices.device_file.equipment import read_equipment
from pytest_gsmconf.pics import Profile
from tests.operating.mock_modem import MockModem
from tests.runner import ROOT

from .projects import read_page, run_suite
from .samples import item, run_of


@pytest.mark.parametrize(
    ("run", "overall"),
    [
        (run_of(item("1"), item("2", "not-applicable")), ["pass"]),
        (run_of(item("1", waivers=["spare-bits"])), ["pass", "with waivers"]),
        (run_of(item("1"), problems=["The run was interrupted."]), ["inconclusive"]),
        (run_of(item("1", "not-applicable")), ["inconclusive"]),
        (run_of(item("1", "inconclusive"), item("2", "fail", known_failure="x")), ["fail"]),
        (run_of(item("1", "fail", known_failure="x")), ["fail", "known failures only"]),
    ],
)
def test_the_overall_verdict(run, overall):
    assert [run.verdict, *run.remarks] == overall


def test_the_hash_of_the_pics_follows_the_answers_alone():
    def hash_of(name, answers, **pixit):
        return run_of(profile=Profile(name, answers, pixit)).pics_hash

    answers = {"TSPC_Serv_TS11": True, "TSPC_Serv_TS12": False}
    assert hash_of("a", answers) == hash_of("b", dict(reversed(answers.items())), ki="1" * 32)
    assert hash_of("a", answers) != hash_of("a", answers | {"TSPC_Serv_TS12": True})


def test_the_coverage_counts_cases_of_the_specification():
    run = run_of(
        item("26.7.3.1.3.1"),
        item("26.7.3.1.3.2", "fail"),
        item("26.7.1"),
        item("26.7.2.1", "not-applicable"),
        item("26.7.2.2", "inconclusive", started=False),
        item("26.7.10"),
    )
    (row,) = (row for row in run.coverage if row.selected)
    assert (row.clause, row.specified, *row[-4:]) == ("26.7", 46, 4, 3, 2, 1)


@pytest.fixture(scope="module")
def on_a_modem(tmp_path_factory):
    folder, example = tmp_path_factory.mktemp("modem"), ROOT / "examples" / "mobile"
    (folder / "pics.toml").write_text((example / "pics.toml").read_text())
    device = folder / "device.toml"
    device.write_text((example / "device.toml").read_text() + '\n[equipment]\nmodel = "X1"\n')
    options = ["--gsm-case=26.8.1.2.2.2", "--gsm-speed=5", "--gsm-tester=Kim <QA>"]
    return run_suite(folder, f"--gsm-device={device}", *options)


def test_an_external_device_gets_a_line_of_its_steps(on_a_modem):
    assert re.search(r"^  26\.8\.1\.2\.2\.2: start-up preamble step 1 2 ", on_a_modem.text, re.M)


def test_the_device_file_comes_first_and_the_modem_tells_the_rest(on_a_modem):
    results = on_a_modem.results
    told = {"maker": "pytest-gsmconf", "model": "X1", "firmware": results["suite"]}
    assert results["equipment"] == told
    assert "L1CTL" in results["bench"]
    html, _ = read_page(on_a_modem.page)
    assert [
        text for text in ("X1", "Kim &lt;QA&gt;", results["pics_hash"]) if text not in html
    ] == []


def test_a_modem_s_answers_are_told_from_its_echo_and_its_other_lines(tmp_path):
    with closing(MockModem(tmp_path)) as modem:
        modem.echo = True
        modem.replies = {
            "AT+CGMI": ['+CGMI: "Acme"', "OK"],
            "AT+CGMM": ["+CME ERROR: 4"],
            "AT+CGMR": ["+CREG: 1", "Revision: 2.4", "RING", "OK"],
            "AT+CGSN": ["490154203237518", "OK"],
        }
        mmi = modem.open()
        assert mmi.equipment(EQUIPMENT) is None
        modem.until("ATQ0V1")
        modem.run(5)
        told = mmi.equipment(EQUIPMENT)
    assert told == {"maker": "Acme", "firmware": "Revision: 2.4", "imei": "490154203237518"}


def test_a_modem_that_falls_silent_at_the_question_breaks_nothing(tmp_path):
    with closing(MockModem(tmp_path)) as modem:
        mmi = modem.open(reply_seconds=0.5)
        modem.replies = {"AT+CGMI": []}
        modem.until("ATQ0V1")
        modem.run(5)
        assert mmi.equipment(EQUIPMENT) == {}
        assert mmi.doubt(failed=True) is None


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ({"IMEI": "1"}, "did you mean imei"),
        ({"imei": 1}, "in quotes"),
        ({"model": "x" * 201}, "200"),
    ],
)
def test_a_mistake_in_the_table_is_named(table, words):
    with pytest.raises(DeviceError, match=words):
        read_equipment({"equipment": table})
