"""How each way in which an item can end becomes a verdict."""

import pytest

CASES = """
from pytest_gsmconf.mmi import BenchError
from pytest_gsmconf.codec import mm
from pytest_gsmconf.simulator.engine.messages import judge_again

def in_u10(clause, **more):
    return lambda function: case(clause, "title", **more)(preamble(State.U10, table=1)(function))

@in_u10("1")
def test_pass(call):
    call.expect_state(1, 2, State.U10)

@in_u10("2")
def test_wrong_state(call):
    call.expect_state(1, 2, State.U4)

@in_u10("3")
def test_silence(call):
    call.expect(7, cc.Disconnect)

@in_u10("4")
def test_message_left_over(call):
    call.send(1, cc.StatusEnquiry())

@in_u10("5")
def test_own_assertion(ss, call):
    call.send(1, cc.StatusEnquiry())
    assert call.expect(2, cc.Status).state == State.U4

@case("6", "title")
@preamble(lambda ss: ss.expect(3, cc.Setup))
def test_preamble(ss):
    ss.wait(1, 1)

@in_u10("7")
def test_bench_error(ss):
    ss.begin(4)
    raise BenchError("the bench cannot hear")

@in_u10("8")
def test_mistake_in_the_case(call):
    call.expect_state(1, 2, State.U10)
    call.no_such_step()

@in_u10("9")
def test_no_step(call):
    pass

@in_u10("10", max_seconds=5)
def test_runaway(ss):
    while True:
        ss.wait(2, 1)

@in_u10("15", max_seconds=5)
def test_long_waits(ss):
    ss.wait(1, 20)
    ss.wait(2, 1)

@in_u10("16")
def test_misspelt_element(call):
    call.expect(1, cc.Status, stat=State.U10)

@in_u10("17")
def test_each_identity_of_the_reference_ms(ss):
    for kind, digits in ("IMSI", 15), ("IMEI", 15), ("IMEISV", 16), ("TMSI", 8):
        ss.send(1, mm.IdentityRequest(identity_type=mm.IdentityType[kind]))
        identity = ss.expect(2, mm.IdentityResponse).identity
        assert (identity.kind.name, len(identity.digits)) == (kind, digits)

@case("11", "title")
def test_no_fixture():
    pass

@in_u10("12")
@pics("TSPC_Serv_TS11 and not TSPC_Feat_DTMF")
def test_not_applicable(call):
    call.expect(1, cc.Disconnect)

@in_u10("13")
@ruled_out("no release has it")
def test_ruled_out(call):
    call.expect(1, cc.Disconnect)

@pytest.fixture
def attenuator():
    pytest.skip("no attenuator")

@case("18", "title")
def test_skipped_by_a_fixture(attenuator, ss):
    ss.wait(1, 1)

@pytest.mark.skipif(True, reason="not today")
@case("19", "title")
def test_skipped_by_a_marker(ss):
    ss.wait(1, 1)

@case("20", "title")
def test_skipped_as_in_unittest(ss):
    raise __import__("unittest").SkipTest("no shield box")

@in_u10("14")
def test_assertion_inside_the_bench(ss):
    ss.begin(1)
    ss.history.judged = None
    judge_again(ss, {})
"""


@pytest.fixture(scope="module")
def run(shared_project):
    shared_project.write_cases(CASES)
    return shared_project.pytest("--gsm-out", "out", "--strict-markers", "-W", "error")


@pytest.mark.parametrize(
    ("clause", "verdict", "step", "reason"),
    [
        ("1", "pass", None, ""),
        ("2", "fail", "2", "expected STATUS with state U4; received STATUS"),
        ("3", "fail", "7", "received nothing within"),
        ("4", "fail", "1", "expected no further message; received STATUS"),
        ("5", "fail", "2", "assert"),
        ("6", "inconclusive", None, "preamble, step 3: expected SETUP"),
        ("7", "inconclusive", "4", "the bench cannot hear"),
        ("8", "inconclusive", "2", "the bench raised AttributeError"),
        ("9", "inconclusive", None, "the case has no step"),
        ("10", "inconclusive", "2", "the maximum duration of 5 s has passed"),
        ("11", "inconclusive", None, "uses neither the fixture ss nor call"),
        ("12", "not-applicable", None, "TSPC_Feat_DTMF is yes"),
        ("13", "not-applicable", None, "no release has it"),
        ("14", "inconclusive", "1", "the bench raised AssertionError"),
        ("15", "pass", None, ""),
        ("18", "inconclusive", None, "skipped, though it applies to the MS: no attenuator"),
        ("19", "inconclusive", None, "skipped, though it applies to the MS: not today"),
        ("20", "inconclusive", None, "no shield box"),
        ("17", "pass", None, ""),
        ("16", "inconclusive", "1", "STATUS: unknown element 'stat'; did you mean state?"),
    ],
)
def test_verdict(run, clause, verdict, step, reason):
    item = run.item(clause)
    assert (item["verdict"], item["step"]) == (verdict, step)
    assert reason in (item["reason"] or "")


def test_pytest_shows_the_four_verdicts(run):
    assert run.status == 1
    assert "4 failed, 3 passed, 2 skipped, 11 errors" in run.text


def test_the_maximum_duration_cuts_no_wait_short(run):
    assert run.item("15")["air_seconds"] > run.item("1")["air_seconds"] + 18


def test_a_failure_is_a_sentence_with_the_last_messages(run):
    account = run.text.split(" test_wrong_state _")[1].split("\n_")[0]
    assert "2 fails at step 2: expected STATUS with state U4" in account
    assert "Air time: " in account
    assert "SS -> MS  STATUS ENQUIRY" in account
    assert "02 e0 9e ca]" in account
    assert ".py" not in account
