"""TS 34.123-1 10.1.3.1 to 10.1.3.3: an incoming call in U0, U6 and U9."""

import pytest

from pytest_gsmconf.cases import (
    DISCONNECT,
    RELEASE,
    Call,
    State,
    case,
    each_ti,
    pics,
    preamble,
    utran,
)
from pytest_gsmconf.cases.umts import (
    UNSUPPORTED_BEARER,
    UtranSimulator,
    incoming,
    new_utran_incoming_call,
    utran_lower_layer_failure,
)
from pytest_gsmconf.codec import cc
from pytest_gsmconf.codec.cc_elements import CauseValue
from pytest_gsmconf.mmi import Ringing

pytestmark = pytest.mark.incoming

TAKES_CALLS = "pc_CS and pc_MT_Serv and not pc_OnlyEmergency"
USER_ANSWERS = f"{TAKES_CALLS} and not pc_ImmConnect"


@case("10.1.3.1.1", "U0 null / SETUP with an unsupported bearer")
@utran
@pics(TAKES_CALLS)
@each_ti
def test_u0_unsupported_bearer(ss: UtranSimulator, tis: tuple[int, ...]) -> None:
    """A call with a bearer that the UE lacks is refused with #88, and leaves no transaction
    (TS 24.008 5.2.2.2, annex B).
    """
    ss.page(1, 2)
    ss.authenticate(3, 4)
    ss.start_integrity_protection(5, 5)
    call = new_utran_incoming_call(ss, tis[0])
    call.send_setup(7, bearer_1=UNSUPPORTED_BEARER)
    call.expect(8, cc.ReleaseComplete, cause=CauseValue.INCOMPATIBLE_DESTINATION)
    call.expect_null_state(9, 10, tis)


@case("10.1.3.2.1", "U6 call present / automatic call rejection")
@utran
@pics(f"{TAKES_CALLS} and TSPC_AddInfo_RefusalCall")
@preamble(incoming(State.U6, table=2, refused=True))
@each_ti
def test_u6_rejection(ss: UtranSimulator, call: Call, tis: tuple[int, ...]) -> None:
    """A UE that is set to refuse calls does so with #21, and leaves no transaction (TS 24.008
    5.2.2.3.1).
    """
    ss.note(1, "the UE was set to refuse the call before it was paged")
    call.expect(2, cc.ReleaseComplete, cause=CauseValue.CALL_REJECTED)
    call.expect_null_state(3, 4, tis)
    ss.release_connection(6)


@case("10.1.3.3.1", "U9 call confirmed / alerting or immediate connect")
@utran
@pics(TAKES_CALLS)
@preamble(incoming(State.U9, table=2))
def test_u9_alerting_or_connect(ss: UtranSimulator, call: Call) -> None:
    """After a SETUP with a signal, the UE alerts or connects without waiting for a bearer
    (TS 24.008 5.2.2.3.2, 5.2.2.5).
    """
    if call.connects_immediately:
        call.expect("A1", cc.Connect)
        call.expect_state("A2", "A3", State.U8)
    else:
        call.expect("B1", cc.Alerting)
        call.expect_state("B2", "B3", State.U7)
        ss.expect_sign("B3", Ringing())


@case("10.1.3.3.2", "U9 call confirmed / DTCH assignment")
@utran
@pics(USER_ANSWERS)
@preamble(incoming(State.U9, table=4))
def test_u9_bearer(ss: UtranSimulator, call: Call) -> None:
    """After a SETUP without a signal, the UE alerts once it has the radio bearers, and no sooner
    (TS 24.008 5.2.2.7, 5.2.2.3.2).
    """
    ss.wait(1, 5)  # so that only the bearer can set the alerting off
    ss.set_up_speech_bearer(1)
    call.expect(2, cc.Alerting)
    call.expect_state(3, 4, State.U7)
    ss.expect_sign(4, Ringing())


@case("10.1.3.3.4", "U9 call confirmed / DISCONNECT received")
@utran
@pics(USER_ANSWERS)
@preamble(incoming(State.U9, table=4))
def test_u9_disconnect(call: Call) -> None:
    """DISCONNECT without tones in U9 gets RELEASE, and leads to U19 (TS 24.008 5.4.4.1.2.1,
    5.4.4.2.3.1).
    """
    call.send(1, DISCONNECT)
    call.expect(2, cc.Release)
    call.expect_state(3, 4, State.U19)


@case("10.1.3.3.5", "U9 call confirmed / RELEASE received")
@utran
@pics(USER_ANSWERS)
@preamble(incoming(State.U9, table=4))
@each_ti
def test_u9_release(ss: UtranSimulator, call: Call, tis: tuple[int, ...]) -> None:
    """RELEASE in U9 is completed, and no transaction is left (TS 24.008 5.4.3.3)."""
    call.send(1, RELEASE)
    call.expect(2, cc.ReleaseComplete)
    call.expect_null_state(3, 4, tis)
    ss.release_connection(6)


@case("10.1.3.3.6", "U9 call confirmed / lower layer failure", max_seconds=120)
@utran
@pics(USER_ANSWERS)
@preamble(incoming(State.U9, table=4))
def test_u9_lower_layer_failure(ss: UtranSimulator, call: Call) -> None:
    """A radio link failure in U9 ends the call, and the UE stays idle once it is released
    (TS 24.008 4.5.2.3, 4.5.3; TS 25.331 8.3.1, 8.5.6).
    """
    utran_lower_layer_failure(ss, call)


@case("10.1.3.3.7", "U9 call confirmed / unknown message received")
@utran
@pics(USER_ANSWERS)
@preamble(incoming(State.U9, table=4))
def test_u9_unknown_message(call: Call) -> None:
    """A message of an undefined type gets STATUS #97, and the call stays in U9 (TS 24.008 8.4)."""
    call.expect_unknown_message_refused(1, 2, State.U9)
    call.expect_state(3, 4, State.U9)
