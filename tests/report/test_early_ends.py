"""However a run ends, its files say how, and it does not exit with 0."""

import pytest

from pytest_gsmconf.report.run import NOTHING_EXECUTED
from tests.runner import run_pytest

from .projects import read_page

# A controller of xdist lags behind its worker. The signal waits until it knows of the item.
SAYS_WHEN_SEEN = """
import pathlib, pytest

def pytest_configure(config):
    global IN_WORKER
    IN_WORKER = hasattr(config, "workerinput")

@pytest.hookimpl(trylast=True)
def pytest_runtest_logstart(nodeid):
    if "trouble" in nodeid and not IN_WORKER:
        pathlib.Path("seen").touch()
"""


def ended(project, *arguments, **environment):
    """The page and the terminal must name the problems that results.json does."""
    done = run_pytest("--gsm-out=out", *arguments, cwd=project, **environment)
    html, items = read_page(done.page)
    assert len(items) == len(done.results["items"])
    assert html.count('<li class="alarm">') == len(done.results["problems"])
    assert set(done.results["problems"]) <= set(done.summary)
    return done


@pytest.mark.parametrize("workers", ["-n0", "-n1"])
def test_ctrl_c(project, workers):
    (project / "conftest.py").write_text(SAYS_WHEN_SEEN)
    done = ended(project, workers, TROUBLE="SIGINT")
    assert done.status == pytest.ExitCode.INTERRUPTED
    assert done.results["problems"] == [
        "The run was interrupted.",
        "1 of 7 selected items did not run.",
    ]
    cut, last = done.item("1.5"), done.item("1.6")
    assert (cut["verdict"], cut["reason"]) == ("inconclusive", "the run ended during this item")
    assert (last["verdict"], last["started"]) == ("inconclusive", False)
    assert (project / "out" / done.item("1.2")["capture"]).stat().st_size


def test_sigterm_after_only_an_import_has_woken_the_plugin(project):
    done = run_pytest("--html=out/index.html", cwd=project, TROUBLE="SIGTERM")
    assert done.status == pytest.ExitCode.INTERRUPTED
    assert "The run was interrupted." in read_page(done.page)[0]


def test_a_killed_run_leaves_nothing_of_the_run_before(project):
    assert run_pytest("--gsm-out=out", "--gsm-case=1.1", cwd=project).captures
    done = run_pytest("--gsm-out=out", "--gsm-case=1.5", cwd=project, TROUBLE="SIGKILL")
    left = [path.read_bytes() for path in (project / "out").rglob("*") if path.is_file()]
    assert (done.status, sorted(left)[:-1]) == (-9, [b""])
    assert b"test_passes" not in max(left)  # the journal


def test_the_first_failure(project):
    done = ended(project, "-x")
    assert done.status == pytest.ExitCode.TESTS_FAILED
    assert done.results["problems"] == [
        "4 of 7 selected items did not run. The run stopped at the limit of -x or --maxfail."
    ]
    assert list(done.results["cases"].values()) == ["pass", "fail", *["inconclusive"] * 4]


def test_a_collection_error(project):
    (project / "test_broken.py").write_text("import nowhere_to_be_found\n")
    done = ended(project)
    assert done.status == pytest.ExitCode.INTERRUPTED
    assert done.results["problems"] == [
        "test_broken.py could not be collected.",
        "7 of 7 selected items did not run.",
        NOTHING_EXECUTED,
    ]
    assert "nowhere_to_be_found" in done.page.read_text("utf-8")


def test_a_crashed_worker(project):
    done = ended(project, "-n1", "-k", "trouble or last", "--junitxml=junit.xml", TROUBLE="crash")
    assert done.status == pytest.ExitCode.TESTS_FAILED
    assert done.results["cases"] == {"1.5": "inconclusive", "1.6": "pass"}
    assert done.results["problems"] == [
        "A worker process crashed during test_cases.py::test_trouble."
    ]
    assert done.junit["test_trouble"][0] == ["error"]


@pytest.mark.parametrize(
    ("selection", "cases"), [("nothing", {}), ("not_applicable", {"1.4": "not-applicable"})]
)
def test_no_case_is_executed(project, selection, cases):
    done = ended(project, "-k", selection)
    assert done.status == pytest.ExitCode.NO_TESTS_COLLECTED
    assert (done.results["cases"], done.results["problems"]) == (cases, [NOTHING_EXECUTED])


def test_no_case_applies_under_xdist_and_without_any_option(project):
    done = run_pytest("-n1", "-k", "not_applicable", cwd=project)
    assert (done.status, done.summary[-1]) == (pytest.ExitCode.NO_TESTS_COLLECTED, NOTHING_EXECUTED)


def test_an_unknown_clause(project):
    done = ended(project, "--gsm-case=1.9")
    assert done.status == pytest.ExitCode.INTERRUPTED
    assert done.results["problems"][0].startswith("--gsm-case: ")


def test_a_folder_that_cannot_be_written_is_refused_before_the_first_item(project):
    (project / "out").write_text("a file of the user")
    done = run_pytest("--gsm-out=out", cwd=project)
    assert done.status == pytest.ExitCode.USAGE_ERROR
    assert "--gsm-out: cannot write to" in done.text
    assert (project / "out").read_text() == "a file of the user"
