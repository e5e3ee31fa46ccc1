"""Supplementary services that belong to no call (TS 24.010 clause 3)."""

from ..codec import mm, supplementary
from ..codec.message import Discriminator, TransactionMessage
from .equipment import Equipment
from .interfaces import CmEntity, ConnectionRequest, Mm, Transaction, TransactionId

# An invoke of interrogateSS for unconditional forwarding (TS 24.080 3.6, 4.5).
_INTERROGATION = bytes.fromhex("a10b 020101 02010e 3003 040121")


class SupplementaryServices(CmEntity, Transaction):
    """The entity runs one operation at a time, with TI 0, and does not show the result."""

    def __init__(self, me: Equipment) -> None:
        self.me = me
        self.busy = False

    def wire(self, *, mm: Mm) -> None:
        self.mm = mm
        mm.register(self, Discriminator.SS)

    @property
    def transaction_id(self) -> TransactionId:
        return TransactionId(Discriminator.SS, 0)

    def query_forwarding(self) -> None:
        if not self.busy:
            self.busy = True
            service_type = mm.ServiceType.SUPPLEMENTARY_SERVICE
            self.mm.request_connection(ConnectionRequest(service_type, self))

    def on_connection_established(self) -> None:
        self.mm.send(supplementary.Register(facility=_INTERROGATION, ss_version=b"\0"))

    def on_message(self, message: TransactionMessage) -> None:
        if isinstance(message, supplementary.SupplementaryReleaseComplete):
            self.busy = False
            self.mm.release_connection(self)

    def on_new_transaction(self, message: TransactionMessage) -> None:
        """The MS takes part in no operation that the network begins."""
        self.mm.await_release()

    def on_request_failed(self) -> None:
        self.busy = False

    def on_connection_lost(self) -> None:
        self.busy = False
