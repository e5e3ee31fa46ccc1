"""26.14.3: the procedures of RR in group transmit mode."""

from dataclasses import replace
from random import Random
from typing import Any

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
    preamble,
)
from pytest_gsmconf.cases.groups import (
    ORIGINATOR,
    TRANSMITTER,
)
from pytest_gsmconf.cases.layouts import (
    Band,
    Cell,
    asci_cell,
    directed_retry_cells,
    handover_band,
    handover_cells,
    neighbour_of,
)
from pytest_gsmconf.codec import gcc, mm, rr
from pytest_gsmconf.codec.frequency_list import (
    BIT_MAP_0,
    VARIABLE_BIT_MAP,
    FrequencyList,
    FrequencyLongList,
    FrequencyShortList,
)
from pytest_gsmconf.codec.rr_elements import (
    ChannelDescription,
    ChannelMode,
    ChannelType,
    Synchronisation,
    VgcsTargetMode,
)

pytestmark = pytest.mark.asci


F, SPEECH = ChannelType.TCH_F, ChannelMode.SPEECH_1
TRANSMIT, DEDICATED = VgcsTargetMode(), VgcsTargetMode(target_mode=0)
STARTING_FRAMES = 238


def with_nch(cell: Cell) -> Cell:
    usual = asci_cell(cell.band)
    control = replace(cell.control, bs_ag_blks_res=1)
    return replace(cell, control=control, nch=usual.nch, rach=usual.rach)


def wide_cell(band: Band) -> tuple[Cell, ...]:
    """CA(1), within the 112 ARFCNs that a variable bit map spans."""
    bcch = 747 if band.is_high else handover_band(band).bcch[0]
    span = range(700, 811) if band.is_high else band.arfcns[: 124 if band.name == "900" else 112]
    others = Random(0).sample([n for n in span if n != bcch], 63 if len(span) > 64 else 31)
    coding = BIT_MAP_0 if band.name == "900" else VARIABLE_BIT_MAP
    cell = asci_cell(band)
    carriers = FrequencyList(tuple(sorted([bcch, *others])), coding)
    return (
        replace(cell, arfcn=bcch, carriers=carriers, control=replace(cell.control, ccch_conf=0)),
    )


def some_of(ss: Simulator, name: str, arfcns: tuple[int, ...], sizes: range) -> tuple[int, ...]:
    """A subset without the BCCH carrier."""
    others = [each for each in arfcns if each != ss.cell.arfcn]
    return tuple(
        sorted(Random(ss.draw("subset", range(10_000))).sample(others, ss.draw(name, sizes)))
    )


def talking_and_hopping(ss: Simulator) -> None:
    """Step 1."""
    groups.transmit_mode(ss)
    carriers = some_of(ss, "carriers at first", ss.cell.allocation, range(2, 9))
    ss.assign(1, 1, SPEECH, channel=ss.hopping_channel(F, carriers), target_mode=TRANSMIT)


@case("26.14.3.1", "VGCS-VBS / frequency redefinition", max_seconds=300)
@pics(TRANSMITTER)
@default_contents(RADIO_RESOURCE)
@cells(wide_cell)
@preamble(talking_and_hopping)
def test_frequency_redefinition(ss: Simulator) -> None:
    """A talker changes to the new frequencies and hopping sequence in the very frame that FREQUENCY
    REDEFINITION names (TS 44.018 3.4.5).
    """
    first, frames = ss.cell.carriers, ss.draw("T", range(1000, 3000))
    assert first
    fewer = some_of(ss, "ca(2) - 1", first.arfcns, range(19, len(first.arfcns) - 1))
    second = replace(first, arfcns=tuple(sorted((ss.cell.arfcn, *fewer))))
    for command, check, allocation in ((9, 10, first), (11, 12, second)):
        arfcns = some_of(ss, "ma", allocation.arfcns, range(9, len(allocation.arfcns)))
        maio = ss.draw("MAIO", range(1, len(arfcns)))
        ss.redefine_frequencies(
            command, check, arfcns, frames, maio=maio, hsn=0, cell_allocation=allocation
        )
    ss.release_channel(13)


def assignment_cell(band: Band) -> tuple[Cell, ...]:
    cell = with_nch(handover_cells(band)[0])
    assert cell.carriers
    arfcns = cell.carriers.arfcns
    ten = (*arfcns[:5], arfcns[6], *arfcns[8:12]) if band.is_high else arfcns[:10]
    return (replace(cell, carriers=replace(cell.carriers, arfcns=ten)),)


@case("26.14.3.2", "VGCS-VBS / assignment", max_seconds=30)
@pics(TRANSMITTER)
@default_contents(RADIO_RESOURCE)
@cells(assignment_cell)
@preamble(groups.transmit_mode)
def test_assignment(ss: Simulator) -> None:
    """A talker follows an assignment in time, to or from a hopping channel, and repeats a message
    that was not acknowledged. If the new channel is dead, it returns to the old one (TS 44.018
    3.1.4.3, 3.4.3, 3.4.3.3; TS 04.13 5.2.4).
    """
    cell, n = ss.cell, ss.main.description.timeslot
    arfcns = handover_band(cell.band).allocation_a.arfcns[-9 if cell.band.is_high else -11 :]
    allocation = FrequencyList(arfcns, BIT_MAP_0 if cell.band.name == "900" else 128)

    def on_bcch_carrier(offset: int) -> ChannelDescription:
        timeslot = (n + offset) % 8 or 4  # timeslot 0 holds the BCCH
        return ChannelDescription(F, timeslot, ss.draw("TSC", range(8)), cell.arfcn)

    hopping = ss.hopping_channel(F, tuple(each for each in cell.allocation if each != cell.arfcn))
    power = ss.draw("power level", range(8, 13))
    command: dict[str, Any] = {"power": power, "target_mode": TRANSMIT}
    # 100 frames from now, of which sending the command takes 18.
    ss.assign(
        2, 3, SPEECH, channel=replace(hopping, timeslot=(n + 1) % 8), after_frames=82, **command
    )
    groups.expect_timely_assignment(ss, 3)
    groups.expect_power(ss, 4, level=power)
    ss.main.stop_acknowledging(mm.AuthenticationResponse)
    ss.authenticate(5, 6)
    ss.assign(7, 8, SPEECH, channel=on_bcch_carrier(3), power=power + 1, cell_allocation=allocation)
    groups.expect_timely_assignment(ss, 8)
    groups.expect_repeated(ss, 9, mm.AuthenticationResponse)
    groups.expect_power(ss, 9, level=power + 1)
    ss.assign_dead_channel("10-12", channel=on_bcch_carrier(2), **command)
    groups.expect_old_power(ss, 12, rr.AssignmentCommand)
    groups.expect_talking(ss, 12)
    groups.end_transmission(ss, 13, 14, groups.current_call(ss))


def two_cells(band: Band) -> tuple[Cell, ...]:
    return tuple(map(with_nch, handover_cells(band)))


def handover_command(ss: Simulator, M: int) -> dict[str, Any]:
    band = ss.cell.band
    table = handover_band(band)
    if M == 2:
        carriers = FrequencyLongList(table.back.arfcns, 256 if band.is_high else 128)
        channel = ss.hopping_channel(F, carriers, cell="A")
        return {"cell": "A", "channel": channel, "timing_advance": None, "target_mode": TRANSMIT}
    on_b = {"cell": "B", "channel": ss.free_channel(arfcn=table.bcch[1], cell="B")}
    if M == 1:
        timing = {
            "synchronisation": Synchronisation.NON_SYNCHRONISED,
            "after_frames": STARTING_FRAMES,
        }
        return on_b | timing | {"target_mode": TRANSMIT}
    return on_b | {
        "synchronisation": Synchronisation.NON_SYNCHRONISED_WITH_NCI,
        "target_mode": DEDICATED,
    }


@case("26.14.3.3", "VGCS-VBS / handover in group transmit mode", max_seconds=300)
@pics(TRANSMITTER)
@default_contents(RADIO_RESOURCE)
@cells(two_cells)
@preamble(groups.transmit_mode)
@each("M", 1, 2, 3)
def test_handover(ss: Simulator, M: int) -> None:
    """A talker follows a non-synchronised handover, with or without hopping or a starting time, and
    also into dedicated mode (TS 44.018 3.4.4).

    Each round begins where the one before has ended, so M=3 is the whole sequence.
    """
    for round_ in range(1, M + 1):
        ss.hand_over_non_synchronised("1-4, 6", **handover_command(ss, round_))
        groups.expect_talking(ss, "B7" if round_ == 3 else "A7")
    if M == 3:
        ss.release_channel("B8")


def establishment_cells(band: Band, *, M: int) -> tuple[Cell, ...]:
    return tuple(map(with_nch, directed_retry_cells(band, combined=M == 1)))


@case("26.14.3.4", "VGCS-VBS / handover at call establishment", max_seconds=300)
@pics(ORIGINATOR)
@default_contents(RADIO_RESOURCE)
@cells(establishment_cells)
@each("M", 1, 2)
def test_handover_at_establishment(ss: Simulator, M: int) -> None:
    """A caller follows a handover from an SDCCH to a TCH/F, and there repeats a SETUP that was not
    acknowledged (TS 44.018 3.4.4, 9.1.15; TS 04.13 5.2.6.2).
    """
    band = ss.cell.band
    table = handover_band(band)
    others = tuple(each for each in table.allocation_b.arfcns if each != table.bcch[1])
    transaction = groups.start_call(ss, 1)
    sdcch = ss.hopping_channel(ChannelType.SDCCH_8, table.incoming_sdcch) if M == 2 else None
    transaction.expect_request("2-4", channel=sdcch)
    ss.main.stop_acknowledging(gcc.GroupSetup)
    ss.send(5, mm.CmServiceAccept())
    transaction.expect_setup(5)
    command: dict[str, Any]
    if M == 1:
        long = FrequencyLongList(others, BIT_MAP_0 if band.name == "900" else 128)
        carriers = FrequencyShortList(others[-11:], 128) if band.is_high else long
        channel = replace(ss.hopping_channel(F, carriers, cell="B"), timeslot=0)
        command = {"channel": channel, "mode": SPEECH}
    else:
        channel = ChannelDescription(F, 0, ss.draw("TSC", range(8)), ss.draw("ARFCN", others))
        command = {"channel": channel, "after_frames": STARTING_FRAMES}
    ss.hand_over_non_synchronised("6-9, 11", cell="B", **command)
    groups.expect_repeated(ss, 12, gcc.GroupSetup)
    ss.release_channel(13)


def default_cells(band: Band) -> tuple[Cell, ...]:
    return asci_cell(band), replace(neighbour_of(asci_cell(band)), arfcn=band.asci_bcch[1])


@case("26.14.3.5", "VGCS-VBS / handover failure", max_seconds=300)
@pics(TRANSMITTER)
@default_contents(RADIO_RESOURCE)
@cells(default_cells)
@preamble(groups.transmit_mode)
def test_handover_failure(ss: Simulator) -> None:
    """When no PHYSICAL INFORMATION comes, a talker is back on its old channel within 3 s, with
    its old power, and reports the failure (TS 44.018 3.4.4.4).
    """
    cause = Where("#1, #2, #3, #4 or #111", lambda given: given in (1, 2, 3, 4, 111))
    command: dict[str, Any] = {"power": 8, "synchronisation": Synchronisation.NON_SYNCHRONISED}
    ss.wait(1, 2)  # for the MS to reach the power level of its channel
    ss.hand_over_unanswered("2-4", cell="B", within=3, cause=cause, **command)
    ss.release_channel(5)
