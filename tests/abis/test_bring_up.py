"""Cells go on the air and change, and BTSs come, go and misbehave."""

from dataclasses import replace

import pytest

from pytest_gsmconf.bts.abis import AbisBaseStation, link, listener
from pytest_gsmconf.bts.cells import neighbour_of
from pytest_gsmconf.bts.interface import Refused
from pytest_gsmconf.codec import decode_block
from pytest_gsmconf.codec.rr_elements import CellOptions, ControlChannels
from pytest_gsmconf.mmi import BenchError
from pytest_gsmconf.realtime.scaled_clock import ScaledClock
from tests.abis.bench import CELL, Bench
from tests.abis.mock_bts import CONTROL, OML, RSL

octets = bytes.fromhex
CCCH_ATTRIBUTES = octets("47 03000000 0d05")
CHANNEL_REQUIRED = "0c13 0188 13e50885 1100"


def test_bring_up(bench):
    bts = bench.start(carriers=2).bts
    assert octets("41 0100ffff 080014 090d 0e00020110") in bts.managed
    assert octets("44 020001ff 2d00 050002001e") in bts.managed
    heads = [body[:5] for body in bts.managed]
    assert heads.index(octets("e0 040000ff")) < heads.index(octets("74 040000ff"))
    assert len({head for head in heads if head[0] == 0x47}) == 16
    assert [message[5] for message in bts.got(0x11)] == [1, 2, 3, 4]
    assert [message[3] for message in bts.got(0x1A)] == [5, 6]
    assert bench.station.software[0][:2] == ((1, 5), "osmo-bts-trx")


def test_on_a_clock_that_follows_the_wall():
    with Bench(ScaledClock(1000)) as bench:
        assert bench.start().activate().active


@pytest.mark.parametrize(("version", "count"), [(b"1.5.0", 2), (b"UNKNOWN", 2), (b"1.7.0", 1)])
def test_the_ccch_is_revived_where_system_information_3_ends_it(bench, version, count):
    assert bench.start(mock={"version": version}).bts.managed.count(CCCH_ATTRIBUTES) == count


def test_unchanged_cells_cost_nothing(bench):
    bench.start()
    before = bench.clock.now, len(bench.records)
    bench.packets.clear()
    bench.switch_on()
    assert (bench.clock.now, len(bench.records)) == before
    assert len(bench.packets) == 4


def test_a_new_item_inherits_nothing(bench):
    channel = bench.start().linked()
    bench.uplinks.clear()
    bench.bts.say(CHANNEL_REQUIRED)
    bench.switch_on()
    bench.wait(1)
    assert not channel.active
    assert bench.bts.got(0x2E)[-1] == octets("082e 010b")
    assert not bench.uplinks


def test_location_area_and_level_change_on_the_air(bench):
    bts = bench.start(most_reduction=20).bts
    bts.ignored = {(OML, 0x44), (OML, 0x47)}
    bts.signalled.clear()
    bench.station.configure(replace(CELL, lac=2, level=43))
    assert [decode_block(each[8:]).location_area.lac for each in bts.got(0x11)] == [2, 2]
    assert octets("44 020000ff 2d0a 0500020014") in bts.managed
    assert bts.connections == 1


@pytest.mark.parametrize(
    ("changes", "sent"),
    [
        ({"arfcn": 40}, "41 0100ffff 080028 090d 0e00020110"),
        ({"control": ControlChannels(ccch_conf=0)}, "47 03000000 0d04"),
    ],
)
def test_carriers_and_ccch_need_a_new_bring_up(bench, changes, sent):
    bench.start().activate()
    with pytest.raises(Refused, match="during a call"):
        bench.station.configure(replace(CELL, **changes))
    bench.switch_on(replace(CELL, **changes))
    assert bench.bts.connections == 2
    assert octets(sent) in bench.bts.managed


def test_a_level_that_is_kept_despite_a_nack(bench):
    bts = bench.start(most_reduction=20).bts
    bts.nacks[OML, 0x44], start = 0x11, bench.clock.now
    bench.station.configure(replace(CELL, level=43))
    assert bts.managed[-2:] == [octets("69 020000ff 0401"), octets("69 020000ff 0402")]
    assert bench.clock.now == pytest.approx(start + 10)


def test_other_models_get_a_new_level_by_a_new_bring_up(bench):
    bts = bench.build(most_reduction=20).bts.connect()
    bts.model = b"osmo-bts-sysmo"
    bench.switch_on()
    bench.switch_on(replace(CELL, level=43))
    assert bts.connections == 2
    bts.nacks[OML, 0x44] = 0x11
    with pytest.raises(Refused, match="cannot change its level while it is on the air"):
        bench.station.configure(CELL)


def test_restart_is_for_a_bts_that_is_not_there(bench):
    restarts = []
    bench.build(restart=lambda: restarts.append(bench.bts.connect()))
    for _ in range(2):
        bench.switch_on()
    assert len(restarts) == 1
    bench.bts.returns = False
    bench.switch_on(replace(CELL, arfcn=40))
    assert len(restarts) == 2


def test_a_bts_without_a_cell_is_off_the_air(bench):
    second = bench.start(count=2, most_reduction=10).btss[1]
    assert not second.managed
    bench.switch_on(CELL, neighbour_of(CELL))
    assert octets("44 020000ff 2d05 050002000a") in second.managed
    second.say(CHANNEL_REQUIRED)
    bench.wait()
    assert [uplink.cell for uplink in bench.uplinks] == ["B"]
    bench.switch_on(CELL)
    bench.wait(6)
    assert (second.connections, second.rsl, bench.bts.connections) == (2, {}, 1)


def test_too_few_btss(bench):
    with pytest.raises(Refused, match="2 cells need as many BTSs"):
        bench.build().switch_on(CELL, neighbour_of(CELL))


def test_fixed_arfcns(bench):
    bench.build(arfcns=(77,)).bts.connect()
    with pytest.raises(Refused, match="fixed to ARFCN 77"):
        bench.switch_on()
    bench.switch_on(bench.station.fit_cell(0, CELL))
    assert bench.activate().description.arfcn == 77
    assert 77 in decode_block(bench.bts.got(0x11)[1][8:]).neighbours.arfcns


def test_an_oml_nack(bench):
    bench.build().bts.connect().nacks[OML, 0x41] = 0x1B
    with pytest.raises(Refused, match="SET BTS ATTRIBUTES for BTS: frequency not available"):
        bench.switch_on()
    bench.bts.nacks.clear()
    bench.switch_on()
    assert bench.activate().active


@pytest.mark.usefixtures("impatient")
@pytest.mark.parametrize(
    ("harm", "says"),
    [
        (lambda bts: bts.drop(), "closed the connection"),
        (lambda bts: bts.rsl[0].close(), "closed the connection"),
        (lambda bts: bts.rsl[0].write(b"GET / HTTP/1.1"), "over the limit"),
        (lambda bts: bts.say("0c13 0188"), "lacks its request reference"),
        (lambda bts: bts.say("0c13 0188 13e507ff"), "no frame number"),
        (lambda bts: bts.oml.send(OML, b"\x80"), "OML: the header is cut short"),
        (lambda bts: bts.oml.write(octets("0000ee") * 2 * link.MOST_READS), "floods"),
        (lambda bts: setattr(bts.oml, "mute", True), "does not answer PING"),
    ],
)
def test_a_drop_is_raised_once_and_the_next_item_works(bench, harm, says):
    channel = bench.start().linked()
    bench.bts.returns = False
    harm(bench.bts)
    with pytest.raises(BenchError, match=f"the BTS 1/0 at .* dropped: .*{says}"):
        bench.wait(10)
    assert not channel.active
    channel.deactivate()
    bench.wait(10)
    bench.bts.drop()
    bench.clock.after(3, bench.bts.connect)
    bench.switch_on()
    assert bench.linked().linked


def test_a_bts_that_restarts_without_closing(bench):
    bench.start()
    again = bench.peer(2, unit="1/0/0")
    with pytest.raises(BenchError, match="connected again"):
        bench.wait()
    bench.wait()
    assert again.open


def test_a_drop_between_items_costs_none(bench):
    bench.start().bts.drop()
    bench.clock.after(3, bench.bts.connect)
    bench.switch_on()
    assert bench.activate().active


@pytest.mark.usefixtures("impatient")
def test_a_request_without_an_answer(bench):
    bench.start().bts.ignored.add((RSL, 0x21))
    with pytest.raises(BenchError, match="no answer to CHANNEL ACTIVATION within 3 s"):
        bench.activate()


def test_ping_is_answered(bench):
    peer = bench.start().bts.rsl[0]
    peer.send(CONTROL, b"\0")
    bench.wait(10)
    assert peer.frames[-1] == (CONTROL, b"\1")


def test_unknown_peers_are_dropped_without_harm(bench):
    channel = bench.start().linked()
    records = len(bench.records)
    foreign = bench.peer(9, unit="1/0/0")
    others = [
        bench.peer(2, unit="7/0/0"),
        bench.peer(2, unit="nonsense"),
        bench.peer(2, 3003, "1/0/0"),
        bench.peer(2, 3003, "1/0/1"),
        garbage := bench.peer(2),
        unnamed := bench.peer(2, 3003),
    ]
    garbage.write(b"\xff" * 100)
    unnamed.send(RSL, octets(CHANNEL_REQUIRED))
    bench.wait()
    assert not any(peer.open for peer in (foreign, *others))
    assert not foreign.frames
    assert (channel.linked, len(bench.uplinks), len(bench.records)) == (True, 1, records)


def test_silent_connections_do_not_shut_the_bts_out(bench):
    bench.build()
    silent = [bench.peer(2) for _ in range(3 * listener.MOST_UNNAMED)]
    bench.wait()
    assert sum(peer.open for peer in silent) == listener.MOST_UNNAMED
    bench.bts.connect()
    bench.switch_on()
    assert bench.activate().active


@pytest.mark.parametrize("pause", [0, 0.1])
def test_a_bts_that_names_itself_and_sends_an_oversize_frame(bench, pause):
    peer = bench.build(connect_seconds=1).peer(2)
    peer.send(CONTROL, b"\5\0\7\x081/0/0\0")
    bench.clock.after(pause, lambda: peer.write(b"\xff" * 100))
    with pytest.raises(BenchError, match="dropped: IPA: a frame of 65535 octets"):
        bench.switch_on()


def test_a_bts_that_does_not_come(bench):
    bench.build(connect_seconds=1).peer(2, unit="7/3/0")
    with pytest.raises(BenchError, match=r"did not connect .* the unit id 7/3 .* was rejected"):
        bench.switch_on()


def test_an_address_in_use(bench):
    with pytest.raises(BenchError, match=f"cannot listen for a BTS on {bench.address}:3002"):
        AbisBaseStation(bench.clock, bench.build().configuration)


def test_a_new_arfcn_takes_the_old_carrier_off_the_air(bench):
    first = bench.start().bts.oml
    bench.station.configure(replace(CELL, arfcn=40))
    assert not first.open
    assert octets("41 0100ffff 080028 090d 0e00020110") in bench.bts.managed
    assert bench.activate().description.arfcn == 40


def test_a_cell_has_its_own_options_and_neighbours(bench):
    cell = replace(CELL, neighbours=(5, 7), options=CellOptions(dtx=1))
    blocks = bench.start(cell, neighbour_of(CELL), count=2, most_reduction=10).bts.got(0x11)
    assert decode_block(blocks[1][8:]).neighbours.arfcns == (5, 7)
    assert decode_block(blocks[2][8:]).options.dtx == 1


def test_a_neighbour_list_that_misses_a_fixed_carrier_is_refused(bench):
    moved = replace(neighbour_of(CELL), arfcn=77, fixed_arfcns=(77,))
    with pytest.raises(Refused, match="ARFCN 77, which is not in the neighbour list of cell A"):
        bench.build(count=2).switch_on(replace(CELL, neighbours=(10,)), moved)
