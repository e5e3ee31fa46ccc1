"""Controls the plugins that write files at the end of a session: JUnit, pytest-html, the cache.

They know nothing of a refused command or of a full disk. They would replace the files of the last
run, or end in a traceback before the terminal has shown a verdict. pytest has no way to skip one
plugin's hook or to catch its error, so their hook functions are wrapped here.
"""

from collections.abc import Callable
from enum import Enum
from functools import partial
from typing import Any

import pytest


class Writer(Enum):
    """The value is the start of the name of the plugin's module."""

    JUNIT = "_pytest.junitxml"
    PAGE = "pytest_html."
    # It writes nothing, but after an interrupt it tears down the fixtures, which may raise.
    TEARDOWN = "_pytest.runner"
    CACHE = "_pytest.cacheprovider"


class Writers:
    """Create it once the session has started, when all those plugins are registered."""

    def __init__(
        self, config: pytest.Config, on_error: Callable[[Writer, Exception], object]
    ) -> None:
        # These write nothing, and do not announce a file on the terminal.
        self.withheld: set[Writer] = set()
        self._on_error = on_error
        self._last_calls: dict[Writer, Callable[[], object]] = {}
        for hook in config.hook.pytest_sessionfinish, config.hook.pytest_terminal_summary:
            implementation: Any
            for implementation in hook.get_hookimpls():
                function = implementation.function
                module = getattr(function, "__module__", None) or ""
                for writer in Writer:
                    if module.startswith(writer.value) and not implementation.wrapper:
                        implementation.function = partial(self._call, writer, function)

    def write_again(self, writer: Writer) -> None:
        if call := self._last_calls.get(writer):
            call()

    def _call(self, writer: Writer, function: Callable[..., object], *arguments: object) -> None:
        if writer in self.withheld:
            return
        self._last_calls[writer] = partial(self._call, writer, function, *arguments)
        try:
            function(*arguments)
        except Exception as error:
            if not isinstance(error, OSError) and writer is not Writer.TEARDOWN:
                raise
            self.withheld.add(writer)
            self._on_error(writer, error)
