"""Operating an MS through a person at the terminal."""

import os
import termios
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from ...mmi import Action, AttendedMmi, BenchError, Progress, Receipt, Sign
from ...realtime.scaled_clock import ScaledClock
from ..base import Bench
from ..device_file.checks import check_keys, number
from .kind import MmiKind

_ANSWERS = {"y": True, "yes": True, "n": False, "no": False}
_CANNOT = "x"


def _patience(settings: Mapping[str, Any]) -> float:
    check_keys(settings, "patience_seconds")
    return number(settings, "patience_seconds", 120, 1, 3600)


def check_settings(settings: Mapping[str, Any], folder: Path) -> None:
    _patience(settings)


def is_shareable(settings: Mapping[str, Any]) -> bool:
    """There is one terminal."""
    return False


def open_mmi(settings: Mapping[str, Any], folder: Path, bench: Bench) -> "Operator":
    assert isinstance(bench.clock, ScaledClock)
    return Operator(_open_terminal(), bench.clock, _patience(settings))


def _open_terminal() -> int:
    """The controlling terminal, which pytest's capture does not touch."""
    try:
        terminal = os.open("/dev/tty", os.O_RDWR | os.O_NONBLOCK)
    except OSError:
        raise BenchError("the device needs an operator, but there is no terminal") from None
    if os.tcgetpgrp(terminal) != os.getpgrp():  # reading would suspend the process
        os.close(terminal)
        raise BenchError("the device needs an operator, but the run is in the background")
    return terminal


class Operator(AttendedMmi):
    """One prompt is open at a time, so that no answer can be taken for that of another."""

    def __init__(self, terminal: int, clock: ScaledClock, patience_seconds: float) -> None:
        self.patience = patience_seconds * clock.speed
        self._terminal = terminal
        self._clock = clock
        self._prompt: Action | Sign | None = None
        self.receipt = Receipt(clock, "")
        self._answer = False
        self._typed = b""
        clock.watch(terminal, self._read)

    def perform(self, action: Action) -> None:
        self._ask(action)
        self.receipt = Receipt(self._clock, str(action))
        self.receipt.note_sent(str(action))

    def done(self) -> bool:
        return self._prompt is None

    def shows(self, sign: Sign) -> bool:
        self._ask(sign)
        self._await_answer()
        return self._answer

    def doubt(self, *, failed: bool) -> str | None:
        if failed and isinstance(self._prompt, Action):
            return f"the operator did not confirm the action: {self._prompt}"
        return None

    def close(self) -> None:
        if self._prompt is not None:
            self._say("(no longer needed)\n")
        self._clock.unwatch(self._terminal)
        os.close(self._terminal)

    def _ask(self, prompt: Action | Sign) -> None:
        self._await_answer()
        termios.tcflush(self._terminal, termios.TCIFLUSH)  # what was typed ahead answers nothing
        self._typed = b""
        self._prompt = prompt
        self._say("\n")
        self._show_prompt()

    def _await_answer(self) -> None:
        if not self._clock.run_until(self.done, self._clock.now + self.patience):
            prompt, self._prompt = self._prompt, None
            self._say("(too late)\n")
            raise BenchError(f"the operator did not answer in time: {prompt}")

    def _show_prompt(self) -> None:
        if isinstance(self._prompt, Action):
            self._say(f"On the MS, {self._prompt}. [Enter = done, x = cannot] ")
        else:
            self._say(f"Does the MS give {self._prompt}? [y, n, x = cannot tell] ")

    def _say(self, text: str) -> None:
        with suppress(OSError):  # a terminal that has gone is noticed when it is read
            os.write(self._terminal, text.encode("ascii", "backslashreplace"))

    def _read(self) -> None:
        try:
            typed = os.read(self._terminal, 4096)
        except BlockingIOError:
            return
        except OSError:
            typed = b""
        if not typed:
            self._prompt = None
            raise BenchError("the operator's terminal gave end of input")
        line, ended, self._typed = (self._typed + typed).replace(b"\r", b"\n").partition(b"\n")
        if not ended:
            self._typed = line[-100:]
        elif self._prompt is not None:
            self._take(line.decode("ascii", "replace").strip().lower())

    def _take(self, answer: str) -> None:
        prompt = self._prompt
        if answer == _CANNOT:
            self._prompt = None
            if isinstance(prompt, Sign):
                raise BenchError(f"the operator could not look for {prompt}")
            self.receipt.end(Progress.FAILED, f"the operator could not {prompt}")
            raise BenchError(self.receipt.reason)
        if isinstance(prompt, Sign) and answer in _ANSWERS:
            self._prompt, self._answer = None, _ANSWERS[answer]
        elif isinstance(prompt, Action) and (not answer or _ANSWERS.get(answer)):
            self._prompt = None
            self.receipt.end(Progress.DONE)
        else:
            self._show_prompt()


KIND = MmiKind(check_settings, open_mmi, is_shareable, hears=lambda *_: True)
