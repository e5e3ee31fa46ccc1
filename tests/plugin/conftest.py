from dataclasses import dataclass
from pathlib import Path

import pytest

from tests.runner import run, run_gsmconf, run_pytest

HEAD = """
import pytest
from pytest_gsmconf.cases import *
from pytest_gsmconf.codec import cc
"""
SCRIPTED = """
import os, pathlib, signal, time
from pytest_gsmconf.devices.reference import ReferenceDevice
from pytest_gsmconf.mmi import BenchError

ReferenceDevice.take_abis_capture = lambda device: b"as if through a BTS"

def scripted(clause, script):
    @case(clause, "title")
    @preamble(State.U1, table=2)
    def test(call):
        with open("tried", "a") as file:
            print(clause, file=file)
        end = script.split()[pathlib.Path("tried").read_text().split().count(clause) - 1]
        print("output of", clause)
        call.send(1, cc.StatusEnquiry())
        call.expect(2, cc.Release if end == "fail" else cc.Status)
        if end == "inconclusive":
            raise BenchError("a loose cable")
        if end.startswith("SIG"):
            os.kill(os.getpid(), signal.Signals[end])
            time.sleep(60)
    return test
"""


@dataclass
class Project:
    """A user's folder, in which programs run as they would for the user."""

    folder: Path

    def write_cases(self, source):
        (self.folder / "test_own.py").write_text(HEAD + source)

    def write_scripted(self, *scripts):
        """Case n ends as the words of its script say, one word for each attempt."""
        cases = (f'test_{n} = scripted("1.{n}", "{s}")\n' for n, s in enumerate(scripts, 1))
        self.write_cases(SCRIPTED + "".join(cases))

    @property
    def tried(self):
        """The scripted cases that have run, in order."""
        return (self.folder / "tried").read_text().split()

    def run(self, *command):
        return run(*command, cwd=self.folder)

    def pytest(self, *arguments):
        return run_pytest(*arguments, cwd=self.folder)

    def gsmconf(self, *arguments):
        return run_gsmconf(*arguments, cwd=self.folder)


@pytest.fixture
def project(tmp_path):
    return Project(tmp_path)


@pytest.fixture(scope="module")
def shared_project(tmp_path_factory):
    return Project(tmp_path_factory.mktemp("project"))
