"""Named faults of the reference MS. Each is a subclass in place of one of its parts."""

from importlib import import_module
from pkgutil import iter_modules

from ...pics.errors import unknown
from .fault import DECLARED, Fault

# Each module declares its faults as it is imported.
for _module in iter_modules(__path__):
    import_module(f".{_module.name}", __name__)

FAULTS: dict[str, Fault] = dict(sorted(DECLARED.items()))

__all__ = ["FAULTS", "Fault", "UnknownFault", "fault_named"]


class UnknownFault(LookupError):
    """The text is for the user, and suggests the nearest name."""


def fault_named(name: str) -> Fault:
    if name not in FAULTS:
        raise UnknownFault(unknown("fault", name, FAULTS))
    return FAULTS[name]
