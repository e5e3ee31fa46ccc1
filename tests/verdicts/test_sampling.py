"""A new case does not reshuffle a sample, and the slices of `make tamper` make up the whole."""

import sys

import pytest

from pytest_gsmconf.requirements import breaches
from tests.runner import output_of
from tests.verdicts import items, sampling
from tests.verdicts.items import is_long, profile_named, sample, whole_items
from tests.verdicts.sampling import by_hash, in_slice, is_under, parse_slice, pick, shuffled


@pytest.fixture(autouse=True)
def sampled(monkeypatch):
    """These tests are about the samples, also under `make tamper`."""
    for module in (items, sampling):
        monkeypatch.setattr(module, "EVERYTHING", False)


def all_items():
    return whole_items(profile_named(), "26", "10")


@pytest.mark.parametrize("things", [all_items, breaches])
@pytest.mark.parametrize("new", ["26.2.2", "26.7.4.2.1", "26.8.1.2.5.5", "26.16.4a"])
def test_a_new_case_only_adds_to_a_sample(things, new):
    found = list(things())
    earlier = [each for each in found if each.case != new]
    assert len(earlier) < len(found)
    for choose in (lambda some: sample(some, "key", 4), lambda some: shuffled(some, "key")):
        assert [each for each in choose(found) if each.case != new] == choose(earlier)


def test_a_sample_has_its_share_and_depends_on_its_key():
    short = [item for item in all_items() if not is_long(item.case)]
    assert len(sample(short, 1, 4)) == pytest.approx(len(short) / 4, rel=0.25)
    assert sample(short, 1, 4) != sample(short, 2, 4)


def test_long_cases_are_sampled_less_often_but_each_in_its_turn():
    long = [item for item in all_items() if is_long(item.case)]
    chosen = [item.name for key in range(300) for item in sample(long, key, 4)]
    assert set(chosen) == {item.name for item in long}
    assert len(chosen) == pytest.approx(300 * len(long) / 4 / items.LONG_COST, rel=0.25)


def test_a_sample_is_never_empty():
    assert len(by_hash("abc", "key", lambda _: 1e-9)) == 1


def test_every_process_picks_the_same():
    """The workers of pytest-xdist must collect the same tests."""
    choice = "pick([frozenset('abc'), frozenset('de'), *range(9)], ('key', None), 11)"
    program = f"from tests.verdicts.sampling import *; print([*map(name_of, {choice})])"
    printed = {output_of(sys.executable, "-c", program, PYTHONHASHSEED=seed) for seed in "12"}
    assert len(printed) == 1


def test_a_pick_does_not_depend_on_the_order():
    assert pick(range(20), "key", 3) == pick(reversed(range(20)), "key", 3)


def test_each_test_is_in_exactly_one_slice():
    slices = [[k for k in range(1, 8) if in_slice(f"test[{n}]", k, 7)] for n in range(100)]
    assert {len(each) for each in slices} == {1}
    assert {each[0] for each in slices} == set(range(1, 8))


@pytest.mark.parametrize("text", ["3", "0/4", "5/4", "a/b", "1/0"])
def test_a_wrong_slice_is_refused(text):
    with pytest.raises(ValueError, match="such as 3/40"):
        parse_slice(text)


def test_a_clause_does_not_take_one_that_only_begins_like_it():
    assert is_under("26.14.1.1", ["26.14.1"])
    assert not is_under("26.14.11.1", ["26.14.1"])
