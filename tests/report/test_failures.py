import pytest

from pytest_gsmconf.devices.reference import ReferenceDevice
from pytest_gsmconf.mobile.faults import fault_named
from pytest_gsmconf.radio.primitives import Cipher
from pytest_gsmconf.report.failures import group_failures
from pytest_gsmconf.report.summary import shared_failure_lines
from pytest_gsmconf.simulator.rr.cipher_difference import cipher_difference
from tests.verdicts.items import profile_named, run, whole_items

from .samples import broken, item, run_of


def results_with(fault, *clauses):
    profile, device = profile_named(), ReferenceDevice(fault_named(fault).parts)
    return [run(each, profile, device) for each in whole_items(profile, *clauses)]


def wrong_state(case, due, reported, **more):
    received = f"STATUS (ti {len(case)}; ti flag 0; state {reported}) [03 7d 0{len(case)}]"
    return broken(case, f"STATUS with state {due}", received, **more)


@pytest.mark.parametrize(
    ("fault", "clause"),
    [
        ("ti-left-alive", "26.8.1.3"),
        ("status-wrong-state", "26.8.1.2"),
        ("assignment-ignored", "26.8.1.3.5"),
        ("wrong-cipher-key", "26.8.2"),
        ("stuck-sequence-number", "26.8.2"),
    ],
)
def test_one_fault_is_one_group(fault, clause):
    results = results_with(fault, clause)
    (group,) = group_failures(results)
    assert group.items == [each for each in results if each.verdict != "pass"]
    assert group.size > 1


def test_two_faults_are_two_groups():
    clause = "26.8.1.3.5"
    results = results_with("ti-left-alive", clause) + results_with(
        "unknown-message-ignored", clause
    )
    assert len(group_failures(results)) == 2


def test_a_preamble_stands_with_its_fault_and_the_most_frequent_comes_first():
    in_preamble = wrong_state("333", "U11", "U12", verdict="inconclusive", step=None)
    in_preamble.reason = f"preamble, step state check: {in_preamble.reason}"
    stalled = wrong_state("4", "U11", "U12", verdict="inconclusive")
    stalled.reason = f"the bench fell 0.4 s behind ({stalled.reason})"
    run = run_of(
        wrong_state("1", "U19", "U0", known_failure="listed"),
        wrong_state("22", "U11", "U12"),
        in_preamble,
        stalled,
        item("5", "inconclusive", reason="the run ended before this item", started=False),
    )
    assert [line for line, _ in shared_failure_lines(run, 80)] == [
        "2 cases: expected STATUS with state U11; received STATUS with state U12",
        "  fail:  22",
        "  inconclusive:  333",
    ]
    assert [(group.text, group.known) for group in run.failure_groups[1:]] == [
        ("expected STATUS with state U19; received STATUS with state U0", True),
        ("the bench fell N s behind", False),
    ]


def test_a_wrong_random_value_is_not_shown_as_equal_to_the_expected_one():
    (group,) = group_failures(results_with("first-tmsi-kept", "26.7.4.2.1"))
    assert group.text.endswith("with identity TMSI N; received another value")


KEY, LATEST = bytes(range(1, 9)), bytes(range(101, 109))


@pytest.mark.parametrize(
    ("used", "due", "words"),
    [
        (Cipher(), Cipher(1, KEY), "does not cipher, where A5/1 is due"),
        (Cipher(1, KEY), Cipher(), "ciphers with A5/1, where no ciphering is due"),
        (Cipher(1, KEY), Cipher(3, KEY), "A5/1, not A5/3, with the right key"),
        (Cipher(1, LATEST), Cipher(1, KEY), "the latest authentication"),
        (Cipher(1, KEY[::-1]), Cipher(1, KEY), "reverse order"),
        (Cipher(1, bytes(8)), Cipher(1, KEY), "zeros"),
        (Cipher(1, KEY[:4]), Cipher(1, KEY), "4 octets, not 8"),
        (Cipher(1, b"\x00" + KEY[1:]), Cipher(1, KEY), "wrong in 1 of its bits"),
        (Cipher(1, b"\xff" * 8), Cipher(1, KEY), "another key"),
    ],
)
def test_a_cipher_difference_is_named(used, due, words):
    assert words in cipher_difference(used, due, LATEST)
