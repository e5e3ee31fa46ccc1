"""What each shipped case says that it requires."""

import re

from pytest_gsmconf.cases.declaration import declaration_of
from pytest_gsmconf.report.clauses import shipped_cases, specified_as
from tests.verdicts.items import cases

from .projects import read_page, run_suite

CLAUSE = r"(annex [A-Z]|\d+[a-z]?(\.\d+[a-z]?)*)"
REFERENCE = rf"TS \d\d\.\d+(-\d)? {CLAUSE}(, {CLAUSE})*"
RULE = re.compile(rf"[A-Z].{{20,}} \({REFERENCE}(; {REFERENCE})*\)\.")


def test_every_case_has_a_rule_that_ends_with_its_reference():
    rules = {clause: declaration_of(each).rule for clause, each in cases().items()}
    assert {clause: rule for clause, rule in rules.items() if not RULE.fullmatch(rule)} == {}


def test_the_second_paragraph_is_no_part_of_the_rule():
    declaration = declaration_of(cases()["26.8.1.4.2.1"])
    assert declaration.rule == "NOTIFY leaves an active call in U10 (TS 24.008 5.3.1)."
    assert declaration.notes.startswith("The steps are run with each valid value")


def test_the_coverage_counts_every_shipped_case_and_no_other():
    assert shipped_cases() == {specified_as(clause) for clause in cases()}


def test_a_failure_shows_its_rule_and_how_the_key_differs(tmp_path):
    run = run_suite(tmp_path, "--gsm-fault=wrong-cipher-key", "--gsm-case=26.8.2.3")
    rule = declaration_of(cases()["26.8.2.3"]).rule
    assert f"\nRule: {rule}\n" in run.stdout
    assert run.stdout.count(rule) == 1
    assert rule in read_page(run.page)[0]
    assert run.results["rules"] == {"26.8.2.3": rule}
    assert "cannot decipher: the MS uses A5/1 as is due, with " in run.items[0]["received"]
    assert "  fail:  26.8.2.3" in run.summary
