"""What `gsmconf run` adds to pytest, in the workers of xdist too."""

from dataclasses import replace
from pathlib import Path
from typing import Any

import pytest

from ..shipped import shipped_folder


@pytest.hookimpl(tryfirst=True)
def pytest_configure(config: pytest.Config) -> None:
    """The first argument is the packaged suite. It gives way to any id or file of a case."""
    if not config.args:
        return  # as with --help
    suite, *given = config.args
    named = [_located(each) for each in given]
    if any("::" in each or _in_suite(each) for each in given):
        config.args = named
    else:
        config.args = [suite, *named]
    if config.option.deselect:
        config.option.deselect = [_in_suite(each) or each for each in config.option.deselect]


@pytest.hookimpl(tryfirst=True)
def pytest_sessionstart(session: pytest.Session) -> None:
    """Print ids as the report has them, and not with the path to the installed package."""
    config, suite = session.config, shipped_folder("conformance")
    if Path(suite.name).exists() and not Path(suite.name).samefile(suite):
        return  # a short id would name a file in the user's own folder
    from_cwd = config.cwd_relative_nodeid
    given = (Path(each.partition("::")[0]) for each in config.args)
    own = {path for path in given if not path.resolve().is_relative_to(suite.parent.resolve())}

    def short(nodeid: Any) -> Any:
        file, separator, names = str(nodeid).partition("::")
        if file.startswith(f"{suite.name}/"):
            return nodeid
        # Outside the root folder, pytest makes an id relative to the argument that names the file.
        places = [path / file for path in own if (path / file).is_file()]
        if len(places) != 1:
            return from_cwd(nodeid)
        if isinstance(nodeid, str):  # later releases of pytest have a dataclass for it
            return f"{places[0]}{separator}{names}"
        return replace(nodeid, path=str(places[0]))

    patch = pytest.MonkeyPatch()
    config.add_cleanup(patch.undo)
    patch.setattr(config, "cwd_relative_nodeid", short)
    if not own and (terminal := config.pluginmanager.get_plugin("terminalreporter")):
        patch.setattr(terminal, "startpath", suite.parent)


def _located(argument: str) -> str:
    nodeid = _in_suite(argument)
    return str(shipped_folder("conformance").parent / nodeid) if nodeid else argument


def _in_suite(argument: str) -> str | None:
    """The id as the report has it. pytest prints it relative to wherever it was started."""
    suite = shipped_folder("conformance")
    written, separator, names = argument.partition("::")
    path = Path(written)
    if path.exists() and not path.resolve().is_relative_to(suite):
        return None
    parts = path.parts
    start = max((n + 1 for n, part in enumerate(parts) if part == suite.name), default=0)
    within = Path(*parts[start:])
    if not written or within.is_absolute() or not (suite / within).exists():
        return None
    return (suite.name / within).as_posix() + separator + names
