"""The PICS and the PIXIT of one MS, and what follows from them."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from ..codec.bearer import BearerCapability, ConnectionElement, SpeechVersion, Transfer
from ..radio.bands import BANDS, Band
from . import own
from .catalogue import ITEMS
from .errors import PicsError
from .mnemonics import check_mnemonic, proformas
from .origin import Origin, refuse_near_miss
from .pixit import CONNECTION_ELEMENTS, DATA_TRANSFERS, PIXIT_FIELDS, Pixit
from .services import Service

# By band: the items that declare it, and the stem of its power class items.
BAND_ITEMS = {
    "900": (("GSM_P", "GSM_E", "GSM_R", "ER_GSM"), "GSM"),
    "1800": (("DCS",), "DCS"),
    "850": (("GSM_850",), "GSM_850"),
    "1900": (("PCS",), "PCS"),
    "450": (("GSM_450",), "GSM_400"),
    "480": (("GSM_480",), "GSM_400"),
    "710": (("GSM_710",), "GSM_710"),
    "750": (("GSM_750", "GSM_700"), "GSM_750"),
    "810": (("T_GSM_810",), "GSM"),
}
SPEECH_ITEMS = {
    SpeechVersion.FULL_RATE_3: "TSPC_AddInfo_Full_rate_version_3",
    SpeechVersion.FULL_RATE_2: "TSPC_AddInfo_Full_rate_version_2",
    SpeechVersion.FULL_RATE_1: "TSPC_AddInfo_Full_rate_version_1",
    SpeechVersion.HALF_RATE_3: "TSPC_AddInfo_Half_rate_version_3",
    SpeechVersion.HALF_RATE_1: "TSPC_AddInfo_Half_rate_version_1",
}


@dataclass(frozen=True)
class Profile:
    """An item that is not answered counts as not supported."""

    name: str
    answers: Mapping[str, bool]
    pixit_values: Mapping[str, Any] = field(default_factory=dict)
    origin: Origin = field(default_factory=Origin, compare=False, repr=False)

    def __contains__(self, mnemonic: object) -> bool:
        return bool(self.answer(str(mnemonic)))

    def answer(self, mnemonic: str) -> bool | None:
        """None if the item is not answered."""
        mnemonic = check_mnemonic(mnemonic)
        if mnemonic in ITEMS:
            return self.answers.get(mnemonic)
        # A mistake about any other item matters only now that a case asks.
        if fault := self.origin.faults.get(mnemonic.lower()):
            raise PicsError(fault)
        answer = self._answers_in_lower_case.get(mnemonic.lower())
        if answer is None:
            known = [*own.ITEMS, *proformas().by_mnemonic]
            refuse_near_miss(mnemonic, self.origin.stray_items, known, "PICS mnemonic")
        return answer

    @cached_property
    def _answers_in_lower_case(self) -> dict[str, bool]:
        return {mnemonic.lower(): answer for mnemonic, answer in self.answers.items()}

    @cached_property
    def pixit(self) -> Pixit:
        """The values in force, with those that follow from the PICS filled in."""
        ours = {name: value for name, value in self.pixit_values.items() if name in PIXIT_FIELDS}
        ours |= {"band": self.band.name, "power_class": self.power_class, "imsi": self.imsi}
        return Pixit(**ours, own_value=self._own_value)

    def _own_value(self, name: str) -> Any:
        declared = own.VALUES[name]
        if name not in self.pixit_values:
            refuse_near_miss(name, self.origin.stray_values, [*own.VALUES], "PIXIT value")
            return None if declared.default is None else declared.convert(declared.default)
        try:
            return declared.convert(self.pixit_values[name])
        except PicsError as error:
            raise PicsError(f"{self.origin.place_of(name)}: {error}") from None

    @cached_property
    def bands(self) -> tuple[str, ...]:
        return tuple(
            name
            for name, (items, _) in BAND_ITEMS.items()
            if any(f"TSPC_Type_{item}_Band" in self for item in items)
        )

    @cached_property
    def band(self) -> Band:
        return BANDS[self.pixit_values.get("band") or next(iter(self.bands), "900")]

    @cached_property
    def power_class(self) -> int:
        """The power class in the band under test."""
        return self.power_class_in(self.band)

    def power_class_in(self, band: Band) -> int:
        """The PIXIT value applies only to the band under test. The default is a handset's class."""
        stem = BAND_ITEMS[band.name][1]
        declared = [n for n in range(1, 6) if self.answers.get(f"TSPC_Type_{stem}_Class{n}")]
        given = self.pixit_values.get("power_class") if band.name == self.band.name else None
        return given or next(iter(declared), 1 if band.is_high else 4)

    @cached_property
    def imsi(self) -> str:
        # The last three digits lie in a range that TS 51.010-1 annex 4 allows.
        return self.pixit_values.get("imsi") or f"001{self.band.mnc}".ljust(12, "0") + "063"

    @cached_property
    def services(self) -> tuple[Service, ...]:
        """Telephony comes first, as the cases prefer it."""
        return tuple(service for service in Service if service.mnemonic in self)

    @cached_property
    def speech_versions(self) -> tuple[SpeechVersion, ...]:
        return tuple(version for version, item in SPEECH_ITEMS.items() if item in self)

    def connects_immediately(self, service: Service, *, utran: bool = False) -> bool:
        item = "pc_ImmConnect" if utran else "TSPC_AddInfo_ImmConn"
        return item in self or service in self.pixit.immediate_connect_services

    def has_call_waiting(self, *, utran: bool = False) -> bool:
        """The service is above the radio, so GSM's answer holds for a UE that gives no other."""
        answer = self.answer("pc_SS_CallWaitingSupp") if utran else None
        return "TSPC_Serv_SS_CW" in self if answer is None else answer

    @cached_property
    def needs_dtmf(self) -> bool:
        """DTMF goes with speech (TS 24.008 5.5.7), but not with emergency calls alone."""
        speaks = any(each is Service.TS11 or each.is_dual for each in self.services)
        return speaks or "TSPC_Feat_DTMF" in self or "pc_DTMF" in self

    def begins_with_data(self, service: Service) -> bool:
        """Of the dual services, those that alternate may."""
        alternates = service.is_dual and service is not Service.BS81
        return alternates and self.pixit.dual_first_mode == "data"

    def data_bearer(self, service: Service, *, incoming: bool = False) -> BearerCapability:
        """The bearer of a data or fax service, or of the second mode of a dual one."""
        connection = ConnectionElement(CONNECTION_ELEMENTS.index(self.pixit.connection_element))
        modem = Transfer.AUDIO_3_1_KHZ if service.is_dual else Transfer.UNRESTRICTED_DIGITAL
        if incoming and self.pixit.incoming_data_transfer:
            modem = DATA_TRANSFERS[self.pixit.incoming_data_transfer]
        return BearerCapability.data(
            Transfer.FAX_GROUP_3 if service.is_fax else modem,
            service.user_rate,
            asynchronous=service.asynchronous,
            connection=connection if service.asynchronous else ConnectionElement.TRANSPARENT,
        )
