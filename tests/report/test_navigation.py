"""Links, search, filters and print, on a long page with every kind of result."""

import re
import subprocess
from dataclasses import replace

import pytest

from pytest_gsmconf.codec import encode, mm
from pytest_gsmconf.codec.common import Classmark1, LocationArea, MobileIdentity
from pytest_gsmconf.pics import Profile
from pytest_gsmconf.report.chart import chart_rows
from pytest_gsmconf.report.page import Page
from pytest_gsmconf.simulator.engine.trace import Event, Kind, Phase, Trace
from tests.runner import require

from .projects import run_suite
from .samples import broken, item, run_of

REQUEST = mm.LocationUpdatingRequest(
    cksn=1,
    location_area=LocationArea("001", "01", 2),
    classmark=Classmark1(),
    identity=MobileIdentity.tmsi(0x1234ABCD),
)
RECEIVED = Event(9, Phase.BODY, Kind.UPLINK, REQUEST.NAME, "9", "", encode(REQUEST), REQUEST)
LONG_REASON = "the MS said " + "very many words, " * 40 + "and then THE END"
DEVICE = 'my "ms" \\ </style>'
FAILED = "#item-26.7.4.1-ti=001"
SCREENS = pytest.mark.parametrize("screen", [(1280, 720), (390, 844)], ids=["desk", "phone"])


def long_trace(phase):
    """The failing step is far from both ends of the chart."""
    waits = [Event(1, phase, Kind.WAIT, "1 s", "1")] * 60
    return Trace([*waits, replace(RECEIVED, phase=phase, failed=True), *waits])


@pytest.fixture(scope="module")
def file(tmp_path_factory):
    attempt = {"date": "", "step": None, "air_seconds": 1, "capture": None}
    attempts = [attempt | {"verdict": v, "reason": None} for v in ("inconclusive", "pass")]
    failed = broken("26.7.4.1", "another identity", str(RECEIVED), ti="001")
    in_preamble = broken("26.7.4.4", verdict="inconclusive")
    known = broken("26.7.4.1", ti="000", known_failure="an old bug")
    items = [
        item("26.2.4", ti="000"),
        item("26.2.4", "not-applicable", ti="001", reason="needs TSPC_Serv_TS22"),
        item("26.7.1", "inconclusive", reason=LONG_REASON),
        known,
        failed,
        in_preamble,
        *(item(f"26.8.1.2.4.{number}") for number in range(1, 14)),
        *(item(f"10.1.2.4.{number}") for number in range(1, 14)),
        item("10.3", attempts=attempts),
    ]
    page = Page()
    for each, phase in (failed, Phase.BODY), (known, Phase.BODY), (in_preamble, Phase.PREAMBLE):
        page.add_evidence(each.nodeid, chart_rows(long_trace(phase)), b"")
    profile = Profile("lab", {"TSPC_GPRS": True, "TSPC_EGPRS": False})
    path = tmp_path_factory.mktemp("page") / "index.html"
    html = page.render(run_of(*items, device=DEVICE, profile=profile))
    path.write_text(f'<!DOCTYPE html><meta charset="utf-8">{html}', "utf-8")
    return path


@pytest.fixture
def page(browser, file):
    browser.open(file)
    yield browser
    assert browser.seen("Runtime.exceptionThrown") == []


def by_id(fragment):
    return f'[id="{fragment.removeprefix("#")}"]'


def shows_failure(page, fragment):
    return all(page.is_in_view(f"{by_id(fragment)} {part}") for part in (".row.failed", ".finding"))


@SCREENS
@pytest.mark.parametrize(
    ("link", "target"),
    [
        ("#case-26.7.4.1", FAILED),
        ("#item-26.7.4.1-ti=000", "#item-26.7.4.1-ti=000"),
        ("#case-26.7.4.4", "#item-26.7.4.4"),
    ],
    ids=["the new failure of a case", "a known failure", "inconclusive in the preamble"],
)
def test_a_link_lands_at_the_failing_step(browser, file, screen, link, target):
    with browser.screen(*screen):
        browser.open(file, link)
        assert shows_failure(browser, target)
        assert browser.is_in_view(".case[open] > summary")


def test_a_link_works_again_after_its_target_was_folded(page):
    for _ in range(2):
        page.click(f'#gsm-groups a[href="{FAILED}"]')
        assert shows_failure(page, FAILED)
        page.click(f"{by_id(FAILED)} .body > summary")
        page.evaluate("scrollTo(0, 0)")


def test_the_same_address_works_when_it_is_entered_again(page, file):
    for _ in range(2):
        page.call("Page.navigate", url=file.as_uri() + FAILED)
        page.settle()
        assert shows_failure(page, FAILED)
        page.evaluate("scrollTo(0, 0)")


def test_a_link_works_while_a_filter_hides_its_target(page):
    page.click("#gsm-filter input[value=fail]")
    page.click("#gsm-filter input[value=pass]")
    page.click(f'#gsm-groups a[href="{FAILED}"]')
    assert shows_failure(page, FAILED)
    assert page.texts("#gsm-filtered") == ["A filter hides 28 of 31 cases: 28 pass. Show all"]
    page.click('#gsm-clauses a[href="#clause-umts-10.3"]')
    assert page.is_in_view(by_id("case-10.3"))


def test_the_address_follows_what_is_open(page):
    case, seen = by_id("case-26.7.4.1"), []
    for opened in case, by_id("item-26.7.4.1-ti=000"), by_id("item-26.7.4.1-ti=000"), case:
        page.click(f"{opened} > summary")
        seen.append(page.evaluate("location.hash"))
    assert seen == [FAILED, "#item-26.7.4.1-ti=000", "#case-26.7.4.1", ""]


def test_a_retried_item_and_a_part_that_did_not_apply_have_links(page):
    assert page.texts(".case .part") == ["Not applicable: 1 of 2 test items"]
    assert page.texts("#gsm-parts td") == ["26.2.4", "ti=001", "needs TSPC_Serv_TS22"]
    page.click("#gsm-parts a")
    assert page.is_in_view(f"{by_id('item-26.2.4-ti=001')} .finding")
    page.click("#gsm-attempts a")
    assert page.is_in_view(f"{by_id('item-10.3')} .link")


@pytest.mark.parametrize(
    ("words", "found"),
    [
        ("26.7.4", ["26.7.4.1", "26.7.4.4"]),
        ("the end MS", ["26.7.1"]),
        ("tspc_serv_ts22", ["26.2.4"]),
        ("test_it.py::test_10.3[", ["10.3"]),
        ("nowhere", []),
    ],
)
def test_the_search_finds_numbers_reasons_and_ids(page, words, found):
    page.press("/")
    page.type(words)
    assert page.texts(".case > summary .key") == found
    assert page.texts("#gsm-shown") == [f"{len(found)} of 31 shown"]
    page.click("#gsm-filtered button")
    assert (len(page.texts(".case")), page.texts(".filtered")) == (31, [])


@SCREENS
def test_the_list_of_clauses_leads_to_each_and_counts_its_failures(browser, file, screen):
    with browser.screen(*screen):
        browser.open(file, "#gsm-values")
        if not browser.texts("#gsm-clauses"):
            browser.click("#gsm-contents > summary")
        assert (
            browser.texts("#gsm-clauses a")[1] == "26.7 mobility management 1 fail 2 inconclusive"
        )
        browser.click('#gsm-clauses a[href="#clause-26.7"]')
        assert browser.is_in_view(f"{by_id('clause-26.7')} h3")


def test_a_declared_service_without_cases_is_named_beside_the_verdict(page):
    assert page.texts("#gsm-verdict + dt + dd b") == ["GPRS"]
    assert "44 GPRS: mobility management 92 0 0 0 0 0" in page.texts("#gsm-coverage tr")


def test_the_chart_names_identities_and_elements_as_the_specification_does(page):
    page.click(f'#gsm-groups a[href="{FAILED}"]')
    assert page.texts(".row.failed .gist") == ["normal, LAI 001-01 LAC 2, TMSI 1234abcd"]
    page.click(".row.failed")
    assert (
        "classmark 1 Revision level R99 or later ES IND no A5/1 available"
        in page.texts(".elements")[0]
    )
    assert "Mobile identity: TMSI 1234abcd) [05 08" in page.texts(".finding dd")[1]
    assert "a5 1 missing" not in page.texts("#gsm-cases")[0]


def test_every_printed_page_has_the_device_the_date_and_the_filter(page, tmp_path):
    page.click("#gsm-filter input[value=fail]")
    (tmp_path / "page.pdf").write_bytes(page.pdf())
    text = subprocess.check_output([require("pdftotext"), tmp_path / "page.pdf", "-"], text=True)
    sheets = [" ".join(sheet.split()) for sheet in text.split("\f")[:-1]]
    assert len(sheets) > 2
    for number, sheet in enumerate(sheets, 1):
        marks = DEVICE, "2030-01-02 03:04 UTC", "A filter hides 1 of 31 cases: 1 fail."
        assert [mark for mark in (*marks, f"Page {number} of") if mark not in sheet] == []


def test_in_print_a_reason_is_whole_and_no_text_is_under_8_pt(page):
    page.click(f'#gsm-groups a[href="{FAILED}"]')
    reason = f"document.querySelector('{by_id('case-26.7.1')} .reason')"
    with page.printing():
        assert page.evaluate(f"{reason}.innerText") == LONG_REASON
        assert page.evaluate(f"{reason}.scrollHeight <= {reason}.clientHeight")
        pixels = page.evaluate(
            """[...document.querySelectorAll("#gsm *")].filter((e) => e.checkVisibility())
               .map((e) => parseFloat(getComputedStyle(e).fontSize) * e.currentCSSZoom)"""
        )
    assert min(pixels) * 72 / 96 >= 8


def test_with_a_hidden_key_the_chart_names_the_elements_and_hides_their_values(browser, tmp_path):
    fault = "--gsm-fault=stuck-sequence-number"  # which fails at AUTHENTICATION RESPONSE
    run = run_suite(tmp_path, fault, "--gsm-case=26.8.2.3", "--gsm-hide-key")
    browser.open(run.page, "#case-26.8.2.3")
    assert shows_failure(browser, "#case-26.8.2.3")
    browser.click(".row.failed")
    (elements,) = browser.texts(".elements")
    assert re.fullmatch(r"Authentication .* \(SRES\) hidden Octets 05 .4( 00){4}", elements)
