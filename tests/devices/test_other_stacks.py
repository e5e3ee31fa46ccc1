"""What L1CTL stacks rely on that the reference MS does not."""

import socket
from contextlib import closing

import pytest

from pytest_gsmconf.bts.interface import Activation
from pytest_gsmconf.bts.own import VirtualBaseStation, VirtualLayer1
from pytest_gsmconf.cases.declaration import declaration_of
from pytest_gsmconf.codec.lapdm import Frame, FrameType, decode_frame, encode_frame
from pytest_gsmconf.codec.rr_elements import ChannelDescription, ChannelMode, ChannelType
from pytest_gsmconf.devices.l1ctl import coding as l1ctl
from pytest_gsmconf.devices.l1ctl.server import Link
from pytest_gsmconf.radio import primitives as l1
from pytest_gsmconf.radio import tdma
from pytest_gsmconf.radio.clock import Clock
from tests.operating.over_at import JumpingClock
from tests.verdicts.items import cases, profile_named

SPEECH = l1.SetMode(ChannelMode.SPEECH_1, l1.SEND_FRAMES)


@pytest.mark.parametrize(
    ("primitive", "missing"),
    [
        (l1.SendBurst(0xE5, 3), 1),
        (l1.Tune(0x0F, 5, l1.Frequencies((30,)), SPEECH), 1),
        (SPEECH, 1),
        (SPEECH, 2),
    ],
)
def test_older_messages_are_shorter(primitive, missing):
    assert l1ctl.decode_request(l1ctl.encode_request(primitive)[2:-missing]) == primitive


class Tuned:
    """A channel, and an MS on it that does only what the test does."""

    def __init__(self, kind, mode=ChannelMode.SIGNALLING):
        self.clock, self.heard, self.indicated = Clock(), [], []
        self.layer1 = VirtualLayer1(self.clock)
        station = VirtualBaseStation(self.clock, self.layer1)
        (cell,) = declaration_of(cases()["26.8.1.2.1.1"]).layout(profile_named().band)
        activation = Activation(ChannelDescription(kind, 3, 5, 30), mode)
        station.switch_on((cell,), self.indicated.append, lambda packet: None)
        self.channel = station.activate(cell.name, activation)
        self.layer1.attach(self.heard.append)
        place = self.channel.place
        self.layer1.request(l1.Tune(place.channel, 5, place.frequencies, l1.SetMode(mode)))

    def blocks(self, seconds, *, sacch=False):
        self.heard.clear()
        self.clock.run_until(bool, self.clock.now + seconds)
        return [each for each in self.heard if isinstance(each, l1.Block) and each.sacch == sacch]

    def answers(self, frame, *, sacch):
        octets = bytes(2) + encode_frame(frame, 21) if sacch else encode_frame(frame)
        self.layer1.request(l1.SendBlock(self.channel.place.channel, sacch, octets))
        blocks = (each.octets[2 * sacch :] for each in self.blocks(2, sacch=sacch))
        return [decode_frame(each) for each in blocks if each[0] >> 2 == 3]


@pytest.mark.parametrize("kind", [ChannelType.SDCCH_8, ChannelType.TCH_F, ChannelType.TCH_H])
def test_each_block_of_a_signalling_channel_has_one_frame(kind):
    ms = Tuned(kind)
    ms.channel.send_unacknowledged(b"\x06\x0d", lambda: None)
    blocks = ms.blocks(2)
    schedule = tdma.schedule(ms.channel.place.channel, sacch=False, uplink=False)
    frames, (frame, end) = [], schedule.next_block(0)
    while end <= 2:
        frames.append(frame)
        frame, end = schedule.next_block(end)
    assert [each.frame for each in blocks] == frames
    assert blocks[0].octets[3:5] == b"\x06\x0d"
    assert {each.octets for each in blocks[1:]} == {b"\x03\x03\x01" + b"\x2b" * 20}


def test_fill_frames_follow_the_mode_of_the_channel():
    ms = Tuned(ChannelType.TCH_F, ChannelMode.SPEECH_1)
    ms.blocks(1)
    ms.channel.modify_mode(ChannelMode.SIGNALLING)
    assert {each.octets[:3] for each in ms.blocks(1)} == {b"\x03\x03\x01"}
    ms.channel.modify_mode(ChannelMode.SPEECH_1)
    assert ms.blocks(1) == []


def test_no_fill_frame_steals_from_speech_or_comes_from_a_dead_channel():
    assert Tuned(ChannelType.TCH_F, ChannelMode.SPEECH_1).blocks(1) == []
    ms = Tuned(ChannelType.SDCCH_8)
    ms.channel.deactivate()
    assert ms.blocks(1) == []


@pytest.mark.parametrize(
    ("kind", "sacch"), [(ChannelType.SDCCH_8, False), (ChannelType.TCH_F, True)]
)
def test_sapi_3_is_established_used_and_released(kind, sacch):
    ms, ua = Tuned(kind), Frame(FrameType.UA, 0, True, sapi=3)
    assert ms.answers(Frame(FrameType.SABM, 0, True, sapi=3), sacch=sacch) == [ua]
    data = Frame(FrameType.I, 0, information=b"\x09\x01\x00", sapi=3)
    assert ms.answers(data, sacch=sacch) == [Frame(FrameType.RR, 0, nr=1, sapi=3)]
    assert ms.answers(Frame(FrameType.DISC, 0, True, sapi=3), sacch=sacch) == [ua]
    assert [each.kind.name for each in ms.indicated] == ["ESTABLISHED", "IN_I_FRAME", "RELEASED"]
    assert {each.link for each in ms.indicated} == {(3, sacch)}
    assert not ms.channel.linked


def test_an_ms_that_waits_for_traffic_conf_sends_at_the_channel_s_rate():
    clock, framer, confirmed = JumpingClock(1), l1ctl.Framer(), []
    ours, theirs = socket.socketpair()
    frame = l1ctl.encode_request(l1.SendTraffic(0x0F, bytes(33)))

    def receive():
        for message in framer.feed(theirs.recv(4096)):
            if message[0] == 0x1D:
                confirmed.append(message[4])
                theirs.sendall(frame)

    with theirs, closing(Link(ours, clock, VirtualLayer1(clock), str)):
        clock.watch(theirs.fileno(), receive)
        theirs.sendall(frame)
        clock.run_until(bool, 2.01)
    assert confirmed == [0x0F] * 100
