"""Sequences of other clauses that the cases call upon."""

from contextlib import suppress
from typing import Any

from ...codec import cc
from ...codec.cc_elements import State
from ...mmi import AlertingTone, Answer, AttendedMmi, CalledNumber, CannotTell, Ringing
from ..engine.contents import STRUCTURED_PROCEDURES
from ..engine.rows import Step
from ..engine.steps import Steps
from ..engine.trace import Kind, Phase
from ..engine.user import await_sign
from ..mm.simulator import Simulator
from .call import Call
from .preambles import new_incoming_call, new_outgoing_call, originate

_ALERTS = "TSPC_AddInfo_AlertInd"
_NO_INDICATION = f"no alerting indication is looked for, as {_ALERTS} is no"
# The ringing tone is 1 s on and 4 s off, each within a fifth (TS 22.001 annex F).
CADENCE_PAUSE_SECONDS = 5


def send_alerting(ss: Steps[Any], call: Call, step: Step, *, indicated: bool = False) -> None:
    """ALERTING, whose indication is to be checked: if `indicated`, or as `expect_alerting` does.

    One that is on already is forbidden by no table, but it shows no reaction. An operator is not
    asked, as T310 runs.
    """
    ss.begin(step)
    checked = indicated or (call.is_speech and _ALERTS in ss.profile)
    if checked and ss.phase is Phase.BODY and not isinstance(ss.mmi, AttendedMmi):
        with suppress(CannotTell):  # the check of the indication says so
            if ss.shows(AlertingTone()):
                ss.cannot_see("the MS gave an alerting indication before ALERTING was sent")
    call.send(step, cc.Alerting())


def expect_alerting(ss: Simulator, step: Step) -> None:
    """An alerting indication for an outgoing speech call, if the PICS declares one."""
    if _ALERTS in ss.profile:
        ss.expect_sign(step, AlertingTone())
    else:
        ss.note(step, _NO_INDICATION)


def expect_alerting_ends(ss: Simulator, step: Step) -> None:
    """The end of that indication, if the PICS declares one."""
    if _ALERTS in ss.profile:
        ss.expect_sign_ends(step, AlertingTone(), pause=CADENCE_PAUSE_SECONDS)
    else:
        ss.note(step, _NO_INDICATION)


def expect_ringing(ss: Simulator, step: Step) -> None:
    """An alerting indication for an incoming call. The tables require it of every MS that alerts.

    If the PICS declares no indication, a missing one makes the test item inconclusive.
    """
    if _ALERTS in ss.profile:
        ss.expect_sign(step, Ringing())
        return
    ss.begin(step)
    with suppress(CannotTell):
        if await_sign(ss, Ringing()):
            ss.record(Kind.CHECK, f"the MS gives {Ringing()}")
            return
    ss.cannot_see(f"no alerting indication was seen, and {_ALERTS} is no")


def lower_layer_failure(
    ss: Simulator,
    call: Call,
    tis: tuple[int, ...],
    *,
    longer_for_utran: bool = False,
    disc: Step = 10,
) -> None:
    """Steps 1 to 10 of each case of that name. In some, a dual mode MS gets time to search."""
    ss.stop_transmission(1)
    ss.wait(2, 50 if longer_for_utran and "TSPC_Type_UTRAN" in ss.profile else 20)
    ss.page(3, 4, 5, 6)
    call.expect_null_state(7, 8, tis)
    ss.release_channel(10, disc)


def generic_incoming_call(ss: Simulator, **setup: Any) -> Call:
    """The incoming call of 10.1.3 or 10.3.3, with these further elements in its SETUP."""
    ss.begin(1)
    call = new_incoming_call(ss)
    ss.page(1, 2, 3, 4)
    return set_up_incoming_call(ss, call, **setup)


def set_up_incoming_call(ss: Simulator, call: Call, **setup: Any) -> Call:
    """The generic incoming call from step 5 on, for an MS that has answered paging."""
    ss.authenticate(5, 6, check_sres=True)
    ss.start_ciphering(7, 8)
    call.send_setup(10, **setup)
    call.expect_call_confirmed(11)
    if call.connects_immediately:
        call.expect("A12", cc.Connect)
    else:
        call.expect("B12", cc.Alerting)
        if _ALERTS in ss.profile or ss.phase is Phase.BODY:
            expect_ringing(ss, "B13")
        ss.user("B14", Answer())
        call.expect("B15", cc.Connect)
    ss.assign(16, 17, call.mode)
    if call.is_speech:
        ss.expect_through_connected(18)
    call.send(19, cc.ConnectAcknowledge())
    if not call.is_speech:
        # TS 24.008 5.2.2.9 attaches a data call only on CONNECT ACKNOWLEDGE.
        ss.expect_through_connected(18)
    return call


def confirmed_incoming_call(ss: Simulator) -> Call:
    """The generic call as a preamble."""
    call = generic_incoming_call(ss)
    call.confirm_state(State.U10)
    return call


def early_assignment_call(ss: Simulator) -> Call:
    """Steps 1 to 19 of 26.9.2, with the default contents of 26.9.9."""
    ss.begin(1)
    call = new_outgoing_call(ss)
    with ss.default_contents(STRUCTURED_PROCEDURES):
        originate(ss, call, 1, 3, 4, 5)
        ss.authenticate(6, 7, check_sres=True)
        ss.start_ciphering(8, 9)
        call.expect_setup(11)
        call.send_call_proceeding(12)
        if "TSPC_Feat_DCN" in ss.profile:
            # Looked at while the number still shows, so that the access is answered in time.
            ss.expect_sign(2, CalledNumber(call.dial.number))
        ss.assign(13, 14, call.mode)
        send_alerting(ss, call, 15)
        if call.is_speech:
            expect_alerting(ss, 16)
        call.send(17, cc.Connect())
        call.expect(18, cc.ConnectAcknowledge)
        ss.expect_through_connected(19)
    return call


def expect_idle_without(ss: Simulator, call: Call, step: Step) -> None:
    """The MS answers paging, and the call is gone. So 26.8.1.1 verifies U0 in idle mode."""
    with ss.as_step(step):
        ss.page(1, 2, 3, 4)
        call.expect_ended(5)
        ss.release_channel(6)
