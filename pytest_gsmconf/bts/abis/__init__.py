"""The simulator as the BSC of osmo-bts, over Abis/IP."""

from .capture import AbisRecord, abis_pcap
from .configuration import AbisConfiguration, BtsConfiguration
from .lacks import Need, lacks
from .station import AbisBaseStation

__all__ = [
    "AbisBaseStation",
    "AbisConfiguration",
    "AbisRecord",
    "BtsConfiguration",
    "Need",
    "abis_pcap",
    "lacks",
]
