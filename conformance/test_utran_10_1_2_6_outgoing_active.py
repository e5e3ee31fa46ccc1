"""TS 34.123-1 10.1.2.6: an outgoing call in U10."""

import pytest

from pytest_gsmconf.cases import (
    BUSY_OR_INCOMPATIBLE,
    DISCONNECT,
    DISCONNECT_WITH_TONES,
    RELEASE,
    Call,
    State,
    also,
    case,
    each_ti,
    pics,
    preamble,
    utran,
)
from pytest_gsmconf.cases.procedures import arbitrary_cause
from pytest_gsmconf.cases.umts import UtranSimulator, new_utran_incoming_call, outgoing
from pytest_gsmconf.codec import cc
from pytest_gsmconf.codec.cc_elements import CauseValue, Signal
from pytest_gsmconf.mmi import HangUp

pytestmark = pytest.mark.outgoing

MAKES_CALLS = "pc_CS and pc_MO_Serv"


@case("10.1.2.6.1", "U10 active / termination requested by the user")
@utran
@pics(MAKES_CALLS)
@preamble(outgoing(State.U10, table=1))
def test_u10_user_hangs_up(ss: UtranSimulator, call: Call) -> None:
    """When the user hangs up in U10, the UE sends DISCONNECT and enters U11 (TS 24.008 5.4.3.1)."""
    ss.user(1, HangUp())
    call.expect(2, cc.Disconnect)
    call.expect_state(3, 4, State.U11)


@case("10.1.2.6.2", "U10 active / RELEASE received")
@utran
@pics(MAKES_CALLS)
@preamble(outgoing(State.U10, table=1))
def test_u10_release(ss: UtranSimulator, call: Call) -> None:
    """RELEASE in U10 is completed, and the call is gone (TS 24.008 5.4.3.3)."""
    call.send(1, RELEASE)
    call.expect(2, cc.ReleaseComplete)
    call.expect_null_state(3, 4, (call.ti,))
    ss.release_connection(6)


@case("10.1.2.6.3", "U10 active / DISCONNECT with in-band tones")
@utran
@pics(MAKES_CALLS)
@preamble(outgoing(State.U10, table=1))
def test_u10_disconnect_with_tones(ss: UtranSimulator, call: Call) -> None:
    """DISCONNECT with tones in U10 lets the user hear them, and leads to U12 (TS 24.008
    5.4.4.1.1.1, 5.4.4.2.1.1).
    """
    call.send(1, DISCONNECT_WITH_TONES)
    with ss.downlink_connected("A2"):
        call.expect_state("A3", "A4", State.U12)


@case("10.1.2.6.4", "U10 active / DISCONNECT without in-band tones")
@utran
@pics(MAKES_CALLS)
@preamble(outgoing(State.U10, table=1))
def test_u10_disconnect(call: Call) -> None:
    """DISCONNECT without tones in U10 gets RELEASE, and leads to U19 (TS 24.008 5.4.4.1.2.1,
    5.4.4.2.3.1).
    """
    call.send(1, DISCONNECT)
    call.expect(2, cc.Release)
    call.expect_state(3, 4, State.U19)


@case("10.1.2.6.5", "U10 active / RELEASE COMPLETE received")
@utran
@pics(MAKES_CALLS)
@preamble(outgoing(State.U10, table=1))
@each_ti
@also("cause", "given", "absent", only=lambda tis, cause: len(tis) > 1)
def test_u10_release_complete(
    ss: UtranSimulator, call: Call, tis: tuple[int, ...], cause: str
) -> None:
    """RELEASE COMPLETE in U10, with a cause or without, leaves no transaction (TS 24.008 5.4.2,
    5.4.4.1.3).
    """
    call.send(1, cc.ReleaseComplete(cause=arbitrary_cause(ss) if cause == "given" else None))
    call.expect_null_state(2, 3, tis)
    ss.release_connection(5)


@case("10.1.2.6.6", "U10 active / SETUP received")
@utran
@pics(MAKES_CALLS)
@preamble(outgoing(State.U10, table=1))
def test_u10_setup(ss: UtranSimulator, call: Call) -> None:
    """A second call waits or is refused, as "user busy", and the first stays in U10 (TS 24.008
    5.2.2.3.1).
    """
    second = new_utran_incoming_call(ss, call.ti)
    second.send_setup(1, signal=Signal.CALL_WAITING_TONE)
    if "pc_MT_Serv" not in ss.profile:
        second.expect("A2", cc.ReleaseComplete, cause=BUSY_OR_INCOMPATIBLE)
    elif not ss.profile.has_call_waiting(utran=True):
        second.expect("A2", cc.ReleaseComplete, cause=CauseValue.USER_BUSY)
    else:
        second.expect_call_confirmed("B2", cause=CauseValue.USER_BUSY)
        second.expect("B3", cc.Alerting)
        second.send("B4", cc.ReleaseComplete())
    call.expect_state(5, 6, State.U10)
