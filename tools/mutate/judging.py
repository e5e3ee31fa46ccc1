"""Runs one mutant against the suite, and says what became of it."""

import gc
import traceback
from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path

from pytest_gsmconf.devices.reference import ReferenceDevice
from pytest_gsmconf.report.results import Verdict
from tools.items import run, told

from .forks import OutOfTime, allow_cpu_time, device_with, in_fork
from .reach import Trial

# CPU time for one item. The longest needs about one second.
_MOST_SECONDS = 10.0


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


def warm_up(trials: Sequence[Trial]) -> None:
    """Each fork would else load pycrate, and fill the codec's caches, again."""
    for trial in [each for each in trials if each.pics == ReferenceDevice.pics][::8]:
        run(trial.item, trial.profile, ReferenceDevice())
    gc.collect()
    gc.freeze()


def _run_trials(path: Path, source: str, trials: Sequence[Trial], seconds: float) -> Judgement:
    """An `inconclusive` does not end the run, as a later item may yet give a `fail`."""
    judgement, doing = Judgement(Outcome.SURVIVED), "the import"
    try:
        allow_cpu_time(seconds)
        device = device_with({path: compile(source, path, "exec")})
        for trial in trials:
            doing = trial.name
            allow_cpu_time(seconds)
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
    try:
        return in_fork(lambda: _run_trials(path, source, trials, seconds))
    except OutOfTime:
        return Judgement(Outcome.CRASHED, f"an item took more than {seconds:g} s of CPU time")
