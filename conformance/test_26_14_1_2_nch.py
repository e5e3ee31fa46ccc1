"""26.14.1.2 to 26.14.1.4: where the NCH is, when it is read, and limited service."""

from dataclasses import replace

import pytest

from pytest_gsmconf.cases import (
    RADIO_RESOURCE,
    EstablishmentCause,
    Simulator,
    case,
    cells,
    default_contents,
    each,
    groups,
    pics,
    preamble,
)
from pytest_gsmconf.cases.groups import LISTENER, ChannelInUse
from pytest_gsmconf.cases.layouts import Band, Cell, asci_cell, neighbour_of, one_asci_cell
from pytest_gsmconf.codec import mm
from pytest_gsmconf.codec.rest_octets import NchPosition, SelectionParameters, SelectionRest
from pytest_gsmconf.codec.rr_elements import ControlChannels, VgcsTargetMode
from pytest_gsmconf.mmi import RequestRefused, StartCall, Talking

pytestmark = pytest.mark.asci


def non_combined_cell(band: Band) -> tuple[Cell, ...]:
    control = ControlChannels(ccch_conf=0, bs_ag_blks_res=5)
    return (replace(asci_cell(band), control=control, nch=NchPosition(3, 1)),)


@case("26.14.1.2", "VGCS-VBS / NCH position", max_seconds=300)
@pics(LISTENER)
@default_contents(RADIO_RESOURCE)
@cells(non_combined_cell)
def test_nch_position(ss: Simulator) -> None:
    """The MS reads the NCH in the blocks that the cell announces, and takes a position that does
    not fit the CCCH for no NCH at all (TS 44.018 10.5.2.32; TS 05.02 6.5.1, 6.5.5).

    Each notification names another group, so that none is taken for one already rejected.
    """
    active = ss.pixit.active_groups
    ss.configure(1, "NCH from block 3, one block", nch=NchPosition(3, 1))
    ss.wait(2, 5)
    groups.notify(ss, 3, call := groups.new_group_call(ss, 3, active[0]), block=1)
    groups.expect_notification_ignored(ss, 4, call)
    groups.stop_notifying(ss, 5)
    call.end()
    groups.notify(ss, 6, call := groups.new_group_call(ss, 6, active[1]), block=3)
    groups.expect_notified(ss, 7, call)
    groups.reject_group_call(ss, 8, call=call)
    groups.stop_notifying(ss, 10)
    ss.configure(11, "NCH from block 1, two blocks", nch=NchPosition(1, 2))
    ss.wait(12, 30)
    groups.notify(ss, 13, call := groups.new_group_call(ss, 13, active[2]), block=2)
    groups.expect_notified(ss, 14, call)
    groups.reject_group_call(ss, 15, call=call)
    ss.configure(20, "combined CCCH, BS_AG_BLKS_RES 1", control=ControlChannels(bs_ag_blks_res=1))
    groups.stop_notifying(ss, 20)
    # From the test procedure. Step 21 ends the one configuration that rules the NCH out.
    ss.wait(20, 30)
    groups.notify(ss, 20, call := groups.new_group_call(ss, 20, active[4]), block=2)
    groups.expect_notification_ignored(ss, 20, call)
    groups.stop_notifying(ss, 20)
    ss.configure(21, "NCH from block 0, one block", nch=NchPosition(0, 1))
    ss.wait(22, 30)
    groups.notify(ss, 23, call := groups.new_group_call(ss, 23, active[3]), block=2)
    groups.expect_notification_ignored(ss, 24, call)


def two_asci_cells(band: Band) -> tuple[Cell, ...]:
    cell = replace(asci_cell(band), selection_rest=SelectionRest(SelectionParameters(), 0))
    return cell, replace(neighbour_of(cell), arfcn=band.asci_bcch[1])


def talking(ss: Simulator) -> ChannelInUse:
    """A talker's MS may mute the downlink, which holds the talker's own echo."""
    return ChannelInUse(ss.main, hears=False, talks=True)


@case("26.14.1.3", "VGCS-VBS / reduced NCH monitoring", max_seconds=600)
@pics(f"({LISTENER}) and TSPC_AddInfo_NCH_ReducedMonitor")
@default_contents(RADIO_RESOURCE)
@cells(two_asci_cells)
@each("k", 1, 2, 3)
def test_reduced_monitoring(ss: Simulator, k: int) -> None:
    """An MS that has stopped reading the NCH reads it again when the NLN changes: on the PCH in
    idle mode, and on the SACCH in a group call (TS 44.018 3.3.3.3, 3.4.15.1.2.4.1).

    Each round builds on those before it, so k=3 is the whole sequence. In these rounds the NLN goes
    from 00 to 01 and to 10 on cell A, and from 00 to 11 on cell B.
    """
    active = ss.pixit.active_groups
    for round_ in range(1, k + 1):
        if round_ == 3:
            ss.configure("C0", "level 32 dBµV", level=32)
            ss.serve_from("B")
            ss.wait("C0", 30)
        other = groups.new_group_call(ss, 1, ss.pixit.inactive_groups[0])
        groups.notify(ss, 1, other, nln=0b01 if round_ == 2 else 0b00)
        ss.wait(2, 1)
        other.end()
        groups.notify(ss, 3, call := groups.new_group_call(ss, 3, active[round_ - 1]), nln=round_)
        groups.page_others(ss, ("A5", "B5", "C5")[round_ - 1], paging_type=round_, nln=round_)
        groups.expect_notified(ss, 7, call, after=1)
        if round_ < 3:
            groups.reject_group_call(ss, "A8" if round_ == 1 else "B8", call=call)
    if k < 3:
        return
    ss.configure("C8", "NLN 11 in SYSTEM INFORMATION TYPE 6", nln=0b11)
    ss.user("C8", call.join)
    groups.expect_joined(ss, "C8", call)
    groups.notify(ss, 9, on_a := groups.new_group_call(ss, 9, call.group, cell="A"), nln=0b11)
    ss.configure(10, "level 63 dBµV", cell="A", level=63, nln=0b11)
    ss.configure(10, "level 45 dBµV", cell="B", level=45)
    ss.serve_from("A")
    ss.wait(10, 30)
    groups.expect_in_call(ss, 10, ChannelInUse(on_a.channel))
    groups.notify(ss, 12, call := groups.new_group_call(ss, 12, active[3]), nln=0b01)
    groups.announce_nln(ss, 14, nln=0b01)
    groups.expect_notified(ss, 15, call, after=5)
    groups.reject_group_call(ss, 15, call=call, stays_on=ChannelInUse(on_a.channel))
    if "TSPC_AddInfo_VGCS_Talking" not in ss.profile:
        groups.release_group_call(ss, 15, on_a)
        ss.note(18, "the table has steps 18 to 44 only for an MS with VGCS talking")
        return
    groups.obtain_uplink(ss, "18-24", call=on_a)
    ss.expect_sign(25, Talking())
    groups.expect_in_call(ss, 25, talking(ss))
    groups.notify(ss, 26, call := groups.new_group_call(ss, 26, active[4]), nln=0b10)
    groups.expect_notification_ignored(ss, 27, call, talking(ss))
    groups.announce_nln(ss, 28, nln=0b10)
    groups.expect_notified(ss, 29, call, after=5)
    groups.reject_group_call(ss, 29, call=call, stays_on=talking(ss))
    tsc = ss.draw("TSC", range(8))
    target = ss.free_channel(arfcn=ss.cell.band.talker_handover_arfcn, tsc=tsc, cell="B")
    ss.hand_over(
        command=30,
        accesses=(31, 32, 33, 34),
        link=35,
        complete=37,
        cell="B",
        channel=target,
        target_mode=VgcsTargetMode(),
    )
    ss.wait(38, 1)
    groups.notify(ss, 39, call := groups.new_group_call(ss, 39, active[0]), nln=0b00)
    groups.announce_nln(ss, 41, nln=0b00)
    groups.expect_notified(ss, 42, call)
    groups.reject_group_call(ss, 42, call=call, stays_on=talking(ss))
    groups.preempt_and_release(ss, 43, 44, on_a)


def limited_service(ss: Simulator) -> None:
    """A location update is rejected, as the area is not allowed."""
    ss.await_idle()
    ss.enter_new_area(1)
    ss.expect_connection(
        "2-4", cause=EstablishmentCause.LOCATION_UPDATING, kind=mm.LocationUpdatingRequest
    )
    ss.send(5, mm.LocationUpdatingReject(cause=mm.RejectCause.LOCATION_AREA_NOT_ALLOWED))
    ss.release_channel(6)


@case("26.14.1.4", "VGCS-VBS / limited service state", max_seconds=300)
@pics(LISTENER)
@default_contents(RADIO_RESOURCE)
@cells(one_asci_cell)
@preamble(limited_service)
def test_limited_service(ss: Simulator) -> None:
    """In limited service, the MS shows and joins a notified call whose channel is described. It
    refuses to join any other, and to start one (TS 24.008 4.2.2.3).
    """
    active = ss.pixit.active_groups
    groups.notify(ss, 1, call := groups.new_group_call(ss, 1, active[0]), described=False)
    indicated = groups.is_notified(ss, call)  # only requirement 1 says when the user must be told
    ss.user(2, call.join, may_refuse=True)
    if indicated:
        ss.expect_sign(3, RequestRefused())
    else:
        ss.note(3, "only the test procedure requires an indication of this call")
        ss.cannot_see("the MS has not indicated the call, so the user could not ask to join it")
    ss.wait(3, 10)
    groups.notify(ss, 5, call := groups.new_group_call(ss, 5, active[1]))
    groups.expect_notified(ss, 6, call)
    ss.user(7, call.join)
    groups.expect_listening(ss, 8, call)
    groups.stop_notifying(ss, 9)
    groups.release_group_call(ss, 9, call)
    vgcs = "TSPC_AddInfo_VGCS_Originating" in ss.profile
    if vgcs or "TSPC_AddInfo_VBS_Originating" in ss.profile:
        ss.user(10, StartCall(active[2], vgcs), may_refuse=True)
        ss.expect_sign(11, RequestRefused())
        ss.wait(11, 10)
    else:
        ss.note(10, "the table has steps 10 and 11 only for an MS that originates calls")
