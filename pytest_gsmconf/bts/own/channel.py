"""A virtual dedicated or group channel, with its LAPDm."""

from collections import deque
from dataclasses import replace
from functools import lru_cache, partial

from ...codec import DecodeError, Message, decode
from ...codec.lapdm import Frame, FrameType, decode_frame, encode_frame
from ...codec.message import Discriminator
from ...codec.rr_elements import (
    ChannelDescription,
    ChannelMode,
    ChannelType,
    MultiRateConfiguration,
)
from ...radio import primitives as l1
from ...radio import tdma
from ...radio.clock import Timer
from ...radio.datalink import DataLink, LinkState
from ...radio.links import SACCH_LINK, LinkId
from ...radio.packets import UmPacket
from ...radio.traffic import amr_codec_mode, idle_frame, initial_codec_mode, is_frame_of
from ..cells import Cell
from ..hopping import frequencies_of
from ..interface import Activation, Channel, OnAir, Uplink, UplinkKind
from ..observer import SacchBlock, Traffic
from .broadcaster import Broadcaster, Bts
from .layer1 import Place
from .short_messages import short_message_link

# Two block periods, so that an MS that misses its first chance to answer is not polled.
_T200 = {False: 0.5, True: 0.25}
_NO_TIMING_ADVANCE = 127  # TS 44.004 7.1
_REPORTS_KEPT = 512
_MAIN_DCCH_ONLY = (Discriminator.CC, Discriminator.MM)
_LAYER_1_HEADER = 2  # octets of a SACCH block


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
        self._sacch_on = self._acknowledging = True
        self._unanswered_kind: type[Message] | None = None
        self._unanswered: bytes | None = None
        t200 = _T200[description.is_traffic]
        self.first_codec_mode: int | None = None
        self.link = DataLink(bts.clock, self, description.kind, t200, network=True)
        self._sms = short_message_link(bts.clock, description.kind, self.frame_waiting)
        self._sms_on_sacch = short_message_link(bts.clock, description.kind, lambda: None)
        self._blocks = tdma.schedule(description.number, sacch=False, uplink=False)
        self._unacknowledged: list[tuple[bytes, OnAir | None]] = []
        self._on_air: OnAir | None = None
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

    @property
    def linked(self) -> bool:
        return self.link.state is LinkState.ESTABLISHED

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
        self._acknowledging, self._unanswered_kind = False, kind

    def send_frame(self, frame: bytes, on_air: OnAir) -> None:
        self.send_short(frame, on_air)

    def set_sacch(self, *, on: bool) -> None:
        self._sacch_on = on

    def _leaves_unanswered(self, block: bytes) -> bool:
        """Of an I frame, the link gets only what it acknowledges itself."""
        try:
            frame = decode_frame(block)
            whole = frame.type is FrameType.I and not frame.more
            chosen = whole and type(decode(frame.information).message) is self._unanswered_kind
        except DecodeError:
            return False
        if frame.sapi or not (chosen or frame.type is FrameType.DISC):
            return False
        if frame.type is FrameType.DISC:
            self.link.release_locally()
            self.link_released()
            return True
        self.link.receive(encode_frame(Frame(FrameType.RR, 1, nr=frame.nr)))
        if frame.information != self._unanswered:
            self._unanswered = frame.information
            self.link_data(frame.information, acknowledged=True)
        return True

    def release_link(self) -> None:
        self.link.release_locally()

    def deactivate(self) -> None:
        if self.active:
            del self._bts.layer1.channels[self.place]
        self._sender.stop()
        self.link.release_locally()

    def send(self, octets: bytes, on_air: OnAir) -> None:
        """Send in I frames. `on_air` is called when the last one has first ended."""
        self.link.send(octets, lambda: setattr(self, "_on_air", on_air))

    def send_short(self, block: bytes, on_air: OnAir | None = None) -> None:
        self._unacknowledged.append((block, on_air))
        self.frame_waiting()

    def send_unacknowledged(self, octets: bytes, on_air: OnAir) -> None:
        self.send_short(encode_frame(Frame(FrameType.UI, 1, information=octets)), on_air)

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
        block = self.link.next_frame()
        on_air, self._on_air = self._on_air, None
        if block is None and self._unacknowledged:
            block, on_air = self._unacknowledged.pop(0)
        block = block or self._sms.next_frame()
        if block is not None:
            self._latest_block = frame
            ended = partial(self._end, frame, block, self.cipher, on_air)
            self._sender = self._bts.clock.at(end, ended)

    def is_idle_in(self, frame: int) -> bool:
        return frame != self._latest_block

    def _end(self, frame: int, block: bytes, cipher: l1.Cipher, on_air: OnAir | None) -> None:
        self._capture(frame, block, uplink=False)
        self.link.frame_sent()
        if on_air:
            on_air()
        self._bts.layer1.transmit(self.place, frame, block, cipher)
        if self.link.has_frame or self._unacknowledged or self._sms.has_frame:
            self.frame_waiting()

    def sacch_block(self, frame: int) -> bytes | None:
        if not self._sacch_on:
            return None
        # After a handover the SACCH must not supply the value that the MS is to show.
        withheld = self.activation.handover and not self._heard
        advance = _NO_TIMING_ADVANCE if withheld else self.activation.timing_advance
        header = bytes([self.activation.power, advance])
        if answer := self._sms_on_sacch.next_frame():
            block = header + answer[:-_LAYER_1_HEADER]
        else:
            self._sacch_count += 1
            filling = self._broadcaster.sacch
            block = header + filling[self._sacch_count % len(filling)][_LAYER_1_HEADER:]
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
            if sacch:
                now = self._bts.clock.now
                self.reports.append(SacchBlock(now, octets[0] & 31, octets[1] & 127, octets[2:]))
                self._sacch_received(octets[_LAYER_1_HEADER:])
                return
            self.transmitter = self._bts.layer1.transmitter
            if not self._heard and self.transmitter:
                self.first_timing_advance = self.transmitter.timing_advance
            self._heard, self._ciphered = True, bool(cipher.algorithm)
            if self._acknowledging or not self._leaves_unanswered(octets):
                self.link.receive(octets)
            self._sms.receive(octets)
        elif not self._complained:
            self._complained = True
            ciphers = cipher, self._next_cipher or self.cipher
            self._bts.indicate(
                Uplink(UplinkKind.UNDECIPHERABLE, self.cell.name, self, ciphers=ciphers)
            )

    def _sacch_received(self, block: bytes) -> None:
        """SAPI 0 is for RR's reports here. A message of CC or MM is in the wrong place."""
        try:
            frame = decode_frame(block)
        except DecodeError:
            return
        if frame.sapi:
            self._sms_on_sacch.receive(block)
        elif (octets := frame.information) and octets[0] & 0x0F in _MAIN_DCCH_ONLY:
            self._bts.indicate(
                Uplink(UplinkKind.IN_UI_FRAME, self.cell.name, self, octets, link=SACCH_LINK)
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

    def _indicate(self, sort: UplinkKind, octets: bytes = b"", reason: str = "") -> None:
        name = self.cell.name
        self._bts.indicate(Uplink(sort, name, self, octets, ciphered=self._ciphered, reason=reason))

    def link_established(self, information: bytes) -> None:
        self._indicate(UplinkKind.IN_SABM if information else UplinkKind.ESTABLISHED, information)

    def link_data(self, octets: bytes, *, acknowledged: bool) -> None:
        self._indicate(UplinkKind.IN_I_FRAME if acknowledged else UplinkKind.IN_UI_FRAME, octets)

    def link_released(self) -> None:
        self._indicate(UplinkKind.RELEASED)

    def link_failed(self, reason: str) -> None:
        self._indicate(UplinkKind.FAILED, reason=reason)
