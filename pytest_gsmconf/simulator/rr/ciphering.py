"""The ciphering mode setting (TS 44.018 3.4.7)."""

from ...codec import rr
from ..engine.rows import Step
from .um import Um


def start_ciphering(ss: Um, command: Step, complete: Step) -> None:
    """CIPHERING MODE COMMAND with the PIXIT's algorithm, and the ciphered answer."""
    algorithm = int(ss.pixit.cipher[-1])
    ss.send(command, rr.CipheringModeCommand(setting=2 * algorithm - 1))
    ss.expect(complete, rr.CipheringModeComplete)
    ss.command_answered()
