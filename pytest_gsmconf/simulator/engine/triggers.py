"""What the SS has done to make the MS ask for a connection, and has had no answer to."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import NamedTuple

from ...codec.mm import ServiceType

CALLS = (ServiceType.ORIGINATING_CALL, ServiceType.EMERGENCY_CALL)
_GROUP_CALLS = (ServiceType.VOICE_GROUP_CALL, ServiceType.VOICE_BROADCAST_CALL)


class Trigger(NamedTuple):
    """A paging, or an action of the user that requests `service`."""

    time: float
    repeat: Callable[[], None]
    service: ServiceType | None = None
    # How the user takes the request back, so that it can be made again.
    withdraw: Callable[[], None] | None = None
    is_paging: bool = False

    @property
    def is_repeated_after_silence(self) -> bool:
        """An MS that has not camped yet loses it, and a second one does no harm."""
        return self.is_paging or self.withdraw is not None

    def explains(self, service: ServiceType | None) -> bool:
        """A request for the wrong kind of call is the step's to judge, too."""
        return _family(service) == _family(self.service)


def _family(service: ServiceType | None) -> ServiceType | None:
    return CALLS[0] if service in CALLS + _GROUP_CALLS else service


def can_be_withdrawn(service: ServiceType | None) -> bool:
    """Only a call can be hung up."""
    return _family(service) in CALLS


class Triggers:
    """While one is pending, an access of the MS is taken as its answer.

    The user can have one request pending for each service. A trigger without a service, such as
    paging, stands alone: the case has then stopped waiting for the others.
    """

    def __init__(self) -> None:
        self._pending: list[Trigger] = []

    def __bool__(self) -> bool:
        return bool(self._pending)

    @property
    def latest(self) -> Trigger | None:
        return self._pending[-1] if self._pending else None

    def add(self, trigger: Trigger) -> None:
        others = [each for each in self._pending if not each.explains(trigger.service)]
        self._pending = [*(each for each in others if each.service and trigger.service), trigger]

    def requesting(self, service: ServiceType | None) -> Trigger | None:
        """The action that a request for this service answers."""
        found = (each for each in self._pending if each.service and each.explains(service))
        return next(found, None)

    def discard(self, trigger: Trigger | None) -> None:
        self._pending = [each for each in self._pending if each is not trigger]

    def discard_calls(self) -> None:
        """The user has hung up, which takes back no short message or supplementary service."""
        self._pending = [
            each for each in self._pending if each.service and not can_be_withdrawn(each.service)
        ]

    def clear(self) -> None:
        self._pending = []

    @contextmanager
    def replaced(self, *triggers: Trigger) -> Iterator[None]:
        """For the enclosed steps, these are pending and no others."""
        outer, self._pending = self._pending, list(triggers)
        try:
            yield
        finally:
            self._pending = outer
