"""A virtual dedicated or group channel, with its LAPDm."""

from collections import deque
from contextlib import AbstractContextManager
from dataclasses import replace
from functools import lru_cache, partial

from ...codec import Message
from ...codec.lapdm import LAYER_1_HEADER_SIZE, encode_downlink_ui
from ...codec.rr_elements import (
    ChannelDescription,
    ChannelMode,
    ChannelType,
    MultiRateConfiguration,
)
from ...radio import primitives as l1
from ...radio import tdma
from ...radio.clock import Timer
from ...radio.links import MAIN_LINK, LinkId
from ...radio.packets import UmPacket
from ...radio.traffic import amr_codec_mode, idle_frame, initial_codec_mode, is_frame_of
from ..cells import Cell
from ..hopping import frequencies_of
from ..interface import Activation, Channel, OnAir, Refused, Uplink, UplinkKind
from ..observer import SacchBlock, Traffic
from .broadcaster import Broadcaster, Bts
from .layer1 import Place
from .links import Link, Multiplexer

_NO_TIMING_ADVANCE = 127  # TS 44.004 7.1
_REPORTS_KEPT = 512


@lru_cache(maxsize=64)
def _traffic_read(kind: ChannelType, mode: ChannelMode, octets: bytes) -> tuple[bool, int | None]:
    """Whether it is a frame of that mode, and its codec mode."""
    codec_mode = amr_codec_mode(octets) if mode == ChannelMode.SPEECH_3 else None
    return is_frame_of(kind, mode, octets), codec_mode


class VirtualChannel(Channel):
    """`traffic` is the latest uplink traffic frame."""

    def __init__(self, bts: Bts, broadcaster: Broadcaster, activation: Activation) -> None:
        self.activation, description = activation, activation.description
        self.traffic: Traffic | None = None
        self._bts, self._broadcaster = bts, broadcaster
        self.place = self._place_of(description)
        self.silent = bool(activation.handover and activation.handover.silent)
        self.first_timing_advance: int | None = None
        self.transmitter: l1.SetTransmitter | None = None
        self.reports: deque[SacchBlock] = deque(maxlen=_REPORTS_KEPT)
        self._heard = False
        self._sacch_on = True
        self.first_codec_mode: int | None = None
        clock, kind = bts.clock, description.kind
        self._main = Multiplexer(clock, kind, self._indicate, self.frame_waiting, sacch=False)
        self._sacch = Multiplexer(clock, kind, self._indicate, lambda: None, sacch=True)
        self._uplink_frame = 0
        self._blocks = tdma.schedule(description.number, sacch=False, uplink=False)
        self._next_cipher: l1.Cipher | None = None
        self._sender = Timer()
        self._sacch_count, self._latest_block = 0, -1
        self._captured: set[bytes] = set()
        self._ciphered = self._complained = False
        bts.layer1.channels[self.place] = self
        bts.layer1.resume_fill()

    @property
    def cell(self) -> Cell:
        return self._broadcaster.cell

    @property
    def active(self) -> bool:
        return self._bts.layer1.channels.get(self.place) is self

    @property
    def sending(self) -> bool:
        return self._sender.running

    def is_linked(self, link: LinkId) -> bool:
        return self._link(link).established

    def _multiplexer(self, link: LinkId) -> Multiplexer:
        return self._sacch if link.sacch else self._main

    def _link(self, link: LinkId) -> Link:
        if found := self._multiplexer(link).links.get(link.sapi):
            return found
        raise Refused(f"SAPI {link.sapi} is reserved: LAPDm has only SAPI 0 and SAPI 3")

    @property
    def cipher(self) -> l1.Cipher:
        """That of the downlink."""
        return self.activation.cipher

    def modify_mode(
        self, mode: ChannelMode, multirate: MultiRateConfiguration | None = None
    ) -> None:
        multirate = multirate or self.activation.multirate
        self.activation = replace(self.activation, mode=mode, multirate=multirate)
        self._bts.layer1.resume_fill()

    def redefine(self, description: ChannelDescription, time: float) -> None:
        def move() -> None:
            if self.active:
                channels = self._bts.layer1.channels
                del channels[self.place]
                self.activation = replace(self.activation, description=description)
                self.place = self._place_of(description)
                channels[self.place] = self
                self._bts.layer1.resume_fill()

        self._bts.clock.at(time, move)

    def _place_of(self, description: ChannelDescription) -> Place:
        return Place.of(frequencies_of(description, self.cell), description.number, description.tsc)

    def stop_acknowledging(self, kind: type[Message] | None = None) -> None:
        self._link(MAIN_LINK).stop_acknowledging(kind)

    def raw_frames(self, link: LinkId = MAIN_LINK) -> AbstractContextManager[None]:
        return self._link(link).bypassed()

    def send_frame(self, frame: bytes, on_air: OnAir, link: LinkId = MAIN_LINK) -> None:
        self._multiplexer(link).send_frame(frame, on_air, link.sapi)

    def set_sacch(self, *, on: bool) -> None:
        self._sacch_on = on

    def establish(self, link: LinkId) -> None:
        self._link(link).establish()

    def release_link(self, link: LinkId = MAIN_LINK) -> None:
        self._link(link).release()

    def deactivate(self) -> None:
        if self.active:
            del self._bts.layer1.channels[self.place]
        self._sender.stop()
        self._main.release()
        self._sacch.release()

    def send(self, octets: bytes, on_air: OnAir, link: LinkId = MAIN_LINK) -> None:
        """Send in I frames. `on_air` is called when the last one has first ended."""
        self._link(link).send(octets, on_air)

    def send_short(self, block: bytes, on_air: OnAir | None = None) -> None:
        self._main.send_frame(block, on_air)

    def send_unacknowledged(self, octets: bytes, on_air: OnAir, link: LinkId = MAIN_LINK) -> None:
        frame = encode_downlink_ui(octets, link.sapi, sacch=link.sacch)
        self._multiplexer(link).send_frame(frame, on_air, link.sapi)

    def start_ciphering(self, command: bytes, cipher: l1.Cipher, on_air: OnAir) -> None:
        """Decipher from then on, and cipher from the first ciphered block (TS 44.018 3.4.7)."""

        def sent() -> None:
            self._next_cipher = cipher
            on_air()

        self.send(command, sent)

    def frame_waiting(self) -> None:
        if not self._sender.running and self.active:
            frame, end = self._blocks.next_block(self._bts.clock.now)
            self._sender = self._bts.clock.at(frame * tdma.FRAME, partial(self._begin, frame, end))

    def _begin(self, frame: int, end: float) -> None:
        if outgoing := self._main.next_frame():
            block, on_air = outgoing
            self._latest_block = frame
            ended = partial(self._end, frame, block, self.cipher, on_air)
            self._sender = self._bts.clock.at(end, ended)

    def is_idle_in(self, frame: int) -> bool:
        return frame != self._latest_block

    def _end(self, frame: int, block: bytes, cipher: l1.Cipher, on_air: OnAir | None) -> None:
        self._capture(frame, block, uplink=False)
        self._main.frame_sent()
        if on_air:
            on_air()
        self._bts.layer1.transmit(self.place, frame, block, cipher)
        if self._main.has_frame:
            self.frame_waiting()

    def sacch_block(self, frame: int) -> bytes | None:
        if not self._sacch_on:
            return None
        # After a handover the SACCH must not supply the value that the MS is to show.
        withheld = self.activation.handover and not self._heard
        advance = _NO_TIMING_ADVANCE if withheld else self.activation.timing_advance
        header = bytes([self.activation.power, advance])
        if outgoing := self._sacch.next_frame():
            block = header + outgoing.frame
            self._sacch.frame_sent()
            if outgoing.on_air:
                outgoing.on_air()
        else:
            self._sacch_count += 1
            filling = self._broadcaster.sacch
            block = header + filling[self._sacch_count % len(filling)][LAYER_1_HEADER_SIZE:]
        self._capture(frame, block, uplink=False, sacch=True)
        return block

    def traffic_frame(self) -> bytes:
        multirate = self.activation.multirate
        codec_mode = initial_codec_mode(multirate) if multirate else None
        return idle_frame(self.description.kind, self.mode, codec_mode)

    def burst_received(self, reference: int, frame: int, *, sacch: bool, uic: int | None) -> None:
        self._capture(frame, bytes([reference]), uplink=True)
        self.transmitter = self._bts.layer1.transmitter
        name, number = self.cell.name, frame % tdma.HYPERFRAME
        self._bts.indicate(
            Uplink(
                UplinkKind.BURST, name, self, bytes([reference]), number, LinkId(0, sacch), uic=uic
            )
        )

    def block_received(self, octets: bytes, frame: int, cipher: l1.Cipher, *, sacch: bool) -> None:
        if cipher == self._next_cipher:
            self.activation, self._next_cipher = replace(self.activation, cipher=cipher), None
        if cipher == self.cipher:
            self._capture(frame, octets, uplink=True, sacch=sacch)
            self._uplink_frame, self._ciphered = frame % tdma.HYPERFRAME, bool(cipher.algorithm)
            if sacch:
                now = self._bts.clock.now
                self.reports.append(SacchBlock(now, octets[0] & 31, octets[1] & 127, octets[2:]))
                self._sacch.receive(octets[LAYER_1_HEADER_SIZE:])
                return
            self.transmitter = self._bts.layer1.transmitter
            if not self._heard and self.transmitter:
                self.first_timing_advance = self.transmitter.timing_advance
            self._heard = True
            self._main.receive(octets)
        elif not self._complained:
            self._complained = True
            ciphers = cipher, self._next_cipher or self.cipher
            self._bts.indicate(
                Uplink(UplinkKind.UNDECIPHERABLE, self.cell.name, self, ciphers=ciphers)
            )

    def traffic_received(self, octets: bytes, mode: ChannelMode, cipher: l1.Cipher) -> None:
        activation = self.activation
        sound, codec_mode = _traffic_read(activation.description.kind, mode, octets)
        sound = sound and cipher == activation.cipher
        self.traffic = Traffic(self._bts.clock.now, mode if sound else None, codec_mode)
        self.codec_used(codec_mode)

    def codec_used(self, codec_mode: int | None) -> None:
        if self.first_codec_mode is None:
            self.first_codec_mode = codec_mode

    def _capture(self, frame: int, octets: bytes, *, uplink: bool, sacch: bool = False) -> None:
        if sacch:
            if octets in self._captured:
                return
            self._captured.add(octets)
        now, number = self._bts.clock.now, self.place.channel
        frame %= tdma.HYPERFRAME
        carrier = self.place.frequencies.carriers[0]
        self._bts.capture(UmPacket(now, uplink, carrier, number, sacch, frame, octets))

    def _indicate(self, kind: UplinkKind, link: LinkId, octets: bytes, reason: str) -> None:
        name, frame = self.cell.name, self._uplink_frame
        self._bts.indicate(Uplink(kind, name, self, octets, frame, link, self._ciphered, reason))
