"""The end of what pytest prints: the causes, and the verdicts by clause."""

from pathlib import Path

import pytest

from ...report.results import Verdict
from ...report.run import Run
from ...report.summary import cause_lines, summary
from ...report.text import printable

_COLOURS = {Verdict.PASS: "green", Verdict.FAIL: "red", Verdict.INCONCLUSIVE: "yellow"}


def write_summary(terminal: pytest.TerminalReporter, run: Run, page: Path | None) -> None:
    width = terminal.config.get_terminal_writer().fullwidth
    sections = [("what went wrong, by cause", cause_lines)] * bool(run.causes)
    for heading, lines in [*sections, ("verdicts by clause", summary)]:
        terminal.write_sep("=", heading)
        for line, verdict in lines(run, width):
            colour = {_COLOURS[verdict]: True} if verdict in _COLOURS else {}
            terminal.write_line(line, **colour)
    if page:
        terminal.write_line(printable(f"Report: {page}"))
