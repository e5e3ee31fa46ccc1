"""The procedures of RSL, as the interface to a base station shows them."""

import pytest

from pytest_gsmconf.bts.cells import asci_cell
from pytest_gsmconf.bts.interface import Handover, Refused, UplinkKind
from pytest_gsmconf.codec import broadcast
from pytest_gsmconf.codec.common import GroupCallReference, MobileIdentity
from pytest_gsmconf.codec.rest_octets import GroupCallInformation, NotificationList, P1Rest
from pytest_gsmconf.codec.rr_elements import (
    ChannelMode,
    ChannelType,
    MultiRateConfiguration,
    RequestReference,
)
from pytest_gsmconf.radio import tdma
from pytest_gsmconf.radio.primitives import Cipher
from tests.abis.bench import CELL, PAGING_RESPONSE
from tests.abis.mock_bts import RSL, VGCS_AND_MARKS, frame_number

octets = bytes.fromhex
IMSI = "001010123456063"
TMSI = MobileIdentity.tmsi(0x12345678)
RECENT = {"version": b"1.11.0", "features": VGCS_AND_MARKS}


def test_paging_ends_before_its_answer_is_indicated(bench):
    start = bench.start().clock.now
    bench.clock.after(0.3, lambda: bench.bts.say(f"0c13 0188 1387{frame_number(50_000).hex()}"))
    bench.station.page("A", broadcast.PagingRequest1(identity_1=TMSI), IMSI)
    assert bench.bts.got(0x15) == [octets("0c15 0190 0e03 0c05f412345678 2800")]
    assert (bench.clock.now, bench.uplinks) == (pytest.approx(start + 0.3), [])
    bench.wait()
    [burst] = bench.uplinks
    assert (burst.kind, burst.channel, burst.octets) == (UplinkKind.BURST, None, b"\x87")
    assert RequestReference.of(0x87, burst.frame) == RequestReference.of(0x87, 50_000)


def test_paging_that_the_bts_cannot_build(bench):
    request = broadcast.PagingRequest1(identity_1=TMSI, rest_octets=P1Rest(1))
    with pytest.raises(Refused, match="builds paging messages itself"):
        bench.start().station.page("A", request, IMSI)


def test_a_grant_returns_at_the_end_of_a_ccch_block(bench):
    channel = bench.start().activate(ChannelType.SDCCH_4)
    request = RequestReference.of(1, 2)
    bench.station.grant(
        "A", broadcast.ImmediateAssignment(channel=channel.description, request=request)
    )
    assert bench.bts.got(0x16)[0][6:9] == octets("2d063f")
    assert tdma.frame_at(bench.clock.now) % 51 in (10, 16, 20)


@pytest.mark.parametrize(
    ("head", "elements", "sort", "content", "linked"),
    [
        ("0206", "0200", UplinkKind.ESTABLISHED, b"", True),
        ("0302", "0200 0b0002830f", UplinkKind.IN_I_FRAME, b"\x83\x0f", True),
        ("030b", "0200 0b0002830f", UplinkKind.IN_UI_FRAME, b"\x83\x0f", True),
        ("0209", "0200 1400", UplinkKind.RELEASED, b"", False),
        ("0203", "0200 160101", UplinkKind.FAILED, "T200 expired N200+1 times", False),
        ("0824", "1a0101", UplinkKind.FAILED, "radio link failure", False),
    ],
)
def test_indications(bench, head, elements, sort, content, linked):
    channel = bench.start().linked()
    bench.hear(channel, head, elements)
    first, second = bench.uplinks
    assert (first.kind, first.octets) == (UplinkKind.IN_SABM, octets(PAGING_RESPONSE))
    assert (second.kind, second.channel, second.reason or second.octets) == (sort, channel, content)
    assert channel.linked == linked


def test_what_is_not_indicated(bench):
    channel, empty = bench.start().linked(), bench.activate()
    bench.hear(channel, "0203", "0200 160103")  # an unsolicited UA
    bench.hear(channel, "0209", "0203")  # on SAPI 3, which is not established
    bench.hear(channel, "0877")
    bench.hear(empty, "0824", "1a0101")
    bench.bts.say("0206 0111 0200")  # on a channel that was never activated
    assert channel.linked
    channel.deactivate()
    bench.hear(channel, "0302", "0200 0b0002830f")
    assert len(bench.uplinks) == 1


def test_a_message_follows_the_ua_and_takes_a_block_for_each_frame(bench):
    channel, times = bench.start().linked(ChannelType.SDCCH_4), []
    assert channel.sending
    channel.send(bytes(21), lambda: times.append(bench.clock.now))
    assert bench.clock.run_until(lambda: not channel.sending, bench.clock.now + 1)
    answered = bench.clock.now
    bench.wait(1)
    assert tdma.frame_at(answered) % 51 == 26
    assert times == [pytest.approx(answered + 2 * 51 * tdma.FRAME)]


def test_an_answer_shows_that_a_message_has_been_sent(bench):
    channel = bench.start().linked(ChannelType.SDCCH_4)
    channel.send(bytes(60), lambda: bench.uplinks.append("sent"))
    bench.wait(0.3)
    bench.hear(channel, "0302", "0200 0b0002830f")
    assert bench.uplinks[1] == "sent"
    bench.wait(2)
    assert len(bench.uplinks) == 3


@pytest.mark.parametrize(
    ("change", "kind"),
    [
        (lambda channel: channel.deactivate(), 0x2E),
        (lambda channel: channel.release_link(), 0x07),
        (lambda channel: channel.modify_mode(ChannelMode.SPEECH_1), 0x29),
    ],
)
def test_a_change_waits_until_the_message_is_on_the_air(bench, change, kind):
    channel, times = bench.start().linked(), []
    channel.send(b"\6\x0d\0", lambda: times.append(bench.clock.now))
    change(channel)
    bench.wait(1)
    assert bench.bts.time_of(0x01) < times[0] < bench.bts.time_of(kind) < times[0] + 0.2


def test_a_channel_is_activated_again_only_after_its_release(bench):
    old = bench.start().linked()
    with pytest.raises(Refused, match="is in use"):
        bench.station.activate("A", old.activation)
    old.deactivate()
    new = bench.station.activate("A", old.activation)
    bench.wait(1)
    assert [message[1] for _, _, message in bench.bts.signalled[-2:]] == [0x2E, 0x21]
    assert (old.active, new.active) == (False, True)


def test_ciphering(bench):
    channel, cipher = bench.start().linked(), Cipher(1, bytes(range(8)))
    channel.start_ciphering(octets("063501"), cipher, lambda: None)
    bench.hear(channel, "0302", "0200 0b00020632")
    assert bench.bts.got(0x26) == [octets("0826 010b 0709020001020304050607 0200 0b0003063501")]
    assert [uplink.ciphered for uplink in bench.uplinks] == [False, True]
    assert channel.activation.cipher == cipher
    with pytest.raises(Refused, match="encryption algorithm not implemented"):
        bench.hear(channel, "101c 1a0140")


def test_handover_detection_is_one_burst(bench):
    channel = bench.start().activate(handover=Handover(0x5A, synchronised=True))
    bench.hear(channel, "0827", "1100")
    assert [(each.kind, each.channel, each.octets) for each in bench.uplinks] == [
        (UplinkKind.BURST, channel, b"\x5a")
    ]


@pytest.mark.parametrize(("kind", "what"), [(0x21, "in the mode"), (0x70, "RTP"), (0x73, "RTP")])
def test_a_nack_is_refused_and_leaves_the_channel_free(bench, kind, what):
    bench.start().bts.nacks[RSL, kind] = 0x3F
    with pytest.raises(Refused, match=f"{what} .*: service or option not available"):
        bench.activate(mode=ChannelMode.SPEECH_1)
    bench.bts.nacks.clear()
    assert bench.activate(mode=ChannelMode.SPEECH_1).description.timeslot == 3


def test_a_refused_mode_leaves_the_old_one(bench):
    channel = bench.start(mock=RECENT).linked()
    bench.bts.nacks[RSL, 0x29] = 0x3F
    with pytest.raises(Refused, match="refuses the mode data 12 0"):
        channel.modify_mode(ChannelMode.DATA_12_0)
    with pytest.raises(Refused, match="multirate configuration"):
        channel.modify_mode(ChannelMode.SPEECH_3)
    assert channel.mode == ChannelMode.SIGNALLING


def test_the_initial_codec_mode_is_held_until_the_ms_comes(bench):
    multirate = MultiRateConfiguration((1, 3), 1, ((12, 2),))
    channel = bench.start().activate(mode=ChannelMode.SPEECH_3, multirate=multirate)
    bench.wait(0.5)
    bench.hear(channel, "0206", "0200")
    bench.wait(1)
    assert bench.bts.got(0x29) == [octets("0829 010b 060400010821 3604290a0000")] * 4


def test_what_an_old_bts_cannot_do(bench):
    channel = bench.start().activate()
    notification = broadcast.NotificationNch(notifications=NotificationList())
    for attempt, says in (
        (lambda: bench.activate(mode=ChannelMode.DATA_12_0), "no data channels"),
        (lambda: channel.modify_mode(ChannelMode.DATA_6_0), "no data channels"),
        (lambda: bench.activate(mode=ChannelMode.SPEECH_1, group=True), "no group calls"),
        (lambda: bench.station.notify("A", notification, (1,)), "no group calls"),
        (lambda: channel.send_short(b"\x08"), "no group calls"),
        (lambda: bench.switch_on(asci_cell(CELL.band)), "no group calls"),
    ):
        with pytest.raises(Refused, match=says):
            attempt()


def test_group_calls(bench):
    channel = bench.start(asci_cell(CELL.band), mock=RECENT).activate(group=True)
    calls = (GroupCallInformation(call := GroupCallReference(1234), channel.description),)

    def notify(block, nln=None):
        message = broadcast.NotificationNch(notifications=NotificationList(calls, nln))
        bench.station.notify("A", message, (block,))

    with pytest.raises(Refused, match="only on the NCH"):
        notify(2)
    with pytest.raises(Refused, match="chooses the NLN"):
        notify(1, nln=2)
    notify(1)
    channel.send_short(b"\x08")
    bench.hear(channel, "0835", "1100")
    bench.switch_on(channel.cell)
    bench.wait()
    assert bench.bts.got(0x1F) == [
        octets(f"0c1f 0190 320100 2f05{call.encode().hex()} 30030ba014"),
        octets(f"0c1f 0190 320101 2f05{call.encode().hex()}"),
    ]
    assert bench.bts.got(0x0A) == [octets("030a 010b 0200 0b0017 08" + "2b" * 22)]
    assert [(each.kind, each.octets) for each in bench.uplinks] == [(UplinkKind.BURST, b"")]


def test_layer_3_may_run_the_clock_from_an_indication(bench):
    channels = []
    bench.start().station.switch_on(
        (CELL,), lambda _: channels.append(bench.activate(ChannelType.SDCCH_8)), lambda _: None
    )
    for _ in range(2):
        bench.bts.say("0c13 0188 13e50885")
    bench.wait()
    assert len({channel.description for channel in channels}) == 2


@pytest.mark.parametrize(
    ("gaps", "lag"), [((0.48, 0.96, 0.5, 0.46), 0.02), ((0.7, 0.7, 0.7), 0.66)]
)
def test_bts_that_falls_behind_is_noticed(bench, gaps, lag):
    channel = bench.start().linked()
    for gap in (0.1, *gaps):
        bench.wait(gap - 0.01)
        bench.hear(channel, "0828", "1b00 1903 3f3f00 0400")
    assert bench.station.take_lag() == pytest.approx(lag, abs=0.03)
    assert bench.station.take_lag() == 0
