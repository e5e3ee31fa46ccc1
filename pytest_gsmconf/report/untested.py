"""The services that a PICS declares, and for which the suite has no case.

The table lists where the specification tests each service. Whether the suite has a case there is
looked up, so a service leaves the notice as soon as its first case is added.
"""

from collections.abc import Mapping
from typing import NamedTuple

from .clauses import GSM, UMTS, shipped_cases, under


class Service(NamedTuple):
    """Any one of the `mnemonics` declares it. Spaces separate them, and the `clauses`."""

    name: str
    clauses: str
    mnemonics: str
    specification: str = GSM

    @property
    def is_tested(self) -> bool:
        numbers = [number for name, number in shipped_cases() if name == self.specification]
        return any(under(number, clause) for clause in self.clauses.split() for number in numbers)


def _items(prefix: str, endings: str) -> str:
    return " ".join(prefix + ending for ending in endings.split())


def _supplementary(name: str, clauses: str, endings: str) -> Service:
    return Service(name, clauses, _items("TSPC_Serv_SS_", endings))


_BEARERS = "21 22 23 24 25 26 31 32 33 34 41 42 43 44 45 46 51 52 53 61 81"
_UMTS_SERVICES = (
    "CLIP CLIR CNAP CallForwardingUnconditional CallWaitingSupp CallHold MultiParty BAOC BAIC USSD"
)
SERVICES = (
    Service(
        "GPRS",
        "41 42 43 44 45 46",
        "TSPC_GPRS TSPC_Serv_BS70 " + _items("TSPC_operation_mode_", "A B C"),
    ),
    Service("EGPRS", "51 52 53", "TSPC_EGPRS"),
    Service("EGPRS2", "58c", "TSPC_EGPRS2A TSPC_EGPRS2B"),
    Service("dual transfer mode", "47 57", "TSPC_DTM_GPRS TSPC_DTM_EGPRS"),
    Service("SMS", "34.2", "TSPC_Serv_TS21 TSPC_Serv_TS22 TSPC_AddInfo_SMS"),
    Service("cell broadcast", "34.3", "TSPC_Serv_TS23"),
    Service("SMS over GPRS", "34.4", "TSPC_SMS_over_GPRS TSPC_MT_SMS_over_GPRS"),
    Service("data transfer", "29.2 29.3", _items("TSPC_Serv_BS", _BEARERS)),
    Service("fax transfer", "29.4", "TSPC_Serv_TS61 TSPC_Serv_TS62"),
    Service("HSCSD", "26.13", "TSPC_Type_HSCSD_Multislot"),
    Service("eCall", "26.9.6a", "TSPC_eCallOnly_Equipment TSPC_eCallCapableMS"),
    Service("group calls", "26.14", "TSPC_Serv_TS91 TSPC_Serv_TS92"),
    Service("SoLSA", "26.15", "TSPC_SoLSA"),
    Service("VAMOS", "26.21", _items("TSPC_VAMOS_Type", "1 2 3")),
    _supplementary("line identification", "31.1.1 31.1.2 31.1.3 31.1.4", "CLIP CLIR COLP COLR"),
    Service("calling name presentation", "31.1.5", "TSPC_CNAP"),
    _supplementary("call forwarding", "31.2", "CFU CFB CFNRy CFNRc"),
    _supplementary("call waiting", "31.3.1", "CW"),
    _supplementary("call hold", "31.3.2", "HOLD"),
    _supplementary("multiparty calls", "31.4", "MPTY"),
    _supplementary("advice of charge", "31.6", "AoCI AoCC"),
    _supplementary("call barring", "31.8", "BAOC BOIC BOICexHC BAIC BICRoam"),
    _supplementary("USSD", "31.9", "unstruct"),
    _supplementary("eMLPP", "31.12", "eMLPP"),
    _supplementary("explicit call transfer", "31.13", "ECT"),
    _supplementary("user-to-user signalling", "26.8.3 31.14", "UUS"),
    _supplementary("Follow Me", "31.15", "FollowMe"),
    Service("handover to UTRAN", "60", "TSPC_Type_UTRAN"),
    Service(
        "location services",
        "70",
        _items("TSPC_", "A_GPS_Based A_GPS_Assist MSB_A_GANSS MSA_A_GANSS EOTD_ASSIST MOLR_POS"),
    ),
    Service("GAN", "81 82 83 84", "TSPC_GAN"),
    Service("text telephony", "90", "TSPC_AddInfo_TTY"),
    Service("packet services on UMTS", "11 12", "pc_PS", UMTS),
    Service("SMS on UMTS", "16", _items("pc_SMS_", "CS_MT CS_MO PS_MT PS_MO CellBroadcast"), UMTS),
    Service("emergency calls on UMTS", "13", "pc_EmergSpeech", UMTS),
    Service("supplementary services on UMTS", "15", _items("pc_SS_", _UMTS_SERVICES), UMTS),
)


def untested_services(answers: Mapping[str, bool]) -> list[str]:
    declared = {mnemonic.lower() for mnemonic, yes in answers.items() if yes}
    return [
        service.name
        for service in SERVICES
        if declared & {*service.mnemonics.lower().split()} and not service.is_tested
    ]
