"""The pages that describe the plugin are true."""

import json
import re
import sys
from collections import defaultdict

import pytest_gsmconf.cases  # noqa: F401  (it wakes the plugin, which must come first)
from pytest_gsmconf.codec import CODING_ERRORS
from pytest_gsmconf.plugin.selection import MARKERS
from tests.runner import ROOT


def page(name):
    return (ROOT / "docs" / f"{name}.md").read_text()


def test_the_list_of_cases_is_current(project):
    assert project.run(sys.executable, ROOT / "tools" / "case_list.py").text == page("cases")


def test_every_option_marker_and_waiver_is_described(project):
    options = set(re.findall(r"--gsm-\w[\w-]*", project.gsmconf("run", "--help").text))
    assert options == set(
        re.findall(r"--gsm-\w[\w-]*", project.gsmconf("run", "--help-pytest").text)
    )
    assert {"--gsm-device", "--gsm-resume"} < options
    names = (*options, *MARKERS, *CODING_ERRORS)
    assert [name for name in names if f"`{name}" not in page("command-line")] == []


def test_the_ci_job_runs_each_case_once_whatever_its_markers():
    groups = json.loads(re.search(r"group: (\[.*\])", page("ci"))[1])
    for marker in (*MARKERS, "one_of_tomorrow"):
        names = defaultdict(bool, {marker: True})
        assert sum(eval(group, {}, names) for group in groups) == 1, marker


def test_the_example_cases_run(project):
    source = "\n".join(re.findall(r"```python\n(.*?)```", page("writing-a-case"), re.DOTALL))
    (project.folder / "test_example.py").write_text(source)
    assert "9 passed" in project.pytest().text
