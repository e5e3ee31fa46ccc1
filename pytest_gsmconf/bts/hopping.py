"""A hopping channel, with the way in which the MS is told its carriers."""

from dataclasses import fields
from typing import Any

from ..codec.frequency_list import (
    FrequencyChannelSequence,
    FrequencyList,
    FrequencyLongList,
    FrequencyShortList,
    in_hopping_order,
    mobile_allocation,
)
from ..codec.rr_elements import ChannelDescription
from ..radio.primitives import Frequencies
from .cells import Cell

# The carriers as one of the three elements that list them, or as the ARFCNs of a mobile allocation.
Carriers = FrequencyLongList | FrequencyShortList | FrequencyChannelSequence | tuple[int, ...]

_ELEMENTS = {
    FrequencyLongList: "frequency_list",
    FrequencyShortList: "short_list",
    FrequencyChannelSequence: "channel_sequence",
}


class HoppingChannel(ChannelDescription):
    """A mobile allocation refers to `cell_allocation`, which is sent, or else to the cell's."""

    carriers: Carriers = ()
    cell_allocation: FrequencyList | None = None


def arfcns_of(carriers: Carriers) -> tuple[int, ...]:
    return in_hopping_order(carriers if isinstance(carriers, tuple) else carriers.arfcns)


def frequencies_of(channel: ChannelDescription, cell: Cell) -> Frequencies:
    if isinstance(channel, HoppingChannel):
        carriers = tuple(map(cell.band.carrier, arfcns_of(channel.carriers)))
        return Frequencies(carriers, channel.hsn, channel.maio)
    assert channel.arfcn is not None
    return Frequencies((cell.band.carrier(channel.arfcn),))


def described(channel: ChannelDescription) -> ChannelDescription:
    """As the element on the air has it, without the carriers."""
    return ChannelDescription(*(getattr(channel, each.name) for each in fields(ChannelDescription)))


def elements_of(channel: ChannelDescription, cell: Cell) -> dict[str, Any]:
    """The elements with which a message sends an MS to this channel of `cell`."""
    elements: dict[str, Any] = {"channel": described(channel)}
    if not isinstance(channel, HoppingChannel):
        return elements
    if not isinstance(channel.carriers, tuple):
        return elements | {_ELEMENTS[type(channel.carriers)]: channel.carriers}
    allocation = cell.allocation
    if channel.cell_allocation:
        elements["cell_allocation"] = channel.cell_allocation
        allocation = channel.cell_allocation.arfcns
    return elements | {"mobile_allocation": mobile_allocation(channel.carriers, allocation)}
