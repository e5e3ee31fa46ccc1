"""A pytest plugin that writes how much air time each item spends in each phase."""

import json
from collections import defaultdict
from collections.abc import Generator
from pathlib import Path
from typing import Any

import pytest

from pytest_gsmconf.radio.clock import Clock
from pytest_gsmconf.simulator.engine.core import Engine
from pytest_gsmconf.simulator.engine.trace import Phase

FILE = "phases.json"


class _Meter:
    """Air time passes only while a clock runs, so none is missed, between items or within."""

    def __init__(self, fail_every: int) -> None:
        self._fail_every, self._bodies = fail_every, 0
        self.items: dict[str, dict[str, float]] = {}
        self._seconds: dict[str, float] = defaultdict(float)
        self._phase = Phase.START_UP
        self._read: dict[Clock, float] = {}

    def watch(self, patch: pytest.MonkeyPatch) -> None:
        make, enter = Clock.__init__, Engine.enter

        def made(clock: Clock) -> None:
            make(clock)
            self._read[clock] = clock.now

        def entered(engine: Engine[Any], phase: Phase) -> None:
            if phase is Phase.POSTAMBLE and self._fails():
                engine.raise_failure("an MS that passes", "one that fails now and then")
            self._begin(phase)
            enter(engine, phase)

        patch.setattr(Clock, "__init__", made)
        patch.setattr(Engine, "enter", entered)

    def _fails(self) -> bool:
        """At the end of the body, so that the MS is left as it is, on its channel or not."""
        self._bodies += 1
        return self._fail_every > 0 and self._bodies % self._fail_every == 0

    def _begin(self, phase: Phase) -> None:
        for clock, then in self._read.items():
            self._seconds[self._phase] += clock.now - then
            self._read[clock] = clock.now
        self._phase = phase

    def pytest_runtest_logstart(self, nodeid: str) -> None:
        self._seconds = self.items[nodeid] = defaultdict(float)

    @pytest.hookimpl(tryfirst=True)
    def pytest_runtest_teardown(self) -> None:
        self._begin(Phase.POSTAMBLE)

    def pytest_runtest_logfinish(self) -> None:
        self._begin(Phase.START_UP)


def pytest_addoption(parser: pytest.Parser) -> None:
    parser.addoption("--fail-every", type=int, default=0, metavar="N", help="fail every Nth item")


@pytest.hookimpl(wrapper=True)
def pytest_runtestloop(session: pytest.Session) -> Generator[None, object, object]:
    meter = _Meter(session.config.option.fail_every)
    session.config.pluginmanager.register(meter)
    with pytest.MonkeyPatch.context() as patch:
        meter.watch(patch)
        try:
            return (yield)
        finally:
            Path(FILE).write_text(json.dumps(meter.items))
