"""The AT commands that the suite sends, and how the PIXIT replaces them."""

import re
from collections.abc import Mapping

from ....mmi import BenchError
from ....pics.errors import unknown
from ...base import DeviceError

# TS 27.007 has nothing for those that are empty.
USUAL = {
    "setup": "",
    "error_format": "AT+CMEE=1",
    "hang_up_control": "AT+CVHU=0",
    "ring_format": "AT+CRC=1",
    "dial_returns": "AT+COLP=0",
    "sim_state": "AT+CPIN?",
    "call_mode": "AT+CMOD={mode}",
    "service_class": "AT+FCLASS={fax}",
    "bearer": "AT+CBST={speed},{name},{ce}",
    "dial": "ATD{number};",
    "dial_data": "ATD{number}",
    "dial_emergency": "ATD112;",
    "answer": "ATA",
    "hang_up": "ATH",
    "hang_up_assured": "AT+CHUP",
    "to_data": "ATD",
    "to_speech": "ATH",
    "press_key": "AT+VTS={key}",
    "release_key": "",
    "refuse_calls": "",
    "accept_calls": "",
    "list_calls": "AT+CLCC",
    "dtmf_tone": "",
    "start_group": "ATD*{service}#{group};",
    "start_group_at": "ATD*{service}*75{priority}#{group};",
    "join_group": "AT+CAJOIN={service},{group},{area}",
    "reject_group": "AT+CAREJ={service},{group},{area}",
    "leave_group": "AT+CAHLD",
    "press_talk": "AT+CAPTT=2",
    "release_talk": "AT+CAPTT=0",
    "list_groups": "AT+CALCC=0",
    "talking": "",
    "audio": "",
    "switch_off": "AT+CFUN=0",
    "switch_on": "AT+CFUN=1",
    "remove_power": "",
    "restore_power": "",
    "remove_sim": "",
    "insert_sim": "",
    "change_sim": "",
    "search_period": 'AT+CRSM=214,28465,0,0,1,"{steps}"',
    "plmn_selector": 'AT+CRSM=214,28464,0,0,{length},"{entries}"',
    "select_plmn": 'AT+COPS=1,2,"{plmn}"',
    "query_forwarding": "AT+CCFC=0,2",
    "send_message": 'AT+CMSS=1,"{number}"',
    "select_automatically": "AT+COPS=0",
    "selection_mode": "AT+COPS?",
}

_PLACEHOLDER = re.compile(r"\{([^{}]*)\}")
# No value can end the command that it stands in, or begin another.
_VALUES = {
    "number": r"\+?[0-9*#]+",
    "key": r"[0-9*#A-D]",
    "steps": "[0-9A-F]{2}",
    "entries": "[0-9A-F]+",
}
_PATTERNS = {"dial_emergency": USUAL["dial"], "change_sim": "{imsi}"}
_DIGITS = r"[0-9]*"


class Commands:
    def __init__(self, replacements: Mapping[str, str]) -> None:
        """Raises `DeviceError`."""
        for name, line in replacements.items():
            _check(name, line)
        self.replaced = frozenset(replacements)
        self._lines = {**USUAL, **replacements}

    def __contains__(self, name: str) -> bool:
        return bool(self._lines[name])

    def line(self, name: str, /, **values: object) -> str:
        if name not in self:
            raise BenchError(missing(name))
        for key, value in values.items():
            if not re.fullmatch(_VALUES.get(key, _DIGITS), str(value)):
                raise BenchError(f"{value!r:.60} cannot be the {key} of an AT command")
        return _PLACEHOLDER.sub(lambda match: str(values[match[1]]), self._lines[name])


def missing(name: str) -> str:
    return f"there is no AT command for this; give at_commands.{name} in the PIXIT"


def _check(name: str, line: str) -> None:
    if name not in USUAL:
        raise DeviceError(f"PIXIT at_commands: {unknown('command', name, USUAL)}")
    where = f"PIXIT at_commands.{name} is {line!r:.80}"
    if not re.fullmatch(r"((AT|at)[ -~]*)?", line):
        raise DeviceError(f"{where}, but must be one line of ASCII that begins with AT, or empty")
    known = _PLACEHOLDER.findall(_PATTERNS.get(name, USUAL[name]))
    for placeholder in _PLACEHOLDER.findall(line):
        if placeholder not in known:
            choice = ", ".join(f"{{{each}}}" for each in known) or "no placeholder"
            raise DeviceError(f"{where}, but it can have {choice}")
