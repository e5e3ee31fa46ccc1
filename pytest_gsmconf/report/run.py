"""The results of a run, by case."""

import hashlib
import json
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from datetime import datetime
from functools import cached_property
from importlib.metadata import version
from typing import Any

from ..pics import Profile, usage
from .clauses import Clause, chapter_of, report_order, suite_hash
from .coverage import Coverage, coverage_of
from .failures import FailureGroup, group_failures
from .results import EarlierRun, ItemResult, Outline, RunFacts, Verdict, worst
from .text import counted
from .untested import untested_services

SPECIFICATIONS = {"TS 51.010-1": "V13.12.0", "TS 34.123-1": "V15.5.0"}
NOTHING_EXECUTED = "No case was executed, so this run shows nothing about the MS."
UNFINISHED = "The run had not ended when this file was written. --gsm-resume continues it."


@dataclass(frozen=True)
class CaseResult:
    clause: str
    items: list[ItemResult]
    outline: Outline

    @property
    def total(self) -> int:
        return self.outline.total

    @property
    def chapter(self) -> Clause:
        return chapter_of(self.clause)

    @cached_property
    def verdict(self) -> Verdict:
        return worst(item.verdict for item in self.items)

    @cached_property
    def deciding(self) -> list[ItemResult]:
        """The items that have the verdict of the case, with the most telling one first."""
        alike = [item for item in self.items if item.verdict is self.verdict]
        return sorted(alike, key=lambda item: (not item.started, item.known))

    @cached_property
    def inapplicable_parts(self) -> list[ItemResult]:
        """The test items that do not apply, in a case of which others do."""
        parts = [item for item in self.items if item.verdict is Verdict.NOT_APPLICABLE]
        return parts if len(parts) < len(self.items) else []

    @property
    def started(self) -> int:
        return sum(item.started for item in self.items)

    @property
    def known(self) -> bool:
        """A new failure must not hide behind a known one."""
        return self.deciding[0].known

    @property
    def waivers(self) -> list[str]:
        return sorted({name for item in self.items for name in item.waivers})

    @property
    def remarks(self) -> list[str]:
        """What must stand beside the verdict wherever that is shown."""
        if not self.started:
            return ["not run"]
        remarks = [remark for item in self.items if item.started for remark in item.remarks]
        if not self.known:
            remarks = [remark for remark in remarks if remark != "known failure"]
        if self.started < self.total:
            remarks.append(f"only {self.started} of {self.total} items")
        return list(dict.fromkeys(remarks))


def by_case(items: Iterable[ItemResult], outlines: Mapping[str, Outline]) -> list[CaseResult]:
    """In the order of the clauses, GSM first. Within a case, the items keep their order."""
    groups = defaultdict(list)
    for item in items:
        groups[item.case].append(item)
    clauses = sorted(groups, key=report_order)
    return [CaseResult(each, groups[each], outlines.get(each, Outline())) for each in clauses]


def _hash(values: Mapping[str, Any]) -> str:
    return hashlib.sha256(json.dumps(values, sort_keys=True, default=str).encode()).hexdigest()


def pics_hash(profile: Profile) -> str:
    """Of the answers, whatever the name and the form of their file."""
    return _hash({name.lower(): yes for name, yes in profile.answers.items()})


def pixit_hash(profile: Profile) -> str:
    """Without Ki, so that a guess of Ki cannot be checked against the hash."""
    return _hash({**profile.pixit_values, "ki": None})


@dataclass(frozen=True)
class Run:
    facts: RunFacts
    cases: list[CaseResult]
    date: datetime
    command: str
    # Whether anything less than the whole suite was asked for.
    selection: bool
    # What went wrong with the run itself, a sentence for each.
    problems: list[str]
    resumed: list[EarlierRun] = field(default_factory=list)

    @cached_property
    def items(self) -> list[ItemResult]:
        return [item for case in self.cases for item in case.items]

    @cached_property
    def suite_version(self) -> str:
        return version("pytest-gsmconf")

    @cached_property
    def case_counts(self) -> Counter[Verdict]:
        return Counter(case.verdict for case in self.cases)

    @cached_property
    def item_counts(self) -> Counter[Verdict]:
        return Counter(item.verdict for item in self.items)

    @property
    def air_seconds(self) -> float:
        return sum(item.air_seconds for item in self.items)

    @property
    def executed(self) -> bool:
        return any(i.started and i.verdict is not Verdict.NOT_APPLICABLE for i in self.items)

    @property
    def partial(self) -> list[CaseResult]:
        return [case for case in self.cases if case.started < case.total]

    @property
    def verdict(self) -> Verdict:
        """Of the whole run. One that is not what was asked for does not pass."""
        least = Verdict.INCONCLUSIVE if self.alarms else Verdict.PASS
        return worst([least, *self.case_counts])

    @property
    def remarks(self) -> list[str]:
        """What must stand beside the verdict of the run."""
        wrong = [item for item in self.items if item.went_wrong]
        remarks = {
            "known failures only": wrong and all(item.known for item in wrong) and not self.alarms,
            "a known failure now passes": any(i.known and not i.went_wrong for i in self.items),
            "with waivers": any(case.waivers for case in self.cases),
            "for a selection of the suite": self.selection,
        }
        return [remark for remark, holds in remarks.items() if holds]

    @cached_property
    def failure_groups(self) -> list[FailureGroup]:
        return group_failures(self.items)

    @cached_property
    def coverage(self) -> list[Coverage]:
        return coverage_of(self.items, {case.clause: case.outline for case in self.cases})

    @cached_property
    def untested(self) -> list[str]:
        """The services that the PICS declares, and for which the suite has no case."""
        return untested_services(self.facts.profile.answers)

    @property
    def pics_hash(self) -> str:
        return pics_hash(self.facts.profile)

    @property
    def alarms(self) -> list[str]:
        """Why the run is not what was asked for."""
        return self.problems + [NOTHING_EXECUTED] * (not self.executed)

    @property
    def notices(self) -> list[str]:
        """What limits the meaning of the verdicts."""
        notices = list(usage.notices(self.facts.pics_usage))
        if self.facts.is_reference:
            notices.append("This run is on the suite's own reference MS. It tests no product.")
        if self.facts.fault:
            notices.append(f"The fault {self.facts.fault} was built into the MS on purpose.")
        if self.selection and self.cases:
            size = f"{counted(len(self.cases), 'case')} with {counted(len(self.items), 'item')}"
            notices.append(f"This run is a selection, not the whole suite: {size}.")
        if in_part := sum(case.started > 0 for case in self.partial):
            notices.append(
                f"{counted(in_part, 'case')} ran only in part: a verdict covers the items that ran."
            )
        if attended := sum(item.operator for item in self.items):
            notices.append(
                f"The verdict of {counted(attended, 'item')} rests on what an operator did or saw."
            )
        for run in self.resumed:
            had = f", which had {' and '.join(run['remarks'])}" if run["remarks"] else ""
            notices.append(f"This run continues that of {run['date']}{had}.")
        return notices

    def document(self) -> dict[str, Any]:
        """The content of results.json."""
        facts = self.facts
        return {
            "format": 1,
            "seed": facts.seed,
            "suite": self.suite_version,
            "specifications": SPECIFICATIONS,
            "date": self.date.isoformat(timespec="seconds"),
            "command": self.command,
            "device": facts.device,
            "pics": facts.profile.name,
            "unanswered": facts.pics_usage["unanswered"] if facts.pics_usage else [],
            "fault": facts.fault,
            "selection": self.selection,
            "resumed": self.resumed,
            "problems": self.alarms,
            "cases": {case.clause: case.verdict for case in self.cases},
            "partial": {c.clause: {"started": c.started, "items": c.total} for c in self.partial},
            "waived": {case.clause: case.waivers for case in self.cases if case.waivers},
            "verdict": self.verdict,
            "equipment": dict(facts.equipment),
            "tester": facts.tester,
            "bench": facts.bench,
            "waivers": facts.waivers,
            "key_hidden": facts.hide_key,
            "pics_hash": self.pics_hash,
            "pixit_hash": pixit_hash(facts.profile),
            "suite_hash": suite_hash(),
            "coverage": [each._asdict() for each in self.coverage],
            "untested_services": self.untested,
            "causes": [{"text": each.text, **each.by_verdict} for each in self.failure_groups],
            "rules": {case.clause: case.outline.rule for case in self.cases if case.outline.rule},
            "items": [vars(i) | {"air_seconds": round(i.air_seconds, 3)} for i in self.items],
        }
