"""Takes the key of the test SIM out of what an item leaves behind.

The test algorithms XOR the key with RAND, and RAND follows from the seed. So hiding RAND would be
of no use, and all that is computed from both must go: SRES, RES, AUTN, AUTS and the session keys.
"""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace

from ..codec import mm
from ..radio.authentication import ALGORITHMS, USIM, gsm_response, umts_vector
from ..radio.packets import RrcPacket, UmPacket
from ..simulator.engine.trace import Event, Trace
from .spellings import HIDDEN, Spellings, hide

__all__ = ["HIDDEN", "KeyFilter", "Veil"]

_MM = 5
# By message type: the octets before the first secret, and the IEI of an optional one, by its place.
_LAYOUTS = {0x12: (19, 19, 0x20), 0x14: (2, 6, 0x21), 0x1C: (3, 3, 0x22)}
_SECRET_ELEMENTS = ("sres", "res extension", "autn", "auts")
_NAMED_SECRET = re.compile(rf"\b({'|'.join(_SECRET_ELEMENTS)})( that)? (?:[0-9a-f]{{2}})+\b")
# So many octets in a row are no chance likeness to a secret.
_PIECE = 4
# An MS that stays on may still print the Kc of an earlier test item.
_REMEMBERED_CHALLENGES = 4
_MOST_REMEMBERED_TEXTS = 10_000
_LAPDM_HEADER = 3


def _blanked(message: bytes) -> bytes:
    """A message of the authentication with zeros for its secrets, or any other as it is."""
    if len(message) < 2 or message[0] & 15 != _MM or message[1] & 63 not in _LAYOUTS:
        return message
    start, place, iei = _LAYOUTS[message[1] & 63]
    kept = {
        *range(start),
        *((place, place + 1) if message[place : place + 1] == bytes([iei]) else ()),
    }
    return bytes(octet * (index in kept) for index, octet in enumerate(message))


def _pieces(octets: bytes) -> set[bytes]:
    return {octets[start : start + _PIECE] for start in range(len(octets) - _PIECE + 1)}


def _derived(ki: bytes, rand: bytes) -> Iterator[bytes]:
    response = umts_vector(ki, rand, bytes(6), bytes(2)).response
    yield from (response[turn:] + response[:turn] for turn in range(3))  # RES, CK and IK
    for algorithm in {*ALGORITHMS} - {USIM}:
        yield from gsm_response(algorithm, ki, rand)


def _challenges(events: Iterable[Event]) -> list[bytes]:
    return [e.message.rand for e in events if isinstance(e.message, mm.AuthenticationRequest)]


class KeyFilter:
    """The one filter for all text of a run. It knows Ki, and what the latest RANDs make of it."""

    def __init__(self, ki: str) -> None:
        self._key = bytes.fromhex(ki)
        self._of_key = Spellings([self._key])
        self._by_rand: dict[bytes, Spellings] = {}
        self._spellings = self._of_key
        self._trace, self._events_seen = Trace(), 0
        self._filtered: dict[str, str] = {}

    def follow(self, trace: Trace) -> None:
        """Learn from this trace from now on, while it grows."""
        self._catch_up()
        if trace is not self._trace:
            self._trace, self._events_seen = trace, 0
            for rand in list(self._by_rand)[:-_REMEMBERED_CHALLENGES]:
                del self._by_rand[rand]

    def __call__(self, text: str) -> str:
        self._catch_up()
        if text not in self._filtered:
            if len(self._filtered) >= _MOST_REMEMBERED_TEXTS:
                self._filtered.clear()
            self._filtered[text] = hide(text, self._spellings.spans(text))
        return self._filtered[text]

    def _catch_up(self) -> None:
        events = self._trace.events
        rands, self._events_seen = _challenges(events[self._events_seen :]), len(events)
        if rands:
            for rand in rands:
                self._by_rand[rand] = Spellings(_derived(self._key, rand), public=[rand])
            self._spellings = Spellings.of_all([self._of_key, *self._by_rand.values()])
            self._filtered.clear()


class Veil:
    """For one item. Secrets are found by their place in a message, and anywhere else by value."""

    def __init__(self, ki: str, trace: Trace, run_filter: KeyFilter | None = None) -> None:
        self._trace = trace
        self._filter = run_filter or KeyFilter(ki)
        self._filter.follow(trace)
        self._messages = {
            event.octets: blank
            for event in trace.events
            if (blank := _blanked(event.octets)) != event.octets
        }
        self._messages_as_bits = [(_bits(a), _bits(b)) for a, b in self._messages.items()]
        key, secrets, public = bytes.fromhex(ki), list[bytes](), set[bytes]()
        for rand in _challenges(trace.events):
            secrets += _derived(key, rand)
            public |= _pieces(rand)
        # Where the key has zeros, they are no secret, and RAND comes through as it is.
        self._pieces = {piece for secret in secrets for piece in _pieces(secret)} - public
        self._pieces.discard(bytes(_PIECE))

    def text(self, text: str) -> str:
        for message, blank in self._messages.items():
            text = text.replace(message.hex(" "), blank.hex(" ")).replace(
                message.hex(), blank.hex()
            )
        return self._filter(_NAMED_SECRET.sub(rf"\1\2 {HIDDEN}", text))

    def trace(self) -> Trace:
        events = [self._event(event) for event in self._trace.events]
        return Trace(events, list(self._packets(self._trace.packets)))

    def _event(self, event: Event) -> Event:
        octets = self._octets(event.octets)
        details = event.elements if octets != event.octets else event.details
        return replace(
            event,
            text=self.text(event.text),
            step=event.step and self._filter(event.step),
            octets=octets,
            message=event.message if octets == event.octets else None,
            details=tuple(
                (name, HIDDEN if name in _SECRET_ELEMENTS else self.text(text))
                for name, text in details
            ),
        )

    def _octets(self, octets: bytes) -> bytes:
        """RRC packs a message at any bit."""
        if len(octets) < _PIECE:
            return octets
        bits = _bits(octets)
        for message, blank in self._messages_as_bits:
            bits = bits.replace(message, blank)
        number, size = int(bits, 2), len(octets)
        cleared = number
        for shift in range(8):
            shifted = (number << shift).to_bytes(size + 1)
            for piece in _pieces(shifted) & self._pieces:
                place = 8 * (size + 1 - _PIECE - shifted.index(piece))
                cleared &= ~(((1 << 8 * _PIECE) - 1) << place >> shift)
        return cleared.to_bytes(size)

    def _packets(self, packets: Iterable[UmPacket | RrcPacket]) -> Iterator[UmPacket | RrcPacket]:
        """LAPDm cuts a message into segments, and may repeat each."""
        # By link: the segments that precede the I frame with an N(S).
        before: dict[object, dict[int, bytes]] = {}
        for packet in packets:
            octets = packet.octets
            if isinstance(packet, UmPacket) and not packet.sacch and len(octets) > _LAPDM_HEADER:
                link = packet.carrier, packet.channel, packet.uplink, octets[0] & 0x1C
                control, length = octets[1:_LAPDM_HEADER]
                is_i_frame, number = not control & 1, control >> 1 & 7
                start = before.get(link, {}).get(number, b"") if is_i_frame else b""
                end = _LAPDM_HEADER + (length >> 2)
                message = start + octets[_LAPDM_HEADER:end]
                if is_i_frame:
                    before[link] = {number: start, (number + 1) % 8: message if length & 2 else b""}
                octets = octets[:_LAPDM_HEADER] + _blanked(message)[len(start) :] + octets[end:]
            yield packet._replace(octets=self._octets(octets))


def _bits(octets: bytes) -> str:
    return f"{int.from_bytes(octets):0{8 * len(octets)}b}"
