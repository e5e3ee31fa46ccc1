"""26.14.7: messages that are wrong, or not meant for the MS."""

from dataclasses import replace
from functools import partial

import pytest

from pytest_gsmconf.cases import (
    RADIO_RESOURCE,
    Simulator,
    Where,
    case,
    cells,
    default_contents,
    each,
    groups,
    pics,
    rows,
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


def expect_unknown_ti(
    step: str, *, transaction: GroupTransaction, message: gcc.GroupControlMessage
) -> None:
    """Two rows: a message of a transaction that the MS does not have, and STATUS with cause #81."""
    sent, status = rows(step, 2)
    transaction.send(sent, message)
    transaction.expect_cause(status, UNKNOWN_TI)


@case("26.14.7.1", "VGCS-VBS / short message, unknown message type and TI", max_seconds=300)
@pics(TRANSMITTER)
@default_contents(RADIO_RESOURCE)
@cells(one_asci_cell)
@each("role", when(ORIGINATOR, "originator"), when(TALKER, "member"))
def test_wrong_headers(ss: Simulator, role: str) -> None:
    """The MS ignores a message that is too short. One with an unknown TI or type, at the wrong time
    or with contents that make no sense gets STATUS with the fitting cause (TS 04.68 7.2, 7.3, 7.4,
    7.8; TS 04.69 7.2, 7.3, 7.4, 7.8).
    """
    if role == "originator":
        transaction = groups.start_call(ss, 1)
        transaction.expect_request("2-4", channel=groups.group_tch(ss))
        ss.send(5, mm.CmServiceAccept())
        transaction.expect_setup(6)
        connect, ti = transaction.connect, transaction.ti
        expect_unknown_ti("7-8", transaction=transaction.with_ti(ti, ti_flag=0), message=connect)
        other_ti = (ti + 1) % 7
        expect_unknown_ti(
            "9-10", transaction=transaction.with_ti(other_ti, ti_flag=1), message=connect
        )
        expect_unknown_ti("11-12", transaction=transaction.with_ti(7, ti_flag=1), message=connect)
        octets = transaction.octets(connect)
        send_short = partial(ss.send_octets, 13, octets[:1])
        send_short()
        with groups.ignoring(ss, 13, again=send_short):
            ss.wait(13, 1)
        transaction.expect_state(14, 15, GroupState.U1, true="ORIG COMM")
        ss.send_octets(16, octets[:1] + bytes([UNDEFINED_TYPE]) + octets[2:])
        transaction.expect_cause(17, GroupCause.MESSAGE_TYPE_UNKNOWN, UNDEFINED_TYPE)
        transaction.send(18, gcc.TerminationReject())
        transaction.expect_cause(
            19, GroupCause.MESSAGE_TYPE_NOT_COMPATIBLE, gcc.TerminationReject.TYPE
        )
        transaction.send(20, replace(connect, originator=0))
        transaction.expect_cause(21, GroupCause.SEMANTICALLY_INCORRECT)
        transaction.send(22, gcc.Termination())
        ss.release_channel(23)
        return
    groups.notify(ss, 30, call := groups.new_group_call(ss, 30, ss.pixit.active_groups[1]))
    groups.join_notified(ss, 31, 31, call)
    groups.obtain_uplink(ss, "32-38", call=call, granted_burst=0)
    transaction = GroupTransaction(ss, call.group, vgcs=True, ti=1, ti_flag=1)
    transaction.expect_state(39, 40, GroupState.U2SR)
    request = transaction.get_status
    expect_unknown_ti("41-42", transaction=transaction.with_ti(7, ti_flag=1), message=request)
    expect_unknown_ti("43-44", transaction=transaction.with_ti(2, ti_flag=1), message=request)
    groups.preempt_and_release(ss, 45, 46, call)


@case("26.14.7.2", "VGCS-VBS / incorrect information elements", max_seconds=300)
@pics(LISTENER)
@default_contents(RADIO_RESOURCE)
@cells(one_asci_cell)
@each("role", "member", when(ORIGINATOR, "originator"))
def test_wrong_elements(ss: Simulator, role: str) -> None:
    """The MS does not act on a message that lacks a mandatory element, or has an unknown one that
    must be understood. It passes over other unknown elements and repeated ones (TS 04.68 7.5, 7.6,
    7.7; TS 04.69 7.5, 7.6, 7.7).
    """
    if role == "member":
        active = ss.pixit.active_groups
        groups.notify(ss, 1, call := groups.new_group_call(ss, 1, active[1]), skip_indicator=1)
        groups.expect_notification_ignored(ss, 2, call)
        groups.notify(ss, 3, call, other_elements=COMPREHENSION_REQUIRED)
        groups.expect_notification_ignored(ss, 4, call)
        groups.notify(ss, 5, call, other_elements=UNKNOWN_ELEMENT)
        groups.expect_notified(ss, 6, call)
        if TALKER not in ss.profile:
            ss.note(7, "the table has steps 7 to 29 only for an MS with VGCS talking")
            return
        ss.user(7, call.join)
        groups.expect_joined(ss, 7, call)
        groups.send_uplink_busy(ss, 8, call)
        with groups.uplink_free(ss, 9, call, message_type=0b11010):
            ss.user(10, RequestUplink(), may_refuse=True)
            ss.wait(11, 6)
        ss.user(11, ReleaseUplink())
        with groups.uplink_free(ss, 12, call) as uplink:
            ss.user(13, RequestUplink())
            bursts = uplink.expect_accesses(14, 15)
            groups.grant_without_timing_advance(ss, 16, call, bursts[0])
            bursts = uplink.expect_accesses(17, 18, seconds=5)  # T3130 may run first
        groups.grant_to_other(ss, 19, call, bursts[0])
        groups.send_uplink_busy(ss, 20, call)
        ss.wait(21, 6)
        ss.user(21, ReleaseUplink())
        groups.obtain_uplink(ss, "22-28", call=call)
        ss.release_channel(29)
        return
    transaction = groups.start_call(ss, 30)
    transaction.expect_request("31-33", channel=groups.group_tch(ss))
    ss.send(34, mm.CmServiceAccept())
    transaction.expect_setup(36)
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
        ss.expect_sign("A48", SpeakPrompt())
        groups.expect_uplink_released(ss, "A50", seconds=ss.pixit.speak_prompt_seconds)
        own, other = ss.tmsi.encode(), MobileIdentity.tmsi(int(ss.tmsi.digits, 16) ^ 1)
        twice = gcc.GetStatus(identity=other, other_elements=bytes([0x17, len(own)]) + own)
        # The MS needs the uplink to answer, so the uplink is free.
        with groups.uplink_free(ss, "A51", call) as uplink:
            ss.wait("A51", 1)
            transaction.send_to_listeners("A51", twice, call)
            with groups.ignoring(ss, "A52"):
                ss.wait("A52", 5)
            transaction.send_to_listeners("A53", transaction.get_status, call)
            burst = uplink.expect_access("A54")
        groups.grant_uplink_access(ss, "A54", call=call, burst=burst)
        states = (GroupState.U2R, GroupState.U2WS, GroupState.U2SR)
        state = Where("U2r, or one on the way to the uplink", lambda given: given in states)
        transaction.expect("A54", gcc.GroupStatus, state=state)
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
@default_contents(RADIO_RESOURCE)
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
    ciphering = rr.CipheringModeCommand(setting=1)
    command = rr.AssignmentCommand(channel=other, target_mode=dedicated)
    handover = rr.HandoverCommand(cell=cell, channel=other, reference=1, target_mode=dedicated)
    redefinition = rr.FrequencyRedefinition(
        channel=replace(own, arfcn=None, maio=0, hsn=0),
        mobile_allocation=b"\x03",
        starting_time=groups.current_starting_time(ss),
    )
    modify = rr.ChannelModeModify(channel=own, mode=ChannelMode.SIGNALLING)
    groups.expect_message_ignored(ss, "3-4", call=call, message=assignment)
    groups.expect_message_ignored(ss, "5-6", call=call, message=extended)
    groups.expect_message_ignored(ss, "7-8", call=call, message=ciphering)
    groups.expect_message_ignored(ss, "9-10", call=call, message=command, ns=0)
    groups.expect_message_ignored(ss, "11-12", call=call, message=handover, ns=1)
    groups.expect_message_ignored(ss, "13-14", call=call, message=redefinition, ns=2)
    groups.expect_message_ignored(ss, "15-16", call=call, message=modify, ns=3)
    groups.expect_message_ignored(ss, "17-18", call=call, message=rr.ChannelRelease(), ns=4)
    groups.release_group_call(ss, 19, call)
