"""The layers below RRC: one cell, its common channels, and the DPCHs that the SS activates.

A DCCH message crosses only while the UE is synchronised to an active channel. Until then it waits,
as RLC would repeat it.
"""

from collections import deque
from collections.abc import Callable
from math import ceil
from typing import cast

from ...mmi import BenchError, CannotTell
from ...radio.clock import Clock, Timer
from ...radio.uu import Dpch, FullUuUser, SpeechPath, UtranCell, UuUser

# The signalling radio bearers of 3.4 kbit/s carry 16 octets in each TTI.
TTI_SECONDS = 0.04
_TTI_OCTETS = 16
_CELL_SEARCH_SECONDS = 1.0
# Layer 1 judges the downlink for this long before it reports "in sync" (TS 25.214 4.3.1.2).
_SYNC_SECONDS = 0.04
# It judges 160 ms before it reports "out of sync", and RRC waits for N313, or 20, such frames.
OUT_OF_SYNC_SECONDS = 0.36
# An RRC message of a speech call has some hundred octets, and a few wait at a time.
MOST_OCTETS = 4096
MOST_WAITING = 1000


class _Queue:
    """Messages in one direction of one logical channel, each taking its time on the air."""

    def __init__(self, clock: Clock, is_open: Callable[[], bool]) -> None:
        self._clock, self._is_open = clock, is_open
        self._waiting: deque[tuple[int, Callable[[], None]]] = deque()
        self._timer = Timer()

    def put(self, size: int, arrived: Callable[[], None]) -> None:
        if len(self._waiting) >= MOST_WAITING:
            raise BenchError(f"the UE floods the bench: {MOST_WAITING} RRC messages wait")
        self._waiting.append((size, arrived))
        self.update()

    def clear(self) -> None:
        self._waiting.clear()
        self.update()

    def update(self) -> None:
        if not (self._waiting and self._is_open()):
            self._timer.stop()
        elif not self._timer.running:
            ttis = max(1, ceil(self._waiting[0][0] / _TTI_OCTETS))
            self._timer = self._clock.after(ttis * TTI_SECONDS, self._deliver)

    def _deliver(self) -> None:
        _, arrived = self._waiting.popleft()
        self.update()
        arrived()


class VirtualUu:
    """The UE sees a `Uu`. The other methods are the SS's."""

    def __init__(self, clock: Clock) -> None:
        self._clock = clock
        self._user: UuUser | None = None
        self._cell: UtranCell | None = None
        self._listener: Callable[[str, bytes], None] | None = None
        self._active: set[Dpch] = set()
        self._tuned: Dpch | None = None
        self._in_sync: Callable[[], None] | None = None
        self._synchronised = False
        self._search, self._sync, self._loss = Timer(), Timer(), Timer()
        self._queues = {
            # A UE in CELL_DCH neither reads the FACH nor uses the RACH.
            "UL-CCCH": _Queue(clock, lambda: self._cell is not None and self._tuned is None),
            "DL-CCCH": _Queue(clock, lambda: self._cell is not None and self._tuned is None),
            "PCCH": _Queue(clock, lambda: self._cell is not None),
            "UL-DCCH": _Queue(clock, lambda: self._synchronised),
            "DL-DCCH": _Queue(clock, lambda: self._synchronised),
        }

    def attach(self, user: UuUser) -> None:
        self._user = user
        self._start_search()

    def send(self, channel: str, octets: bytes) -> None:
        if channel not in ("UL-CCCH", "UL-DCCH"):
            raise BenchError(f"a UE sends on UL-CCCH or UL-DCCH, not on {channel!r:.40}")
        if not isinstance(octets, bytes | bytearray) or len(octets) > MOST_OCTETS:
            raise BenchError(f"an RRC message is bytes, of at most {MOST_OCTETS} octets")
        sent = bytes(octets)

        def arrived() -> None:
            if self._listener:
                self._listener(channel, sent)

        self._queues[channel].put(len(sent), arrived)

    def tune(self, dpch: Dpch | None, in_sync: Callable[[], None] | None = None) -> None:
        if not isinstance(dpch, Dpch | None):
            raise BenchError(f"a UE tunes to a Dpch or to None, not to {dpch!r:.40}")
        self._tuned, self._in_sync, self._synchronised = dpch, in_sync, False
        self._sync.stop()
        self._loss.stop()
        # Leaving the dedicated channel releases RLC, and entering one ends the random access.
        for channel in ("UL-CCCH", "DL-CCCH") if dpch else ("UL-DCCH", "DL-DCCH"):
            self._queues[channel].clear()
        self._update()

    @property
    def tuned(self) -> Dpch | None:
        return self._tuned

    def switch_on(self, cell: UtranCell, listener: Callable[[str, bytes], None]) -> None:
        """`listener` gets the logical channel and the octets of each uplink message."""
        self.switch_off()
        self._cell, self._listener = cell, listener
        self._start_search()
        self._update()

    def switch_off(self) -> None:
        self._cell = self._listener = None
        self._active.clear()
        self._search.stop()
        self._loss.stop()
        for queue in self._queues.values():
            queue.clear()
        self._update()

    def activate(self, dpch: Dpch) -> None:
        self._active.add(dpch)
        self._update()

    def deactivate(self, dpch: Dpch) -> None:
        self._active.discard(dpch)
        self._update()

    def interrupt(self, dpch: Dpch) -> None:
        """Deactivate a channel under the UE, whose layer 1 then says so."""
        user = self._user_with("out_of_sync", BenchError)
        if self._tuned == dpch:
            self._loss = self._clock.after(OUT_OF_SYNC_SECONDS, user.out_of_sync)
        self.deactivate(dpch)

    def page(self, octets: bytes, sent: Callable[[], None]) -> None:
        """As `transmit`. A UE in CELL_DCH does not read the PCH."""
        user = self._user_with("receive_paging", BenchError)

        def arrived() -> None:
            sent()
            if self._tuned is None:
                user.receive_paging(octets)

        self._queues["PCCH"].put(len(octets), arrived)

    def speech_path(self, dpch: Dpch | None) -> SpeechPath:
        """What gets through on `dpch`. Raises `CannotTell`."""
        path: object = self._user_with("speech_path", CannotTell).speech_path()
        if not isinstance(path, SpeechPath):
            raise BenchError(f"speech_path() returns a SpeechPath, not {path!r:.40}")
        return path if self._synchronised and self._tuned == dpch else SpeechPath()

    def _user_with(self, method: str, lack: type[BenchError]) -> FullUuUser:
        if not hasattr(self._user, method):
            raise lack(f"what the UE has attached to bench.uu has no method {method}()")
        return cast(FullUuUser, self._user)

    def transmit(self, channel: str, octets: bytes, sent: Callable[[], None]) -> None:
        """`sent` is called as the message arrives, before the UE acts on it."""

        def arrived() -> None:
            sent()
            if self._user:
                self._user.receive(channel, octets)

        self._queues[channel].put(len(octets), arrived)

    def _start_search(self) -> None:
        user, cell = self._user, self._cell
        self._search.stop()
        if user is not None and cell is not None:
            self._search = self._clock.after(_CELL_SEARCH_SECONDS, lambda: user.cell_found(cell))

    def _update(self) -> None:
        if self._tuned not in self._active:
            self._synchronised = False
            self._sync.stop()
        elif not (self._synchronised or self._sync.running):
            self._sync = self._clock.after(_SYNC_SECONDS, self._synchronise)
        for queue in self._queues.values():
            queue.update()

    def _synchronise(self) -> None:
        in_sync, self._in_sync, self._synchronised = self._in_sync, None, True
        self._update()
        if in_sync:
            in_sync()
