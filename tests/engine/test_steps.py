"""The steps for a choice, the public kit, transactions, and the rows that a step names."""

from itertools import permutations

import pytest

from pytest_gsmconf.cases import Default, Expected, State, rows
from pytest_gsmconf.codec import UnknownMessage, cc, gcc, rr, supplementary
from pytest_gsmconf.codec.message import Discriminator
from pytest_gsmconf.mmi import BenchError, HangUp
from pytest_gsmconf.simulator.engine.core import StepFailure
from pytest_gsmconf.simulator.engine.rows import rows_or_range
from pytest_gsmconf.simulator.engine.transaction import Transaction
from tests.engine.scripted import CLASSMARK_CHANGE, DISCONNECT, status

BRANCHES = Expected("A5", cc.Connect), Expected("B5", cc.Status, state=State.U7)


def failure(step, *arguments, **keywords):
    with pytest.raises(StepFailure) as raised:
        step(*arguments, **keywords)
    return raised.value


@pytest.mark.parametrize(("message", "step"), [(cc.Connect(), "A5"), (status(State.U7), "B5")])
def test_an_alternative_gets_its_own_row(ss, message, step):
    ss.ms_sends(message)
    assert ss.expect_one_of(*BRANCHES) == message
    assert ss.steps_of_messages == [(message.NAME, step)]


def test_alternatives_of_one_kind_are_told_apart_by_their_elements(ss):
    ss.ms_sends(status(State.U8))
    ss.expect_one_of(*(Expected(n, cc.Status, state=State(n)) for n in (7, 8)))
    assert ss.steps_of_messages == [("STATUS", "8")]


def test_a_wrong_element_fails_the_nearest_alternative(ss):
    ss.ms_sends(status(State.U10))
    found = failure(ss.expect_one_of, *BRANCHES)
    assert (found.step, found.expected) == ("B5", "STATUS with state U7")


@pytest.mark.parametrize("sent", [(), (cc.Alerting(),)], ids=["silence", "another message"])
def test_a_failure_names_all_alternatives(ss, sent):
    ss.ms_sends(*sent)
    found = failure(ss.expect_one_of, *BRANCHES)
    assert (found.step, found.expected) == ("A5", "CONNECT, or STATUS with state U7")


@pytest.mark.parametrize("order", list(permutations(range(3))), ids=str)
def test_messages_in_any_order(ss, order):
    """The STATUS of row 3 fits row 2 as well, so taking the first row that fits would not do."""
    messages = CLASSMARK_CHANGE, status(State.U4), status(State.U10)
    ss.ms_sends(*(messages[n] for n in order))
    wanted = Expected(1, rr.ClassmarkChange), Expected(2, cc.Status)
    found = ss.expect_in_any_order(*wanted, Expected(3, cc.Status, state=State.U10))
    assert [getattr(each, "state", None) for each in found] == [None, State.U4, State.U10]
    assert [step for _, step in ss.steps_of_messages] == [str(n + 1) for n in order]


@pytest.mark.parametrize("sent", [(cc.Connect(),), (cc.Connect(), cc.Connect())], ids=len)
def test_one_message_does_not_satisfy_two_rows(ss, sent):
    ss.ms_sends(*sent)
    assert failure(ss.expect_in_any_order, *BRANCHES).step == "B5"


@pytest.mark.parametrize("step", ["expect_one_of", "expect_in_any_order"])
def test_a_choice_needs_a_row(ss, step):
    with pytest.raises(BenchError, match="at least one"):
        getattr(ss, step)()


def test_an_optional_message_is_judged_if_it_comes(ss):
    ss.ms_sends(CLASSMARK_CHANGE, status(State.U4))
    assert ss.expect_optional(1, rr.ClassmarkChange) == CLASSMARK_CHANGE
    assert failure(ss.expect_optional, 2, cc.Status, state=State.U10).step == "2"


def test_an_optional_step_leaves_another_message_to_the_next(ss):
    assert ss.expect_optional(1, cc.Alerting, seconds=2) is None
    assert ss.air_time == pytest.approx(2.5)
    ss.ms_sends(cc.Connect())
    assert ss.expect_optional(2, cc.Alerting) is None
    ss.expect(3, cc.Connect)
    assert ss.steps_of_messages == [("CONNECT", "3")]


def test_peek_takes_nothing(ss):
    assert ss.peek(1, seconds=1) is None
    ss.ms_sends(cc.Connect())
    assert ss.peek(1) == ss.peek(1) == ss.expect(2, cc.Connect)


def test_check_and_fail(ss):
    ss.check(1, True, expected="two", found="2")
    assert (ss.trace.events[-1].step, ss.trace.events[-1].text) == ("1", "two: 2")
    found = failure(ss.check, 2, False, expected="two", found="3")
    assert (found.step, found.expected, found.received) == ("2", "two", "3")
    assert failure(ss.fail, 3, expected="a", found="b").step == "3"
    assert [event.step for event in ss.trace.events if event.failed] == ["3"]


def test_a_misspelt_element_is_found_before_any_wait():
    with pytest.raises(BenchError, match="did you mean state"):
        Expected(1, cc.Status, stat=State.U0)


CP_DATA = UnknownMessage(discriminator=Discriminator.SMS, type_code=1)
PROTOCOLS = {
    "CC": (cc.Release(), {}),
    "SS": (supplementary.SupplementaryReleaseComplete(), {}),
    "SMS": (CP_DATA, {}),
    "BCC": (gcc.GetStatus(broadcast=True), {"broadcast": True}),
}


@pytest.mark.parametrize(("message", "how"), PROTOCOLS.values(), ids=PROTOCOLS)
def test_one_transaction_class_serves_each_protocol(ss, message, how):
    transaction, peer = Transaction(ss, **how), Transaction(ss, incoming=True, ti=5, **how)
    ss.ms_sends(peer.addressed(message), transaction.addressed(message))
    transaction.expect_first(1, type(message))
    transaction.send(2, message)
    ((sent, _),) = ss.sent
    assert (sent.protocol, sent.ti, sent.ti_flag) == (message.protocol, 5, 1)
    assert failure(transaction.expect, 3, type(message)).expected.endswith("ti 5, ti flag 0")


@pytest.mark.parametrize(
    ("step", "labels"),
    [
        ("14-16", "14 15 16"),
        ("A5-A7", "A5 A6 A7"),
        ("3, 5-6", "3 5 6"),
        (4, "4 4 4"),
        ("32/9-32/11", "32/9 32/10 32/11"),
        ((1, "2-3", "A4"), "1 2-3 A4"),
    ],
)
def test_rows(step, labels):
    assert rows(step, 3) == tuple(labels.split())


@pytest.mark.parametrize("step", ["1-2", "1-4", "3-1", "A1-B3", "1-", "1-99999999999"])
def test_wrong_rows_are_the_mistake_of_the_case(step):
    with pytest.raises(BenchError, match=step):
        rows(step, 3)


def test_a_step_takes_all_its_rows_or_their_range():
    assert rows_or_range("1-3", None, None) == ("1", "2", "3")
    assert rows_or_range(1, 2, "A3") == (1, 2, "A3")
    with pytest.raises(BenchError, match="3 rows"):
        rows_or_range(1, 2, None)


@pytest.mark.parametrize(
    "mistake",
    [
        lambda ss: ss.suspended("MEASUREMENT_REPORTS"),
        lambda ss: ss.suspended([Default.MEASUREMENT_REPORTS]),
        lambda ss: ss.suspended(),
        lambda ss: ss.check(1, lambda: False, expected="a", found="b"),
        lambda ss: ss.expect_one_of(list(BRANCHES)),
    ],
)
def test_a_wrong_argument_never_turns_a_check_off(ss, mistake):
    with pytest.raises(BenchError):
        mistake(ss)


def test_a_message_that_came_before_an_action_is_no_reaction_to_it(ss):
    ss.send(1, cc.Alerting(ti_flag=1))
    ss.ms_sends(DISCONNECT)
    ss.user(2, HangUp())
    ss.expect(3, cc.Disconnect)
    assert list(ss.unseen) == ["2"]


def test_the_answer_to_classmark_enquiry_is_kept_for_its_step(ss):
    ss.send(1, rr.ClassmarkEnquiry())
    ss.ms_sends(CLASSMARK_CHANGE, cc.Connect())
    ss.expect(2, cc.Connect)
    ss.expect(3, rr.ClassmarkChange)
    assert failure(ss.expect, 4, rr.ClassmarkChange).step == "4"
