"""26.14.1.1: notification of a voice group or broadcast call, in each mode of the MS."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import pytest

from pytest_gsmconf.cases import (
    RADIO_RESOURCE,
    Simulator,
    Where,
    also,
    case,
    cells,
    default_contents,
    each,
    groups,
    pics,
    rows,
    when,
)
from pytest_gsmconf.cases.groups import LISTENER, ChannelInUse
from pytest_gsmconf.cases.layouts import one_asci_cell
from pytest_gsmconf.cases.procedures import active_call
from pytest_gsmconf.codec import cc, gcc

pytestmark = pytest.mark.asci


class Mode(NamedTuple):
    """The channel of the MS after step 20 or 40, and the branch of the table that leaves it."""

    in_use: ChannelInUse
    leave: Callable[[str], None]


def receive_mode(ss: Simulator, group: int) -> Mode:
    call = groups.enter_receive_mode(ss, group)
    groups.stop_notifying(ss, 2)
    return Mode(ChannelInUse(call.channel), lambda step: ss.note(step, "no signalling is needed"))


def in_call(ss: Simulator, group: int) -> Mode:
    call = active_call(ss)

    def leave(step: str) -> None:
        disconnect, release, complete, channel_release = rows(step, 4)
        call.expect(disconnect, cc.Disconnect)
        call.send(release, cc.Release())
        call.expect(complete, cc.ReleaseComplete)
        ss.release_channel(channel_release)

    return Mode(ChannelInUse(ss.main, talks=True), leave)


def signalling_only(ss: Simulator, group: int) -> Mode:
    ss.page("1-4", channel=ss.free_channel())
    return Mode(ChannelInUse(ss.main), ss.expect_link_release)


def talking(ss: Simulator, group: int) -> Mode:
    call = groups.enter_receive_mode(ss, group)
    groups.obtain_uplink(ss, "3-9", call=call)
    groups.stop_notifying(ss, 9)

    def leave(step: str) -> None:
        uplink_release, channel_release, *_ = rows(step, 5)  # the other rows are for VBS
        groups.expect_uplink_released(ss, uplink_release)
        groups.release_group_call(ss, channel_release, call)

    # A talker's MS may mute the downlink, which holds the talker's own echo.
    return Mode(ChannelInUse(call.channel, hears=False, talks=True), leave)


def broadcasting(ss: Simulator, group: int) -> Mode:
    setup, names = groups.start_broadcast(ss, group), (group, ss.pixit.call_reference(group))

    def leave(step: str) -> None:
        *_, request, termination, channel_release = rows(step, 5)  # the other rows are for VGCS
        header = {"broadcast": True, "ti": setup.ti, "ti_flag": 0}
        own = Where(f"of group {group}", lambda call: call.reference in names)
        ss.expect(request, gcc.TerminationRequest, call=own, **header)
        ss.send(termination, gcc.Termination(broadcast=True, ti=setup.ti, ti_flag=1))
        ss.release_channel(channel_release)

    return Mode(ChannelInUse(ss.main, hears=False, talks=True), leave)


def enter_mode(ss: Simulator, step: str, *, k: int, group: int) -> Mode:
    """One row, which brings the MS into mode `k` by a generic procedure."""
    transmit_mode = talking if "TSPC_AddInfo_VGCS_Talking" in ss.profile else broadcasting
    enter = (receive_mode, in_call, signalling_only, transmit_mode)[k - 1]
    with ss.as_step(step):
        groups.await_camped(ss)
        mode = enter(ss, group)
        groups.expect_in_call(ss, step, mode.in_use)
    return mode


@case("26.14.1.1", "VGCS-VBS / notification indication", max_seconds=600)
@pics(LISTENER)
@cells(one_asci_cell)
@default_contents(RADIO_RESOURCE)
@each(
    "k",
    1,
    when("TSPC_AddInfo_CCprotocol_oneBC and (TSPC_AddInfo_MOsvc or TSPC_AddInfo_MTsvc)", 2),
    3,
    when("TSPC_AddInfo_VGCS_Talking or TSPC_AddInfo_VBS_Originating", 4),
)
@also("group", "inactive", "absent", only=lambda k, group: k == 1)
def test_notification_indication(ss: Simulator, k: int, group: str) -> None:
    """The MS shows a notified call only if its group is active. To join, it goes straight to the
    channel that the notification describes, or else asks for it on an RR connection
    (TS 44.018 3.3.3.1, 3.3.3.2).

    A group that is not active is on the SIM and switched off, or is not on the SIM at all.
    """
    active = ss.pixit.active_groups
    not_active = ss.pixit.inactive_groups[0] if group == "inactive" else ss.pixit.unknown_group
    groups.notify(ss, 1, call := groups.new_group_call(ss, 1, not_active))
    groups.expect_notification_ignored(ss, 2, call)
    call.end()

    groups.notify(ss, 3, call := groups.new_group_call(ss, 3, active[0]))
    groups.expect_notified(ss, 4, call)
    ss.user(5, call.join)
    groups.expect_listening(ss, 6, call)
    groups.stop_notifying(ss, 7)
    groups.release_group_call(ss, 8, call, left=9)

    groups.notify(ss, 10, call := groups.new_group_call(ss, 10, active[1]), described=False)
    groups.expect_notified(ss, 10, call)  # from the test procedure
    ss.user(11, call.join)
    groups.expect_notification_response(ss, "12-14")
    ss.release_channel(15, group=call.channel.description)
    groups.expect_listening(ss, 16, call)
    groups.stop_notifying(ss, 17)
    groups.release_group_call(ss, 18, call)
    ss.wait(19, 5)

    with ss.connection_kept():
        mode = enter_mode(ss, ("A20", "B20", "C20", "D20")[k - 1], k=k, group=active[2])
        call = groups.new_group_call(ss, 21, not_active, in_band=True)
        notify = partial(groups.notify_in_band, ss, 21, call, mode.in_use.channel, described=False)
        notify()
        groups.expect_notification_ignored(ss, 22, call, mode.in_use, again=notify)
        call.end()

        call = groups.new_group_call(ss, 23, active[3], in_band=True)
        groups.notify_in_band(ss, 23, call, mode.in_use.channel, described=False)
        groups.expect_notified(ss, 24, call)
        groups.notify(ss, 24, call, described=False)
        ss.user(25, call.join)
        mode.leave(("A26", "B26-B29", "C26", "D26-D30")[k - 1])
    groups.expect_notification_response(ss, "31-33")
    ss.release_channel(34, group=call.channel.description)
    mode.in_use.end()
    groups.expect_listening(ss, 35, call)
    groups.stop_notifying(ss, 36)
    groups.release_group_call(ss, 37, call, left=38)

    with ss.connection_kept():
        mode = enter_mode(ss, ("A40", "B40", "C40", "D40")[k - 1], k=k, group=active[0])
        call = groups.new_group_call(ss, 41, active[4], in_band=True)
        groups.notify_in_band(ss, 41, call, mode.in_use.channel, described=True)
        groups.expect_notified(ss, 42, call)
        ss.user(43, call.join)
        mode.leave(("A44", "B44-B47", "C44", "D44-D48")[k - 1])
    groups.expect_listening(ss, 49, call)
    groups.stop_notifying(ss, 50)
    groups.release_group_call(ss, 51, call)
