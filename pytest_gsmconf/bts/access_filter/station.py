"""A base station that lets only the MS under test through to the steps."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from weakref import WeakSet

from ...codec import Message, broadcast
from ...codec.common import MobileIdentity
from ...codec.rr_elements import ChannelDescription, ChannelType, RequestReference
from ...mmi import BenchError
from ...radio.clock import Clock
from ...radio.packets import UmPacket
from ..cells import BCC, Cell
from ..interface import Activation, Answer, BaseStation, Channel, Refused, Uplink, UplinkKind
from .guests import EMERGENCY_CALL, LOCATION_UPDATING, Guests
from .visit import ANSWER_SECONDS, Host, Visit

# Where it answers: kind, timeslot and sub-channel. SDCCH/4(1) is always left to the steps.
_ON_COMBINED = tuple((ChannelType.SDCCH_4, 0, subchannel) for subchannel in (3, 2, 0))
_ELSEWHERE = tuple((ChannelType.SDCCH_8, 1, subchannel) for subchannel in range(6, 1, -1))
_TURNED_AWAY = "a phone that is not the MS under test was turned away"
_TOOK_CHANNEL = "a step has given its channel to another phone"
_WHOSE = "an access that may have come from another phone"
_IMSI_HINT = (
    "; a phone whose IMSI is not the PIXIT value imsi was turned away: if that was the MS, "
    "correct the value, and switch the MS off and on"
)


class AccessFilter(BaseStation):
    """It answers the accesses that any phone may make, and finds out whose they are.

    One of the MS under test is then handed on, with its `answer` and its true time. Any other
    access is handed on at once, and only its connection is looked at first.
    """

    _host: Host

    def __init__(self, inner: BaseStation, clock: Clock) -> None:
        self.observer, self.capabilities = inner.observer, inner.capabilities
        self._inner, self._clock = inner, clock
        self._guests = Guests()
        self._cells: dict[str, Cell] = {}
        # By carrier and channel number, which is all that a packet has.
        self._visits: dict[tuple[int, int], Visit] = {}
        self._hidden: WeakSet[Channel] = WeakSet()
        self._reserved: list[tuple[str, ChannelDescription]] = []
        self._latest: Channel | None = None
        self._handed_on: dict[int, float] = {}
        self._screened = {LOCATION_UPDATING, EMERGENCY_CALL}

    def hides(self, channel: Channel | None) -> bool:
        """Whether records about `channel` must be left out of every output."""
        return channel is not None and channel in self._hidden

    def expect_ms(self, imsi: str, tmsi: Callable[[], MobileIdentity | None]) -> None:
        self._guests.expect(imsi, tmsi)

    @contextmanager
    def standing_back(self, unsure: Callable[[str], None], cause: int | None) -> Iterator[None]:
        outer = self._screened
        self._screened = set() if cause is None else outer - {cause}
        try:
            yield
        finally:
            self._screened = outer
        if self._guests.strangers and self._guests.steps_saw_unclaimed:
            unsure(f"another phone is about, and a step has taken {_WHOSE}")

    def await_screening(self) -> None:
        visits = [visit for visit in self._visits.values() if not visit.of_steps]
        deadline = self._clock.now + 2 * ANSWER_SECONDS
        self._clock.run_until(lambda: not any(visit.undecided for visit in visits), deadline)

    def doubt(self, silent_since: float | None) -> str | None:
        if any(visit.spoils(self._host) for visit in self._visits.values()):
            return _TOOK_CHANNEL
        if self._guests.steps_saw_unclaimed:
            return f"a step has taken {_WHOSE}"
        if silent_since is not None and self._guests.unclaimed_since(silent_since):
            return "an access came, but nobody took the channel, so it may have been the MS's"
        return None

    @property
    def hint(self) -> str:
        return _IMSI_HINT if self._guests.strangers and not self._guests.own_has_come else ""

    def fit_cell(self, index: int, cell: Cell) -> Cell:
        return self._inner.fit_cell(index, cell)

    def fit(self, cell: str, description: ChannelDescription) -> ChannelDescription:
        return self._inner.fit(cell, description)

    def frame_in(self, cell: str, seconds: float) -> tuple[int, float]:
        return self._inner.frame_in(cell, seconds)

    def switch_on(
        self,
        cells: tuple[Cell, ...],
        indicate: Callable[[Uplink], None],
        capture: Callable[[UmPacket], None],
    ) -> None:
        self._drop_visitors()
        self._cells = {cell.name: cell for cell in cells}
        self._host = Host(self._clock, self._guests, indicate, capture, self._own, self._stranger)
        self._inner.switch_on(cells, self._indicated, self._captured)

    def configure(self, cell: Cell) -> None:
        if cell.control.combined != self._cells[cell.name].control.combined:
            self._drop_visitors()  # a BTS restarts for this
        self._cells[cell.name] = cell
        self._inner.configure(cell)

    def activate(self, cell: str, activation: Activation) -> Channel:
        key = self._key(cell, activation.description)
        if (last := self._visits.get(key)) and not last.admitted:
            last.drop()
        self._latest = self._inner.activate(cell, activation)
        self._visits.pop(key, None)
        return self._latest

    def grant(self, cell: str, assignment: Message, *, wait: bool = True) -> None:
        channel = self._latest
        if isinstance(assignment, broadcast.ImmediateAssignment) and channel:
            cause = assignment.request.random_access >> 5
            self._visit(channel, cause, self._handed_on.get(cause, self._clock.now), of_steps=True)
        self._inner.grant(cell, assignment, wait=wait)

    def page(self, cell: str, request: Message, imsi: str) -> None:
        self._inner.page(cell, request, imsi)

    def notify(self, cell: str, notification: Message | None, blocks: tuple[int, ...] = ()) -> None:
        self._inner.notify(cell, notification, blocks)

    def _key(self, cell: str, description: ChannelDescription) -> tuple[int, int]:
        return self._cells[cell].band.carrier(description.arfcn or 0), description.number

    def _drop_visitors(self) -> None:
        for visit in self._visits.values():
            if not visit.admitted:
                visit.drop()

    def _visit(self, channel: Channel, cause: int, time: float, *, of_steps: bool) -> Visit:
        visit = Visit(self._host, channel, cause, time, of_steps=of_steps)
        self._visits[self._key(channel.cell.name, channel.description)] = visit
        self._hidden.add(channel)
        return visit

    def _captured(self, packet: UmPacket) -> None:
        visit = self._visits.get((packet.carrier, packet.channel))
        (visit or self._host).capture(packet)

    def _indicated(self, uplink: Uplink) -> None:
        self._guests.follow_tmsi()
        if uplink.channel:
            visit = next((v for v in self._visits.values() if v.channel is uplink.channel), None)
            if visit:
                visit.receive(uplink)
            elif not self.hides(uplink.channel):
                self._host.indicate(uplink)
        elif uplink.kind is UplinkKind.BURST:
            self._accessed(uplink._replace(time=self._clock.now))
        else:
            self._host.indicate(uplink)

    def _accessed(self, burst: Uplink) -> None:
        cause, now = burst.cause, self._clock.now
        if cause in (LOCATION_UPDATING, EMERGENCY_CALL):
            self._guests.burst(burst, now, handed_on=cause not in self._screened)
        if cause in self._screened:
            self._clock.after(0, partial(self._answer, self._host, burst))
        else:
            self._handed_on[cause] = now
            self._host.indicate(burst)

    def _answer(self, host: Host, burst: Uplink) -> None:
        """With no channel to spare, the phone is left to try again."""
        name = burst.cell
        if host is not self._host or not (wanted := self._spare_channel(self._cells[name])):
            return
        self._reserved.append((name, wanted))  # the activation runs the clock
        try:
            channel = self._inner.activate(name, Activation(self._inner.fit(name, wanted)))
        except Refused:
            return
        finally:
            self._reserved.remove((name, wanted))
        assert burst.time is not None
        visit = self._visit(channel, burst.cause, burst.time, of_steps=False)
        request = RequestReference.of(burst.octets[0], burst.frame)
        assignment = broadcast.ImmediateAssignment(channel=channel.description, request=request)
        visit.burst = burst._replace(
            answer=Answer(channel, assignment, self._clock.now, visit.admit)
        )
        self._inner.grant(name, assignment, wait=False)

    def _spare_channel(self, cell: Cell) -> ChannelDescription | None:
        for kind, timeslot, subchannel in _ON_COMBINED * cell.control.combined + _ELSEWHERE:
            wanted = ChannelDescription(kind, timeslot, BCC, cell.arfcn, subchannel)
            last = self._visits.get(self._key(cell.name, wanted))
            if not (last and last.channel.active) and (cell.name, wanted) not in self._reserved:
                return wanted
        return None

    def _own(self, visit: Visit) -> None:
        self._guests.own_has_come = True
        self._hidden.discard(visit.channel)
        if visit.burst:
            self._host.indicate(visit.burst)
        else:
            visit.admit()

    def _stranger(self, visit: Visit) -> None:
        self._host.indicate(
            Uplink(UplinkKind.REMARK, visit.channel.cell.name, None, reason=_TURNED_AWAY)
        )
        if visit.of_steps:
            raise BenchError(_TOOK_CHANNEL + self.hint)
