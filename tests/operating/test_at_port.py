"""The line to a modem: locks, flow control, RFC 2217, and a port that goes away."""

import contextlib
import fcntl
import os
import termios
from types import SimpleNamespace

import pytest
import serial
from serial.rfc2217 import PortManager

from pytest_gsmconf import mmi as user
from pytest_gsmconf.devices.mmis.at import lock_files
from pytest_gsmconf.devices.mmis.at.port import open_port
from pytest_gsmconf.devices.mmis.at.rfc2217 import Telnet
from tests.operating.mock_modem import MockModem

RINGS = ["+CLCC: 1,1,4,0,0", "OK"]


@pytest.fixture
def modem(tmp_path):
    with contextlib.closing(MockModem(tmp_path)) as modem:
        yield modem


def test_flock_is_taken_and_honoured(modem):
    path = modem.on_pty()
    with open(path, "rb", buffering=0, opener=lambda *_: os.open(path, os.O_NOCTTY)) as other:
        with open_port(path, 9600), pytest.raises(BlockingIOError):
            fcntl.flock(other, fcntl.LOCK_EX | fcntl.LOCK_NB)
        fcntl.flock(other, fcntl.LOCK_EX | fcntl.LOCK_NB)
        with pytest.raises(OSError, match="locked by another program"):
            open_port(path, 19200)
        assert termios.tcgetattr(other)[4] == termios.B9600


def test_a_lock_file_is_taken_and_honoured_while_its_process_lives(modem, tmp_path, monkeypatch):
    monkeypatch.setattr(lock_files, "FOLDER", tmp_path)
    monkeypatch.setattr(lock_files, "_UNLOCKED", "none")
    path = modem.on_pty()
    lock = tmp_path / f"LCK..{os.path.basename(path)}"
    lock.write_text(f"{os.getppid():10d}\n")
    with pytest.raises(OSError, match=f"process {os.getppid()}"):
        open_port(path, 9600)
    assert int(lock.read_text()) == os.getppid()
    lock.write_text("99999999\n")
    with open_port(path, 9600):
        assert int(lock.read_text()) == os.getpid()
    assert not lock.exists()


@pytest.mark.parametrize("kind", ["none", "rts-cts", "xon-xoff"])
def test_flow_control_reaches_the_line(modem, kind):
    with open_port(modem.on_pty(), 9600, kind) as port:
        iflag, _, cflag, *_ = termios.tcgetattr(port.fileno())
    assert bool(cflag & termios.CRTSCTS) is (kind == "rts-cts")
    assert bool(iflag & termios.IXON) is (kind == "xon-xoff")


def test_rfc2217_against_the_server_of_pyserial(tmp_path):
    line = serial.serial_for_url("loop://", 1200, bytesize=7)  # it only holds the settings

    class BehindTelnet(MockModem):
        def _serve(self, descriptor):
            super()._serve(descriptor)
            self.server = PortManager(line, SimpleNamespace(write=self.connection.sendall))

        def filtered(self, octets):
            return b"".join(self.server.filter(octets))

    with contextlib.closing(BehindTelnet(tmp_path)) as modem:
        modem.replies["AT+CLCC"] = RINGS
        port = modem.on_tcp().replace("socket", "rfc2217")
        modem.listen()
        mmi = modem.open(port, settings={"baudrate": 65535, "flow_control": "rts-cts"})
        assert mmi.shows(user.Ringing())
        assert modem.commands == ["AT+CLCC"]
    assert (line.baudrate, line.bytesize, line.rtscts) == (65535, 8, True)


def test_telnet_may_be_cut_anywhere():
    stream = b"O\xff\xfb\x01K\xff\xff\xff\xfa\x2c\x65\xff\xff\xf0\xff\xf0\r"
    telnet = Telnet(9600, 1)
    data, answers = zip(*(telnet.receive(bytes([each])) for each in stream), strict=True)
    assert (b"".join(data), b"".join(answers)) == (b"OK\xff\r", b"\xff\xfe\x01")


@pytest.mark.parametrize("command", ["AT+CRC=1", "AT+CLCC", "ATA"])
def test_a_port_that_goes_away_for_a_moment(modem, tmp_path, command):
    link = tmp_path / "tty"
    link.symlink_to(modem.on_pty())

    def unplug():
        modem.replies |= {"AT+CRC=1": ["OK"], "ATA": ["OK"], "AT+CLCC": RINGS}
        link.unlink()
        modem.clock.after(0, modem.unplug)
        modem.clock.after(1, lambda: link.symlink_to(modem.on_pty()))

    modem.replies |= {"AT+CLCC": RINGS, command: unplug}
    mmi = modem.open("tty")
    mmi.perform(user.Answer())
    assert mmi.shows(user.Ringing())
    assert modem.received.count("ATA") == 1  # an action is never repeated blindly
    lost = "the AT port broke down before the modem answered ATA"
    assert mmi.receipt.reason == (lost if command == "ATA" else "")
