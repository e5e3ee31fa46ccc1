"""What each option writes, in a user's project and for the suite."""

import re

import pytest

from tests.runner import run_pytest

from .projects import read_page, run_suite

# As in own_cases.py, whose import would wake the plugin in this process.
MARKUP = '</script><i id="markup">&amp;'
JUNIT = {
    "test_passes[k=1]": ([], {"case": "1.1", "verdict": "pass"}),
    f"test_passes[k=id{MARKUP}]": ([], {"case": "1.1", "verdict": "pass"}),
    "test_fails": (["failure"], {"case": "1.2", "verdict": "fail", "step": "2"}),
    "test_inconclusive": (["error"], {"case": "1.3", "verdict": "inconclusive", "step": "4"}),
    "test_not_applicable": (["skipped"], {"case": "1.4", "verdict": "not-applicable"}),
    "test_trouble": ([], {"case": "1.5", "verdict": "pass"}),
    "test_last": ([], {"case": "1.6", "verdict": "pass"}),
    "test_ordinary": ([], {}),
}
FAULT = "--gsm-fault=no-release-complete"


def test_xdist_gives_the_files_of_a_serial_run(tmp_path):
    def outputs(workers):
        cases = [f"--gsm-case={clause}" for clause in ("26.8.1.2.5", "26.8.1.4.5.1", "26.14")]
        done = run_suite(tmp_path, workers, FAULT, "--gsm-pics=speech-only", *cases)
        html, items = read_page(done.page)
        html = re.sub(r"<dt>(Date|To repeat)</dt>.*", "", html)
        results = done.results | {"date": None, "command": None}
        return done.status, results, html, items, done.captures, done.summary

    serial = outputs("-n0")
    assert set(serial[1]["cases"].values()) == {"pass", "fail", "not-applicable"}
    assert outputs("-n2") == serial


@pytest.mark.parametrize("workers", ["-n0", "-n2"])
def test_html_and_junit_where_only_an_import_wakes_the_plugin(project, browser, workers):
    done = run_pytest(workers, "--html=page.html", "--junitxml=junit.xml", cwd=project)
    assert done.status == pytest.ExitCode.TESTS_FAILED
    assert done.junit == JUNIT
    assert "6 cases on reference: 1 not-applicable, 3 pass, 1 inconclusive, 1 fail" in done.summary

    browser.open(project / "page.html")
    assert len(browser.seen("Network.requestWillBeSent")) == 1
    assert browser.texts(".col-testId") == ["test_ordinary.py::test_ordinary"]
    for _ in range(3):  # cases and items, then what they draw
        browser.evaluate("document.querySelectorAll('details').forEach((d) => d.open = true)")
        browser.settle()
    (text,) = browser.texts("#gsm")
    assert [
        each for each in ("k=id", "title", "reason", "output") if each + MARKUP not in text
    ] == []
    assert browser.evaluate("document.querySelectorAll('#markup').length") == 0
    assert browser.texts('[id="case-1.1"] .outline dd') == ["STATUS ENQUIRY is answered."]
    assert browser.texts('[id="case-1.4"] .outline dd') == ["not TSPC_AddInfo_MOsvc"]
    assert browser.seen("Runtime.exceptionThrown") == []


def test_with_both_options_the_page_goes_where_html_says(project):
    done = run_pytest("--gsm-out=out", "--html=elsewhere/page.html", cwd=project)
    assert {path.name for path in (project / "out").iterdir()} == {
        "results.json",
        "captures",
        "journal.jsonl",
    }
    assert [path.name for path in (project / "elsewhere").iterdir()] == ["page.html"]
    _, items = read_page(project / "elsewhere/page.html")
    assert [item["id"] for item in items] == [item["nodeid"] for item in done.results["items"]]


def test_ordinary_tests_alone_get_an_ordinary_run(project):
    done = run_pytest("-n1", "-k", "ordinary", "--html=page.html", cwd=project)
    assert (done.status, done.summary) == (0, [])
    page = (project / "page.html").read_text("utf-8")
    assert "test_ordinary" in page
    assert "gsm-data" not in page


def test_an_ordinary_failure_is_no_verdict_and_keeps_its_traceback(project):
    (project / "test_ordinary.py").write_text("def test_ordinary():\n    assert 6 * 7 == 41\n")
    done = run_pytest("--gsm-out=out", "-k", "ordinary or last", cwd=project)
    assert done.status == pytest.ExitCode.TESTS_FAILED
    assert (done.results["cases"], done.results["problems"]) == ({"1.6": "pass"}, [])
    assert "assert (6 * 7) == 41" in done.text
    assert "assert (6 * 7) == 41" in done.page.read_text("utf-8")


def test_a_case_is_whole_without_its_isolated_items_and_not_without_others(tmp_path):
    cases = ["--gsm-case=26.8.1.2.5.5", "--gsm-case=26.8.1.2.5.6", "--gsm-case=26.14.1.3"]
    wanted = "(test_u4_release and all) or (lower_layer and 001) or (26_14 and not 2])"
    done = run_suite(tmp_path, *cases, "-k", wanted)
    assert done.results["partial"] == {
        "26.8.1.2.5.6": {"started": 1, "items": 8},
        "26.14.1.3": {"started": 2, "items": 3},
    }
    assert done.results["cases"]["26.8.1.2.5.5"] == "pass"


def test_a_node_id_selects_part_of_a_case(project):
    done = run_pytest("--gsm-out=out", "test_cases.py::test_passes[k=1]", cwd=project)
    assert done.results["partial"] == {"1.1": {"started": 1, "items": 2}}


def test_a_faulted_run_opens_at_the_step_that_failed(tmp_path, browser):
    done = run_suite(tmp_path, FAULT, "--gsm-case=26.8.1.2.5.5")
    browser.open(done.page)
    assert "no-release-complete was built into the MS" in browser.texts("#gsm-notices")[0]
    browser.click("#gsm-groups a")
    assert browser.texts(".row:not(.head) .step") == ["1", "✗ 2"]
    expected, received = browser.texts(".row.failed + .finding dd")
    assert expected.startswith("RELEASE COMPLETE")
    assert received == "nothing within 5 s"
