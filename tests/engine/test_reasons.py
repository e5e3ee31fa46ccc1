"""A reason states the real wait, and what would help."""

import pytest

from pytest_gsmconf.cases import T305
from pytest_gsmconf.codec import cc
from pytest_gsmconf.mmi import HangUp, Ringing
from pytest_gsmconf.report.results import ItemResult, Verdict
from pytest_gsmconf.report.symptom import end_alike
from pytest_gsmconf.simulator.engine.core import StepFailure
from pytest_gsmconf.simulator.engine.messages import take
from pytest_gsmconf.simulator.engine.silence import extended
from pytest_gsmconf.simulator.engine.trace import Kind
from tests.engine.scripted import DISCONNECT


def reason(step, *arguments, **keywords):
    with pytest.raises(StepFailure) as raised:
        step(*arguments, **keywords)
    return str(raised.value).partition("; received ")[2]


def test_the_waits_of_one_step_are_added_up(ss):
    ss.begin(1)
    ss.await_uplink(extended(ss.pixit.response_seconds, 15))
    advice = "(the PIXIT value response_seconds sets this wait)"
    assert reason(take, ss, str, 0) == f"nothing within 20 s {advice}"
    assert reason(ss.expect, 2, cc.Connect) == f"nothing within 5 s {advice}"


def test_the_pixit_value_is_the_one_that_has_set_the_wait(ss):
    ss.begin(1)
    assert "startup_seconds sets" in reason(take, ss, str, ss.pixit.startup_seconds)
    ss.begin(2)
    assert reason(take, ss, str, float(ss.pixit.response_seconds)) == "nothing within 5 s"


def test_the_wait_for_an_indication_is_stated(ss):
    assert "the SS waited 5" in reason(ss.expect_sign, 1, Ringing())


@pytest.mark.parametrize(
    ("after", "ending"), [(35, "; RELEASE came 2.00 s late"), (60, ", nor in 16.5 s more")]
)
def test_a_timed_message_is_late_or_never_comes(ss, after, ending):
    ss.ms_sends(DISCONNECT)
    ss.expect(1, cc.Disconnect)
    ss.ms_sends(cc.Release(), after=after)
    assert reason(ss.expect_on_expiry, 2, 3, T305, cc.Release) == f"nothing within 33 s{ending}"


def test_a_coding_error_names_its_waiver(ss):
    ss.ms_sends(bytes.fromhex("0341"))
    assert "--gsm-waive send-sequence-number" in reason(ss.expect, 1, cc.Alerting)


@pytest.mark.parametrize(("answers", "seconds"), [(False, 1), (True, 0.5)])
def test_an_action_waits_until_the_ms_has_read_or_answered_the_latest_message(ss, answers, seconds):
    ss.send(1, cc.Connect())
    if answers:
        ss.ms_sends(cc.ConnectAcknowledge())
        ss.expect(2, cc.ConnectAcknowledge)
    ss.user(3, HangUp())
    sent, acted = (e.time for e in ss.trace.events if e.kind in (Kind.DOWNLINK, Kind.ACTION))
    assert acted - sent == pytest.approx(seconds)


def test_a_wait_that_has_ended_in_time_is_not_mentioned(ss):
    ss.ms_sends(cc.Connect())
    ss.peek(1)
    assert reason(ss.fail, 1, expected="a", found="b") == "b"


@pytest.mark.parametrize(
    "addition",
    [
        ", nor in 16.5 s more",
        "; RELEASE came 2.00 s late",
        " (the SS waited 5 s; the PIXIT value response_seconds sets this wait)",
        " (the option --gsm-waive send-sequence-number lets a run accept this coding)",
    ],
)
def test_advice_does_not_make_a_comparison_with_an_earlier_release_differ(addition):
    def result(reason):
        return ItemResult("id", "1", "title", {}, Verdict.FAIL, reason=reason)

    assert end_alike(result("nothing within 33 s"), result(f"nothing within 33 s{addition}"))
