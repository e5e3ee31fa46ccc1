"""TS 51.010-1 26.5.5 and 26.5.6: wrong mandatory elements, and unknown elements."""

from functools import partial

import pytest

from pytest_gsmconf.cases import (
    ANY,
    DISCONNECT,
    NORMAL_CLEARING,
    RELEASE,
    Call,
    Simulator,
    State,
    Tolerance,
    case,
    cells,
    pics,
    preamble,
)
from pytest_gsmconf.cases.damage import (
    NOT_AS_INVALID,
    TAKES_CALLS,
    Inserted,
    ReservedValue,
    Without,
    answered_call,
    call_or_connection,
    damaged,
    damaging,
    enquire,
    expect_status,
    expect_unchanged,
    handover_command,
    hopping_on_last,
    no_reaction,
    offer_call,
    paged,
)
from pytest_gsmconf.cases.mobility import (
    Registration,
    accept_with_new_tmsi,
    areas,
    expect_location_update,
    move_to,
)
from pytest_gsmconf.cases.procedures import active_call
from pytest_gsmconf.codec import cc, mm, rr
from pytest_gsmconf.codec.common import IdentityType
from pytest_gsmconf.codec.rr_elements import ChannelMode
from pytest_gsmconf.mmi import HangUp

pytestmark = pytest.mark.errors

HAS_CALLS = "TSPC_AddInfo_MOsvc or TSPC_AddInfo_MTsvc"
# An MS that loses its place in a message, and takes this for an IEI, cannot pass over it.
ARBITRARY = b"\x0e"
COMPREHENSION_REQUIRED = Inserted(0x00, ARBITRARY)
RESERVED_IDENTITY_TYPE = damaged(
    mm.IdentityRequest(identity_type=IdentityType.IMSI), ReservedValue("identity_type", 0b1111)
)
RELEASE_COMPLETE = cc.ReleaseComplete(cause=NORMAL_CLEARING)
# The tables give these timers no tolerance, so they only bound a wait.
T3210 = Tolerance("T3210", mm.LocationUpdatingRequest, 0, 30)
T3240 = Tolerance("T3240", cc.ReleaseComplete, 0, 20)


def update_by_tmsi(ss: Simulator, cell: str) -> None:
    """Steps 1 to 4."""
    move_to(ss, 1, cell)
    expect_location_update(
        ss, "2-4", registration=Registration.UNCHECKED, identity=ss.tmsi, classmark=ANY
    )


@case("26.5.5.1.1.1", "Missing mandatory IE / RR / special case", max_seconds=10)
def test_channel_release_without_cause(ss: Simulator) -> None:
    """CHANNEL RELEASE without its cause releases the connection as usual (TS 24.008 8.5)."""
    ss.page(1, 2, 3, 4)
    with damaging(ss, rr.ChannelRelease, Without("cause")):
        ss.release_channel(5, 6)


@case("26.5.5.1.1.2", "Missing mandatory IE / RR / general case", max_seconds=10)
def test_empty_ciphering_command(ss: Simulator) -> None:
    """CIPHERING MODE COMMAND without its elements gets RR STATUS #96, in clear (TS 24.008 8.5)."""
    ss.page(1, 2, 3, 4)
    command = rr.CipheringModeCommand(setting=1)
    with no_reaction(ss):
        ss.send(5, damaged(command, Without("setting"), Without("imeisv_request")))
        ss.expect(6, rr.RrStatus, cause=96)
        expect_unchanged(ss, 6)


@case("26.5.5.1.2", "Comprehension required / RR", max_seconds=10)
@preamble(call_or_connection)
def test_handover_not_understood(ss: Simulator) -> None:
    """HANDOVER COMMAND with an unknown element that must be understood gets RR STATUS #96, on the
    old channel (TS 24.008 8.5).
    """
    with no_reaction(ss):
        ss.send(1, damaged(handover_command(ss, 1), COMPREHENSION_REQUIRED))
        ss.expect(2, rr.RrStatus, cause=96)
        expect_unchanged(ss, 2)


@case("26.5.5.2.1", "Syntactically incorrect mandatory IE / MM / in a call", max_seconds=10)
@pics(TAKES_CALLS)
@preamble(answered_call)
def test_reserved_identity_type_in_call(ss: Simulator, call: Call) -> None:
    """A request for a reserved type of identity gets MM STATUS #96, and the call stays active
    (TS 24.008 8.5).
    """
    with no_reaction(ss):
        ss.send(1, RESERVED_IDENTITY_TYPE)
        ss.expect(2, mm.MmStatus, cause=96)
        enquire(call, 3, 4)


@case("26.5.5.2.2", "Syntactically incorrect mandatory IE / MM / after paging", max_seconds=10)
@preamble(paged)
def test_reserved_identity_type(ss: Simulator) -> None:
    """A request for a reserved type of identity gets MM STATUS #96, and SETUP is then answered as
    usual (TS 24.008 8.5).
    """
    with no_reaction(ss):
        ss.send(1, RESERVED_IDENTITY_TYPE)
        ss.expect(2, mm.MmStatus, cause=96)
        ss.wait(2, 1)
    offer_call(ss, 3, 4)
    ss.release_channel(5)


@case("26.5.5.2.3", "Comprehension required / MM", max_seconds=30)
@cells(partial(areas, names="AB"))
def test_accept_not_understood(ss: Simulator) -> None:
    """LOCATION UPDATING ACCEPT with an unknown element that must be understood gets MM STATUS #96,
    and the update fails and is tried again (TS 24.008 8.5).
    """
    update_by_tmsi(ss, "B")
    ss.send(
        5,
        damaged(
            mm.LocationUpdatingAccept(location_area=ss.cell.location_area), COMPREHENSION_REQUIRED
        ),
    )
    ss.expect(6, mm.MmStatus, cause=96)
    ss.expect_link_release_on_expiry(7, 7, T3210)
    seconds = 15 + ss.pixit.startup_seconds  # T3211 comes first
    expect_location_update(
        ss,
        "8-10",
        registration=Registration.UNCHECKED,
        seconds=seconds,
        identity=ss.imsi,
        classmark=ANY,
    )
    accept_with_new_tmsi(ss, "11-13")


@case("26.5.5.3.1.1", "Missing mandatory IE / CC / DISCONNECT", max_seconds=15)
@pics(TAKES_CALLS)
@preamble(answered_call)
def test_disconnect_without_cause(ss: Simulator, call: Call) -> None:
    """DISCONNECT without its cause gets RELEASE #96, and the call is cleared (TS 24.008 8.5)."""
    call.send(1, damaged(DISCONNECT, Without("cause")))
    call.expect(2, cc.Release, cause=96)
    call.send(3, RELEASE_COMPLETE)
    ss.release_channel(4)


@case("26.5.5.3.1.2", "Missing mandatory IE / CC / general case", max_seconds=15)
@pics(TAKES_CALLS)
@preamble(answered_call)
def test_empty_status(ss: Simulator, call: Call) -> None:
    """STATUS without its cause and state gets STATUS #96, and changes nothing (TS 24.008 8.5)."""
    status = cc.Status(cause=NORMAL_CLEARING, state=State.U10)
    with no_reaction(ss):
        call.send(1, damaged(status, Without("cause"), Without("state")))
        expect_status(call, 2, 96)
        enquire(call, 3, 4)


@case("26.5.5.3.2", "Comprehension required / CC", max_seconds=5)
@pics("TSPC_AddInfo_MOsvc")
@preamble(State.U3, table=1)
def test_connect_not_understood(ss: Simulator, call: Call) -> None:
    """In U3, CONNECT with an unknown element that must be understood gets STATUS #96, and changes
    nothing (TS 24.008 8.5, 10.5).
    """
    with no_reaction(ss):
        call.send(1, damaged(cc.Connect(), COMPREHENSION_REQUIRED))
        expect_status(call, 2, 96)
        enquire(call, 3, 4, State.U3)


@case("26.5.6.1.1", "Unknown IE / MM / unknown in the protocol", max_seconds=20)
@cells(partial(areas, names="BA"))
def test_element_unknown_in_mm(ss: Simulator) -> None:
    """An element of one octet that MM does not have is passed over, and the TMSI behind it is
    taken (TS 24.008 8.6.1, 8.6.2, 10.5).
    """
    update_by_tmsi(ss, "A")
    iei = ss.draw("IEI", (0xA0, 0xA4, 0xA6, 0xA8, 0xAA, 0xAC, 0xAE))  # 0xA2 is the CTS permission
    with damaging(ss, mm.LocationUpdatingAccept, Inserted(iei, before="identity")):
        accept_with_new_tmsi(ss, "5-7")


@case("26.5.6.1.2", "Unknown IE / MM / unknown in the message", max_seconds=20)
@cells(partial(areas, names="BA"))
def test_element_unknown_in_accept(ss: Simulator) -> None:
    """An element of other MM messages is passed over by its length, and the TMSI behind it is
    taken (TS 24.008 8.6.1, 8.6.2, 10.5).
    """
    update_by_tmsi(ss, "A")
    with damaging(ss, mm.LocationUpdatingAccept, Inserted(0x13, ARBITRARY * 2, before="identity")):
        accept_with_new_tmsi(ss, "5-7")


@case("26.5.6.2.1", "Unknown IE / CC / call establishment", max_seconds=30)
@pics("TSPC_AddInfo_MOsvc")
@preamble(State.U1, table=1)
def test_unknown_in_call_proceeding(ss: Simulator, call: Call) -> None:
    """CALL PROCEEDING with an element that is unknown in it leads to U3 (TS 24.008 8.6.1)."""
    with damaging(ss, cc.CallProceeding, Inserted(0x5E, ARBITRARY)):
        call.send_call_proceeding(1)
    enquire(call, 2, 3, State.U3)


@case("26.5.6.2.2", "Unknown IE / CC / DISCONNECT", max_seconds=5)
@pics(HAS_CALLS)
@preamble(active_call)
def test_unknown_in_disconnect(call: Call) -> None:
    """DISCONNECT with an element that is unknown in it gets RELEASE, in U19 (TS 24.008 8.6.1)."""
    call.send(1, damaged(DISCONNECT, Inserted(0x4C, ARBITRARY)))
    call.expect(2, cc.Release, cause=NOT_AS_INVALID)
    enquire(call, 3, 4, State.U19)


@case("26.5.6.2.3", "Unknown IE / CC / RELEASE", max_seconds=10)
@pics(HAS_CALLS)
@preamble(active_call)
def test_unknown_in_release(ss: Simulator, call: Call) -> None:
    """RELEASE with an element that is unknown in it gets RELEASE COMPLETE (TS 24.008 8.6.1)."""
    ss.user(1, HangUp())
    call.expect(2, cc.Disconnect)
    call.send(3, damaged(RELEASE, Inserted(0x7D, ARBITRARY)))
    call.expect(4, cc.ReleaseComplete, cause=NOT_AS_INVALID)
    ss.release_channel(5)


@case("26.5.6.2.4", "Unknown IE / CC / RELEASE COMPLETE", max_seconds=20)
@pics(HAS_CALLS)
@preamble(active_call)
def test_unknown_in_release_complete(ss: Simulator, call: Call) -> None:
    """RELEASE COMPLETE with an element that is unknown in it ends the call, so that the MS gives up
    the connection (TS 24.008 8.6.1).
    """
    call.send(1, DISCONNECT)
    call.expect(2, cc.Release)
    call.send(3, damaged(RELEASE_COMPLETE, Inserted(0x24, ARBITRARY)))
    ss.expect_link_release_on_expiry(4, 4, T3240)


@case("26.5.6.3", "Unknown IE / RR", max_seconds=10)
@pics("not TSPC_AddInfo_SDCCHOnly")
def test_unknown_in_rr_commands(ss: Simulator) -> None:
    """CIPHERING MODE COMMAND, ASSIGNMENT COMMAND and CHANNEL RELEASE are obeyed though they hold
    unknown elements (TS 44.018 8.6.1, 8.6.2, 10.5).
    """
    ss.page(1, 2, 3, 4)
    with damaging(ss, rr.CipheringModeCommand, Inserted(0x92)):
        ss.start_ciphering(5, 6)
    band = ss.cell.band
    channel = hopping_on_last(ss, 7, (315, 322) if band.name == "480" else band.traffic[:2], hsn=0)
    first = Inserted(0xDA, before="cell_allocation")
    second = Inserted(0x69, ARBITRARY * 2, before="mobile_allocation")
    with damaging(ss, rr.AssignmentCommand, first, second, mode=None):
        ss.assign(7, 8, ChannelMode.SIGNALLING, channel=channel)
    with damaging(ss, rr.ChannelRelease, Inserted(0x72, ARBITRARY * 5)):
        ss.release_channel(9, 10)
