"""An RSL message is refused with `AbisError`, or can be shown and coded again."""

from contextlib import suppress

from pytest_gsmconf.bts.abis import rsl
from pytest_gsmconf.bts.abis.errors import AbisError

SEEDS = [
    bytes.fromhex(text)
    for text in (
        "0c13 0188 13e50885 1100",
        "0206 0120 0200 0b000d 0627000333 1f0105f412345678",
        "0203 010b 0200 160101",
        "0822 010b 080885",
        "0823 010b 1a013f",
        "0828 010b 1b00 19033f3f00 0400 0a3800 0b0002 0615",
        "7e71 010b f80001 f57f000001 f34000",
    )
]


def check(octets: bytes) -> None:
    with suppress(AbisError):
        assert 0 <= rsl.decode_frame_number(octets[-2:]) < rsl.FRAME_CYCLE
    try:
        message = rsl.decode(octets)
    except AbisError:
        return
    assert str(message)
    assert message.cause
    assert rsl.decode(rsl.encode(message)) == message
