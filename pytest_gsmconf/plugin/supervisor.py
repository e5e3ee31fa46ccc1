"""A parent process that makes sure that a run which did not finish never exits with 0.

A protocol stack that is loaded into pytest can end the process at any time, with any status: its
C library may call `exit(0)` or `_exit(0)`. No code in that process can prevent this. So the process
forks before it loads anything of the user's. The child runs pytest, and leaves the exit status that
pytest has chosen in shared memory. The parent only passes signals on and waits. If the child ends
without having left a status, the parent says so and exits with an error.

The child dies with the parent, so SIGKILL works as if there were one process. That needs Linux.
"""

import mmap
import os
import signal
import sys
import time
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import NoReturn

_INTERNAL_ERROR = 3
_PAUSE_SECONDS = 0.1
_PR_SET_PDEATHSIG = 1
_SI_KERNEL = 0x80
_PASSED_ON = ("SIGHUP", "SIGINT", "SIGQUIT", "SIGTERM", "SIGUSR1", "SIGUSR2")
# The shared memory: whether pytest has returned, its exit status, and the current test item.
_RETURNED, _STATUS, _ITEM, _SIZE = 0, 1, 2, 1024

_shared: mmap.mmap | None = None


def supervise(arguments: Sequence[str]) -> None:
    """Return in the child. Do nothing unless `arguments` are those of this whole program.

    A program that calls pytest as a library must keep its process, and a fork would lose threads.
    """
    global _shared
    if _shared or sys.platform != "linux" or sys.argv[1:] != list(arguments) or _has_threads():
        return
    try:
        import ctypes

        prctl = ctypes.CDLL(None).prctl
    except (ImportError, OSError):
        return
    sys.stdout.flush()
    sys.stderr.flush()
    shared, parent = mmap.mmap(-1, _SIZE), os.getpid()
    awaited = {signal.SIGCHLD, *(signal.Signals[name] for name in _PASSED_ON)}
    signal.signal(signal.SIGCHLD, signal.SIG_DFL)  # if it is ignored, no status can be awaited
    mask = signal.pthread_sigmask(signal.SIG_BLOCK, awaited)
    if child := os.fork():
        _end_like(_await(child, awaited), shared)
    prctl(_PR_SET_PDEATHSIG, ctypes.c_ulong(signal.SIGKILL))
    if os.getppid() != parent:
        os._exit(_INTERNAL_ERROR)
    signal.pthread_sigmask(signal.SIG_SETMASK, mask)
    _shared = shared


def is_supervised() -> bool:
    return _shared is not None


def note_item(nodeid: str) -> None:
    if _shared:
        size = _SIZE - _ITEM
        _shared[_ITEM:] = nodeid.encode("ascii", "backslashreplace")[:size].ljust(size, b"\0")


def pause_with_parent() -> None:
    """SIGSTOP cannot be passed on, so the child looks for it after each test item."""
    if _shared:
        stat = Path(f"/proc/{os.getppid()}/stat")
        with suppress(OSError):
            while stat.read_bytes().rpartition(b") ")[2].startswith(b"T"):
                time.sleep(_PAUSE_SECONDS)


def note_exit_status(status: int) -> None:
    if _shared:
        _shared[_STATUS], _shared[_RETURNED] = status % 256, 1


def _has_threads() -> bool:
    try:
        return len(os.listdir("/proc/self/task")) > 1
    except OSError:
        return True


def _await(child: int, awaited: set[signal.Signals]) -> int:
    """The exit status of the child, or the negative number of the signal that ended it."""
    while True:
        info = signal.sigwaitinfo(awaited)
        if info.si_signo == signal.SIGCHLD:
            ended, status = os.waitpid(child, os.WNOHANG)
            if ended:
                return os.waitstatus_to_exitcode(status)
        elif info.si_code != _SI_KERNEL or info.si_signo == signal.SIGHUP:
            os.kill(child, info.si_signo)  # Ctrl-C has already reached it from the terminal


def _end_like(status: int, shared: mmap.mmap) -> NoReturn:
    item = shared[_ITEM:].rstrip(b"\0").decode()
    if shared[_RETURNED]:
        status = shared[_STATUS] or status  # a library may still call exit(0) as it is unloaded
    elif item or status <= 0:  # otherwise pytest has refused its arguments, and has said why
        how = f"by signal {-status}" if status < 0 else f"itself with status {status}"
        text = (
            f"\ngsmconf: the test process {'was ended' if status < 0 else 'ended'} {how}"
            f"{item and f' during {item}'}, so the run is unfinished and has no overall pass. "
            "With -n 1, such an end costs only one test item.\n"
        )
        with suppress(OSError):
            os.write(2, text.encode())
        status = status if status < 0 else _INTERNAL_ERROR
    if status < 0:
        _die_by(-status)
    os._exit(status if status >= 0 else 128 - status)


def _die_by(number: int) -> None:
    import resource

    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))  # the core of the child is the one to keep
    with suppress(OSError):
        signal.signal(number, signal.SIG_DFL)
    signal.pthread_sigmask(signal.SIG_UNBLOCK, {number})
    os.kill(os.getpid(), number)
