"""`--gsm-hide-key`: all that is shown of an item, without the SIM's key."""

import pytest

from ..report.results import ItemResult, Verdict
from ..runner.item_run import ItemRun


def hide_key(ki: str, run: ItemRun, result: ItemResult, report: pytest.TestReport) -> None:
    from ..report.secrecy import Veil

    veil = Veil(ki, run.trace)
    run.trace = veil.trace()
    for name in "reason", "expected", "received":
        if text := getattr(result, name):
            setattr(result, name, veil.text(text))
    if result.verdict in (Verdict.FAIL, Verdict.INCONCLUSIVE):
        report.longrepr = run.account(result)  # a traceback shows the arguments of each call
