"""An IPA stream is refused with `AbisError`, or gives the same frames wherever it is cut."""

from contextlib import suppress

from pytest_gsmconf.bts.abis import ipa
from pytest_gsmconf.bts.abis.errors import AbisError

SEEDS = [
    bytes.fromhex("0001fe00 0001fe06 000400 08330109"),
    bytes.fromhex("000afe 05 0007 08") + b"1/0/0\0",
    bytes.fromhex("0012fe 05 0003 01 6100 000a 08") + b"1801/0/1\0",
]


def check(octets: bytes) -> None:
    whole, middle = _cut([octets]), len(octets) // 2
    assert _cut([octets[:middle], octets[middle:]]) == whole
    assert octets.startswith(b"".join(map(ipa.encode, whole or ())))
    for payload in (octets, *(frame.payload for frame in whole or ())):
        with suppress(AbisError):
            assert min(ipa.decode_unit_id(payload)) >= 0


def _cut(parts: list[bytes]) -> list[ipa.Frame] | None:
    framer = ipa.Framer()
    try:
        return [frame for part in parts for frame in framer.feed(part)]
    except AbisError:
        return None
