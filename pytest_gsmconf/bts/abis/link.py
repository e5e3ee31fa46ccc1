"""One TCP connection from a BTS."""

import socket
from collections.abc import Callable

from ..interface import Channel
from . import ipa
from .capture import AbisRecord, Connection
from .clock import WatchingClock
from .errors import AbisError

# In a second of air time. A full carrier sends about 200. A flood would stop a stepped clock.
MOST_READS = 5_000
_READ_SIZE = 4096


class Link:
    """It answers PING itself. `on_frame` may raise `AbisError`, which ends the link."""

    def __init__(self, clock: WatchingClock, peer: socket.socket, connection: Connection) -> None:
        self.connection = connection
        self.open = True
        self.on_frame: Callable[[ipa.Frame], object] = lambda frame: None
        self.on_lost: Callable[[str], object] = lambda reason: None
        self.on_record: Callable[[AbisRecord], object] | None = None
        self._clock, self._socket = clock, peer
        self._framer = ipa.Framer()
        self._second, self._reads = -1, 0
        peer.setblocking(False)
        peer.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        clock.watch(peer.fileno(), self.read)

    def close(self) -> None:
        if self.open:
            self.open = False
            self._clock.unwatch(self._socket.fileno())
            self._socket.close()

    def send(self, frame: ipa.Frame, channel: Channel | None = None) -> None:
        if not self.open:
            return
        octets = ipa.encode(frame)
        try:
            self._socket.sendall(octets)
        except BlockingIOError:
            self._lose("it does not read what is sent to it")
        except OSError:
            pass  # the next read reports it, from the clock
        else:
            self.record(frame, channel, uplink=False)

    def record(self, frame: ipa.Frame, channel: Channel | None = None, uplink: bool = True) -> None:
        keeps_alive = frame.is_control(ipa.Control.PING) or frame.is_control(ipa.Control.PONG)
        if self.on_record and not keeps_alive:
            octets = ipa.encode(frame)
            self.on_record(AbisRecord(self._clock.now, uplink, self.connection, octets, channel))

    def read(self) -> bool:
        """Say whether anything came."""
        if not self.open:
            return False
        try:
            octets = self._socket.recv(_READ_SIZE)
        except BlockingIOError:
            return False
        except OSError:
            octets = b""
        if not octets:
            self._lose("it closed the connection")
            return False
        try:
            self._take(self._framer.feed(octets))
        except AbisError as error:
            self._lose(str(error))
        return True

    def drain(self) -> None:
        """Read what has piled up while the clock stood, which is no flood."""
        for _ in range(MOST_READS):
            self._reads = 0
            if not self.read():
                break

    def _take(self, frames: list[ipa.Frame]) -> None:
        if self._second != int(self._clock.now):
            self._second, self._reads = int(self._clock.now), 0
        self._reads += len(frames) or 1
        if self._reads > MOST_READS:
            raise AbisError(f"it floods the link with more than {MOST_READS} frames a second")
        for frame in frames:
            if frame.is_control(ipa.Control.PING):
                self.send(ipa.control(ipa.Control.PONG))
            elif self.open:
                self.on_frame(frame)

    def _lose(self, reason: str) -> None:
        self.close()
        self.on_lost(reason)
