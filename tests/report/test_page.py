"""The page as Chromium shows it."""

import json
import re
from html import unescape
from random import Random
from urllib.parse import quote

import pytest

from pytest_gsmconf.report import page as page_module
from pytest_gsmconf.report.chart import chart_rows
from pytest_gsmconf.report.page import Page
from tests.runner import run_pytest

from .made_up import marked, trace
from .samples import item, run_of


@pytest.fixture(scope="module")
def out(tmp_path_factory):
    out = tmp_path_factory.mktemp("out")
    plugins = ["-p", "no:gsmconf", "-p", "tests.report.made_up"]
    assert run_pytest(*plugins, "tests/report/made_up.py", "--gsm-out", out).status == 1
    return out


@pytest.fixture
def page(browser, out):
    browser.open(out / "index.html")
    yield browser
    assert browser.seen("Runtime.exceptionThrown") == []


def case(clause):
    return f'[id="case-{clause}"]'


def test_the_page_needs_no_other_file(page, out):
    requests = page.seen("Network.requestWillBeSent")
    assert [each["request"]["url"] for each in requests] == [(out / "index.html").as_uri()]
    assert {path.name for path in out.iterdir()} == {
        "index.html",
        "results.json",
        "captures",
        "journal.jsonl",
    }


def test_the_top_names_the_run_and_counts_its_verdicts(page):
    facts = dict(zip(page.texts("#gsm-facts dt"), page.texts("#gsm-facts dd"), strict=True))
    assert facts["Seed"] == "42"
    assert "TS 51.010-1 V13.12.0" in facts["Specifications"]
    assert "tests/report/made_up.py --gsm-out" in facts["To repeat"]
    assert page.texts("#gsm-counts tr") == [
        "Verdict Cases Items",
        "pass 2 3",
        "of these, with a waiver 1 1",
        "fail 2 2",
        "of these, known 1 1",
        "inconclusive 0 0",
        "not-applicable 1 1",
        "Total 5 6",
    ]
    assert "a selection" in page.texts("#gsm-notices")[0]


def test_waivers_known_failures_and_the_operator_stand_beside_the_verdict(page):
    assert page.texts(".case .verdict") == [
        "pass with waiver spare-bits",
        "fail",
        "not-applicable",
        "pass by operator",
        "fail known failure",
    ]
    assert page.texts("#gsm-waivers td")[::2] == ["spare-bits", "1 case"]


def test_the_pics_and_pixit_are_shown_as_read(page):
    assert page.texts("#gsm-pics td")[1::2] == ["TSPC_Type_GSM_P_Band", "yes"]
    assert any(row.startswith("response_seconds 9 given") for row in page.texts("#gsm-pixit tr"))


def test_a_failed_case_opens_at_the_failing_step_with_the_preamble_folded(page):
    page.click(f"{case('1.2')} > summary")
    assert page.texts(".row:not(.head)") == [
        "2.000 1 User: hang up",
        "2.500 2 RELEASE TI 0, #31 (normal unspecified) TCH/F",
        "3.000 ✗ 3 STATUS TCH/F",
    ]
    assert page.texts(".row.failed + .finding dd") == ["RELEASE COMPLETE", "STATUS"]
    page.click(".preamble > summary")
    assert page.texts(".preamble .row") == ["1.000 7 SETUP SDCCH/4"]


def test_a_message_opens_to_its_elements_and_octets(page):
    page.click(f"{case('1.1')} > summary")
    assert page.texts(".elements") == []
    page.click(".downlink")
    (elements,) = page.texts(".elements")
    assert "Cause #31 (normal unspecified)" in elements
    assert elements.endswith("Octets 03 2d 08 02 e0 9f")


def test_one_click_saves_the_capture_that_the_folder_holds(page, out, tmp_path):
    page.click(f"{case('1.1')} > summary")
    page.download(".capture", tmp_path)
    stored = out / json.loads((out / "results.json").read_text())["items"][0]["capture"]
    assert (tmp_path / stored.name).read_bytes() == stored.read_bytes()


def test_cases_are_filtered_by_verdict(page):
    page.click("#gsm-filter input[value=pass]")
    assert page.texts(".case .verdict b") == ["fail", "not-applicable", "fail"]


def test_the_top_links_to_the_cases_that_did_not_pass(page):
    assert page.texts("#gsm-groups li") == [
        "1 case Not as due fail 1.2",
        f"1 case known R{marked('reason')[1:]} fail {marked('case')}",
    ]
    page.click("#gsm-groups a")
    assert page.texts(".row.failed") == ["3.000 ✗ 3 STATUS TCH/F"]


def test_nothing_is_off_the_screen_of_a_telephone(page):
    with page.screen(390, 844):
        page.click("#gsm-open")
        page.evaluate("document.querySelectorAll('#gsm details').forEach((d) => d.open = true)")
        page.settle()
        assert page.evaluate("document.documentElement.scrollWidth") == 390


def test_a_link_opens_its_case(page, out):
    page.open(out / "index.html", "#case-1.2")
    assert page.texts(".row.failed") == ["3.000 ✗ 3 STATUS TCH/F"]


def test_text_from_devices_files_and_ids_shows_literally(page):
    page.click("#gsm-open")
    page.evaluate("document.querySelectorAll('.evidence details').forEach((d) => d.open = true)")
    (text,) = page.texts("body")
    places = (
        "device profile listed excuse case title parameter id step reason expected received "
        "known_failure message channel element value output other"
    )
    assert [place for place in places.split() if marked(place) not in text] == []
    assert marked("value") + r"\x1b\udcff" in text
    assert page.evaluate("document.querySelectorAll('i, #markup').length") == 0


def test_the_tab_names_the_verdict_and_the_device(page, out):
    title = f"fail: {marked('device')} - conformance test report"
    assert page.evaluate("document.title") == title
    assert title == unescape(
        re.search("<title.*?>(.*)</title>", (out / "index.html").read_text())[1]
    )


def test_the_keyboard_begins_at_the_search_and_opens_a_case(page):
    page.press("Tab")
    assert page.evaluate("document.activeElement.id") == "gsm-search"
    page.type("not as due")
    page.press("Enter")
    page.press("Enter")
    assert page.texts(".row.failed") == ["3.000 ✗ 3 STATUS TCH/F"]
    assert page.evaluate("location.hash") == "#item-1.2-ti=001"
    page.press("/")
    assert page.evaluate("[document.activeElement.id, document.activeElement.value]") == [
        "gsm-search",
        "not as due",
    ]


def test_a_link_to_an_awkward_case_number_works(page, out):
    page.open(out / "index.html", "#case-" + quote(marked("case")))
    assert marked("message") in page.texts(".row.failed")[0]
    page.open(out / "index.html", "#100%")
    assert page.texts(".row") == []


def test_the_table_of_pytest_html_keeps_only_what_is_not_a_case(page):
    assert page.texts(".col-testId") == [
        f"tests/report/made_up.py::test_not_a_case[{marked('other')}]"
    ]


def test_when_room_runs_out_the_failures_keep_their_evidence(browser, tmp_path, monkeypatch):
    monkeypatch.setattr(page_module, "MOST_EVIDENCE_OCTETS", 2000)
    items, page = [item("1"), item("2", "fail", reason="wrong")], Page()
    for each in items:
        page.add_evidence(each.nodeid, [], Random(1).randbytes(1000))
    (tmp_path / "page.html").write_text(page.render(run_of(*items)), encoding="utf-8")
    browser.open(tmp_path / "page.html")
    for clause in "12":
        browser.click(f"{case(clause)} > summary")
    assert "no room" in browser.texts(f"{case('1')} .evidence")[0]
    assert browser.texts(f"{case('2')} .capture") == ["Capture for Wireshark"]


def test_a_pass_gives_up_its_capture_before_another_loses_its_chart(browser, tmp_path, monkeypatch):
    monkeypatch.setattr(page_module, "MOST_EVIDENCE_OCTETS", 2500)
    items, page = [item(clause) for clause in "123"], Page()
    for each in items:
        page.add_evidence(each.nodeid, chart_rows(trace()), Random(1).randbytes(1000))
    (tmp_path / "page.html").write_text(page.render(run_of(*items)), encoding="utf-8")
    browser.open(tmp_path / "page.html")
    for clause in "123":
        browser.click(f"{case(clause)} > summary")
    assert (len(browser.texts(".downlink")), len(browser.texts(".capture"))) == (3, 1)
    assert "no room for this capture" in browser.texts(f"{case('3')} .evidence")[0]


def test_the_evidence_yields_to_the_size_of_the_whole_page(monkeypatch):
    items, page = [item(str(number)) for number in range(10)], Page()
    bare = len(page.render(run_of(*items)))
    for each in items:
        page.add_evidence(each.nodeid, [], Random(1).randbytes(30_000))
    monkeypatch.setattr(page_module, "_MOST_PAGE_OCTETS", bare + 100_000)
    assert 70_000 < len(page.render(run_of(*items))) - bare < 110_000
