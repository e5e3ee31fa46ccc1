"""One test item: a case, with one value of each of its loops."""

from dataclasses import dataclass
from typing import Self

from ..cases.declaration import Declaration, Round
from ..pics import Condition, Profile
from ..report.results import ItemResult, Verdict


def loop_labels(declaration: Declaration, rounds: tuple[Round, ...]) -> dict[str, str]:
    pairs = zip(declaration.loops, rounds, strict=False)
    return {loop.key: each.label for loop, each in pairs if each.label}


@dataclass(frozen=True)
class CaseItem:
    declaration: Declaration
    params: dict[str, str]
    conditions: tuple[Condition, ...]

    @classmethod
    def of(cls, declaration: Declaration, rounds: tuple[Round, ...], *more: Condition) -> Self:
        params = loop_labels(declaration, rounds)
        own = (each.condition for each in rounds if each.condition)
        return cls(declaration.of_item(rounds), params, (*declaration.conditions, *more, *own))

    @property
    def name(self) -> str:
        values = " ".join(f"{key}={value}" for key, value in self.params.items())
        return self.declaration.clause + (f" ({values})" if values else "")

    def result(self, nodeid: str, verdict: Verdict) -> ItemResult:
        declaration = self.declaration
        return ItemResult(nodeid, declaration.clause, declaration.title, self.params, verdict)

    def exclusion(self, profile: Profile) -> str | None:
        """Why the item does not apply."""
        unmet = [condition for condition in self.conditions if not condition.holds(profile)]
        if self.declaration.ruled_out or not unmet:
            return self.declaration.ruled_out
        return f"the case needs {unmet[0]}; in the PICS {unmet[0].explain(profile)}"
