"""A BTS on loopback and on the test's own clock. It codes its messages itself."""

import socket

from pytest_gsmconf.bts.abis import ipa
from pytest_gsmconf.radio.tdma import frame_at

RSL, CONTROL, OML = 0x00, 0xFE, 0xFF
VGCS_AND_MARKS = bytes.fromhex("00000070")
_RSL_ACKS = {0x21: 0x22, 0x29: 0x2A, 0x2E: 0x33, 0x70: 0x71, 0x73: 0x74}


def long(tag, value):
    return bytes([tag]) + len(value).to_bytes(2) + value


def frame_number(frame):
    return (frame // 1326 % 32 << 11 | frame % 51 << 5 | frame % 26).to_bytes(2)


class Peer:
    """One connection, which gives its unit id if it has one."""

    def __init__(self, clock, source, target, unit=None, on_frame=lambda stream, payload: None):
        self.socket = socket.create_connection(target, source_address=(source, 0))
        self.socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self.open, self.mute, self.frames = True, False, []
        self._clock, self._unit, self._on_frame = clock, unit, on_frame
        self._framer = ipa.Framer()
        clock.watch(self.socket.fileno(), self._read)

    def send(self, stream, payload):
        self.write(len(payload).to_bytes(2) + bytes([stream]) + payload)

    def write(self, octets):
        try:
            self.socket.sendall(octets)
        except ConnectionError:
            self.close()

    def close(self):
        if self.open:
            self.open = False
            self._clock.unwatch(self.socket.fileno())
            self.socket.close()

    def _read(self):
        try:
            octets = self.socket.recv(65536)
        except ConnectionError:
            octets = b""
        if not octets:
            self.close()
            self._on_frame(None, b"")
        for stream, payload in self._framer.feed(octets):
            self.frames.append((stream, payload))
            if self.mute or not self.open:
                continue
            if stream != CONTROL:
                self._on_frame(stream, payload)
            elif payload[0] == 0:
                self.send(CONTROL, b"\1")
            elif payload[0] == 4 and self._unit:
                value = b"\x08" + self._unit.encode() + b"\0"
                self.send(CONTROL, b"\5" + len(value).to_bytes(2) + value)


class MockBts:
    """`nacks` and `ignored` are by stream and message type. It reconnects if it `returns`."""

    def __init__(self, clock, address, bsc, unit="1/0", version=b"1.5.0", features=bytes(4)):
        self.clock, self.address, self.bsc, self.unit = clock, address, bsc, unit
        self.version, self.features, self.model = version, features, b"osmo-bts-trx"
        self.nacks, self.ignored, self.returns = {}, set(), True
        self.oml, self.rsl, self.connections = None, {}, 0
        # The bodies of OML, and RSL with its time and its TRX.
        self.managed, self.signalled = [], []
        self.rtp = socket.socket(type=socket.SOCK_DGRAM)
        self.rtp.bind((address, 0))
        self.rtp_peer, self.downlink, self._sent = None, [], 0
        clock.watch(self.rtp.fileno(), lambda: self.downlink.append(self.rtp.recv(999)))

    def connect(self):
        self.drop()
        self.connections += 1
        self.oml = Peer(self.clock, self.address, (self.bsc, 3002), f"{self.unit}/0", self._on_oml)
        return self

    def drop(self):
        for peer in filter(None, (self.oml, *self.rsl.values())):
            peer.close()
        self.rsl = {}

    def close(self):
        self.drop()
        self.rtp.close()

    def say(self, text, trx=0):
        self.rsl[trx].send(RSL, bytes.fromhex(text))

    def speak(self, payload_type, payload):
        self._sent += 1
        counters = self._sent.to_bytes(2) + (160 * self._sent).to_bytes(4) + bytes(4)
        self.rtp.sendto(bytes([0x80, payload_type]) + counters + payload, self.rtp_peer)

    def got(self, kind):
        return [octets for _, _, octets in self.signalled if octets[1] == kind]

    def time_of(self, kind):
        return [time for time, _, octets in self.signalled if octets[1] == kind][-1]

    def _report(self, body):
        self.oml.send(OML, b"\x80\x80\0" + bytes([len(body)]) + body)

    def _on_oml(self, stream, payload):
        if stream is None:
            self.drop()
            if self.returns:
                self.clock.after(5, self.connect)
            return
        body = payload[18:] if payload[0] == 0x10 else payload[4:]
        self.managed.append(body)
        kind, target = body[0], body[1:5]
        if (OML, kind) in self.ignored:
            return
        if (OML, kind) in self.nacks:
            self._report(bytes([kind + 2]) + target + bytes([0x22, self.nacks[OML, kind]]))
            return
        self._report(bytes([kind + 1]) + target + (self._software() if kind == 0x81 else b""))
        if kind == 0x41:
            for trx in range(2):
                self._report(bytes([0x61, 2, 0, trx, 0xFF]) + bytes.fromhex("2401 07000103"))
        elif kind == 0xE0:
            trx = target[2]
            self.rsl[trx] = Peer(
                self.clock,
                self.address,
                (self.bsc, int.from_bytes(body[-2:])),
                f"{self.unit}/{trx}",
                lambda stream, payload: stream is None or self._on_rsl(trx, payload),
            )
            for timeslot in range(8):
                self._report(bytes([0x61, 3, 0, trx, timeslot]) + bytes.fromhex("2401 07000103"))
        elif kind == 0x74 and target[0] == 3:
            self._report(b"\x61" + target + bytes.fromhex("2402 070001ff"))

    def _software(self):
        files = ((b"osmobts", self.version), (b"BTS_TYPE_VARIANT", self.model))
        listed = b"".join(b"\x42" + long(0x12, name) + long(0x13, text) for name, text in files)
        return long(0x44, b"\0" + long(0x41, listed) + long(0x1E, self.features))

    def _on_rsl(self, trx, octets):
        self.signalled.append((self.clock.now, trx, octets))
        kind, channel = octets[1], octets[2:4]
        if kind not in _RSL_ACKS or (RSL, kind) in self.ignored:
            return
        answer, rest = _RSL_ACKS[kind], b""
        if (RSL, kind) in self.nacks:
            answer, rest = answer + 1, bytes([0x1A, 1, self.nacks[RSL, kind]])
        elif kind == 0x21:
            rest = b"\x08" + frame_number(frame_at(self.clock.now))
        elif kind == 0x70:
            port = self.rtp.getsockname()[1].to_bytes(2)
            rest = b"\xf8\0\1\xf5" + socket.inet_aton(self.address) + b"\xf3" + port
        elif kind == 0x73:
            self.rtp_peer = socket.inet_ntoa(octets[8:12]), int.from_bytes(octets[13:15])
        self.rsl[trx].send(RSL, bytes([octets[0], answer]) + channel + rest)
