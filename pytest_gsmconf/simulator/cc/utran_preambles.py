"""Tables 10.1.2/1-4 and 10.1.3/1-4 of TS 34.123-1. Each yields the states as it reaches them."""

from collections.abc import Callable, Iterator
from typing import Any

from ...codec import UnknownMessage, cc
from ...codec.cc_elements import State
from ...mmi import Answer, BenchError, RefuseCalls
from ...pics import Service
from ..engine.transaction import ALL_TIS
from ..rrc import UtranSimulator
from .call import Call
from .table_parts import CLEARING, answered, clear, run_to

Preamble = Callable[[UtranSimulator], Call]
_FIRST_STEP_OF_CLEARING = 15


class UtranCall(Call):
    # The type that GSM's cases send is CC-ESTABLISHMENT in every release that has UMTS.
    unknown_message = UnknownMessage(type_code=0x20)

    @property
    def connects_immediately(self) -> bool:
        return self.ss.profile.connects_immediately(self.service, utran=True)


def _telephony(ss: UtranSimulator) -> Service:
    if "pc_Speech" not in ss.profile:
        raise BenchError("on UTRAN the SS sets up speech bearers alone, and pc_Speech is no")
    return Service.TS11


def new_utran_outgoing_call(ss: UtranSimulator) -> Call:
    """A call that is not yet dialled: an emergency call only if there is nothing else (10.1.1)."""
    return UtranCall(ss, Service.TS12 if "pc_OnlyEmergency" in ss.profile else _telephony(ss))


def new_utran_incoming_call(ss: UtranSimulator, ti: int) -> Call:
    """A speech call that is not yet offered."""
    return UtranCall(ss, Service.TS11, incoming=True, ti=ti)


def _request(ss: UtranSimulator, call: Call) -> Iterator[State]:
    ss.user(1, call.dial)
    ss.expect_service_request(1, 4, call.service_type)
    yield State.U0_1


def _outgoing_1(ss: UtranSimulator, call: Call) -> Iterator[State]:
    yield from _request(ss, call)
    ss.authenticate(5, 6)
    ss.start_integrity_protection(7, 8)
    call.expect_setup(9)
    yield State.U1
    call.send_call_proceeding(10)
    yield State.U3
    call.send(11, cc.Alerting())
    yield State.U4
    ss.set_up_speech_bearer(12)
    yield from _connect(call)


def _outgoing_3(ss: UtranSimulator, call: Call) -> Iterator[State]:
    yield from _request(ss, call)
    ss.authenticate("4a", "4b")
    ss.start_integrity_protection(5, 6)
    call.expect_setup(7)
    yield State.U1
    call.send_call_proceeding(10)
    yield State.U3
    ss.set_up_speech_bearer(11)
    call.send(12, cc.Alerting())
    yield State.U4
    yield from _connect(call)


def _outgoing_4(ss: UtranSimulator, call: Call) -> Iterator[State]:
    yield from _request(ss, call)
    ss.identify(5, 6)
    ss.authenticate("6a", "6b")
    ss.start_integrity_protection(7, 8)
    call.expect_setup(9)
    yield State.U1
    ss.set_up_speech_bearer(10)
    call.send_call_proceeding(11)
    yield State.U3
    call.send(12, cc.Alerting())
    yield State.U4
    yield from _connect(call)


def _connect(call: Call) -> Iterator[State]:
    call.send(13, cc.Connect())
    call.expect(14, cc.ConnectAcknowledge)
    yield State.U10


def _incoming_1(ss: UtranSimulator, call: Call) -> Iterator[State]:
    ss.page(1, 2)
    ss.authenticate(3, 4)
    ss.start_integrity_protection(5, 6)
    call.send_setup(7)
    yield State.U6
    call.expect_call_confirmed(8)
    yield State.U9
    yield from answered(ss, call, 9)
    ss.set_up_speech_bearer(12)
    call.send(13, cc.ConnectAcknowledge())
    yield State.U10


def _offer(ss: UtranSimulator, call: Call, **setup: Any) -> Iterator[State]:
    """Steps 1 to 6 of tables 10.1.3/2 and /4."""
    ss.page(1, 2)
    ss.authenticate("2a", "2b")
    ss.start_integrity_protection(3, 4)
    call.send_setup(5, **setup)
    yield State.U6
    call.expect_call_confirmed(6)
    yield State.U9


def _incoming_2(ss: UtranSimulator, call: Call) -> Iterator[State]:
    yield from _offer(ss, call)
    if call.connects_immediately:
        call.expect("A7", cc.Connect)
        yield State.U8
        ss.set_up_speech_bearer("A8")
    else:
        call.expect("B7", cc.Alerting)
        yield State.U7
        ss.set_up_speech_bearer("B8")
        ss.user("B9", Answer())
        call.expect("B10", cc.Connect)
        yield State.U8
    call.send(13, cc.ConnectAcknowledge())
    yield State.U10


def _incoming_4(ss: UtranSimulator, call: Call, **setup: Any) -> Iterator[State]:
    yield from _offer(ss, call, signal=False, **setup)
    ss.set_up_speech_bearer(7)
    yield from answered(ss, call, 8)
    call.send(13, cc.ConnectAcknowledge())
    yield State.U10


Table = Callable[[UtranSimulator, Call], Iterator[State]]
_OUTGOING: dict[int, Table] = {1: _outgoing_1, 3: _outgoing_3, 4: _outgoing_4}
_INCOMING: dict[int, Table] = {1: _incoming_1, 2: _incoming_2, 4: _incoming_4}


def _table(tables: dict[int, Table], clause: str, number: int) -> Table:
    if number not in tables:
        raise ValueError(f"there is no table {clause}/{number}; take one of {list(tables)}")
    return tables[number]


def outgoing(state: State, *, table: int) -> Preamble:
    """For `@preamble`: table 10.1.2/`table` up to `state`, which is then confirmed (10.1.1)."""
    steps = _table(_OUTGOING, "10.1.2", table)

    def reach(ss: UtranSimulator) -> Call:
        call = new_utran_outgoing_call(ss)
        run_to(State.U10 if state in CLEARING else state, steps(ss, call))
        if state in CLEARING:
            clear(ss, call, _FIRST_STEP_OF_CLEARING, state)
        if state is not State.U0_1:
            call.confirm_state(state)
        return call

    return reach


def _drawn_incoming_call(ss: UtranSimulator) -> Call:
    return UtranCall(ss, _telephony(ss), incoming=True, ti=ss.draw("TI", ALL_TIS))


def incoming(state: State, *, table: int, refused: bool = False) -> Preamble:
    """For `@preamble`: table 10.1.3/`table` up to `state`, which is confirmed unless transient."""
    steps = _table(_INCOMING, "10.1.3", table)
    waits_for_bearer = state is State.U9 and table == 4

    def reach(ss: UtranSimulator) -> Call:
        call = _drawn_incoming_call(ss)
        if call.connects_immediately and (waits_for_bearer or state is State.U7):
            raise BenchError(
                "the case needs a call that the user answers, the SS sets up speech bearers "
                "alone, and the PIXIT value immediate_connect_services has telephony"
            )
        if refused:
            ss.user(1, RefuseCalls())
            ss.await_operator()
            ss.await_idle(ss.idle.seconds + ss.reaction_seconds)  # for the setting to take effect
        run_to(state, steps(ss, call))
        if waits_for_bearer or state not in (State.U6, State.U9):
            call.confirm_state(state)
        return call

    return reach


def utran_active_call(ss: UtranSimulator) -> Call:
    """Run table 10.1.2/1 up to U10, and confirm the state (10.1.1)."""
    return outgoing(State.U10, table=1)(ss)


def utran_incoming_call(ss: UtranSimulator, **setup: Any) -> Call:
    """An incoming call up to U10, by table 10.1.3/4, with these further elements in its SETUP."""
    ss.begin(1)
    call = _drawn_incoming_call(ss)
    run_to(State.U10, _incoming_4(ss, call, **setup))
    return call
