"""The interfaces between the layers of the reference MS: one for each layer (TS 24.007).

    CC, SS, SMS, GCC/BCC     `CmEntity`, with a `Transaction` on each MM connection
    MM                       `Mm`
    RR or RRC                `Access`

A layer calls another through that layer's interface. A method whose name begins with `on_` is an
indication from below, and any other is a request from above. The interfaces of layers 1 and 2 are
in the package `radio`.

The parts within one layer know each other by their classes. So do the parts of `groups`, because a
listener uses RR without MM. The SIM, PLMN selection, the power switch and the user interface stand
beside the layers.
"""

from enum import Enum, auto
from typing import NamedTuple, Protocol

from ..codec import Message
from ..codec.bearer import BearerCapability
from ..codec.common import LocationArea, MobileIdentity
from ..codec.message import TransactionMessage
from ..codec.mm import ServiceType
from ..codec.receiving import Invalid
from ..pics import Service


class Purpose(Enum):
    """Why MM asks for an RR or RRC connection."""

    LOCATION_UPDATING = auto()
    ANSWER_TO_PAGING = auto()
    EMERGENCY_CALL = auto()
    CALL_REESTABLISHMENT = auto()
    ORIGINATING_CALL = auto()
    ANSWER_TO_NOTIFICATION = auto()
    IMSI_DETACH = auto()


class Broadcast(NamedTuple):
    """What MM takes from the serving cell. T3212 is in tenths of an hour."""

    carrier: int = 0
    attach: bool = False
    t3212: int = 0


class TransactionId(NamedTuple):
    """Each side allocates its own TI values in each protocol (TS 24.007 11.2.3.1.3)."""

    protocol: int
    ti: int
    # Whether the network began the transaction.
    incoming: bool = False

    @classmethod
    def of(cls, received: TransactionMessage) -> "TransactionId":
        return cls(received.protocol, received.ti, not received.ti_flag)


class ConnectionRequest(NamedTuple):
    """A request for an MM connection. `basic_service` is that of a call."""

    service_type: ServiceType
    # MM sets it to None if the request is withdrawn when it can no longer be aborted.
    transaction: "Transaction | None"
    basic_service: Service | None = None


class Access(Protocol):
    """RR or RRC, whichever is in use."""

    @property
    def is_utran(self) -> bool: ...

    @property
    def idle_in(self) -> LocationArea | None:
        """The location area, while the MS camps and may ask for a connection."""

    @property
    def serving_cell(self) -> Broadcast:
        """Valid while `idle_in` gives a location area."""

    @property
    def allows_reestablishment(self) -> bool: ...

    @property
    def sequence_modulus(self) -> int:
        """The modulus of N(SD) (TS 24.007 11.2.3.2.3)."""

    def connect(self, purpose: Purpose, first: Message) -> None: ...

    def send(self, message: Message) -> None: ...

    def abort(self) -> None:
        """End the connection from this side."""

    def carries(self, bearer: BearerCapability) -> bool:
        """Whether there is a traffic channel that suits `bearer`."""

    def attach_user(self, *, uplink: bool, downlink: bool) -> None: ...


class Mm(Protocol):
    """Mobility management."""

    @property
    def access(self) -> Access: ...

    @property
    def limited_service(self) -> bool: ...

    @property
    def pending_request(self) -> ConnectionRequest | None:
        """The request that MM is serving, or will serve next."""

    def register(self, entity: "CmEntity", *protocols: int) -> None:
        """Give the messages of these protocol discriminators to `entity`."""

    def request_connection(self, request: ConnectionRequest) -> None:
        """The transaction gets `on_connection_established` or `on_request_failed`."""

    def withdraw_request(self, transaction: "Transaction") -> None:
        """The transaction gets no answer to its request."""

    def open_connection(self, transaction: "Transaction") -> None:
        """Enter a connection that needs no request, such as one that the network has begun."""

    def release_connection(self, transaction: "Transaction") -> None:
        """The transaction has ended. It need not have had a connection."""

    def await_release(self) -> None:
        """If no MM connection is left, wait for the network to release the RR connection."""

    def connect(self, purpose: Purpose, first: Message) -> None:
        """Ask for an RR connection whose first message is not one of MM."""

    def restart_numbering(self) -> None:
        """Set N(SD) to 0, as on a new RR connection."""

    def send(self, message: Message) -> None: ...

    def on_access_chosen(self, access: Access) -> None:
        """The MS has taken a cell of this radio technology."""

    def on_idle(self) -> None: ...

    def on_paged(self, identity: MobileIdentity) -> None: ...

    def on_connected(self) -> None: ...

    def on_secured(self) -> None: ...

    def on_message(self, message: Message) -> None: ...

    def on_invalid(self, message: Invalid) -> None:
        """A message of MM or CM has an error in its mandatory part (TS 24.008 8.5)."""

    def on_channel_changed(self) -> None: ...

    def on_connection_ended(self, *, failed: bool) -> None: ...


class CmEntity:
    """One protocol of connection management. An entity overrides the indications that it needs."""

    def on_new_transaction(self, message: TransactionMessage) -> None:
        """A message has come whose TI belongs to no MM connection."""

    def on_invalid(self, message: Invalid) -> None:
        """A message has an error in its mandatory part."""

    def on_idle(self) -> None:
        """The MS camps, and MM has nothing to do."""

    def on_channel_changed(self) -> None:
        """The channel or its mode has changed."""


class Transaction(Protocol):
    """The user of one MM connection."""

    @property
    def transaction_id(self) -> TransactionId: ...

    @property
    def survives_interruption(self) -> bool:
        """Whether MM is to re-establish the connection after a radio link failure."""
        return False

    def on_connection_established(self) -> None: ...

    def on_request_failed(self) -> None: ...

    def on_message(self, message: TransactionMessage) -> None: ...

    def on_connection_lost(self) -> None:
        """MM has already removed the connection from its table."""
