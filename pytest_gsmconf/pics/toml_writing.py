"""Values as TOML."""

import json
import re
from collections.abc import Mapping
from typing import Any

_ESCAPE = re.compile(r"(?P<pair>\\ud[89ab]..\\ud[c-f]..)|\\.")


def toml_value(value: Any) -> str:
    if isinstance(value, Mapping):
        pairs = (f"{toml_value(key)} = {toml_value(each)}" for key, each in value.items())
        return "{" + ", ".join(pairs) + "}"
    return "not set" if value is None else _ESCAPE.sub(_as_in_toml, json.dumps(value))


def _as_in_toml(escape: re.Match[str]) -> str:
    """JSON has a pair of surrogates for a character beyond U+FFFF, which TOML forbids."""
    if not escape["pair"]:
        return escape[0]
    character = json.loads(f'"{escape[0]}"')
    return f"\\U{ord(character):08x}"
