"""An MS with a radio of its own, behind the BTSs that a device file names."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import ExitStack, closing, contextmanager
from copy import copy
from dataclasses import dataclass, replace
from functools import partial

from ...bts.abis import AbisBaseStation
from ...bts.interface import BaseStation
from ...mmi import Action, BenchError, Mmi
from ...pics import Profile
from ...radio.clock import Clock
from ...realtime.process import Enclosure, Process
from ...realtime.scaled_clock import ScaledClock
from ..base import Bench, Device, DeviceError, Evidence, Running
from ..device_file.placeholders import Placeholders
from ..device_file.reading import fill
from ..external import ExternalDevice, OwnRadio, locate_program, most_lag
from .bench_file import BenchPlan, check_band
from .dry_run import DryRun
from .power import Command, PowerSwitch
from .site import Site, claim


class _OpenBench:
    """The BSC and the programs of a plan. They outlast the items, and restarts of the MS."""

    def __init__(self, plan: BenchPlan, clock: ScaledClock, profile: Profile) -> None:
        self._plan, self._folder, self.clock = plan, plan.wiring.folder, clock
        self._programs: list[tuple[str, Process]] = []
        self._btss: dict[int, Process] = {}
        with ExitStack() as cleanup:
            private, address = cleanup.enter_context(closing(Enclosure())).folder, plan.abis.address
            self.shared = {
                "listen": address,
                "network": address.rpartition(".")[0],
                "bench": str(private),
                "socket": str(private / "l1ctl"),
            }
            self._values = Placeholders(
                profile, private, cleanup, folder=self._folder, speed=1, **self.shared
            )
            for name, text in plan.files.items():
                (private / name).write_text(fill(text, self._values.__getitem__))
            for command in plan.programs:
                self._programs.append((command[0], cleanup.enter_context(self.run(command))))
            btss = enumerate(plan.abis.btss)
            told = tuple(replace(bts, account=partial(self._account, index)) for index, bts in btss)
            site = Site(
                clock, replace(plan.abis, btss=told), self._run_bts, plan.bts_commands.__getitem__
            )
            self.site = cleanup.enter_context(closing(site))
            self.close = cleanup.pop_all().close

    def fault(self) -> str | None:
        """Which program beside the BTSs has ended."""
        ended = (f"{name} has ended{each.account()}" for name, each in self._programs if each.ended)
        return next(ended, None)

    def _account(self, index: int) -> str:
        if fault := self.fault():
            return f"; {fault}"
        return self._btss[index].account() if index in self._btss else ""

    @contextmanager
    def _run_bts(self, index: int) -> Iterator[None]:
        with self.run(self._plan.bts_commands[index]) as self._btss[index]:
            yield

    @contextmanager
    def run(self, command: Command) -> Iterator[Process]:
        words = [
            locate_program(command, self._folder),
            *fill(command[1:], self._values.__getitem__),
        ]
        with (
            closing(Enclosure()) as enclosure,
            closing(Process(words, self._folder, {}, enclosure.group, self.clock)) as process,
        ):
            yield process


@dataclass(frozen=True)
class _RunningMs:
    ms: Running
    base_station: AbisBaseStation
    switches: Mapping[type[Action], Callable[[], None]]

    @property
    def mmi(self) -> Mmi:
        return self.ms.mmi

    @property
    def broken(self) -> bool:
        return self.ms.broken

    def doubt(self, *, failed: bool, evidence: Evidence = Evidence.NONE) -> str | None:
        doubt, lag = self.ms.doubt(failed=failed, evidence=evidence), self.base_station.take_lag()
        if not doubt and lag > most_lag(failed=failed, evidence=evidence):
            return f"the BTS or its transceiver stalled, and fell {lag:.1f} s behind the clock"
        return doubt

    def stop(self) -> None:
        self.ms.stop()


class AbisDevice(Device):
    """Each process takes the first bench that no other has, and keeps it for the run."""

    bench = "osmo-bts over Abis/IP, with an MS that has a radio of its own"
    external = True
    power_cycle = True

    def __init__(self, benches: Sequence[tuple[BenchPlan, ExternalDevice]]) -> None:
        self._benches, self.benches = benches, len(benches)
        self.restartable = all(ms.restartable for _, ms in benches)
        self.shareable = len(benches) > 1
        self._claim = ExitStack()
        self._index: int | None = None
        self._open: _OpenBench | None = None

    def check(self, profile: Profile, speed: float) -> None:
        if speed != 1:
            raise DeviceError(f"device {self.name}: a BTS runs in real time; leave out --gsm-speed")
        for plan, ms in self._benches:
            check_band(plan.abis.btss, profile.band)
            ms.name = self.name
            ms.check(profile, speed)
            for command in filter(None, (*plan.programs, *plan.bts_commands, *(plan.power or ()))):
                try:
                    locate_program(command, plan.wiring.folder)
                except DeviceError as error:
                    raise DeviceError(f"device {self.name}: {error}") from None

    def each_bench(self, connect_seconds: float) -> list[Device]:
        devices: list[Device] = []
        for plan, ms in self._benches:
            seconds = min(connect_seconds, plan.abis.connect_seconds)
            device = copy(self)
            device._benches = [
                (replace(plan, abis=replace(plan.abis, connect_seconds=seconds)), ms)
            ]
            devices.append(device)
        return devices

    def dry_run(self, profile: Profile) -> Device:
        plan, ms = self._benches[self._index or 0]
        return DryRun(plan.abis, hears=ms.hears(profile))

    def new_clock(self, speed: float) -> Clock:
        if self._open and self._open.fault():
            self._close_bench()
        return self._open.clock if self._open else ScaledClock(1)

    def open_base_station(self, clock: Clock, profile: Profile) -> BaseStation:
        assert isinstance(clock, ScaledClock)
        if self._index is None:
            self._index = claim([plan.abis.address for plan, _ in self._benches], self._claim)
        if self._open is None:
            try:
                self._open = _OpenBench(self._benches[self._index][0], clock, profile)
            except (DeviceError, OSError) as error:
                raise BenchError(f"the bench cannot be set up: {error}") from None
        clock.pause()
        self._open.site.base_station.take_lag()
        return self._open.site.access_filter

    def start(self, bench: Bench) -> Running:
        assert self._open
        assert self._index is not None
        plan, ms = self._benches[self._index]
        ms.own_radio = OwnRadio(self._open.shared, self._open.fault)
        running = ms.start(bench)
        switch = plan.power and PowerSwitch(plan.power, self._open.run, bench.clock, running.mmi)
        return _RunningMs(running, self._open.site.base_station, switch.switches if switch else {})

    def take_abis_capture(self) -> bytes:
        return self._open.site.take_capture() if self._open else b""

    def close_base_station(self, *, for_good: bool) -> None:
        if for_good:
            with self._claim:
                self._index = None
                self._close_bench()

    def _close_bench(self) -> None:
        bench, self._open = self._open, None
        if bench:
            bench.close()
