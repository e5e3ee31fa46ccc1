"""Which files the command line asks for, and whether this run may write them."""

import os
import re
import shlex
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

import pytest

from ...report import files
from ...report.folder import OutputFolder, locked
from ...report.run import UNFINISHED
from ...report.text import printable
from . import journal, placeholders
from .log_file import LogFile

# By the name under which the journal lists such a file.
_KINDS = {"page": files.NAMED_PAGE, "junit": files.JUNIT}
_FILE_OPTION = re.compile(r"--(html|junit)(?:-?xml)?[= ]'?([^\s'\"]+)")


def wants_evidence(config: pytest.Config) -> bool:
    return any(config.getoption(name, None) for name in ("gsm_out", "gsm_resume", "htmlpath"))


def resumed_folder(config: pytest.Config) -> Path | None:
    if config.getoption("gsm_resume", None) == "":
        raise pytest.UsageError("--gsm-resume needs the folder of a run")
    return _path(config, "gsm_resume")


class Outputs:
    """No file is changed before `supersede`, which is called once the command has been accepted."""

    def __init__(self, config: pytest.Config, log: LogFile) -> None:
        """Lock the folders, or raise `pytest.UsageError`."""
        if config.getoption("gsm_out", None) == "":
            raise pytest.UsageError("--gsm-out needs a folder")
        resumed = resumed_folder(config)
        out = _path(config, "gsm_out") or resumed
        for each in filter(None, (out, resumed)):
            _check_pytest_keeps(each, config)
        self.folder = OutputFolder(out) if out else None
        # Whether the folder is that of the run that is resumed.
        self.in_place = bool(out and resumed and _real(out) == _real(resumed))
        self._locks = locks = ExitStack()
        config.add_cleanup(locks.close)
        if resumed and resumed.is_dir() and not self.in_place:
            with _refusing("--gsm-resume: cannot read", resumed):
                locks.enter_context(locked(resumed, shared=True))
        if self.folder and (self.folder.path.exists() or not self.in_place):
            with _refusing("--gsm-out: cannot write to", self.folder.path):
                files.check_folder(self.folder.path)
                locks.enter_context(self.folder.reserved())
        self.page, self.junit = _path(config, "htmlpath"), _path(config, "xmlpath")
        self._page_kind = files.NAMED_PAGE if self.page else files.OWN_PAGE
        # A plugin that is switched off has no option.
        if self.folder and not self.page and hasattr(config.option, "htmlpath"):
            self.page = self.folder.page
        if self.page:
            config.option.htmlpath, config.option.self_contained_html = str(self.page), True
        if self.folder and self.page:
            # pytest-html would write at the start of the session. No public call sets this value.
            getattr(config, "_inicache", {})["generate_report_on_test"] = False
        if self.in_place and not self.junit and hasattr(config.option, "xmlpath"):
            self.junit = self._of_earlier_run().get("junit")
            config.option.xmlpath = self.junit and str(self.junit)
        self.log, self._resumed = log, resumed
        if self.log.path and self.holds(self.log.path):
            locks.callback(self.log.restore_if_refused)

    def check(self) -> None:
        """Refuse at once a place that cannot be written, and not after an hour on the bench."""
        wanted = [(self.page, self._page_kind), (self.junit, files.JUNIT)]
        folders = []
        if folder := self.folder:
            wanted += [(folder.results, files.RESULTS), (folder.journal, files.JOURNAL)]
            folders = [folder.path, folder.captures, folder.abis]
        for each in folders:
            with _refusing("--gsm-out: cannot write to", each):
                files.check_folder(each)
        paths = [_real(path) for path, _ in wanted if path]
        if self.log.path:
            paths.append(_real(self.log.path))
        needed = {*map(_real, folders)}
        needed.update(parent for path in paths for parent in path.parents)
        for path, kind in wanted:
            if path is None:
                continue
            with _refusing("cannot write to", path):
                files.check_file(path, kind)
                self._check_no_other_run_owns(path)
            if _real(path) in needed or (paths.count(_real(path)) > 1 and _is_stored(path)):
                raise pytest.UsageError(printable(f"two outputs of the run would both be {path}"))

    def may_replace_junit_if_refused(self) -> bool:
        """pytest reports a refused command in its JUnit file, and may do so outside the folder."""
        if (path := self.junit) is None or self.holds(path):
            return False
        try:
            files.check_file(path, files.JUNIT)
            self._check_no_other_run_owns(path)
        except OSError:
            return False
        return True

    def holds(self, path: Path) -> bool:
        return self.folder is not None and _real(path).is_relative_to(_real(self.folder.path))

    @property
    def in_folder(self) -> dict[str, str]:
        """The page and the JUnit file, if they are in the folder. The next run removes them."""
        if not self.folder:
            return {}
        return {
            name: str(_real(path).relative_to(_real(self.folder.path)))
            for name, path in (("page", self.page), ("junit", self.junit))
            if path and self.holds(path)
        }

    @contextmanager
    def supersede(self) -> Iterator[None]:
        """Leave no file of an earlier run that could pass for a result of this one.

        The caller replaces the journal in the block. If that fails, nothing has been lost.
        """
        stale = [*self._of_earlier_run().values()]
        if self.folder and _is_file_of(self.folder.page, files.OWN_PAGE):
            stale.append(self.folder.page)
        own = [path for path in (self.page, self.junit) if path]
        for path in own:
            _real(path).parent.mkdir(parents=True, exist_ok=True)
        yield
        for path in stale:
            if _real(path) not in map(_real, own):
                path.unlink(missing_ok=True)
        self.log.begin(resumed=self._resumed is not None)
        placeholders.write_junit(self.junit, UNFINISHED)
        placeholders.write_page(self.page, UNFINISHED)
        for path in own:
            if path.is_file() and not self.holds(path):
                self._locks.enter_context(locked(path))
        if self.folder:
            # The journal has the other captures of the earlier run, but not those of Abis.
            self.folder.clear(keep_abis=self.in_place)

    def _check_no_other_run_owns(self, path: Path) -> None:
        for each in () if self.holds(path) else (_real(path).parent, path):
            if each.is_dir() or each.is_file():
                with suppress(PermissionError), locked(each, shared=True):
                    pass

    def _of_earlier_run(self) -> dict[str, Path]:
        """The page and the JUnit file that the earlier run has left in the folder."""
        if not (folder := self.folder):
            return {}
        names = journal.files_listed(folder.journal)
        if names is None:
            names = _named_in_command(folder.results)
        paths = {kind: folder.path / name for kind, name in names.items() if kind in _KINDS}
        return {
            kind: path
            for kind, path in paths.items()
            if self.holds(path) and _is_file_of(path, _KINDS[kind])
        }


def _check_pytest_keeps(folder: Path, config: pytest.Config) -> None:
    given = config.getoption("basetemp", None)
    if given and _real(folder).is_relative_to(_real(config.invocation_params.dir / given)):
        text = f"pytest empties the folder of --basetemp, so it cannot hold the run in {folder}"
        raise pytest.UsageError(printable(text))


def _named_in_command(results: Path) -> dict[str, str]:
    """Earlier releases did not list their files."""
    with suppress(OSError), results.open(errors="replace") as file:
        command = file.read(100_000).partition('"command": ')[2].partition("\n")[0]
        found = _FILE_OPTION.findall(command)
        return {option.replace("html", "page"): Path(path).name for option, path in found}
    return {}


def _is_file_of(path: Path, kind: files.FileKind) -> bool:
    try:
        return path.is_file() and files.is_of_kind(path, kind)
    except OSError:
        return False


def _is_stored(path: Path) -> bool:
    return path.is_file() or not path.exists()


def _real(path: Path) -> Path:
    return Path(os.path.realpath(path))


@contextmanager
def _refusing(text: str, path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise pytest.UsageError(printable(f"{text} {path}: {error.strerror}")) from None


def _path(config: pytest.Config, option: str) -> Path | None:
    """Read as pytest-html reads its own path."""
    given = config.getoption(option, None)
    if not given:
        return None
    return config.invocation_params.dir / os.path.expanduser(os.path.expandvars(str(given)))


def command_line(config: pytest.Config) -> str:
    """The command that repeats the run."""
    if sys.argv[1:2] == ["run"] and "gsmconf" in Path(sys.argv[0]).name:
        words = ["gsmconf", *sys.argv[1:]]
    else:
        words = ["pytest", *map(str, config.invocation_params.args)]
    added = os.environ.get("PYTEST_ADDOPTS")
    return (f"PYTEST_ADDOPTS={shlex.quote(added)} " if added else "") + shlex.join(words)
