"""An OML message is refused with `AbisError`, or can be shown and coded again."""

from contextlib import suppress

from pytest_gsmconf.bts.abis import oml
from pytest_gsmconf.bts.abis.errors import AbisError

SEEDS = [
    bytes.fromhex("8080000d 61 020000ff 2401 07000103 0401"),
    bytes.fromhex("80800007 43 0100ffff 221b"),
    bytes.fromhex("1080000a 0d") + b"com.ipaccess\0" + bytes.fromhex("e1 040000ff 8500 810bbb"),
    bytes.fromhex("80800026 82 0100ffff 44001e 00 410013 42 120007")
    + b"osmobts\x13\0\x051.5.0"
    + bytes.fromhex("1e0004 6efffb70"),
]


def check(octets: bytes) -> None:
    with suppress(AbisError):
        oml.decode_software(octets)
    try:
        message = oml.decode(octets)
    except AbisError:
        return
    assert str(message)
    assert message.nack_cause
    assert oml.decode(oml.encode(message)) == message
    with suppress(AbisError):
        oml.decode_software(message.attributes.get(oml.Attribute.RESPONSE_INFO, b""))
