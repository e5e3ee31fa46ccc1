"""Passing an action to the MS, and waiting as long as the later steps depend on it."""

import math
from collections.abc import Callable
from typing import Any

from ...mmi import Action, AttendedMmi, BenchError, GivesReceipts, Progress, QueuedMmi, Receipt
from .core import Engine
from .performed import LASTING, Performed


def carry_out(ss: Engine[Any], action: Action, *, may_refuse: bool) -> None:
    """A message from the MS ends the wait, because the action may now be waiting for the SS."""
    mmi, mark, roll_back = ss.mmi, len(ss.trace.events), ss.carried_over.before(action)
    ss.perform(action)
    if type(action) not in ss.switches and isinstance(mmi, GivesReceipts):
        receipt = mmi.receipt
    else:
        receipt = Receipt(ss.clock, str(action))
        receipt.end(Progress.DONE)
    performed = Performed(action, ss.step, receipt, may_refuse, mark, roll_back)
    ss.performed.add(performed)
    if not isinstance(action, LASTING):
        if isinstance(mmi, QueuedMmi):
            ss.await_operator(ss.inbox.has_any)
        return
    try:
        ss.await_operator(ss.inbox.has_any)
        await_receipt(ss, receipt, ss.inbox.has_any)
        if receipt.is_negative:
            raise BenchError(receipt.reason)
    except BenchError:
        ss.performed.remove(performed)  # the caller knows, and may go on without the action
        raise


def await_receipt(ss: Engine[Any], receipt: Receipt, unless: Callable[[], object] = bool) -> None:
    """A modem has its own time limits, and raises `BenchError` when one has passed."""
    patience = ss.mmi.patience if isinstance(ss.mmi, AttendedMmi) else math.inf
    if not ss.clock.run_until(lambda: receipt.has_ended or unless(), ss.clock.now + patience):
        raise BenchError("the operator did not confirm the action")
