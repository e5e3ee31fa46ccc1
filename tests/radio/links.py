"""A data link with a layer 3 that keeps a log, and a channel that joins two of them."""

from pytest_gsmconf.codec.lapdm import decode_frame, encode_frame
from pytest_gsmconf.codec.rr_elements import ChannelType
from pytest_gsmconf.radio.clock import Clock
from pytest_gsmconf.radio.datalink import DataLink

T200 = 1.0
REQUEST = b"\x05\x24request"


class End:
    def __init__(self, clock=None, kind=ChannelType.SDCCH_4, *, network, **link):
        self.clock = clock or Clock()
        self.link = DataLink(self.clock, self, kind, T200, network=network, **link)
        self.events = []
        self.messages = []
        self.is_woken = False

    def frame_waiting(self):
        self.is_woken = True

    def link_established(self, information):
        self.events.append(("established", information))

    def link_data(self, octets, *, acknowledged):
        self.messages.append(octets if acknowledged else ("UI", octets))

    def link_released(self):
        self.events.append("released")

    def link_failed(self, reason):
        self.events.append(reason)

    def take(self):
        """As layer 1 does, it asks for a frame only after it was told of one."""
        block = self.link.next_frame() if self.is_woken else None
        self.is_woken = block is not None and self.link.has_frame
        if block is None:
            return None
        self.link.frame_sent()
        return decode_frame(block)

    def answer(self, frame):
        self.link.receive(encode_frame(frame))
        return self.take()

    def wait(self, seconds=T200):
        self.clock.run_until(lambda: False, self.clock.now + seconds)
        return self.take()


class Channel:
    """The frames whose numbers are in `lost`, counted over both directions, do not arrive."""

    def __init__(self, lost=()):
        self.clock = Clock()
        self.ms, self.network = End(self.clock, network=False), End(self.clock, network=True)
        self.lost = lost
        self.frames = []

    def run(self, seconds=60):
        for _ in range(int(seconds * 4)):
            for sender, receiver in ((self.ms, self.network), (self.network, self.ms)):
                if frame := sender.wait(T200 / 8):
                    if len(self.frames) not in self.lost:
                        receiver.link.receive(encode_frame(frame))
                    self.frames.append(frame)


def established(*, network, kind=ChannelType.SDCCH_4):
    end, peer = End(kind=kind, network=network), End(network=not network)
    ms, bts = (peer, end) if network else (end, peer)
    ms.link.establish(REQUEST)
    ms.answer(bts.answer(ms.take()))
    end.events.clear()
    return end
