"""What the lines of a modem say about its calls."""

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import NamedTuple

from ....mmi import AlertingTone, BenchError, CalledNumber, Notified, Ringing, Sign

VGCS, VBS = 17, 18


class Call(NamedTuple):
    """A line of +CLCC (TS 27.007 7.18)."""

    incoming: bool
    state: int
    mode: int
    # What its number may stand for.
    numbers: frozenset[str]


class GroupCall(NamedTuple):
    """A notified call, from +CALCC (11.1.6) or +CRING (6.11)."""

    service: int
    group: str
    area: str

    @property
    def sign(self) -> Notified:
        # The reference is the digits of the area and then of the group (TS 23.003 7.1).
        return Notified(int(self.area + self.group), self.service == VGCS)


_CLCC = re.compile(
    r"\+CLCC:\s*\d+\s*,\s*0*([01])\s*,\s*(\d{1,3})\s*,\s*(\d{1,3})\s*,\s*\d+\s*"
    r'(?:,\s*(?:"([^"]*)"|([^",]*))\s*(?:,\s*(\d{1,3}))?)?'
)
_ID = r'\s*"?(\d{0,32})"?\s*'
_CALCC = re.compile(rf"\+CALCC:{_ID},{_ID},\s*0*(1[78])\s*,\s*0*(\d)")
_GROUP_RING = re.compile(r'\+CRING:\s*V([GB])C,?\s*"?(\d{0,32})"?\s*,\s*"?(\d{1,32})')
_COPS = re.compile(r"\+COPS: *0*(\d)\b")
_RING = re.compile(r'RING( \d+)?$|\+CRING:[\s"]*+(?!V[GB]C|GPRS)')
_INTERNATIONAL = 1  # the type of number, in bits 5 to 7 of <type> (TS 24.008 10.5.4.7)
_DIALLED = re.compile(r"\+?[0-9*#A-D]+")
# <mode> of +CLCC: speech, and a dual service in speech. The last is "unknown".
_SPEECH_MODES, _UNKNOWN_MODE = (0, 3, 4, 5), 9
_ALERTING, _INCOMING, _WAITING = 3, 4, 5
_NOTIFIED = "2"
# The value of +CMOD that answers a dual call, by the start of its +CRING type.
_DUAL_RINGS = {r"ALT (VOICE/FAX|FAX/VOICE)": 1, r"ALT ": 2, r"VOICE/": 3}


def calls(lines: Iterable[str]) -> list[Call]:
    return [
        Call(each[1] == "1", int(each[2]), int(each[3]), _numbers(each[4] or each[5], each[6]))
        for each in filter(None, map(_CLCC.match, lines))
    ]


def _readings(text: str) -> Iterator[str]:
    """A string is in the character set of +CSCS (5.5), which may be UCS2 or HEX."""
    yield re.sub(r"\\([0-9A-Fa-f]{2})", lambda code: chr(int(code[1], 16)), text)  # V.250 5.4.2.2
    for coding in ("utf-16-be", "ascii"):
        with suppress(ValueError):
            yield bytes.fromhex(text).decode(coding)


def _numbers(text: str | None, kind: str | None) -> frozenset[str]:
    """An international number has the sign +, or only its type says so."""
    if not (text := (text or "").strip()):
        return frozenset()
    plain = (re.sub(r"[ ()./;-]", "", each).upper() for each in _readings(text))
    found = set(filter(_DIALLED.fullmatch, plain)) or {text}
    if kind and int(kind) >> 4 & 7 == _INTERNATIONAL:
        found |= {"+" + each.removeprefix("+") for each in found}
    return frozenset(found)


def _digits(text: str) -> str:
    """Of a group or an area, which are strings too."""
    ucs2 = re.fullmatch(r"(003\d)+", text)
    return text[3::4] if ucs2 else text


def notified_call(line: str) -> GroupCall | None:
    if (listed := _CALCC.match(line)) and listed[1] and listed[4] == _NOTIFIED:
        return GroupCall(int(listed[3]), _digits(listed[1]), _digits(listed[2]))
    if ring := _GROUP_RING.match(line):
        return GroupCall(VGCS if ring[1] == "G" else VBS, _digits(ring[3]), _digits(ring[2]))
    return None


def offers_data(line: str) -> bool | None:
    """Whether the incoming call that `line` tells of begins with data or fax, if it says."""
    for call in calls([line]):
        if call.incoming and call.state == _INCOMING and call.mode != _UNKNOWN_MODE:
            return call.mode not in _SPEECH_MODES
    if line.startswith("+") and (ring := _RING.match(line)):
        return not re.match(r"(ALT )?VOICE", line[ring.end() :])
    return None


def ringing_mode(line: str) -> int | None:
    """The call mode of the incoming call that `line` announces."""
    if ring := _RING.match(line):
        modes = (mode for kind, mode in _DUAL_RINGS.items() if re.match(kind, line[ring.end() :]))
        return next(modes, 0)
    return None


def signs(line: str) -> Iterator[Sign]:
    for call in calls([line]):
        if call.incoming and call.state in (_INCOMING, _WAITING):
            yield Ringing()
        if not call.incoming and call.state == _ALERTING:
            yield AlertingTone()
        if not call.incoming:
            yield from map(CalledNumber, call.numbers)
    if _RING.match(line):
        yield Ringing()
    if group_call := notified_call(line):
        yield group_call.sign


def selection_mode(reply: Iterable[str]) -> int | None:
    """The <mode> that +COPS? gives (7.3)."""
    modes = [int(each[1]) for each in map(_COPS.match, reply) if each]
    return modes[-1] if modes else None


def check_readable(reply: Iterable[str]) -> None:
    """A list that cannot be read does not show that a sign is absent."""
    for line in reply:
        if line.startswith(("+CLCC:", "+CALCC:")) and not (_CLCC.match(line) or _CALCC.match(line)):
            raise BenchError(f"the modem's line {line!r:.80} cannot be read")


def flag(query: str, line: str) -> bool | None:
    """The state that `line` gives in answer to a maker's own query: `^NAME: 1` for `AT^NAME?`."""
    name = re.split(r"[=?;]", query[2:])[0]
    state = re.match(rf"{re.escape(name)}:\s*0*([01])\b", line, re.IGNORECASE)
    return state[1] == "1" if state else None
