"""Collection: the items of a case, their markers, and which of them apply."""

from collections.abc import Generator
from typing import Any

import pytest

from ..cases.declaration import Declaration, Round, declaration_of
from ..pics import Condition, PicsError
from ..pics.catalogue import ITEMS
from ..pics.mnemonics import identifier, looks_like_mnemonic, proformas, spellings
from ..report.clauses import under
from ..runner.case_item import CaseItem, loop_labels
from .expressions import clause_keywords, mistakes, no_such_clause, registered_markers
from .settings import Settings

MARKERS = {
    "initial": "initial tests: random access, IMSI attach and detach (26.2)",
    "errors": "unknown, unforeseen and erroneous protocol data (26.5)",
    "mm": "mobility management (26.7)",
    "outgoing": "call states of an outgoing call (26.8.1.2)",
    "incoming": "call states of an incoming call (26.8.1.3)",
    "incall": "in-call functions (26.8.1.4, 10.1.4)",
    "dtmf": "DTMF transfer",
    "modify": "in-call modification",
    "reestablishment": "call re-establishment (26.8.2)",
    "uus": "user-to-user signalling (26.8.3)",
    "structured": "structured procedures (26.9)",
    "emergency": "emergency calls",
    "handover": "handover and directed retry",
    "amr": "adaptive multi-rate speech (26.16)",
    "asci": "voice group and broadcast calls (26.14)",
    "utran": "UMTS cases (TS 34.123-1)",
    "timer": "the case measures a timer of the MS",
    "long": "the case takes over five minutes of air time",
    "isolated": "one value of a loop that another item runs whole",
}
# Carries the rounds of an item from its parameters to the item itself.
_ROUNDS = "gsm_rounds"


CASE_ITEM = pytest.StashKey[CaseItem]()


def register_markers(config: pytest.Config) -> None:
    lines = [f"{name}: {text}" for name, text in MARKERS.items()]
    lines += [f"{name}: the case's condition names this PICS item" for name in ITEMS]
    for line in (*lines, f"{_ROUNDS}: set by pytest-gsmconf on the items of a loop"):
        config.addinivalue_line("markers", line)


class Selection:
    def __init__(self, settings: Settings) -> None:
        self._profile = settings.facts.profile
        self._clauses = settings.clauses

    def pytest_generate_tests(self, metafunc: pytest.Metafunc) -> None:
        declaration = declaration_of(metafunc.function)
        if declaration is None or not declaration.loops:
            return
        loops, mark = declaration.loops, getattr(pytest.mark, _ROUNDS)
        metafunc.parametrize(
            [loop.argument for loop in loops],
            [
                pytest.param(
                    *(each.value for each in rounds),
                    id="-".join(map("=".join, loop_labels(declaration, rounds).items()))
                    or pytest.HIDDEN_PARAM,
                    marks=mark(rounds=rounds),
                )
                for rounds in declaration.combinations(self._profile)
            ],
        )

    @pytest.hookimpl(wrapper=True)
    def pytest_pycollect_makeitem(
        self, collector: pytest.Collector, name: str, obj: object
    ) -> Generator[None, Any, Any]:
        made = yield
        if made and (declaration := declaration_of(obj)):
            if not declaration.clause:
                raise collector.CollectError(f"{name} has decorators of a case, but no @case")
            try:
                for item in made if isinstance(made, list) else [made]:
                    self._identify(item, declaration)
            except PicsError as error:
                raise collector.CollectError(f"{name}: {error}") from None
        return made

    def _identify(self, item: Any, declaration: Declaration) -> None:
        mark = item.get_closest_marker(_ROUNDS)
        rounds: tuple[Round, ...] = mark.kwargs["rounds"] if mark else ()
        by_hand = [m.name for m in item.iter_markers() if _is_condition(m.name, item.config)]
        item.extra_keyword_matches |= clause_keywords(item.config, declaration.clause)
        found = item.stash[CASE_ITEM] = CaseItem.of(declaration, rounds, *map(Condition, by_hand))
        item.gsm_identity = (declaration.clause, declaration.title, found.params)
        named = {name for each in found.conditions for name in each.mnemonics}
        markers = {spelt for name in named for spelt in spellings(name)} - {*by_hand}
        markers |= {"isolated" for each in rounds if each.isolated}
        markers |= {"utran"} if declaration.utran else set()
        for name in sorted(markers):
            item.add_marker(name)
        if reason := found.exclusion(self._profile):
            item.add_marker(pytest.mark.skip(reason=reason))

    @pytest.hookimpl(tryfirst=True)
    def pytest_collection_modifyitems(
        self, config: pytest.Config, items: list[pytest.Item]
    ) -> None:
        clause_of = {
            i: i.stash[CASE_ITEM].declaration.clause for i in items if CASE_ITEM in i.stash
        }
        known = set(clause_of.values())
        wrong = list(mistakes(config, items, clause_of)) if known else []
        wrong += [
            ("--gsm-case", no_such_clause(given, known))
            for given in self._clauses
            if not any(under(clause, given) for clause in known)
        ]
        for option, text in wrong:
            # As a collection error it reaches the user from a worker of xdist, too.
            report = pytest.CollectReport(option, "failed", f"{option}: {text}", [])
            config.hook.pytest_collectreport(report=report)
        if not (wrong or self._clauses):
            return
        wanted = {c for c in known if not wrong and any(under(c, h) for h in self._clauses)}
        dropped = [item for item in items if clause_of.get(item) not in wanted]
        config.hook.pytest_deselected(items=dropped)
        items[:] = [item for item in items if clause_of.get(item) in wanted]


def _is_condition(marker: str, config: pytest.Config) -> bool:
    """A project may register a marker such as pc_Linux, and put it on a case too."""
    if not marker.lower().startswith("pc_") or identifier(marker) in proformas().by_mnemonic:
        return looks_like_mnemonic(marker)
    return marker in ITEMS or marker not in registered_markers(config)
