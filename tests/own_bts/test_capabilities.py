"""Our own base station keeps to the capabilities of an Abis configuration."""

from dataclasses import replace

import pytest

from pytest_gsmconf.bts.abis import AbisConfiguration, BtsConfiguration, declared_capabilities
from pytest_gsmconf.bts.capabilities import Capabilities, Capability
from pytest_gsmconf.bts.cells import asci_cell, with_neighbour
from pytest_gsmconf.bts.interface import Activation, Handover, Refused
from pytest_gsmconf.bts.own import VirtualBaseStation, VirtualLayer1
from pytest_gsmconf.codec import broadcast
from pytest_gsmconf.codec.common import MobileIdentity
from pytest_gsmconf.codec.rest_octets import NotificationList, P1Rest
from pytest_gsmconf.codec.rr_elements import (
    ChannelDescription,
    ChannelMode,
    ChannelType,
    ControlChannels,
)
from pytest_gsmconf.mmi import CannotTell
from pytest_gsmconf.radio.clock import Clock
from pytest_gsmconf.radio.primitives import Cipher
from tests.own_bts.bench import CELL, Bench

BAND = CELL.band
PAGING = broadcast.PagingRequest1(identity_1=MobileIdentity.tmsi(1), rest_octets=P1Rest(1))
CIPHERED_HANDOVER = {"handover": Handover(1, synchronised=False), "cipher": Cipher(1, bytes(8))}


def osmo_bts(*versions, **settings):
    btss = tuple(
        BtsConfiguration(unit_id=(index, 0), version=version, most_reduction=20, **settings)
        for index, version in enumerate(versions or [None])
    )
    return declared_capabilities(AbisConfiguration(btss))


def notify(bench, blocks, nln=None):
    message = broadcast.NotificationNch(notifications=NotificationList((), nln))
    bench.station.notify("A", message, blocks)


@pytest.mark.parametrize(
    ("attempt", "says"),
    [
        (lambda b: b.channel.raw_frames(), "gives no access to single frames"),
        (lambda b: b.channel.send_frame(b"\3\0\1", print), "sends no I frame without a link"),
        (lambda b: b.channel.stop_acknowledging(), "acknowledges every frame by itself"),
        (lambda b: b.channel.set_sacch(on=False), "cannot stop the SACCH"),
        (lambda b: b.channel.redefine(b.channel.description, 1), "cannot redefine"),
        (lambda b: b.station.frame_in("A", 1), "not give its frame number exactly"),
        (lambda b: b.station.page("A", PAGING, "001"), "builds paging messages itself"),
        (lambda b: b.activate(**CIPHERED_HANDOVER), "deciphers HANDOVER ACCESS"),
        (lambda b: notify(b, (2,)), "only on the NCH"),
        (lambda b: notify(b, (1,), nln=2), "chooses the NLN"),
        (lambda b: b.station.notify("A", PAGING, (1,)), "cannot repeat PAGING REQUEST"),
        (lambda b: b.station.configure(replace(b.channel.cell, level=0)), "must go off the air"),
    ],
)
def test_only_a_missing_capability_is_refused(attempt, says):
    free, bound = (Bench(asci_cell(BAND), capabilities=each) for each in (None, osmo_bts()))
    free.activate()
    attempt(free)
    bound.activate()
    with pytest.raises(Refused, match=says):
        attempt(bound)


@pytest.mark.parametrize(
    ("cells", "capabilities", "says"),
    [
        (with_neighbour(BAND), osmo_bts(), "2 cells need as many BTSs, and the bench has 1"),
        ((asci_cell(BAND),), osmo_bts((1, 5)), "no group calls"),
        ((CELL,), osmo_bts(arfcns=(77,)), "fixed to ARFCN 77, not 20"),
        ((replace(CELL, arfcn=600),), osmo_bts(arfcns=(600,)), "outside the band 900"),
        ((replace(CELL, control=ControlChannels(ccch_conf=2)),), osmo_bts(), "timeslot 0 only"),
    ],
)
def test_cells_that_the_btss_cannot_carry(cells, capabilities, says):
    with pytest.raises(Refused, match=says):
        Bench(*cells, capabilities=capabilities)


def test_each_cell_has_the_capabilities_of_its_own_bts():
    bench = Bench(*with_neighbour(BAND), capabilities=osmo_bts((1, 7), (1, 5)))
    bench.activate(ChannelType.TCH_F, "A", mode=ChannelMode.DATA_12_0)
    with pytest.raises(Refused, match="no data channels"):
        bench.activate(ChannelType.TCH_F, "B", mode=ChannelMode.DATA_12_0)
    channel = bench.activate(ChannelType.TCH_F, "B")
    with pytest.raises(Refused, match="no data channels"):
        channel.modify_mode(ChannelMode.DATA_6_0)
    assert channel.mode == ChannelMode.SIGNALLING


def test_a_channel_is_fitted_to_the_timeslots_of_the_bts():
    bench = Bench(capabilities=osmo_bts())
    assert bench.activate().description == ChannelDescription(ChannelType.SDCCH_8, 1, 5, 20)
    with pytest.raises(Refused, match="has no channel"):
        bench.station.activate("A", Activation(ChannelDescription(ChannelType.TCH_F, 1, 5, 20)))


@pytest.mark.parametrize(
    ("capability", "ask"),
    [
        (Capability.NORMAL_BURSTS, lambda o, c: o.normal_bursts(c)),
        (Capability.RETUNING, lambda o, c: o.tuned_since(c)),
        (Capability.MODE, lambda o, c: o.mode_problem(c, initial=False)),
        (Capability.SACCH_BLOCKS, lambda o, c: o.reports(c)),
        (Capability.DOWNLINK, lambda o, c: o.downlink_problem(c)),
        (Capability.TUNING, lambda o, c: o.is_on(None)),
        (Capability.SILENCE, lambda o, c: o.emission_since(0, c)),
        (Capability.MARKED_FRAMES, lambda o, c: o.latest_traffic(c)),
        (Capability.RELEASED_CHANNELS, lambda o, c: c.deactivate() or o.transmits(c)),
    ],
)
def test_the_observer_cannot_tell_only_what_is_missing(capability, ask):
    def observe(missing):
        clock = Clock()
        capabilities = Capabilities(dict.fromkeys(missing, "it is dark"))
        station = VirtualBaseStation(clock, VirtualLayer1(clock), capabilities)
        station.switch_on((CELL,), print, print)
        description = ChannelDescription(ChannelType.TCH_F, 3, 5, 30)
        ask(station.observer, station.activate("A", Activation(description, ChannelMode.SPEECH_1)))

    observe(set(Capability) - {capability})
    with pytest.raises(CannotTell, match="it is dark"):
        observe({capability})
