"""TS 34.123-1 10.1.2.7 to 10.1.2.9: an outgoing call in U11, U12 and U19."""

import pytest

from pytest_gsmconf.cases import (
    DISCONNECT,
    T305,
    T308,
    T308_AND_T3240,
    TIMER_EXPIRY_OR_ABSENT,
    Call,
    State,
    case,
    each_ti,
    pics,
    preamble,
    utran,
)
from pytest_gsmconf.cases.umts import UtranSimulator, outgoing, utran_lower_layer_failure
from pytest_gsmconf.codec import cc
from pytest_gsmconf.mmi import HangUp

pytestmark = pytest.mark.outgoing

MAKES_CALLS = "pc_CS and pc_MO_Serv"


@case("10.1.2.7.1", "U11 disconnect request / clear collision")
@utran
@pics(MAKES_CALLS)
@preamble(outgoing(State.U11, table=3))
def test_u11_disconnect(call: Call) -> None:
    """DISCONNECT without tones in U11 gets RELEASE, and leads to U19 (TS 24.008 5.4.4.1.2.1,
    5.4.4.2.3.1).
    """
    call.send(1, DISCONNECT)
    call.expect(2, cc.Release)
    call.expect_state(3, 4, State.U19)


@case("10.1.2.7.2", "U11 disconnect request / RELEASE received")
@utran
@pics(MAKES_CALLS)
@preamble(outgoing(State.U11, table=3))
def test_u11_release(ss: UtranSimulator, call: Call) -> None:
    """RELEASE in U11 is completed, and the call is gone (TS 24.008 5.4.3.3)."""
    call.send(1, cc.Release())
    call.expect(2, cc.ReleaseComplete)
    call.expect_null_state(3, 4, (call.ti,))
    ss.release_connection(6)


@case("10.1.2.7.3", "U11 disconnect request / T305 expiry", max_seconds=120)
@utran
@pics(MAKES_CALLS)
@preamble(outgoing(State.U11, table=3))
@pytest.mark.timer
def test_u11_t305(ss: UtranSimulator, call: Call) -> None:
    """When T305 runs out, the UE sends RELEASE with the cause of its DISCONNECT (TS 24.008
    5.4.3.5).
    """
    cause = ss.latest(cc.Disconnect).cause.value
    call.expect_on_expiry(1, 2, T305, cc.Release, cause=cause, second_cause=TIMER_EXPIRY_OR_ABSENT)
    call.expect_state(3, 4, State.U19)


@case("10.1.2.7.4", "U11 disconnect request / lower layer failure", max_seconds=120)
@utran
@pics(MAKES_CALLS)
@preamble(outgoing(State.U11, table=4))
def test_u11_lower_layer_failure(ss: UtranSimulator, call: Call) -> None:
    """A radio link failure in U11 ends the call, and the UE stays idle once it is released
    (TS 24.008 4.5.2.3, 4.5.3; TS 25.331 8.3.1, 8.5.6).
    """
    utran_lower_layer_failure(ss, call)


@case("10.1.2.7.5", "U11 disconnect request / unknown message received")
@utran
@pics(MAKES_CALLS)
@preamble(outgoing(State.U11, table=4))
def test_u11_unknown_message(call: Call) -> None:
    """A message of an undefined type gets STATUS #97, and the call stays in U11 (TS 24.008 8.4)."""
    call.expect_unknown_message_refused(1, 2, State.U11)
    call.expect_state(3, 4, State.U11)


@case("10.1.2.8.1", "U12 disconnect indication / release requested by the user")
@utran
@pics(MAKES_CALLS)
@preamble(outgoing(State.U12, table=1))
def test_u12_user_hangs_up(ss: UtranSimulator, call: Call) -> None:
    """Hanging up in U12 makes the UE send RELEASE and enter U19 (TS 24.008 5.4.4.2.2.1)."""
    ss.user(1, HangUp())
    call.expect(2, cc.Release)
    call.expect_state(3, 4, State.U19)


@case("10.1.2.8.2", "U12 disconnect indication / RELEASE received")
@utran
@pics(MAKES_CALLS)
@preamble(outgoing(State.U12, table=1))
@each_ti
def test_u12_release(ss: UtranSimulator, call: Call, tis: tuple[int, ...]) -> None:
    """RELEASE in U12 is completed, and no transaction is left (TS 24.008 5.4.3.3)."""
    call.send(1, cc.Release())
    call.expect(2, cc.ReleaseComplete)
    call.expect_null_state(3, 4, tis)
    ss.release_connection(6)


@case("10.1.2.8.3", "U12 disconnect indication / lower layer failure", max_seconds=120)
@utran
@pics(MAKES_CALLS)
@preamble(outgoing(State.U12, table=3))
def test_u12_lower_layer_failure(ss: UtranSimulator, call: Call) -> None:
    """A radio link failure in U12 ends the call, and the UE stays idle once it is released
    (TS 24.008 4.5.2.3, 4.5.3; TS 25.331 8.3.1, 8.5.6).
    """
    utran_lower_layer_failure(ss, call)


@case("10.1.2.8.4", "U12 disconnect indication / unknown message received")
@utran
@pics(MAKES_CALLS)
@preamble(outgoing(State.U12, table=3))
def test_u12_unknown_message(call: Call) -> None:
    """A message of an undefined type gets STATUS #97, and the call stays in U12 (TS 24.008 8.4)."""
    call.expect_unknown_message_refused(1, 2, State.U12)
    call.expect_state(3, 4, State.U12)


@case("10.1.2.9.1", "U19 release request / T308 expiry", max_seconds=120)
@utran
@pics(MAKES_CALLS)
@preamble(outgoing(State.U19, table=4))
@pytest.mark.timer
def test_u19_t308(call: Call) -> None:
    """When T308 first runs out, the UE repeats RELEASE and stays in U19 (TS 24.008 5.4.4.1.3.1)."""
    call.expect_on_expiry(1, 2, T308, cc.Release)
    call.expect_state(3, 4, State.U19)


@case("10.1.2.9.2", "U19 release request / second T308 expiry", max_seconds=120)
@utran
@pics(MAKES_CALLS)
@preamble(outgoing(State.U19, table=4))
@each_ti
@pytest.mark.timer
def test_u19_second_t308(ss: UtranSimulator, call: Call, tis: tuple[int, ...]) -> None:
    """When T308 runs out again, the UE gives up the call and its MM connection (TS 24.008
    5.4.4.1.3.1).
    """
    call.expect_on_expiry(1, 2, T308, cc.Release)
    call.expect_state(3, 4, State.U19)
    ss.expect_abort_on_expiry("5-6", 7, T308_AND_T3240)
    ss.wait(8, 10)
    ss.page(9, "9a")
    ss.authenticate("9b", "9c")
    ss.start_integrity_protection("9d", "9d")
    call.expect_null_state(10, 11, tis)
    ss.release_connection(13)


@case("10.1.2.9.3", "U19 release request / RELEASE received")
@utran
@pics(MAKES_CALLS)
@preamble(outgoing(State.U19, table=4))
@each_ti
def test_u19_release(ss: UtranSimulator, call: Call, tis: tuple[int, ...]) -> None:
    """A RELEASE that crosses the UE's own gets no answer, and leaves no transaction (TS 24.008
    5.4.4.2.5.1).
    """
    call.send(1, cc.Release())
    call.expect_null_state(2, 3, tis)
    ss.release_connection(5)


@case("10.1.2.9.4", "U19 release request / RELEASE COMPLETE received")
@utran
@pics(MAKES_CALLS)
@preamble(outgoing(State.U19, table=1))
@each_ti
def test_u19_release_complete(ss: UtranSimulator, call: Call, tis: tuple[int, ...]) -> None:
    """RELEASE COMPLETE in U19 needs no cause, and leaves no transaction (TS 24.008 5.4.2,
    5.4.4.1.3).
    """
    call.send(1, cc.ReleaseComplete())
    call.expect_null_state(2, 3, tis)
    ss.release_connection(5)


@case("10.1.2.9.5", "U19 release request / lower layer failure", max_seconds=120)
@utran
@pics(MAKES_CALLS)
@preamble(outgoing(State.U19, table=1))
def test_u19_lower_layer_failure(ss: UtranSimulator, call: Call) -> None:
    """A radio link failure in U19 ends the call, and the UE stays idle once it is released
    (TS 24.008 4.5.2.3, 4.5.3; TS 25.331 8.3.1, 8.5.6).
    """
    utran_lower_layer_failure(ss, call)
