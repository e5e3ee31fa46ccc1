"""Operating a modem with AT commands, against a mock with the habits of real ones."""

import contextlib
import os

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pytest_gsmconf import mmi as user
from pytest_gsmconf.devices.base import DeviceError
from pytest_gsmconf.devices.mmis import at
from pytest_gsmconf.devices.mmis.at import reports
from pytest_gsmconf.mmi import BenchError
from pytest_gsmconf.pics import Profile, Service
from tests.operating.mock_modem import SETUP, MockModem

SPEECH = user.Dial("123", Service.TS11)
DATA = user.Dial("123", Service.BS26)
ALERTING = '+CLCC: 1,0,3,0,0,"123",129'


@pytest.fixture
def modem(tmp_path):
    with contextlib.closing(MockModem(tmp_path)) as modem:
        yield modem


@pytest.mark.parametrize(
    ("service", "commands"),
    [
        ("TS11", "AT+CMOD=0 ATD123;"),
        ("TS12", "AT+CMOD=0 ATD112;"),
        ("TS62", "AT+CMOD=0 AT+FCLASS=1 ATD123"),
        ("TS61", "AT+CMOD=1 AT+FCLASS=1 ATD123;"),
        ("BS61", "AT+CMOD=2 AT+FCLASS=0 AT+CBST=7,0,1 ATD123;"),
        ("BS81", "AT+CMOD=3 AT+FCLASS=0 AT+CBST=7,0,1 ATD123;"),
        ("BS21", "AT+CMOD=0 AT+FCLASS=0 AT+CBST=65,0,1 ATD123"),
        ("BS23", "AT+CMOD=0 AT+FCLASS=0 AT+CBST=3,0,1 ATD123"),
        ("BS26", "AT+CMOD=0 AT+FCLASS=0 AT+CBST=71,0,1 ATD123"),
        ("BS32", "AT+CMOD=0 AT+FCLASS=0 AT+CBST=68,1,0 ATD123"),
    ],
)
def test_dialling_selects_the_service(modem, service, commands):
    modem.open(connection_element="non-transparent").perform(user.Dial("123", Service(service)))
    assert modem.received == []  # perform has not waited for anything
    modem.until(commands.split()[-1])
    assert [
        each for each in dict.fromkeys(modem.received) if each != "ATS3?"
    ] == SETUP + commands.split()


@pytest.mark.parametrize(
    ("actions", "commands"),
    [
        ([user.Answer(), user.HangUp()], "AT+CMOD=0 ATA ATH"),
        ([user.PressKey("#"), user.PressKey("A")], "AT+VTS=# AT+VTS=A"),
        ([user.StartCall(12, True), user.HangUp()], "AT+CMOD=0 ATD*17#12; ATH"),
        ([user.RejectCall(12, False)], "AT+CAREJ=18,12,"),
        (
            [user.JoinCall(12, True), user.RequestUplink(), user.HangUp()],
            "AT+CAJOIN=17,12, AT+CAPTT=2 AT+CAPTT=0 AT+CAHLD",
        ),
        ([user.ReturnToIdle()], "AT+CAPTT=0 AT+CAHLD AT+CHUP ATH"),
    ],
)
def test_actions_are_sent_in_order(modem, actions, commands):
    mmi = modem.open()
    for action in actions:
        mmi.perform(action)
    modem.until(commands.split()[-1])
    assert modem.commands == commands.split()


@pytest.mark.parametrize(
    ("ring", "mode"), [("ALT VOICE/FAX", 1), ("ALT VOICE/REL ASYNC", 2), ("VOICE/ASYNC", 3)]
)
def test_a_dual_call_is_answered_in_its_mode_and_ended_with_chup(modem, ring, mode):
    mmi = modem.open()
    modem.until("AT+COLP=0")
    modem.say(f"+CRING: {ring}")
    assert mmi.shows(user.Ringing())
    mmi.perform(user.Answer())
    modem.until("ATA")
    mmi.perform(user.HangUp())
    modem.until("AT+CHUP")
    assert f"AT+CMOD={mode}" in modem.commands


@pytest.mark.parametrize(("mode", "command"), [(3, "ATD"), (4, "ATD"), (5, "ATD"), (7, "ATH")])
def test_a_change_of_mode_follows_the_listed_mode(modem, mode, command):
    modem.replies["AT+CLCC"] = [f"+CLCC: 1,0,0,{mode},0", "OK"]
    modem.open().perform(user.ChangeMode())
    modem.until(command)
    assert modem.commands == ["AT+CLCC", command]


def test_ath_is_not_sent_to_leave_fax_since_it_would_end_the_call(modem):
    modem.replies["AT+CLCC"] = ["+CLCC: 1,0,0,8,0", "OK"]
    modem.open().perform(user.ChangeMode())
    with pytest.raises(BenchError, match="no call whose mode"):
        modem.until("ATH")


@pytest.mark.parametrize("echo", [False, True])
@pytest.mark.parametrize(
    ("line", "shown"),
    [
        (ALERTING, [user.AlertingTone(), user.CalledNumber("123")]),
        (ALERTING + ',"a,b",,0,4', [user.AlertingTone(), user.CalledNumber("123")]),
        ('+CLCC:1, 0, 2, 0, 0, "123", 129', [user.CalledNumber("123")]),
        ('+CLCC: 1,0,0,0,0,"1234",129,"J\xf6rg"', []),
        ('+CLCC: 1,1,4,0,0,"123",129', [user.Ringing()]),
        ("+CLCC: 2,1,5,0,0", [user.Ringing()]),
        ("+CLCC: 1,1,0,0,0", []),
    ],
)
def test_signs_are_read_from_the_call_list_amid_other_lines(modem, echo, line, shown):
    modem.echo = echo
    modem.replies["AT+CLCC"] = ["+CREG: 1", "NO CARRIER", line, "^RSSI: 3", "OK"]
    mmi = modem.open()
    signs = [user.AlertingTone(), user.CalledNumber("123"), user.Ringing()]
    assert [sign for sign in signs if mmi.shows(sign)] == shown


@pytest.mark.parametrize(
    ("reply", "sign", "reason"),
    [
        (["+CLCC: none", "OK"], user.Ringing(), "cannot be read"),
        (["+CLCC: 1,0,2,0,0", "OK"], user.CalledNumber("123"), "leaves out the number"),
        (["OK"], user.DtmfTone(), "at_commands.dtmf_tone"),
        (["OK"], user.Talking(), "at_commands.talking"),
    ],
)
def test_what_cannot_be_observed_is_not_taken_as_absent(modem, reply, sign, reason):
    modem.replies["AT+CLCC"] = reply
    with pytest.raises(BenchError, match=reason):
        modem.open().shows(sign)


def test_a_notification_is_joined_as_the_modem_listed_it(modem):
    listing = ["+CALCC: 12,345,17,2,1,0,4", "+CALCC: 99,,17,1,1,0", "+CALCC: 7,,18,2,1,0", "OK"]
    modem.replies["AT+CALCC=0"] = listing
    mmi = modem.open()
    signs = [user.Notified(each, vgcs) for each in (34512, 12, 99, 7) for vgcs in (True, False)]
    assert list(filter(mmi.shows, signs)) == [user.Notified(34512, True), user.Notified(7, False)]
    assert not mmi.shows(user.Ringing())
    mmi.perform(user.JoinCall(34512, True))
    modem.until("AT+CAJOIN=17,12,345")


@pytest.mark.parametrize(
    ("line", "sign"), [("RING", user.Ringing()), ("+CRING: VBC 3,12,0", user.Notified(312, False))]
)
def test_a_sign_between_two_polls_counts_once(modem, line, sign):
    mmi = modem.open()
    assert not mmi.shows(sign)
    modem.say(line)
    modem.run(0.3)
    assert [mmi.shows(sign) for _ in range(3)] == [True, False, False]


def test_an_old_sign_does_not_count(modem):
    mmi = modem.open()
    modem.until("AT+COLP=0")
    modem.say("RING")
    modem.run(4)
    assert not mmi.shows(user.Ringing())


def test_a_sign_that_crosses_its_rejection_does_not_count(modem):
    modem.replies["AT+CAREJ=17,12,"] = ["+CRING: VGC ,12,0", "OK"]
    mmi = modem.open()
    mmi.perform(user.RejectCall(12, True))
    assert not mmi.shows(user.Notified(12, True))


def test_ok_to_vts_only_after_the_tone(modem):
    modem.replies["AT+VTS=1"] = ["^TONE: 1"]
    mmi = modem.open(at_commands={"dtmf_tone": "AT^TONE?"})
    mmi.perform(user.PressKey("1"))
    modem.until("AT+VTS=1")
    assert mmi.shows(user.DtmfTone())
    mmi.perform(user.PressKey("2"))
    modem.run()
    assert modem.commands == ["AT+VTS=1"]
    assert "AT+VTS=2 was not sent" in mmi.doubt(failed=True)
    modem.say("OK")
    modem.until("AT+VTS=2")
    assert mmi.doubt(failed=True) is None


def test_a_held_key_needs_commands_from_the_pixit(modem):
    with pytest.raises(BenchError, match="dtmf_key_held = false"):
        modem.open(dtmf_key_held=True).perform(user.PressKey("1"))


def test_the_pixit_replaces_adds_and_leaves_out_commands(modem):
    commands = {
        "setup": "AT+CFUN=1",
        "call_mode": "",
        "dial": "AT+CDV={number}",
        "press_key": 'AT^KEY="{key}",1',
        "release_key": "AT^KEY=0",
        "refuse_calls": "AT^BUSY=1",
        "talking": "AT^TALK?",
    }
    modem.replies["AT^TALK?"] = ["^TALK: 1", "OK"]
    mmi = modem.open(dtmf_key_held=True, at_commands=commands)
    for action in (SPEECH, user.PressKey("5"), user.ReleaseKey(), user.RefuseCalls()):
        mmi.perform(action)
    assert mmi.shows(user.Talking())
    expected = ["AT+CFUN=1", "AT+CDV=123", 'AT^KEY="5",1', "AT^KEY=0", "AT^BUSY=1", "AT^TALK?"]
    assert modem.commands == expected
    modem.replies["AT^TALK?"] = ["^TALK: 0", "OK"]
    assert not mmi.shows(user.Talking())
    modem.replies["AT^TALK?"] = ["OK"]
    with pytest.raises(BenchError, match="neither 0 nor 1"):
        mmi.shows(user.Talking())


def test_a_data_call_is_left_by_the_escape_sequence(modem):
    modem.replies["ATD123"] = []
    mmi = modem.open(reply_seconds=1)
    mmi.perform(DATA)
    modem.until("ATD123")
    modem.run(12)  # longer than a prompt command may take
    modem.say("CONNECT 9600", "x" * 3000)
    modem.run(0.3)
    connected = modem.clock.now
    modem.replies["+++"] = lambda: ["OK"] * (modem.clock.now > connected + 0.7)
    mmi.perform(user.HangUp())
    modem.until("ATH")
    assert modem.commands[-3:] == ["ATD123", "+++", "ATH"]


def test_no_escape_is_sent_after_the_call_has_ended(modem):
    modem.replies["ATD123"] = ["CONNECT", "NO CARRIER"]
    mmi = modem.open()
    mmi.perform(DATA)
    assert not mmi.shows(user.Ringing())
    assert modem.commands[-2:] == ["ATD123", "AT+CLCC"]


def test_hanging_up_aborts_a_dial_that_has_not_returned(modem):
    modem.replies |= {"ATD123": [], "": ["NO CARRIER"]}
    mmi = modem.open()
    mmi.perform(DATA)
    modem.until("ATD123")
    mmi.perform(user.HangUp())
    modem.until("ATH")
    assert modem.commands[-3:] == ["ATD123", "", "ATH"]


def test_a_poll_does_not_abort_a_dial_that_has_not_returned(modem):
    modem.replies["ATD123"] = []
    mmi = modem.open(reply_seconds=1)
    mmi.perform(DATA)
    with pytest.raises(BenchError, match=r"not answered ATD123, so AT\+CLCC cannot be sent"):
        mmi.shows(user.AlertingTone())
    assert modem.commands[-1] == "ATD123"


@pytest.mark.parametrize("has_cvhu", [True, False])
def test_a_modem_that_ignores_ath_by_default_is_hung_up(modem, has_cvhu):
    ended = []
    modem.replies |= {
        "AT+CVHU=0": ["OK" if has_cvhu else "ERROR"],
        "ATH": lambda: ended.append(has_cvhu and "AT+CVHU=0" in modem.received) or ["OK"],
        "AT+CHUP": lambda: ended.append(True) or ["OK"],
    }
    mmi = modem.open()
    mmi.perform(SPEECH)
    modem.until("ATD123;")
    mmi.perform(user.HangUp())
    modem.until("ATH" if has_cvhu else "AT+CHUP")
    assert ended == [True]


def test_a_modem_with_speech_only_need_not_know_the_other_commands(modem):
    modem.replies |= {each: ["ERROR"] for each in [*SETUP[1:], "AT+CMOD=0"]}
    modem.open().perform(SPEECH)
    modem.until("ATD123;")


def test_a_refused_bearer_is_not_dialled(modem):
    modem.replies["AT+CBST=71,0,0"] = ["+CME ERROR: 4"]
    mmi = modem.open(reply_seconds=0.5)
    mmi.perform(DATA)
    with pytest.raises(BenchError, match=r"'\+CME ERROR: 4' to AT\+CBST=71,0,0"):
        modem.until("ATD123")
    mmi.perform(SPEECH)  # the next item finds the modem again
    modem.until("ATD123;")
    assert "ATD123" not in modem.commands


@pytest.mark.parametrize(
    ("action", "command"),
    [
        (SPEECH, "ATD123;"),
        (user.Answer(), "ATA"),
        (user.HangUp(), "ATH"),
        (user.PressKey("1"), "AT+VTS=1"),
        (user.JoinCall(12, True), "AT+CAJOIN=17,12,"),
    ],
)
def test_a_refusal_is_reported_in_the_receipt(modem, action, command):
    modem.replies[command] = ["ERROR"]
    mmi = modem.open()
    mmi.perform(action)
    modem.until(command)
    assert mmi.receipt.progress is user.Progress.REFUSED
    assert mmi.receipt.reason == f"the modem answered 'ERROR' to {command}"


@pytest.mark.parametrize(("result", "refused"), [("+CME ERROR: 3", True), ("OK", False)])
def test_a_refusal_can_be_the_observation(modem, result, refused):
    modem.replies["AT+CAJOIN=17,12,"] = [result]
    mmi = modem.open()
    mmi.perform(user.JoinCall(12, True))
    modem.until("AT+CAJOIN=17,12,")
    assert mmi.shows(user.RequestRefused()) is refused
    assert mmi.doubt(failed=True) is None


def test_a_sign_that_fails_a_step_casts_no_doubt(modem):
    modem.replies["AT+CLCC"] = [ALERTING]  # its OK is still to come
    mmi = modem.open()
    assert mmi.shows(user.AlertingTone())
    assert mmi.doubt(failed=True) is None


def test_no_answer_to_a_poll(modem):
    modem.replies["AT+CLCC"] = []
    with pytest.raises(BenchError, match=r"has not answered AT\+CLCC"):
        modem.open(reply_seconds=1).shows(user.Ringing())


def test_no_answer_to_an_action_casts_doubt(modem):
    modem.replies["ATH"] = []
    mmi = modem.open()
    mmi.perform(user.HangUp())
    modem.until("ATH")
    assert mmi.doubt(failed=True) == "the modem has not answered ATH"


def test_no_answer_at_all(modem):
    modem.replies["ATQ0V1"] = []
    mmi = modem.open(reply_seconds=0.1, startup_seconds=2)
    mmi.perform(SPEECH)
    modem.until("ATQ0V1")
    assert "does not answer AT commands" in mmi.doubt(failed=False)
    with pytest.raises(BenchError, match="does not answer AT commands"):
        modem.run(60)


def test_a_modem_that_wakes_late_and_then_answers_every_attempt(modem):
    modem.replies["ATQ0V1"] = lambda: ["OK", "OK"] * (len(modem.received) == 2)
    modem.replies["AT+CLCC"] = [ALERTING, "OK"]
    assert modem.open().shows(user.AlertingTone())


@pytest.mark.parametrize(
    ("noise", "reason"), [(b"x" * 500, "line of more than"), (b"+CSQ: 1\r\n" * 50, "has no end")]
)
def test_endless_output(modem, noise, reason):
    def babble():
        with contextlib.suppress(BlockingIOError):
            os.write(modem.descriptor, noise)
        modem.clock.after(0.01, babble)

    modem.replies["AT+CLCC"] = babble
    with pytest.raises(BenchError, match=reason):
        modem.open().shows(user.Ringing())


def test_a_tcp_port_that_opens_late_and_then_closes(modem):
    modem.replies["AT+CLCC"] = [ALERTING, "OK"]
    mmi = modem.open(modem.on_tcp(), reply_seconds=0.5, startup_seconds=2)
    modem.clock.after(1, modem.listen)
    assert mmi.shows(user.AlertingTone())
    modem.clock.unwatch(modem.descriptor)
    modem.connection.close()
    modem.stop_listening()
    with pytest.raises(BenchError, match="AT port broke down"):
        modem.run(60)


def test_a_port_that_is_lost_in_a_call_gets_no_time_for_a_start(modem):
    def unplug():
        modem.clock.after(0, modem.unplug)

    modem.replies |= {"AT+CLCC": ["+CLCC: 1,1,4,0,0", "OK"], "ATA": unplug}
    mmi = modem.open(modem.on_pty(), reply_seconds=0.5, startup_seconds=600)
    mmi.perform(user.Answer())
    with pytest.raises(BenchError, match="AT port broke down"):
        modem.run(60)


def test_a_port_that_is_not_there(modem):
    with pytest.raises(BenchError, match=r"cannot be opened.*no-such-tty"):
        modem.open("no-such-tty", reply_seconds=0.1, startup_seconds=1).shows(user.Ringing())


@pytest.mark.parametrize(
    "action",
    [
        user.Dial("1;+CFUN=0", Service.TS11),
        user.Dial("1\rATZ", Service.BS26),
        user.PressKey("1;+CFUN=0"),
        user.RefuseCalls(),
    ],
)
def test_an_action_that_cannot_be_put_as_one_command_sends_nothing(modem, action):
    mmi = modem.open()
    with pytest.raises(BenchError, match="AT command"):
        mmi.perform(action)
    modem.until("AT+COLP=0")
    assert modem.commands == []


@pytest.mark.parametrize(
    ("commands", "reason"),
    [
        ({"hangup": "AT+CHUP"}, "did you mean hang_up?"),
        ({"hang_up": "ATH\rATZ"}, "one line"),
        ({"hang_up": "ATH\n"}, "one line"),
        ({"hang_up": "+CHUP"}, "begins with AT"),
        ({"dial": "ATD{number.__class__}"}, "can have {number}"),
        ({"answer": "ATA{number}"}, "can have no placeholder"),
    ],
)
def test_bad_commands_in_the_pixit_are_refused(commands, reason):
    with pytest.raises(DeviceError) as refusal:
        at.check_profile(Profile("bad", {}, {"at_commands": commands}))
    assert reason in str(refusal.value)


@pytest.mark.parametrize(
    ("table", "reason"),
    [
        ({}, "port is missing"),
        ({"port": 5000}, "port is 5000"),
        ({"port": "socket://127.0.0.1"}, "HOST:PORT"),
        ({"port": "loop://"}, "HOST:PORT"),
        ({"port": "rfc2217://127.0.0.1:1?logging=debug"}, "rfc2217://HOST:PORT"),
        ({"port": "tty", "flow_control": "hardware"}, "one of none, xon-xoff, rts-cts"),
        ({"port": "socket://127.0.0.1:1", "flow_control": "rts-cts"}, "use rfc2217://"),
        ({"port": "tty", "pause_seconds": -1}, "pause_seconds"),
        ({"port": "tty", "baud": 9600}, "did you mean baudrate?"),
        ({"port": "tty", "reply_seconds": True}, "must be a number"),
    ],
)
def test_bad_settings_are_refused(tmp_path, table, reason):
    with pytest.raises(DeviceError) as refusal:
        at.check_settings(table, tmp_path)
    assert reason in str(refusal.value)


@pytest.mark.parametrize(
    ("listed", "number", "shown"),
    [
        ('"4912",145', "+4912", True),
        ('"+4912",145', "+4912", True),
        ('"+4912",129', "+4912", True),
        ('"4912",129', "+4912", False),
        ('"+4912",145', "4912", False),
        ('"00300031002A",129', "01*", True),
        ('"002B00340039",145', "+49", True),
        ('"303132",129', "012", True),
        ('"\\2B49",145', "+49", True),
        ('"0 12-3",161', "0123", True),
        ("0123 , 0129", "0123", True),
        ('"0123",129', "123", False),
    ],
)
def test_a_number_is_read_in_each_of_its_forms(listed, number, shown):
    signs = set(reports.signs(f"+CLCC: 01 , 00 , 003 , 0 , 0 , {listed}"))
    assert user.AlertingTone() in signs
    assert (user.CalledNumber(number) in signs) is shown


@pytest.mark.parametrize(
    ("line", "signs"),
    [
        ('+CRING: GPRS "IP","192.0.2.1"', []),
        ('+CRING:  "GPRS"', []),
        ("+CRING: VGC 3,12,0", [user.Notified(312, True)]),
        ('+CALCC: "00310032","0033",017,02,1,0', [user.Notified(312, True)]),
        ("+CRING:REL ASYNC", [user.Ringing()]),
    ],
)
def test_only_a_call_rings(line, signs):
    assert list(reports.signs(line)) == signs


@settings(derandomize=True, max_examples=300, deadline=None, database=None)
@given(st.sampled_from(["+CLCC: ", "+CALCC: ", "+CRING: VGC "]), st.text('01478," ', max_size=30))
def test_any_line_gives_signs_or_none(prefix, rest):
    assert all(isinstance(sign, user.Sign) for sign in reports.signs(prefix + rest))
