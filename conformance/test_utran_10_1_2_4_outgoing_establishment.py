"""TS 34.123-1 10.1.2.4 and 10.1.2.5: an outgoing call in U3 and U4."""

import pytest

from pytest_gsmconf.cases import (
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
from pytest_gsmconf.cases.umts import (
    UTRAN_T310,
    UtranSimulator,
    expect_utran_alerting_ends,
    outgoing,
    send_alerting,
    utran_lower_layer_failure,
)
from pytest_gsmconf.codec import cc
from pytest_gsmconf.codec.cc_elements import ProgressIndicator
from pytest_gsmconf.mmi import AlertingTone, HangUp

pytestmark = pytest.mark.outgoing

MAKES_CALLS = "pc_CS and pc_MO_Serv"


@case("10.1.2.4.1", "U3 call proceeding / ALERTING received")
@utran
@pics(MAKES_CALLS)
@preamble(outgoing(State.U3, table=3))
def test_u3_alerting(call: Call) -> None:
    """ALERTING takes the call from U3 to U4 (TS 24.008 5.2.1.5)."""
    call.send(1, cc.Alerting())
    call.expect_state(2, 3, State.U4)


@case("10.1.2.4.2", "U3 call proceeding / CONNECT received")
@utran
@pics(MAKES_CALLS)
@preamble(outgoing(State.U3, table=3))
def test_u3_connect(ss: UtranSimulator, call: Call) -> None:
    """CONNECT in U3 is acknowledged, ends any alerting indication, attaches the user, and leads to
    U10 (TS 24.008 5.2.1.6).
    """
    ss.set_up_speech_bearer(1)
    call.send(2, cc.Connect())
    expect_utran_alerting_ends(ss, 2)
    call.expect(3, cc.ConnectAcknowledge)
    call.expect_state(4, 5, State.U10)
    ss.expect_through_connected(5)


@case("10.1.2.4.3", "U3 call proceeding / PROGRESS without in-band information", max_seconds=120)
@utran
@pics(MAKES_CALLS)
@preamble(outgoing(State.U3, table=3))
@pytest.mark.timer
def test_u3_progress(ss: UtranSimulator, call: Call) -> None:
    """PROGRESS stops T310, and the call stays in U3 (TS 24.008 5.2.1.4.2, 5.5.6)."""
    call.send(1, cc.Progress(progress=ProgressIndicator(description=32)))
    call.expect_state(2, 3, State.U3)
    ss.wait(4, 45)
    call.expect_state(5, 6, State.U3)


@case("10.1.2.4.4", "U3 call proceeding / PROGRESS with in-band information", max_seconds=120)
@utran
@pics(MAKES_CALLS)
@preamble(outgoing(State.U3, table=3))
@also("description", 8, 1, 2, 3)
@pytest.mark.timer
def test_u3_progress_with_tones(ss: UtranSimulator, call: Call, description: int) -> None:
    """PROGRESS that announces tones attaches the user for speech, and stops T310 (TS 24.008 5.5.1,
    5.5.6).
    """
    ss.set_up_speech_bearer(1)
    call.send(2, cc.Progress(progress=ProgressIndicator(description=description)))
    ss.expect_downlink_connected(2)
    call.expect_state(3, 4, State.U3)
    ss.wait(5, 45)
    call.expect_state(6, 7, State.U3)
    ss.expect_through_connected(8)


@case("10.1.2.4.5", "U3 call proceeding / DISCONNECT with in-band tones")
@utran
@pics(MAKES_CALLS)
@preamble(outgoing(State.U3, table=3))
def test_u3_disconnect_with_tones(ss: UtranSimulator, call: Call) -> None:
    """DISCONNECT with tones in U3 lets the user hear them, and leads to U12 (TS 24.008 5.4.4.1.1.1,
    5.4.4.2.1.1).
    """
    ss.set_up_speech_bearer(1)
    call.send(2, DISCONNECT_WITH_TONES)
    with ss.downlink_connected("A3"):
        call.expect_state("A4", "A5", State.U12)


@case("10.1.2.4.6", "U3 call proceeding / DISCONNECT without in-band tones")
@utran
@pics(MAKES_CALLS)
@preamble(outgoing(State.U3, table=3))
def test_u3_disconnect(call: Call) -> None:
    """DISCONNECT without tones in U3 gets RELEASE, and leads to U19 (TS 24.008 5.4.4.1.2.1,
    5.4.4.2.3.1).
    """
    call.send(1, DISCONNECT)
    call.expect(2, cc.Release)
    call.expect_state(3, 4, State.U19)


@case("10.1.2.4.7", "U3 call proceeding / RELEASE received")
@utran
@pics(MAKES_CALLS)
@preamble(outgoing(State.U3, table=3))
@each_ti
def test_u3_release(ss: UtranSimulator, call: Call, tis: tuple[int, ...]) -> None:
    """RELEASE in U3 is completed, and no transaction is left (TS 24.008 5.4.3.3)."""
    call.send(1, RELEASE)
    call.expect(2, cc.ReleaseComplete)
    call.expect_null_state(3, 4, tis)
    ss.release_connection(6)


@case("10.1.2.4.8", "U3 call proceeding / termination requested by the user")
@utran
@pics(MAKES_CALLS)
@preamble(outgoing(State.U3, table=3))
def test_u3_user_hangs_up(ss: UtranSimulator, call: Call) -> None:
    """When the user hangs up in U3, the UE sends DISCONNECT and enters U11 (TS 24.008 5.4.3.1)."""
    ss.user(1, HangUp())
    call.expect(2, cc.Disconnect)
    call.expect_state(3, 4, State.U11)


@case("10.1.2.4.9", "U3 call proceeding / traffic channel allocation")
@utran
@pics(MAKES_CALLS)
@preamble(outgoing(State.U3, table=3))
def test_u3_bearer(ss: UtranSimulator, call: Call) -> None:
    """The call stays in U3 when its radio bearers are set up (TS 24.008 5.2.1.9)."""
    ss.set_up_speech_bearer(1)
    call.expect_state(2, 3, State.U3)


@case("10.1.2.4.10", "U3 call proceeding / T310 expiry", max_seconds=120)
@utran
@pics(MAKES_CALLS)
@preamble(outgoing(State.U3, table=3))
@pytest.mark.timer
def test_u3_t310(call: Call) -> None:
    """When T310 runs out, the UE sends DISCONNECT and enters U11 (TS 24.008 5.2.1.3, 5.4.3.1)."""
    call.expect_on_expiry(1, 2, UTRAN_T310, cc.Disconnect)
    call.expect_state(3, 4, State.U11)


@case("10.1.2.4.11", "U3 call proceeding / lower layer failure", max_seconds=120)
@utran
@pics(MAKES_CALLS)
@preamble(outgoing(State.U3, table=4))
def test_u3_lower_layer_failure(ss: UtranSimulator, call: Call) -> None:
    """A radio link failure in U3 ends the call, and the UE stays idle once it is released
    (TS 24.008 4.5.1.6, 4.5.2.3, 5.5.4; TS 25.331 8.3.1.1, 8.5.6).
    """
    utran_lower_layer_failure(ss, call, restored=False)


@case("10.1.2.4.12", "U3 call proceeding / unknown message received")
@utran
@pics(MAKES_CALLS)
@preamble(outgoing(State.U3, table=1))
def test_u3_unknown_message(call: Call) -> None:
    """A message of an undefined type gets STATUS #97, and the call stays in U3 (TS 24.008 8.4)."""
    call.expect_unknown_message_refused(1, 2, State.U3)
    call.expect_state(3, 4, State.U3)


@case("10.1.2.4.13", "U3 call proceeding / internal alerting indication")
@utran
@pics(f"{MAKES_CALLS} and pc_Speech")
@preamble(outgoing(State.U3, table=1))
def test_u3_alerting_indication(ss: UtranSimulator, call: Call) -> None:
    """With no speech path yet, ALERTING makes the UE give an indication of its own (TS 24.008
    5.2.1.5).
    """
    send_alerting(ss, call, 1, indicated=True)
    ss.expect_sign(1, AlertingTone())
    call.expect_state(2, 3, State.U4)


@case("10.1.2.5.1", "U4 call delivered / CONNECT received")
@utran
@pics(MAKES_CALLS)
@preamble(outgoing(State.U4, table=3))
def test_u4_connect(ss: UtranSimulator, call: Call) -> None:
    """CONNECT in U4 is acknowledged, ends any alerting indication, attaches the user, and leads to
    U10 (TS 24.008 5.2.1.6).
    """
    call.send(1, cc.Connect())
    call.expect(2, cc.ConnectAcknowledge)
    expect_utran_alerting_ends(ss, 2)
    call.expect_state(3, 4, State.U10)
    ss.expect_through_connected(4)


@case("10.1.2.5.2", "U4 call delivered / termination requested by the user")
@utran
@pics(MAKES_CALLS)
@preamble(outgoing(State.U4, table=3))
def test_u4_user_hangs_up(ss: UtranSimulator, call: Call) -> None:
    """When the user hangs up in U4, the UE sends DISCONNECT and enters U11 (TS 24.008 5.4.3.1)."""
    ss.user(1, HangUp())
    call.expect(2, cc.Disconnect)
    call.expect_state(3, 4, State.U11)


@case("10.1.2.5.3", "U4 call delivered / DISCONNECT with in-band tones")
@utran
@pics(MAKES_CALLS)
@preamble(outgoing(State.U4, table=3))
def test_u4_disconnect_with_tones(ss: UtranSimulator, call: Call) -> None:
    """DISCONNECT with tones in U4 lets the user hear them, and leads to U12 (TS 24.008 5.4.4.1.1.1,
    5.4.4.2.1.1).
    """
    call.send(1, DISCONNECT_WITH_TONES)
    with ss.downlink_connected("A2"):
        call.expect_state("A3", "A4", State.U12)


@case("10.1.2.5.4", "U4 call delivered / DISCONNECT without in-band tones")
@utran
@pics(MAKES_CALLS)
@preamble(outgoing(State.U4, table=3))
def test_u4_disconnect(call: Call) -> None:
    """DISCONNECT without tones in U4 gets RELEASE, and leads to U19 (TS 24.008 5.4.4.1.2.1,
    5.4.4.2.3.1).
    """
    call.send(1, DISCONNECT)
    call.expect(2, cc.Release)
    call.expect_state(3, 4, State.U19)


@case("10.1.2.5.5", "U4 call delivered / RELEASE received")
@utran
@pics(MAKES_CALLS)
@preamble(outgoing(State.U4, table=3))
def test_u4_release(ss: UtranSimulator, call: Call) -> None:
    """RELEASE in U4 is completed, and the call is gone (TS 24.008 5.4.3.3)."""
    call.send(1, RELEASE)
    call.expect(2, cc.ReleaseComplete)
    call.expect_null_state(3, 4, (call.ti,))
    ss.release_connection(6)


@case("10.1.2.5.6", "U4 call delivered / lower layer failure", max_seconds=120)
@utran
@pics(MAKES_CALLS)
@preamble(outgoing(State.U4, table=3))
def test_u4_lower_layer_failure(ss: UtranSimulator, call: Call) -> None:
    """A radio link failure in U4 ends the call, and the UE stays idle once it is released
    (TS 24.008 4.5.2.3, 4.5.3; TS 25.331 8.3.1, 8.5.6).
    """
    utran_lower_layer_failure(ss, call)


@case("10.1.2.5.7", "U4 call delivered / traffic channel allocation")
@utran
@pics(MAKES_CALLS)
@preamble(outgoing(State.U4, table=1))
def test_u4_bearer(ss: UtranSimulator, call: Call) -> None:
    """The call stays in U4 when its radio bearers are set up (TS 24.008 5.2.1.9)."""
    ss.set_up_speech_bearer(1)
    call.expect_state(2, 3, State.U4)


@case("10.1.2.5.8", "U4 call delivered / unknown message received")
@utran
@pics(MAKES_CALLS)
@preamble(outgoing(State.U4, table=4))
def test_u4_unknown_message(call: Call) -> None:
    """A message of an undefined type gets STATUS #97, and the call stays in U4 (TS 24.008 8.4)."""
    call.expect_unknown_message_refused(1, 2, State.U4)
    call.expect_state(3, 4, State.U4)
