"""Where the BSC listens, and which BTSs it takes."""

from collections.abc import Callable
from dataclasses import dataclass
from ipaddress import IPv4Address

from ..cells import BCC, NCC

MOST_CARRIERS = 8
_LOOPBACK = "127.0.0.1"


@dataclass(frozen=True)
class BtsConfiguration:
    """One osmo-bts. A wrong value raises `ValueError`."""

    # The address that its connections come from, and the two numbers of its `ipa unit-id`.
    address: str = _LOOPBACK
    unit_id: tuple[int, int] = (1, 0)
    carriers: int = 1
    # One for each carrier, the BCCH first. Without them it follows the cell.
    arfcns: tuple[int, ...] = ()
    # In dBµV emf at the MS at full power, and the most dB that it can go below that.
    level: int = 63
    most_reduction: int = 0
    # Its `power-ramp step-size` in dB, for a `step-interval` of 1 s.
    ramp_step: int = 2
    bsic: int = NCC << 3 | BCC
    # The frames by which it prepares a block ahead: `fn-advance` and `rts-advance` together.
    advance: int = 5
    # Of osmo-bts, to know its capabilities before it has connected.
    version: tuple[int, int] | None = None
    # Starts or restarts its process. Without this it must come back by itself when OML has ended.
    restart: Callable[[], object] | None = None
    # What is known of its process, to end a sentence with.
    account: Callable[[], str] = str

    def __post_init__(self) -> None:
        _check_address(self.address)
        ranges = (
            ("the site of the unit id", self.unit_id[0], 0, 65534),
            ("the BTS of the unit id", self.unit_id[1], 0, 255),
            ("the number of carriers", self.carriers, 1, MOST_CARRIERS),
            ("the level", self.level, 0, 120),
            ("the most reduction", self.most_reduction, 0, 100),
            ("the ramp step", self.ramp_step, 1, 100),
            ("the BSIC", self.bsic, 0, 63),
            ("the advance", self.advance, 0, 60),
            *(("an ARFCN", arfcn, 0, 1023) for arfcn in self.arfcns),
        )
        for name, value, least, most in ranges:
            if not least <= value <= most:
                raise ValueError(f"{name} is {value}, and must be from {least} to {most}")
        if self.arfcns and not len(self.arfcns) == len(set(self.arfcns)) == self.carriers:
            raise ValueError(f"{self} needs {self.carriers} different ARFCNs, one for each carrier")

    def __str__(self) -> str:
        return f"the BTS {self.unit_id[0]}/{self.unit_id[1]} at {self.address}"


@dataclass(frozen=True)
class AbisConfiguration:
    """The n-th BTS carries the n-th cell. A wrong value raises `ValueError`."""

    btss: tuple[BtsConfiguration, ...]
    address: str = _LOOPBACK
    # In wall time. With its default ramp, osmo-bts may take half a minute to go off the air.
    connect_seconds: float = 60

    def __post_init__(self) -> None:
        _check_address(self.address)
        if not self.btss:
            raise ValueError("at least one BTS is needed")
        if len({(bts.address, bts.unit_id) for bts in self.btss}) < len(self.btss):
            raise ValueError("two BTSs have the same address and unit id")
        if not self.connect_seconds > 0:
            raise ValueError("the wait for a BTS to connect must be more than 0 s")


def _check_address(text: str) -> None:
    try:
        address = IPv4Address(text)
    except ValueError:
        raise ValueError(f"{text!r:.60} is no IPv4 address, such as 127.0.0.1") from None
    if address.is_unspecified or address.is_multicast or address.is_reserved:
        raise ValueError(f"{text} is not the address of one host")
