"""What a case says about itself. The plugin reads it at collection."""

import inspect
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache, partial
from itertools import product
from typing import Any, Protocol, Self, TypeVar

from ..bts.cells import Layout, reestablishment_allowed
from ..pics import Condition, Profile
from ..simulator.cc.call import Call
from ..simulator.engine.contents import CALL_CONTROL, Contents

Function = TypeVar("Function", bound=Callable[..., None])
Preamble = Callable[..., Call | None]

_ATTRIBUTE = "gsm_declaration"


class Decorator(Protocol):
    def __call__(self, function: Function) -> Function: ...


@dataclass(frozen=True)
class Round:
    """One value of a loop. It is `isolated` if another round covers it as well.

    One without a label shows in no id and no result.
    """

    label: str
    value: object
    condition: Condition | None = None
    isolated: bool = False


@dataclass(frozen=True)
class Loop:
    """`key` names it in ids and results, and `argument` in the function."""

    key: str
    argument: str
    rounds: Callable[[Profile], Sequence[Round]]
    # Which items there are, by the values of all loops.
    only: Callable[..., object] | None = None


@dataclass
class Declaration:
    clause: str = ""
    title: str = ""
    max_seconds: float = 0.0
    conditions: list[Condition] = field(default_factory=list)
    loops: list[Loop] = field(default_factory=list)
    preamble: Preamble | None = None
    # Whether the function has the fixture `call`, which the preamble sets up.
    takes_call: bool = False
    layout: Layout = reestablishment_allowed
    contents: Contents = field(default_factory=lambda: CALL_CONTROL)
    utran: bool = False
    # Why the specification itself applies the case to no MS.
    ruled_out: str | None = None
    # The first paragraph of the docstring, and the others.
    rule: str = ""
    notes: str = ""

    def combinations(self, profile: Profile) -> list[tuple[Round, ...]]:
        """For each item, its round of every loop."""
        combinations = product(*(loop.rounds(profile) for loop in self.loops))
        return [rounds for rounds in combinations if self._exists(rounds)]

    def of_item(self, rounds: tuple[Round, ...]) -> Self:
        """The preamble and the layout get the values of the loops that they name, as keywords."""
        values = {loop.argument: each.value for loop, each in zip(self.loops, rounds, strict=False)}
        bound: dict[str, Any] = {}
        for name, function in (("preamble", self.preamble), ("layout", self.layout)):
            if function and values and (named := _keywords(function) & values.keys()):
                bound[name] = partial(function, **{each: values[each] for each in named})
        return replace(self, **bound) if bound else self

    def _exists(self, rounds: tuple[Round, ...]) -> bool:
        pairs = list(zip(self.loops, rounds, strict=True))
        values = {loop.argument: each.value for loop, each in pairs}
        return all(loop.only(**values) for loop, each in pairs if loop.only and each.label)

    @property
    def condition(self) -> Condition | None:
        text = " and ".join(f"({each})" for each in self.conditions)
        return Condition(text) if text else None


@lru_cache(maxsize=8)
def _keywords(function: Callable[..., object]) -> set[str]:
    """Those that it cannot do without."""
    return {
        name
        for name, each in inspect.signature(function).parameters.items()
        if each.kind is each.KEYWORD_ONLY and each.default is each.empty
    }


def declaration_of(function: object) -> Declaration | None:
    found = getattr(function, _ATTRIBUTE, None)
    return found if isinstance(found, Declaration) else None


def _documented(docstring: str) -> Declaration:
    rule, *notes = re.split(r"\n\s*\n", docstring.strip())
    return Declaration(rule=" ".join(rule.split()), notes=" ".join(" ".join(notes).split()))


def declare(change: Callable[[Declaration], object]) -> Decorator:
    def decorate(function: Function) -> Function:
        change(vars(function).setdefault(_ATTRIBUTE, _documented(function.__doc__ or "")))
        return function

    return decorate


def declare_fields(**values: object) -> Decorator:
    return declare(lambda declaration: vars(declaration).update(values))
