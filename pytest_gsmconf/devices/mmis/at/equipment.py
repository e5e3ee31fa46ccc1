"""Asking a modem what it is (TS 27.007 5.1 to 5.6), and in what state its SIM is."""

import math
import re
from collections.abc import Iterable
from contextlib import suppress

from ....mmi import BenchError
from ....realtime.scaled_clock import ScaledClock
from . import results
from .channel import Channel
from .exchange import Command
from .sim import Sim, SimState, answer_to, state_in

_QUERIES = {"maker": "+CGMI", "model": "+CGMM", "firmware": "+CGMR", "imei": "+CGSN"}
# No report names this one, or "pin".
_QUERIES["imsi"] = "+CIMI"
_FORMS = {"imei": r"(IMEI\W*)?\d[\d -]{13,21}", "imsi": r"\d{6,15}"}
_UNSOLICITED = re.compile(r"[+^%*#$][A-Z]+\b.*|RING|NO CARRIER|BUSY|NO ANSWER")
_LONGEST = 200


class Questions:
    """They are for the time between two test items, and give None while the modem is busy."""

    def __init__(self, channel: Channel, clock: ScaledClock, sim: Sim, sim_query: str) -> None:
        self._channel, self._clock, self._sim, self._sim_query = channel, clock, sim, sim_query

    @property
    def _is_free(self) -> bool:
        channel = self._channel
        return channel.awake and not (channel.running or channel.queue)

    def equipment(self, names: Iterable[str]) -> dict[str, str] | None:
        if not self._is_free:
            return None
        answers = {}
        # A modem that falls silent is woken again by the next command.
        with suppress(BenchError):
            for name in names:
                answers[name] = self._sim_state(patient=True) if name == "pin" else self._text(name)
        self._clock.pause()
        return {name: answer for name, answer in answers.items() if answer}

    def sim_problem(self) -> str | None:
        """What the modem says now about a SIM that it cannot use."""
        state = ""
        if self._is_free and not self._channel.is_online:
            with suppress(BenchError):
                state = self._sim_state(patient=False)
            self._clock.pause()
        if state in ("", "READY"):
            return None
        return f"the SIM is not ready: the modem answered {state!r:.80} to {self._sim_query}"

    def _sim_state(self, *, patient: bool) -> str:
        """READY, the modem's line for any other state, or nothing if the modem does not tell."""
        if not self._sim_query:
            return ""
        query = self._ask(self._sim.query(self._sim_query, patient=patient))
        line = answer_to(query, query.result or "")
        return {SimState.READY: "READY", SimState.UNKNOWN: ""}.get(state_in(line), line)

    def _text(self, name: str) -> str:
        """An unsolicited line can look like any answer, but it does not come in both of two."""
        first = self._lines(name)
        second = self._lines(name) if first else []
        return " ".join(line for line in first if line in second)[:_LONGEST]

    def _lines(self, name: str) -> list[str]:
        query = _QUERIES[name]
        command = self._ask(Command(f"AT{query}"))
        replies = (line for line in command.reply if line != command.line and not command.refused)
        lines = (line.removeprefix(f"{query}:").strip(' "') for line in replies)
        return [
            line
            for line in lines
            if re.fullmatch(_FORMS.get(name, ".+"), line)
            and not (_UNSOLICITED.fullmatch(line) or results.is_greeting(line))
        ]

    def _ask(self, command: Command) -> Command:
        self._channel.send(command)
        self._clock.run_until(lambda: command.result, math.inf)
        return command
