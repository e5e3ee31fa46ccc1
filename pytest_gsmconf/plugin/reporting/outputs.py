"""Which files the command line asks for, and where."""

import os
import shlex
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

import pytest

from ...report.folder import OutputFolder


@dataclass(frozen=True)
class Outputs:
    folder: OutputFolder | None
    page: Path | None
    # Whether the folder is that of the run that is resumed.
    in_place: bool


def wants_evidence(config: pytest.Config) -> bool:
    return any(config.getoption(name, None) for name in ("gsm_out", "gsm_resume", "htmlpath"))


def resumed_folder(config: pytest.Config) -> Path | None:
    if config.getoption("gsm_resume", None) == "":
        raise pytest.UsageError("--gsm-resume needs the folder of a run")
    return _path(config, "gsm_resume")


def prepare_outputs(config: pytest.Config) -> Outputs:
    """Refuse at once a place that cannot be written, and not after an hour on the bench."""
    resumed = resumed_folder(config)
    out, page = _path(config, "gsm_out") or resumed, _path(config, "htmlpath")
    folder = OutputFolder(out) if out else None
    if folder:
        try:
            folder.check()
        except OSError as error:
            raise pytest.UsageError(f"--gsm-out: cannot write to {out}: {error}") from None
    # Without the option, pytest-html is switched off.
    if out and not page and hasattr(config.option, "htmlpath"):
        page = out / "index.html"
    if page:
        try:
            _check_page(page)
        except OSError as error:
            raise pytest.UsageError(f"cannot write the report to {page}: {error}") from None
        config.option.htmlpath, config.option.self_contained_html = str(page), True
    return Outputs(folder, page, in_place=bool(out and resumed and out.samefile(resumed)))


def _path(config: pytest.Config, option: str) -> Path | None:
    """Read as pytest-html reads its own path."""
    given = config.getoption(option, None)
    if not given:
        return None
    return config.invocation_params.dir / os.path.expanduser(os.path.expandvars(str(given)))


def _check_page(page: Path) -> None:
    page.parent.mkdir(parents=True, exist_ok=True)
    if page.exists():
        page.open("ab").close()
    else:
        tempfile.TemporaryFile(dir=page.parent).close()


def command_line(config: pytest.Config) -> str:
    """The command that repeats the run."""
    if sys.argv[1:2] == ["run"] and "gsmconf" in Path(sys.argv[0]).name:
        words = ["gsmconf", *sys.argv[1:]]
    else:
        words = ["pytest", *map(str, config.invocation_params.args)]
    added = os.environ.get("PYTEST_ADDOPTS")
    return (f"PYTEST_ADDOPTS={shlex.quote(added)} " if added else "") + shlex.join(words)
