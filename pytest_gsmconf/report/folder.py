"""The folder of `--gsm-out`."""

import hashlib
import json
import os
import re
import tempfile
from pathlib import Path
from typing import Any

from .results import ItemResult

_CAPTURE_NAME = re.compile(r"(.*-[0-9a-f]{8})([0-9a-f]{6})\.pcap")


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


class OutputFolder:
    """Every method raises `OSError`."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.results = path / "results.json"
        self._captures = path / "captures"
        self._abis = path / "abis"

    def check(self) -> None:
        """Create the folder and try it, without touching what it holds."""
        for folder in self.path, self._captures:
            folder.mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=folder).close()
        if self.results.exists():
            self.results.open("rb").close()

    def clear(self, *, keep_abis: bool = False) -> None:
        """Remove what an earlier run wrote."""
        self.results.unlink(missing_ok=True)
        for folder in [self._captures] if keep_abis else [self._captures, self._abis]:
            for capture in filter(_is_ours, list(folder.glob("*.pcap"))):
                capture.unlink()

    def write_capture(self, item: ItemResult, content: bytes) -> str:
        """Returns the path within the folder."""
        name = capture_name(item)
        (self._captures / name).write_bytes(content)
        return f"{self._captures.name}/{name}"

    def write_abis_capture(self, item: ItemResult, content: bytes) -> None:
        """It has the name of the item's other capture."""
        self._abis.mkdir(exist_ok=True)
        (self._abis / capture_name(item)).write_bytes(content)

    def write_results(self, document: dict[str, Any]) -> None:
        """A reader sees the whole file or none."""
        draft = self.path / f".results-{os.getpid()}.json"
        try:
            draft.write_text(json.dumps(document, indent=1) + "\n", encoding="ascii")
            draft.replace(self.results)
        finally:
            draft.unlink(missing_ok=True)
