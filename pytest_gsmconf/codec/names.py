"""The elements of a message under the names that the specifications give them.

`describe` spells out the Python names of the fields. Those are what the author of a case types, and
stored known failures match on them. This module is for a reader who holds TS 44.018, TS 24.008,
TS 44.068 or TS 25.331. A field that the tables do not list is named after its Python name.
"""

import re
from collections.abc import Callable, Iterator
from dataclasses import fields
from typing import Any, NamedTuple

from .mm import FOLLOW_ON_REQUEST, UpdatingType
from .values import Code, Value, show


class Element(NamedTuple):
    """`field` is the Python name. The value of a structured element is a list of its parts."""

    field: str
    name: str
    value: "str | list[Element]"


_NAMES = {
    # Headers
    "ti": "Transaction identifier",
    "discriminator": "Protocol discriminator",
    "type_code": "Message type",
    "damage": "Deliberate error",
    # Common elements
    "cksn": "Ciphering key sequence number",
    "classmark": "Mobile station classmark 2",
    "classmark_3": "Mobile station classmark 3",
    "classmark_for_umts": "Mobile station classmark for UMTS",
    "identity": "Mobile identity",
    "location_area": "Location area identification",
    "routeing_area": "Routeing area identification",
    # Classmarks
    "revision": "Revision level",
    "early_sending": "ES IND",
    "a5_1_missing": "A5/1",
    "a5_2": "A5/2",
    "a5_3": "A5/3",
    "rf_power": "RF power capability",
    "pseudo_synchronisation": "PS capability",
    "ss_screening": "SS screening indicator",
    "short_messages": "SM capability",
    "extended_band": "FC",
    "location_services": "LCS VA capability",
    "solsa": "SoLSA",
    "service_prompt": "CMSP",
    # RR
    "cell": "Cell description",
    "cell_allocation": "Cell channel description",
    "channel": "Channel description",
    "channel_sequence": "Frequency channel sequence",
    "control": "Control channel description",
    "dedicated_or_tbf": "Dedicated mode or TBF",
    "group_channel": "Group channel description",
    "imeisv_request": "Cipher response",
    "mask": "Classmark enquiry mask",
    "mode": "Channel mode",
    "multirate": "MultiRate configuration",
    "neighbours": "Neighbour cell description",
    "options": "Cell options",
    "power": "Power command",
    "rach": "RACH control parameters",
    "request": "Request reference",
    "results": "Measurement results",
    "selection": "Cell selection parameters",
    "setting": "Ciphering mode setting",
    "short_list": "Frequency short list",
    "synchronisation": "Synchronization indication",
    "target_mode": "VGCS target mode indication",
    "wait": "Wait indication",
    "random_access": "RA",
    "t1": "T1'",
    "max_retransmissions": "Max retrans",
    "tx_integer": "Tx-integer",
    "barred": "CELL_BAR_ACCESS",
    "reestablishment_forbidden": "RE",
    "barred_classes": "Access control classes (barred)",
    "msc_release_99": "MSCR",
    "attach": "ATT",
    "bs_ag_blks_res": "BS-AG-BLKS-RES",
    "ccch_conf": "CCCH-CONF",
    "bs_pa_mfrms": "BS-PA-MFRMS",
    "power_control": "PWRC",
    "radio_link_timeout": "RADIO-LINK-TIMEOUT",
    "hysteresis": "CELL-RESELECT-HYSTERESIS",
    "max_power": "MS-TXPWR-MAX-CCH",
    "rxlev_access_min": "RXLEV-ACCESS-MIN",
    "cell_bar_qualify": "CBQ",
    "reselect_offset": "CELL_RESELECT_OFFSET",
    "temporary_offset": "TEMPORARY_OFFSET",
    "penalty_time": "PENALTY_TIME",
    "pcs_band": "Band indicator",
    "level_full": "RXLEV-FULL-SERVING-CELL",
    "level_sub": "RXLEV-SUB-SERVING-CELL",
    "quality_full": "RXQUAL-FULL-SERVING-CELL",
    "quality_sub": "RXQUAL-SUB-SERVING-CELL",
    "valid": "MEAS-VALID",
    "ba_used": "BA-USED",
    "dtx_used": "DTX-USED",
    # MM
    "rand": "Authentication parameter RAND",
    "autn": "Authentication parameter AUTN",
    "sres": "Authentication response parameter (SRES)",
    "res_extension": "Authentication response parameter (extension)",
    "auts": "Authentication failure parameter (AUTS)",
    "service_type": "CM service type",
    "updating_type": "Location updating type",
    "follow_on_proceed": "Follow on proceed",
    "equivalent_plmns": "Equivalent PLMNs",
    "full_name": "Full name for network",
    "short_name": "Short name for network",
    "local_zone": "Local time zone",
    "universal_time": "Universal time and local time zone",
    "daylight_saving": "Network daylight saving time",
    # CC
    "bearer": "Bearer capability",
    "bearer_repeat": "BC repeat indicator",
    "called_number": "Called party BCD number",
    "called_subaddress": "Called party subaddress",
    "calling_subaddress": "Calling party subaddress",
    "capabilities": "CC capabilities",
    "category": "Emergency category",
    "hlc": "High layer compatibility",
    "hlc_repeat": "HLC repeat indicator",
    "keypad": "Keypad facility",
    "llc": "Low layer compatibility",
    "llc_repeat": "LLC repeat indicator",
    "progress": "Progress indicator",
    "reverse_direction": "Reverse call setup direction",
    "state": "Call state",
    "user_user": "User-user",
    # Group and broadcast calls
    "acknowledge": "AF",
    "access_request": "Uplink access request",
    "attributes": "State attributes",
    "call": "Call reference",
    "cipher_key": "Group cipher key number",
    "compressed": "Compressed OTDI",
    "has_priority": "Priority present",
    "in_band": "In-band notifications and pagings",
    "nch": "NCH position",
    "originator": "Originator indication",
    "to_dispatcher": "Originator-to-dispatcher information",
    # RRC
    "domain": "CN domain identity",
    "primary_code": "Primary scrambling code",
    "repetitions": "N308",
    "routed_by": "Intra domain NAS node selector",
    "security": "Security capability",
    "transaction": "RRC transaction identifier",
    "u_rnti": "U-RNTI",
    "uplink_code": "Uplink scrambling code",
}
# Where the name depends on the message, or on the class of the element that holds the field.
_NAMES_WITHIN = {
    "cause": {
        "RR cause": "ASSIGNMENT COMPLETE, ASSIGNMENT FAILURE, CHANNEL RELEASE, HANDOVER COMPLETE, "
        "HANDOVER FAILURE, RR STATUS, UPLINK RELEASE",
        "Reject cause": "ABORT, AUTHENTICATION FAILURE, CM SERVICE REJECT, "
        "LOCATION UPDATING REJECT, MM STATUS, TERMINATION REJECT",
        "Suspension cause": "GPRS SUSPENSION REQUEST",
        "Establishment cause": "RRC CONNECTION REQUEST",
        "Cell update cause": "CELL UPDATE",
        "Paging cause": "PAGING TYPE 1",
    },
    "classmark": {
        "Mobile station classmark 1": "IMSI DETACH INDICATION, LOCATION UPDATING REQUEST",
        "UTRAN classmark": "UTRAN CLASSMARK CHANGE",
    },
    "classmark_3": {"CM3": "Classmark2"},
    "identity": {
        "Initial UE identity": "RRC CONNECTION REQUEST, RRC CONNECTION SETUP",
        "UE identity": "PAGING TYPE 1",
        "Mobile equipment identity": "CIPHERING MODE COMPLETE",
    },
    "neighbours": {"Neighbour cells": "MeasurementResults"},
    "notification": {"Notification indicator": "NOTIFY"},
    "reference": {"Handover reference": "HANDOVER COMMAND"},
    "selection": {"Selection parameters": "SelectionRest"},
    "target_mode": {"Target mode": "VgcsTargetMode"},
    "vgcs": {"SF": "GroupCallReference"},
}
_ACRONYM = re.compile(
    r"\b(acs|arfcn|bcc|clir|cc|cm|dtmf|dtx|fresh|gcc|gprs|hlr|imei|imeisv|imsi|mm|ms|msc|ncc|nci|"
    r"neci|nln|plmn|rr|ss|t\d+|ti|tlli|tmsi|tsc|uarfcn|ucs2|uic|vbs|vgcs|vlr)\b"
)


def _one_of(*meanings: str) -> Callable[[Any], str]:
    return lambda code: meanings[code] if code < len(meanings) else str(code)


def _updating_type(code: int) -> str:
    kind = _text(UpdatingType(code & ~FOLLOW_ON_REQUEST))
    return kind + ", follow-on request pending" * bool(code & FOLLOW_ON_REQUEST)


_CHANNEL_NEEDED = _one_of("any channel", "SDCCH", "TCH/F", "TCH/H or TCH/F")
_AVAILABLE = _one_of("not available", "available")
# For the values that the codec holds as bare numbers, or whose name alone would mislead.
_MEANINGS: dict[str, Callable[[Any], str]] = {
    "a5_1_missing": _one_of("available", "not available"),
    "a5_2": _AVAILABLE,
    "a5_3": _AVAILABLE,
    "barred": _one_of("not barred", "barred"),
    "channel_needed": _CHANNEL_NEEDED,
    "channels_needed": lambda code: f"{_CHANNEL_NEEDED(code & 3)}; {_CHANNEL_NEEDED(code >> 2)}",
    "imeisv_request": _one_of("without IMEISV", "with IMEISV"),
    "msc_release_99": _one_of("R98 or older", "R99 or later"),
    "page_mode": _one_of("normal", "extended", "paging reorganization", "same as before"),
    "pcs_band": _one_of("1800", "1900"),
    "reestablishment_forbidden": _one_of("re-establishment allowed", "no re-establishment"),
    "revision": _one_of("phase 1", "phase 2", "R99 or later"),
    "rf_power": lambda code: f"class {code + 1}" if code < 5 else str(code),
    "setting": lambda code: f"start A5/{(code >> 1) + 1}" if code & 1 else "no ciphering",
    "updating_type": _updating_type,
    "valid": _one_of("not valid", "valid"),
}
_MEANINGS_WITHIN = {("GroupCallReference", "vgcs"): _one_of("VBS", "VGCS")}


def element_name(field: str, within: str = "") -> str:
    """`within` is the name of the message, or of the class of the element, that has the field."""
    for name, places in _NAMES_WITHIN.get(field, {}).items():
        if within in places.split(", "):
            return name
    if field in _NAMES:
        return _NAMES[field]
    stem, _, number = field.rpartition("_")
    if stem and number.isdigit():
        return f"{element_name(stem, within)} {number}"
    words = _with_acronyms(field.replace("_", " "))
    return words[:1].upper() + words[1:]


def named_elements(record: Any) -> list[Element]:
    """The elements that are present in a message, or the parts of a structured element."""
    return list(_elements(record, getattr(record, "NAME", type(record).__name__)))


def _elements(record: Any, within: str) -> Iterator[Element]:
    for field in (each.name for each in fields(record) if each.repr):
        value, name = getattr(record, field), element_name(field, within)
        if value is None or value == () or value == b"":
            continue
        meaning = _MEANINGS_WITHIN.get((within, field)) or _MEANINGS.get(field)
        if meaning and isinstance(value, int) and not isinstance(value, Code):
            yield Element(field, name, meaning(value))
        elif _has_parts(value):
            yield Element(field, name, named_elements(value))
        elif isinstance(value, tuple) and all(map(_has_parts, value)):
            yield from (Element(field, name, named_elements(each)) for each in value)
        else:
            yield Element(field, name, _text(value))


def _has_parts(value: object) -> bool:
    """A value with a text of its own, such as an identity, is shown whole."""
    return isinstance(value, Value) and type(value).__str__ is Value.__str__


def _text(value: object) -> str:
    return _with_acronyms(show(value)) if isinstance(value, Code) else show(value)


def _with_acronyms(words: str) -> str:
    return _ACRONYM.sub(lambda found: found[0].upper(), words)
