"""The MMI of a modem: actions go out as commands, and signs are asked for or overheard."""

import math
from collections import deque
from collections.abc import Iterable

from ....mmi import (
    Action,
    AlertingTone,
    AnyNotification,
    Audio,
    BenchError,
    CalledNumber,
    CannotTell,
    Dial,
    DtmfTone,
    JoinCall,
    Notified,
    PressKey,
    QueuedMmi,
    Receipt,
    RequestRefused,
    Ringing,
    Sign,
    StartCall,
    Talking,
)
from ....pics import Service
from ....pics.pixit import Pixit
from ....realtime.scaled_clock import ScaledClock
from . import reports
from .actions import Actions
from .channel import MAX_REPLY_LINES, Channel
from .commands import Commands, missing
from .equipment import Questions
from .exchange import Command, insist
from .sim import Sim

_QUERIES: dict[type[Sign], str] = {
    AlertingTone: "list_calls",
    Ringing: "list_calls",
    CalledNumber: "list_calls",
    Notified: "list_groups",
    AnyNotification: "list_groups",
    DtmfTone: "dtmf_tone",
    Talking: "talking",
    Audio: "audio",
}
_FLAGS = (DtmfTone, Talking, Audio)
# An unsolicited line counts for this long, which is more than lies between two questions.
_FRESH_SECONDS = 2.0


class ModemMmi(QueuedMmi):
    def __init__(self, channel: Channel, clock: ScaledClock, pixit: Pixit) -> None:
        self._channel = channel
        self._clock = clock
        self._commands = Commands(pixit.at_commands)
        self._sim = Sim(clock, pixit)
        self._actions = Actions(channel, clock, self._commands, pixit, self._sim)
        sim_query = self._commands.line("sim_state") if "sim_state" in self._commands else ""
        self._questions = Questions(channel, clock, self._sim, sim_query)
        self._action: Action | None = None
        self._request: Command | None = None
        self._query: Command | None = None
        self._heard: deque[tuple[float, str]] = deque(maxlen=MAX_REPLY_LINES)
        self._shown: set[Sign] = set()
        # What the modem last said. It stands in while the modem cannot be asked.
        self._flags: dict[type[Sign], bool] = {}
        channel.on_line, channel.is_premature = self._hear, self._sim.has_put_off

    @property
    def receipt(self) -> Receipt:
        return self._actions.receipt

    def ready(self) -> bool:
        return self._channel.ready()

    def behind(self) -> bool:
        return self._channel.behind

    def perform(self, action: Action) -> None:
        self._heard.clear()
        self._shown.clear()
        self._action = action
        self._actions.perform(action)
        if isinstance(action, JoinCall | StartCall):
            self._request = self._actions.latest

    def shows(self, sign: Sign) -> bool:
        if isinstance(sign, RequestRefused):
            return self._request is not None and self._request.refused
        if type(sign) not in _QUERIES:
            raise CannotTell(f"there is no AT command to look for {sign}")
        if (name := _QUERIES[type(sign)]) not in self._commands:
            raise CannotTell(missing(name))
        query = self._query = Command(self._commands.line(name), needed=True, holds_case=True)
        since = self._clock.now - _FRESH_SECONDS

        def overheard() -> bool:
            lines = (line for time, line in self._heard if time >= since)
            fresh = sign not in self._shown and any(_says(sign, query, each) for each in lines)
            return fresh or (self._channel.held_up and self._flags.get(type(sign), False))

        # A line that is overheard also ends the wait behind a command that has no result yet.
        if not overheard():
            self._actions.setting_up.before_call()
            self._channel.send(query)
            self._clock.run_until(lambda: query.result or overheard(), math.inf)
            self._channel.withdraw(query)
        if shown := overheard() or self._read_reply(sign, query):
            self._shown.add(sign)
        else:
            self._shown.discard(sign)
            self._heard = deque(
                (each for each in self._heard if not _says(sign, query, each[1])), MAX_REPLY_LINES
            )
        return shown

    def doubt(self, *, failed: bool) -> str | None:
        """A modem that has stopped answering explains a silence."""
        channel = self._channel
        if channel.queue and (failed or not channel.awake):
            return f"{channel.obstacle()}, so {channel.queue[0].line} was not sent"
        if failed and channel.running and channel.running is not self._query:
            return channel.obstacle()
        return None

    def sim_problem(self, *, failed: bool) -> str | None:
        action = self._action
        emergency = isinstance(action, Dial) and action.service is Service.TS12
        if self._sim.is_expected and not emergency and (failed or self._sim.is_suspect):
            return self._questions.sim_problem()
        return None

    def equipment(self, names: Iterable[str]) -> dict[str, str] | None:
        return self._questions.equipment(names)

    def unplug(self) -> None:
        self._sim.note_power(on=False)
        self._channel.close()

    def plug_in(self) -> None:
        self._sim.note_power(on=True)
        self._actions.setting_up.after_power_on()
        self._channel.restart()

    def close(self) -> None:
        self._channel.close()

    def _hear(self, line: str) -> None:
        self._sim.hear(line)
        self._actions.hear(line)
        for kind in _FLAGS:
            if (name := _QUERIES[kind]) in self._commands:
                state = reports.flag(self._commands.line(name), line)
                self._flags[kind] = self._flags.get(kind, False) if state is None else state
        # What crosses an action on the line tells of the time before it.
        latest = self._actions.latest
        crossing = bool(self._channel.queue) or (latest is not None and latest.result is None)
        if not crossing or isinstance(self._action, Dial | PressKey | None):
            self._heard.append((self._clock.now, line))

    def _read_reply(self, sign: Sign, query: Command) -> bool:
        insist(query)
        reports.check_readable(query.reply)
        if isinstance(sign, _FLAGS):
            states = {reports.flag(query.line, line) for line in query.reply} - {None}
            if not states:
                raise BenchError(f"the modem's reply to {query.line} gives neither 0 nor 1")
        calls = [call for call in reports.calls(query.reply) if not call.incoming]
        if isinstance(sign, CalledNumber) and any(not call.numbers for call in calls):
            raise BenchError(f"the modem's reply to {query.line} leaves out the number")
        return any(_says(sign, query, line) for line in query.reply)


def _says(sign: Sign, query: Command, line: str) -> bool:
    if isinstance(sign, _FLAGS):
        return bool(reports.flag(query.line, line))
    if isinstance(sign, AnyNotification):
        return reports.notified_call(line) is not None
    return sign in reports.signs(line)
