"""How the generated tests choose their samples, and how `make tamper` is cut into slices.

Each thing gets a rank between 0 and 1 from a hash of its own name and of a key, which the test
chooses. No rank depends on what else exists. So a new case adds its own items to a sample, and
leaves the other items where they were.
"""

import os
import re
from hashlib import blake2b

# `make tamper` sets it. Without it, the generated tests run a sample.
EVERYTHING = os.environ.get("GSMCONF_VERDICTS") == "all"
# Clauses, with commas between them. The generated tests then take only the cases under them.
CLAUSES = tuple(filter(None, os.environ.get("GSMCONF_CLAUSES", "").split(",")))


def name_of(thing):
    """A text that is the same in every process, and says nothing about other things."""
    if isinstance(thing, str | int | float):
        return str(thing)
    if isinstance(thing, frozenset):
        return name_of(tuple(sorted(thing)))
    if isinstance(thing, tuple):
        return " ".join(name_of(each) for each in thing if each is not None)
    return thing.name


def rank(thing, key):
    digest = blake2b(f"{name_of(key)}\0{name_of(thing)}".encode(), digest_size=6).digest()
    return int.from_bytes(digest) / 2**48


def shuffled(found, key):
    """A mixed order, in which a new thing does not change the order of the others."""
    return sorted(found, key=lambda thing: rank(thing, key))


def by_hash(found, key, chance):
    """Each thing with the probability `chance(thing)`. If that gives none, the nearest miss."""
    ranked = [(rank(thing, key) / chance(thing), thing) for thing in found]
    chosen = [thing for value, thing in ranked if value < 1]
    return chosen or [thing for _, thing in sorted(ranked, key=lambda pair: pair[0])[:1]]


def pick(found, key, count):
    """The `count` of the lowest rank, such as the seed for one fault. Under `make tamper`, all."""
    return list(found) if EVERYTHING else shuffled(found, key)[:count]


def is_under(case, clauses):
    """With no clauses, every case is."""
    return not clauses or f"{case}.".startswith(tuple(f"{clause}." for clause in clauses))


def parse_slice(text):
    """The number of the slice, and how many slices there are."""
    match = re.fullmatch(r"(\d+)/(\d+)", text)
    if not match or not 1 <= int(match[1]) <= int(match[2]):
        raise ValueError(f"a slice is written K/N with K from 1 to N, such as 3/40, not {text!r}")
    return int(match[1]), int(match[2])


def in_slice(test, number, count):
    return int(rank(test, "slice") * count) == number - 1
