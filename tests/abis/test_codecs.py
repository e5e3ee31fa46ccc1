"""IPA, OML, RSL and RTP against octets that osmo-bts sends and takes, and at their limits."""

import random

import pytest

from pytest_gsmconf.bts.abis import commands, ipa, oml, rsl, rtp
from pytest_gsmconf.bts.abis.errors import AbisError
from pytest_gsmconf.bts.interface import Activation, Handover
from pytest_gsmconf.codec.rr_elements import (
    ChannelDescription,
    ChannelMode,
    ChannelType,
    MultiRateConfiguration,
)
from pytest_gsmconf.radio.primitives import Cipher
from tests.abis.mock_bts import frame_number, long

octets = bytes.fromhex
TCH = ChannelDescription(ChannelType.TCH_F, 3, 5, 20)
SPEECH = Activation(TCH, ChannelMode.SPEECH_1)
AMR = MultiRateConfiguration((0, 2, 5, 7), None, ((12, 2), (24, 2), (36, 2)))
KEY = "0102030405060708"


def test_ipa_identity():
    assert ipa.encode(ipa.control(ipa.Control.IDENTITY_REQUEST)) == octets("0003fe 040108")
    response = octets("05 0003 01 6100 000a 08") + b"1801/2/1\0"
    assert ipa.decode_unit_id(response) == (1801, 2, 1)


def test_ipa_frames_survive_any_cut():
    draw = random.Random(1)
    for _ in range(50):
        sizes = draw.choices((0, 1, 40, ipa.LONGEST_PAYLOAD), k=5)
        frames = [ipa.Frame(draw.randrange(256), draw.randbytes(size)) for size in sizes]
        stream, framer, read = b"".join(map(ipa.encode, frames)), ipa.Framer(), []
        while stream:
            size = draw.randrange(1, 300)
            read += framer.feed(stream[:size])
            stream = stream[size:]
        assert read == frames


def test_oml_octets():
    assert oml.encode(oml.Message(oml.Type.OPSTART, oml.SITE_MANAGER)) == octets(
        "80800005 74 00ffffff"
    )
    target = oml.ManagedObject(oml.ObjectClass.BASEBAND_TRANSCEIVER, trx=0)
    connect = oml.Message(oml.Type.RSL_CONNECT, target, {0x85: b"\0", 0x81: octets("0bbb")})
    coded = octets("1080000a 0d") + b"com.ipaccess\0" + octets("e0 040000ff 8500 810bbb")
    assert (oml.encode(connect), oml.decode(coded)) == (coded, connect)
    report = oml.decode(octets("8080000b 61 020000ff 2401 07000103"))
    assert str(report) == "STATE CHANGED EVENT REPORT for RADIO CARRIER TRX 0"
    assert report.attributes == {0x24: b"\1", 0x07: b"\3"}


@pytest.mark.parametrize(("text", "version"), [(b"1.11.0.23-b4ff\0", (1, 11)), (b"UNKNOWN", None)])
def test_software(text, version):
    files = b"\x42" + long(0x12, b"osmobts\0") + long(0x13, text)
    software = oml.decode_software(b"\1\x27" + long(0x41, files) + long(0x1E, octets("80000020")))
    assert software == (version, "", {0, oml.Feature.VGCS})


@pytest.mark.parametrize(
    ("message", "text"),
    [
        (commands.system_information(3, b"\x49"), "0c11 0180 1e03 270149"),
        (commands.system_information(6, b"\x2d"), "101a 1e06 0b00012d"),
        (commands.paging(3, octets("f412345678"), 0), "0c15 0190 0e03 0c05f412345678 2800"),
        (commands.immediate_assign(b"\x2d"), "0c16 0190 2b012d"),
        (commands.data(0x0B, b"\3\x0f", acknowledged=True), "0301 010b 0200 0b0002030f"),
        (
            commands.encryption(0x0B, Cipher(3, octets(KEY)), octets("063505")),
            f"0826 010b 070904{KEY} 0200 0b0003063505",
        ),
        (commands.mode_modify(SPEECH), "0829 010b 060400010801"),
        (commands.local_release(0x0B), "0207 010b 0200 1401"),
        (commands.rf_channel_release(0x0B), "082e 010b"),
        (commands.create_connection(SPEECH), "7e70 010b f410 f203"),
        (
            commands.modify_connection(SPEECH, b"\0\1", ("127.0.0.9", 4000), marked=True),
            "7e73 010b f80001 f07f000009 f10fa0 f400 f203 640101",
        ),
        (
            commands.channel_activation(Activation(TCH, cipher=Cipher(1, octets(KEY)))),
            f"0821 010b 0301 060400030800 070902{KEY} 0400 0d07 1800",
        ),
        (
            commands.channel_activation(Activation(TCH, handover=Handover(0x5A, False))),
            "0821 010b 0302 060400030800 095a 0400 0d07",
        ),
        (
            commands.channel_activation(Activation(TCH, handover=Handover(0x5A, True, False))),
            "0821 010b 0301 060400030800 0400 0d07 1800",
        ),
        (
            commands.channel_activation(Activation(TCH, ChannelMode.SPEECH_1, group=True)),
            "0821 010b 0301 060400011801 0400 0d07 1800",
        ),
        (
            commands.mode_modify(Activation(TCH, ChannelMode.SPEECH_3, multirate=AMR)),
            "0829 010b 060400010821 3606 29a5 000fffff",
        ),
    ],
    ids=lambda value: "" if isinstance(value, str) else str(value),
)
def test_rsl_octets(message, text):
    assert rsl.encode(message) == octets(text)
    assert rsl.decode(octets(text)) == message


def test_rsl_reading_ends_at_an_unknown_element():
    message = rsl.decode(octets("0823 010b 1a013f 99 0102"))
    assert (message.channel, message.cause) == (0x0B, "service or option not available")


def test_frame_numbers():
    for frame in random.Random(1).sample(range(3 * rsl.FRAME_CYCLE), 500):
        assert rsl.decode_frame_number(frame_number(frame)) == frame % rsl.FRAME_CYCLE


def test_rtp_octets():
    packet = rtp.Packet(98, 1, 160, 0x12345678, b"\x20\x14", marker=True)
    coded = octets("80e2 0001 000000a0 12345678 2014")
    assert rtp.encode(packet._replace(sequence=2**16 + 1, timestamp=2**32 + 160)) == coded
    assert rtp.decode(coded) == packet
    dressed = octets("b1e2 0001 000000a0 12345678 00000009 00000001 aabbccdd 2014 0002")
    assert rtp.decode(dressed) == packet


@pytest.mark.parametrize(
    ("code", "given", "says"),
    [
        (lambda given: ipa.Framer().feed(given), octets("04b1ff"), "1201 octets is over the limit"),
        (ipa.encode, ipa.Frame(0, bytes(1201)), "over the limit"),
        (ipa.decode_unit_id, octets("05 0009 08 31"), "cut short"),
        (ipa.decode_unit_id, octets("05 0000"), "cut short"),
        (ipa.decode_unit_id, octets("05 0002 08 31"), "SITE/BTS/TRX"),
        (ipa.decode_unit_id, octets("05 0002 01 31"), "no unit id"),
        (oml.decode, octets("8080"), "cut short"),
        (oml.decode, octets("40800005 7400ffffff"), "discriminator"),
        (oml.decode, octets("80400005 7400ffffff"), "segments"),
        (oml.decode, octets("80800009 7400ffffff"), "length 9"),
        (oml.decode, octets("80800008 61020000ff 070005"), "0x07 is cut short"),
        (oml.encode, oml.Message(0x44, oml.BTS, {5: bytes(250)}), "over the limit"),
        (oml.decode_software, octets("00 410004 42120000"), "SW description"),
        (rsl.decode, b"\x08", "cut short"),
        (rsl.decode, bytes(513), "over the limit"),
        (rsl.decode, octets("0302 010b 0200 0b0005 00"), "0x0b is cut short"),
        (rsl.decode, octets("0c13 0188"), "CHANNEL REQUIRED lacks its request reference"),
        (rsl.encode, rsl.Message(0x21, {1: b"ab"}), "cannot hold 2 octets"),
        (rsl.decode_frame_number, octets("07e0"), "no frame number"),
        (rtp.decode, bytes(11), "cut short"),
        (rtp.decode, bytes(12), "version 0"),
        (rtp.decode, b"\x8f" + bytes(20), "longer than the packet"),
        (rtp.decode, b"\xa0" + bytes(11) + b"\2", "longer than the packet"),
        (rtp.decode, b"\x80" + bytes(512), "over the limit"),
        (rtp.encode, rtp.Packet(128, 0, 0, 0, b""), "out of range"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_refused(code, given, says):
    with pytest.raises(AbisError, match=says):
        code(given)
