"""26.8.1.2.6: an outgoing call in U10."""

import pytest

from pytest_gsmconf.cases import (
    BUSY_OR_INCOMPATIBLE,
    DISCONNECT,
    DISCONNECT_WITH_TONES,
    NORMAL_CLEARING,
    RELEASE,
    Call,
    Simulator,
    State,
    case,
    each_ti,
    pics,
    preamble,
)
from pytest_gsmconf.cases.procedures import arbitrary_cause, second_call
from pytest_gsmconf.codec import cc
from pytest_gsmconf.codec.cc_elements import CauseValue, Signal
from pytest_gsmconf.mmi import HangUp

pytestmark = pytest.mark.outgoing


@case("26.8.1.2.6.1", "U10 active / termination requested by the user")
@pics("TSPC_AddInfo_MOsvc")
@preamble(State.U10, table=1)
def test_u10_user_hangs_up(ss: Simulator, call: Call) -> None:
    """When the user hangs up in U10, the MS sends DISCONNECT and moves to U11 (TS 24.008 5.4.3;
    TS 24.007 6.2.2).
    """
    ss.user(1, HangUp())
    call.expect(2, cc.Disconnect)
    call.expect_state(3, 4, State.U11)


@case("26.8.1.2.6.2", "U10 active / RELEASE received", max_seconds=90)
@pics("TSPC_AddInfo_MOsvc")
@preamble(State.U10, table=1)
@each_ti
def test_u10_release(ss: Simulator, call: Call, tis: tuple[int, ...]) -> None:
    """In U10, RELEASE is answered with RELEASE COMPLETE, and no transaction is left behind
    (TS 24.008 5.4.2, 5.4.4, 4.5.3, 5.5.3.2).
    """
    call.send(1, RELEASE)
    call.expect(2, cc.ReleaseComplete)
    call.expect_null_state(3, 4, tis)
    ss.release_channel(6)


@case("26.8.1.2.6.3", "U10 active / DISCONNECT with in-band tones")
@pics("TSPC_AddInfo_MOsvc")
@preamble(State.U10, table=2)
def test_u10_disconnect_with_tones(ss: Simulator, call: Call) -> None:
    """In U10, a DISCONNECT that offers tones lets the user hear them if the channel carries speech.
    On any other channel it is answered with RELEASE (TS 24.008 5.4.4.1, 5.5.1).
    """
    call.send(1, DISCONNECT_WITH_TONES)
    if call.is_speech:
        with ss.downlink_connected("A2"):
            call.expect_state("A3", "A4", State.U12)
    else:
        call.expect("B2", cc.Release)
        ss.expect_not_through_connected("B2")
        call.expect_state("B3", "B4", State.U19)


@case("26.8.1.2.6.4", "U10 active / DISCONNECT without in-band tones")
@pics("TSPC_AddInfo_MOsvc")
@preamble(State.U10, table=2)
def test_u10_disconnect(call: Call) -> None:
    """In U10, a DISCONNECT that offers no tones is answered with RELEASE, which leads to U19
    (TS 24.008 5.4.4).
    """
    call.send(1, DISCONNECT)
    call.expect(2, cc.Release)
    call.expect_state(3, 4, State.U19)


@case("26.8.1.2.6.5", "U10 active / RELEASE COMPLETE received")
@pics("TSPC_AddInfo_MOsvc")
@preamble(State.U10, table=2)
@each_ti
def test_u10_release_complete(ss: Simulator, call: Call, tis: tuple[int, ...]) -> None:
    """In U10, RELEASE COMPLETE ends the call, and no transaction is left behind (TS 24.008 5.4.2,
    5.4.4, 5.4.4.3).
    """
    call.send(1, cc.ReleaseComplete(cause=arbitrary_cause(ss)))
    call.expect_null_state(2, 3, tis)
    ss.release_channel(5)


@case("26.8.1.2.6.6", "U10 active / SETUP received")
@pics("TSPC_AddInfo_MOsvc")
@preamble(State.U10, table=1)
def test_u10_setup(ss: Simulator, call: Call) -> None:
    """An MS in a call answers a second SETUP as busy, in CALL CONFIRMED or in RELEASE COMPLETE, and
    the first call stays active (TS 24.008 5.2.2.3.1, 5.1.1).

    The second call has the TI value of the first, and differs only in the flag.
    """
    second = second_call(ss, call)
    second.send_setup(1, signal=Signal.CALL_WAITING_TONE)
    if "TSPC_AddInfo_MTsvc" not in ss.profile:
        second.expect("A2", cc.ReleaseComplete, cause=BUSY_OR_INCOMPATIBLE)
    elif "TSPC_Serv_SS_CW" in ss.profile:
        second.expect_call_confirmed("B2", cause=CauseValue.USER_BUSY)
        second.expect("B3", cc.Alerting)
        second.send("B4", cc.ReleaseComplete())
    else:
        second.expect("A2", cc.ReleaseComplete, cause=CauseValue.USER_BUSY)
    call.expect_state(5, 6, State.U10)


@case("26.8.1.2.6.7", "U10 active / RELEASE with normal call clearing", max_seconds=90)
@pics("TSPC_AddInfo_MOsvc")
@preamble(State.U10, table=1)
def test_u10_normal_release(ss: Simulator, call: Call) -> None:
    """In U10, a RELEASE for normal clearing is answered with RELEASE COMPLETE, and the call is over
    (TS 24.008 4.5.3, 5.4.2, 5.4.3).
    """
    call.send(1, cc.Release(cause=NORMAL_CLEARING))
    call.expect(2, cc.ReleaseComplete)
    call.expect_ended(2)
    ss.release_channel(3)
