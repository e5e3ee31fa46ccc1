"""The PICS items that the shipped cases ask about."""

import re
from functools import cache
from pathlib import Path

from ..shipped import shipped_folder
from .catalogue import ITEMS, Item
from .mnemonics import identifier, proformas

# A case also asks through the steps that it calls.
_STEP_PACKAGES = ("cases", "simulator")
_STRING = re.compile(r'"[^"\n]*"')


@cache
def asked_items() -> dict[str, Item]:
    """The catalogue, and every other mnemonic in the source of the cases, by mnemonic.

    The source is searched because a case may ask at any time while it runs, and not only in its
    condition. An item that the catalogue lacks has a number, but no meaning.
    """
    package = Path(__file__).parents[1]
    folders = [shipped_folder("conformance"), *(package / name for name in _STEP_PACKAGES)]
    source = "".join(
        path.read_text("utf-8") for folder in folders for path in sorted(folder.rglob("*.py"))
    )
    words = re.findall(r"[\w.-]+", " ".join(_STRING.findall(source)))
    known = proformas().by_mnemonic
    return ITEMS | {name: known[name] for name in map(identifier, words) if name in known}
