"""Keeps pytest from emptying the file of `--log-file` before the command has been accepted."""

import os
from contextlib import suppress

import pytest


class LogFile:
    """Makes pytest append to the file. Create it before pytest's logging is configured.

    `path` is None if there is no such file.
    """

    def __init__(self, config: pytest.Config) -> None:
        name = _setting(config, "log_file")
        self.path = config.invocation_params.dir / name if name else None
        self._is_replaced = _setting(config, "log_file_mode") != "a"
        # The size of what earlier commands wrote, or None if the file is new.
        self._earlier: int | None = None
        self._is_settled = self.path is None or config.pluginmanager.has_plugin("logging-plugin")
        if self.path and not self._is_settled:
            config.option.log_file_mode = "a"
            if self.path.is_file():
                self._earlier = self.path.stat().st_size

    def begin(self, *, resumed: bool) -> None:
        """The run has been accepted. A resumed run continues the log of the earlier one."""
        is_wanted = self._is_replaced and not (resumed or self._is_settled)
        self._is_settled = True
        if self.path and self._earlier and is_wanted:
            with suppress(OSError), self.path.open("r+b") as file:
                file.seek(self._earlier)
                own = file.read()
                file.seek(0)
                file.write(own)
                file.truncate()

    def restore_if_refused(self) -> None:
        if self._is_settled or not (self.path and self.path.is_file()):
            return
        with suppress(OSError):
            if self._earlier is None:
                self.path.unlink()
            elif self.path.stat().st_size > self._earlier:
                os.truncate(self.path, self._earlier)


def _setting(config: pytest.Config, name: str) -> str | None:
    if not hasattr(config.option, name):
        return None  # as with -p no:logging
    value: str | None = config.getoption(name) or config.getini(name)
    return value
