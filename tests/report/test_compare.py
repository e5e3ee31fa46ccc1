import re

import pytest

from pytest_gsmconf.cli import main
from pytest_gsmconf.report import stored as stored_module
from pytest_gsmconf.report.page import Page

from .made_up import marked
from .samples import broken, item, run_of, stored

PASS, SKIPPED = item("1"), item("1", "not-applicable")
FAIL, DOUBT = broken("1"), broken("1", verdict="inconclusive")
NOT_RUN = item("1", "inconclusive", started=False)
WAIVED = item("1", waivers=["spare-bits"])
GARBLED = "nothing within 5 s but a block that the SS cannot decipher"
# What the first release did not write.
LATER_KEYS = dict.fromkeys(["pics_hash", "pixit_hash", "suite_hash", "rules", "bench", "waivers"])


@pytest.fixture
def compare(tmp_path, capsys):
    def compare(old, new, *options, old_keys={}, **new_keys):  # noqa: B006
        first = stored(tmp_path / "old.json", *old, **old_keys)
        stored(tmp_path / "results.json", *new, **new_keys)
        return main(["compare", first, str(tmp_path), *options]), capsys.readouterr().out

    return compare


@pytest.mark.parametrize(
    ("old", "new", "kind", "status"),
    [
        ([PASS], [PASS], None, 0),
        ([FAIL], [FAIL], None, 0),
        ([SKIPPED], [], None, 0),
        ([PASS], [FAIL], "Broke", 1),
        ([PASS], [DOUBT], "Broke", 1),
        ([DOUBT], [FAIL], "Broke", 1),
        ([SKIPPED], [FAIL], "Broke", 1),
        ([PASS], [WAIVED], "Broke", 1),
        ([PASS], [PASS, broken("1", ti="001")], "Broke", 1),
        ([PASS, PASS], [PASS, FAIL], "Broke", 1),
        ([PASS], [], "Missing", 1),
        ([FAIL], [SKIPPED], "Missing", 1),
        ([FAIL], [NOT_RUN], "Missing", 1),
        ([FAIL], [PASS], "Fixed", 0),
        ([WAIVED], [PASS], "Fixed", 0),
        ([FAIL], [DOUBT], "Fails in another way", 0),
        ([FAIL], [broken("1", step="3")], "Fails in another way", 0),
        ([FAIL], [broken("1", received="C")], "Fails in another way", 0),
        ([broken("1", "A", "B (ti 1) [13]")], [broken("1", "A", "B (ti 2) [23]")], None, 0),
        ([broken("1", "A", GARBLED)], [broken("1", "A", f"{GARBLED}: with zeros")], None, 0),
        ([], [FAIL], "New", 0),
        ([NOT_RUN], [FAIL], "New", 0),
        ([SKIPPED], [PASS], "New", 0),
    ],
)
def test_each_change_has_its_heading_and_its_exit_status(compare, old, new, kind, status):
    found, text = compare(old, new)
    assert (found, re.findall(r"^([\w ]*): \d+ cases?, ", text, re.M)) == (
        status,
        [kind] * bool(kind),
    )


@pytest.mark.parametrize(
    ("keys", "warning"),
    [
        ({}, None),
        ({"pics": "renamed"}, None),
        ({"pics_hash": "other"}, "The PICS differs"),
        ({"pixit_hash": "other"}, "The PIXIT values differ"),
        ({"seed": 8}, "The seed differs: 7, then 8"),
        ({"suite": "9"}, "The suite differs"),
        ({"suite_hash": "other"}, "The suite differs"),
        ({"problems": ["It ended."]}, "The new run: It ended."),
    ],
)
def test_it_warns_of_what_makes_two_runs_unlike(compare, keys, warning):
    warnings = re.findall("^Warning: (.*)", compare([PASS], [PASS], **keys)[1], re.M)
    assert [each[: len(warning)] for each in warnings] == [warning] * bool(warning)


def test_without_a_hash_the_pics_shows_in_its_name_or_in_what_applies(compare):
    assert "PICS differs" not in compare([PASS], [PASS], old_keys=LATER_KEYS)[1]
    assert "PICS differs" in compare([PASS], [PASS], old_keys=LATER_KEYS, pics="other")[1]
    assert "PICS differs" in compare([SKIPPED], [PASS], old_keys=LATER_KEYS)[1]


def test_the_page_shows_text_literally(compare, browser, tmp_path):
    page = tmp_path / "new" / "page.html"
    status, text = compare([PASS], [broken("1", "\x1b", marked("it"))], f"--html={page}")
    assert status == 1
    assert "\x1b" not in text
    browser.open(page)
    assert browser.texts("h2") == ["Broke"]
    assert browser.texts(".change dd") == [
        "pass",
        rf"fail at step 2: expected \x1b; received {marked('it')}",
    ]


def test_the_page_gives_the_counts_and_links_to_both_reports(browser, tmp_path):
    for name, items in ("last week #1", [PASS, item("2")]), ("now", [FAIL]):
        (tmp_path / name).mkdir()
        stored(tmp_path / name / "results.json", *items)
        (tmp_path / name / "index.html").write_text(Page().render(run_of(*items)), "utf-8")
    old, new, page = tmp_path / "last week #1", tmp_path / "now", tmp_path / "diff" / "page.html"
    assert main(["compare", str(old), str(new / "results.json"), f"--html={page}"]) == 1
    browser.open(page)
    headline = "Broke: 1 case. Missing: 1 case. Unchanged: 0 test items."
    assert browser.texts("#gsm-conclusion") == [headline]
    links = browser.evaluate("[...document.links].map((link) => link.href)")
    links = [link for link in links if "index.html" in link]
    old, new = ((each / "index.html").as_uri() for each in (old, new))
    assert links == [old, new, f"{old}#case-1", f"{new}#case-1", f"{old}#case-2"]
    assert (
        main(
            [
                "compare",
                str(tmp_path / "now/results.json"),
                str(tmp_path / "now"),
                f"--html={tmp_path / 'now/index.html'}",
            ]
        )
        == 2
    )


def test_only_the_cases_that_both_runs_have_are_compared_on_request(compare):
    old, new = [PASS, item("2"), item("3")], [PASS, broken("4")]
    assert compare(old, new)[0] == 1
    status, text = compare(old, new, "--common")
    assert (status, "Missing" in text, "New: 1 case" in text) == (0, False, False)
    assert "Not compared: 2 cases only in the old run, and 1 case only in the new." in text
    assert compare(old, [FAIL], "--common")[0] == 1
    assert compare([PASS, item("1", ti="001")], [PASS], "--common")[0] == 1
    assert compare(old, [item("4")], "--common")[0] == 2


def test_the_page_replaces_only_an_earlier_comparison(compare, tmp_path):
    page = tmp_path / "page.html"
    assert [compare([PASS], [PASS], f"--html={page}")[0] for _ in range(2)] == [0, 0]
    page.write_text("mine")
    assert (compare([PASS], [PASS], f"--html={page}")[0], page.read_text()) == (2, "mine")


def test_the_page_does_not_replace_a_run(compare, tmp_path):
    assert compare([PASS], [PASS], f"--html={tmp_path / 'results.json'}")[0] == 2
    assert (tmp_path / "results.json").read_text().startswith("{")


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (None, "cannot be read"),
        ("<html>", "not the results.json of a run"),
        ("[" * 5000, "not the results.json of a run"),
        (" " * 10_001, "at most"),
        ('{"format": 2}', "reads format 1, not 2"),
        ('{"format": 1}', "no list of items"),
        ('{"format": 1, "items": [{"case": 1}]}', "item 1 is damaged: case is 1"),
    ],
    ids=range(7),
)
def test_a_bad_file_is_named(tmp_path, capsys, monkeypatch, content, words):
    monkeypatch.setattr(stored_module, "MOST_OCTETS", 10_000)
    if content:
        (tmp_path / "results.json").write_text(content)
    assert main(["compare", str(tmp_path), str(tmp_path)]) == 2
    assert words in capsys.readouterr().err
