"""A port on the loop: it is opened as soon as it can be, and read as lines."""

import re
from collections.abc import Callable

import serial

from ....radio.clock import Timer
from ....realtime.scaled_clock import ScaledClock
from .dialogue import Dialogue

MAX_LINE = 4096

_XON_XOFF = b"\x11\x13"
_REOPEN_SECONDS = 0.02  # in wall time


class Line:
    """The port may come and go. `on_lost` is to close the line."""

    def __init__(
        self,
        clock: ScaledClock,
        open_port: Callable[[], serial.SerialBase],
        dialogue: Dialogue,
        *,
        on_open: Callable[[], None],
        on_overflow: Callable[[], None],
        on_lines: Callable[[list[str]], None],
        on_lost: Callable[[OSError], None],
    ) -> None:
        # Why the latest attempt to open the port has failed, if it has.
        self.failure = ""
        self._clock, self._open_port, self._dialogue = clock, open_port, dialogue
        self._on_open, self._on_overflow = on_open, on_overflow
        self._on_lines, self._on_lost = on_lines, on_lost
        self._port: serial.SerialBase | None = None
        self._buffer = b""
        self._attempt = Timer()

    @property
    def is_open(self) -> bool:
        return self._port is not None

    @property
    def is_given_up(self) -> bool:
        """Whether it is neither open nor being tried."""
        return not (self.is_open or self._attempt.running)

    def open(self, *, at_once: bool) -> None:
        """Try until it works, or until `close`."""
        seconds = 0 if at_once else _REOPEN_SECONDS * self._clock.speed
        self._attempt = self._clock.after(seconds, self._try)

    def close(self) -> None:
        self._attempt.stop()
        self._buffer = b""
        if self._port is not None:
            self._clock.unwatch(self._port.fileno())
            self._port.close()
            self._port = None

    def send(self, text: str, end: bytes = b"\r") -> None:
        self._dialogue.sent(self._clock.now, text)
        self.write(text.encode("ascii") + end)

    def write(self, octets: bytes) -> None:
        """Without a word in the dialogue."""
        assert self._port is not None
        try:
            self._port.write(octets)
        except OSError as error:
            self._on_lost(error)

    def _try(self) -> None:
        try:
            self._port = self._open_port()
        except OSError as error:
            before, self.failure = self.failure, f"the AT port cannot be opened: {error}"
            if self.failure != before:
                self._dialogue.remark(self._clock.now, self.failure)
            self.open(at_once=False)
            return
        self.failure = ""
        self._clock.watch(self._port.fileno(), self._read)
        self._on_open()

    def _read(self) -> None:
        if self._port is None:
            return
        try:
            self._buffer += self._port.read(MAX_LINE).translate(None, _XON_XOFF)
        except OSError as error:
            self._on_lost(error)
            return
        *lines, self._buffer = re.split(rb"[\r\n]", self._buffer)
        if len(self._buffer) > MAX_LINE:
            self._buffer = b""
            self._on_overflow()
        texts = (line.decode("ascii", "replace").strip(" \t\0") for line in lines)
        self._on_lines([text for text in texts if text])
