"""The octets of a user's file."""

import os
from pathlib import Path

from .errors import PicsError

# How the two kinds of container of a workbook begin.
ZIP = b"PK\x03\x04"
OLE = b"\xd0\xcf\x11\xe0"


def read_content(path: Path, name: str, most_octets: int, what: str = "a file") -> bytes:
    """`name` is the file as the user gave it."""
    try:
        with open(os.path.expanduser(path), "rb") as file:
            content = file.read(most_octets + 1)
    except (OSError, ValueError) as error:
        cause = error.strerror if isinstance(error, OSError) else error
        raise PicsError(f"{name}: cannot be read: {cause}") from None
    if len(content) > most_octets:
        raise PicsError(f"{name}: {what} may be {most_octets // 1_000_000} MB at most")
    return content
