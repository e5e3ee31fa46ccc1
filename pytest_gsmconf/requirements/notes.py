"""What the generated tests of the verdicts must know about one case, beside its faults.

Most cases need no note. A note stands in the entry of its case, so that no test lists cases.
"""

from enum import Enum, StrEnum, auto
from typing import NamedTuple

from .entries import Faults, Requirements


class Way(StrEnum):
    """A way to tamper with something that the MS sends."""

    DROP = "drop"
    REPEAT = "repeat"  # the same octets
    REPEAT_NUMBERED = "repeat with the next N(SD)"
    TYPE = "change the type"  # of a burst: the cause or the reference
    TI_FLAG = "flip the TI flag"  # without a TI: a bit of the skip indicator
    TI_VALUE = "change the TI value"


class MayPass(NamedTuple):
    """The case may pass although `message` was tampered with. `reason` begins with a clause.

    `ways` and `step` narrow the allowance. By default it holds for every way and every step.
    """

    message: str
    reason: str
    ways: tuple[Way, ...] = tuple(Way)
    step: str | None = None


class Trait(Enum):
    """A reason why a case does not pass with every legal MS that the tests try."""

    # The table gives the MS only seconds to camp, so a slow MS is `inconclusive`.
    SHORT_TIME_TO_CAMP = auto()
    # The table measures a time that includes camping, so a slow MS may even fail.
    TIMES_CAMPING = auto()
    # The table times an answer so closely that an MS with a slow layer 3 fails.
    TIMES_AN_ANSWER = auto()
    # The table forbids a location update that nothing has caused. All of 26.7 does.
    FORBIDS_UPDATES = auto()
    # The table names the bands, so the PIXIT value `band` does not choose them.
    NAMES_ITS_BANDS = auto()
    # TS 27.007 has no command for one of the actions or indications of the case.
    LACKS_AT_COMMAND = auto()


class Noted(dict[int, Faults]):
    """The entry of a case that has notes."""

    def __init__(self, requirements: Requirements, *notes: MayPass | Trait) -> None:
        super().__init__(requirements)
        self.notes = notes


ONLY_KEEPS_CONNECTION = MayPass(
    "IDENTITY RESPONSE",
    "TS 24.008 11.2.1: the SS asks for the IMSI only to keep T3240 from expiring",
    (Way.DROP,),
)


def after_last_row(message: str) -> MayPass:
    return MayPass(message, "TS 51.010-1: the table ends before the MS sends this message")
