"""The commands that prepare a modem: at the start, and whenever it may have restarted.

The PIXIT's command `setup` may hold two parts that must not simply be repeated. +CFUN would switch
on an MS that a case has switched off, or restart it again and again. A wrong PIN would block the
card at the third attempt, so +CPIN is sent only if the SIM asks for it, and never after it failed.
"""

import re
from collections.abc import Generator, Iterator

from ....mmi import BenchError
from . import results
from .channel import Channel
from .commands import Commands
from .exchange import Command, insist
from .sim import Sim, SimState, answer_to, state_in

_SETTINGS = ("error_format", "hang_up_control", "ring_format", "dial_returns")
_PIN = re.compile(r"\+CPIN *=[^;]*;?", re.IGNORECASE)
_SWITCH = re.compile(r"\+CFUN *=[^;]*;?", re.IGNORECASE)
# These present a code too, and count the failures (TS 27.007 7.4, 7.5).
# They are sent in the first set-up only, as the card keeps their effect.
_PASSWORD = re.compile(r"\+(CPIN2|CPWD|CLCK) *=[^;]*;?", re.IGNORECASE)
# The lines with a code that was not accepted. A card outlasts the port, and so does this.
_UNACCEPTED: set[str] = set()


class SettingUp:
    def __init__(self, channel: Channel, commands: Commands, sim: Sim) -> None:
        self._channel, self._commands, self._sim = channel, commands, sim
        self._own = commands.line("setup") if "setup" in commands else ""
        self._is_first = True
        self._may_be_forgotten = False
        self.ath_works = True
        channel.setup = self._sequence

    def after_power_on(self) -> None:
        """The bench has given the modem power, so it starts as it did at first."""
        self._is_first = self._may_be_forgotten = True

    def after_switch_on(self) -> None:
        self._may_be_forgotten = True
        self._channel.set_up_again()

    def before_call(self) -> None:
        """A modem may restart some time after its OK, and silently. By now that is over."""
        if self._may_be_forgotten:
            self._may_be_forgotten = False
            self._channel.set_up_again()

    def await_sim(self) -> None:
        """Many modems answer a plain ERROR to a command that needs the SIM, until they have it."""
        if self._sim.may_be_starting and "sim_state" in self._commands:
            self._channel.send(self._sim.query(self._commands.line("sim_state"), patient=True))

    def hear(self, line: str) -> None:
        wants_pin = line.startswith("+CPIN") and state_in(line) is SimState.WANTS_PIN
        if wants_pin and _PIN.search(self._own) and self._channel.is_ready:
            self._channel.set_up_again()

    def _sequence(self) -> Iterator[Command]:
        """Each command is made when the one before has its result."""
        line = self._own if self._is_first else _PASSWORD.sub("", _SWITCH.sub("", self._own))
        if _PIN.search(line):
            # The SIM has no power before +CFUN, and cannot say then whether it wants the PIN.
            if switch := _SWITCH.search(line):
                yield Command(f"AT{switch[0].rstrip(';')}", on_result=insist, needed=True)
                line = _SWITCH.sub("", line)
            if not (yield from self._asks_for_pin()):
                line = _PIN.sub("", line)
        if (line := line.rstrip("; "))[2:]:
            yield self._own_command(line)
        self._is_first = False
        for name in filter(self._commands.__contains__, _SETTINGS):
            yield (setting := Command(self._commands.line(name)))
            if name == "hang_up_control":
                self.ath_works = not setting.refused
        if "sim_state" in self._commands:
            yield self._sim.query(self._commands.line("sim_state"), patient=False)

    def _asks_for_pin(self) -> Generator[Command, None, bool]:
        """A modem that cannot tell gets the PIN once, at the start."""
        if "sim_state" not in self._commands:
            return self._is_first
        yield (query := self._sim.query(self._commands.line("sim_state"), patient=True))
        state = state_in(answer_to(query, query.result or ""))
        return state is SimState.WANTS_PIN or (state is SimState.UNKNOWN and self._is_first)

    def _own_command(self, line: str) -> Command:
        if not (_PIN.search(line) or _PASSWORD.search(line)):
            # A modem that has kept a setting may refuse it the second time.
            return Command(
                line, on_result=insist if self._is_first else None, needed=self._is_first
            )
        code = "".join(_PIN.findall(line)).rstrip(";") or line
        if code in _UNACCEPTED:
            raise BenchError(
                "the PIN or password in at_commands.setup was not accepted, and is not sent again"
            )
        _UNACCEPTED.add(code)

        def note_result(command: Command) -> None:
            if not command.refused or results.is_busy(command.result or ""):
                _UNACCEPTED.discard(code)
            insist(command)

        return Command(line, on_result=note_result, repeat_if=self._was_not_presented)

    def _was_not_presented(self, command: Command, result: str) -> bool:
        return results.is_busy(result) and self._sim.is_starting(result)
