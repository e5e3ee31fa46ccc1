"""The entries of the table for clause 26.8."""

from .entries import OTHER, Faults, Requirements, Table, Under, answer, ciphered, null_state, timer
from .notes import Noted, Trait


def _hung_up(step: int = 2, *more: str) -> Requirements:
    withheld = {**answer("no-disconnect", step)[1], **dict.fromkeys(more, step)}
    return {1: withheld, OTHER: {"wrong-coding-standard": step}}


def _tones(speech: str, other: str) -> Requirements:
    """By the letters of the two branches."""
    return {
        1: {
            "tones-refused": f"{speech}2",
            "tones-on-wrong-calls": [f"{speech}2", Under("data-only", f"{other}2")],
            "tones-muted": f"{speech}2",
            "status-wrong-state": f"{speech}4",
            "u12-without-speech": Under("data-only", f"{other}2"),
        }
    }


def _assigned(step: int) -> Requirements:
    """The link is expected at step 2, and the state at `step`."""
    wrong = {"assignment-ignored": 2, "assignment-to-wrong-timeslot": 2}
    return {1: wrong | {"channel-change-enters-u10": step}}


_RELEASED: Requirements = {
    1: {"no-release-complete": 2, "release-keeps-call": 4},
    2: {**null_state(4), "no-disc-after-call": 6, "release-left-to-t3240": 6},
}
_COMPLETED: Requirements = {1: {"release-complete-ignored": 3}, 2: null_state(3)}
_DISCONNECTED = answer("disconnect-ignored")
_CONNECTED = answer("no-connect-acknowledge")
_UNKNOWN: Requirements = {
    1: {"unknown-message-ignored": 2, "unknown-message-with-wrong-cause": 2},
    OTHER: {"unknown-message-ends-call": 4},
}
_NULL_WHEN_IDLE: Faults = {"deaf-after-link-failure": 4, **null_state(8)}
_LINK_FAILED: Requirements = {
    1: {"reestablishes-in-any-state": 2, "call-outlives-link": 8, **_NULL_WHEN_IDLE}
}
_ACTS_ON_WRONG_ANSWER: Faults = {
    "wrong-answer-clears-call": 18,
    "wrong-answer-resumes-downlink": 18,
    "traffic-on-wrong-answer": 18,
    "wrong-answer-triggers-enquiry": 18,
}


ENTRIES: Table = {
    "26.8.1.2.1.1": {
        1: {"wrong-service-type": 3, "dial-ignored": 1, "first-dial-lost": 1},
        OTHER: {"wrong-establishment-cause": 1},
    },
    "26.8.1.2.2.1": {
        1: {"setup-after-service-reject": 3, "call-outlives-its-request": 3},
        OTHER: null_state(3),
    },
    "26.8.1.2.2.2": {
        1: {"service-accept-ignored": 2, "wrong-called-number": 2, "setup-enters-u3": 4},
        OTHER: {"setup-without-dtmf": 2, "telephony-with-fax-hlc": 2, "telephony-with-data-llc": 2},
    },
    "26.8.1.2.2.3": {1: _NULL_WHEN_IDLE},
    "26.8.1.2.3.1": {1: {"call-proceeding-ignored": 3}},
    "26.8.1.2.3.2": {**_COMPLETED, 3: {"link-released-unasked": [2, 3]}},
    "26.8.1.2.3.3": {1: {**timer("t303", 2), "status-wrong-state": 4}},
    "26.8.1.2.3.4": _LINK_FAILED,
    "26.8.1.2.3.5": {1: {"alerting-ignored": 3}},
    "26.8.1.2.3.6": _CONNECTED,
    "26.8.1.2.3.7": _UNKNOWN,
    "26.8.1.2.4.1": {1: {"alerting-ignored": 3}},
    "26.8.1.2.4.2": {**_CONNECTED, 2: {"alerting-tone-goes-on": 1}},
    "26.8.1.2.4.3": {
        1: {"progress-enters-u4": 3},
        2: {"progress-keeps-t310": 4, "queueing-keeps-t310": 4},
    },
    "26.8.1.2.4.4": {
        1: {
            "announcement-on-wrong-calls": [1, Under("data-only", 1)],
            "announcement-only-for-8": 1,
        },
        2: {"progress-keeps-t310": 4},
    },
    "26.8.1.2.4.5": _tones("B", "C"),
    "26.8.1.2.4.6": _DISCONNECTED,
    "26.8.1.2.4.7": {**_RELEASED, 3: {"link-released-unasked": [3, 4]}},
    "26.8.1.2.4.8": _hung_up(2, "hang-up-left-to-timers"),
    "26.8.1.2.4.9": _assigned(4),
    "26.8.1.2.4.10": {1: {**timer("t310", 2), "status-wrong-state": 4}},
    "26.8.1.2.4.11": _LINK_FAILED,
    "26.8.1.2.4.12": _UNKNOWN,
    "26.8.1.2.4.13": {1: {"no-alerting-tone": 1, "status-wrong-state": 3}},
    "26.8.1.2.5.1": {
        **_CONNECTED,
        OTHER: {"alerting-tone-goes-on": 2, "alerting-cadence-goes-on": 2},
    },
    "26.8.1.2.5.2": _hung_up(),
    "26.8.1.2.5.3": _tones("A", "B"),
    "26.8.1.2.5.4": _DISCONNECTED,
    "26.8.1.2.5.5": _RELEASED,
    "26.8.1.2.5.6": _LINK_FAILED,
    "26.8.1.2.5.7": _assigned(4),
    "26.8.1.2.5.8": _UNKNOWN,
    "26.8.1.2.6.1": _hung_up(),
    "26.8.1.2.6.2": _RELEASED,
    "26.8.1.2.6.3": _tones("A", "B"),
    "26.8.1.2.6.4": _DISCONNECTED,
    "26.8.1.2.6.5": _COMPLETED,
    "26.8.1.2.6.6": {
        1: {
            "second-setup-ignored": "B2",
            "waiting-call-not-busy": "B2",
            "refusal-with-wrong-cause": Under("speech-only", "A2"),
        },
        2: {"second-setup-ends-call": 6},
    },
    "26.8.1.2.6.7": {1: {"no-release-complete": 2, "release-keeps-call": 2}},
    "26.8.1.2.7.1": _DISCONNECTED,
    "26.8.1.2.7.2": _RELEASED,
    "26.8.1.2.7.3": {1: {**timer("t305", 2), "t305-changes-cause": 2, "status-wrong-state": 4}},
    "26.8.1.2.7.4": _LINK_FAILED,
    "26.8.1.2.7.5": _UNKNOWN,
    "26.8.1.2.8.1": answer("hang-up-in-u12-ignored"),
    "26.8.1.2.8.2": _RELEASED,
    "26.8.1.2.8.3": _LINK_FAILED,
    "26.8.1.2.8.4": _UNKNOWN,
    "26.8.1.2.9.1": {1: {**timer("t308", 2), "first-t308-ends-call": 4}},
    "26.8.1.2.9.2": Noted(
        {
            1: {
                "second-t308-repeats-release": 7,
                **timer("second-t308", 7),
                "second-t308-short": 7,
            },
            2: {"t3240-late": 7, **null_state(14)},
            OTHER: timer("t308", 2),
        },
        Trait.SHORT_TIME_TO_CAMP,
    ),
    "26.8.1.2.9.3": {1: {"release-keeps-call": 3, "crossing-release-answered": 3, **null_state(3)}},
    "26.8.1.2.9.4": {1: {"release-complete-ignored": 3, **null_state(3)}},
    "26.8.1.2.9.5": _LINK_FAILED,
    "26.8.1.3.1.1": {
        1: {"any-bearer-accepted": 10, "refusal-with-wrong-cause": 10, **null_state(12)},
        OTHER: {**ciphered(8), "stuck-sequence-number": 10, "paging-ignored": 2},
    },
    "26.8.1.3.2.1": {1: {"refusal-ignored": 2, "refusal-with-wrong-cause": 2, **null_state(4)}},
    "26.8.1.3.3.1": {
        1: {"stays-in-u9": "B1", "alerting-keeps-u9": "B3", "no-connect": Under("data-only", "A1")}
    },
    "26.8.1.3.3.2": {1: {"assignment-ignored": 2, "stays-in-u9": 4, "alerting-keeps-u9": 6}},
    "26.8.1.3.3.4": _DISCONNECTED,
    "26.8.1.3.3.5": _RELEASED,
    "26.8.1.3.3.6": _LINK_FAILED,
    "26.8.1.3.3.7": _UNKNOWN,
    "26.8.1.3.4.1": answer("no-connect"),
    "26.8.1.3.4.2": _hung_up(),
    "26.8.1.3.4.3": answer("u12-without-speech"),
    "26.8.1.3.4.4": _RELEASED,
    "26.8.1.3.4.5": _LINK_FAILED,
    "26.8.1.3.4.6": _UNKNOWN,
    "26.8.1.3.4.7": _assigned(5),
    "26.8.1.3.4.8": _COMPLETED,
    "26.8.1.3.5.1": {1: {"connect-acknowledge-ignored": 5}},
    "26.8.1.3.5.2": {1: {**timer("t313", 3), "status-wrong-state": 5}},
    "26.8.1.3.5.3": _hung_up(4, "hang-up-left-to-timers"),
    "26.8.1.3.5.4": {
        1: {
            "tones-refused": "A3",
            "disconnect-ignored": "A3",
            "u12-without-speech": Under("data-only", "B2"),
        }
    },
    "26.8.1.3.5.5": _DISCONNECTED,
    "26.8.1.3.5.6": _RELEASED,
    "26.8.1.3.5.7": _LINK_FAILED,
    "26.8.1.3.5.8": _assigned(4),
    "26.8.1.3.5.9": _UNKNOWN,
    "26.8.1.4.1.1": {
        1: {"no-start-dtmf": 1, "dtmf-on-sacch": 1},
        2: {"wrong-dtmf-digit": 1},
        OTHER: {"no-stop-dtmf": 5, "dtmf-indication-goes-on": 6, "dtmf-reject-ends-call": 13},
    },
    "26.8.1.4.2.1": {1: {"notify-ends-call": 3}},
    "26.8.1.4.3.1": {
        1: {"assignment-ends-call": 4, "handover-ends-call": 12},
        OTHER: {"wrong-handover-reference": 6, "three-access-bursts": 9, "five-access-bursts": 10},
    },
    "26.8.1.4.3.2": {
        1: {"handover-ends-call": 5, "assignment-ends-call": 10},
        OTHER: {"wrong-handover-reference": 2, "no-way-back": 3},
    },
    "26.8.1.4.4.1": {
        1: dict.fromkeys(
            ("modify-ignored", "any-modify-accepted", "modify-reject-with-new-mode"), "2a"
        ),
        2: dict.fromkeys(("modify-ignored", "any-modify-accepted"), Under("speech-only", "2b")),
    },
    "26.8.1.4.5.1": {
        1: {"modify-with-old-mode": 16, "modify-keeps-u10": 18, "traffic-in-u26": 18},
        2: {"modify-complete-ignored": 24, "silent-after-u26": 25},
    },
    "26.8.1.4.5.2": {1: {"modify-reject-ignored": 18, "silent-after-u26": 18}},
    "26.8.1.4.5.3": {1: {"any-modify-complete-taken": 18, **_ACTS_ON_WRONG_ANSWER}},
    "26.8.1.4.5.4": {1: {"any-modify-reject-taken": 18, **_ACTS_ON_WRONG_ANSWER}},
    "26.8.1.4.5.5": {1: {**timer("t323", 17), "t323-with-wrong-cause": 17}},
    "26.8.1.4.5.6": {
        1: {"channel-change-enters-u10": 19},
        2: {"modify-complete-ignored": 22, "silent-after-u26": 22},
    },
    "26.8.1.4.5.7": {1: {"no-way-back": 18, "channel-change-enters-u10": 20}},
    "26.8.1.4.5.8": {1: {"unknown-message-ignored": 17, "unknown-message-with-wrong-cause": 17}},
    "26.8.1.4.5.9": {1: {"release-complete-ignored": 21}, 2: null_state(21)},
    "26.8.2.1": {
        1: {
            "no-reestablishment": 3,
            "reestablishment-with-new-area": 5,
            "update-before-reestablishment": 3,
        },
        2: {"silent-after-reestablishment": 11, "t3230-outlasts-reestablishment": 11},
        OTHER: {"request-without-tmsi": 1, "t3230-outlasts-request": 2},
    },
    "26.8.2.2": {
        1: {"reestablishes-where-forbidden": 3, "no-radio-link-timeout": 3, "call-outlives-link": 3}
    },
    "26.8.2.3": {
        1: {
            "reestablishes-in-any-state": 16,
            "no-radio-link-timeout": 16,
            "call-outlives-link": 16,
        },
        OTHER: {
            **ciphered(8),
            "stuck-sequence-number": 6,
            "service-request-repeated": 10,
            "telephony-with-fax-hlc": 10,
        },
    },
    "26.8.3": {
        1: {
            "user-user-refused": 1,
            "user-user-disconnect-ignored": 4,
            "muted-at-connect-acknowledge": 2,
            "user-user-mutes-for-a-time": 2,
        }
    },
}
