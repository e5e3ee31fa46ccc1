"""How a function becomes a case. The decorators work in any order."""

import inspect
from collections.abc import Callable
from functools import partial

from ..bts.cells import Cell
from ..codec.cc_elements import State
from ..pics import Condition, Profile, Service
from ..simulator.cc.preambles import INCOMING_STATES, TABLES, incoming_call, outgoing_call
from ..simulator.engine.contents import Contents
from ..simulator.engine.transaction import ALL_TIS
from .declaration import Decorator, Function, Loop, Preamble, Round, declare, declare_fields


def case(clause: str, title: str, *, max_seconds: float = 30) -> Decorator:
    """The function is a case. `max_seconds` is the maximum duration that its clause gives."""

    def decorate(function: Function) -> Function:
        named = {"clause": clause, "title": title, "max_seconds": max_seconds}
        takes_call = "call" in inspect.signature(function).parameters
        return declare_fields(**named, takes_call=takes_call)(function)

    return decorate


def pics(condition: str) -> Decorator:
    """The case applies if the condition holds: mnemonics, `and`, `or`, `not` and brackets."""
    __tracebackhide__ = True
    parsed = Condition(condition)
    return declare(lambda declaration: declaration.conditions.insert(0, parsed))


def preamble(start: State | Preamble, *, table: int | None = None) -> Decorator:
    """What gives the fixture `call`: a state and its table of 26.8.1, or a function of `ss`."""
    if not isinstance(start, State):
        return declare_fields(preamble=start)
    if table not in TABLES:
        raise ValueError(f"the preamble to {start} needs table=1, 2, 3 or 4")
    reach = incoming_call if start in INCOMING_STATES else outgoing_call
    return declare_fields(preamble=partial(reach, state=start, table=table))


def cells(layout: Callable[..., tuple[Cell, ...]]) -> Decorator:
    """The cells on the air, if they are not the one default cell."""
    return declare_fields(layout=layout)


def default_contents(contents: Contents) -> Decorator:
    """The default contents of uplink messages, if they are not those of 26.8.4."""
    return declare_fields(contents=contents)


def utran(function: Function) -> Function:
    """The case runs on UMTS."""
    return declare_fields(utran=True)(function)


def ruled_out(reason: str) -> Decorator:
    """The specification lists the case, and applies it to no MS."""
    return declare_fields(ruled_out=reason)


def when(condition: str, value: object) -> Round:
    """A value for `each` that applies only if the condition holds."""
    return Round(str(value), value, Condition(condition))


def each(key: str, *values: object, only: Callable[..., object] | None = None) -> Decorator:
    """An item for each value, which the function takes as the argument `key`.

    `only` takes the arguments of all loops by name, and says which items there are.
    """
    rounds = [value if isinstance(value, Round) else Round(str(value), value) for value in values]
    return _loop(Loop(key, key, lambda _: rounds, only))


def also(
    key: str, usual: object, *others: object, only: Callable[..., object] | None = None
) -> Decorator:
    """As `each`, but the id of the item with the `usual` value does not name it.

    `only` takes the arguments of all loops by name, and says which of the other items there are.
    """
    rounds = [Round("", usual), *(Round(str(value), value) for value in others)]
    return _loop(Loop(key, key, lambda _: rounds, only))


def each_ti(function: Function) -> Function:
    """The argument `tis`: 000 to 110 in one item, and then each in an item of its own."""
    alone = [Round(f"{ti:03b}", (ti,), isolated=True) for ti in ALL_TIS]
    return _loop(Loop("ti", "tis", lambda _: [Round("all", ALL_TIS), *alone]))(function)


def each_digit(function: Function) -> Function:
    """The argument `digits`: the PIXIT's characters in one item, and then each on its own."""

    def rounds(profile: Profile) -> list[Round]:
        digits = profile.pixit.dtmf_characters
        return [Round("all", digits), *(Round(digit, digit, isolated=True) for digit in digits)]

    return _loop(Loop("digit", "digits", rounds))(function)


def each_dual_service(function: Function) -> Function:
    """The argument `service`: BS61, BS81 and TS61, each if the PICS declares it."""
    services = (when(service.mnemonic, service) for service in Service if service.is_dual)
    return each("service", *services)(function)


def _loop(loop: Loop) -> Decorator:
    return declare(lambda declaration: declaration.loops.insert(0, loop))
