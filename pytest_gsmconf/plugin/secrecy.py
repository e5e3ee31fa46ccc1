"""`--gsm-hide-key`: puts the filter for the SIM's key in front of every output.

What a test item prints is dropped, so pytest's capture is switched on whatever `-s` says. All other
text passes through one `KeyFilter`: results, pytest's reports, warnings, log records, the facts of
the run, and whatever pytest writes to the terminal. Without the option, nothing here has an effect.
"""

import logging
import os
import re
import sys
from collections.abc import Callable, Generator, Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from typing import TYPE_CHECKING, Any, TypeVar, cast
from warnings import WarningMessage

import pytest

from ..devices.base import KnownFailure
from ..pics import PicsError, load_profile
from ..report.results import ItemResult, RunFacts, Verdict

if TYPE_CHECKING:
    from ..report.secrecy import KeyFilter
    from ..runner.item_run import ItemRun
    from ..simulator.engine.trace import Trace

_Value = TypeVar("_Value")

_KI = pytest.StashKey[str]()
_FILTER = pytest.StashKey["KeyFilter"]()
# A refusal may quote a Ki that is mistyped, or one that has not been read yet.
_LONG_NUMBER = re.compile(r"(?:[0-9a-f]{2}[ :,-]?\w?){10,}", re.IGNORECASE)


def register(config: pytest.Config, facts: RunFacts) -> None:
    if not facts.hide_key:
        return
    from ..report.secrecy import KeyFilter

    config.stash[_KI] = facts.profile.pixit.ki
    key_filter = config.stash[_FILTER] = KeyFilter(config.stash[_KI])
    config.pluginmanager.register(_Outlets(config, key_filter), "gsmconf-secrecy")
    _filter_log_records(config, key_filter)
    # --debug writes the arguments of every hook, before any of them has been filtered.
    if write := getattr(config.trace.root, "_writer", None):
        config.trace.root.setwriter(lambda text: write(key_filter(text)))


def follow(config: pytest.Config, trace: "Trace") -> None:
    """From now on, also hide what follows from each RAND in this trace."""
    if key_filter := config.stash.get(_FILTER, None):
        key_filter.follow(trace)


def without_key(config: pytest.Config, value: _Value) -> _Value:
    """A copy with each text filtered, also within lists, mappings and the facts of a run."""
    key_filter = config.stash.get(_FILTER, None)
    return cast(_Value, _filtered(key_filter, value)) if key_filter else value


def _filtered(key_filter: Callable[[str], str], value: Any) -> Any:
    match value:
        case str():
            return key_filter(value)
        case list() | tuple():
            return type(value)([_filtered(key_filter, each) for each in value])
        case dict():
            return {name: _filtered(key_filter, each) for name, each in value.items()}
        case KnownFailure(reason=reason):
            return replace(value, reason=key_filter(reason))
        case RunFacts(profile=profile):
            # Ki itself must stay valid. The page leaves it out by its name.
            pixit = {
                name: each if name == "ki" else _filtered(key_filter, each)
                for name, each in profile.pixit_values.items()
            }
            names = "tester", "bench", "equipment", "known_failures"
            texts = {name: _filtered(key_filter, getattr(value, name)) for name in names}
            return replace(value, profile=replace(profile, pixit_values=pixit), **texts)
    return value


def hide_in_item(
    config: pytest.Config, run: "ItemRun", result: ItemResult, report: pytest.TestReport
) -> None:
    """In its trace, its result, and the report that carries its verdict."""
    if not (key_filter := config.stash.get(_FILTER, None)):
        return
    from ..report.secrecy import Veil

    veil = Veil(config.stash[_KI], run.trace, key_filter)
    run.trace = veil.trace()
    for name in "step", "reason", "expected", "received", "known_failure":
        if text := getattr(result, name):
            setattr(result, name, veil.text(text))
    if result.verdict in (Verdict.FAIL, Verdict.INCONCLUSIVE):
        report.longrepr = run.account(result)  # a traceback shows the arguments of each call


@contextmanager
def loading_device(config: pytest.Config) -> Iterator[None]:
    """A device's class is imported before Ki is known, and may print Ki or raise it."""
    if not config.option.gsm_hide_key:
        yield
        return
    from ..report.secrecy import HIDDEN, KeyFilter

    _capture_descriptors(config)
    try:
        with muted(config):
            yield
    except pytest.UsageError as error:
        text = str(error)
        with suppress(PicsError):
            profile = load_profile(config.option.gsm_pics or "full", config.option.gsm_pixit)
            text = KeyFilter(profile.pixit.ki)(text)
        raise pytest.UsageError(_LONG_NUMBER.sub(HIDDEN, text)) from None


@contextmanager
def muted(config: pytest.Config) -> Iterator[None]:
    """Drop what the device prints at a time when pytest does not capture it."""
    if not config.option.gsm_hide_key:
        yield
        return
    _flush_streams()
    saved = {descriptor: os.dup(descriptor) for descriptor in (1, 2)}
    try:
        with open(os.devnull, "wb") as nowhere:
            for descriptor in saved:
                os.dup2(nowhere.fileno(), descriptor)
        yield
    finally:
        _flush_streams(of_c=True)
        for descriptor, copy in saved.items():
            os.dup2(copy, descriptor)
            os.close(copy)


def _capture_descriptors(config: pytest.Config) -> None:
    """As with --capture=fd. A C library does not print through `sys.stdout`."""
    if not (capture := config.pluginmanager.get_plugin("capturemanager")):
        raise pytest.UsageError("--gsm-hide-key needs pytest's capture; leave out -p no:capture")
    if config.option.capture != "fd":
        capture.stop_global_capturing()
        config.option.capture = capture._method = "fd"
        capture.start_global_capturing()
        capture.suspend_global_capture(in_=True)


def _flush_streams(*, of_c: bool = False) -> None:
    """What `printf` has buffered would otherwise reach the terminal when the process ends."""
    for stream in sys.stdout, sys.stderr:
        with suppress(OSError, ValueError):
            stream.flush()
    if of_c:
        with suppress(ImportError, OSError):
            import ctypes

            ctypes.CDLL(None).fflush(None)


def _filter_log_records(config: pytest.Config, key_filter: "KeyFilter") -> None:
    """For --log-file and any other handler."""
    make_record = logging.getLogRecordFactory()

    def make_filtered(*arguments: Any, **named: Any) -> logging.LogRecord:
        record = make_record(*arguments, **named)
        try:
            text = logging.Formatter().format(record)
        except Exception:  # logging would print the arguments that do not fit the format
            text = f"{record.msg} {record.args}"
        record.msg, record.args = key_filter(text), ()
        record.exc_info = record.exc_text = record.stack_info = None
        return record

    logging.setLogRecordFactory(make_filtered)
    config.add_cleanup(lambda: logging.setLogRecordFactory(make_record))


class _Outlets:
    """A plugin. It filters each report where it is made, as only that process knows the RANDs."""

    def __init__(self, config: pytest.Config, key_filter: "KeyFilter") -> None:
        self._config, self._filter = config, key_filter

    @pytest.hookimpl(tryfirst=True)
    def pytest_sessionstart(self) -> None:
        if self._config.pluginmanager.has_plugin("terminalreporter"):
            writer: Any = self._config.get_terminal_writer()
            write = writer.write
            writer.write = lambda text, **how: write(self._filter(text), **how)

    @pytest.hookimpl(wrapper=True, trylast=True)
    def pytest_sessionfinish(self) -> Generator[None, None, None]:
        """After an interrupt, pytest tears the last test item down here, without capturing."""
        with muted(self._config):
            return (yield)

    @pytest.hookimpl(wrapper=True)
    def pytest_runtest_makereport(self) -> Generator[None, pytest.TestReport, pytest.TestReport]:
        report = yield
        self._filter_report(report)
        if hasattr(report, "wasxfail"):
            report.wasxfail = self._filter(report.wasxfail)
        report.user_properties = [
            (self._filter(name), self._changed(str(value)) or value)
            for name, value in report.user_properties
        ]
        return report

    @pytest.hookimpl(wrapper=True, tryfirst=True)
    def pytest_make_collect_report(
        self,
    ) -> Generator[None, pytest.CollectReport, pytest.CollectReport]:
        report = yield
        self._filter_report(report)
        return report

    @pytest.hookimpl(tryfirst=True)
    def pytest_warning_recorded(self, warning_message: WarningMessage) -> None:
        if text := self._changed(str(warning_message.message)):
            warning_message.message = text

    def _filter_report(self, report: pytest.TestReport | pytest.CollectReport) -> None:
        report.sections = _filtered(self._filter, report.sections)
        if isinstance(report.longrepr, tuple):
            report.longrepr = _filtered(self._filter, report.longrepr)
        elif report.longrepr and (text := self._changed(report.longreprtext)):
            report.longrepr = text

    def _changed(self, text: str) -> str | None:
        """The filtered text, if the filter has hidden anything."""
        filtered = self._filter(text)
        return None if filtered == text else filtered
