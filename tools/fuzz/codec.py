"""Octets are refused with `DecodeError`, or give a message that can be shown and sent again."""

from collections.abc import Callable

from pytest_gsmconf.codec import (
    DecodeError,
    Message,
    broadcast,
    decode,
    decode_block,
    decode_short,
    describe,
    encode,
    encode_block,
)
from pytest_gsmconf.codec.bearer import BearerCapability
from pytest_gsmconf.codec.decoding import Decoded
from pytest_gsmconf.codec.encoding import BLOCK_SIZE
from pytest_gsmconf.codec.message import REGISTRY, SHORT_HEADER
from pytest_gsmconf.pics import Service

_STANDARD = [bytes(key) for key in REGISTRY if key[0] != SHORT_HEADER]
SEEDS = [
    *(header + b"\x09" * 24 for header in _STANDARD),
    *(b"\x55" + header + b"\x2b" * 20 for header in _STANDARD if header[0] == 6),
    *(bytes([code << 2]) + b"\x2b" * 22 for kind, code in REGISTRY if kind == SHORT_HEADER),
    *map(
        bytes.fromhex,
        (
            "0305 d1 0401a0 0407a2b881211563c6 5e028121 7e020441 150101",
            "033d 02e09e ca",
            "0524 01 03331f01 05f412345678",
            "0610 0aa01e41 0304208108a0",
            "0622 00 00000001 00000002 ff",
            "0619 891dffffffff15000000000000060000 2b1a09",
        ),
    ),
]


def check(octets: bytes) -> None:
    readers: tuple[Callable[[bytes], Decoded | Message], ...] = (decode, decode_block, decode_short)
    for read in readers:
        try:
            result = read(octets)
        except DecodeError as error:
            if not 0 <= error.offset <= len(octets):
                raise AssertionError("the offset lies outside the octets") from error
            continue
        message = result.message if isinstance(result, Decoded) else result
        describe(message)
        if isinstance(result, Decoded) and not result.errors:
            _send_again(message)
        for value in vars(message).values():
            if isinstance(value, BearerCapability):
                _use_bearer(value)


def _send_again(message: Message) -> None:
    octets = encode(message)
    if not isinstance(message, broadcast.PagingRequest):
        assert decode(octets) == (message, ())
    elif len(octets) < BLOCK_SIZE:
        # Only the L2 pseudo length tells its optional elements from its rest octets.
        assert decode_block(encode_block(message)) == message


def _use_bearer(offer: BearerCapability) -> None:
    """As the SS does with the bearer of a SETUP."""
    returned = offer.from_network()
    assert not returned.offers_choice
    assert offer.same_mode(returned) is not offer.offers_choice
    for service in (Service.TS11, Service.BS26, Service.TS62):
        assert service.carried_by(offer) == service.carried_by(returned)
