"""The earlier names of `cases.access`."""

from ...simulator.engine.rows import Step
from ...simulator.mm.simulator import Simulator

SUCCESSORS = {"check_that": "ss.check"}


def check_that(ss: Simulator, step: Step, holds: bool, expected: str, found: str) -> None:
    ss.check(step, holds, expected=expected, found=found)
