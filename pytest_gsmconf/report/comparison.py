"""What has changed from one run to another."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property

from .results import ItemResult, Verdict
from .stored import StoredRun
from .symptom import end_alike, ending
from .text import counted


class Kind(StrEnum):
    BROKE = "Broke"
    MISSING = "Missing"
    OTHER_WAY = "Fails in another way"
    FIXED = "Fixed"
    NEW = "New"

    @property
    def is_worse(self) -> bool:
        return self in (Kind.BROKE, Kind.MISSING)


@dataclass(frozen=True)
class Change:
    """Of the items of one case that changed alike. `before` and `after` are of the first."""

    case: str
    title: str
    labels: list[str]
    before: str
    after: str
    rule: str
    in_old: bool
    in_new: bool

    @property
    def which(self) -> str:
        first, more = self.labels[0], len(self.labels) - 1
        return f"{first or 'one item'} and {more} more" if more else first


@dataclass(frozen=True)
class Comparison:
    old: StoredRun
    new: StoredRun
    # Whether to leave out the cases that only one of the runs has.
    common_only: bool = False

    @cached_property
    def _left_out(self) -> tuple[set[str], set[str]]:
        """The cases that only the old run has, and those that only the new one has."""
        if not self.common_only:
            return set(), set()
        old, new = ({item.case for item in run.items} for run in (self.old, self.new))
        return old - new, new - old

    @property
    def is_empty(self) -> bool:
        return not self._pairs

    @cached_property
    def _pairs(self) -> list[tuple[ItemResult | None, ItemResult | None]]:
        """A node id changes with the way in which the suite is run, so it is the last resort."""
        counts = [Counter(map(_identity, run.items)) for run in (self.old, self.new)]

        def keyed(run: StoredRun) -> dict[object, ItemResult]:
            found, seen = dict[object, ItemResult](), Counter[object]()
            for item in run.items:
                if any(item.case in cases for cases in self._left_out):
                    continue
                is_shared = any(each[_identity(item)] > 1 for each in counts)
                key = _identity(item), is_shared and item.nodeid.partition("::")[2]
                seen[key] += 1
                found[key, seen[key]] = item
            return found

        old, new = keyed(self.old), keyed(self.new)
        return [(old.get(key), new.get(key)) for key in old | new]

    @cached_property
    def changes(self) -> dict[Kind, list[Change]]:
        passed = {item.case for item in self.old.items if item.verdict is Verdict.PASS}
        passed -= {item.case for item in self.old.items if item.went_wrong}
        groups = defaultdict(list)
        for old, new in self._pairs:
            item = new or old
            if item and (kind := _kind(old, new, case_passed=item.case in passed)):
                groups[kind, item.case, _outcome(old), _outcome(new)].append((item, old, new))
        rules = self.new.document.get("rules")
        changes: dict[Kind, list[Change]] = {kind: [] for kind in Kind}
        for (kind, case, *_), group in groups.items():
            (item, old, new), labels = group[0], [each.label for each, *_ in group]
            rule = rules.get(case, "") if isinstance(rules, dict) and new and new.went_wrong else ""
            texts = _told(old), _told(new), str(rule)
            changes[kind].append(Change(case, item.title, labels, *texts, bool(old), bool(new)))
        return {kind: found for kind, found in changes.items() if found}

    def size(self, kind: Kind) -> str:
        items = sum(len(each.labels) for each in self.changes[kind])
        return f"{self._cases(kind)}, {counted(items, 'item')}"

    def _cases(self, kind: Kind) -> str:
        return counted(len({each.case for each in self.changes[kind]}), "case")

    @property
    def is_worse(self) -> bool:
        return any(kind.is_worse for kind in self.changes)

    @property
    def conclusion(self) -> str:
        changed = sum(len(each.labels) for changes in self.changes.values() for each in changes)
        sentences = [f"{kind}: {self._cases(kind)}." for kind in self.changes]
        sentences.append(f"Unchanged: {counted(len(self._pairs) - changed, 'test item')}.")
        return " ".join(["Nothing got worse or went missing."] * (not self.is_worse) + sentences)

    @property
    def warnings(self) -> list[str]:
        return list(self._warnings())

    def _warnings(self) -> Iterator[str]:
        old, new = self.old.document, self.new.document

        def both_differ(key: str) -> bool:
            return key in old and key in new and old[key] != new[key]

        if any(self._left_out):
            only_old, only_new = (counted(len(cases), "case") for cases in self._left_out)
            yield f"Not compared: {only_old} only in the old run, and {only_new} only in the new."
        hashed = "pics_hash" in old and "pics_hash" in new
        if both_differ("pics_hash") or (not hashed and (both_differ("pics") or self._others_apply)):
            yield f"The PICS differs: {self._both('pics', 'pics_hash')}."
        if both_differ("pixit_hash"):
            yield "The PIXIT values differ."
        if both_differ("seed"):
            yield f"The seed differs: {self._both('seed')}."
        if both_differ("suite") or old.get("suite_hash") != new.get("suite_hash"):
            yield f"The suite differs: {self._both('suite', 'suite_hash')}."
        for key in "waivers", "bench":
            if both_differ(key):
                yield f"The runs differ in their {key}: {self._both(key)}."
        for which, document in ("old", old), ("new", new):
            if isinstance(problems := document.get("problems"), list):
                yield from (f"The {which} run: {problem}" for problem in problems)

    @property
    def _others_apply(self) -> bool:
        """Without a hash, this is all that shows a change within a PICS file."""
        ran = [
            (old, new) for old, new in self._pairs if old and new and old.started and new.started
        ]
        return any(_was_tested(old) != _was_tested(new) for old, new in ran)

    def _both(self, key: str, hash_key: str = "") -> str:
        def told(run: StoredRun) -> str:
            value, digest = run.document.get(key), run.document.get(hash_key)
            text = (" ".join(map(str, value)) or "none") if isinstance(value, list) else str(value)
            return f"{text} ({str(digest)[:8]})" if digest else text

        return f"{told(self.old)}, then {told(self.new)}"


def described(run: StoredRun) -> str:
    document = run.document
    equipment = document.get("equipment")
    firmware = equipment.get("firmware") if isinstance(equipment, dict) else None
    parts = [
        document.get("device"),
        firmware and f"firmware {firmware}",
        document.get("fault") and f"fault {document['fault']}",
        document.get("date"),
    ]
    return f"{run.name} ({', '.join(str(part) for part in parts if part)})"


def _identity(item: ItemResult) -> object:
    return item.case, frozenset(item.params.items())


def _was_tested(item: ItemResult) -> bool:
    return item.started and item.verdict is not Verdict.NOT_APPLICABLE


def _kind(old: ItemResult | None, new: ItemResult | None, *, case_passed: bool) -> Kind | None:
    if not (new and _was_tested(new)):
        return Kind.MISSING if old and _was_tested(old) else None
    if not (old and _was_tested(old)):
        got_worse = new.went_wrong and (case_passed or (old is not None and old.started))
        return Kind.BROKE if got_worse else Kind.NEW
    ranks = list(Verdict)
    if ranks.index(new.verdict) > ranks.index(old.verdict):
        return Kind.BROKE
    if new.went_wrong:
        return None if end_alike(old, new) else Kind.OTHER_WAY
    if old.went_wrong or {*new.waivers} < {*old.waivers}:
        return Kind.FIXED
    return Kind.BROKE if {*new.waivers} - {*old.waivers} else None


def _outcome(item: ItemResult | None) -> str:
    """Equal for the items of a case that ended alike."""
    return ending(item) if item and item.went_wrong else _told(item)


def _told(item: ItemResult | None) -> str:
    if item is None:
        return "not in the run"
    if not item.started:
        return "not run"
    step = f" at step {item.step}" if item.step else ""
    waivers = "".join(f", with waiver {name}" for name in item.waivers if not item.went_wrong)
    return f"{item.verdict}{step}{waivers}" + (f": {item.reason}" if item.reason else "")
