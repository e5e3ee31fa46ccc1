"""Keeps every attempt of a run, with its evidence: in memory, in the page and on the disk."""

from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING

from ...report.results import EarlierRun, ItemResult, Verdict
from . import journal
from .attempts import Attempts
from .identity import RunIdentity
from .journal import Entry, Journal, Past, Sections, Tried
from .outputs import Outputs

if TYPE_CHECKING:
    from ...report.page import Page


class Ledger:
    def __init__(self, outputs: Outputs, complain: Callable[[str], None]) -> None:
        self.attempts: dict[str, Attempts] = {}
        self.page: Page | None = None
        self._outputs, self._folder, self._complain = outputs, outputs.folder, complain
        self._journal: Journal | None = None

    def open(self, run: EarlierRun, identity: RunIdentity, past: Past | None) -> None:
        """Replace the last run's files. Raises `OSError`."""
        if folder := self._folder:
            entries = [*(past.entries() if past else ()), journal.run_entry(run, identity)]
            self._journal = Journal(folder.path, entries)
            # The journal has the other captures of the earlier run, but not those of Abis.
            folder.clear(keep_abis=self._outputs.in_place)
        if (page := self._outputs.page) and page.is_file():
            page.write_bytes(b"")
        while past and past.tried:
            self._keep(past.tried.pop(0))

    def write(self, entry: Entry, *, sync: bool = False) -> None:
        try:
            if self._journal:
                self._journal.add(entry, sync=sync)
        except OSError as error:
            self._journal = None  # a line that was cut must stay the last
            self._complain(f"{journal.NAME} could not be written: {error.strerror}.")

    def add(self, tried: Tried, abis: bytes = b"") -> None:
        if self._journal:
            self.write(journal.attempt_entry(tried), sync=True)
        self._keep(tried, abis)

    def add_output(self, nodeid: str, sections: Sections) -> None:
        """Of the item's last attempt."""
        if self._keep_output(nodeid, sections):
            self.write(journal.output_entry(nodeid, sections))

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
