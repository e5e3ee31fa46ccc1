"""The links to one BTS: its requests and their answers, and its loss."""

import time
from collections.abc import Callable
from contextlib import suppress
from functools import partial

from ...mmi import BenchError
from ...radio.clock import Timer
from ..interface import Channel, Refused
from . import ipa, oml, rsl
from .capture import AbisRecord
from .carriers import Slot
from .clock import LEAST_WALL_SECONDS, WatchingClock, await_answer
from .configuration import BtsConfiguration
from .link import Link

# Hardware may take seconds to start a carrier.
OML_SECONDS = 20
RSL_SECONDS = 3
# A BTS that has died without a word must not look like an MS that is silent.
_PING_SECONDS = 1
_MOST_UNANSWERED_PINGS = 3


class Bts:
    """While it is `needed`, its loss raises `BenchError`, once."""

    def __init__(
        self,
        clock: WatchingClock,
        configuration: BtsConfiguration,
        record: Callable[[AbisRecord], object] | None,
    ) -> None:
        self.clock, self.configuration = clock, configuration
        self.needed = False
        # The most seconds that its frames have been behind the clock.
        self.lag = 0.0
        self.oml: Link | None = None
        self.rsl: dict[int, Link] = {}
        self.software = oml.Software()
        # The attributes of the latest state report of each object, and the latest failure.
        self.states: dict[oml.ManagedObject, dict[int, bytes]] = {}
        self.failure = ""
        # Why its connection last ended, as a hint when it does not stay connected.
        self.last_loss = ""
        # The latest channel of each slot, also after its release.
        self.channels: dict[Slot, Channel] = {}
        self.on_rsl: Callable[[int, rsl.Message], object] = lambda trx, message: None
        self.on_down: Callable[[], object] = lambda: None
        self._record = record
        self._answers: dict[tuple[oml.ManagedObject, int], oml.Message | None] = {}
        self._replies: dict[tuple[Slot, int], list[rsl.Message]] = {}
        self._ping = Timer()
        self._pings, self._first_ping = 0, 0.0

    def __str__(self) -> str:
        return str(self.configuration)

    def admit(self, trx: int, link: Link) -> bool:
        restarted = False
        if link.connection.bsc[1] == ipa.OML_PORT:
            restarted = self.needed
            self.disconnect()
            self.oml, self._pings = link, 0
            self._ping = self.clock.after(_PING_SECONDS, self._keep_alive)
        elif self.needed and trx < self.configuration.carriers and trx not in self.rsl:
            self.rsl[trx] = link
        else:
            return False
        link.on_frame, link.on_lost = partial(self._receive, trx, link), self._lose
        link.on_record = self._record
        link.send(ipa.control(ipa.Control.IDENTITY_ACK))
        if restarted:
            raise BenchError(f"{self} dropped: it connected again")
        return True

    def disconnect(self) -> None:
        """osmo-bts then goes off the air."""
        self.needed = False
        self._ping.stop()
        for link in self._links:
            link.close()
        self.oml, self.rsl, self.states, self.failure = None, {}, {}, ""
        self.on_down()
        self.channels = {}

    def catch_up(self) -> None:
        """Take what came while the clock stood. A loss in that time has harmed no item."""
        for link in self._links:
            with suppress(BenchError):
                link.drain()

    def wait(self, condition: Callable[[], object], seconds: float, what: str) -> None:
        link = self.oml
        if not await_answer(self.clock, lambda: condition() or not link or not link.open, seconds):
            self._lose(f"no {what} within {seconds} s")
        if not condition():
            raise BenchError(f"{self} is not connected")

    def manage(self, request: oml.Message, *, answered: bool = True) -> oml.Message | None:
        """If the request need not be `answered`, another one shows that it has been dealt with."""
        ack, nack = keys = [(request.target, request.type + offset) for offset in (1, 2)]
        self._answers.update(dict.fromkeys(keys))
        if self.oml:
            self.oml.send(ipa.Frame(ipa.Stream.OML, oml.encode(request)))
        if answered:
            self.wait(
                lambda: any(map(self._answers.get, keys)), OML_SECONDS, f"answer to {request}"
            )
        else:
            self.ask_software()
        if refusal := self._answers[nack]:
            raise Refused(f"{self} refuses {request}: {refusal.nack_cause}")
        return self._answers[ack]

    def ask_software(self) -> None:
        wanted = bytes([oml.Attribute.SW_CONFIGURATION, oml.Attribute.MANUFACTURER_ID])
        attributes: dict[int, bytes] = {oml.Attribute.REQUIRED_ATTRIBUTES: wanted}
        with suppress(Refused):
            self.manage(oml.Message(oml.Type.GET_ATTRIBUTES, oml.BTS, attributes))

    def send(self, trx: int, message: rsl.Message) -> None:
        if not (link := self.rsl.get(trx)):
            raise BenchError(f"{self} is not connected")
        link.send(ipa.Frame(ipa.Stream.RSL, rsl.encode(message)), self._about(trx, message))

    def ask(self, trx: int, request: rsl.Message, what: str) -> rsl.Message:
        """Return the ACK. `what` names the thing that a NACK refuses."""
        slot, replies = Slot(trx, request.channel or 0), list[rsl.Message]()
        kinds = [request.type + 1, request.type + 2]  # ACK and NACK
        if request.type == rsl.Type.RF_CHANNEL_RELEASE:
            kinds = [rsl.Type.RF_CHANNEL_RELEASE_ACK]
        keys = [(slot, kind) for kind in kinds]
        self._replies.update(dict.fromkeys(keys, replies))
        try:
            self.send(trx, request)
            self.wait(replies.__len__, RSL_SECONDS, f"answer to {request}")
        finally:
            for key in keys:
                self._replies.pop(key, None)
        if replies[0].type != kinds[0]:
            raise Refused(f"{self} refuses {what}: {replies[0].cause}")
        return replies[0]

    @property
    def _links(self) -> list[Link]:
        return [*self.rsl.values(), *([self.oml] if self.oml else [])]

    def _about(self, trx: int, message: rsl.Message) -> Channel | None:
        return self.channels.get(Slot(trx, message.channel or 0))

    def _receive(self, trx: int, link: Link, frame: ipa.Frame) -> None:
        self._pings = 0
        if link is self.oml and frame.stream == ipa.Stream.OML:
            link.record(frame)
            self._managed(oml.decode(frame.payload))
        elif link is not self.oml and frame.stream == ipa.Stream.RSL:
            # What cannot be read is not recorded, as it may be about any channel.
            message = rsl.decode(frame.payload)
            link.record(frame, self._about(trx, message))
            self.on_rsl(trx, message)
            self._replies.get((Slot(trx, message.channel or 0), message.type), []).append(message)

    def _managed(self, message: oml.Message) -> None:
        target, attributes = message.target, message.attributes
        if message.type == oml.Type.STATE_CHANGED_EVENT_REPORT:
            if target.kind <= max(oml.ObjectClass) and not target.bts:
                self.states[target] = dict(attributes)
        elif message.type == oml.Type.FAILURE_EVENT_REPORT:
            text = attributes.get(oml.Attribute.ADDITIONAL_TEXT, b"")
            self.failure = "".join(chr(octet) for octet in text if 32 <= octet < 127)
        elif (target, message.type) in self._answers:
            if info := attributes.get(oml.Attribute.RESPONSE_INFO):
                self.software = oml.decode_software(info)
            self._answers[target, message.type] = message

    def _keep_alive(self) -> None:
        if not self._pings:
            self._first_ping = time.monotonic()
        waited = time.monotonic() - self._first_ping
        if self._pings >= _MOST_UNANSWERED_PINGS and waited > LEAST_WALL_SECONDS:
            self._lose("it does not answer PING")
        elif self.oml:
            self._pings += 1
            self._ping = self.clock.after(_PING_SECONDS, self._keep_alive)
            self.oml.send(ipa.control(ipa.Control.PING))

    def _lose(self, reason: str) -> None:
        needed, report = self.needed, f' (its last report: "{self.failure}")' * bool(self.failure)
        self.disconnect()
        self.last_loss = reason
        if needed:
            raise BenchError(f"{self} dropped: {reason}{report}{self.configuration.account()}")
