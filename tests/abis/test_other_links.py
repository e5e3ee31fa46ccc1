"""SAPI 3 and the SACCH over RSL."""

import pytest

from pytest_gsmconf.bts.interface import Refused
from pytest_gsmconf.codec.lapdm import decode_frame
from pytest_gsmconf.radio.links import SACCH_LINK, LinkId

octets = bytes.fromhex
each_link = pytest.mark.parametrize(("link", "coded"), [(LinkId(3), "03"), (LinkId(3, True), "43")])


def indicated(bench):
    """All after the first message of the connection."""
    return [(each.kind.name, each.link, each.octets or each.reason) for each in bench.uplinks[1:]]


@each_link
def test_the_ms_establishes_uses_and_releases_sapi_3(bench, link, coded):
    channel = bench.start().linked()
    bench.hear(channel, "0206", f"02{coded}")
    assert channel.is_linked(link)
    bench.hear(channel, "0302", f"02{coded} 0b00028904")
    bench.hear(channel, "0209", f"02{coded}")
    assert indicated(bench) == [
        ("ESTABLISHED", link, ""),
        ("IN_I_FRAME", link, b"\x89\x04"),
        ("RELEASED", link, ""),
    ]
    assert (channel.is_linked(link), channel.linked) == (False, True)


@each_link
def test_the_network_establishes_uses_and_releases_sapi_3(bench, link, coded):
    channel, sent = bench.start().linked(), []
    bench.packets.clear()
    channel.establish(link)
    bench.wait(1)
    assert not channel.is_linked(link)
    bench.hear(channel, "0205", f"02{coded}")
    channel.send(bytes(19), lambda: sent.append(True), link)
    channel.release_link(link)
    bench.wait(6)
    assert (indicated(bench), sent) == ([("CONFIRMED", link, "")], [True])
    assert [message for _, _, message in bench.bts.signalled[-3:]] == [
        octets(f"0204 010b 02{coded}"),
        octets(f"0301 010b 02{coded} 0b0013") + bytes(19),
        octets(f"0207 010b 02{coded} 1401"),
    ]
    frames = [decode_frame(each.octets[2 * each.sacch :]) for each in bench.packets]
    assert [each.type.name for each in frames] == ["SABM", "UA", "I"] + ["I"] * link.sacch
    assert {(each.sapi, p.sacch) for each, p in zip(frames, bench.packets, strict=True)} == {link}
    assert channel.linked


ERROR, RELEASE = ("0203", "0203 160101"), ("0209", "0203 1400")


@pytest.mark.parametrize(
    ("messages", "reason"),
    [
        ((ERROR, RELEASE), "T200 expired N200+1 times"),
        ((RELEASE, ERROR), "SABM was not answered with UA"),
    ],
)
def test_an_unanswered_sabm_is_one_failure_of_that_link(bench, messages, reason):
    channel = bench.start().linked()
    channel.establish(LinkId(3))
    for message in messages:
        bench.hear(channel, *message)
    assert (indicated(bench), channel.linked) == ([("FAILED", LinkId(3), reason)], True)


def test_a_radio_link_failure_ends_every_link(bench):
    channel = bench.start().linked()
    bench.hear(channel, "0206", "0203")
    bench.hear(channel, "0824", "1a0101")
    assert (channel.linked, channel.is_linked(LinkId(3))) == (False, False)


def test_a_measurement_result_gives_the_report_of_the_ms(bench):
    channel, report = bench.start().linked(), "0615" + "00" * 16
    bench.hear(channel, "0828", "1b00 1903 3f3f00 0400")
    bench.hear(channel, "0828", f"1b01 1903 3f3f00 0400 0a3800 0b0012{report}")
    assert indicated(bench) == [("IN_UI_FRAME", SACCH_LINK, octets(report))]


def test_a_ui_frame_on_the_sacch(bench):
    channel = bench.start().linked()
    channel.send_unacknowledged(bytes(19), lambda: None, SACCH_LINK)
    bench.wait(1)
    assert bench.bts.got(0x0A) == [octets("030a 010b 0240 0b0013") + bytes(19)]
    with pytest.raises(Refused, match="20 octets do not fit"):
        channel.send_unacknowledged(bytes(20), lambda: None, SACCH_LINK)


def test_raw_frames_are_refused(bench):
    with pytest.raises(Refused, match="runs LAPDm itself"):
        bench.start().linked().raw_frames()
