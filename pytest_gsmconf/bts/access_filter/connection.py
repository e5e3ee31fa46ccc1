"""One connection, from its IMMEDIATE ASSIGNMENT until it is known whose it is."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, auto

from ...codec import DecodeError, Message, decode, encode, mm, rr
from ...codec.common import IdentityType
from ...radio.clock import Clock, Timer
from ...radio.links import MAIN_LINK
from ...radio.packets import UmPacket
from ..interface import Channel, Uplink, UplinkKind
from .identities import EMERGENCY_CALL, LOCATION_UPDATING, Identities

_IMSI_REQUEST = mm.IdentityRequest(identity_type=IdentityType.IMSI)
# The phone looks for another network at once, and writes no ban to its SIM (TS 24.008 4.4.4.7).
_NO_ROAMING = mm.LocationUpdatingReject(cause=mm.RejectCause.ROAMING_NOT_ALLOWED)
_NO_SERVICE = mm.CmServiceReject(cause=mm.RejectCause.SERVICE_OPTION_NOT_SUPPORTED)
# For each answer: SABM, IDENTITY RESPONSE and DISC. It is less than a step waits by default.
ANSWER_SECONDS = 3
# For the UA that answers DISC.
_UA_SECONDS = 0.6
# For the steps to take over. The MS itself waits for 15 s or more (T3230, T3210).
_ADMISSION_SECONDS = 10
# An MS sends two or three messages before it is admitted, and two measurement reports a second.
_MOST_HELD = 100


class Owner(Enum):
    UNKNOWN = auto()
    MS = auto()
    OTHER_PHONE = auto()


@dataclass(frozen=True)
class Context:
    """What the connections of a test item share. `on_other_phone` is called as a phone leaves."""

    clock: Clock
    identities: Identities
    indicate: Callable[[Uplink], None]
    capture: Callable[[UmPacket], None]
    on_ms: Callable[["Connection"], None]
    on_other_phone: Callable[["Connection"], None]


class Connection:
    """`of_steps` says that a step has assigned the channel, and not the access filter."""

    def __init__(
        self, context: Context, channel: Channel, cause: int, time: float, *, of_steps: bool
    ) -> None:
        self.channel, self.cause, self.time, self.of_steps = channel, cause, time, of_steps
        self.owner = Owner.UNKNOWN
        self.admitted = False
        # What the steps have not yet been told.
        self.burst: Uplink | None = None
        self._context, self._clock = context, context.clock
        self._uplinks: list[Uplink] = []
        self._packets: list[UmPacket] = []
        self._first: Message | None = None
        self._asked = False
        self._timer = Timer() if of_steps else context.clock.after(ANSWER_SECONDS, self.end)

    @property
    def undecided(self) -> bool:
        return self.owner is Owner.UNKNOWN and self.channel.active

    def took_channel(self, context: Context) -> bool:
        """Whether it has cost a step of the current item its channel."""
        return self.of_steps and self.owner is Owner.OTHER_PHONE and context is self._context

    def capture(self, packet: UmPacket) -> None:
        if self.owner is Owner.MS:
            self._context.capture(packet)
        elif self.undecided and len(self._packets) < _MOST_HELD:
            self._packets.append(packet)

    def receive(self, uplink: Uplink) -> None:
        if self.admitted:
            self._context.indicate(uplink)
            return
        if self.owner is not Owner.OTHER_PHONE and len(self._uplinks) < _MOST_HELD:
            self._uplinks.append(uplink._replace(time=self._clock.now))
        if uplink.link != MAIN_LINK and uplink.kind is not UplinkKind.BURST:
            return  # the other links neither identify a phone nor end its connection
        if self.owner is Owner.UNKNOWN:
            self._identify(uplink)
        if self.owner is Owner.OTHER_PHONE and uplink.kind in (
            UplinkKind.RELEASED,
            UplinkKind.FAILED,
        ):
            self._within(_UA_SECONDS, self.end)

    def admit(self) -> None:
        """The steps get what has been held back, and all that follows."""
        self._timer.stop()
        self.admitted = True
        while self._uplinks:
            self._context.indicate(self._uplinks.pop(0))

    def end(self) -> None:
        self.drop()
        if self.owner is Owner.OTHER_PHONE:
            self._context.on_other_phone(self)

    def drop(self) -> None:
        self._timer.stop()
        self._uplinks, self._packets, self._first = [], [], None
        self.channel.deactivate()

    def _identify(self, uplink: Uplink) -> None:
        message = _message(uplink)
        own = self._context.identities.is_ms(getattr(message, "identity", None))
        if not self._asked:
            self._first = message
            if own is None:
                own = self._presume(message)
        elif isinstance(message, mm.IdentityResponse):
            self._uplinks[-1] = self._uplinks[-1]._replace(answers=_IMSI_REQUEST)
            own = bool(own)
        else:
            return
        if own is None:
            self._asked = True
            self._send(_IMSI_REQUEST)
            self._within(ANSWER_SECONDS, self._reject)
            return
        self._context.identities.claim(self.cause, self.time)
        if own:
            self._accept()
        else:
            self._reject()

    def _presume(self, first: Message | None) -> bool | None:
        """Whether it is the MS under test, where it is better not to ask."""
        if self.cause == EMERGENCY_CALL and not self.of_steps:
            return False  # nobody has dialled, and whoever did has no time to lose
        registered = self.cause not in (LOCATION_UPDATING, EMERGENCY_CALL)
        # Such a message is for the steps to fail.
        return True if registered and not hasattr(first, "identity") else None

    def _accept(self) -> None:
        self.owner = Owner.MS
        while self._packets:
            self._context.capture(self._packets.pop(0))
        self._within(_ADMISSION_SECONDS, self._release)
        self._context.on_ms(self)

    def _reject(self) -> None:
        self.owner = Owner.OTHER_PHONE
        self._context.identities.other_phones += 1
        identity = getattr(self._first, "identity", None)
        if identity and identity.kind == IdentityType.IMEI:
            self._context.identities.note_imei_only(self.time)
        if isinstance(self._first, mm.LocationUpdatingRequest):
            self._send(_NO_ROAMING)
        elif isinstance(self._first, mm.CmServiceRequest | mm.CmReestablishmentRequest):
            self._send(_NO_SERVICE)
        self._uplinks, self._packets, self._first = [], [], None
        self._release()

    def _release(self) -> None:
        self._send(rr.ChannelRelease())
        self._within(ANSWER_SECONDS, self.end)

    def _send(self, message: Message) -> None:
        if self.channel.linked:
            self.channel.send(encode(message), lambda: None)

    def _within(self, seconds: float, then: Callable[[], object]) -> None:
        self._timer.stop()
        self._timer = self._clock.after(seconds, then)


def _message(uplink: Uplink) -> Message | None:
    try:
        return decode(uplink.octets).message if uplink.octets else None
    except DecodeError:
        return None
