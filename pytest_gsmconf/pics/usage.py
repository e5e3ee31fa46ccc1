"""What the cases of a run take from the PICS and the PIXIT, for the report."""

import json
from collections.abc import Iterable, Iterator
from typing import TypedDict

from . import own
from .catalogue import ITEMS
from .errors import PicsError
from .mnemonics import item_of
from .profile import Profile
from .slips import refuse_blank

_MOST_NAMED = 4


class Usage(TypedDict):
    """Plain data: a controller of xdist sees no declarations, so its workers send it this."""

    needed: list[str]
    unanswered: list[str]
    # The items beyond the suite's: proforma, number, mnemonic, meaning and answer.
    items: list[tuple[str, str, str, str, bool | None]]
    # The user's own values: name, value, whether a file gave it, and meaning.
    values: list[tuple[str, str, bool, str]]
    # Own names in the files that no collected module declares.
    undeclared: list[str]
    cautions: list[str]


def usage_of(profile: Profile, needed: Iterable[str]) -> Usage:
    """`needed` are the items that the cases depend on. A mistake in a file is raised here."""
    needed = sorted(needed)
    beyond = [each for each in dict.fromkeys([*needed, *own.ITEMS]) if each not in ITEMS]
    items, values, errors = [], [], []
    for mnemonic in beyond:
        try:
            items.append((*item_of(mnemonic), profile.answer(mnemonic)))
        except PicsError as error:
            errors.append(str(error))
    for name, declared in own.VALUES.items():
        try:
            shown = json.dumps(profile.pixit[name], ensure_ascii=False)
            values.append((name, shown, name in profile.pixit_values, declared.meaning))
        except PicsError as error:
            errors.append(str(error))
    if errors:
        raise PicsError("\n".join(errors))
    refuse_blank(profile, [*ITEMS, *beyond])
    declared_names = {name.lower() for name in (*own.ITEMS, *own.VALUES)}
    given = [
        *filter(own.is_own_item, profile.answers),
        *filter(own.is_own_value, profile.pixit_values),
    ]
    return Usage(
        needed=needed,
        unanswered=[each for each in needed if profile.answer(each) is None],
        items=items,
        values=values,
        undeclared=[name for name in given if name.lower() not in declared_names],
        cautions=list(profile.origin.cautions),
    )


def notices(usage: Usage | None) -> Iterator[str]:
    if usage is None:
        return
    needed, unanswered = usage["needed"], usage["unanswered"]
    if unanswered:
        yield (
            f"Unanswered PICS items: {len(unanswered)} of the {len(needed)} that these cases "
            f"depend on, taken as not supported: {_some(unanswered)}."
        )
    yield from usage["cautions"][:_MOST_NAMED]
    if (more := len(usage["cautions"]) - _MOST_NAMED) > 0:
        yield f"`gsmconf pics check` shows {more} more that need a look."
    if undeclared := usage["undeclared"]:
        yield f"Given, but declared by no case of this run: {_some(undeclared)}."


def _some(names: list[str]) -> str:
    more = len(names) - _MOST_NAMED
    return ", ".join(names[:_MOST_NAMED]) + (f" and {more} more" if more > 0 else "")
