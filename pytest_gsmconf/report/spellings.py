"""Finds a secret in a text, in whichever usual way a program has printed it.

A piece of the secret is enough, as a program may cut a line short or break it. The text is read in
several ways, each of which turns a stretch of it into hexadecimal digits. A stretch that holds four
octets of a secret is hidden whole. Spellings that do not go octet by octet, such as Base64, are
computed from the secret instead, and looked for as they stand.
"""

import json
import re
from base64 import b32encode, b64encode, urlsafe_b64encode
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from functools import partial
from typing import Self

HIDDEN = "hidden"

# So many hexadecimal digits in a row are no chance likeness to a secret.
_DIGITS = 8
# A test key may well begin as a telephone number does, so decimal digits alone prove less.
_DECIMAL_DIGITS = 12
# For the spellings that are looked for as they stand.
_CHARACTERS = 8

# Between two numbers: punctuation, line breaks, colours of a terminal, and a suffix as in 9Dh.
_GAP = r"(?:\x1b\[[0-9;]*m|\\[nrtx]|[^0-9a-z]|[hu]\b){1,24}+"
_HEXADECIMAL = rf"(?:\\x)?(?:0x)?[0-9a-f]++(?:(?:{_GAP}|(?<=0)x)(?:0x)?[0-9a-f]++)*+"
_DECIMAL = r"(?<![\w.])-?\d{1,3}+(?:[^0-9a-z]{1,24}+\d{1,3}+(?!\d)){3,}+"
_BINARY = r"(?:0b)?[01]{8}(?:[ ,_:]{0,2}(?:0b)?[01]{8}){3,}"
# An octet among other words, as in `ki[0] = 0x9d`: after an equals sign, or last in its line.
_LISTED = [
    re.compile(pattern, re.IGNORECASE | re.MULTILINE)
    for pattern in (r"= ?(?:0x)?([0-9a-f]{1,3})\b", r"\b(?:0x)?([0-9a-f]{1,3})[,;]? *$")
]
_ESCAPE = re.compile(r"\\+(?:x([0-9a-fA-F]{2})|u00([0-9a-fA-F]{2})|([0-3][0-7]{2})|([0abtnvfr']))")
_NAMED_ESCAPES = dict(zip("0abtnvfr'", "\0\a\b\t\n\v\f\r'", strict=True))
_COLOUR = re.compile(r"\x1b\[[0-9;]*m")
_WORD_END = re.compile(r"[\w+/=-]*")

Span = tuple[int, int]


def _numbers(stretch: str) -> list[str]:
    return re.findall(r"[0-9a-f]+", _COLOUR.sub(" ", stretch.lower()).replace("0x", " "))


def _from_hexadecimal(stretch: str) -> Iterator[str]:
    numbers = _numbers(stretch)
    yield "".join(numbers)
    yield "".join(each.zfill(len(each) + len(each) % 2) for each in numbers)  # as %x prints 0x05
    yield "".join(each for each in numbers if len(each) == 2)  # a dump, without its addresses


def _from_decimal(stretch: str) -> Iterator[str]:
    for pattern in r"\d+", r"-?\d+":  # a dash may be a sign, as Java prints its bytes
        yield "".join(f"{int(each) % 256:02x}" for each in re.findall(pattern, stretch))


def _from_binary(stretch: str) -> Iterator[str]:
    yield "".join(f"{int(each, 2):02x}" for each in re.findall(r"(?:0b)?([01]{8})", stretch))


_READINGS: list[tuple[re.Pattern[str], Callable[[str], Iterable[str]]]] = [
    (re.compile(_HEXADECIMAL, re.IGNORECASE), _from_hexadecimal),
    (re.compile(_DECIMAL, re.IGNORECASE | re.ASCII), _from_decimal),
    (re.compile(_BINARY), _from_binary),
]


def _windows(text: str, size: int) -> Iterator[str]:
    return (text[start : start + size] for start in range(len(text) - size + 1))


def _orders(secret: bytes) -> set[bytes]:
    """As it is, reversed, as words of a little-endian machine, and with swapped half octets."""
    orders = {secret, bytes(octet >> 4 | (octet & 15) << 4 for octet in secret)}
    for size in 2, 4, len(secret):
        orders.add(b"".join(secret[at : at + size][::-1] for at in range(0, len(secret), size)))
    return orders


def _literals(secret: bytes) -> Iterator[str]:
    for offset in range(3):  # Base64 differs with the place of the secret in a longer value
        for encode in b64encode, urlsafe_b64encode:
            yield encode(secret[offset:]).decode()
    yield from (base32 := b32encode(secret).decode(), base32.lower())
    for size in {4, 8, len(secret)}:
        for word in (secret[at : at + size] for at in range(0, len(secret), size)):
            for read in int.from_bytes, partial(int.from_bytes, byteorder="little"):
                yield from (str(read(word)), str(read(word, signed=True)))
    if b"\\" in secret:  # it cannot be told from the doubled backslashes of a nested string
        yield from (repr(secret)[2:-1], json.dumps(secret.decode("latin-1"))[1:-1])
    # The raw octets as the bench decodes them, and the last column of a dump.
    yield from (raw := secret.decode(errors="replace"), ascii(raw)[1:-1], repr(raw)[1:-1])
    yield "".join(each if each.isprintable() else " " for each in raw)
    yield "".join(chr(octet) if 32 <= octet < 127 else "." for octet in secret)


class Spellings:
    """`public` holds octets that are no secret, though a secret may contain a part of them."""

    def __init__(self, secrets: Iterable[bytes], public: Iterable[bytes] = ()) -> None:
        self._digits: set[str] = set()
        self._literals: set[str] = set()
        for secret in secrets:
            self._digits.update(*map(_pieces, _orders(secret)))
            for text in secret.hex(), secret.hex().upper():  # a dump of the text of the secret
                self._digits.update(_windows(text.encode().hex(), _DECIMAL_DIGITS + _DIGITS))
            for text in _literals(secret):
                self._literals.update(w for w in _windows(text, _CHARACTERS) if len(set(w)) > 2)
        for octets in public:
            self._digits.difference_update(_pieces(octets))
        self._sizes = {len(piece) for piece in self._digits}

    @classmethod
    def of_all(cls, parts: Iterable[Self]) -> Self:
        whole = cls(())
        for part in parts:
            whole._digits |= part._digits
            whole._literals |= part._literals
            whole._sizes |= part._sizes
        return whole

    def spans(self, text: str) -> Iterator[Span]:
        for pattern, read in _READINGS:
            for found in pattern.finditer(text):
                if len(found[0]) >= _DIGITS - 1 and any(map(self._holds_piece, {*read(found[0])})):
                    yield _whole_numbers(text, *found.span())
        for start, window in enumerate(_windows(text, _CHARACTERS)):
            if window in self._literals:
                rest = _WORD_END.match(text, start + _CHARACTERS)
                yield start, rest.end() if rest else start + _CHARACTERS
        yield from self._spans_of_listed_octets(text)
        if "\\" in text or not (text.isascii() and text.isprintable()):
            yield from self._spans_of_raw_octets(text)

    def _holds_piece(self, digits: str) -> bool:
        return any(not self._digits.isdisjoint(_windows(digits, size)) for size in self._sizes)

    def _spans_of_listed_octets(self, text: str) -> Iterator[Span]:
        for pattern in _LISTED:
            if len(numbers := list(pattern.finditer(text))) >= _DIGITS // 2:
                for base, usable in (16, numbers), (10, [n for n in numbers if n[1].isdecimal()]):
                    octets = bytes(int(number[1], base) % 256 for number in usable)
                    for first, last in self._pieces_in(octets):
                        yield from (number.span(1) for number in usable[first : last + 1])

    def _pieces_in(self, octets: bytes) -> Iterator[tuple[int, int]]:
        """The indices of the first and the last octet of each."""
        for size in (digits // 2 for digits in self._sizes):
            for index in range(len(octets) - size + 1):
                if octets[index : index + size].hex() in self._digits:
                    yield index, index + size - 1

    def _spans_of_raw_octets(self, text: str) -> Iterator[Span]:
        """Each character is an octet, or is spelt as in a string of Python, C or JSON."""
        octets, places = bytearray(), []
        for found in re.finditer(rf"{_ESCAPE.pattern}|\\+|.", text, re.DOTALL):
            with suppress(ValueError):  # a character beyond Latin-1
                octets.append(_octet(found))
                places.append(found.span())
        for first, last in self._pieces_in(bytes(octets)):
            yield places[first][0], places[last][1]


def _octet(found: re.Match[str]) -> int:
    if digits := found[1] or found[2]:
        return int(digits, 16)
    return int(found[3], 8) if found[3] else ord(_NAMED_ESCAPES.get(found[4], found[0][0]))


def _pieces(octets: bytes) -> set[str]:
    digits = octets.hex()
    pieces = {piece for piece in _windows(digits, _DIGITS) if not piece.isdecimal()}
    pieces.update(_windows(digits, min(_DECIMAL_DIGITS, len(digits))))
    return {piece for piece in pieces if piece.strip("0")}


def _whole_numbers(text: str, start: int, end: int) -> Span:
    """Leave out what only looks like a number: the `e` of "the" before it, the `a` of "and"."""
    first = re.match(r"[0-9a-fA-F]{1,3}[^0-9a-zA-Z\\]+", text[start:end])
    if first and text[start - 1 : start].isalpha():
        start += first.end()
    last = re.search(r"[^0-9a-zA-Z]+[a-fA-F]{1,3}\Z", text[start:end])
    if last and text[end : end + 1].isalpha():
        end = start + last.start()
    return start, end


def hide(text: str, spans: Iterable[Span]) -> str:
    """Put the word `hidden` in place of each span. Those that touch become one."""
    parts, place = [], -1
    for start, end in sorted(spans):
        if start > place:
            parts += [text[max(place, 0) : start], HIDDEN]
        place = max(place, end)
    return "".join(parts) + text[max(place, 0) :]
