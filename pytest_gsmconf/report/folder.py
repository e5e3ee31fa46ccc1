"""The folder of `--gsm-out`."""

import errno
import fcntl
import hashlib
import json
import os
import re
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from .files import replace_file
from .results import ItemResult

_CAPTURE_NAME = re.compile(r"(.*-[0-9a-f]{8})([0-9a-f]{6})\.pcap")
# A run that has just been killed may hold its lock for a moment longer.
_LOCK_ATTEMPTS, _LOCK_PAUSE_SECONDS = 20, 0.05


def capture_name(item: ItemResult) -> str:
    """A name that is safe and unique on any file system, and that ends in a checksum of itself.

    The checksum tells our files from any that a user has put beside them or has renamed.
    """
    words = "_".join([item.case, *(f"{key}-{value}" for key, value in item.params.items())])
    words = words.replace("#", "hash").replace("*", "star")
    stem = re.sub(r"[^A-Za-z0-9._-]+", "_", words).lstrip(".-")[:80]
    stem += "-" + _digest(item.nodeid)[:8]
    return f"{stem}{_digest(stem)[:6]}.pcap"


def _is_ours(capture: Path) -> bool:
    name = _CAPTURE_NAME.fullmatch(capture.name)
    return name is not None and _digest(name[1]).startswith(name[2])


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()


@contextmanager
def locked(path: Path, *, shared: bool = False) -> Iterator[None]:
    """Keep other runs from an existing folder or file. Raises `OSError` if one is using it.

    The lock is on the path itself, so it adds no file, and it ends with its process.
    """
    descriptor = os.open(path, os.O_RDONLY)
    try:
        for _ in range(_LOCK_ATTEMPTS):
            if _try_lock(descriptor, fcntl.LOCK_SH if shared else fcntl.LOCK_EX):
                break
            time.sleep(_LOCK_PAUSE_SECONDS)
        else:
            raise OSError(errno.EBUSY, f"another run is using {path}")
        if not os.path.samestat(os.fstat(descriptor), path.stat()):
            raise OSError(errno.EBUSY, f"another run has replaced {path}")
        yield
    finally:
        os.close(descriptor)


def _try_lock(descriptor: int, mode: int) -> bool:
    try:
        fcntl.flock(descriptor, mode | fcntl.LOCK_NB)
    except BlockingIOError:
        return False
    except OSError:
        pass  # a file system that has no locks must still be usable
    return True


class OutputFolder:
    """Every method raises `OSError`."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.results = path / "results.json"
        self.journal = path / "journal.jsonl"
        self.page = path / "index.html"
        self.captures = path / "captures"
        self.abis = path / "abis"

    @contextmanager
    def reserved(self) -> Iterator[None]:
        """Create and lock the folder. A new folder that has stayed empty is removed again."""
        is_new = not self.path.exists()
        self.path.mkdir(parents=True, exist_ok=True)
        with locked(self.path):
            try:
                yield
            finally:
                if is_new:
                    with suppress(OSError):
                        self.path.rmdir()

    def clear(self, *, keep_abis: bool = False) -> None:
        """Remove what an earlier run wrote, except for its journal and its page."""
        self.captures.mkdir(exist_ok=True)
        self.results.unlink(missing_ok=True)
        for folder in [self.captures] if keep_abis else [self.captures, self.abis]:
            for capture in filter(_is_ours, list(folder.glob("*.pcap"))):
                capture.unlink()

    def write_capture(self, item: ItemResult, content: bytes) -> str:
        """Returns the path within the folder."""
        name = capture_name(item)
        (self.captures / name).write_bytes(content)
        return f"{self.captures.name}/{name}"

    def write_abis_capture(self, item: ItemResult, content: bytes) -> None:
        """It has the name of the item's other capture."""
        self.abis.mkdir(exist_ok=True)
        (self.abis / capture_name(item)).write_bytes(content)

    def write_results(self, document: dict[str, Any]) -> None:
        replace_file(self.results, json.dumps(document, indent=1).encode() + b"\n")
