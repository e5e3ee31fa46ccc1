"""What an MS asks for of itself: a redial, an SMS, a supplementary service, an update."""

import math
from collections.abc import Callable

from ...codec import Message, UnknownMessage, cc, mm, rr, supplementary
from ...mmi import BenchError
from .call_states import CallAsides
from .idle import Idle

# It has no effect on the SIM, and invites no second attempt (TS 24.008 4.5.1.1).
REJECTION = mm.CmServiceReject(cause=mm.RejectCause.SERVICE_OPTION_NOT_SUPPORTED)
_MOST_IN_AN_ITEM = 40

_CALLS = (mm.ServiceType.ORIGINATING_CALL, mm.ServiceType.EMERGENCY_CALL)
_OTHER_SERVICES = (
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
_SMS, _SUPPLEMENTARY, _LOCATION = 9, 11, 12  # protocol discriminators


class Unsolicited:
    """Counts them, and turns away those that come on a connection which a case is using."""

    def __init__(self, idle: Idle, send_outside_steps: Callable[[Message], None]) -> None:
        self._idle, self._send_outside_steps = idle, send_outside_steps
        self.in_calls = CallAsides(send_outside_steps)
        self.names: list[str] = []
        self.latest_at = -math.inf
        self.has_redialled = False
        self.new_connection()

    def new_connection(self) -> None:
        self._opened = self._pending = self._turned_away = self._setup_due = False
        # Of the IDENTITY REQUESTs that only keep the connection up.
        self.identities_due = 0
        # The service that the user has been told to ask for on this connection.
        self.service_due: mm.ServiceType | None = None

    def is_one(self, message: Message | None) -> bool:
        """Whether an MS may open a connection with `message` unasked."""
        if isinstance(message, mm.CmServiceRequest):
            return message.service_type in _CALLS + _OTHER_SERVICES
        return isinstance(message, mm.LocationUpdatingRequest)

    def count_request(self, request: Message, time: float) -> None:
        self.has_redialled |= getattr(request, "service_type", None) in _CALLS
        self.count(request.NAME, time)

    def count(self, name: str, time: float) -> None:
        self.names.append(name)
        self.latest_at = time
        if len(self.names) > _MOST_IN_AN_ITEM:
            raise BenchError(
                f"the MS does not come to rest: it has made {len(self.names)} requests of its own, "
                f"the last a {name}"
            )

    def sent(self, message: Message) -> None:
        if isinstance(message, _ANSWERS):
            self.answered()
        self._setup_due &= not isinstance(message, mm.CmServiceReject)
        self.in_calls.sent(message)

    def answered(self) -> None:
        self._pending = False

    def takes(self, message: Message, time: float) -> bool:
        """Deal with `message` if it is no business of the case, and say so."""
        opened, self._opened = self._opened, True
        if isinstance(message, _REQUESTS):
            # MM asks for one connection at a time (TS 24.008 4.5.1.1).
            if opened and not self._pending and self._is_unasked(message):
                self._turned_away = True
                self.count_request(message, time)
                self._send_outside_steps(REJECTION)
                return True
            self._pending = True
            self._setup_due = getattr(message, "service_type", None) in _CALLS
        elif self.in_calls.takes(message):
            return True
        elif isinstance(message, cc.Setup | cc.EmergencySetup):
            self._setup_due = False
        elif self.identities_due and isinstance(message, mm.IdentityResponse):
            self.identities_due -= 1
            return True
        elif self._turned_away:
            return self._takes_sequel(message)
        return False

    def _is_unasked(self, request: Message) -> bool:
        """There is nothing to redial while a call that has been asked for is yet to begin."""
        dialled = self._idle.prompt or self._setup_due
        services = _OTHER_SERVICES if dialled else _CALLS + _OTHER_SERVICES
        unasked = set(services) - {self.service_due}
        return isinstance(request, mm.CmServiceRequest) and request.service_type in unasked

    def _takes_sequel(self, message: Message) -> bool:
        """A request that crosses the start of ciphering counts as accepted (4.5.1.1)."""
        if isinstance(message, supplementary.Register):
            if self.in_calls.awaited is supplementary.Register:
                return False
            self._send_outside_steps(
                supplementary.SupplementaryReleaseComplete(ti=message.ti, ti_flag=1)
            )
            return True
        if not isinstance(message, UnknownMessage):
            objects = isinstance(message, mm.MmStatus) and message.cause not in _OF_DAMAGE
            ends = mm.CmServiceAbort | supplementary.SupplementaryReleaseComplete
            return objects or isinstance(message, ends)
        return message.protocol in (_SMS, _SUPPLEMENTARY, _LOCATION)
