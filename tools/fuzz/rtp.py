"""An RTP packet is refused with `AbisError`, or can be coded again and judged in every mode."""

from pytest_gsmconf.bts.abis import rtp
from pytest_gsmconf.bts.abis.errors import AbisError
from pytest_gsmconf.bts.abis.frames import UplinkFrames
from pytest_gsmconf.bts.interface import Activation
from pytest_gsmconf.codec.rr_elements import (
    ChannelDescription,
    ChannelMode,
    ChannelType,
    MultiRateConfiguration,
)

_COUNTERS = "0001 000000a0 12345678"
SEEDS = [
    bytes.fromhex(f"8003 {_COUNTERS} d5") + bytes(range(32)),
    bytes.fromhex(f"8003 {_COUNTERS} e0d5") + bytes(range(32)),
    bytes.fromhex(f"8060 {_COUNTERS}") + bytes(15),
    bytes.fromhex(f"8061 {_COUNTERS} c1") + bytes(range(30)),
    bytes.fromhex(f"80e2 {_COUNTERS} 2014") + bytes(15),
    bytes.fromhex(f"b178 {_COUNTERS} 00000001 00000001 00000000 ff 0002"),
]
_ACTIVATIONS = [
    Activation(ChannelDescription(kind, 2, 5, 20), mode, multirate=MultiRateConfiguration((2,)))
    for kind in (ChannelType.TCH_F, ChannelType.TCH_H)
    for mode in ChannelMode
]


def check(octets: bytes) -> None:
    try:
        packet = rtp.decode(octets)
    except AbisError:
        return
    assert rtp.decode(rtp.encode(packet)) == packet
    for activation in _ACTIVATIONS:
        uplink = UplinkFrames(activation)
        echo = uplink.take(packet, 1.0)
        assert len(echo or b"") <= len(packet.payload)
        assert uplink.latest is None, "one frame may be noise"
