import json
from importlib.metadata import version

import pytest

from pytest_gsmconf.report.coverage import extent_of_suite
from pytest_gsmconf.report.run import NOTHING_EXECUTED
from pytest_gsmconf.report.summary import summary

from .samples import item, run_of


def lines(run, **how):
    return [line for line, _ in summary(run, 80, **how)]


def test_format_1():
    """A later release may add keys. It may not drop one, or change what one holds."""
    failed = item(
        "26.8.1.2.5.5",
        "fail",
        "001",
        step="2",
        reason="expected A; received B",
        expected="A",
        received="B",
        air_seconds=14.20001,
        waivers=["spare-bits"],
        known_failure="an old slip",
        operator=True,
        capture="captures/name.pcap",
    )
    run = run_of(failed, totals={"26.8.1.2.5.5": 8})
    first_keys = {
        "format": 1,
        "seed": 7,
        "suite": version("pytest-gsmconf"),
        "specifications": {"TS 51.010-1": "V13.12.0", "TS 34.123-1": "V15.5.0"},
        "date": "2030-01-02T03:04:05+00:00",
        "command": "gsmconf run",
        "device": "my-ms",
        "pics": "lab",
        "unanswered": [],
        "fault": None,
        "selection": False,
        "resumed": [],
        "problems": [],
        "cases": {"26.8.1.2.5.5": "fail"},
        "partial": {"26.8.1.2.5.5": {"started": 1, "items": 8}},
        "waived": {"26.8.1.2.5.5": ["spare-bits"]},
        "items": [
            {
                "nodeid": "test_it.py::test_26.8.1.2.5.5[001]",
                "case": "26.8.1.2.5.5",
                "title": "Title of 26.8.1.2.5.5",
                "params": {"ti": "001"},
                "verdict": "fail",
                "step": "2",
                "reason": "expected A; received B",
                "expected": "A",
                "received": "B",
                "air_seconds": 14.2,
                "waivers": ["spare-bits"],
                "known_failure": "an old slip",
                "operator": True,
                "capture": "captures/name.pcap",
                "started": True,
                "attempts": [],
            }
        ],
    }
    document = json.loads(json.dumps(run.document()))
    assert {key: document[key] for key in first_keys} == first_keys


@pytest.mark.parametrize(
    ("verdicts", "worst"),
    [
        (["not-applicable", "not-applicable"], "not-applicable"),
        (["not-applicable", "pass"], "pass"),
        (["pass", "inconclusive", "pass"], "inconclusive"),
        (["fail", "inconclusive", "pass"], "fail"),
    ],
)
def test_a_case_has_the_worst_verdict_of_its_applicable_items(verdicts, worst):
    run = run_of(*(item("1", verdict) for verdict in verdicts))
    assert run.document()["cases"] == {"1": worst}


def test_clauses_are_in_the_order_of_the_specification_with_gsm_first():
    run = run_of(*map(item, ["1", "26.14.1", "26.8.2.10", "10.1.2", "26.8.2.9a", "26.8.2.9"]))
    assert list(run.document()["cases"]) == [
        "26.8.2.9",
        "26.8.2.9a",
        "26.8.2.10",
        "26.14.1",
        "10.1.2",
        "1",
    ]


def test_the_summary_ends_with_the_worst_and_qualifies_each_verdict():
    run = run_of(
        item("1", "fail", "000", step="3", reason="wrong cause"),
        item("1", "fail", "001", step="3", reason="wrong cause"),
        item("2", "inconclusive", reason="the MS died"),
        item("3", waivers=["spare-bits"]),
        item("4"),
        item("5", operator=True),
        item("6", "not-applicable"),
        item("7"),
        item("8", "fail", reason="wrong state", known_failure="old"),
    )
    counts = "1 not-applicable, 4 pass (1 with a waiver), 1 inconclusive, 2 fail (1 known)"
    assert lines(run, verbose=True) == [
        f"Other cases  {counts}",
        "  not-applicable:  6",
        "  pass:  4  7",
        "  pass, by operator:  5",
        "  pass, with waiver spare-bits:  3",
        "  inconclusive:  2",
        "  fail:  1",
        "  fail, known failure:  8",
        "2 inconclusive: Title of 2",
        "  the MS died",
        "1 fail: Title of 1",
        "  [ti=000 and 1 more] step 3: wrong cause",
        f"8 cases on my-ms: {counts}",
        "Overall verdict: fail, with waivers",
        extent_of_suite(),
        "The verdict of 1 item rests on what an operator did or saw.",
    ]


def test_each_clause_has_one_line_and_only_what_needs_attention_is_named():
    failed = item("26.7.2.1", "fail", reason="wrong cause")
    run = run_of(
        item("26.2.2"),
        item("26.2.3", "fail", reason="wrong state", known_failure="old"),
        item("26.2.4", known_failure="old"),
        item("26.7.1"),
        failed,
        item("10.3", "inconclusive", started=False),
    )
    assert lines(run, printed={failed.nodeid})[:6] == [
        "26.2      initial tests                   2 pass, 1 fail (1 known)",
        "  pass, though listed as a known failure:  26.2.4",
        "26.7      mobility management             1 pass, 1 fail",
        "  fail:  26.7.2.1",
        "10.3      user-to-user signalling (UMTS)  1 inconclusive (1 not run)",
        "6 cases on my-ms: 3 pass, 1 inconclusive (1 not run), 2 fail (1 known)",
    ]


def test_a_new_failure_does_not_hide_behind_a_known_one():
    run = run_of(
        item("1", "fail", "000", reason="old", known_failure="listed"),
        item("1", "fail", "001", reason="new"),
    )
    assert lines(run)[2:4] == ["1 fail: Title of 1", "  [ti=001 and 1 more] new"]


def test_control_characters_of_a_device_do_not_reach_the_terminal():
    run = run_of(item("1", "inconclusive", reason="it said \x1b[2J\r\u202e"))
    assert r"  it said \x1b[2J\r\u202e" in lines(run)


def test_cases_that_do_not_apply_are_not_executed():
    assert run_of(item("1", "not-applicable")).alarms == [NOTHING_EXECUTED]
    assert run_of(item("1", "not-applicable"), item("2")).alarms == []
