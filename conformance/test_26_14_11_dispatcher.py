"""26.14.11: user-to-dispatcher information."""

import pytest

from pytest_gsmconf.cases import (
    RADIO_RESOURCE,
    Simulator,
    Where,
    case,
    cells,
    default_contents,
    groups,
    pics,
)
from pytest_gsmconf.cases.groups import (
    GroupTransaction,
)
from pytest_gsmconf.cases.layouts import (
    one_asci_cell,
)
from pytest_gsmconf.codec import gcc, mm

pytestmark = pytest.mark.asci


SHORT, LONG, DIGITS = "abcdef9", "abcdefghijklmnopqrstuvwxyz012345", "1234567890"
USER_SPECIFIC = b"\x00"
# What the table gives for DIGITS. It is 123456790.
AS_PRINTED = 0x00075BCD16


@case("26.14.11.1", "VBS / user-to-dispatcher information", max_seconds=120)
@pics("TSPC_AddInfo_VBS_Originating and TSPC_Serv_UTDI")
@default_contents(RADIO_RESOURCE)
@cells(one_asci_cell)
def test_broadcast_call(ss: Simulator) -> None:
    """The SETUP of a broadcast call carries the text that the user has entered for the dispatcher
    (TS 03.69 4.2.1.1, 11.3.1.1.1; TS 04.69 8.5).
    """
    transaction = groups.start_call(ss, 1, vgcs=False, information=SHORT)
    transaction.expect_request("2-4", channel=groups.group_tch(ss))
    ss.send(5, mm.CmServiceAccept())
    transaction.expect_setup(6, to_dispatcher=USER_SPECIFIC + SHORT.encode())
    transaction.send(7, gcc.Termination())
    ss.release_channel(8)

    transaction = groups.start_call(ss, 9, vgcs=False, information=LONG)
    transaction.expect_request("10-12", channel=groups.group_tch(ss))
    ss.send(13, mm.CmServiceAccept())
    transaction.expect_setup(14, to_dispatcher=USER_SPECIFIC + LONG.encode())
    groups.modify_to_transmit(ss, 15, 16)
    transaction.send(17, transaction.connect)
    transaction.send(18, gcc.Termination())
    ss.release_channel(19)


@case("26.14.11.2", "VGCS / user-to-dispatcher information", max_seconds=120)
@pics("TSPC_AddInfo_VGCS_Originating and TSPC_Serv_UTDI")
@default_contents(RADIO_RESOURCE)
@cells(one_asci_cell)
def test_group_call(ss: Simulator) -> None:
    """The SETUP of a group call carries the text that the user has entered for the dispatcher
    (TS 03.68 4.2.1.1, 11.3.1.1.1; TS 04.68 8.5).
    """
    transaction = groups.start_call(ss, 0, vgcs=True, information=SHORT)
    transaction.expect_request("1-3", channel=groups.group_tch(ss))
    ss.send(4, mm.CmServiceAccept())
    transaction.expect_setup(5, to_dispatcher=USER_SPECIFIC + SHORT.encode())
    transaction.send(6, gcc.Termination())
    ss.release_channel(7)

    transaction = groups.start_call(ss, 10, vgcs=True, information=LONG)
    transaction.expect_request("11-13", channel=groups.group_tch(ss))
    ss.send(14, mm.CmServiceAccept())
    transaction.expect_setup(15, to_dispatcher=USER_SPECIFIC + LONG.encode())
    groups.modify_to_transmit(ss, 16, 17)
    transaction.send(18, transaction.connect)
    transaction.send(19, gcc.Termination())
    ss.release_channel(20)


def expect_compressed_digits(ss: Simulator, step: str, *, transaction: GroupTransaction) -> None:
    """Three rows, from CHANNEL REQUEST to an IMMEDIATE SETUP 2 that holds DIGITS."""
    digits = Where(DIGITS, lambda given: given in (int(DIGITS), AS_PRINTED))
    transaction.expect_immediate_setup(step, channel=groups.group_tch(ss), compressed=digits)
    if ss.latest(gcc.ImmediateSetup2).compressed == AS_PRINTED:
        ss.cannot_see(
            f"the MS has sent the table's value, which stands for {AS_PRINTED}, not {DIGITS}"
        )


@case("26.14.11.3", "VBS / compressed user-to-dispatcher information", max_seconds=120)
@pics("TSPC_AddInfo_VBS_Originating and TSPC_Serv_Compr_UTDI")
@default_contents(RADIO_RESOURCE)
@cells(one_asci_cell)
def test_fast_broadcast_call(ss: Simulator) -> None:
    """A fast broadcast call begins with IMMEDIATE SETUP 2, which holds the user's digits for the
    dispatcher in compressed form (TS 04.69 4.2.1.1, 4.2.7, 11.3.1.1.1, 11.3.1.1.3, 6.2.2, 8).
    """
    transaction = groups.start_call(ss, 1, vgcs=False, immediate=True, information=DIGITS)
    expect_compressed_digits(ss, "2-4", transaction=transaction)
    groups.modify_to_transmit(ss, 5, 6)
    transaction.send(7, transaction.connect)
    transaction.send(8, gcc.Termination())
    ss.release_channel(9)


@case("26.14.11.4", "VGCS / compressed user-to-dispatcher information", max_seconds=120)
@pics("TSPC_AddInfo_VGCS_Originating and TSPC_Serv_Compr_UTDI")
@default_contents(RADIO_RESOURCE)
@cells(one_asci_cell)
def test_fast_group_call(ss: Simulator) -> None:
    """A fast group call begins with IMMEDIATE SETUP 2, which holds the user's digits for the
    dispatcher in compressed form (TS 03.68 4.2.1.1, 4.2.7, 11.3.1.1.1, 11.3.1.1.3; TS 04.68 6.2.2,
    8).
    """
    transaction = groups.start_call(ss, 1, vgcs=True, immediate=True, information=DIGITS)
    expect_compressed_digits(ss, "2-4", transaction=transaction)
    groups.modify_to_transmit(ss, 5, 6)
    transaction.send(7, transaction.connect)
    transaction.send(8, gcc.Termination())
    ss.release_channel(9)
