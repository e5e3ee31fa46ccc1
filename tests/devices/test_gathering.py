"""What a link holds back from a program in lockstep, and when it wakes that program."""

import socket
import subprocess
import sys
from contextlib import closing
from types import SimpleNamespace

import pytest

from pytest_gsmconf.devices.l1ctl import coding
from pytest_gsmconf.devices.l1ctl.server import PROBE_INTERVAL, Link
from pytest_gsmconf.radio import primitives as l1
from pytest_gsmconf.realtime.process_state import ProcessState
from pytest_gsmconf.realtime.stepped_clock import SteppedClock

EMPTY_PAGING = bytes.fromhex("1506210001f0").ljust(23, b"\x2b")
PAGING = bytes.fromhex("2506210005f412345678").ljust(23, b"\x2b")
INFORMATION = bytes(23)


class Wired:
    """A program whose next timer is always `timeout` away. `heard` has the time of each block."""

    def __init__(self, folder, ours, theirs, timeout):
        self.clock, self.socket, self.heard, self.probes = SteppedClock(1e6), theirs, [], []
        self.clock.publish(folder / "time")
        self.clock.program = SimpleNamespace(timeout=lambda: timeout)
        self.clock.watch(theirs.fileno(), self._hear)
        Link(ours, self.clock, self, str).gathers = True

    def attach(self, receiver):
        self._indicate = receiver

    def request(self, request): ...

    def broadcast(self, time, octets):
        block = l1.Block(l1.BCCH if octets == INFORMATION else l1.CCCH, False, 1, 0, 60, octets)
        self.clock.at(time, lambda: self._indicate(block))

    def _hear(self):
        for message in coding.Framer().feed(self.socket.recv(4096)):
            times = self.heard if coding.decode_indication(message) else self.probes
            times.append(round(self.clock.now, 3))


@pytest.fixture
def wired(tmp_path, request):
    ours, theirs = socket.socketpair()
    with ours, theirs:
        made = Wired(tmp_path, ours, theirs, getattr(request, "param", 60))
        with closing(made.clock):
            yield made


@pytest.mark.parametrize("idle", [EMPTY_PAGING, INFORMATION], ids=["paging", "information"])
def test_only_a_repeat_waits_and_not_for_long(wired, idle):
    for time, octets in ((0.1, idle), (0.2, idle), (0.4, idle), (0.42, PAGING), (0.44, PAGING)):
        wired.broadcast(time, octets)
    wired.clock.at(0.5, lambda: wired.socket.send(coding.encode_request(l1.Reset(True))))
    wired.clock.at(0.5, wired.clock.wake)
    wired.broadcast(0.6, idle)
    wired.clock.run_until(bool, 1)
    assert wired.heard == [0.1, round(0.2 + PROBE_INTERVAL, 3), 0.42, 0.42, 0.44, 0.6]


@pytest.mark.parametrize(
    ("wired", "first_probes"),
    [(0.4, [0.4, 0.8]), (60, [1, 2]), (0, [PROBE_INTERVAL, 2 * PROBE_INTERVAL])],
    ids=["for its timer", "to see that it lives", "often if its timers are not known"],
    indirect=["wired"],
)
def test_it_is_woken(wired, first_probes):
    wired.clock.run_until(bool, 2.5)
    assert wired.probes[:2] == first_probes


def test_the_timeout_of_a_program_is_read():
    program = "import select; print(flush=True); p = select.poll(); p.register(0); p.poll(90_000)"
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with (
        subprocess.Popen([sys.executable, "-S", "-c", program], **pipes) as child,
        closing(ProcessState(child.pid)) as state,
    ):
        child.stdout.readline()
        while state.busy():
            pass
        if not (timeout := state.timeout()):
            pytest.skip("this host does not tell")
        assert timeout == 90
