"""A message goes to the current step first, then to a default handler, and then to the queue."""

import pytest

from pytest_gsmconf.cases import Default, Service, State, Where
from pytest_gsmconf.codec import cc, mm, rr
from pytest_gsmconf.codec.common import MobileIdentity
from pytest_gsmconf.mmi import BenchError, Dial, HangUp, QueryCallForwarding, SendShortMessage
from pytest_gsmconf.simulator.engine.core import StepFailure
from pytest_gsmconf.simulator.engine.handlers import Handler
from pytest_gsmconf.simulator.engine.unsolicited import REJECTION
from tests.engine.scripted import CLASSMARK_CHANGE, ScriptedRadio, request, status

SMS = mm.ServiceType.SHORT_MESSAGE_SERVICE
SUPPLEMENTARY = mm.ServiceType.SUPPLEMENTARY_SERVICE
CALL = mm.ServiceType.ORIGINATING_CALL


def test_a_handler_takes_what_no_step_wants(ss):
    ss.ms_sends(CLASSMARK_CHANGE, cc.Alerting())
    ss.expect(1, cc.Alerting)
    assert ss.steps_of_messages == [("CLASSMARK CHANGE", None), ("ALERTING", "1")]


def test_the_step_is_asked_first(ss):
    ss.ms_sends(CLASSMARK_CHANGE)
    assert ss.expect(1, rr.ClassmarkChange) == CLASSMARK_CHANGE


def test_the_step_judges_the_first_message_of_its_kind(ss):
    ss.ms_sends(CLASSMARK_CHANGE)
    with pytest.raises(StepFailure, match="with classmark other; received CLASSMARK CHANGE"):
        ss.expect(1, rr.ClassmarkChange, classmark=Where("other", lambda given: False))


def test_a_suspended_handler_takes_nothing_until_it_resumes(ss):
    ss.ms_sends(CLASSMARK_CHANGE)
    with ss.suspended(Default.CLASSMARK_CHANGES), pytest.raises(StepFailure):
        ss.wait(1, 2)
    ss.ms_sends(CLASSMARK_CHANGE)
    ss.wait(2, 2)
    assert ss.steps_of_messages == [("CLASSMARK CHANGE", "1"), ("CLASSMARK CHANGE", None)]


def test_the_handler_that_was_activated_last_is_asked_first(ss):
    taken = []
    ss.inbox.handlers.activate(Handler(Default.SAPI_3_LINK, lambda each: True, taken.append))
    ss.ms_sends(CLASSMARK_CHANGE)
    ss.wait(1, 1)
    assert [each.message for each in taken] == [CLASSMARK_CHANGE]


def test_no_handler_hides_a_coding_error(ss):
    ss.ms_sends(bytes.fromhex("0616"))
    with pytest.raises(StepFailure, match="cannot be decoded"):
        ss.wait(1, 1)


def test_an_enquiry_is_answered_only_for_a_call_that_exists(ss):
    ss.send(1, cc.Alerting(ti=2, ti_flag=1))
    ss.ms_sends(cc.StatusEnquiry(ti=2), cc.StatusEnquiry(ti=3))
    with pytest.raises(StepFailure, match="STATUS ENQUIRY"):
        ss.wait(2, 1)
    assert ss.answers == [status(State.U4, ti=2, ti_flag=1)]


def test_a_step_takes_only_the_enquiry_of_its_own_call(ss):
    for ti in (2, 3):
        ss.send(1, cc.Alerting(ti=ti, ti_flag=1))
    ss.ms_sends(cc.StatusEnquiry(ti=2), cc.StatusEnquiry(ti=3))
    ss.expect(2, cc.StatusEnquiry, ti=3)
    assert [each.ti for each in ss.answers] == [2]


def test_the_answer_to_a_request_outside_the_steps_satisfies_no_step(ss):
    ss.inbox.discard_next(mm.IdentityResponse)
    first, second = (mm.IdentityResponse(identity=MobileIdentity.tmsi(n)) for n in (1, 2))
    ss.ms_sends(first, second)
    assert ss.expect(1, mm.IdentityResponse).identity == second.identity


def test_an_unsolicited_request_is_rejected(ss):
    ss.ms_sends(request(SMS), request(SUPPLEMENTARY))
    ss.expect(1, mm.CmServiceRequest, service_type=SUPPLEMENTARY)
    assert (ss.answers, ss.unsolicited.names) == ([REJECTION], ["CM SERVICE REQUEST"])


@pytest.mark.parametrize(
    ("action", "service"),
    [
        (QueryCallForwarding(), SUPPLEMENTARY),
        (SendShortMessage("1"), SMS),
        (Dial("1", Service.TS11), CALL),
    ],
    ids=str,
)
def test_the_request_of_an_action_waits_for_its_step_and_a_second_one_is_unsolicited(
    ss, action, service
):
    ss.user(1, action)
    ss.ms_sends(request(service))
    ss.clock.run_until(bool, ss.clock.now + 1)  # as in a step that sends
    ss.expect(2, mm.CmServiceRequest, service_type=service)
    ss.send(3, REJECTION)
    assert ss.answers == []
    ss.ms_sends(request(service))
    ss.wait(4, 1)
    assert ss.answers == [REJECTION]


def test_two_actions_can_be_pending_and_hanging_up_takes_back_only_the_call(ss):
    ss.user(1, SendShortMessage("1"))
    ss.user(2, Dial("1", Service.TS11))
    assert [bool(ss.triggers.requesting(each)) for each in (SMS, CALL)] == [True, True]
    ss.user(3, HangUp())
    assert [bool(ss.triggers.requesting(each)) for each in (SMS, CALL)] == [True, False]


def test_an_ms_that_never_stops_asking_is_inconclusive(ss):
    ss.ms_sends(*[request(SMS)] * 41)
    with pytest.raises(BenchError, match="41 unsolicited requests"):
        ss.wait(1, 10)


def test_a_wrong_send_sequence_number_fails_unless_it_is_waived(ss):
    alerting_with_1 = bytes.fromhex("0341")
    ss.ms_sends(alerting_with_1)
    with pytest.raises(StepFailure, match="send-sequence-number"):
        ss.expect(1, cc.Alerting)
    waiving = ScriptedRadio.connected_in_body(waivers=["send-sequence-number"])
    waiving.ms_sends(alerting_with_1)
    waiving.expect(1, cc.Alerting)
    assert waiving.inbox.waivers_used == {"send-sequence-number"}


def test_a_message_that_is_repeated_after_a_channel_change_counts_once(ss):
    ss.ms_sends(cc.Alerting())
    ss.expect(1, cc.Alerting)
    ss.inbox.link_resumed()
    ss.ms_sends(bytes.fromhex("0301"), cc.Connect())
    ss.expect(2, cc.Connect)
    assert ss.steps_of_messages == [("ALERTING", "1"), ("ALERTING", None), ("CONNECT", "2")]
