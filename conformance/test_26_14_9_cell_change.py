"""26.14.9: a listener changes its cell."""

from dataclasses import replace
from typing import Any

import pytest

from pytest_gsmconf.cases import (
    RADIO_RESOURCE,
    Simulator,
    case,
    cells,
    default_contents,
    each,
    groups,
    pics,
    preamble,
    rows,
)
from pytest_gsmconf.cases.groups import (
    LISTENER,
    GroupCall,
)
from pytest_gsmconf.cases.layouts import (
    Band,
    Cell,
    asci_cell,
    neighbour_of,
)
from pytest_gsmconf.codec import mm
from pytest_gsmconf.codec.common import DELETED_LAC, NO_KEY, MobileIdentity, Plmn

pytestmark = pytest.mark.asci


def two_cells(band: Band, **changes: Any) -> tuple[Cell, ...]:
    a = asci_cell(band)
    return a, replace(neighbour_of(a), arfcn=band.asci_bcch[1], **changes)


def same_area(band: Band, *, k: int) -> tuple[Cell, ...]:
    """Step 1."""
    return two_cells(band, nch=None, more_neighbours=band.asci_bcch) if k == 1 else two_cells(band)


def call_on_b(ss: Simulator, step: str, *, group: int, described: bool = True) -> GroupCall:
    call = groups.new_group_call(ss, step, group, in_band=True, cell="B")
    groups.notify(ss, step, call, described=described)
    return call


@case("26.14.9.1", "VGCS-VBS / cell change, same location area", max_seconds=600)
@pics(LISTENER)
@default_contents(RADIO_RESOURCE)
@cells(same_area)
@preamble(groups.receive_mode)
@each("k", 1, 2, 3, 4)
@each("c", 1, 2)
def test_same_area(ss: Simulator, k: int, c: int) -> None:
    """In a new cell, a listener goes on with its call if that is notified there, and asks for the
    channel if none is described. Otherwise it becomes idle (TS 03.22 5.2.3).
    """
    on_a = groups.current_call(ss)
    if k > 1:
        group = ss.pixit.inactive_groups[0] if k == 2 else on_a.group
        on_b = call_on_b(ss, ("B2", "C2", "D2")[k - 2], group=group, described=k != 4)
    if c == 2:
        on_a.channel.set_sacch(on=False)
        groups.expect_left(ss, 3, on_a, seconds=5)
    groups.change_cell(
        ss, 3, to="B", level=53
    )  # also for c=2, or the MS would be right to return at once
    groups.await_departure(ss, 3, on_a)
    if k <= 2:
        groups.await_camped(ss)
        groups.page_and_reject_access(ss, "A4-A5, A9" if k == 1 else "B4-B5, B9")
    elif k == 3:
        groups.expect_listening(ss, "C4", on_b)
        groups.stop_notifying(ss, "C9")
        groups.release_group_call(ss, "C9", on_b)
    else:
        groups.expect_notification_response(ss, "D4-D6", channel=ss.free_channel())
        ss.release_channel("D7", group=on_b.channel.description)
        groups.expect_listening(ss, "D8", on_b)
        groups.stop_notifying(ss, "D9")
        groups.release_group_call(ss, "D9", on_b)
    if c == 2:
        on_a.channel.set_sacch(on=True)
    groups.change_cell(ss, 10, to="A")
    groups.expect_back_in_call(ss, 11, on_a)  # it looks during the wait of step 10 too
    ss.configure(12, "level 53 dBµV", cell="B", level=53)
    groups.release_group_call(ss, 12, on_a)


def expect_update_from(ss: Simulator, step: str, *, old_cell: str) -> None:
    """Three rows, up to the request of an MS that is registered in the area of `old_cell`."""
    area = ss.cells[old_cell].location_area
    groups.expect_listener_location_update(
        ss, step, cksn=ss.cksn, identity=ss.tmsi, location_area=area
    )


def expect_second_attempt(ss: Simulator, step: str, *, old_cell: str) -> None:
    """Three rows. The table has the old registration, which TS 24.008 4.4.4.9 has the MS delete."""
    area = ss.cells[old_cell].location_area
    old, deleted = (ss.tmsi, ss.cksn, area), (ss.imsi, NO_KEY, replace(area, lac=DELETED_LAC))
    request = groups.expect_listener_location_update(ss, step)
    given = request.identity, request.cksn, request.location_area
    ss.check(
        rows(step, 3)[-1],
        given in (old, deleted),
        expected="the old TMSI, CKSN and LAI, or else the IMSI, no key and a deleted LAI",
        found=f"{request.identity}, CKSN {request.cksn} and LAI {request.location_area}",
    )


def start_call_and_talk(ss: Simulator) -> GroupCall:
    """Steps 22 to 33. The call to which step 34 sends the MS is returned."""
    transaction = groups.start_call(ss, 22)
    transaction.expect_request("23-25", channel=groups.group_tch(ss))
    ss.send(26, mm.CmServiceAccept())
    transaction.expect_setup(27)
    ss.authenticate(28, 29)
    groups.modify_to_transmit(ss, 30, 31)
    transaction.send(32, transaction.connect)
    transaction.keep_talking(32)
    groups.expect_talking(ss, 33)
    return groups.new_group_call(ss, 34, transaction.group, in_band=True)


def respond_to_notification(ss: Simulator) -> GroupCall:
    """In place of steps 22 to 33, this brings an MS that originates no call into dedicated mode."""
    call = groups.new_group_call(ss, 22, ss.pixit.active_groups[1], in_band=True)
    groups.notify(ss, 22, call, described=False)
    groups.expect_notified(ss, 22, call)
    ss.user(22, call.join)
    groups.expect_notification_response(ss, "23-25")
    groups.stop_notifying(ss, 25)
    return call


def other_area(band: Band) -> tuple[Cell, ...]:
    return two_cells(band, lac=2)


@case("26.14.9.2", "VGCS-VBS / cell change, different location area", max_seconds=600)
@pics(LISTENER)
@default_contents(RADIO_RESOURCE)
@cells(other_area)
@preamble(groups.receive_mode)
@each("k", 1, 2, 3)
def test_other_area(ss: Simulator, k: int) -> None:
    """In a new location area, a listener updates its location before it goes on with a call that is
    notified there. CHANNEL RELEASE can send a caller to a group channel (TS 03.22 5.2.3; TS 44.018
    9.1.7.1).
    """
    on_a = groups.current_call(ss)
    group = ss.pixit.inactive_groups[0] if k == 1 else on_a.group
    on_b = call_on_b(ss, ("A1", "B1", "C1")[k - 1], group=group, described=k != 2)
    groups.change_cell(ss, 2, to="B", level=53)
    expect_update_from(ss, "3-5", old_cell="A")
    ss.send(
        6, mm.LocationUpdatingAccept(location_area=ss.cell.location_area, follow_on_proceed=True)
    )
    if k == 1:
        ss.release_channel("A7")
        ss.wait("A7", 5)
        groups.page_and_reject_access(ss, "A8-A10")
    elif k == 2:
        groups.expect_response_after_update(ss, "B7", "B8", on_b)
        groups.expect_listening(ss, "B9", on_b)
        groups.stop_notifying(ss, "B10")
        groups.release_group_call(ss, "B10", on_b)
    else:
        ss.release_channel("C7")
        groups.expect_listening(ss, "C8", on_b)
        groups.stop_notifying(ss, "C10")
        groups.release_group_call(ss, "C10", on_b)
    groups.change_cell(ss, 11, to="A")
    expect_update_from(ss, "12-14", old_cell="B")
    ss.send(15, mm.LocationUpdatingReject(cause=mm.RejectCause.NETWORK_FAILURE))
    ss.release_channel(16)
    groups.expect_not_connected(ss, 17, on_a)
    groups.stop_notifying(ss, 17)
    expect_second_attempt(ss, "18-20", old_cell="B")
    ss.send(21, mm.LocationUpdatingAccept(location_area=ss.cell.location_area))
    ss.release_channel(21)
    # Step 35 needs an MS that can also listen to the kind of call that it has started.
    originates = any(
        f"TSPC_AddInfo_{each}_Originating" in ss.profile
        and f"TSPC_AddInfo_{each}_Listening" in ss.profile
        for each in ("VGCS", "VBS")
    )
    call = start_call_and_talk(ss) if originates else respond_to_notification(ss)
    ss.release_channel(34, group=call.channel.description)
    groups.expect_listening(ss, 35, call)
    groups.release_group_call(ss, 36, call)


def other_network(band: Band) -> tuple[Cell, ...]:
    return two_cells(band, lac=2, plmn=Plmn("002", band.mnc))


@case("26.14.9.3", "VGCS-VBS / cell change, different PLMN", max_seconds=300)
@pics(LISTENER)
@default_contents(RADIO_RESOURCE)
@cells(other_network)
@preamble(groups.receive_mode)
@each("k", 1, 2)
def test_other_network(ss: Simulator, k: int) -> None:
    """In a cell of another PLMN a listener becomes idle, and takes even the same reference for a
    new call (TS 03.22 5.2.3).
    """
    on_a, tmsi_1 = groups.current_call(ss), ss.tmsi
    tmsi_2 = MobileIdentity.tmsi(int(tmsi_1.digits, 16) ^ 0x100)
    first_channel = on_a.channel.description
    if k == 1:  # the two cells cannot use the channel at once, and step 2 follows immediately
        on_a.end()
        group = ss.pixit.active_groups[1]
        on_b = groups.new_group_call(ss, "A1", group, cell="B", channel=first_channel)
        groups.notify(ss, "A1", on_b)
    else:
        on_b = call_on_b(ss, "B1", group=on_a.group)
    groups.change_cell(ss, 2, to="B", level=53)
    expect_update_from(ss, "3-5", old_cell="A")
    ss.send(6, mm.LocationUpdatingAccept(location_area=ss.cell.location_area, identity=tmsi_2))
    ss.expect(7, mm.TmsiReallocationComplete)
    ss.release_channel(8)
    groups.expect_notified(ss, 9, on_b, after=20)
    groups.expect_not_connected(ss, 9, on_b, seconds=2)
    ss.user(10, on_b.join)
    groups.expect_listening(ss, 11, on_b, seconds=5)
    groups.stop_notifying(ss, 12)
    groups.release_group_call(ss, 12, on_b)
    if k == 1:
        on_a = groups.new_group_call(ss, 13, on_a.group, cell="A", channel=first_channel)
    groups.change_cell(ss, 13, to="A")
    expect_update_from(ss, "14-16", old_cell="B")
    ss.send(17, mm.LocationUpdatingAccept(location_area=ss.cell.location_area, identity=tmsi_1))
    ss.expect(18, mm.TmsiReallocationComplete)
    ss.release_channel(19)
    groups.expect_notified(ss, 20, on_a, after=20)
    groups.release_group_call(ss, 21, on_a)
    ss.configure(22, "level 53 dBµV", cell="B", level=53)
