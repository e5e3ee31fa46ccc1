"""The steps with which a case judges what it has measured itself."""

from typing import Any, NoReturn

from ...mmi import BenchError
from .core import Engine
from .rows import Step
from .trace import Kind


def check(ss: Engine[Any], step: Step, holds: object, *, expected: str, found: str) -> None:
    """The step fails unless the condition `holds`. The report shows both texts either way."""
    if callable(holds):
        raise BenchError("check takes the result of a condition, and not a function")
    if not holds:
        fail(ss, step, expected=expected, found=found)
    ss.begin(step)
    ss.record(Kind.CHECK, f"{expected}: {found}")


def fail(ss: Engine[Any], step: Step, *, expected: str, found: str) -> NoReturn:
    """The step fails."""
    ss.begin(step)
    ss.raise_failure(expected, found)
