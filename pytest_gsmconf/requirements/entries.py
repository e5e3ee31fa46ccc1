"""The form of an entry of the table, and the entries that many cases have."""

from collections.abc import Mapping
from typing import NamedTuple


class Under(NamedTuple):
    """A step of a branch that the default PICS does not take, with a profile that does."""

    pics: str
    step: int | str


Place = int | str | Under
# By fault: the step at which the items fail, or each step at which one of them may.
Faults = Mapping[str, Place | list[Place]]
Requirements = Mapping[int, Faults]
# By the clause of the case.
Table = Mapping[str, Requirements]


class Unseen(dict[str, Place | list[Place]]):
    """Stands for the faults of a requirement that no step of the table looks at."""

    def __init__(self, reason: str) -> None:
        super().__init__()
        self.reason = reason


# Stands for a requirement's number where a step or a default content is broken that none names.
OTHER = 0


def null_state(step: int) -> Faults:
    return {"ti-left-alive": step, "null-state-with-wrong-cause": step}


def ciphered(step: int) -> Faults:
    return {"wrong-cipher-key": step, "no-ciphering": step}


def timer(name: str, step: int) -> Faults:
    return {f"{name}-early": step, f"{name}-late": step}


def answer(fault: str, step: int = 2) -> Requirements:
    """A message that `fault` withholds, and two steps later the new state."""
    return {1: {fault: step, "status-wrong-state": step + 2}}
