"""26.8.1.2.7 to 26.8.1.2.9: an outgoing call in U11, U12 and U19."""

import pytest

from pytest_gsmconf.cases import (
    DISCONNECT,
    NORMAL_CLEARING,
    T305,
    T308,
    T308_AND_T3240,
    TIMER_EXPIRY_OR_ABSENT,
    Call,
    Simulator,
    State,
    case,
    each_ti,
    pics,
    preamble,
)
from pytest_gsmconf.cases.procedures import lower_layer_failure
from pytest_gsmconf.codec import cc
from pytest_gsmconf.mmi import HangUp

pytestmark = pytest.mark.outgoing

MAKES_SPEECH_CALLS = (
    "TSPC_AddInfo_MOsvc and "
    "(TSPC_Serv_TS11 or TSPC_Serv_TS12 or TSPC_Serv_BS61 or TSPC_Serv_BS81 or TSPC_Serv_TS61)"
)


@case("26.8.1.2.7.1", "U11 disconnect request / clear collision")
@pics("TSPC_AddInfo_MOsvc")
@preamble(State.U11, table=3)
def test_u11_disconnect(call: Call) -> None:
    """A DISCONNECT that crosses the MS's own is answered with RELEASE, which leads to U19
    (TS 24.008 5.4.5).
    """
    call.send(1, DISCONNECT)
    call.expect(2, cc.Release)
    call.expect_state(3, 4, State.U19)


@case("26.8.1.2.7.2", "U11 disconnect request / RELEASE received", max_seconds=90)
@pics("TSPC_AddInfo_MOsvc")
@preamble(State.U11, table=3)
@each_ti
def test_u11_release(ss: Simulator, call: Call, tis: tuple[int, ...]) -> None:
    """In U11, RELEASE is answered with RELEASE COMPLETE, and no transaction is left behind
    (TS 24.008 5.4.3, 4.5.3, 5.5.3.2, 8.3).
    """
    call.send(1, cc.Release())
    call.expect(2, cc.ReleaseComplete)
    call.expect_null_state(3, 4, tis)
    ss.release_channel(6)


@case("26.8.1.2.7.3", "U11 disconnect request / T305 expiry", max_seconds=60)
@pics("TSPC_AddInfo_MOsvc")
@preamble(State.U11, table=3)
@pytest.mark.timer
def test_u11_t305(ss: Simulator, call: Call) -> None:
    """When T305 runs out in U11, the MS sends RELEASE and moves to U19 (TS 24.008 5.4.3, 11.3)."""
    cause = ss.latest(cc.Disconnect).cause.value
    call.expect_on_expiry(1, 2, T305, cc.Release, cause=cause, second_cause=TIMER_EXPIRY_OR_ABSENT)
    call.expect_state(3, 4, State.U19)


@case("26.8.1.2.7.4", "U11 disconnect request / lower layer failure", max_seconds=90)
@pics("TSPC_AddInfo_MOsvc")
@preamble(State.U11, table=4)
@each_ti
def test_u11_lower_layer_failure(ss: Simulator, call: Call, tis: tuple[int, ...]) -> None:
    """A call in U11 does not outlive its radio link: the MS goes idle, with every transaction in U0
    (TS 24.008 4.5.2.3, 4.5.3, 5.5.3.2, 8.3; TS 44.018 3.4.13.2.1).
    """
    lower_layer_failure(ss, call, tis)


@case("26.8.1.2.7.5", "U11 disconnect request / unknown message received")
@pics("TSPC_AddInfo_MOsvc")
@preamble(State.U11, table=4)
def test_u11_unknown_message(call: Call) -> None:
    """In U11, a message of an unknown type is answered with STATUS, and the state stays
    (TS 24.008 8.4).
    """
    call.expect_unknown_message_refused(1, 2, State.U11)
    call.expect_state(3, 4, State.U11)


@case("26.8.1.2.8.1", "U12 disconnect indication / release requested by the user")
@pics(MAKES_SPEECH_CALLS)
@preamble(State.U12, table=1)
def test_u12_user_hangs_up(ss: Simulator, call: Call) -> None:
    """When the user hangs up in U12, the MS sends RELEASE and moves to U19 (TS 24.008 5.4.4;
    TS 24.007 6.2.2).
    """
    ss.user(1, HangUp())
    call.expect(2, cc.Release)
    call.expect_state(3, 4, State.U19)


@case("26.8.1.2.8.2", "U12 disconnect indication / RELEASE received", max_seconds=60)
@pics(MAKES_SPEECH_CALLS)
@preamble(State.U12, table=1)
@each_ti
def test_u12_release(ss: Simulator, call: Call, tis: tuple[int, ...]) -> None:
    """In U12, RELEASE is answered with RELEASE COMPLETE, and no transaction is left behind
    (TS 24.008 5.4.2, 4.5.3, 5.5.3.2, 8.3).
    """
    call.send(1, cc.Release())
    call.expect(2, cc.ReleaseComplete)
    call.expect_null_state(3, 4, tis)
    ss.release_channel(6)


@case("26.8.1.2.8.3", "U12 disconnect indication / lower layer failure", max_seconds=90)
@pics(MAKES_SPEECH_CALLS)
@preamble(State.U12, table=2)
@each_ti
def test_u12_lower_layer_failure(ss: Simulator, call: Call, tis: tuple[int, ...]) -> None:
    """A call in U12 does not outlive its radio link: the MS goes idle, with every transaction in U0
    (TS 24.008 4.5.3, 5.5.3.2, 8.3).
    """
    lower_layer_failure(ss, call, tis)


@case("26.8.1.2.8.4", "U12 disconnect indication / unknown message received")
@pics(MAKES_SPEECH_CALLS)
@preamble(State.U12, table=3)
def test_u12_unknown_message(call: Call) -> None:
    """In U12, a message of an unknown type is answered with STATUS, and the state stays
    (TS 24.008 8.4).
    """
    call.expect_unknown_message_refused(1, 2, State.U12)
    call.expect_state(3, 4, State.U12)


@case("26.8.1.2.9.1", "U19 release request / T308 expiry", max_seconds=60)
@pics("TSPC_AddInfo_MOsvc")
@preamble(State.U19, table=4)
@pytest.mark.timer
def test_u19_t308(call: Call) -> None:
    """When T308 first runs out, the MS repeats RELEASE and stays in U19 (TS 24.008 5.4.4.3.1,
    11.3).
    """
    call.expect_on_expiry(1, 2, T308, cc.Release)
    call.expect_state(3, 4, State.U19)


@case("26.8.1.2.9.2", "U19 release request / second T308 expiry", max_seconds=150)
@pics("TSPC_AddInfo_MOsvc")
@preamble(State.U19, table=4)
@each_ti
@pytest.mark.timer
def test_u19_second_t308(ss: Simulator, call: Call, tis: tuple[int, ...]) -> None:
    """When T308 runs out again, the MS gives the call up and goes idle, with every transaction in
    U0 (TS 24.008 5.4.4.3.1, 11.3, 4.5.3, 5.5.3.2).
    """
    call.expect_on_expiry(1, 2, T308, cc.Release)
    call.expect_state(3, 4, State.U19)
    ss.expect_link_release_on_expiry("5-6", 7, T308_AND_T3240)
    ss.wait(8, 10)
    ss.page(9, 10, 11, 12)
    call.expect_null_state(13, 14, tis)
    ss.release_channel(16)


@case("26.8.1.2.9.3", "U19 release request / RELEASE received", max_seconds=90)
@pics("TSPC_AddInfo_MOsvc")
@preamble(State.U19, table=4)
@each_ti
def test_u19_release(ss: Simulator, call: Call, tis: tuple[int, ...]) -> None:
    """In U19, RELEASE ends the call, and no transaction is left behind (TS 24.008 5.4.5, 11.3,
    5.5.3.2).

    Two RELEASE messages that cross need no RELEASE COMPLETE.
    """
    call.send(1, cc.Release(cause=NORMAL_CLEARING))
    call.expect_null_state(2, 3, tis)
    ss.release_channel(5)


@case("26.8.1.2.9.4", "U19 release request / RELEASE COMPLETE received", max_seconds=90)
@pics("TSPC_AddInfo_MOsvc")
@preamble(State.U19, table=1)
@each_ti
def test_u19_release_complete(ss: Simulator, call: Call, tis: tuple[int, ...]) -> None:
    """In U19, RELEASE COMPLETE ends the call, and no transaction is left behind (TS 24.008 5.4.4.3,
    4.5.3, 8.3).
    """
    call.send(1, cc.ReleaseComplete())
    call.expect_null_state(2, 3, tis)
    ss.release_channel(5)


@case("26.8.1.2.9.5", "U19 release request / lower layer failure", max_seconds=90)
@pics("TSPC_AddInfo_MOsvc")
@preamble(State.U19, table=1)
@each_ti
def test_u19_lower_layer_failure(ss: Simulator, call: Call, tis: tuple[int, ...]) -> None:
    """A call in U19 does not outlive its radio link: the MS goes idle, with every transaction in U0
    (TS 24.008 4.5.2.3, 4.5.3, 5.5.3.2, 8.3).
    """
    lower_layer_failure(ss, call, tis)
