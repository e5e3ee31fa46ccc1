import pytest

from pytest_gsmconf.bts.abis import bts, clock
from pytest_gsmconf.realtime.stepped_clock import SteppedClock
from tests.abis.bench import Bench


@pytest.fixture
def bench():
    """Its clock stands while a socket has input, so the load of the host has no bearing."""
    with Bench(SteppedClock(1000)) as bench:
        yield bench


@pytest.fixture
def impatient(monkeypatch):
    for module in (bts, clock):
        monkeypatch.setattr(module, "LEAST_WALL_SECONDS", 0)
