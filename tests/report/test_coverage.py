"""What the report says about the cases and the services that the suite does not have."""

import pytest

from pytest_gsmconf.pics import Profile
from pytest_gsmconf.pics.mnemonics import proformas
from pytest_gsmconf.report import clauses
from pytest_gsmconf.report.clauses import (
    GSM,
    UMTS,
    specified_as,
    specified_cases,
    under,
    why_absent,
)
from pytest_gsmconf.report.coverage import coverage_of
from pytest_gsmconf.report.summary import summary
from pytest_gsmconf.report.untested import SERVICES, untested_services

from .samples import item, run_of

NEW_CASES = """
@case("44.2.1.1.1", "GPRS attach")
def test_attach(ss):
    modes = ("12.2", "13.1")

@case(
    "11.1.1.1", "PDP context"
)
@utran
def test_context(ss): ...
"""


@pytest.fixture
def with_new_cases(monkeypatch):
    source = clauses._shipped_source() + NEW_CASES
    monkeypatch.setattr(clauses, "_shipped_source", lambda: source)
    cached = (
        clauses._shipped_clauses,
        clauses.specified_as,
        clauses.shipped_cases,
        clauses.chapter_of,
    )
    for each in cached:
        each.cache_clear()
    yield
    for each in cached:
        each.cache_clear()


def test_every_case_is_listed_once_and_under_its_own_clause():
    for clause, cases in specified_cases().items():
        first, _, last = clause.number.partition("-")
        headings = map(str, range(int(first), int(last) + 1)) if last else [first]
        inside = [case for each in headings for case in cases if under(case.number, each)]
        assert sorted(inside) == sorted(cases) != []


def test_a_new_case_is_counted_with_no_edit_of_a_list(with_new_cases):
    in_suite = {(row.specification, row.clause): row.in_suite for row in coverage_of([], {})}
    rows = (GSM, "44"), (UMTS, "11"), (GSM, "11"), (GSM, "12-14")
    assert [in_suite[row] for row in rows] == [1, 1, 0, 0]
    assert untested_services({"TSPC_GPRS": True, "pc_PS": True, "TSPC_EGPRS": True}) == ["EGPRS"]


def test_a_test_or_procedure_counts_as_its_case():
    assert specified_as("26.6.5.1-1") == specified_as("26.6.5.1.3") == (GSM, "26.6.5.1")
    assert specified_as("26.6.5.10") is None


@pytest.mark.parametrize("service", SERVICES, ids=lambda service: service.name)
def test_each_service_has_real_mnemonics_and_clauses(service):
    assert {*service.mnemonics.split()} <= proformas().by_mnemonic.keys()
    cases = [case for cases in specified_cases().values() for case in cases]
    numbers = [number for name, number in cases if name == service.specification]
    assert all(any(under(each, clause) for each in numbers) for clause in service.clauses.split())


def test_an_untested_service_follows_the_overall_verdict():
    answers = {"TSPC_GPRS": True, "TSPC_EGPRS": False, "TSPC_Serv_TS91": True, "TSPC_GAN": True}
    run = run_of(item("26.7.1"), profile=Profile("lab", answers))
    lines = [line for line, _ in summary(run, 80)]
    following = lines[lines.index("Overall verdict: pass") + 1]
    assert following == "Declared in the PICS, but not tested: GPRS, GAN."
    assert run.document()["untested_services"] == ["GPRS", "GAN"]


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ("42", "42 is a clause of TS 51.010-1 (GPRS: MAC), but the suite has no case"),
        ("26.16.9.1", "is a clause of TS 51.010-1 (adaptive multi-rate speech)"),
        ("26.16.9.1.2", "is a clause of TS 51.010-1"),
        ("8.1.1.1", "is a clause of TS 34.123-1 (radio resource control)"),
        ("26.4", "is void or defines no test case"),
        ("26.8.1.3.3.3", "is void or defines no test case"),
        ("26.7.1", "not in the files that this run collects"),
    ],
)
def test_a_real_clause_is_recognised(given, words):
    assert words in why_absent(given)


@pytest.mark.parametrize("given", ["26.7.99", "26.7.4.1.9", "99", "", "GPRS"])
def test_a_typing_error_is_not_taken_for_a_real_clause(given):
    assert why_absent(given) is None
