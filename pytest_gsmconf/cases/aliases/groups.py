"""The earlier names of `cases.groups`."""

from typing import Any

from ...codec import Message, mm
from ...codec.rr_elements import ChannelDescription
from ...mmi import Action
from ...simulator.engine.rows import Step
from ...simulator.gcc import channels, listening, talking, transactions, uplink
from ...simulator.gcc.notifications import GroupCall
from ...simulator.gcc.paging import page_and_reject_access
from ...simulator.mm.simulator import Simulator

SUCCESSORS = {
    "Stay": "ChannelInUse",
    "Transaction": "GroupTransaction",
    "expect_abort_on_t_term": "expect_tterm_expiry",
    "expect_idle": "page_and_reject_access",
    "expect_ignored": "expect_notification_ignored",
    "expect_ignored_by_listener": "expect_message_ignored",
    "expect_refusal": "expect_uplink_refused",
    "expect_response": "expect_notification_response",
    "expect_update": "expect_listener_location_update",
    "grant_uplink": "grant_uplink_access",
    "present_frame": "current_starting_time",
    "reject": "reject_group_call",
    "send_busy": "send_uplink_busy",
    "take_uplink": "obtain_uplink",
}

Stay = listening.ChannelInUse
Transaction = transactions.GroupTransaction
expect_ignored = listening.expect_notification_ignored
expect_refusal = talking.expect_uplink_refused
present_frame = channels.current_starting_time
send_busy = uplink.send_uplink_busy


def expect_abort_on_t_term(
    ss: Simulator, wait: Step, abort: Step, release: Step, call: GroupCall
) -> None:
    talking.expect_tterm_expiry(ss, (wait, abort, release), call=call)


def expect_idle(ss: Simulator, paging: Step, request: Step, rejection: Step) -> None:
    page_and_reject_access(ss, (paging, request, rejection))


def expect_ignored_by_listener(
    ss: Simulator, sent: Step, step: Step, call: GroupCall, message: Message, ns: int | None = None
) -> None:
    channels.expect_message_ignored(ss, (sent, step), call=call, message=message, ns=ns)


def expect_response(
    ss: Simulator,
    request: Step,
    assignment: Step,
    response: Step,
    release: Step | None,
    call: GroupCall,
    *,
    channel: ChannelDescription | None = None,
) -> None:
    listening.expect_notification_response(ss, (request, assignment, response), channel=channel)
    if release is not None:
        ss.release_channel(release, group=call.channel.description)


def expect_update(
    ss: Simulator, request: Step, assignment: Step, first: Step, **elements: Any
) -> mm.LocationUpdatingRequest:
    return channels.expect_listener_location_update(ss, (request, assignment, first), **elements)


def grant_uplink(
    ss: Simulator, busy: Step, grant: Step, indication: Step, call: GroupCall, burst: uplink.Burst
) -> None:
    talking.grant_uplink_access(ss, (busy, grant, indication), call=call, burst=burst)


def reject(ss: Simulator, step: Step, call: GroupCall, stay: Stay | None = None) -> None:
    listening.reject_group_call(ss, step, call=call, stays_on=stay)


def take_uplink(
    ss: Simulator, call: GroupCall, *steps: Step, action: Action | None = None, granted: int = -1
) -> None:
    talking.obtain_uplink(ss, steps, call=call, action=action, granted_burst=granted)
