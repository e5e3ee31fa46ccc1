"""TS 34.123-1 10.1.2.1 to 10.1.2.3: an outgoing call in U0, U0.1 and U1."""

import pytest

from pytest_gsmconf.cases import Call, State, case, each_ti, pics, preamble, utran
from pytest_gsmconf.cases.umts import (
    UTRAN_T303,
    UtranSimulator,
    new_utran_outgoing_call,
    outgoing,
    utran_lower_layer_failure,
)
from pytest_gsmconf.codec import cc, mm
from pytest_gsmconf.codec.cc_elements import Cause, CauseValue

pytestmark = pytest.mark.outgoing

MAKES_CALLS = "pc_CS and pc_MO_Serv"


@case("10.1.2.1.1", "U0 null / MM connection requested")
@utran
@pics(MAKES_CALLS)
def test_u0_connection_requested(ss: UtranSimulator) -> None:
    """Dialling makes the UE ask for an MM connection, with the service type of the call (TS 24.008
    4.5.1.1, 5.2.1.1).
    """
    call = new_utran_outgoing_call(ss)
    ss.user(1, call.dial)
    ss.expect_service_request(1, 4, call.service_type)
    ss.release_connection(5)


@case("10.1.2.2.1", "U0.1 MM connection pending / CM service rejected")
@utran
@pics(MAKES_CALLS)
@preamble(outgoing(State.U0_1, table=1))
@each_ti
def test_u0_1_service_rejected(ss: UtranSimulator, call: Call, tis: tuple[int, ...]) -> None:
    """After CM SERVICE REJECT no transaction exists (TS 24.008 4.5.1.1)."""
    ss.send(1, mm.CmServiceReject(cause=mm.RejectCause.SERVICE_OPTION_NOT_SUPPORTED))
    ss.authenticate("1a", "1b")
    ss.start_integrity_protection("1c", "1c")
    call.expect_null_state(2, 3, tis)
    ss.release_connection(5)


@case("10.1.2.2.2", "U0.1 MM connection pending / CM service accepted")
@utran
@pics(MAKES_CALLS)
@preamble(outgoing(State.U0_1, table=1))
def test_u0_1_service_accepted(ss: UtranSimulator, call: Call) -> None:
    """Once the connection is secured, the UE sends SETUP with the number, and enters U1 (TS 24.008
    5.2.1).
    """
    ss.authenticate("1a", "1b")
    ss.start_integrity_protection("1c", "1c")
    call.expect_setup(2)
    call.expect_state(3, 4, State.U1)


@case("10.1.2.2.3", "U0.1 MM connection pending / lower layer failure", max_seconds=120)
@utran
@pics(MAKES_CALLS)
@preamble(outgoing(State.U0_1, table=1))
def test_u0_1_lower_layer_failure(ss: UtranSimulator, call: Call) -> None:
    """A radio link failure ends the request for an MM connection, which is not made again
    (TS 24.008 4.5.1.2; TS 25.331 8.3.1.1, 8.5.6).
    """
    utran_lower_layer_failure(ss, call, restored=False, has_ti=False)


@case("10.1.2.3.1", "U1 call initiated / CALL PROCEEDING received")
@utran
@pics(MAKES_CALLS)
@preamble(outgoing(State.U1, table=1))
def test_u1_call_proceeding(call: Call) -> None:
    """CALL PROCEEDING takes the call from U1 to U3 (TS 24.008 5.2.1.1, 5.2.1.2, 5.2.1.3)."""
    call.send_call_proceeding(1)
    call.expect_state(2, 3, State.U3)


@case("10.1.2.3.2", "U1 call initiated / rejection by RELEASE COMPLETE")
@utran
@pics(MAKES_CALLS)
@preamble(outgoing(State.U1, table=1))
@each_ti
def test_u1_release_complete(ss: UtranSimulator, call: Call, tis: tuple[int, ...]) -> None:
    """RELEASE COMPLETE in U1 leaves no transaction (TS 24.008 5.4.4.1.3)."""
    call.send(1, cc.ReleaseComplete(cause=Cause(CauseValue.RESOURCES_UNAVAILABLE)))
    call.expect_null_state(2, 3, tis)
    ss.release_connection(5)


@case("10.1.2.3.3", "U1 call initiated / T303 expiry", max_seconds=120)
@utran
@pics(MAKES_CALLS)
@preamble(outgoing(State.U1, table=1))
@pytest.mark.timer
def test_u1_t303(call: Call) -> None:
    """When T303 runs out, the UE sends DISCONNECT and enters U11 (TS 24.008 5.2.1.1, 5.4)."""
    call.expect_on_expiry(1, 2, UTRAN_T303, cc.Disconnect)
    call.expect_state(3, 4, State.U11)


@case("10.1.2.3.4", "U1 call initiated / lower layer failure", max_seconds=120)
@utran
@pics(MAKES_CALLS)
@preamble(outgoing(State.U1, table=4))
def test_u1_lower_layer_failure(ss: UtranSimulator, call: Call) -> None:
    """A radio link failure in U1 ends the call, and the UE stays idle once it is released
    (TS 24.008 4.5.2.3, 5.2.1.1; TS 25.331 8.3.1, 8.5.6).
    """
    utran_lower_layer_failure(ss, call)


@case("10.1.2.3.5", "U1 call initiated / ALERTING received")
@utran
@pics(MAKES_CALLS)
@preamble(outgoing(State.U1, table=4))
def test_u1_alerting(call: Call) -> None:
    """ALERTING takes the call from U1 to U4 (TS 24.008 5.2.1.1, 5.2.1.5)."""
    call.send(1, cc.Alerting())
    call.expect_state(2, 3, State.U4)


@case("10.1.2.3.6", "U1 call initiated / CONNECT received")
@utran
@pics(MAKES_CALLS)
@preamble(outgoing(State.U1, table=4))
def test_u1_connect(call: Call) -> None:
    """CONNECT in U1 is acknowledged, and leads to U10 (TS 24.008 5.2.1.1, 5.2.1.6)."""
    call.send(1, cc.Connect())
    call.expect(2, cc.ConnectAcknowledge)
    call.expect_state(3, 4, State.U10)


@case("10.1.2.3.7", "U1 call initiated / unknown message received")
@utran
@pics(MAKES_CALLS)
@preamble(outgoing(State.U1, table=1))
def test_u1_unknown_message(call: Call) -> None:
    """A message of an undefined type gets STATUS #97, and the call stays in U1 (TS 24.008 8.4)."""
    call.expect_unknown_message_refused(1, 2, State.U1)
    call.expect_state(3, 4, State.U1)
