"""Requests that no step has ordered: a redial, an SMS, a supplementary service, an update."""

import math
from collections.abc import Callable
from typing import Any

from ...codec import Message, UnknownMessage, cc, mm, rr, supplementary
from ...codec.message import Discriminator
from ...mmi import BenchError
from .handlers import Default, Handler
from .received import Received
from .triggers import CALLS, Triggers

# It has no effect on the SIM, and invites no second attempt (TS 24.008 4.5.1.1).
REJECTION = mm.CmServiceReject(cause=mm.RejectCause.SERVICE_OPTION_NOT_SUPPORTED)
_MOST_IN_AN_ITEM = 40

_SERVICES = (
    *CALLS,
    mm.ServiceType.SHORT_MESSAGE_SERVICE,
    mm.ServiceType.SUPPLEMENTARY_SERVICE,
    mm.ServiceType.LOCATION_SERVICES,
)
_REQUESTS = (mm.CmServiceRequest, mm.CmReestablishmentRequest, mm.LocationUpdatingRequest)
_ANSWERS = (
    mm.CmServiceAccept,
    mm.CmServiceReject,
    mm.LocationUpdatingAccept,
    mm.LocationUpdatingReject,
    rr.CipheringModeCommand,
)
_OF_DAMAGE = (mm.RejectCause.INVALID_MANDATORY_INFORMATION, mm.RejectCause.MESSAGE_TYPE_UNKNOWN)
_LOCATION_SERVICES = 12  # a protocol discriminator
_PROTOCOLS = (Discriminator.SMS, Discriminator.SS, _LOCATION_SERVICES)


def may_be_unsolicited(message: Message | None) -> bool:
    """Whether an MS may open a connection with `message` though no step has ordered it."""
    if isinstance(message, mm.CmServiceRequest):
        return message.service_type in _SERVICES
    return isinstance(message, mm.LocationUpdatingRequest)


def interference(name: str) -> str:
    """The reason for which a request of this name makes a test item inconclusive."""
    return f"an unsolicited {name} has interfered with the step"


class Unsolicited:
    """Counts the requests, and rejects those that come on a connection which a case is using."""

    def __init__(self, triggers: Triggers, send: Callable[[Message], None]) -> None:
        self._triggers, self._send = triggers, send
        self.names: list[str] = []
        self.latest_at = -math.inf
        self.has_redialled = False
        self.new_connection()

    def new_connection(self) -> None:
        self._is_open = self._request_pending = self._awaits_setup = self._has_rejected = False

    @property
    def handlers(self) -> tuple[Handler, ...]:
        name = Default.UNSOLICITED_REQUESTS
        return (
            Handler(name, self._is_unsolicited, self._reject),
            Handler(name, self._follows_rejection, self._end_transaction),
        )

    def count_request(self, request: Message, time: float) -> None:
        self.has_redialled |= getattr(request, "service_type", None) in CALLS
        self.count(request.NAME, time)

    def count(self, name: str, time: float) -> None:
        self.names.append(name)
        self.latest_at = time
        if len(self.names) > _MOST_IN_AN_ITEM:
            raise BenchError(
                f"the MS does not come to rest: it has made {len(self.names)} unsolicited "
                f"requests, the last a {name}"
            )

    def sent(self, message: Message) -> None:
        """By a step."""
        if isinstance(message, _ANSWERS):
            self.answered()
        self._awaits_setup &= not isinstance(message, mm.CmServiceReject)

    def received(self, message: Message) -> None:
        """For the steps. The trigger of a first message ends when its step has taken it."""
        was_open, self._is_open = self._is_open, True
        if isinstance(message, _REQUESTS):
            service = getattr(message, "service_type", None)
            self._request_pending, self._awaits_setup = True, service in CALLS
            if was_open:
                self._triggers.discard(self._triggers.requesting(service))
        elif isinstance(message, cc.Setup | cc.EmergencySetup):
            self._awaits_setup = False

    def answered(self) -> None:
        self._request_pending = False

    def _is_unsolicited(self, received: Received[Any]) -> bool:
        request = received.valid_message
        if not (isinstance(request, mm.CmServiceRequest) and request.service_type in _SERVICES):
            return False
        # MM asks for one connection at a time (TS 24.008 4.5.1.1), and there is nothing to redial
        # while a call that has been requested is yet to begin.
        too_soon = self._request_pending or (self._awaits_setup and request.service_type in CALLS)
        return self._is_open and not (too_soon or self._triggers.requesting(request.service_type))

    def _reject(self, received: Received[Any]) -> None:
        assert received.message
        self._has_rejected = True
        self.count_request(received.message, received.time)
        self._send(REJECTION)

    def _follows_rejection(self, received: Received[Any]) -> bool:
        """A request that crosses the start of ciphering counts as accepted (4.5.1.1)."""
        if not self._has_rejected:
            return False
        message = received.valid_message
        if isinstance(message, UnknownMessage):
            return message.protocol in _PROTOCOLS
        if isinstance(message, mm.MmStatus):
            return message.cause not in _OF_DAMAGE
        return isinstance(message, mm.CmServiceAbort | supplementary.SupplementaryMessage)

    def _end_transaction(self, received: Received[Any]) -> None:
        if isinstance(message := received.message, supplementary.Register):
            self._send(supplementary.SupplementaryReleaseComplete(ti=message.ti, ti_flag=1))
