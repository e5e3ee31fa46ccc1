"""A scripted modem on the bench's own loop, behind a pty or a loopback socket."""

import os
import pty
import socket
import tty

from pytest_gsmconf.devices.base import Bench
from pytest_gsmconf.devices.mmis import at
from pytest_gsmconf.pics import Profile
from pytest_gsmconf.realtime.scaled_clock import ScaledClock

SETUP = ["ATQ0V1", "AT+CMEE=1", "AT+CVHU=0", "AT+CRC=1", "AT+COLP=0", "AT+CPIN?"]


class MockModem:
    """Answers OK, but for the commands in `replies`: a list of lines, or a function giving one."""

    def __init__(self, folder, speed=10):
        self.clock = ScaledClock(speed)
        self.folder = folder
        self.replies = {"ATS3?": ["013", "OK"]}
        self.echo = False
        self.received = []
        self.mmi = None
        self._buffer = b""
        self._to_close = []
        self._pty = ()

    def on_pty(self):
        master, slave = pty.openpty()
        tty.setraw(slave)
        self._pty = master, slave
        self._serve(master)
        return os.ttyname(slave)

    def unplug(self):
        for descriptor in self._pty:
            self.clock.unwatch(descriptor)
            os.close(descriptor)
        self._pty = ()

    def on_tcp(self):
        """The port refuses connections until `listen`."""
        self._server = socket.socket()
        self._server.bind(("127.0.0.1", 0))
        self._to_close.append(self._server.close)
        return f"socket://127.0.0.1:{self._server.getsockname()[1]}"

    def listen(self):
        def accept():
            self.connection, _ = self._server.accept()
            self._to_close.append(self.connection.close)
            self._serve(self.connection.fileno())

        self._server.listen()
        self.clock.watch(self._server.fileno(), accept)

    def stop_listening(self):
        self.clock.unwatch(self._server.fileno())
        self._server.shutdown(socket.SHUT_RDWR)  # the number stays ours

    def _serve(self, descriptor):
        self.descriptor = descriptor
        os.set_blocking(descriptor, False)
        self.clock.watch(descriptor, self._read)

    def open(self, port=None, reply_seconds=30, settings=None, **pixit):
        profile = Profile("mock", {}, {"dtmf_key_held": False, **pixit})
        usual = {"port": port or self.on_pty(), "reply_seconds": reply_seconds, "pause_seconds": 0}
        settings = usual | (settings or {})
        self.mmi = at.open_mmi(settings, self.folder, Bench(profile, self.clock, None, None))
        return self.mmi

    def close(self):
        if self.mmi:
            self.mmi.close()
        self.unplug()
        for close in self._to_close:
            close()

    @property
    def commands(self):
        return [each for each in self.received if each not in (*SETUP, "ATS3?")]

    def say(self, *lines):
        os.write(self.descriptor, "".join(f"\r\n{line}\r\n" for line in lines).encode("latin-1"))

    def run(self, seconds=1.0):
        self.clock.run_until(lambda: False, self.clock.now + seconds)

    def until(self, command):
        """Run until `command` has come and its answer has been read."""
        assert self.clock.run_until(lambda: command in self.received, self.clock.now + 300)
        self.run(0.3)

    def filtered(self, octets):
        return octets

    def _read(self):
        octets = self.filtered(os.read(self.descriptor, 4096))
        if self.echo:
            os.write(self.descriptor, octets)
        self._buffer += octets.replace(b"+++", b"+++\r")
        *lines, self._buffer = self._buffer.split(b"\r")
        for line in map(bytes.decode, lines):
            self.received.append(line)
            reply = self.replies.get(line, ["OK"] if line else [])
            self.say(*((reply() or []) if callable(reply) else reply))
