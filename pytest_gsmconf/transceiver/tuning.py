"""The radio of an MS on one physical channel: bursts in and out, with hopping and ciphering."""

from collections.abc import Iterable

from ..radio import primitives as l1
from . import bursts
from .air import Air
from .bursts import CODED, Burst
from .ciphering import masks
from .coding import Received
from .frequencies import carrier_in
from .trx import Trx


class Tuning:
    """`level` and `source` are those of the latest bursts: 0 and None if none was heard."""

    def __init__(self, air: Air, frequencies: l1.Frequencies, timeslot: int, tsc: int) -> None:
        self.frequencies = frequencies
        self.cipher = l1.Cipher()
        self.level = 0
        self.source: Trx | None = None
        self._air = air
        self._timeslot = timeslot
        self._tsc = tsc
        self._training = bursts.normal(bytes(CODED), tsc)

    def receive(self, frames: Iterable[int]) -> Received:
        received: list[Burst | None] = []
        self.level, self.source = 0, None
        for frame in frames:
            carrier = carrier_in(self.frequencies, frame)
            if heard := self._air.hear(carrier, frame, self._timeslot, self._tsc):
                burst, self.level, self.source = heard
                if self.cipher.algorithm:
                    burst ^= masks(self.cipher, frame)[0]
                received.append(burst)
            else:
                received.append(None)
        return tuple(received)

    def send(self, frames: Iterable[int], coded: Iterable[Burst]) -> None:
        for frame, burst in zip(frames, coded, strict=True):
            if self.cipher.algorithm:
                burst ^= masks(self.cipher, frame)[1]
            carrier = carrier_in(self.frequencies, frame)
            self._air.transmit(carrier, frame, self._timeslot, self._tsc, burst | self._training)

    def send_access(self, frame: int, burst: Burst) -> None:
        """No MS ciphers an access burst."""
        self._air.transmit(carrier_in(self.frequencies, frame), frame, self._timeslot, None, burst)
