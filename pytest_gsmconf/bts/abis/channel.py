"""A dedicated or group channel of a BTS (TS 48.058 clauses 3 and 4)."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from ...codec.encoding import BLOCK_SIZE, PADDING
from ...codec.lapdm import SACCH_DOWNLINK_HEADER, n201
from ...codec.rr_elements import ChannelMode, MultiRateConfiguration
from ...radio import tdma
from ...radio.clock import Timer
from ...radio.links import MAIN_LINK, SACCH_LINK, LinkId
from ...radio.packets import UmPacket
from ...radio.primitives import Cipher
from ..capabilities import Capability
from ..cells import Cell
from ..interface import Activation, Channel, OnAir, Refused, Uplink, UplinkKind, check_link
from . import commands, rsl
from .carriers import Slot
from .cell import CellOnAir
from .frames import can_be_marked
from .media import Media
from .rsl import Element, Type
from .timing import Downlink, Pace
from .um import Blocks, segments

# The RLM causes after which the link is gone (9.3.22). LAPDm recovers from the others.
_LINK_FAILURES = {
    1: "T200 expired N200+1 times",
    5: "DM in the state of multiple frames",
    7: "N(R) sequence error",
}
# A fraction of the time over which the BTS averages before it commands another codec mode.
_HOLD_SECONDS = 0.12
_FROM_THE_MS = {
    Type.ESTABLISH_CONFIRM,
    Type.ESTABLISH_INDICATION,
    Type.DATA_INDICATION,
    Type.UNIT_DATA_INDICATION,
    Type.RELEASE_INDICATION,
    Type.HANDOVER_DETECTION,
    Type.TALKER_DETECTION,
    Type.LISTENER_DETECTION,
}


class AbisChannel(Channel):
    """It is `releasing` from `deactivate` until the BTS has let go of it."""

    def __init__(self, cell: CellOnAir, slot: Slot, activation: Activation) -> None:
        self.activation, self.capabilities = activation, cell.capabilities
        self.releasing = False
        self.media: Media | None = None
        # For the observer: when the MS's latest frame and its latest SACCH block were reported,
        # and how many SACCH blocks it has missed since either.
        self.frame_at = self.sacch_at = -math.inf
        self.missed = 0
        self._cell_on_air, self._slot, self._outlet = cell, slot, cell.outlet
        self._bts, self._clock = cell.bts, cell.bts.clock
        self._active = False
        # The links that are established, and those for which the BTS awaits the MS's UA.
        self._links: set[LinkId] = set()
        self._requested: set[LinkId] = set()
        self._connection = b""
        self._blocks = Blocks(self._capture)
        # By whether it is the SACCH.
        self._downlinks = {
            sacch: Downlink(cell.frames, tdma.schedule(slot.number, sacch=sacch, uplink=False))
            for sacch in (False, True)
        }
        self._pace = Pace(traffic=activation.description.is_traffic)
        # By then, all that was handed over has surely been sent.
        self._clear_at = 0.0
        self._answer, self._release = Timer(), Timer()

    @property
    def cell(self) -> Cell:
        return self._cell_on_air.cell

    @property
    def active(self) -> bool:
        return self._active

    def is_linked(self, link: LinkId) -> bool:
        return link in self._links

    @property
    def sending(self) -> bool:
        return self._answer.running

    def open(self) -> None:
        request = commands.channel_activation(self.activation)
        # In use from now on, as layer 3 may ask for another channel while this one waits.
        self._bts.channels[self._slot], self._active = self, True
        try:
            self._bts.ask(self._slot.trx, request, f"{self.description} in the mode {self.mode}")
            self._connect_media()
        except Refused:
            self.deactivate()
            raise
        for block in self._cell_on_air.sacch_filling:
            self._blocks.sacch(SACCH_DOWNLINK_HEADER + block, uplink=False)
        if self.mode == ChannelMode.SPEECH_3:
            self._clock.after(_HOLD_SECONDS, self._hold_codec_mode)

    def establish(self, link: LinkId) -> None:
        check_link(link, acknowledged=True)
        if self._active:
            self._links.discard(link)
            self._requested.add(link)
            self._bts.send(self._slot.trx, commands.establish(self._slot.number, link))
            self._when_sent(link, self._downlinks[link.sacch].book(self._clock.now))

    def send(self, octets: bytes, on_air: OnAir, link: LinkId = MAIN_LINK) -> None:
        check_link(link, acknowledged=True)
        request = commands.data(self._slot.number, octets, link, acknowledged=True)
        self._send_numbered(link, request, on_air)

    def send_unacknowledged(self, octets: bytes, on_air: OnAir, link: LinkId = MAIN_LINK) -> None:
        # Format B4 has no length indicator, which leaves one octet more.
        if len(octets) > n201(sacch=link.sacch) + link.sacch:
            raise Refused(f"{len(octets)} octets do not fit a UI frame")
        capture = partial(self._blocks.unnumbered, link, octets, uplink=False)
        self._send_block(link, octets, capture, on_air)

    def send_short(self, block: bytes, on_air: OnAir | None = None) -> None:
        """The BTS knows such a block by its size. It repeats UPLINK FREE by itself."""
        self.capabilities.require(Capability.GROUP_CALLS)
        block = block.ljust(BLOCK_SIZE, PADDING)
        self._send_block(MAIN_LINK, block, partial(self._blocks.short, block), on_air)

    def start_ciphering(self, command: bytes, cipher: Cipher, on_air: OnAir) -> None:
        self.activation = replace(self.activation, cipher=cipher)
        request = commands.encryption(self._slot.number, cipher, command)
        self._send_numbered(MAIN_LINK, request, on_air)

    def modify_mode(
        self, mode: ChannelMode, multirate: MultiRateConfiguration | None = None
    ) -> None:
        changed = replace(
            self.activation, mode=mode, multirate=multirate or self.activation.multirate
        )
        self.capabilities.require(*changed.needed_for_mode)
        request = commands.mode_modify(changed)
        self._clock.run_until(lambda: self._clock.now >= self._clear_at, self._clear_at)
        if self._active:
            self._bts.ask(self._slot.trx, request, f"the mode {mode} on {self.description}")
            self.activation = changed
            self._connect_media()

    def release_link(self, link: LinkId = MAIN_LINK) -> None:
        if self._drop_link(link):
            self._once_clear(commands.local_release(self._slot.number, link))

    def deactivate(self) -> None:
        """It does not run the clock, so a timer may call it."""
        if self._active:
            self.forget()
            self.releasing = True
            self._release = self._once_clear(commands.rf_channel_release(self._slot.number))

    def forget(self) -> None:
        """The BTS no longer has the channel."""
        self._active = self.releasing = False
        self._links.clear()
        self._requested.clear()
        self._answer.stop()
        self._release.stop()
        if self.media:
            self.media.close()

    def receive(self, message: rsl.Message) -> None:
        if message.type == Type.CHANNEL_ACTIVATION_ACK:
            frame = rsl.decode_frame_number(message.elements[Element.FRAME_NUMBER])
            self._cell_on_air.frames.set(self._clock.now, frame)
        elif message.type == Type.RF_CHANNEL_RELEASE_ACK:
            self.releasing = self._release.running
        elif message.type == Type.MEASUREMENT_RESULT:
            if self._active:  # later ones may have waited while the clock stood between items
                self._bts.lag = max(self._bts.lag, self._pace.report(self._clock.now))
            self._outlet.later(partial(self._take_measurement, message))
        elif message.type in _FROM_THE_MS:
            self.frame_at, self.missed = self._clock.now, 0
            self._outlet.arrived(partial(self._take_from_ms, message))
        else:
            self._outlet.later(partial(self._take_error, message))

    def _hold_codec_mode(self) -> None:
        """The BTS takes an empty channel for a bad one. MODE MODIFY restarts its average."""
        heard = self.frame_at > -math.inf or (self.media and self.media.uplink.first)
        if self._active and not heard and self.mode == ChannelMode.SPEECH_3:
            self._bts.send(self._slot.trx, commands.mode_modify(self.activation))
            self._clock.after(_HOLD_SECONDS, self._hold_codec_mode)

    def _once_clear(self, message: rsl.Message) -> Timer:
        def send() -> None:
            if self._bts.channels.get(self._slot) is self:
                self._bts.send(self._slot.trx, message)

        if self._clear_at > self._clock.now:
            return self._clock.at(self._clear_at, send)
        send()
        return Timer()

    def _drop_link(self, link: LinkId) -> bool:
        """Return whether the link was established, or was being established."""
        existed = link in self._links or link in self._requested
        self._links.discard(link)
        self._requested.discard(link)
        return existed

    def _send_numbered(self, link: LinkId, request: rsl.Message, on_air: OnAir) -> None:
        if link in self._links or link in self._requested:
            octets, downlink = request.elements[Element.L3_INFORMATION], self._downlinks[link.sacch]
            self._bts.send(self._slot.trx, request)
            ends = [downlink.book(self._clock.now, numbered=True) for _ in segments(octets, link)]
            capture = partial(self._blocks.numbered, link, octets, uplink=False)
            self._when_sent(link, max(ends, default=self._clock.now), capture, on_air)

    def _send_block(
        self, link: LinkId, octets: bytes, capture: OnAir, on_air: OnAir | None
    ) -> None:
        if self._active:
            request = commands.data(self._slot.number, octets, link, acknowledged=False)
            self._bts.send(self._slot.trx, request)
            end = self._downlinks[link.sacch].book(self._clock.now)
            self._when_sent(link, end, capture, on_air)

    def _when_sent(
        self, link: LinkId, likely: float, *callbacks: Callable[[], object] | None
    ) -> Timer:
        def sent() -> None:
            for callback in filter(None, callbacks):
                callback()

        downlink = self._downlinks[link.sacch]
        self._clear_at = max(self._clear_at, likely + downlink.margin)
        return self._outlet.when_sent(downlink.soonest(self._clock.now), likely, sent)

    def _connect_media(self) -> None:
        activation, trx = self.activation, self._slot.trx
        if self.media:
            self.media.change_mode(activation)
        if self.mode == ChannelMode.SIGNALLING:
            return
        what = f"RTP for {self.description}"
        if not self.media:
            ack = self._bts.ask(trx, commands.create_connection(activation), what)
            self._connection = ack.elements[Element.CONNECTION_ID]
            # Whatever address the BTS names, RTP goes only to the one that it is known by.
            bts, bsc = self._bts.rsl[trx].connection
            peer = bts[0], ack.number(Element.LOCAL_PORT) or 0
            if not self._active:
                return
            self.media = Media(self._clock, bsc[0], peer, activation)
        marked = not self.capabilities.why_not(Capability.MARKED_FRAMES)
        request = commands.modify_connection(
            activation,
            self._connection,
            self.media.address,
            marked=marked and can_be_marked(activation),
        )
        self._bts.ask(trx, request, what)

    def _take_from_ms(self, message: rsl.Message) -> None:
        if not self._active:
            return
        octets, link = message.elements.get(Element.L3_INFORMATION, b""), message.link or MAIN_LINK
        if message.type == Type.ESTABLISH_INDICATION:
            self._requested.discard(link)
            self._links.add(link)
            self._acknowledge(link)
            self._blocks.established(link, octets)
            self._indicate(UplinkKind.IN_SABM if octets else UplinkKind.ESTABLISHED, octets, link)
        elif message.type == Type.ESTABLISH_CONFIRM and link in self._requested:
            self._requested.remove(link)
            self._links.add(link)
            self._blocks.established(link, by_ms=False)
            self._indicate(UplinkKind.CONFIRMED, link=link)
        elif message.type == Type.RELEASE_INDICATION:
            self._take_release(link)
        elif message.type == Type.DATA_INDICATION and octets:
            self._acknowledge(link)
            self._blocks.numbered(link, octets, uplink=True)
            self._indicate(UplinkKind.IN_I_FRAME, octets, link)
        elif message.type == Type.UNIT_DATA_INDICATION and octets:
            self._blocks.unnumbered(link, octets, uplink=True)
            self._indicate(UplinkKind.IN_UI_FRAME, octets, link)
        elif message.type == Type.HANDOVER_DETECTION and (handover := self.activation.handover):
            burst = bytes([handover.reference])
            self._capture(burst, True, False)
            self._indicate(UplinkKind.BURST, burst)
        elif message.type == Type.TALKER_DETECTION:
            # The BTS keeps the octet to itself, and sends VGCS UPLINK GRANT.
            self._indicate(UplinkKind.BURST)

    def _take_release(self, link: LinkId) -> None:
        """The BTS also reports in this way that its own SABM has failed (TS 44.006 5.4.1.3)."""
        requested = link in self._requested
        existed = self._drop_link(link)
        if requested:
            self._indicate(UplinkKind.FAILED, link=link, reason="SABM was not answered with UA")
        elif existed or link == MAIN_LINK:
            self._acknowledge(link)
            self._blocks.released(link)
            self._indicate(UplinkKind.RELEASED, link=link)

    def _acknowledge(self, link: LinkId) -> None:
        """The BTS's UA or RR takes the next block."""
        downlink = self._downlinks[link.sacch]
        downlink.acknowledged()
        end = downlink.book(self._clock.now)
        if not link.sacch:
            self._answer.stop()
            self._answer = self._when_sent(link, end)

    def _take_measurement(self, message: rsl.Message) -> None:
        """Without a good SACCH block, the result lacks the parts that come from the MS."""
        if header := message.elements.get(Element.L1_INFORMATION):
            self.sacch_at, self.missed = self._clock.now, 0
            if self._active and (report := message.elements.get(Element.L3_INFORMATION)):
                self._blocks.measurement_report(header, report)
                self._indicate(UplinkKind.IN_UI_FRAME, report, SACCH_LINK)
        else:
            self.missed += 1

    def _take_error(self, message: rsl.Message) -> None:
        link = message.link
        if message.type == Type.ERROR_REPORT:
            # A message for a link may have crossed its release.
            if self._active and (link is None or self.is_linked(link) or link in self._requested):
                raise Refused(f"{self._bts} refuses a message for {self}: {message.cause}")
            return
        reason = None
        if message.type == Type.CONNECTION_FAILURE_INDICATION:
            reason = message.cause
        elif message.type == Type.ERROR_INDICATION:
            reason = _LINK_FAILURES.get(message.number(Element.RLM_CAUSE) or 0)
        # A channel that nobody has come to, or that the MS has released, times out too.
        link = link or MAIN_LINK
        if reason and self._drop_link(link):
            if message.type == Type.CONNECTION_FAILURE_INDICATION:
                self._links.clear()  # the radio link has failed, and every link with it
            self._indicate(UplinkKind.FAILED, link=link, reason=reason)

    def _indicate(
        self, kind: UplinkKind, octets: bytes = b"", link: LinkId = MAIN_LINK, reason: str = ""
    ) -> None:
        """From the cipher command on, the BTS decodes only what is ciphered."""
        frame = self._cell_on_air.frames.frame(self._clock.now)
        ciphered = bool(self.activation.cipher.algorithm) and kind is not UplinkKind.BURST
        uplink = Uplink(kind, self.cell.name, self, octets, frame, link, ciphered, reason)
        self._outlet.indicate(uplink)

    def _capture(self, block: bytes, uplink: bool, sacch: bool) -> None:
        now = self._clock.now
        carrier = self.cell.band.carrier(self._cell_on_air.carriers.arfcns[self._slot.trx])
        frame = self._cell_on_air.frames.frame(now)
        self._outlet.capture(UmPacket(now, uplink, carrier, self._slot.number, sacch, frame, block))
