"""Reruns and resumed runs: every output has the same verdicts, and every attempt is shown."""

import errno
import json
import os
import re
from collections import Counter
from contextlib import closing
from dataclasses import replace
from xml.etree import ElementTree

import pytest

from pytest_gsmconf.pics import load_profile
from pytest_gsmconf.plugin.reporting.journal import Journal
from pytest_gsmconf.plugin.reporting.resume import continue_past, read_past, remainder_of
from pytest_gsmconf.report.results import RunFacts
from pytest_gsmconf.report.run import UNFINISHED
from tests.report.projects import read_page

OUT = ("--gsm-out=out", "--junitxml=junit.xml")
RESUME = ("--gsm-resume=out", "--junitxml=junit.xml")
TAGS = {"pass": [], "fail": ["failure"], "inconclusive": ["error"]}


def agreed(run):
    """For each item, its verdict and those of its attempts. Each attempt has both captures."""
    shown = [(i["verdict"], " ".join(a["verdict"] for a in i["attempts"])) for i in run.items]
    junit = [run.junit[item["nodeid"].partition("::")[2]] for item in run.items]
    assert [(tags, told["verdict"], told.get("attempts", "")) for tags, told in junit] == [
        (TAGS[verdict], verdict, attempts) for verdict, attempts in shown
    ]
    assert len([*ElementTree.parse(run.out.parent / "junit.xml").iter("testcase")]) == len(shown)
    html = read_page(run.page)[0]
    table = html.partition('id="gsm-attempts"')[2].partition("</table>")[0]
    assert re.findall(r'<b class="(\w+)"', table) == " ".join(a for _, a in shown).split()
    assert re.findall(r'class="item" data-verdict="(\w+)"', html) == run.verdicts
    assert {path.name for path in (run.out / "abis").iterdir()} == {*run.captures}
    assert (run.status == 0) == (set(run.verdicts) == {"pass"})
    if not run.results["problems"]:
        tally = dict.fromkeys(("passed", "failed", "error"), 0)
        tally |= {w: int(n) for n, w in re.findall(r"(\d+) (passed|failed|error)", run.text[-99:])}
        assert [*tally.values()] == [run.verdicts.count(verdict) for verdict in TAGS]
    return shown


@pytest.mark.parametrize("workers", ["-n0", "-n1"])
def test_a_rerun_replaces_an_inconclusive_and_never_a_fail(project, workers):
    scripts = ["inconclusive pass", "fail pass", "fail inconclusive", "inconclusive fail"]
    project.write_scripted("pass", *scripts)
    run = project.pytest("--reruns=1", workers, *OUT)
    assert agreed(run) == [("pass", ""), *zip(["pass", *["fail"] * 3], scripts, strict=True)]
    assert "The attempts gave fail, pass. A fail stands" in run.text
    assert {a["capture"] for i in run.items for a in i["attempts"] or [i]} == {
        f"captures/{name}" for name in run.captures
    }
    assert len(run.captures) == 9


def test_a_run_is_green_if_reruns_have_fixed_all(project):
    project.write_scripted("inconclusive pass", "SIGKILL pass")
    run = project.pytest("--reruns=1", "-n1", *OUT)
    assert (run.status, run.results["problems"]) == (0, [])
    assert [[a["verdict"] for a in item["attempts"]] for item in run.items] == [
        ["inconclusive", "pass"]
    ] * 2


def test_a_run_survives_a_power_cut_and_an_interrupt(project):
    project.write_scripted(
        "fail", "pass", "inconclusive pass", "SIGKILL pass", "SIGINT pass", "pass"
    )
    killed = project.pytest(*OUT)
    assert (killed.status, killed.verdicts[0]) == (-9, "fail")
    assert "had not ended" in killed.results["problems"][0]
    for capture in (killed.out / "captures").iterdir():
        capture.write_bytes(b"")
    (killed.out / "results.json").write_bytes(b"\0" * 9)
    with (killed.out / "journal.jsonl").open("ab") as journal:
        journal.write(b'["attempt", "20')

    retried = ("pass", "inconclusive pass")
    so_far = [("fail", ""), ("pass", ""), retried, retried]
    assert agreed(project.pytest(*RESUME)) == [*so_far, *[("inconclusive", "")] * 2]

    run = project.pytest(*RESUME, "-n2", "-x")
    assert agreed(run) == [*so_far, retried, ("pass", "")]
    assert sorted(project.tried) == ["1.1", "1.2", "1.3", "1.3", "1.4", "1.4", "1.5", "1.5", "1.6"]
    assert (run.results["problems"], len(run.results["resumed"])) == ([], 2)
    assert "1.1 fails at step 2" in run.text
    items = read_page(run.page)[1]
    assert all(item["rows"] for item in items)
    assert "output of 1.1" in items[0]["log"]
    assert all(run.captures.values())


def test_the_selection_is_that_of_the_earlier_run_and_nothing_drops_out(project):
    project.write_scripted("inconclusive pass", "inconclusive pass", "fail")
    project.pytest(*OUT, "-k", "not 1.3")
    retried = ("pass", "inconclusive pass")
    assert agreed(project.pytest(*RESUME, "--gsm-case=1.2")) == [("inconclusive", ""), retried]
    assert agreed(project.pytest(*RESUME, "-m", "not long")) == [retried, retried]
    assert agreed(project.pytest(*RESUME, "-n1")) == [retried, retried]
    assert project.tried == ["1.1", "1.2", "1.2", "1.1"]


@pytest.fixture(scope="module")
def ended(shared_project):
    shared_project.write_scripted("fail", "inconclusive pass")
    return shared_project.pytest(*OUT).out


@pytest.fixture
def folder(ended, project):
    project.run("cp", "-r", f"{ended.parent}/.", ".")
    return project.folder / "out"


def as_the_first_release_wrote(folder):
    (folder / "journal.jsonl").unlink()
    results = json.loads((folder / "results.json").read_text())
    del results["resumed"], results["unanswered"]
    for item in results["items"]:
        del item["attempts"]
    (folder / "results.json").write_text(json.dumps(results))


def test_a_folder_without_a_journal_keeps_its_evidence(project, folder):
    as_the_first_release_wrote(folder)
    before = read_page(folder / "index.html")[1][0]
    run = project.pytest(*RESUME)
    assert agreed(run) == [("fail", ""), ("pass", "inconclusive pass")]
    after = read_page(run.page)[1][0]
    assert (after["rows"], after["pcap"]) == (before["rows"], before["pcap"])


def test_a_fail_is_not_tried_again_under_another_id(project, folder):
    run = project.pytest(*RESUME, "--rootdir=..", "-k", "1.1")
    assert (run.status, "give --rootdir" in run.text) == (4, True)
    assert (project.tried, run.verdicts) == (["1.1", "1.2"], ["fail", "inconclusive"])


def facts(folder, **changes):
    digest = read_past(folder).identity.device_digest
    full = load_profile("full")
    profile = replace(
        full,
        answers={**full.answers, **changes.pop("answers", {})},
        pixit_values={**full.pixit_values, **changes.pop("pixit", {})},
    )
    same = RunFacts("reference", True, False, profile, 1, 1.0, device_digest=digest)
    return replace(same, **changes)


@pytest.mark.parametrize("journal", [True, False])
@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"device": "other"}, "the device reference, not other"),
        ({"fault": "ti-left-alive"}, "the fault none, not ti-left-alive"),
        ({"hide_key": True}, "did not hide the key"),
        ({"seed": 2}, "the seed 1, not 2"),
        ({"answers": {"TSPC_Feat_DTMF": False}}, "its PICS full differs in TSPC_Feat_DTMF"),
        ({"pixit": {"band": "1800"}}, "its PIXIT differs in band"),
        ({"waivers": ("spare-bits",)}, "other waivers: none"),
    ],
)
def test_another_kind_of_run_is_refused(folder, journal, change, cause):
    patient = facts(folder, speed=2.0, pixit={"response_seconds": 9.0})
    other = facts(folder, **change)
    if not journal:
        as_the_first_release_wrote(folder)
    continue_past(past := read_past(folder), folder, patient, ())
    assert past.runs[0]["remarks"] == ["another response_seconds"]
    with pytest.raises(pytest.UsageError, match=cause):
        continue_past(read_past(folder), folder, other, ())


def test_another_device_file_of_the_same_name_is_refused_and_nothing_is_lost(project, folder):
    (project.folder / "reference.toml").write_text(
        'command = ["true"]\n[mmi]\nkind = "at"\nport = "at"'
    )
    before = {path: path.read_bytes() for path in folder.rglob("*.*")}
    run = project.pytest(*RESUME, "--gsm-device=reference.toml", "--gsm-pics=full")
    assert (run.status, "another device file" in run.text) == (4, True), run.text
    assert {path: path.read_bytes() for path in folder.rglob("*.*")} == before


def damaged_journals(content):
    """Cut at and within each line, and with each line deleted, changed or filled with zeros."""
    lines = content.splitlines(keepends=True)
    for number, line in enumerate(lines):
        before, after = b"".join(lines[:number]), b"".join(lines[number + 1 :])
        yield from (before, before + after, before + bytes(len(line)) + after)
        for place in range(0, len(line), len(line) // 12 + 1):
            yield before + line[:place]
            yield before + line[:place] + bytes([line[place] ^ 1]) + line[place + 1 :] + after


@pytest.mark.parametrize("with_results", [True, False])
def test_no_damage_to_the_journal_makes_a_fail_run_again(folder, with_results):
    journal, ends = folder / "journal.jsonl", Counter()
    if not with_results:
        (folder / "results.json").unlink()
    for content in damaged_journals(journal.read_bytes()):
        journal.write_bytes(content)
        try:
            past = read_past(folder)
        except pytest.UsageError:
            ends["refused"] += 1
        else:
            ends["resumed"] += 1
            assert remainder_of(past).settled == ["test_own.py::test_1"]
            assert (len(past.planned), past.failed) == (2, {"test_own.py::test_1"})
    assert min(ends["refused"], ends["resumed"]) > 30


def test_a_fail_that_a_full_disk_kept_out_of_the_journal_is_missed(folder, monkeypatch):
    (folder / "results.json").unlink()
    path = folder / "journal.jsonl"
    start = [json.loads(line)[:-1] for line in path.read_text().splitlines()[1:4]]
    journal, pwrite = Journal(path, start, ()), os.pwrite

    def only_in_place(descriptor, content, place):
        if place:
            raise OSError(errno.ENOSPC, "full")
        return pwrite(descriptor, content, place)

    monkeypatch.setattr(os, "pwrite", only_in_place)
    with closing(journal), pytest.raises(OSError, match="full"):
        journal.add(["attempt"], failed="test_own.py::test_1")
    with pytest.raises(pytest.UsageError, match="a fail has been lost"):
        read_past(folder)


def test_a_folder_that_is_damaged_or_empty_is_refused(folder):
    (folder / "journal.jsonl").unlink()
    results = json.loads((folder / "results.json").read_text())
    for changes, cause in [
        ({"problems": [UNFINISHED]}, "did not end, so its results.json may lack a fail"),
        ({"items": []}, "has not recorded which test items were selected"),
    ]:
        (folder / "results.json").write_text(json.dumps(results | changes))
        with pytest.raises(pytest.UsageError, match=cause):
            read_past(folder)
    (folder / "results.json").write_text('{"format": 1}')
    with pytest.raises(pytest.UsageError, match=r"results.json: it lacks 'date'"):
        read_past(folder)
    with pytest.raises(pytest.UsageError, match="holds no run"):
        read_past(folder / "captures")


TELLS_ITS_FIRMWARE = """
from pytest_gsmconf.runner.rig import Rig

def ask_equipment(rig):
    rig.equipment = {"firmware": pathlib.Path("firmware").read_text()}
    return rig.equipment

Rig.ask_equipment = ask_equipment
"""


def test_a_resumed_run_keeps_its_options_and_stops_for_another_ms(project):
    project.write_scripted("pass", "inconclusive fail pass", "inconclusive pass")
    with (project.folder / "test_own.py").open("a") as file:
        file.write(TELLS_ITS_FIRMWARE)
    (firmware := project.folder / "firmware").write_text("1.0")
    options = "--gsm-seed=5", "--gsm-tester=Ann", "--gsm-hide-key", "--junitxml=out/junit.xml"
    (project.pytest("--gsm-out=out", *options).out / "results.json").unlink()

    firmware.write_text("2.0")
    other = project.pytest("--gsm-resume=out")
    assert (other.status, other.verdicts) == (2, ["pass", "inconclusive", "inconclusive"])
    assert "its MS had the firmware 1.0, not 2.0" in other.results["problems"][0]

    firmware.write_text("1.0")
    run = project.pytest("--gsm-resume=out", "-n1")
    kept = {"seed": 5, "tester": "Ann", "key_hidden": True, "equipment": {"firmware": "1.0"}}
    assert (run.status, {key: run.results[key] for key in kept}) == (0, kept)
    assert 'errors="0" failures="0" skipped="0" tests="3"' in (run.out / "junit.xml").read_text()
