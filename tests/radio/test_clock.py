from pytest_gsmconf.radio.clock import Clock


def test_events_run_by_time_and_then_in_the_order_of_their_making():
    clock, log = Clock(), []
    for name, time in (("c", 2), ("a", 1), ("b", 1), ("late", 4)):
        clock.at(time, lambda name=name: log.append((name, clock.now)))
    assert not clock.run_until(lambda: False, 3)
    assert (log, clock.now) == ([("a", 1), ("b", 1), ("c", 2)], 3)


def test_the_clock_stops_at_the_event_that_meets_the_condition():
    clock = Clock()
    first, second = clock.after(5, list), clock.after(5, list)
    assert clock.run_until(lambda: not first.running, 5)
    assert (clock.now, second.running) == (5, True)


def test_a_stopped_timer_does_not_run_and_time_never_goes_back():
    clock, log = Clock(), []
    clock.run_until(lambda: False, 10)
    clock.after(1, lambda: log.append("stopped")).stop()
    clock.at(3, lambda: log.append(clock.now))
    clock.run_until(lambda: False, 20)
    clock.run_until(lambda: False, 15)
    assert (log, clock.now) == ([10], 20)


def test_a_repeating_timer_runs_until_it_is_stopped_even_by_itself():
    clock, times = Clock(), []
    timer = clock.every(2, lambda: (times.append(clock.now), len(times) == 3 and timer.stop()))
    clock.run_until(bool, 5)
    assert timer.running
    clock.run_until(bool, 20)
    assert (times, timer.running) == ([2, 4, 6], False)
