"""Whatever a UE sends on Uu, in any state of its connection, the SS takes it in and can show it.

The first octet chooses the logical channel and the state.
"""

from contextlib import suppress

from pytest_gsmconf.codec import DecodeError, rrc, rrc_per
from pytest_gsmconf.codec.common import LocationArea, MobileIdentity
from pytest_gsmconf.codec.rrc_elements import SecurityCapability, UeIdentity, URnti
from pytest_gsmconf.codec.rrc_integrity import Integrity
from pytest_gsmconf.pics import load_profile
from pytest_gsmconf.radio.clock import Clock
from pytest_gsmconf.simulator.engine.core import Setting
from pytest_gsmconf.simulator.engine.subscriber import Subscriber
from pytest_gsmconf.simulator.engine.trace import Kind, Trace
from pytest_gsmconf.simulator.rrc import UtranSimulator
from pytest_gsmconf.simulator.rrc.virtual_uu import VirtualUu

_DEDICATED, _SIGNALLING, _SECURED = 1, 2, 4
_PROFILE = load_profile("full")
_KEYS = bytes(16), bytes(4)
_IDENTITY = UeIdentity.of(MobileIdentity.tmsi(7), LocationArea("001", "01", 1))
_REQUEST = rrc.InitialDirectTransfer(nas=bytes.fromhex("052401035758a605f400000007"))
_SECURITY_ON = rrc.SecurityModeComplete(transaction=1)
_MESSAGES = (
    rrc.RrcConnectionRequest(identity=_IDENTITY, cause=rrc.REGISTRATION),
    rrc.CellUpdate(u_rnti=URnti(1, 2), cause=rrc.RADIO_LINK_FAILURE),
    rrc.RrcConnectionSetupComplete(transaction=1, security=SecurityCapability()),
    _REQUEST,
    rrc.InitialDirectTransfer(domain=rrc.PS_DOMAIN, nas=bytes.fromhex("080102e5e0")),
    rrc.UplinkDirectTransfer(nas=bytes.fromhex("037d02e09eca")),
    rrc.RadioBearerSetupComplete(transaction=2),
    rrc.PhysicalChannelReconfigurationFailure(transaction=3, cause=rrc.PHYSICAL_CHANNEL_FAILURE),
    rrc.MeasurementReport(),
    rrc.SignallingConnectionReleaseIndication(),
)


def _seed(message: rrc.RrcMessage, state: int) -> bytes:
    octets = Integrity(*_KEYS).protect(message) if state & _SECURED else rrc_per.encode(message)
    return bytes([state | _DEDICATED * (message.CHANNEL == "UL-DCCH")]) + octets


SEEDS = [_seed(each, state) for each in _MESSAGES for state in (0, _SIGNALLING | _SECURED)]


def check(data: bytes) -> None:
    state, octets, clock = data[0] if data else 0, data[1:], Clock()
    channel = "UL-DCCH" if state & _DEDICATED else "UL-CCCH"
    ss = UtranSimulator(Setting(_PROFILE, clock, Trace(), "1"), Subscriber(), VirtualUu(clock))
    if state & _SIGNALLING:
        ss.on_uplink("UL-DCCH", rrc_per.encode(_REQUEST))
    if state & _SECURED:
        ss.integrity = Integrity(*_KEYS)
        ss.on_uplink("UL-DCCH", Integrity(*_KEYS).protect(_SECURITY_ON))
    before = len(ss.trace.events)
    ss.on_uplink(channel, octets)
    assert ss.trace.events[before].kind is Kind.UPLINK
    assert all(map(str, [*ss.trace.events, *ss.inbox]))
    with suppress(DecodeError):
        request = rrc_per.decode(channel, octets)
        if isinstance(request, rrc.RrcConnectionRequest):  # the SS must send the identity back
            assert rrc_per.decode(channel, rrc_per.encode(request)) == request
