"""How an item went wrong, without the values that differ from one item to the next.

It is read from the item's words, as those are all that a results.json of any release holds.
"""

import re
from typing import NamedTuple

from .results import ItemResult

# A step has failed, and no doubt about the bench stands before that.
_BROKEN_STEP = re.compile(r"([\w-]+, step [^:]*: )?expected ")
_PHASE = re.compile(r"^[\w-]+, step [^:]*: ")
_NAME = re.compile(r"[A-Z][A-Z/-]+( [A-Z][A-Z/-]+)*\b")
_ELEMENTS = re.compile(r" \((.*)\)(?= \[|$)")
_TIMER = re.compile(r"\(T\d{3}[^)]*\)")
_CAUSE = re.compile(r"cause #\d+( \([^)]*\))?")
_CHANNEL = (
    r"\S+ TN \d+ TSC \d+ ARFCN \d+, cell \w+|the DPCH of UARFCN \d+( and scrambling code \d+)?"
)
# What is drawn, counted or measured, with what stands for it.
_VARYING = {
    r" \[[0-9a-f ]+\]": "",
    # Advice, and what came after a step had failed.
    r" \(the (PIXIT values?|SS waited|option --gsm-waive) [^)]*\)": "",
    r", nor in [\d.]+ s more|; [^;]* came [\d.]+ s late": "",
    r" (after|within) [\d.]+ s\b(, on each attempt.*)?": "",
    r" for [\d.]+ s\b": "",
    _CHANNEL: "the channel",
    r"(?<=[( ])(ti( flag)?|transaction|cksn|frame|group( call)?) \d+": r"\1 N",
    r"\b(?=[a-f]*\d)[0-9a-f]{8,}\b": "N",
    r"\b\d+\.\d+(?= (s|kbit/s)\b)": "N",
    r"\bsteps? [\w-]+(, [\w-]+)*(?=, as )": "a step",
}
VARYING = re.compile("|".join(_VARYING))
_UNDECIPHERABLE = "cannot decipher"
_CIPHER_DIFFERENCE = re.compile(f"(?<={_UNDECIPHERABLE}): .*")
# These say nothing without what was expected.
_MERE_LACK = re.compile(r"nothing|none|no such|that it")
_LONGEST = 2_000


class Symptom(NamedTuple):
    """Items of one `family` and `variant` went wrong alike. No step failed without `expected`."""

    family: tuple[str, ...]
    variant: str
    expected: str
    received: str


def end_alike(first: ItemResult, second: ItemResult) -> bool:
    """For one item in two runs, of which only one may say how the ciphering differs."""
    ends = [ending(first), ending(second)]
    if not all(_CIPHER_DIFFERENCE.search(end) for end in ends):
        ends = [_CIPHER_DIFFERENCE.sub("", end) for end in ends]
    return ends[0] == ends[1]


def ending(item: ItemResult) -> str:
    """Finer than a symptom."""
    texts = item.verdict, item.step, item.reason, item.expected, item.received
    return "\n".join(_steady((text or "")[:_LONGEST]) for text in texts)


def symptom_of(item: ItemResult) -> Symptom:
    reason = (item.reason or "")[:_LONGEST]
    if not (item.expected and item.received and _BROKEN_STEP.match(reason)):
        said = _steady(_PHASE.sub("", reason).partition(" (expected ")[0].partition("\n")[0])
        # An assertion has no words by which that of another case could be told from it.
        return Symptom((item.case if item.verdict == "fail" else "", said), "", "", said)
    expected, received = item.expected[:_LONGEST], item.received[:_LONGEST]
    if expected.endswith(", correctly coded"):
        flaw = re.sub(r",? at (offset )?\d+", "", _steady(received.partition("]: ")[2] or received))
        return Symptom(("coding", flaw), "", expected, flaw)
    if _UNDECIPHERABLE in received:
        said = _steady(received)
        return Symptom(("ciphering", said), "", _gist(expected), said)
    due, came = _name(expected), _name(received)
    if timer := _TIMER.search(expected):
        said = f"{came} outside that time" if came else f"{_steady(received)} in that time"
        return Symptom(("timer", timer[0]), said, expected, said)
    if came and came == due:
        return _wrong_contents(came, expected, received)
    if came:
        return Symptom(
            ("message", _gist(received)), _gist(expected), *map(_gist, (expected, received))
        )
    said = _steady(received)
    subject = _gist(expected) if _MERE_LACK.match(said) else ""
    return Symptom(("observation", subject, said), "", _gist(expected), said)


def _wrong_contents(name: str, expected: str, received: str) -> Symptom:
    """`expected` names only the elements that are wrong."""
    wanted = _steady(expected)
    found = _ELEMENTS.search(received)
    named = {part.split()[0] for part in re.split(r" with |, ", wanted)[1:] if part.strip()}
    elements = found[1].split("; ") if found else []
    wrong = [each for each in elements if each.partition(" ")[0] in named]
    said = _steady(f"{name} with {', '.join(wrong)}") if wrong else f"{name} without that"
    subject = [each.partition(" ")[0] for each in wrong] or wanted.removeprefix(name).split()[:2]
    return Symptom(("contents", name, *subject), said, wanted, said)


def _name(text: str) -> str:
    found = _NAME.match(text)
    return found[0] if found else ""


def _gist(text: str) -> str:
    """A message with its cause, or else the whole phrase."""
    if not (name := _name(text)):
        return _steady(text)
    cause = _CAUSE.search(text)
    return f"{name} with {cause[0]}" if cause else name


def _steady(text: str) -> str:
    for pattern, stand_in in _VARYING.items():
        text = re.sub(pattern, stand_in, text)
    return text
