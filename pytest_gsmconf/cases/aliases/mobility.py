"""The earlier names of `cases.mobility`. Most of them take a number for each row."""

from enum import Enum, auto
from typing import Any

from ...codec import mm
from ...codec.common import IdentityType, MobileIdentity
from ...codec.mm import UpdatingType
from ...simulator.cc import service_requests
from ...simulator.cc.call import Call
from ...simulator.engine.rows import Step
from ...simulator.mm import accesses, updating
from ...simulator.mm.simulator import Simulator
from ...simulator.mm.updating import Registration

SUCCESSORS = {
    "Holds": "Registration",
    "accept_update": "accept_location_update",
    "accept_with_tmsi": "accept_with_new_tmsi",
    "await_access": "await_channel_request",
    "call_in_vain": "expect_no_access_for_call",
    "call_sets_update_off": "expect_location_update_for_call",
    "emergency_call": "make_emergency_call",
    "expect_periodic_update": "expect_periodic_location_update",
    "expect_retry": "expect_location_update_retry",
    "expect_update": "expect_location_update",
    "expect_waiting_call": "allow_stored_call_request",
    "ignore_old_tmsi": "expect_old_tmsi_ignored",
    "let_t3210_expire": "authenticate_until_t3210_expires",
    "page_in_vain": "expect_no_paging_response",
    "pass_over_answer": "allow_alerting_and_connect",
    "register": "authenticate_and_accept",
    "reject_update": "reject_location_update",
    "request_call": "start_outgoing_call",
    "rule_out_t3211": "await_access_not_from_t3211",
    "sees_access": "peek_access",
    "without_own_update": "before_t3211_expires",
}

pass_over_answer = service_requests.allow_alerting_and_connect
without_own_update = accesses.before_t3211_expires


class Holds(Enum):
    REGISTRATION = auto()
    NOTHING = auto()
    ANYTHING = auto()


_REGISTRATION = {
    Holds.REGISTRATION: Registration.VALID,
    Holds.NOTHING: Registration.DELETED,
    Holds.ANYTHING: Registration.UNCHECKED,
}


def expect_update(
    ss: Simulator,
    request: Step,
    assignment: Step,
    first: Step,
    *types: UpdatingType,
    holds: Holds = Holds.REGISTRATION,
    seconds: float | None = None,
    **elements: Any,
) -> mm.LocationUpdatingRequest:
    return updating.expect_location_update(
        ss,
        (request, assignment, first),
        types=types or UpdatingType.NORMAL,
        registration=_REGISTRATION[holds],
        seconds=seconds,
        **elements,
    )


def expect_retry(
    ss: Simulator,
    wait: Step,
    request: Step,
    assignment: Step,
    first: Step,
    *types: UpdatingType,
    holds: Holds = Holds.NOTHING,
    link_failed: bool = False,
) -> None:
    updating.expect_location_update_retry(
        ss,
        (wait, request, assignment, first),
        types=types or UpdatingType.NORMAL,
        registration=_REGISTRATION[holds],
        link_failed=link_failed,
    )


def expect_periodic_update(
    ss: Simulator,
    request: Step,
    assignment: Step,
    first: Step,
    minutes: int,
    since: float | None = None,
) -> None:
    updating.expect_periodic_location_update(
        ss, (request, assignment, first), minutes=minutes, since=since
    )


def accept_update(ss: Simulator, step: Step, release: Step | None = None, **elements: Any) -> None:
    labels = (step,) if release is None else (step, release)
    updating.accept_location_update(ss, labels, release=release is not None, **elements)


def accept_with_tmsi(ss: Simulator, accept: Step, complete: Step, release: Step) -> None:
    updating.accept_with_new_tmsi(ss, (accept, complete, release))


def register(ss: Simulator, first: int) -> None:
    updating.authenticate_and_accept(ss, tuple(range(first, first + 5)))


def reject_update(ss: Simulator, reject: Step, release: Step, cause: int) -> None:
    updating.reject_location_update(ss, (reject, release), cause=cause)


def let_t3210_expire(ss: Simulator, request: Step, response: Step, disc: Step) -> None:
    updating.authenticate_until_t3210_expires(ss, (request, response, disc))


def ignore_old_tmsi(
    ss: Simulator, paging: Step, check: Step, again: Step, tmsi: MobileIdentity
) -> None:
    updating.expect_old_tmsi_ignored(ss, (paging, check, again), tmsi=tmsi)


def sees_access(ss: Simulator, step: Step, seconds: float) -> str | None:
    return accesses.peek_access(ss, step, seconds=seconds)


def await_access(
    ss: Simulator,
    wait: Step,
    step: Step,
    earliest: float,
    latest: float,
    *,
    since: float | None = None,
    timed: bool = True,
) -> None:
    accesses.await_channel_request(
        ss, (wait, step), earliest=earliest, latest=latest, since=since, restartable=timed
    )


def rule_out_t3211(ss: Simulator, step: Step, seconds: float) -> None:
    accesses.await_access_not_from_t3211(ss, step, seconds=seconds)


def page_in_vain(
    ss: Simulator, paging: Step, check: Step, identity: MobileIdentity, seconds: float = 3
) -> None:
    accesses.expect_no_paging_response(ss, (paging, check), identity=identity, seconds=seconds)


def request_call(ss: Simulator, dial: Step, request: Step, assignment: Step, first: Step) -> Call:
    return service_requests.start_outgoing_call(ss, (dial, request, assignment, first))


def call_in_vain(ss: Simulator, step: Step, check: Step) -> None:
    service_requests.expect_no_access_for_call(ss, (step, check))


def emergency_call(ss: Simulator, first: int, identity: IdentityType | None = None) -> None:
    service_requests.make_emergency_call(ss, tuple(range(first, first + 8)), identity=identity)


def call_sets_update_off(
    ss: Simulator, step: Step, request: Step, assignment: Step, first: Step, *, t3211: bool = False
) -> None:
    service_requests.expect_location_update_for_call(
        ss, (step, request, assignment, first), before_t3211=t3211
    )


def expect_waiting_call(
    ss: Simulator,
    request: Step,
    assignment: Step,
    first: Step,
    reject: Step | None,
    release: Step,
    *,
    any_cause: bool = False,
) -> None:
    rejection = () if reject is None else (reject,)
    service_requests.allow_stored_call_request(
        ss,
        (request, assignment, first, *rejection, release),
        reject=bool(rejection),
        any_cause=any_cause,
    )
