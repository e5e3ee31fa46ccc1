"""What the preamble tables of GSM and UMTS have in common."""

from collections.abc import Iterator
from typing import Any

from ...codec import cc
from ...codec.cc_elements import State
from ...mmi import Answer, HangUp
from ..engine.steps import Steps
from .call import Call
from .defaults import DISCONNECT, DISCONNECT_WITH_TONES

CLEARING = (State.U11, State.U12, State.U19)


def clear(ss: Steps[Any], call: Call, first: int, state: State) -> None:
    """The options that follow U10 in each outgoing table."""
    if state is State.U12:
        call.send(f"A{first}", DISCONNECT_WITH_TONES)
    elif state is State.U19:
        call.send(f"B{first}", DISCONNECT)
        call.expect(f"B{first + 1}", cc.Release)
    else:
        ss.user(f"C{first}", HangUp())
        call.expect(f"C{first + 1}", cc.Disconnect)


def answered(ss: Steps[Any], call: Call, first: int) -> Iterator[State]:
    """Branch A, with immediate connect, or branch B."""
    if call.connects_immediately:
        call.expect(f"A{first}", cc.Connect)
    else:
        call.expect(f"B{first}", cc.Alerting)
        yield State.U7
        ss.user(f"B{first + 1}", Answer())
        call.expect(f"B{first + 2}", cc.Connect)
    yield State.U8


def run_to(state: State, states: Iterator[State]) -> None:
    if state not in states:
        raise ValueError(f"this preamble table does not pass through {state}")
