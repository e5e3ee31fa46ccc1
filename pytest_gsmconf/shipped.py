"""Where the cases, the PICS profiles and the examples lie."""

from pathlib import Path


def shipped_folder(name: str) -> Path:
    """`conformance`, `pics` or `examples`: in an installed package, or beside it in a checkout."""
    package = Path(__file__).resolve().parent
    installed = package / "_shipped" / name
    return installed if installed.is_dir() else package.parent / name
