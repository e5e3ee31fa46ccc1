"""What was found in a PICS or PIXIT file, and where."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

from . import own
from .catalogue import ITEMS, Item
from .errors import PicsError
from .mnemonics import proformas
from .origin import Origin, Stray
from .pasted import tidy
from .pixit import PIXIT_FIELDS, PIXIT_TYPES, check_pixit_value
from .typed_text import typed
from .words import is_no_answer, meaning_of


class Entry(NamedTuple):
    value: Any
    place: str


@dataclass
class Reading:
    answers: dict[str, Entry] = field(default_factory=dict)
    pixit: dict[str, Entry] = field(default_factory=dict)
    # What may not be as its author meant it. Every run repeats these.
    cautions: list[str] = field(default_factory=list)
    unused: int = 0
    other_sheets: list[str] = field(default_factory=list)
    ignored: list[str] = field(default_factory=list)
    assumed: list[str] = field(default_factory=list)
    faults: dict[str, str] = field(default_factory=dict)
    stray_items: list[Stray] = field(default_factory=list)
    stray_values: list[Stray] = field(default_factory=list)
    stray_numbers: list[tuple[Stray, Item]] = field(default_factory=list)
    unknown_yes: list[Stray] = field(default_factory=list)
    _repeatable: set[str] = field(default_factory=set)
    _own_spellings: dict[str, str] = field(default_factory=dict)

    @property
    def origin(self) -> Origin:
        own_items = [Stray(n, e.place) for n, e in self.answers.items() if own.is_own_item(n)]
        own_values = [Stray(n, e.place) for n, e in self.pixit.items() if own.is_own_value(n)]
        items, values = self.stray_items + own_items, self.stray_values + own_values
        return Origin(self.faults, items, values, list(dict.fromkeys(self.cautions)))

    def take_pixit(self, other: "Reading") -> None:
        self.pixit |= other.pixit
        self.cautions += other.cautions
        self.stray_values = list(dict.fromkeys(self.stray_values + other.stray_values))

    def add_answer(self, mnemonic: str, text: str, place: str, may_repeat: bool = False) -> None:
        if is_no_answer(text):
            return
        if (answer := meaning_of(text)) is None:
            raise PicsError(f"{place}: the answer {text!r:.60} to {mnemonic} is neither yes nor no")
        if own.is_own_item(mnemonic):
            mnemonic = self._own_spellings.setdefault(mnemonic.lower(), mnemonic)
        first = self.answers.get(mnemonic)
        if may_repeat:
            self._repeatable.add(mnemonic)
        if first and first.value == answer and mnemonic in self._repeatable:
            return
        if first and mnemonic not in ITEMS and mnemonic in proformas().with_choices:
            if first.value:
                return  # one choice is enough
        elif first:
            how = "alike" if first.value == answer else "in different ways"
            raise PicsError(
                f"{place}: {mnemonic} is answered twice, {how}; the first is in {first.place}"
            )
        self.answers[mnemonic] = Entry(answer, place)

    def add_pixit(self, name: str, value: Any, place: str) -> None:
        if first := self.pixit.get(name):
            raise PicsError(f"{place}: {name} is given twice; the first is in {first.place}")
        if isinstance(value, str) and name in PIXIT_FIELDS:
            value = typed(tidy(name, value), PIXIT_TYPES[name])
        try:
            self.pixit[name] = Entry(check_pixit_value(name, value), place)
        except PicsError as error:
            raise PicsError(f"{place}: {error}") from None
