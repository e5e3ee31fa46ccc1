"""The SMS entity, as far as the request for its MM connection."""

from ..codec.message import TransactionMessage
from ..codec.mm import ServiceType
from .equipment import Equipment
from .interfaces import CmEntity, ConnectionRequest, Mm, Transaction, TransactionId

_PROTOCOL = 0b1001  # TS 24.007 11.2.3.1.1


class ShortMessages(CmEntity, Transaction):
    """The MS lacks the protocol of TS 24.011, so it releases a connection that it is granted."""

    def __init__(self, me: Equipment) -> None:
        self.me = me
        self._requested = False

    def wire(self, *, mm: Mm) -> None:
        self.mm = mm
        mm.register(self, _PROTOCOL)

    @property
    def transaction_id(self) -> TransactionId:
        return TransactionId(_PROTOCOL, 0)

    def submit(self) -> None:
        if not self._requested:
            self._requested = True
            self.mm.request_connection(ConnectionRequest(ServiceType.SHORT_MESSAGE_SERVICE, self))

    def on_connection_established(self) -> None:
        self._requested = False
        self.mm.release_connection(self)

    def on_request_failed(self) -> None:
        self._requested = False

    def on_message(self, message: TransactionMessage) -> None:
        """The connection is released before a message can come."""

    def on_connection_lost(self) -> None:
        """The connection is released before it can be lost."""
