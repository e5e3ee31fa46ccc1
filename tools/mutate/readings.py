"""What a survivor means. readings.toml has a table for each kind, of mutant id and reason."""

import tomllib
from pathlib import Path
from typing import NamedTuple

KINDS = {
    "gap": "breaks a requirement of a covered case, unseen",
    "other-pics": "shows only under another PICS or PIXIT",
    "uncovered": "behaviour that no covered case is about",
    "legal": "other behaviour, which the specification allows",
    "equivalent": "no change on the air or at the user interface",
}
FILE = Path(__file__).with_suffix(".toml")


class Reading(NamedTuple):
    kind: str
    reason: str


def load(file: Path = FILE) -> dict[str, Reading]:
    tables = tomllib.loads(file.read_text())
    if unknown := tables.keys() - KINDS.keys():
        raise ValueError(f"{file}: [{min(unknown)}] is none of the kinds {', '.join(KINDS)}")
    return {name: Reading(kind, why) for kind in tables for name, why in tables[kind].items()}
