"""26.14.7: messages that are wrong, or not meant for the MS."""

from dataclasses import replace

import pytest

from pytest_gsmconf.cases import (
    HEADERS_ONLY,
    Simulator,
    Where,
    case,
    cells,
    default_contents,
    each,
    groups,
    pics,
    when,
)
from pytest_gsmconf.cases.groups import (
    LISTENER,
    ORIGINATOR,
    TALKER,
    TRANSMITTER,
    GroupTransaction,
)
from pytest_gsmconf.cases.layouts import (
    one_asci_cell,
)
from pytest_gsmconf.codec import UnknownMessage, broadcast, encode, gcc, mm, rr
from pytest_gsmconf.codec.common import MobileIdentity
from pytest_gsmconf.codec.gcc import GroupCause, GroupState
from pytest_gsmconf.codec.rr_elements import (
    CellDescription,
    ChannelMode,
    RequestReference,
    VgcsTargetMode,
)
from pytest_gsmconf.mmi import (
    ReleaseUplink,
    RequestUplink,
    SpeakPrompt,
)

pytestmark = pytest.mark.asci


UNKNOWN_TI = GroupCause.INVALID_TRANSACTION_IDENTIFIER
UNDEFINED_TYPE = 0x37
# Elements of one octet of contents that no message has. The first must be understood.
COMPREHENSION_REQUIRED, UNKNOWN_ELEMENT = bytes.fromhex("00 01 01"), bytes.fromhex("69 01 55")


def call_up_to_setup(ss: Simulator, first: int, setup: int) -> GroupTransaction:
    transaction = groups.start_call(ss, first)
    transaction.expect_request(first + 1, first + 2, first + 3, groups.group_tch(ss))
    ss.send(first + 4, mm.CmServiceAccept())
    transaction.expect_setup(setup)
    return transaction


def wrong_messages_to_originator(ss: Simulator) -> None:
    transaction = call_up_to_setup(ss, 1, 6)
    connect, ti = transaction.connect, transaction.ti
    for step, value, flag in ((7, ti, 0), (9, (ti + 1) % 7, 1), (11, 7, 1)):
        stranger = transaction.with_ti(value, flag)
        stranger.send(step, connect)
        stranger.expect_cause(step + 1, UNKNOWN_TI)
    octets = transaction.octets(connect)
    ss.send_octets(13, octets[:1])
    ss.wait(13, 1)
    transaction.expect_state(14, 15, GroupState.U1, "ORIG COMM")
    ss.send_octets(16, octets[:1] + bytes([UNDEFINED_TYPE]) + octets[2:])
    transaction.expect_cause(17, GroupCause.MESSAGE_TYPE_UNKNOWN, UNDEFINED_TYPE)
    transaction.send(18, gcc.TerminationReject())
    transaction.expect_cause(19, GroupCause.MESSAGE_TYPE_NOT_COMPATIBLE, gcc.TerminationReject.TYPE)
    transaction.send(20, replace(connect, originator=0))
    transaction.expect_cause(21, GroupCause.SEMANTICALLY_INCORRECT)
    transaction.send(22, gcc.Termination())
    ss.release_channel(23)


@case("26.14.7.1", "VGCS-VBS / short message, unknown message type and TI", max_seconds=300)
@pics(TRANSMITTER)
@default_contents(HEADERS_ONLY)
@cells(one_asci_cell)
@each("role", when(ORIGINATOR, "originator"), when(TALKER, "member"))
def test_wrong_headers(ss: Simulator, role: str) -> None:
    """The MS ignores a message that is too short. One with an unknown TI or type, at the wrong time
    or with contents that make no sense gets STATUS with the fitting cause (TS 04.68 7.2, 7.3, 7.4,
    7.8; TS 04.69 7.2, 7.3, 7.4, 7.8).
    """
    if role == "originator":
        wrong_messages_to_originator(ss)
        return
    groups.notify(ss, 30, call := groups.new_group_call(ss, 30, ss.pixit.active_groups[1]))
    groups.join_notified(ss, 31, 31, call)
    groups.take_uplink(ss, call, 32, 33, 34, 35, 36, 37, 38, granted=0)
    transaction = GroupTransaction(ss, call.group, vgcs=True, ti=1, ti_flag=1)
    transaction.expect_state(39, 40, GroupState.U2SR)
    for step, ti in ((41, 7), (43, 2)):
        stranger = transaction.with_ti(ti, 1)
        stranger.send(step, stranger.get_status)
        stranger.expect_cause(step + 1, UNKNOWN_TI)
    groups.preempt_and_release(ss, 45, 46, call)


def wrong_elements_to_member(ss: Simulator) -> None:
    active = ss.pixit.active_groups
    groups.notify(ss, 1, call := groups.new_group_call(ss, 1, active[1]), skip_indicator=1)
    groups.expect_ignored(ss, 2, call)
    groups.notify(ss, 3, call, other_elements=COMPREHENSION_REQUIRED)
    groups.expect_ignored(ss, 4, call)
    groups.notify(ss, 5, call, other_elements=UNKNOWN_ELEMENT)
    groups.expect_notified(ss, 6, call)
    if TALKER not in ss.profile:
        return
    ss.user(7, call.join)
    groups.expect_joined(ss, 7, call)
    groups.send_busy(ss, 8, call)
    with groups.uplink_free(ss, 9, call, message_type=0b11010):
        ss.user(10, RequestUplink())
        ss.wait(11, 6)
    ss.user(11, ReleaseUplink())
    with groups.uplink_free(ss, 12, call) as uplink:
        ss.user(13, RequestUplink())
        bursts = uplink.expect_accesses(14, 15)
        groups.grant_without_timing_advance(ss, 16, call, bursts[0])
        bursts = uplink.expect_accesses(17, 18, seconds=5)  # these may wait for T3130
    groups.grant_to_other(ss, 19, call, bursts[0])
    groups.send_busy(ss, 20, call)
    ss.wait(21, 6)
    ss.user(21, ReleaseUplink())
    groups.take_uplink(ss, call, 22, 23, 24, 25, 26, 27, 28)
    ss.release_channel(29)


def listeners_status(ss: Simulator, transaction: GroupTransaction) -> None:
    """Steps A48 to A54. The MS needs the uplink to answer, so that is free."""
    call, request = transaction.call, transaction.get_status
    ss.expect_sign("A48", SpeakPrompt())
    groups.expect_uplink_released(ss, "A50", ss.pixit.speak_prompt_seconds)
    own, other = ss.tmsi.encode(), MobileIdentity.tmsi(int(ss.tmsi.digits, 16) ^ 1)
    twice = gcc.GetStatus(identity=other, other_elements=bytes([0x17, len(own)]) + own)
    with groups.uplink_free(ss, "A51", call) as uplink:
        ss.wait("A51", 1)
        transaction.send_to_listeners("A51", twice, call)
        ss.wait("A52", 5)
        transaction.send_to_listeners("A53", request, call)
        burst = uplink.expect_access("A54")
    groups.grant_uplink(ss, "A54", "A54", "A54", call, burst)
    states = (GroupState.U2R, GroupState.U2WS, GroupState.U2SR)
    state = Where("U2r, or one on the way to the uplink", lambda given: given in states)
    transaction.expect("A54", gcc.GroupStatus, state=state)


@case("26.14.7.2", "VGCS-VBS / incorrect information elements", max_seconds=300)
@pics(LISTENER)
@default_contents(HEADERS_ONLY)
@cells(one_asci_cell)
@each("role", "member", when(ORIGINATOR, "originator"))
def test_wrong_elements(ss: Simulator, role: str) -> None:
    """The MS does not act on a message that lacks a mandatory element, or has an unknown one that
    must be understood. It passes over other unknown elements and repeated ones (TS 04.68 7.5, 7.6,
    7.7; TS 04.69 7.5, 7.6, 7.7).
    """
    if role == "member":
        wrong_elements_to_member(ss)
        return
    transaction = call_up_to_setup(ss, 30, 36)
    groups.modify_to_transmit(ss, 37, 38)
    octets = transaction.octets(transaction.connect)
    ss.send_octets(39, octets[:2] + octets[-1:])
    transaction.expect_cause(40, GroupCause.INVALID_MANDATORY_INFORMATION)
    ss.send_octets(41, octets + COMPREHENSION_REQUIRED)
    transaction.expect_cause(42, GroupCause.INVALID_MANDATORY_INFORMATION)
    transaction.send(43, replace(transaction.get_status, other_elements=UNKNOWN_ELEMENT))
    transaction.expect(44, gcc.GroupStatus, state=GroupState.U1)
    transaction.send(45, transaction.connect)
    if transaction.vgcs:
        transaction.expect_state(46, "A47", GroupState.U2SR)
        call = transaction.call
        listeners_status(ss, transaction)
        if groups.gives_uplink_back(ss, "A54"):  # its user has not asked to talk
            transaction.send_to_listeners(55, gcc.Termination(), call)
            groups.release_group_call(ss, 56, call)
            return
    else:
        transaction.expect_state(46, "B47", GroupState.U2SL)
    transaction.send(55, gcc.Termination())
    ss.release_channel(56)


@case("26.14.7.3", "VGCS-VBS / messages not meant for a listener", max_seconds=300)
@pics(LISTENER)
@default_contents(HEADERS_ONLY)
@cells(one_asci_cell)
def test_not_for_listeners(ss: Simulator) -> None:
    """A listener ignores every I frame, and the messages in UI frames that have no part in group
    receive mode (TS 44.018 3.4.15.1.2).
    """
    groups.notify(ss, 1, call := groups.new_group_call(ss, 1, ss.pixit.active_groups[0]))
    groups.join_notified(ss, 2, 2, call)
    own, other, dedicated = call.channel.description, ss.free_channel(), VgcsTargetMode(0)
    assignment = broadcast.ImmediateAssignment(channel=other, request=RequestReference.of(0xC0, 0))
    # The extended one has the same channel, reference and timing advance for two MSs.
    octets = encode(assignment)
    body = octets[2:3] + 2 * octets[3:10] + octets[10:]
    extended = UnknownMessage(discriminator=assignment.protocol, type_code=0x39, body=body)
    cell = CellDescription(ss.cell.arfcn, *divmod(ss.cell.bsic, 8))
    in_i_frames = (
        rr.AssignmentCommand(channel=other, target_mode=dedicated),
        rr.HandoverCommand(cell=cell, channel=other, reference=1, target_mode=dedicated),
        rr.FrequencyRedefinition(
            channel=replace(own, arfcn=None, maio=0, hsn=0),
            mobile_allocation=b"\x03",
            starting_time=groups.present_frame(ss),
        ),
        rr.ChannelModeModify(channel=own, mode=ChannelMode.SIGNALLING),
        rr.ChannelRelease(),
    )
    groups.expect_ignored_by_listener(ss, 3, 4, call, assignment)
    groups.expect_ignored_by_listener(ss, 5, 6, call, extended)
    groups.expect_ignored_by_listener(ss, 7, 8, call, rr.CipheringModeCommand(setting=1))
    for ns, message in enumerate(in_i_frames):
        groups.expect_ignored_by_listener(ss, 9 + 2 * ns, 10 + 2 * ns, call, message, ns)
    groups.release_group_call(ss, 19, call)
