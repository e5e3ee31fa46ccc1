"""An L1CTL stream is refused with `DecodeError`, or gives primitives that can be coded again."""

from contextlib import suppress

from pytest_gsmconf.codec import DecodeError
from pytest_gsmconf.devices.l1ctl import coding as l1ctl

SEEDS = [
    (4 + size).to_bytes(2) + bytes([kind, 0, 0, 0]) + bytes([first]).ljust(size, b"\0")
    for kind in l1ctl.Type
    for first, size in ((0, 16), (10, 40), (10, 196))
]


def check(octets: bytes) -> None:
    _check_message(octets)
    whole = _cut([octets])
    middle = len(octets) // 2
    assert _cut([octets[:middle], octets[middle:]]) == whole
    for message in whole or ():
        _check_message(message)


def _cut(parts: list[bytes]) -> list[bytes] | None:
    framer = l1ctl.Framer()
    try:
        return [message for part in parts for message in framer.feed(part)]
    except DecodeError:
        return None


def _check_message(message: bytes) -> None:
    request = indication = None
    with suppress(DecodeError):
        request = l1ctl.decode_request(message)
    with suppress(DecodeError):
        indication = l1ctl.decode_indication(message)
    if request is not None:
        assert l1ctl.decode_request(l1ctl.encode_request(request)[2:]) == request
    if indication is not None:
        l1ctl.encode_indication(indication)
