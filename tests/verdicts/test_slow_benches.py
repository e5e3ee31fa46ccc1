"""No verdict depends on how fast the MS reads, or on how fast it is operated."""

import pytest

from pytest_gsmconf.mobile.faults import FAULTS
from pytest_gsmconf.simulator.engine.trace import Trace
from tests.verdicts.items import not_passing, profile_named, run, sample, told, whole_items
from tests.verdicts.slow_benches import OperatedSlowly, SlowModem, SlowOperator, reading_after

FULL = profile_named()
# In these an action follows a message at once, or a timer of the MS runs during an action.
SENSITIVE = ("26.7.5.4", "26.7.5.8.1", "26.14.1.4", "26.14.4.2", "26.14.6.1", "26.14.6.3")


def results(device, key):
    found = whole_items(FULL, *SENSITIVE) + sample(whole_items(FULL), key, 60)
    return [run(item, FULL, device) for item in found]


# With more, the MS would be too late for PHYSICAL INFORMATION, as T3124 runs.
@pytest.mark.parametrize("seconds", [0.005, 0.025, 0.1])
def test_an_ms_that_takes_time_to_read(seconds):
    assert not_passing(results(reading_after(seconds), seconds)) == []


@pytest.mark.parametrize(
    ("kind", "seconds", "share"),
    [
        (SlowModem, 3, 1),
        (SlowModem, 8, 0),
        (SlowModem, 8, 1),
        (SlowOperator, 2, 1),
        (SlowOperator, 6, 0),
    ],
)
def test_slow_actions(kind, seconds, share):
    assert not_passing(results(OperatedSlowly(kind, seconds, share), f"{seconds} {share}")) == []


@pytest.mark.parametrize(
    ("kind", "seconds"), [(SlowModem, 25), (SlowOperator, 12), (SlowOperator, 40)]
)
def test_actions_that_outlast_a_timer_fail_nothing(kind, seconds):
    found = results(OperatedSlowly(kind, seconds, 0.5), seconds)
    assert [told(each) for each in found if each.verdict == "fail"] == []


@pytest.mark.parametrize("kind", [SlowModem, SlowOperator])
@pytest.mark.parametrize(
    ("fault", "case"),
    [("aborted-call-redialled", "26.7.5.7.1"), ("no-detach-without-sim", "26.2.2")],
)
def test_slow_actions_hide_no_fault(kind, fault, case):
    device = OperatedSlowly(kind, 4, 1, FAULTS[fault].parts)
    assert "fail" in [run(item, FULL, device).verdict for item in whole_items(FULL, case)]


@pytest.mark.parametrize("seconds", [2, 4])
def test_the_update_after_a_power_cycle_may_come_while_the_modem_is_busy(seconds):
    device = OperatedSlowly(SlowModem, seconds, 0)
    device.restartable, device.power_cycle = False, True
    (item,), trace = whole_items(FULL, "26.8.1.2.6.1"), Trace()
    assert not_passing([run(item, FULL, device, trace=trace)]) == []
    assert [each.text for each in trace.events].count("LOCATION UPDATING REQUEST") == 1
