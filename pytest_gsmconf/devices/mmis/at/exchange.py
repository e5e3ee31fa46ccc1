"""A command on its way to the modem, and what has come of it."""

from collections.abc import Callable
from dataclasses import dataclass, field
from enum import Enum, auto

from ....mmi import BenchError
from . import results
from .dialogue import masked
from .time_limits import SWITCHING_SECONDS, time_limit

# In place of a result.
LOST = "nothing, as its port broke down"


class Pace(Enum):
    PROMPT = auto()  # a setting or a question, which does no harm if it is repeated
    SWITCH = auto()  # of power, the SIM or the network: slow, but it may be repeated too
    SWITCH_ON = auto()  # as SWITCH, but the modem may restart in place of a result
    NETWORK = auto()  # the result may wait for the network
    CALL = auto()  # as NETWORK, but it may be CONNECT or NO CARRIER, and any character aborts


@dataclass(eq=False)
class Command:
    line: str
    pace: Pace = Pace.PROMPT
    on_result: Callable[["Command"], None] | None = None
    # Whether a modem that has just woken gets more chances to accept it.
    needed: bool = False
    # Whether a result is only a passing state. By default the channel decides that.
    repeat_if: Callable[["Command", str], bool] | None = None
    on_sent: Callable[[], None] | None = None
    # Whether the case stands still until the result, so that the network answers nothing.
    holds_case: bool = False
    # All that came while it ran, since an unsolicited line looks like any other.
    reply: list[str] = field(default_factory=list, init=False)
    result: str | None = field(default=None, init=False)
    first_sent: float | None = field(default=None, init=False)

    @property
    def time_limit(self) -> float:
        """In air time. The device file's `reply_seconds` applies where that is longer."""
        switches = self.pace in (Pace.SWITCH, Pace.SWITCH_ON)
        return max(time_limit(self.line), SWITCHING_SECONDS * switches)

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
            return f"the AT port broke down before the modem answered {masked(self.line)}"
        return self.quote(self.result)

    def quote(self, result: str | None) -> str:
        return f"the modem answered {result!r:.80} to {masked(self.line)}"


def insist(command: Command) -> None:
    if command.refused:
        raise BenchError(str(command))
