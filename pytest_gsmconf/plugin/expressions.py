"""-k and -m. A word that can select nothing would drop cases in silence, so it is an error."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence

import pytest

from ..pics.errors import unknown
from ..pics.mnemonics import looks_like_mnemonic, unknown_mnemonic
from ..pics.own import is_own_item
from ..report.clauses import under, why_absent

_OPERATORS = ("and", "or", "not")
_WORD = r"[\w:+\-.\[\]\\/]+"
_STRING = r"""'[^']*'|"[^"]*\""""
_CLAUSE = re.compile(r"\d+(\.\d\w*)+\.?")


def no_such_clause(given: str, collected: Iterable[str]) -> str:
    """A real clause is no typing error, so another one is suggested only for an unknown number."""
    return why_absent(given.rstrip(".")) or unknown("clause", given, sorted({*collected}))


def words(expression: str | None) -> list[str]:
    """Without the operators, and without the arguments of a marker."""
    bare = re.sub(rf"{_WORD}\s*=\s*({_STRING}|{_WORD})", "", expression or "")
    return [word for word in re.findall(_WORD, bare) if word not in _OPERATORS]


def registered_markers(config: pytest.Config) -> set[str]:
    return {re.split(r"[:(]", line)[0].strip() for line in config.getini("markers")}


def clause_keywords(config: pytest.Config, clause: str) -> set[str]:
    """-k matches any part of a keyword. With the clause itself as one, 4.1 would find 4.10."""
    given = words(config.option.keyword)
    return {word for word in given if "." in word and under(clause, word.rstrip("."))}


def mistakes(
    config: pytest.Config, items: Sequence[pytest.Item], clause_of: Mapping[pytest.Item, str]
) -> Iterator[tuple[str, str]]:
    """The option, and what is wrong with it."""
    for word in filter(_CLAUSE.fullmatch, words(config.option.keyword)):
        if not any(word in item.extra_keyword_matches or word in item.nodeid for item in items):
            yield "-k", no_such_clause(word, clause_of.values())
    if not (names := words(config.option.markexpr)):
        return
    known = registered_markers(config) | {m.name for item in items for m in item.iter_markers()}
    for name in names:
        if name in known or is_own_item(name):  # `pics_usage` checks those
            continue
        if looks_like_mnemonic(name):
            yield "-m", unknown_mnemonic(name)
        else:
            others = [each for each in known if not looks_like_mnemonic(each)]
            yield "-m", unknown("marker", name, sorted(others))
