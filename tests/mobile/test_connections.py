"""MM's table of connections and its queue of requests, above an RR that only records."""

import pytest

from pytest_gsmconf import mmi
from pytest_gsmconf.bts.own import VirtualLayer1
from pytest_gsmconf.codec import UnknownMessage, cc, mm, supplementary
from pytest_gsmconf.codec.cc_elements import CauseValue, State
from pytest_gsmconf.codec.common import LocationArea
from pytest_gsmconf.codec.message import Discriminator
from pytest_gsmconf.mobile import MobileStation
from pytest_gsmconf.mobile.cc import CallControl
from pytest_gsmconf.mobile.faults.fault import parts_with
from pytest_gsmconf.mobile.interfaces import Broadcast, CmEntity, TransactionId
from pytest_gsmconf.pics import Service
from pytest_gsmconf.radio.clock import Clock
from tests.verdicts.items import profile_named

AREA = LocationArea("001", "01", 1)
CC, SS = Discriminator.CC, Discriminator.SS


class DialsDuringACall(CallControl):
    def may_dial(self):
        return True


class Network:
    """It is the `Access` of a registered MS, and the test plays the network through it."""

    is_utran, allows_reestablishment, sequence_modulus = False, True, 4
    serving_cell = Broadcast()

    def __init__(self, *parts):
        self.clock, self.idle_in, self.aborted, self._sent = Clock(), AREA, False, []
        layer1 = VirtualLayer1(self.clock)
        self.ms = MobileStation(profile_named(), self.clock, layer1, parts=parts_with(*parts))
        self.mm = self.ms.mm
        self.ms.sim.location_area = AREA
        self.mm.on_access_chosen(self)
        self.mm.on_idle()

    def connect(self, purpose, first):
        self.idle_in = None
        self.mm.on_connected()
        self.send(first)

    def send(self, message):
        self._sent.append(message)

    def abort(self):
        self.aborted = True

    def carries(self, bearer):
        return True

    def attach_user(self, *, uplink, downlink):
        pass

    def sent(self):
        """What the MS has sent since the test last asked."""
        messages, self._sent = self._sent, []
        return messages

    def answers_to(self, message):
        self.sent()
        self.mm.on_message(message)
        return self.sent()

    def dial(self):
        self.ms.user.perform(mmi.Dial("123", Service.TS11))

    def make_call(self):
        """Return the TI of the active call."""
        self.dial()
        (setup,) = self.answers_to(mm.CmServiceAccept())
        self.answers_to(cc.Connect(ti=setup.ti, ti_flag=1))
        return setup.ti

    def state_of(self, ti, ti_flag=1):
        (answer,) = self.answers_to(cc.StatusEnquiry(ti=ti, ti_flag=ti_flag))
        assert (answer.ti, answer.ti_flag) == (ti, 1 - ti_flag)
        if isinstance(answer, cc.ReleaseComplete):
            assert answer.cause.value == CauseValue.INVALID_TI
            return State.U0
        return answer.state

    def aborts_within(self, seconds):
        self.clock.run_until(lambda: self.aborted, self.clock.now + seconds)
        return self.aborted


def kinds(messages):
    return [type(each) for each in messages]


@pytest.mark.parametrize("first", [0, 1])
def test_two_calls_live_side_by_side_and_are_cleared_separately(first):
    network = Network(DialsDuringACall)
    assert [network.make_call(), network.make_call()] == [0, 1]
    assert [network.state_of(ti) for ti in (0, 1)] == [State.U10, State.U10]

    (answer,) = network.answers_to(cc.Release(ti=first, ti_flag=1))
    assert (type(answer), answer.ti) == (cc.ReleaseComplete, first)
    assert [network.state_of(ti) for ti in (first, 1 - first)] == [State.U0, State.U10]
    assert not network.aborts_within(60)

    network.answers_to(cc.Release(ti=1 - first, ti_flag=1))
    assert network.ms.cc.calls == network.mm.connections.ids == []
    assert network.aborts_within(11)  # T3240


def test_the_ti_flag_and_the_protocol_tell_transactions_with_one_ti_apart():
    network = Network()
    network.make_call()
    network.answers_to(cc.Setup(ti=0))
    network.ms.user.perform(mmi.QueryCallForwarding())
    assert kinds(network.answers_to(mm.CmServiceAccept())) == [supplementary.Register]
    outgoing, waiting, query = (
        TransactionId(CC, 0),
        TransactionId(CC, 0, True),
        TransactionId(SS, 0),
    )
    assert network.mm.connections.ids == [outgoing, waiting, query]

    network.answers_to(cc.ReleaseComplete(ti=0, ti_flag=1))
    network.answers_to(supplementary.SupplementaryReleaseComplete(ti=1, ti_flag=1))
    assert network.mm.connections.ids == [waiting, query]
    network.answers_to(supplementary.SupplementaryReleaseComplete(ti=0, ti_flag=1))
    assert network.mm.connections.ids == [waiting]
    assert [network.state_of(0, flag) for flag in (1, 0)] == [State.U0, State.U7]


def test_the_reference_ms_does_not_dial_during_a_call():
    network = Network()
    network.make_call()
    network.dial()
    assert network.sent() == []


def test_an_eighth_call_finds_no_ti():
    network = Network(DialsDuringACall)
    assert [network.make_call() for _ in range(7)] == list(range(7))
    network.dial()
    assert network.sent() == []


def test_requests_are_sent_one_at_a_time():
    network = Network()
    network.dial()
    network.ms.user.perform(mmi.QueryCallForwarding())
    assert kinds(network.sent()) == [mm.CmServiceRequest]
    setup, request = network.answers_to(mm.CmServiceAccept())
    assert (type(setup), request.service_type) == (cc.Setup, mm.ServiceType.SUPPLEMENTARY_SERVICE)

    assert network.answers_to(mm.CmServiceReject(cause=mm.RejectCause.NETWORK_FAILURE)) == []
    assert network.mm.pending_request is None
    assert network.state_of(0) is State.U1


def test_a_second_call_that_is_given_up_does_not_abort_the_first():
    network = Network(DialsDuringACall)
    network.make_call()
    network.dial()
    network.ms.cc.in_state(State.U0_1).hang_up()
    assert kinds(network.sent()) == [mm.CmServiceRequest]
    assert network.answers_to(mm.CmServiceAccept()) == []
    assert [network.state_of(ti) for ti in (0, 1)] == [State.U10, State.U0]


def test_only_an_active_call_is_reestablished():
    network = Network(DialsDuringACall)
    network.make_call()
    network.dial()
    network.answers_to(mm.CmServiceAccept())
    network.ms.user.perform(mmi.QueryCallForwarding())
    network.answers_to(mm.CmServiceAccept())
    assert len(network.mm.connections) == 3

    network.mm.on_connection_ended(failed=True)
    network.idle_in = AREA
    network.mm.on_idle()
    assert kinds(network.sent()) == [mm.CmReestablishmentRequest]
    assert network.mm.connections.ids == [TransactionId(CC, 0)]


def test_abort_releases_the_connections_of_every_protocol():
    network = Network()
    network.make_call()
    network.ms.user.perform(mmi.QueryCallForwarding())
    network.answers_to(mm.CmServiceAccept())
    assert network.answers_to(mm.Abort(cause=mm.RejectCause.NETWORK_FAILURE)) == []
    assert network.ms.cc.calls == network.mm.connections.ids == []
    assert not network.ms.services.busy


def test_a_further_protocol_only_has_to_register():
    received = []

    class LocationServices(CmEntity):
        def on_new_transaction(self, message):
            received.append(message)

    network, message = Network(), UnknownMessage(discriminator=12, type_code=1)
    assert network.answers_to(message) == []
    network.mm.register(LocationServices(), 12)
    network.answers_to(message)
    assert received == [message]
    with pytest.raises(ValueError, match="protocol discriminator 3"):
        network.mm.register(LocationServices(), CC)
