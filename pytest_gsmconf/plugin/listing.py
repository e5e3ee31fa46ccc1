"""The cases of a collection, with their conditions and what the PICS makes of them."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator

import pytest

from ..pics import Profile
from ..report.text import counted
from ..runner.case_item import CaseItem
from .dry_run import expected_limit
from .selection import CASE_ITEM, MARKERS
from .suite import SETTINGS


class Listing:
    """A pytest plugin."""

    profile: Profile

    def __init__(self) -> None:
        self._cases: dict[str, list[CaseItem]] = {}
        # By case, how many items meet each limit of the bench.
        self._limits: dict[str, Counter[str]] = defaultdict(Counter)
        self.markers: dict[str, set[str]] = {}

    def pytest_collection_finish(self, session: pytest.Session) -> None:
        settings = session.config.stash[SETTINGS]
        self.profile = settings.facts.profile
        for item in session.items:
            if found := item.stash.get(CASE_ITEM, None):
                clause, names = found.declaration.clause, {m.name for m in item.iter_markers()}
                self._cases.setdefault(clause, []).append(found)
                self.markers.setdefault(clause, set()).update(names & set(MARKERS) - {"isolated"})
                if not found.exclusion(self.profile) and (limit := expected_limit(item, settings)):
                    self._limits[clause][limit.text] += 1

    def cases(self) -> list[list[CaseItem]]:
        """The items of each case, by clause, and UMTS last."""

        def order(items: list[CaseItem]) -> tuple[bool, list[int], str]:
            clause = items[0].declaration.clause
            return items[0].declaration.utran, [*map(int, re.findall(r"\d+", clause))], clause

        return sorted(self._cases.values(), key=order)

    def text(self) -> str:
        lines = [line for items in self.cases() for line in self._entry(items)]
        applying = [[i for i in items if not i.exclusion(self.profile)] for items in self.cases()]
        lines.append(
            f"\nThe PICS {self.profile.name} selects {sum(map(bool, applying))} of "
            f"{counted(len(applying), 'case')}, with {counted(sum(map(len, applying)), 'item')}."
        )
        if limited := [each.total() for each in self._limits.values() if each]:
            items, cases = counted(sum(limited), "item"), counted(len(limited), "case")
            lines.append(f"On this bench, {items} of {cases} cannot pass.")
        return "\n".join(lines)

    def _entry(self, items: list[CaseItem]) -> Iterator[str]:
        declaration = items[0].declaration
        yield f"{declaration.clause}  {declaration.title}"
        excluded: dict[str, int] = {}
        for reason in filter(None, (item.exclusion(self.profile) for item in items)):
            excluded[reason] = excluded.get(reason, 0) + 1
        if selected := len(items) - sum(excluded.values()):
            condition = declaration.condition
            why = f"{condition}; {condition.explain(self.profile)}" if condition else "no condition"
            yield f"    selected, {selected} of {len(items)} items: {why}"
        for reason, count in self._limits[declaration.clause].items():
            yield f"    inconclusive on this bench, {count} of {len(items)} items: {reason}"
        for reason, count in excluded.items():
            yield f"    not applicable, {count} of {len(items)} items: {reason}"
