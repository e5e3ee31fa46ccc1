"""CHANNEL REQUEST, until it is answered (TS 44.018 3.3.1.1.2)."""

from collections import deque
from typing import TYPE_CHECKING

from ...codec import broadcast
from ...codec.rr_elements import RequestReference
from ...radio import primitives as l1
from ...radio.clock import Timer
from ..equipment import Equipment
from ..interfaces import Purpose
from .bcch import BcchReader
from .causes import EstablishmentCauses

if TYPE_CHECKING:
    from .entity import RadioResource

# 10.5.2.29, by code.
_RETRANSMISSIONS = (1, 2, 4, 7)
_TX_INTEGER = (3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 14, 16, 20, 25, 32, 50)
# Table 3.3.1.1.2.1: S on a CCCH that is not combined and on one that is, by that code modulo 5.
_SPACING = ((55, 41), (76, 52), (109, 58), (163, 86), (217, 115))


class RandomAccess:
    def __init__(self, me: Equipment) -> None:
        self.me = me
        # Of the latest paging (10.5.2.8).
        self.channel_needed = 0
        self._sent: deque[RequestReference] = deque(maxlen=3)
        self._cause, self._octet, self._left = "", 0, 0
        self._rejected = False
        self._t3126_seconds = me.timers.t3126
        self._t3122, self._t3126 = Timer(), Timer()
        self._decks: dict[tuple[str, int], list[int]] = {}

    def wire(self, *, bcch: BcchReader, rr: "RadioResource", causes: EstablishmentCauses) -> None:
        self.bcch = bcch
        self.rr = rr
        self.causes = causes

    def cause(self, purpose: Purpose) -> str:
        return self.causes.of(purpose, self.channel_needed)

    def draw(self, what: str, count: int) -> int:
        """Each of `count` values is as likely. They are dealt as from a shuffled deck, so that no
        run of draws is lopsided by chance.
        """
        deck = self._decks.setdefault((what, count), [])
        if not deck:
            deck += self.me.random.sample(range(count), count)
        return deck.pop()

    def start(self, purpose: Purpose) -> None:
        rach = self.bcch.si3.rach
        self._sent.clear()
        timers, updates = self.me.timers, purpose is Purpose.LOCATION_UPDATING
        self._t3126_seconds = timers.t3126_of_update if updates else timers.t3126
        self._rejected = False
        if self._t3122.running and purpose is not Purpose.EMERGENCY_CALL:
            self._t3126 = self.me.clock.after(0, self.rr.leave_channel)
            return
        self._cause, self._left = self.cause(purpose), _RETRANSMISSIONS[rach.max_retransmissions]
        self._send(self.first_slots(_TX_INTEGER[rach.tx_integer]))

    def first_slots(self, tx_integer: int) -> int:
        return self.draw("first", max(tx_integer, 8))

    def further_slots(self, spacing: int, tx_integer: int) -> int:
        return spacing + self.draw("further", tx_integer)

    def _send(self, slots: int) -> None:
        free = 8 - len(self._cause)
        self._octet = int(self._cause, 2) << free | self.draw("reference", 1 << free)
        combined = self.bcch.si3.control.combined
        self.me.layer1.request(l1.SendBurst(self._octet, slots, combined=combined))

    def on_burst_sent(self, frame: int) -> None:
        si3 = self.bcch.si3
        self._sent.append(RequestReference.of(self._octet, frame))
        if self._left:
            self._left -= 1
            spacing = _SPACING[si3.rach.tx_integer % 5][si3.control.combined]
            self._send(self.further_slots(spacing, _TX_INTEGER[si3.rach.tx_integer]))
        elif not self._rejected:
            self._t3126 = self.me.clock.after(self._t3126_seconds, self._on_t3126)

    def on_reject(self, message: broadcast.ImmediateAssignmentReject) -> None:
        """3.3.1.1.3.2: an assignment may still come while T3126 runs."""
        entries = [
            (getattr(message, f"request_{n}"), getattr(message, f"wait_{n}")) for n in "1234"
        ]
        waits = [wait for request, wait in entries if self.answered_by(request)]
        if self._rejected or not waits:
            return
        self._rejected, self._left = True, 0
        self.me.layer1.request(l1.Reset(full=False))
        self._t3122 = self.me.clock.after(waits[0], lambda: None)
        if not self._t3126.running:
            self._t3126 = self.me.clock.after(self._t3126_seconds, self._on_t3126)

    def _on_t3126(self) -> None:
        if self._rejected:
            self.rr.leave_channel()
        else:
            self.rr.on_access_failed()

    def answered_by(self, reference: RequestReference) -> bool:
        return reference in self._sent

    def stop(self) -> None:
        self._t3126.stop()
        self.me.layer1.request(l1.Reset(full=False))
