"""The steps of CC that the tables of 26.5 have around an erroneous message."""

from ...codec import cc
from ...codec.cc_elements import CauseValue, State
from ...pics import Service
from ..engine.patterns import ANY, Where
from ..engine.rows import Step
from ..mm.simulator import Simulator
from ..rr.errors import paged
from .call import Call
from .preambles import incoming_call, new_incoming_call
from .service_requests import allow_alerting_and_connect

TAKES_CALLS = "TSPC_AddInfo_MTsvc"
# What TS 24.008 8.5.3 prescribes for a message that the MS cannot take as it is.
NOT_AS_INVALID = Where(
    "absent or other than #96",
    lambda given: given is None or given.value != CauseValue.INVALID_MANDATORY_INFORMATION,
)
_USER = 0


def answered_call(ss: Simulator, ti: int | None = None) -> Call:
    """A preamble: table 26.8.1.3/1 up to U10."""
    return incoming_call(ss, State.U10, 1, ti=ti)


def call_or_connection(ss: Simulator) -> None:
    """A preamble: `answered_call` if the MS takes calls, and else `paged`."""
    (answered_call if TAKES_CALLS in ss.profile else paged)(ss)


def expect_status(call: Call, step: Step, cause: int, state: State | None = None) -> None:
    """STATUS with this cause, whose location is the user (26.5.8)."""
    wanted = Where(
        f"{CauseValue(cause)} and the location user",
        lambda given: (given.value, given.location) == (cause, _USER),
    )
    call.expect(step, cc.Status, cause=wanted, state=ANY if state is None else state)


def enquire(call: Call, enquiry: Step, status: Step, state: State = State.U10) -> None:
    """STATUS ENQUIRY, and `expect_status` with cause #30 and this state."""
    call.send(enquiry, cc.StatusEnquiry())
    expect_status(call, status, CauseValue.RESPONSE_TO_STATUS_ENQUIRY, state)


def offer_call(ss: Simulator, setup: Step, answer: int) -> None:
    """SETUP. CALL CONFIRMED follows in branch A, or RELEASE COMPLETE in B if no call suits."""
    ss.begin(setup)
    if TAKES_CALLS in ss.profile:
        call = new_incoming_call(ss)
        call.send_setup(setup)
        call.expect_call_confirmed(f"A{answer}")
        allow_alerting_and_connect(ss, f"A{answer}")
    else:
        call = Call(ss, Service.TS11, incoming=True)
        call.send_setup(setup)
        call.expect(f"B{answer}", cc.ReleaseComplete)
