"""The earlier names of `cases.groups` and `cases.procedures` do what their successors do."""

from dataclasses import replace

import pytest

from pytest_gsmconf.cases import groups, procedures
from pytest_gsmconf.codec import mm, rr
from pytest_gsmconf.codec.rr_elements import ChannelType
from pytest_gsmconf.devices.reference import ReferenceDevice
from pytest_gsmconf.mmi import RequestUplink, TerminateCall
from pytest_gsmconf.pics import load_profile
from pytest_gsmconf.simulator.engine.trace import Trace
from tools.items import items_of, run, told


def events(clause, body, *arguments):
    """Run `body` with the cells and the preamble of a shipped case."""
    profile, trace = load_profile("full"), Trace()
    first = next(items_of(profile, clause))
    item = replace(first, function=lambda ss: body(ss, *arguments))
    result = run(item, profile, ReferenceDevice(), trace=trace)
    assert result.verdict == "pass", told(result)
    return [(each.time, each.step, each.text, each.octets) for each in trace.events]


def listener(ss, earlier):
    call, message = groups.current_call(ss), rr.ChannelRelease()
    other = groups.new_group_call(ss, 1, ss.pixit.active_groups[1], in_band=True)
    groups.notify_in_band(ss, 1, other, call.channel, described=True)
    groups.expect_notified(ss, 1, other)
    if earlier:
        groups.reject(ss, 2, other, groups.Stay(call.channel))
        groups.expect_ignored_by_listener(ss, 3, 4, call, message, 0)
        groups.take_uplink(ss, call, 5, 6, 7, 8, 9, 10, 11, granted=0)
    else:
        groups.reject_group_call(ss, 2, call=other, stays_on=groups.ChannelInUse(call.channel))
        groups.expect_message_ignored(ss, "3-4", call=call, message=message, ns=0)
        groups.obtain_uplink(ss, "5-11", call=call, granted_burst=0)


def granted(ss, earlier):
    call = groups.current_call(ss)
    with groups.uplink_free(ss, 1, call) as uplink:
        ss.user(2, RequestUplink())
        burst = uplink.expect_access(3)
    if earlier:
        groups.grant_uplink(ss, 4, 5, 6, call, burst)
    else:
        groups.grant_uplink_access(ss, "4-6", call=call, burst=burst)


def idle(ss, earlier):
    if earlier:
        groups.expect_idle(ss, 1, 2, 3)
    else:
        groups.page_and_reject_access(ss, "1-3")
    call = groups.new_group_call(ss, 4, ss.pixit.active_groups[0])
    groups.notify(ss, 4, call, described=False)
    groups.expect_notified(ss, 5, call)
    ss.user(5, call.join)
    if earlier:
        groups.expect_response(ss, 6, 7, 8, 9, call, channel=ss.free_channel())
    else:
        groups.expect_notification_response(ss, "6-8", channel=ss.free_channel())
        ss.release_channel(9, group=call.channel.description)


def new_area(ss, earlier):
    groups.change_cell(ss, 1, to="B")
    if earlier:
        request = groups.expect_update(ss, 2, 3, 4, identity=ss.tmsi)
    else:
        request = groups.expect_listener_location_update(ss, "2-4", identity=ss.tmsi)
    ss.send(5, mm.LocationUpdatingAccept(location_area=ss.cell.location_area))
    assert request.identity == ss.tmsi


def unanswered_termination(ss, earlier):
    transaction = groups.start_call(ss, 1)
    channel = groups.group_tch(ss)
    if earlier:
        transaction.expect_request(2, 3, 4, channel)
    else:
        transaction.expect_request("2-4", channel=channel)
    ss.send(5, mm.CmServiceAccept())
    transaction.expect_setup(6)
    groups.modify_to_transmit(ss, 7, 8)
    transaction.send(9, transaction.connect)
    transaction.keep_talking(9)
    groups.expect_talking(ss, 9)
    ss.user(10, TerminateCall())
    transaction.expect_termination_request(11)
    if earlier:
        groups.expect_abort_on_t_term(ss, 12, 13, 14, transaction.call)
    else:
        groups.expect_tterm_expiry(ss, "12-14", call=transaction.call)


def amr(ss, earlier):
    ss.page("1-4")
    kind = ChannelType.TCH_H
    if earlier:
        procedures.assign_amr(ss, 5, 6, kind, 3, 2, lowest=1, power=9)
    else:
        procedures.assign_amr_channel(
            ss, "5-6", kind=kind, codec_modes=3, start_mode=2, lowest=1, power=9
        )


@pytest.mark.parametrize(
    ("clause", "body"),
    [
        ("26.14.4.1", listener),
        ("26.14.4.1", granted),
        ("26.14.7.3", idle),
        ("26.14.9.2", new_area),
        ("26.14.6.3", unanswered_termination),
        ("26.16.10.1", amr),
    ],
)
def test_an_earlier_name_gives_the_trace_of_its_successor(clause, body):
    assert events(clause, body, True) == events(clause, body, False)


def test_an_earlier_name_takes_each_label_as_it_is():
    trace = events("26.14.7.3", lambda ss: groups.expect_idle(ss, "1-2", "A3, B3", 4))
    assert {"1-2", "A3, B3", "4"} <= {step for _, step, *_ in trace}


def test_take_uplink_takes_any_number_of_bursts():
    trace = events(
        "26.14.4.1", lambda ss: groups.take_uplink(ss, groups.current_call(ss), *"abcdef")
    )
    assert {*"abcdef"} <= {step for _, step, *_ in trace}
