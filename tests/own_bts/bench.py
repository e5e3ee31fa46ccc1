"""Our own base station on a PHY that only keeps a log, and has no MS."""

from typing import NamedTuple

from pytest_gsmconf.bts.capabilities import Capabilities
from pytest_gsmconf.bts.cells import default_cell
from pytest_gsmconf.bts.interface import Activation
from pytest_gsmconf.bts.own import OwnBaseStation
from pytest_gsmconf.bts.own.phy.interface import Phy, PhyCell, PhyChannel
from pytest_gsmconf.codec.lapdm import Frame, FrameType, decode_frame, encode_frame, frame_size
from pytest_gsmconf.codec.rr_elements import ChannelDescription, ChannelType
from pytest_gsmconf.radio import tdma
from pytest_gsmconf.radio.bands import BANDS
from pytest_gsmconf.radio.clock import Clock
from pytest_gsmconf.radio.links import MAIN_LINK
from pytest_gsmconf.radio.primitives import Cipher

CELL = default_cell(BANDS["900"])
NO_CIPHER = Cipher()


class Handed(NamedTuple):
    """A block for `frame`, which was handed over so many frames `ahead`."""

    frame: int
    ahead: int
    block: bytes
    sacch: bool = False


class LoggedChannel(PhyChannel):
    def __init__(self, clock, place, setup, user):
        self.clock, self.place, self.setup, self.user = clock, place, setup, user
        self.blocks, self.moves, self.closed = [], [], False

    def update(self, setup):
        self.setup = setup

    def move(self, place, frame):
        self.moves.append((place, frame))

    def send(self, frame, block, *, sacch):
        self.blocks.append(Handed(frame, frame - tdma.frame_at(self.clock.now), block, sacch))
        end = frame + tdma.schedule(self.place.channel, sacch=sacch, uplink=False).span
        self.clock.at(
            end * tdma.FRAME, lambda: self.closed or self.user.block_sent(frame, sacch=sacch)
        )

    def close(self):
        self.closed = True


class LoggedCell(PhyCell):
    def __init__(self, clock, setup, user):
        self.clock, self.setup, self.user = clock, setup, user
        self.blocks, self.channels = [], []

    def update(self, setup):
        self.setup = setup

    def send(self, frame, block):
        self.blocks.append(Handed(frame, frame - tdma.frame_at(self.clock.now), block))

    def open_channel(self, place, setup, user):
        self.channels.append(LoggedChannel(self.clock, place, setup, user))
        return self.channels[-1]


class LoggedPhy(Phy):
    capabilities, observer = Capabilities(), None

    def __init__(self, clock, lead):
        self.clock, self.lead, self.cells = clock, lead, []

    def reset(self, on_misuse):
        self.cells = []

    def open_cell(self, setup, user):
        self.cells.append(LoggedCell(self.clock, setup, user))
        return self.cells[-1]


class Bench:
    """`channel` and `phy_channel` are the two ends of the latest channel that was activated."""

    def __init__(self, *cells, lead=6, capabilities=None):
        self.clock, self.uplinks, self.packets = Clock(), [], []
        self.phy = LoggedPhy(self.clock, lead)
        self.station = OwnBaseStation(self.clock, self.phy, capabilities)
        self.station.switch_on(cells or (CELL,), self.uplinks.append, self.packets.append)

    def activate(self, kind=ChannelType.SDCCH_8, cell="A", **fields):
        description = self.station.fit(cell, ChannelDescription(kind, 3, 5, 30))
        self.channel = self.station.activate(cell, Activation(description, **fields))
        self.phy_channel = self.phy.cells[ord(cell) - ord("A")].channels[-1]
        return self.channel

    def linked(self, kind=ChannelType.SDCCH_8, link=MAIN_LINK, **fields):
        self.activate(kind, **fields)
        self.hear(Frame(FrameType.SABM, 0, True), link)
        self.sent(1)
        self.uplinks.clear()
        return self.channel

    def wait(self, seconds):
        self.clock.run_until(bool, self.clock.now + seconds)

    def hear(self, frame, link=MAIN_LINK, cipher=NO_CIPHER):
        """The MS has sent a `Frame` on `link`, or these octets on the channel of `link`."""
        if isinstance(frame, Frame):
            frame = encode_frame(frame._replace(sapi=link.sapi), frame_size(sacch=link.sacch))
        block, number = b"\5\2" * link.sacch + frame, tdma.frame_at(self.clock.now)
        self.phy_channel.user.block_received(block, number, cipher, None, sacch=link.sacch)

    def sent(self, seconds):
        """Wait, and return the frames that were handed over meanwhile."""
        self.phy_channel.blocks.clear()
        self.wait(seconds)
        return [decode_frame(each.block[2 * each.sacch :]) for each in self.phy_channel.blocks]

    def indicated(self):
        found = [(each.kind.name, each.link, each.octets or each.reason) for each in self.uplinks]
        self.uplinks.clear()
        return found
