"""Telling the proformas apart, as their item numbers collide."""

import re

from ..catalogue import GSM_PROFORMA, UMTS_PROFORMA

OURS = (GSM_PROFORMA, UMTS_PROFORMA)
_NAMES = {
    GSM_PROFORMA: re.compile(r"(?<!\d)51[._ ]?010(?![-_ ]?[3-9](?![\d.]))"),
    UMTS_PROFORMA: re.compile(r"(?<!\d)34[._ ]?123"),
}
_SPECIFICATION = r"(?:[2-5]\d\.\d{3}|102[ .]\d{3})"
_PART = re.compile(rf"(?<![\d.]){_SPECIFICATION}-\d(?!\d)")
_WHOLE = re.compile(rf"(?:3GPP |ETSI )?(?:T[SR] ?)?({_SPECIFICATION})")
_HEADLINE = re.compile(rf"(?:P?ICS\W+)?(?:3GPP |ETSI )?(?:TS ?)?{_SPECIFICATION}-\d")


def named_in(title: str) -> str | None:
    """The one specification that a title or a sheet's name gives, be it ours or another."""
    ours = [proforma for proforma, name in _NAMES.items() if name.search(title)]
    if ours:
        return ours[0] if len(ours) == 1 else None
    if part := _PART.search(title):
        return part[0]
    whole = _WHOLE.fullmatch(title)
    return whole[1] if whole else None


def is_headline(text: str) -> bool:
    """Whether text amid the rows opens another proforma, rather than cites one in a note."""
    return bool(_HEADLINE.match(text))


def may_be_ours(sheet_name: str) -> bool:
    return named_in(sheet_name) in (*OURS, None)


def of_mnemonic(mnemonic: str) -> str:
    is_umts = mnemonic.lower().startswith(("pc_", "ps_", "px_"))
    return UMTS_PROFORMA if is_umts else GSM_PROFORMA
