"""Problems that a step looks for, some of which the bench may be unable to see."""

from collections.abc import Callable

from ...mmi import CannotTell

Problem = Callable[[], str | None]


class Doubt(str):
    """In place of a problem: why it cannot be told whether there is one."""


def first_problem(*problems: Problem) -> str | None:
    """One that is seen comes before a `Doubt`."""
    doubt = None
    for problem in problems:
        try:
            found = problem()
        except CannotTell as reason:
            found = Doubt(reason)
        if found:
            if not isinstance(found, Doubt):
                return found
            doubt = doubt or found
    return doubt
