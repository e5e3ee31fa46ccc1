"""osmo-bts-trx as the BTS of the software transceiver: its configuration and its process."""

import os
import re
import signal
import socket
import subprocess
from contextlib import ExitStack, closing
from dataclasses import dataclass
from pathlib import Path

from ...mmi import BenchError
from ...radio.bands import Band
from ...realtime import faketime
from ...realtime.lockstep_clock import LockstepClock
from ...realtime.process import Enclosure, Process, find_program
from ...realtime.process_state import ProcessState
from ...realtime.scaled_clock import ScaledClock
from ...realtime.stepped_clock import BUSY_SECONDS
from ...transceiver import check_libraries
from ...transceiver.bts_link import BTS_PORT, MOST_TRXS, TRANSCEIVER_PORT, check_loopback
from ..base import DeviceError

PROGRAM = "osmo-bts-trx"
# These bands have the ARFCNs of GSM 750 here.
_BAND_NAMES = {"710": "750", "810": "750"}
_CTRL_PORT = 4238
_IPA_PONG = bytes([0, 1, 0xFE, 1])
_WAKING_SECONDS = 1.0


@dataclass(frozen=True)
class BtsSettings:
    """Each BTS needs an `address` of its own, which its transceiver shares. Raises `BenchError`."""

    address: str
    bsc_address: str
    band: Band
    unit_id: tuple[int, int] = (1, 0)  # site and BTS
    trxs: int = 1

    def __post_init__(self) -> None:
        check_loopback(self.address)
        check_loopback(self.bsc_address)
        if not 1 <= self.trxs <= MOST_TRXS:
            raise BenchError(f"a BTS has 1 to {MOST_TRXS} TRXs, not {self.trxs}")


def configuration(settings: BtsSettings, folder: Path) -> str:
    address, trxs, band = settings.address, range(settings.trxs), settings.band.name
    lines = [
        "log stderr",
        " logging color 0",
        " logging print category 1",
        " logging level set-all error",
        # Unless OML gives Intave, there is an error for each idle channel in each SACCH period.
        " logging level l1c fatal",
        "line vty",
        f" bind {address}",
        "ctrl",
        f" bind {address}",
        "phy 0",
        f" osmotrx ip local {address}",
        f" osmotrx ip remote {address}",
        f" osmotrx base-port local {BTS_PORT}",
        f" osmotrx base-port remote {TRANSCEIVER_PORT}",
        # The clock indications are ahead already.
        " osmotrx fn-advance 0",
        " osmotrx rts-advance 1",
        *(f" instance {trx}" for trx in trxs),
        "bts 0",
        f" band {_BAND_NAMES.get(band, band)}",
        f" ipa unit-id {settings.unit_id[0]} {settings.unit_id[1]}",
        f" oml remote-ip {settings.bsc_address}",
        f" pcu-socket {folder / 'pcu'}",
    ]
    for trx in trxs:
        lines += [
            f" trx {trx}",
            # A level changes in one step.
            "  power-ramp max-initial 50 dBm",
            "  power-ramp step-size 100 dB",
            f"  phy 0 instance {trx}",
        ]
    return "\n".join(lines) + "\n"


def check_installation(*, lockstep: bool) -> None:
    """Raises `DeviceError`."""
    try:
        _program()
        check_libraries()
        if lockstep:
            faketime.find_library(PROGRAM)
    except BenchError as error:
        raise DeviceError(str(error)) from None


def installed_version() -> tuple[int, int] | None:
    try:
        told = subprocess.run(
            [_program(), "--version"], capture_output=True, timeout=BUSY_SECONDS, check=False
        )
    except (BenchError, OSError, subprocess.TimeoutExpired):
        return None
    found = re.search(rb"version (\d+)\.(\d+)", told.stdout)
    return (int(found[1]), int(found[2])) if found else None


def _program() -> str:
    if program := find_program(PROGRAM, Path.cwd()):
        return program
    raise BenchError(f"{PROGRAM} is not on PATH; install the package osmo-bts")


def prepare(
    settings: BtsSettings, folder: Path, time_file: Path | None
) -> tuple[list[str], dict[str, str]]:
    """Write the configuration into a private folder. Return the command and its environment."""
    path = folder / "osmo-bts.cfg"
    path.write_text(configuration(settings, folder))
    environment = (
        faketime.environment(faketime.find_library(PROGRAM), time_file) if time_file else {}
    )
    return [_program(), "-c", str(path)], environment


class OsmoBtsTrx:
    """A running BTS: in lockstep on a `LockstepClock`, and else in real time."""

    def __init__(self, settings: BtsSettings, clock: ScaledClock) -> None:
        """Raises `BenchError`, and then leaves nothing running."""
        lockstep = clock if isinstance(clock, LockstepClock) else None
        if not lockstep and clock.speed != 1:
            raise BenchError(f"{PROGRAM} runs either in lockstep or at speed 1")
        with ExitStack() as cleanup:
            # One for each BTS, as closing a process ends its whole group.
            enclosure = cleanup.enter_context(closing(Enclosure()))
            folder, time_file = enclosure.folder, enclosure.folder / "time"
            if lockstep:
                cleanup.enter_context(lockstep.published(time_file))
            command, environment = prepare(settings, folder, time_file if lockstep else None)
            self.process = Process(command, folder, environment, enclosure.group, clock)
            cleanup.callback(self._end)
            if lockstep:
                self._state = cleanup.enter_context(closing(ProcessState(self.process.pid)))
                lockstep.busy.append(self._busy)
                cleanup.callback(lockstep.busy.remove, self._busy)
                lockstep.when_at_rest(lambda: faketime.unlink_shared_memory(self.process.pid))
                cleanup.enter_context(closing(_Waker(settings.address, self.process, lockstep)))
            self._cleanup = cleanup.pop_all()

    def close(self) -> None:
        self._cleanup.close()

    def _busy(self) -> bool:
        return self._state.busy() and not self.process.ended

    def _end(self) -> None:
        # On SIGTERM it would wait for the transceiver, which is not served meanwhile.
        if not self.process.ended:
            os.kill(self.process.pid, signal.SIGKILL)
        self.process.close()
        faketime.unlink_shared_memory(self.process.pid)


class _Waker:
    """Only input makes a BTS in lockstep look at its timers, and without OML it takes no clock.

    So that it connects again, its CTRL port gets a PONG now and then, which needs no answer.
    """

    def __init__(self, address: str, process: Process, clock: LockstepClock) -> None:
        self._address, self._process, self._clock = address, process, clock
        self._socket: socket.socket | None = None
        self._timer = clock.after(_WAKING_SECONDS, self._due)

    def close(self) -> None:
        self._timer.stop()
        self._disconnect()

    def _disconnect(self) -> None:
        if self._socket:
            self._socket.close()
        self._socket = None

    def _due(self) -> None:
        self._timer = self._clock.after(_WAKING_SECONDS, self._due)
        self._clock.when_at_rest(self._wake)

    def _wake(self) -> None:
        if not self._timer.running or self._process.ended:
            return
        try:
            if not self._socket:
                self._socket = socket.create_connection((self._address, _CTRL_PORT), BUSY_SECONDS)
                self._socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            self._socket.sendall(_IPA_PONG)
        except OSError:
            self._disconnect()  # the BTS is ending, which its BSC will see
