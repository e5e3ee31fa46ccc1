"""Sending and expecting RRC messages, and the MM and CC messages inside direct transfers."""

from abc import ABC
from collections.abc import Callable
from typing import Any, NamedTuple, TypeVar

from ...bts.interface import Refused
from ...codec import DecodeError, Message, describe, encode, mm, rr, rrc, rrc_per
from ...codec.rrc_elements import URnti
from ...codec.rrc_integrity import Integrity
from ...mmi import BenchError
from ...radio.links import LinkId
from ...radio.packets import RrcPacket
from ...radio.uu import Dpch, UtranCell
from ..engine.core import Setting
from ..engine.handlers import Default, Handler
from ..engine.messages import take
from ..engine.patterns import mismatches
from ..engine.received import Received
from ..engine.rows import Step
from ..engine.steps import Steps
from ..engine.subscriber import Subscriber
from ..engine.trace import Event, Kind
from . import packet_domain
from .virtual_uu import TTI_SECONDS, VirtualUu

R = TypeVar("R", bound=rrc.RrcMessage)

U_RNTI = URnti(0x0A5, 0x1C3E7)
_INITIAL_MESSAGES = (mm.LocationUpdatingRequest, rr.PagingResponse)


class RrcOrigin(NamedTuple):
    """`content` is the RRC message, unless that is a sound direct transfer."""

    dpch: Dpch | None
    content: rrc.RrcMessage | None = None


def _carrier(kind: type[rrc.RrcMessage]) -> str:
    """How the trace names the place of an MM or CC message."""
    return f"DCCH, {kind.NAME}"


def rrc_text(kind: type[rrc.RrcMessage], wanted: dict[str, Any]) -> str:
    fields = ", ".join(f"{name} {value}" for name, value in wanted.items())
    return f"{kind.NAME} with {fields}" if fields else kind.NAME


def _is_measurement_report(received: Received[RrcOrigin]) -> bool:
    return isinstance(received.origin.content, rrc.MeasurementReport) and not received.flaw


def _is_for_packet_domain(received: Received[RrcOrigin]) -> bool:
    content = received.origin.content
    return content is not None and packet_domain.concerns_it(content) and not received.flaw


class LinkSteps(Steps[RrcOrigin], ABC):
    """`dpch` is the channel of the RRC connection, if there is one."""

    cell: UtranCell

    def __init__(self, setting: Setting, subscriber: Subscriber, uu: VirtualUu) -> None:
        try:
            rrc_per.load()
        except ImportError as error:
            raise Refused(  # a limit of the bench, and no failed start of the device
                f"the UMTS cases need pycrate ({error}): pip install 'pytest-gsmconf[utran]'"
            ) from None
        super().__init__(setting, subscriber)
        self.uu = uu
        self.dpch: Dpch | None = None
        self.integrity: Integrity | None = None
        self._signalling_connection = self._protected = False
        self.transaction = 0
        self.inbox.handlers.activate(
            Handler(Default.MEASUREMENT_REPORTS, _is_measurement_report),
            Handler(Default.GPRS_REQUESTS, _is_for_packet_domain, self._reject_packet_request),
        )

    @property
    def connected(self) -> bool:
        return self.dpch is not None

    @property
    def settling_seconds(self) -> float:
        return 5 * TTI_SECONDS if self.dpch else 0.0

    def switch_off(self) -> None:
        self.uu.switch_off()

    def forget_connection(self) -> None:
        self.dpch, self.integrity, self._signalling_connection = None, None, False
        self._protected = False
        self.new_connection()
        self.idle.enter()

    @property
    def current_dpch(self) -> Dpch:
        if self.dpch is None:
            raise BenchError("this step needs an RRC connection, and there is none")
        return self.dpch

    def leave_dpch(self) -> None:
        self.dpch = None

    def stop_integrity_protection(self) -> None:
        self.integrity = None

    def new_transaction(self, step: Step) -> int:
        """Neither 0 nor the one before, so that no UE gets it right by chance."""
        self.begin(step)
        choices = [each for each in (1, 2, 3) if each != self.transaction]
        self.transaction = self.draw("RRC transaction identifier", choices)
        return self.transaction

    def configuration(self, step: Step, dpch: Dpch) -> dict[str, Any]:
        """The fields of a command that names `dpch`."""
        return {
            "transaction": self.new_transaction(step),
            "uarfcn": dpch.uarfcn,
            "uplink_code": dpch.scrambling_code,
            "primary_code": self.cell.scrambling_code,
        }

    def send_rrc(self, step: Step, message: rrc.RrcMessage) -> None:
        self.begin(step)
        octets = self._radiate(message, message.name)
        self._record_rrc(Kind.DOWNLINK, message.CHANNEL, message, octets)

    def transmit(self, message: Message, octets: bytes, link: LinkId) -> None:
        self._radiate(rrc.DownlinkDirectTransfer(nas=octets), message.NAME)
        place = _carrier(rrc.DownlinkDirectTransfer)
        self.record(Kind.DOWNLINK, message.NAME, channel=place, octets=octets, message=message)

    def send_outside_steps(self, message: Message) -> None:
        octets = encode(message)
        self._queue_outside_steps(rrc.DownlinkDirectTransfer(nas=octets), message.NAME, message)

    def _queue_outside_steps(
        self, transfer: rrc.DownlinkDirectTransfer, name: str, inside: Message | None = None
    ) -> None:
        details: dict[str, Any] = {
            "channel": _carrier(type(transfer)),
            "octets": transfer.nas,
            "message": inside,
        }
        self._queue(
            transfer, lambda: self.record(Kind.DOWNLINK, name, outside_steps=True, **details)
        )

    def _queue(self, message: rrc.RrcMessage, on_arrival: Callable[[], object]) -> bytes:
        octets = self.integrity.protect(message) if self.integrity else rrc_per.encode(message)

        def arrived() -> None:
            on_arrival()
            self._capture(message.CHANNEL, octets)

        if isinstance(message, rrc.PagingType1):
            self.uu.page(octets, arrived)
        else:
            self.uu.transmit(message.CHANNEL, octets, arrived)
        return octets

    def _radiate(self, message: rrc.RrcMessage, name: str) -> bytes:
        sent: list[bool] = []
        octets = self._queue(message, lambda: sent.append(True))
        if not self.run_until(lambda: sent):
            place = self.dpch or "the common channels"
            self.raise_failure(
                f"a UE on {place}, to take {name}", f"a UE on {self.uu.tuned or 'no DPCH'}"
            )
        return octets

    def _capture(self, channel: str, octets: bytes) -> None:
        uarfcn = (self.uu.tuned or self.cell).uarfcn
        self.trace.capture(RrcPacket(self.air_time, channel, uarfcn, octets))

    def _record_rrc(
        self, kind: Kind, channel: str, message: rrc.RrcMessage, octets: bytes
    ) -> Event:
        details, place = tuple(describe(message)), channel.rpartition("-")[2]
        return self.record(kind, message.name, channel=place, octets=octets, details=details)

    def on_uplink(self, channel: str, octets: bytes) -> None:
        self._capture(channel, octets)
        origin = RrcOrigin(self.uu.tuned)
        try:
            message = rrc_per.decode(channel, octets)
        except DecodeError as error:
            text = "an RRC message that cannot be decoded"
            event = self.record(Kind.UPLINK, text, channel=channel[3:], octets=octets)
            self.inbox.put(Received(self.clock.now, event, origin, flaw=str(error)))
            return
        flaw = None
        # What crosses SECURITY MODE COMMAND is not protected yet.
        self._protected |= isinstance(message, rrc.SecurityModeComplete)
        covered = channel == "UL-DCCH" or isinstance(message, rrc.CellUpdate)
        if self.integrity and self._protected and covered:
            flaw = self.integrity.problem(message, octets, downlink=False)
        if isinstance(message, rrc.DirectTransfer) and not packet_domain.concerns_it(message):
            flaw = flaw or self._transfer_problem(message)
            if not flaw:
                self._signalling_connection = True
                place = _carrier(type(message))
                event = self.new_event(Kind.UPLINK, channel=place, octets=message.nas)
                self.inbox.put_message(self.clock.now, event, origin)
                return
        event = self._record_rrc(Kind.UPLINK, channel, message, octets)
        self.inbox.put(Received(self.clock.now, event, origin._replace(content=message), flaw=flaw))

    def _reject_packet_request(self, received: Received[RrcOrigin]) -> None:
        event, message = received.event, received.origin.content
        if message and (answer := packet_domain.answer_to(message)):
            event.text, name, transfer = answer
            self.unsolicited.count(event.text, self.clock.now)
            self._queue_outside_steps(transfer, name)

    def _transfer_problem(self, transfer: rrc.DirectTransfer) -> str | None:
        """TS 25.331 8.1.8 and 8.1.10."""
        if transfer.domain != rrc.CS_DOMAIN:
            return "the cell serves the CS domain alone"
        if isinstance(transfer, rrc.InitialDirectTransfer):
            return "a signalling connection exists" if self._signalling_connection else None
        return None if self._signalling_connection else "there is no signalling connection yet"

    def misplaced(self, arrival: Received[RrcOrigin]) -> str | None:
        if isinstance(arrival.message, mm.CmServiceRequest):
            return None  # it may open the signalling connection or use it; `on_uplink` checks which
        initial = isinstance(arrival.message, _INITIAL_MESSAGES)
        right = rrc.InitialDirectTransfer if initial else rrc.UplinkDirectTransfer
        return None if arrival.event.channel == _carrier(right) else f"in {right.NAME}"

    def expect_rrc(
        self, step: Step, kind: type[R], *, seconds: float | None = None, **wanted: Any
    ) -> R:
        """The next message is a `kind` with the `wanted` fields, on the current channel."""
        self.begin(step)
        return self.judge_rrc(take(self, lambda: rrc_text(kind, wanted), seconds), kind, wanted)

    def judge_rrc(self, arrival: Received[RrcOrigin], kind: type[R], wanted: dict[str, Any]) -> R:
        dpch, message = arrival.origin
        if not isinstance(message, kind):
            self.raise_failure(rrc_text(kind, wanted), str(arrival), arrival.event)
        if wrong := mismatches(message, wanted):
            name = wrong[0]
            self.raise_failure(
                f"{kind.NAME} with {name} {wanted[name]}", str(arrival), arrival.event
            )
        if arrival.flaw:
            self.raise_failure(f"{kind.NAME}, integrity protected", str(arrival), arrival.event)
        if dpch != self.dpch:
            self.raise_failure(f"{kind.NAME} on {self.dpch}", f"{arrival} on {dpch}", arrival.event)
        return message
