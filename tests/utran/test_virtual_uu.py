import pytest

from pytest_gsmconf.codec.common import LocationArea
from pytest_gsmconf.mmi import BenchError
from pytest_gsmconf.radio.clock import Clock
from pytest_gsmconf.radio.uu import Dpch, UtranCell
from pytest_gsmconf.simulator.rrc.virtual_uu import MOST_OCTETS, MOST_WAITING, VirtualUu

CELL = UtranCell(10700, 100, LocationArea("001", "01", 1))
LIVE = Dpch(10700, 5)


class Air:
    """Both ends. `run` gives what has reached either since the last time."""

    def __init__(self):
        self.clock, self.seen = Clock(), []
        self.uu = VirtualUu(self.clock)
        self.uu.attach(self)
        self.uu.switch_on(CELL, self.receive)
        self.uu.activate(LIVE)

    def cell_found(self, cell):
        self.seen.append(cell)

    def receive(self, channel, octets):
        self.seen.append(octets)

    def tune(self, dpch):
        self.uu.tune(dpch, lambda: self.seen.append("in sync"))

    def run(self):
        assert not self.seen, "called back from within a call"
        self.clock.run_until(bool, self.clock.now + 5)
        seen, self.seen = self.seen, []
        return seen


@pytest.fixture
def air():
    made = Air()
    assert made.run() == [CELL]
    return made


@pytest.mark.parametrize("dead", [Dpch(10837, 5), Dpch(10700, 6)])
def test_messages_wait_until_the_ue_is_on_an_active_channel(air, dead):
    air.tune(dead)
    air.uu.send("UL-DCCH", b"first, and long enough for two TTIs")
    air.uu.send("UL-DCCH", b"second")
    assert air.run() == []
    air.tune(LIVE)
    assert air.run() == ["in sync", b"first, and long enough for two TTIs", b"second"]


def test_a_deactivated_channel_carries_nothing(air):
    air.tune(LIVE)
    assert air.run() == ["in sync"]
    air.uu.transmit("DL-DCCH", b"down", bool)
    air.uu.deactivate(LIVE)
    assert air.run() == []
    air.uu.activate(LIVE)
    assert air.run() == [b"down"]


def test_leaving_the_channel_discards_what_waits(air):
    air.tune(LIVE)
    air.uu.send("UL-DCCH", b"lost")
    air.uu.tune(None)
    air.tune(LIVE)
    assert air.run() == ["in sync"]


def test_the_common_channels_serve_a_ue_that_has_no_dpch(air):
    air.uu.send("UL-CCCH", b"request")
    assert air.run() == [b"request"]
    air.tune(LIVE)
    air.uu.send("UL-CCCH", b"request")
    assert air.run() == ["in sync"]


def test_nothing_outlasts_the_cell(air):
    air.uu.send("UL-CCCH", b"early")
    air.uu.switch_off()
    air.uu.send("UL-CCCH", b"between two cells")
    air.uu.switch_on(CELL, air.receive)
    assert air.run() == [CELL]
    air.tune(LIVE)
    assert air.run() == []


@pytest.mark.parametrize(
    ("channel", "octets", "text"),
    [
        ("DL-DCCH", b"\0", "not on 'DL-DCCH'"),
        ("UL-DCCH", "00", "is bytes"),
        ("UL-DCCH", bytes(MOST_OCTETS + 1), "at most 4096 octets"),
    ],
    ids=["channel", "text", "size"],
)
def test_a_wrong_call_is_named(air, channel, octets, text):
    with pytest.raises(BenchError, match=text):
        air.uu.send(channel, octets)


def test_a_frequency_alone_is_no_channel(air):
    with pytest.raises(BenchError, match="not to 10700"):
        air.tune(10700)


def test_a_flood_is_refused(air):
    for _ in range(MOST_WAITING):
        air.uu.send("UL-DCCH", b"\0")
    with pytest.raises(BenchError, match="floods"):
        air.uu.send("UL-DCCH", b"\0")
