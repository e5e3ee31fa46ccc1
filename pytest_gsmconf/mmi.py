"""The user interface of an MS: what a case may do to it, and what it may see there.

A new action or sign is `OPTIONAL`, as the classes that users have written do not know it. It also
needs its name in `device_api`, its effect in `mobile/user.py`, and any AT command in
`devices/mmis/at` and `modem`.
"""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from datetime import datetime
from enum import Enum, auto
from typing import ClassVar, Protocol, runtime_checkable

from .codec.mm import ServiceType
from .pics import Service
from .radio.clock import Clock


class BenchError(Exception):
    """The bench cannot do or observe something, or the device broke down: `inconclusive`."""


class CannotTell(BenchError):
    """The bench cannot see something. The item runs on, and can still fail, but cannot pass."""


@dataclass(frozen=True)
class _Phrase:
    TEXT: ClassVar[str]
    # Whether a user's class gets it only if it lists it in `understands`.
    OPTIONAL: ClassVar[bool] = False

    def __str__(self) -> str:
        return self.TEXT.format_map(vars(self))


@dataclass(frozen=True)
class _GroupPhrase(_Phrase):
    reference: int
    vgcs: bool

    def __str__(self) -> str:
        kind = "group" if self.vgcs else "broadcast"
        return self.TEXT.format(call=f"{kind} call {self.reference}")


class Action(_Phrase):
    """Something that the user does."""

    @property
    def requested_service(self) -> ServiceType | None:
        """The service for which the MS then asks in CM SERVICE REQUEST, if it does."""
        return None


class Sign(_Phrase):
    """Something that the MS shows or sounds for as long as it holds."""


# Actions: point-to-point calls


@dataclass(frozen=True)
class Dial(Action):
    """A dual service begins with speech, unless it is `data_first`."""

    TEXT = "call {number} with service {service}"
    number: str
    service: Service
    data_first: bool = False

    def __str__(self) -> str:
        return super().__str__() + ", beginning with data" * self.data_first

    @property
    def requested_service(self) -> ServiceType:
        emergency = self.service is Service.TS12
        return ServiceType.EMERGENCY_CALL if emergency else ServiceType.ORIGINATING_CALL


class Answer(Action):
    TEXT = "answer the call"


class HangUp(Action):
    TEXT = "end the call"


class RefuseCalls(Action):
    TEXT = "set the MS to refuse incoming calls"


@dataclass(frozen=True)
class PressKey(Action):
    TEXT = "press the key {character}"
    character: str


class ReleaseKey(Action):
    TEXT = "release the key"


class ChangeMode(Action):
    TEXT = "change the call to its other mode"


class ReturnToIdle(Action):
    """Comes before each item, for a device that is not restarted."""

    TEXT = "end any call, and let the MS take calls"


# Actions: group and broadcast calls


class JoinCall(_GroupPhrase, Action):
    """Any call that is under way is given up for it."""

    TEXT = "join {call}"


class RejectCall(_GroupPhrase, Action):
    TEXT = "reject {call}"


class StartCall(_GroupPhrase, Action):
    TEXT = "start {call}"

    @property
    def requested_service(self) -> ServiceType:
        return ServiceType.VOICE_GROUP_CALL if self.vgcs else ServiceType.VOICE_BROADCAST_CALL


@dataclass(frozen=True)
class StartCallWith(StartCall):
    """`priority` is an eMLPP level, and `information` is for the dispatcher."""

    OPTIONAL = True
    priority: str = ""
    immediate: bool = False
    information: str = ""

    def __str__(self) -> str:
        return (
            f"{super().__str__()} by {'immediate' if self.immediate else 'normal'} set-up"
            + f", at priority {self.priority}" * bool(self.priority)
            + f", with the user-to-dispatcher information {self.information}"
            * bool(self.information)
        )


class RequestUplink(Action):
    TEXT = "ask to talk, and keep the key down"


class ReleaseUplink(Action):
    TEXT = "let go of the key to talk"
    OPTIONAL = True


class LeaveCall(Action):
    TEXT = "stop listening to the group or broadcast call"
    OPTIONAL = True


class TerminateCall(Action):
    TEXT = "try to end the group or broadcast call for all its members"
    OPTIONAL = True


class RejectPaging(Action):
    TEXT = "reject the point-to-point call that waits"
    OPTIONAL = True


# Actions: services outside a call


@dataclass(frozen=True)
class SendShortMessage(Action):
    TEXT = "send a short message to {number}"
    OPTIONAL = True
    requested_service = ServiceType.SHORT_MESSAGE_SERVICE
    number: str


class QueryCallForwarding(Action):
    """Any other supplementary service that belongs to no call will do. A call goes on."""

    TEXT = "ask the network whether calls are forwarded, as with *#21#"
    OPTIONAL = True
    requested_service = ServiceType.SUPPLEMENTARY_SERVICE


# Actions: power, the SIM and the choice of a network


class SwitchOff(Action):
    TEXT = "switch the MS off"
    OPTIONAL = True


class SwitchOn(Action):
    TEXT = "switch the MS on"
    OPTIONAL = True


class RemovePower(Action):
    TEXT = "remove the power supply, without switching off"
    OPTIONAL = True


class RestorePower(Action):
    TEXT = "restore the power supply, and start the MS"
    OPTIONAL = True


class RemoveSim(Action):
    TEXT = "take the SIM out, and leave the MS on"
    OPTIONAL = True


class InsertSim(Action):
    TEXT = "put the SIM back"
    OPTIONAL = True


@dataclass(frozen=True)
class ChangeSim(Action):
    """The SIM differs in nothing else, and holds no registration. The MS is on afterwards."""

    TEXT = "start again with a test SIM that has the IMSI {imsi}"
    OPTIONAL = True
    imsi: str


@dataclass(frozen=True)
class SetSearchPeriod(Action):
    """0 is no search. The MS is switched off and on afterwards."""

    TEXT = "set the SIM's HPLMN search period to {minutes} minutes"
    OPTIONAL = True
    minutes: int


@dataclass(frozen=True)
class SelectPlmn(Action):
    TEXT = "select the network {mcc}-{mnc} manually"
    OPTIONAL = True
    mcc: str
    mnc: str


@dataclass(frozen=True)
class SetPlmnSelector(Action):
    """Pairs of MCC and MNC replace its first entries. The MS is switched off and on afterwards."""

    TEXT = "set the first entries of the SIM's PLMN selector to {names}"
    OPTIONAL = True
    plmns: tuple[tuple[str, str], ...]

    def __str__(self) -> str:
        return self.TEXT.format(names=", ".join(map("-".join, self.plmns)))


class SelectAutomatically(Action):
    TEXT = "set the selection of the network to automatic"
    OPTIONAL = True


# Signs: point-to-point calls


class AlertingTone(Sign):
    TEXT = "an alerting indication for the outgoing call"


class Ringing(Sign):
    TEXT = "an alerting indication for the incoming call"


@dataclass(frozen=True)
class CalledNumber(Sign):
    TEXT = "the called number {number}"
    number: str


class DtmfTone(Sign):
    TEXT = "a DTMF tone indication"


class Audio(Sign):
    """Asked for where the base station cannot see the downlink. It echoes the uplink."""

    TEXT = "sound from the network: an echo of what is said into the MS, or else a buzz"
    OPTIONAL = True


# Signs: group and broadcast calls


class Notified(_GroupPhrase, Sign):
    TEXT = "a notification of {call}"


class AnyNotification(Sign):
    TEXT = "a notification of any group or broadcast call"
    OPTIONAL = True


class Talking(Sign):
    TEXT = "an indication that the user may talk"


class UplinkRefused(Sign):
    """About the latest `RequestUplink`."""

    TEXT = "a refusal of the request to talk"
    OPTIONAL = True


class SpeakPrompt(Sign):
    TEXT = "a prompt to the caller to ask to talk"
    OPTIONAL = True


@dataclass(frozen=True)
class Paged(Sign):
    """In a group call. `priority` is an eMLPP level, "none", or empty if it does not matter."""

    TEXT = "an indication of a point-to-point call that waits"
    OPTIONAL = True
    priority: str = ""

    def __str__(self) -> str:
        return self.TEXT + f", with priority {self.priority}" * bool(self.priority)


class RequestRefused(Sign):
    """About the latest `JoinCall` or `StartCall`."""

    TEXT = "a refusal of the user's request"


# Signs: the time that the network has given


@dataclass(frozen=True)
class LocalTime(Sign):
    """The clock has run on from `time`, for less than half an hour."""

    TEXT = "the date and time {time:%Y-%m-%d %H:%M}, or some minutes later"
    OPTIONAL = True
    time: datetime


@dataclass(frozen=True)
class TimeZone(Sign):
    TEXT = "a local time of GMT{hours:+}, summer time included (by its clock, if it shows no zone)"
    OPTIONAL = True
    hours: int


@dataclass(frozen=True)
class SummerTime(Sign):
    """0 is winter time."""

    TEXT = "a summer time adjustment of {hours} h (by its clock, if it shows none)"
    OPTIONAL = True
    hours: int


# How the SS reaches them


class Mmi(Protocol):
    """How a case operates an MS. Both methods raise `BenchError` for what they cannot do."""

    def perform(self, action: Action) -> None:
        """Start the action, and return without waiting for the MS."""

    def shows(self, sign: Sign) -> bool:
        """Whether the MS shows `sign` now. This may run the clock to get a reply."""


class Progress(Enum):
    QUEUED = auto()
    SENT = auto()
    DONE = auto()
    # The MS has said no. Its state may be the reason, as for a call without service.
    REFUSED = auto()
    # The MS has not understood the action or has not taken it, or the bench has broken down.
    FAILED = auto()


class Receipt:
    """What has become of one action. The MMI fills it in as it learns that."""

    def __init__(self, clock: Clock, means: str) -> None:
        self._clock = clock
        # The command or the prompt that carries the action.
        self.means = means
        self.progress = Progress.QUEUED
        self.reason = ""
        self.queued_at = clock.now
        self.sent_at = self.ended_at = math.inf

    @property
    def has_ended(self) -> bool:
        return self.progress not in (Progress.QUEUED, Progress.SENT)

    @property
    def is_negative(self) -> bool:
        return self.progress in (Progress.REFUSED, Progress.FAILED)

    def note_sent(self, means: str) -> None:
        self.progress, self.means, self.sent_at = Progress.SENT, means, self._clock.now

    def end(self, progress: Progress, reason: str = "") -> None:
        self.progress, self.reason, self.ended_at = progress, reason, self._clock.now


@runtime_checkable
class GivesReceipts(Protocol):
    """An MMI that learns only after `perform` has returned whether the MS takes an action."""

    @property
    def receipt(self) -> Receipt:
        """For the latest action."""


class AttendedMmi(ABC):
    """An MMI that a person works. The SS asks each question once, and leaves out their time."""

    # How long a person may take, in air time.
    patience: float

    @abstractmethod
    def perform(self, action: Action) -> None: ...

    @abstractmethod
    def shows(self, sign: Sign) -> bool: ...

    @abstractmethod
    def done(self) -> bool:
        """Whether the person has confirmed the latest action."""


class QueuedMmi(ABC):
    """An MMI that takes time to start and to pass an action on. That time is not the MS's.

    If it takes too long, it raises `BenchError` from a callback of the clock.
    """

    @abstractmethod
    def ready(self) -> bool:
        """Whether it has started."""

    @abstractmethod
    def behind(self) -> bool:
        """Whether an action is still on its way to the MS."""
