"""The entries of the table for clause 26.2."""

from .entries import Table
from .notes import MayPass, Noted, Trait, Way

ENTRIES: Table = {
    "26.2.1.1": {1: {"paging-answered-late": 3}, 2: {"first-request-hardly-spread": 3}},
    "26.2.1.2": {
        1: {
            "request-repeated-early": 4,
            "one-tx-integer-misread": 4,
            "repetitions-not-spread": 7,
            "repetitions-spread-over-16": 7,
        },
        2: {"request-repeated-too-often": ["A6", "B6"]},
    },
    "26.2.1.3": Noted(
        {1: {"three-random-references": 3}},
        MayPass(
            "CHANNEL REQUEST",
            "TS 51.010-1: the requirement is the random reference, and not the count",
            (Way.DROP,),
        ),
    ),
    "26.2.2": Noted(
        {
            1: {"att-always-set": 2},
            2: {"attaches-unasked": [4, "A2"]},
            3: {"att-always-set": 2},
            4: {"attaches-unasked": [4, "A2"]},
            5: {"no-detach-at-switch-off": "A2"},
            6: {"attach-as-normal-update": 9},
            7: {"no-detach-without-sim": "A2"},
            8: {"attach-as-normal-update": 9},
        },
        Trait.FORBIDS_UPDATES,
    ),
    "26.2.3": {1: {"sequence-starts-at-1": 6}},
    "26.2.4": Noted(
        {1: {"neci-ignored": [2, 4, 7, 10, 15, 22], "channel-needed-ignored": 6}},
        Trait.SHORT_TIME_TO_CAMP,
        Trait.FORBIDS_UPDATES,
        MayPass(
            "CHANNEL REQUEST",
            "TS 51.010-1: the requirement is the cause; a ninth burst crosses the answer",
            (Way.REPEAT,),
        ),
    ),
}
