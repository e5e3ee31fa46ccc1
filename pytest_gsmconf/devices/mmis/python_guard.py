"""Whatever goes wrong in a user's class, a failed assert included, is no verdict on the MS."""

import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any, cast

from ...mmi import BenchError
from ...radio import primitives as l1
from ...radio.uu import OPTIONAL_METHODS
from ..base import Bench


def describe(error: BaseException) -> str:
    """The exception, and the innermost line that is neither ours nor the import system's."""
    ours = (str(Path(__file__).parents[2]), "<")
    places = [
        f" ({frame.filename}:{frame.lineno})"
        for frame in traceback.extract_tb(error.__traceback__)
        if not frame.filename.startswith(ours)
        and not frame.filename.endswith(("contextlib.py", "importlib/__init__.py"))
    ]
    return f"{type(error).__name__}: {error}{''.join(places[-1:])}"


@contextmanager
def users_code() -> Iterator[None]:
    try:
        yield
    except BenchError:
        raise
    except (Exception, SystemExit) as error:
        raise BenchError(f"the device's class raised {describe(error)}") from error


def _guard(callback: Callable[..., object]) -> Callable[..., object]:
    def guarded(*arguments: object) -> object:
        with users_code():
            return callback(*arguments)

    return guarded


class _GuardedUser:
    """Stands for an object that the user has attached."""

    def __init__(self, user: object) -> None:
        self._user = user

    def __getattr__(self, name: str) -> Callable[..., object]:
        if name in OPTIONAL_METHODS and not hasattr(self._user, name):
            raise AttributeError(name)
        return _guard(lambda *arguments: getattr(self._user, name)(*arguments))


class _GuardedPart:
    """Stands for a part of the bench, and guards what is handed to the `methods` to be called."""

    def __init__(self, part: object, *methods: str) -> None:
        self._part = part
        for name in methods:
            if hasattr(part, name):
                setattr(self, name, _guarding(getattr(part, name)))

    def __getattr__(self, name: str) -> object:
        return getattr(self._part, name)


def _guarding(method: Callable[..., object]) -> Callable[..., object]:
    def wrap(value: object) -> object:
        if hasattr(value, "cell_found"):
            return _GuardedUser(value)
        return _guard(value) if callable(value) else value

    return lambda *args, **named: method(*map(wrap, args), **{k: wrap(v) for k, v in named.items()})


def _as_bytes(octets: object, name: str) -> bytes:
    """A mutable buffer is copied, because the class may reuse it before it is on the air."""
    if not isinstance(octets, bytes | bytearray | memoryview):
        raise TypeError(f"{name} must be bytes or a bytearray, not {type(octets).__name__}")
    return bytes(octets)


class _GuardedLayer1(_GuardedPart):
    def __init__(self, layer1: l1.Layer1) -> None:
        super().__init__(layer1, "attach")
        self._layer1 = layer1

    def request(self, request: l1.Request) -> None:
        if isinstance(request, l1.SendBlock | l1.SendTraffic) and type(request.octets) is not bytes:
            name = f"the octets of {type(request).__name__}"
            request = replace(request, octets=_as_bytes(request.octets, name))
        elif isinstance(request, l1.SetCipher):
            key = _as_bytes(request.cipher.key, "the key of SetCipher")
            request = replace(request, cipher=request.cipher._replace(key=key))
        self._layer1.request(request)


def guarded_bench(bench: Bench) -> Bench:
    """The bench for a user's class. Its callbacks raise only `BenchError`, and it sends `bytes`."""
    return Bench(
        bench.profile,
        cast(Any, _GuardedPart(bench.clock, "at", "after", "watch")),
        cast(Any, _GuardedLayer1(bench.layer1)),
        cast(Any, _GuardedPart(bench.uu, "attach", "tune")),
    )
