"""26.8.1.4.5: in-call modification that the MS starts. `DualCall` has the checks of .5.10."""

import pytest

from pytest_gsmconf.cases import (
    T323,
    Service,
    Simulator,
    State,
    case,
    cells,
    each_dual_service,
    each_ti,
    pics,
)
from pytest_gsmconf.cases.damage import no_reaction
from pytest_gsmconf.cases.layouts import with_neighbour
from pytest_gsmconf.cases.procedures import DualCall, arbitrary_cause
from pytest_gsmconf.codec import cc
from pytest_gsmconf.codec.cc_elements import CauseValue

pytestmark = [pytest.mark.incall, pytest.mark.modify]

DUAL = "TSPC_AddInfo_MOsvc and (TSPC_Serv_BS61 or TSPC_Serv_BS81 or TSPC_Serv_TS61)"


@case("26.8.1.4.5.1", "MS originated in-call modification / success", max_seconds=10)
@pics(DUAL)
@each_dual_service
def test_success(ss: Simulator, service: Service) -> None:
    """To change mode, the MS sends MODIFY with the other mode agreed at set-up, stops the old
    traffic and waits in U26. MODIFY COMPLETE starts the new traffic, in U10 (TS 24.008 5.3.4.3.1,
    5.3.4.3.2).
    """
    call = DualCall.set_up(ss, service, dial=1, request=2)
    call.expect_modify(16)
    call.expect_state(17, 18, State.U26)
    call.expect_old_traffic_stops(18)
    ss.modify_mode(19, 20, call.new_mode)
    call.expect_no_action(20)
    call.complete(21, call.new_bearer)
    ss.wait(22, 2)
    call.expect_state(23, 24, State.U10)
    ss.expect_through_connected(25)


@case("26.8.1.4.5.2", "MS originated in-call modification / rejected", max_seconds=10)
@pics(DUAL)
@each_dual_service
def test_rejected(ss: Simulator, service: Service) -> None:
    """MODIFY REJECT with the old bearer takes the call back to U10, with traffic in the old mode
    (TS 24.008 5.3.4.3.4.1).
    """
    call = DualCall.set_up(ss, service, dial=1, request=1)
    call.expect_modify(15)
    call.reject(16, call.old_bearer)
    call.expect_state(17, 18, State.U10)
    ss.expect_through_connected(18)


@case("26.8.1.4.5.3", "MS originated in-call modification / abnormal acceptance", max_seconds=10)
@pics(DUAL)
@each_dual_service
def test_complete_with_wrong_mode(ss: Simulator, service: Service) -> None:
    """A MODIFY COMPLETE for a mode that the MS did not ask for changes nothing
    (TS 24.008 5.3.4.4).
    """
    call = DualCall.set_up(ss, service, dial=1, request=1)
    call.expect_modify(15)
    call.await_old_traffic_stops()
    with no_reaction(ss):
        call.complete(16, call.old_bearer)
        call.expect_state(17, 18, State.U26)
        call.expect_no_action(18, seconds=5)


@case("26.8.1.4.5.4", "MS originated in-call modification / abnormal rejection", max_seconds=10)
@pics(DUAL)
@each_dual_service
def test_reject_with_wrong_mode(ss: Simulator, service: Service) -> None:
    """A MODIFY REJECT that names another mode than the one in use changes nothing
    (TS 24.008 5.3.4.4).
    """
    call = DualCall.set_up(ss, service, dial=1, request=1)
    call.expect_modify(15)
    call.await_old_traffic_stops()
    with no_reaction(ss):
        call.reject(16, call.new_bearer)
        call.expect_state(17, 18, State.U26)
        call.expect_no_action(18, seconds=5)


@case("26.8.1.4.5.5", "MS originated in-call modification / T323 expiry", max_seconds=60)
@pics(DUAL)
@each_dual_service
@pytest.mark.timer
def test_t323(ss: Simulator, service: Service) -> None:
    """When T323 runs out, the MS clears the call with cause #102 (TS 24.008 5.3.4.3.4.3)."""
    call = DualCall.set_up(ss, service, dial=1, request=1)
    call.expect_modify(15)
    call.expect_on_expiry(16, 17, T323, cc.Disconnect, cause=CauseValue.TIMER_EXPIRY)
    call.expect_state(18, 19, State.U11)


@case("26.8.1.4.5.6", "MS originated in-call modification / channel change", max_seconds=10)
@pics(DUAL)
@each_dual_service
def test_channel_change(ss: Simulator, service: Service) -> None:
    """A change of channel leaves the call in U26, and MODIFY COMPLETE then starts the new traffic,
    in U10 (TS 24.008 5.3.4.3.2; TS 44.018 3.4.6.1).
    """
    call = DualCall.set_up(ss, service, dial=1, request=1)
    call.expect_modify(15)
    ss.assign(16, 17, call.new_mode)
    call.expect_state(18, 19, State.U26)
    call.complete(20, call.new_bearer)
    call.expect_state(21, 22, State.U10)
    ss.expect_through_connected(22)


@case("26.8.1.4.5.7", "MS originated in-call modification / failed channel change", max_seconds=10)
@pics(DUAL)
@cells(with_neighbour)
@each_dual_service
def test_failed_channel_change(ss: Simulator, service: Service) -> None:
    """After a failed handover the MS is back on its old channel, and the call is still in U26
    (TS 24.008 5.3.4.3.2).
    """
    call = DualCall.set_up(ss, service, dial=1, request=1)
    call.expect_modify(15)
    ss.hand_over_unanswered(16, 17, 18, cell="B")
    call.expect_state(19, 20, State.U26)


@case("26.8.1.4.5.8", "MS originated in-call modification / unknown message", max_seconds=10)
@pics(DUAL)
@each_dual_service
def test_unknown_message(ss: Simulator, service: Service) -> None:
    """In U26, a message of an unknown type is answered with STATUS, and the state stays
    (TS 24.008 8.4).
    """
    call = DualCall.set_up(ss, service, dial=1, request=1)
    call.expect_modify(15)
    call.expect_unknown_message_refused(16, 17, State.U26)


@case("26.8.1.4.5.9", "MS originated in-call modification / RELEASE COMPLETE received")
@pics(DUAL)
@each_dual_service
@each_ti
def test_release_complete(ss: Simulator, service: Service, tis: tuple[int, ...]) -> None:
    """In U26, RELEASE COMPLETE ends the call, and no transaction is left behind (TS 24.008 5.4.2,
    5.4.4, 5.4.4.3).
    """
    call = DualCall.set_up(ss, service, dial=1, request=2)
    call.expect_modify(16)
    call.expect_state(17, 18, State.U26)
    call.send(19, cc.ReleaseComplete(cause=arbitrary_cause(ss)))
    call.expect_null_state(20, 21, tis)
    ss.release_channel(23)
