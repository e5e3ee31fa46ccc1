"""A dedicated or group channel of our own base station, between its links and the PHY."""

from collections import deque
from contextlib import AbstractContextManager
from dataclasses import dataclass, field, replace
from functools import partial

from ...codec import Message
from ...codec.lapdm import LAYER_1_HEADER_SIZE, encode_downlink_ui, sapi_of
from ...codec.rr_elements import (
    ChannelDescription,
    ChannelMode,
    ChannelType,
    MultiRateConfiguration,
)
from ...radio import tdma
from ...radio.links import MAIN_LINK, LinkId
from ...radio.packets import UmPacket
from ...radio.primitives import Cipher
from ...radio.traffic import amr_codec_mode, idle_frame, initial_codec_mode, is_frame_of
from ..capabilities import Capability
from ..cells import Cell
from ..hopping import frequencies_of
from ..interface import Activation, Channel, OnAir, Uplink, UplinkKind, check_link
from ..observer import SacchBlock, Traffic, Transmitter
from .cell import CellScheduler
from .downlink import Downlink
from .links import Link, Multiplexer
from .phy.interface import ChannelSetup, Place

_NO_TIMING_ADVANCE = 127  # TS 44.004 7.1
_REPORTS_KEPT = 512


@dataclass
class Reception:
    """What has been received from the MS on a channel, for the observer."""

    kind: ChannelType
    # The latest traffic frame: its time, octets and mode, and whether its cipher was the right one.
    traffic_frame: tuple[float, bytes, ChannelMode, bool] | None = None
    first_codec_mode: int | None = None
    # Of the latest access burst or block on the main channel, and of the first such block.
    transmitter: Transmitter | None = None
    first_timing_advance: int | None = None
    reports: deque[SacchBlock] = field(default_factory=lambda: deque(maxlen=_REPORTS_KEPT))

    @property
    def traffic(self) -> Traffic | None:
        """The latest traffic frame. It is read only on demand, as 50 come each second."""
        if not self.traffic_frame:
            return None
        time, octets, mode, deciphered = self.traffic_frame
        sound = deciphered and is_frame_of(self.kind, mode, octets)
        codec_mode = amr_codec_mode(octets) if mode == ChannelMode.SPEECH_3 else None
        return Traffic(time, mode if sound else None, codec_mode)


def place_of(description: ChannelDescription, cell: Cell) -> Place:
    return Place.of(frequencies_of(description, cell), description.number, description.tsc)


class OwnChannel(Channel):
    def __init__(self, scheduler: CellScheduler, activation: Activation) -> None:
        self.activation, self.capabilities = activation, scheduler.capabilities
        self.place = place_of(activation.description, scheduler.cell)
        self.reception = Reception(activation.description.kind)
        self._scheduler, self._bts = scheduler, scheduler.bts
        self._active = self._sacch_on = True
        self._heard = self._ciphered = self._complained = False
        self._next_cipher: Cipher | None = None
        self._uplink_frame = 0
        self._captured_reports: set[bytes] = set()
        # Each by whether it is the SACCH.
        self._links: dict[bool, Multiplexer] = {}
        self._downlinks: dict[bool, Downlink] = {}
        for sacch in (False, True):
            self._add_links(sacch=sacch)
        self._phy = scheduler.phy.open_channel(self.place, self._setup(), self)

    # Requests from layer 3.

    @property
    def cell(self) -> Cell:
        return self._scheduler.cell

    @property
    def active(self) -> bool:
        return self._active

    @property
    def sending(self) -> bool:
        return self._downlinks[False].busy

    @property
    def linked(self) -> bool:
        """A waiting step asks this after each event, so the link identifier is not checked."""
        return self._links[False].links[0].established

    def is_linked(self, link: LinkId) -> bool:
        return self._link(link).established

    def establish(self, link: LinkId) -> None:
        self._link(link).establish()

    def release_link(self, link: LinkId = MAIN_LINK) -> None:
        self._link(link).release()

    def send(self, octets: bytes, on_air: OnAir, link: LinkId = MAIN_LINK) -> None:
        """Send in I frames. `on_air` is called when the last one has first ended."""
        self._link(link).send(octets, on_air)

    def send_unacknowledged(self, octets: bytes, on_air: OnAir, link: LinkId = MAIN_LINK) -> None:
        frame = encode_downlink_ui(octets, link.sapi, sacch=link.sacch)
        self._links[link.sacch].send_frame(frame, on_air, link.sapi)

    def send_short(self, block: bytes, on_air: OnAir | None = None) -> None:
        self.capabilities.require(Capability.GROUP_CALLS)
        self._links[False].send_frame(block, on_air)

    def send_frame(self, frame: bytes, on_air: OnAir, link: LinkId = MAIN_LINK) -> None:
        self.capabilities.require(Capability.SINGLE_FRAME)
        self._links[link.sacch].send_frame(frame, on_air, link.sapi)

    def raw_frames(self, link: LinkId = MAIN_LINK) -> AbstractContextManager[None]:
        self.capabilities.require(Capability.RAW_FRAMES)
        return self._link(link).bypassed()

    def stop_acknowledging(self, kind: type[Message] | None = None) -> None:
        self.capabilities.require(Capability.WITHHELD_ACKNOWLEDGEMENT)
        self._link(MAIN_LINK).stop_acknowledging(kind)

    def start_ciphering(self, command: bytes, cipher: Cipher, on_air: OnAir) -> None:
        """Decipher from then on, and cipher from the first ciphered block (TS 44.018 3.4.7)."""

        def sent() -> None:
            self._next_cipher = cipher
            self.update_phy()
            on_air()

        self.send(command, sent)

    def modify_mode(
        self, mode: ChannelMode, multirate: MultiRateConfiguration | None = None
    ) -> None:
        multirate = multirate or self.activation.multirate
        changed = replace(self.activation, mode=mode, multirate=multirate)
        self.capabilities.require(*changed.needed_for_mode)
        self.activation = changed
        self.update_phy()

    def redefine(self, description: ChannelDescription, time: float) -> None:
        def moved() -> None:
            if self._active:
                self.activation = replace(self.activation, description=description)
                self.place = place

        self.capabilities.require(Capability.FREQUENCY_REDEFINITION)
        place = place_of(description, self.cell)
        self._phy.move(place, tdma.frame_at(time))
        self._bts.clock.at(time, moved)

    def set_sacch(self, *, on: bool) -> None:
        self.capabilities.require(Capability.SACCH_SWITCH)
        self._sacch_on = on
        self.update_phy()
        if on and self._active:
            self._downlinks[True].resume()
        else:
            self._downlinks[True].suspend()

    def deactivate(self) -> None:
        if self._active:
            self._active = False
            self._phy.close()
        for sacch, links in self._links.items():
            self._downlinks[sacch].close()
            links.release()

    def update_phy(self) -> None:
        """To be called when anything has changed that the setup is made from."""
        if self._active:
            self._phy.update(self._setup())

    # Indications from the PHY.

    def block_sent(self, frame: int, *, sacch: bool) -> None:
        block, on_air = self._downlinks[sacch].confirm(frame)
        self._capture(frame, block, uplink=False, sacch=sacch)
        if on_air:
            on_air()

    def block_repeated(self, frame: int, block: bytes) -> None:
        self._capture(frame, block, uplink=False, sacch=True)

    def burst_received(
        self,
        reference: int,
        frame: int,
        transmitter: Transmitter | None,
        *,
        sacch: bool,
        uic: int | None,
    ) -> None:
        burst, number, link = bytes([reference]), frame % tdma.HYPERFRAME, LinkId(0, sacch)
        self._capture(frame, burst, uplink=True, sacch=False)
        self.reception.transmitter = transmitter
        self._bts.indicate(
            Uplink(UplinkKind.BURST, self.cell.name, self, burst, number, link, uic=uic)
        )

    def block_received(
        self,
        block: bytes,
        frame: int,
        cipher: Cipher,
        transmitter: Transmitter | None,
        *,
        sacch: bool,
    ) -> None:
        if cipher == self._next_cipher:
            self.activation, self._next_cipher = replace(self.activation, cipher=cipher), None
            self.update_phy()
        if cipher != self.activation.cipher:
            self._report_undecipherable(cipher)
            return
        self._uplink_frame, self._ciphered = frame % tdma.HYPERFRAME, bool(cipher.algorithm)
        if sacch:
            self._sacch_received(block, frame)
            return
        self._capture(frame, block, uplink=True, sacch=False)
        self.reception.transmitter = transmitter
        if not self._heard:
            self._heard = True
            if transmitter:
                self.reception.first_timing_advance = transmitter.timing_advance
            if self.activation.handover:
                self.update_phy()
        self._links[False].receive(block)

    def traffic_received(self, octets: bytes, mode: ChannelMode, cipher: Cipher) -> None:
        reception, deciphered = self.reception, cipher == self.activation.cipher
        reception.traffic_frame = self._bts.clock.now, octets, mode, deciphered
        if reception.first_codec_mode is None and mode == ChannelMode.SPEECH_3:
            reception.first_codec_mode = amr_codec_mode(octets)

    def codec_used(self, codec_mode: int | None) -> None:
        if self.reception.first_codec_mode is None:
            self.reception.first_codec_mode = codec_mode

    def _add_links(self, *, sacch: bool) -> None:
        def frame_waiting() -> None:
            self._downlinks[sacch].frame_waiting()

        clock, kind = self._bts.clock, self.description.kind
        links = Multiplexer(clock, kind, self._indicate, frame_waiting, sacch=sacch)
        blocks = tdma.schedule(self.place.channel, sacch=sacch, uplink=False)
        hand_over = partial(self._hand_over, sacch)
        self._links[sacch] = links
        self._downlinks[sacch] = Downlink(clock, blocks, self._bts.phy.lead, links, hand_over)

    def _link(self, link: LinkId) -> Link:
        check_link(link, acknowledged=False)
        return self._links[link.sacch].links[link.sapi]

    @property
    def _awaits_handover(self) -> bool:
        return bool(self.activation.handover) and not self._heard

    def _sacch_header(self) -> bytes:
        """After a handover, the SACCH must not supply the timing advance that the MS is to show."""
        advance = _NO_TIMING_ADVANCE if self._awaits_handover else self.activation.timing_advance
        return bytes([self.activation.power, advance])

    def _setup(self) -> ChannelSetup:
        activation, header = self.activation, self._sacch_header()
        mode, multirate, handover = activation.mode, activation.multirate, activation.handover
        codec_mode = initial_codec_mode(multirate) if multirate else None
        frames = self._scheduler.sacch_frames if self._sacch_on else ()
        return ChannelSetup(
            mode,
            activation.cipher,
            self._next_cipher,
            sacch_filling=tuple(header + frame for frame in frames),
            traffic_frame=idle_frame(self.description.kind, mode, codec_mode) if mode else b"",
            silent=bool(handover and handover.silent),
            access_bursts=activation.group or self._awaits_handover,
        )

    def _hand_over(self, sacch: bool, frame: int, octets: bytes) -> bytes:
        block = self._sacch_header() + octets if sacch else octets
        self._phy.send(frame, block, sacch=sacch)
        return block

    def _sacch_received(self, block: bytes, frame: int) -> None:
        """A report that only repeats an earlier one is left out of the capture."""
        octets = block[LAYER_1_HEADER_SIZE:]
        if block not in self._captured_reports or sapi_of(octets):
            self._captured_reports.add(block)
            self._capture(frame, block, uplink=True, sacch=True)
        report = SacchBlock(self._bts.clock.now, block[0] & 31, block[1] & 127, octets)
        self.reception.reports.append(report)
        self._links[True].receive(octets)

    def _report_undecipherable(self, used: Cipher) -> None:
        if not self._complained:
            self._complained = True
            ciphers = used, self._next_cipher or self.activation.cipher
            self._bts.indicate(
                Uplink(UplinkKind.UNDECIPHERABLE, self.cell.name, self, ciphers=ciphers)
            )

    def _capture(self, frame: int, octets: bytes, *, uplink: bool, sacch: bool) -> None:
        now, number = self._bts.clock.now, self.place.channel
        frame %= tdma.HYPERFRAME
        carrier = self.place.frequencies.carriers[0]
        self._bts.capture(UmPacket(now, uplink, carrier, number, sacch, frame, octets))

    def _indicate(self, kind: UplinkKind, link: LinkId, octets: bytes, reason: str) -> None:
        name, frame = self.cell.name, self._uplink_frame
        self._bts.indicate(Uplink(kind, name, self, octets, frame, link, self._ciphered, reason))
