"""A reference MS of changed code, in a fork of this process. That code exists only in memory."""

import importlib
import multiprocessing
import signal
import sys
from collections.abc import Callable, Mapping
from importlib.machinery import ModuleSpec, SourceFileLoader
from importlib.util import spec_from_file_location
from multiprocessing.connection import Connection
from pathlib import Path
from types import CodeType
from typing import TypeVar

from pytest_gsmconf.devices.base import Device

from . import ROOT

T = TypeVar("T")

_DEVICE = "pytest_gsmconf.devices.reference"


class OutOfTime(Exception):
    """The fork has used up what `allow_cpu_time` gave it."""


class _Changed(SourceFileLoader):
    """Finds and loads one module, and neither reads nor writes its bytecode."""

    def __init__(self, path: Path, code: CodeType) -> None:
        super().__init__(".".join(path.relative_to(ROOT).with_suffix("").parts), str(path))
        self._code = code

    def find_spec(self, fullname: str, path: object, target: object = None) -> ModuleSpec | None:
        if fullname != self.name:
            return None
        return spec_from_file_location(fullname, self.path, loader=self)

    def get_code(self, fullname: str) -> CodeType:
        return self._code


def device_with(changed: Mapping[Path, CodeType]) -> Device:
    """Import the MS again, with this code in place of these files. Call it only in a fork."""
    for name in [n for n in sys.modules if n.startswith(("pytest_gsmconf.mobile", _DEVICE))]:
        del sys.modules[name]
    sys.meta_path[:0] = [_Changed(path, code) for path, code in changed.items()]
    device: Device = importlib.import_module(_DEVICE).ReferenceDevice()
    return device


def allow_cpu_time(seconds: float) -> None:
    """From now on. The kernel then ends the fork, whatever loop it is in."""
    signal.signal(signal.SIGPROF, signal.SIG_DFL)
    signal.setitimer(signal.ITIMER_PROF, seconds)


def in_fork(work: Callable[[], T]) -> T:
    def send_result(pipe: Connection) -> None:
        signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent ends it
        pipe.send(work())

    context = multiprocessing.get_context("fork")
    receiver, sender = context.Pipe(duplex=False)
    child = context.Process(target=send_result, args=(sender,))
    child.start()
    sender.close()
    try:
        result: T = receiver.recv()
    except EOFError:
        child.join()
        if child.exitcode == -signal.SIGPROF:
            raise OutOfTime from None
        raise RuntimeError(f"a fork has ended with the status {child.exitcode}") from None
    finally:
        child.kill()
        child.join()
        receiver.close()
    return result
