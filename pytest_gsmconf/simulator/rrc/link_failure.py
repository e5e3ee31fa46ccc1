"""A lower layer failure, and what follows it (TS 25.331 8.5.6, 8.3.1)."""

from ...codec import mm, rrc
from ...mmi import BenchError
from ...radio.uu import T313_SECONDS, Dpch
from ..engine.messages import take
from ..engine.rows import Step
from ..engine.silence import extended
from ..engine.trace import Kind
from ..engine.unsolicited import interference, may_be_unsolicited
from ..engine.waits import settle
from .connection import ConnectionSteps
from .link import U_RNTI
from .virtual_uu import OUT_OF_SYNC_SECONDS

_CALLS = (mm.ServiceType.ORIGINATING_CALL, mm.ServiceType.EMERGENCY_CALL)
_REDIALS = "pc_AutocallingSupported"


def stop_dpch(ss: ConnectionSteps, step: Step) -> Dpch:
    """The UE can no longer receive its DPCH, which is returned."""
    ss.begin(step)
    settle(ss)
    dpch = ss.current_dpch
    ss.uu.interrupt(dpch)
    ss.note(step, f"the SS stops sending on {dpch}")
    ss.leave_dpch()
    return dpch


def release_after_cell_update(ss: ConnectionSteps, update: Step, release: Step) -> None:
    """CELL UPDATE for a radio link failure, and RRC CONNECTION RELEASE, both on the CCCH."""
    seconds = extended(ss.pixit.response_seconds, OUT_OF_SYNC_SECONDS + T313_SECONDS)
    cause = rrc.RADIO_LINK_FAILURE
    ss.expect_rrc(update, rrc.CellUpdate, seconds=seconds, cause=cause, u_rnti=U_RNTI)
    ss.stop_integrity_protection()  # 8.5.10 exempts this message
    transaction = ss.new_transaction(release)
    ss.send_rrc(release, rrc.CommonChannelRelease(transaction=transaction, u_rnti=U_RNTI))
    ss.forget_connection()


def restore_dpch(ss: ConnectionSteps, step: Step, dpch: Dpch) -> None:
    """The SS sends again on the DPCH that `stop_dpch` has returned."""
    ss.note(step, f"the SS sends on {dpch} again")
    ss.uu.activate(dpch)


def expect_no_access(ss: ConnectionSteps, step: Step, seconds: float) -> None:
    """The UE sends nothing at all. A request that has nothing to do with a call is inconclusive."""
    ss.begin(step)
    expected, start = f"no message for {seconds:g} s", ss.clock.now
    ss.record(Kind.WAIT, expected)
    if not ss.clock.run_until(ss.inbox.has_any, start + seconds):
        ss.history.forget_stimulus()
        return
    access, requests = ss.inbox.head, len(ss.unsolicited.names)
    when = f"after {access.time - start:.2f} s"
    first = ss.open_unsolicited_access()
    message = first.message if first else None
    redial = isinstance(message, mm.CmServiceRequest) and message.service_type in _CALLS
    if redial and _REDIALS in ss.profile:
        raise BenchError(
            f"a new call {when} has interfered with the step; by {_REDIALS} it may be a redial"
        )
    if not redial and (may_be_unsolicited(message) or len(ss.unsolicited.names) > requests):
        name = message.NAME if message else ss.unsolicited.names[-1]
        raise BenchError(f"{interference(name)}, which expected {expected}")
    sequel = f", and then {take(ss, str)}" if first else ""
    ss.raise_failure(expected, f"{access} {when}{sequel}", access.event)
