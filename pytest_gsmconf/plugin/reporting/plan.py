"""What a run sets out to do, so that the report can name what it did not reach."""

import json
from collections import defaultdict
from collections.abc import Callable, Container, Generator, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple, Self

import pytest

from ...pics import Profile
from ...report.results import Outline, RunFacts
from ...shipped import shipped_folder
from ..pics_usage import USAGE

# The key in the input of a worker that carries a remainder.
REMAINDER = "gsm_remainder"

# The case, its title, and the parameters of the item.
Identity = tuple[str, str, dict[str, str]]


class Remainder(NamedTuple):
    """What a process that runs test items must know of the run that is resumed."""

    planned: list[str]
    settled: list[str]
    # By their names in `config.option`. They apply unless they are given again.
    options: dict[str, Any]
    equipment: dict[str, str]


@dataclass(frozen=True)
class Plan:
    facts: RunFacts
    # The selected items of cases, by node id.
    items: dict[str, Identity]
    # By clause.
    outlines: dict[str, Outline]
    whole_suite: bool
    # How many of the selected tests are not cases.
    other_tests: int

    def to_json(self) -> str:
        profile = self.facts.profile
        facts = vars(self.facts) | {
            "profile": [profile.name, dict(profile.answers), dict(profile.pixit_values)],
            "known_failures": dict(self.facts.known_failures),
        }
        return json.dumps(vars(self) | {"facts": facts})

    @classmethod
    def from_json(cls, text: str) -> Self:
        plan = json.loads(text)
        facts = plan.pop("facts")
        facts |= {"profile": Profile(*facts["profile"]), "waivers": tuple(facts["waivers"])}
        plan["outlines"] = {clause: Outline(*each) for clause, each in plan["outlines"].items()}
        return cls(RunFacts(**facts), **plan)


class Planner:
    """Watches the collection."""

    def __init__(
        self, facts: RunFacts, take_plan: Callable[[Plan], None], remainder: Remainder | None
    ) -> None:
        self._facts = facts
        self._take_plan = take_plan
        self._deselected: set[pytest.Item] = set()
        self._remainder = remainder
        # In the order of collection: what is selected, though its verdict may be there already.
        self._selected: list[pytest.Item] | None = None

    @pytest.hookimpl(wrapper=True, tryfirst=True)
    def pytest_collection_modifyitems(
        self, config: pytest.Config, items: list[pytest.Item]
    ) -> Generator[None, None, None]:
        """A resumed run may narrow the selection of the earlier run, but never adds to it."""
        if self._remainder is None:
            return (yield)
        planned, settled = set(self._remainder.planned), set(self._remainder.settled)
        mistake = _moved(planned, _cases_among(items))
        # The names in these options are checked against all cases, so those must stay until then.
        if not (config.option.keyword or config.option.markexpr or config.option.gsm_case):
            _keep_only(planned, config, items)
        yield
        _keep_only(planned, config, items)
        if not (mistake or _cases_among(items)):
            mistake = "this command selects none of the test items of that run"
        if mistake:
            report = pytest.CollectReport("--gsm-resume", "failed", f"--gsm-resume: {mistake}", [])
            config.hook.pytest_collectreport(report=report)
            items.clear()
        self._selected = items + [i for i in self._deselected if i.nodeid in planned]
        items[:] = [item for item in items if item.nodeid not in settled]
        return None

    def pytest_deselected(self, items: Sequence[pytest.Item]) -> None:
        self._deselected.update(items)

    @pytest.hookimpl(tryfirst=True)
    def pytest_collection_finish(self, session: pytest.Session) -> None:
        selected = _cases_among(self._selected or session.items)
        known = {item.nodeid: item for item in selected + _cases_among(self._deselected)}
        config = session.config
        if config.getoption("lf", False) or any("::" in argument for argument in config.args):
            known = _with_uncollected(known)
        items = {item.nodeid: item.gsm_identity for item in selected}
        files = {path.resolve() for path in {item.path for item in selected}}
        suite = set(shipped_folder("conformance").resolve().rglob("test_*.py"))
        whole_suite = len(items) == len(known) and bool(suite) and suite <= files
        by_clause, profile = defaultdict(list), self._facts.profile
        for item in known.values():
            by_clause[item.gsm_identity[0]].append(item)
        outlines = {clause: _outline(own, items, profile) for clause, own in by_clause.items()}
        others = len(session.items) - len(_cases_among(session.items))
        facts = replace(self._facts, pics_usage=config.stash.get(USAGE, None))
        self._take_plan(Plan(facts, items, outlines, whole_suite, others))
        if hasattr(config, "workerinput") and stops_at_collection(session.testsfailed, config):
            session.items.clear()  # as in a serial run; xdist would go on


def stops_at_collection(errors: int, config: pytest.Config) -> bool:
    return bool(errors) and not config.option.continue_on_collection_errors


def _keep_only(planned: set[str], config: pytest.Config, items: list[pytest.Item]) -> None:
    """Tests that are not cases stay too."""
    others = {item for item in _cases_among(items) if item.nodeid not in planned}
    config.hook.pytest_deselected(items=list(others))
    items[:] = [item for item in items if item not in others]


def _moved(planned: set[str], items: list[pytest.Item]) -> str | None:
    """Under another root folder every item has another id, so none would be recognised."""
    nodeids = {item.nodeid for item in items}
    gone = {_without_folder(nodeid): nodeid for nodeid in planned - nodeids}
    for nodeid in sorted(nodeids - planned) if planned.isdisjoint(nodeids) else ():
        if old := gone.get(_without_folder(nodeid)):
            return f"that run knew {nodeid} as {old}; start it as then, or give --rootdir"
    return None


def _without_folder(nodeid: str) -> tuple[str, str]:
    path, _, names = nodeid.partition("::")
    return path.rpartition("/")[2], names


def _cases_among(items: Iterable[object]) -> list[Any]:
    return [item for item in items if hasattr(item, "gsm_identity")]


def _with_uncollected(known: dict[str, Any]) -> dict[str, Any]:
    """A node id among the arguments, or --lf, drops items without deselecting them."""
    parents = {item.parent for item in known.values()}
    siblings = _cases_among(sibling for parent in parents for sibling in parent.collect())
    return {item.nodeid: item for item in siblings} | known


def _outline(items: list[Any], selected: Container[str], profile: Profile) -> Outline:
    """A case is whole without its isolated items, which only repeat parts of another."""
    # At the top, this would wake the plugin in a controller of xdist that is only to report.
    from ..selection import CASE_ITEM

    left_out = [item for item in items if item.nodeid not in selected]
    is_whole = all(item.get_closest_marker("isolated") for item in left_out)
    total = len(items) - is_whole * len(left_out)
    if not (found := items[0].stash.get(CASE_ITEM, None)):
        return Outline(total)
    declaration = found.declaration
    conditions = [str(each) for each in declaration.conditions]
    applies = not all(item.stash[CASE_ITEM].exclusion(profile) for item in items)
    return Outline(total, declaration.notes, conditions, declaration.rule, applies)
