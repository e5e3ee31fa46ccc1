"""The establishment cause of CHANNEL REQUEST (TS 44.018 tables 9.1.8.1 and 9.1.8.2)."""

from ...codec.mm import ServiceType
from ...codec.rr_elements import ChannelType
from ...pics import Service
from ...radio.datalink import DataLink
from ..equipment import Equipment
from ..interfaces import Mm, Purpose
from .bcch import BcchReader

_HALF_RATE_SPEECH = ("TSPC_AddInfo_Half_rate_version_1", "TSPC_AddInfo_Half_rate_version_3")
_HALF_RATE_DATA = "TSPC_AddInfo_HalfRateData"
_FASTEST_ON_HALF_RATE = 4800
_ON_SDCCH = (
    ServiceType.SHORT_MESSAGE_SERVICE,
    ServiceType.SUPPLEMENTARY_SERVICE,
    ServiceType.LOCATION_SERVICES,
)


class EstablishmentCauses:
    """A cause is given as its bits. The random reference fills the octet."""

    def __init__(self, me: Equipment) -> None:
        self.me = me

    def wire(self, *, bcch: BcchReader, link: DataLink, mm: Mm) -> None:
        self.bcch = bcch
        self.link = link
        self.mm = mm

    @property
    def neci(self) -> bool:
        return self.bcch.si3.selection.neci

    def of(self, purpose: Purpose, channel_needed: int) -> str:
        request = self.mm.pending_request
        match purpose:
            case Purpose.EMERGENCY_CALL:
                return "101"
            case Purpose.ANSWER_TO_PAGING:
                return self.for_paging(channel_needed)
            case Purpose.LOCATION_UPDATING:
                return "0000" if self.neci else "000"
            case Purpose.CALL_REESTABLISHMENT:
                return "011010" if self.neci and self.link.kind == ChannelType.TCH_H else "110"
            case Purpose.ORIGINATING_CALL if not request or request.service_type not in _ON_SDCCH:
                return (
                    self.for_call(request.basic_service if request else None)
                    if self.neci
                    else "111"
                )
        return "0001" if self.neci else "111"

    def for_paging(self, channel_needed: int) -> str:
        """By any channel, SDCCH, TCH/F, and TCH/H or TCH/F."""
        if "TSPC_AddInfo_SDCCHOnly" in self.me.profile:
            return "0001" if channel_needed else "100"
        if self._has("TSPC_AddInfo_DualRate", _HALF_RATE_DATA, *_HALF_RATE_SPEECH):
            return ("100", "0001", "0010", "0011")[channel_needed]
        return ("100", "0001", "100", "100")[channel_needed]

    def for_call(self, service: Service | None) -> str:
        if service is None or service.is_dual:
            return "111"
        if service.is_speech:
            return "0100" if self._has(*_HALF_RATE_SPEECH) else "111"
        slow = service.user_rate <= _FASTEST_ON_HALF_RATE
        return "0101" if slow and self._has(_HALF_RATE_DATA) else "111"

    def _has(self, *mnemonics: str) -> bool:
        return any(each in self.me.profile for each in mnemonics)
