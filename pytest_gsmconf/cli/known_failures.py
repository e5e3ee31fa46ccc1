"""`gsmconf known-failures`: the entries for a device file that cover a run."""

import argparse
import json
import re
import sys
import textwrap
from collections import defaultdict
from collections.abc import Iterator

from ..devices.device_file.reading import CASE_NUMBER
from ..report.failures import group_failures
from ..report.results import ItemResult, Verdict
from ..report.stored import read_run
from ..report.symptom import VARYING, symptom_of
from ..report.text import printable
from .arguments import Subparsers

_WIDTH = 100


def add_commands(subparsers: Subparsers) -> None:
    known = subparsers.add_parser(
        "known-failures", help="print the [[known_failures]] entries that cover a run"
    )
    known.add_argument("results", metavar="RUN", help="a report folder or a results.json")
    known.set_defaults(run=_print)


def _print(args: argparse.Namespace) -> int:
    items = read_run(args.results).items
    unlistable = {i.case for i in items if i.went_wrong and not CASE_NUMBER.fullmatch(i.case)}
    for case in sorted(unlistable):
        print(printable(f"gsmconf: {case} is left out, as it is no case number"), file=sys.stderr)
    text = "\n\n".join(entries([item for item in items if item.case not in unlistable]))
    print(text or "# There is no failure to list.")
    return 0


def entries(items: list[ItemResult]) -> Iterator[str]:
    """Cases that end alike share an entry. Items get their own where a case's do not end alike."""
    ends = {
        id(item): _end(item, each.text) for each in group_failures(items) for item in each.items
    }
    siblings = defaultdict(list)
    for item in items:
        if item.verdict is not Verdict.NOT_APPLICABLE:
            siblings[item.case].append(item)
    cases: dict[str, dict[str, None]] = {end: {} for end in ends.values()}
    for case, own in siblings.items():
        is_whole = len({ends.get(id(item)) for item in own}) == 1
        keys = dict.fromkeys(key for item in own for key in item.params)
        for item in own:
            if end := ends.get(id(item)):
                pairs = [f"{_key(key)} = {_quoted(item.params.get(key, ''))}" for key in keys]
                params = "" if is_whole else f"\nparams = {{ {', '.join(pairs)} }}"
                cases.setdefault(end + params, {})[case] = None
    for end, listed in cases.items():
        if listed:
            yield f"[[known_failures]]\n{end}\ncase = {_list(list(listed))}"


def _end(item: ItemResult, failure: str) -> str:
    values = {
        "reason": printable(item.known_failure or failure).strip() or "no reason was given",
        "verdict": item.verdict if item.verdict is Verdict.INCONCLUSIVE else None,
        "step": item.step if item.step and item.step.isprintable() else None,
        "says": _says(item),
    }
    return "\n".join(f"{key} = {_quoted(text)}" for key, text in values.items() if text)


def _says(item: ItemResult) -> str:
    """Words that another seed leaves as they are, and that another fault would not bring."""
    reason = item.reason or ""
    steady = re.sub(r"[^ -~]", "\n", VARYING.sub("\n", reason)).split("\n")
    parts = [part.removeprefix(" s ").strip(" ,;(") for part in steady]
    received = symptom_of(item).received
    telling = [part for part in parts if received.rpartition(" with ")[2] in part]
    return max(telling or parts, key=len)


def _quoted(text: str) -> str:
    return json.dumps(printable(text), ensure_ascii=False)


def _key(key: str) -> str:
    return key if re.fullmatch(r"[A-Za-z0-9_-]+", key) else _quoted(key)


def _list(cases: list[str]) -> str:
    text = ", ".join(map(_quoted, cases))
    if len(f"case = [{text}]") <= _WIDTH:
        return f"[{text}]" if cases[1:] else text
    return f"[\n{textwrap.indent(textwrap.fill(text + ',', _WIDTH - 4), '    ')}\n]"
