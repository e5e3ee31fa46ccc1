"""The final result codes of V.250 5.7.1 and TS 27.007 9.2, and those that makers have added."""

import re

_REFUSAL = re.compile(
    r"ERROR\b.*|\+?(CM[ES]|EXT|CIS) ERROR\b.*|NO DIAL ?TONE|(COMMAND )?NOT SUPPORT(ED)?"
    r"|COMMAND NO RESPONSE!?|TOO MANY PARAMETERS|(COMMAND )?ABORTED|BLACKLISTED|DELAYED\b.*",
    re.IGNORECASE,
)
_CALL_OVER = re.compile(r"(NO CARRIER|BUSY|NO ANSWER)( *[:,]? *\d+)?", re.IGNORECASE)
_CONNECT = re.compile(r"CONNECT\b.*", re.IGNORECASE)
# "SIM busy" (TS 27.007 9.2.1, TS 27.005 3.2.5), and the "please wait" of several makers.
_BUSY = re.compile(r"\+?CM[ES] ERROR: *(0*(14|314|515)|.*(SIM BUSY|PLEASE WAIT).*)", re.IGNORECASE)
_ERROR = re.compile(r"\+?CM[ES] ERROR: *0*(.*)", re.IGNORECASE)
# The errors that are about the command or the equipment, and no decision of the MS on a request.
_NOT_UNDERSTOOD = re.compile(
    r"(\+?CM[ES] ERROR: *0*(4|303|50)|.*(NOT SUPPORT(ED)?|PARAMETERS?|NO RESPONSE!?))",
    re.IGNORECASE,
)
# With these lines modules say that their firmware has started, and that a part of it has.
_RESTARTED = re.compile(r"RDY|START|\^SYSSTART\b.*|\*ATREADY\b.*|MODEM:STARTUP", re.IGNORECASE)
_PART_STARTED = re.compile(r"(CALL|SMS|PB|APP|SIM) (READY|DONE|RDY)", re.IGNORECASE)


def is_refusal(line: str) -> bool:
    return bool(_REFUSAL.fullmatch(line))


def ends_any_command(line: str) -> bool:
    return line.upper() == "OK" or is_refusal(line)


def ends_call(line: str) -> bool:
    """These also come unsolicited."""
    return bool(_CALL_OVER.fullmatch(line))


def is_connect(line: str) -> bool:
    return bool(_CONNECT.fullmatch(line))


def is_busy(line: str) -> bool:
    return bool(_BUSY.fullmatch(line))


def error_of(line: str) -> str:
    """The number or the words of +CME ERROR or +CMS ERROR. It is empty for any other line."""
    error = _ERROR.fullmatch(line)
    return error[1] if error else ""


def is_not_understood(line: str) -> bool:
    return bool(_NOT_UNDERSTOOD.fullmatch(line))


def has_no_stored_message(line: str) -> bool:
    """The modem cannot have tried to send a message that it lacks (TS 27.005 3.2.5)."""
    return error_of(line).lower() in ("321", "invalid memory index")


def is_restart(line: str) -> bool:
    return bool(_RESTARTED.fullmatch(line))


def is_greeting(line: str) -> bool:
    return is_restart(line) or bool(_PART_STARTED.fullmatch(line))
