"""Groups the test items that failed, or were inconclusive, in the same way."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from .results import ItemResult, Verdict
from .symptom import Symptom, symptom_of

# One thing that is wrong in more ways than these is taken for a single failure.
_MOST_VARIANTS = 3
_MOST_NAMED = 3


@dataclass(frozen=True)
class FailureGroup:
    text: str
    items: list[ItemResult]

    def cases(self, verdict: Verdict) -> list[str]:
        """Each case is listed once, under the worse verdict that it has in this group."""
        failed = {item.case for item in self.items if item.verdict is Verdict.FAIL}
        every = dict.fromkeys(item.case for item in self.items)
        return [case for case in every if (case in failed) == (verdict is Verdict.FAIL)]

    def first_item(self, case: str, verdict: Verdict) -> ItemResult:
        return next(item for item in self.items if (item.case, item.verdict) == (case, verdict))

    @property
    def size(self) -> int:
        return len({item.case for item in self.items})

    @property
    def verdict(self) -> Verdict:
        return Verdict.FAIL if self.cases(Verdict.FAIL) else Verdict.INCONCLUSIVE

    @property
    def by_verdict(self) -> dict[Verdict, list[str]]:
        found = {each: self.cases(each) for each in (Verdict.FAIL, Verdict.INCONCLUSIVE)}
        return {verdict: cases for verdict, cases in found.items() if cases}

    @property
    def known(self) -> bool:
        return all(item.known for item in self.items)


def group_failures(items: Iterable[ItemResult]) -> list[FailureGroup]:
    """The one with the most cases comes first. Cases keep the order of `items`."""
    symptoms = [(item, symptom_of(item)) for item in items if item.went_wrong]
    variants = Counter(family for family, _ in {symptom[:2] for _, symptom in symptoms})
    groups: dict[object, list[tuple[ItemResult, Symptom]]] = defaultdict(list)
    for item, symptom in symptoms:
        is_general = variants[symptom.family] > _MOST_VARIANTS
        groups[symptom.family, is_general or symptom.variant].append((item, symptom))
    found = [
        FailureGroup(_text([symptom for _, symptom in group]), [item for item, _ in group])
        for group in groups.values()
    ]
    return sorted(found, key=lambda group: -group.size)


def _text(symptoms: list[Symptom]) -> str:
    received = _either(each.received for each in symptoms)
    expected = _either(each.expected for each in symptoms)
    if expected == received:  # they differ only in what is chosen at random, such as a TMSI
        return f"expected {expected}; received another value"
    return f"expected {expected}; received {received}" if expected else received


def _either(texts: Iterable[str]) -> str:
    distinct = [text for text, _ in Counter(texts).most_common()]
    if len(distinct) > _MOST_NAMED:
        distinct[_MOST_NAMED - 1 :] = [f"one of {len(distinct) - _MOST_NAMED + 1} more"]
    return ", or ".join(distinct)
