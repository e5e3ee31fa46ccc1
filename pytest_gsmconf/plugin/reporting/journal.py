"""journal.jsonl: all that a resumed run needs of this one, written down as it happens.

Each line is a JSON list of a kind and its values (see `entries`), and ends in a checksum. The
checksum is seeded with a random id, so a line of another run's journal counts as damaged.

The first line holds that id and the number of test items that have failed so far. It has a fixed
length, and is overwritten in place after each `fail`. So a reader notices a lost `fail` however it
was lost: by a changed, deleted or cut line, or by a full disk. Any other lost attempt only means
that its test item runs again.

Release 0.2.0 wrote the same entries, without the first line and without checksums.
"""

import json
import os
import re
import secrets
import zlib
from collections.abc import Iterable
from contextlib import suppress
from itertools import islice
from pathlib import Path

from ...report.files import replace_file
from .entries import DAMAGE, MOST_OCTETS, Entry, Past, Replay

_FORMAT = 2
_HEADER = b'["journal"'
_CHECKSUM_OCTETS = len(', "01234567"]')
# The entry that lists the files comes right after the header.
_LINES_TO_FILES = 2
# In a journal of release 0.2.0, only an attempt that did not pass has an account after its date.
_WITH_ACCOUNT = re.compile(rb'\["attempt", "[^"]*", "(?![^"]{0,200} is inconclusive)[^"]')


class Journal:
    """Every method raises `OSError`. After an error it can be used again."""

    def __init__(self, path: Path, entries: Iterable[Entry], failed: Iterable[str]) -> None:
        """The journal that was there stays until the new one is whole on the disk."""
        self._id, self._failed = secrets.randbits(32), set(failed)
        content = self._header() + b"".join(_line(entry, self._id) for entry in entries)
        replace_file(path, content, sync=True)
        self._descriptor, self._end = os.open(path, os.O_WRONLY), len(content)

    def add(self, entry: Entry, *, sync: bool = False, failed: str | None = None) -> None:
        """`failed` is the node id of a test item whose `fail` the entry records."""
        try:
            self._end = self._write(_line(entry, self._id), self._end, sync=sync)
        finally:
            if failed is not None:
                self._failed.add(failed)
                self._write(self._header(), 0, sync=True)  # it needs no free space

    def close(self) -> None:
        os.close(self._descriptor)

    def _header(self) -> bytes:
        return _line(["journal", _FORMAT, self._id, f"{len(self._failed):09}"], 0)

    def _write(self, line: bytes, place: int, *, sync: bool) -> int:
        while line:
            written = os.pwrite(self._descriptor, line, place)
            line, place = line[written:], place + written
        if sync:
            os.fsync(self._descriptor)
        return place


def read_journal(path: Path) -> Past:
    """Raises `OSError`, or one of `DAMAGE` if the start of the journal cannot be trusted."""
    lines = read_bounded(path).split(b"\n")
    seed, fails = _read_header(lines[0])
    replay, damaged = Replay(), []
    for number, line in enumerate(lines, 1):
        if not line.strip() or (number == 1 and seed is not None):
            continue
        try:
            replay.take(json.loads(line) if seed is None else _entry(line, seed))
        except DAMAGE:
            if not replay.has_plan:
                raise ValueError(f"line {number} is damaged") from None
            damaged.append(number)
    past = replay.result()
    # A last line that has no end is the ordinary trace of a power cut.
    past.damaged_lines = [number for number in damaged if number < len(lines)]
    if seed is not None:
        past.fails_recorded = fails
    elif past.damaged_lines or (damaged and _WITH_ACCOUNT.match(lines[-1])):
        past.fails_recorded = None
    return past


def files_listed(path: Path) -> dict[str, str] | None:
    """What the entry `files` holds, or None if there is no such entry."""
    with suppress(OSError, *DAMAGE), path.open("rb") as file:
        for line in islice(file, _LINES_TO_FILES):
            if line.startswith(b'["files"'):
                return {str(kind): str(name) for kind, name in json.loads(line)[1].items()}
    return None


def read_bounded(path: Path) -> bytes:
    if path.stat().st_size > MOST_OCTETS:
        raise ValueError(f"it is larger than {MOST_OCTETS // 10**6} MB")
    return path.read_bytes()


def _read_header(line: bytes) -> tuple[int | None, int]:
    """The seed of the checksums, which release 0.2.0 did not have, and the number of fails."""
    if not line.startswith(_HEADER):
        return None, 0
    try:
        _, version, seed, fails = _entry(line, 0)
    except DAMAGE:
        raise ValueError("line 1 is damaged") from None
    if version != _FORMAT:
        raise ValueError(f"it has format {version!r:.20}, and this release reads {_FORMAT}")
    return int(seed), int(fails)


def _line(entry: Entry, seed: int) -> bytes:
    start = json.dumps(entry).encode()[:-1]
    return start + _checksum(start, seed) + b"\n"


def _entry(line: bytes, seed: int) -> Entry:
    line = line.rstrip(b"\r")
    start = line[:-_CHECKSUM_OCTETS]
    if line[-_CHECKSUM_OCTETS:] != _checksum(start, seed):
        raise ValueError("the checksum is wrong")
    return list(json.loads(start + b"]"))


def _checksum(start: bytes, seed: int) -> bytes:
    return b', "%08x"]' % zlib.crc32(start, seed)
