"""26.14.4 and 26.14.5: getting the uplink, and leaving the group modes."""

import pytest

from pytest_gsmconf.cases import (
    RADIO_RESOURCE,
    Simulator,
    case,
    cells,
    default_contents,
    groups,
    pics,
    preamble,
    rows,
)
from pytest_gsmconf.cases.groups import (
    LISTENER,
    TALKER,
)
from pytest_gsmconf.cases.layouts import (
    one_asci_cell,
)
from pytest_gsmconf.mmi import (
    LeaveCall,
    ReleaseUplink,
    RequestUplink,
    Talking,
)

pytestmark = pytest.mark.asci


REPETITION, T3130 = 0.1, 5


@case("26.14.4.1", "VGCS / uplink investigation", max_seconds=300)
@pics(TALKER)
@default_contents(RADIO_RESOURCE)
@cells(one_asci_cell)
@preamble(groups.receive_mode)
def test_uplink_investigation(ss: Simulator) -> None:
    """The MS asks for the uplink only while that is free. Otherwise it listens on, and tells the
    user of the refusal (TS 44.018 3.3.1.2.1.1).
    """
    call = groups.current_call(ss)
    with groups.uplink_free(ss, 1, call) as uplink:
        ss.user(2, RequestUplink())
        bursts = uplink.expect_accesses(3, 4)
    groups.send_uplink_busy(ss, 5, call)
    groups.grant_to_other(ss, 6, call, bursts[0])
    groups.expect_refused_listener(ss, 7, call)
    ss.user(10, RequestUplink(), may_refuse=True)
    groups.expect_uplink_refused(ss, 12, silent=11, seconds=2)
    groups.release_group_call(ss, 13, call)


@case("26.14.4.2", "VGCS / uplink access", max_seconds=300)
@pics(TALKER)
@default_contents(RADIO_RESOURCE)
@cells(one_asci_cell)
@preamble(groups.receive_mode)
def test_uplink_access(ss: Simulator) -> None:
    """The MS sends UPLINK ACCESS with the right cause, coding and timing, in up to three attempts.
    It stops when the uplink goes to another, and talks when it is granted (TS 44.018 3.3.1.2.1.2;
    TS 03.68 11.3.7; TS 05.03 4.6).

    Steps 1 to 9 are repeated until the intervals show both random delays, and at most 12 times. The
    chance that a conforming MS fails by its random choices is below 1e-6.
    """
    call = groups.current_call(ss)
    attempts = groups.RandomDelay(ss, "the first burst of an attempt")
    repetitions = groups.RandomDelay(ss, "the second burst of an attempt")
    while not (attempts.is_seen and repetitions.is_seen):
        with groups.uplink_free(ss, 1, call, with_uic=False) as uplink:
            ss.user(2, RequestUplink())
            first = uplink.expect_access(3, coded=True)
            repetitions.add(4, uplink.expect_repetitions(4, first, REPETITION))
            second = uplink.expect_after(5, first, T3130)
            attempts.add(5, second.seconds_after(first))
            repetitions.add(6, uplink.expect_repetitions(6, second, REPETITION))
            third = uplink.expect_after(7, second, T3130)
            attempts.add(7, third.seconds_after(second))
            repetitions.add(8, uplink.expect_repetitions(8, third, REPETITION))
            groups.expect_refused_listener(ss, 9, call, crossing=False)
    with groups.uplink_free(ss, 10, call) as uplink:
        ss.user(11, RequestUplink())
        bursts = uplink.expect_accesses(12, 13, coded=True)
    groups.grant_to_other(ss, 14, call, bursts[0])
    ss.wait(15, 0.75)  # with the time in which a burst may cross the grant, this makes 0.9 s
    groups.send_uplink_busy(ss, 16, call)
    groups.expect_refused_listener(ss, 17, call, crossing=False)
    with groups.uplink_free(ss, 18, call) as uplink:
        ss.user(19, RequestUplink())
        uplink.expect_accesses(20, 21, coded=True)
    groups.send_uplink_busy(ss, 22, call)
    groups.expect_refused_listener(ss, 23, call)
    groups.obtain_uplink(ss, "24, 26-31", call=call, granted_burst=0)
    ss.authenticate(32, 33)
    groups.set_no_ciphering(ss, 34, 35)
    ss.expect_sign(36, Talking())
    groups.expect_talking(ss, 36)
    groups.release_unanswered(ss, 37, 38)


@case("26.14.4.3", "VGCS / uplink reply", max_seconds=300)
@pics(TALKER)
@default_contents(RADIO_RESOURCE)
@cells(one_asci_cell)
@preamble(groups.receive_mode)
def test_uplink_reply(ss: Simulator) -> None:
    """When UPLINK FREE asks for it, a listener sends two bursts, 100 ms apart and coded with the
    UIC or else the BSIC, and no more (TS 44.018 3.4.15.1.3).

    Steps 1 to 6 are repeated until the intervals show both random delays, and at most 12 times. The
    chance that a conforming MS fails by its random choices is below 1e-6.
    """
    call = groups.current_call(ss)
    replies = groups.RandomDelay(ss, "the first burst of a reply")
    repetitions = groups.RandomDelay(ss, "the second burst of a reply")

    def ask_for_reply(step: str, *, with_uic: bool) -> None:
        request, reply, repetition = rows(step, 3)
        with groups.uplink_free(ss, request, call, with_uic=with_uic, access_request=True) as free:
            first = free.expect_reply(reply)
            replies.add(reply, free.seconds_until(first))
            second = free.expect_after(repetition, first, REPETITION, reply=True)
            repetitions.add(repetition, second.seconds_after(first))
            ss.wait(repetition, 2)

    while not (replies.is_seen and repetitions.is_seen):
        ask_for_reply("1-3", with_uic=False)
        ask_for_reply("4-6", with_uic=True)
    groups.release_group_call(ss, 7, call)


@case("26.14.5.1", "VGCS-VBS / leaving group receive mode", max_seconds=300)
@pics(LISTENER)
@default_contents(RADIO_RESOURCE)
@cells(one_asci_cell)
@preamble(groups.receive_mode)
def test_leaving_receive_mode(ss: Simulator) -> None:
    """A listener returns to idle mode on CHANNEL RELEASE, at the user's wish, and when the channel
    is lost (TS 44.018 3.4.15.1.2.6, 3.4.15.1.4.1; TS 04.68 6.1.2.1.10, 6.3.1.1; TS 04.69
    6.1.2.1.10, 6.3.3).
    """
    active = ss.pixit.active_groups
    groups.stop_notifying(ss, 1)
    groups.release_group_call(ss, 1, groups.current_call(ss))
    ss.wait(2, 5)
    groups.page_and_reject_access(ss, "3-5")
    ss.wait(6, 5)
    groups.notify(ss, 7, call := groups.new_group_call(ss, 7, active[1]))
    groups.join_notified(ss, 8, 8, call)
    ss.user(9, LeaveCall())
    groups.expect_left(ss, 10, call)
    ss.wait(10, 5)
    groups.page_and_reject_access(ss, "11-13")
    ss.wait(14, 5)
    groups.notify(ss, 15, call := groups.new_group_call(ss, 15, active[2]))
    groups.join_notified(ss, 16, 16, call)
    groups.stop_notifying(ss, 17)
    call.end()
    # The MS knows of the loss only after the radio link timeout, so the wait begins then.
    groups.expect_left(ss, 17, call, seconds=groups.RADIO_LINK_SECONDS)
    ss.wait(17, 4)
    groups.page_and_reject_access(ss, "18-20")


@case("26.14.5.2", "VGCS / leaving group transmit mode", max_seconds=300)
@pics(TALKER)
@default_contents(RADIO_RESOURCE)
@cells(one_asci_cell)
@preamble(groups.transmit_mode)
def test_leaving_transmit_mode(ss: Simulator) -> None:
    """A talker becomes a listener at the user's wish, on UPLINK RELEASE, and when its radio link
    fails (TS 44.018 3.4.13.4, 3.4.13.5.1; TS 03.68 4.2.2.2).
    """
    call = groups.current_call(ss)
    ss.user(1, ReleaseUplink())
    groups.expect_uplink_released(ss, 2)
    groups.expect_listening_again(ss, 3, call)
    groups.obtain_uplink(ss, "8-14", call=call, granted_burst=0)
    groups.expect_talking(ss, 15, seconds=5)
    groups.preempt(ss, 16)
    groups.expect_listening_again(ss, 17, call)
    ss.user(17, ReleaseUplink())
    groups.obtain_uplink(ss, "20-26", call=call)
    groups.expect_talking(ss, 27, seconds=5)
    groups.fail_talkers_link(ss, 28, call)
    groups.expect_listening_again(ss, 29, call)
    groups.release_group_call(ss, 30, call)
