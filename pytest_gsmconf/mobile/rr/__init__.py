"""Radio resource management of GSM (TS 44.018)."""

from .bcch import BcchReader
from .causes import EstablishmentCauses
from .cell_selection import CellSelection
from .channel import Assignment, Channel
from .channel_change import ChannelChange, Command
from .entity import RadioResource
from .mode import Mode
from .random_access import RandomAccess
from .screening import Screening

__all__ = [
    "Assignment",
    "BcchReader",
    "CellSelection",
    "Channel",
    "ChannelChange",
    "Command",
    "EstablishmentCauses",
    "Mode",
    "RadioResource",
    "RandomAccess",
    "Screening",
]
