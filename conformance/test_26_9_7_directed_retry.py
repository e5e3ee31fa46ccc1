"""26.9.7, 26.9.8, 26.16.7 and 26.16.8: a call gets its traffic channel in another cell."""

from dataclasses import replace
from typing import Any

import pytest

from pytest_gsmconf.cases import (
    RADIO_RESOURCE,
    STRUCTURED_PROCEDURES,
    Call,
    Service,
    Simulator,
    case,
    cells,
    default_contents,
    each,
    pics,
    when,
)
from pytest_gsmconf.cases.layouts import (
    Band,
    Cell,
    directed_retry_cells,
    handover_band,
)
from pytest_gsmconf.cases.procedures import (
    call_for,
    clear_from_network,
    declared_speech_bearer,
    expect_alerting,
    expect_default_confirmation,
    expect_ringing,
    mode_on,
    originate,
    other_multirate_configuration,
    send_alerting,
)
from pytest_gsmconf.codec import cc
from pytest_gsmconf.codec.rr_elements import (
    ChannelDescription,
    ChannelMode,
    ChannelType,
    Synchronisation,
)
from pytest_gsmconf.mmi import Answer

pytestmark = pytest.mark.handover

F, H, SDCCH = ChannelType.TCH_F, ChannelType.TCH_H, ChannelType.SDCCH_8
# 26.9.1 asks for telephony, or else for a teleservice that is not a dual one.
TELESERVICE = "(TSPC_Serv_TS11 or TSPC_Serv_TS62)"
HALF_RATE = "TSPC_Serv_TS11 and TSPC_AddInfo_Half_rate_version_1"
AMR = "TSPC_Serv_TS11 and TSPC_AddInfo_Full_rate_version_3"
INDICATED = {"synchronisation": Synchronisation.NON_SYNCHRONISED}
STARTING_FRAMES = 238


def combined_at_first(band: Band, *, M: int) -> tuple[Cell, ...]:
    return directed_retry_cells(band, combined=M == 1)


def outgoing_to_setup(
    ss: Simulator, call: Call, sdcch: ChannelDescription | None, **setup: Any
) -> None:
    """Steps 1 to 11."""
    originate(ss, call, 1, 2, 3, 4, channel=sdcch)
    ss.authenticate(5, 6, check_sres=True)
    ss.start_ciphering(7, 8)
    call.expect_setup(10, **setup)
    call.send_call_proceeding(11)


def retry_outgoing(ss: Simulator, call: Call, **command: Any) -> None:
    """Steps 12 to 26."""
    ss.hand_over_non_synchronised(12, 13, 14, 15, 17, cell="B", timing_advance=None, **command)
    send_alerting(ss, call, 18)
    if call.is_speech:
        expect_alerting(ss, 19)
    call.send(20, cc.Connect())
    call.expect(21, cc.ConnectAcknowledge)
    ss.expect_through_connected(22)
    clear_from_network(call, 23, 24, 25)
    ss.release_channel(26)


def offer(ss: Simulator, call: Call, sdcch: ChannelDescription | None) -> None:
    """Steps 1 to 10."""
    ss.page(1, 2, 3, 4, channel=sdcch)
    ss.authenticate(5, 6, check_sres=True)
    ss.start_ciphering(7, 8)
    call.send_setup(10, signal=False)


def retry_incoming(ss: Simulator, call: Call, **command: Any) -> None:
    """Steps 12 to 23."""
    command |= {"cell": "B", "timing_advance": None}
    if call.connects_immediately:
        call.expect("A12", cc.Connect)
        ss.hand_over_non_synchronised("A13", "A14", "A15", "A16", "A18", **command)
    else:
        ss.hand_over_non_synchronised("B12", "B13", "B14", "B15", "B17", **command)
        call.expect("B18", cc.Alerting)
        expect_ringing(ss, "B19")
        ss.user("B20", Answer())
        call.expect("B21", cc.Connect)
    if call.is_speech:
        ss.expect_speech_at_once(22)
    call.send(23, cc.ConnectAcknowledge())


@case("26.9.7", "Directed retry / outgoing call", max_seconds=120)
@pics(f"TSPC_AddInfo_MOsvc and {TELESERVICE}")
@cells(combined_at_first)
@default_contents(STRUCTURED_PROCEDURES)
@each("M", 1, when(HALF_RATE, 2))
@pytest.mark.structured
def test_outgoing(ss: Simulator, M: int) -> None:
    """After CALL PROCEEDING the MS follows a non-synchronised handover from its SDCCH to a hopping
    TCH, and connects the call there (TS 44.018 3.4.4, 9.1.15; TS 24.008 5.2.1.6; TS 04.13
    5.2.6.2)."""
    table = handover_band(ss.cell.band)
    if M == 1:
        call = call_for(ss, F)
        outgoing_to_setup(ss, call, None)
        tch = ss.hopping_channel(F, table.retry, cyclic=True, cell="B")
        retry_outgoing(ss, call, channel=tch, mode=mode_on(call, F))
    else:
        call = call_for(ss, H)
        outgoing_to_setup(ss, call, ss.hopping_channel(SDCCH, table.outgoing_sdcch, cyclic=True))
        tch = ss.hopping_channel(
            H, table.retry_mobile_allocation, cell_allocation=table.retry_cell_allocation, cell="B"
        )
        retry_outgoing(ss, call, channel=tch, mode=mode_on(call, H), **INDICATED)


@case("26.9.8", "Directed retry / incoming call", max_seconds=120)
@pics(f"TSPC_AddInfo_MTsvc and {TELESERVICE}")
@cells(combined_at_first)
@default_contents(STRUCTURED_PROCEDURES)
@each("M", 1, when(HALF_RATE, 2))
@pytest.mark.structured
def test_incoming(ss: Simulator, M: int) -> None:
    """After CALL CONFIRMED the MS follows a non-synchronised handover from its SDCCH to a TCH, at
    the starting time if there is one, and connects the call there (TS 44.018 3.4.4, 9.1.15;
    TS 24.008 5.2.2.5, 5.2.2.6, 5.2.2.9; TS 04.13 5.2.6.2)."""
    table = handover_band(ss.cell.band)
    call = call_for(ss, F if M == 1 else H, incoming=True)
    offer(ss, call, None if M == 1 else ss.hopping_channel(SDCCH, table.incoming_sdcch))
    expect_default_confirmation(ss, call, 11)
    if M == 1:
        arfcn = ss.draw("ARFCN", [n for n in table.allocation_b.arfcns if n != table.bcch[1]])
        tch = ChannelDescription(F, 0, ss.draw("TSC", range(8)), arfcn)
        retry_incoming(ss, call, channel=tch, mode=mode_on(call, F))
    else:
        tch = ss.hopping_channel(H, table.twelve, cyclic=True, cell="B")
        retry_incoming(
            ss, call, channel=tch, mode=mode_on(call, H), after_frames=STARTING_FRAMES, **INDICATED
        )
    if not call.is_speech:
        ss.expect_through_connected(24)
    clear_from_network(call, 25, 26, 27)
    ss.release_channel(28)


@case("26.16.7", "AMR / directed retry, outgoing call", max_seconds=60)
@pics(f"TSPC_AddInfo_MOsvc and {AMR}")
@cells(directed_retry_cells)
@default_contents(RADIO_RESOURCE)
@pytest.mark.amr
def test_outgoing_amr(ss: Simulator) -> None:
    """After CALL PROCEEDING the MS follows a non-synchronised handover from an SDCCH/8 to a hopping
    AMR channel, and connects the call there (TS 44.018 3.4.4, 9.1.15; TS 24.008 5.2.1.6; TS 04.13
    5.2.6.2)."""
    table, call = handover_band(ss.cell.band), Call(ss, Service.TS11)
    arfcn, tsc = ss.draw("ARFCN", table.allocation_a.arfcns), ss.draw("TSC", range(8))
    outgoing_to_setup(
        ss, call, ss.free_channel(SDCCH, arfcn, tsc), bearer_1=declared_speech_bearer(ss)
    )
    tch = ss.hopping_channel(F, table.retry, cyclic=True, cell="B")
    multirate = other_multirate_configuration(ss, F, signalled=True)
    retry_outgoing(ss, call, channel=tch, mode=ChannelMode.SPEECH_3, multirate=multirate)


@case("26.16.8", "AMR / directed retry, incoming call", max_seconds=60)
@pics(f"TSPC_AddInfo_MTsvc and {AMR}")
@cells(directed_retry_cells)
@default_contents(RADIO_RESOURCE)
@pytest.mark.amr
def test_incoming_amr(ss: Simulator) -> None:
    """After CALL CONFIRMED the MS follows a non-synchronised handover from a hopping SDCCH/8 to a
    hopping AMR channel at the starting time, and connects the call there (TS 44.018 3.4.4, 9.1.15;
    TS 24.008 5.2.2.5, 5.2.2.6, 5.2.2.9; TS 04.13 5.2.6.2)."""
    table, call = handover_band(ss.cell.band), call_for(ss, F, incoming=True)
    offer(ss, call, ss.hopping_channel(SDCCH, table.incoming_sdcch))
    call.expect_call_confirmed(11)
    tch = ss.hopping_channel(F, replace(table.twelve, range_size=table.amr_range), cell="B")
    amr = {
        "mode": ChannelMode.SPEECH_3,
        "multirate": other_multirate_configuration(ss, F, signalled=True),
    }
    retry_incoming(ss, call, channel=tch, after_frames=STARTING_FRAMES, **amr, **INDICATED)
    clear_from_network(call, 24, 25, 26)
    ss.release_channel(27)
