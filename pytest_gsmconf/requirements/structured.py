"""The entries of the table for clauses 26.9 and 26.16."""

from .entries import OTHER, Faults, Requirements, Table, ciphered


def _assigned(step: int | str) -> Faults:
    faults = (
        "assignment-ignored",
        "assignment-to-wrong-timeslot",
        "assignment-with-abnormal-cause",
    )
    return dict.fromkeys(faults, step)


def _handed_over(access: int | str, link: int | str, complete: int | str) -> Faults:
    return {
        "wrong-handover-reference": access,
        "sparse-handover-access": access,
        "timing-advance-ignored": link,
        "handover-complete-as-abnormal": complete,
        "time-difference-unasked": complete,
        "handover-complete-late": complete,
    }


def _hopping(step: int | str) -> Faults:
    return {"maio-ignored": step, "hopping-carrier-missing": step}


def _timed(step: int | str) -> Faults:
    return {"starting-time-ignored": step, "starting-time-late": step}


def _attached(step: int) -> Faults:
    return {
        "user-never-attached": step,
        "speech-late-after-connect": step,
    }


_BY_DEFAULT: Faults = {"paging-response-without-key": 4, "imeisv-unasked": 8}


def _outgoing_amr(assignment: int, *wrong_starts: str) -> Requirements:
    """By the step of ASSIGNMENT COMPLETE, and the faults that only this case can show."""
    faults = {
        **_assigned(assignment),
        "wrong-amr-start-mode": assignment + 2,
        "amr-mode-wrong-at-first": assignment + 2,
        "amr-set-mirrored": assignment + 2,
        "amr-downlink-starts-lowest": assignment + 2,
        **dict.fromkeys(wrong_starts, assignment + 2),
    }
    return {
        1: {"speech-version-missing": 10},
        2: faults,
        OTHER: {**ciphered(8), "stuck-sequence-number": 6, "imeisv-unasked": 8},
    }


def _incoming_amr(*wrong_starts: str) -> Requirements:
    return {
        1: {"confirmed-without-bearer": 11},
        2: {**_assigned("B13"), "stays-in-u9": "B14"},
        3: dict.fromkeys(("wrong-amr-start-mode", "amr-set-mirrored", *wrong_starts), 18),
        4: _attached(18),
        OTHER: _BY_DEFAULT,
    }


_EMERGENCY: Requirements = {
    1: {"emergency-with-usual-cause": 3},
    2: {"request-without-tmsi": 5},
    3: ciphered(9),
    4: {"emergency-full-rate-only": 11, "emergency-without-versions": 11, "emergency-as-ecall": 11},
    5: _assigned(15),
    6: {"no-connect-acknowledge": 17},
    7: {"user-never-attached": 18},
    8: {"disconnect-ignored": 20},
}
_RETRY_OUTGOING: Faults = {
    **_handed_over(13, 15, 17),
    **_hopping(13),
    "no-connect-acknowledge": 21,
    "user-never-attached": 22,
}
_RETRY_INCOMING: Faults = {
    **_handed_over("B13", "B15", "B17"),
    **_hopping("B13"),
    **_timed("B13"),
    "stays-in-u9": "B18",
    "no-connect": "B21",
    **_attached(22),
}
_MODE_MODIFIED: Requirements = {
    1: {
        "amr-mode-modify-only-answered": 11,
        "mode-modify-keeps-codec-set": 13,
        "amr-start-mode-ignored": 13,
    }
}

ENTRIES: Table = {
    "26.9.2": {
        1: {"number-not-shown": 2},
        2: {"wrong-establishment-cause": 3},
        3: {"wrong-called-number": 11, "telephony-with-fax-hlc": 11, "telephony-with-data-llc": 11},
        4: {"no-connect-acknowledge": 18, "user-never-attached": 19},
        5: {"disconnect-ignored": 21},
        6: {"no-disc-after-release": 23},
        OTHER: {"request-without-tmsi": 5, "no-alerting-tone": 16, **_assigned(14)},
    },
    "26.9.3": {
        1: {"wrong-establishment-cause": 3},
        2: _assigned(16),
        3: {"no-connect-acknowledge": 18},
        4: {"user-never-attached": 19},
    },
    "26.9.4": {
        1: {"confirmed-without-bearer": 11},
        2: _assigned("B13"),
        3: {"stays-in-u9": "B14", "no-ringing": "B15"},
        4: {"no-connect": "B17"},
        5: {**_attached(18), "speech-1s-after-connect": 18},
        6: {"no-disconnect": 22, "wrong-coding-standard": 22},
        7: {"no-release-complete": 24},
        8: {"no-disc-after-call": 25},
    },
    "26.9.5": {
        1: {"confirmed-without-bearer": 11},
        2: {"stays-in-u9": "B12", "no-ringing": "B13"},
        3: {"no-connect": "B15"},
        4: _assigned(17),
        5: _attached(18),
    },
    "26.9.6.1.1": _EMERGENCY,
    "26.9.6.1.2": _EMERGENCY,
    "26.9.6.2.1": {
        1: _EMERGENCY[1],
        2: {"emergency-with-old-imsi": 5},
        3: {"service-accept-ignored": 11, **_EMERGENCY[4]},
        **{number: _EMERGENCY[number + 1] for number in range(4, 8)},
    },
    "26.9.6.2.2": {
        1: _EMERGENCY[1],
        2: {"emergency-with-old-imsi": 5},
        3: {"setup-after-service-reject": 5, "rejected-emergency-redialled": 7},
    },
    "26.9.7": {
        1: {**_RETRY_OUTGOING, "hopping-always-cyclic": 13, "cell-channel-description-ignored": 13}
    },
    "26.9.8": {1: _RETRY_INCOMING},
    "26.16.3": _incoming_amr("amr-implicit-mode-lowest"),
    "26.16.3a": _incoming_amr("amr-start-mode-ignored", "amr-start-mode-0-ignored"),
    "26.16.4": _outgoing_amr(
        15,
        "amr-start-mode-ignored",
        "amr-start-mode-0-ignored",
        "amr-start-mode-as-rate",
        "amr-top-mode-dropped",
    ),
    "26.16.4a": _outgoing_amr(16, "amr-implicit-mode-lowest"),
    "26.16.5": {
        1: {
            **_timed(2),
            "speech-during-handover-access": 2,
            "sparse-handover-access": 2,
            "handover-complete-as-abnormal": 6,
            "time-difference-unasked": 6,
            "handover-keeps-codec-set": 7,
            "amr-start-mode-ignored": 7,
        }
    },
    "26.16.6": {
        1: {"emergency-with-usual-cause": 2},
        2: {"request-without-tmsi": 4},
        3: ciphered(8),
        4: {"emergency-full-rate-only": 10},
        5: {**_assigned(14), "amr-start-mode-ignored": 17, "amr-set-mirrored": 17},
        6: {"user-never-attached": 17},
        7: {"disconnect-ignored": 19},
    },
    "26.16.7": {1: {**_RETRY_OUTGOING, "amr-start-mode-ignored": 22}},
    "26.16.8": {
        1: {**_RETRY_INCOMING, "hopping-always-cyclic": "B13", "amr-start-mode-ignored": 22},
        OTHER: _BY_DEFAULT,
    },
    "26.16.10.1": _MODE_MODIFIED,
    "26.16.10.2": _MODE_MODIFIED,
    "26.16.11": {
        1: {
            "no-way-back": 4,
            "way-back-late": 4,
            "handover-failure-as-normal": 4,
            "new-power-on-old-channel": 4,
            "way-back-without-advance": 4,
            "new-codec-set-on-old-channel": 5,
            "way-back-in-lowest-mode": 5,
        },
        OTHER: {"wrong-handover-reference": 3, "handover-power-ignored": 3},
    },
}
