"""A stand-in for a bench, which shows without a radio where a case will meet its limits."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from ...bts.abis import AbisConfiguration, declared_capabilities
from ...bts.interface import BaseStation
from ...bts.own import VirtualBaseStation, VirtualLayer1
from ...mmi import Action, Audio, CannotTell, Mmi, Sign
from ...pics import Profile
from ...radio.clock import Clock
from ...radio.primitives import SPEAKER
from ..base import Bench, Evidence, Running
from ..reference import ReferenceDevice


@dataclass(frozen=True)
class Hearing:
    """A running reference MS, with somebody who listens to it."""

    running: Running
    sounds: Callable[[], bool]
    broken = False

    @property
    def mmi(self) -> Mmi:
        return self

    def perform(self, action: Action) -> None:
        self.running.mmi.perform(action)

    def shows(self, sign: Sign) -> bool:
        return self.sounds() if isinstance(sign, Audio) else self.running.mmi.shows(sign)

    def doubt(self, *, failed: bool, evidence: Evidence = Evidence.NONE) -> str | None:
        return self.running.doubt(failed=failed, evidence=evidence)

    def stop(self) -> None:
        self.running.stop()


class DryRun(ReferenceDevice):
    """The reference MS on the virtual layer 1. `hears` is whether the MMI can confirm `Audio`."""

    name = "the bench"
    has_utran = False

    def __init__(self, abis: AbisConfiguration, *, hears: bool) -> None:
        super().__init__()
        self._abis, self._hears = abis, hears

    def open_base_station(self, clock: Clock, profile: Profile) -> BaseStation:
        self._layer1 = VirtualLayer1(clock)
        return VirtualBaseStation(clock, self._layer1, declared_capabilities(self._abis))

    def start(self, bench: Bench) -> Running:
        return Hearing(super().start(replace(bench, layer1=self._layer1)), self._sounds)

    def _sounds(self) -> bool:
        if not self._hears:
            raise CannotTell("the [mmi] of the device cannot tell whether there is sound")
        return bool(self._layer1.mode.audio & SPEAKER)
