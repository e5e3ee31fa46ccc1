"""Notices a library's call of `exit` in a process that has no supervisor.

It is too late to fork once a module with cases has woken the plugin, and a program that calls
`pytest.main` must keep its process. So a handler in the C library replaces the exit status. It does
not see `_exit`. Only glibc can remove such a handler again, which must be done before Python ends.
"""

import atexit
import os
from contextlib import suppress

import pytest

from . import supervisor

_TEXT = (
    b"\ngsmconf: a library has called exit, so the run is unfinished and has no overall pass. "
    b"With -n 1, such an end costs only one test item.\n"
)


def install(config: pytest.Config) -> None:
    if supervisor.is_supervised() or hasattr(config, "workerinput"):
        return
    try:
        import ctypes

        libc = ctypes.CDLL(None)
        libc["gnu_get_libc_version"]
        add, run_and_remove = libc["__cxa_atexit"], libc["__cxa_finalize"]
    except (ImportError, OSError, AttributeError):
        return
    guarded: int | None = os.getpid()

    def on_exit(_: object) -> None:
        if os.getpid() != guarded:  # the run has ended, or this is a child that a test has forked
            return
        with suppress(Exception):
            if capture := config.pluginmanager.get_plugin("capturemanager"):
                capture.suspend_global_capture()
            os.write(2, _TEXT)
        os._exit(pytest.ExitCode.INTERNAL_ERROR)

    def remove() -> None:
        nonlocal guarded
        guarded = None
        run_and_remove(handler)
        atexit.unregister(remove)

    # Its address also serves as the name under which the C library keeps it.
    handler = ctypes.CFUNCTYPE(None, ctypes.c_void_p)(on_exit)
    add(handler, None, handler)
    atexit.register(remove)
    config.add_cleanup(remove)
