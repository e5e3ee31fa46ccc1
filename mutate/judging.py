"""Runs one mutant, in a fork of this process. The changed source exists only in its memory."""

import importlib
import multiprocessing
import signal
import sys
import traceback
from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum
from importlib.machinery import ModuleSpec, SourceFileLoader
from importlib.util import spec_from_file_location
from multiprocessing.connection import Connection
from pathlib import Path
from types import CodeType

from pytest_gsmconf.devices.base import Device
from pytest_gsmconf.report.results import Verdict
from tools.items import run, told

from . import ROOT
from .reach import Trial

# CPU time for one item. The longest needs about one second.
_MOST_SECONDS = 10.0
_DEVICE = "pytest_gsmconf.devices.reference"


class Outcome(StrEnum):
    FAILED = "caught by a fail"
    INCONCLUSIVE = "caught only as inconclusive"
    CRASHED = "crashed or hung"
    SURVIVED = "survived"
    NOT_REACHED = "not reached"


@dataclass(frozen=True)
class Judgement:
    outcome: Outcome
    detail: str = ""


class _Changed(SourceFileLoader):
    """Imports one module from `source`, and neither reads nor writes its bytecode."""

    def __init__(self, path: Path, source: str) -> None:
        name = ".".join(path.relative_to(ROOT).with_suffix("").parts)
        super().__init__(name, str(path))
        self._source = source

    def find_spec(self, fullname: str, path: object, target: object = None) -> ModuleSpec | None:
        if fullname != self.name:
            return None
        return spec_from_file_location(fullname, self.path, loader=self)

    def get_code(self, fullname: str) -> CodeType:
        return compile(self._source, self.path, "exec")


def _device_with(path: Path, source: str) -> Device:
    for name in [n for n in sys.modules if n.startswith(("pytest_gsmconf.mobile", _DEVICE))]:
        del sys.modules[name]
    sys.meta_path.insert(0, _Changed(path, source))
    device: Device = importlib.import_module(_DEVICE).ReferenceDevice()
    return device


def _run_trials(path: Path, source: str, trials: Sequence[Trial], seconds: float) -> Judgement:
    """An `inconclusive` does not end the run, as a later item may yet give a `fail`."""
    judgement, doing = Judgement(Outcome.SURVIVED), "the import"
    try:
        signal.setitimer(signal.ITIMER_PROF, seconds)
        device = _device_with(path, source)
        for trial in trials:
            doing = trial.name
            signal.setitimer(signal.ITIMER_PROF, seconds)
            result = run(trial.item, trial.profile, device)
            if result.verdict is Verdict.FAIL:
                return Judgement(Outcome.FAILED, f"[{trial.pics}] {told(result)}")
            if result.verdict is not Verdict.PASS and judgement.outcome is Outcome.SURVIVED:
                judgement = Judgement(Outcome.INCONCLUSIVE, f"[{trial.pics}] {told(result)}")
    except Exception as error:
        frame = traceback.extract_tb(error.__traceback__)[-1]
        where = f"{Path(frame.filename).name}:{frame.lineno}"
        return Judgement(Outcome.CRASHED, f"{doing}: {error!r} at {where}")
    return judgement


def judge(
    path: Path, source: str, trials: Sequence[Trial], seconds: float = _MOST_SECONDS
) -> Judgement:
    """Run the trials on an MS that has `source` in place of the file `path`."""
    if not trials:
        return Judgement(Outcome.NOT_REACHED)

    def in_child(pipe: Connection) -> None:
        signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent ends it
        signal.signal(signal.SIGPROF, signal.SIG_DFL)
        pipe.send(_run_trials(path, source, trials, seconds))

    context = multiprocessing.get_context("fork")
    receiver, sender = context.Pipe(duplex=False)
    child = context.Process(target=in_child, args=(sender,))
    child.start()
    sender.close()
    try:
        judgement: Judgement = receiver.recv()
    except EOFError:
        child.join()
        if child.exitcode != -signal.SIGPROF:
            raise RuntimeError(f"a mutant's process ended with {child.exitcode}") from None
        judgement = Judgement(Outcome.CRASHED, f"an item took more than {seconds:g} s of CPU time")
    finally:
        child.kill()
        child.join()
        receiver.close()
    return judgement
