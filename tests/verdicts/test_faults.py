"""Each conformance requirement has a fault that breaks it, and the case fails where it should."""

import json
import re

import pytest

from pytest_gsmconf.cases.declaration import declaration_of
from pytest_gsmconf.cli import main
from pytest_gsmconf.devices.reference import ReferenceDevice
from pytest_gsmconf.mobile.faults import FAULTS
from pytest_gsmconf.report.results import Verdict
from pytest_gsmconf.requirements import OTHER, REQUIREMENTS, breaches, cases_by_fault
from pytest_gsmconf.requirements.entries import Unseen
from tests.runner import run_pytest
from tests.verdicts.items import (
    EVERYTHING,
    cases,
    items,
    not_passing,
    run,
    sample,
    told,
)
from tests.verdicts.sampling import CLAUSES, is_under, pick
from tests.verdicts.variants import Variant

SEEDS = range(1, 21)


def outcomes(fault, case, pics=None, *, isolated, seed=1, **pixit):
    profile, device = Variant(base=pics, pixit=pixit).profile, ReferenceDevice(FAULTS[fault].parts)
    found = (item for item in items(profile, case) if isolated or not item.isolated)
    return [run(item, profile, device, seed=seed) for item in found]


@pytest.mark.parametrize(
    "breach",
    list(breaches()),
    ids=lambda each: "-".join(map(str, [*each[:3], each.pics or "full"])),
)
def test_fault_fails_its_case_at_the_step(breach):
    for seed in pick(SEEDS, breach, 1):
        isolated = EVERYTHING and seed == 1
        results = outcomes(breach.fault, breach.case, breach.pics, isolated=isolated, seed=seed)
        ended = [result for result in results if result.verdict is not Verdict.PASS]
        assert ended, f"the fault is not caught with seed {seed}"
        for result in ended:
            assert result.verdict is Verdict.FAIL, told(result)
            assert result.step in breach.steps, told(result)


@pytest.mark.parametrize("pixit", ["response_seconds", "idle_seconds"])
def test_no_long_wait_lets_a_fault_pass(pixit):
    """A timer of the MS may then send what a step awaits."""
    found = [each for each in breaches() if is_under(each.case, CLAUSES)]
    left_to_timers = [each for each in found if "left-to" in each.fault]
    passing = [
        breach[:3]
        for breach in sample(found, pixit, 22) + left_to_timers
        for seconds in (30, 60)
        if not not_passing(
            outcomes(breach.fault, breach.case, breach.pics, isolated=False, **{pixit: seconds})
        )
    ]
    assert passing == []


def test_every_requirement_of_every_case_has_a_fault():
    assert {c for c, f in cases().items() if not declaration_of(f).ruled_out} == set(REQUIREMENTS)
    for case, requirements in REQUIREMENTS.items():
        numbers = sorted(set(requirements) - {OTHER})
        assert numbers == list(range(1, max(numbers) + 1)), case
        bare = [n for n, each in requirements.items() if not each and not isinstance(each, Unseen)]
        assert bare == [], f"{case}: give each requirement a fault, or enter it as Unseen"


def test_every_fault_fails_a_case_under_the_default_pics():
    # No table waits for T323 after a wrong answer. The name was released, so the fault stays.
    assert cases_by_fault().keys() == FAULTS.keys() - {"wrong-answer-stops-t323"}


@pytest.mark.parametrize(
    ("fault", "case", "labels"),
    [
        ("ti-left-alive", "26.8.1.2.5.5", ["ti=all", "ti=101"]),
        ("wrong-dtmf-digit", "26.8.1.4.1.1", ["digit=all", "digit=#"]),
        ("amr-implicit-mode-lowest", "26.16.4a", ["M=4 K=1", "M=4 K=2"]),
    ],
)
def test_the_items_show_which_value_fails(fault, case, labels):
    results = outcomes(fault, case, isolated=True)
    assert [result.label for result in results if result.verdict is not Verdict.PASS] == labels


def test_json_listing(capsys):
    assert main(["faults", "--json"]) == 0
    listed = {each["name"]: each["cases"] for each in json.loads(capsys.readouterr().out)}
    assert listed.keys() == FAULTS.keys()
    assert {"26.8.1.4.3.1", "26.14.1.3"} <= set(listed["three-access-bursts"])
    assert "26.8.1.2.7.3" not in listed["three-access-bursts"]


def test_text_listing(capsys):
    assert main(["faults"]) == 0
    entry = r"t305-late\n    T305 runs for 33.2 s.\n    Fails .*26\.8\.1\.2\.7\.3, "
    assert re.search(entry, capsys.readouterr().out)


def suite(*arguments):
    return run_pytest("-q", *arguments, "conformance/test_26_8_1_2_7_outgoing_clearing.py")


def test_option_builds_the_fault_in(tmp_path):
    done = suite("--gsm-fault=t305-early", "--gsm-case=26.8.1.2.7", f"--gsm-out={tmp_path}")
    assert done.status == pytest.ExitCode.TESTS_FAILED
    results = json.loads((tmp_path / "results.json").read_text())
    assert [case for case, verdict in results["cases"].items() if verdict != "pass"] == [
        "26.8.1.2.7.3"
    ]
    assert [item["step"] for item in results["items"] if item["verdict"] == "fail"] == ["2"]
    assert "27 s to 33 s after DISCONNECT" in done.stdout


def test_misspelt_fault_is_refused():
    done = suite("--gsm-fault=t305-erly")
    assert done.status == pytest.ExitCode.USAGE_ERROR
    assert "t305-early" in done.text
