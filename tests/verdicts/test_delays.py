"""No verdict hangs on how quick the MS is."""

import pytest

from pytest_gsmconf.requirements.notes import Trait
from tests.verdicts.delays import PLACES, at_random, slow
from tests.verdicts.items import (
    EVERYTHING,
    has,
    not_passing,
    profile_named,
    run,
    sample,
    whole_items,
)

DELAYS = [step * 50 / 1000 for step in range(41)]
WHERE = {place: (place,) for place in PLACES} | {"everywhere": PLACES}
RANDOM_RUNS = 20


def wrong(variant, key, share):
    profile, device = variant.profile, variant.device
    return not_passing(run(i, profile, device) for i in sample(whole_items(profile), key, share))


@pytest.mark.parametrize("where", WHERE)
@pytest.mark.parametrize("seconds", DELAYS)
def test_each_delay(seconds, where):
    assert wrong(slow(lambda: seconds, WHERE[where]), f"{seconds} {where}", 180) == []


@pytest.mark.parametrize("seconds", DELAYS if EVERYTHING else DELAYS[5:14])
def test_a_talker_at_each_delay(seconds):
    variant = slow(lambda: seconds)
    found = [i for i in whole_items(variant.profile, "26.14") if i.arguments.get("k") in (3, 4)]
    assert not_passing(run(item, variant.profile, variant.device) for item in found) == []


@pytest.mark.parametrize("seed", range(RANDOM_RUNS))
def test_a_random_delay_for_each_message(seed):
    results = []
    for item in sample(whole_items(profile_named()), seed, 50):
        variant = slow(at_random(f"{seed} {item.name}"))
        results.append(run(item, variant.profile, variant.device))
    assert not_passing(results) == []


@pytest.mark.parametrize("tone", [0.07, 0.5, 3])
@pytest.mark.parametrize("seconds", DELAYS[::8])
def test_a_tone_that_ends_by_itself(seconds, tone, monkeypatch):
    monkeypatch.setattr("pytest_gsmconf.mobile.cc.Dtmf.TONE_SECONDS", tone)
    variant = slow(lambda: seconds, dtmf_key_held=False)
    found = whole_items(variant.profile, "26.8.1.4.1", "10.1.4.1")
    assert not_passing(run(item, variant.profile, variant.device) for item in found) == []


def test_slow_answers_are_progress():
    """Any slower, and its own T3240 runs out in table 26.8.1.3/3."""
    variant = slow(lambda: 3, ("layer 3", "keys"))
    every = whole_items(variant.profile)
    too_slow = [item for item in every if has(item.case, Trait.TIMES_AN_ANSWER)]
    results = [run(i, variant.profile, variant.device) for i in sample(every, "3 s") + too_slow]
    assert {r.case for r in results if r.verdict != "pass"} == {item.case for item in too_slow}


def test_a_ue_gets_time_to_be_set_to_refuse_calls():
    variant = slow(lambda: 4, ("keys",))
    found = whole_items(variant.profile, "10.1.3.2.1")
    assert not_passing(run(item, variant.profile, variant.device) for item in found) == []
