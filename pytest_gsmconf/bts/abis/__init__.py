"""The simulator as the BSC of osmo-bts, over Abis/IP."""

from .capabilities import declared_capabilities
from .capture import AbisRecord, abis_pcap
from .configuration import AbisConfiguration, BtsConfiguration
from .station import AbisBaseStation

__all__ = [
    "AbisBaseStation",
    "AbisConfiguration",
    "AbisRecord",
    "BtsConfiguration",
    "abis_pcap",
    "declared_capabilities",
]
