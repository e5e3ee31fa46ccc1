"""The telnet console of `mobile`."""

import re
import socket
import time
from collections.abc import Callable

from ...mmi import BenchError
from ...realtime.scaled_clock import ScaledClock
from ..l1ctl.server import HUNG_SECONDS

_TELNET_COMMAND = re.compile(rb"\xff[\xfb-\xfe].|\0", re.DOTALL)
_PROMPT = re.compile(rb"OsmocomBB\S*[>#] ")
_LONGEST_LINE = 4096


class Vty:
    """`on_line` gets each line that the program prints, whether asked for or not."""

    def __init__(self, clock: ScaledClock, port: int, start_seconds: float) -> None:
        self.on_line: Callable[[str], None] = lambda line: None
        self._clock = clock
        self._socket = _connect(port, start_seconds)
        self._rest = b""
        self._prompts_due = 1
        clock.watch(self._socket.fileno(), self._receive)
        self.send("enable")

    @property
    def caught_up(self) -> bool:
        """Whether the program has carried out every command."""
        return self._prompts_due <= 0

    def send(self, command: str) -> None:
        self._prompts_due += 1
        self._clock.wake()
        try:
            self._socket.sendall(command.encode("ascii") + b"\n")
        except OSError as error:
            raise BenchError(f"the VTY of the MS takes no command: {error.strerror}") from None

    def catch_up(self) -> None:
        if not self._clock.run_until(lambda: self.caught_up, self._clock.now + HUNG_SECONDS):
            raise BenchError(f"the VTY of the MS gave no answer within {HUNG_SECONDS:g} s")

    def close(self) -> None:
        self._clock.unwatch(self._socket.fileno())
        self._socket.close()

    def _receive(self) -> None:
        try:
            octets = self._socket.recv(1 << 14)
        except ConnectionError:
            octets = b""
        if not octets:
            self._clock.unwatch(self._socket.fileno())
            raise BenchError("the MS closed its VTY")
        # The program sends no more until this is acknowledged, and 40 ms is long at a raised speed.
        self._socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_QUICKACK, 1)
        text, prompts = _PROMPT.subn(b"\n", _TELNET_COMMAND.sub(b"", self._rest + octets))
        *lines, rest = text.split(b"\n")
        self._rest = rest[-_LONGEST_LINE:]
        self._prompts_due -= prompts
        for line in lines:
            self.on_line(line.decode(errors="replace").strip())


def _connect(port: int, seconds: float) -> socket.socket:
    """The program opens its VTY just after it has connected to layer 1."""
    deadline = time.monotonic() + seconds
    while True:
        try:
            connection = socket.create_connection(("127.0.0.1", port), seconds)
        except OSError as error:
            if time.monotonic() > deadline:
                raise BenchError(f"the MS opened no VTY within {seconds:g} s: {error}") from None
            time.sleep(0.002)
        else:
            connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            connection.setblocking(False)
            return connection
