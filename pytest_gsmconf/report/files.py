"""Tells the files that a run may replace from all others, and checks that a path can be written."""

import errno
import os
import re
import tempfile
from pathlib import Path
from typing import NamedTuple

# Stands in the page while a run has not written its report.
UNFINISHED_PAGE_MARK = 'id="gsm-unfinished"'
# No file of ours needs more to be recognised. A page has 10 MB at most.
_MOST_READ = 20_000_000


class FileKind(NamedTuple):
    """`pattern` is found in each file of the kind, even in one that a full disk has cut short."""

    name: str
    pattern: re.Pattern[bytes]


def _kind(name: str, *patterns: str) -> FileKind:
    return FileKind(name, re.compile("|".join(patterns).encode(), re.DOTALL))


_PYTEST_PAGE = r'\A.{0,200}<title id="head-title">'
RESULTS = _kind("the results of a run", r'\A\{\s*"format": \d+,\s*"seed": ')
JOURNAL = _kind("the journal of a run", r'(?m:^)\["(?:journal|run|plan|attempt)", ')
# What --gsm-out may replace. With --html, a user may also name the page of any run of pytest.
OWN_PAGE = _kind(
    "the page of a run", 'id="gsm-data"', UNFINISHED_PAGE_MARK, _PYTEST_PAGE + "(?!.*</html>)"
)
NAMED_PAGE = _kind("the page of a run", OWN_PAGE.pattern.pattern.decode(), _PYTEST_PAGE)
COMPARISON = _kind("a comparison of two runs", "<h1>Comparison of two runs</h1>")
JUNIT = _kind("a JUnit file", r"\A\s*(?:<\?xml[^>]*>\s*)?(?:<testsuite|\Z)")


def is_of_kind(path: Path, kind: FileKind) -> bool:
    """An empty file is of any kind, and so is one that a power cut has filled with zeros."""
    with path.open("rb") as file:
        content = file.read(_MOST_READ)
    return not content.strip(b"\0") or kind.pattern.search(content) is not None


def check_file(path: Path, kind: FileKind) -> None:
    """Raise `OSError` unless a run may write this file. Nothing is created or changed."""
    if path.is_dir():
        raise IsADirectoryError(errno.EISDIR, "it is a folder")
    if not path.exists():
        check_folder(Path(os.path.realpath(path)).parent)
    elif path.is_file():  # and not a pipe or a device, such as /dev/stdout
        if not is_of_kind(path, kind):
            advice = "move it away, or choose another place"
            raise FileExistsError(errno.EEXIST, f"it exists and is not {kind.name}; {advice}")
        path.open("r+b").close()


def check_folder(path: Path) -> None:
    """Raise `OSError` unless files can be created in this folder, which need not exist yet."""
    existing = next(each for each in (path, *path.parents) if os.path.lexists(each))
    if not existing.is_dir():
        raise NotADirectoryError(errno.ENOTDIR, f"{existing} is not a folder")
    tempfile.TemporaryFile(dir=existing).close()


def replace_file(path: Path, content: bytes, *, sync: bool = False) -> None:
    """A reader finds the whole of the old file or of the new one. `sync` is for a power cut."""
    draft = path.with_name(f".{path.name}.{os.getpid()}")
    try:
        with draft.open("wb") as file:
            file.write(content)
            if sync:
                file.flush()
                os.fsync(file.fileno())
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
    if sync:
        folder = os.open(path.parent, os.O_RDONLY)
        try:
            os.fsync(folder)
        finally:
            os.close(folder)
