"""The HTML of the report, to stand in the page of pytest-html."""

import json
import re
import zlib
from base64 import b64encode
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from importlib.resources import files
from itertools import groupby
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from ..codec import CODING_ERRORS
from ..pics.catalogue import ITEMS
from ..pics.pixit import PIXIT_FIELDS
from .chart import Charts, Row, with_element_names
from .comparison import Comparison, described
from .coverage import extent_of_suite
from .folder import capture_name
from .results import ItemResult, RunFacts, Verdict
from .run import SPECIFICATIONS, Run
from .secrecy import HIDDEN
from .text import counted, printable, shortened

# For charts, logs and captures together, and for the page that holds them.
MOST_EVIDENCE_OCTETS = 8_000_000
_MOST_PAGE_OCTETS = 9_500_000
_EQUIPMENT = {"maker": "Maker", "model": "Model", "firmware": "Firmware", "imei": "IMEI"}
_LONGEST_LOG = 8_000
_SCRIPTS = ("chart.js", "navigation.js")


class Page:
    """Gathers the evidence of items as they end."""

    def __init__(self) -> None:
        self._charts = Charts()
        self._rows: dict[str, Sequence[int]] = {}
        self._captures: dict[str, bytes] = {}
        self._logs: dict[str, str] = {}

    def add_evidence(self, nodeid: str, rows: Sequence[Row], capture: bytes) -> None:
        self._rows[nodeid] = self._charts.add(rows)
        self._captures[nodeid] = zlib.compress(capture, 1) if capture else b""

    def add_log(self, nodeid: str, log: str) -> None:
        if len(log) > _LONGEST_LOG:
            log = "...\n" + log[-_LONGEST_LOG:]
        self._logs[nodeid] = "\n".join(map(printable, log.expandtabs().splitlines()))

    def render(self, run: Run) -> str:
        values = self._charts.values

        def reworded(item: ItemResult, text: str | None) -> str:
            rows = self._rows.get(item.nodeid, []) if text and item.went_wrong else []
            return with_element_names(text or "", rows, values)

        text = _render(
            "page.html",
            reworded=reworded,
            run=run,
            facts=run.facts,
            title=page_title(run),
            chapters=[(each, [*cases]) for each, cases in groupby(run.cases, lambda c: c.chapter)],
            anchors=_anchors(run.items),
            extent=extent_of_suite(),
            running_head=_css_string(_running_head(run)),
            verdicts=(Verdict.PASS, Verdict.FAIL, Verdict.INCONCLUSIVE, Verdict.NOT_APPLICABLE),
            specifications=SPECIFICATIONS,
            coding_errors=CODING_ERRORS,
            pics=ITEMS.values(),
            pixit=_pixit_rows(run.facts),
            equipment=_EQUIPMENT,
        )
        entries = {item.nodeid: _entry(item, reworded) for item in run.items}
        data = self._data(run.items, entries, values, _MOST_PAGE_OCTETS - len(text.encode()))
        return text + _render("scripts.html", data=data, scripts=map(_asset, _SCRIPTS))

    def _data(
        self,
        items: list[ItemResult],
        entries: dict[str, dict[str, Any]],
        values: list[str],
        room: int,
    ) -> Markup:
        """The JSON for chart.js. If room runs out, the items with the worst verdicts get it.

        The capture of an item that passed comes last, as the folder of the run has it too.
        """
        kept: dict[int, str] = {}
        for nodeid, entry in entries.items():
            entry["pcap"] = None if self._captures.get(nodeid) else ""
        room = min(MOST_EVIDENCE_OCTETS, room - len(_json(list(entries.values()))))

        def add(nodeid: str, evidence: dict[str, Any]) -> None:
            nonlocal room
            rows = evidence.get("rows", [])
            indices = {*rows[1::3], *rows[2::3]}.difference(kept)
            fresh = {index: f'"{index}":{_in_script(values[index])}' for index in indices}
            size = len(_json(evidence)) + sum(len(text) + 1 for text in fresh.values())
            if size <= room:
                room -= size
                kept.update(fresh)
                entries[nodeid] |= evidence

        def add_capture(nodeid: str) -> None:
            add(nodeid, {"pcap": b64encode(self._captures.get(nodeid, b"")).decode()})

        ranks = list(Verdict)
        for item in sorted(items, key=lambda item: -ranks.index(item.verdict)):
            rows, log = self._rows.get(item.nodeid, []), self._logs.get(item.nodeid, "")
            add(item.nodeid, {"rows": list(rows), "log": log})
            if item.went_wrong:
                add_capture(item.nodeid)
        for item in items:
            if not item.went_wrong:
                add_capture(item.nodeid)
        listed = _json(list(entries.values()))
        return Markup(f'{{"values":{{{",".join(kept.values())}}},"items":{listed}}}')


def page_title(run: Run) -> str:
    """The verdict comes first, as a browser shows only the start of a title."""
    return printable(f"{run.verdict}: {run.facts.device} - conformance test report")


def comparison_page(comparison: Comparison, reports: Mapping[str, str]) -> str:
    """A whole HTML file. `reports` has the URLs of the pages of the "old" and the "new" run."""
    return _render("comparison.html", comparison=comparison, described=described, reports=reports)


def _anchors(items: list[ItemResult]) -> dict[str, str]:
    """By node id. An anchor is made of the case and the parameters, so every run has the same."""
    anchors, seen = {}, Counter[str]()
    for item in items:
        words = ["item", item.case, *(f"{key}={value}" for key, value in item.params.items())]
        anchor = re.sub(r"[^\w.=*-]", "_", "-".join(words), flags=re.ASCII)
        seen[anchor] += 1
        anchors[item.nodeid] = anchor + (f"~{seen[anchor]}" if seen[anchor] > 1 else "")
    return anchors


def _running_head(run: Run) -> str:
    """What each printed page says about the device."""
    equipment = run.facts.equipment
    parts = [run.facts.device, *(equipment.get(name) for name in _EQUIPMENT)]
    return ", ".join(shortened(printable(part), 40) for part in parts if part)


def _css_string(text: str) -> Markup:
    """Text from a device can end neither the string nor the style element."""
    escaped = re.sub(r"[^A-Za-z0-9 .,]", lambda found: f"\\{ord(found[0]):06x} ", text)
    return Markup(f'"{escaped}"')


def _render(template: str, **values: object) -> str:
    environment = Environment(
        loader=PackageLoader(__package__, "templates"),
        autoescape=True,
        finalize=_literal,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters["counted"] = counted
    return environment.get_template(template).render(style=_asset("page.css"), **values)


def _json(value: object) -> str:
    return _in_script(json.dumps(value, separators=(",", ":")))


def _in_script(json_text: str) -> str:
    """Only < can end a script element, or change how it is read."""
    return json_text.replace("<", r"\u003c")


def _asset(name: str) -> Markup:
    return Markup(files(__package__).joinpath("templates", name).read_text("utf-8"))


def _entry(item: ItemResult, reworded: Callable[[ItemResult, str | None], str]) -> dict[str, Any]:
    texts = {
        "id": item.nodeid,
        "name": capture_name(item),
        "step": item.step,
        "reason": reworded(item, item.reason),
        "expected": item.expected,
        "received": reworded(item, item.received),
        "known": item.known_failure,
    }
    return {key: printable(text) for key, text in texts.items() if text}


def _literal(value: object) -> object:
    return printable(value) if isinstance(value, str) and not isinstance(value, Markup) else value


def _pixit_rows(facts: RunFacts) -> list[tuple[str, str, bool, str]]:
    """Name, value, whether the user gave it, and meaning."""
    profile = facts.profile
    hidden = {"ki": HIDDEN} if facts.hide_key else {}
    return [
        (
            name,
            json.dumps(hidden.get(name, profile.pixit[name]), ensure_ascii=False),
            name in profile.pixit_values,
            field.metadata["meaning"],
        )
        for name, field in PIXIT_FIELDS.items()
    ]
