"""The entries of the table for clause 26.14."""

from .entries import OTHER, Table, Under, Unseen
from .notes import ONLY_KEEPS_CONNECTION, MayPass, Noted, Trait, Way

ENTRIES: Table = {
    "26.14.1.1": Noted(
        {
            1: {
                "nch-not-read": 4,
                "wrong-group-indicated": 4,
                "in-band-notification-ignored": 24,
                "no-indication-without-channel": 10,
            },
            2: {
                "group-on-wrong-timeslot": 6,
                "group-call-muted": 6,
                "channel-description-ignored": 6,
                "in-band-channel-misread": 49,
            },
            3: {"no-notification-response": 12},
            4: {
                "inactive-group-indicated": 2,
                "inactive-group-joined": 2,
                "inactive-group-alerts": 2,
                "inactive-group-indicated-in-band": 22,
                "absent-group-indicated": 2,
                "ignored-notification-mutes": 22,
                "inactive-group-draws-classmark": 22,
            },
            OTHER: {
                "transmits-on-group-channel": 6,
                "group-release-ignored": 9,
                "classmark-denies-groups": 14,
                "paging-response-without-key": "C20",
            },
        },
        ONLY_KEEPS_CONNECTION,
    ),
    "26.14.1.2": {
        1: {
            "nch-in-any-block": 4,
            "nch-not-read": 7,
            "only-first-nch-block": 14,
            "impossible-nch-read": 20,
            "old-nch-still-read": 24,
        },
        OTHER: {"reject-joins": 8},
    },
    "26.14.1.3": {
        1: {"nln-on-pch-ignored": 7},
        2: {"nln-on-sacch-ignored": 15, "nch-always-read": 27},
        3: Unseen("no step changes the NLN status"),
        OTHER: {
            "three-access-bursts": 34,
            "reject-joins": "A8",
            "reject-mutes": 15,
            "time-difference-unasked": 37,
        },
    },
    "26.14.1.4": {
        1: {"not-notified-in-limited-service": 6},
        2: {"responds-in-limited-service": 3},
        3: {"no-listening-in-limited-service": 8},
        4: {"starts-call-in-limited-service": 11},
        OTHER: {"transmits-on-group-channel": 8, "group-release-ignored": 9},
    },
    "26.14.2.1": Noted(
        {
            1: {"in-band-paging-ignored": 3},
            2: {"paging-priority-lost": 3},
            3: {"talker-ignores-pch": 8},
            4: Unseen("no step tells a talker only that it is being paged"),
            OTHER: {"paging-rejection-leaves-call": 4, "preemption-ignored": "B18"},
        },
        Trait.LACKS_AT_COMMAND,
    ),
    "26.14.2.2": {1: {"notification-in-paging-ignored": 5}, OTHER: {"inactive-group-indicated": 3}},
    "26.14.3.1": {1: {"redefinition-ignored": 10}},
    "26.14.3.2": {
        1: {"assignment-ignored": 3},
        2: {"unacknowledged-message-lost": 9},
        3: {"starting-time-ignored": 3},
        4: {"maio-ignored": 3, "hopping-carrier-missing": 3},
        5: {"assignment-slow": 8},
        6: {
            "talker-does-not-return": 11,
            "new-power-on-old-channel": 12,
            "silent-on-old-channel": 12,
        },
        OTHER: {
            "assigned-power-ignored": 4,
            "power-only-with-starting-time": 9,
            "assignment-with-abnormal-cause": 3,
        },
    },
    "26.14.3.3": {1: {"handover-complete-late": 6}, OTHER: {"time-difference-unasked": 6}},
    "26.14.3.4": Noted(
        {1: {"wrong-handover-reference": 7, "unacknowledged-message-lost": 12}},
        MayPass("SETUP", "TS 24.007 11.2.3.1.3: the MS chooses the TI", (Way.TI_VALUE,)),
    ),
    "26.14.3.5": {1: {"talker-does-not-return": 4}, OTHER: {"new-power-on-old-channel": 4}},
    "26.14.3.6.1": {1: {"talker-reports-no-neighbours": 2, "talker-reports-valid-late": 1}},
    "26.14.4.1": Noted(
        {
            1: {"uplink-free-ignored": 3},
            2: {"busy-uplink-accessed": 11, "uplink-refusal-not-shown": 7},
        },
        Trait.LACKS_AT_COMMAND,
    ),
    "26.14.4.2": Noted(
        {
            1: {
                "uplink-access-slow": 4,
                "third-uplink-access-early": 4,
                "first-uplink-access-not-random": 7,
                "uplink-repetition-not-random": 8,
            },
            2: {"t3130-short": 5, "four-uplink-attempts": 9},
            3: {"any-grant-taken": [14, 15], "uplink-busy-draws-access": 17},
            4: {"grant-not-taken": 31},
            5: {"uic-ignored": 12},
            OTHER: {"imeisv-unasked": 35},
        },
        Trait.LACKS_AT_COMMAND,
    ),
    "26.14.4.3": {
        1: {"three-uplink-replies": 3},
        2: {
            "uplink-access-slow": 3,
            "uplink-reply-late": 2,
            "first-uplink-access-not-random": 5,
            "uplink-repetition-not-random": 6,
        },
        3: {"uic-ignored": 5},
    },
    "26.14.5.1": Noted(
        {
            1: {"group-release-ignored": 1},
            2: {"lost-channel-kept": 17, "listener-link-timeout-long": 17},
            3: {"listener-cannot-leave": 10},
        },
        Trait.SHORT_TIME_TO_CAMP,
    ),
    "26.14.5.2": {
        1: {"uplink-never-released": 2},
        2: {"preemption-ignored": 17},
        3: {"talker-survives-link-failure": 28, "talker-link-timeout-long": 28},
        OTHER: {"talker-falls-silent": 15},
    },
    "26.14.6.1": Noted(
        {
            1: {"no-immediate-setup": 4},
            2: {"no-group-setup": 28},
            3: {"no-speak-prompt": ["A14", "A32"], "silent-caller-keeps-uplink": "A16"},
            OTHER: {"group-priority-wrong": [4, 28], "imeisv-unasked": [8, 27]},
        },
        Trait.LACKS_AT_COMMAND,
    ),
    "26.14.6.2": {1: {"group-setup-with-ti-flag": 6}, 2: {"member-answers-with-ti-0": 17}},
    "26.14.6.3": Noted(
        {
            1: {
                "no-termination-request": 14,
                "t-term-early": ["A15", "B16"],
                "t-term-late": ["B16", Under("vbs-only", "B15")],
                "call-outlives-t-term": "B16",
            }
        },
        MayPass("DISC", "TS 51.010-1: the table has no DISC when Tterm expires", step="B15"),
    ),
    "26.14.6.4": {
        1: {
            "no-termination-request": 23,
            "t-term-early": ["A25", "B26"],
            "t-term-late": "B26",
            "call-outlives-t-term": "B26",
        }
    },
    "26.14.6.5": {1: {"member-terminates": 2}},
    "26.14.6.6": Noted(
        {
            1: {"group-state-stays-u1": 11, "everyone-is-originator": 45},
            2: {"set-parameter-ignored": 19},
        },
        Trait.LACKS_AT_COMMAND,
    ),
    "26.14.6.7": {1: {"group-state-stays-u1": 13}},
    "26.14.7.1": {
        1: {"unknown-group-ti-unreported": [8, 42]},
        2: {"group-ti-7-accepted": [12, 42]},
        3: {"short-group-message-reported": 13},
        4: {"unknown-group-message-unreported": 17, "group-status-without-diagnostics": 17},
        5: {"untimely-group-message-unreported": 19},
        6: {"senseless-group-message-unreported": 21},
    },
    "26.14.7.2": Noted(
        {
            1: {"broken-group-message-unreported": 40},
            2: {"unknown-group-element-refused": 44},
            3: Unseen("no step has an element out of sequence"),
            4: Unseen("no step has a wrongly coded optional element"),
            5: {"any-get-status-answered": "A52"},
            OTHER: {"busy-uplink-accessed": 11},
        },
        Trait.LACKS_AT_COMMAND,
    ),
    "26.14.7.3": {1: {"listener-obeys-i-frames": 18, "listener-starts-ciphering": 8}},
    "26.14.8.1": {
        1: {"no-immediate-setup": 4},
        2: {"no-group-setup": 29},
        3: {"assignment-ignored": 10},
        4: {"transmit-mode-unacknowledged": 31},
        OTHER: {"group-priority-wrong": 4},
    },
    "26.14.9.1": {
        1: {"listener-never-idle": ["A5", "B5"]},
        2: {"listener-never-idle": ["A5", "B5"]},
        3: {"call-not-resumed": ["C4", "D4"]},
        4: {"no-notification-response": "D4"},
        OTHER: {"lost-channel-kept": 3, "listener-link-timeout-long": 3},
    },
    "26.14.9.2": Noted(
        {
            1: {"listener-makes-no-update": 3},
            2: {"listener-never-idle": "A9"},
            3: {"call-not-resumed": ["B7", "C8"]},
            4: {"no-notification-response": "B7"},
            5: {"release-to-group-ignored": 35},
            OTHER: {"update-with-wrong-power-class": 5, "update-by-imsi-with-key": 20},
        },
        Trait.SHORT_TIME_TO_CAMP,
    ),
    "26.14.9.3": {
        1: {"call-follows-to-other-plmn": 9, "call-joined-in-other-plmn": 9},
        OTHER: {"update-with-wrong-power-class": 5},
    },
    "26.14.11.1": Noted({1: {"dispatcher-text-cut": 14}}, Trait.LACKS_AT_COMMAND),
    "26.14.11.2": Noted({1: {"dispatcher-text-cut": 15}}, Trait.LACKS_AT_COMMAND),
    "26.14.11.3": Noted({1: {"dispatcher-digits-dropped": 4}}, Trait.LACKS_AT_COMMAND),
    "26.14.11.4": Noted({1: {"dispatcher-digits-dropped": 4}}, Trait.LACKS_AT_COMMAND),
}
