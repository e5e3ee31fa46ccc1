"""Sending damaged messages from steps that build their messages themselves."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from ...codec.damage import damaged
from ...codec.message import Change, Standard
from ...mmi import BenchError
from .core import Engine


@contextmanager
def damaging(
    ss: Engine[Any], kind: type[Standard], *changes: Change, **elements: Any
) -> Iterator[None]:
    """Each message of this kind that the enclosed steps send has these changes and elements."""
    sent = list[Standard]()

    def change(message: Any) -> Any:
        if isinstance(message, kind) and not ss.is_outside_steps:
            sent.append(message := damaged(replace(message, **elements), *changes))
        return message

    with ss.changing_downlink(change):
        yield
    if not sent:
        raise BenchError(f"the steps have sent no {kind.NAME} that could be damaged")
