"""Between MM and a radio technology: what each needs of the other."""

from enum import Enum, auto
from typing import Protocol

from ..codec import Message
from ..codec.bearer import BearerCapability
from ..codec.common import LocationArea, MobileIdentity


class Purpose(Enum):
    """Why a connection is asked for."""

    LOCATION_UPDATING = auto()
    ANSWER_TO_PAGING = auto()
    EMERGENCY_CALL = auto()
    CALL_REESTABLISHMENT = auto()
    ORIGINATING_CALL = auto()
    ANSWER_TO_NOTIFICATION = auto()
    IMSI_DETACH = auto()


class Access(Protocol):
    """RR or RRC. It reports to an `AccessUser`."""

    @property
    def is_utran(self) -> bool: ...

    @property
    def idle_in(self) -> LocationArea | None:
        """The location area, while the MS camps and may ask for a connection."""

    @property
    def allows_reestablishment(self) -> bool: ...

    @property
    def sequence_modulus(self) -> int:
        """Of N(SD) (TS 24.007 11.2.3.2.3)."""

    def connect(self, purpose: Purpose, first: Message) -> None: ...

    def send(self, message: Message) -> None: ...

    def abort(self) -> None:
        """End the connection from this side."""

    def carries(self, bearer: BearerCapability) -> bool:
        """Whether there is a traffic channel that suits `bearer`."""

    def attach_user(self, *, uplink: bool, downlink: bool) -> None: ...


class AccessUser(Protocol):
    """MM, as RR and RRC see it."""

    def use(self, access: Access) -> None: ...

    def on_idle(self) -> None: ...

    def on_paged(self, identity: MobileIdentity) -> None: ...

    def on_connected(self) -> None: ...

    def on_secured(self) -> None: ...

    def on_message(self, message: Message) -> None: ...

    def on_channel_changed(self) -> None: ...

    def on_connection_ended(self, *, failed: bool) -> None: ...
