"""How a test runs a program as a user would, and reads what a run of the suite leaves behind."""

import json
import os
import shutil
import signal
import subprocess
import sys
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from xml.etree import ElementTree

import pytest

ROOT = Path(__file__).parents[1]
GSMCONF = str(Path(sys.executable).with_name("gsmconf"))
PYTEST = (sys.executable, "-m", "pytest", "-p", "no:cacheprovider")
# Loading Hypothesis would take longer than most of these runs.
_VARIABLES = {"COLUMNS": "100", "PYTEST_ADDOPTS": "-p no:hypothesispytest"}
_LONGEST_SECONDS = 900


@dataclass
class Run:
    """A program that has ended. `out` is where its `--gsm-out` pointed."""

    status: int
    stdout: str
    stderr: str
    out: Path

    @property
    def text(self):
        return self.stdout + self.stderr

    @property
    def results(self):
        return json.loads((self.out / "results.json").read_text())

    @property
    def items(self):
        return self.results["items"]

    @property
    def verdicts(self):
        return [item["verdict"] for item in self.items]

    def item(self, case):
        (found,) = (item for item in self.items if item["case"] == case)
        return found

    @property
    def page(self):
        return self.out / "index.html"

    @property
    def captures(self):
        return {path.name: path.read_bytes() for path in (self.out / "captures").iterdir()}

    @property
    def summary(self):
        """The lines of the verdicts by clause."""
        return self.stdout.partition(" verdicts by clause ")[2].splitlines()[1:-1]

    @property
    def junit(self):
        """By test name: the tags of its outcome, and its properties. The file lies beside `out`."""
        return {
            case.get("name"): (
                [child.tag for child in case if child.tag != "properties"],
                {each.get("name"): each.get("value") for each in case.iter("property")},
            )
            for case in ElementTree.parse(self.out.parent / "junit.xml").iter("testcase")
        }


class Program(subprocess.Popen):
    """It has a session of its own: no terminal, and a process group that a test can signal.

    `variables` are added to the environment. `out` is `cwd / "out"` unless it is given.
    """

    def __init__(self, *command, cwd=ROOT, out=None, **variables):
        inherited = {key: text for key, text in os.environ.items() if not key.startswith("PYTEST_")}
        self._out = out or cwd / "out"
        super().__init__(
            command,
            cwd=cwd,
            env=inherited | _VARIABLES | variables,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            text=True,
            start_new_session=True,
            # A test run in the background inherits SIGINT as ignored.
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        )

    def finish(self, seconds=_LONGEST_SECONDS):
        try:
            stdout, stderr = self.communicate(timeout=seconds)
        except BaseException:
            with suppress(ProcessLookupError):
                os.killpg(self.pid, signal.SIGKILL)
            self.wait()
            raise
        return Run(self.returncode, stdout, stderr, self._out)


def missing(reason):
    """Skip a test for want of an outside program. CI has them all, so there it fails."""
    (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)


def require(program):
    """The path of an outside program."""
    return shutil.which(program) or missing(f"{program} is not installed")


def run(*command, **how):
    """`how` is as for `Program`."""
    return Program(*command, **how).finish()


def run_pytest(*arguments, **how):
    return run(*PYTEST, *arguments, **how)


def run_gsmconf(*arguments, **how):
    return run(GSMCONF, *arguments, **how)


def output_of(*command, **how):
    """Of a program that must succeed."""
    done = run(*command, **how)
    assert done.status == 0, done.text
    return done.stdout
