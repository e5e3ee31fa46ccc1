"""TS 51.010-1 26.2: the random access, IMSI attach and detach, and N(SD)."""

from dataclasses import replace
from functools import partial
from math import ceil

import pytest

from pytest_gsmconf.cases import (
    ANY,
    Service,
    Simulator,
    Where,
    also,
    case,
    cells,
    each,
    preamble,
    when,
)
from pytest_gsmconf.cases.access import (
    HALF_RATE_DATA,
    HALF_RATE_SPEECH,
    Access,
    access_cell,
    await_bcch_read,
    call_on_smallest_channel,
    check_slots,
    check_spread,
    data_service,
    has_any,
)
from pytest_gsmconf.cases.layouts import Band, Cell
from pytest_gsmconf.cases.mobility import (
    Registration,
    accept_location_update,
    accept_with_new_tmsi,
    await_update_access,
    expect_location_update,
    expect_no_access,
    expect_only_unsolicited_access,
)
from pytest_gsmconf.cases.procedures import new_outgoing_call
from pytest_gsmconf.codec import mm
from pytest_gsmconf.codec.mm import ServiceType, UpdatingType
from pytest_gsmconf.mmi import (
    Action,
    HangUp,
    QueryCallForwarding,
    RemovePower,
    RemoveSim,
    SendShortMessage,
    SwitchOff,
)

pytestmark = pytest.mark.initial

each_ccch = each("ccch", "combined", "separate")


def initial_time_cell(band: Band, *, ccch: str) -> tuple[Cell, ...]:
    return access_cell(band, combined=ccch == "combined", tx_integer=5)


@case("26.2.1.1", "Channel request / initial time", max_seconds=3600)
@cells(initial_time_cell)
@preamble(await_bcch_read)
@each_ccch
@pytest.mark.long
def test_initial_time(ss: Simulator, ccch: str) -> None:
    """The MS answers paging within 0.7 s, and spreads its first CHANNEL REQUEST evenly over the
    slots (TS 44.018 3.3.1.1.2, 3.3.2.2).

    An MS that draws each of its 8 delays with equal chance fails an item with a chance of 0.40 %,
    and one of the two with a chance of 0.80 %.
    """
    allowed = range(81 + 8 if ccch == "combined" else ceil(700 / 4.615 + 8))
    delays = []
    for _ in range(200):
        with Access.paged(ss, 1, 4) as access:
            delays.append(check_slots(ss, 3, access, allowed))
            access.reject(5)
    check_spread(ss, 3, delays, most=41)


# By Tx-integer: Max retrans, and S on a separate and on a combined CCCH (TS 44.018 3.3.1.1.2).
REPETITIONS = {
    10: (7, 109, 58),
    14: (1, 55, 41),
    9: (2, 76, 52),
    25: (4, 163, 86),
    32: (7, 217, 115),
}
COUNTED = (10, 32)
# The other values that the case allows, each with the one above whose S it has.
SAME_S = {6: 25, 7: 32, 8: 14, 11: 25, 12: 32, 16: 9, 20: 10, 50: 14}
REPETITIONS |= {value: (7, *REPETITIONS[same][1:]) for value, same in SAME_S.items()}


def repetition_cell(band: Band, *, ccch: str, tx_integer: int) -> tuple[Cell, ...]:
    retransmissions = REPETITIONS[tx_integer][0]
    return access_cell(
        band, combined=ccch == "combined", tx_integer=tx_integer, retransmissions=retransmissions
    )


@case("26.2.1.2", "Channel request / repetition time", max_seconds=1800)
@cells(repetition_cell)
@preamble(await_bcch_read)
@each_ccch
@also(
    "tx_integer",
    *REPETITIONS,
    only=lambda ccch, tx_integer: ccch == "combined" or tx_integer not in SAME_S,
)
@pytest.mark.long
def test_repetition_time(ss: Simulator, ccch: str, tx_integer: int) -> None:
    """CHANNEL REQUEST is repeated Max retrans times, after S slots and an even spread over
    Tx-integer more (TS 44.018 3.3.1.1.2).

    The items with Tx-integer 10 and 32 are the case as it is specified. An MS that draws evenly
    fails one with a chance of 8e-10. The others try each further Tx-integer, S and Max retrans,
    with K = 3 (8 for Tx-integer 50) and no step 7.
    """
    retransmissions, separate, combined = REPETITIONS[tx_integer]
    s, m = combined if ccch == "combined" else separate, ceil(tx_integer / 2)
    few = 8 if tx_integer == 50 else 3  # 21 repetitions would leave most of 50 slots untried
    executions, late = ceil(230 / retransmissions) if tx_integer in COUNTED else few, 0
    for k in range(1, executions + 1):
        with Access.paged(ss, 1, 2) as access:
            for _ in range(retransmissions):
                access.expect_repeat(3)
                late += check_slots(ss, 4, access, range(s, s + tx_integer)) - s >= m
            if k < executions:
                access.reject("A6", place=3)
                ss.wait("A6", 30)  # 35 s, with the time that `reject` gives T3126
            else:
                ss.wait("B6", 3)
    if tx_integer in COUNTED:
        share, low, high = (
            late / (executions * retransmissions),
            0.8 - m / tx_integer,
            1.2 - m / tx_integer,
        )
        expected = (
            f"a share of {low:.2f} to {high:.2f} of the repetitions after S + {m} slots or more"
        )
        ss.check(7, low <= share <= high, expected=expected, found=f"a share of {share:.2f}")


@case("26.2.1.3", "Channel request / random reference", max_seconds=360)
@cells(partial(access_cell, combined=False))
@preamble(await_bcch_read)
def test_random_reference(ss: Simulator) -> None:
    """Each CHANNEL REQUEST has a random reference that is chosen afresh (TS 44.018 3.3.1.1.2).

    An MS that draws each of the 32 with equal chance fails with a chance of 0.026 %.
    """
    references = set()
    for _ in range(7):
        with Access.paged(ss, 1, 2) as access:
            references.add(access.random_reference)
            ss.note(3, f"the random reference is {access.random_reference:05b}")
            access.leave_unanswered(3)
    expected = "at least 4 different random references in 7"
    ss.check(3, len(references) >= 4, expected=expected, found=f"{len(references)}")


def attach_cell(band: Band, *, procedure: int) -> tuple[Cell, ...]:
    return access_cell(band, attach=procedure > 2)


@case("26.2.2", "IMSI detach and IMSI attach", max_seconds=240)
@cells(attach_cell)
@preamble(await_bcch_read)
@each("procedure", 1, when("TSPC_AddInfo_SIMRmv", 2), 3, 4)
def test_detach_and_attach(ss: Simulator, procedure: int) -> None:
    """The MS detaches as it is switched off or loses its SIM, and attaches as it comes back, if
    and only if the cell asks for that (TS 24.008 4.4.3, 4.4.4).
    """
    by_sim = procedure in (2, 4)
    without_sim = None if "TSPC_AddInfo_SIMRmv" in ss.profile else RemovePower()
    way = ss.power_down(1, without_sim if by_sim else None, by_sim=by_sim)
    if procedure < 3:
        expect_no_access(ss, 2, max(5, ss.pixit.shutdown_seconds + ss.pixit.response_seconds))
        ss.power_up(3)
        expect_only_unsolicited_access(ss, 4, max(30, ss.pixit.startup_seconds))
        return
    declared = "TSPC_AddInfo_DetachOnSIMRmv" if way == RemoveSim() else "TSPC_AddInfo_DetachOnPwrDn"
    ss.expect_detach(
        "A2", "A3", "A4", "A5", optional=way != SwitchOff() and declared not in ss.profile
    )
    ss.power_up(6)
    expect_location_update(
        ss,
        "7-9",
        types=UpdatingType.IMSI_ATTACH,
        registration=Registration.UNCHECKED,
        classmark=ANY,
    )
    accept_with_new_tmsi(ss, "10-12")


@case("26.2.3", "Sequenced MM / CM message transfer", max_seconds=60)
def test_sequenced_transfer(ss: Simulator) -> None:
    """N(SD) begins at 0 on a new RR connection, and goes up with each MM message (TS 44.018
    3.1.4.3).

    Every step checks N(SD). From R99 it has two bits, of which the table gives the lower.
    """
    ss.page(1, 2, 3, 4)
    ss.identify(5, 6)
    for _ in range(5):
        ss.identify(7, 8)
        ss.identify(9, 10)
    ss.release_channel(11)


def reestablishment(ss: Simulator, first: int, cause: str) -> None:
    with ss.as_step(first):
        call_on_smallest_channel(ss)
    with ss.every_access():
        ss.stop_transmission(first + 1)
        with Access.made(ss, first + 2, cause, mm.CmReestablishmentRequest, seconds=30) as access:
            access.expect_repeats(first + 2)
            access.reject(first + 3)


def attempt(ss: Simulator, first: int, action: Action, service: ServiceType, cause: str) -> None:
    """The user acts, 8 CHANNEL REQUESTs follow, and the last is rejected."""
    with ss.every_access():
        ss.user(first, action)
        with Access.made(ss, first + 1, cause, mm.CmServiceRequest, service_type=service) as access:
            access.expect_repeats(first + 1)
            access.reject(first + 2)
    ss.user(first + 2, HangUp())


def calls(ss: Simulator, service: Service, cause_under_neci: str) -> None:
    call = new_outgoing_call(ss, service)
    attempt(ss, 1, call.dial, call.service_type, "111")
    ss.configure(4, "NECI 1", selection=replace(ss.cell.selection, neci=True))
    await_bcch_read(ss, 5)
    attempt(ss, 6, call.dial, call.service_type, cause_under_neci)


def pagings(ss: Simulator) -> None:
    causes = ("100", "0001", "100", "100")
    if "TSPC_AddInfo_SDCCHOnly" in ss.profile:
        causes = ("100", "0001", "0001", "0001")
    elif has_any(ss, "TSPC_AddInfo_DualRate", HALF_RATE_DATA, *HALF_RATE_SPEECH):
        causes = ("100", "0001", "0010", "0011")
    for needed, cause in enumerate(causes):
        first = 1 + 4 * needed
        if needed:
            ss.wait(first - 1, 5)
        with Access.paged(ss, first, first + 1, cause, needed=needed) as access:
            access.expect_repeats(first + 1)
            access.reject(first + 2)


def update(ss: Simulator, first: int, cause: str, kind: UpdatingType) -> None:
    seconds = ss.pixit.startup_seconds
    with Access.made(ss, first, cause, mm.LocationUpdatingRequest, seconds=seconds) as access:
        access.expect_repeats(first)
        wanted = Where(kind.name, lambda given: given & 3 == kind)
        access.assign(first + 1, first + 2, mm.LocationUpdatingRequest, updating_type=wanted)
    accept_location_update(ss, (first + 3, first + 4))


def updates(ss: Simulator, neci: bool) -> None:
    cause = "0000" if neci else "000"
    shutdown = ss.pixit.shutdown_seconds + ss.pixit.response_seconds
    ss.power_down(1)
    ss.wait(1, shutdown)  # one that is still on would read ATT, and detach
    ss.configure(2, "ATT 1", control=replace(ss.cell.control, attach=True))
    ss.power_up(3)
    update(ss, 4, cause, UpdatingType.IMSI_ATTACH)
    ss.configure(9, "LAC 2, T3212 of 6 minutes", lac=2, control=replace(ss.cell.control, t3212=1))
    await_update_access(ss, 10, seconds=33)
    update(ss, 10, cause, UpdatingType.NORMAL)
    await_update_access(ss, 15, seconds=7 * 60)
    update(ss, 15, cause, UpdatingType.PERIODIC)
    ss.wait(20, 20)  # an MS that has not camped again cannot detach
    if ss.power_down(20) == SwitchOff():
        with Access.made(
            ss, 22, "0001" if neci else "111", mm.ImsiDetachIndication, seconds=shutdown
        ) as access:
            access.expect_repeats(22)
            access.reject(23)


def cause_cell(band: Band, *, procedure: int, k: int) -> tuple[Cell, ...]:
    return access_cell(band, retransmissions=7, neci=procedure == 2 or k == 2)


DATA = " or ".join(s.mnemonic for s in Service if not (s.is_speech or s.is_dual))
HAS_CALLS = "TSPC_AddInfo_MOsvc or TSPC_AddInfo_MTsvc"
SPEECH_CALLS = "TSPC_Serv_TS11 or TSPC_Serv_TS12 and TSPC_AddInfo_MOsvc"
ON_HALF_RATE = f"({' or '.join(HALF_RATE_SPEECH)}) and ({SPEECH_CALLS}) or {HALF_RATE_DATA}"


@case("26.2.4", "Establishment cause", max_seconds=1200)
@cells(cause_cell)
@preamble(await_bcch_read)
@each(
    "procedure",
    when(f"TSPC_AddInfo_SvcOnTCH and ({HAS_CALLS})", 1),
    when(f"({HAS_CALLS}) and ({ON_HALF_RATE})", 2),
    when("TSPC_Serv_TS11 and TSPC_AddInfo_MOsvc", 3),
    when(f"({DATA}) and TSPC_AddInfo_MOsvc", 4),
    5,
    6,
    when("TSPC_AddInfo_NonCallSS", 7),
    when("TSPC_Serv_TS22", 8),
)
@also("k", 1, 2, only=lambda procedure, k: procedure >= 6)
@pytest.mark.long
def test_establishment_cause(ss: Simulator, procedure: int, k: int) -> None:
    """Each CHANNEL REQUEST has the cause that suits its purpose, the channels that the MS has, the
    channel that paging asks for, and NECI (TS 44.018 3.3.1.1.2).
    """
    on_sdcch = "111" if k == 1 else "0001"
    match procedure:
        case 1:
            reestablishment(ss, 1, "110")
        case 2:
            reestablishment(ss, 2, "011010")
        case 3:
            calls(ss, Service.TS11, "0100" if has_any(ss, *HALF_RATE_SPEECH) else "111")
        case 4:
            calls(ss, data_service(ss), "0101" if HALF_RATE_DATA in ss.profile else "111")
        case 5:
            pagings(ss)
        case 6:
            updates(ss, neci=k == 2)
        case 7:
            attempt(ss, 1, QueryCallForwarding(), ServiceType.SUPPLEMENTARY_SERVICE, on_sdcch)
        case 8:
            message = SendShortMessage(ss.pixit.called_number)
            attempt(ss, 1, message, ServiceType.SHORT_MESSAGE_SERVICE, on_sdcch)
