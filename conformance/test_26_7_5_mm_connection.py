"""TS 51.010-1 26.7.5: MM connections."""

from functools import partial

import pytest

from pytest_gsmconf.cases import (
    Call,
    Service,
    Simulator,
    Where,
    case,
    cells,
    default_contents,
    pics,
    preamble,
)
from pytest_gsmconf.cases.mobility import (
    MAKES_CM_CONNECTIONS,
    MOBILITY,
    CmConnection,
    Registration,
    accept_location_update,
    allow_alerting_and_connect,
    areas,
    authenticate_and_accept,
    expect_location_update,
    expect_no_access,
    expect_no_access_for_call,
    expect_no_detach,
    expect_no_follow_on_request,
    expect_no_message,
    expect_no_paging_response,
    expect_no_request,
    let_t3230_expire,
    make_emergency_call,
    move_to,
    restarted,
    shut_down,
)
from pytest_gsmconf.cases.procedures import new_incoming_call
from pytest_gsmconf.codec import cc, mm
from pytest_gsmconf.codec.cc_elements import CauseValue
from pytest_gsmconf.codec.mm import RejectCause, UpdatingType

pytestmark = pytest.mark.mm

ATTACHING = partial(areas, names="A", attach=True)


@case("26.7.5.3", "MM connection / establishment without cipher", max_seconds=60)
@pics(MAKES_CM_CONNECTIONS)
@default_contents(MOBILITY)
def test_without_cipher(ss: Simulator) -> None:
    """CM SERVICE ACCEPT is followed by the first CM message (TS 24.008 4.5.1.1)."""
    connection = CmConnection(ss)
    connection.request("1-4")
    ss.send(5, mm.CmServiceAccept())
    connection.expect_first_message("A6", register="B6")
    ss.release_channel(10)


@case("26.7.5.4", "MM connection / establishment rejected", max_seconds=60)
@pics(MAKES_CM_CONNECTIONS)
@default_contents(MOBILITY)
def test_rejected(ss: Simulator) -> None:
    """After CM SERVICE REJECT the MS sends nothing, and awaits the release (TS 24.008 4.5.1.1)."""
    CmConnection(ss).request("1-4")
    ss.send(5, mm.CmServiceReject(cause=RejectCause.SERVICE_OPTION_NOT_SUBSCRIBED))
    expect_no_message(ss, 6, seconds=5)
    ss.release_channel(7)


@case("26.7.5.5", "MM connection / establishment rejected cause 4", max_seconds=60)
@pics(MAKES_CM_CONNECTIONS)
@default_contents(MOBILITY)
def test_unknown_in_vlr(ss: Simulator) -> None:
    """After CM SERVICE REJECT with cause #4, the MS awaits the release, and then makes a location
    update with its IMSI (TS 24.008 4.5.1.1).
    """
    CmConnection(ss).request("1-4")
    ss.send(5, mm.CmServiceReject(cause=RejectCause.IMSI_UNKNOWN_IN_VLR))
    expect_no_message(ss, 5, seconds=5)  # or an MS that does not await the release would pass
    ss.release_channel(6)
    expect_location_update(ss, "7-9", registration=Registration.DELETED)
    authenticate_and_accept(ss, "10-14")


@case("26.7.5.6", "MM connection / expiry T3230", max_seconds=60)
@pics(MAKES_CM_CONNECTIONS)
@default_contents(MOBILITY)
@pytest.mark.timer
def test_t3230(ss: Simulator) -> None:
    """After T3230 the MS has given up its request, and awaits the release (TS 24.008 4.5.1.2,
    11.2).
    """
    CmConnection(ss).request("1-4")
    let_t3230_expire(ss, 5)
    ss.send(6, mm.CmServiceAccept())
    # The table words the cause as phase 1 did, which fits each of these.
    ss.expect(7, mm.MmStatus, cause=Where("#97, #98 or #101", lambda cause: cause in (97, 98, 101)))
    ss.release_channel(8)


@case("26.7.5.7.1", "MM connection / abortion by the network / cause #6", max_seconds=600)
@pics(MAKES_CM_CONNECTIONS)
@cells(partial(areas, names="BA", attach=True, minutes=6))
@preamble(restarted)
@default_contents(MOBILITY)
@pytest.mark.long
def test_abort_illegal_me(ss: Simulator) -> None:
    """ABORT with cause #6 ends the connection's use. The MS then makes only emergency calls, and
    has lost its registration (TS 24.008 4.3.5).
    """
    tmsi = ss.tmsi
    CmConnection(ss).request("1-4")
    ss.authenticate(5, 6)
    ss.send(7, mm.Abort(cause=RejectCause.ILLEGAL_ME))
    expect_no_message(ss, 9, seconds=5)  # includes step 8
    ss.release_channel(10)
    move_to(ss, 11, "A")
    expect_no_access(ss, 14, seconds=7 * 60)  # includes steps 12 and 13
    expect_no_paging_response(ss, "15-16", identity=tmsi)
    expect_no_access_for_call(ss, "17-18")
    make_emergency_call(ss, "19-26")
    ss.power_down(27, by_sim=True)
    expect_no_detach(ss, 28)
    ss.power_up(29)
    expect_location_update(ss, "30-32", registration=Registration.DELETED)
    authenticate_and_accept(ss, "33-37")


@case("26.7.5.8.1", "MM connection / follow-on request pending / test 1", max_seconds=60)
@pics(MAKES_CM_CONNECTIONS)
@cells(ATTACHING)
@preamble(shut_down)
@default_contents(MOBILITY)
def test_follow_on_not_allowed(ss: Simulator) -> None:
    """Without "follow-on proceed", the MS does not use the connection of a location update for a
    waiting CM request (TS 24.008 4.4.4.6).
    """
    ss.power_up(1)
    expect_location_update(ss, "2-4", types=UpdatingType.IMSI_ATTACH)
    CmConnection(ss).attempt(4)
    ss.wait(4, seconds=max(0, 15 - ss.seconds_since(mm.LocationUpdatingRequest)))
    accept_location_update(ss, 5, release=False)
    expect_no_message(ss, 7, seconds=8)  # includes step 6
    ss.release_channel(8)


@case("26.7.5.8.2", "MM connection / follow-on request pending / test 2", max_seconds=60)
@pics(MAKES_CM_CONNECTIONS)
@cells(ATTACHING)
@preamble(shut_down)
@default_contents(MOBILITY)
def test_follow_on(ss: Simulator) -> None:
    """With "follow-on proceed", an MS that has the procedure sends its waiting CM request on the
    same connection (TS 24.008 4.4.4.6).
    """
    ss.power_up(1)
    expect_location_update(ss, "2-4", types=UpdatingType.IMSI_ATTACH)
    connection = CmConnection(ss)
    connection.attempt(4)
    ss.wait(4, seconds=max(0, 15 - ss.seconds_since(mm.LocationUpdatingRequest)))
    accept_location_update(ss, 5, release=False, follow_on_proceed=True)
    if "TSPC_AddInfo_followOnReq" in ss.profile:
        connection.expect_service_request("A6")
        ss.send("A7", mm.CmServiceAccept())
        connection.expect_first_message("A8")
    else:
        expect_no_message(ss, "B7", seconds=8)  # includes step B6
    ss.release_channel(9)


@case("26.7.5.8.3", "MM connection / follow-on request pending / test 3", max_seconds=20)
@pics("TSPC_AddInfo_CCprotocol_oneBC")
@cells(ATTACHING)
@preamble(shut_down)
@default_contents(MOBILITY)
def test_nothing_to_follow_on(ss: Simulator) -> None:
    """An MS with no call waiting asks for no follow-on and makes none, but takes a call on that
    connection (TS 24.008 4.4.4.6).
    """
    ss.power_up(1)
    expect_location_update(ss, "2-4", types=UpdatingType.IMSI_ATTACH)
    expect_no_follow_on_request(ss, 4)
    accept_location_update(ss, 5, release=False, follow_on_proceed=True)
    expect_no_request(ss, 7, seconds=5)  # includes step 6
    if "TSPC_AddInfo_MTsvc" in ss.profile:
        call = new_incoming_call(ss)
        call.send_setup(8, signal=False)
        call.expect_call_confirmed("A9")
        allow_alerting_and_connect(ss, 10)
    else:
        call = Call(ss, Service.TS11, incoming=True)
        call.send_setup(8, signal=False)
        call.expect("B9", cc.ReleaseComplete, cause=CauseValue.INCOMPATIBLE_DESTINATION)
    ss.release_channel(10)
