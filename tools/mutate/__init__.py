"""Mechanical mutants of the reference MS, run against the suite. See docs/mutation.md."""

from pathlib import Path

ROOT = Path(__file__).parents[2]
MOBILE = ROOT / "pytest_gsmconf" / "mobile"
