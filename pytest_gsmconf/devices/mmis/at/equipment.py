"""Asking a modem what it is (TS 27.007 5.1 to 5.4)."""

import math
import re
from collections.abc import Iterable
from contextlib import suppress

from ....mmi import BenchError
from ....radio.clock import Clock
from ....realtime.scaled_clock import ScaledClock
from .channel import Channel
from .exchange import Command

_QUERIES = {"maker": "+CGMI", "model": "+CGMM", "firmware": "+CGMR", "imei": "+CGSN"}
# No report names these.
_QUERIES |= {"imsi": "+CIMI", "pin": "+CPIN?"}
_UNSOLICITED = re.compile(r"[+^%*#$][A-Z]+\b.*|RING|NO CARRIER|BUSY|NO ANSWER")
_LONGEST = 200


def ask_equipment(channel: Channel, clock: Clock, names: Iterable[str]) -> dict[str, str] | None:
    """What the modem tells, or None while it is busy. This is for the time between two items."""
    if not channel.awake or channel.running or channel.queue:
        return None
    assert isinstance(clock, ScaledClock)
    answers = {}
    # A modem that falls silent is woken again by the next command.
    with suppress(BenchError):
        for name in names:
            if answer := _ask(channel, clock, _QUERIES[name]):
                answers[name] = answer
    clock.pause()
    return answers


def _ask(channel: Channel, clock: Clock, query: str) -> str:
    channel.send(command := Command(f"AT{query}"))
    clock.run_until(lambda: command.result, math.inf)
    lines = [
        line.removeprefix(f"{query.rstrip('?')}:") for line in command.reply if line != command.line
    ]
    told = " ".join(line.strip(' "') for line in lines if not _UNSOLICITED.fullmatch(line))
    return "" if command.refused else told[:_LONGEST]
