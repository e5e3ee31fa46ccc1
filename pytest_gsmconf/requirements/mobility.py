"""The entries of the table for clause 26.7. A requirement such as 1.3 counts under 1."""

from .entries import OTHER, Faults, Table, Unseen
from .notes import Noted, Trait, after_last_row


def _barred(*, update: int, paging: int | None, call: int, detach: int) -> Faults:
    """What an MS in limited service must not do, by the step that sees it."""
    return {
        "barred-ms-updates-periodically": update,
        **({"deleted-tmsi-answered": paging} if paging else {}),
        "calls-unregistered": call,
        "short-message-unregistered": call,
        "supplementary-service-unregistered": call,
        "group-call-unregistered": call,
        "detaches-unregistered": detach,
    }


def _deleted_but_named(step: int) -> Faults:
    return {"emergency-call-by-deleted-tmsi": step, "emergency-call-with-cksn": step}


_NO_EMERGENCY_CALL = "no-emergency-call-unregistered"
_IN_NEW_AREA = "barred-ms-updates-in-new-area"

ENTRIES: Table = {
    "26.7.1": {
        1: {"tmsi-command-unanswered": 8},
        2: {"tmsi-lost-at-switch-off": 14, "tmsi-lost-with-power": 14},
        3: {"tmsi-command-not-stored": 14},
    },
    "26.7.2.1": {1: {"wrong-sres": 6}, 2: {"cksn-not-stored": 11}},
    "26.7.2.2": {
        1: {**_barred(update=25, paging=10, call=13, detach=27), _IN_NEW_AREA: 25},
        2: {_NO_EMERGENCY_CALL: 15, "emergency-call-by-imsi": 17},
        3: {"registration-not-deleted": 31, "emergency-call-with-cksn": 17},
    },
    "26.7.2.3": {1: {"wrong-sres": 6}},
    "26.7.2.4": {1: {"mac-not-checked": 6, "wrong-imsi": 8, "wrong-sres": 10}},
    "26.7.2.5": {1: {"sequence-not-checked": 6, "wrong-auts": 6, "wrong-sres": 8}},
    "26.7.3.1": {
        1: {"wrong-imsi": 6},
        2: {"wrong-tmsi": 8},
        3: {"wrong-imei": [6, 12]},
        4: {"wrong-imeisv": 8},
    },
    "26.7.3.2": {
        1: {"short-imsi-padded": 4, "tmsi-outlasts-imsi": 27},
        OTHER: {
            "power-class-in-paging-response": 4,
            "power-class-in-reestablishment": 11,
            "power-class-in-detach": 27,
            "power-class-in-service-request": 45,
        },
    },
    "26.7.4.1": {
        1: {"first-tmsi-kept": 9},
        2: {"tmsi-deleted-by-bare-accept": 20},
        3: {"tmsi-outlasts-imsi": 31},
        4: {"si2ter-spoils-cell": 2},
    },
    "26.7.4.2.1": {
        1: {
            **_barred(update=10, paging=14, call=16, detach=26),
            _IN_NEW_AREA: 10,
            "invalid-imsi-answered": 12,
        },
        2: {_NO_EMERGENCY_CALL: 18, "emergency-call-by-imsi": 20},
        3: {"registration-not-deleted": 30, "emergency-call-with-cksn": 20},
    },
    "26.7.4.2.2": {
        1: {
            **_barred(update=10, paging=None, call=26, detach=12),
            "forbidden-plmn-not-stored": [14, 16],
            "switch-off-detaches-unregistered": [27, 17],
        },
        2: {"no-plmn-after-forbidden": [17, 30], _NO_EMERGENCY_CALL: 18},
        3: {"forbidden-plmn-not-selectable": 10},
        4: {"emergency-call-by-imei": 20},
    },
    "26.7.4.2.3": {
        1: _barred(update=8, paging=10, call=12, detach=22),
        2: {_NO_EMERGENCY_CALL: 14, "forbidden-areas-outlast-power": 24},
        OTHER: _deleted_but_named(16),
    },
    "26.7.4.2.4": {
        1: {
            **_barred(update=8, paging=15, call=17, detach=9),
            "barred-ms-updates-periodically": [8, 47],
        },
        2: {_NO_EMERGENCY_CALL: 19, "home-plmn-not-preferred": 16},
        3: {"forbidden-areas-outlast-power": 11},
        4: {"one-forbidden-area": [13, 47]},
        OTHER: {"update-without-tmsi": 4},
    },
    "26.7.4.3.1": Noted(
        {
            1: {"channel-request-not-repeated": 2},
            2: {"t3213-early": 4},
            3: {"t3213-late": 5},
            4: {"needless-update-repeated": 14},
        },
        Trait.TIMES_CAMPING,
    ),
    "26.7.4.3.2": Noted(
        {
            1: {"t3211-early": 7, "t3211-late": 8, "registration-not-deleted": 10},
            2: {"deleted-tmsi-answered": 32, "detaches-unregistered": 35},
            3: {"emergency-call-by-imei": 55},
            4: {"call-sets-off-no-update": 74},
            5: Unseen("no step pages by the IMSI"),
            6: {"new-cell-sets-off-no-update": 90},
            OTHER: {
                "radio-link-timeout-late": 11,
                "channel-kept-after-abort": 51,
                "stored-call-as-emergency": 82,
            },
        },
        Trait.TIMES_CAMPING,
    ),
    "26.7.4.3.3": Noted(
        {
            1: {"attempts-outlast-t3212": 30},
            2: {_NO_EMERGENCY_CALL: 59},
            3: {"call-sets-off-no-update": 99},
            4: {"new-cell-sets-off-no-update": 139},
            OTHER: {
                "radio-link-timeout-late": 11,
                "channel-kept-after-abort": 18,
            },
        },
        Trait.TIMES_CAMPING,
    ),
    "26.7.4.3.4": Noted(
        {
            1: {"failed-update-ends-service": 9, "periodic-update-outlasts-call": 13},
            2: {"attach-outlasts-call": 32},
            3: {"periodic-update-repeated-as-normal": 41, "attempts-not-counted": 56},
            4: {"call-sets-off-no-update": 82},
            5: {"attach-repeated-as-normal": 106},
            6: {"call-sets-off-no-attach": 153},
            OTHER: {"radio-link-timeout-late": 23, "stored-call-as-emergency": 90},
        },
        Trait.TIMES_CAMPING,
    ),
    "26.7.4.4": {1: {"t3240-early": 7, "t3240-late": 7, "t3240-slightly-late": 7}},
    "26.7.4.5.1": {
        1: {"t3212-restarts-on-change": 8},
        2: {"t3212-late-after-switch-on": 17},
        3: Unseen("the specification leaves it to a declaration"),
    },
    "26.7.4.5.2": {1: {"t3212-outlasts-call": 8}, 2: {"t3212-outlasts-paging": 22}},
    "26.7.4.5.3": {1: {"t3212-early": 8, "t3212-late": 8}},
    "26.7.4.5.4.1": {1: {"one-plmn-search": 9}},
    "26.7.4.5.4.2": {1: {"plmn-search-in-manual-mode": 15}},
    "26.7.4.5.4.3": {1: {"plmn-search-early": 9, "plmn-search-late": 10}},
    "26.7.4.5.4.4": {
        1: {"plmn-search-crosses-border": 10, "plmn-search-late": 10, "home-after-better-plmn": 9}
    },
    "26.7.4.5.4.5": {1: {"plmn-search-crosses-border": 9, "plmn-search-takes-worse": 9}},
    "26.7.4.5.4.6": {1: {"equivalent-home-ends-search": 10, "home-after-better-plmn": 9}},
    "26.7.4.6": {
        1: {"t3212-lost-out-of-service": 16},
        2: {"t3212-of-forbidden-cell": 9},
        3: {"updates-on-return": 9},
    },
    "26.7.5.3": {1: {"service-accept-ignored": "A6"}},
    "26.7.5.4": {
        1: {
            "setup-after-service-reject": 6,
            "service-reject-ends-link": 6,
            "call-asked-for-again": 6,
            "request-while-awaiting-release": 6,
        }
    },
    "26.7.5.5": {
        1: {"request-without-tmsi": 4},
        2: {
            "service-reject-ends-link": 5,
            "unknown-in-vlr-ends-link": 5,
            "request-while-awaiting-release": 5,
        },
        3: {"unknown-in-vlr-ignored": 7},
    },
    "26.7.5.6": {1: {"t3230-late": 7, "t3230-ends-link": 5, "request-while-awaiting-release": 5}},
    "26.7.5.7.1": {
        1: {"abort-unknown": 9, "request-while-awaiting-release": 9},
        2: {**_barred(update=14, paging=16, call=18, detach=28), _IN_NEW_AREA: 14},
        3: {_NO_EMERGENCY_CALL: 20},
        4: {"registration-not-deleted": 32, **_deleted_but_named(22)},
    },
    "26.7.5.8.1": {1: {"follow-on-unbidden": 7}},
    "26.7.5.8.2": {1: {"no-follow-on": "A6"}},
    "26.7.5.8.3": Noted(
        {
            1: {"follow-on-always-requested": 4},
            2: {"follow-on-without-call": 7},
            3: {"no-call-after-update": "A9"},
        },
        after_last_row("CONNECT"),
    ),
}
