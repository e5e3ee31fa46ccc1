"""`gsmconf compare`: what has changed from one run to another."""

import argparse
import os
from collections.abc import Iterator
from pathlib import Path
from urllib.parse import quote

from ..report import files
from ..report.comparison import Comparison, described
from ..report.stored import ResultsError, StoredRun, read_run
from ..report.text import printable, shortened
from .arguments import Subparsers


def add_commands(subparsers: Subparsers) -> None:
    compare = subparsers.add_parser(
        "compare",
        help="show what has changed between two runs",
        description="Exits with 1 if anything got worse or went missing, and else with 0.",
    )
    for name in "old", "new":
        compare.add_argument(name, metavar=name.upper(), help="a report folder or a results.json")
    compare.add_argument("--html", metavar="FILE", type=Path, help="also write it as a page")
    compare.add_argument(
        "--common", action="store_true", help="compare only the cases that both runs have"
    )
    compare.set_defaults(run=_compare)


def _compare(args: argparse.Namespace) -> int:
    comparison = Comparison(read_run(args.old), read_run(args.new), args.common)
    if args.common and comparison.is_empty:
        raise ResultsError("--common: the two runs have no case in common")
    if args.html:
        _write_page(comparison, args.html)
    print("\n".join(map(printable, _lines(comparison))))
    return int(comparison.is_worse)


def _write_page(comparison: Comparison, path: Path) -> None:
    from ..report.page import comparison_page

    for run in comparison.old, comparison.new:
        own = [Path(run.name), Path(run.name, "results.json"), Path(run.name, "index.html")]
        own += filter(None, [_page_of(run)])
        if os.path.realpath(path) in [os.path.realpath(each) for each in own]:
            raise ResultsError(f"--html: {path} belongs to a run that is being compared")
    pages = {"old": _page_of(comparison.old), "new": _page_of(comparison.new)}
    reports = {which: _url(page, path) for which, page in pages.items() if page}
    try:
        files.check_file(path, files.COMPARISON)
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(comparison_page(comparison, reports), "utf-8")
    except OSError as error:
        raise ResultsError(f"--html: cannot write to {path}: {error.strerror}") from None


def _page_of(run: StoredRun) -> Path | None:
    """The page beside a results.json of another name may be that of another run."""
    given = Path(run.name)
    folder = given.parent if given.name == "results.json" else given
    page = folder / "index.html"
    return page if os.path.isfile(page) else None


def _url(target: Path, page: Path) -> str:
    """Relative, so that the folders can be moved or published together."""
    relative = os.path.relpath(os.path.abspath(target), os.path.abspath(page.parent))
    return quote(os.fsencode(relative))


def _lines(comparison: Comparison) -> Iterator[str]:
    """The worst comes last, where the user looks first."""
    yield f"Old: {described(comparison.old)}"
    yield f"New: {described(comparison.new)}"
    for kind, changes in reversed(comparison.changes.items()):
        yield ""
        yield f"{kind}: {comparison.size(kind)}"
        for change in changes:
            which = f" [{change.which}]" if change.which else ""
            yield f"  {change.case}{which}: {change.title}"
            yield f"    was: {shortened(change.before)}"
            yield f"    now: {shortened(change.after)}"
            if change.rule:
                yield f"    rule: {change.rule}"
    yield ""
    yield from (f"Warning: {warning}" for warning in comparison.warnings)
    yield comparison.conclusion
