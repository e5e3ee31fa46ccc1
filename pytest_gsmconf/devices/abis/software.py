"""The reference MS behind a real osmo-bts-trx, on the software transceiver."""

from contextlib import ExitStack, closing
from dataclasses import replace
from functools import cached_property

from ...bts.abis import AbisConfiguration, BtsConfiguration
from ...bts.cells import RXLEV_BELOW_DBUV
from ...bts.interface import BaseStation
from ...pics import Profile
from ...radio.clock import Clock
from ...realtime.lockstep_clock import LockstepClock
from ...transceiver import BurstLayer1, Transceiver
from ..base import Bench, Device, Running
from ..reference import ReferenceDevice
from . import osmo_bts_trx
from .bench_file import check_band
from .dry_run import DryRun, Hearing
from .site import Site, claim

# Each bench takes the first of these that is free, with the BSC on .1 and the BTSs from .20 on.
_NETWORKS = [f"127.0.{number}" for number in range(40, 104)]
_FIRST_BTS = 20
# The transceiver's clock is a step ahead of the air.
_ADVANCE = 8
_RAMP_STEP = 100


class SoftwareBench(ReferenceDevice):
    """The BTSs start and end with the MS, so that no item leaves a trace in the next."""

    bench = "osmo-bts-trx over Abis/IP, with the reference MS on a software transceiver"
    has_utran = False
    benches = len(_NETWORKS)

    def __init__(self, btss: tuple[BtsConfiguration, ...]) -> None:
        super().__init__()
        self._btss = tuple(replace(bts, advance=_ADVANCE, ramp_step=_RAMP_STEP) for bts in btss)
        self._site: Site | None = None

    def check(self, profile: Profile, speed: float) -> None:
        check_band(self._btss, profile.band)
        osmo_bts_trx.check_installation(lockstep=True)

    def dry_run(self, profile: Profile) -> Device:
        return DryRun(self._declared, hears=True)

    @cached_property
    def _declared(self) -> AbisConfiguration:
        version = osmo_bts_trx.installed_version()
        return AbisConfiguration(tuple(replace(bts, version=version) for bts in self._btss))

    def new_clock(self, speed: float) -> Clock:
        return LockstepClock()

    def open_base_station(self, clock: Clock, profile: Profile) -> BaseStation:
        assert isinstance(clock, LockstepClock)
        with ExitStack() as cleanup:
            network = _NETWORKS[claim([f"{each}.1" for each in _NETWORKS], cleanup)]
            transceiver = cleanup.enter_context(closing(Transceiver(clock)))

            def start_bts(index: int) -> ExitStack:
                bts, address = self._btss[index], f"{network}.{_FIRST_BTS + index}"
                settings = osmo_bts_trx.BtsSettings(
                    address, f"{network}.1", profile.band, bts.unit_id, bts.carriers
                )
                with ExitStack() as running:
                    level = bts.level - RXLEV_BELOW_DBUV
                    link = transceiver.add_bts(address, trxs=bts.carriers, level=level)
                    running.callback(transceiver.remove_bts, link)
                    running.enter_context(closing(osmo_bts_trx.OsmoBtsTrx(settings, clock)))
                    return running.pop_all()

            abis = AbisConfiguration(self._btss, f"{network}.1")
            site = cleanup.enter_context(closing(Site(clock, abis, start_bts, lambda index: True)))
            self._site, self._air, self._cleanup = site, transceiver.air, cleanup.pop_all()
        return site.access_filter

    def start(self, bench: Bench) -> Running:
        layer1 = BurstLayer1(bench.clock, self._air)
        running = super().start(replace(bench, layer1=layer1))
        return Hearing(running, lambda: layer1.earpiece.sounds)

    def take_abis_capture(self) -> bytes:
        return self._site.take_capture() if self._site else b""

    def close_base_station(self, *, for_good: bool) -> None:
        if self._site:
            self._site = None
            self._cleanup.close()
