"""`make mutate` tells its outcomes apart, and its sample stays put."""

import pytest

from tests.verdicts.items import items, profile_named
from tools.items import Item
from tools.mutate import MOBILE, readings
from tools.mutate.__main__ import summary
from tools.mutate.judging import Outcome, judge
from tools.mutate.mutants import mutants_of, sample
from tools.mutate.reach import ControlFailed, Trial, measure

FILE = MOBILE / "mm" / "common_procedures.py"
SOURCE = FILE.read_text()
ANSWER = "self.send(mm.TmsiReallocationComplete())"


def trials(*clauses):
    profile = profile_named()
    return [Trial("full", profile, next(items(profile, clause))) for clause in clauses]


@pytest.mark.parametrize(
    ("old", "new", "outcome"),
    [
        (ANSWER, ANSWER, Outcome.SURVIVED),
        (ANSWER, "pass", Outcome.FAILED),
        ("response[:4]", "response[3::-1]", Outcome.INCONCLUSIVE),
        (ANSWER, "self.send()", Outcome.CRASHED),
        (ANSWER, "while True: pass", Outcome.CRASHED),
    ],
)
def test_outcome(old, new, outcome):
    assert old in SOURCE
    assert judge(FILE, SOURCE.replace(old, new), trials("26.7.1"), 0.5).outcome is outcome
    assert FILE.read_text() == SOURCE


def test_a_mutant_meets_only_the_items_that_reach_it():
    both = trials("26.7.1", "26.8.1.2.1.1")
    reach, mutants = measure(both), mutants_of(FILE, SOURCE)
    (unanswered,) = (m for m in mutants if ANSWER not in m.source)
    (unreached,) = (m for m in mutants if "MAC_FAILURE))\n            pass" in m.source)
    assert reach.trials_for(unanswered, both) == both[:1]
    assert judge(FILE, unreached.source, reach.trials_for(unreached, both)).outcome == "not reached"


def test_the_control_run_must_pass():
    (trial,) = trials("26.7.1")
    stepless = Item(lambda ss: None, {}, trial.item.found, isolated=False)
    with pytest.raises(ControlFailed, match="no step"):
        measure([Trial("full", trial.profile, stepless)])


def test_an_edit_elsewhere_leaves_the_sample():
    before = [m.id for m in sample(mutants_of(FILE, SOURCE), 1, 8)]
    edited = mutants_of(FILE, f"def added():\n    return 1\n\n\n{SOURCE}")
    after = [m.id for m in sample(edited, 1, 9) if m.function != "added"]
    assert after[:8] == before
    assert [m.id for m in sample(edited, 2, 8)] != before


def test_types_and_docstrings_are_left_alone():
    source = (
        'class P(Protocol):\n    a = 1\ndef f(x: A | B) -> "C":\n    "Text."\n    return x < y\n'
    )
    assert [m.source for m in mutants_of(FILE, source)] == [source.replace("<", "<=")]


def test_a_crash_is_no_part_of_the_score_and_a_new_survivor_is_named():
    read = {"d": readings.Reading("legal", "why")}
    *_, unread, score = summary(dict(zip("abcde", Outcome, strict=True)), read)
    assert unread.split() == ["1", "unread", "e"]
    assert score == "Score: 2 caught of the 4 that did not crash or hang, 50%"


def test_the_readings_have_known_kinds(tmp_path):
    readings.load()
    (tmp_path / "readings.toml").write_text('[harmless]\nabc = "why"\n')
    with pytest.raises(ValueError, match="harmless"):
        readings.load(tmp_path / "readings.toml")
