"""What several cases of TS 34.123-1 10.1 have in common, besides their preambles."""

from ...codec.bearer import BearerCapability, Transfer
from ...mmi import AlertingTone
from ..engine import timers
from ..engine.rows import Step
from ..engine.transaction import ALL_TIS
from ..rrc import UtranSimulator
from .call import Call
from .sequences import CADENCE_PAUSE_SECONDS

# 10 % is taken for TS 34.108 4.2.3, unconfirmed (docs/utran.md). GSM has that for T305 and T308.
UTRAN_T303 = timers.T303._replace(earliest=27, latest=33)
UTRAN_T310 = timers.T310._replace(earliest=27, latest=33)
# No basic service of UMTS has packet mode.
UNSUPPORTED_BEARER = BearerCapability.data(Transfer.UNRESTRICTED_DIGITAL, 9600, packet_mode=True)
_QUIET_SECONDS = 60


def expect_utran_alerting_ends(ss: UtranSimulator, step: Step) -> None:
    """If the UE gives an alerting indication, that ends."""
    ss.expect_sign_ends(step, AlertingTone(), pause=CADENCE_PAUSE_SECONDS)


def utran_lower_layer_failure(
    ss: UtranSimulator, call: Call, *, restored: bool = True, has_ti: bool = True
) -> None:
    """The five steps of a case of that name, or the four in which the DPCH is not `restored`.

    The last step also asks for the state of `call`, which must be U0 and has no row. Unless the
    call `has_ti`, that is asked for every TI (10.1.1).
    """
    dpch = ss.stop_dpch(1)
    ss.release_after_cell_update(2, 3)
    if restored:
        ss.restore_dpch(4, dpch)
    with ss.as_step(5 if restored else 4):
        ss.expect_no_access(1, _QUIET_SECONDS)
        ss.page(2, 3)
        ss.authenticate(4, 5)
        ss.start_integrity_protection(6, 7)
        if has_ti:
            call.expect_ended(8)
        else:
            call.expect_null_state(8, 8, ALL_TIS)
        ss.release_connection(9)
