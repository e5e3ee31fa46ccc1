"""Keeps every attempt of a run, with its evidence: in memory, in the page and on the disk."""

import secrets
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from ...report.results import EarlierRun, ItemResult, Verdict
from . import entries
from .attempts import Attempts
from .entries import Entry, Past, Sections, Tried
from .identity import RunIdentity
from .journal import Journal
from .outputs import Outputs
from .plan import Plan

if TYPE_CHECKING:
    from ...report.page import Page


class Ledger:
    def __init__(self, outputs: Outputs, complain: Callable[[str], None]) -> None:
        self.attempts: dict[str, Attempts] = {}
        self.page: Page | None = None
        self._outputs, self._folder, self._complain = outputs, outputs.folder, complain
        self._journal: Journal | None = None

    def open(self, run: EarlierRun, plan: Plan, past: Past | None, problems: Sequence[str]) -> None:
        """Replace the last run's files. `problems` are of the collection. Raises `OSError`."""
        with self._outputs.supersede():
            if folder := self._folder:
                identity = RunIdentity.of(plan.facts, secrets.token_hex(16))
                runs = [*(past.runs if past else ()), run]
                first = [
                    entries.files_entry(self._outputs.in_folder),
                    *(entries.run_entry(each, identity) for each in runs),
                    entries.plan_entry(plan, problems),
                    *(past.entries() if past else ()),
                ]
                self._journal = Journal(folder.journal, first, past.failed if past else ())
        while past and past.tried:
            self._keep(past.tried.pop(0))

    def close(self) -> None:
        if self._journal:
            self._journal.close()
            self._journal = None

    def write(self, entry: Entry, *, sync: bool = False, failed: str | None = None) -> None:
        try:
            if self._journal:
                self._journal.add(entry, sync=sync, failed=failed)
        except OSError as error:
            self._complain(f"The journal could not be written: {error.strerror}.")

    def add(self, tried: Tried, abis: bytes = b"") -> None:
        if self._journal:
            result = tried.record.result
            failed = result.nodeid if result.verdict is Verdict.FAIL else None
            self.write(entries.attempt_entry(tried), sync=True, failed=failed)
        self._keep(tried, abis)

    def add_output(self, nodeid: str, sections: Sections) -> None:
        """Of the item's last attempt."""
        if self._keep_output(nodeid, sections):
            self.write(entries.output_entry(nodeid, sections))

    def _keep(self, tried: Tried, abis: bytes = b"") -> None:
        record, result = tried.record, tried.record.result
        attempts = self.attempts.setdefault(result.nodeid, Attempts())
        attempts.add(result, tried.date, tried.account)
        result.capture = self._write_captures(result, len(attempts), record.capture, abis)
        if self.page and attempts.last_decides:
            self.page.add_evidence(result.nodeid, record.rows, record.capture)
            if len(attempts) > 1:
                self.page.add_log(result.nodeid, "")
        self._keep_output(result.nodeid, tried.sections)

    def _keep_output(self, nodeid: str, sections: Sections) -> bool:
        attempts = self.attempts[nodeid]
        wanted = attempts.deciding.verdict in (Verdict.FAIL, Verdict.INCONCLUSIVE)
        if not (wanted and attempts.last_decides) or sections == attempts.sections:
            return False
        attempts.sections = list(sections)
        if self.page:
            log = "\n".join(f"--- {name} ---\n{text}" for name, text in sections)
            self.page.add_log(nodeid, log)
        return True

    def _write_captures(
        self, result: ItemResult, attempt: int, capture: bytes, abis: bytes
    ) -> str | None:
        if not self._folder:
            return None
        if attempt > 1:
            params = result.params | {"attempt": str(attempt)}
            result = replace(result, nodeid=f"{result.nodeid} {attempt}", params=params)
        try:
            if abis:
                self._folder.write_abis_capture(result, abis)
            return self._folder.write_capture(result, capture) if capture else None
        except OSError as error:
            self._complain(f"A capture could not be written: {error.strerror}.")
            return None
