"""The channel that the MS is on: its layer 1 settings, its data link and its traffic."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import cycle
from typing import TYPE_CHECKING

from ...codec import DecodeError, broadcast, decode, decode_block, decode_short, rr
from ...codec.frequency_list import FrequencyList, allocated, in_hopping_order
from ...codec.lapdm import has_short_header
from ...codec.message import Discriminator
from ...codec.rr_elements import (
    ChannelDescription,
    ChannelMode,
    MultiRateConfiguration,
    StartingTime,
)
from ...radio import primitives as l1
from ...radio import tdma
from ...radio.clock import Timer
from ...radio.datalink import DataLink
from ...radio.traffic import codec_mode_in_set, sounding_frames
from ..equipment import Equipment
from .bcch import BcchReader
from .measurements import Measurements

if TYPE_CHECKING:
    from ..groups import GroupRr, Notifications
    from .entity import RadioResource
    from .screening import Screening

_SACCH_HEADERS = 4
# They have their own rules for errors (TS 44.068 clause 7).
_GROUP_PROTOCOLS = (Discriminator.GCC, Discriminator.BCC)
_NEIGHBOUR_LISTS = (broadcast.SystemInformation5, broadcast.SystemInformation5bis)
MOST_TIMING_ADVANCE = 63


@dataclass(frozen=True)
class Assignment:
    description: ChannelDescription
    mode: ChannelMode = ChannelMode.SIGNALLING
    arfcns: tuple[int, ...] = ()  # of a hopping channel
    multirate: MultiRateConfiguration | None = None
    receive_only: bool = False
    timing_advance: int = 0
    power: int = 7


class Channel:
    def __init__(self, me: Equipment) -> None:
        self.me = me
        self.assignment: Assignment | None = None
        self._uplink_attached = self._downlink_attached = self._sending = False
        self._radio_link_timeout = self._radio_link_counter = 0
        self._traffic = Timer()
        self._cipher = l1.Cipher()
        # In a handover, nothing but access bursts is sent at first.
        self.accessing = False
        self.measurements = Measurements(me, 0)
        # When it ended, and the frame that began then.
        self._latest_block = 0.0, 0

    def wire(
        self,
        *,
        link: DataLink,
        bcch: BcchReader,
        rr: "RadioResource",
        notifications: "Notifications",
        group_rr: "GroupRr",
        screening: "Screening",
    ) -> None:
        self.link = link
        self.screening = screening
        self.bcch = bcch
        self.rr = rr
        self.notifications = notifications
        self.group_rr = group_rr

    @property
    def current(self) -> Assignment:
        assert self.assignment
        return self.assignment

    def enter(self, assignment: Assignment) -> None:
        description = assignment.description
        if si3 := self.bcch.cell.si3:
            self._radio_link_timeout = si3.options.timeout_blocks
        self.assignment, self._sending = assignment, False
        self._radio_link_counter = self._radio_link_timeout
        self.link.kind = description.kind
        self.link.t200 = (
            self.me.timers.t200 if description.is_traffic else self.me.timers.t200_sdcch
        )
        frequencies = self.frequencies(assignment)
        self.me.layer1.request(
            l1.Tune(description.number, description.tsc, frequencies, self._apply())
        )
        if self._cipher.algorithm:
            self.set_cipher(self._cipher)
        self.set_transmitter(assignment.timing_advance, assignment.power)
        self.bcch.listen_to_common_channels()

    def set_cipher(self, cipher: l1.Cipher) -> None:
        self._cipher = cipher
        self.me.layer1.request(l1.SetCipher(cipher, self.current.description.number))

    def frequencies(self, assignment: Assignment) -> l1.Frequencies:
        band, description = self.me.band, assignment.description
        if description.arfcn is not None:
            return l1.Frequencies((band.carrier(description.arfcn),))
        carriers = tuple(map(band.carrier, in_hopping_order(assignment.arfcns)))
        return l1.Frequencies(carriers or (0,), description.hsn, description.maio)

    def allocated(
        self, mobile_allocation: bytes, cell: FrequencyList | None = None
    ) -> tuple[int, ...]:
        """A cell channel description takes the place of the one that was broadcast."""
        return allocated(
            mobile_allocation, cell.arfcns if cell else self.bcch.cell.allocation or ()
        )

    def redefine(self, message: rr.FrequencyRedefinition) -> None:
        """TS 44.018 3.4.5. Layer 1 keeps the starting time."""
        if message.cell_allocation:
            self.bcch.cell.reallocate(message.cell_allocation.arfcns)
        arfcns = self.allocated(message.mobile_allocation)
        self.assignment = new = replace(self.current, description=message.channel, arfcns=arfcns)
        retune = l1.Retune(message.starting_time, message.channel.tsc, self.frequencies(new))
        self.me.layer1.request(retune)

    def seconds_until(self, time: StartingTime) -> float:
        """Up to the middle of the frame before it, in which layer 1 must be asked."""
        heard_at, frame = self._latest_block
        return heard_at + (time.frames_after(frame) - 0.5) * tdma.FRAME - self.me.clock.now

    def set_transmitter(self, timing_advance: int, power: int) -> None:
        self.assignment = replace(self.current, timing_advance=timing_advance, power=power)
        self.me.layer1.request(l1.SetTransmitter(timing_advance, power))

    def leave(self) -> None:
        self.assignment, self._cipher = None, l1.Cipher()
        self.accessing, self.measurements = False, Measurements(self.me, 0)
        self._uplink_attached = self._downlink_attached = False
        self._traffic.stop()
        self.link.release_locally()
        self.me.layer1.request(l1.Untune())

    def change(self, assignment: Assignment) -> None:
        """Stay on the channel, in another mode."""
        self.assignment = assignment
        self.me.layer1.request(self._apply())

    def restart_measurements(self) -> None:
        self.measurements = Measurements(self.me, 0)

    def set_receive_only(self, receive_only: bool) -> None:
        self.change(replace(self.current, receive_only=receive_only))

    def attach_user(self, *, uplink: bool, downlink: bool) -> None:
        if self.assignment and (uplink, downlink) != (
            self._uplink_attached,
            self._downlink_attached,
        ):
            self._uplink_attached, self._downlink_attached = uplink, downlink
            self.change(self.assignment)

    def start_mode(self, multirate: MultiRateConfiguration) -> int:
        """Without ICMI: the second lowest rate of four, and else the lowest (TS 45.009 3.4.3)."""
        if multirate.start_mode is not None:
            return multirate.start_mode
        return 1 if len(multirate.modes) == 4 else 0

    def _apply(self) -> l1.SetMode:
        """Start or stop the uplink traffic, and return what layer 1 must know."""
        assignment = self.current
        mode, multirate = assignment.mode, assignment.multirate
        amr = (multirate.mode_set, self.start_mode(multirate)) if multirate else (0, 0)
        sink = l1.SPEAKER if mode.is_speech else l1.RECEIVE_FRAMES
        audio = l1.SEND_FRAMES * self._uplink_attached | sink * self._downlink_attached
        self._traffic.stop()
        if mode and self._uplink_attached:
            description = assignment.description
            frames = sounding_frames(description.kind, mode, codec_mode_in_set(*amr))
            self._send_traffic(cycle(l1.SendTraffic(description.number, each) for each in frames))
        return l1.SetMode(mode, audio if mode else 0, assignment.receive_only, *amr)

    def _send_traffic(self, requests: Iterator[l1.SendTraffic]) -> None:
        layer1 = self.me.layer1

        def send() -> None:
            if not self.accessing:
                layer1.request(next(requests))

        self._traffic = self.me.clock.every(tdma.TRAFFIC_INTERVAL, send)

    def send_burst(self, reference: int, uic: int | None = None) -> None:
        number = self.current.description.number
        self.me.layer1.request(l1.SendBurst(reference, channel=number, uic=uic))

    def on_block(self, block: l1.Block) -> None:
        if not self.assignment or block.channel != self.assignment.description.number:
            return
        if not block.sacch:
            span = tdma.schedule(block.channel, sacch=False, uplink=False).span
            self._latest_block = self.me.clock.now, block.frame + span
        try:
            if block.sacch:
                self._on_sacch(block)
            elif block.octets and has_short_header(block.octets):
                self.group_rr.on_message(decode_short(block.octets))
            elif block.octets:
                self.link.receive(block.octets)
        except DecodeError:
            return  # TS 44.018 clause 8

    def _on_sacch(self, block: l1.Block) -> None:
        """The radio link counter of TS 45.008 5.2."""
        current = self.current
        if self.measurements.serving != self.bcch.cell.carrier:
            self.measurements = Measurements(self.me, self.bcch.cell.carrier)
        if not (current.receive_only or self.accessing):
            header = bytes([current.power, current.timing_advance])
            report = header + self.measurements.report(block.level)
            self.me.layer1.request(l1.SendBlock(block.channel, True, report))
        if block.octets is None:
            self._radio_link_counter -= 1
            if self._radio_link_counter <= 0:
                self.rr.on_radio_link_failure()
            return
        self._radio_link_counter = min(self._radio_link_counter + 2, self._radio_link_timeout)
        self.on_orders(block.octets[0] & 31, block.octets[1] & 127)
        message = decode_block(block.octets[_SACCH_HEADERS:])
        if isinstance(message, broadcast.SystemInformation6):
            self.measurements.ncc_permitted = message.ncc_permitted
            self.notifications.on_nln(message.rest_octets.nln)
        elif isinstance(message, _NEIGHBOUR_LISTS) and not self.current.receive_only:
            self.measurements.on_part_of_list(message.TYPE, message.neighbours)

    def on_orders(self, power: int, timing_advance: int) -> None:
        """Those of the layer 1 header of the SACCH (TS 44.004 7.1)."""
        current = self.current
        if timing_advance > MOST_TIMING_ADVANCE:
            timing_advance = current.timing_advance
        if (timing_advance, power) != (current.timing_advance, current.power):
            self.set_transmitter(timing_advance, power)

    def on_block_sent(self, indication: l1.BlockSent) -> None:
        if self._sending and not indication.sacch:
            self._sending = False
            self.link.frame_sent()
            self.frame_waiting()

    def frame_waiting(self) -> None:
        if self.assignment and not self._sending and (block := self.link.next_frame()):
            self._sending = True
            self.me.layer1.request(l1.SendBlock(self.assignment.description.number, False, block))

    def link_established(self, information: bytes) -> None:
        self.rr.on_link_established()

    def link_data(self, octets: bytes, *, acknowledged: bool) -> None:
        if acknowledged and octets and octets[0] & 15 not in _GROUP_PROTOCOLS:
            if admitted := self.screening.admit(octets):
                self.rr.on_message(admitted)
            return
        try:
            message = decode(octets).message
        except DecodeError:
            self.group_rr.on_undecodable(octets)
            return
        if acknowledged:
            self.rr.on_message(message)
        else:
            self.rr.on_unacknowledged(message)

    def link_released(self) -> None:
        self.rr.on_link_released()

    def link_failed(self, reason: str) -> None:
        self.rr.on_link_failed()
