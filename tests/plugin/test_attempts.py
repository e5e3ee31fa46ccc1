"""Reruns and resumed runs: every output has the same verdicts, and every attempt is shown."""

import json
import re
from dataclasses import replace
from xml.etree import ElementTree

import pytest

from pytest_gsmconf.pics import load_profile
from pytest_gsmconf.plugin.reporting.resume import read_past
from pytest_gsmconf.report.results import RunFacts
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
def test_a_rerun_mends_an_inconclusive_and_never_a_fail(project, workers):
    scripts = ["inconclusive pass", "fail pass", "fail inconclusive", "inconclusive fail"]
    project.write_scripted("pass", *scripts)
    run = project.pytest("--reruns=1", workers, *OUT)
    assert agreed(run) == [("pass", ""), *zip(["pass", *["fail"] * 3], scripts, strict=True)]
    assert "The attempts gave fail, pass. A fail stands" in run.text
    assert {a["capture"] for i in run.items for a in i["attempts"] or [i]} == {
        f"captures/{name}" for name in run.captures
    }
    assert len(run.captures) == 9


def test_a_run_is_green_if_reruns_have_mended_all(project):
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

    mended = ("pass", "inconclusive pass")
    so_far = [("fail", ""), ("pass", ""), mended, mended]
    assert agreed(project.pytest(*RESUME)) == [*so_far, *[("inconclusive", "")] * 2]

    run = project.pytest(*RESUME, "-n2", "-x")
    assert agreed(run) == [*so_far, mended, ("pass", "")]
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
    mended = ("pass", "inconclusive pass")
    assert agreed(project.pytest(*RESUME, "--gsm-case=1.2")) == [("inconclusive", ""), mended]
    assert agreed(project.pytest(*RESUME)) == [mended, mended]
    assert agreed(project.pytest(*RESUME, "-n1")) == [mended, mended]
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
    lines = map(json.loads, (folder / "journal.jsonl").read_text().splitlines())
    digest = next(lines)[2]["device_digest"]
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
    assert read_past(folder, patient, ()).runs[0]["remarks"] == ["another response_seconds"]
    with pytest.raises(pytest.UsageError, match=cause):
        read_past(folder, other, ())


def test_another_device_file_of_the_same_name_is_refused_and_nothing_is_lost(project, folder):
    (project.folder / "reference.toml").write_text(
        'command = ["true"]\n[mmi]\nkind = "at"\nport = "at"'
    )
    before = {path: path.read_bytes() for path in folder.rglob("*.*")}
    run = project.pytest(*RESUME, "--gsm-device=reference.toml", "--gsm-pics=full")
    assert (run.status, "another device file" in run.text) == (4, True), run.text
    assert {path: path.read_bytes() for path in folder.rglob("*.*")} == before


def test_a_folder_that_is_damaged_or_empty_is_refused(folder):
    same, journal = facts(folder), folder / "journal.jsonl"
    journal.write_text(journal.read_text().replace('["attempt"', "[?", 1))
    with pytest.raises(pytest.UsageError, match=r"journal.jsonl: line 4 is damaged"):
        read_past(folder, same, ())
    journal.unlink()
    (folder / "results.json").write_text('{"format": 1}')
    with pytest.raises(pytest.UsageError, match=r"results.json: it lacks 'date'"):
        read_past(folder, same, ())
    with pytest.raises(pytest.UsageError, match="holds no run"):
        read_past(folder / "captures", same, ())
