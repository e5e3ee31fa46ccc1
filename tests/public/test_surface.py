"""What has been released stays, and the shipped cases use nothing that a user's case may not."""

import ast
import shutil
import sys
from pathlib import Path

import pytest

from pytest_gsmconf.codec import cc
from tests.public.inventory import inventory
from tests.runner import ROOT, output_of, run_pytest
from tools.surface import CASE_MODULES, MEMBERS, earlier_names

HERE = Path(__file__).parent


def test_all_that_was_released_is_still_there():
    now = inventory(MEMBERS)
    released = [line.split() for line in (HERE / "released.txt").read_text().splitlines()]
    assert len(released) > 300
    assert [
        (o, name) for o, *names in released for name in names if name not in now.get(o, ())
    ] == []


def test_the_reference_is_current():
    made = output_of(sys.executable, "-m", "tools.reference")
    assert made == (ROOT / "docs/reference.md").read_text()


@pytest.mark.parametrize(
    "path", sorted((ROOT / "conformance").glob("test_*.py")), ids=lambda p: p.stem
)
def test_a_shipped_case_uses_only_public_members(path):
    public = {"ss": set(), "call": set()}
    for owner, (_, names) in MEMBERS.items():
        public["ss" if owner.startswith("ss") else "call"].update(names)
    used = {
        (node.value.id, node.attr)
        for node in ast.walk(ast.parse(path.read_text()))
        if isinstance(node, ast.Attribute) and getattr(node.value, "id", "") in public
    }
    assert used
    assert [(owner, name) for owner, name in used if name not in public[owner]] == []


def test_no_shipped_case_uses_an_earlier_name():
    earlier = {(m.__name__, name) for m in CASE_MODULES for name in earlier_names(m)}
    imported = {
        (node.module, each.name)
        for path in (ROOT / "conformance").glob("*.py")
        for node in ast.walk(ast.parse(path.read_text()))
        if isinstance(node, ast.ImportFrom)
        for each in node.names
    }
    assert earlier
    assert imported & earlier == set()


def test_no_name_means_two_things():
    meanings = {}
    for module in CASE_MODULES:
        for name in set(module.__all__) - set(earlier_names(module)):
            meanings.setdefault(name, set()).add(id(getattr(module, name)))
    assert [name for name, found in meanings.items() if len(found) > 1] == []


def test_the_examples_of_cases_pass(tmp_path):
    shutil.copytree(ROOT / "examples/own_case", tmp_path / "own")
    assert "3 passed" in run_pytest(cwd=tmp_path / "own").text


def test_a_misspelt_element_of_a_message_to_send():
    with pytest.raises(TypeError, match=r"RELEASE: unknown element 'caus'; did you mean cause\?"):
        cc.Release(caus=None)
