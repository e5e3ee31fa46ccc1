"""Takes the attempts off pytest's reports, and knows how far each item has come."""

from collections.abc import Callable, Mapping

import pytest

from ...report.results import ItemResult, Verdict
from . import echo
from .attempts import Attempts
from .entries import CUT_SHORT, Tried, start_entry
from .ledger import Ledger
from .plan import Identity
from .record import ABIS_CAPTURE, RECORD, Record


class Intake:
    """`date` is the start of the run. `complain` gets what has gone wrong with the run itself."""

    def __init__(self, ledger: Ledger, date: str, complain: Callable[[str], None]) -> None:
        # The selected items of cases.
        self.planned: Mapping[str, Identity] = {}
        self._ledger, self._attempts = ledger, ledger.attempts
        self._date, self._complain = date, complain
        # For each item that began: why its attempt has no result, for as long as it has none.
        self._begun: dict[str, str] = {}
        # The items whose final verdict pytest has been given, and those that are to be run again.
        self._shown: set[str] = set()
        self._to_rerun: set[str] = set()
        self._mishaps: set[str] = set()

    @property
    def not_run(self) -> int:
        return sum(nodeid not in self._attempts for nodeid in self.planned)

    def begin(self, nodeid: str) -> None:
        self._begun[nodeid] = CUT_SHORT
        self._ledger.write(start_entry(nodeid))

    def take(self, report: pytest.TestReport) -> bool:
        """Say whether the report ends an attempt at an item of a case."""
        nodeid = report.nodeid
        # pytest and pytest-html keep every report to the end, so take the load off it.
        if record := vars(report).pop(RECORD, None):
            record = record if isinstance(record, Record) else Record.unpack(*record)
            self._take_attempt(report, record)
        elif not report.passed:
            self._note_mishap(report)
        if nodeid not in self._attempts or not (record or report.when == "teardown"):
            return False
        self._ledger.add_output(nodeid, report.sections)
        if report.when != "teardown":
            return False
        if nodeid in self._to_rerun:
            report.when = "setup"  # or JUnit would close a test case, and one that looks passed
        else:
            report.user_properties += echo.properties(self._attempts[nodeid].result)
        return True

    def take_kept(self) -> list[Attempts]:
        """Of the items that only a resumed run has tried. The caller is to show them to pytest."""
        kept = [n for n in self._attempts if n not in self._shown and n not in self._begun]
        self._shown.update(kept)
        return [self._attempts[nodeid] for nodeid in kept]

    def close_unfinished(self) -> None:
        for nodeid in self.planned:
            if self._begun.get(nodeid):
                self._close_attempt(nodeid)

    def results(self) -> list[ItemResult]:
        """One for each item, also if the run has not reached it."""
        attempts, nodeids = self._attempts, dict.fromkeys([*self.planned, *self._attempts])
        return [attempts[n].result if n in attempts else self._missing(n) for n in nodeids]

    def was_shown(self, nodeid: str) -> bool:
        return nodeid in self._shown

    def is_on_our_page(self, report: pytest.TestReport) -> bool:
        """An error without a verdict stays in the table of pytest-html, with its traceback."""
        has_verdict = report.nodeid in self._attempts and report.nodeid not in self._mishaps
        return has_verdict and not (report.when == "teardown" and report.failed)

    def _take_attempt(self, report: pytest.TestReport, record: Record) -> None:
        nodeid = report.nodeid
        account = report.longreprtext if record.result.went_wrong else ""
        self._ledger.add(Tried(self._date, record, account), vars(report).pop(ABIS_CAPTURE, b""))
        self._begun[nodeid] = ""
        if _is_rerun(report):
            self._to_rerun.add(nodeid)
            return
        self._to_rerun.discard(nodeid)
        self._shown.add(nodeid)
        if not (attempts := self._attempts[nodeid]).last_decides:
            verdicts = ", ".join(each["verdict"] for each in attempts.result.attempts)
            note = f"The attempts gave {verdicts}. A fail stands, whatever follows it."
            echo.restate(report, attempts.deciding, f"{attempts.account}\n{note}")

    def _note_mishap(self, report: pytest.TestReport) -> None:
        """A report that is not a pass, and that carries no verdict."""
        nodeid = report.nodeid
        crashed = report.when not in ("setup", "call", "teardown")
        if crashed:
            self._begun[nodeid] = "the worker process crashed during this item"
            if not _is_rerun(report):
                self._complain(f"A worker process crashed during {nodeid}.")
        elif nodeid in self._attempts and not self._begun.get(nodeid):
            if not _is_rerun(report):
                self._complain(f"The {report.when} of {nodeid} ended in an error.")
            return
        else:
            last_line = report.longreprtext.strip().rpartition("\n")[2]
            self._begun[nodeid] = f"the item ended without a verdict: {last_line}"
        self._mishaps.add(nodeid)
        if nodeid in self.planned:
            self._close_attempt(nodeid)
            if not _is_rerun(report):
                self._shown.add(nodeid)
                if crashed:
                    self._restate_crash(report)

    def _restate_crash(self, report: pytest.TestReport) -> None:
        """xdist calls a crash a failure, but the MS has not been seen to break a step."""
        attempts = self._attempts[report.nodeid]
        if attempts.last_decides:
            report.when = "setup"
        else:
            echo.restate(report, attempts.deciding, f"{attempts.account}\n{report.longreprtext}")

    def _close_attempt(self, nodeid: str) -> None:
        """One that began, and gave no verdict."""
        self._ledger.add(Tried(self._date, Record(self._missing(nodeid))))
        self._begun[nodeid] = ""

    def _missing(self, nodeid: str) -> ItemResult:
        reason = self._begun.get(nodeid, "the run ended before this item")
        identity, started = self.planned[nodeid], nodeid in self._begun
        return ItemResult(nodeid, *identity, Verdict.INCONCLUSIVE, reason=reason, started=started)


def _is_rerun(report: pytest.TestReport) -> bool:
    """So pytest-rerunfailures marks an attempt that another is to follow."""
    return str(report.outcome) == "rerun"
