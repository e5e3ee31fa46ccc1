"""A case that uses the earlier names of `cases.mobility` runs as the shipped case does."""

from dataclasses import replace

import pytest

from pytest_gsmconf.cases import mobility as m
from pytest_gsmconf.codec import mm
from pytest_gsmconf.codec.common import IdentityType
from pytest_gsmconf.devices.reference import ReferenceDevice
from pytest_gsmconf.pics import load_profile
from pytest_gsmconf.simulator.engine.trace import Trace
from tools.items import items_of, run

FULL = load_profile("full")
NOTHING = m.Holds.NOTHING


def fewer_than_four_attempts(ss):
    def update_on(cell, first):
        m.move_to(ss, first, cell, old_suits=False)
        m.expect_update(ss, first + 1, first + 2, first + 3)

    update_on("B", 1)
    m.reject_update(ss, 5, 6, 17)
    m.expect_retry(ss, 7, 8, 9, 10)
    m.expect_radio_link_timeout(ss, 11)
    m.expect_retry(ss, 12, 13, 14, 15, link_failed=True)
    ss.release_channel(16)
    m.expect_retry(ss, 17, 18, 19, 20)
    m.register(ss, 21)
    update_on("A", 26)
    old_tmsi = ss.tmsi
    m.reject_update(ss, 30, 30, 100)
    m.ignore_old_tmsi(ss, 31, 32, 33, old_tmsi)
    ss.power_down(34, by_sim=True)
    m.expect_no_detach(ss, 35, 30)
    ss.power_up(36)
    m.expect_update(ss, 37, 38, 39, holds=NOTHING)
    m.register(ss, 40)
    update_on("B", 45)
    m.let_t3210_expire(ss, 49, 50, 51)
    with m.without_own_update(ss):
        m.emergency_call(ss, 52, IdentityType.IMSI)
    m.expect_update(ss, 60, 61, 62, holds=NOTHING, seconds=16.5 + ss.pixit.idle_seconds)
    m.register(ss, 63)
    update_on("A", 68)
    m.await_link_failure(ss, 72)
    m.call_sets_update_off(ss, 73, 74, 75, 76, t3211=True)
    m.accept_with_tmsi(ss, 77, 78, 79)
    m.expect_waiting_call(ss, 80, 81, 82, None, 83, any_cause=True)
    update_on("B", 84)
    ss.release_channel(88)
    m.move_to(ss, 89, "A", old_suits=False)
    m.rule_out_t3211(ss, 90, 20)
    m.expect_update(ss, 90, 91, 92, holds=NOTHING)
    m.register(ss, 93)


def abort_illegal_me(ss):
    tmsi = ss.tmsi
    m.request_call(ss, 1, 2, 3, 4)
    ss.authenticate(5, 6)
    ss.send(7, mm.Abort(cause=mm.RejectCause.ILLEGAL_ME))
    m.expect_no_request(ss, 9, 5)
    ss.release_channel(10)
    m.move_to(ss, 11, "A")
    m.expect_no_access(ss, 14, 7 * 60)
    m.page_in_vain(ss, 15, 16, tmsi)
    m.call_in_vain(ss, 17, 18)
    m.emergency_call(ss, 19)
    ss.power_down(27, by_sim=True)
    m.expect_no_detach(ss, 28)
    ss.power_up(29)
    m.expect_update(ss, 30, 31, 32, holds=NOTHING)
    m.register(ss, 33)


def periodic_spread(ss):
    ss.power_up(1)
    m.expect_update(ss, 2, 3, 4, mm.UpdatingType.IMSI_ATTACH)
    m.accept_update(ss, 5, 6)
    released = ss.air_time
    assert m.sees_access(ss, 7, 3 * 60) is None
    m.expect_no_access(ss, 7, 0)
    ss.configure(7, "T3212 of 6 minutes", control=replace(ss.cell.control, t3212=1))
    m.expect_periodic_update(ss, 8, 9, 10, 6, released)
    m.accept_update(ss, 11)
    ss.release_channel(12)
    ss.configure(13, "no IMSI attach", control=replace(ss.cell.control, attach=False))
    m.shut_down(ss, 14)
    ss.power_up(15)
    m.await_access(ss, 16, 17, 0, 7 * 60)
    m.expect_update(ss, 17, 18, 19, mm.UpdatingType.PERIODIC)
    m.accept_update(ss, 20, 21)


def events_of(item):
    trace = Trace()
    assert run(item, FULL, ReferenceDevice(), trace=trace).verdict == "pass"
    return [(event.time, event.step, event.text) for event in trace.events]


@pytest.mark.parametrize(
    ("clause", "function"),
    [
        ("26.7.4.3.2", fewer_than_four_attempts),
        ("26.7.5.7.1", abort_illegal_me),
        ("26.7.4.5.1", periodic_spread),
    ],
)
def test_the_earlier_names_make_the_same_steps(clause, function):
    (item,) = items_of(FULL, clause)
    assert events_of(replace(item, function=function)) == events_of(item)
