"""`python -m tools.fuzz TARGET [SECONDS]` runs one target under atheris (`pip install atheris`)."""

import argparse
import importlib
import sys
import tempfile
from pathlib import Path

from . import TARGETS

_LONGEST_INPUT = 600


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m tools.fuzz", description=__doc__)
    parser.add_argument("target", choices=TARGETS)
    parser.add_argument("seconds", type=int, nargs="?", default=180)
    args = parser.parse_args()
    try:
        atheris = importlib.import_module("atheris")
    except ImportError:
        sys.exit("fuzzing needs atheris: pip install atheris")
    with atheris.instrument_imports(include=["pytest_gsmconf", "fuzz"]):
        target = importlib.import_module(f"tools.fuzz.{args.target}")

    # libFuzzer ends the process itself, so the folder stays. It keeps any input that fails.
    corpus = Path(tempfile.mkdtemp(prefix=f"fuzz-{args.target}-"))
    for number, seed in enumerate(target.SEEDS):
        (corpus / f"seed-{number}").write_bytes(seed)
    options = [f"-max_total_time={args.seconds}", f"-max_len={_LONGEST_INPUT}", "-timeout=10"]
    atheris.Setup([sys.argv[0], *options, f"-artifact_prefix={corpus}/", str(corpus)], target.check)
    atheris.Fuzz()


if __name__ == "__main__":
    main()
