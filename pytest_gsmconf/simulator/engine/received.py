"""Something that has come from the MS: a message, an access burst or an event of layer 2."""

from dataclasses import dataclass
from typing import Generic, TypeVar

from ...codec import Message
from ...radio.links import MAIN_LINK, LinkId
from .trace import Event

# Where and how something came, in the terms of its radio.
Origin = TypeVar("Origin")


@dataclass(slots=True)
class Received(Generic[Origin]):
    """`time` is that of the clock. `flaw` is a coding error that is not waived.

    The message has its protocol, and the transaction identifier if that protocol has one.
    """

    time: float
    event: Event
    origin: Origin
    message: Message | None = None
    flaw: str | None = None
    link: LinkId = MAIN_LINK

    @property
    def valid_message(self) -> Message | None:
        """The message, if it is correctly coded."""
        return None if self.flaw else self.message

    def __str__(self) -> str:
        return str(self.event) + (f": {self.flaw}" if self.flaw else "")
