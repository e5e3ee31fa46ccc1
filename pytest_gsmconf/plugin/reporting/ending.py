"""How a run ends: by a signal, early or with errors, and with which exit status."""

import signal
import threading
from collections.abc import Iterator

import pytest

from ...report.run import Run
from .plan import stops_at_collection

_BROKEN_OFF: dict[int, str] = {
    pytest.ExitCode.INTERRUPTED: "The run was interrupted.",
    pytest.ExitCode.INTERNAL_ERROR: "The run ended in an internal error of pytest or of a plugin.",
    pytest.ExitCode.USAGE_ERROR: "The run ended in a usage error, which the terminal names.",
}


def treat_sigterm_as_interrupt(config: pytest.Config) -> None:
    """That is how a CI service ends a job that has run out of time."""
    in_main_thread = threading.current_thread() is threading.main_thread()
    if in_main_thread and signal.getsignal(signal.SIGTERM) is signal.SIG_DFL:
        signal.signal(signal.SIGTERM, signal.default_int_handler)
        config.add_cleanup(_restore_sigterm)


def _restore_sigterm() -> None:
    signal.signal(signal.SIGTERM, signal.SIG_DFL)


class CollectionErrors:
    """A wrong option comes as such an error too, with the option in place of a node id."""

    def __init__(self) -> None:
        self._nodeids: list[str] = []

    def __bool__(self) -> bool:
        return bool(self._nodeids)

    def note(self, report: pytest.CollectReport) -> str:
        """Returns the problem as a sentence."""
        self._nodeids.append(report.nodeid)
        if report.nodeid.startswith("-"):
            return report.longreprtext
        return f"{report.nodeid or 'The suite'} could not be collected."

    def set_exit_status(self, session: pytest.Session) -> None:
        """xdist would say 1 or 5."""
        if stops_at_collection(len(self._nodeids), session.config):
            is_usage = "-m" in self._nodeids or "--gsm-resume" in self._nodeids
            wrong, broken = pytest.ExitCode.USAGE_ERROR, pytest.ExitCode.INTERRUPTED
            session.exitstatus = wrong if is_usage else broken


def early_end(
    session: pytest.Session, exitstatus: int, *, at_collection: bool, not_run: int, selected: int
) -> Iterator[str]:
    """The problems of a run that has not come to its end."""
    # pytest also calls it an interrupt after a collection error, and xdist after -x.
    limit = session.config.getoption("maxfail")
    at_limit = limit and session.testsfailed >= limit
    if not (at_limit or at_collection) and (problem := _BROKEN_OFF.get(exitstatus)):
        yield problem
    if not_run:
        why = " The run stopped at the limit of -x or --maxfail." if at_limit else ""
        yield f"{not_run} of {selected} selected items did not run.{why}"


def refuse_green(session: pytest.Session, run: Run) -> None:
    """A run is green only if it tested what the user meant."""
    if session.exitstatus == pytest.ExitCode.OK and run.alarms:
        failed, empty = pytest.ExitCode.TESTS_FAILED, pytest.ExitCode.NO_TESTS_COLLECTED
        session.exitstatus = failed if run.executed else empty
