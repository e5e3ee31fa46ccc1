"""The clauses and cases of the test specifications, and which of those cases the suite has."""

import hashlib
import re
from functools import cache
from importlib.resources import files
from typing import NamedTuple

from ..shipped import shipped_folder

GSM, UMTS = "TS 51.010-1", "TS 34.123-1"
_NO_CASES = "no cases"
_DECLARATION = re.compile(r'\bcase\(\s*"([^"]+)"(.*?)\bdef ', re.DOTALL)
# Call control is too long to be one chapter of the report.
_SUBCLAUSES = {
    "26.8.1.2": "outgoing call",
    "26.8.1.3": "incoming call",
    "26.8.1.4": "in-call functions",
    "26.8.2": "call re-establishment",
    "26.8.3": "user-to-user signalling",
}


class Clause(NamedTuple):
    """`number` is a range, such as 12-14, where several clauses share a row."""

    specification: str
    number: str
    subject: str

    def __str__(self) -> str:
        return (
            f"{self.specification}, {self.number}: {self.subject}" if self.number else self.subject
        )


# For the cases of a user, which no specification has.
OTHER_CASES = Clause("", "", "Other cases")


class SpecifiedCase(NamedTuple):
    """The two specifications have some numbers in common."""

    specification: str
    number: str


def under(clause: str, heading: str) -> bool:
    return f"{clause}.".startswith(f"{heading}.")


def in_numerical_order(clause: str) -> str:
    """A key for sorting."""
    return re.sub(r"[0-9]+", lambda number: number[0].zfill(9), clause)


@cache
def _blocks() -> dict[str, list[str]]:
    text = files(__package__).joinpath("specified_cases.txt").read_text("ascii")
    blocks = re.findall(r"^\[(.*)\]\n([^\[#]*)", text, re.MULTILINE)
    return {heading: numbers.split() for heading, numbers in blocks}


@cache
def specified_cases() -> dict[Clause, frozenset[SpecifiedCase]]:
    """By clause, in the order of the specifications with GSM first."""
    rows = {Clause(*h.split(", ", 2)): n for h, n in _blocks().items() if _NO_CASES not in h}
    return {
        clause: frozenset(SpecifiedCase(clause.specification, number) for number in numbers)
        for clause, numbers in rows.items()
    }


@cache
def _clause_by_case() -> dict[SpecifiedCase, Clause]:
    return {case: clause for clause, cases in specified_cases().items() for case in cases}


@cache
def _shipped_source() -> str:
    """A run may collect few of the files, and importing the others would slow it."""
    paths = sorted(shipped_folder("conformance").rglob("*.py"))
    return "".join(path.read_text("utf-8") for path in paths)


@cache
def _shipped_clauses() -> dict[str, str]:
    """The specification of each shipped case, by the number in its declaration."""
    found = _DECLARATION.findall(_shipped_source())
    return {clause: UMTS if "@utran" in decorators else GSM for clause, decorators in found}


@cache
def specified_as(clause: str) -> SpecifiedCase | None:
    """The case of a specification that `clause` is, or of which it is one test or procedure."""
    shipped_in = _shipped_clauses().get(clause)
    starts = [clause[: end.start()] for end in re.finditer(r"[^0-9a-z]|$", clause)]
    candidates = (
        SpecifiedCase(specification, start)
        for start in reversed(starts)
        for specification in ([shipped_in] if shipped_in else [GSM, UMTS])
    )
    return next((each for each in candidates if each in _clause_by_case()), None)


@cache
def shipped_cases() -> frozenset[SpecifiedCase]:
    return frozenset(filter(None, map(specified_as, _shipped_clauses())))


def suite_hash() -> str:
    return hashlib.sha256(_shipped_source().encode()).hexdigest()


@cache
def chapter_of(clause: str) -> Clause:
    """The heading under which the report lists a case."""
    for number, subject in _SUBCLAUSES.items():
        if under(clause, number):
            return Clause(GSM, number, subject)
    if case := specified_as(clause):
        return _clause_by_case()[case]
    # A user's own 26.7.99 belongs to 26.7, but an own 90.1 has nothing to do with clause 90.
    subclauses = (each for each in specified_cases() if "." in each.number)
    return next((each for each in subclauses if under(clause, each.number)), OTHER_CASES)


def report_order(clause: str) -> tuple[int, str, str]:
    """A key that sorts GSM before UMTS, and a user's own cases last."""
    rank = [GSM, UMTS, ""].index(chapter_of(clause).specification)
    return rank, in_numerical_order(clause), clause


def why_absent(given: str) -> str | None:
    """Why no collected case is under the clause `given`. None if no specification has it."""
    if any(under(clause, given) for clause in _shipped_clauses()):
        return f"the suite has {given}, but not in the files that this run collects"
    cases = [case for case in _clause_by_case() if under(case.number, given)]
    if not cases and (whole := specified_as(given)):
        if whole in shipped_cases():
            return None
        cases = [whole]
    if cases:
        clauses = list(dict.fromkeys(_clause_by_case()[case] for case in cases))
        where = [f"{each.specification} ({each.subject})" for each in clauses]
        if len({each.specification for each in clauses}) < len(clauses):
            where = list(dict.fromkeys(each.specification for each in clauses))
        return f"{given} is a clause of {' and of '.join(where)}, but the suite has no case for it"
    for specification in GSM, UMTS:
        if any(under(given, each) for each in _blocks()[f"{specification}, {_NO_CASES}"]):
            return f"clause {given} of {specification} is void or defines no test case"
    return None
