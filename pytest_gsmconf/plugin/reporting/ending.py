"""How a run ends: by a signal, early or with errors, and with which exit status."""

import signal
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path

import pytest

from ...report.run import Run
from .plan import stops_at_collection

_BROKEN_OFF: dict[int, str] = {
    pytest.ExitCode.INTERRUPTED: "The run was interrupted.",
    pytest.ExitCode.INTERNAL_ERROR: "The run ended in an internal error of pytest or of a plugin.",
    pytest.ExitCode.USAGE_ERROR: "The run ended in a usage error, which the terminal names.",
}
# A CI service ends a job with SIGTERM, and a terminal that is closed sends SIGHUP.
_INTERRUPTS = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)
# One signal may arrive twice: for the process group, and passed on by a parent.
_REPETITION_SECONDS = 1
_WRITING_SECONDS = 10


class Interrupts:
    """Makes each signal that asks for the end act as Ctrl-C, and lets none cut the files short."""

    def __init__(self, config: pytest.Config) -> None:
        self._config = config
        self._ignored_until = 0.0
        self._deferring = self._pending = False

    def install(self) -> None:
        """A signal that is ignored, as under nohup, or that has another handler, is left alone."""
        if threading.current_thread() is not threading.main_thread():
            return
        for number in _INTERRUPTS:
            if (before := signal.getsignal(number)) in (signal.SIG_DFL, signal.default_int_handler):
                signal.signal(number, self._interrupt)
                self._config.add_cleanup(partial(_restore, number, before))

    @contextmanager
    def deferred(self) -> Iterator[None]:
        """A signal takes effect after the block."""
        self._deferring = True
        try:
            yield
        finally:
            self._deferring = False
        if self._pending:
            self._pending = False
            self._interrupt()

    def hold_while_writing(self) -> None:
        self._ignored_until = time.monotonic() + _WRITING_SECONDS

    def _interrupt(self, *_: object) -> None:
        if self._deferring:
            self._pending = True
        elif (now := time.monotonic()) >= self._ignored_until:
            self._ignored_until = now + _REPETITION_SECONDS
            raise KeyboardInterrupt


def _restore(number: signal.Signals, handler: object) -> None:
    is_default = handler is signal.SIG_DFL
    signal.signal(number, signal.SIG_DFL if is_default else signal.default_int_handler)


class CollectionErrors:
    """A wrong option comes as such an error too, with the option in place of a node id."""

    def __init__(self, config: pytest.Config) -> None:
        self._config = config
        self._nodeids: list[str] = []

    @property
    def stop_the_run(self) -> bool:
        return stops_at_collection(len(self._nodeids), self._config)

    def note(self, report: pytest.CollectReport) -> str | None:
        """Returns the problem as a sentence, if there is one."""
        if report.skipped and self._may_hold_wanted_cases(report.nodeid):
            return f"{report.nodeid} was skipped as a whole, so its cases did not run."
        if not report.failed:
            return None
        self._nodeids.append(report.nodeid)
        if report.nodeid.startswith("-"):
            return report.longreprtext
        return f"{report.nodeid or 'The suite'} could not be collected."

    def set_exit_status(self, session: pytest.Session) -> None:
        """xdist would say 1 or 5."""
        if self.stop_the_run:
            is_usage = "-m" in self._nodeids or "--gsm-resume" in self._nodeids
            wrong, broken = pytest.ExitCode.USAGE_ERROR, pytest.ExitCode.INTERRUPTED
            session.exitstatus = wrong if is_usage else broken

    def _may_hold_wanted_cases(self, nodeid: str) -> bool:
        """The module was not imported to its end, so only its text can tell."""
        if self._config.option.gsm_case or self._config.option.gsm_resume:
            return False  # a case that is wanted and missing is then noticed by its name
        with suppress(OSError):
            source = Path(self._config.rootpath, nodeid).read_bytes()
            return b"pytest_gsmconf" in source and b"case(" in source
        return False


def is_at_failure_limit(session: pytest.Session) -> bool:
    limit = session.config.getoption("maxfail")
    return bool(limit and session.testsfailed >= limit)


def is_xdists_stop(error: BaseException) -> bool:
    """xdist stops at the limit of -x with an interrupt, for which pytest would exit with 2."""
    return type(error).__module__.startswith("xdist.") and "stopping after" in str(error)


def early_end(session: pytest.Session, *, not_run: int, selected: int) -> Iterator[str]:
    """The problems of a run that has not come to its end."""
    if problem := _BROKEN_OFF.get(session.exitstatus):
        yield problem
    if not_run:
        at_limit = is_at_failure_limit(session)
        why = " The run stopped at the limit of -x or --maxfail." if at_limit else ""
        yield f"{not_run} of {selected} selected items did not run.{why}"


def refuse_green(session: pytest.Session, run: Run) -> None:
    """A run is green only if it tested what the user meant, whatever a plugin made of a report."""
    unexpected = any(item.went_wrong and not item.known for item in run.items)
    if session.exitstatus == pytest.ExitCode.OK and (run.alarms or unexpected):
        failed, empty = pytest.ExitCode.TESTS_FAILED, pytest.ExitCode.NO_TESTS_COLLECTED
        session.exitstatus = failed if run.executed else empty
