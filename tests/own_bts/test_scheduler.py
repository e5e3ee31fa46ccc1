"""What the scheduler pushes to a PHY, and when."""

import pickle
from dataclasses import replace
from itertools import pairwise

import pytest

from pytest_gsmconf.bts.cells import EMPTY_PAGING, asci_cell
from pytest_gsmconf.bts.interface import Handover
from pytest_gsmconf.bts.own import OwnBaseStation, VirtualLayer1, VirtualPhy
from pytest_gsmconf.codec import broadcast, decode_block, encode_block
from pytest_gsmconf.codec.common import MobileIdentity
from pytest_gsmconf.codec.lapdm import Frame, FrameType
from pytest_gsmconf.codec.rest_octets import NotificationList
from pytest_gsmconf.codec.rr_elements import ChannelMode, ChannelType
from pytest_gsmconf.devices.reference import ReferenceDevice
from pytest_gsmconf.radio import tdma
from pytest_gsmconf.radio.links import MAIN_LINK, SACCH_LINK
from pytest_gsmconf.radio.primitives import Cipher
from tests.own_bts.bench import CELL, Bench
from tests.verdicts.items import items, profile_named, run, told

PAGING = broadcast.PagingRequest1(identity_1=MobileIdentity.tmsi(1))
KINDS = [ChannelType.SDCCH_8, ChannelType.TCH_F, ChannelType.TCH_H]


@pytest.mark.parametrize("lead", [0, 3, 28])
@pytest.mark.parametrize("link", [MAIN_LINK, SACCH_LINK])
@pytest.mark.parametrize("kind", KINDS)
def test_each_block_is_handed_over_by_the_lead_and_reported_at_its_end(kind, link, lead):
    bench, ends = Bench(lead=lead), []
    channel = bench.activate(kind)
    for _ in range(4):
        channel.send_unacknowledged(b"\6\x0d", lambda: ends.append(bench.clock.now), link)
    bench.wait(3)
    blocks = bench.phy_channel.blocks
    schedule = tdma.schedule(channel.description.number, sacch=link.sacch, uplink=False)
    assert [each.ahead for each in blocks] == [lead] * 4
    assert blocks[0].frame == schedule.next_block(lead * tdma.FRAME)[0]
    assert ends == [(each.frame + schedule.span) * tdma.FRAME for each in blocks]
    assert [(each.frame, each.time) for each in bench.packets] == [
        (each.frame, end) for each, end in zip(blocks, ends, strict=True)
    ]
    # The lead delays the first block, and costs no block after it.
    for (_, end), (later, _) in pairwise(zip(blocks, ends, strict=True)):
        assert later.frame == schedule.next_block(end)[0]


def test_a_channel_is_sending_until_its_block_has_ended():
    bench = Bench(lead=28)
    channel = bench.activate()
    bench.hear(Frame(FrameType.SABM, 0, True))
    bench.clock.run_until(lambda: not channel.sending, 1)
    assert bench.clock.now == (bench.phy_channel.blocks[0].frame + 4) * tdma.FRAME


@pytest.mark.parametrize(("lead", "frames"), [(0, [6, 12]), (6, [6, 12]), (7, [12, 16])])
def test_a_grant_takes_the_first_free_block_that_the_phy_can_reach(lead, frames):
    bench = Bench(lead=lead)
    bench.station.grant("A", PAGING, wait=False)
    bench.station.grant("A", PAGING)
    assert [each.frame for each in bench.phy.cells[0].blocks] == frames
    assert bench.clock.now == (frames[1] + 4) * tdma.FRAME


def test_paging_that_is_too_late_for_its_block_takes_the_next_cycle():
    group = tdma.paging_schedule("001010123456063", CELL.control)
    bench = Bench(lead=group.starts[0] + 1)
    bench.station.page("A", PAGING, "001010123456063")
    assert [each.frame for each in bench.phy.cells[0].blocks] == [group.starts[0] + group.period]


def test_the_setup_of_a_cell_holds_all_that_repeats():
    bench = Bench(cell := asci_cell(CELL.band))
    [phy] = bench.phy.cells
    kinds = [type(decode_block(block)).__name__[-1] for block in phy.setup.bcch]
    assert (phy.setup[:4], kinds) == ((20, 13, 63, 60), list("12341234"))
    assert phy.setup.ccch == dict.fromkeys((6, 12, 16), encode_block(EMPTY_PAGING))
    notification = broadcast.NotificationNch(notifications=NotificationList())
    bench.station.notify("A", notification, (1,))
    bench.station.configure(replace(cell, level=43, lac=7))
    assert (phy.setup.level, phy.setup.ccch[12]) == (43, encode_block(notification))
    assert decode_block(phy.setup.bcch[2]).location_area.lac == 7
    bench.wait(5)
    assert phy.blocks == []


def test_the_setup_of_a_channel_follows_its_cell_its_mode_and_its_sacch():
    bench = Bench()
    channel, phy = bench.activate(ChannelType.TCH_F, power=9), bench.phy_channel
    before = phy.setup.sacch_filling
    assert [(block[0], block[6]) for block in before] == [(9, 0x1D), (9, 0x1E)]
    bench.station.configure(replace(CELL, lac=7))
    assert [a == b for a, b in zip(before, phy.setup.sacch_filling, strict=True)] == [True, False]
    channel.modify_mode(ChannelMode.SPEECH_1)
    assert (phy.setup.mode, len(phy.setup.traffic_frame)) == (ChannelMode.SPEECH_1, 33)
    channel.set_sacch(on=False)
    assert phy.setup.sacch_filling == ()
    channel.deactivate()
    assert phy.closed


def test_the_phy_has_the_next_cipher_before_the_ms_uses_it():
    bench, cipher = Bench(), Cipher(1, bytes(range(8)))
    bench.linked().start_ciphering(b"\6\x35\1", cipher, lambda: None)
    bench.wait(0.3)
    assert bench.phy_channel.setup[1:3] == (Cipher(), cipher)
    bench.hear(Frame(FrameType.RR, 1, nr=1), cipher=cipher)
    assert bench.phy_channel.setup[1:3] == (cipher, None)


def test_a_handover_awaits_access_bursts_until_the_first_block():
    bench = Bench()
    bench.activate(handover=Handover(7, synchronised=False), timing_advance=20)
    phy = bench.phy_channel
    assert (phy.setup.access_bursts, phy.setup.sacch_filling[0][1]) == (True, 127)
    bench.hear(Frame(FrameType.SABM, 0, True))
    assert (phy.setup.access_bursts, phy.setup.sacch_filling[0][1]) == (False, 20)


def test_the_phy_learns_of_new_frequencies_before_their_frame():
    bench = Bench()
    channel = bench.activate()
    channel.redefine(replace(channel.description, arfcn=50), 200 * tdma.FRAME)
    [(place, frame)] = bench.phy_channel.moves
    assert (place.frequencies.carriers, frame, channel.description.arfcn) == ((50,), 200, 30)
    bench.wait(1)
    assert channel.description.arfcn == 50


def test_a_channel_in_the_same_place_ends_the_old_one():
    bench = Bench()
    old, phy = bench.activate(), bench.phy_channel
    new = bench.activate()
    assert (old.active, phy.closed, new.active) == (False, True, True)


def test_setups_can_go_to_another_process():
    bench = Bench()
    bench.activate()
    values = bench.phy.cells[0].setup, bench.phy_channel.setup, bench.phy_channel.place
    assert pickle.loads(pickle.dumps(values)) == values


class WithLead(ReferenceDevice):
    def __init__(self, lead):
        super().__init__()
        self.lead = lead

    def open_base_station(self, clock, profile):
        self.layer1 = VirtualLayer1(clock)
        return OwnBaseStation(clock, VirtualPhy(clock, self.layer1, self.lead))

    def start(self, bench):
        return super().start(replace(bench, layer1=self.layer1))


@pytest.mark.parametrize(
    "case", ["26.5.1", "26.7.1", "26.8.1.2.6.3", "26.8.1.4.3.1", "26.9.2", "26.14.1.1", "26.16.4a"]
)
def test_cases_pass_on_the_virtual_phy_with_a_lead(case):
    profile = profile_named()
    at_once, ahead = (run(next(items(profile, case)), profile, WithLead(n)) for n in (0, 12))
    assert ahead.verdict == "pass", told(ahead)
    assert ahead.air_seconds != at_once.air_seconds
