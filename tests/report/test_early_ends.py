"""However a run ends, its files say how, and it does not exit with 0."""

import pytest

from pytest_gsmconf.report.run import NOTHING_EXECUTED, UNFINISHED
from tests.runner import GSMCONF, PYTEST, run, run_pytest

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
    done = ended(project, workers, "--junitxml=junit.xml", TROUBLE="SIGINT")
    assert None not in done.junit  # a test case without a name would read as a pass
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
    first = "--gsm-case=1.1", "--junitxml=out/sub/first.xml"
    assert run_pytest("--gsm-out=out", *first, cwd=project).captures
    (project / "junit.xml").write_bytes((project / "out/sub/first.xml").read_bytes())
    second = "--gsm-case=1.5", "--junitxml=junit.xml", "--html=page.html"
    done = run_pytest("--gsm-out=out", *second, cwd=project, TROUBLE="SIGKILL")
    left = {path.name: path.read_text() for path in done.out.rglob("*") if path.is_file()}
    assert (done.status, set(left)) == (-9, {"journal.jsonl", "results.json"})
    assert "test_passes" not in "".join(left.values())
    assert (done.results["verdict"], done.results["problems"][0]) == ("inconclusive", UNFINISHED)
    assert done.junit == {"run": (["error"], {})}
    assert UNFINISHED in (project / "page.html").read_text()


@pytest.mark.parametrize(("trouble", "program"), [("exit", PYTEST), ("_exit", (GSMCONF, "run"))])
def test_a_library_that_ends_the_process_with_0(project, trouble, program):
    options = "test_cases.py::test_trouble", "--gsm-out=out", "--junitxml=junit.xml"
    done = run(*program, *options, cwd=project, TROUBLE=trouble)
    assert done.status == pytest.ExitCode.INTERNAL_ERROR
    assert "ended itself with status 0 during " in done.stderr
    assert (done.results["verdict"], done.junit) == ("inconclusive", {"run": (["error"], {})})


def test_a_library_that_calls_exit_in_a_run_without_any_option(project):
    done = run_pytest("test_cases.py::test_trouble", cwd=project, TROUBLE="exit")
    assert done.status == pytest.ExitCode.INTERNAL_ERROR
    assert "a library has called exit" in done.stderr


def test_pytest_exit_with_0_in_the_last_item(project):
    done = ended(project, "--gsm-case=1.5", TROUBLE="pytest.exit")
    assert (done.status, done.verdicts) == (pytest.ExitCode.INTERRUPTED, ["inconclusive"])


def test_sighup_with_only_a_junit_file(project):
    done = run_pytest("--gsm-case=1.5", "--junitxml=junit.xml", cwd=project, TROUBLE="SIGHUP")
    assert done.status == pytest.ExitCode.INTERRUPTED
    assert done.junit == {"test_trouble": (["error"], {"case": "1.5", "verdict": "inconclusive"})}


@pytest.mark.parametrize("full", ["--html", "--junitxml"])
def test_a_full_disk_still_gives_the_verdicts(project, full):
    options = "--gsm-case=1.1", "--gsm-out=out", "--junitxml=junit.xml", f"{full}=/dev/full"
    done = run_pytest(*options, cwd=project)
    problem = "/dev/full could not be written: No space left on device."
    assert (done.status, done.verdicts, "Traceback" in done.text) == (1, ["pass"] * 2, False)
    assert (done.results["verdict"], done.results["problems"]) == ("inconclusive", [problem])
    assert problem in done.summary
    assert problem in (project / "junit.xml" if full == "--html" else done.page).read_text()


def test_the_first_failure_under_xdist(project):
    done = ended(project, "-x", "-n1", "--gsm-case=1.2", "--gsm-case=1.6")
    assert done.status == pytest.ExitCode.TESTS_FAILED
    assert "The run was interrupted." not in done.results["problems"]


def test_a_module_of_cases_that_is_skipped(project):
    source = (project / "test_cases.py").read_text() + "pytest.importorskip('no_such_driver')\n"
    (project / "test_skipped.py").write_text(source)
    done = ended(project, "-k", "last")
    assert (done.status, done.verdicts) == (pytest.ExitCode.TESTS_FAILED, ["pass"])
    assert done.results["problems"][0].startswith("test_skipped.py was skipped as a whole")
    resumed = ended(project, "--gsm-resume=out")
    assert (resumed.status, resumed.results["problems"]) == (done.status, done.results["problems"])


def test_the_first_failure(project):
    done = ended(project, "-x")
    assert done.status == pytest.ExitCode.TESTS_FAILED
    assert done.results["problems"] == [
        "4 of 7 selected items did not run. The run stopped at the limit of -x or --maxfail."
    ]
    assert list(done.results["cases"].values()) == ["pass", "fail", *["inconclusive"] * 4]


def test_a_crashed_worker(project):
    done = ended(project, "-n1", "-k", "trouble or last", "--junitxml=junit.xml", TROUBLE="crash")
    assert done.status == pytest.ExitCode.TESTS_FAILED
    assert done.results["cases"] == {"1.5": "inconclusive", "1.6": "pass"}
    assert done.results["problems"] == [
        "A worker process crashed during test_cases.py::test_trouble."
    ]
    assert done.junit["test_trouble"] == (["error"], {"case": "1.5", "verdict": "inconclusive"})
    assert "1 passed, 1 error" in done.text


def test_junit_counts_a_test_item_once_if_its_worker_crashes_in_the_teardown(project):
    (project / "conftest.py").write_text("import os\ndef pytest_runtest_teardown(): os._exit(1)")
    ended(project, "-n1", "--max-worker-restart=0", "--gsm-case=1.6", "--junitxml=junit.xml")
    assert 'errors="1" failures="0" skipped="0" tests="1"' in (project / "junit.xml").read_text()


def test_no_case_applies(project):
    done = ended(project, "-k", "not_applicable", "--junitxml=junit.xml")
    assert (done.status, done.verdicts) == (pytest.ExitCode.NO_TESTS_COLLECTED, ["not-applicable"])
    assert (done.results["problems"], done.junit["run"][0]) == ([NOTHING_EXECUTED], ["error"])


def test_no_case_applies_under_xdist_and_without_any_option(project):
    done = run_pytest("-n1", "-k", "not_applicable", cwd=project)
    assert (done.status, done.summary[-1]) == (pytest.ExitCode.NO_TESTS_COLLECTED, NOTHING_EXECUTED)
