"""26.14.11: user-to-dispatcher information."""

import pytest

from pytest_gsmconf.cases import (
    HEADERS_ONLY,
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


def call_with(ss: Simulator, first: int, text: str, *, vgcs: bool) -> GroupTransaction:
    """Six steps, from the user's action to SETUP."""
    transaction = groups.start_call(ss, first, vgcs=vgcs, information=text)
    transaction.expect_request(first + 1, first + 2, first + 3, groups.group_tch(ss))
    ss.send(first + 4, mm.CmServiceAccept())
    transaction.expect_setup(first + 5, to_dispatcher=USER_SPECIFIC + text.encode())
    return transaction


def connect_and_clear(ss: Simulator, transaction: GroupTransaction, first: int) -> None:
    """Five steps, from CHANNEL MODE MODIFY to CHANNEL RELEASE."""
    groups.modify_to_transmit(ss, first, first + 1)
    transaction.send(first + 2, transaction.connect)
    transaction.send(first + 3, gcc.Termination())
    ss.release_channel(first + 4)


def two_calls(ss: Simulator, first: int, second: int, *, vgcs: bool) -> None:
    call_with(ss, first, SHORT, vgcs=vgcs).send(first + 6, gcc.Termination())
    ss.release_channel(first + 7)
    connect_and_clear(ss, call_with(ss, second, LONG, vgcs=vgcs), second + 6)


def fast_call(ss: Simulator, *, vgcs: bool) -> None:
    transaction = groups.start_call(ss, 1, vgcs=vgcs, immediate=True, information=DIGITS)
    digits = Where(DIGITS, lambda given: given in (int(DIGITS), AS_PRINTED))
    transaction.expect_immediate_setup(2, 3, 4, groups.group_tch(ss), compressed=digits)
    if ss.latest(gcc.ImmediateSetup2).compressed == AS_PRINTED:
        ss.cannot_see(
            f"the MS has sent the table's value, which stands for {AS_PRINTED}, not {DIGITS}"
        )
    connect_and_clear(ss, transaction, 5)


@case("26.14.11.1", "VBS / user-to-dispatcher information", max_seconds=120)
@pics("TSPC_AddInfo_VBS_Originating and TSPC_Serv_UTDI")
@default_contents(HEADERS_ONLY)
@cells(one_asci_cell)
def test_broadcast_call(ss: Simulator) -> None:
    """The SETUP of a broadcast call carries the text that the user has entered for the dispatcher
    (TS 03.69 4.2.1.1, 11.3.1.1.1; TS 04.69 8.5).
    """
    two_calls(ss, 1, 9, vgcs=False)


@case("26.14.11.2", "VGCS / user-to-dispatcher information", max_seconds=120)
@pics("TSPC_AddInfo_VGCS_Originating and TSPC_Serv_UTDI")
@default_contents(HEADERS_ONLY)
@cells(one_asci_cell)
def test_group_call(ss: Simulator) -> None:
    """The SETUP of a group call carries the text that the user has entered for the dispatcher
    (TS 03.68 4.2.1.1, 11.3.1.1.1; TS 04.68 8.5).
    """
    two_calls(ss, 0, 10, vgcs=True)


@case("26.14.11.3", "VBS / compressed user-to-dispatcher information", max_seconds=120)
@pics("TSPC_AddInfo_VBS_Originating and TSPC_Serv_Compr_UTDI")
@default_contents(HEADERS_ONLY)
@cells(one_asci_cell)
def test_fast_broadcast_call(ss: Simulator) -> None:
    """A fast broadcast call begins with IMMEDIATE SETUP 2, which holds the user's digits for the
    dispatcher in compressed form (TS 04.69 4.2.1.1, 4.2.7, 11.3.1.1.1, 11.3.1.1.3, 6.2.2, 8).
    """
    fast_call(ss, vgcs=False)


@case("26.14.11.4", "VGCS / compressed user-to-dispatcher information", max_seconds=120)
@pics("TSPC_AddInfo_VGCS_Originating and TSPC_Serv_Compr_UTDI")
@default_contents(HEADERS_ONLY)
@cells(one_asci_cell)
def test_fast_group_call(ss: Simulator) -> None:
    """A fast group call begins with IMMEDIATE SETUP 2, which holds the user's digits for the
    dispatcher in compressed form (TS 03.68 4.2.1.1, 4.2.7, 11.3.1.1.1, 11.3.1.1.3; TS 04.68 6.2.2,
    8).
    """
    fast_call(ss, vgcs=True)
