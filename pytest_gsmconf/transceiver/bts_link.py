"""The UDP sockets between the transceiver and one osmo-bts-trx."""

import ipaddress
import select
import socket
import time
from collections.abc import Callable
from contextlib import ExitStack, suppress
from functools import partial
from typing import Protocol

from ..mmi import BenchError
from ..radio.tdma import HYPERFRAME
from . import trxc
from .air import Air
from .errors import DatagramError
from .trx import Trx

# Each end has the clock on its base port, then TRXC and TRXD of each TRX in turn.
TRANSCEIVER_PORT, BTS_PORT = 5700, 5800
MOST_TRXS = 8
_LONGEST_DATAGRAM = 4096
_MOST_AT_ONCE = 512
# osmo-bts starts its clock only on an indication that is far enough from frame number 0.
_SKEW_FRAMES = 50


class Watcher(Protocol):
    def watch(self, descriptor: int, on_readable: Callable[[], object]) -> None: ...

    def unwatch(self, descriptor: int) -> None: ...


def check_loopback(address: str) -> None:
    with suppress(ValueError):
        if ipaddress.IPv4Address(address).is_loopback and address != "127.255.255.255":
            return
    raise BenchError(f"{address!r} is not a loopback address, such as 127.0.1.20")


class BtsLink:
    """Both ends are on `address`. `ignored` counts the datagrams that could not be read."""

    def __init__(self, address: str, trxs: int, level: int, air: Air, watcher: Watcher) -> None:
        check_loopback(address)
        if not 1 <= trxs <= MOST_TRXS:
            raise BenchError(f"a BTS has 1 to {MOST_TRXS} TRXs, not {trxs}")
        self.address = address
        self.ignored = 0
        self._air = air
        self._indicated = 0
        self._bcch = Trx(0, level)
        self.trxs = [self._bcch, *(Trx(number, level, self._bcch) for number in range(1, trxs))]
        self._data: list[tuple[Trx, socket.socket]] = []
        with ExitStack() as cleanup:
            self._clock = cleanup.enter_context(self._open(0))
            for trx in self.trxs:
                control = cleanup.enter_context(self._open(2 * trx.number + 1))
                self._data.append((trx, cleanup.enter_context(self._open(2 * trx.number + 2))))
                watcher.watch(control.fileno(), partial(self._obey, trx, control))
                cleanup.callback(watcher.unwatch, control.fileno())
            self._cleanup = cleanup.pop_all()
        air.trxs += self.trxs

    @property
    def on_air(self) -> bool:
        """Whether the BTS is switched on and follows the clock."""
        return self._bcch.on_air and self._bcch.latest >= max(0, self._indicated - _SKEW_FRAMES)

    def close(self) -> None:
        self._cleanup.close()
        self._air.trxs = [trx for trx in self._air.trxs if trx not in self.trxs]
        self._air.update()

    def _open(self, offset: int) -> socket.socket:
        udp, port = socket.socket(type=socket.SOCK_DGRAM), TRANSCEIVER_PORT + offset
        try:
            udp.bind((self.address, port))
            udp.connect((self.address, BTS_PORT + offset))  # no one else is heard
        except OSError as error:
            udp.close()
            raise BenchError(
                f"the transceiver cannot use {self.address}:{port}: {error.strerror}"
            ) from None
        udp.setblocking(False)
        return udp

    def _obey(self, trx: Trx, control: socket.socket) -> None:
        try:
            self._send(control, trxc.obey(trx.settings, control.recv(_LONGEST_DATAGRAM)))
        except DatagramError:
            self.ignored += 1
        except (BlockingIOError, ConnectionRefusedError):
            return
        if not self._bcch.settings.powered:
            for each in self.trxs:
                each.forget()
        self._air.update()

    def _send(self, udp: socket.socket, datagram: bytes) -> None:
        """A BTS that has ended just falls silent, and its successor begins with POWEROFF."""
        try:  # noqa: SIM105, as this runs for each frame
            udp.send(datagram)
        except (BlockingIOError, ConnectionRefusedError):
            pass

    def send_uplink(self, now: int) -> bool:
        """Say whether there was any."""
        sent = False
        for trx, udp in self._data:
            for datagram in trx.uplink(now):
                self._send(udp, datagram)
                sent = True
        return sent

    def send_clock(self, frame: int) -> None:
        """Also to a BTS that is off, which wakes up and so finds that its timers have run out."""
        self._indicated = frame
        starting = self._bcch.settings.powered and self._bcch.latest < 0
        if not (starting and (frame + _SKEW_FRAMES) % HYPERFRAME <= 2 * _SKEW_FRAMES):
            self._send(self._clock, trxc.clock_indication(frame))

    def read_downlink(self, now: int) -> None:
        for trx, udp in self._data:
            for _ in range(_MOST_AT_ONCE):
                try:
                    trx.send(udp.recv(_LONGEST_DATAGRAM), now)
                except BlockingIOError:
                    break
                except ConnectionRefusedError:
                    continue
                except DatagramError:
                    self.ignored += 1

    def await_downlink(self, now: int, last: int, seconds: float) -> None:
        """Wait for frame `last`, for at most `seconds` of wall time, if the BTS was up to date."""
        end = time.monotonic() + seconds
        self.read_downlink(now)
        while now <= self._bcch.latest < last and (left := end - time.monotonic()) > 0:
            select.select([self._data[0][1]], (), (), left)
            self.read_downlink(now)
