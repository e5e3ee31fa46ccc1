"""No item passes once a message of the MS is tampered with, unless the specification allows it."""

from collections import Counter

import pytest

from pytest_gsmconf.report.results import Verdict
from pytest_gsmconf.simulator.engine.trace import Phase
from tests.runner import ROOT
from tests.verdicts.allowances import MORE_OR_LESS, RULES, allowance, concerns, rules_of
from tests.verdicts.items import EVERYTHING, gsm_cases, is_long, items, profile_named, told
from tests.verdicts.sampling import pick
from tests.verdicts.tampering import Way, run_tampered, tamperings

SAMPLE_OF_A_CASE, SAMPLE_OF_A_LONG_CASE = 4, 2
# The others reach the branches for data, immediate connect, emergency calls and broadcast calls.
PROFILES = ("full", "speech-only", "data-only", "emergency-only", "vbs-only")
# Where one step takes the same message more often than this, its first rounds stand for the rest.
MANY_ROUNDS, FIRST_ROUNDS = 20, 8


def judge(chosen, profile, count_outcome):
    wrong = []
    for tampering in chosen:
        result, trace = run_tampered(tampering, profile)
        rule = result.verdict is Verdict.PASS and allowance(tampering, trace)
        count_outcome(f"pass, by {rule.allowed.reason}" if rule else result.verdict)
        # Outside the body the verdict is `inconclusive`, unless it shows only in the body.
        excused = result.verdict is Verdict.INCONCLUSIVE and tampering.sent.phase is not Phase.BODY
        caught = result.verdict is Verdict.FAIL or excused
        if not (caught or rule):
            wrong.append(f"{tampering}, step {tampering.sent.step}, gives {told(result)}")
    assert not wrong, "\n".join(wrong)


def beyond_start_up(item, profile):
    found = [each for each in tamperings(item, profile) if each.sent.phase is not Phase.START_UP]
    kinds = [(each.sent.step, each.sent.name, each.way) for each in found]
    rounds, seen, kept = Counter(kinds), Counter(), []
    for each, kind in zip(found, kinds, strict=True):
        seen[kind] += 1
        if rounds[kind] <= MANY_ROUNDS or seen[kind] <= FIRST_ROUNDS:
            kept.append(each)
    return kept


def items_under(name, case):
    return [i for i in items(profile_named(name), case) if name == "full" or not i.isolated]


@pytest.mark.parametrize("name", PROFILES if EVERYTHING else PROFILES[:1])
@pytest.mark.parametrize("case", gsm_cases())
def test_tampered_message(case, name, count_outcome):
    profile = profile_named(name)
    count = SAMPLE_OF_A_LONG_CASE if is_long(case) else SAMPLE_OF_A_CASE
    chosen = [
        tampering
        for item in pick(items_under(name, case), "tampering", 1)
        for tampering in pick(beyond_start_up(item, profile), "tampering", count)
    ]
    judge(chosen, profile, count_outcome)


def test_tampered_start_up(count_outcome):
    """The location update is the same in every case, so one stands for all."""
    profile = profile_named("full")
    (item,) = items(profile, "26.8.1.2.3.1")
    chosen = [each for each in tamperings(item, profile) if each.sent.phase is Phase.START_UP]
    assert "LOCATION UPDATING REQUEST" in {each.sent.name for each in chosen}
    judge(chosen, profile, count_outcome)


def is_needed(rule):
    """Whether a tampering of the rule's example passes, and no earlier rule allows that."""
    for name in PROFILES:
        profile = profile_named(name)
        for item in items_under(name, rule.example):
            for tampering in tamperings(item, profile):
                if concerns(rule, tampering):
                    result, trace = run_tampered(tampering, profile)
                    if result.verdict is Verdict.PASS and allowance(tampering, trace) == rule:
                        return True
    return False


@pytest.mark.parametrize(
    "rule",
    [*RULES, *(rule for case in gsm_cases() for rule in rules_of(case))],
    ids=lambda rule: f"{rule.example} {rule.allowed.message} {rule.allowed.step or ''}".strip(),
)
def test_every_allowance_is_used(rule):
    assert is_needed(rule), f"no tampering needs this allowance, so remove it: {rule.allowed}"


def test_an_allowance_that_nothing_needs_is_found():
    assert not is_needed(RULES[0]._replace(allowed=RULES[0].allowed._replace(ways=(Way.TYPE,))))


@pytest.mark.parametrize(("case", "step"), [("26.7.4.3.1", "2"), ("26.7.4.3.1", "12")])
def test_no_channel_request_may_be_missing_or_added_where_the_count_is_required(case, step):
    profile = profile_named("full")
    chosen = [
        each
        for each in tamperings(next(items(profile, case)), profile)
        if (each.sent.name, each.sent.step) == ("CHANNEL REQUEST", step)
        and each.way in MORE_OR_LESS
    ]
    assert chosen
    for tampering in chosen:
        result, trace = run_tampered(tampering, profile)
        assert allowance(tampering, trace) is None, tampering
        assert result.verdict is Verdict.FAIL, f"{tampering} gives {told(result)}"


def test_the_manual_names_each_general_allowance():
    manual = " ".join((ROOT / "docs/verdict-tests.md").read_text().split())
    clauses = [rule.allowed.reason.partition(":")[0] for rule in RULES]
    assert [clause for clause in clauses if clause not in manual] == []


def test_every_message_is_tampered_with_in_every_way():
    profile = profile_named("full")
    (item,) = items(profile, "26.8.1.2.3.6")
    body = [each for each in tamperings(item, profile) if each.sent.phase is Phase.BODY]
    names = ("CONNECT ACKNOWLEDGE", "STATUS")
    assert sorted((each.sent.name, each.way) for each in body) == sorted(
        (name, way) for name in names for way in Way
    )
