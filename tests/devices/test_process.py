"""Starting and ending the program of an MS."""

import os
import select
import signal
import socket
import sys
from contextlib import closing
from pathlib import Path

import pytest

from pytest_gsmconf.bts.own import VirtualLayer1
from pytest_gsmconf.devices.base import Bench, DeviceError
from pytest_gsmconf.devices.external import _watch_for_failure
from pytest_gsmconf.devices.l1ctl.server import Listener
from pytest_gsmconf.devices.loading import load_device
from pytest_gsmconf.mmi import BenchError
from pytest_gsmconf.pics import load_profile
from pytest_gsmconf.realtime.process import Enclosure, Process
from pytest_gsmconf.realtime.scaled_clock import ScaledClock
from tests.runner import Program

PATIENCE = 60
# It and its child hold the FIFO `alive` open, and outlast every signal that can be ignored.
STUBBORN_MS = """
import os, signal, socket, sys, time
for each in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
    signal.signal(each, signal.SIG_IGN)
alive = open("alive", "w")
print(sys.argv[1], file=alive, flush=True)
if os.fork():
    link = socket.socket(socket.AF_UNIX)
    link.connect(sys.argv[1])
time.sleep(120)
"""
BENCH = """
import sys, time
from tests.devices.test_process import start
from pytest_gsmconf.devices.loading import load_device
running = start(load_device(sys.argv[1]))
print(flush=True)
time.sleep(120)
"""


def write_device(folder, program, more=""):
    (folder / "ms.py").write_text(program)
    (folder / "idle_mmi.py").write_text(
        "class Mmi:\n"
        "    def __init__(self, bench, settings): ...\n"
        "    def perform(self, action): ...\n"
        "    def shows(self, sign): ...\n"
    )
    (folder / "ms.toml").write_text(
        'command = ["{python}", "-S", "ms.py", "{socket}", "{pics}", "a b; $HOME"]\n'
        f'{more}\n[mmi]\nkind = "python"\nclass = "idle_mmi:Mmi"\n'
    )
    return str(folder / "ms.toml")


@pytest.fixture(autouse=True)
def _forget_the_mmi(monkeypatch):
    monkeypatch.setattr(sys, "path", sys.path.copy())
    yield
    sys.modules.pop("idle_mmi", None)


def start(device):
    clock = device.new_clock(20)
    return device.start(Bench(load_profile("osmocombb"), clock, VirtualLayer1(clock), None))


@pytest.fixture
def alive(tmp_path):
    os.mkfifo(tmp_path / "alive")
    with open(os.open(tmp_path / "alive", os.O_RDONLY | os.O_NONBLOCK), "rb", 0) as fifo:
        yield fifo


def all_have_ended(fifo):
    return bool(select.select([fifo], [], [], PATIENCE)[0]) and fifo.read() == b""


def test_a_stubborn_ms_and_its_child_are_ended_with_their_folder(tmp_path, alive):
    running = start(load_device(write_device(tmp_path, STUBBORN_MS)))
    private = Path(alive.read().decode().strip()).parent
    assert (private.stat().st_mode & 0o777, alive.read()) == (0o700, None)
    running.stop()
    assert all_have_ended(alive)
    assert not private.exists()


@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
def test_nothing_outlives_a_bench_that_is_ended_by_a_signal(tmp_path, alive, how):
    command = [sys.executable, "-c", BENCH, write_device(tmp_path, STUBBORN_MS)]
    with Program(*command) as bench:
        assert bench.stdout.readline() == "\n"
        private = Path(alive.read().decode().strip()).parent
        os.killpg(bench.pid, how)  # as a terminal does
    assert all_have_ended(alive)
    assert not private.exists()


def test_an_ms_that_never_connects_is_ended(tmp_path, alive):
    program = STUBBORN_MS.replace("if os.fork()", "if False")
    device = load_device(write_device(tmp_path, program, "start_seconds = 1"))
    with pytest.raises(BenchError, match=r"no MS connected to \S+ within 1 s"):
        start(device)
    assert alive.read()
    assert all_have_ended(alive)


def test_the_program_gets_its_arguments_variables_and_pics(tmp_path):
    program = (
        "import os, shutil, sys; shutil.copy(sys.argv[2], 'got.toml');"
        "sys.exit(sys.argv[3] + ' at ' + os.environ['SPEED'])"
    )
    device = load_device(write_device(tmp_path, program, 'environment = { SPEED = "x{speed}" }'))
    with pytest.raises(BenchError) as error:
        start(device)
    assert str(error.value) == (
        "the MS did not start; its program ended with status 1; its last output:\n"
        "  | a b; $HOME at x20"
    )
    got, given = load_profile(str(tmp_path / "got.toml")), load_profile("osmocombb")
    assert (got.answers, got.pixit) == (given.answers, given.pixit)


def test_only_the_end_of_the_output_is_kept_and_it_stays_text(tmp_path):
    program = "import os; print('x' * 5_000_000, '\\n\\x1b[2Jlast', flush=True); os.abort()"
    with pytest.raises(BenchError, match=r"signal 6 \(Aborted\)") as error:
        start(load_device(write_device(tmp_path, program)))
    assert str(error.value).endswith("|  [2Jlast")
    assert len(str(error.value)) < 2200


@pytest.mark.parametrize(("name", "where"), [("no-such-ms", "on PATH"), ("./ms.py", "in /")])
def test_a_missing_program_is_refused_before_any_item(tmp_path, name, where):
    path = Path(write_device(tmp_path, ""))
    path.write_text(path.read_text().replace("{python}", name))
    with pytest.raises(DeviceError, match=f"there is no program '{name}' to run {where}"):
        load_device(str(path)).check(load_profile("full"), 1)


def test_a_stale_socket_is_replaced_but_no_live_one_and_no_file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with socket.socket(socket.AF_UNIX) as stale:
        stale.bind("socket")
    with closing(Listener(Path("socket"))) as listener:
        with pytest.raises(BenchError, match="already in use"):
            Listener(Path("socket"))
        assert listener.accept(0) is None
    Path("socket").write_text("notes")
    with pytest.raises(BenchError, match="cannot listen at socket"):
        Listener(Path("socket"))
    assert Path("socket").read_text() == "notes"


def test_a_program_that_fails_is_noticed_though_its_child_lives_on(tmp_path):
    clock = ScaledClock(1)
    with closing(Enclosure()) as enclosure:
        process = Process(["sh", "-c", "sleep 60 & exit 3"], tmp_path, {}, enclosure.group, clock)
        _watch_for_failure(process, clock)
        with closing(process), pytest.raises(BenchError, match="ended with status 3"):
            clock.run_until(lambda: False, 30)
