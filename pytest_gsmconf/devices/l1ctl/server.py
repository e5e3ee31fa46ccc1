"""The bench's end of an L1CTL socket."""

import array
import fcntl
import os
import select
import socket
import struct
import termios
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from ...bts.cells import EMPTY_PAGING
from ...codec import DecodeError, encode_block
from ...mmi import BenchError
from ...radio import tdma
from ...radio.primitives import BCCH, Block, Indication, Layer1, SendTraffic
from ...realtime.scaled_clock import ScaledClock
from .coding import PROBE, Framer, decode_request, encode_indication, traffic_confirmation

# All in air time.
# The longest time for which the MS is sent nothing, unless it is known to have no timer due.
PROBE_INTERVAL = 0.075
HUNG_SECONDS = 10.0
# A call needs about 60 requests a second.
MAX_REQUEST_RATE = 500
_MAX_REQUEST_BURST = 2000
_EMPTY_PAGING = encode_block(EMPTY_PAGING)


class Listener:
    """A Unix socket at which one MS may connect."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._socket = socket.socket(socket.AF_UNIX)
        try:
            _remove_if_stale(path)
            self._socket.bind(str(path))
            path.chmod(0o600)
            self._socket.listen(1)
        except OSError as error:
            self._socket.close()
            raise BenchError(f"cannot listen at {path}: {error.strerror or error}") from None

    def accept(self, seconds: float) -> socket.socket | None:
        return (
            self._socket.accept()[0] if select.select([self._socket], (), (), seconds)[0] else None
        )

    def close(self) -> None:
        self._socket.close()
        self._path.unlink(missing_ok=True)


def _remove_if_stale(path: Path) -> None:
    if path.is_socket():
        # Whoever listens there notices nothing of a datagram socket's attempt.
        with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as trial:
            try:
                trial.connect(str(path))
            except ConnectionRefusedError:
                path.unlink()
            except OSError:
                pass


class Link:
    """Joins a connected MS to layer 1, and watches that it keeps up.

    Time for which the MS leaves its socket unread counts as `lag` of the clock. `account` adds
    what is known of the MS's program to the text of a `BenchError`.
    """

    # Whether repeats of system information and of empty paging, and confirmations of traffic, wait
    # for the next message, up to `PROBE_INTERVAL`. Each wake-up of a program in lockstep is dear.
    gathers = False

    def __init__(
        self,
        connection: socket.socket,
        clock: ScaledClock,
        layer1: Layer1,
        account: Callable[[], str],
    ) -> None:
        self._socket = connection
        self._clock = clock
        self._layer1 = layer1
        self._account = account
        self._framer = Framer()
        self._broken: str | None = None
        self._allowance = float(_MAX_REQUEST_BURST)
        self._unread_since = self._last_sent = self._probed = self._gathered_since = clock.now
        self._gathered = b""
        # The system information and empty paging that the MS has had since its latest request.
        self._broadcast: set[bytes | None] = set()
        self._unread = array.array("i", [0])
        connection.setblocking(False)
        clock.watch(connection.fileno(), self._receive)
        layer1.attach(self._indicate)
        self._probe_timer = clock.after(PROBE_INTERVAL, self._probe)

    @property
    def pid(self) -> int:
        """Of the process that has connected, which a script may have started."""
        credentials = self._socket.getsockopt(socket.SOL_SOCKET, socket.SO_PEERCRED, 12)
        return int(struct.unpack("3i", credentials)[0])

    def has_unread(self) -> bool:
        fcntl.ioctl(self._socket, termios.TIOCOUTQ, self._unread)
        return self._unread[0] > 0

    def fault(self) -> str | None:
        """Why the MS can no longer be used, if that is so."""
        with suppress(BlockingIOError):
            try:
                closed = not self._socket.recv(1, socket.MSG_PEEK)
            except ConnectionError:
                closed = True
            if closed:
                self.give_up("the MS closed its L1CTL socket")
        return self._broken

    def give_up(self, cause: str) -> BenchError:
        if self._broken is None:
            self._broken = cause + self._account()
            self._clock.unwatch(self._socket.fileno())
        return BenchError(self._broken)

    def close(self) -> None:
        self._broken = self._broken or "the MS was stopped"
        self._probe_timer.stop()
        self._clock.unwatch(self._socket.fileno())
        self._socket.close()

    def _receive(self) -> None:
        try:
            octets = os.read(self._socket.fileno(), 1 << 14)
        except BlockingIOError:
            return
        except ConnectionError:
            octets = b""
        if not octets:
            raise self.give_up("the MS closed its L1CTL socket")
        try:
            requests = [decode_request(message) for message in self._framer.feed(octets)]
        except DecodeError as error:
            raise self.give_up(f"the bench cannot use what the MS sent: {error}") from None
        self._broadcast.clear()
        self._allowance -= len(requests)
        if self._allowance < 0:
            raise self.give_up(
                f"the MS floods its L1CTL socket, with over {MAX_REQUEST_RATE} requests a second"
            )
        for request in requests:
            if request is not None:
                self._layer1.request(request)
            if isinstance(request, SendTraffic):
                self._confirm_traffic(request.channel)

    def _confirm_traffic(self, channel: int) -> None:
        """At the channel's own rate, as an MS may send its next frame upon this."""
        due = (self._clock.now // tdma.TRAFFIC_INTERVAL + 1) * tdma.TRAFFIC_INTERVAL
        due += tdma.TRAFFIC_INTERVAL * (due - self._clock.now < 1e-6)
        octets = traffic_confirmation(channel, tdma.frame_at(due) % tdma.HYPERFRAME)
        send = self._gather if self.gathers else self._send
        self._clock.at(due, lambda: None if self._broken else send(octets))

    def _indicate(self, indication: Indication) -> None:
        if self.gathers and isinstance(indication, Block) and self._says_nothing(indication):
            self._gather(encode_indication(indication))
        else:
            self._send(encode_indication(indication))

    def _gather(self, octets: bytes) -> None:
        if not self._gathered:
            self._gathered_since = self._clock.now
        self._gathered += octets

    def _says_nothing(self, block: Block) -> bool:
        """The first of each kind may be what the MS waits for, as after a synchronisation."""
        if block.channel != BCCH and block.octets != _EMPTY_PAGING:
            return False
        repeats = block.octets in self._broadcast
        self._broadcast.add(block.octets)
        return repeats

    def _probe(self) -> None:
        clock, now = self._clock, self._clock.now
        earned, self._probed = MAX_REQUEST_RATE * (now - self._probed), now
        self._allowance = min(_MAX_REQUEST_BURST, self._allowance + earned)
        due = self._last_sent + PROBE_INTERVAL
        if due <= now:
            due = clock.alarm()
        if self._gathered:
            due = min(due, self._gathered_since + PROBE_INTERVAL)
        again = now + PROBE_INTERVAL
        self._probe_timer = clock.at(min(due, again) if due > now else again, self._probe)
        if self._broken or due <= now:
            self._send(b"" if self._gathered else PROBE)

    def _send(self, octets: bytes) -> None:
        if self._broken:
            raise BenchError(self._broken)
        clock, octets, self._gathered = self._clock, self._gathered + octets, b""
        clock.wake()
        self._last_sent = clock.now
        if not self.has_unread():
            self._unread_since = clock.now
        waited = clock.now - self._unread_since
        clock.lag = max(clock.lag, waited)
        try:
            if waited < HUNG_SECONDS and self._socket.send(octets) == len(octets):
                return
        except BlockingIOError:
            pass
        except ConnectionError:
            raise self.give_up("the MS closed its L1CTL socket") from None
        raise self.give_up(
            f"the MS hangs or cannot keep up: it left its L1CTL socket unread for {waited:.1f} s"
        )
