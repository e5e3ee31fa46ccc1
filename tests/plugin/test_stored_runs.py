"""The folders that earlier releases wrote still open and resume.

Each folder in `stored_runs/` was written by the release of its name, with `-k "not other"`.
Release 0.2.0 also had `--gsm-hide-key`, `--gsm-tester` and `--junitxml`. Of each page, only the
report and its data are kept, without styles and scripts.
"""

import hashlib
import shutil
from collections import Counter
from pathlib import Path

import pytest

from pytest_gsmconf.plugin.reporting.resume import read_past, remainder_of
from pytest_gsmconf.report.stored import read_run
from tests.report.projects import read_page

from .test_attempts import damaged_journals

STORED = Path(__file__).with_name("stored_runs")
KI = "9d3b7c51e2a84f06b1c7d9e35a2f8864"
FAILED = "test_stored.py::test_fails"


def restore(project, release, *lost):
    shutil.copy(STORED / "cases.py", project.folder / "test_stored.py")
    shutil.copy(STORED / "pixit.toml", project.folder)
    ignore = shutil.ignore_patterns(*lost)
    return shutil.copytree(STORED / release, project.folder / "out", ignore=ignore)


@pytest.mark.parametrize("release", ["0.1.0", "0.2.0"])
def test_the_results_open(release):
    verdicts = [item.verdict for item in read_run(str(STORED / release)).items]
    assert verdicts == ["pass", "fail", "inconclusive"]


@pytest.mark.parametrize(
    ("release", "lost"),
    [
        ("0.1.0", []),
        ("0.2.0", []),
        ("0.2.0", ["journal.jsonl"]),
        ("0.2.0", ["journal.jsonl", "index.html"]),
    ],
)
def test_the_run_resumes_with_its_selection_its_fail_and_its_options(project, release, lost):
    restore(project, release, *lost)
    run = project.pytest("--gsm-resume=out", "--gsm-pixit=pixit.toml")
    assert (run.status, run.verdicts) == (1, ["pass", "fail", "pass"]), run.text
    assert [len(item["attempts"]) for item in run.items] == [0, 0, 2]
    assert len(run.captures) == 4
    assert all(item["rows"] for item in read_page(run.page)[1]) == ("index.html" not in lost)
    is_hidden = release == "0.2.0"
    assert (KI not in run.page.read_text(), run.results["tester"] == "Ann") == (is_hidden,) * 2
    plain_hash = hashlib.sha256(f'"{KI}"'.encode()).hexdigest()[:32]
    assert plain_hash not in (run.out / "journal.jsonl").read_text()
    if is_hidden:
        assert 'errors="0" failures="1"' in (run.out / "junit.xml").read_text()


@pytest.mark.parametrize("release", ["0.1.0", "0.2.0"])
def test_another_ki_is_refused(project, release):
    restore(project, release)
    (project.folder / "pixit.toml").write_text(f'[pixit]\nki = "{KI[::-1]}"\n')
    run = project.pytest("--gsm-resume=out", "--gsm-pixit=pixit.toml")
    assert (run.status, "its PIXIT differs in ki" in run.text) == (4, True)


def test_no_damage_to_a_journal_without_checksums_makes_a_fail_run_again(project):
    journal, ends = restore(project, "0.2.0") / "journal.jsonl", Counter()
    for content in damaged_journals(journal.read_bytes()):
        journal.write_bytes(content)
        try:
            past = read_past(journal.parent)
        except pytest.UsageError:
            ends["refused"] += 1
        else:
            ends["resumed"] += 1
            assert (FAILED in remainder_of(past).settled, past.failed) == (True, {FAILED})
    assert min(ends["refused"], ends["resumed"]) > 30


def test_a_fail_that_is_cut_short_is_refused_if_nothing_else_holds_it(project):
    journal = restore(project, "0.2.0", "results.json") / "journal.jsonl"
    content = journal.read_bytes()
    journal.write_bytes(content[: content.index(b"fails at step") + 99])
    with pytest.raises(pytest.UsageError, match="a fail may have been lost"):
        read_past(journal.parent)
