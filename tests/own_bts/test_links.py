"""Each link of a channel, and the port for raw frames."""

import pytest

from pytest_gsmconf.bts.interface import Refused
from pytest_gsmconf.codec.lapdm import Frame, encode_frame
from pytest_gsmconf.codec.lapdm import FrameType as Type
from pytest_gsmconf.codec.rr_elements import ChannelType
from pytest_gsmconf.radio import tdma
from pytest_gsmconf.radio.links import MAIN_LINK, SACCH_LINK, LinkId
from tests.own_bts.bench import Bench

SMS, SMS_ON_SACCH = LinkId(3), LinkId(3, sacch=True)
SABM, UA = Frame(Type.SABM, 0, True), Frame(Type.UA, 0, True)
CP_ACK, REPORT = b"\x89\x04", b"\x06\x15" + bytes(16)
each_sms_link = pytest.mark.parametrize(
    ("kind", "link"), [(ChannelType.SDCCH_8, SMS), (ChannelType.TCH_F, SMS_ON_SACCH)]
)


def nothing():
    pass


@each_sms_link
def test_the_ms_establishes_uses_and_releases_sapi_3(kind, link):
    bench = Bench()
    channel = bench.linked(kind)
    bench.hear(SABM, link)
    assert bench.sent(1) == [UA._replace(sapi=3)]
    assert bench.phy_channel.blocks[0].sacch == link.sacch
    assert channel.is_linked(link)
    bench.hear(Frame(Type.I, 0, information=CP_ACK), link)
    bench.hear(Frame(Type.DISC, 0, True), link)
    assert bench.indicated() == [
        ("ESTABLISHED", link, ""),
        ("IN_I_FRAME", link, CP_ACK),
        ("RELEASED", link, ""),
    ]
    assert (channel.is_linked(link), channel.linked) == (False, True)


@each_sms_link
def test_the_network_establishes_sapi_3_and_segments_by_n201(kind, link):
    bench, times = Bench(), []
    channel = bench.linked(kind)
    channel.establish(link)
    channel.send(bytes(range(25)), lambda: times.append(bench.clock.now), link)
    assert bench.sent(0.7) == [Frame(Type.SABM, 1, True, sapi=3)]
    assert not channel.is_linked(link)
    bench.hear(Frame(Type.UA, 1, True), link)
    assert bench.indicated() == [("CONFIRMED", link, "")]
    [first] = bench.sent(0.9)
    assert (len(first.information), first.more, times) == (18 if link.sacch else 20, True, [])
    bench.hear(Frame(Type.RR, 1, nr=1), link)
    [second] = bench.sent(1)
    assert (first.information + second.information, len(times)) == (bytes(range(25)), 1)
    channel.release_link(link)
    assert (channel.is_linked(link), channel.linked, bench.sent(5)) == (False, True, [])


@each_sms_link
def test_a_sabm_that_is_unanswered_or_refused_is_a_failure_of_that_link(kind, link):
    bench = Bench()
    channel = bench.linked(kind)
    channel.establish(link)
    assert len(bench.sent(30)) == 6
    channel.establish(link)
    bench.wait(1)
    bench.hear(Frame(Type.DM, 1, True), link)
    bench.hear(SABM, link)
    assert bench.indicated() == [
        ("FAILED", link, "T200 expired 6 times"),
        ("FAILED", link, "establishment was refused"),
        ("ESTABLISHED", link, ""),
    ]
    assert channel.linked


@pytest.mark.parametrize(
    ("kind", "link", "n200"),
    [
        (ChannelType.SDCCH_8, MAIN_LINK, 23),
        (ChannelType.SDCCH_8, SMS, 23),
        (ChannelType.TCH_F, MAIN_LINK, 34),
        (ChannelType.TCH_F, SMS_ON_SACCH, 5),
    ],
)
def test_n200_depends_on_the_channel(kind, link, n200):
    bench = Bench()
    bench.linked(kind, link).send(CP_ACK, nothing, link)
    assert len(bench.sent(60)) == n200 + 1
    assert bench.indicated() == [("FAILED", link, f"T200 expired {n200 + 1} times")]


def test_sapi_0_has_priority():
    bench = Bench()
    channel = bench.linked()
    channel.establish(SMS)
    channel.send(b"\x06\x0d\0", nothing)
    assert [each.sapi for each in bench.sent(0.5)] == [0, 3]


def test_each_measurement_report_is_indicated_but_a_repetition_is_not_captured():
    bench = Bench()
    bench.activate()
    for information in (REPORT, b"", REPORT):
        bench.hear(Frame(Type.UI, 0, information=information), SACCH_LINK)
    assert bench.indicated() == [("IN_UI_FRAME", SACCH_LINK, REPORT)] * 2
    assert len(bench.packets) == 2


def test_a_ui_frame_on_the_sacch_has_format_b4():
    bench = Bench()
    bench.activate(timing_advance=9).send_unacknowledged(b"\x09\x06\x1d", nothing, SACCH_LINK)
    bench.wait(1)
    [handed] = bench.phy_channel.blocks
    assert (handed.sacch, handed.block) == (True, b"\7\x09\3\3\x09\x06\x1d" + b"\x2b" * 16)
    assert [(each.sacch, each.octets) for each in bench.packets] == [(True, handed.block)]


def test_a_frame_waits_while_the_sacch_is_off():
    bench = Bench()
    channel = bench.activate()
    channel.set_sacch(on=False)
    channel.establish(SMS_ON_SACCH)
    assert bench.sent(3) == []
    channel.set_sacch(on=True)
    assert [each.type for each in bench.sent(1)] == [Type.SABM]


def test_what_no_link_can_do_is_refused():
    channel = Bench().activate()
    with pytest.raises(Refused, match="SAPI 1 is reserved"):
        channel.establish(LinkId(1))
    with pytest.raises(Refused, match="SAPI 0 on the SACCH has no acknowledged mode"):
        channel.send(CP_ACK, nothing, SACCH_LINK)
    with pytest.raises(Refused, match="22 octets does not fit a block of 21"):
        channel.send_frame(bytes(22), nothing, SACCH_LINK)
    with channel.raw_frames(), pytest.raises(Refused, match="in use for raw frames"):
        channel.send(CP_ACK, nothing)


def test_raw_frames_are_indicated_and_not_answered():
    bench = Bench()
    channel = bench.activate()
    invalid, reserved = b"\x00\x3f\x00".ljust(23), encode_frame(SABM._replace(sapi=5))
    frames = [encode_frame(SABM), invalid, reserved]
    bench.wait(1)
    with channel.raw_frames(MAIN_LINK):
        for frame in frames:
            bench.hear(frame)
        assert {each.frame for each in bench.uplinks} == {tdma.frame_at(1)}
        assert bench.indicated() == [("FRAME", MAIN_LINK, frame) for frame in frames]
        assert bench.sent(2) == []
        bench.hear(SABM, SMS)
        assert bench.sent(1) == [UA._replace(sapi=3)]
        channel.send_frame(b"\xff\xfe", nothing)
        bench.wait(1)
        assert bench.phy_channel.blocks[-1].block == b"\xff\xfe" + b"\x2b" * 21
    bench.hear(SABM)
    assert bench.sent(1) == [UA]


@pytest.mark.parametrize("link", [MAIN_LINK, SMS_ON_SACCH])
def test_the_entity_takes_over_where_the_raw_frames_left_off(link):
    def send(frame):
        channel.send_frame(encode_frame(frame._replace(sapi=link.sapi), 21), nothing, link)

    bench = Bench()
    channel = bench.activate()
    with channel.raw_frames(link):
        bench.hear(SABM, link)
        assert not channel.is_linked(link)
        send(UA)
        for number in range(2):
            bench.hear(Frame(Type.I, 0, ns=number, information=CP_ACK), link)
        send(Frame(Type.I, 1, nr=2, information=CP_ACK))
        bench.hear(Frame(Type.RR, 1, nr=1), link)
        assert len(bench.sent(10)) == 2
    channel.send(CP_ACK, nothing, link)
    assert bench.sent(0.6)[0] == Frame(Type.I, 1, False, 1, 2, CP_ACK, sapi=link.sapi)


def test_t200_does_not_run_behind_the_raw_port():
    bench = Bench()
    channel = bench.linked()
    channel.send(CP_ACK, nothing)
    bench.wait(0.3)
    with channel.raw_frames():
        assert (bench.sent(30), bench.uplinks, channel.linked) == ([], [], True)
