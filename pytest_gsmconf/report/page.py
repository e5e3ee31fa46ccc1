"""The HTML of the report, to stand in the page of pytest-html."""

import json
import zlib
from base64 import b64encode
from collections.abc import Sequence
from importlib.resources import files
from itertools import groupby
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from ..codec import CODING_ERRORS
from ..pics.catalogue import ITEMS
from ..pics.pixit import PIXIT_FIELDS
from .chart import Charts, Row
from .comparison import Comparison, described
from .folder import capture_name
from .results import ItemResult, RunFacts, Verdict
from .run import SPECIFICATIONS, Run
from .secrecy import HIDDEN
from .text import counted, printable

# For charts, logs and captures together, and for the page that holds them.
MOST_EVIDENCE_OCTETS = 8_000_000
_MOST_PAGE_OCTETS = 9_500_000
_EQUIPMENT = {"maker": "Maker", "model": "Model", "firmware": "Firmware", "imei": "IMEI"}
_LONGEST_LOG = 8_000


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
        text = _render(
            "page.html",
            run=run,
            facts=run.facts,
            chapters=groupby(run.cases, key=lambda case: case.chapter),
            verdicts=(Verdict.PASS, Verdict.FAIL, Verdict.INCONCLUSIVE, Verdict.NOT_APPLICABLE),
            specifications=SPECIFICATIONS,
            coding_errors=CODING_ERRORS,
            pics=ITEMS.values(),
            pixit=_pixit_rows(run.facts),
            equipment=_EQUIPMENT,
        )
        data = self._data(run.items, _MOST_PAGE_OCTETS - len(text.encode()))
        return text + _render("scripts.html", data=data, script=_asset("page.js"))

    def _data(self, items: list[ItemResult], room: int) -> Markup:
        """The JSON for page.js. If room runs out, the items with the worst verdicts get it."""
        values = self._charts.values
        entries = {item.nodeid: _entry(item) for item in items}
        texts: dict[str, str] = {}
        kept: dict[int, str] = {}
        room = min(MOST_EVIDENCE_OCTETS, room - len(_json(list(entries.values()))))
        ranks = list(Verdict)
        for item in sorted(items, key=lambda item: -ranks.index(item.verdict)):
            nodeid = item.nodeid
            rows = list(self._rows.get(nodeid, []))
            indices = {*rows[1::3], *rows[2::3]}.difference(kept)
            fresh = {index: f'"{index}":{_in_script(values[index])}' for index in indices}
            evidence = {
                "rows": rows,
                "pcap": b64encode(self._captures.get(nodeid, b"")).decode(),
                "log": self._logs.get(nodeid, ""),
            }
            text = _json(entries[nodeid] | evidence)
            size = len(text) + sum(map(len, fresh.values()))
            if size <= room:
                room -= size
                kept |= fresh
                texts[nodeid] = text
        listed = ",".join(texts.get(nodeid) or _json(entry) for nodeid, entry in entries.items())
        return Markup(f'{{"values":{{{",".join(kept.values())}}},"items":[{listed}]}}')


def comparison_page(comparison: Comparison) -> str:
    """A whole HTML file."""
    return _render("comparison.html", comparison=comparison, described=described)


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


def _entry(item: ItemResult) -> dict[str, Any]:
    texts = {
        "id": item.nodeid,
        "name": capture_name(item),
        "step": item.step,
        "reason": item.reason,
        "expected": item.expected,
        "received": item.received,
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
