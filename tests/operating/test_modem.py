"""The AT commands of `gsmconf mobile`, on the virtual clock and with no network."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pytest_gsmconf.bts.own import VirtualLayer1
from pytest_gsmconf.mobile import MobileStation
from pytest_gsmconf.modem.interpreter import CONNECT, MAX_LINE, Pending
from pytest_gsmconf.modem.program import build_modem
from pytest_gsmconf.pics import Service, load_profile
from pytest_gsmconf.radio.clock import Clock

FULL = load_profile("full")


class Terminal:
    def __init__(self):
        self.clock, self.heard = Clock(), []
        self.ms = MobileStation(FULL, self.clock, VirtualLayer1(self.clock))
        self.modem = build_modem(self.ms, self.heard.append)
        self.echo = self.type("ATE0\r")

    def type(self, text, seconds=0.2):
        self.heard.clear()
        self.modem.receive(text.encode("latin-1"))
        self.clock.run_until(lambda: False, self.clock.now + seconds)
        return [line for line in b"".join(self.heard).decode("latin-1").splitlines() if line]


@pytest.fixture
def terminal():
    return Terminal()


def test_commands_are_echoed_until_e0(terminal):
    assert terminal.echo == ["ATE0", "OK"]
    assert terminal.type("AT\r") == ["OK"]


@pytest.mark.parametrize(
    ("typed", "reply"),
    [
        ("at +cmod = 2;+CMOD?\r\n", ["+CMOD: 2", "OK"]),
        ("+++ATQ0V1\r", ["OK"]),
        ("no command\r", []),
        ("AT+CMOD=4\r", ["ERROR"]),
        ("AT+NONE\rAT\r", ["ERROR", "OK"]),
        ("ATA\r", ["ERROR"]),
        ("AT+VTS=1\r", ["ERROR"]),
        ("AT+CAJOIN=17,12,\r", ["ERROR"]),
        ("AT+CBST=68,1,0;D123\r", ["ERROR"]),  # BS32 is not in the PICS
        ("AT" + "V1" * MAX_LINE + "\r", ["ERROR"]),
    ],
)
def test_command_lines(terminal, typed, reply):
    assert terminal.type(typed) == reply


@pytest.mark.parametrize(
    ("line", "service", "mode"),
    [
        ("D123;", Service.TS11, 0),
        ("D112;", Service.TS12, 0),
        ("+CMOD=1;D123;", Service.TS61, 5),
        ("+CMOD=2;D123;", Service.BS61, 4),
        ("+CMOD=3;D123;", Service.BS81, 3),
    ],
)
def test_the_settings_select_the_service(terminal, line, service, mode):
    assert terminal.type(f"AT{line}\r") == ["OK"]
    assert [call.service for call in terminal.ms.user.calls] == [service]
    listed = f'+CLCC: 1,0,2,{mode},0,"{line[-4:-1]}",129'
    assert terminal.type("AT+CLCC;+CMOD?\r") == [listed, "+CMOD: 0", "OK"]


def test_ath_is_ignored_until_cvhu_is_0(terminal):
    assert terminal.type("ATD123;\rATH\r") == ["OK", "OK"]
    assert terminal.ms.user.calls
    assert terminal.type("AT+CVHU=0;H\r") == ["OK"]
    assert not terminal.ms.user.calls


def test_a_call_that_ends_by_itself_is_reported(terminal):
    assert terminal.type("ATD123;\r", seconds=40) == ["OK", "NO CARRIER"]


@pytest.mark.parametrize(("line", "service"), [("", Service.BS26), ("+FCLASS=1;", Service.TS62)])
def test_any_character_aborts_a_data_call(terminal, line, service):
    assert terminal.type(f"AT{line}D123\r\n") == []
    assert [call.service for call in terminal.ms.user.calls] == [service]
    assert terminal.type("x") == ["NO CARRIER"]
    assert not terminal.ms.user.calls


def test_the_escape_needs_silence_on_both_sides(terminal):
    terminal.modem.command("Z", lambda: Pending(lambda: CONNECT))
    assert terminal.type("ATZ\r") == ["CONNECT"]
    assert terminal.type("AT\r") + terminal.type("+++", seconds=2) == []
    assert terminal.type("+++") + terminal.type("data", seconds=2) == []
    assert terminal.type("+") + terminal.type("++", seconds=2) == ["OK"]
    assert terminal.type("AT\r") == ["OK"]


PIECES = ["AT", "\r", ";", "D", "1", "=", ",", "?", "H", "A", "O", "+CBST", "+CAREJ=17", "\xff"]


@settings(max_examples=100, derandomize=True, deadline=None, database=None)
@given(st.lists(st.sampled_from(PIECES), max_size=20))
def test_the_modem_answers_again_after_anything(pieces):
    terminal = Terminal()
    terminal.type("AT" + "".join(pieces) + "\r")
    terminal.type("\r")
    assert terminal.type("AT\r") == ["OK"]
