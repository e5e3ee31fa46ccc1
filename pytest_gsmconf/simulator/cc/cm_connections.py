"""The "mobile originated CM connection" of 26.7: a call, an SS operation or a short message."""

from typing import Any

from ...codec import mm, supplementary
from ...mmi import Action, BenchError, QueryCallForwarding, SendShortMessage, StartCall
from ...pics import Condition, Service
from ..engine.patterns import PRESENT
from ..engine.rows import Rows, Step, rows
from ..mm.simulator import Simulator
from ..rr.access import EstablishmentCause
from .preambles import new_outgoing_call

MAKES_CALLS = "TSPC_AddInfo_MOsvc and not TSPC_AddInfo_EmgOnly"
MAKES_CM_CONNECTIONS = f"{MAKES_CALLS} or TSPC_AddInfo_NonCallSS or TSPC_Serv_TS22"


def makes_calls(ss: Simulator) -> bool:
    """Whether the MS makes calls other than emergency calls."""
    has_service = any(each is not Service.TS12 for each in ss.profile.services)
    return has_service and Condition(MAKES_CALLS).holds(ss.profile)


def makes_cm_connections(ss: Simulator) -> bool:
    """Whether the MS makes such calls, starts supplementary services or sends short messages."""
    return makes_calls(ss) or bool(requests_without_call(ss))


def requests_without_call(ss: Simulator) -> list[Action]:
    """The actions by which the user of this MS gets a CM connection that is no call."""
    actions = {
        "TSPC_AddInfo_NonCallSS": QueryCallForwarding(),
        "TSPC_Serv_TS22": SendShortMessage(ss.pixit.called_number),
    }
    return [action for item, action in actions.items() if item in ss.profile]


def group_call_requests(ss: Simulator) -> list[Action]:
    items = {True: "TSPC_AddInfo_VGCS_Originating", False: "TSPC_AddInfo_VBS_Originating"}
    group = ss.pixit.active_groups[0]
    return [StartCall(group, vgcs) for vgcs, item in items.items() if item in ss.profile]


class CmConnection:
    """A call if the MS makes calls, or else a supplementary service, or else a short message."""

    def __init__(self, ss: Simulator) -> None:
        if not makes_cm_connections(ss):
            raise BenchError("the PICS declares no mobile originated service but emergency calls")
        self._ss = ss
        self._call = new_outgoing_call(ss) if makes_calls(ss) else None
        self._action = self._call.dial if self._call else requests_without_call(ss)[0]

    def attempt(self, step: Step) -> None:
        """The user asks for the connection. The step expects nothing from the MS."""
        self._ss.user(step, self._action)

    def request(self, step: Rows) -> None:
        """Four rows: `attempt`, CHANNEL REQUEST, IMMEDIATE ASSIGNMENT and CM SERVICE REQUEST."""
        attempt, request, assignment, first = rows(step, 4)
        ss, cause = self._ss, EstablishmentCause.ORIGINATING
        with ss.every_access(cause):
            self.attempt(attempt)
            ss.expect_connection(
                request, assignment, first, cause, mm.CmServiceRequest, **self._service
            )

    def expect_service_request(self, step: Step) -> None:
        """CM SERVICE REQUEST on the RR connection that the MS already has."""
        self._ss.expect(step, mm.CmServiceRequest, **self._service)

    def expect_first_message(self, step: Step, *, register: Step | None = None) -> None:
        """SETUP or REGISTER. `register` is for a table that gives REGISTER a row of its own."""
        if self._call:
            self._call.expect_setup(step)
        elif isinstance(self._action, QueryCallForwarding):
            self._ss.expect(register or step, supplementary.Register, ti_flag=0, facility=PRESENT)
        else:
            self._ss.begin(step)
            raise BenchError("the SS lacks the protocol of TS 24.011, so it cannot take CP-DATA")

    @property
    def _service(self) -> dict[str, Any]:
        return {"service_type": self._action.requested_service}
