"""26.8.1.2.4 and 26.8.1.2.5: an outgoing call in U3 and U4."""

import pytest

from pytest_gsmconf.cases import (
    DISCONNECT,
    DISCONNECT_WITH_TONES,
    RELEASE,
    T310,
    Call,
    Simulator,
    State,
    also,
    case,
    each_ti,
    pics,
    preamble,
)
from pytest_gsmconf.cases.procedures import expect_alerting_ends, lower_layer_failure, send_alerting
from pytest_gsmconf.codec import cc
from pytest_gsmconf.codec.cc_elements import ProgressIndicator
from pytest_gsmconf.mmi import AlertingTone, HangUp

pytestmark = pytest.mark.outgoing

# The progress descriptions that each case names, and the ends of its range (TS 24.008 5.5.1).
# 64 is there as it has a rule of its own for T310.
WITHOUT_IN_BAND_INFORMATION = (4, 21, 32, 64, 127)
WITH_IN_BAND_INFORMATION = (8, 1, 2, 3, 6, 20)


@case("26.8.1.2.4.1", "U3 call proceeding / ALERTING received")
@pics("TSPC_AddInfo_MOsvc")
@preamble(State.U3, table=2)
def test_u3_alerting(call: Call) -> None:
    """ALERTING moves a call from U3 to U4 (TS 24.008 5.2.1.5)."""
    call.send(1, cc.Alerting())
    call.expect_state(2, 3, State.U4)


@case("26.8.1.2.4.2", "U3 call proceeding / CONNECT received")
@pics("TSPC_AddInfo_MOsvc")
@preamble(State.U3, table=2)
def test_u3_connect(ss: Simulator, call: Call) -> None:
    """In U3, CONNECT is acknowledged, makes the call active, and ends any tone that the MS makes
    itself (TS 24.008 5.2.1.6).
    """
    call.send(1, cc.Connect())
    expect_alerting_ends(ss, 1)
    call.expect(2, cc.ConnectAcknowledge)
    call.expect_state(3, 4, State.U10)


@case("26.8.1.2.4.3", "U3 call proceeding / PROGRESS without in-band information", max_seconds=60)
@pics("TSPC_AddInfo_MOsvc")
@preamble(State.U3, table=2)
@pytest.mark.timer
@also("description", *WITHOUT_IN_BAND_INFORMATION)
def test_u3_progress(ss: Simulator, call: Call, description: int) -> None:
    """PROGRESS leaves a call in U3, and T310 no longer runs (TS 24.008 5.2.1.4, 11.3).

    PROGRESS stops T310.
    """
    call.send(1, cc.Progress(progress=ProgressIndicator(description=description)))
    call.expect_state(2, 3, State.U3)
    ss.wait(4, 45)
    call.expect_state(5, 6, State.U3)


@case("26.8.1.2.4.4", "U3 call proceeding / PROGRESS with in-band information", max_seconds=60)
@pics("TSPC_AddInfo_MOsvc")
@preamble(State.U3, table=2)
@pytest.mark.timer
@also("description", *WITH_IN_BAND_INFORMATION)
def test_u3_progress_with_tones(ss: Simulator, call: Call, description: int) -> None:
    """In U3, a PROGRESS that offers tones stops T310. It connects the user to a channel that
    carries speech, and to no other (TS 24.008 5.2.1.4, 5.2.1.9, 5.5.1, 11.3).
    """
    call.send(1, cc.Progress(progress=ProgressIndicator(description=description)))
    if call.is_speech:
        ss.expect_downlink_connected(1)
    else:
        ss.wait_not_through_connected(1)
    call.expect_state(2, 3, State.U3)
    if call.is_speech:
        ss.wait(4, 45)
    else:
        ss.wait_not_through_connected(4, 45)
    call.expect_state(5, 6, State.U3)
    if call.is_speech:
        ss.expect_through_connected(7)
    else:
        ss.wait_not_through_connected(7)


@case("26.8.1.2.4.5", "U3 call proceeding / DISCONNECT with in-band tones")
@pics("TSPC_AddInfo_MOsvc")
@preamble(State.U3, table=2)
def test_u3_disconnect_with_tones(ss: Simulator, call: Call) -> None:
    """In U3, a DISCONNECT that offers tones lets the user hear them if the channel carries speech.
    On any other channel it is answered with RELEASE (TS 24.008 5.2.1.4, 5.4.4).
    """
    call.send(1, DISCONNECT_WITH_TONES)
    if call.is_speech:
        with ss.downlink_connected("B2"):
            call.expect_state("B3", "B4", State.U12)
    else:
        call.expect("C2", cc.Release)
        ss.wait_not_through_connected("C2")
        call.expect_state("C3", "C4", State.U19)


@case("26.8.1.2.4.6", "U3 call proceeding / DISCONNECT without in-band tones")
@pics("TSPC_AddInfo_MOsvc")
@preamble(State.U3, table=2)
def test_u3_disconnect(call: Call) -> None:
    """In U3, a DISCONNECT that offers no tones is answered with RELEASE, which leads to U19
    (TS 24.008 5.4.4).
    """
    call.send(1, DISCONNECT)
    call.expect(2, cc.Release)
    call.expect_state(3, 4, State.U19)


@case("26.8.1.2.4.7", "U3 call proceeding / RELEASE received", max_seconds=90)
@pics("TSPC_AddInfo_MOsvc")
@preamble(State.U3, table=2)
@each_ti
def test_u3_release(ss: Simulator, call: Call, tis: tuple[int, ...]) -> None:
    """In U3, RELEASE is answered with RELEASE COMPLETE. No transaction is left behind, and the MS
    leaves it to the network to release the channel (TS 24.008 5.4.2, 5.4.4, 4.5.3, 5.5.3.2;
    TS 44.018 3.4.13.1).
    """
    call.send(1, RELEASE)
    call.expect(2, cc.ReleaseComplete)
    call.expect_null_state(3, 4, tis)
    ss.release_channel(6)


@case("26.8.1.2.4.8", "U3 call proceeding / termination requested by the user")
@pics("TSPC_AddInfo_MOsvc")
@preamble(State.U3, table=3)
def test_u3_user_hangs_up(ss: Simulator, call: Call) -> None:
    """When the user hangs up in U3, the MS sends DISCONNECT and moves to U11 (TS 24.008 5.4.3;
    TS 24.007 6.2.2).
    """
    ss.user(1, HangUp())
    call.expect(2, cc.Disconnect)
    call.expect_state(3, 4, State.U11)


@case("26.8.1.2.4.9", "U3 call proceeding / traffic channel allocation")
@pics("TSPC_AddInfo_MOsvc")
@preamble(State.U3, table=3)
def test_u3_assignment(ss: Simulator, call: Call) -> None:
    """In U3, the MS sets up the link on an assigned traffic channel, and the state stays
    (TS 24.008 5.2.1.9; TS 44.018 3.4.3).
    """
    ss.assign(1, 2, call.mode)
    call.expect_state(3, 4, State.U3)


@case("26.8.1.2.4.10", "U3 call proceeding / T310 expiry", max_seconds=60)
@pics("TSPC_AddInfo_MOsvc")
@preamble(State.U3, table=3)
@pytest.mark.timer
def test_u3_t310(call: Call) -> None:
    """When T310 runs out in U3, and no sooner, the MS sends DISCONNECT and moves to U11
    (TS 24.008 5.2.1.3, 5.4.3, 11.3).
    """
    call.expect_on_expiry(1, 2, T310, cc.Disconnect)
    call.expect_state(3, 4, State.U11)


@case("26.8.1.2.4.11", "U3 call proceeding / lower layer failure", max_seconds=90)
@pics("TSPC_AddInfo_MOsvc")
@preamble(State.U3, table=4)
@each_ti
def test_u3_lower_layer_failure(ss: Simulator, call: Call, tis: tuple[int, ...]) -> None:
    """A call in U3 does not outlive its radio link: the MS goes idle, with every transaction in U0
    (TS 24.008 4.5.2.3, 4.5.3, 5.5.3.2; TS 44.018 3.4.13.2.1).
    """
    lower_layer_failure(ss, call, tis)


@case("26.8.1.2.4.12", "U3 call proceeding / unknown message received")
@pics("TSPC_AddInfo_MOsvc")
@preamble(State.U3, table=1)
def test_u3_unknown_message(call: Call) -> None:
    """In U3, a message of an unknown type is answered with STATUS, and the state stays
    (TS 24.008 8.5).
    """
    call.expect_unknown_message_refused(1, 2, State.U3)
    call.expect_state(3, 4, State.U3)


@case("26.8.1.2.4.13", "U3 call proceeding / internal alerting indication")
@pics("TSPC_AddInfo_MOsvc and TSPC_Serv_TS11")
@preamble(State.U3, table=1)
def test_u3_alerting_indication(ss: Simulator, call: Call) -> None:
    """ALERTING moves a call from U3 to U4. With no speech path yet, the MS makes the alerting tone
    itself (TS 24.008 5.2.1.5).
    """
    send_alerting(ss, call, 1, indicated=True)
    ss.expect_sign(1, AlertingTone())
    call.expect_state(2, 3, State.U4)


@case("26.8.1.2.5.1", "U4 call delivered / CONNECT received")
@pics("TSPC_AddInfo_MOsvc")
@preamble(State.U4, table=3)
def test_u4_connect(ss: Simulator, call: Call) -> None:
    """In U4, CONNECT is acknowledged and makes the call active (TS 24.008 5.2.1.6)."""
    call.send(1, cc.Connect())
    call.expect(2, cc.ConnectAcknowledge)
    expect_alerting_ends(ss, 2)
    call.expect_state(3, 4, State.U10)


@case("26.8.1.2.5.2", "U4 call delivered / termination requested by the user")
@pics("TSPC_AddInfo_MOsvc")
@preamble(State.U4, table=3)
def test_u4_user_hangs_up(ss: Simulator, call: Call) -> None:
    """When the user hangs up in U4, the MS sends DISCONNECT and moves to U11 (TS 24.008 5.4.3;
    TS 24.007 6.2.2).
    """
    ss.user(1, HangUp())
    call.expect(2, cc.Disconnect)
    call.expect_state(3, 4, State.U11)


@case("26.8.1.2.5.3", "U4 call delivered / DISCONNECT with in-band tones")
@pics("TSPC_AddInfo_MOsvc")
@preamble(State.U4, table=2)
def test_u4_disconnect_with_tones(ss: Simulator, call: Call) -> None:
    """In U4, a DISCONNECT that offers tones lets the user hear them if the channel carries speech.
    On any other channel it is answered with RELEASE (TS 24.008 5.4.4.1, 5.5.1, 5.2.1.9).
    """
    call.send(1, DISCONNECT_WITH_TONES)
    if call.is_speech:
        with ss.downlink_connected("A2"):
            call.expect_state("A3", "A4", State.U12)
    else:
        call.expect("B2", cc.Release)
        ss.wait_not_through_connected("B2")
        call.expect_state("B3", "B4", State.U19)


@case("26.8.1.2.5.4", "U4 call delivered / DISCONNECT without in-band tones")
@pics("TSPC_AddInfo_MOsvc")
@preamble(State.U4, table=2)
def test_u4_disconnect(call: Call) -> None:
    """In U4, a DISCONNECT that offers no tones is answered with RELEASE, which leads to U19
    (TS 24.008 5.4.4).
    """
    call.send(1, DISCONNECT)
    call.expect(2, cc.Release)
    call.expect_state(3, 4, State.U19)


@case("26.8.1.2.5.5", "U4 call delivered / RELEASE received", max_seconds=90)
@pics("TSPC_AddInfo_MOsvc")
@preamble(State.U4, table=2)
@each_ti
def test_u4_release(ss: Simulator, call: Call, tis: tuple[int, ...]) -> None:
    """In U4, RELEASE is answered with RELEASE COMPLETE, and no transaction is left behind
    (TS 24.008 5.4.2, 5.4.4, 4.5.3, 5.5.3.2).
    """
    call.send(1, RELEASE)
    call.expect(2, cc.ReleaseComplete)
    call.expect_null_state(3, 4, tis)
    ss.release_channel(6)


@case("26.8.1.2.5.6", "U4 call delivered / lower layer failure", max_seconds=90)
@pics("TSPC_AddInfo_MOsvc")
@preamble(State.U4, table=2)
@each_ti
def test_u4_lower_layer_failure(ss: Simulator, call: Call, tis: tuple[int, ...]) -> None:
    """A call in U4 does not outlive its radio link: the MS goes idle, with every transaction in U0
    (TS 24.008 4.5.2.3, 4.5.3, 5.5.3.2; TS 44.018 3.4.13.2.1).
    """
    lower_layer_failure(ss, call, tis)


@case("26.8.1.2.5.7", "U4 call delivered / traffic channel allocation")
@pics("TSPC_AddInfo_MOsvc")
@preamble(State.U4, table=1)
def test_u4_assignment(ss: Simulator, call: Call) -> None:
    """In U4, the MS sets up the link on an assigned traffic channel, and the state stays
    (TS 24.008 5.2.1.9; TS 44.018 3.4.3).
    """
    ss.assign(1, 2, call.mode)
    call.expect_state(3, 4, State.U4)


@case("26.8.1.2.5.8", "U4 call delivered / unknown message received")
@pics("TSPC_AddInfo_MOsvc")
@preamble(State.U4, table=4)
def test_u4_unknown_message(call: Call) -> None:
    """In U4, a message of an unknown type is answered with STATUS, and the state stays
    (TS 24.008 8.4).
    """
    call.expect_unknown_message_refused(1, 2, State.U4)
    call.expect_state(3, 4, State.U4)
