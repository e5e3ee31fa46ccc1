"""TS 34.123-1 10.1.3.4 and 10.1.3.5: an incoming call in U7 and U8."""

import pytest

from pytest_gsmconf.cases import (
    DISCONNECT,
    DISCONNECT_WITH_TONES,
    RELEASE,
    T313,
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
from pytest_gsmconf.cases.umts import UtranSimulator, incoming, utran_lower_layer_failure
from pytest_gsmconf.codec import cc
from pytest_gsmconf.mmi import Answer, HangUp

pytestmark = pytest.mark.incoming

TAKES_CALLS = "pc_CS and pc_MT_Serv and not pc_OnlyEmergency"
USER_ANSWERS = f"{TAKES_CALLS} and not pc_ImmConnect"


@case("10.1.3.4.1", "U7 call received / call accepted")
@utran
@pics(USER_ANSWERS)
@preamble(incoming(State.U7, table=1))
def test_u7_user_answers(ss: UtranSimulator, call: Call) -> None:
    """When the user answers, the UE sends CONNECT and enters U8 (TS 24.008 5.2.2.5)."""
    ss.user(1, Answer())
    call.expect(2, cc.Connect)
    call.expect_state(3, 4, State.U8)


@case("10.1.3.4.2", "U7 call received / termination requested by the user")
@utran
@pics(USER_ANSWERS)
@preamble(incoming(State.U7, table=1))
def test_u7_user_hangs_up(ss: UtranSimulator, call: Call) -> None:
    """When the user hangs up in U7, the UE sends DISCONNECT and enters U11 (TS 24.008 5.4.3.1)."""
    ss.user(1, HangUp())
    call.expect(2, cc.Disconnect)
    call.expect_state(3, 4, State.U11)


@case("10.1.3.4.3", "U7 call received / DISCONNECT received")
@utran
@pics(USER_ANSWERS)
@preamble(incoming(State.U7, table=1))
def test_u7_disconnect(call: Call) -> None:
    """With no bearer to hear them on, DISCONNECT with tones gets RELEASE (TS 24.008 5.4.4.1.1.1,
    5.4.4.2.1.1).
    """
    call.send(1, DISCONNECT_WITH_TONES)
    call.expect(2, cc.Release)
    call.expect_state(3, 4, State.U19)


@case("10.1.3.4.4", "U7 call received / RELEASE received")
@utran
@pics(USER_ANSWERS)
@preamble(incoming(State.U7, table=1))
@each_ti
def test_u7_release(ss: UtranSimulator, call: Call, tis: tuple[int, ...]) -> None:
    """RELEASE in U7 is completed, and no transaction is left (TS 24.008 5.4.3.3)."""
    call.send(1, RELEASE)
    call.expect(2, cc.ReleaseComplete)
    call.expect_null_state(3, 4, tis)
    ss.release_connection(6)


@case("10.1.3.4.5", "U7 call received / lower layer failure", max_seconds=120)
@utran
@pics(USER_ANSWERS)
@preamble(incoming(State.U7, table=2))
def test_u7_lower_layer_failure(ss: UtranSimulator, call: Call) -> None:
    """A radio link failure in U7 ends the call, and the UE stays idle once it is released
    (TS 24.008 4.5.2.3, 4.5.3; TS 25.331 8.3.1, 8.5.6).
    """
    utran_lower_layer_failure(ss, call)


@case("10.1.3.4.6", "U7 call received / unknown message received")
@utran
@pics(USER_ANSWERS)
@preamble(incoming(State.U7, table=1))
def test_u7_unknown_message(call: Call) -> None:
    """A message of an undefined type gets STATUS #97, and the call stays in U7 (TS 24.008 8.4)."""
    call.expect_unknown_message_refused(1, 2, State.U7)
    call.expect_state(3, 4, State.U7)


@case("10.1.3.4.7", "U7 call received / DTCH assignment")
@utran
@pics(USER_ANSWERS)
@preamble(incoming(State.U7, table=1))
def test_u7_bearer(ss: UtranSimulator, call: Call) -> None:
    """The call stays in U7 when its radio bearers are set up (TS 24.008 5.2.2.7)."""
    ss.set_up_speech_bearer(1)
    call.expect_state(2, 3, State.U7)


@case("10.1.3.4.8", "U7 call received / RELEASE COMPLETE received")
@utran
@pics(USER_ANSWERS)
@preamble(incoming(State.U7, table=1))
@each_ti
@also("cause", "given", "absent", only=lambda tis, cause: len(tis) > 1)
def test_u7_release_complete(
    ss: UtranSimulator, call: Call, tis: tuple[int, ...], cause: str
) -> None:
    """RELEASE COMPLETE in U7, with a cause or without, leaves no transaction (TS 24.008 5.4.2,
    5.4.4.1.3).
    """
    call.send(1, cc.ReleaseComplete(cause=arbitrary_cause(ss) if cause == "given" else None))
    call.expect_null_state(2, 3, tis)
    ss.release_connection(5)


@case("10.1.3.5.1", "U8 connect request / CONNECT acknowledged")
@utran
@pics(TAKES_CALLS)
@preamble(incoming(State.U8, table=2))
def test_u8_connect_acknowledged(ss: UtranSimulator, call: Call) -> None:
    """CONNECT ACKNOWLEDGE takes the call from U8 to U10 (TS 24.008 5.2.2.6)."""
    if call.connects_immediately:
        ss.set_up_speech_bearer("A1")
    call.send(2, cc.ConnectAcknowledge())
    call.expect_state(3, 4, State.U10)


@case("10.1.3.5.2", "U8 connect request / T313 expiry", max_seconds=120)
@utran
@pics(TAKES_CALLS)
@preamble(incoming(State.U8, table=2))
@pytest.mark.timer
def test_u8_t313(ss: UtranSimulator, call: Call) -> None:
    """When T313 runs out, the UE sends DISCONNECT and enters U11 (TS 24.008 5.2.2.6, 5.4.3.1)."""
    if call.connects_immediately:
        ss.set_up_speech_bearer("A1")
    call.expect_on_expiry(2, 2, T313, cc.Disconnect)
    call.expect_state(3, 4, State.U11)


@case("10.1.3.5.3", "U8 connect request / termination requested by the user")
@utran
@pics(TAKES_CALLS)
@preamble(incoming(State.U8, table=2))
def test_u8_user_hangs_up(ss: UtranSimulator, call: Call) -> None:
    """When the user hangs up in U8, the UE sends DISCONNECT and enters U11 (TS 24.008 5.4.3.1)."""
    if call.connects_immediately:
        ss.set_up_speech_bearer("A1")
    ss.user(2, HangUp())
    call.expect(3, cc.Disconnect)
    call.expect_state(4, 5, State.U11)


@case("10.1.3.5.4", "U8 connect request / DISCONNECT with in-band tones")
@utran
@pics(TAKES_CALLS)
@preamble(incoming(State.U8, table=4))
def test_u8_disconnect_with_tones(ss: UtranSimulator, call: Call) -> None:
    """With a speech bearer, DISCONNECT with tones in U8 lets the user hear them, and leads to U12
    (TS 24.008 5.4.4.1.1.1, 5.4.4.2.1.1).
    """
    call.send(1, DISCONNECT_WITH_TONES)
    call.expect_state("A2", "A3", State.U12)
    ss.expect_downlink_connected("A3")


@case("10.1.3.5.5", "U8 connect request / DISCONNECT without in-band tones")
@utran
@pics(TAKES_CALLS)
@preamble(incoming(State.U8, table=4))
def test_u8_disconnect(call: Call) -> None:
    """DISCONNECT without tones in U8 gets RELEASE, and leads to U19 (TS 24.008 5.4.4.1.2.1,
    5.4.4.2.3.1).
    """
    call.send(1, DISCONNECT)
    call.expect(2, cc.Release)
    call.expect_state(3, 4, State.U19)


@case("10.1.3.5.6", "U8 connect request / RELEASE received")
@utran
@pics(TAKES_CALLS)
@preamble(incoming(State.U8, table=1))
@each_ti
def test_u8_release(ss: UtranSimulator, call: Call, tis: tuple[int, ...]) -> None:
    """RELEASE in U8 is completed, and no transaction is left (TS 24.008 5.4.3.3)."""
    call.send(1, RELEASE)
    call.expect(2, cc.ReleaseComplete)
    call.expect_null_state(3, 4, tis)
    ss.release_connection(6)


@case("10.1.3.5.7", "U8 connect request / lower layer failure", max_seconds=120)
@utran
@pics(TAKES_CALLS)
@preamble(incoming(State.U8, table=1))
def test_u8_lower_layer_failure(ss: UtranSimulator, call: Call) -> None:
    """A radio link failure in U8 ends the call, and the UE stays idle once it is released
    (TS 24.008 4.5.2.3, 4.5.3; TS 25.331 8.3.1, 8.5.6).
    """
    utran_lower_layer_failure(ss, call)


@case("10.1.3.5.8", "U8 connect request / DTCH assignment")
@utran
@pics(TAKES_CALLS)
@preamble(incoming(State.U8, table=1))
def test_u8_bearer(ss: UtranSimulator, call: Call) -> None:
    """The call stays in U8 when its radio bearers are set up (TS 24.008 5.2.2.7)."""
    ss.set_up_speech_bearer(1)
    call.expect_state(2, 3, State.U8)


@case("10.1.3.5.9", "U8 connect request / unknown message received")
@utran
@pics(TAKES_CALLS)
@preamble(incoming(State.U8, table=1))
def test_u8_unknown_message(call: Call) -> None:
    """A message of an undefined type gets STATUS #97, and the call stays in U8 (TS 24.008 8.4)."""
    call.expect_unknown_message_refused(1, 2, State.U8)
    call.expect_state(3, 4, State.U8)
