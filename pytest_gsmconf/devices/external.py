"""An MS outside this process, attached through L1CTL or by a radio of its own."""

import gc
import math
import socket
import time
from collections.abc import Callable, Mapping, Sequence
from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from ..mmi import BenchError
from ..pics import Profile
from ..radio.clock import Timer
from ..realtime.process import Enclosure, Process, find_program
from ..realtime.scaled_clock import ScaledClock
from .base import Bench, Device, DeviceError, Evidence, TellsSimState
from .device_file.placeholders import Placeholders
from .device_file.reading import Wiring, fill
from .l1ctl.server import Link, Listener
from .mmis.kind import MmiKind, OpenMmi
from .transcript import Source

# How late the bench or the MS may have been, in air time, for a verdict to stand. The shortest
# wait of an MS, T3124, is 0.32 s. A measured timer allows for the lag by itself.
MAX_LAG_OF_FAIL = 0.3
MAX_LAG_OF_PASS = 2.0
# Of the wall clock.
_WATCH_SECONDS = 1


def most_lag(*, failed: bool, evidence: Evidence) -> float:
    if evidence is Evidence.CONTENTS:
        return math.inf
    return MAX_LAG_OF_FAIL if failed and evidence is not Evidence.MESSAGE else MAX_LAG_OF_PASS


class OwnRadio(NamedTuple):
    """What a bench of BTSs gives its MS: placeholders, and why the bench has broken down."""

    placeholders: Mapping[str, str]
    fault: Callable[[], str | None]


class _OverTheAir(NamedTuple):
    """In place of a `Link`."""

    radio: OwnRadio
    process: Process | None

    def fault(self) -> str | None:
        if self.process and self.process.ended:
            return f"the MS has gone{self.process.account()}"
        return self.radio.fault()

    def has_unread(self) -> bool:
        return False


def _watch_for_failure(process: Process, clock: ScaledClock) -> Timer:
    """A program may fail while a child of it keeps the link to layer 1 open."""

    def check() -> None:
        if process.ended and not process.succeeded:
            timer.stop()
            raise BenchError(f"the MS has gone{process.account()}")

    timer = clock.every(_WATCH_SECONDS * clock.speed, check)
    return timer


def locate_program(command: Sequence[str], folder: Path) -> str:
    with ExitStack() as cleanup:
        known = Placeholders(Profile("", {}), folder, cleanup, folder=folder)
        name = fill(command[0], lambda name: known.get(name, f"{{{name}}}"))
    if (program := find_program(name, folder)) is None:
        where = f"in {folder}" if "/" in name else "on PATH"
        raise DeviceError(f"there is no program {name!r} to run {where}")
    return program


@dataclass
class _RunningMs:
    mmi: OpenMmi
    link: Link | _OverTheAir
    clock: ScaledClock
    cleanup: ExitStack

    def doubt(self, *, failed: bool, evidence: Evidence = Evidence.NONE) -> str | None:
        clock = self.clock
        clock.pause()  # what pytest does between items is no stall
        # What the bench has itself taken from the MS explains even a wrong message.
        if failed and (handicap := getattr(self.mmi, "handicap", None)):
            return str(handicap)
        if evidence is Evidence.CONTENTS:
            return None
        seen = evidence is Evidence.MESSAGE
        if not seen and (fault := self.link.fault()):
            return fault
        if clock.lag > most_lag(failed=failed, evidence=evidence):
            advice = "; try a lower --gsm-speed" if clock.speed > 1 else ""
            return (
                f"the bench or the MS stalled, and fell {clock.lag:.1f} s behind the clock{advice}"
            )
        doubt = None if evidence else self.mmi.doubt(failed=failed)
        if not doubt and evidence <= Evidence.ACTION_TAKEN and isinstance(self.mmi, TellsSimState):
            return self.mmi.sim_problem(failed=failed)
        return doubt

    @property
    def broken(self) -> bool:
        hangs = self.clock.lag > MAX_LAG_OF_PASS and self.link.has_unread()
        return hangs or self.link.fault() is not None

    def stop(self) -> None:
        self.cleanup.close()


class ExternalDevice(Device):
    bench = "virtual layer 1, with the MS as a program on L1CTL"
    external = True
    own_radio: OwnRadio | None = None

    def __init__(self, wiring: Wiring, mmi_kind: MmiKind) -> None:
        self.wiring, self._mmi_kind = wiring, mmi_kind
        self.restartable = bool(wiring.command)
        self.shareable = wiring.socket is None
        try:
            mmi_kind.check_settings(wiring.mmi_settings, wiring.folder)
        except DeviceError as error:
            raise DeviceError(f"[mmi]: {error}") from error
        self.shareable &= mmi_kind.is_shareable(wiring.mmi_settings)

    def check(self, profile: Profile, speed: float) -> None:
        if self.wiring.command:
            self._program()
        self._mmi_kind.check_profile(profile)

    def _program(self) -> str:
        try:
            return locate_program(self.wiring.command, self.wiring.folder)
        except DeviceError as error:
            raise DeviceError(f"device {self.name}: {error}") from None

    def hears(self, profile: Profile) -> bool:
        return self._mmi_kind.hears(self.wiring.mmi_settings, self.wiring.folder, profile)

    def new_clock(self, speed: float) -> ScaledClock:
        return ScaledClock(speed)

    def start(self, bench: Bench) -> _RunningMs:
        try:
            with ExitStack() as cleanup:
                return self._start(bench, cleanup)
        except (DeviceError, OSError) as error:
            raise BenchError(str(error)) from error

    def _start(self, bench: Bench, cleanup: ExitStack) -> _RunningMs:
        wiring, clock = self.wiring, bench.clock
        assert isinstance(clock, ScaledClock)
        enclosure = Enclosure()
        cleanup.callback(enclosure.close)
        values = Placeholders(
            bench.profile,
            enclosure.folder,
            cleanup,
            socket=(path := wiring.socket or enclosure.folder / "l1ctl"),
            folder=wiring.folder,
            speed=f"{clock.speed:g}",
        )
        if radio := self.own_radio:
            values.update(radio.placeholders)
        else:
            listener = Listener(path)
            cleanup.callback(listener.close)
        process = None
        if wiring.command:
            command = [self._program(), *fill(wiring.command[1:], values.__getitem__)]
            environment = self._prepare(bench, values, cleanup) | fill(
                wiring.environment, values.__getitem__
            )
            process = Process(command, wiring.folder, environment, enclosure.group, clock)
            cleanup.callback(process.close)
            process.on_line = lambda text: bench.transcript.add(Source.PROGRAM, clock.now, text)
            bench.transcript.flushes[Source.PROGRAM] = process.flush
        link: Link | _OverTheAir
        if radio:
            link = _OverTheAir(radio, process)
        else:
            connection = self._await(listener, process, str(path))
            link = Link(connection, clock, bench.layer1, process.account if process else str)
            cleanup.callback(link.close)
            self._connected(clock, link, cleanup)
            if process:
                cleanup.callback(_watch_for_failure(process, clock).stop)
        try:
            mmi = self._open_mmi(bench, values)
        except BenchError as error:
            raise BenchError(link.fault() or str(error)) from error
        cleanup.callback(mmi.close)
        # A full collection of pytest's objects would stall the clock.
        gc.freeze()
        cleanup.callback(gc.unfreeze)
        clock.pause()
        return _RunningMs(mmi, link, clock, cleanup.pop_all())

    def _prepare(
        self, bench: Bench, values: Mapping[str, str], cleanup: ExitStack
    ) -> dict[str, str]:
        """Write what the program needs, and return more variables for its environment."""
        return {}

    def _connected(self, clock: ScaledClock, link: Link, cleanup: ExitStack) -> None:
        """The program has reached layer 1."""

    def _open_mmi(self, bench: Bench, values: Mapping[str, str]) -> OpenMmi:
        settings = fill(self.wiring.mmi_settings, values.__getitem__)
        assert self._mmi_kind.open_mmi
        return self._mmi_kind.open_mmi(settings, self.wiring.folder, bench)

    def _await(self, listener: Listener, process: Process | None, path: str) -> socket.socket:
        seconds = self.wiring.start_seconds
        deadline = time.monotonic() + seconds
        while (connection := listener.accept(0.01)) is None:
            if process and process.ended:
                raise BenchError(f"the MS did not start{process.account()}")
            if time.monotonic() > deadline:
                account = process.account() if process else ""
                raise BenchError(f"no MS connected to {path} within {seconds:g} s{account}")
            if process:
                process.read_output()
        return connection
