"""The GSM air interface as the SS holds it: its cells, its channels and the main link."""

import math
from abc import ABC
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any, NoReturn

from ...bts.cells import BCC, Cell
from ...bts.interface import Activation, Answer, BaseStation, Channel, Uplink, UplinkKind
from ...codec import Message, encode, gcc, mm, rr
from ...codec.common import MobileIdentity
from ...codec.message import Discriminator
from ...codec.rr_elements import ChannelDescription, ChannelType
from ...mmi import BenchError
from ...radio.bands import Band
from ...radio.links import MAIN_LINK
from ...radio.packets import UmPacket
from ...radio.primitives import Cipher
from ..engine.core import Setting, Step
from ..engine.inbox import Received
from ..engine.messages import take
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
# After one of these the link takes nothing else, until the MS has answered.
_COMMANDS = (rr.AssignmentCommand, rr.HandoverCommand, rr.CipheringModeCommand, rr.ChannelRelease)
# An acknowledgement and a message of two frames, on the SDCCH and on the FACCH.
_SETTLING_SECONDS = {False: 0.6, True: 0.2}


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
        self.burst_name = "access burst"
        # A channel whose link the MS may end with DISC or without, at any time.
        self.lapsing: Channel | None = None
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
        self._follows_on = False
        self._undecipherable = ""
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

    def fail(self, expected: str, received: str, event: Event | None = None) -> NoReturn:
        silent_since = None if event or self.connected else self.stimulus_at or self._phase_began
        hint = self.base_station.hint
        if self.phase is Phase.BODY and (doubt := self.base_station.doubt(silent_since)):
            raise BenchError(f"{doubt} (expected {expected}, and found {received}){hint}")
        super().fail(expected, received + hint, event)

    def take_over(self, answer: Answer) -> None:
        """Go on with an access that has been answered to learn whose it is."""
        self.channel = answer.channel
        self._channels.append(answer.channel)
        self.record_downlink(answer.assignment, f"AGCH, cell {self.serving}")
        self.trace.events[-1].time = answer.time - self._origin
        answer.admit()

    def _indicated(self, uplink: Uplink) -> None:
        events, arrivals = len(self.trace.events), len(self.inbox)
        if uplink.answers:
            self.unsolicited.identities_due += 1
            place, octets = str(uplink.channel), encode(uplink.answers)
            details = {"channel": place, "octets": octets, "message": uplink.answers}
            self.record(Kind.DOWNLINK, uplink.answers.NAME, outside_steps=True, **details)
        self._take_in(uplink)
        if uplink.time is not None:
            for event in self.trace.events[events:]:
                event.time = uplink.time - self._origin
            if len(self.inbox) > arrivals:
                self.inbox[-1].time = uplink.time

    def _take_in(self, uplink: Uplink) -> None:
        sort = uplink.kind
        if uplink.link != MAIN_LINK and sort is not UplinkKind.BURST:
            protocol = uplink.octets[0] & 0x0F if uplink.octets else None
            if uplink.link.sapi or protocol not in (Discriminator.CC, Discriminator.MM):
                return
        place = str(uplink.channel or f"RACH, cell {uplink.cell}")
        if sort is UplinkKind.UNDECIPHERABLE:
            self._undecipherable_at = self.clock.now
            self._undecipherable = sort.value
            if uplink.ciphers:
                self._undecipherable += (
                    f": {cipher_difference(*uplink.ciphers, self.subscriber.key)}"
                )
            self.record(Kind.NOTE, self._undecipherable, channel=place)
        elif sort in (UplinkKind.MISUSE, UplinkKind.REMARK):
            if sort is UplinkKind.MISUSE and self.pixit.strict_layer1:
                raise BenchError(uplink.reason)
            if all(event.text != uplink.reason for event in self.trace.events):
                self.record(Kind.NOTE, uplink.reason, outside_steps=True)
        elif sort is UplinkKind.BURST:
            name = self.burst_name if uplink.channel else "CHANNEL REQUEST"
            bits = f"{uplink.octets[0]:08b}" if uplink.octets else "not reported"
            details = (("bits", bits), ("frame", str(uplink.frame)))
            place = f"SACCH of {place}" if uplink.link.sacch else place
            event = self.record(
                Kind.UPLINK, name, channel=place, octets=uplink.octets, details=details
            )
            self.inbox.put(event, uplink)
        elif uplink.octets:
            if sort is UplinkKind.IN_SABM:
                self.inbox.new_connection()
                self.timers.clear()
                self._follows_on = False
                self._held_back = None
            self.inbox.put_message(uplink.octets, place, uplink)
        else:
            if sort is UplinkKind.ESTABLISHED:
                self.inbox.link_resumed()
            text = f"{sort.value}: {uplink.reason}" if uplink.reason else sort.value
            kind = Kind.NOTE if sort is UplinkKind.FAILED else Kind.UPLINK
            event = self.record(kind, text, channel=place)
            if sort is UplinkKind.ESTABLISHED or uplink.channel is not self.lapsing:
                self.inbox.put(event, uplink)

    def configure(self, step: Step, text: str, cell: str | None = None, **changes: Any) -> None:
        """Change the fields of a `Cell`, by default of the serving one."""
        name = cell or self.serving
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

    def transmit(self, message: Message, octets: bytes) -> None:
        channel, sent = self.main, list[bool]()
        self.command_answered()
        if isinstance(message, mm.LocationUpdatingAccept):
            self._follows_on = bool(message.follow_on_proceed)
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
            channel.send(octets, lambda: sent.append(True))
        self.run_until(lambda: sent or not channel.linked)
        if not sent:
            expected = f"a link that takes {message.NAME}"
            if not self.inbox:
                self.fail(expected, "no acknowledgement of the frame before")
            arrival = take(self, str)
            self.fail(expected, str(arrival), arrival.event)
        self.record_downlink(message, channel, octets)

    def send_outside_steps(self, message: Message) -> None:
        channel = self.channel
        if self._held_back is not None:
            self._held_back.append(message)
        elif channel and channel.linked:
            octets = encode(message)
            details = {"channel": str(channel), "octets": octets, "message": message}
            channel.send(
                octets,
                lambda: self.record(Kind.DOWNLINK, message.NAME, outside_steps=True, **details),
            )

    def command_answered(self) -> None:
        held_back, self._held_back = self._held_back, None
        for message in held_back or ():
            self.send_outside_steps(message)

    def misplaced(self, arrival: UmReceived) -> str | None:
        uplink = arrival.origin
        if uplink.channel is not self.channel:
            return f"on {self.channel}"
        if uplink.link.sacch:
            return "on the main DCCH, not on the SACCH"
        if isinstance(arrival.message, rr.CipheringModeComplete) and not uplink.ciphered:
            _, command = self.exchanged.get(rr.CipheringModeCommand, (0, None))
            if getattr(command, "setting", 1) & 1:
                return "in a ciphered frame"
        if isinstance(arrival.message, mm.CmServiceRequest | rr.NotificationResponse) and (
            self._follows_on or self.unsolicited.service_due
        ):
            return None if uplink.kind is UplinkKind.IN_I_FRAME else UplinkKind.IN_I_FRAME.value
        right = (
            UplinkKind.IN_SABM
            if isinstance(arrival.message, _INITIAL_MESSAGES)
            else UplinkKind.IN_I_FRAME
        )
        return None if uplink.kind is right else right.value

    def silence(self, seconds: float) -> str:
        garbled = self._undecipherable_at >= self.clock.now - seconds
        return super().silence(seconds) + f" but {self._undecipherable}" * garbled

    def acknowledge_command(self, channel: Channel) -> None:
        """Wait for the UA that answers SABM or DISC."""
        self.run_until(lambda: not channel.sending)
        self.record(Kind.DOWNLINK, "UA", channel=str(channel))
