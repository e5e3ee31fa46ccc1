"""How long a modem may take over a command. No standard says so, but the makers' manuals do."""

import re

# In air time, by the start of a command. Each is the longest time that we know for it.
_SECONDS = {
    r"\+(COPS=|CCFC|CMSS|CMGS|CUSD|CLCK|CFUN=)": 180,
    r"[DAH]|\+(CHUP|CHLD|CAJOIN|CAREJ|CAHLD|CAPTT)": 90,
    r"\+(CLCC|CALCC|CIMI|CGSN|CPIN|CRSM|CPOL|VTS|COPS)": 20,
}
# For a maker's own command that switches the MS, changes its SIM or selects a network.
SWITCHING_SECONDS = 180


def time_limit(line: str) -> float:
    """The sum for the commands of a line. It is 0 for those that a modem answers at once."""
    return sum(map(_limit_of, line[2:].upper().replace(" ", "").split(";")))


def _limit_of(command: str) -> float:
    return next((seconds for start, seconds in _SECONDS.items() if re.match(start, command)), 0)
