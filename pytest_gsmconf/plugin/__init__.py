"""The entry point. In a project that has no cases it adds its options, and loads nothing else."""

import re
import sys
from collections.abc import Generator
from functools import partial
from pathlib import Path

import pytest

from .. import usage
from . import supervisor
from .options import add_options, any_given
from .plan_channel import PlanReceiver

_MNEMONIC = re.compile(r"\btspc_", re.IGNORECASE)


def pytest_addoption(parser: pytest.Parser, pluginmanager: pytest.PytestPluginManager) -> None:
    add_options(parser)
    # pytest would compile all of this package again, to rewrite assertions that no user reads.
    # That slows the first run of each installation, and there is no public way to prevent it.
    getattr(pluginmanager.rewrite_hook, "_must_rewrite", set()).discard("pytest_gsmconf")


@pytest.hookimpl(wrapper=True, tryfirst=True)
def pytest_load_initial_conftests(early_config: pytest.Config) -> Generator[None, None, None]:
    """Before a conftest.py can load a library or start a program, and before output is captured."""
    program = Path(sys.argv[0] if sys.argv else "")
    is_pytest = program.name in ("pytest", "py.test") or program.match("pytest/__main__.py")
    if is_pytest and any_given(early_config.known_args_namespace):
        supervisor.supervise(early_config.invocation_params.args)
    return (yield)


@pytest.hookimpl(wrapper=True, tryfirst=True)
def pytest_cmdline_main() -> Generator[None, int, int]:
    status: int = pytest.ExitCode.INTERNAL_ERROR
    try:
        status = yield
    except pytest.UsageError:
        status = pytest.ExitCode.USAGE_ERROR
        raise
    finally:
        supervisor.note_exit_status(status)
    return status


@pytest.hookimpl(tryfirst=True)
def pytest_configure(config: pytest.Config) -> None:
    wanted = any_given(config.option) or _MNEMONIC.search(config.getoption("markexpr") or "")
    if wanted or "pytest_gsmconf.cases" in sys.modules:
        _wake(config, late=False)
        return
    usage.on_first_import.append(wake := partial(_wake, config, late=True))
    config.add_cleanup(lambda: usage.on_first_import.remove(wake))
    if getattr(config.option, "dist", "no") != "no":
        config.pluginmanager.register(_SleepingController(config))


def _wake(config: pytest.Config, *, late: bool) -> None:
    from .suite import activate

    activate(config, late=late)


class _SleepingController(PlanReceiver):
    """A controller of xdist imports no test, so only its workers can tell it about cases."""

    def __init__(self, config: pytest.Config) -> None:
        super().__init__(self._pass_on)
        self._config = config
        self._missed: list[pytest.CollectReport] = []

    def pytest_collectreport(self, report: pytest.CollectReport) -> None:
        self._missed.append(report)

    def _pass_on(self, plan: str) -> None:
        from .reporting import note_plan

        note_plan(self._config, plan, self._missed)
