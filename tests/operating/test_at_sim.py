"""What the bench makes of a modem's words about its SIM, and how long it waits for a command."""

import contextlib

import pytest

from pytest_gsmconf import mmi as user
from pytest_gsmconf.devices.mmis.at.sim import SimState, state_in
from pytest_gsmconf.devices.mmis.at.time_limits import time_limit
from tests.operating.mock_modem import MockModem

WRITE = 'AT+CRSM=214,28465,0,0,1,"01"'
IMSI = "001010123456789"


@pytest.fixture
def modem(tmp_path):
    with contextlib.closing(MockModem(tmp_path, speed=50)) as modem:
        yield modem


def in_turn(*replies):
    """The last reply is repeated."""
    left = list(replies)
    return lambda: left.pop(0) if len(left) > 1 else left[0]


def written(modem, *replies):
    modem.replies[WRITE] = in_turn(*([*lines, "OK"] for lines in replies))
    mmi = modem.open(sim_seconds=600)
    mmi.perform(user.SetSearchPeriod(6))
    assert modem.clock.run_until(lambda: mmi.receipt.has_ended, 300)
    return mmi.receipt


@pytest.mark.parametrize("words", ["144,0", "145,18", "159,15", "146,0", "146,15", "99,193"])
def test_status_words_that_confirm_a_write(modem, words):
    assert written(modem, [f"+CRSM: {words}"]).progress is user.Progress.DONE


@pytest.mark.parametrize(
    ("lines", "reason"),
    [
        (["+CRSM: 146,64"], "92 40 (memory problem)"),
        (["+CRSM: 148,4"], "94 04 (the file is not found)"),
        (["+CRSM: 152,4"], "98 04 (the access condition is not fulfilled)"),
        (['+CRSM: 105,130,""'], "69 82 (the access condition is not fulfilled)"),
        (["+CRSM: 111,0"], "6F 00 to"),
        (["+CRSM: 144,7"], "90 07 to"),
        ([], "no status words"),
    ],
)
def test_status_words_that_do_not(modem, lines, reason):
    receipt = written(modem, lines)
    assert receipt.progress is user.Progress.FAILED
    assert reason in receipt.reason


def test_a_write_is_repeated_while_the_toolkit_is_busy(modem):
    assert written(modem, ["+CRSM: 147,0"], ["+CRSM: 144,0"]).progress is user.Progress.DONE
    assert modem.commands == [WRITE, WRITE]


@pytest.mark.parametrize(
    ("line", "state"),
    [
        ('+CPIN: "READY"', SimState.READY),
        ("+CPIN: SIM PIN2", SimState.READY),
        ("+CPIN: NOT READY", SimState.BUSY),
        ("+CMS ERROR: 314", SimState.BUSY),
        ("+CME ERROR: 11", SimState.WANTS_PIN),
        ("+CPIN: PH-NET PIN", SimState.LOCKED),
        ("+CME ERROR: SIM PUK required", SimState.LOCKED),
        ("+CPIN: NOT INSERTED", SimState.ABSENT_OR_FAILED),
        ("+CME ERROR: 100", SimState.UNKNOWN),
        ("ERROR", SimState.UNKNOWN),
    ],
)
def test_the_state_of_the_sim(line, state):
    assert state_in(line) is state


def ask(modem, *names, **pixit):
    mmi = modem.open(**pixit)
    assert modem.clock.run_until(mmi.ready, 300)
    return mmi.equipment(names)


@pytest.mark.parametrize("line", ["SMS Ready", "Hello from the maker", "+CREG: 1", "12345678"])
def test_an_unsolicited_line_is_no_part_of_an_answer(modem, line):
    modem.replies["AT+CIMI"] = in_turn([line, IMSI, "OK"], [IMSI, "OK"])
    modem.replies["AT+CGMM"] = in_turn(["M1", "rev 2", "OK"], ["M1", line, "rev 2", "OK"])
    modem.replies["AT+CPIN?"] = ["+CPIN: NOT READY", line, "+CPIN: READY", "OK"]
    told = ask(modem, "imsi", "model", "pin")
    assert told == {"imsi": IMSI, "model": "M1 rev 2", "pin": "READY"}


def test_the_question_for_the_sim_waits_while_it_starts(modem):
    starting = [["+CME ERROR: 10"], ["+CPIN: NOT READY", "OK"], ["+CME ERROR: 14"]]
    modem.replies["AT+CPIN?"] = in_turn(*starting, ["+CPIN: READY", "OK"])
    assert ask(modem, "pin", sim_seconds=600, startup_seconds=600) == {"pin": "READY"}


def test_a_missing_sim_is_reported_in_the_end(modem):
    modem.replies["AT+CPIN?"] = ["+CME ERROR: 10"]
    assert ask(modem, "pin", sim_seconds=10) == {"pin": "+CME ERROR: 10"}


@pytest.mark.parametrize(
    ("line", "seconds"),
    [
        ("AT+CMEE=1", 0),
        ('at+cops=1,2,"00101"', 180),
        ("AT+COPS?", 20),
        ("ATD123;", 90),
        ("AT+CMEE=1; +CFUN=4;+CLCC", 200),
    ],
)
def test_the_time_limit_follows_the_commands_of_a_line(line, seconds):
    assert time_limit(line) == seconds
