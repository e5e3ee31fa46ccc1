"""The entries of the table for clause 26.5."""

from .entries import OTHER, Table, Under
from .notes import ONLY_KEEPS_CONNECTION, Noted, Trait, after_last_row

_NOT_REQUIRED = "comprehension-never-required"
_OBEYED = "invalid-rr-reported-and-obeyed"
_AS_INVALID = "unknown-element-clears-with-96"
_ENQUIRES = "error-triggers-enquiry"
_SENDS_CLASSMARK = "skipped-message-triggers-classmark"
_UNKNOWN_IN_CC = "unknown-element-spoils-cc"

ENTRIES: Table = {
    "26.5.1": {1: {"unknown-protocol-as-cc": 2, "unknown-protocol-ends-connection": 2}},
    "26.5.2.1.1": {1: {"skip-indicator-unread-on-ccch": 2}},
    "26.5.2.1.2": {
        1: {
            "skip-indicator-unread-on-ccch": 4,
            "skip-indicator-unread-in-rr": [13, 14],
            _SENDS_CLASSMARK: 14,
        }
    },
    "26.5.2.2": Noted(
        {1: {"skip-indicator-unread-in-mm": 3, _SENDS_CLASSMARK: 3}}, ONLY_KEEPS_CONNECTION
    ),
    # The text has a, b1, b2, b3 and c.
    "26.5.2.3": {
        1: {"null-state-with-wrong-cause": 2},
        2: {"stray-release-complete-answered": 6},
        3: {"setup-with-ti-flag-refused": 10},
        4: {"second-setup-answered": 14, "second-setup-triggers-enquiry": 14},
        5: {"ti-111-taken": 18},
    },
    "26.5.3.1": {
        1: {
            "unknown-message-ignored": 2,
            "unknown-message-with-wrong-cause": 2,
            "unknown-message-ends-call": 4,
            _ENQUIRES: 4,
        }
    },
    "26.5.3.2": {1: {"undefined-mm-type-ignored": 2}},
    "26.5.3.3": Noted(
        {1: {"undefined-rr-type-ignored": 2}},
        ONLY_KEEPS_CONNECTION,
        after_last_row("ALERTING"),
        after_last_row("CONNECT"),
    ),
    "26.5.3.4": {
        1: {"wrong-state-as-unknown-type": 2, _ENQUIRES: 4},
        OTHER: {"status-from-a-network": 2},
    },
    "26.5.4.1": Noted(
        {1: {"last-identity-counts": 5}}, Trait.SHORT_TIME_TO_CAMP, Trait.FORBIDS_UPDATES
    ),
    "26.5.5.1.1.1": {1: {"release-needs-its-cause": 6}},
    "26.5.5.1.1.2": {1: {"invalid-rr-unreported": 6, _OBEYED: 6}},
    "26.5.5.1.2": {1: {"invalid-rr-unreported": 2, _OBEYED: 2, _NOT_REQUIRED: 2}},
    "26.5.5.2.1": {1: {"reserved-identity-answered": 2}},
    "26.5.5.2.2": Noted(
        {1: {"reserved-identity-answered": 2}},
        after_last_row("ALERTING"),
        after_last_row("CONNECT"),
    ),
    "26.5.5.2.3": Noted({1: {_NOT_REQUIRED: 6}}, Trait.FORBIDS_UPDATES),
    "26.5.5.3.1.1": {1: {"invalid-cc-unreported": 2}},
    "26.5.5.3.1.2": {1: {"invalid-cc-unreported": 2, _ENQUIRES: 4}},
    "26.5.5.3.2": {1: {"invalid-cc-unreported": 2, _NOT_REQUIRED: 2, _ENQUIRES: 4}},
    "26.5.6.1.1": Noted({1: {"unknown-element-spoils-mm": 6}}, Trait.FORBIDS_UPDATES),
    "26.5.6.1.2": Noted({1: {"unknown-element-spoils-mm": 6}}, Trait.FORBIDS_UPDATES),
    "26.5.6.2.1": {1: {_UNKNOWN_IN_CC: 3}},
    "26.5.6.2.2": {1: {_UNKNOWN_IN_CC: 2, _AS_INVALID: 2}},
    "26.5.6.2.3": {1: {_UNKNOWN_IN_CC: 4, _AS_INVALID: 4}},
    "26.5.6.2.4": {1: {_UNKNOWN_IN_CC: 4}},
    "26.5.6.3": {1: {"unknown-element-spoils-rr": 6}},
    "26.5.7.1.1": {1: {"spare-bits-spoil-paging": 2}},
    "26.5.7.1.2": {1: {"spare-bits-spoil-bcch": 2}},
    "26.5.7.1.3": Noted(
        {1: {"spare-bits-spoil-grant": 4, "reject-with-spare-bits-dropped": 10}},
        Trait.SHORT_TIME_TO_CAMP,
    ),
    "26.5.7.1.4": {1: {"spare-bit-spoils-assignment": 11}},
    "26.5.7.2": {1: {"spare-bits-spoil-message": 6, "spare-bit-in-identity-type": 8}},
    "26.5.7.3": {
        1: {
            "spare-bits-spoil-message": "18A",
            "spare-bits-clear-with-96": ["18A", Under("data-only", "17B")],
        }
    },
}
