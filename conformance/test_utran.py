"""TS 34.123-1 10.1.4: in-call functions on UMTS."""

import pytest

from pytest_gsmconf.cases import (
    Call,
    State,
    case,
    each_digit,
    pics,
    preamble,
    ruled_out,
    utran,
)
from pytest_gsmconf.cases.procedures import reject_tone, send_tone
from pytest_gsmconf.cases.umts import UtranSimulator, utran_active_call
from pytest_gsmconf.codec import cc
from pytest_gsmconf.codec.cc_elements import Notification

pytestmark = pytest.mark.incall

MAKES_CALLS = "pc_CS and pc_MO_Serv"
NOT_IN_R99 = "TS 34.123-1 gives this case no steps, and excludes it for R99"


@case("10.1.4.1.1", "DTMF information transfer / basic procedures", max_seconds=60)
@utran
@pics(f"{MAKES_CALLS} and pc_Speech and pc_DTMF")
@preamble(utran_active_call)
@each_digit
@pytest.mark.dtmf
def test_dtmf(call: Call, digits: str) -> None:
    """Each key that the user presses is sent in a START DTMF of its own, and letting it go sends
    STOP DTMF (TS 24.008 5.5.7.1, 5.5.7.2, 5.5.7.3).
    """
    for digit in digits:
        send_tone(call, digit)
    call.expect_state(8, 9, State.U10)
    reject_tone(call, digits[-1], 10, 11, 12)
    call.expect_state(13, 14, State.U10)


@case("10.1.4.2.1", "User notification / UE terminated")
@utran
@pics(MAKES_CALLS)
@preamble(utran_active_call)
def test_notification(call: Call) -> None:
    """NOTIFY leaves an active call in U10 (TS 24.008 5.3.1).

    The steps are run with each valid value, so that the seed decides nothing.
    """
    for notification in Notification:
        call.send(1, cc.Notify(notification=notification))
        call.expect_state(2, 3, State.U10)


@case("10.1.4.3.1", "Channel changes / successful hard handover")
@utran
@pics(MAKES_CALLS)
@preamble(utran_active_call)
def test_hard_handover(ss: UtranSimulator, call: Call) -> None:
    """An active call stays in U10 through a move to another frequency (TS 24.008 5.3.4.3.2;
    TS 25.331 8.3.5).
    """
    ss.change_frequency(1, 2)
    call.expect_state(3, 4, State.U10)


@case("10.1.4.3.2", "Channel changes / unsuccessful hard handover")
@utran
@pics(MAKES_CALLS)
@preamble(utran_active_call)
def test_failed_hard_handover(ss: UtranSimulator, call: Call) -> None:
    """After a failed move to another frequency the UE is back on its old channel, and the call is
    still in U10 (TS 24.008 5.3.4.3).
    """
    ss.change_to_dead_frequency(1, 2)
    call.expect_state(3, 4, State.U10)


@case("10.1.4.4.1", "UE terminated in-call modification / new mode not supported")
@utran
@ruled_out(NOT_IN_R99)
@pytest.mark.modify
def test_modify_refused() -> None:
    """The case sets no requirement, and gives no reference (TS 34.123-1 10.1.4.4.1)."""


@case("10.1.4.5.1", "UE originated in-call modification / success")
@utran
@ruled_out(NOT_IN_R99)
@pytest.mark.modify
def test_modification() -> None:
    """The case sets no requirement, and gives no reference (TS 34.123-1 10.1.4.5.1)."""


@case("10.1.4.5.2", "UE originated in-call modification / rejection")
@utran
@ruled_out(NOT_IN_R99)
@pytest.mark.modify
def test_modification_rejected() -> None:
    """The case sets no requirement, and gives no reference (TS 34.123-1 10.1.4.5.2)."""


@case("10.1.4.5.3", "UE originated in-call modification / abnormal acceptance")
@utran
@ruled_out(NOT_IN_R99)
@pytest.mark.modify
def test_abnormal_acceptance() -> None:
    """The case sets no requirement, and gives no reference (TS 34.123-1 10.1.4.5.3)."""


@case("10.1.4.5.4", "UE originated in-call modification / abnormal rejection")
@utran
@ruled_out(NOT_IN_R99)
@pytest.mark.modify
def test_abnormal_rejection() -> None:
    """The case sets no requirement, and gives no reference (TS 34.123-1 10.1.4.5.4)."""


@case("10.1.4.5.5", "UE originated in-call modification / T323 time-out")
@utran
@ruled_out(NOT_IN_R99)
@pytest.mark.modify
def test_t323() -> None:
    """The case sets no requirement, and gives no reference (TS 34.123-1 10.1.4.5.5)."""


@case("10.1.4.5.6", "UE originated in-call modification / successful channel change")
@utran
@ruled_out(NOT_IN_R99)
@pytest.mark.modify
def test_channel_change_while_modifying() -> None:
    """The case sets no requirement, and gives no reference (TS 34.123-1 10.1.4.5.6)."""


@case("10.1.4.5.7", "UE originated in-call modification / unsuccessful channel change")
@utran
@ruled_out(NOT_IN_R99)
@pytest.mark.modify
def test_failed_channel_change_while_modifying() -> None:
    """The case sets no requirement, and gives no reference (TS 34.123-1 10.1.4.5.7)."""


@case("10.1.4.5.8", "UE originated in-call modification / unknown message received")
@utran
@ruled_out(NOT_IN_R99)
@pytest.mark.modify
def test_unknown_message_while_modifying() -> None:
    """The case sets no requirement, and gives no reference (TS 34.123-1 10.1.4.5.8)."""


@case("10.1.4.5.9", "UE originated in-call modification / RELEASE COMPLETE received")
@utran
@ruled_out(NOT_IN_R99)
@pytest.mark.modify
def test_release_complete_while_modifying() -> None:
    """The case sets no requirement, and gives no reference (TS 34.123-1 10.1.4.5.9)."""
