"""Each fault ends over L1CTL and AT as it does in process, also on a bench that is late."""

import pytest

from pytest_gsmconf.devices.reference import ReferenceDevice
from pytest_gsmconf.mobile.faults import FAULTS
from pytest_gsmconf.pics import load_profile
from pytest_gsmconf.requirements import breaches
from pytest_gsmconf.requirements.notes import Trait
from tests.operating.devices import conclusive, mobile_device, run_device
from tests.operating.over_at import ModemDevice, profile_for
from tests.verdicts.items import (
    EVERYTHING,
    ROOT,
    cost_of,
    gsm_cases,
    has,
    items,
    run,
    sample,
    told,
    whole_items,
)
from tests.verdicts.sampling import pick, shuffled

DTMF = "26.8.1.4.1.1"
# They stay within the 13 frames that a program gets for its socket.
TOO_FINE = ("starting-time-late", "sparse-handover-access", "uplink-access-slow")
# For a member, this modem's hang-up leaves the call, and so never reaches the fault.
LEFT_OUT = (*TOO_FINE, "member-terminates")
BREACHES = [b for b in breaches() if b.case in gsm_cases() and b.fault not in LEFT_OUT]
# The modem refuses the action, and nothing follows on the air.
UNJUDGED = {"no-listening-in-limited-service": "the modem answered 'ERROR' to AT+CAJOIN"}
UNJUDGED["number-not-shown"] = "the modem's reply to AT+CLCC leaves out the number"
# In some items these are late by less than the bench's error.
SLIGHTLY_LATE, TOO_NEAR = ("assignment-slow", "handover-complete-late"), "too near the limit"
NO_COMMAND = "there is no AT command"
# What the modem shows or answers matters to these.
AT_THE_MMI = ("dtmf", "alerting-tone", "limited-service", "dial-ignored", "group-alerts")
CHOSEN = [each for each in BREACHES if any(word in each.fault for word in AT_THE_MMI)]
CHOSEN += sample([each for each in BREACHES if each not in CHOSEN], "over AT", 18)
EXAMPLE = load_profile(str(ROOT / "examples/mobile/pics.toml"))
ON_THE_EXAMPLE = [b for b in BREACHES if not b.pics and any(items(EXAMPLE, b.case))]
QUICK_FIRST = sorted(shuffled(ON_THE_EXAMPLE, "a program"), key=cost_of)
ONE_FOR_EACH_FAULT = list({b.fault: b for b in reversed(QUICK_FIRST)}.values())
# A program follows the wall clock, so the one that `make test` draws is of a short case.
IN_A_PROGRAM = [b for b in ONE_FOR_EACH_FAULT if EVERYTHING or b.case.startswith("26.8.1.3.")]


def name_of(breach):
    return "-".join(map(str, [*breach[:3], breach.pics or "full"]))


@pytest.mark.parametrize("breach", CHOSEN, ids=name_of)
def test_a_fault_ends_as_in_process(breach):
    parts = FAULTS[breach.fault].parts
    for held in (True, False) if breach.case == DTMF else (True,):
        profile = profile_for(breach.pics, held=held)
        for item in whole_items(profile, breach.case):
            inside = run(item, profile, ReferenceDevice(parts))
            outside = run(item, profile, ModemDevice(parts))
            if NO_COMMAND in (outside.reason or "") and has(breach.case, Trait.LACKS_AT_COMMAND):
                assert outside.verdict == "inconclusive"
                continue
            if breach.fault in SLIGHTLY_LATE and TOO_NEAR in (outside.reason or ""):
                assert (inside.verdict, outside.verdict) == ("fail", "inconclusive")
                continue
            assert outside.step == inside.step, told(outside)
            if breach.fault in UNJUDGED and inside.verdict == "fail":
                assert outside.verdict == "inconclusive"
                assert UNJUDGED[breach.fault] in outside.reason
            else:
                assert outside.verdict == inside.verdict, told(outside)


@pytest.mark.parametrize("breach", pick(IN_A_PROGRAM, "a program", 1), ids=name_of)
def test_a_fault_fails_in_the_program(tmp_path, breach):
    mmi = 'kind = "at"\nport = "{private}/at"\npause_seconds = 0'
    device = mobile_device(tmp_path, mmi, "--at-pty={private}/at", f"--fault={breach.fault}")
    options = (f"--gsm-case={breach.case}", "-m", "not isolated", "-x")
    result = conclusive(
        lambda speed: run_device(tmp_path, device, f"--gsm-speed={speed}", *options)
    )
    ended = [item for item in result.items if item["verdict"] == "fail"]
    if breach.fault in UNJUDGED:
        assert UNJUDGED[breach.fault] in result.text
    elif breach.fault in SLIGHTLY_LATE:
        assert ended or TOO_NEAR in result.text, result.text
    elif not (has(breach.case, Trait.LACKS_AT_COMMAND) and NO_COMMAND in result.text):
        assert ended, result.text
        assert {item["step"] for item in ended} <= breach.steps, result.text


@pytest.mark.parametrize(
    ("fault", "case", "lag", "verdict"),
    [
        ("wrong-dtmf-digit", DTMF, 8, "fail"),
        ("status-wrong-state", "26.8.1.2.5.1", 1, "fail"),
        ("status-wrong-state", "26.8.1.2.5.1", 8, "inconclusive"),  # a timer may have run out
        ("dtmf-reject-ends-call", DTMF, 1, "fail"),
        ("wrong-cipher-key", "26.16.4a", 1, "fail"),
        ("no-release-complete", "26.8.1.2.5.5", 0.2, "fail"),
        ("no-release-complete", "26.8.1.2.5.5", 1, "inconclusive"),
        ("three-access-bursts", "26.8.1.4.3.1", 1, "inconclusive"),
    ],
)
def test_a_late_bench_casts_doubt_only_on_what_lateness_explains(fault, case, lag, verdict):
    profile = profile_for()
    result = run(whole_items(profile, case)[0], profile, ModemDevice(FAULTS[fault].parts, lag=lag))
    assert result.verdict == verdict, told(result)
    assert ("behind the clock" in result.reason) is (verdict == "inconclusive")


@pytest.mark.parametrize(
    ("pixit", "clause", "share"),
    [
        ({}, "26", 24),
        ({"dual_first_mode": "data"}, "26.8.1.4.5", 4),
        ({"group_call_area": 9}, "26.14", 2),
    ],
)
def test_a_correct_ms_passes(pixit, clause, share):
    profile = profile_for(**pixit)
    chosen = sample(whole_items(profile, clause), clause, share)
    assert chosen
    for item in chosen:
        result = run(item, profile, ModemDevice())
        excused = has(item.case, Trait.LACKS_AT_COMMAND) and NO_COMMAND in (result.reason or "")
        assert result.verdict == "pass" or excused, told(result)
