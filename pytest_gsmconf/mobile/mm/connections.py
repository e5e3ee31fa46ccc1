"""The table of MM connections, by protocol and transaction (TS 24.008 4.5).

Each CM entity registers for its protocol discriminator. A message goes to the transaction that the
table has for its protocol and TI. If there is none, it goes to the entity, which may open a
connection for it. MM therefore needs to know nothing about any CM protocol.
"""

from ...codec.message import TransactionMessage
from ...codec.receiving import Invalid
from ..interfaces import CmEntity, Transaction, TransactionId


class Connections:
    def __init__(self) -> None:
        self._entities: dict[int, CmEntity] = {}
        self._table: dict[TransactionId, Transaction] = {}

    def __len__(self) -> int:
        return len(self._table)

    @property
    def ids(self) -> list[TransactionId]:
        return list(self._table)

    @property
    def entities(self) -> list[CmEntity]:
        return list(dict.fromkeys(self._entities.values()))

    def register(self, entity: CmEntity, protocol: int) -> None:
        if protocol in self._entities:
            raise ValueError(f"the protocol discriminator {protocol:d} has two CM entities")
        self._entities[protocol] = entity

    def add(self, transaction: Transaction) -> None:
        self._table[transaction.transaction_id] = transaction

    def remove(self, transaction: Transaction) -> None:
        self._table = {key: each for key, each in self._table.items() if each is not transaction}

    def deliver(self, message: TransactionMessage) -> None:
        """A message of a protocol that has no entity is ignored (TS 24.007 11.2.3.1.1)."""
        if transaction := self._table.get(TransactionId.of(message)):
            transaction.on_message(message)
        elif entity := self._entities.get(message.protocol):
            entity.on_new_transaction(message)

    def deliver_invalid(self, message: Invalid) -> None:
        if entity := self._entities.get(message.protocol):
            entity.on_invalid(message)

    def drop_all(self) -> None:
        self._drop(list(self._table.values()))

    def interrupt(self) -> bool:
        """The radio link has failed. Say whether a connection is left to re-establish (4.5.1.6)."""
        lost = [each for each in self._table.values() if not each.survives_interruption]
        some_survive = len(lost) < len(self._table)
        self._drop(lost)
        return some_survive

    def _drop(self, transactions: list[Transaction]) -> None:
        for transaction in transactions:
            self.remove(transaction)
            transaction.on_connection_lost()
