"""What a modem says about its SIM: the state of +CPIN, and the status words of +CRSM."""

import re
from enum import Enum, auto

from ....pics.pixit import Pixit
from ....radio.clock import Clock
from . import results
from .exchange import Command


class SimState(Enum):
    UNKNOWN = auto()
    READY = auto()
    BUSY = auto()
    # A modem also says this for some seconds after it has given the SIM power.
    ABSENT_OR_FAILED = auto()
    WANTS_PIN = auto()
    LOCKED = auto()


_CPIN = re.compile(r'\+CPIN:[\s"]*(.*?)"?', re.IGNORECASE)
# The codes of +CPIN (TS 27.007 8.3), and those that makers have added. PIN2 locks no service.
_CODES = {
    r"READY|SIM (PIN|PUK)2": SimState.READY,
    r"NOT READY|(SIM )?BUSY": SimState.BUSY,
    r"SIM PIN": SimState.WANTS_PIN,
    r".*(PIN|PUK|BLOCKED)": SimState.LOCKED,
    r".*(NOT INSERTED|REMOVED|ERROR|FAIL(URE|ED)|WRONG)": SimState.ABSENT_OR_FAILED,
}
# The errors of TS 27.007 9.2.1 and TS 27.005 3.2.5, as numbers and as words.
_ERRORS = {
    r"3?1[035]|.*SIM (NOT INSERTED|FAILURE|WRONG|NOT READY)": SimState.ABSENT_OR_FAILED,
    r"3?11|SIM PIN REQUIRED": SimState.WANTS_PIN,
    r"5|12|312|316|.*(PH-SIM PIN|PUK) REQUIRED": SimState.LOCKED,
}

_CRSM = re.compile(r"\+CRSM: *(\d{1,3}) *, *(\d{1,3})")
# TS 51.011 9.4. A USIM uses 61 XX and 63 CX in place of 9F XX and 92 0X (TS 102 221 10.2.1).
_WRITTEN = re.compile(r"9000|91..|9F..|920.|61..|63C.")
_TOOLKIT_BUSY = "9300"
_STATUS_WORDS = {
    "9240|6581": "memory problem",
    _TOOLKIT_BUSY: "the SIM Application Toolkit is busy",
    "9400": "no file is selected",
    "9402": "the address is out of range",
    "9404|6A82": "the file is not found",
    "9408": "the command does not suit the file",
    "9804|6982": "the access condition is not fulfilled",
    "9810": "the file is invalidated",
    "67..": "wrong length",
}


def _look_up(table: dict[str, SimState], text: str) -> SimState:
    found = (state for words, state in table.items() if re.fullmatch(words, text, re.IGNORECASE))
    return next(found, SimState.UNKNOWN)


def state_in(line: str) -> SimState:
    if code := _CPIN.fullmatch(line):
        return _look_up(_CODES, code[1])
    if results.is_busy(line):
        return SimState.BUSY
    return _look_up(_ERRORS, results.error_of(line))


def answer_to(query: Command, result: str) -> str:
    """The line that gives the state. An earlier line of +CPIN was unsolicited."""
    lines = [] if results.is_refusal(result) else list(filter(_CPIN.fullmatch, query.reply))
    return lines[-1] if lines else result


def _status_words(command: Command) -> str | None:
    found = list(filter(None, map(_CRSM.match, command.reply)))
    return f"{int(found[-1][1]):02X}{int(found[-1][2]):02X}" if found else None


def write_error(command: Command) -> str | None:
    """Why a file was not written. +CRSM ends in OK even if the card refuses (TS 27.007 8.18)."""
    if (words := _status_words(command)) is None:
        unconfirmed = "+CRSM" in command.line.upper()
        return f"the modem gave no status words for {command.line}" if unconfirmed else None
    if _WRITTEN.fullmatch(words):
        return None
    meanings = (f" ({text})" for known, text in _STATUS_WORDS.items() if re.fullmatch(known, words))
    return f"the SIM answered {words[:2]} {words[2:]}{next(meanings, '')} to {command.line}"


class Sim:
    """Tells a SIM that is still being read from one that cannot be used."""

    def __init__(self, clock: Clock, pixit: Pixit) -> None:
        self._clock, self._pixit = clock, pixit
        self._started_at = clock.now
        self._has_power = self._is_inserted = True
        self._was_asked = False
        # As the modem has last reported it.
        self.state = SimState.UNKNOWN

    @property
    def is_expected(self) -> bool:
        """Whether the bench has left the MS on, and with its SIM."""
        return self._has_power and self._is_inserted

    @property
    def is_suspect(self) -> bool:
        return self.state not in (SimState.READY, SimState.UNKNOWN)

    @property
    def may_be_starting(self) -> bool:
        recent = self._clock.now < self._started_at + self._pixit.startup_seconds
        return recent and self.is_expected and (self.is_suspect or not self._was_asked)

    def note_power(self, *, on: bool) -> None:
        self._has_power, self._started_at, self.state = on, self._clock.now, SimState.UNKNOWN
        self._was_asked = False

    def note_inserted(self, *, inserted: bool) -> None:
        self._is_inserted = inserted
        self.note_power(on=self._has_power)

    def hear(self, line: str) -> None:
        if (state := state_in(line)) is not SimState.UNKNOWN:
            self.state = state

    def is_starting(self, line: str) -> bool:
        """Whether `line` reports a state that may still pass."""
        startup = self._pixit.startup_seconds
        seconds = {
            SimState.BUSY: startup,
            SimState.ABSENT_OR_FAILED: min(self._pixit.sim_seconds, startup),
        }.get(state_in(line), 0)
        return self.is_expected and self._clock.now < self._started_at + seconds

    def has_put_off(self, command: Command, result: str) -> bool:
        """Whether a command has come too early for the SIM, and should be repeated."""
        assert command.first_sent is not None
        if _status_words(command) == _TOOLKIT_BUSY:
            return self._clock.now < command.first_sent + self._pixit.sim_seconds
        return self.is_starting(result)

    def query(self, line: str, *, patient: bool) -> Command:
        """The question for the state. A `patient` one is repeated while the SIM starts."""

        def should_repeat(query: Command, result: str) -> bool:
            self._was_asked = True
            return patient and self.is_starting(answer_to(query, result))

        return Command(line, repeat_if=should_repeat)
