"""The end of what pytest prints: shared failures, and the verdicts by clause."""

from copy import copy
from pathlib import Path

import pytest

from ...report.results import Verdict
from ...report.run import Run
from ...report.summary import shared_failure_lines, summary
from ...report.text import printable

_COLOURS = {Verdict.PASS: "green", Verdict.FAIL: "red", Verdict.INCONCLUSIVE: "yellow"}
# pytest's names for the reports that it prints in full.
_PRINTED = ("failed", "error")


def shorten_failed_lines(terminal: pytest.TerminalReporter, run: Run) -> None:
    """Make a FAILED or ERROR line end with the case and the step.

    pytest would repeat the reason there, and in CI the whole account. Call this after pytest has
    printed the failures, and before its short summary.
    """
    wrong = {item.nodeid: item for item in run.items if item.went_wrong}
    for category in _PRINTED:
        for index, report in enumerate(terminal.stats.get(category, [])):
            if (item := wrong.get(report.nodeid)) and report.when != "teardown":
                short = terminal.stats[category][index] = copy(report)
                short.longrepr = printable(item.case + (f", step {item.step}" if item.step else ""))


def shorten_refusal_lines(terminal: pytest.TerminalReporter) -> None:
    """A wrong option comes as an error in collection, and pytest would print it as a path.

    Call this when `shorten_failed_lines` is called.
    """
    config = terminal.config
    started_in = config.invocation_params.dir
    for index, report in enumerate(errors := terminal.stats.get("error", [])):
        if isinstance(report, pytest.CollectReport) and (option := report.nodeid).startswith("-"):
            name = option if started_in == config.rootpath else str(started_in / option)
            text = report.longreprtext.removeprefix(f"{option}: ")
            errors[index] = pytest.CollectReport(name, "failed", text, [])


def write_summary(terminal: pytest.TerminalReporter, run: Run, page: Path | None) -> None:
    config = terminal.config
    width, verbose = config.get_terminal_writer().fullwidth, config.get_verbosity() > 0
    categories = () if config.option.tbstyle in ("no", "line") else _PRINTED
    printed = {report.nodeid for each in categories for report in terminal.stats.get(each, [])}
    sections = {
        "failures that several cases share": [*shared_failure_lines(run, width, verbose=verbose)],
        "verdicts by clause": [*summary(run, width, verbose=verbose, printed=printed)],
    }
    for heading, lines in sections.items():
        if lines:
            terminal.write_sep("=", heading)
        for line, verdict in lines:
            colour = {_COLOURS[verdict]: True} if verdict in _COLOURS else {}
            terminal.write_line(line, **colour)
    if page:
        terminal.write_line(printable(f"Report: {page}"))
