"""The AT dialogue as a reader wants it: without echo, and with a repeated question once."""

import re
from collections.abc import Callable

_MOST_HELD = 20
# The commands that take a PIN or a password (TS 27.007 7.4, 7.5, 8.3).
_SECRET = re.compile(r"(\+(?:CPIN2?|CPWD|CLCK) *=)[^;]+", re.IGNORECASE)


class Dialogue:
    """An exchange is held back for as long as it only repeats the one before."""

    def __init__(self, write: Callable[[float, str], None]) -> None:
        self._write = write
        self._before: list[str] = []
        self._exchange: list[tuple[float, str]] = []
        self._written = self._repeats = 0
        self._repeated_at = 0.0

    def sent(self, time: float, line: str) -> None:
        texts = [text for _, text in self._exchange]
        if texts and texts == self._before and not self._written:
            self._repeats, self._repeated_at = self._repeats + 1, self._exchange[0][0]
        else:
            self.flush()
        self._before, self._exchange, self._written = texts, [], 0
        self._add(time, f"> {line}")

    def received(self, time: float, line: str) -> None:
        if [text for _, text in self._exchange] != [masked(f"> {line}")]:
            self._add(time, f"< {line}")

    def remark(self, time: float, text: str) -> None:
        self._add(time, f"({text})")

    def flush(self) -> None:
        if self._repeats:
            times = "once more" if self._repeats == 1 else f"{self._repeats} times more"
            self._write(self._repeated_at, f"(the same, {times})")
            self._repeats = 0
        for time, text in self._exchange[self._written :]:
            self._write(time, text)
        del self._exchange[_MOST_HELD:]
        self._written = len(self._exchange)

    def _add(self, time: float, text: str) -> None:
        self._exchange.append((time, masked(text)))
        texts = [text for _, text in self._exchange]
        if self._written or texts != self._before[: len(texts)] or len(texts) >= _MOST_HELD:
            self.flush()


def masked(text: str) -> str:
    return _SECRET.sub(r"\1...", text)
