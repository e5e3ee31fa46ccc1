"""A BSC with mock BTSs, on loopback addresses that no other test has."""

import socket
from contextlib import ExitStack

from pytest_gsmconf.bts.abis import AbisBaseStation, AbisConfiguration, BtsConfiguration
from pytest_gsmconf.bts.cells import default_cell
from pytest_gsmconf.bts.interface import Activation
from pytest_gsmconf.codec.rr_elements import ChannelDescription, ChannelType
from pytest_gsmconf.radio.bands import BANDS
from tests.abis.mock_bts import MockBts, Peer

CELL = default_cell(BANDS["900"])
PAGING_RESPONSE = "0627 00 03331f01 05f412345678"


def claim_network(stack):
    """A bound port marks 127.0.N.x as taken, also for other workers."""
    for number in range(220, 255):
        mark = stack.enter_context(socket.socket())
        try:
            mark.bind((f"127.0.{number}.1", 3001))
        except OSError:
            continue
        return f"127.0.{number}"
    raise AssertionError("no loopback address is free")


class Bench(ExitStack):
    def __init__(self, clock):
        super().__init__()
        self.clock, self.network = clock, claim_network(self)
        self.address = f"{self.network}.1"
        self.uplinks, self.packets, self.records = [], [], []

    def build(self, count=1, connect_seconds=30, mock=None, **settings):
        """The BTSs have not yet connected."""
        addresses = [f"{self.network}.{2 + index}" for index in range(count)]
        btss = tuple(BtsConfiguration(address, **settings) for address in addresses)
        self.configuration = AbisConfiguration(btss, self.address, connect_seconds)
        self.station = AbisBaseStation(self.clock, self.configuration, self.records.append)
        self.btss = [MockBts(self.clock, each, self.address, **mock or {}) for each in addresses]
        self.bts, self.observer = self.btss[0], self.station.observer
        for each in (self.station, *self.btss):
            self.callback(each.close)
        return self

    def start(self, *cells, **settings):
        self.build(**settings)
        for bts in self.btss:
            bts.connect()
        self.switch_on(*cells)
        return self

    def switch_on(self, *cells):
        self.station.switch_on(cells or (CELL,), self.uplinks.append, self.packets.append)

    def peer(self, host, port=3002, unit=None):
        peer = Peer(self.clock, f"{self.network}.{host}", (self.address, port), unit)
        self.callback(peer.close)
        return peer

    def wait(self, seconds=0.01):
        self.clock.run_until(lambda: False, self.clock.now + seconds)

    def activate(self, kind=ChannelType.TCH_F, timeslot=3, **fields):
        description = self.station.fit("A", ChannelDescription(kind, timeslot, 2, 30))
        return self.station.activate("A", Activation(description, **fields))

    def linked(self, kind=ChannelType.TCH_F, **fields):
        channel = self.activate(kind, **fields)
        self.hear(channel, "0206", "0200 0b000d" + PAGING_RESPONSE)
        return channel

    def hear(self, channel, head, elements=""):
        self.bts.say(f"{head} 01{channel.description.number:02x} {elements}")
        self.wait()
