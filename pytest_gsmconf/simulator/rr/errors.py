"""The steps of RR that the tables of 26.5 have around an erroneous message."""

from dataclasses import replace

from ...bts.capabilities import Capability
from ...bts.hopping import HoppingChannel
from ...bts.interface import Activation, Handover
from ...codec import mm, rr
from ...codec.damage import SpareRestOctets
from ...codec.frequency_list import BIT_MAP_0, VARIABLE_BIT_MAP, FrequencyList
from ...codec.message import Change
from ...codec.rr_elements import CellDescription, ChannelDescription, ChannelType
from ..engine.rows import Step
from ..engine.waits import observe
from .access import EstablishmentCause
from .steps import RrSteps

# T3126 and T3211, and the time for a cell reselection (TS 24.008 4.4.4.9).
_RETRY_SECONDS = 40


def paged(ss: RrSteps) -> None:
    """A preamble: the MS has answered paging, and has an RR connection."""
    ss.page(1, 2, 3, 4)


def pageable(ss: RrSteps) -> None:
    """A preamble that shows how soon the MS hears paging, so that its silence means something."""
    ss.page(1, 2, 3, 4)
    ss.release_channel(5)


def wait_on_channel(ss: RrSteps, step: Step, seconds: float) -> None:
    """A wait in which the MS sends no message, and goes on transmitting on its channel."""
    channel = ss.main

    def problem() -> str | None:
        return None if ss.observer.transmits(channel) else f"no frames on {channel}"

    observe(ss, step, seconds, "fill frames and no message", problem)
    if reason := ss.base_station.capabilities.why_not(Capability.FILL_FRAMES):
        ss.cannot_see(reason)


def confirm_access_was_own(ss: RrSteps, step: Step) -> None:
    """After a rejected access for a location update, which any phone may have made.

    Where other phones can find the cell, the MS must try again and give its identity. If it does
    not, the test item is inconclusive.
    """
    ss.begin(step)
    if ss.base_station.is_open_to_other_phones:
        cause, kind = EstablishmentCause.LOCATION_UPDATING, mm.LocationUpdatingRequest
        with ss.outside_steps():
            ss.expect_connection(step, step, step, cause, kind, seconds=_RETRY_SECONDS)


def assignment_command(ss: RrSteps, step: Step) -> rr.AssignmentCommand:
    """A good command. Its SDCCH is activated, so that an MS which obeys it is seen."""
    ss.begin(step)
    channel = ss.free_channel(ChannelType.SDCCH_8)
    ss.activate(Activation(channel, cipher=ss.main.activation.cipher))
    return rr.AssignmentCommand(channel=channel)


def handover_command(ss: RrSteps, step: Step) -> rr.HandoverCommand:
    """As `assignment_command`, to a channel like the present one in the same cell."""
    ss.begin(step)
    old, reference = ss.main.activation, ss.draw("handover reference", range(256))
    channel = ss.free_channel(
        ChannelType.TCH_F if old.description.is_traffic else ChannelType.SDCCH_8
    )
    handover = Handover(reference, synchronised=False, answered=False)
    ss.activate(replace(old, description=channel, handover=handover))
    cell = CellDescription(ss.cell.arfcn, *divmod(ss.cell.bsic, 8))
    return rr.HandoverCommand(cell=cell, channel=channel, reference=reference)


def hopping_on_last(
    ss: RrSteps, step: Step, arfcns: tuple[int, ...], hsn: int
) -> ChannelDescription:
    """A TCH/F that hops on the last ARFCN alone of a cell channel description of `arfcns`."""
    ss.begin(step)
    band, free = ss.cell.band, ss.free_channel(tsc=ss.draw("TSC", range(8)))
    coding = BIT_MAP_0 if band.name == "900" else VARIABLE_BIT_MAP if band.is_high else 128
    place = (free.kind, free.timeslot, free.tsc, None, 0)
    return HoppingChannel(*place, 0, hsn, arfcns[-1:], FrequencyList(arfcns, coding))


def broadcast_spare_bits(
    ss: RrSteps, step: Step, rest: SpareRestOctets, *of_type_3: Change
) -> None:
    """The cell gets a new LAC, `rest` in SYSTEM INFORMATION TYPE 3 and 4, and these changes."""
    ss.begin(step)
    ss.await_idle()
    damage = ((3, rest), (4, rest), *((3, each) for each in of_type_3))
    lac = ss.cell.lac + 1
    ss.configure(step, f"LAC {lac}, with spare bits set", lac=lac, damage=damage)
