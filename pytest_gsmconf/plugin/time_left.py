"""Says how long a run in real time has yet to go."""

import time
from collections.abc import Callable, Generator

import pytest

from ..shipped import shipped_folder
from .dry_run import air_seconds
from .selection import CASE_ITEM
from .settings import Settings

# On a report: the weight of its item, that of all, and their number.
_SHARE = "gsmconf_share"
_SECONDS_BETWEEN_LINES = 60
# Added to each item's air time, for the start-up of a real MS.
_OVERHEAD_SECONDS = 5
# So much of the run is taken to have gone at the pace of air time.
_ASSUMED_SECONDS = 300


def in_words(seconds: float) -> str:
    minutes = round(seconds / 60)
    if not minutes:
        return "under a minute"
    return (
        f"about {minutes // 60} h {minutes % 60} min" if minutes >= 60 else f"about {minutes} min"
    )


class TimeLeft:
    """Items weigh what they take on the reference MS, and the pace is that of the run so far."""

    def __init__(
        self, config: pytest.Config, settings: Settings, now: Callable[[], float] = time.monotonic
    ) -> None:
        self._config, self._settings, self._now = config, settings, now
        self._weights: dict[str, float] = {}
        self._done: dict[str, float] = {}
        self._workers = max(1, len(getattr(config.option, "tx", ())))
        self.spent = 0.0
        self._shown_at: float | None = None

    @pytest.hookimpl(trylast=True)
    def pytest_collection_finish(self, session: pytest.Session) -> None:
        profile = self._settings.facts.profile
        items = [
            item
            for item in session.items
            if CASE_ITEM in item.stash and not item.stash[CASE_ITEM].exclusion(profile)
        ]
        if len(items) < 2:
            return
        shipped = shipped_folder("conformance").resolve()
        for item in items:
            # A case of the user's own may have effects, so it is run only when it is meant to be.
            is_ours = item.path.resolve().is_relative_to(shipped)
            seconds = air_seconds(item, self._settings) if is_ours else 0
            self._weights[item.nodeid] = _OVERHEAD_SECONDS + seconds

    @pytest.hookimpl(wrapper=True)
    def pytest_runtest_makereport(
        self, item: pytest.Item
    ) -> Generator[None, pytest.TestReport, pytest.TestReport]:
        report, weights = (yield), self._weights
        if item.nodeid in weights:
            setattr(report, _SHARE, (weights[item.nodeid], sum(weights.values()), len(weights)))
        return report

    @pytest.hookimpl(trylast=True)
    def pytest_runtest_logreport(self, report: pytest.TestReport) -> None:
        terminal = self._config.pluginmanager.get_plugin("terminalreporter")
        if not hasattr(report, _SHARE) or hasattr(self._config, "workerinput") or not terminal:
            return
        self.spent += report.duration
        if report.when == "teardown" and (
            line := self.note(report.nodeid, *getattr(report, _SHARE))
        ):
            terminal.write_line(line)

    def note(self, nodeid: str, weight: float, total: float, count: int) -> str | None:
        """The line to show, if any, now that this item has ended."""
        self._done[nodeid] = weight
        done, now = sum(self._done.values()), self._now()
        recently = self._shown_at is not None and now < self._shown_at + _SECONDS_BETWEEN_LINES
        if recently or len(self._done) >= count:
            return None
        self._shown_at = now
        # The first items, with the start of the bench, must not set the pace for hours of waits.
        pace = (self.spent + _ASSUMED_SECONDS) / (done + _ASSUMED_SECONDS)
        left = (total - done) * pace / self._workers
        return f"{len(self._done)} of {count} items have run; {in_words(left)} left"
