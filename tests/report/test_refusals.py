"""A command that is refused changes nothing, and a run never overwrites a file of the user's."""

import shutil
from argparse import Namespace
from contextlib import ExitStack, contextmanager

import pytest

from pytest_gsmconf.plugin.reporting.log_file import LogFile
from pytest_gsmconf.plugin.reporting.outputs import Outputs
from pytest_gsmconf.report.folder import OutputFolder
from pytest_gsmconf.report.run import NOTHING_EXECUTED
from tests.runner import run_gsmconf, run_pytest

from .projects import users_project

OUT = "--gsm-out=out", "--junitxml=out/junit.xml", "--log-file=out/log"


def contents(folder):
    return {path: path.is_file() and path.read_bytes() for path in folder.rglob("*")}


@pytest.fixture(scope="module")
def ended(tmp_path_factory):
    folder = users_project(tmp_path_factory.mktemp("ended"))
    assert run_pytest(*OUT, "--gsm-case=1.1", cwd=folder).status == 0
    (folder / "out" / "log").write_text("earlier\n")
    (folder / "broken.py").write_text("import nowhere_to_be_found\n")
    return folder


@pytest.fixture
def project(ended, tmp_path):
    return shutil.copytree(ended, tmp_path / "project")


@pytest.mark.parametrize(
    ("arguments", "status", "text"),
    [
        (["-m", "incomming", "-n1"], 4, "ERROR -m - unknown marker 'incomming'; did you mean"),
        (["--gsm-case=1.9", "-o", "generate_report_on_test=true"], 2, "No report was written"),
        (["-k", "nothing"], 5, NOTHING_EXECUTED),
        (["-k", "ordinary"], 5, NOTHING_EXECUTED),
        (["test_cases.py", "broken.py"], 2, "nowhere_to_be_found"),
        (["no_such_file.py"], 4, "not found"),
        (["--collect-only"], 0, "tests collected"),
        (["--gsm-resume=out", "-k", "last"], 4, "selects none of the test items of that run"),
    ],
)
def test_a_command_that_runs_no_case_changes_nothing(project, arguments, status, text):
    before = contents(project / "out")
    done = run_pytest(*OUT, *arguments, cwd=project)
    assert (done.status, text in done.text) == (status, True), done.text
    assert contents(project / "out") == before


def test_outside_the_folder_a_refused_command_keeps_the_page_but_no_green_junit_file(project):
    for name in "index.html", "junit.xml":
        shutil.copy(project / "out" / name, project)
    done = run_pytest("--html=index.html", "--junitxml=junit.xml", "-k", "nothing", cwd=project)
    assert done.junit == {"run": (["error"], {})}
    assert (project / "index.html").read_bytes() == done.page.read_bytes()


def test_a_file_of_the_user_is_kept_though_only_an_import_wakes_the_plugin(project):
    done = run_pytest("--html=broken.py", "--junitxml=pytest.ini", cwd=project)
    assert (done.status, "is not the page of a run" in done.text) == (4, True)
    assert (project / "broken.py").read_text() == "import nowhere_to_be_found\n"
    assert (project / "pytest.ini").read_text() == "[pytest]\n"


@contextmanager
def outputs(project, **options):
    option = Namespace(**{"gsm_out": "out", "htmlpath": None, "xmlpath": None} | options)
    with ExitStack() as cleanup:
        config = Namespace(
            option=option,
            getoption=vars(option).get,
            getini={}.get,
            pluginmanager=Namespace(has_plugin=lambda name: False),
            add_cleanup=cleanup.callback,
            invocation_params=Namespace(dir=project),
        )
        yield Outputs(config, LogFile(config))


@pytest.mark.parametrize(
    ("options", "left"),
    [({}, "own\n"), ({"gsm_resume": "out"}, "earlier\nown\n"), (None, "earlier\n")],
    ids=["new", "resumed", "refused"],
)
def test_only_a_new_run_replaces_the_log(project, options, left):
    with outputs(project, log_file="out/log", **options or {}) as wanted:
        with wanted.log.path.open("a") as log:
            log.write("own\n")
        if options is not None:
            with wanted.supersede():
                pass
    assert (project / "out" / "log").read_text() == left


@pytest.mark.parametrize(
    ("options", "cause"),
    [({"log_file": "out/journal.jsonl"}, "two outputs"), ({"basetemp": "out"}, "pytest empties")],
)
def test_pytests_own_files_cannot_take_the_place_of_a_run(project, options, cause):
    with pytest.raises(pytest.UsageError, match=cause):
        check(project, **options)


def test_a_refused_option_is_not_printed_as_a_path(project):
    done = run_gsmconf("run", "test_cases.py::test_last", "-m", "incomming", cwd=project)
    assert "ERROR -m - unknown marker" in done.text


def check(project, **options):
    """As a run does at its start."""
    with outputs(project, **options) as wanted:
        wanted.check()


@pytest.mark.parametrize(
    ("mine", "options", "cause"),
    [
        ("out/index.html", {}, "is not the page of a run"),
        ("out/results.json", {}, "is not the results of a run"),
        ("out/journal.jsonl", {}, "is not the journal of a run"),
        ("out/abis", {}, "is not a folder"),
        ("notes", {"gsm_out": "notes"}, "is not a folder"),
        ("notes", {"xmlpath": "notes"}, "is not a JUnit file"),
        ("notes", {"xmlpath": "notes/junit.xml"}, "is not a folder"),
        ("notes", {"htmlpath": "notes"}, "is not the page of a run"),
        ("notes", {"htmlpath": "out/captures"}, "it is a folder"),
        ("notes", {"htmlpath": "out/journal.jsonl"}, "is not the page of a run"),
        ("notes", {"htmlpath": "x" * 300}, "File name too long"),
        ("notes", {"htmlpath": "same", "xmlpath": "out/../same"}, "would both be"),
        ("notes", {"gsm_out": "new", "xmlpath": "new/results.json"}, "would both be"),
        ("notes", {"gsm_out": "new", "xmlpath": "new/captures"}, "would both be"),
        ("notes", {"gsm_out": ""}, "needs a folder"),
    ],
)
def test_each_output_path_is_checked(project, mine, options, cause):
    (project / mine).write_text('{"format": 1, "of": "my own"}')
    before = contents(project)
    with pytest.raises(pytest.UsageError, match=cause):
        check(project, **options)
    assert contents(project) == before


@pytest.mark.parametrize("name", ["index.html", "results.json", "journal.jsonl", "junit.xml"])
def test_a_file_of_ours_may_be_replaced_though_it_is_damaged(project, name):
    path = project / "out" / name
    content = path.read_bytes()
    for damaged in content, content[: len(content) // 2], content[:200], bytes(99), b"":
        path.write_bytes(damaged)
        check(project, xmlpath="out/junit.xml")
        assert path.read_bytes() == damaged


@pytest.mark.parametrize(
    "options",
    [{}, {"gsm_resume": "out", "gsm_out": "new"}, {"gsm_out": None, "xmlpath": "out/junit.xml"}],
)
def test_a_folder_that_another_run_uses_is_refused(project, options, monkeypatch):
    monkeypatch.setattr("pytest_gsmconf.report.folder._LOCK_ATTEMPTS", 1)
    other_run = OutputFolder(project / "out").reserved()
    with other_run, pytest.raises(pytest.UsageError, match="another run is using"):
        check(project, **options)


def test_a_junit_file_that_another_run_will_write_is_refused(project, monkeypatch):
    monkeypatch.setattr("pytest_gsmconf.report.folder._LOCK_ATTEMPTS", 1)
    with outputs(project, gsm_out=None, xmlpath="junit.xml") as other_run:
        with other_run.supersede():
            pass
        with pytest.raises(pytest.UsageError, match="another run is using"):
            check(project, xmlpath="junit.xml")
    check(project, xmlpath="junit.xml")
