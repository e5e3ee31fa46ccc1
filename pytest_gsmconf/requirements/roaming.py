"""The entries of the table for 26.7.4.5.5, 26.7.5.7.2 and 26.7.6, by their test requirements."""

from .entries import Table

ROAMING: Table = {
    "26.7.4.5.5.1": {
        1: {"registered-plmn-passed-over": "c"},
        2: dict.fromkeys(
            ("one-region-searched", "each-mcc-a-country", "plmn-search-early", "plmn-search-late"),
            "d",
        ),
        3: {"plmn-selector-ignored-without-service": "f", "short-mnc-not-stored": "f"},
    },
    "26.7.4.5.5.2": {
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
    "26.7.4.5.5.3": {
        1: {"no-attach-when-roaming": "c"},
        2: {"one-region-searched": "f", "short-mnc-not-stored": "f"},
    },
    "26.7.4.5.5.4": {
        1: {"manual-mode-left": "c"},
        2: {"one-region-searched": "d"},
        3: {"plmn-selector-reversed": "f", "short-mnc-not-stored": "f"},
    },
    "26.7.5.7.2": {
        1: {
            "abort-unknown": 6,
            "abort-clears-call": 6,
            "aborted-call-redialled": 6,
            "any-abort-deletes-tmsi": 10,
        }
    },
    "26.7.6.1.1": {
        1: {"network-time-ignored": 7, "time-zone-unsigned": 25, "summer-time-kept": 43}
    },
}
