"""The contract between the suite and a device."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from enum import IntEnum
from typing import Protocol, runtime_checkable

from ..bts.interface import BaseStation
from ..mmi import Action, Mmi
from ..pics import Profile
from ..radio.clock import Clock
from ..radio.primitives import Layer1
from ..radio.uu import Uu
from .transcript import Transcript

EQUIPMENT = ("maker", "model", "firmware", "imei")


class DeviceError(ValueError):
    """The device cannot be used as it is described. The text is for the user."""


@dataclass(frozen=True)
class Bench:
    """What a device is wired to."""

    profile: Profile
    clock: Clock
    layer1: Layer1
    uu: Uu
    transcript: Transcript = field(default_factory=Transcript)


class Evidence(IntEnum):
    """What the air showed of a failed step. Each outranks more doubts than the one before."""

    NONE = 0
    ACTION_TAKEN = 1  # nothing, but the MS had been seen to act on the user's latest action
    EMISSION = 2  # a burst, a link's end or an RR message: short timers bring these about too
    MESSAGE = 3  # a message of MM or above, whose timers run for 10 s and more
    CONTENTS = 4  # the awaited message, wrong in a way that no timer explains


@dataclass(frozen=True)
class KnownFailure:
    """Covers the items of `case` that have these `params`. Each of them must end as stated."""

    case: str
    reason: str
    params: Mapping[str, str] = field(default_factory=dict)
    step: str | None = None
    verdict: str = "fail"  # or "inconclusive"
    says: str = ""  # words in the reason for the verdict


class Running(Protocol):
    """A started MS. If it breaks down, it raises `BenchError` from a callback of the clock."""

    @property
    def mmi(self) -> Mmi: ...

    @property
    def broken(self) -> bool:
        """Whether it can serve no further item."""

    def doubt(self, *, failed: bool, evidence: Evidence = Evidence.NONE) -> str | None:
        """Why the item that has just ended, with a failed step or without, proves nothing."""

    def stop(self) -> None: ...


@runtime_checkable
class TellsEquipment(Protocol):
    """An MMI through which the MS says what it is."""

    def equipment(self, names: Iterable[str]) -> dict[str, str] | None:
        """Those of these names of `EQUIPMENT` that it tells, or None if it cannot be asked now."""


@runtime_checkable
class TellsSimState(Protocol):
    """An MMI through which the MS says whether it can use its SIM."""

    def sim_problem(self, *, failed: bool) -> str | None:
        """After a test item: why the MS cannot use the SIM that it should have."""


@runtime_checkable
class Unpluggable(Protocol):
    """An MMI whose line goes with the power of the MS."""

    def unplug(self) -> None: ...

    def plug_in(self) -> None: ...


@runtime_checkable
class HasSwitches(Protocol):
    """A running MS for which the bench performs some actions itself, and not through the MMI."""

    @property
    def switches(self) -> Mapping[type[Action], Callable[[], None]]: ...


class Device(ABC):
    """One kind of MS. Nothing is started before `start`."""

    name: str
    # What its file says of the MS itself.
    description: Mapping[str, object] | None = None
    # For the report: how the MS is attached, and what its file says of `EQUIPMENT`.
    bench: str = ""
    equipment: Mapping[str, str] = {}
    pics: str = "full"
    pixit: str | None = None
    waivers: tuple[str, ...] = ()
    known_failures: tuple[KnownFailure, ...] = ()
    # Whether several can run side by side, and whether each item gets a new one.
    shareable: bool = True
    restartable: bool = True
    # Whether it runs outside this process, so that time follows the wall clock.
    external: bool = False
    has_utran: bool = False
    # The most workers that it can serve, if there is a limit.
    benches: int | None = None
    # Whether an item that ends `inconclusive`, as `dry_run` foresees, is a known failure.
    accept_limits: bool = False
    # Whether an MS that stays on is switched off and on at first, and after a bad item.
    power_cycle: bool = False

    def check(self, profile: Profile, speed: float) -> None:  # noqa: B027
        """Raise `DeviceError` for what would stop every item, such as a missing program."""

    @abstractmethod
    def new_clock(self, speed: float) -> Clock: ...

    @abstractmethod
    def start(self, bench: Bench) -> Running:
        """Raises `BenchError`, and then leaves nothing running."""

    def open_base_station(self, clock: Clock, profile: Profile) -> BaseStation | None:
        """Its own, in place of the virtual one. It comes before `start`, and raises likewise."""
        return None

    def close_base_station(self, *, for_good: bool) -> None:  # noqa: B027
        """The MS has been stopped. Unless it is `for_good`, the base station may stay on."""

    def each_bench(self, connect_seconds: float) -> "list[Device]":
        """Its benches as devices, which wait no longer than this for a BTS."""
        return [self]

    def take_abis_capture(self) -> bytes:
        """The Abis traffic since the last call as a pcap file, if there was any."""
        return b""

    def dry_run(self, profile: Profile) -> "Device | None":
        """The reference MS, in process, behind the limits of its own base station."""
        return None
