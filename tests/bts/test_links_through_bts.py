"""SAPI 3, the SACCH and a change of carrier, through a real osmo-bts-trx."""

from contextlib import closing
from dataclasses import replace

import pytest

from pytest_gsmconf.bts.abis import BtsConfiguration
from pytest_gsmconf.bts.cells import default_cell
from pytest_gsmconf.bts.interface import Activation
from pytest_gsmconf.codec.lapdm import Frame, FrameType, encode_frame
from pytest_gsmconf.codec.rr_elements import ChannelDescription, ChannelType
from pytest_gsmconf.devices.abis.software import SoftwareBench
from pytest_gsmconf.radio import primitives as l1
from pytest_gsmconf.radio.links import MAIN_LINK, SACCH_LINK, LinkId
from pytest_gsmconf.transceiver import BurstLayer1
from tests.radio.links import End
from tests.verdicts.items import profile_named

CELL = default_cell(profile_named().band)
REPORT = b"\x06\x15" + bytes(16)


class Bench:
    """A BTS on the air, and an MS that has only layer 1 and the LAPDm entities of `links`."""

    def __init__(self):
        self.device = SoftwareBench((BtsConfiguration(),))
        self.clock, self.uplinks, self.heard = self.device.new_clock(1), [], []
        self.station = self.device.open_base_station(self.clock, profile_named())
        self.links, self.number, self.waiting = {}, None, set()
        self.layer1 = BurstLayer1(self.clock, self.device._air)
        self.layer1.attach(self.receive)

    def close(self):
        self.device.close_base_station(for_good=True)

    def receive(self, indication):
        self.heard.append(indication)
        if isinstance(indication, l1.BlockSent):
            self.waiting.discard(indication.sacch)
        for link, end in self.links.items():
            if isinstance(indication, l1.Block) and indication.sacch == link.sacch:
                end.link.receive((indication.octets or b"")[2 * link.sacch :])
            if link.sacch not in self.waiting and (frame := end.link.next_frame()):
                self.send(frame, sacch=link.sacch)

    def send(self, frame, *, sacch):
        self.waiting.add(sacch)
        self.layer1.request(l1.SendBlock(self.number, sacch, b"\7\0" * sacch + frame))

    def wait(self, condition, seconds=10):
        return self.clock.run_until(condition, self.clock.now + seconds)

    def finds_cell(self, carrier):
        self.wait(bool, 3)  # for the power ramp of the BTS
        self.heard.clear()
        self.layer1.request(l1.Synchronise(carrier))
        assert self.wait(lambda: any(isinstance(each, l1.Synchronised) for each in self.heard))
        return self.heard[-1].bsic is not None

    def connect(self, kind):
        assert self.finds_cell(CELL.carrier)
        description = self.station.fit("A", ChannelDescription(kind, 3, 5, 30))
        channel = self.station.activate("A", Activation(description))
        self.number, frequencies = description.number, l1.Frequencies((description.arfcn,))
        self.layer1.request(l1.Tune(self.number, description.tsc, frequencies, l1.SetMode()))
        self.add(MAIN_LINK).link.establish()
        assert self.wait(lambda: channel.linked)
        return channel

    def add(self, link):
        self.links[link] = End(self.clock, network=False, sapi=link.sapi, sacch=link.sacch)
        return self.links[link]

    def next_uplink(self, seconds=10):
        self.uplinks.clear()
        assert self.wait(lambda: self.uplinks, seconds)
        return self.uplinks[0].kind.name, self.uplinks[0].link, self.uplinks[0].octets


@pytest.fixture
def bench(osmo_bts):
    with closing(Bench()) as bench:
        bench.station.switch_on((CELL,), bench.uplinks.append, lambda packet: None)
        yield bench


@pytest.mark.parametrize(
    ("kind", "link"), [(ChannelType.SDCCH_8, LinkId(3)), (ChannelType.TCH_F, LinkId(3, True))]
)
def test_sapi_3_carries_a_long_message_each_way(bench, kind, link):
    channel, ms, message = bench.connect(kind), bench.add(link), bytes(range(9, 49))
    channel.establish(link)
    assert bench.next_uplink() == ("CONFIRMED", link, b"")
    channel.send(message, lambda: None, link)
    assert bench.wait(lambda: ms.messages == [message])
    ms.link.send(message)
    assert bench.next_uplink() == ("IN_I_FRAME", link, message)
    ms.link.release()
    assert bench.next_uplink() == ("RELEASED", link, b"")
    assert channel.linked


def test_a_report_and_an_unanswered_sabm_are_indicated(bench):
    channel = bench.connect(ChannelType.SDCCH_8)
    report = encode_frame(Frame(FrameType.UI, 0, information=REPORT), 21)
    bench.clock.every(0.5, lambda: bench.send(report, sacch=True))
    assert bench.next_uplink() == ("IN_UI_FRAME", SACCH_LINK, REPORT)
    channel.establish(LinkId(3))
    assert bench.wait(lambda: bench.uplinks[-1].link.sapi, 20)
    assert (bench.uplinks[-1].kind.name, channel.linked) == ("FAILED", True)


def test_a_new_arfcn_takes_the_old_carrier_off_the_air(bench):
    assert bench.finds_cell(20)
    bench.station.configure(replace(CELL, arfcn=40))
    assert (bench.finds_cell(20), bench.finds_cell(40)) == (False, True)
