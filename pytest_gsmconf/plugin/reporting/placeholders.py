"""What stands in place of the page and the JUnit file while a run has not written them.

They remain if the run is killed or the disk is full, and neither can be read as a pass.
"""

from html import escape
from pathlib import Path

from ...report.files import UNFINISHED_PAGE_MARK
from ...report.text import printable

# The test case of a JUnit file that stands for the run as a whole.
RUN_CLASS, RUN_NAME = "gsmconf", "run"


def write_page(path: Path | None, reason: str) -> None:
    _write(
        path,
        '<!DOCTYPE html>\n<meta charset="utf-8">\n<title>No report</title>\n'
        f"<h1 {UNFINISHED_PAGE_MARK}>No report</h1>\n<p>{escape(printable(reason))}</p>\n",
    )


def write_junit(path: Path | None, reason: str) -> None:
    _write(
        path,
        '<?xml version="1.0" encoding="utf-8"?><testsuites name="pytest tests">'
        '<testsuite name="pytest" errors="1" failures="0" skipped="0" tests="1">'
        f'<testcase classname="{RUN_CLASS}" name="{RUN_NAME}">'
        f'<error message="{escape(printable(reason))}" /></testcase></testsuite></testsuites>',
    )


def _write(path: Path | None, text: str) -> None:
    if path and (path.is_file() or not path.exists()):  # a pipe or a device keeps nothing
        path.write_text(text, "utf-8")
