"""What the terminal shows of a failure, in a real run."""

from xml.etree import ElementTree

import pytest

from tests.runner import run_gsmconf

from .projects import users_project

CASE = "26.8.1.2.6.1"


@pytest.mark.parametrize("options", [(), ("--tb=no",), ("-v", "-n1")], ids=" ".join)
def test_a_failure_is_printed_once_under_a_short_id(tmp_path, options):
    selection = "--gsm-fault=wrong-coding-standard", f"--gsm-case={CASE}", "--gsm-case=26.7.1"
    run = run_gsmconf("run", *selection, *options, cwd=tmp_path, CI="true")
    assert run.stdout.count("expected DISCONNECT") == run.stdout.count("Rule: ") == 1
    (failed,) = (line for line in run.stdout.splitlines() if line.startswith("FAILED"))
    assert failed.startswith("FAILED conformance/test_26_8")
    assert failed.endswith(f" - {CASE}, step 2")
    assert "/conformance/test_" not in run.stdout
    assert "Unanswered" not in run.stdout
    assert ("  pass:  26.7.1" in run.summary) == ("-v" in options)


def test_junit_and_the_terminal_name_the_same_untested_services(tmp_path):
    (tmp_path / "ms.toml").write_text("[pics]\nTSPC_Type_GSM_P_Band = true\nTSPC_GPRS = true\n")
    options = "--gsm-pics=ms.toml", "--gsm-case=26.2.3", "--junitxml=junit.xml"
    run = run_gsmconf("run", *options, cwd=tmp_path)
    assert "Declared in the PICS, but not tested: GPRS." in run.summary
    found = ElementTree.parse(tmp_path / "junit.xml").findall("testsuite/properties/property")
    properties = {each.get("name"): each.get("value") for each in found}
    assert properties["untested_services"] == "GPRS"
    assert properties["coverage"] in run.summary


@pytest.mark.parametrize("argument", ["own", "own/test_cases.py"])
def test_a_users_own_case_is_named_by_its_own_path(tmp_path, argument):
    (tmp_path / "own").mkdir()
    users_project(tmp_path / "own")
    run = run_gsmconf("run", argument, "--gsm-case=1.2", cwd=tmp_path)
    assert "\nFAILED own/test_cases.py::test_fails - 1.2" in run.stdout
