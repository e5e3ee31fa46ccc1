"""Paging in and after a group call (TS 44.018 3.3.2, 3.4.15.1.2.4)."""

from ...codec import broadcast, gcc, rr
from ...codec.common import GroupCallReference, MobileIdentity
from ...codec.rest_octets import GroupCallInformation, InBandPaging, P1Rest, P2Rest, P3Rest
from ...codec.rr_elements import RequestReference
from ...mmi import BenchError, Paged, RejectPaging
from ..engine.messages import take
from ..engine.rows import Rows, Step, rows
from ..mm.simulator import Simulator
from ..rr.access import EstablishmentCause, cause_of
from .notifications import GroupCall, send_unacknowledged

# The second paging only tells a slow MS from one that never returns to idle mode.
_LAST_CHANCE = 30
# A repetition of CHANNEL REQUEST may cross the rejection.
_CROSSING_SECONDS = 1


def _other_tmsi(ss: Simulator, n: int) -> bytes:
    return (int(ss.tmsi.digits, 16) ^ n).to_bytes(4)


def page_in_band(ss: Simulator, step: Step, call: GroupCall, level: str) -> None:
    """NOTIFICATION/FACCH that pages the MS at this eMLPP level."""
    paging = InBandPaging(ss.tmsi, priority=gcc.PRIORITY_CODES[level])
    message = rr.NotificationFacch(notification=paging)
    send_unacknowledged(ss, step, message, call.channel, short=True)


def page_on_pch(ss: Simulator, step: Step, paging_type: int, level: str = "") -> None:
    """A PAGING REQUEST at this eMLPP level. In type 3 the MS comes second, and has none."""
    own, first = bytes.fromhex(ss.tmsi.digits), (gcc.PRIORITY_CODES.get(level, 0),)
    a, b, c = (_other_tmsi(ss, n) for n in (1, 2, 3))
    messages = (
        broadcast.PagingRequest1(identity_1=ss.tmsi, rest_octets=P1Rest(priorities=first)),
        broadcast.PagingRequest2(tmsi_1=own, tmsi_2=a, rest_octets=P2Rest(priorities=first)),
        broadcast.PagingRequest3(
            tmsi_1=a, tmsi_2=own, tmsi_3=b, tmsi_4=c, rest_octets=P3Rest(priorities=first)
        ),
    )
    ss.send_paging(step, messages[paging_type - 1])


def expect_paged(ss: Simulator, shown: Step, rejected: Step, level: str) -> None:
    """The MS shows the call, with its `level` if it has eMLPP. The user rejects it."""
    ss.expect_sign(shown, Paged(level if "TSPC_Serv_SS_eMLPP" in ss.profile else ""))
    ss.user(rejected, RejectPaging())
    ss.expect_sign_ends(rejected, Paged())  # or it would satisfy the next step


def notify_on_pch(ss: Simulator, step: Step, call: GroupCall, *, described: bool = True) -> None:
    """PAGING REQUEST TYPE 1 for another MS, whose rest octets notify the call."""
    reference = GroupCallReference(call.reference, call.vgcs, priority=gcc.PRIORITY_CODES["4"])
    entry = GroupCallInformation(reference, call.channel.description if described else None)
    other = MobileIdentity.tmsi(int.from_bytes(_other_tmsi(ss, 1)))
    rest = P1Rest(notification=entry)
    ss.send_paging(step, broadcast.PagingRequest1(identity_1=other, rest_octets=rest))


def page_and_reject_access(ss: Simulator, step: Rows) -> None:
    """Three rows that verify idle mode: paging, CHANNEL REQUEST and IMMEDIATE ASSIGNMENT REJECT."""
    paging, request, rejection = rows(step, 3)
    cause = EstablishmentCause.ANSWER_TO_PAGING
    expected = f"CHANNEL REQUEST with establishment cause {cause} on cell {ss.serving}"

    def answered() -> bool:
        while True:
            ss.send_paging(paging, broadcast.PagingRequest1(identity_1=ss.tmsi))
            ss.begin(request)
            if not ss.await_uplink():
                return False
            if not ss.serve_unsolicited_access():
                return True

    ss.triggers.clear()
    ss.begin(paging)
    ss.await_idle(ss.pixit.idle_seconds)
    with ss.every_access():
        if not answered():
            ss.await_idle(ss.idle.seconds + _LAST_CHANCE)
            if answered():
                raise BenchError(
                    "the MS answered a later paging, but not the one after the table's wait; "
                    "if it needs that long to camp, say so with the PIXIT value idle_seconds"
                )
            ss.raise_failure(expected, ss.silence(ss.pixit.response_seconds))
        burst = take(ss, str)
        if (burst.origin.cell, cause_of(burst)) != (ss.serving, cause):
            ss.raise_failure(expected, f"{burst} on {burst.event.channel}", burst.event)
        ss.begin(rejection)
        own = RequestReference.of(burst.origin.octets[0], burst.origin.frame)
        message = broadcast.ImmediateAssignmentReject(
            request_1=own, request_2=own, request_3=own, request_4=own
        )
        ss.base_station.grant(ss.serving, message)
        ss.record_downlink(message, f"AGCH, cell {ss.serving}")
        ss.run_until(bool, _CROSSING_SECONDS)
        while ss.inbox and cause_of(ss.inbox.head) == cause:
            take(ss, str)
    ss.idle.enter()
