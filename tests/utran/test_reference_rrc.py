"""What the RRC of the reference MS does when the network leaves the path of the cases."""

from dataclasses import replace

import pytest

from pytest_gsmconf.codec import cc, mm, rrc
from pytest_gsmconf.codec.rrc_elements import SecurityCapability
from pytest_gsmconf.simulator.cc.utran_preambles import utran_active_call
from pytest_gsmconf.simulator.engine.core import StepFailure
from tests.utran.bench import updated, wired


def test_an_unanswered_request_goes_four_times():
    ss, _ = wired()
    for _ in range(4):
        ss.expect_rrc(1, rrc.RrcConnectionRequest, cause=rrc.REGISTRATION)
    ss.wait(2, 3)  # after that, MM tries again
    assert [round(event.time) for event in ss.trace.events if event.octets] == [1, 2, 3, 4]


def test_a_connection_that_is_left_unused_is_given_back():
    ss, ms = updated()
    utran_active_call(ss).send(1, cc.ReleaseComplete())
    start = ss.clock.now
    ss.expect_rrc(2, rrc.SignallingConnectionReleaseIndication, seconds=15)
    assert ss.clock.now - start == pytest.approx(ms.timers.t3240, abs=0.1)


def test_the_call_ends_if_the_old_channel_is_gone_as_well():
    ss, ms = updated()
    utran_active_call(ss)
    ss.clock.after(0.5, lambda: ss.uu.deactivate(ss.dpch))
    with pytest.raises(StepFailure, match="nothing within"):
        ss.change_to_dead_frequency(1, 2)
    assert (ss.uu.tuned, ms.cc.calls) == (None, [])


def test_an_altered_security_capability_ends_the_connection():
    ss, _ = wired()
    ss.expect_connection(1, 2, mm.LocationUpdatingRequest, {})
    ss.authenticate(3, 4)
    send, weaker = ss.send_rrc, SecurityCapability(ciphering=1)
    ss.send_rrc = lambda step, command: send(step, replace(command, security=weaker))
    with pytest.raises(StepFailure, match="nothing within"):
        ss.start_integrity_protection(5, 6)
    assert ss.uu.tuned is None
