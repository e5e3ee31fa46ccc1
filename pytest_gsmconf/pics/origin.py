"""What a profile remembers of its files, for questions that only a case will ask."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from .errors import PicsError
from .near_miss import nearest


class Stray(NamedTuple):
    """A name in a file that was not known when the file was read."""

    name: str
    place: str


@dataclass(frozen=True)
class Origin:
    # By mnemonic in lower case: what is wrong with the answer to an item beyond the suite's.
    faults: Mapping[str, str] = field(default_factory=dict)
    stray_items: Sequence[Stray] = ()
    stray_values: Sequence[Stray] = ()
    cautions: Sequence[str] = ()

    def place_of(self, name: str) -> str:
        return next((each.place for each in self.stray_values if each.name == name), "the PIXIT")


def refuse_near_miss(name: str, strays: Sequence[Stray], known: Sequence[str], what: str) -> None:
    """For a `name` that the files leave open: an error if a stray may be meant for it."""
    if not strays:
        return
    known = tuple(known)
    taken = {each.lower() for each in known}
    for stray in strays:
        is_near = stray.name.lower() not in taken and nearest(stray.name, [name])
        if is_near and name in nearest(stray.name, known):
            raise PicsError(near_miss_text(stray, name, what))


def near_miss_text(stray: Stray, name: str, what: str) -> str:
    return (
        f"{stray.place}: unknown {what} {stray.name!r:.90}; did you mean {name}? "
        f"If it is another, give {name} as well"
    )
