"""Puts our page into that of pytest-html, whose own table keeps what is not a verdict."""

import re
from collections.abc import Callable, Generator
from html import escape
from pathlib import Path
from typing import Any

import pytest

from ...report.page import Page, page_title
from ...report.run import Run

_SHEET = "assets/style.css"
_LINK = re.compile(f'<link href="{_SHEET}"[^>]*>')


class HtmlHooks:
    def __init__(
        self,
        path: Path,
        run: Callable[[], Run | None],
        on_our_page: Callable[[pytest.TestReport], bool],
    ) -> None:
        self.page = Page()
        self._path = path
        self._run = run
        self._on_our_page = on_our_page
        self._report: Any = None

    @pytest.hookimpl(optionalhook=True)
    def pytest_html_report_title(self, report: Any) -> None:
        """The verdict is not known yet. If the plugin wakes later, a script sets the title."""
        self._report = report

    @pytest.hookimpl(optionalhook=True, trylast=True)
    def pytest_html_results_table_row(self, report: pytest.TestReport, cells: list[Any]) -> None:
        if self._on_our_page(report):
            cells.clear()
        # pytest-html 4.2 does not escape the id.
        start = '<td class="col-testId">'
        raw, literal = start + report.nodeid, start + escape(report.nodeid)
        cells[:] = [str(cell).replace(raw, literal, 1) for cell in cells]

    @pytest.hookimpl(optionalhook=True)
    def pytest_html_results_summary(self, prefix: list[str]) -> None:
        if run := self._run():
            prefix.append(self.page.render(run))
            if self._report:
                self._report.title = page_title(run)

    @pytest.hookimpl(wrapper=True)
    def pytest_sessionfinish(self) -> Generator[None, None, None]:
        """If the plugin woke after pytest-html was configured, the page has a style sheet apart."""
        yield
        sheet = self._path.parent / _SHEET
        if self._run() and sheet.is_file() and self._path.is_file():
            style = f"<style>{sheet.read_text('utf-8')}</style>"
            text = _LINK.sub(lambda _: style, self._path.read_text("utf-8"), count=1)
            self._path.write_text(text, "utf-8")
