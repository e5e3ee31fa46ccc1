"""The RTP end of one traffic channel, which echoes the uplink to the downlink."""

import socket
from collections import deque
from contextlib import suppress

from ...mmi import BenchError
from ...radio.clock import Timer
from ...radio.tdma import TRAFFIC_INTERVAL
from ..interface import Activation
from . import rtp
from .capture import Endpoint
from .clock import WatchingClock
from .errors import AbisError
from .frames import UplinkFrames, payload_type

_MOST_WAITING = 3
# In 20 ms of air time. Beyond that the socket rests, as a flood would stop a stepped clock.
_MOST_READS = 200


class Media:
    def __init__(
        self, clock: WatchingClock, address: str, peer: Endpoint, activation: Activation
    ) -> None:
        self._clock = clock
        self._socket = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
        try:
            self._socket.bind((address, 0))
            # From here on, the kernel drops what others send.
            self._socket.connect(peer)
        except OSError as error:
            self._socket.close()
            raise BenchError(f"cannot set up RTP from {address}: {error.strerror}") from None
        self._socket.setblocking(False)
        self.address: Endpoint = self._socket.getsockname()
        self._echo: deque[bytes] = deque(maxlen=_MOST_WAITING)
        self._sent = self._reads = 0
        self._timer = Timer()
        self.change_mode(activation)
        self._tick()

    def change_mode(self, activation: Activation) -> None:
        self.uplink, self._type = UplinkFrames(activation), payload_type(activation)
        self._echo.clear()

    def close(self) -> None:
        if self._socket.fileno() >= 0:
            self._timer.stop()
            self._clock.unwatch(self._socket.fileno())
            self._socket.close()

    def _read(self) -> None:
        self._reads += 1
        if self._reads >= _MOST_READS:
            self._clock.unwatch(self._socket.fileno())
        with suppress(OSError, AbisError):
            packet = rtp.decode(self._socket.recv(rtp.LONGEST_PACKET + 1))
            if frame := self.uplink.take(packet, self._clock.now):
                self._echo.append(frame)

    def _tick(self) -> None:
        self._timer = self._clock.after(TRAFFIC_INTERVAL, self._tick)
        self._reads = 0
        self._clock.watch(self._socket.fileno(), self._read)
        self._sent += 1
        if frame := self._echo.popleft() if self._echo else self.uplink.filler:
            timestamp, source = self._sent * rtp.TICKS_PER_FRAME, self.address[1]
            with suppress(OSError):  # the BTS may have closed its port
                self._socket.send(
                    rtp.encode(rtp.Packet(self._type, self._sent, timestamp, source, frame))
                )
