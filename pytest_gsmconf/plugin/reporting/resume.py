"""--gsm-resume: what the earlier run has left, and whether this one may continue it.

Nothing here changes a file, so a refusal loses nothing.
"""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from pathlib import Path

import pytest

from ...devices.base import KnownFailure
from ...report.folder import OutputFolder
from ...report.results import RunFacts, Verdict
from ...report.text import counted, printable
from ..verdicts import reapply_known_failures
from .attempts import Attempts
from .entries import CUT_SHORT, DAMAGE, Past
from .identity import other_equipment
from .journal import read_journal
from .plan import Remainder
from .without_journal import StoredResults, read_results


def read_past(path: Path) -> Past:
    """From the journal, checked against results.json; or else from results.json and the page."""
    folder = OutputFolder(path)
    if folder.journal.is_file():
        past = _from_journal(folder)
    elif folder.results.is_file():
        past = _from_results(folder)
    else:
        raise _refusal(f"{path} holds no run; give the folder that --gsm-out has written")
    if not past.planned:
        raise _refusal(
            f"the run in {path} has not recorded which test items were selected. "
            f"Start it again: {past.runs[0]['command']}"
        )
    return past


def continue_past(
    past: Past, folder: Path, facts: RunFacts, known_failures: Sequence[KnownFailure]
) -> None:
    """Refuse a run that differs from the earlier one, and note the differences that are allowed."""
    obstacles = [*past.identity.obstacles(facts), *other_equipment(past.equipment, facts.equipment)]
    if obstacles:
        raise _refusal(
            f"the run in {folder} cannot be continued: {'; '.join(obstacles)}. "
            f"It was started as: {past.runs[0]['command']}"
        )
    remarks = past.identity.reservations(facts)
    if past.damaged_lines:
        remarks.append(f"a journal with {counted(len(past.damaged_lines), 'damaged line')}")
    for run in past.runs:
        run["remarks"] = list(dict.fromkeys([*run["remarks"], *remarks]))
    for each in past.tried:
        reapply_known_failures(each.record.result, known_failures)


def remainder_of(past: Past) -> Remainder:
    attempts: dict[str, Attempts] = {}
    for each in past.tried:
        result = each.record.result
        attempts.setdefault(result.nodeid, Attempts()).add(result, each.date, "")
    settled = [nodeid for nodeid, own in attempts.items() if own.settled]
    return Remainder(list(past.planned), settled, past.identity.options, past.equipment)


def _from_results(folder: OutputFolder) -> Past:
    with _reading(folder.results):
        stored = read_results(folder)
    if not stored.finished:
        raise _refusal(
            f"the run in {folder.path} did not end, so its results.json may lack a fail, "
            "and its journal is missing. Start a new run."
        )
    return stored.past


def _from_journal(folder: OutputFolder) -> Past:
    stored = None
    with suppress(OSError, *DAMAGE):  # a power cut may have damaged it
        stored = read_results(folder)
    advice = " To resume from results.json, move the journal away."
    with _reading(folder.journal, advice if stored and stored.finished else ""):
        past = read_journal(folder.journal)
    if stored and stored.date > past.runs[-1]["date"]:
        # Release 0.1.0 has run in the folder since, or an older journal has been put back.
        return _from_results(folder)
    if stored and stored.date in (run["date"] for run in past.runs):
        _complete(past, stored)
    if past.fails_recorded is None or len(past.failed) < past.fails_recorded:
        damage = f"line {past.damaged_lines[0]} is damaged" if past.damaged_lines else "it is cut"
        raise _refusal(
            f"cannot use {folder.journal}: {damage}, and a fail "
            f"{'may have been' if past.fails_recorded is None else 'has been'} lost that "
            "results.json does not hold either. Restore the folder, or start a new run."
        )
    return past


def _complete(past: Past, stored: StoredResults) -> None:
    """Take from results.json each `fail` that the journal has lost, and what it may lack."""
    past.equipment = stored.past.equipment | past.equipment
    past.identity = replace(
        past.identity, tester=past.identity.tester or stored.past.identity.tester
    )
    lost = stored.past.failed - past.failed
    past.tried = [
        each
        for each in past.tried
        if not (each.record.result.nodeid in lost and each.record.result.reason == CUT_SHORT)
    ]
    for each in stored.past.tried:
        if each.record.result.nodeid in lost and each.record.result.verdict is Verdict.FAIL:
            past.tried.append(each)
    if past.fails_recorded is None and stored.finished and stored.date == past.runs[-1]["date"]:
        past.fails_recorded = len(stored.past.failed)


@contextmanager
def _reading(path: Path, advice: str = "") -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise _refusal(f"cannot read {path}: {error.strerror}") from None
    except DAMAGE as error:
        cause = f"it lacks {error}" if isinstance(error, KeyError) else error
        raise _refusal(f"cannot use {path}: {cause}.{advice}") from None


def _refusal(text: str) -> pytest.UsageError:
    return pytest.UsageError(printable(f"--gsm-resume: {text}"))
