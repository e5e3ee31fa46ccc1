"""Each row of the table by which the SS waits for a connection."""

import pytest

from pytest_gsmconf.codec import mm, rr
from pytest_gsmconf.mmi import BenchError
from pytest_gsmconf.simulator.engine import connection
from pytest_gsmconf.simulator.engine.connection import Awaited, await_connection
from pytest_gsmconf.simulator.engine.core import StepFailure
from pytest_gsmconf.simulator.engine.trace import Phase
from pytest_gsmconf.simulator.engine.triggers import Trigger
from tests.engine.scripted import PAGING_RESPONSE, ScriptedRadio, request

REACTIONS = {"a": PAGING_RESPONSE, "u": request(mm.ServiceType.SHORT_MESSAGE_SERVICE)}


def page(reactions, *, phase=Phase.BODY, table_wait=0, camped=True):
    """To each paging the MS (a)nswers, sends an (u)nsolicited request, or stays silent (-).

    The result and the times of the pagings after the latest release are returned.
    """
    ss, script, offsets = ScriptedRadio(), iter(reactions), []
    ss.enter(phase)
    if table_wait:
        ss.wait(1, table_wait)

    def trigger():
        ss.await_idle()
        offsets.append(round(ss.idle.seconds))
        ss.triggers.add(Trigger(ss.clock.now, trigger, is_paging=True))
        if reaction := REACTIONS.get(next(script, "-")):
            ss.ms_sends(reaction)

    def accept():
        received = ss.inbox.pop()
        ss.unsolicited.new_connection()
        if received.message == PAGING_RESPONSE:
            return received.message
        ss.idle.enter()
        return received

    trigger()
    awaited = Awaited(
        2, "a request", 4, rr.PagingResponse, accept, ss.idle.enter, {}, lambda: camped
    )
    try:
        await_connection(ss, awaited)
    except StepFailure as failure:
        return f"fail at {failure.step}: {failure.received}", offsets
    except BenchError as error:
        return f"inconclusive: {error}", offsets
    assert not ss.triggers
    return "pass", offsets


CAMPS = round(ScriptedRadio().pixit.idle_seconds)
SCENARIOS = [
    ("a", {}, "pass", [CAMPS]),
    ("a", {"phase": Phase.PREAMBLE}, "pass", [CAMPS]),
    ("ua", {}, "pass", [CAMPS, CAMPS]),
    ("uuu", {}, "fail at 4: CM SERVICE REQUEST", [CAMPS, CAMPS, 10]),
    ("--a", {"phase": Phase.PREAMBLE}, "pass", [CAMPS, 6, 20]),
    ("-ua", {"phase": Phase.PREAMBLE}, "pass", [CAMPS, 6, CAMPS]),
    ("-aa", {}, "pass", [CAMPS, 6, 6]),
    ("-aua", {}, "pass", [CAMPS, 6, 6, 6]),
    ("-a-aa", {}, "pass", [CAMPS, 6, 6, 20, 20]),
    ("-a-u", {}, "only to a second attempt", [CAMPS, 6, 6, 20, 6, 20, 60]),
    ("-a-a-a", {}, "only to a second attempt", [CAMPS, 6, 6, 20, 20, 60, 60]),
    ("", {}, "fail at 2: nothing within", [CAMPS, 6, 20, 60]),
    ("", {"camped": False}, "inconclusive: the MS has not come back", [CAMPS, 6, 20, 60]),
    ("-a", {"table_wait": 20}, "inconclusive: the MS answered 30 s after", [20, 30]),
    ("", {"table_wait": 50}, "fail at 2: nothing within", [50]),
]


@pytest.mark.parametrize(("reactions", "how", "result", "offsets"), SCENARIOS, ids=str)
def test_attempts(reactions, how, result, offsets):
    found, paged_at = page(reactions, **how)
    assert result in found
    assert paged_at == offsets


def test_the_scenarios_take_every_transition(monkeypatch):
    untaken = set()

    class Row(dict):
        def __getitem__(self, outcome):
            untaken.discard((self.state, outcome))
            return super().__getitem__(outcome)

    for state, outcomes in connection._TRANSITIONS.items():
        monkeypatch.setitem(connection._TRANSITIONS, state, row := Row(outcomes))
        row.state = state
        untaken |= {(state, outcome) for outcome in outcomes}
    for reactions, how, *_ in SCENARIOS:
        page(reactions, **how)
    assert untaken == set()
