"""The entries of a journal, and the earlier run that they describe."""

import zlib
from base64 import b64decode, b64encode
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from ...report.results import EarlierRun, ItemResult, Outline, Verdict
from .identity import RunIdentity
from .plan import Identity, Plan
from .record import Record

CUT_SHORT = "the run ended during this item"
MOST_OCTETS = 500_000_000
# What reading a damaged file may raise.
DAMAGE = (ValueError, TypeError, LookupError, AttributeError, RecursionError)
_LONGEST_SECTION = 8_000

Entry = list[Any]
Sections = list[tuple[str, str]]


@dataclass
class Tried:
    """One attempt, with the start of the run that made it."""

    date: str
    record: Record
    account: str = ""
    sections: Sections = field(default_factory=list)


@dataclass
class Past:
    """A run that has ended, in whatever way, with those that it had resumed."""

    identity: RunIdentity
    runs: list[EarlierRun]
    # Empty if the run ended before it knew what it was to do.
    planned: dict[str, Identity] = field(default_factory=dict)
    outlines: dict[str, Outline] = field(default_factory=dict)
    tried: list[Tried] = field(default_factory=list)
    equipment: dict[str, str] = field(default_factory=dict)
    # Why cases are missing from `planned`. A resumed run cannot add them.
    collection_problems: list[str] = field(default_factory=list)
    # At least so many test items have failed. None if damage leaves that unknown.
    fails_recorded: int | None = 0
    damaged_lines: list[int] = field(default_factory=list)

    @property
    def failed(self) -> set[str]:
        """The node ids."""
        results = (each.record.result for each in self.tried)
        return {result.nodeid for result in results if result.verdict is Verdict.FAIL}

    def entries(self) -> Iterator[Entry]:
        """Those that follow the plan."""
        if self.equipment:
            yield equipment_entry(self.equipment)
        for each in self.tried:
            yield attempt_entry(each)
            if each.sections:
                yield output_entry(each.record.result.nodeid, each.sections)


def earlier_run(read: Any) -> EarlierRun:
    remarks = [*map(str, read.get("remarks", ()))]
    return EarlierRun(date=str(read["date"]), command=str(read["command"]), remarks=remarks)


def files_entry(names: Mapping[str, str]) -> Entry:
    return ["files", names]


def run_entry(run: EarlierRun, identity: RunIdentity) -> Entry:
    return ["run", run, vars(identity)]


def plan_entry(plan: Plan, collection_problems: Sequence[str]) -> Entry:
    return ["plan", plan.items, plan.outlines, plan.whole_suite, *collection_problems]


def equipment_entry(equipment: Mapping[str, str]) -> Entry:
    return ["equipment", equipment]


def start_entry(nodeid: str) -> Entry:
    return ["start", nodeid]


def attempt_entry(tried: Tried) -> Entry:
    text, capture = tried.record.pack()
    return ["attempt", tried.date, tried.account, _deflate(text.encode()), _deflate(capture)]


def output_entry(nodeid: str, sections: Sections) -> Entry:
    return ["output", nodeid, [(name, text[-_LONGEST_SECTION:]) for name, text in sections]]


class Replay:
    """Builds a `Past` from entries. Its methods raise one of `DAMAGE`."""

    def __init__(self) -> None:
        self.has_plan = False
        self._past: Past | None = None
        self._begun: dict[str, None] = {}
        self._latest: dict[str, Tried] = {}

    def take(self, entry: Entry) -> None:
        match entry, self._past:
            case ["files", _], None:
                pass
            case ["run", run, identity], None:
                self._past = Past(RunIdentity(**identity), [earlier_run(run)])
            case ["run", run, identity], Past() as past:
                past.identity = RunIdentity(**identity)
                past.runs.append(earlier_run(run))
            case ["plan", planned, outlines, _, *problems], Past() as past:
                past.collection_problems = [*map(str, problems)]
                past.planned = {nodeid: tuple(each) for nodeid, each in planned.items()}
                past.outlines = {clause: Outline(*each) for clause, each in outlines.items()}
                self.has_plan = True
            case ["equipment", equipment], Past() as past:
                past.equipment |= equipment
            case ["start", str(nodeid)], Past():
                self._begun[nodeid] = None
            case ["attempt", date, account, text, capture], Past() as past:
                record = Record.unpack(_inflate(text).decode(), _inflate(capture))
                past.tried.append(Tried(date, record, account))
                self._latest[record.result.nodeid] = past.tried[-1]
                self._begun.pop(record.result.nodeid, None)
            case ["output", nodeid, sections], Past():
                if tried := self._latest.get(nodeid):
                    tried.sections = [(name, text) for name, text in sections]
            case _:
                raise ValueError("an entry is of an unknown kind, or out of place")

    def result(self) -> Past:
        if not (past := self._past):
            raise ValueError("it holds no run")
        for nodeid in filter(past.planned.__contains__, self._begun):
            identity = past.planned[nodeid]
            result = ItemResult(nodeid, *identity, Verdict.INCONCLUSIVE, reason=CUT_SHORT)
            past.tried.append(Tried(past.runs[-1]["date"], Record(result)))
        return past


def _deflate(content: bytes) -> str:
    return b64encode(zlib.compress(content, 1)).decode()


def _inflate(text: str) -> bytes:
    stream = zlib.decompressobj()
    try:
        content = stream.decompress(b64decode(text), MOST_OCTETS)
    except zlib.error as error:
        raise ValueError(f"an attempt is damaged: {error}") from None
    if not stream.eof:
        raise ValueError("an attempt is cut short, or too large")
    return content
