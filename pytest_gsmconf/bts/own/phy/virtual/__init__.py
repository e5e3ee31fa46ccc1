"""The PHY for a software MS, in this process or on L1CTL. It carries blocks, and no bursts."""

from .layer1 import VirtualLayer1
from .phy import VirtualBaseStation, VirtualPhy

__all__ = ["VirtualBaseStation", "VirtualLayer1", "VirtualPhy"]
