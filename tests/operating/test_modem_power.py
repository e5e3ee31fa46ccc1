"""Modems that are slow to switch, restart, read their SIM late, or refuse an action."""

import pytest

from pytest_gsmconf.devices.mmis.at import setting_up
from pytest_gsmconf.mobile.faults import FAULTS
from tests.operating.over_at import Habit, ModemDevice, profile_for
from tests.operating.test_modem_habits import answering
from tests.verdicts.items import not_passing, rig_for, run, run_on, told, whole_items

HANG_UP, ATTACH, MANUAL_MODE = "26.8.1.2.6.1", "26.7.5.8.3", "26.7.4.5.4.2"
FOLLOW_ON, SEARCH_PERIOD = "26.7.5.8.2", "26.7.4.5.4.3"
WITH_PIN = {"setup": 'AT+CPIN="1234"'}


class StayingOn(ModemDevice):
    restartable, power_cycle = False, True


class Module(Habit):
    """A subclass takes the lines that it treats differently, and returns True for them."""

    mute = False

    def takes(self, line):
        return False

    def command(self, octets):
        if not self.takes(octets.decode().strip()):
            self.to_modem(octets)

    def reply(self, octets):
        if not self.mute:
            self.to_bench(octets)

    def quietly(self, line):
        self.mute = True
        self.to_modem(f"{line}\r".encode())
        self.mute = False

    def answer(self, *lines):
        for line in lines:
            self.say(line)
        return True


@pytest.fixture(autouse=True)
def _new_card(monkeypatch):
    monkeypatch.setattr(setting_up, "_UNACCEPTED", set())


def outcome(habit, case, *, index=0, fault=None, kind=ModemDevice, **pixit):
    profile, parts = profile_for(**pixit), fault and FAULTS[fault].parts
    return run(whole_items(profile, case)[index], profile, kind(parts, habit))


def check(result, verdict, words=""):
    assert result.verdict == verdict, told(result)
    assert words in (result.reason or ""), told(result)


def restarting(*, after=0.0, deaf=0.0, greeting=None, says_ok=True):
    """After +CFUN=1 it has its factory settings, with which ATH leaves a speech call alone."""

    class Restarting(Module):
        deaf_from = deaf_until = 0.0

        def takes(self, line):
            now = self.clock.now
            if self.deaf_from <= now < self.deaf_until:
                return True
            if line != "AT+CFUN=1":
                return False
            self.deaf_from, self.deaf_until = now + after, now + after + deaf
            self.quietly(line)
            self.clock.at(self.deaf_until, self.started)
            return self.answer(*["OK"] * says_ok)

        def started(self):
            self.quietly("AT+CVHU=1;+CRC=0;+CMEE=0")
            self.answer(*filter(None, [greeting]))

    return Restarting


@pytest.mark.parametrize(
    "habit",
    [
        restarting(),
        restarting(deaf=20),
        restarting(deaf=3, greeting="RDY"),
        restarting(after=0.1, deaf=2),
        restarting(after=0.8),
        restarting(after=0.5, deaf=8, greeting="^SYSSTART"),
        restarting(deaf=3, greeting="RDY", says_ok=False),
    ],
)
def test_a_modem_that_restarts_is_set_up_again(habit):
    check(outcome(habit, HANG_UP, kind=StayingOn), "pass")


def test_a_setup_command_that_restarts_the_modem_is_not_repeated():
    habit = restarting(after=0.05, greeting="RDY")
    check(outcome(habit, ATTACH, commands={"setup": "AT+CFUN=1"}), "pass")


def reading_its_sim(seconds, error, state):
    class ReadingItsSim(Module):
        ready_at = 0.0

        def takes(self, line):
            if line == "AT+CFUN=1":
                self.ready_at = self.clock.now + seconds
            if self.clock.now >= self.ready_at:
                return False
            if line == "AT+CPIN?":
                return self.answer(*state)
            return line.startswith(("AT+COPS", "AT+CRSM", "ATD")) and self.answer(error)

    return ReadingItsSim


@pytest.mark.parametrize(
    ("error", "state"),
    [
        ("+CME ERROR: 13", ["+CPIN: READY", "OK"]),
        ("+CME ERROR: SIM not inserted", ["+CME ERROR: 10"]),
        ("+CME ERROR: 14", ["+CME ERROR: 14"]),
        ("ERROR", ["+CPIN: NOT READY", "OK"]),
    ],
)
def test_a_sim_that_is_not_ready_yet_is_waited_for(error, state):
    check(outcome(reading_its_sim(8, error, state), "26.7.4.2.2", index=1), "pass")
    check(outcome(reading_its_sim(8, error, state), FOLLOW_ON), "pass")


def with_pin(pin, entered, *, ready_after=0.0):
    class WithPin(Module):
        locked, ready_at = True, 0.0

        def __init__(self, *arguments):
            super().__init__(*arguments)
            self.clock.after(0, lambda: self.quietly("AT^SIM=0"))

        def takes(self, line):
            if line == "AT+CFUN=1":
                self.locked, self.ready_at = True, self.clock.now + ready_after
                self.quietly("AT^SIM=0")
            if line == "AT+CPIN?":
                state = "SIM PIN" if self.locked else "READY"
                state = "NOT READY" if self.clock.now < self.ready_at else state
                return self.answer(f"+CPIN: {state}", "OK")
            if not line.startswith("AT+CPIN="):
                return False
            entered.append(self.locked)
            if pin not in line:
                return self.answer("+CME ERROR: 16")
            self.locked = False
            self.quietly("AT^SIM=1")
            return self.answer("OK")

    return WithPin


@pytest.mark.parametrize("ready_after", [0, 6])
def test_the_pin_is_entered_whenever_the_sim_asks_for_it(ready_after):
    habit = with_pin("1234", entered := [], ready_after=ready_after)
    check(outcome(habit, FOLLOW_ON, commands=WITH_PIN), "pass")
    assert entered == [True, True]


def test_a_wrong_pin_is_sent_once_and_is_not_shown():
    habit = with_pin("9999", entered := [])
    results = [outcome(habit, HANG_UP, commands=WITH_PIN) for _ in range(3)]
    assert entered == [True]
    check(results[0], "inconclusive", "'+CME ERROR: 16' to AT+CPIN=...")
    check(results[2], "inconclusive", "is not sent again")


@pytest.mark.parametrize("report", ["+CPIN: SIM PIN", "+CPIN: SIM PUK", "+CME ERROR: 13"])
@pytest.mark.parametrize("case", [ATTACH, "26.2.2"])  # the silence would fail, and would pass
def test_an_unusable_sim_explains_a_silence(report, case):
    class LosesItsSim(Module):
        lost = False

        def takes(self, line):
            if line == "AT+CFUN=1":
                self.lost = True
                self.quietly("AT^SIM=0")
            return (
                self.lost
                and line == "AT+CPIN?"
                and self.answer(report, *["OK"] * ("PIN" in report))
            )

    check(outcome(LosesItsSim, case), "inconclusive", report)


def slow(prefix, seconds, *, acts_at_once=False):
    """Any character would abort the command."""

    class Slow(Module):
        busy = False

        def takes(self, line):
            assert not self.busy
            if not line.startswith(prefix):
                return False
            self.busy = True
            if acts_at_once:
                self.quietly(line)
            self.clock.after(seconds, lambda: self.done(line))
            return True

        def done(self, line):
            self.busy = False
            self.say("OK") if acts_at_once else self.to_modem(f"{line}\r".encode())

    return Slow


@pytest.mark.parametrize(
    ("habit", "case"),
    [
        (slow("AT+CFUN=0", 40), ATTACH),
        (slow("AT+CFUN=0", 60), "26.2.2"),
        (slow("AT+CFUN=1", 40), ATTACH),
        (slow("AT+CFUN=1", 25, acts_at_once=True), "26.7.4.5.1"),
        (slow("AT+COPS=", 150), "26.7.4.2.2"),
        (slow("AT+COPS=", 150), MANUAL_MODE),
        (slow("AT+CRSM", 15), SEARCH_PERIOD),
    ],
)
def test_a_slow_command_has_its_time(habit, case):
    check(outcome(habit, case), "pass")


def test_a_command_that_never_ends_has_a_limit():
    result = outcome(answering("AT+COPS=1", ""), MANUAL_MODE)
    check(result, "inconclusive", "has not answered AT+COPS=1")


@pytest.mark.parametrize("line", ["+CME ERROR: 4", "ERROR"])
def test_a_refused_selection_explains_the_return_home(line):
    result = outcome(answering("AT+COPS=1", line), MANUAL_MODE)
    check(result, "inconclusive", f"{line!r} to AT+COPS=1")


def test_a_selection_without_effect_explains_the_return_home():
    class StaysAutomatic(Module):
        def takes(self, line):
            return line.startswith("AT+COPS") and self.answer('+COPS: 0,2,"00102"', "OK")

    check(outcome(StaysAutomatic, MANUAL_MODE), "inconclusive", "had no effect")


def test_a_selection_that_ends_in_error_as_the_network_rejects_it_has_been_made():
    class TellsTheOutcome(Module):
        def takes(self, line):
            if line.startswith("AT+COPS=1"):
                self.quietly(line)
                forbidden = line.endswith('"00103"')
                self.clock.after(20, lambda: self.say("+CME ERROR: 32" if forbidden else "OK"))
            return line.startswith("AT+COPS=1")

    check(outcome(TellsTheOutcome, "26.7.4.6"), "pass")


@pytest.mark.parametrize("lines", [["+CME ERROR: 30"], ["NO CARRIER"], ["OK", "NO CARRIER"]])
def test_a_refused_call_does_not_let_a_silence_pass(lines):
    class RefusesToDial(Module):
        def takes(self, line):
            return line.startswith("ATD") and self.answer(*lines)

    result = outcome(RefusesToDial, "26.7.5.8.1", fault="follow-on-unbidden")
    check(result, "inconclusive", lines[-1])


@pytest.mark.parametrize(
    ("line", "verdict"), [("NO CARRIER", "pass"), ("+CME ERROR: 4", "inconclusive")]
)
def test_a_barred_ms_may_refuse_a_call_but_must_understand_the_command(line, verdict):
    check(outcome(answering("ATD0", line), "26.7.4.2.1"), verdict)


def test_a_refusal_that_the_table_allows_hides_no_fault():
    habit = answering("ATD0", "ERROR", acts=True)
    check(outcome(habit, "26.7.4.2.1", fault="calls-unregistered"), "fail")


def test_a_switch_off_that_only_puts_the_modem_to_sleep():
    class Sleeps(Module):
        def takes(self, line):
            return line == "AT+CFUN=0" and self.answer("OK")

    for index in (0, 2):  # without an IMSI detach, and with one
        check(outcome(Sleeps, "26.2.2", index=index), "inconclusive", "had no effect")


@pytest.mark.parametrize(
    ("prefix", "lines", "case"),
    [
        ("AT+CRSM", ["+CRSM: 152,4", "OK"], SEARCH_PERIOD),
        ("AT+COPS", ["+CME ERROR: 4"], MANUAL_MODE),
        ("AT^SIM", ["ERROR"], "26.7.4.5.3"),
        ("AT^IMSI", ["ERROR"], "26.7.3.2"),
        ("AT^REFUSE", ["ERROR"], "26.8.1.3.2.1"),
    ],
)
def test_a_refused_action_is_not_undone(prefix, lines, case):
    class Refuses(Module):
        def takes(self, line):
            return line.startswith(prefix) and self.answer(*lines)

    profile = profile_for()
    rig = rig_for(profile, StayingOn(None, Refuses))
    check(run_on(rig, whole_items(profile, case)[-1]), "inconclusive", prefix)
    assert not_passing([run_on(rig, whole_items(profile, HANG_UP)[0])]) == []


def test_a_case_waits_for_an_action_behind_a_slow_one():
    """The modem takes no command while it waits for the end of its call."""
    sent = []

    class SlowHangUp(Module):
        def takes(self, line):
            sent.append((line, self.clock.now))
            if line == "ATH":
                self.quietly(line)
                self.clock.after(30, lambda: self.say("OK"))
            return line == "ATH"

    check(outcome(SlowHangUp, "26.7.4.2.1"), "pass")
    times = dict(sent)
    assert times["ATH"] + 30 <= times["ATD112;"]


@pytest.mark.parametrize(("error", "verdict"), [(331, "pass"), (321, "inconclusive")])
def test_a_barred_ms_refuses_a_short_message_only_if_it_has_one(error, verdict):
    class Refusing(Module):
        def takes(self, line):
            return line.startswith("AT+CMSS") and self.answer(f"+CMS ERROR: {error}")

    check(outcome(Refusing, "26.7.2.2"), verdict, "" if verdict == "pass" else "+CMS ERROR: 321")
