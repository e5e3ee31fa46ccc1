"""The GSM air interface as the SS holds it: its cells, its channels and the main link."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from typing import Any, NoReturn

from ...bts.cells import BCC, Cell
from ...bts.interface import Activation, Answer, BaseStation, Channel, Uplink, UplinkKind
from ...codec import Message, encode, gcc, mm, rr
from ...codec.common import MobileIdentity
from ...codec.message import Discriminator
from ...codec.rr_elements import ChannelDescription, ChannelType
from ...mmi import BenchError
from ...radio.bands import Band
from ...radio.links import MAIN_LINK, SACCH_LINK, LinkId
from ...radio.packets import UmPacket
from ...radio.primitives import Cipher
from ..engine.core import Setting
from ..engine.handlers import Default, Handler
from ..engine.messages import take
from ..engine.received import Received
from ..engine.rows import Step
from ..engine.steps import Steps
from ..engine.subscriber import Subscriber
from ..engine.trace import Event, Kind, Phase
from .cipher_difference import cipher_difference

UmReceived = Received[Uplink]

_INITIAL_MESSAGES = (
    mm.CmServiceRequest,
    mm.CmReestablishmentRequest,
    mm.LocationUpdatingRequest,
    mm.ImsiDetachIndication,
    rr.PagingResponse,
    rr.NotificationResponse,
    rr.TalkerIndication,
    gcc.ImmediateSetup,
    gcc.ImmediateSetup2,
)
_FURTHER_REQUESTS = (mm.CmServiceRequest, rr.NotificationResponse)
# After one of these the link takes nothing else, until the MS has answered.
_COMMANDS = (rr.AssignmentCommand, rr.HandoverCommand, rr.CipheringModeCommand, rr.ChannelRelease)
# An acknowledgement and a message of two frames, on the SDCCH and on the FACCH.
_SETTLING_SECONDS = {False: 0.6, True: 0.2}
_MAIN_DCCH_ONLY = (Discriminator.CC, Discriminator.MM)
_SMS_SAPI = 3
_LINK_ENDS = (UplinkKind.RELEASED, UplinkKind.FAILED)


def _place(channel: object, link: LinkId) -> str:
    return "SACCH of " * link.sacch + str(channel) + f", SAPI {link.sapi}" * bool(link.sapi)


def _is_sacch_report(received: UmReceived) -> bool:
    """SAPI 0 of the SACCH carries RR's reports. A message of CC or MM is in the wrong place."""
    octets = received.event.octets
    is_frame = received.link == SACCH_LINK and received.origin.kind is UplinkKind.IN_UI_FRAME
    return is_frame and octets[0] & 0x0F not in _MAIN_DCCH_ONLY


def _is_sapi_3_event(received: UmReceived) -> bool:
    """The link may come and go. The messages on it are for the steps."""
    return received.link.sapi == _SMS_SAPI and not received.origin.octets


class Um(Steps[Uplink], ABC):
    """`serving` names the cell on which the SS sends, and `channel` is the main channel."""

    def __init__(
        self,
        setting: Setting,
        subscriber: Subscriber,
        base_station: BaseStation,
        cells: tuple[Cell, ...],
        cells_before: tuple[Cell, ...] = (),
    ) -> None:
        super().__init__(setting, subscriber)
        self.base_station, self.observer = base_station, base_station.observer
        # Of this case, and of the one before if the MS has stayed on.
        self.layout, self.layout_before = (
            tuple(base_station.fit_cell(*each) for each in enumerate(layout))
            for layout in (cells, cells_before)
        )
        self.time_error = base_station.capabilities.time_error
        self.channel: Channel | None = None
        # What an access burst on a dedicated or group channel is.
        self._burst_name = "access burst"
        # A channel whose link the MS may end with DISC or without, at any time.
        self._lapsing: Channel | None = None
        # The group or broadcast call that a preamble has brought the MS into.
        self.group_call: Any = None
        # The TMSI and the CKSN, if the start-up has not had the MS show them.
        self.presumed: tuple[MobileIdentity, int | None] | None = None
        # Since the start-up. And the length of the trace at the latest orderly release.
        self.cells_changed = False
        self.events_at_release = 0
        self._held_back: list[Message] | None = None
        self._channels: list[Channel] = []
        self._undecipherable_at = -math.inf
        # Whether the MS may ask for a service on the connection that it has.
        self._takes_requests = False
        self._undecipherable = ""
        self.inbox.handlers.activate(
            Handler(Default.TALKER_LINK_RELEASE, self._has_lapsed),
            Handler(Default.SAPI_3_LINK, _is_sapi_3_event),
            Handler(Default.MEASUREMENT_REPORTS, _is_sacch_report, is_traced=False),
        )
        base_station.expect_ms(self.profile.imsi, lambda: subscriber.tmsi)
        moves = self.layout_before and self.layout_before[0].arfcn != self.layout[0].arfcn
        self.put_on_air(self.layout_before[:1] if moves else self.layout)  # the start-up moves it

    def put_on_air(self, cells: tuple[Cell, ...]) -> None:
        self.cells = {cell.name: cell for cell in cells}
        self.serving = cells[0].name
        self.cells_changed |= self.phase is not Phase.START_UP
        self.base_station.switch_on(cells, self._indicated, self._capture)

    @property
    def connected(self) -> bool:
        return self.channel is not None

    @property
    def cell(self) -> Cell:
        """The serving cell."""
        return self.cells[self.serving]

    @property
    def serving_band(self) -> Band:
        return self.cell.band

    @property
    def main(self) -> Channel:
        """The channel of the RR connection."""
        if self.channel is None:
            raise BenchError("this step needs an RR connection, and there is none")
        return self.channel

    @property
    def settling_seconds(self) -> float:
        return _SETTLING_SECONDS[self.channel.description.is_traffic] if self.channel else 0.0

    def switch_off(self) -> None:
        for channel in self._channels:
            channel.deactivate()

    def _capture(self, packet: UmPacket) -> None:
        if self._origin:
            packet = UmPacket(packet.time - self._origin, *packet[1:])
        self.trace.capture(packet)

    @contextmanager
    def every_access(self, cause: int | None = None) -> Iterator[None]:
        """For steps that count the accesses of the MS, answer them otherwise, or not at all."""
        with self.base_station.unfiltered(self.cannot_see, cause):
            yield

    def run_until(self, condition: Callable[[], object], seconds: float | None = None) -> bool:
        """An access that came in time counts, though it takes longer to learn whose it is."""
        if super().run_until(condition, seconds):
            return True
        end = self.clock.now
        if not self.connected:
            self.base_station.await_screening()
        return self.clock.now > end and any(a.time <= end for a in self.inbox) and bool(condition())

    def raise_failure(self, expected: str, received: str, event: Event | None = None) -> NoReturn:
        silent_since = (
            None if event or self.connected else self.history.stimulus_at or self._phase_began
        )
        hint = self.base_station.hint
        if self.phase is Phase.BODY and (doubt := self.base_station.doubt(silent_since)):
            raise BenchError(f"{doubt} (expected {expected}, and found {received}){hint}")
        super().raise_failure(expected, received + hint, event)

    @abstractmethod
    def serve_request(self, first: Message) -> None:
        """MM's answer to the unsolicited request with which a connection has begun."""

    def use_channel(self, channel: Channel) -> None:
        """It is the main channel from now on."""
        self.channel = channel

    def leave_channel(self) -> None:
        """There is no main channel any more. The MS may still be on it, or be looking for it."""
        self.channel = None

    def end_connection(self, *, orderly: bool = False) -> None:
        """The MS returns to idle mode. It is `orderly` after CHANNEL RELEASE and DISC."""
        self.leave_channel()
        self.idle.enter()
        if orderly:
            self.events_at_release = len(self.trace.events)

    def ends_connection(self, received: UmReceived) -> bool:
        return received.origin.kind is UplinkKind.RELEASED or super().ends_connection(received)

    def name_bursts(self, name: str) -> None:
        self._burst_name = name

    def let_link_lapse(self, channel: Channel | None) -> None:
        self._lapsing = channel

    def _has_lapsed(self, received: UmReceived) -> bool:
        uplink = received.origin
        return uplink.kind in _LINK_ENDS and uplink.channel is self._lapsing

    def enter_group_call(self, call: Any) -> None:
        self.group_call = call

    def presume_registration(self) -> None:
        self.presumed = self.tmsi, self.cksn

    def take_over(self, answer: Answer) -> None:
        """Go on with an access that has been answered to learn whose it is."""
        self.use_channel(answer.channel)
        self._channels.append(answer.channel)
        self.record_downlink(answer.assignment, f"AGCH, cell {self.serving}")
        self.trace.events[-1].time = answer.time - self._origin
        answer.admit()

    def _indicated(self, uplink: Uplink) -> None:
        events = len(self.trace.events)
        if uplink.answers:
            self.inbox.discard_next(mm.IdentityResponse)
            self._record_outside_steps(uplink.answers, str(uplink.channel))
        time = self.clock.now if uplink.time is None else uplink.time
        if uplink.kind is UplinkKind.UNDECIPHERABLE:
            self._note_undecipherable(uplink)
        elif uplink.kind in (UplinkKind.MISUSE, UplinkKind.REMARK):
            self._note_remark(uplink)
        elif uplink.kind is UplinkKind.BURST:
            cell = self.cells.get(uplink.cell)
            uplink = uplink._replace(neci=bool(cell and cell.selection.neci))
            self.inbox.put(Received(time, self._record_burst(uplink), uplink, link=uplink.link))
        elif uplink.octets:
            self._receive_message(time, uplink)
        else:
            self._receive_link_event(time, uplink)
        if uplink.time is not None:
            for event in self.trace.events[events:]:
                event.time = uplink.time - self._origin

    def _note_undecipherable(self, uplink: Uplink) -> None:
        self._undecipherable_at, self._undecipherable = self.clock.now, uplink.kind.value
        if uplink.ciphers:
            self._undecipherable += f": {cipher_difference(*uplink.ciphers, self.subscriber.key)}"
        self.record(Kind.NOTE, self._undecipherable, channel=str(uplink.channel))

    def _note_remark(self, uplink: Uplink) -> None:
        if uplink.kind is UplinkKind.MISUSE and self.pixit.strict_layer1:
            raise BenchError(uplink.reason)
        if all(event.text != uplink.reason for event in self.trace.events):
            self.record(Kind.NOTE, uplink.reason, outside_steps=True)

    def _record_burst(self, uplink: Uplink) -> Event:
        name = self._burst_name if uplink.channel else "CHANNEL REQUEST"
        bits = f"{uplink.octets[0]:08b}" if uplink.octets else "not reported"
        details = (("bits", bits), ("frame", str(uplink.frame)))
        place = _place(uplink.channel or f"RACH, cell {uplink.cell}", uplink.link)
        return self.record(Kind.UPLINK, name, channel=place, octets=uplink.octets, details=details)

    def _receive_message(self, time: float, uplink: Uplink) -> None:
        begins = uplink.kind is UplinkKind.IN_SABM and uplink.link == MAIN_LINK
        if begins:
            self.new_connection()
            self._held_back = None
        place = _place(uplink.channel, uplink.link)
        event = self.new_event(Kind.UPLINK, channel=place, octets=uplink.octets)
        self.inbox.put_message(time, event, uplink, uplink.link)
        if begins:  # after a location update, only with "follow-on proceed" (TS 24.008 4.4.4.6)
            self._takes_requests = not isinstance(event.message, mm.LocationUpdatingRequest)

    def _receive_link_event(self, time: float, uplink: Uplink) -> None:
        if uplink.kind is UplinkKind.ESTABLISHED and uplink.link == MAIN_LINK:
            self.inbox.link_resumed()
        text = uplink.kind.value + f": {uplink.reason}" * bool(uplink.reason)
        kind = Kind.NOTE if uplink.kind is UplinkKind.FAILED else Kind.UPLINK
        event = self.record(kind, text, channel=_place(uplink.channel, uplink.link))
        self.inbox.put(Received(time, event, uplink, link=uplink.link))

    def configure(self, step: Step, text: str, cell: str | None = None, **changes: Any) -> None:
        """Change the fields of a `Cell`, by default of the serving one."""
        name = cell or self.serving
        if name not in self.cells:
            raise BenchError(f"there is no cell {name!r}; the cells are {', '.join(self.cells)}")
        self.cells[name] = replace(self.cells[name], **changes)
        self.cells_changed |= self.phase is not Phase.START_UP
        self.base_station.configure(self.cells[name])
        self.note(step, f"cell {name}: {text}")

    def use_imsi(self, imsi: str) -> None:
        """For the rest of the item, the MS has a SIM with this IMSI."""
        self.profile = replace(
            self.profile, pixit_values={**self.profile.pixit_values, "imsi": imsi}
        )
        self.base_station.expect_ms(imsi, lambda: self.subscriber.tmsi)

    def serve_from(self, cell: str) -> None:
        """The following steps send and expect on this cell."""
        self.serving = cell

    def free_channel(
        self,
        kind: ChannelType = ChannelType.TCH_F,
        arfcn: int | None = None,
        tsc: int = BCC,
        *,
        not_timeslot: int = 0,
        cell: str | None = None,
    ) -> ChannelDescription:
        """A channel to assign, on a timeslot that is neither 0 nor in use."""
        used = {channel.description.timeslot for channel in self._channels if channel.active}
        used.add(not_timeslot)
        timeslot = self.draw("timeslot", [each for each in range(1, 8) if each not in used])
        subchannel = self.draw("sub-channel", (0, 1)) if kind == ChannelType.TCH_H else 0
        arfcn = arfcn or self.cell.band.traffic[0]
        wanted = ChannelDescription(kind, timeslot, tsc, arfcn, subchannel)
        return self.base_station.fit(cell or self.serving, wanted)

    def activate(self, activation: Activation, cell: str | None = None) -> Channel:
        self._channels.append(self.base_station.activate(cell or self.serving, activation))
        return self._channels[-1]

    def record_downlink(self, message: Message, place: object, octets: bytes = b"") -> None:
        octets = octets or encode(message)
        self.record(Kind.DOWNLINK, message.NAME, channel=str(place), octets=octets, message=message)

    def transmit(self, message: Message, octets: bytes, link: LinkId) -> None:
        channel, sent = self.main, list[bool]()
        self.command_answered()
        if isinstance(message, mm.LocationUpdatingAccept):
            self._takes_requests = bool(message.follow_on_proceed)
        if isinstance(message, _COMMANDS) and not message.is_void:
            self._held_back = []
        if (
            isinstance(message, rr.CipheringModeCommand)
            and message.setting & 1
            and not message.is_void
        ):
            cipher = Cipher((message.setting >> 1) + 1, self.subscriber.key)
            channel.start_ciphering(octets, cipher, lambda: sent.append(True))
        else:
            self._establish(link)
            channel.send(octets, lambda: sent.append(True), link)
        self.run_until(lambda: sent or not channel.is_linked(link))
        if not sent:
            expected = f"a link that takes {message.NAME}"
            if not self.inbox:
                self.raise_failure(expected, "no acknowledgement of the frame before")
            arrival = take(self, str)
            self.raise_failure(expected, str(arrival), arrival.event)
        self.record_downlink(message, _place(channel, link), octets)

    def _establish(self, link: LinkId) -> None:
        """The side that has a short message to send establishes SAPI 3 (TS 24.011 2.2, 2.3)."""
        channel = self.main
        if link == MAIN_LINK or channel.is_linked(link):
            return
        channel.establish(link)
        self.record(Kind.DOWNLINK, "SABM", channel=_place(channel, link))
        if not self.run_until(lambda: channel.is_linked(link)):
            self.raise_failure(f"UA on {link}", self.silence(self.pixit.response_seconds))

    def send_outside_steps(self, message: Message) -> None:
        channel = self.channel
        if self._held_back is not None:
            self._held_back.append(message)
        elif channel and channel.linked:
            on_air = partial(self._record_outside_steps, message, str(channel))
            channel.send(encode(message), on_air)

    def _record_outside_steps(self, message: Message, place: str) -> None:
        details: dict[str, Any] = {"channel": place, "octets": encode(message), "message": message}
        self.record(Kind.DOWNLINK, message.NAME, outside_steps=True, **details)

    def command_answered(self) -> None:
        held_back, self._held_back = self._held_back, None
        for message in held_back or ():
            self.send_outside_steps(message)

    def misplaced(self, arrival: UmReceived) -> str | None:
        uplink = arrival.origin
        if uplink.channel is not self.channel:
            return f"on {self.channel}"
        link = self.link_for(arrival.message)
        if arrival.link.sapi != link.sapi:
            return f"on SAPI {link.sapi}"
        if arrival.link.sacch != link.sacch:
            return "on the SACCH" if link.sacch else "on the main DCCH, not on the SACCH"
        if isinstance(arrival.message, rr.CipheringModeComplete) and not uplink.ciphered:
            command = rr.CipheringModeCommand
            if command not in self.history or self.latest(command).setting & 1:
                return "in a ciphered frame"
        right = self._frames_for(arrival.message)
        return None if uplink.kind in right else right[0].value

    def link_for(self, message: Message | None) -> LinkId:
        """Beside a TCH, short messages use the SACCH (TS 24.011 2.3)."""
        if message and message.protocol == Discriminator.SMS:
            return LinkId(_SMS_SAPI, sacch=self.main.description.is_traffic)
        return SACCH_LINK if isinstance(message, rr.MeasurementReport) else MAIN_LINK

    def _frames_for(self, message: Message | None) -> tuple[UplinkKind, ...]:
        if isinstance(message, rr.MeasurementReport):
            return (UplinkKind.IN_UI_FRAME,)
        if not isinstance(message, _INITIAL_MESSAGES):
            return (UplinkKind.IN_I_FRAME,)
        if self._takes_requests and isinstance(message, _FURTHER_REQUESTS):
            return UplinkKind.IN_SABM, UplinkKind.IN_I_FRAME
        return (UplinkKind.IN_SABM,)

    def silence(self, seconds: float) -> str:
        garbled = self._undecipherable_at >= self.clock.now - seconds
        return super().silence(seconds) + f" but {self._undecipherable}" * garbled

    def acknowledge_command(self, channel: Channel) -> None:
        """Wait for the UA that answers SABM or DISC."""
        self.run_until(lambda: not channel.sending)
        self.record(Kind.DOWNLINK, "UA", channel=str(channel))
