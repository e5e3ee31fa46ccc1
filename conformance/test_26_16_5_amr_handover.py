"""26.16.5 and 26.16.11: handovers to, from and between AMR channels."""

from dataclasses import replace
from typing import Any, NamedTuple

import pytest

from pytest_gsmconf.cases import (
    HEADERS_ONLY,
    RADIO_RESOURCE,
    Call,
    Simulator,
    State,
    Where,
    case,
    cells,
    default_contents,
    each,
    pics,
    preamble,
    when,
)
from pytest_gsmconf.cases.layouts import (
    handover_band,
    handover_cells,
    with_neighbour,
)
from pytest_gsmconf.cases.procedures import (
    active_speech_call,
    assign_amr_channel,
    other_multirate_configuration,
)
from pytest_gsmconf.codec.rr_elements import (
    ChannelDescription,
    ChannelMode,
    ChannelType,
    RrCause,
    Synchronisation,
)

pytestmark = [pytest.mark.amr, pytest.mark.handover]

SPEECH_BOTH_WAYS = "TSPC_Serv_TS11 or TSPC_Serv_TS61 or TSPC_Serv_BS61 or TSPC_Serv_BS81"
AMR = (
    "TSPC_AddInfo_Full_rate_version_3 and "
    f"((TSPC_AddInfo_MOsvc and (TSPC_Serv_TS12 or {SPEECH_BOTH_WAYS})) "
    f"or (TSPC_AddInfo_MTsvc and ({SPEECH_BOTH_WAYS})))"
)
EFR = "TSPC_AddInfo_Full_rate_version_2"
HR = "TSPC_AddInfo_Half_rate_version_1"
HR_AMR = "TSPC_AddInfo_Half_rate_version_3"
F, H = ChannelType.TCH_F, ChannelType.TCH_H
V1, V2, V3 = ChannelMode.SPEECH_1, ChannelMode.SPEECH_2, ChannelMode.SPEECH_3
NON_SYNCHRONISED = Synchronisation.NON_SYNCHRONISED
STARTING_FRAMES = 238


class Target(NamedTuple):
    """The contents of a HANDOVER COMMAND. None stands for an element that is left out."""

    cell: str
    kind: ChannelType
    carriers: str
    mode: ChannelMode | None
    icmi: bool | None
    timing_advance: int | None = 20  # None: any other
    synchronisation: Synchronisation | None = NON_SYNCHRONISED
    after_frames: int | None = None


TARGETS = {
    1: Target("B", F, "timeslot 0", V3, False),
    2: Target("A", F, "back", None, None, None, None),
    3: Target(
        "B", F, "two", V3, True, 20, Synchronisation.NON_SYNCHRONISED_WITH_NCI, STARTING_FRAMES
    ),
    4: Target("A", F, "BCCH", None, None),
    5: Target("B", F, "one", V1, None),
    6: Target("A", F, "one", V3, True, None),
    7: Target("B", F, "twelve", V2, None, None),
    8: Target("A", F, "back later", V3, False, 20, None, STARTING_FRAMES),
    9: Target("B", H, "twelve", V1, None, None),
    10: Target("A", F, "one", V3, False, 20, None),
    11: Target("B", H, "twelve", V3, False, None, NON_SYNCHRONISED, STARTING_FRAMES),
}
# The later ones repeat an earlier one, on this kind of channel.
REPEATS = {
    12: (4, H),
    13: (5, F),
    14: (6, H),
    15: (7, F),
    16: (8, H),
    17: (9, H),
    18: (10, H),
    19: (1, F),
}
TARGETS |= {M: TARGETS[same]._replace(kind=kind) for M, (same, kind) in REPEATS.items()}
# Where the MS is before M = 1.
TARGETS[0] = Target("A", F, "one", V3, False)


def channel_of(ss: Simulator, target: Target) -> ChannelDescription:
    table, kind, cell = handover_band(ss.cell.band), target.kind, target.cell
    lists = {
        "back": table.back,
        "back later": table.back_later or table.back,
        "twelve": replace(table.twelve, range_size=table.amr_range),
    }
    if target.carriers in lists:
        return ss.hopping_channel(kind, lists[target.carriers], cell=cell)
    if target.carriers == "two":
        return ss.hopping_channel(kind, table.two, cyclic=True, maio=1, cell=cell)
    tsc, allocation = (
        ss.draw("TSC", range(8)),
        table.allocation_a if cell == "A" else table.allocation_b,
    )
    if target.carriers == "BCCH":
        return ss.free_channel(kind, table.bcch[0], tsc, cell=cell)
    arfcn = ss.draw("ARFCN", [each for each in allocation.arfcns if each not in table.bcch])
    if target.carriers == "timeslot 0":
        return ChannelDescription(kind, 0, tsc, arfcn)
    return ss.free_channel(kind, arfcn, tsc, cell=cell)


def speech(
    ss: Simulator, kind: ChannelType, mode: ChannelMode | None, icmi: bool | None
) -> dict[str, Any]:
    multirate = None if icmi is None else other_multirate_configuration(ss, kind, signalled=icmi)
    return {"mode": mode, "multirate": multirate}


def call_where_the_last_ended(ss: Simulator, *, M: int) -> Call:
    """Step 0. Without ICMI, a configuration that the command keeps has one initial codec mode."""
    call, start = active_speech_call(ss), TARGETS[M - 1]
    mode = start.mode or V3
    elements = speech(ss, start.kind, mode, False if mode == V3 else None)
    elements["channel"] = channel_of(ss, start)
    if M == 1:  # so that an MS which cannot hand over fails, and is not just inconclusive
        ss.assign(0, 0, **elements)
    else:
        elements |= {"cell": start.cell, "timing_advance": start.timing_advance}
        with ss.default_contents(HEADERS_ONLY):
            ss.hand_over_non_synchronised(0, **elements)
    ss.expect_through_connected(0)
    return call


@case("26.16.5", "AMR / handover in an active call", max_seconds=600)
@pics(AMR)
@cells(handover_cells)
@preamble(call_where_the_last_ended)
@default_contents(RADIO_RESOURCE)
@each(
    "M",
    *range(1, 7),
    *(when(EFR, M) for M in (7, 8)),
    *(when(HR, M) for M in (9, 10)),
    *(when(HR_AMR, M) for M in range(11, 15)),
    *(when(f"{HR_AMR} and {EFR}", M) for M in (15, 16)),
    *(when(f"{HR_AMR} and {HR}", M) for M in (17, 18)),
    when(HR_AMR, 19),
)
def test_handover(ss: Simulator, M: int) -> None:
    """In a call, the MS follows a non-synchronised handover from or to an AMR channel, of either
    rate and with or without hopping (TS 44.018 3.4.4, 9.1.15; TS 04.13 5.2.6.2)."""
    target = TARGETS[M]
    command: dict[str, Any] = speech(ss, target.kind, target.mode, target.icmi) | {
        "cell": target.cell,
        "channel": channel_of(ss, target),
        "timing_advance": target.timing_advance,
        "synchronisation": target.synchronisation,
        "after_frames": target.after_frames,
    }
    ss.hand_over_non_synchronised("1-4, 6", **command)
    ss.expect_through_connected(7)


# By M: the channel, its mode, and the ICMI of its multirate configuration if it has one.
DEAD_TARGETS = {
    1: (F, V3, None),
    2: (H, V3, None),
    3: (F, V3, False),
    4: (F, V3, True),
    5: (H, V3, False),
    6: (H, V3, True),
    7: (F, V2, None),
    8: (H, V1, None),
}
LOW_POWER = 10  # below the maximum of every power class
CAUSES = (
    RrCause.ABNORMAL_UNSPECIFIED,
    RrCause.CHANNEL_UNACCEPTABLE,
    RrCause.TIMER_EXPIRED,
    RrCause.NO_ACTIVITY,
    RrCause.PROTOCOL_ERROR_UNSPECIFIED,
)


def amr_call(ss: Simulator, *, K: int) -> Call:
    """Step 1, at full power, and with a timing advance that access bursts do not have."""
    call = active_speech_call(ss)
    power = ss.cell.band.highest_power_level(ss.profile.power_class)
    assign_amr_channel(
        ss, 1, kind=F if K == 1 else H, codec_modes=4, start_mode=3, power=power, timing_advance=1
    )
    ss.expect_through_connected(1)
    call.expect_state(1, 1, State.U10)
    return call


@case("26.16.11", "AMR / handover, layer 1 failure", max_seconds=600)
@pics(AMR)
@cells(with_neighbour)
@preamble(amr_call)
@default_contents(RADIO_RESOURCE)
@each("M", 1, when(HR_AMR, 2), 3, 4, when(HR_AMR, 5), when(HR_AMR, 6), when(EFR, 7), when(HR, 8))
@each("K", 1, when(HR_AMR, 2), only=lambda M, K: (M, K) != (2, 1))
def test_layer_1_failure(ss: Simulator, M: int, K: int) -> None:
    """When the new cell does not answer, the MS returns to its old channel within 3 s, and to the
    codec mode that it had there (TS 44.018 3.4.4)."""
    kind, mode, icmi = DEAD_TARGETS[M]
    command: dict[str, Any] = speech(ss, kind, mode, icmi) | {
        "channel": ss.free_channel(kind, cell="B"),
        "synchronisation": NON_SYNCHRONISED,
        "power": LOW_POWER,
    }
    cause = Where("#1, #2, #3, #4 or #111", lambda given: given in CAUSES)
    ss.hand_over_unanswered("2-4", cell="B", silent=True, within=3, cause=cause, **command)
    ss.expect_speech_resumed(5)
