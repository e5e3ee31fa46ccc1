"""Elements that several protocols share (TS 24.008 10.5.1)."""

from typing import NamedTuple, Self

from .errors import MalformedError
from .values import Code, Packed, Value, bits, pack, spare, unpack

NO_KEY = 7  # the CKSN of TS 24.008 10.5.1.2 that means that no key is available
DELETED_LAC = 0xFFFE  # TS 23.003 4.1


def swap_halves(octets: bytes) -> str:
    """Hexadecimal digits in BCD order: the low half of each octet first."""
    return octets[::-1].hex()[::-1]


def join_halves(digits: str) -> bytes:
    """The inverse of `swap_halves`, with a filler after an odd count of digits."""
    return bytes.fromhex((digits + "f" * (len(digits) % 2))[::-1])[::-1]


class Plmn(NamedTuple):
    """A network, as the first three octets of 10.5.1.3 name it."""

    mcc: str
    mnc: str

    @property
    def country(self) -> str:
        """The MCCs 310 to 316 are one country (TS 23.122 annex B)."""
        return "310" if "310" <= self.mcc <= "316" else self.mcc

    def encode(self) -> bytes:
        return join_halves(self.mcc + (self.mnc[2:] or "f") + self.mnc[:2])

    @classmethod
    def listed(cls, octets: bytes) -> tuple[Self, ...]:
        """10.5.1.13."""
        each = (swap_halves(octets[at : at + 3]) for at in range(0, len(octets) - 2, 3))
        return tuple(cls(digits[:3], digits[4:] + digits[3].strip("f")) for digits in each)


class LocationArea(Value):
    """10.5.1.3."""

    mcc: str
    mnc: str
    lac: int

    @property
    def plmn(self) -> Plmn:
        return Plmn(self.mcc, self.mnc)

    def encode(self) -> bytes:
        return self.plmn.encode() + self.lac.to_bytes(2)

    @classmethod
    def decode(cls, octets: bytes, errors: list[str]) -> Self:
        digits = swap_halves(octets[:3])
        return cls(digits[:3], digits[4:] + digits[3].strip("f"), int.from_bytes(octets[3:]))

    def __str__(self) -> str:
        return f"{self.mcc}-{self.mnc} LAC {self.lac}"


class IdentityType(Code):
    NONE = 0
    IMSI = 1
    IMEI = 2
    IMEISV = 3
    TMSI = 4


class MobileIdentity(Value):
    """10.5.1.4. The digits of a TMSI are hexadecimal."""

    kind: IdentityType
    digits: str = ""

    @classmethod
    def tmsi(cls, value: int) -> Self:
        return cls(IdentityType.TMSI, f"{value:08x}")

    def encode(self) -> bytes:
        if self.kind == IdentityType.TMSI:
            return b"\xf4" + bytes.fromhex(self.digits)
        return join_halves(f"{len(self.digits) % 2 << 3 | self.kind:x}{self.digits}")

    @classmethod
    def decode(cls, octets: bytes, errors: list[str]) -> Self:
        first_digit, odd, kind = unpack("u4,u1,u3", octets)
        if kind == IdentityType.NONE:
            return cls(IdentityType.NONE)
        if kind == IdentityType.TMSI:
            if len(octets) != 5:
                raise MalformedError(f"a TMSI has 4 octets, not {len(octets) - 1}")
            digits, filler = octets[1:].hex(), "" if odd else f"{first_digit:x}"
        else:
            digits = swap_halves(octets)[1:]
            digits, filler = (digits, "f") if odd else (digits[:-1], digits[-1])
            if not digits.isdecimal():
                raise MalformedError(f"{digits!r} is not a string of decimal digits")
        if filler != "f":
            errors.append("identity-filler")
        return cls(IdentityType(kind), digits)

    def __str__(self) -> str:
        return f"{self.kind.name} {self.digits}".strip()


class Classmark1(Packed):
    """10.5.1.5. The RF power capability is the power class less one."""

    spare_8: int = spare(1, checked=True)
    revision: int = bits(2, 2)
    early_sending: bool = bits(1, False, bool)
    a5_1_missing: bool = bits(1, False, bool)
    rf_power: int = bits(3, 3)


class Classmark2(Classmark1):
    """10.5.1.6."""

    spare_16: int = spare(1, checked=True)
    pseudo_synchronisation: bool = bits(1, False, bool)
    ss_screening: int = bits(2, 1)
    short_messages: bool = bits(1, False, bool)
    vbs: bool = bits(1, False, bool)
    vgcs: bool = bits(1, False, bool)
    extended_band: bool = bits(1, False, bool)
    classmark_3: bool = bits(1, False, bool)
    spare_23: int = spare(1, checked=True)
    location_services: bool = bits(1, False, bool)
    ucs2: bool = bits(1, False, bool)
    solsa: bool = bits(1, False, bool)
    service_prompt: bool = bits(1, False, bool)
    a5_3: bool = bits(1, False, bool)
    a5_2: bool = bits(1, False, bool)


class GroupCallReference(Value):
    """10.5.1.9. `vgcs` is the service flag; the priority is its code, 1 for level 4."""

    reference: int
    vgcs: bool = True
    acknowledge: bool = False
    priority: int = 0
    cipher_key: int = 0

    def encode(self) -> bytes:
        flags = int(self.vgcs), int(self.acknowledge)
        layout = "u27,u1,u1,u3,u4,u4"
        return pack(layout, self.reference, *flags, self.priority, self.cipher_key, 0)

    @classmethod
    def decode(cls, octets: bytes, errors: list[str]) -> Self:
        reference, vgcs, acknowledge, priority, key = unpack("u27,u1,u1,u3,u4", octets)
        return cls(reference, bool(vgcs), bool(acknowledge), priority, key)
