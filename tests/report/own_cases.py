"""The cases of a user's project, with each verdict. $TROUBLE breaks the run off in case 1.5."""

import ctypes
import os
import signal
import time

import pytest

from pytest_gsmconf.cases import State, case, each, pics, preamble
from pytest_gsmconf.codec import cc
from pytest_gsmconf.mmi import BenchError

MARKUP = '</script><i id="markup">&amp;'


def enquire(call, answer=cc.Status):
    call.send(1, cc.StatusEnquiry())
    call.expect(2, answer)


@case("1.1", "Passes")
@preamble(State.U1, table=2)
@each("k", 1, "id" + MARKUP)
def test_passes(call, k):
    """STATUS ENQUIRY is answered."""
    enquire(call)


@case("1.2", "title" + MARKUP)
@preamble(State.U1, table=2)
def test_fails(call):
    enquire(call, cc.Release)


@case("1.3", "Cannot be observed")
def test_inconclusive(ss):
    ss.begin(4)
    print("output" + MARKUP)
    raise BenchError("reason" + MARKUP)


@case("1.4", "Does not apply")
@pics("not TSPC_AddInfo_MOsvc")
def test_not_applicable(ss):
    ss.wait(1, 1)


@case("1.5", "May break the run off")
def test_trouble(ss):
    ss.wait(1, 1)
    trouble = os.environ.get("TROUBLE")
    if trouble == "crash":
        os._exit(1)
    if trouble in ("exit", "_exit"):
        getattr(ctypes.CDLL(None), trouble)(0)
    if trouble == "pytest.exit":
        pytest.exit("enough", returncode=0)
    while trouble == "SIGINT" and not os.path.exists("seen"):
        time.sleep(0.01)
    if trouble:
        os.killpg(0, signal.Signals[trouble])
        time.sleep(60)


@case("1.6", "Comes last")
def test_last(ss):
    ss.wait(1, 1)
