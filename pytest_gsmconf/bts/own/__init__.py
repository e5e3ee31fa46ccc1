"""Our own base station: LAPDm and a scheduler, above an exchangeable PHY."""

from .phy.virtual import VirtualBaseStation, VirtualLayer1, VirtualPhy
from .station import OwnBaseStation

__all__ = ["OwnBaseStation", "VirtualBaseStation", "VirtualLayer1", "VirtualPhy"]
