"""26.8.1.4.1 to 26.8.1.4.4: DTMF, notification, channel changes and MODIFY from the network."""

from dataclasses import replace

import pytest

from pytest_gsmconf.cases import (
    Call,
    Simulator,
    State,
    Where,
    case,
    cells,
    each_digit,
    pics,
    preamble,
)
from pytest_gsmconf.cases.layouts import Band, Cell, default_cell, with_neighbour
from pytest_gsmconf.cases.procedures import (
    active_call,
    active_speech_call,
    confirmed_incoming_call,
    other_mode_bearer,
    reject_tone,
    send_tone,
)
from pytest_gsmconf.codec import cc
from pytest_gsmconf.codec.cc_elements import CauseValue, Notification

pytestmark = pytest.mark.incall

SPEECH = (
    "TSPC_Serv_TS11 or TSPC_Serv_BS61 or TSPC_Serv_BS81 or TSPC_Serv_TS61 "
    "or (TSPC_Serv_TS12 and TSPC_AddInfo_MOsvc)"
)


@case("26.8.1.4.1.1", "DTMF information transfer / basic procedures", max_seconds=60)
@pics(f"TSPC_Feat_DTMF and ({SPEECH})")
@preamble(active_speech_call)
@each_digit
@pytest.mark.dtmf
def test_dtmf(call: Call, digits: str) -> None:
    """In an active speech call, each key that the user presses is sent as a START DTMF with that
    character (TS 24.008 5.3.3).
    """
    for digit in digits:
        send_tone(call, digit)
    call.expect_state(8, 9, State.U10)
    reject_tone(call, digits[-1], 10, 10, 11)
    call.expect_state(12, 13, State.U10)


@case("26.8.1.4.2.1", "User notification / MS terminated", max_seconds=10)
@pics("TSPC_AddInfo_CCprotocol_oneBC")
@preamble(active_call)
def test_notification(call: Call) -> None:
    """NOTIFY leaves an active call in U10 (TS 24.008 5.3.1).

    The steps are run with each valid value, so that the seed decides nothing.
    """
    for notification in Notification:
        call.send(1, cc.Notify(notification=notification))
        call.expect_state(2, 3, State.U10)


def handover_cell(band: Band) -> tuple[Cell, ...]:
    """On the BCCH carrier that the case's HANDOVER COMMAND names."""
    return (replace(default_cell(band), arfcn=band.handover_bcch),)


@case("26.8.1.4.3.1", "Channel changes / successful assignment and handover", max_seconds=10)
@pics("TSPC_AddInfo_MTsvc")
@cells(handover_cell)
@preamble(confirmed_incoming_call)
def test_channel_change(ss: Simulator, call: Call) -> None:
    """An active call stays in U10 through an assignment and through a handover
    (TS 24.008 5.3.4.3.2; TS 44.018 3.4.6.1).
    """
    first_timeslot = ss.main.description.timeslot
    ss.assign(1, 2, call.mode)
    call.expect_state(3, 4, State.U10)
    ss.hand_over(5, (6, 7, 8, 9), 10, 10, channel=ss.free_channel(not_timeslot=first_timeslot))
    call.expect_state(11, 12, State.U10)


@case("26.8.1.4.3.2", "Channel changes / unsuccessful handover and assignment")
@pics("TSPC_AddInfo_MTsvc")
@cells(with_neighbour)
@preamble(confirmed_incoming_call)
def test_failed_channel_change(ss: Simulator, call: Call) -> None:
    """After a failed handover or assignment the MS is back on its old channel, and the call is
    still in U10 (TS 24.008 5.3.4.3).
    """
    ss.hand_over_unanswered(1, 2, 3, cell="B")
    call.expect_state(4, 5, State.U10)
    ss.assign_dead_channel(6, 7, 8)
    call.expect_state(9, 10, State.U10)


@case("26.8.1.4.4.1", "MS terminated in-call modification / new mode not supported", max_seconds=10)
@pics("TSPC_AddInfo_CCprotocol_oneBC")
@preamble(active_call)
def test_modify_refused(ss: Simulator, call: Call) -> None:
    """A MODIFY for a mode that the MS lacks is refused: with MODIFY REJECT, or with STATUS by an MS
    that does not know the procedure (TS 24.008 5.3.4, 5.3.4.3.4.2, 5.3.4.4).
    """
    old = call.bearers[0]
    call.send(1, cc.Modify(bearer=other_mode_bearer(ss.profile, old)))
    if "TSPC_AddInfo_InCallMod" in ss.profile:
        call.expect("2a", cc.ModifyReject, bearer=Where(str(old), old.same_mode))
    else:
        call.expect("2b", cc.Status, cause=CauseValue.MESSAGE_TYPE_UNKNOWN, state=State.U10)
    call.expect_state(3, 4, State.U10)
