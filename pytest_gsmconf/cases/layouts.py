"""The cells of a case."""

from ..bts.cells import (
    Cell,
    Si2ter,
    asci_cell,
    default_cell,
    neighbour_of,
    one_asci_cell,
    with_neighbour,
)
from ..bts.handover_cells import directed_retry_cells, handover_cells
from ..radio.bands import Band
from ..radio.handover_bands import handover_band

__all__ = [
    "Band",
    "Cell",
    "Si2ter",
    "asci_cell",
    "default_cell",
    "directed_retry_cells",
    "handover_band",
    "handover_cells",
    "neighbour_of",
    "one_asci_cell",
    "with_neighbour",
]
