"""Layer 1 primitives as L1CTL octets, for both ends of the socket. No I/O.

The encoders give whole messages with their length prefix. The decoders take one message as
`Framer` cuts it, raise only `DecodeError`, and give None for what needs no reaction.
"""

import struct
from collections.abc import Iterator, Sequence
from enum import IntEnum
from typing import Any

from ...codec import DecodeError, EncodeError
from ...codec.rr_elements import ChannelMode, StartingTime
from ...radio import primitives as l1

MAX_MESSAGE = 512
_BLOCK = 23
_MAX_CARRIERS = 64
# OsmocomBB takes messages of up to 256 octets.
_LEVELS_IN_A_MESSAGE = 40

_DONE = 1
_SACCH_LINK = 0x40
_FULL_RESET, _SCHEDULER_RESET = 1, 2
_BAD_BLOCK = 2
_NO_CELL = _NO_UIC = 0xFF

_UPLINK = "BB2x"  # channel, link
_DOWNLINK = "BBHIBxxB"  # channel, link, carrier, frame, level, CRC errors
_MODE = "BBxBBB"  # mode, audio path, AMR start, AMR set, receive only
_TUNE = _UPLINK + "BB132sBBB"  # TSC, hopping, frequencies, mode, audio path, receive only
_RETUNE = _UPLINK + "HBB132s"  # starting time, TSC, hopping, frequencies
_TRANSMITTER = _UPLINK + "bB2x"  # timing advance, power
# Carrier, level twice, and in the padding of OsmocomBB's entry the BSIC, if it is known.
_NEIGHBOUR, _BSIC_KNOWN = "HBBxB", 0x80
_HOPPING = "BBBx64H"  # HSN, MAIO, count, carriers
_SYNCHRONISE = "HH5xBxBx"  # carrier, time limit, bursts to look for, CCCH mode


class Type(IntEnum):
    NONE = 0x00
    FBSB_REQ = 0x01
    FBSB_CONF = 0x02
    DATA_IND = 0x03
    RACH_REQ = 0x04
    DM_EST_REQ = 0x05
    DATA_REQ = 0x06
    PM_REQ = 0x08
    PM_CONF = 0x09
    RACH_CONF = 0x0C
    RESET_REQ = 0x0D
    RESET_CONF = 0x0E
    DATA_CONF = 0x0F
    CCCH_MODE_REQ = 0x10
    CCCH_MODE_CONF = 0x11
    DM_REL_REQ = 0x12
    PARAM_REQ = 0x13
    DM_FREQ_REQ = 0x14
    CRYPTO_REQ = 0x15
    TCH_MODE_REQ = 0x18
    TCH_MODE_CONF = 0x19
    NEIGH_PM_REQ = 0x1A
    NEIGH_PM_IND = 0x1B
    TRAFFIC_REQ = 0x1C
    TRAFFIC_CONF = 0x1D
    TRAFFIC_IND = 0x1E


_DATA_IND, _BLOCK_HEADER = int(Type.DATA_IND), struct.Struct(">HB3x" + _DOWNLINK)


class Framer:
    """Cuts a stream into messages."""

    def __init__(self) -> None:
        self._rest = bytearray()

    def feed(self, octets: bytes) -> list[bytes]:
        rest = self._rest
        rest += octets
        messages = []
        while len(rest) >= 2:
            length = rest[0] << 8 | rest[1]
            if not 4 <= length <= MAX_MESSAGE:
                raise DecodeError("L1CTL", "length", 0, f"{length} is not 4 to {MAX_MESSAGE}")
            if len(rest) < 2 + length:
                break
            messages.append(bytes(rest[2 : 2 + length]))
            del rest[: 2 + length]
        return messages


def _pack(kind: Type, layout: str, *values: Any, tail: bytes = b"", flags: int = 0) -> bytes:
    try:
        body = struct.pack(">BB2x" + layout, kind, flags, *values) + tail
    except struct.error as error:
        raise EncodeError(f"L1CTL {kind.name}: {error}") from None
    return len(body).to_bytes(2) + body


# Asks nothing of the MS. The bench sends it to see that the MS still reads its socket.
PROBE = _pack(Type.NONE, "")


def traffic_confirmation(channel: int, frame: int) -> bytes:
    """No primitive stands for it: only an MS on L1CTL paces its frames by it."""
    return _pack(Type.TRAFFIC_CONF, _DOWNLINK, channel, 0, 0, frame, 0, 0)


def encode_request(request: l1.Request) -> bytes:
    match request:
        case l1.SendTraffic(channel, octets):
            return _pack(Type.TRAFFIC_REQ, _UPLINK, channel, 0, tail=octets)
        case l1.SendBlock(channel, sacch, octets):
            return _pack(Type.DATA_REQ, _UPLINK, channel, _SACCH_LINK * sacch, tail=octets)
        case l1.Reset(full):
            return _pack(Type.RESET_REQ, "B3x", _FULL_RESET if full else _SCHEDULER_RESET)
        case l1.MeasurePower(first, last):
            return _pack(Type.PM_REQ, "B3xHH", 1, first, last)
        case l1.MeasureNeighbours(carriers):
            return _pack(Type.NEIGH_PM_REQ, "Bx64H64x", len(carriers), *_padded(carriers))
        case l1.Synchronise(carrier, ccch_mode):
            return _pack(Type.FBSB_REQ, _SYNCHRONISE, carrier, 100, 0b111, ccch_mode)
        case l1.SetCcchMode(ccch_mode):
            return _pack(Type.CCCH_MODE_REQ, "B3x", ccch_mode)
        case l1.SendBurst(reference, offset, channel, sacch, combined, uic):
            burst = (reference, combined, offset, _NO_UIC if uic is None else uic)
            return _pack(Type.RACH_REQ, _UPLINK + "BBHB", channel, _SACCH_LINK * sacch, *burst)
        case l1.SetMode():
            return _pack_mode(Type.TCH_MODE_REQ, request)
        case l1.Tune():
            return _pack_tune(request)
        case l1.Retune(time, tsc, frequencies):
            return _pack(Type.DM_FREQ_REQ, _RETUNE, 0, 0, time.frame, tsc, *_hopping(frequencies))
        case l1.SetTransmitter(timing_advance, power):
            return _pack(Type.PARAM_REQ, _TRANSMITTER, 0, 0, timing_advance, power)
        case l1.Untune():
            return _pack(Type.DM_REL_REQ, _UPLINK, 0, 0)
        case l1.SetCipher((algorithm, key), channel):
            return _pack(Type.CRYPTO_REQ, _UPLINK + "BB", channel, 0, algorithm, len(key), tail=key)
    raise EncodeError(f"L1CTL has no message for {request}")


def _pack_block(block: l1.Block) -> bytes:
    """Most messages are these, so their layout is compiled once."""
    errors, octets = (0, block.octets) if block.octets else (_BAD_BLOCK, bytes(_BLOCK))
    length, link = _BLOCK_HEADER.size - 2 + len(octets), _SACCH_LINK * block.sacch
    place = (block.channel, link, block.carrier, block.frame, block.level, errors)
    try:
        return _BLOCK_HEADER.pack(length, _DATA_IND, *place) + octets
    except struct.error as error:
        raise EncodeError(f"L1CTL DATA_IND: {error}") from None


def encode_indication(indication: l1.Indication) -> bytes:
    match indication:
        case l1.Block():
            return _pack_block(indication)
        case l1.Traffic(channel, carrier, frame, level, octets):
            place = (channel, 0, carrier, frame, level, 0)
            return _pack(Type.TRAFFIC_IND, _DOWNLINK, *place, tail=octets)
        case l1.BlockSent(channel, sacch, frame):
            return _pack(Type.DATA_CONF, _DOWNLINK, channel, _SACCH_LINK * sacch, 0, frame, 0, 0)
        case l1.BurstSent(carrier, frame):
            return _pack(Type.RACH_CONF, _DOWNLINK, l1.RACH, 0, carrier, frame, 0, 0)
        case l1.ResetDone(full):
            return _pack(Type.RESET_CONF, "B3x", _FULL_RESET if full else _SCHEDULER_RESET)
        case l1.PowerLevels(levels, last):
            entries = [(carrier, level, level) for carrier, level in levels]
            return b"".join(_pack_levels(Type.PM_CONF, "HBB", entries, done=last))
        case l1.NeighbourLevels(levels, bsics):
            known = {carrier: _BSIC_KNOWN | bsic for carrier, bsic in bsics.items()}
            cells = [(carrier, level, level, known.get(carrier, 0)) for carrier, level in levels]
            return b"".join(_pack_levels(Type.NEIGH_PM_IND, _NEIGHBOUR, cells, done=False))
        case l1.Synchronised(carrier, frame, bsic, level):
            place = (l1.BCCH, 0, carrier, frame, level, 0)
            result = (_NO_CELL, 0) if bsic is None else (0, bsic)
            return _pack(Type.FBSB_CONF, _DOWNLINK + "2xBB", *place, *result)
        case l1.CcchModeSet(ccch_mode):
            return _pack(Type.CCCH_MODE_CONF, "B3x", ccch_mode)
        case l1.ModeSet(mode):
            return _pack_mode(Type.TCH_MODE_CONF, mode)
    raise EncodeError(f"L1CTL has no message for {indication}")


def _padded(carriers: Sequence[int]) -> list[int]:
    return [*carriers, *[0] * (_MAX_CARRIERS - len(carriers))]


def _pack_mode(kind: Type, mode: l1.SetMode) -> bytes:
    return _pack(
        kind, _MODE, mode.mode, mode.audio, mode.amr_start, mode.amr_set, mode.receive_only
    )


def _hopping(frequencies: l1.Frequencies) -> tuple[bool, bytes]:
    carriers, hsn, maio = frequencies
    if hsn is None:
        return False, carriers[0].to_bytes(2)
    return True, struct.pack(">" + _HOPPING, hsn, maio, len(carriers), *_padded(carriers))


def _pack_tune(tune: l1.Tune) -> bytes:
    channel, mode = (tune.channel, 0, tune.tsc, *_hopping(tune.frequencies)), tune.mode
    octets = _pack(Type.DM_EST_REQ, _TUNE, *channel, mode.mode, mode.audio, mode.receive_only)
    # DM_EST_REQ has no room for the AMR fields.
    return octets + _pack_mode(Type.TCH_MODE_REQ, mode) if mode.amr_set else octets


def _pack_levels(
    kind: Type, layout: str, levels: Sequence[tuple[int, ...]], *, done: bool
) -> Iterator[bytes]:
    for start in range(0, len(levels) or 1, _LEVELS_IN_A_MESSAGE):
        end = start + _LEVELS_IN_A_MESSAGE
        part = levels[start:end]
        values = [value for entry in part for value in entry]
        yield _pack(kind, layout * len(part), *values, flags=_DONE * (done and end >= len(levels)))


class _Reader:
    """The fields of one message, in order."""

    def __init__(self, message: bytes) -> None:
        self._message = message
        self._start = self._end = 0
        self.kind, self.flags = self.take("BB2x")

    def refusal(self, element: str, problem: str) -> DecodeError:
        names = {kind.value: kind.name for kind in Type}
        name = names.get(self._message[0], "message") if self._message else "message"
        return DecodeError(f"L1CTL {name}", element, self._start, problem)

    def take(self, layout: str, *, newer: int = 0) -> tuple[Any, ...]:
        """Older versions of L1CTL lack some of the last `newer` octets, which then count as 0."""
        self._start = self._end
        self._end += struct.calcsize(">" + layout)
        if len(self._message) >= self._end - newer:
            self._message = self._message.ljust(self._end, b"\0")
        if self._end > len(self._message):
            problem = f"the message has {len(self._message)} octets, and needs {self._end}"
            raise self.refusal("fields", problem)
        return struct.unpack_from(">" + layout, self._message, self._start)

    def rest(self) -> bytes:
        return self._message[self._end :]

    def levels(self, layout: str) -> list[Any]:
        levels = []
        while self._end < len(self._message):
            levels.append(self.take(layout))
        return levels

    def within(self, element: str, value: int, lowest: int, highest: int) -> int:
        if not lowest <= value <= highest:
            raise self.refusal(element, f"{value} is not {lowest} to {highest}")
        return value

    def carrier(self, value: int) -> int:
        self.within("ARFCN", value & ~l1.PCS, 0, 1023)
        return value

    def dedicated(self, channel: int) -> int:
        return self.within("channel number", channel, 0x08, 0x7F)

    def ccch_mode(self, value: int) -> l1.CcchMode:
        # The fourth mode is a combined CCCH with a CBCH.
        return l1.CcchMode(min(self.within("CCCH mode", value, 0, 3), l1.CcchMode.COMBINED))

    def mode(self, mode: int, audio: int, amr_start: int, amr_set: int, flags: int) -> l1.SetMode:
        if mode not in list(ChannelMode):
            raise self.refusal("channel mode", f"{mode:#04x} is not one that the bench has")
        return l1.SetMode(ChannelMode(mode), audio, bool(flags & 1), amr_set, amr_start)

    def frequencies(self, hopping: int, octets: bytes) -> l1.Frequencies:
        if hopping:
            hsn, maio, count, *carriers = struct.unpack(">" + _HOPPING, octets)
            del carriers[self.within("number of carriers", count, 1, _MAX_CARRIERS) :]
        else:
            hsn, maio, carriers = None, 0, [int.from_bytes(octets[:2])]
        return l1.Frequencies(tuple(map(self.carrier, carriers)), hsn, maio)

    def tune(self) -> l1.Tune:
        channel, _, tsc, hopping, octets, mode, audio, flags = self.take(_TUNE, newer=1)
        frequencies = self.frequencies(hopping, octets)
        return l1.Tune(
            self.dedicated(channel), tsc, frequencies, self.mode(mode, audio, 0, 0, flags)
        )


def decode_request(message: bytes) -> l1.Request | None:
    read = _Reader(message)
    match read.kind:
        case Type.TRAFFIC_REQ:
            return l1.SendTraffic(read.dedicated(read.take(_UPLINK)[0]), read.rest())
        case Type.DATA_REQ:
            channel, link, block = read.take(f"{_UPLINK}{_BLOCK}s")
            return l1.SendBlock(read.dedicated(channel), bool(link & _SACCH_LINK), block)
        case Type.RESET_REQ:
            return l1.Reset(read.take("B")[0] != _SCHEDULER_RESET)
        case Type.PM_REQ:
            first, last = map(read.carrier, read.take("4xHH"))
            if (first ^ last) & l1.PCS:
                raise read.refusal("range", "only one of its ends is in the 1900 band")
            return l1.MeasurePower(first, last)
        case Type.NEIGH_PM_REQ:
            count, *carriers = read.take("Bx64H")
            del carriers[read.within("number of carriers", count, 0, _MAX_CARRIERS) :]
            return l1.MeasureNeighbours(tuple(map(read.carrier, carriers)))
        case Type.FBSB_REQ:
            carrier, _, _, ccch_mode = read.take(_SYNCHRONISE)
            return l1.Synchronise(read.carrier(carrier), read.ccch_mode(ccch_mode))
        case Type.CCCH_MODE_REQ:
            return l1.SetCcchMode(read.ccch_mode(*read.take("B")))
        case Type.RACH_REQ:
            channel, link, reference, combined, offset = read.take(_UPLINK + "BBH")
            uic = next(iter(read.rest()), _NO_UIC)  # older versions have none
            # Older versions of L1CTL leave the channel number of the RACH at zero.
            channel = l1.RACH if channel in (0, l1.RACH) else read.dedicated(channel)
            code = None if uic == _NO_UIC or channel == l1.RACH else uic
            return l1.SendBurst(
                reference, offset, channel, bool(link & _SACCH_LINK), bool(combined), code
            )
        case Type.TCH_MODE_REQ:
            return read.mode(*read.take(_MODE, newer=2))
        case Type.DM_EST_REQ:
            return read.tune()
        case Type.DM_REL_REQ:
            return l1.Untune()
        case Type.CRYPTO_REQ:
            channel, _, algorithm, length = read.take(_UPLINK + "BB")
            (key,) = read.take(f"{length}s")
            return l1.SetCipher(l1.Cipher(algorithm, key) if algorithm else l1.Cipher(), channel)
        case Type.DM_FREQ_REQ:
            _, _, frame, tsc, hopping, octets = read.take(_RETUNE)
            return l1.Retune(StartingTime.of(frame), tsc, read.frequencies(hopping, octets))
        case Type.PARAM_REQ:
            return l1.SetTransmitter(*read.take(_UPLINK + "bB")[2:])
        case Type.NONE:
            return None
    raise read.refusal("type", f"{read.kind:#04x} is not a request that the bench serves")


def decode_indication(message: bytes) -> l1.Indication | None:
    read = _Reader(message)
    match read.kind:
        case Type.TRAFFIC_IND:
            channel, _, carrier, frame, level, _ = read.take(_DOWNLINK)
            return l1.Traffic(channel, carrier, frame, level, read.rest())
        case Type.DATA_IND:
            channel, link, carrier, frame, level, errors = read.take(_DOWNLINK)
            block = None if errors >= _BAD_BLOCK else read.take(f"{_BLOCK}s")[0]
            return l1.Block(channel, bool(link & _SACCH_LINK), carrier, frame, level, block)
        case Type.DATA_CONF:
            channel, link, _, frame, _, _ = read.take(_DOWNLINK)
            return l1.BlockSent(channel, bool(link & _SACCH_LINK), frame)
        case Type.RACH_CONF:
            return l1.BurstSent(*read.take(_DOWNLINK)[2:4])
        case Type.RESET_CONF:
            return l1.ResetDone(read.take("B")[0] != _SCHEDULER_RESET)
        case Type.PM_CONF:
            return l1.PowerLevels(read.levels("HBx"), bool(read.flags & _DONE))
        case Type.NEIGH_PM_IND:
            cells = read.levels(_NEIGHBOUR)
            bsics = {carrier: bsic & 63 for carrier, _, _, bsic in cells if bsic & _BSIC_KNOWN}
            return l1.NeighbourLevels([each[:2] for each in cells], bsics)
        case Type.FBSB_CONF:
            _, _, carrier, frame, level, _, result, bsic = read.take(_DOWNLINK + "2xBB")
            return l1.Synchronised(carrier, frame, None if result else bsic, level)
        case Type.CCCH_MODE_CONF:
            return l1.CcchModeSet(read.ccch_mode(*read.take("B")))
        case Type.TCH_MODE_CONF:
            return l1.ModeSet(read.mode(*read.take(_MODE)))
    return None
