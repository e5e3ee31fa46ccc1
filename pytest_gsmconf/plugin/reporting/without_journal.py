"""Reads a run from its results.json and its page. Release 0.1.0 wrote no journal."""

import json
import re
from contextlib import suppress
from dataclasses import fields, replace
from html import unescape
from pathlib import Path
from typing import Any, NamedTuple

from ...report.chart import Row
from ...report.folder import OutputFolder
from ...report.results import ItemResult, Outline, Verdict
from ...report.run import UNFINISHED
from ...report.secrecy import HIDDEN
from ..digest import digest
from .entries import DAMAGE, Past, Tried, earlier_run
from .identity import RunIdentity
from .journal import read_bounded
from .record import Record

_FIELDS = {each.name for each in fields(ItemResult)} - {"attempts"}


class StoredResults(NamedTuple):
    """`date` is the start of the last run. One that is not `finished` may have got further."""

    past: Past
    date: str
    finished: bool


def read_results(folder: OutputFolder) -> StoredResults:
    """Raises as `read_journal` does."""
    document = json.loads(read_bounded(folder.results))
    if document["format"] != 1:
        raise ValueError(f"it has format {document['format']!r:.20}, and this release reads 1")
    page = read_bounded(folder.page).decode(errors="replace") if folder.page.is_file() else ""
    run = earlier_run(document)
    past = Past(_identity(document, page), [*map(earlier_run, document.get("resumed", [])), run])
    past.equipment = dict(document.get("equipment", {}))
    evidence = {}
    with suppress(*DAMAGE):  # a page that is cut short costs only the charts
        evidence = _evidence(page)
    for item in document["items"]:
        result = _result(item)
        past.planned[result.nodeid] = result.case, result.title, result.params
        rows, log = evidence.get(result.nodeid, ([], ""))
        for attempt in item.get("attempts") or [{"date": run["date"]}] * result.started:
            own = _result(item | attempt)
            record = Record(own, rows if own == result else [], _capture(folder, own.capture))
            past.tried.append(Tried(attempt["date"], record, "", [("output", log)] * bool(log)))
    for clause, counts in document["partial"].items():
        past.outlines[clause] = Outline(counts["items"])
    return StoredResults(past, run["date"], finished=UNFINISHED not in document["problems"])


def _result(item: dict[str, Any]) -> ItemResult:
    result = ItemResult(**{key: value for key, value in item.items() if key in _FIELDS})
    return replace(result, verdict=Verdict(result.verdict), params=dict(result.params))


def _capture(folder: OutputFolder, name: str | None) -> bytes:
    path = folder.captures / Path(name or "").name
    return read_bounded(path) if path.is_file() and not path.is_symlink() else b""


def _identity(document: dict[str, Any], page: str) -> RunIdentity:
    identity = RunIdentity(
        **{key: document[key] for key in ("device", "fault", "seed", "pics")},
        waivers=document.get("waivers"),
        hide_key=bool(document.get("key_hidden")),
        tester=document.get("tester"),
    )
    answers = {row[1]: row[3] == "yes" for row in _table(page, "gsm-pics")}
    if not answers:
        pics_hash, pixit_hash = document.get("pics_hash"), document.get("pixit_hash")
        return replace(identity, pics_hash=pics_hash, pixit_hash=pixit_hash)
    for silent in re.findall(r"Not answered, and so taken as not supported: ([^<]*)\.</p>", page):
        answers |= dict.fromkeys(silent.split(", "), False)
    pixit = {
        name: digest(json.loads(value)) if source == "given" else ""
        for name, value, source, *_ in _table(page, "gsm-pixit")
        if not (identity.hide_key and HIDDEN in value)
    }
    waivers = document.get("waivers", [row[0] for row in _table(page, "gsm-waivers")])
    return replace(identity, answers=answers, pixit=pixit, waivers=waivers)


def _table(page: str, name: str) -> list[list[str]]:
    """The text of the cells. The page has escaped every < that is not of a tag."""
    table = page.partition(f'<table id="{name}">')[2].partition("</table>")[0]
    rows = [re.findall(r"<td>(.*?)</td>", row, re.DOTALL) for row in table.split("<tr>")]
    return [[unescape(re.sub(r"<[^>]*>", "", cell)) for cell in row] for row in rows if row]


def _evidence(page: str) -> dict[str, tuple[list[Row], str]]:
    """By node id: the chart and the output."""
    text = page.partition('id="gsm-data">')[2].partition("</script>")[0]
    if not text:
        return {}
    data, evidence = json.loads(text), {}
    values = {int(index): json.dumps(value) for index, value in data["values"].items()}
    for item in data["items"]:
        numbers = item.get("rows", [])
        triples = zip(numbers[::3], numbers[1::3], numbers[2::3], strict=True)
        rows = [(time, values[place], values[content]) for time, place, content in triples]
        evidence[item["id"]] = rows, item.get("log", "")
    return evidence
