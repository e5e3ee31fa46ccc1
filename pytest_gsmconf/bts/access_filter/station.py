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
from .connection import ANSWER_SECONDS, Connection, Context
from .identities import EMERGENCY_CALL, LOCATION_UPDATING, Identities

# Where it answers: kind, timeslot and sub-channel. SDCCH/4(1) is always left to the steps.
_ON_COMBINED = tuple((ChannelType.SDCCH_4, 0, subchannel) for subchannel in (3, 2, 0))
_ELSEWHERE = tuple((ChannelType.SDCCH_8, 1, subchannel) for subchannel in range(6, 1, -1))
_REJECTED = "a phone that is not the MS under test was rejected"
_TOOK_CHANNEL = "a step has given its channel to another phone"
_WHOSE = "an access that may have come from another phone"
_IMSI_HINT = (
    "; a phone whose IMSI is not the PIXIT value imsi was rejected: if that was the MS, "
    "correct the value, and switch the MS off and on"
)


class AccessFilter(BaseStation):
    """It answers the accesses that any phone may make, and finds out whose they are.

    One of the MS under test is then handed on, with its `answer` and its true time. Any other
    access is handed on at once, and only its connection is looked at first.
    """

    is_open_to_other_phones = True
    _context: Context

    def __init__(self, inner: BaseStation, clock: Clock) -> None:
        self.observer, self.capabilities = inner.observer, inner.capabilities
        self._inner, self._clock = inner, clock
        self._identities = Identities()
        self._cells: dict[str, Cell] = {}
        # By carrier and channel number, which is all that a packet has.
        self._connections: dict[tuple[int, int], Connection] = {}
        self._hidden: WeakSet[Channel] = WeakSet()
        self._reserved: list[tuple[str, ChannelDescription]] = []
        self._latest: Channel | None = None
        self._latest_of_ms: Connection | None = None
        self._handed_on: dict[int, float] = {}
        self._screened = {LOCATION_UPDATING, EMERGENCY_CALL}

    def hides(self, channel: Channel | None) -> bool:
        """Whether records about `channel` must be left out of every output."""
        return channel is not None and channel in self._hidden

    def expect_ms(self, imsi: str, tmsi: Callable[[], MobileIdentity | None]) -> None:
        self._identities.expect(imsi, tmsi)

    @contextmanager
    def unfiltered(self, unsure: Callable[[str], None], cause: int | None) -> Iterator[None]:
        outer = self._screened
        self._screened = set() if cause is None else outer - {cause}
        try:
            yield
        finally:
            self._screened = outer
        if self._identities.other_phones and self._identities.steps_saw_unclaimed:
            unsure(f"another phone is about, and a step has taken {_WHOSE}")

    def await_screening(self) -> None:
        connections = [
            connection for connection in self._connections.values() if not connection.of_steps
        ]
        deadline = self._clock.now + 2 * ANSWER_SECONDS
        self._clock.run_until(
            lambda: not any(connection.undecided for connection in connections), deadline
        )

    def doubt(self, silent_since: float | None) -> str | None:
        if any(connection.took_channel(self._context) for connection in self._connections.values()):
            return _TOOK_CHANNEL
        if self._identities.steps_saw_unclaimed:
            return f"a step has taken {_WHOSE}"
        if silent_since is not None and self._identities.unclaimed_since(silent_since):
            return "an access came, but nobody took the channel, so it may have been the MS's"
        if silent_since is not None and self._identities.imei_only_since(silent_since):
            return "a caller that gave only its IMEI was rejected, and it may have been the MS"
        return None

    @property
    def hint(self) -> str:
        return (
            _IMSI_HINT if self._identities.other_phones and not self._identities.ms_has_come else ""
        )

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
        self._drop_unadmitted()
        self._cells = {cell.name: cell for cell in cells}
        self._context = Context(
            self._clock, self._identities, indicate, capture, self._ms_identified, self._other_phone
        )
        self._inner.switch_on(cells, self._indicated, self._captured)

    def configure(self, cell: Cell) -> None:
        old = self._cells[cell.name]
        if (cell.carrier, cell.control.combined) != (old.carrier, old.control.combined):
            self._drop_unadmitted()  # a BTS restarts for this
        self._cells[cell.name] = cell
        self._inner.configure(cell)

    def activate(self, cell: str, activation: Activation) -> Channel:
        key = self._key(cell, activation.description)
        if (last := self._connections.get(key)) and not last.admitted:
            last.drop()
        self._latest = self._inner.activate(cell, activation)
        self._connections.pop(key, None)
        return self._latest

    def grant(self, cell: str, assignment: Message, *, wait: bool = True) -> None:
        channel = self._latest
        if isinstance(assignment, broadcast.ImmediateAssignment) and channel:
            cause = assignment.request.random_access >> 5
            self._watch(channel, cause, self._handed_on.get(cause, self._clock.now), of_steps=True)
        self._inner.grant(cell, assignment, wait=wait)

    def page(self, cell: str, request: Message, imsi: str) -> None:
        self._inner.page(cell, request, imsi)

    def notify(self, cell: str, notification: Message | None, blocks: tuple[int, ...] = ()) -> None:
        self._inner.notify(cell, notification, blocks)

    def _key(self, cell: str, description: ChannelDescription) -> tuple[int, int]:
        return self._cells[cell].band.carrier(description.arfcn or 0), description.number

    def _drop_unadmitted(self) -> None:
        for connection in self._connections.values():
            if not connection.admitted:
                connection.drop()

    def _watch(self, channel: Channel, cause: int, time: float, *, of_steps: bool) -> Connection:
        connection = Connection(self._context, channel, cause, time, of_steps=of_steps)
        self._connections[self._key(channel.cell.name, channel.description)] = connection
        self._hidden.add(channel)
        return connection

    def _captured(self, packet: UmPacket) -> None:
        connection = self._connections.get((packet.carrier, packet.channel))
        (connection or self._context).capture(packet)

    def _indicated(self, uplink: Uplink) -> None:
        self._identities.follow_tmsi()
        if uplink.channel:
            connection = next(
                (each for each in self._connections.values() if each.channel is uplink.channel),
                None,
            )
            if connection:
                connection.receive(uplink)
            elif not self.hides(uplink.channel):
                self._context.indicate(uplink)
        elif uplink.kind is UplinkKind.BURST:
            self._accessed(uplink._replace(time=self._clock.now))
        else:
            self._context.indicate(uplink)

    def _accessed(self, burst: Uplink) -> None:
        cause, now = burst.cause, self._clock.now
        if cause in (LOCATION_UPDATING, EMERGENCY_CALL):
            self._identities.burst(burst, now, handed_on=cause not in self._screened)
        if cause in self._screened:
            self._clock.after(0, partial(self._answer, self._context, burst))
        else:
            self._handed_on[cause] = now
            self._context.indicate(burst)

    def _answer(self, context: Context, burst: Uplink) -> None:
        """With no channel to spare, the phone is left to try again."""
        name = burst.cell
        if context is not self._context or not (wanted := self._spare_channel(self._cells[name])):
            return
        self._reserved.append((name, wanted))  # the activation runs the clock
        try:
            channel = self._inner.activate(name, Activation(self._inner.fit(name, wanted)))
        except Refused:
            return
        finally:
            self._reserved.remove((name, wanted))
        assert burst.time is not None
        connection = self._watch(channel, burst.cause, burst.time, of_steps=False)
        request = RequestReference.of(burst.octets[0], burst.frame)
        assignment = broadcast.ImmediateAssignment(channel=channel.description, request=request)
        connection.burst = burst._replace(
            answer=Answer(channel, assignment, self._clock.now, connection.admit)
        )
        self._inner.grant(name, assignment, wait=False)

    def _spare_channel(self, cell: Cell) -> ChannelDescription | None:
        for kind, timeslot, subchannel in _ON_COMBINED * cell.control.combined + _ELSEWHERE:
            wanted = ChannelDescription(kind, timeslot, BCC, cell.arfcn, subchannel)
            last = self._connections.get(self._key(cell.name, wanted))
            # After a link failure the MS stays on its channel, and would answer for another phone.
            in_use = last and (last.channel.active or last is self._latest_of_ms)
            if not in_use and (cell.name, wanted) not in self._reserved:
                return wanted
        return None

    def _ms_identified(self, connection: Connection) -> None:
        self._identities.ms_has_come, self._latest_of_ms = True, connection
        self._hidden.discard(connection.channel)
        if connection.burst:
            self._context.indicate(connection.burst)
        else:
            connection.admit()

    def _other_phone(self, connection: Connection) -> None:
        self._context.indicate(
            Uplink(UplinkKind.REMARK, connection.channel.cell.name, None, reason=_REJECTED)
        )
        if connection.of_steps:
            raise BenchError(_TOOK_CHANNEL + self.hint)
