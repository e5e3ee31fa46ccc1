"""The text of a number in a cell, where its display format changes what a person reads."""

import operator
import re

_TOKEN = re.compile(r'"[^"]*"|\[[^\]]*\]|[\\_*].|General|.', re.IGNORECASE | re.DOTALL)
_CONDITION = re.compile(r"\[(<=|>=|<>|[<>=]) ?(-?\d+(?:\.\d+)?)\]")
_COMPARE = {"<": operator.lt, "<=": operator.le, "=": operator.eq}
_COMPARE |= {">": operator.gt, ">=": operator.ge, "<>": operator.ne}
_PLACEHOLDERS = ("0", "#", "?")
# A spreadsheet keeps 15 digits, so those of a longer number are not the ones that were typed.
_EXACT_BELOW = 1e15


def number_text(value: float, shown: str | None) -> str:
    """Words, leading zeros and prefixes count as shown. Rounding, grouping and units do not."""
    is_whole = abs(value) < _EXACT_BELOW and value == int(value)
    stored = str(int(value)) if is_whole else str(value)
    if shown is None or shown.startswith("#"):  # the column is too narrow
        return stored
    if not any(map(str.isdigit, shown)):
        return shown
    is_code = re.fullmatch(r"\+?[\d ()/-]+|A\.?[\d.]+[a-z]?/\d+", shown.strip())
    if is_whole and value >= 0 and is_code and re.sub(r"[ ()-]", "", shown) != stored:
        return shown.strip()
    return stored


def formatted(value: float, code: str) -> str | None:
    """What a format of Excel shows of a whole number. None where that adds nothing to it."""
    if code == "General" or not abs(value) < _EXACT_BELOW or value != int(value):
        return None
    tokens = _section(value, _sections(code))
    bare = [token.lower() for token in tokens]
    if {"general", "@", "%", "e", "."} & set(bare):
        return None
    digits, parts = str(abs(int(value))), []
    places = [n for n, token in enumerate(tokens) if token in _PLACEHOLDERS]
    for index, token in reversed(list(enumerate(tokens))):
        if index in places:
            taken = digits if index == places[0] else digits[-1:]
            digits = digits[: len(digits) - len(taken)]
            parts.append(taken or "0" * (token == "0"))
        elif token != ",":
            parts.append(_literal(token))
    return "".join(reversed(parts))


def hides_text(code: str) -> bool:
    sections = _sections(code) if ";" in code else []
    return len(sections) > 3 and not "".join(map(_literal, sections[3]))


def _sections(code: str) -> list[list[str]]:
    sections: list[list[str]] = [[]]
    for token in _TOKEN.findall(code[:255]):
        if token == ";":
            sections.append([])
        else:
            sections[-1].append(token)
    return sections


def _section(value: float, sections: list[list[str]]) -> list[str]:
    """The sections are for positive numbers, negative ones and zero, unless they say otherwise."""
    conditions = [next(filter(None, map(_CONDITION.fullmatch, each)), None) for each in sections]
    if any(conditions):
        for section, found in zip(sections[:3], conditions, strict=False):
            if not found or _COMPARE[found[1]](value, float(found[2])):
                return section
        return ["General"]
    index = 0 if value > 0 else 1 if value < 0 else 2
    return sections[index if index < len(sections) and "@" not in sections[index] else 0]


def _literal(token: str) -> str:
    if token[0] in "[_*":  # a colour, a condition or padding
        return ""
    return token[1:-1] if token[0] == '"' else token[-1]
