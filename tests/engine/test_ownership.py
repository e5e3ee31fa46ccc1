"""State has one owner. Other code calls its methods, and does not assign to its fields."""

import ast

from tests.runner import ROOT

OWNERS = {"ss", "subscriber", "idle", "inbox", "carried_over", "history", "triggers", "unsolicited"}


def outside_writes(source):
    for node in ast.walk(ast.parse(source)):
        is_written = (
            isinstance(node, ast.Attribute | ast.Subscript) and type(node.ctx) is not ast.Load
        )
        if is_written and OWNERS & set(ast.unparse(node.value).split(".")):
            yield ast.unparse(node)


def test_the_search_finds_each_form_of_assignment():
    source = "ss.a, self.ss.idle.b = 1, 2; subscriber.c |= 1; del ss.d[1]; self.ss = ss"
    assert sorted(outside_writes(source)) == ["self.ss.idle.b", "ss.a", "ss.d[1]", "subscriber.c"]


def test_nothing_assigns_to_the_state_of_the_ss_from_outside():
    folders = (
        "conformance",
        *(f"pytest_gsmconf/{n}" for n in ("simulator", "runner", "cases", "plugin")),
    )
    paths = [path for folder in folders for path in (ROOT / folder).rglob("*.py")]
    assert paths
    assert [(p.name, found) for p in paths for found in outside_writes(p.read_text())] == []
