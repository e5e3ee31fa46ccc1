"""The clock that waits for the MS."""

import subprocess
import sys
from contextlib import closing

import pytest

from pytest_gsmconf.mmi import BenchError
from pytest_gsmconf.realtime import scaled_clock, stepped_clock
from pytest_gsmconf.realtime.faketime import environment, find_library
from pytest_gsmconf.realtime.process_state import ProcessState
from pytest_gsmconf.realtime.stepped_clock import SteppedClock
from tests.devices.test_scaled_clock import Wall, about

# It works for a while on each line, and then tells its own time.
WORKER = """
import sys, time
for line in sys.stdin:
    sum(range(2_000_000))
    print(time.time(), flush=True)
"""


@pytest.fixture
def wall(monkeypatch):
    wall = Wall()
    monkeypatch.setattr(scaled_clock, "time", wall)
    monkeypatch.setattr(scaled_clock, "select", wall)
    monkeypatch.setattr(stepped_clock, "time", wall)
    return wall


@pytest.mark.parametrize("speed", [0.5, 20])
def test_it_is_no_faster_than_its_speed(wall, speed):
    clock = SteppedClock(speed)
    clock.run_until(lambda: False, 40)
    assert (clock.now, wall.seconds) == (40, about(1000 + 40 / speed))


def test_a_stall_of_the_bench_is_no_lag_and_is_not_made_up_for(wall):
    clock = SteppedClock(20)
    clock.at(1, lambda: wall.stall(60))
    clock.at(2, lambda: None)
    clock.run_until(lambda: False, 22)
    assert (clock.lag, wall.seconds) == (0, about(1061.05))


def test_time_stands_while_the_ms_is_busy(wall):
    clock, served = SteppedClock(20), []
    clock.at(1, lambda: clock.busy.append(lambda: wall.seconds < 1005))
    clock.watch(7, lambda: served.append(clock.now))
    wall.inputs = [(1004, 7)]
    clock.run_until(lambda: False, 2)
    assert (served, clock.now, clock.lag) == ([1], 2, 0)


def test_an_ms_that_never_rests_is_given_up(wall):
    clock = SteppedClock(20)
    clock.busy.append(lambda: True)
    with pytest.raises(BenchError, match="the MS hangs"):
        clock.run_until(lambda: False, 1)
    assert wall.seconds == pytest.approx(1000 + stepped_clock.BUSY_SECONDS, abs=0.1)


def test_a_program_under_libfaketime_keeps_step(tmp_path):
    try:
        library = find_library("this test")
    except BenchError as error:
        pytest.skip(str(error))
    clock, heard = SteppedClock(1000), []
    clock.publish(tmp_path / "time")
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "bufsize": 0}
    variables = environment(library, tmp_path / "time")
    with (
        closing(clock),
        subprocess.Popen([sys.executable, "-S", "-c", WORKER], env=variables, **pipes) as worker,
        closing(ProcessState(worker.pid)) as state,
    ):
        clock.busy.append(state.busy)
        output = worker.stdout
        clock.watch(output.fileno(), lambda: heard.append((clock.now, float(output.readline()))))
        for time in (1, 1.001, 61.25):
            clock.at(time, lambda: (clock.wake(), worker.stdin.write(b"\n")))
        clock.run_until(lambda: False, 62)
    start = heard[0][1] - 1
    assert [(now, own - start) for now, own in heard] == [
        (time, pytest.approx(time, abs=1e-5)) for time in (1, 1.001, 61.25)
    ]
