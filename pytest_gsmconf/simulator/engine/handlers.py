"""Default handlers, which deal with what no step wants. They are the "defaults" of TTCN-3."""

from collections.abc import Callable
from contextlib import AbstractContextManager, ExitStack
from dataclasses import dataclass
from enum import Enum, auto
from typing import Any

from ...codec import Message
from ...mmi import BenchError
from .received import Received


class Default(Enum):
    """The name of a default handler."""

    MEASUREMENT_REPORTS = auto()
    CLASSMARK_CHANGES = auto()
    GPRS_REQUESTS = auto()
    UNSOLICITED_REQUESTS = auto()
    STATUS_ENQUIRIES = auto()
    CALL_NOTIFICATIONS = auto()
    SAPI_3_LINK = auto()
    TALKER_LINK_RELEASE = auto()


def _ignore(received: Received[Any]) -> None:
    pass


@dataclass(frozen=True)
class Handler:
    """`accepts` only looks, and `handle` acts. Several handlers may share a name."""

    name: Default
    accepts: Callable[[Received[Any]], object]
    handle: Callable[[Received[Any]], object] = _ignore
    # What comes twice a second would drown the trace, so it is left to the capture.
    is_traced: bool = True


def ignoring(name: Default, *kinds: type[Message]) -> Handler:
    """A handler that passes over correctly coded messages of these kinds."""
    return Handler(name, lambda received: isinstance(received.valid_message, kinds))


class Handlers:
    """A stack: the handler that was activated last is asked first."""

    def __init__(self) -> None:
        self._stack: list[Handler] = []
        self._suspended: tuple[Default, ...] = ()

    def activate(self, *handlers: Handler) -> None:
        self._stack[:0] = reversed(handlers)

    def is_suspended(self, name: Default) -> bool:
        return name in self._suspended

    def suspended(self, *names: Default) -> AbstractContextManager[object]:
        """They are suspended at once, and resume at the end of the `with` block."""
        if not names or not all(isinstance(name, Default) for name in names):
            raise BenchError(f"suspended takes members of Default, and not {names!r}")
        block = ExitStack()
        block.callback(self._resume, self._suspended)
        self._suspended += names
        return block

    def _resume(self, still_suspended: tuple[Default, ...]) -> None:
        self._suspended = still_suspended

    def find(self, received: Received[Any]) -> Handler | None:
        for handler in self._stack:
            if handler.accepts(received) and handler.name not in self._suspended:
                return handler
        return None
