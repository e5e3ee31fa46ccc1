"""Octets to messages."""

from functools import lru_cache
from typing import Any, NamedTuple

from .broadcast import NotificationNch
from .encoding import EXTENDED_TI
from .errors import CodingError, DecodeError, MalformedError
from .formats import Format, Wire
from .message import REGISTRY, SHORT_HEADER, WITH_TI, Discriminator, Message, UnknownMessage

# The bits of the message type octet that hold N(SD) (TS 24.007 11.2.3.2.2).
_SEQUENCE_BITS: dict[int, int] = {
    Discriminator.MM: 0xC0,
    Discriminator.CC: 0xC0,
    Discriminator.SS: 0xC0,
    Discriminator.GCC: 0x40,
    Discriminator.BCC: 0x40,
}


class Decoded(NamedTuple):
    message: Message
    errors: tuple[CodingError, ...]


@lru_cache(maxsize=2048)
def decode(octets: bytes) -> Decoded:
    """Read a message that layer 2 has delimited. Raises `DecodeError`."""
    return Decoder(octets, 0, len(octets)).standard()


@lru_cache(maxsize=512)
def decode_block(block: bytes) -> Message:
    """Read a block that starts with an L2 pseudo length. Raises `DecodeError`."""
    if not block or block[0] & 3 != 1:
        raise DecodeError("block", "L2 pseudo length", 0, "bits 2 and 1 are not 01")
    return Decoder(block, 1, min(1 + (block[0] >> 2), len(block))).standard().message


@lru_cache(maxsize=64)
def decode_short(block: bytes) -> Message:
    """Read a block with the short layer 2 header. Raises `DecodeError`."""
    cls = REGISTRY.get((SHORT_HEADER, block[0] >> 2)) if block else None
    if cls is None:
        raise DecodeError("short header message", "message type", 0, "not a known type")
    return Decoder(block, 1, 1, cls.NAME).body(cls).message


class Decoder:
    def __init__(self, octets: bytes, start: int, end: int, name: str = "message") -> None:
        self._octets = octets
        self._position = start
        self._end = end  # of the optional elements
        self._name = name
        self._values: dict[str, Any] = {}
        self._errors: list[CodingError] = []

    def standard(self) -> Decoded:
        start = self._position
        first = self._take("protocol discriminator", 1)[0]
        protocol, ti, ti_flag = first & 15, first >> 4 & 7, first >> 7
        if protocol in (Discriminator.CC, Discriminator.SS) and ti == EXTENDED_TI:  # not GCC or BCC
            extension = self._take("transaction identifier", 1)[0]
            if extension < 0x80 | EXTENDED_TI:
                raise self._error("transaction identifier", start, "not a valid extended TI")
            ti = extension & 0x7F
        code = self._take("message type", 1)[0]
        if mask := _SEQUENCE_BITS.get(protocol):
            self._values["send_sequence"], code = (code & mask) >> 6, code & ~mask
        cls = REGISTRY.get((protocol, code), UnknownMessage)
        self._name = cls.NAME
        if protocol in (Discriminator.MM, Discriminator.RR) and first >> 4:
            raise self._error("skip indicator", start, "not 0000")
        if cls is UnknownMessage:
            self._values.update(discriminator=protocol, type_code=code, ti=ti, ti_flag=ti_flag)
            self._end = self._position
        elif protocol in WITH_TI:
            self._values.update(ti=ti, ti_flag=ti_flag)
            if protocol in (Discriminator.GCC, Discriminator.BCC):
                self._values["broadcast"] = protocol == Discriminator.BCC
        return self.body(cls)

    def body(self, cls: type[Message]) -> Decoded:
        high_half: int | None = None
        tagged = [each for each in cls.WIRES if each[1].iei >= 0]
        for name, wire in cls.WIRES:
            if name in cls.HALVES:
                if high_half is None:
                    high_half, value = divmod(self._take(name, 1)[0], 16)
                else:
                    value, high_half = high_half, None
                self._store(name, wire, bytes([value]), self._position - 1)
            elif wire.iei < 0 and name != cls.REST:
                self._read(name, wire, self._position)
        has_rest = cls.REST is not None
        # What the L2 pseudo length covers comes before the rest octets (TS 44.018 10.5.2.19).
        if tagged or not has_rest or (cls is NotificationNch and self._end < len(self._octets)):
            self._read_tagged(tagged)
        if has_rest:
            self._store(*cls.WIRES[-1], self._octets[self._position :], self._position)
        return Decoded(cls(**self._values), tuple(self._errors))

    def _read_tagged(self, tagged: list[tuple[str, Wire]]) -> None:
        due = 0
        while self._position < self._end:
            start = self._position
            iei = self._take("IEI", 1)[0]
            fitting = [i for i, (_, wire) in enumerate(tagged) if self._fits(wire, iei)]
            if not fitting:
                if any(wire.precedes and wire.iei == iei & 0xF0 for _, wire in tagged):
                    raise self._error("repeat indicator", start, "no list of elements follows")
                self._keep_unknown(iei, start)
                continue
            index = next((i for i in fitting if tagged[i][0] not in self._values), fitting[-1])
            name, wire = tagged[index]
            if index < due:
                self._errors.append(CodingError("element-order", _spaced(name), start))
            first_value = self._values.get(name)
            self._read(name, wire, start)
            if first_value is not None:  # TS 24.008 8.6.3: the first one counts
                self._values[name] = first_value
            due = max(due, index + 1)
        for name, wire in tagged:
            if wire.mandatory and name not in self._values:
                raise self._error(name, self._position, "this mandatory element is missing")

    def _fits(self, wire: Wire, iei: int) -> bool:
        if wire.format is not Format.TV_HALF:
            return wire.iei == iei
        following = self._octets[self._position : self._position + 1]
        return wire.iei == iei & 0xF0 and (wire.precedes is None or wire.precedes in following)

    def _keep_unknown(self, iei: int, start: int) -> None:
        name = f"element 0x{iei:02x}"
        if iei < 0x10:  # TS 24.007 11.2.5
            raise self._error(name, start, "unknown, and coded as comprehension required")
        if iei < 0x80:
            self._take(name, self._take(name, 1)[0])
        known = self._values.get("other_elements", b"")
        self._values["other_elements"] = known + self._octets[start : self._position]

    def _read(self, name: str, wire: Wire, start: int) -> None:
        if wire.has_length:
            length = self._take(name, 1)[0]
            if not wire.shortest <= length <= wire.longest:
                allowed = f"{wire.shortest}-{wire.longest}"
                raise self._error(name, start, f"length {length} is outside {allowed}")
            self._store(name, wire, self._take(name, length), start)
        elif wire.has_value_octets:
            self._store(name, wire, self._take(name, wire.shortest), start)
        elif wire.format is Format.T:
            self._values[name] = True
        else:
            self._store(name, wire, bytes([self._octets[start] & 15]), start)

    def _store(self, name: str, wire: Wire, octets: bytes, start: int) -> None:
        found: list[str] = []
        try:
            self._values[name] = wire.coding.decode(octets, found)
        except MalformedError as error:
            raise self._error(name, start, str(error)) from None
        for each in dict.fromkeys(found) if found else ():
            self._errors.append(CodingError(each, _spaced(name), start))

    def _take(self, name: str, count: int) -> bytes:
        taken = self._octets[self._position : self._position + count]
        if len(taken) < count:
            problem = f"the message ends after {len(taken)} of {count} octets"
            raise self._error(name, self._position, problem)
        self._position += count
        return taken

    def _error(self, name: str, offset: int, problem: str) -> DecodeError:
        return DecodeError(self._name, _spaced(name), offset, problem)


def _spaced(name: str) -> str:
    return name.replace("_", " ")
