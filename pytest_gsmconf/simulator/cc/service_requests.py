"""What an MS may and may not ask for in the states of MM (TS 24.008 4.2.2)."""

from contextlib import nullcontext
from typing import Any, cast

from ...codec import cc, mm
from ...codec.cc_elements import Cause, CauseValue
from ...codec.common import NO_KEY, IdentityType
from ...mmi import BenchError, HangUp
from ...pics import Condition, Service
from ..engine.handlers import Default
from ..engine.messages import judge_again, take
from ..engine.patterns import ANY, Where
from ..engine.rows import Rows, Step, rows
from ..engine.silence import extended
from ..engine.triggers import CALLS, Trigger, can_be_withdrawn
from ..engine.unsolicited import interference
from ..mm.accesses import T3211_EARLIEST, expect_no_access, watch
from ..mm.simulator import Simulator
from ..mm.updating import (
    RADIO_LINK_SECONDS,
    Registration,
    accept_location_update,
    expect_location_update,
)
from ..rr.access import EstablishmentCause, cause_of
from .call import Call
from .cm_connections import CmConnection, group_call_requests, makes_calls, requests_without_call
from .preambles import new_outgoing_call, originate

_EMERGENCY = Condition("TSPC_AddInfo_Full_rate_version_1 and TSPC_Serv_TS12")
_NETWORK_FAILURE = mm.CmServiceReject(cause=mm.RejectCause.NETWORK_FAILURE)
_OUTSIDE_CALLS = (
    mm.ServiceType.SHORT_MESSAGE_SERVICE,
    mm.ServiceType.SUPPLEMENTARY_SERVICE,
    mm.ServiceType.LOCATION_SERVICES,
)
_WITHIN_CALLS = (Default.STATUS_ENQUIRIES, Default.CALL_NOTIFICATIONS)
_WAITING_SECONDS = 10
_CAMPING_SECONDS = 20


def start_outgoing_call(ss: Simulator, step: Rows) -> Call:
    """Four rows: the user dials; CHANNEL REQUEST, IMMEDIATE ASSIGNMENT, CM SERVICE REQUEST."""
    dial, request, assignment, first = rows(step, 4)
    ss.begin(dial)
    call = new_outgoing_call(ss)
    originate(ss, call, dial, request, assignment, first)
    return call


def dial(ss: Simulator, step: Step) -> Call:
    """The user dials. The step expects nothing from the MS."""
    ss.begin(step)
    call = new_outgoing_call(ss)
    ss.user(step, call.dial)
    return call


def expect_no_access_for_call(ss: Simulator, step: Rows) -> None:
    """Two rows: the user asks for a CM connection, and no CHANNEL REQUEST comes for 3 s.

    They are repeated for a call, a supplementary service, a short message, a group call and a
    broadcast call, as far as the PICS has them. The tables need only one of these, so a further
    one is left out if the bench cannot ask for it.
    """
    attempt, check = rows(step, 2)
    ss.begin(attempt)
    calls = [new_outgoing_call(ss).dial] if makes_calls(ss) else []
    actions = [*calls, *requests_without_call(ss), *group_call_requests(ss)]
    if not actions:
        ss.note(attempt, "by its PICS, the user cannot ask this MS for such a connection")
    for action in actions:
        try:
            ss.user(attempt, action, may_refuse=True)
        except BenchError as reason:
            if action is actions[0]:
                raise
            ss.note(attempt, f"this further service is not tried: {reason}")
        else:
            expect_no_access(ss, check, 3)
            if can_be_withdrawn(action.requested_service):
                ss.user(check, HangUp())
        ss.triggers.clear()


def equipment_identity(ss: Simulator, kind: IdentityType, *, exact: bool = True) -> Where:
    """The pattern of the IMEI or the IMEISV. Where the PIXIT lacks it, only its form is judged."""
    name, length = kind.name.lower(), 15 if kind is IdentityType.IMEI else 16
    known = ss.pixit.imei_on_air if kind is IdentityType.IMEI else ss.pixit.imeisv_on_air
    if exact and not known:
        ss.cannot_see(f"the PIXIT value {name} is not given, or has not {length} digits")
    return Where(
        f"{kind.name} {known} (PIXIT {name})" if known else f"an {kind.name}",
        lambda given: (
            (given.kind, len(given.digits)) == (kind, length) and known in (None, given.digits)
        ),
    )


def make_emergency_call(ss: Simulator, step: Rows, *, identity: IdentityType | None = None) -> None:
    """Eight rows, if the MS has speech: an emergency call, which the SS clears at once.

    The user dials; CHANNEL REQUEST, IMMEDIATE ASSIGNMENT, CM SERVICE REQUEST with this type of
    `identity`, CM SERVICE ACCEPT, EMERGENCY SETUP, RELEASE COMPLETE and CHANNEL RELEASE follow.
    """
    attempt, request, assignment, first, accept, setup, clearing, release = rows(step, 8)
    if not _EMERGENCY.holds(ss.profile):
        ss.note(attempt, "the MS makes no emergency call")
        return
    call, wanted = Call(ss, Service.TS12), dict[str, Any](cksn=ANY, identity=ANY)
    if identity is IdentityType.IMSI:
        wanted = {"cksn": NO_KEY, "identity": ss.imsi}
    elif identity:
        wanted = {"cksn": NO_KEY, "identity": equipment_identity(ss, identity, exact=False)}
    elif ss.subscriber.tmsi is None:  # the MS had to delete it, and the CKSN with it
        imei = IdentityType.IMEI
        either = Where("the IMSI or an IMEI", lambda given: given == ss.imsi or given.kind == imei)
        wanted = {"cksn": NO_KEY, "identity": either}
    cause, steps = EstablishmentCause.EMERGENCY_CALL, (request, assignment, first)
    # An MS with no valid SIM cannot prove whose it is.
    with ss.every_access(cause) if ss.subscriber.barred else nullcontext():
        ss.user(attempt, call.dial)
        ss.expect_connection(
            *steps, cause, mm.CmServiceRequest, service_type=call.service_type, **wanted
        )
    ss.send(accept, mm.CmServiceAccept())
    call.expect_setup(setup)
    call.send(clearing, cc.ReleaseComplete(cause=Cause(CauseValue.UNASSIGNED_NUMBER)))
    ss.release_channel(release)


def expect_location_update_for_call(
    ss: Simulator, step: Rows, *, before_t3211: bool = False
) -> None:
    """Four rows: `CmConnection.attempt`, and `expect_location_update` with a deleted registration.

    With `before_t3211`, the location update must come before that timer could have caused it.
    """
    attempt, request, assignment, first = rows(step, 4)
    ss.subscriber.forget_tmsi()  # so an update before the call interferes with the test item
    ss.begin(attempt)
    CmConnection(ss).attempt(attempt)
    ss.begin(request)
    ss.await_operator(ss.inbox.has_any)
    seconds = extended(ss.pixit.response_seconds, 0 if before_t3211 else _CAMPING_SECONDS)
    if before_t3211:
        left = RADIO_LINK_SECONDS + T3211_EARLIEST - ss.idle.seconds
        if left < 0 or (left < seconds and not watch(ss, ss.clock.now + left)):
            raise BenchError(
                "no update came before T3211 could have set it off; "
                "see the PIXIT values response_seconds and idle_seconds"
            )
    expect_location_update(
        ss, (request, assignment, first), registration=Registration.DELETED, seconds=seconds
    )


def allow_stored_call_request(
    ss: Simulator, step: Rows, *, reject: bool = True, any_cause: bool = False
) -> None:
    """Five optional rows: within 10 s the MS may request the call that caused a location update.

    They are CHANNEL REQUEST, IMMEDIATE ASSIGNMENT, CM SERVICE REQUEST, CM SERVICE REJECT with cause
    #17 (left out with `reject=False`) and CHANNEL RELEASE. `any_cause` allows any establishment
    cause.
    """
    request, assignment, first, *rejection, release = rows(step, 5 if reject else 4)
    ss.begin(request)
    stored = ss.triggers.latest
    dialled = stored is not None and stored.service in CALLS
    ss.triggers.clear()
    if not ss.await_uplink(_WAITING_SECONDS + ss.pixit.idle_seconds):
        ss.note(request, "the MS has kept no call")
        if dialled:
            ss.user(request, HangUp())
        return
    cause = EstablishmentCause.ORIGINATING
    if any_cause and (given := cause_of(ss.inbox.head)) is not None:
        cause = cast(EstablishmentCause, given)
    came = ss.expect_connection(request, assignment, first, cause, mm.CmServiceRequest)
    if stored and came.service_type not in _OUTSIDE_CALLS:  # those may be unsolicited
        judge_again(ss, {"service_type": stored.service})
    if reject:
        ss.send(rejection[0], _NETWORK_FAILURE)
    ss.release_channel(release)


def expect_no_request(ss: Simulator, step: Step, seconds: float) -> None:
    """A wait in which even a request for a call fails. Any other request interferes with it."""
    requests = ss.unsolicited.names
    before = len(requests)
    as_if_dialled = Trigger(ss.clock.now, lambda: None, mm.ServiceType.ORIGINATING_CALL)
    with ss.triggers.replaced(as_if_dialled), ss.suspended(*_WITHIN_CALLS):
        ss.wait(step, seconds)
    if requests[before:]:
        raise BenchError(interference(requests[-1]))


def expect_no_message(ss: Simulator, step: Step, *, seconds: float) -> None:
    """A wait in the state WAIT FOR NETWORK COMMAND, in which no message of MM or CM is allowed.

    That includes an unsolicited request, which MM must delay or reject (TS 24.008 4.5.1.1).
    """
    with ss.suspended(Default.UNSOLICITED_REQUESTS, *_WITHIN_CALLS):
        ss.wait(step, seconds)


def let_t3230_expire(ss: Simulator, step: Step) -> None:
    """Leave CM SERVICE REQUEST unanswered for T3230, with a tolerance of 10 %, and a margin."""
    expect_no_message(ss, step, seconds=17)


def expect_no_follow_on_request(ss: Simulator, step: Step) -> None:
    """The update says that no request is pending. An MS that says otherwise must make one."""
    arrival, requests = ss.history.judged, ss.unsolicited.names
    assert arrival
    if not ss.latest(mm.LocationUpdatingRequest).updating_type & mm.FOLLOW_ON_REQUEST:
        return
    before = len(requests)
    with ss.outside_steps():
        accept_location_update(ss, (step,), release=False, follow_on_proceed=True)
    if ss.run_until(lambda: requests[before:], ss.reaction_seconds):
        raise BenchError(f"{interference(requests[-1])}: it was pending")
    ss.begin(step)
    ss.raise_failure(
        "no follow-on request pending", f"{arrival}, and then no request", arrival.event
    )


def allow_alerting_and_connect(ss: Simulator, step: Step) -> None:
    """After CALL CONFIRMED, an MS may alert or connect though the table has ended."""
    ss.begin(step)
    for kind in (cc.Alerting, cc.Connect):
        if ss.await_uplink(ss.reaction_seconds) and isinstance(ss.inbox.head.message, kind):
            take(ss, str)
