"""What messages and their elements have in common."""

from collections.abc import Callable, Iterable
from dataclasses import MISSING, FrozenInstanceError, dataclass, fields
from inspect import Parameter, Signature
from operator import attrgetter
from typing import Any, ClassVar, NoReturn


class _Signature:
    """For `help` and `inspect`."""

    def __get__(self, instance: object, owner: Any) -> Signature:
        parameters = [
            Parameter(
                each.name,
                Parameter.KEYWORD_ONLY if each.kw_only else Parameter.POSITIONAL_OR_KEYWORD,
                default=Parameter.empty if each.default is MISSING else each.default,
            )
            for each in (fields(owner) if owner is not Record else ())
        ]
        return Signature(sorted(parameters, key=attrgetter("kind")))


class Record:
    """A subclass is a frozen dataclass.

    All share the methods here. `dataclass` would compile six for each of some 200 classes at every
    start, and its `__init__` makes a call for each field, though most of a message's are absent.
    """

    NAMES: ClassVar[frozenset[str]]
    _DEFAULTS: ClassVar[dict[str, Any]]
    _POSITIONAL: ClassVar[tuple[str, ...]]
    _compared: ClassVar[Callable[[Any], object]]
    __signature__ = _Signature()

    def __init_subclass__(cls, *, kw_only: bool = False) -> None:
        documented, cls.__doc__ = cls.__doc__, cls.__name__  # or `dataclass` makes one up
        made: Any = dataclass(init=False, repr=False, eq=False, kw_only=kw_only)(cls)
        cls.__doc__, members = documented, fields(made)
        if any(each.default_factory is not MISSING for each in members):
            raise TypeError(f"{cls.__name__}: a default must be an immutable value, not a factory")
        cls.NAMES = frozenset(each.name for each in members)
        cls._DEFAULTS = {each.name: each.default for each in members if each.default is not MISSING}
        cls._POSITIONAL = tuple(each.name for each in members if not each.kw_only)
        cls._compared = attrgetter("__class__", *(each.name for each in members if each.compare))

    def __init__(self, *positional: Any, **named: Any) -> None:
        if positional:
            count = len(positional) + len(named)
            named.update(zip(self._POSITIONAL, positional))  # noqa: B905
            if len(named) != count:
                raise TypeError(f"{type(self).__name__}: a value too many, or one given twice")
        values = self._DEFAULTS | named
        if len(values) != len(self.NAMES) or not self.NAMES.issuperset(named):
            raise TypeError(self._misfit(named))
        object.__setattr__(self, "__dict__", values)

    @classmethod
    def _misfit(cls, given: Iterable[str]) -> str:
        if unknown := sorted({*given} - cls.NAMES):
            return f"{cls.__name__} has no {', '.join(unknown)}"
        return f"{cls.__name__} needs {', '.join(sorted(cls.NAMES - {*given, *cls._DEFAULTS}))}"

    def __setattr__(self, name: str, value: object = None) -> NoReturn:
        raise FrozenInstanceError(f"{type(self).__name__} is frozen; use dataclasses.replace")

    __delattr__ = __setattr__

    def __eq__(self, other: object) -> bool:
        kind = type(self)
        if type(other) is not kind:
            return NotImplemented
        return kind._compared(self) == kind._compared(other)

    def __hash__(self) -> int:
        return hash(type(self)._compared(self))

    def __repr__(self) -> str:
        made: Any = self
        shown = (f"{each.name}={getattr(self, each.name)!r}" for each in fields(made) if each.repr)
        return f"{type(self).__qualname__}({', '.join(shown)})"
