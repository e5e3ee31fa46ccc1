"""Layer 1 against a TRX that the test itself fills and empties."""

import pytest

from pytest_gsmconf.codec.rr_elements import ChannelMode
from pytest_gsmconf.mmi import BenchError
from pytest_gsmconf.radio import primitives as l1
from pytest_gsmconf.radio.clock import Clock
from pytest_gsmconf.radio.tdma import FRAME
from pytest_gsmconf.transceiver import BurstLayer1, bursts, coding
from pytest_gsmconf.transceiver.air import Air
from pytest_gsmconf.transceiver.ciphering import masks
from pytest_gsmconf.transceiver.trx import Trx
from pytest_gsmconf.transceiver.trxc import TrxSettings
from tests.transceiver import recorded

# A multiframe of 102, and one of 26 thirteen frames on, begin here.
ZERO = recorded.SCH_FRAME - 11
SDCCH, TCH_F = 0x41, 0x0A
BLOCK = bytes(range(23))
FILL = b"\x01\x03\x01" + b"\x2b" * 20
CLEAR, A5_1 = l1.Cipher(), l1.Cipher(1, b"rightkey")


class Bench:
    def __init__(self):
        self.clock, air, self.trx = Clock(), Air(), Trx(0, 60)
        self.clock.now = (ZERO - 1) * FRAME
        self.trx.settings = TrxSettings(True, False, 20, 20, 0, 5, {0: 5, 1: 7, 2: 1})
        air.trxs.append(self.trx)
        air.update()
        self.layer1, self.indications = BurstLayer1(self.clock, air), []
        self.layer1.attach(self.indications.append)
        self.request = self.layer1.request

    def send(self, frame, timeslot, bits, attenuation=0):
        header = bytes([0x20 | timeslot, 0, 5, attenuation, 0, 0, 0, 0])
        self.trx.send(header + (ZERO + frame).to_bytes(4) + bits, ZERO + frame)

    def send_coded(self, frames, timeslot, coded, cipher=CLEAR):
        for frame, burst in zip(frames, coded, strict=True):
            burst ^= bursts.normal(bytes(116), 5) ^ masks(cipher, ZERO + frame)[0]
            self.send(frame, timeslot, burst.to_bytes(148))

    def tune(self, channel=SDCCH, tsc=5, carriers=(20,), hsn=None, **mode):
        self.request(l1.Tune(channel, tsc, l1.Frequencies(carriers, hsn), l1.SetMode(**mode)))

    def run(self, frame, kind=l1.Block):
        self.clock.run_until(lambda: False, (ZERO + frame + 0.1) * FRAME)
        return [each for each in self.indications if isinstance(each, kind)]

    def uplink(self, frame):
        """By frame: a burst, or None where the BTS is told of silence."""
        self.run(frame)
        return {
            int.from_bytes(each[8:12]) - ZERO: int.from_bytes(each[12:]) // 255 or None
            for each in self.trx.uplink(ZERO + frame)
        }


def test_the_level_is_lowered_by_both_attenuations():
    bench = Bench()
    bench.trx.settings.attenuation = 10
    bench.send(0, 0, bursts.DUMMY, attenuation=4)
    bench.request(l1.MeasurePower(19, 21))
    assert bench.run(2, l1.PowerLevels)[0].levels == [(19, 0), (20, 46), (21, 0)]


def camped():
    bench = Bench()
    bench.clock.now = (ZERO - 39) * FRAME
    bench.send(11, 0, recorded.SCH)
    bench.request(l1.Synchronise(20))
    return bench


def test_a_cell_is_found_by_its_sch_and_then_read():
    bench = camped()
    for frame, bits in enumerate(recorded.SI_2_BURSTS, 53):
        bench.send(frame, 0, bits)
    assert bench.run(13, l1.Synchronised) == [l1.Synchronised(20, ZERO + 11, 13, 60)]
    assert [(each.channel, each.octets) for each in bench.run(110)] == [
        (l1.BCCH, recorded.SI_2),
        (l1.BCCH, None),
    ]


def test_a_silent_carrier_is_no_cell():
    bench = Bench()
    bench.request(l1.Synchronise(20))
    assert bench.run(60, l1.Synchronised)[0].bsic is None


def test_an_access_burst_waits_for_a_rach_slot_and_a_reset_drops_it():
    bench = camped()
    bench.run(12)
    bench.request(l1.SendBurst(0xE1, combined=True))
    bench.request(l1.SendBurst(0xE2, 20, combined=True))
    assert bench.uplink(20) == {14: coding.encode_access(0xE1, recorded.BSIC)}
    bench.request(l1.Reset(full=False))
    assert bench.uplink(100) == {}


@pytest.mark.parametrize(
    ("cipher", "heard"),
    [
        (A5_1, BLOCK),
        (CLEAR, None),
        (l1.Cipher(1, b"wrongkey"), None),
        (l1.Cipher(3, A5_1.key), None),
    ],
)
def test_only_the_same_cipher_reads_a_block(cipher, heard):
    bench = Bench()
    bench.request(l1.SetCipher(cipher))
    bench.tune()
    bench.send_coded(range(4), 1, coding.encode_block(BLOCK), A5_1)
    assert [each.octets for each in bench.run(5)] == [heard]


@pytest.mark.parametrize(
    "place",
    [{"tsc": 4}, {"channel": SDCCH + 2}, {"carriers": (30,)}, {"carriers": (30, 50), "hsn": 3}],
)
def test_in_the_wrong_place_neither_side_hears_and_the_sacch_is_bad(place):
    bench = Bench()
    bench.tune(**place)
    for start in (0, 32):
        bench.send_coded(range(start, start + 4), 1, coding.encode_block(BLOCK))
    assert [(each.sacch, each.level, each.octets) for each in bench.run(40)] == [(True, 0, None)]
    bench.run(51)
    on_timeslot_1 = [each for each in bench.trx.uplink(ZERO + 51) if b"\x80\x6e" in each[:4]]
    assert len(on_timeslot_1) == 8


def test_the_uplink_has_the_block_and_then_fill_frames():
    bench = Bench()
    bench.tune()
    bench.request(l1.SetCipher(A5_1))
    bench.request(l1.SendBlock(SDCCH, False, BLOCK))
    sent = bench.uplink(71)
    plain = {frame: burst ^ masks(A5_1, ZERO + frame)[1] for frame, burst in sent.items()}
    blocks = [tuple(plain[start + n] for n in range(4)) for start in (15, 47, 66)]
    assert list(map(coding.decode_block, blocks)) == [BLOCK, bytes(2) + FILL[:21], FILL]
    assert bench.run(71, l1.BlockSent) == [l1.BlockSent(SDCCH, False, ZERO + 15)]


def test_a_receiver_only_sends_nothing():
    bench = Bench()
    bench.tune(TCH_F, receive_only=True)
    bench.request(l1.SendBlock(TCH_F, False, BLOCK))
    assert bench.uplink(110) == {}


def test_bursts_are_withdrawn_when_the_ms_leaves():
    bench = Bench()
    bench.tune()
    bench.run(17)
    bench.request(l1.Untune())
    assert [frame for frame, burst in bench.uplink(110).items() if burst] == [15, 16]


def test_handover_access_is_all_that_is_sent_until_the_link_starts():
    bench = Bench()
    bench.send(11, 0, recorded.SCH)
    bench.run(11)
    bench.request(l1.SetCipher(A5_1))
    bench.tune()
    bench.request(l1.SendBurst(77, channel=SDCCH))
    burst = coding.encode_access(77, recorded.BSIC)  # not ciphered
    assert bench.uplink(60) == {15: burst}
    bench.request(l1.SendBlock(SDCCH, False, BLOCK))
    assert list(bench.uplink(71)) == [66, 67, 68, 69]


@pytest.mark.parametrize("audio", [0, l1.SPEAKER, l1.RECEIVE_FRAMES])
def test_speech_reaches_only_an_attached_path(audio):
    bench, frame = Bench(), b"\xd0" + bytes(range(32))
    bench.tune(TCH_F, mode=ChannelMode.SPEECH_1, audio=audio)
    start = -ZERO % 13
    bench.send_coded(range(start, start + 8), 2, coding.encode_speech(frame, half=False))
    traffic, earpiece = bench.run(start + 9, l1.Traffic), bench.layer1.earpiece
    assert [each.octets for each in traffic] == [frame] * (audio == l1.RECEIVE_FRAMES)
    assert [each.octets for each in earpiece.since(0)] == [frame] * bool(audio)
    assert earpiece.sounds == bool(audio)
    bench.run(100)
    assert not earpiece.sounds


def test_a_closed_layer_1_is_deaf_and_dumb():
    bench = Bench()
    bench.tune()
    bench.layer1.close()
    bench.tune()
    assert (bench.uplink(110), bench.indications) == ({}, [])


@pytest.mark.parametrize(
    ("request_", "times", "words"),
    [
        (l1.SendBlock(SDCCH, False, BLOCK), 64, "floods"),
        (l1.SendBurst(1, channel=SDCCH), 64, "floods"),
        (l1.SendBlock(SDCCH, False, BLOCK[1:]), 0, "22 octets"),
    ],
)
def test_limits(request_, times, words):
    bench = Bench()
    bench.tune()
    for _ in range(times):
        bench.request(request_)
    with pytest.raises(BenchError, match=words):
        bench.request(request_)
