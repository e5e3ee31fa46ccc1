"""Radio resource elements (TS 44.018 10.5.2)."""

from functools import cached_property
from typing import Self

import bitstring

from .errors import MalformedError
from .values import Code, Packed, Value, bits, pack, spare, unpack

AMR_RATES = (4.75, 5.15, 5.9, 6.7, 7.4, 7.95, 10.2, 12.2)  # kbit/s, by codec mode


class ChannelType(Code):
    """The channel type of 10.5.2.5, with sub-channel 0."""

    TCH_F = 1
    TCH_H = 2
    SDCCH_4 = 4
    SDCCH_8 = 8

    def __str__(self) -> str:
        return self.name.replace("_", "/")


def split_channel_number(number: int) -> tuple[ChannelType, int, int]:
    """Type, sub-channel and timeslot of the first octet of a channel description."""
    code, timeslot = divmod(number, 8)
    kind = 1 << code.bit_length() >> 1
    return ChannelType(kind), code - kind, timeslot


class ChannelDescription(Value):
    """10.5.2.5. A hopping channel has MAIO and HSN in place of an ARFCN."""

    kind: ChannelType
    timeslot: int
    tsc: int
    arfcn: int | None
    subchannel: int = 0
    maio: int = 0
    hsn: int = 0

    @cached_property
    def number(self) -> int:
        """The channel number of TS 48.058 9.3.1, which L1CTL uses too."""
        return (self.kind + self.subchannel) << 3 | self.timeslot

    @property
    def is_traffic(self) -> bool:
        return self.kind <= ChannelType.TCH_H

    def encode(self) -> bytes:
        if not (0 <= self.subchannel < self.kind and 0 <= self.timeslot < 8):
            raise ValueError(f"there is no {self.kind}({self.subchannel}) on TN {self.timeslot}")
        if self.arfcn is None:
            return pack("u8,u3,u1,u6,u6", self.number, self.tsc, 1, self.maio, self.hsn)
        return pack("u8,u3,u3,u10", self.number, self.tsc, 0, self.arfcn)

    @classmethod
    def decode(cls, octets: bytes, errors: list[str]) -> Self:
        number, tsc, hopping, frequency = unpack("u8,u3,u1,u12", octets)
        if not 8 <= number < 128:
            raise MalformedError(f"channel type {number >> 3:05b} is not a single-slot channel")
        kind, subchannel, timeslot = split_channel_number(number)
        if hopping:
            return cls(kind, timeslot, tsc, None, subchannel, *divmod(frequency, 64))
        return cls(kind, timeslot, tsc, frequency & 0x3FF, subchannel)

    def __str__(self) -> str:
        return self._text

    @cached_property
    def _text(self) -> str:
        sub = f"({self.subchannel})" * (self.kind != ChannelType.TCH_F)
        hopping = f"MAIO {self.maio} HSN {self.hsn}"
        carrier = hopping if self.arfcn is None else f"ARFCN {self.arfcn}"
        return f"{self.kind}{sub} TN {self.timeslot} TSC {self.tsc} {carrier}"


class ChannelMode(Code):
    """10.5.2.6."""

    SIGNALLING = 0x00
    SPEECH_1 = 0x01
    SPEECH_2 = 0x21
    SPEECH_3 = 0x41
    DATA_12_0 = 0x03
    DATA_6_0 = 0x0B
    DATA_3_6 = 0x13

    @property
    def is_speech(self) -> bool:
        return self & 0x0F == 1


class RrCause(Code):
    """10.5.2.31."""

    NORMAL_EVENT = 0
    ABNORMAL_UNSPECIFIED = 1
    CHANNEL_UNACCEPTABLE = 2
    TIMER_EXPIRED = 3
    NO_ACTIVITY = 4
    TIMING_ADVANCE_OUT_OF_RANGE = 8
    INVALID_MANDATORY_INFORMATION = 96
    MESSAGE_TYPE_UNKNOWN = 97
    PROTOCOL_ERROR_UNSPECIFIED = 111


class CellDescription(Value):
    """10.5.2.2."""

    arfcn: int
    ncc: int
    bcc: int

    def encode(self) -> bytes:
        high, low = divmod(self.arfcn, 256)
        return pack("u2,u3,u3,u8", high, self.ncc, self.bcc, low)

    @classmethod
    def decode(cls, octets: bytes, errors: list[str]) -> Self:
        high, ncc, bcc, low = unpack("u2,u3,u3,u8", octets)
        return cls(high << 8 | low, ncc, bcc)


class RequestReference(Packed):
    """10.5.2.30."""

    random_access: int = bits(8)
    t1: int = bits(5)
    t3: int = bits(6)
    t2: int = bits(5)

    @classmethod
    def of(cls, random_access: int, frame: int) -> Self:
        return cls(random_access, frame // 1326 % 32, frame % 51, frame % 26)


class MultiRateConfiguration(Value):
    """10.5.2.21aa. `start_mode` indexes `modes`; without it (ICMI 0) the implicit rule holds."""

    modes: tuple[int, ...]
    start_mode: int | None = None
    thresholds: tuple[tuple[int, int], ...] = ()  # each with its hysteresis, in 0.5 dB

    @property
    def mode_set(self) -> int:
        return sum(1 << mode for mode in self.modes)

    def encode(self) -> bytes:
        if len(self.thresholds) != len(self.modes) - 1:
            raise ValueError("a threshold stands between each two codec modes")
        if list(self.modes) != sorted(set(self.modes)):
            raise ValueError("the codec modes stand in rising order, each once")
        icmi = int(self.start_mode is not None)
        coded = bitstring.pack(
            "u3,u1,u1,u1,u2,u8", 1, 0, icmi, 0, self.start_mode or 0, self.mode_set
        )
        if self.thresholds:
            coded += bitstring.pack("u2", 0)
        for threshold, hysteresis in self.thresholds:
            coded += bitstring.pack("u6,u4", threshold, hysteresis)
        return coded.to_bytes()

    @classmethod
    def decode(cls, octets: bytes, errors: list[str]) -> Self:
        _, icmi, _, start_mode, mode_set = unpack("u4,u1,u1,u2,u8", octets)
        modes = tuple(mode for mode in range(8) if mode_set >> mode & 1)
        if not 1 <= len(modes) <= 4 or (icmi and start_mode >= len(modes)):
            raise MalformedError("it needs one to four codec modes, the start mode among them")
        pairs = unpack("u2" + ",u6,u4" * (len(modes) - 1), octets[2:])[1:] if modes[1:] else []
        thresholds = tuple(zip(pairs[::2], pairs[1::2], strict=True))
        return cls(modes, start_mode if icmi else None, thresholds)

    def __str__(self) -> str:
        rates = " ".join(str(AMR_RATES[mode]) for mode in self.modes)
        start = "ICMI 0" if self.start_mode is None else f"ICMI 1, start mode {self.start_mode}"
        steps = "".join(f", threshold {t / 2} dB hysteresis {h / 2} dB" for t, h in self.thresholds)
        return f"{rates} kbit/s, {start}{steps}"


class Synchronisation(Code):
    """10.5.2.39. With NCI, a timing advance that is out of range makes the handover fail."""

    NON_SYNCHRONISED = 0
    SYNCHRONISED = 1
    PRE_SYNCHRONISED = 2
    PSEUDO_SYNCHRONISED = 3
    NON_SYNCHRONISED_WITH_NCI = 4

    @property
    def kind(self) -> "Synchronisation":
        return Synchronisation(self & 3)

    @property
    def nci(self) -> bool:
        return bool(self & 4)

    @property
    def rot(self) -> bool:
        """Whether the observed time difference is to be reported."""
        return bool(self & 8)


class StartingTime(Packed):
    """10.5.2.38: a frame number modulo 42432."""

    t1: int = bits(5)
    t3: int = bits(6)
    t2: int = bits(5)

    @classmethod
    def of(cls, frame: int) -> Self:
        return cls(frame // 1326 % 32, frame % 51, frame % 26)

    @property
    def frame(self) -> int:
        return 51 * ((self.t3 - self.t2) % 26) + self.t3 + 1326 * self.t1

    def frames_after(self, frame: int) -> int:
        """How far it lies ahead of `frame`. It is negative if it has passed."""
        ahead = (self.frame - frame) % 42432
        return ahead if ahead <= 31623 else ahead - 42432

    def __str__(self) -> str:
        return f"frame {self.frame}"


class VgcsTargetMode(Packed):
    """10.5.2.42a. Target mode 1 is group transmit mode."""

    target_mode: int = bits(2, 1)
    cipher_key: int = bits(4, 0)
    spare_1: int = spare(2, 0b11)


class RachControl(Packed):
    """10.5.2.29, as codes: 0 is one retransmission, and 2 is five slots."""

    max_retransmissions: int = bits(2, 0)
    tx_integer: int = bits(4, 2)
    barred: bool = bits(1, False, bool)
    reestablishment_forbidden: bool = bits(1, False, bool)
    barred_classes: int = bits(16, 0)


class ControlChannels(Packed):
    """10.5.2.11. CCCH_CONF 1 is combined; BS_PA_MFRMS is coded less two."""

    msc_release_99: bool = bits(1, True, bool)
    attach: bool = bits(1, False, bool)
    bs_ag_blks_res: int = bits(3, 0)
    ccch_conf: int = bits(3, 1)
    spare_4: int = spare(5, compare=True)
    bs_pa_mfrms: int = bits(3, 3)
    t3212: int = bits(8, 0)

    @property
    def combined(self) -> bool:
        return self.ccch_conf == 1


class CellOptions(Packed):
    """10.5.2.3. DTX 2 forbids it."""

    spare_8: int = spare(1, compare=True)
    power_control: bool = bits(1, False, bool)
    dtx: int = bits(2, 2)
    radio_link_timeout: int = bits(4, 1)

    @property
    def timeout_blocks(self) -> int:
        return 4 * (self.radio_link_timeout + 1)


class CellSelection(Packed):
    """10.5.2.4. The hysteresis is in steps of 2 dB."""

    hysteresis: int = bits(3, 6)
    max_power: int = bits(5, 19)
    acs: bool = bits(1, False, bool)
    neci: bool = bits(1, False, bool)
    rxlev_access_min: int = bits(6, 0)
