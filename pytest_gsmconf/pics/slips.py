"""What a PICS leaves open by mistake: misspelt keys, or everything."""

import re
from collections.abc import Iterable, Iterator

from .catalogue import ITEMS
from .errors import PicsError
from .mnemonics import proformas
from .near_miss import nearest
from .origin import near_miss_text
from .pixit import PIXIT_FIELDS
from .profile import Profile
from .reading import Reading

_MOST_SHOWN = 20


def refuse_near_misses(reading: Reading) -> None:
    """A misspelt key drops the cases of its item, unless another row answers that."""
    open_items = tuple(mnemonic for mnemonic in ITEMS if mnemonic not in reading.answers)
    known = tuple(proformas().by_mnemonic) if reading.stray_items else ()
    found = [
        near_miss_text(stray, meant, "PICS mnemonic")
        for stray in reading.stray_items
        if nearest(stray.name, open_items)
        for meant in [each for each in nearest(stray.name, known) if each in open_items][:1]
    ]
    found += [
        near_miss_text(stray, item.number, "item number")
        for stray, item in reading.stray_numbers
        if item.mnemonic in open_items
    ]
    if found:
        raise PicsError("\n".join(found[:_MOST_SHOWN]))


def unknown_keys(reading: Reading) -> Iterator[str]:
    """A caution for each yes that no item gets."""
    for stray in reading.unknown_yes[:_MOST_SHOWN]:
        near = nearest(stray.name, proformas().by_mnemonic)
        hint = f"; did you mean {near[0]}?" if near else ""
        yield f"{stray.place}: {stray.name} says yes, but is no item of the proformas{hint}"
    if (more := len(reading.unknown_yes) - _MOST_SHOWN) > 0:
        yield f"{more} more rows say yes, but are about no item of the proformas"


def doubtful_names(reading: Reading) -> Iterator[str]:
    """A caution for a name such as "Ki (hex)", while the value that it holds is not given."""
    for stray in reading.stray_values:
        parts = f"_{re.sub(r'[^a-z0-9]+', '_', stray.name.lower())}_"
        for name in PIXIT_FIELDS:
            if f"_{name}_" in parts and name not in reading.pixit:
                yield f"{stray.place}: {stray.name!r:.60} is not read; did you mean {name}?"


def refuse_blank(profile: Profile, counting: Iterable[str] | None = None) -> None:
    """Nearly every case would be left out, and the run be green. By default any item counts."""
    if not any(map(profile.answer, counting) if counting else profile.answers.values()):
        which = "that the cases use " if counting else ""
        raise PicsError(
            f"{profile.name}: no item {which}is answered yes, so this PICS is blank, or its "
            "answers stand where they are not read; `gsmconf pics check` shows what is read"
        )
