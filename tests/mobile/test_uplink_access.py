from pytest_gsmconf.bts.own import VirtualLayer1
from pytest_gsmconf.codec.rr_elements import RequestReference
from pytest_gsmconf.mobile import MobileStation
from pytest_gsmconf.pics import load_profile
from pytest_gsmconf.radio.clock import Clock


def test_late_confirmations_are_paired_with_their_own_bursts(monkeypatch):
    clock, octets = Clock(), []
    ms = MobileStation(load_profile("full", None), clock, VirtualLayer1(clock))
    monkeypatch.setattr(ms.channel, "send_burst", lambda octet, uic: octets.append(octet))
    ms.group_rr.send_access()
    ms.group_rr.send_access()
    ms.group_rr.on_burst_sent(100)
    ms.group_rr.on_burst_sent(125)
    assert octets[0] != octets[1]
    assert list(ms.group_rr._sent) == list(map(RequestReference.of, octets, (100, 125)))
