"""A transaction of CC, SS, SMS, GCC or BCC, as the SS sees it (TS 24.007 11.2.3.1.3)."""

from dataclasses import replace
from typing import Any, TypeVar

from ...codec.message import TransactionMessage
from .expected import Expected
from .messages import send_on
from .patterns import Where
from .rows import Step
from .steps import Steps
from .timers import Tolerance

T = TypeVar("T", bound=TransactionMessage)

ALL_TIS = tuple(range(7))
_ANY_TI = Where("000 to 110", lambda ti: ti in ALL_TIS)


class Transaction:
    """A transaction of any protocol. It puts the TI into what is sent, and checks it in what comes.

    It is `incoming` if the network has begun it. `header` holds any further field that every
    message of the transaction has. The protocol of a message decides its link.
    """

    def __init__(
        self,
        ss: Steps[Any],
        *,
        incoming: bool = False,
        ti: int = 0,
        **header: Any,
    ) -> None:
        self.ss, self.incoming, self.ti = ss, incoming, ti
        self._header = header

    def _pattern(self, elements: dict[str, Any]) -> dict[str, Any]:
        """Of an uplink message. Known failures match its text, so the order must not change."""
        header = self._header | {"ti": self.ti, "ti_flag": int(self.incoming)}
        return header | elements if self._header else elements | header

    def addressed(self, message: T) -> T:
        """The message as the SS sends it in this transaction."""
        return replace(message, **self._header, ti=self.ti, ti_flag=int(not self.incoming))

    def send(self, step: Step, message: TransactionMessage) -> None:
        """Send a message with the TI of this transaction."""
        send_on(self.ss, step, self.addressed(message), self.ss.link_for(message))

    def expected(self, step: Step, kind: type[T], **elements: Any) -> Expected[T]:
        """A row with the TI of this transaction, for `expect_one_of` and `expect_in_any_order`."""
        return Expected(step, kind, **self._pattern(elements))

    def expect(self, step: Step, kind: type[T], **elements: Any) -> T:
        """The next message is a `kind` with the TI of this transaction. It is returned."""
        return self.ss.expect(step, kind, **self._pattern(elements))

    def expect_optional(
        self, step: Step, kind: type[T], *, seconds: float | None = None, **elements: Any
    ) -> T | None:
        """A `kind` with the TI of this transaction may come next, within `seconds`."""
        return self.ss.expect_optional(step, kind, seconds=seconds, **self._pattern(elements))

    def expect_on_expiry(
        self, wait: Step, step: Step, timer: Tolerance, kind: type[T], **elements: Any
    ) -> T:
        """The next message is this one, and comes within the tolerance of `timer`."""
        return self.ss.expect_on_expiry(wait, step, timer, kind, **self._pattern(elements))

    @property
    def first_header(self) -> dict[str, Any]:
        """The pattern of the header with which the MS begins a transaction."""
        return self._header | {"ti": _ANY_TI, "ti_flag": 0}

    def expect_first(self, step: Step, kind: type[T], **elements: Any) -> T:
        """The message with which the MS begins the transaction, and which gives it its TI."""
        message = self.ss.expect(step, kind, **self.first_header | elements)
        self.ti = message.ti
        return message
