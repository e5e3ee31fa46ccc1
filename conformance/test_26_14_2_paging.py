"""26.14.2: paging in a group call, and notification in a paging message."""

from functools import partial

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
    when,
)
from pytest_gsmconf.cases.groups import (
    LISTENER,
    TRANSMITTER,
    ChannelInUse,
)
from pytest_gsmconf.cases.layouts import (
    one_asci_cell,
)

pytestmark = pytest.mark.asci


def in_a_call(ss: Simulator, *, k: int) -> None:
    """Steps A1 and B1."""
    (groups.receive_mode if k == 1 else groups.transmit_mode)(ss)


@case("26.14.2.1", "VGCS-VBS / paging indication", max_seconds=300)
@pics(LISTENER)
@default_contents(RADIO_RESOURCE)
@cells(one_asci_cell)
@preamble(in_a_call)
@each("k", 1, when(TRANSMITTER, 2))
def test_paging_indication(ss: Simulator, k: int) -> None:
    """A listener or a talker is told of a point-to-point call and its priority, whether it is paged
    on the FACCH or on the PCH (TS 44.018 3.4.12, 9.1.21a, 3.4.15.1.2.4, 10.5.2.23, 10.5.2.24,
    10.5.2.25; TS 03.68 11.3.1.3; TS 03.69 11.3.1.3).
    """
    call = groups.current_call(ss)
    stay = ChannelInUse(call.channel, hears=k == 1, talks=k == 2)
    groups.page_in_band(ss, 2, call, level="4")
    groups.expect_paged(ss, 3, 4, level="4")
    groups.expect_in_call(ss, 4, stay)
    if k == 1 or "TSPC_AddInfo_MonitorPCH_GroupTransmitMode" in ss.profile:
        ss.configure(5, "no in-band paging", in_band_paging=False)
        ss.wait(6, 5)
        groups.page_on_pch(ss, 7, paging_type=1, level="2")
        groups.expect_paged(ss, 8, 9, level="2")
        groups.expect_in_call(ss, 9, stay)
        ss.wait(10, 5)
        groups.page_on_pch(ss, 11, paging_type=2, level="3")
        groups.expect_paged(ss, 12, 13, level="3")
        groups.expect_in_call(ss, 13, stay)
        ss.wait(14, 5)
        groups.page_on_pch(ss, 15, paging_type=3)
        groups.expect_paged(ss, 16, 17, level="none")
        groups.expect_in_call(ss, 17, stay)
    else:
        ss.note(5, "the table has steps 5 to 17 only for a talker that monitors the PCH")
    if k == 1:
        groups.release_group_call(ss, 19, call)
    elif call.vgcs:
        groups.preempt(ss, "B18")
        groups.expect_listening_again(ss, "B18", call)
        groups.release_group_call(ss, 19, call)
    else:
        ss.release_channel(20)


def idle_or_listening(ss: Simulator, *, k: int) -> None:
    """Steps 0 and 1."""
    if k == 1:
        groups.await_camped(ss)
    else:
        groups.receive_mode(ss)
        groups.stop_notifying(ss, "B0")


@case("26.14.2.2", "VGCS-VBS / notification in a paging message", max_seconds=300)
@pics(LISTENER)
@default_contents(RADIO_RESOURCE)
@cells(one_asci_cell)
@preamble(idle_or_listening)
@each("k", 1, 2)
def test_notification_by_paging(ss: Simulator, k: int) -> None:
    """Idle or listening, the MS shows a call of an active group that the rest octets of PAGING
    REQUEST TYPE 1 notify, and can join it (TS 44.018 3.3.2.1, 3.3.3.1, 10.5.2.23).
    """
    active, first = ss.pixit.active_groups, groups.current_call(ss) if k == 2 else None
    call = groups.new_group_call(ss, 2, ss.pixit.inactive_groups[0], in_band=True)
    notify = partial(groups.notify_on_pch, ss, 2, call)
    notify()
    stay = ChannelInUse(first.channel) if first else None
    groups.expect_notification_ignored(ss, 3, call, stay, again=notify)
    groups.notify_on_pch(ss, 4, call := groups.new_group_call(ss, 4, active[1], in_band=True))
    groups.expect_notified(ss, 5, call)
    ss.user(6, call.join)
    groups.expect_listening(ss, 7, call)
    groups.release_group_call(ss, 8, call)
    ss.wait(9, 5)
    groups.await_camped(ss)
    if k == 2:  # steps B12 and 18 are those of a listener
        groups.notify(ss, 9, first := groups.new_group_call(ss, 9, active[3]))
        groups.join_notified(ss, 9, 9, first)
        groups.stop_notifying(ss, 9)
    call = groups.new_group_call(ss, 10, active[2], in_band=True)
    groups.notify_on_pch(ss, 10, call, described=False)
    groups.expect_notified(ss, 11, call)
    if first:
        groups.reject_group_call(ss, "B12", call=call, stays_on=ChannelInUse(first.channel))
    else:
        ss.user("A12", call.join)
        groups.expect_notification_response(ss, "A13-A15")
        ss.release_channel("A16", group=call.channel.description)
        groups.expect_listening(ss, "A17", call)
    groups.release_group_call(ss, 18, first or call)
    ss.wait(19, 5)
