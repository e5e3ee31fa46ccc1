"""Layer 1 of an MS that sends and receives bursts: cells, access, and the way onto a channel."""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

from ..mmi import BenchError
from ..radio import primitives as l1
from ..radio import tdma
from ..radio.clock import Clock, Timer
from ..radio.tdma import FRAME, HYPERFRAME, MULTIFRAME, Schedule
from . import coding
from .air import Air, read_sch
from .audio import Earpiece
from .channel import DedicatedChannel
from .trx import Trx
from .tuning import Tuning

_SYNCHRONISATION_SECONDS = MULTIFRAME * FRAME
_NEIGHBOUR_PERIOD = 104 * FRAME
_MOST_WAITING = 64
_CCCH_BLOCKS = {
    l1.CcchMode.NONE: 0,
    l1.CcchMode.COMBINED: tdma.COMBINED_CCCH_BLOCKS,
    l1.CcchMode.NON_COMBINED: len(tdma.CCCH_STARTS),
}
_COMMON_BLOCKS = {
    mode: Schedule(MULTIFRAME, (tdma.BCCH_START, *tdma.CCCH_STARTS[:blocks]))
    for mode, blocks in _CCCH_BLOCKS.items()
}


class _Cell(NamedTuple):
    carrier: int
    bsic: int
    tuning: Tuning


class BurstLayer1:
    """A `Layer1`, for one MS at a time on the `air` of a transceiver."""

    def __init__(self, clock: Clock, air: Air) -> None:
        self.earpiece = Earpiece(clock)
        self._clock = clock
        self._air = air
        self._receiver: Callable[[l1.Indication], None] = lambda indication: None
        self._cell: _Cell | None = None
        self._channel: DedicatedChannel | None = None
        self._cipher = l1.Cipher()
        self._ccch_mode = l1.CcchMode.NONE
        self._search, self._common, self._neighbours = Timer(), Timer(), Timer()
        self._bursts: list[Timer] = []
        self._closed = False
        self._handlers: dict[type, Callable[[Any], None]] = {
            l1.Reset: self._reset,
            l1.MeasurePower: self._measure_power,
            l1.MeasureNeighbours: self._measure_neighbours,
            l1.Synchronise: self._synchronise,
            l1.SetCcchMode: self._set_ccch_mode,
            l1.SendBurst: self._send_burst,
            l1.Tune: self._tune,
            l1.Retune: self._retune,
            l1.SetTransmitter: lambda request: None,  # the air has no delay and no uplink loss
            l1.Untune: self._untune,
            l1.SetMode: self._set_mode,
            l1.SetCipher: self._set_cipher,
            l1.SendBlock: self._send_block,
            l1.SendTraffic: self._send_traffic,
        }

    @property
    def mode(self) -> l1.SetMode:
        """With the audio paths that the MS has attached."""
        return self._channel.mode if self._channel else l1.SetMode()

    def attach(self, receiver: Callable[[l1.Indication], None]) -> None:
        self._receiver = receiver

    def request(self, request: l1.Request) -> None:
        if not self._closed:
            self._handlers[type(request)](request)

    def close(self) -> None:
        """Take the MS off the air for good, so that another can follow it."""
        self.request(l1.Reset())
        self._closed = True

    def _indicate(self, indication: l1.Indication) -> None:
        if not self._closed:
            self._receiver(indication)

    def _confirm(self, indication: l1.Indication) -> None:
        self._clock.after(0, partial(self._indicate, indication))

    def _now(self) -> int:
        return tdma.frame_at(self._clock.now)

    def _levels(self, carriers: range | tuple[int, ...]) -> list[tuple[int, int]]:
        frame = self._now() - 1
        return [(carrier, self._air.level(carrier, frame)) for carrier in carriers]

    def _reset(self, request: l1.Reset) -> None:
        for burst in self._bursts:
            burst.stop()
        if request.full:
            self._cell = None
            self._search.stop()
            self._neighbours.stop()
            self._untune(l1.Untune())
        self._confirm(l1.ResetDone(request.full))

    def _measure_power(self, request: l1.MeasurePower) -> None:
        carriers = range(request.first, request.last + 1)
        seconds = FRAME * (1 + len(carriers) // 2)
        self._clock.after(seconds, lambda: self._indicate(l1.PowerLevels(self._levels(carriers))))

    def _measure_neighbours(self, request: l1.MeasureNeighbours) -> None:
        def report() -> None:
            self._measure_neighbours(request)
            self._indicate(l1.NeighbourLevels(self._levels(request.carriers)))

        self._neighbours.stop()
        if request.carriers:
            self._neighbours = self._clock.after(_NEIGHBOUR_PERIOD, report)

    def _synchronise(self, request: l1.Synchronise) -> None:
        def finish() -> None:
            now, carrier = self._now(), request.carrier
            bsic, frame = self._air.synchronise(carrier, now) or (None, now % HYPERFRAME)
            if bsic is not None:
                self._ccch_mode = request.ccch_mode
                self._set_cell(carrier, bsic)
                self._listen_to_cell()
            self._indicate(l1.Synchronised(carrier, frame, bsic, self._air.level(carrier, now - 1)))

        self._cell = None
        self._untune(l1.Untune())
        self._search.stop()
        self._search = self._clock.after(_SYNCHRONISATION_SECONDS, finish)

    def _set_cell(self, carrier: int, bsic: int) -> None:
        """The TSC of the common channels is the BCC (TS 45.002 5.2.3)."""
        tuning = Tuning(self._air, l1.Frequencies((carrier,)), 0, bsic & 7)
        self._cell = _Cell(carrier, bsic, tuning)

    def _follow(self, source: Trx) -> None:
        """A handover takes the MS to the cell of its channel."""
        carrier = source.bcch.settings.downlink
        if carrier is None or (self._cell and self._cell.carrier == carrier):
            return
        if sch := read_sch(source.bcch, self._now()):
            self._set_cell(carrier, sch[0])

    def _set_ccch_mode(self, request: l1.SetCcchMode) -> None:
        if self._channel and request.ccch_mode == l1.CcchMode.NONE:
            self._common.stop()
        else:
            self._ccch_mode = request.ccch_mode
            self._listen_to_cell()
        self._confirm(l1.CcchModeSet(request.ccch_mode))

    def _listen_to_cell(self) -> None:
        self._common.stop()
        if self._cell:
            start, end = _COMMON_BLOCKS[self._ccch_mode].next_block(self._clock.now)
            self._common = self._clock.at(end, partial(self._common_block, self._cell, start))

    def _common_block(self, cell: _Cell, start: int) -> None:
        self._listen_to_cell()
        channel = l1.BCCH if start % MULTIFRAME == tdma.BCCH_START else l1.CCCH
        octets = coding.decode_block(cell.tuning.receive(range(start, start + 4)))
        frame, level = start % HYPERFRAME, cell.tuning.level
        self._indicate(l1.Block(channel, False, cell.carrier, frame, level, octets))

    def _send_burst(self, request: l1.SendBurst) -> None:
        self._bursts = [burst for burst in self._bursts if burst.running]
        if len(self._bursts) >= _MOST_WAITING:
            raise BenchError("the MS floods layer 1 with access bursts")
        if self._channel:
            frame = self._channel.begin_access(request)
        else:
            frame = tdma.rach_frame(self._now(), request.offset, combined=request.combined)
        # Within its frame, so that the next burst can have the next frame.
        send = partial(self._burst, request.reference, frame)
        self._bursts.append(self._clock.at((frame + 0.5) * FRAME, send))

    def _burst(self, reference: int, frame: int) -> None:
        if self._channel:
            # `Tune` does not pass on the BSIC of a HANDOVER COMMAND, so the SCH has to tell it.
            source = self._channel.find_source()
            sch = source and read_sch(source.bcch, frame)
            tuning, bsic = self._channel.tuning, sch[0] if sch else None
        elif self._cell:
            tuning, bsic = self._cell.tuning, self._cell.bsic
        else:
            return
        if bsic is not None:
            burst = coding.encode_access(reference, bsic)
            tuning.send_access(frame, burst)
        self._indicate(l1.BurstSent(tuning.frequencies.carriers[0], frame % HYPERFRAME))

    def _leave_channel(self) -> None:
        if self._channel:
            self._channel.leave()
        self._channel = None

    def _tune(self, request: l1.Tune) -> None:
        self._leave_channel()
        self._common.stop()
        self._channel = DedicatedChannel(
            request, self._air, self._clock, self.earpiece, self._indicate, self._follow
        )
        self._channel.tuning.cipher = self._cipher

    def _retune(self, request: l1.Retune) -> None:
        raise BenchError("the software transceiver has no frequency redefinition")

    def _untune(self, request: l1.Untune) -> None:
        self._leave_channel()
        self._cipher = l1.Cipher()
        self._listen_to_cell()

    def _set_mode(self, request: l1.SetMode) -> None:
        if self._channel:
            self._channel.set_mode(request)
        self._confirm(l1.ModeSet(request))

    def _set_cipher(self, request: l1.SetCipher) -> None:
        self._cipher = request.cipher
        if self._channel:
            self._channel.tuning.cipher = request.cipher

    def _send_block(self, request: l1.SendBlock) -> None:
        if self._channel and request.channel == self._channel.number:
            self._channel.send_block(request)

    def _send_traffic(self, request: l1.SendTraffic) -> None:
        if self._channel and request.channel == self._channel.number:
            self._channel.send_traffic(request.octets)
