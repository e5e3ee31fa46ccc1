"""Cases on a correct MS behind a modem with a habit. None may be blamed on the MS."""

import pytest

from pytest_gsmconf.codec.cc_elements import State
from pytest_gsmconf.mobile import Parts
from pytest_gsmconf.mobile.faults import FAULTS
from pytest_gsmconf.simulator.engine.trace import Kind, Trace
from tests.operating.over_at import Habit, ModemDevice, profile_for
from tests.verdicts.background import camping_after
from tests.verdicts.items import run, told, whole_items

DIAL, HANG_UP, ANSWER = "26.8.1.2.1.1", "26.8.1.2.6.1", "26.8.1.3.4.1"


def outcome(habit, case=HANG_UP, parts=None, trace=None, commands=None):
    profile = profile_for(commands=commands)
    return run(whole_items(profile, case)[0], profile, ModemDevice(parts, habit), trace=trace)


def passes(habit, case=HANG_UP, **options):
    result = outcome(habit, case, **options)
    assert result.verdict == "pass", told(result)


def answering(prefix, line, until=float("inf"), *, acts=False):
    """It answers `line` to such a command, and carries it out only if it `acts`."""

    class Answering(Habit):
        mute = False

        def command(self, octets):
            hit = octets.startswith(prefix.encode()) and self.clock.now < until
            if acts or not hit:
                self.mute = hit
                self.to_modem(octets)
                self.mute = False
            if hit and line:
                self.say(line)

        def reply(self, octets):
            if not self.mute:
                self.to_bench(octets)

    return Answering


@pytest.mark.parametrize("seconds", [0.6, 1.3, 4, 7])
@pytest.mark.parametrize("has_s3", [True, False])
def test_slow_at_first_and_without_cvhu(seconds, has_s3):
    """ATH does nothing here, so the bench must know which command was refused."""

    class Slow(Habit):
        free = 0.0

        def command(self, octets):
            now = self.clock.now
            self.free = max(self.free, now) + seconds * (max(self.free, now) < 12)
            octets = octets.replace(b"+CVHU", b"+NONE").replace(b"S3", b"S3" if has_s3 else b"S99")
            self.clock.at(self.free, lambda: self.to_modem(octets))

    passes(Slow)


@pytest.mark.parametrize(
    ("prefix", "line", "until"),
    [
        ("AT", "", 20),
        ("AT", "ERROR", 20),
        ("AT+", "+CME ERROR: 14", 20),
        ("AT+", "+CME ERROR: SIM busy", 20),
        ("AT+", "+CMS ERROR: 314", 20),
        ("AT+", "ERROR", 3),
        ("AT+", "", 3),
        ("ATD", "+CME ERROR: 515", 20),
    ],
)
def test_busy_or_deaf_at_first(prefix, line, until):
    passes(answering(prefix, line, until), commands={"setup": "AT+CRC=1"})


@pytest.mark.parametrize(
    ("prefix", "line", "case"),
    [
        ("AT", "ERROR", DIAL),
        ("AT+CRC", "+CME ERROR: 14", DIAL),
        ("AT+CLCC", "ERROR", "26.8.1.2.4.13"),
        ("ATA", "NO CARRIER", ANSWER),
        ("ATH", "NO CARRIER", HANG_UP),
        *(
            ("ATD", line, DIAL)
            for line in (
                "NO CARRIER",
                "BUSY",
                "NO ANSWER",
                "NO DIALTONE",
                "BLACKLISTED",
                "DELAYED 00:01:00",
                "+CME ERROR: no network service",
                "Command aborted",
            )
        ),
    ],
)
def test_a_lasting_refusal_is_quoted(prefix, line, case):
    result = outcome(answering(prefix, line), case, commands={"setup": "AT+CRC=1"})
    assert result.verdict == "inconclusive", told(result)
    assert f"the modem answered {line!r} to {prefix}" in result.reason


@pytest.mark.parametrize(("command", "case"), [("ATA", ANSWER), ("ATH", HANG_UP)])
def test_a_lost_action_is_no_fail(command, case):
    result = outcome(answering(command, ""), case)
    assert result.verdict == "inconclusive"
    assert f"has not answered {command}" in result.reason


def test_silence_fails_after_a_refused_action_that_was_seen_on_the_air():
    parts = FAULTS["no-connect-acknowledge"].parts
    result = outcome(answering("ATD", "ERROR", acts=True), "26.8.1.2.5.1", parts)
    assert result.verdict == "fail", told(result)


@pytest.mark.parametrize("line", ["NO CARRIER", "+CME ERROR: 30", "ERROR"])
@pytest.mark.parametrize("seconds", [3, 15])
def test_a_dial_that_is_refused_for_want_of_service_is_repeated(line, seconds):
    class NoService(Habit):
        def command(self, octets):
            if octets.startswith((b"ATD", b"ATH")) and not (
                self.ms.cell_selection.camped or self.ms.user.calls
            ):
                self.say(line)
            else:
                self.to_modem(octets)

    trace = Trace()
    passes(NoService, DIAL, parts=Parts(camping=camping_after(lambda: seconds)), trace=trace)
    assert sum(e.kind is Kind.ACTION and e.text.startswith("call") for e in trace.events) > 1


@pytest.mark.parametrize("case", [HANG_UP, "26.8.1.3.5.3"])
@pytest.mark.parametrize("tells_kind", [True, False])
def test_connect_in_a_speech_call(case, tells_kind):
    class Connects(Habit):
        def __init__(self, *arguments):
            super().__init__(*arguments)
            self.watch()

        def watch(self):
            if self.ms.cc.in_state(State.U10):
                self.say("CONNECT")
            else:
                self.clock.after(0.01, self.watch)

        def command(self, octets):
            assert not (tells_kind and b"+++" in octets)
            self.to_modem(octets if tells_kind else octets.replace(b"+CRC=1", b"+CRC=0"))

    passes(Connects, case)


def test_a_pause_follows_each_result():
    class NeedsRest(Habit):
        said = -1.0

        def command(self, octets):
            assert self.clock.now - self.said >= 0.025
            self.to_modem(octets)

        def reply(self, octets):
            self.said = self.clock.now
            self.to_bench(b"\x13\x11".join([octets[:3], octets[3:]]))  # and XOFF, XON

    passes(NeedsRest)


def test_the_time_of_slow_settings_is_not_the_ms_s():
    class SlowSettings(Habit):
        def command(self, octets):
            slow = octets.startswith((b"AT+CMOD", b"AT+FCLASS", b"AT+CBST"))
            self.clock.after(4 * slow, lambda: self.to_modem(octets))

    trace = Trace()
    passes(SlowSettings, "26.8.1.4.5.2", trace=trace)
    assert not any("repeated" in event.text for event in trace.events)
