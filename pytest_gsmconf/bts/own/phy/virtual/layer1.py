"""The virtual layer 1: what an MS can hear and send, given how it is tuned."""

from collections import deque
from collections.abc import Callable, Iterator
from functools import cache, partial
from itertools import product
from typing import Any, NamedTuple

from .....codec.lapdm import Frame, FrameType, encode_frame
from .....codec.rr_elements import ChannelMode
from .....mmi import BenchError
from .....radio import primitives as l1
from .....radio import tdma
from .....radio.clock import Clock, Timer
from .....radio.layer1_rules import Layer1Rules, Misuse
from .....radio.tdma import FRAME, HYPERFRAME, Schedule
from .....radio.traffic import codec_mode_in_set
from ....observer import Transmitter
from ..interface import Place
from .air import CYCLE, Air, VirtualChannel

_SYNCHRONISATION_SECONDS = tdma.MULTIFRAME * FRAME
_NEIGHBOUR_PERIOD = 104 * FRAME
_MOST_WAITING = 64
_FILL_FRAME = encode_frame(Frame(FrameType.UI, 1))  # TS 44.006 5.4.2.3
_COMMON_BLOCKS = {
    l1.CcchMode.NONE: Schedule(tdma.MULTIFRAME, (tdma.BCCH_START,)),
    l1.CcchMode.COMBINED: Schedule(
        tdma.MULTIFRAME, (tdma.BCCH_START, *tdma.CCCH_STARTS[: tdma.COMBINED_CCCH_BLOCKS])
    ),
    l1.CcchMode.NON_COMBINED: Schedule(tdma.MULTIFRAME, (tdma.BCCH_START, *tdma.CCCH_STARTS)),
}


@cache
def _schedules_of(channel: int) -> dict[tuple[bool, bool], Schedule]:
    both = product((False, True), repeat=2)
    return {(a, b): tdma.schedule(channel, sacch=a, uplink=b) for a, b in both}


class Emission(NamedTuple):
    time: float
    what: str


class VirtualLayer1:
    """The layer 1 of one MS, which calls `attach` and `request`. Several may share an `air`."""

    def __init__(self, clock: Clock, air: Air | None = None) -> None:
        self.air = air or Air(clock)
        self.air.on_block.append(self._main_block)
        self.air.on_change.append(self._resume_fill)
        # The latest emission in each place, decodable or not. The RACH has the place None.
        self.emissions: dict[Place | None, Emission] = {}
        self.place: Place | None = None
        # The count of the frame in which the MS came to its place.
        self.tuned_in = 0
        self._transmitter: Transmitter | None = None
        self.mode = l1.SetMode()
        self.cipher = l1.Cipher()
        self.on_misuse: Callable[[Misuse], object] = lambda misuse: None
        self._clock, self._rules = clock, Layer1Rules()
        self._receiver: Callable[[l1.Indication], None] = lambda indication: None
        self._carrier: int | None = None
        self._ccch_mode = l1.CcchMode.NONE
        self._search, self._common, self._neighbours = Timer(), Timer(), Timer()
        self._sacch, self._traffic, self._retuning = Timer(), Timer(), Timer()
        self._fill = Timer()
        # The blocks of the tuned channel, by whether they are of the SACCH and of the uplink.
        self._schedules: dict[tuple[bool, bool], Schedule] = {}
        self._bursts: list[Timer] = []
        self._latest_burst = -2
        self._uplink = {False: Timer(), True: Timer()}
        self._waiting: dict[bool, deque[l1.SendBlock]] = {False: deque(), True: deque()}
        self._handlers: dict[type, Callable[[Any], None]] = {
            l1.Reset: self._reset,
            l1.MeasurePower: self._measure_power,
            l1.MeasureNeighbours: self._measure_neighbours,
            l1.Synchronise: self._synchronise,
            l1.SetCcchMode: self._set_ccch_mode,
            l1.SendBurst: self._send_burst,
            l1.Tune: self._tune,
            l1.Retune: self._retune,
            l1.SetTransmitter: self._set_transmitter,
            l1.Untune: self._untune,
            l1.SetMode: self._set_mode,
            l1.SetCipher: self._set_cipher,
            l1.SendBlock: self._send_block,
            l1.SendTraffic: self._send_traffic,
        }

    @property
    def codec_is_sending(self) -> bool:
        """With the microphone as its source, layer 1 makes the speech frames itself."""
        mode = self.mode
        source = mode.audio & (l1.MICROPHONE | l1.SEND_FRAMES)
        return not mode.receive_only and source == l1.MICROPHONE and mode.mode.is_speech

    def attach(self, receiver: Callable[[l1.Indication], None]) -> None:
        self._receiver = receiver

    def request(self, request: l1.Request) -> None:
        if misuse := self._rules.broken_by(request):
            self.on_misuse(misuse)
        self._handlers[type(request)](request)

    def _main_block(self, place: Place, frame: int, octets: bytes, cipher: l1.Cipher) -> None:
        """A block of the main channel has just ended on the downlink."""
        if place == self.place and (channel := self.air.channels.get(place)):
            heard = octets if cipher == self.cipher else None
            self._deliver(place, frame, channel.cell.rxlev, heard, sacch=False)

    def _deliver(
        self, place: Place, frame: int, level: int, octets: bytes | None, *, sacch: bool
    ) -> None:
        carrier = place.frequencies.carriers[0]
        self._receiver(l1.Block(place.channel, sacch, carrier, frame % HYPERFRAME, level, octets))

    def _confirm(self, indication: l1.Indication, delay: float = 0.0) -> Timer:
        return self._clock.after(delay, lambda: self._receiver(indication))

    def _level(self, carrier: int) -> int:
        common = self.air.cells.get(carrier)
        return common.rxlev if common else 0

    def _reset(self, request: l1.Reset) -> None:
        for burst in self._bursts:
            burst.stop()
        if request.full:
            self._carrier = None
            self._search.stop()
            self._neighbours.stop()
            self._untune(l1.Untune())
        self._confirm(l1.ResetDone(request.full))

    def _measure_power(self, request: l1.MeasurePower) -> None:
        carriers = range(request.first, request.last + 1)
        levels = dict.fromkeys(carriers, 0)
        levels.update((carrier, self._level(carrier)) for carrier in levels.keys() & self.air.cells)
        self._confirm(l1.PowerLevels([*levels.items()]), FRAME * (1 + len(levels) // 2))

    def _measure_neighbours(self, request: l1.MeasureNeighbours) -> None:
        def report() -> None:
            levels, bsics = silence.copy(), {}
            for carrier, common in self.air.cells.items():
                if carrier in levels and (cell := common.setup).rxlev:
                    levels[carrier], bsics[carrier] = cell.rxlev, cell.bsic
            self._receiver(l1.NeighbourLevels([*levels.items()], bsics))

        silence = dict.fromkeys(request.carriers, 0)
        self._neighbours.stop()
        if request.carriers:
            self._neighbours = self._clock.every(_NEIGHBOUR_PERIOD, report)

    def _synchronise(self, request: l1.Synchronise) -> None:
        def finish() -> None:
            found = request.carrier in self.air.cells
            if found:
                self._carrier, self._ccch_mode = request.carrier, request.ccch_mode
                self._listen_to_cell()
            frame = tdma.frame_at(self._clock.now) % HYPERFRAME
            bsic = self.air.cells[request.carrier].setup.bsic if found else None
            level = self._level(request.carrier)
            self._receiver(l1.Synchronised(request.carrier, frame, bsic, level))

        self._carrier = None
        self._untune(l1.Untune())
        self._search.stop()
        self._search = self._clock.after(_SYNCHRONISATION_SECONDS, finish)

    def _set_ccch_mode(self, request: l1.SetCcchMode) -> None:
        if self.place is not None and request.ccch_mode == l1.CcchMode.NONE:
            self._common.stop()
        else:
            self._ccch_mode = request.ccch_mode
            self._listen_to_cell()
        self._confirm(l1.CcchModeSet(request.ccch_mode))

    def _listen_to_cell(self) -> None:
        self._common.stop()
        if self._carrier is not None:
            frames, ends = _COMMON_BLOCKS[self._ccch_mode].blocks_from(self._clock.now)
            block_ended = partial(self._common_block, self._carrier, frames)
            self._common = self._clock.at_each(ends, block_ended)

    def _common_block(self, carrier: int, frames: Iterator[int]) -> None:
        frame = next(frames)
        channel = l1.BCCH if frame % tdma.MULTIFRAME == tdma.BCCH_START else l1.CCCH
        level, octets = 0, None
        if common := self.air.cells.get(carrier):
            level, octets = common.rxlev, common.known.get(frame % CYCLE) or common.block_at(frame)
        self._receiver(l1.Block(channel, False, carrier, frame % HYPERFRAME, level, octets))

    def _send_burst(self, request: l1.SendBurst) -> None:
        self._bursts = [burst for burst in self._bursts if burst.running]
        if len(self._bursts) >= _MOST_WAITING:
            raise BenchError("the MS floods layer 1 with access bursts")
        now = tdma.frame_at(self._clock.now)
        if request.offset and now == self._latest_burst + 1:
            now -= 1  # the slots count from the burst that has just been confirmed
        frame = tdma.rach_frame(now, request.offset, combined=request.combined)
        burst = self._clock.at((frame + 1) * FRAME, partial(self._burst, request, frame))
        self._bursts.append(burst)

    def _burst(self, request: l1.SendBurst, frame: int) -> None:
        carrier = self.place.frequencies.carriers[0] if self.place else self._carrier
        if carrier is None:
            return
        self._latest_burst = frame
        self.emissions[self.place] = Emission(self._clock.now, "an access burst")
        if self.place is None:
            if common := self.air.cells.get(carrier):
                common.user.burst_received(request.reference, frame)
        elif channel := self.air.channels.get(self.place):
            channel.user.burst_received(
                request.reference, frame, self._transmitter, sacch=request.sacch, uic=request.uic
            )
        self._receiver(l1.BurstSent(carrier, frame % HYPERFRAME))

    def _leave_channel(self) -> None:
        for timer in (
            self._sacch,
            self._traffic,
            self._retuning,
            self._fill,
            *self._uplink.values(),
        ):
            timer.stop()
        for waiting in self._waiting.values():
            waiting.clear()

    def _tune(self, request: l1.Tune) -> None:
        self._leave_channel()
        self._common.stop()
        self.place = Place.of(request.frequencies, request.channel, request.tsc)
        self.tuned_in = tdma.frame_at(self._clock.now)
        self._schedules = _schedules_of(request.channel)
        if channel := self.air.channels.get(self.place):
            self._carrier = channel.cell.setup.carrier  # a handover takes the MS to that cell
        self._apply_mode(request.mode)
        self._await_sacch()
        self._resume_fill()

    def _retune(self, request: l1.Retune) -> None:
        def move() -> None:
            self.place = Place.of(request.frequencies, self._tuned.channel, request.tsc)
            self.tuned_in = frame
            self._resume_fill()

        now = tdma.frame_at(self._clock.now)
        frame = now + max(0, request.starting_time.frames_after(now))
        self._retuning.stop()
        if self.place:
            self._retuning = self._clock.after(max(0, frame * FRAME - self._clock.now), move)

    @property
    def _tuned(self) -> Place:
        assert self.place
        return self.place

    def _set_transmitter(self, request: l1.SetTransmitter) -> None:
        self._transmitter = Transmitter(request.timing_advance, request.power)

    def _untune(self, request: l1.Untune) -> None:
        self._leave_channel()
        self.place, self.mode, self.cipher = None, l1.SetMode(), l1.Cipher()
        self._listen_to_cell()

    def _set_mode(self, request: l1.SetMode) -> None:
        self._apply_mode(request)
        self._confirm(l1.ModeSet(request))

    def _apply_mode(self, mode: l1.SetMode) -> None:
        self.mode = mode
        if self.codec_is_sending and self.place and (channel := self.air.channels.get(self.place)):
            channel.user.codec_used(codec_mode_in_set(mode.amr_set, mode.amr_start))
        if not (self.place and mode.mode and mode.audio & l1.RECEIVE_FRAMES):
            self._traffic.stop()
        elif not self._traffic.running:
            self._traffic = self._clock.every(tdma.TRAFFIC_INTERVAL, self._traffic_frame)

    def _set_cipher(self, request: l1.SetCipher) -> None:
        self.cipher = request.cipher if request.cipher.algorithm else l1.Cipher()

    def _audible(self, place: Place) -> VirtualChannel | None:
        channel = self.air.channels.get(place)
        heard = channel and channel.setup.cipher == self.cipher and not channel.setup.silent
        return channel if heard else None

    def _await_sacch(self) -> None:
        blocks = self._schedules[True, False]
        frames, ends = blocks.blocks_from(self._clock.now)
        self._sacch = self._clock.at_each(ends, partial(self._sacch_block, frames))

    def _sacch_block(self, frames: Iterator[int]) -> None:
        place, frame = self._tuned, next(frames)
        if not self.mode.receive_only:
            self.emissions[place] = Emission(self._clock.now, "bursts: its transmitter is on")
        channel = self._audible(place)
        level, octets = (channel.cell.rxlev, channel.sacch_block(frame)) if channel else (0, None)
        self._deliver(place, frame, level, octets, sacch=True)

    def _signalling_channel(self) -> VirtualChannel | None:
        """One in a traffic mode has traffic frames in its free blocks, and no fill frames."""
        channel = self.air.channels.get(self.place) if self.place else None
        return channel if channel and channel.setup.mode == ChannelMode.SIGNALLING else None

    def _resume_fill(self) -> None:
        """To be called when the MS and a signalling channel may have come together."""
        if not self._fill.running and self._signalling_channel():
            self._await_fill()

    def _await_fill(self) -> None:
        blocks = self._schedules[False, False]
        frame, end = blocks.next_block(self._clock.now)
        self._fill = self._clock.at(end, partial(self._fill_block, frame))

    def _fill_block(self, frame: int) -> None:
        if channel := self._signalling_channel():
            self._await_fill()
            if channel.is_idle_in(frame):
                self._main_block(channel.place, frame, _FILL_FRAME, channel.setup.cipher)

    def _traffic_frame(self) -> None:
        place = self._tuned
        if (channel := self._audible(place)) and channel.setup.mode == self.mode.mode:
            carrier, level = place.frequencies.carriers[0], channel.cell.rxlev
            frame = tdma.frame_at(self._clock.now) % HYPERFRAME
            octets = channel.setup.traffic_frame
            self._receiver(l1.Traffic(place.channel, carrier, frame, level, octets))

    def _send_block(self, request: l1.SendBlock) -> None:
        if self.place is None or request.channel != self.place.channel:
            return
        waiting = self._waiting[request.sacch]
        if len(waiting) >= _MOST_WAITING:
            raise BenchError("the MS floods layer 1 with blocks")
        waiting.append(request)
        if len(waiting) == 1:
            self._await_uplink(request)

    def _await_uplink(self, request: l1.SendBlock) -> None:
        blocks = self._schedules[request.sacch, True]
        frame, end = blocks.next_block(self._clock.now)
        sent = partial(self._uplink_block, frame, request.sacch)
        self._uplink[request.sacch] = self._clock.at(end, sent)

    def _uplink_block(self, frame: int, sacch: bool) -> None:
        place, waiting = self._tuned, self._waiting[sacch]
        octets = waiting.popleft().octets
        if waiting:
            self._await_uplink(waiting[0])
        if not self.mode.receive_only:
            what = "a SACCH block" if sacch else "a signalling block"
            self.emissions[place] = Emission(self._clock.now, what)
            if channel := self.air.channels.get(place):
                channel.user.block_received(
                    octets, frame, self.cipher, self._transmitter, sacch=sacch
                )
        self._receiver(l1.BlockSent(place.channel, sacch, frame % HYPERFRAME))

    def _send_traffic(self, request: l1.SendTraffic) -> None:
        place, mode = self.place, self.mode
        if place and request.channel == place.channel and mode.mode and not mode.receive_only:
            self.emissions[place] = Emission(self._clock.now, "a traffic frame")
            if channel := self.air.channels.get(place):
                channel.user.traffic_received(request.octets, mode.mode, self.cipher)
