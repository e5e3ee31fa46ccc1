"""A command on its way to the modem, and what has come of it."""

from collections.abc import Callable
from dataclasses import dataclass, field
from enum import Enum, auto

from . import results

# In place of a result.
LOST = "nothing, as its port broke down"


class Pace(Enum):
    PROMPT = auto()  # a setting or a question, which does no harm if it is repeated
    NETWORK = auto()  # the result may wait for the network
    CALL = auto()  # as NETWORK, but it may be CONNECT or NO CARRIER, and any character aborts


@dataclass(eq=False)
class Command:
    line: str
    pace: Pace = Pace.PROMPT
    on_result: Callable[["Command"], None] | None = None
    # Whether a modem that has just woken gets more chances to accept it.
    needed: bool = False
    # All that came while it ran, since an unsolicited line looks like any other.
    reply: list[str] = field(default_factory=list, init=False)
    result: str | None = field(default=None, init=False)
    first_sent: float | None = field(default=None, init=False)

    @property
    def refused(self) -> bool:
        result = self.result or ""
        return results.is_refusal(result) or results.ends_call(result)

    @property
    def lost(self) -> bool:
        """Whether it is unknown if the modem has carried it out."""
        return self.result == LOST

    def __str__(self) -> str:
        if self.lost:
            return f"the AT port broke down before the modem answered {self.line}"
        return self.quote(self.result)

    def quote(self, result: str | None) -> str:
        return f"the modem answered {result!r:.80} to {self.line}"
