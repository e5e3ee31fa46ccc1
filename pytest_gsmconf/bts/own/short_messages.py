"""SAPI 3, the link of short messages. It is kept up, but no case reads what it carries."""

from collections.abc import Callable

from ...codec.rr_elements import ChannelType
from ...radio.clock import Clock
from ...radio.datalink import DataLink

_SAPI = 3


class _NoLayer3:
    def __init__(self, on_frame: Callable[[], None]) -> None:
        self._on_frame = on_frame

    def frame_waiting(self) -> None:
        self._on_frame()

    def link_established(self, information: bytes) -> None: ...

    def link_data(self, octets: bytes, *, acknowledged: bool) -> None: ...

    def link_released(self) -> None: ...

    def link_failed(self, reason: str) -> None: ...


def short_message_link(clock: Clock, kind: ChannelType, on_frame: Callable[[], None]) -> DataLink:
    """It only answers, so its T200 never runs."""
    return DataLink(clock, _NoLayer3(on_frame), kind, 0, network=True, sapi=_SAPI)
