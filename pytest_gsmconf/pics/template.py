"""The template of a new profile."""

from collections import defaultdict

from .asked import asked_items
from .files import load_profile
from .pixit import PIXIT_FIELDS
from .profile import Profile
from .toml_file import FORMAT
from .toml_writing import toml_value

_INTRODUCTION = f"""\
# The PICS and PIXIT of one MS. The answers below are those of a plain telephone: correct them.
# `gsmconf pics check FILE` shows how this file is read; `--gsm-pics FILE` runs with it.
format = {FORMAT}

# An item that is left out counts as not supported.
[pics]"""


def template() -> str:
    telephone = Profile("template", load_profile("speech-only").answers)
    lines = [_INTRODUCTION]
    tables = defaultdict(list)
    for item in asked_items().values():
        tables[item.proforma, item.number.partition("/")[0]].append(item)
    for (proforma, table), items in tables.items():
        lines.append(f"\n# TS {proforma}, table {table}")
        for item in items:
            answer = f"{item.mnemonic} = {toml_value(item.mnemonic in telephone)}"
            lines.append(f"{answer:48} # {item.number}: {item.meaning}".removesuffix(": "))
    lines.append("\n# Each value is shown with its default. Uncomment one to change it.\n[pixit]")
    for name, declared in PIXIT_FIELDS.items():
        lines.append(f"\n# {name}: {declared.metadata['meaning']}")
        if (value := telephone.pixit[name]) is None:
            example = toml_value(declared.metadata["example"])
            lines.append(f"# It is not set by default. For example: {name} = {example}")
        else:
            lines.append(f"# {name} = {toml_value(value)}")
    return "\n".join(lines) + "\n"
