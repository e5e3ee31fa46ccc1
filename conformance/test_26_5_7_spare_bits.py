"""TS 51.010-1 26.5.7: spare bits.

Where the tables leave bits open, all are set that no release has given a meaning.
"""

from functools import partial

import pytest

from pytest_gsmconf.cases import (
    NORMAL_CLEARING,
    RELEASE,
    Simulator,
    State,
    case,
    cells,
    pics,
    preamble,
)
from pytest_gsmconf.cases.access import Access, access_cell, await_bcch_read
from pytest_gsmconf.cases.damage import (
    NOT_AS_INVALID,
    TAKES_CALLS,
    Inserted,
    SpareBits,
    SpareRestOctets,
    authenticate_with_spare_bits,
    broadcast_spare_bits,
    confirm_access_was_own,
    damaged,
    damaging,
    expect_status,
    hopping_on_last,
)
from pytest_gsmconf.cases.procedures import new_incoming_call
from pytest_gsmconf.codec import broadcast, cc, mm, rr
from pytest_gsmconf.codec.cc_elements import Cause, CauseValue, ProgressIndicator
from pytest_gsmconf.codec.common import IdentityType
from pytest_gsmconf.mmi import Answer

pytestmark = pytest.mark.errors

# Two octets of padding say that every optional field is absent. What follows is spare.
SPARE_REST = SpareRestOctets(b"\x2b\x2b")


@case("26.5.7.1.1", "Spare bits / RR / paging channel", max_seconds=10)
def test_spare_bits_in_paging(ss: Simulator) -> None:
    """PAGING REQUEST is answered whatever its spare rest octets hold (TS 44.018 10.5)."""
    with damaging(ss, broadcast.PagingRequest1, SPARE_REST), Access.paged(ss, 1, 2) as access:
        access.reject(3)


@case("26.5.7.1.2", "Spare bits / RR / BCCH", max_seconds=40)
def test_spare_bits_in_system_information(ss: Simulator) -> None:
    """A new location area is noticed though SYSTEM INFORMATION TYPE 3 and 4 have spare bits set
    (TS 44.018 10.5).
    """
    control, options = SpareBits("control", 0b0001_1000, octet=1), SpareBits("options", 0b1000_0000)
    broadcast_spare_bits(ss, 1, SPARE_REST, control, options)
    with Access.made(ss, 2, "000", mm.LocationUpdatingRequest, seconds=40) as access:
        access.reject(3, wait_out=False)
    confirm_access_was_own(ss, 3)


@case("26.5.7.1.3", "Spare bits / RR / AGCH", max_seconds=20)
@cells(partial(access_cell, tx_integer=7, retransmissions=7))
@preamble(await_bcch_read)
def test_spare_bits_in_grants(ss: Simulator) -> None:
    """IMMEDIATE ASSIGNMENT and its REJECT are obeyed whatever their spare bits hold (TS 44.018
    10.5).

    In this cell, an MS that drops the REJECT still repeats its request at the end of step 10.
    """
    with damaging(
        ss,
        broadcast.ImmediateAssignment,
        SpareBits("page_mode", 0b1100),
        SpareBits("dedicated_or_tbf", 0b1000),
        SpareBits("channel", 0b0000_1100, octet=1),
        SpareBits("timing_advance", 0b1100_0000),
        SpareRestOctets(b"\x24"),
    ):
        ss.page(1, 2, 3, 4)
    ss.release_channel(5, 6)
    ss.wait(6, 10)
    with Access.paged(ss, 7, 8) as access:
        access.reject(9, SpareBits("feature_indicator", 0b1000), SpareRestOctets(b"\x0c"))
    ss.wait(10, 1.2)  # with the 5 s of `reject`; the requests are up to 1.1 s apart
    with Access.paged(ss, 11, 12) as access:
        access.reject(12)


@case("26.5.7.1.4", "Spare bits / RR / connected mode", max_seconds=10)
@pics(TAKES_CALLS)
def test_spare_bits_in_assignment(ss: Simulator) -> None:
    """ASSIGNMENT COMMAND is obeyed though its power command and its cell channel description have
    spare bits set (TS 44.018 10.5).
    """
    call, band = new_incoming_call(ss), ss.cell.band
    ss.page(1, 2, 3, 4)
    ss.start_ciphering(5, 6)
    call.send_setup(7)
    call.expect_call_confirmed(8)
    if call.connects_immediately:
        call.expect("B9", cc.Connect)
    else:
        call.expect("A9", cc.Alerting)
    channel = hopping_on_last(ss, 10, (801 if band.is_high else band.arfcns[-1],), hsn=63)
    spare = SpareBits("power", 0b1000_0000), SpareBits("cell_allocation", 0b0011_0000)
    with damaging(ss, rr.AssignmentCommand, *spare):
        ss.assign(10, 11, call.mode, channel=channel)
    ss.release_channel(12, 13)


@case("26.5.7.2", "Spare bits / MM", max_seconds=10)
def test_spare_bits_in_mm(ss: Simulator) -> None:
    """AUTHENTICATION REQUEST and IDENTITY REQUEST are answered whatever their spare bits hold
    (TS 24.008 10.5).
    """
    ss.page(1, 2, 3, 4)
    authenticate_with_spare_bits(ss, 5, 6)
    request = mm.IdentityRequest(identity_type=IdentityType.TMSI)
    ss.send(7, damaged(request, SpareBits("identity_type", 0b1000), SpareBits("spare", 0b1111)))
    ss.expect(8, mm.IdentityResponse, identity=ss.tmsi)
    ss.release_channel(9, 10)


@case("26.5.7.3", "Spare bits / CC", max_seconds=10)
@pics(TAKES_CALLS)
def test_spare_bits_in_cc(ss: Simulator) -> None:
    """SETUP and DISCONNECT are handled as usual though their numbers, subaddresses, cause and
    progress indicator have spare bits set (TS 24.008 10.5).
    """
    call = new_incoming_call(ss)
    ss.page(1, 2, 3, 4)
    ss.authenticate(5, 6)
    ss.start_ciphering(7, 8)
    calling_number = Inserted(0x5C, bytes([0, 0b1001_1100, 1]), before="calling_subaddress")
    spare = SpareBits("calling_subaddress", 0b111), SpareBits("called_subaddress", 0b111)
    subaddress = bytes([0b1000_0000, 0b0101_0000, 1])
    with damaging(ss, cc.Setup, calling_number, *spare):
        call.send_setup(9, calling_subaddress=subaddress, called_subaddress=subaddress)
    call.expect_call_confirmed(10)
    if call.connects_immediately:
        call.expect("A11", cc.Connect)
    else:
        call.expect("B11", cc.Alerting)
        ss.user("B12", Answer())
        call.expect("B12", cc.Connect)
    ss.assign(13, 14, call.mode)
    call.send(15, cc.ConnectAcknowledge())
    tones = ProgressIndicator(description=8, location=0)
    disconnect = cc.Disconnect(cause=Cause(CauseValue.UNASSIGNED_NUMBER), progress=tones)
    call.send(
        16, damaged(disconnect, SpareBits("cause", 0b1_0000), SpareBits("progress", 0b1_0000))
    )
    if call.is_speech:
        call.send("17A", cc.StatusEnquiry())
        expect_status(call, "18A", 30, State.U12)
        call.send("19A", RELEASE)
        call.expect("20A", cc.ReleaseComplete)
    else:
        call.expect("17B", cc.Release, cause=NOT_AS_INVALID)
        call.send("18B", cc.ReleaseComplete(cause=NORMAL_CLEARING))
    ss.release_channel(21)
