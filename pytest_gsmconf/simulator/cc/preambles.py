"""Tables 26.8.1.2/1-4 and 26.8.1.3/1-4. Each yields the states as it reaches them."""

from collections.abc import Callable, Iterator
from typing import Any

from ...codec import cc, mm
from ...codec.cc_elements import State
from ...codec.rr_elements import ChannelDescription
from ...mmi import Answer, ChangeMode, RefuseCalls
from ...pics import Service
from ..engine.patterns import Where
from ..engine.rows import Step, rows_or_range
from ..engine.transaction import ALL_TIS
from ..mm.simulator import Simulator
from ..rr.access import EstablishmentCause
from .bearers import incoming_services, select_service, speech_services
from .call import Call
from .table_parts import CLEARING, answered, clear, run_to

Table = Callable[[Simulator, Call], Iterator[State]]


def new_outgoing_call(ss: Simulator, service: Service | None = None) -> Call:
    """A call that is not yet dialled, by default of the service that 26.8.1.1 selects."""
    return Call(ss, service or select_service(ss))


def originate(
    ss: Simulator,
    call: Call,
    dial: Step,
    request: Step | None = None,
    assignment: Step | None = None,
    first: Step | None = None,
    *,
    tch: bool = False,
    channel: ChannelDescription | None = None,
    **elements: Any,
) -> None:
    """The user dials; CHANNEL REQUEST, IMMEDIATE ASSIGNMENT and CM SERVICE REQUEST follow.

    The four rows may be given as a range.
    """
    dial, request, assignment, first = rows_or_range(dial, request, assignment, first)
    emergency = call.service is Service.TS12
    cause = EstablishmentCause.EMERGENCY_CALL if emergency else EstablishmentCause.ORIGINATING
    with ss.every_access(cause):
        ss.user(dial, call.dial)
        ss.expect_connection(
            request,
            assignment,
            first,
            cause,
            mm.CmServiceRequest,
            channel=ss.free_channel() if tch else channel,
            service_type=call.service_type,
            **elements,
        )


def _outgoing_1(ss: Simulator, call: Call) -> Iterator[State]:
    originate(ss, call, 1, 1, 2, 3)
    yield State.U0_1
    ss.start_ciphering(4, 5)
    call.expect_setup(6)
    yield State.U1
    call.send_call_proceeding(7)
    yield State.U3
    call.send(8, cc.Alerting())
    yield State.U4
    ss.assign(9, 10, call.mode)
    call.send(11, cc.Connect())
    call.expect(12, cc.ConnectAcknowledge)
    yield State.U10


def _outgoing_2(ss: Simulator, call: Call) -> Iterator[State]:
    originate(ss, call, 1, 1, 2, 3, tch=True)
    yield State.U0_1
    ss.modify_mode(4, 5, call.mode)
    ss.start_ciphering(6, 7)
    call.expect_setup(8)
    yield State.U1
    call.send_call_proceeding(9)
    yield State.U3
    call.send(10, cc.Alerting())
    yield State.U4
    call.send(11, cc.Connect())
    call.expect(12, cc.ConnectAcknowledge)
    yield State.U10


def _outgoing_3(ss: Simulator, call: Call) -> Iterator[State]:
    originate(ss, call, 1, 1, 2, 3)
    yield State.U0_1
    ss.start_ciphering(4, 5)
    call.expect_setup(6)
    yield State.U1
    ss.authenticate(7, 8)
    call.send_call_proceeding(9)
    yield State.U3
    ss.assign(10, 11, call.mode)
    call.send(12, cc.Alerting())
    yield State.U4
    call.send(13, cc.Connect())
    call.expect(14, cc.ConnectAcknowledge)
    yield State.U10


def _outgoing_4(ss: Simulator, call: Call) -> Iterator[State]:
    originate(ss, call, 1, 1, 2, 3, tch=True)
    yield State.U0_1
    ss.identify(4, 5)
    ss.start_ciphering(6, 7)
    call.expect_setup(8)
    yield State.U1
    ss.modify_mode(9, 10, call.mode)
    call.send_call_proceeding(11)
    yield State.U3
    call.send(12, cc.Alerting())
    yield State.U4
    call.send(13, cc.Connect())
    call.expect(14, cc.ConnectAcknowledge)
    yield State.U10


def _incoming_1(ss: Simulator, call: Call) -> Iterator[State]:
    ss.page(1, 2, 3, 4)
    ss.authenticate(5, 6)
    ss.start_ciphering(7, 8)
    call.send_setup(9)
    yield State.U6
    call.expect_call_confirmed(10)
    yield State.U9
    yield from answered(ss, call, 11)
    ss.assign(14, 15, call.mode)
    call.send(16, cc.ConnectAcknowledge())
    yield State.U10


def _incoming_2(ss: Simulator, call: Call) -> Iterator[State]:
    ss.page(1, 2, 3, 4)
    ss.start_ciphering(5, 6)
    call.send_setup(7)
    yield State.U6
    call.expect_call_confirmed(8)
    yield State.U9
    if call.connects_immediately:
        call.expect("A9", cc.Connect)
        yield State.U8
        ss.assign("A10", "A11", call.mode)
    else:
        call.expect("B9", cc.Alerting)
        yield State.U7
        ss.assign("B10", "B11", call.mode)
        ss.user("B12", Answer())
        call.expect("B13", cc.Connect)
        yield State.U8
    ss.authenticate(14, 15)
    call.send(16, cc.ConnectAcknowledge())
    yield State.U10


def _incoming_3(ss: Simulator, call: Call) -> Iterator[State]:
    ss.begin(1)
    ss.page(1, 2, 3, 4, channel=ss.free_channel())
    ss.authenticate(5, 6)
    ss.start_ciphering(7, 8)
    ss.modify_mode(9, 10, call.mode)
    call.send_setup(11)
    yield State.U6
    call.expect_call_confirmed(12)
    yield State.U9
    yield from answered(ss, call, 13)
    call.send(16, cc.ConnectAcknowledge())
    yield State.U10


def _incoming_4(ss: Simulator, call: Call) -> Iterator[State]:
    ss.page(1, 2, 3, 4)
    ss.start_ciphering(5, 6)
    call.send_setup(7, signal=False)
    yield State.U6
    call.expect_call_confirmed(8)
    yield State.U9
    ss.assign(9, 10, call.mode)
    yield from answered(ss, call, 11)
    ss.authenticate(14, 15)
    call.send(16, cc.ConnectAcknowledge())
    yield State.U10


# With the step that follows U10.
_OUTGOING: dict[int, tuple[Table, int]] = {
    1: (_outgoing_1, 13),
    2: (_outgoing_2, 13),
    3: (_outgoing_3, 15),
    4: (_outgoing_4, 15),
}
_INCOMING: dict[int, Table] = {1: _incoming_1, 2: _incoming_2, 3: _incoming_3, 4: _incoming_4}
TABLES = tuple(_INCOMING)
INCOMING_STATES = (State.U6, State.U7, State.U8, State.U9)


def outgoing_call(ss: Simulator, state: State, table: int, service: Service | None = None) -> Call:
    """Run table 26.8.1.2/`table` up to `state`, and confirm the state (26.8.1.1)."""
    needs_speech = state is State.U12  # no other call reaches that state
    suited = speech_services(ss.profile, ss.profile.services) if needs_speech else None
    call = Call(ss, service or select_service(ss, suited))
    steps, next_step = _OUTGOING[table]
    run_to(State.U10 if state in CLEARING else state, steps(ss, call))
    if needs_speech:
        _change_to_speech(ss, call)
    if state in CLEARING:
        clear(ss, call, next_step, state)
    if state is not State.U0_1:
        call.confirm_state(state)
    return call


def _change_to_speech(ss: Simulator, call: Call) -> None:
    """In U10, the user takes a dual service that has begun with data to its speech phase."""
    if call.is_speech or not call.service.is_dual:
        return
    step = "change to speech"
    ss.user(step, ChangeMode())
    speech = Where("for speech", lambda bearer: bearer.is_speech)
    modify = call.expect(step, cc.Modify, bearer=speech)
    call.bearers = call.bearers[::-1]
    ss.modify_mode(step, step, call.mode)
    elements = {name: getattr(modify, name) for name in ("llc", "hlc", "reverse_direction")}
    call.send(step, cc.ModifyComplete(bearer=modify.bearer.from_network(), **elements))


def second_call(ss: Simulator, first: Call) -> Call:
    """An incoming call with the TI value of an outgoing one, which even a busy MS must answer."""
    service = select_service(ss, incoming_services(ss.profile) or [Service.TS11])
    return Call(ss, service, incoming=True, ti=first.ti)


def new_incoming_call(ss: Simulator, *, user_answers: bool = False) -> Call:
    """A call that is not yet offered. With `user_answers`, its service has no immediate connect."""
    services = [
        service
        for service in incoming_services(ss.profile)
        if not (user_answers and ss.profile.connects_immediately(service))
    ]
    return Call(ss, select_service(ss, services), incoming=True, ti=ss.draw("TI", ALL_TIS))


def incoming_call(
    ss: Simulator, state: State, table: int, *, refused: bool = False, ti: int | None = None
) -> Call:
    """Run table 26.8.1.3/`table` up to `state`, and confirm the state unless it is transient."""
    waits_for_tch = state is State.U9 and table == 4
    call = new_incoming_call(ss, user_answers=state is State.U7 or waits_for_tch)
    if ti is not None:
        call.ti = ti
    if refused:
        ss.user(1, RefuseCalls())
        ss.await_operator()
    run_to(state, _INCOMING[table](ss, call))
    if waits_for_tch or state not in (State.U6, State.U9):
        call.confirm_state(state)
    return call


def active_call(ss: Simulator, service: Service | None = None) -> Call:
    """U10, for a case that names no table."""
    if "TSPC_AddInfo_MOsvc" in ss.profile:
        return outgoing_call(ss, State.U10, 1, service)
    return incoming_call(ss, State.U10, 1)


def active_speech_call(ss: Simulator) -> Call:
    """U10 with speech: telephony if the MS has that, or else the speech phase of a dual service."""
    if "TSPC_AddInfo_MOsvc" in ss.profile:
        service = select_service(ss, speech_services(ss.profile, ss.profile.services))
        call = outgoing_call(ss, State.U10, 1, service)
    else:
        service = select_service(ss, speech_services(ss.profile, incoming_services(ss.profile)))
        call = Call(ss, service, incoming=True, ti=ss.draw("TI", ALL_TIS))
        run_to(State.U10, _incoming_1(ss, call))
        call.confirm_state(State.U10)
    if not call.is_speech:
        _change_to_speech(ss, call)
        call.confirm_state(State.U10)
    return call
