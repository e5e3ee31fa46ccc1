"""How long the SS has waited for the MS without result, and which PIXIT values set that wait."""

from dataclasses import fields, replace
from typing import Any, Self

from ...pics.pixit import Pixit


def in_seconds(seconds: float) -> str:
    """To three digits, and without an exponent."""
    return f"{seconds:.0f} s" if seconds >= 100 else f"{seconds:.3g} s"


class PixitSeconds(float):
    """A time that remembers the PIXIT value which has set it. Arithmetic gives a plain number."""

    name: str

    @classmethod
    def of(cls, name: str, seconds: float) -> Self:
        made = cls(seconds)
        made.name = name
        return made


def with_named_times(pixit: Pixit) -> Pixit:
    times = {each.name: getattr(pixit, each.name) for each in fields(pixit)}
    named: dict[str, Any] = {
        name: PixitSeconds.of(name, value)
        for name, value in times.items()
        if name.endswith("_seconds") and isinstance(value, float)
    }
    return replace(pixit, **named)


def extended(wait: float, seconds: float) -> float:
    """`wait` and so many `seconds` more. The PIXIT value that sets it still does."""
    total = wait + seconds
    return PixitSeconds.of(wait.name, total) if isinstance(wait, PixitSeconds) else total


class Silence:
    """A step may wait several times in a row. Those waits count as one."""

    def __init__(self) -> None:
        self._since: float | None = None
        self._names: list[str] = []

    def end(self) -> None:
        self._since = None

    def note_wait(self, now: float, seconds: float) -> None:
        if self._since is None:
            self._since, self._names = now, []
        if isinstance(seconds, PixitSeconds) and seconds.name not in self._names:
            self._names.append(seconds.name)

    def seconds(self, now: float) -> float:
        return 0.0 if self._since is None else now - self._since

    @property
    def advice(self) -> str:
        """How the user can make the SS wait longer, if there is a way."""
        if self._since is None or not self._names:
            return ""
        values, verb = ("values", "set") if self._names[1:] else ("value", "sets")
        return f"the PIXIT {values} {' and '.join(self._names)} {verb} this wait"
