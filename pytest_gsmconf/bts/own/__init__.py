"""Our own LAPDm and layer 1, to an MS in this process or on L1CTL."""

from .layer1 import VirtualLayer1
from .station import VirtualBaseStation

__all__ = ["VirtualBaseStation", "VirtualLayer1"]
