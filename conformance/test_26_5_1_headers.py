"""TS 51.010-1 26.5.1 to 26.5.4: unknown protocols, TIs and types, and a repeated element."""

from functools import partial

import pytest

from pytest_gsmconf.cases import (
    ANY,
    DISCONNECT,
    NORMAL_CLEARING,
    Call,
    Simulator,
    case,
    cells,
    each,
    pics,
    preamble,
)
from pytest_gsmconf.cases.access import Access, access_cell, await_bcch_read
from pytest_gsmconf.cases.damage import (
    TAKES_CALLS,
    OtherProtocol,
    OtherType,
    OutOfPlace,
    Repeated,
    ReservedTi,
    SkipIndicator,
    answered_call,
    assignment_command,
    call_or_connection,
    damaged,
    damaging,
    enquire,
    expect_status,
    expect_unchanged,
    handover_command,
    no_reaction,
    offer_call,
    pageable,
    paged,
    wait_on_channel,
)
from pytest_gsmconf.cases.mobility import (
    Registration,
    accept_location_update,
    areas,
    expect_location_update,
    expect_no_paging_response,
    move_to,
)
from pytest_gsmconf.cases.procedures import active_call
from pytest_gsmconf.codec import broadcast, cc, mm, rr
from pytest_gsmconf.codec.common import IdentityType

pytestmark = pytest.mark.errors

MM, RR = 0b0101, 0b0110
# No release has given them to call control.
UNDEFINED_CC_TYPES = (0x20, 0x21, 0x22, 0x23, 0x24, 0x26, 0x27, 0x28, 0x29)


@case("26.5.1", "Unknown protocol discriminator", max_seconds=11)
@preamble(paged)
def test_unknown_protocol(ss: Simulator) -> None:
    """A message of a protocol that is not defined is ignored (TS 24.007 11.2.1).

    The table's 0000 is group call control, so an MS that has VGCS gets the unassigned 1101.
    """
    has_vgcs = "TSPC_Serv_TS91" in ss.profile or "TSPC_AddInfo_VGCS_Listening" in ss.profile
    protocol = 0b1101 if has_vgcs else 0b0000
    with no_reaction(ss):
        with ss.connection_kept():
            ss.send(1, damaged(cc.StatusEnquiry(), OtherProtocol(protocol)))
        expect_unchanged(ss, 2, 5)


@case("26.5.2.1.1", "Skip indicator / RR / idle mode", max_seconds=35)
@preamble(pageable)
@each("k", 1, 2, 3, 4, 5, 6, 8)
def test_skipped_paging(ss: Simulator, k: int) -> None:
    """PAGING REQUEST with a skip indicator other than 0 gets no answer (TS 24.008 10.3.1)."""
    with no_reaction(ss):
        ss.send_paging(1, damaged(broadcast.PagingRequest1(identity_1=ss.tmsi), SkipIndicator(k)))
        ss.wait(2, 3)


@case("26.5.2.1.2", "Skip indicator / RR / RR connection established", max_seconds=40)
@cells(partial(access_cell, retransmissions=2))
@preamble(await_bcch_read)
def test_skipped_rr_commands(ss: Simulator) -> None:
    """An RR message with a skip indicator other than 0 is ignored, during the access and on the
    connection (TS 24.008 10.3.1).
    """
    with Access.paged(ss, 1, 2) as access:
        access.assign_damaged(3, 4, SkipIndicator(1))
        access.reject_damaged(5, 6, SkipIndicator(2), wait=255)
        access.assign(7, 8, rr.PagingResponse)
    ss.authenticate(9, 10)
    ciphering = rr.CipheringModeCommand(setting=2 * int(ss.pixit.cipher[-1]) - 1)
    with no_reaction(ss):
        ss.send(11, damaged(ciphering, SkipIndicator(3)))
        ss.note(12, "the SS starts neither ciphering nor deciphering")
        ss.identify(13, 14)
    with ss.connection_kept():
        with no_reaction(ss):
            ss.send(15, damaged(assignment_command(ss, 15), SkipIndicator(4)))
            ss.wait(16, 3)
        with no_reaction(ss):
            ss.send(17, damaged(handover_command(ss, 17), SkipIndicator(5)))
            ss.wait(18, 3)
    with no_reaction(ss):
        with ss.connection_kept():
            ss.send(19, damaged(rr.ChannelRelease(), SkipIndicator(6)))
        ss.identify(20, 21)
    ss.release_channel(22, 23)


@case("26.5.2.2", "Skip indicator / MM", max_seconds=15)
@preamble(call_or_connection)
def test_skipped_identity_request(ss: Simulator) -> None:
    """An MM message with a skip indicator other than 0 is ignored (TS 24.008 10.3.1)."""
    request = mm.IdentityRequest(identity_type=IdentityType.IMSI)
    with ss.connection_kept():
        for step, skip in ((1, 1), (4, 2), (6, 3), (8, 4), (10, 5), (12, 6)):
            with no_reaction(ss):
                ss.send(step, damaged(request, SkipIndicator(skip)))
                ss.wait(3 if step == 1 else step + 1, 1)
        with no_reaction(ss):
            ss.send(14, damaged(request, SkipIndicator(8)))
            ss.wait(15, 5)


@case("26.5.2.3", "TI / CC", max_seconds=40)
@pics(TAKES_CALLS)
@preamble(answered_call)
def test_wrong_transactions(ss: Simulator, call: Call) -> None:
    """DISCONNECT for an unknown TI gets RELEASE COMPLETE #81. RELEASE COMPLETE for one, SETUP with
    the TI flag set or for a TI in use, and the TI 111 are ignored (TS 24.008 8.3).
    """
    ti = ss.draw("other TI", [each for each in range(7) if each != call.ti])
    other = Call(ss, call.service, incoming=True, ti=ti)
    other.send(1, DISCONNECT)
    other.expect(2, cc.ReleaseComplete, cause=81)
    enquire(call, 3, 4)
    with no_reaction(ss):
        other.send(5, cc.ReleaseComplete(cause=NORMAL_CLEARING))
        ss.wait(6, 5)
    enquire(call, 7, 8)
    with damaging(ss, cc.Setup, OutOfPlace()):
        with no_reaction(ss):
            Call(ss, call.service, incoming=False, ti=call.ti).send_setup(9)
            ss.wait(10, 5)
        enquire(call, 11, 12)
        with no_reaction(ss):
            Call(ss, call.service, incoming=True, ti=call.ti).send_setup(13)
            ss.wait(14, 5)
    enquire(call, 15, 16)
    with no_reaction(ss):
        call.send(17, damaged(DISCONNECT, ReservedTi()))
        ss.wait(18, 5)
    enquire(call, 19, 20)


@case("26.5.3.1", "Undefined message type / CC", max_seconds=10)
@pics(TAKES_CALLS)
@preamble(answered_call)
def test_undefined_cc_type(ss: Simulator, call: Call) -> None:
    """A CC message of an undefined type gets STATUS #97, and changes nothing (TS 24.008 8.4;
    TS 24.007 11.2.4).
    """
    undefined = OtherType(ss.draw("type", UNDEFINED_CC_TYPES))
    with no_reaction(ss):
        call.send(1, damaged(cc.StatusEnquiry(), undefined))
        expect_status(call, 2, 97)
        enquire(call, 3, 4)


@case("26.5.3.2", "Undefined message type / MM", max_seconds=10)
@pics(TAKES_CALLS)
@preamble(partial(answered_call, ti=0))
def test_undefined_mm_type(ss: Simulator, call: Call) -> None:
    """An MM message of an undefined type gets MM STATUS #97, and changes nothing (TS 24.008
    8.4).
    """
    with no_reaction(ss):
        call.send(1, damaged(DISCONNECT, OtherProtocol(MM), OtherType(0)))
        ss.expect(2, mm.MmStatus, cause=97)
        enquire(call, 3, 4)


@case("26.5.3.3", "Undefined message type / RR", max_seconds=15)
@preamble(paged)
def test_undefined_rr_type(ss: Simulator) -> None:
    """An RR message of an undefined type gets RR STATUS #97, and changes nothing (TS 44.018
    8.4).
    """
    with ss.connection_kept(), no_reaction(ss):
        ss.send(1, damaged(DISCONNECT, OtherProtocol(RR)))
        ss.expect(2, rr.RrStatus, cause=97)
        wait_on_channel(ss, 3, 5)
    offer_call(ss, 4, 5)
    ss.release_channel(6)


@case("26.5.3.4", "Unexpected message type / CC", max_seconds=10)
@pics("TSPC_AddInfo_MOsvc or TSPC_AddInfo_MTsvc")
@preamble(active_call)
def test_unexpected_cc_type(ss: Simulator, call: Call) -> None:
    """In U10, CALL PROCEEDING gets STATUS #98, and changes nothing (TS 24.008 8.4)."""
    with no_reaction(ss):
        call.send(1, damaged(cc.CallProceeding(), OutOfPlace()))
        expect_status(call, 2, 98)
        enquire(call, 3, 4)


@case("26.5.4.1", "Duplicated information elements", max_seconds=20)
@cells(partial(areas, names="AB"))
def test_repeated_identity(ss: Simulator) -> None:
    """Of two mobile identities in LOCATION UPDATING ACCEPT, only the first counts (TS 24.008
    8.6.3).
    """
    tmsi = ss.tmsi
    move_to(ss, 1, "B")
    expect_location_update(
        ss, "2-4", registration=Registration.UNCHECKED, identity=tmsi, classmark=ANY
    )
    with damaging(ss, mm.LocationUpdatingAccept, Repeated("identity", tmsi)):
        accept_location_update(ss, "5-6", identity=ss.imsi)
    ss.wait(7, 5)
    expect_no_paging_response(ss, "8-9", identity=tmsi, seconds=5)
    with Access.paged(ss, 10, 11, by=ss.imsi) as access:
        access.reject(12)
