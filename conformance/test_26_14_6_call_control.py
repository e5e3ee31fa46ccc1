"""26.14.6 and 26.14.8: the procedures and states of GCC and BCC."""

from contextlib import nullcontext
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
from pytest_gsmconf.codec import gcc, mm
from pytest_gsmconf.codec.gcc import GroupCause, GroupState
from pytest_gsmconf.codec.rr_elements import (
    ChannelDescription,
    ChannelMode,
    ChannelType,
    VgcsTargetMode,
)
from pytest_gsmconf.mmi import (
    ReleaseUplink,
    SpeakPrompt,
    TerminateCall,
)

pytestmark = pytest.mark.asci


EMLPP = "TSPC_Serv_SS_eMLPP"
VGCS_ORIGINATOR, VBS_ORIGINATOR = "TSPC_AddInfo_VGCS_Originating", "TSPC_AddInfo_VBS_Originating"
ALL_TRUE = "ORIG COMM D-ATT U-ATT"
PROTOCOL_ERROR = gcc.Termination(cause=GroupCause.PROTOCOL_ERROR.octets)


def active_state(transaction: GroupTransaction) -> GroupState:
    """The code of U2sl is that of the U2 of BCC."""
    return GroupState.U2SR if transaction.vgcs else GroupState.U2SL


@case("26.14.6.1", "VGCS-VBS / outgoing call", max_seconds=300)
@pics(ORIGINATOR)
@default_contents(RADIO_RESOURCE)
@cells(one_asci_cell)
@each("setup", when(EMLPP, "immediate"), "normal")
def test_establishment(ss: Simulator, setup: str) -> None:
    """The MS starts a call by either set-up. The caller of a group call is prompted to talk, and
    loses the uplink by not answering (TS 04.68 6.2.2; TS 04.69 6.2.2; TS 03.68 11.3.1.1.3).
    """
    if setup == "immediate":
        transaction = groups.start_call(ss, 1, priority="0", immediate=True)
        transaction.expect_immediate_setup("2-4", channel=groups.group_tch(ss))
        ss.authenticate(5, 6)
        groups.set_no_ciphering(ss, 7, 8)
        groups.modify_to_transmit(ss, 9, 10)
        transaction.send(11, transaction.connect)
        groups.expect_talking(ss, 11)
        transaction.expect_state(12, 13, active_state(transaction))
        if transaction.vgcs:
            call = transaction.call
            ss.expect_sign("A14", SpeakPrompt())
            groups.expect_uplink_released(ss, "A16", seconds=ss.pixit.speak_prompt_seconds)
            with groups.uplink_free(ss, "A17", call):
                ss.wait("A17", 1)
            groups.release_group_call(ss, "A18", call)
        else:
            transaction.send("B14", gcc.Termination())
            ss.release_channel("B15")
        return
    how: dict[str, Any] = {"priority": "4"} if EMLPP in ss.profile else {}
    transaction = groups.start_call(ss, 20, **how)
    transaction.expect_request("21-23", channel=groups.group_tch(ss))
    ss.authenticate(24, 25)
    groups.set_no_ciphering(ss, 26, 27)
    transaction.expect_setup(28)
    groups.modify_to_transmit(ss, 29, 30)
    transaction.send(31, transaction.connect)
    if transaction.vgcs:
        ss.expect_sign("A32", SpeakPrompt())
        transaction.keep_talking("A32")
    groups.expect_talking(ss, 31)
    transaction.expect_state(35, 36, active_state(transaction))
    transaction.send(37, gcc.Termination())
    ss.release_channel(38)


def talking_as_member(ss: Simulator, *, role: str) -> None:
    """Step 15."""
    if role == "member":
        groups.transmit_mode(ss)


@case("26.14.6.2", "VGCS-VBS / transaction identifier", max_seconds=300)
@pics(TRANSMITTER)
@default_contents(RADIO_RESOURCE)
@cells(one_asci_cell)
@preamble(talking_as_member)
@each("role", when(VBS_ORIGINATOR, "originator"), when(TALKER, "member"))
def test_transaction_identifier(ss: Simulator, role: str) -> None:
    """The originator chooses the TI, and any other talker takes the one that the network uses
    (TS 04.07 11.2.3.1.3; TS 04.68 5; TS 04.69 5).
    """
    if role == "member":
        call = groups.current_call(ss)
        GroupTransaction(ss, call.group, vgcs=True, ti=1, ti_flag=0).expect_state(16, 17)
        groups.preempt_and_release(ss, 18, 19, call)
        return
    transaction = groups.start_call(ss, 1, vgcs=False)
    transaction.expect_request("2-4", channel=groups.group_tch(ss))
    ss.send(5, mm.CmServiceAccept())
    transaction.expect_setup(6)
    ss.authenticate(7, 8)
    groups.modify_to_transmit(ss, 9, 10)
    transaction.send(11, transaction.connect)
    transaction.expect_state("10a", "11a")  # the table has these numbers twice
    transaction.send(12, gcc.Termination())
    ss.release_channel(13)


@case("26.14.6.3", "VGCS-VBS / termination by the originator, transmitting", max_seconds=300)
@pics(ORIGINATOR)
@default_contents(RADIO_RESOURCE)
@cells(one_asci_cell)
@each("k", 1, 2)
def test_termination_by_talker(ss: Simulator, k: int) -> None:
    """The originator asks for the end of the call, and is idle again when the network agrees or
    Tterm runs out (TS 04.68 6.4.1; TS 04.69 6.4.1).
    """
    transaction = groups.start_call(ss, 1)
    transaction.expect_request("2-4", channel=groups.group_tch(ss))
    ss.identify(5, 6)
    groups.set_no_ciphering(ss, 7, 8)
    transaction.expect_setup(9)
    groups.modify_to_transmit(ss, 10, 11)
    transaction.send(12, transaction.connect)
    transaction.keep_talking(12)
    groups.expect_talking(ss, 12)
    ss.user(13, TerminateCall())
    transaction.expect_termination_request(14)
    if k == 1:
        ss.wait("A15", 8 - ss.seconds_since(gcc.TerminationRequest))
        transaction.send("A15", PROTOCOL_ERROR)
        ss.release_channel("A16")
    else:
        groups.expect_tterm_expiry(ss, "B15-B17", call=transaction.call)
    if not any(f"TSPC_AddInfo_{each}_Listening" in ss.profile for each in ("VGCS", "VBS")):
        ss.note(18, "the MS cannot join a call")
        ss.cannot_see("steps 18 to 22 need TSPC_AddInfo_VBS_Listening")
        return
    call = groups.new_group_call(ss, 18, ss.pixit.active_groups[1], in_band=True)
    groups.notify(ss, 18, call)
    groups.expect_notified(ss, 19, call)
    ss.user(20, call.join)
    groups.expect_listening(ss, 21, call)
    groups.release_group_call(ss, 22, call)


@case("26.14.6.4", "VGCS / termination by the originator, listening", max_seconds=300)
@pics(VGCS_ORIGINATOR)
@default_contents(RADIO_RESOURCE)
@cells(one_asci_cell)
@each("k", 1, 2)
def test_termination_by_listener(ss: Simulator, k: int) -> None:
    """An originator that listens takes the uplink to ask for the end of the call, and is idle again
    when the network agrees or Tterm runs out (TS 04.68 6.4.1).
    """
    transaction = groups.start_call(ss, 1)
    transaction.expect_request("2-4")
    groups.set_no_ciphering(ss, 5, 6)
    transaction.expect_setup(7)
    ss.authenticate(8, 9)
    half = k == 2 and "TSPC_AddInfo_Half_rate_version_1" in ss.profile
    channel = ss.free_channel(ChannelType.TCH_H if half else ChannelType.TCH_F)
    ss.assign(10, 11, ChannelMode.SPEECH_1, channel=channel, target_mode=VgcsTargetMode())
    transaction.send(12, transaction.connect)
    transaction.keep_talking(12)
    groups.expect_talking(ss, 12)
    call = transaction.call
    ss.user(13, ReleaseUplink())
    groups.expect_uplink_released(ss, 14)
    groups.expect_listening_again(ss, 14, call)
    groups.obtain_uplink(ss, "15, 17-22", call=call, action=TerminateCall())
    transaction.expect_termination_request(23)
    if k == 1:
        ss.wait("A25", 8 - ss.seconds_since(gcc.TerminationRequest))
        transaction.send("A25", PROTOCOL_ERROR)
        ss.release_channel("A26")
    else:
        groups.expect_tterm_expiry(ss, "B25-B27", call=transaction.call)
    call = groups.new_group_call(ss, 28, ss.pixit.active_groups[1], in_band=True)
    groups.notify(ss, 28, call)
    groups.expect_notified(ss, 29, call)
    ss.user(30, call.join)
    groups.expect_listening(ss, 31, call)
    groups.release_group_call(ss, 32, call)


@case("26.14.6.5", "VGCS-VBS / termination by another member", max_seconds=120)
@pics(LISTENER)
@default_contents(RADIO_RESOURCE)
@cells(one_asci_cell)
@preamble(groups.receive_mode)
def test_termination_by_member(ss: Simulator) -> None:
    """An MS that has not started the call makes no attempt to end it (TS 04.68 6.4.1; TS 04.69
    6.4.1).
    """
    call = groups.current_call(ss)
    with groups.uplink_free(ss, 1, call) if call.vgcs else nullcontext():  # or no MS could try
        ss.user(1, TerminateCall(), may_refuse=True)
        groups.expect_no_transmission(ss, 2, call)
    groups.release_group_call(ss, 3, call)


@case("26.14.6.6", "VGCS / GCC states", max_seconds=300)
@pics(TALKER)
@default_contents(RADIO_RESOURCE)
@cells(one_asci_cell)
@each("role", when(VGCS_ORIGINATOR, "originator"), "member")
def test_gcc_states(ss: Simulator, role: str) -> None:
    """At each stage of a group call the MS reports the right state and attributes, and SET
    PARAMETER mutes and restores a talker's downlink (TS 04.68 6.1.2.1, 6.5.1.1, 8.4, 9.5.7).
    """
    if role == "originator":
        transaction = groups.start_call(ss, 1)
        transaction.expect_request("2-4", channel=groups.group_tch(ss))
        ss.send(5, mm.CmServiceAccept())
        transaction.expect_setup(6)
        transaction.expect_state(7, 8, GroupState.U1, true="ORIG COMM")
        transaction.send(9, transaction.connect)
        transaction.expect_state(10, 11, GroupState.U2SL, true=ALL_TRUE)
        groups.modify_to_transmit(ss, 12, 13)
        transaction.expect_state(14, 15, GroupState.U2SR, true=ALL_TRUE)
        ss.expect_sign(16, SpeakPrompt())
        transaction.keep_talking(16)
        groups.expect_talking(ss, 17, seconds=5)
        transaction.send(18, gcc.SetParameter(attributes=gcc.ORIG | gcc.COMM | gcc.U_ATT))
        groups.expect_muted(ss, 19)
        transaction.send(
            20, gcc.SetParameter(attributes=gcc.ORIG | gcc.COMM | gcc.U_ATT | gcc.D_ATT)
        )
        ss.expect_downlink_connected(21)
        call = transaction.call
        ss.user(22, ReleaseUplink())
        groups.expect_uplink_released(ss, 23)
        groups.obtain_uplink(ss, "24-30", call=call)
        transaction.expect_state(31, 32, GroupState.U2SR, true=ALL_TRUE)
        ss.user(33, TerminateCall())
        transaction.expect_termination_request(34)
        transaction.expect_state(35, 36, GroupState.U5, true=ALL_TRUE)
        transaction.send(37, gcc.Termination())
        ss.release_channel(38)
        return
    call = groups.new_group_call(ss, 39, ss.pixit.active_groups[1])
    transaction = GroupTransaction(ss, call.group, vgcs=True, ti_flag=0)
    groups.notify(ss, 39, call, described=False)
    groups.expect_notified(ss, 40, call)
    ss.user(40, call.join)
    groups.expect_notification_response(ss, "41-43")
    transaction.expect_state(44, 45, GroupState.U2WR, true="COMM")
    ss.release_channel(46, group=call.channel.description)
    groups.expect_joined(ss, 46, call)
    groups.obtain_uplink(ss, "47-53", call=call)
    transaction.expect_state(54, 55, GroupState.U2SR, true="COMM D-ATT U-ATT")
    groups.preempt_and_release(ss, 56, 57, call)


@case("26.14.6.7", "VBS / BCC states", max_seconds=300)
@pics(VBS_ORIGINATOR)
@default_contents(RADIO_RESOURCE)
@cells(one_asci_cell)
def test_bcc_states(ss: Simulator) -> None:
    """At each stage of a broadcast call its originator reports the right state and attributes
    (TS 04.69 6.1.2.1, 6.5.1.1).
    """
    transaction = groups.start_call(ss, 1, vgcs=False)
    transaction.expect_request("2-4", channel=groups.group_tch(ss))
    transaction.expect_pending_state(5, 6)
    ss.send(7, mm.CmServiceAccept())
    transaction.expect_setup(8)
    transaction.expect_state(9, 10, GroupState.U1, true="ORIG COMM")
    transaction.send(11, transaction.connect)
    transaction.expect_state(12, 13, active_state(transaction), true=ALL_TRUE)
    groups.modify_to_transmit(ss, 14, 15)
    ss.user(16, TerminateCall())
    transaction.expect_termination_request(17)
    transaction.expect_state(18, 19, GroupState.U5, true=ALL_TRUE)
    transaction.send(20, gcc.Termination())
    ss.release_channel(21)


@case("26.14.8.1", "VGCS-VBS / very early and early assignment", max_seconds=300)
@pics(ORIGINATOR)
@default_contents(RADIO_RESOURCE)
@cells(one_asci_cell)
@each("assignment", when(EMLPP, "early"), "very-early")
def test_structured(ss: Simulator, assignment: str) -> None:
    """The MS sets up a call whose traffic channel comes by assignment or with the first access,
    on a railway carrier if it has that band (TS 23.108 7.3.2).
    """
    band, profile = ss.cell.band, ss.profile
    railway = band.name == "900" and (
        "TSPC_Type_GSM_R_Band" in profile or "TSPC_Type_ER_GSM_Band" in profile
    )
    if assignment == "early":
        transaction = groups.start_call(ss, 1, priority="0", immediate=True)
        transaction.expect_immediate_setup("2-4")
        ss.authenticate(5, 6)
        groups.set_no_ciphering(ss, 7, 8)
        channel = ChannelDescription(ChannelType.TCH_F, 7, 3, 957 if railway else band.traffic[0])
        efr = "TSPC_AddInfo_Full_rate_version_2" in profile
        mode = ChannelMode.SPEECH_2 if efr else ChannelMode.SPEECH_1
        ss.assign(9, 10, mode, channel=channel, power=ss.draw("power level", range(8, 16)))
        transaction.send(11, transaction.connect)
        groups.expect_talking(ss, 11)
        ss.user(12, TerminateCall())
        transaction.expect_termination_request(13)
        transaction.send(14, PROTOCOL_ERROR)
        ss.release_channel(15)
        return
    half = "TSPC_AddInfo_Half_rate_version_1" in profile
    kind = ChannelType.TCH_H if half else ChannelType.TCH_F
    channel = ChannelDescription(kind, 3, 3, 970 if railway else band.nch_group_arfcn)
    transaction = groups.start_call(ss, 21)
    transaction.expect_request("22-24", channel=channel)
    ss.authenticate(25, 26)
    groups.set_no_ciphering(ss, 27, 28)
    transaction.expect_setup(29)
    groups.modify_to_transmit(ss, 30, 31)
    transaction.send(32, transaction.connect)
    transaction.keep_talking(32)
    groups.expect_talking(ss, 32)
    transaction.send(33, gcc.Termination())
    ss.release_channel(34)
