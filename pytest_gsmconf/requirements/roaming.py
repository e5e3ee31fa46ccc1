"""The entries of the table for 26.7.4.5.5, 26.7.5.7.2 and 26.7.6, by their test requirements."""

from .entries import Table
from .notes import MayPass, Noted, Trait, Way

ENTRIES: Table = {
    "26.7.4.5.5.1": Noted(
        {
            1: {"registered-plmn-passed-over": "c"},
            2: dict.fromkeys(
                (
                    "one-region-searched",
                    "each-mcc-a-country",
                    "plmn-search-early",
                    "plmn-search-late",
                ),
                "d",
            ),
            3: {"plmn-selector-ignored-without-service": "f", "short-mnc-not-stored": "f"},
        },
        Trait.NAMES_ITS_BANDS,
    ),
    "26.7.4.5.5.2": Noted(
        {
            1: {"registered-plmn-passed-over": "c"},
            2: dict.fromkeys(
                (
                    "one-region-searched",
                    "refusing-plmn-tried-again",
                    "refusing-plmn-forbidden-briefly",
                    "short-mnc-not-stored",
                ),
                "e",
            ),
        },
        Trait.NAMES_ITS_BANDS,
    ),
    "26.7.4.5.5.3": Noted(
        {
            1: {"no-attach-when-roaming": "c"},
            2: {"one-region-searched": "f", "short-mnc-not-stored": "f"},
        },
        Trait.NAMES_ITS_BANDS,
    ),
    "26.7.4.5.5.4": Noted(
        {
            1: {"manual-mode-left": "c"},
            2: {"one-region-searched": "d"},
            3: {"plmn-selector-reversed": "f", "short-mnc-not-stored": "f"},
        },
        Trait.NAMES_ITS_BANDS,
    ),
    "26.7.5.7.2": Noted(
        {
            1: {
                "abort-unknown": 6,
                "abort-clears-call": 6,
                "abort-ignored": 6,
                "abort-brings-enquiry": 6,
                "aborted-call-redialled": 6,
                "any-abort-deletes-tmsi": 10,
            }
        },
        MayPass(
            "CM SERVICE REQUEST",
            "TS 24.008 4.5.1.1: once it has one connection, the MS may ask for another",
            (Way.REPEAT_NUMBERED,),
        ),
    ),
    "26.7.6.1.1": Noted(
        {1: {"network-time-ignored": 7, "time-zone-unsigned": 25, "summer-time-kept": 43}},
        Trait.LACKS_AT_COMMAND,
    ),
}
