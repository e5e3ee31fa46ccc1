"""The entries of TS 34.123-1 clause 10."""

from .entries import OTHER, Faults, Requirements, Table, Under, answer, null_state, timer
from .notes import Noted, Trait


def _lost_link(last: int = 5) -> Faults:
    """By the step at which the UE must be quiet."""
    update = ("no-cell-update", "out-of-sync-ignored", "wrong-cell-update-cause")
    idle = ("release-on-ccch-ignored", "call-made-again", "deaf-after-cell-update")
    return {**dict.fromkeys(update, 2), **dict.fromkeys(idle, last)}


def _tones(heard: int) -> Requirements:
    muted = dict.fromkeys(("tones-refused", "tones-on-wrong-calls", "tones-muted"), f"A{heard}")
    return {1: {**muted, "status-wrong-state": f"A{heard + 2}"}}


def _expiry(early_or_late: Faults) -> Requirements:
    """The timer, and then the clearing that it starts."""
    return {1: early_or_late, 2: {"timeout-without-disconnect": 2, "status-wrong-state": 4}}


def _tight(name: str) -> Faults:
    return {f"{name}-early-for-umts": 2, f"{name}-late-for-umts": 2}


_LINK_FAILED: Requirements = {1: {"call-outlives-link": 5}, OTHER: _lost_link()}
_ALERTED: Requirements = {1: {"alerting-ignored": 3}}
_BEARER: Requirements = {1: {"channel-change-enters-u10": 3}, OTHER: {"bearer-setup-ignored": 1}}
_DISCONNECTED = answer("disconnect-ignored")
_HUNG_UP = answer("no-disconnect")
_RELEASE_ANSWERED: Faults = {"no-release-complete": 2, "release-keeps-call": 4}
_CALL_RELEASED: Requirements = {1: {**_RELEASE_ANSWERED, "null-state-with-wrong-cause": 4}}
_RELEASED: Requirements = {1: {**_RELEASE_ANSWERED, **null_state(4)}}
_ENDED: Faults = {"release-complete-ignored": 3, **null_state(3)}
_COMPLETED: Requirements = {1: {"release-complete-needs-cause": 3}, 2: _ENDED}
_HARD_HANDOVER: Faults = {"hard-handover-keeps-frequency": 2, "wrong-rrc-transaction": 2}
_UNKNOWN: Requirements = {
    1: {"unknown-message-ignored": 2, "unknown-message-with-wrong-cause": 2},
    OTHER: {"unknown-message-ends-call": 4},
}

ENTRIES: Table = {
    "10.1.2.1.1": {
        1: {"wrong-service-type": 4, "dial-ignored": 1, "first-dial-lost": 1},
        OTHER: {"wrong-rrc-establishment-cause": 1},
    },
    "10.1.2.2.1": {
        1: {"setup-after-service-reject": "1b", "call-outlives-its-request": 3},
        OTHER: null_state(3),
    },
    "10.1.2.2.2": {1: {"secured-without-setup": 2, "wrong-called-number": 2, "setup-enters-u3": 4}},
    "10.1.2.2.3": {1: {"call-made-again": 4, "setup-on-next-connection": 4}, 2: _lost_link(4)},
    "10.1.2.3.1": {1: {"call-proceeding-ignored": 3}},
    "10.1.2.3.2": {1: _ENDED},
    "10.1.2.3.3": {1: {**_tight("t303"), "timeout-without-disconnect": 2, "status-wrong-state": 4}},
    "10.1.2.3.4": _LINK_FAILED,
    "10.1.2.3.5": _ALERTED,
    "10.1.2.3.6": answer("no-connect-acknowledge"),
    "10.1.2.3.7": _UNKNOWN,
    "10.1.2.4.1": _ALERTED,
    "10.1.2.4.2": {
        1: {
            **answer("no-connect-acknowledge", 3)[1],
            "alerting-tone-goes-on": 2,
            "connect-leaves-user-detached": 5,
        }
    },
    "10.1.2.4.3": {1: {"progress-enters-u4": 3}, 2: {"progress-keeps-t310": 4}},
    "10.1.2.4.4": {
        1: {"announcement-on-wrong-calls": 2, "announcement-only-for-8": 2, "no-uplink-speech": 8},
        2: {"progress-keeps-t310": 5},
    },
    "10.1.2.4.5": _tones(3),
    "10.1.2.4.6": _DISCONNECTED,
    "10.1.2.4.7": _RELEASED,
    "10.1.2.4.8": {1: {**_HUNG_UP[1], "hang-up-left-to-timers": 2}},
    "10.1.2.4.9": _BEARER,
    "10.1.2.4.10": Noted(_expiry(_tight("t310")), Trait.TIMES_AN_ANSWER),
    "10.1.2.4.11": {1: {"call-outlives-link": 4, **_lost_link(4)}},
    "10.1.2.4.12": _UNKNOWN,
    "10.1.2.4.13": {1: {"no-alerting-tone": 1, "status-wrong-state": 3}},
    "10.1.2.5.1": {
        1: {
            **answer("no-connect-acknowledge")[1],
            "alerting-tone-goes-on": 2,
            "alerting-cadence-goes-on": 2,
            "connect-leaves-user-detached": 4,
        }
    },
    "10.1.2.5.2": _HUNG_UP,
    "10.1.2.5.3": _tones(2),
    "10.1.2.5.4": _DISCONNECTED,
    "10.1.2.5.5": _CALL_RELEASED,
    "10.1.2.5.6": _LINK_FAILED,
    "10.1.2.5.7": _BEARER,
    "10.1.2.5.8": _UNKNOWN,
    "10.1.2.6.1": _HUNG_UP,
    "10.1.2.6.2": _CALL_RELEASED,
    "10.1.2.6.3": _tones(2),
    "10.1.2.6.4": _DISCONNECTED,
    "10.1.2.6.5": _COMPLETED,
    "10.1.2.6.6": {
        1: {
            "second-setup-ignored": "B2",
            "waiting-call-not-busy": "B2",
            "refusal-with-wrong-cause": Under("umts-only", "A2"),
        },
        OTHER: {"second-setup-ends-call": 6},
    },
    "10.1.2.7.1": _DISCONNECTED,
    "10.1.2.7.2": _CALL_RELEASED,
    "10.1.2.7.3": {1: {**timer("t305", 2), "t305-changes-cause": 2, "status-wrong-state": 4}},
    "10.1.2.7.4": _LINK_FAILED,
    "10.1.2.7.5": _UNKNOWN,
    "10.1.2.8.1": answer("hang-up-in-u12-ignored"),
    "10.1.2.8.2": _RELEASED,
    "10.1.2.8.3": _LINK_FAILED,
    "10.1.2.8.4": _UNKNOWN,
    "10.1.2.9.1": {1: {**timer("t308", 2), "first-t308-ends-call": 4}},
    "10.1.2.9.2": {
        1: {"second-t308-repeats-release": 7, **timer("second-t308", 7), **null_state(11)},
        OTHER: {"t3240-late": 7, "paging-ignored": 9},
    },
    "10.1.2.9.3": {1: {"release-keeps-call": 3, "crossing-release-answered": 3, **null_state(3)}},
    "10.1.2.9.4": _COMPLETED,
    # T308 ends a call that outlives its link before the 60 s are over.
    "10.1.2.9.5": {1: _lost_link()},
    "10.1.3.1.1": {
        1: {"any-bearer-accepted": 8, "refusal-with-wrong-cause": 8, **null_state(10)},
        OTHER: {"paging-ignored": 1, "wrong-rrc-establishment-cause": 1},
    },
    "10.1.3.2.1": {1: {"refusal-ignored": 2, "refusal-with-wrong-cause": 2, **null_state(4)}},
    "10.1.3.3.1": {
        1: {"stays-in-u9": "B1", "alerting-keeps-u9": "B3", "no-ringing": "B3"},
        2: {"no-connect": Under("umts-only", "A1")},
    },
    "10.1.3.3.2": {
        1: {"bearer-setup-ignored": 1},
        2: {"alerts-without-bearer": 1, "stays-in-u9": 2, "alerting-keeps-u9": 4, "no-ringing": 4},
    },
    "10.1.3.3.4": _DISCONNECTED,
    "10.1.3.3.5": _RELEASED,
    "10.1.3.3.6": _LINK_FAILED,
    "10.1.3.3.7": _UNKNOWN,
    "10.1.3.4.1": answer("no-connect"),
    "10.1.3.4.2": _HUNG_UP,
    "10.1.3.4.3": answer("u12-without-speech"),
    "10.1.3.4.4": _RELEASED,
    "10.1.3.4.5": _LINK_FAILED,
    "10.1.3.4.6": _UNKNOWN,
    "10.1.3.4.7": _BEARER,
    "10.1.3.4.8": _COMPLETED,
    "10.1.3.5.1": {1: {"connect-acknowledge-ignored": 4}},
    "10.1.3.5.2": _expiry(timer("t313", 2)),
    "10.1.3.5.3": {1: {**answer("no-disconnect", 3)[1], "hang-up-left-to-timers": 3}},
    "10.1.3.5.4": {1: {"tones-refused": "A3", "disconnect-ignored": "A3", "tones-muted": "A3"}},
    "10.1.3.5.5": _DISCONNECTED,
    "10.1.3.5.6": _RELEASED,
    "10.1.3.5.7": _LINK_FAILED,
    "10.1.3.5.8": _BEARER,
    "10.1.3.5.9": _UNKNOWN,
    "10.1.4.1.1": {
        1: {"no-start-dtmf": 1, "wrong-dtmf-digit": 1},
        2: {"dtmf-indication-goes-on": 6},
        3: {"no-stop-dtmf": 5},
        OTHER: {"dtmf-reject-ends-call": 14},
    },
    "10.1.4.2.1": {1: {"notify-ends-call": 3}},
    "10.1.4.3.1": {1: {"hard-handover-ends-call": 4}, OTHER: _HARD_HANDOVER},
    "10.1.4.3.2": {
        1: {"failed-hard-handover-ends-call": 4},
        OTHER: {**_HARD_HANDOVER, "no-way-back-to-dpch": 2, "wrong-rrc-failure-cause": 2},
    },
    "10.3": {
        1: {
            "user-user-refused": 1,
            "user-user-disconnect-ignored": 4,
            "muted-at-connect-acknowledge": 2,
            "user-user-mutes-for-a-time": 2,
        }
    },
}
