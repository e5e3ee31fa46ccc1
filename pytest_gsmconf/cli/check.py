"""`gsmconf check`: whether a bench works, and what to fix."""

import argparse
import time
from dataclasses import replace

from .arguments import Subparsers, within

_DEFAULT_SECONDS = 20


def add_commands(subparsers: Subparsers) -> None:
    check = subparsers.add_parser(
        "check",
        help="try a bench stage by stage, and say what to fix",
        description="Registers the MS and makes a call each way. It dials no emergency number.",
    )
    add = check.add_argument
    add("device", metavar="DEVICE", help="a device file, or osmocombb")
    add("--pics", metavar="NAME|FILE", help="in place of that of the device file")
    add("--pixit", metavar="FILE", help="in place of that of the device file")
    add(
        "--seconds",
        type=within(float, 1, 3600),
        default=_DEFAULT_SECONDS,
        metavar="N",
        help="how long the BTS and the MS may each take to start; the location update gets twice "
        f"that (default: {_DEFAULT_SECONDS})",
    )
    check.set_defaults(run=_run)


def _run(args: argparse.Namespace) -> int:
    from ..devices.loading import load_device
    from ..devices.reference import ReferenceDevice
    from ..pics import load_profile
    from ..plugin.bench_check import BenchCheck
    from ..report.text import printable

    device = ReferenceDevice() if args.device == "reference" else load_device(args.device)
    profile = load_profile(args.pics or device.pics, args.pixit or device.pixit)
    device.check(profile, 1)
    startup = min(args.seconds, profile.pixit.startup_seconds)
    profile = replace(profile, pixit_values={**profile.pixit_values, "startup_seconds": startup})
    benches, began, failed = device.each_bench(args.seconds), time.monotonic(), 0
    for index, bench in enumerate(benches, 1):
        which = f", bench {index}" if len(benches) > 1 else ""
        print(printable(f"{device.name}{which}, with the PICS {profile.name}"), flush=True)
        for outcome, stage, text, advice in BenchCheck(bench, profile, args.seconds).findings():
            lines = [*text.splitlines(), *([f"Mend: {advice}"] if advice else [])]
            told = f"\n{'':26}".join(map(printable, lines))
            print(f"  {outcome:8}{stage:16}{told}", flush=True)
            failed += outcome == "FAILED"
    state = "is not ready" if failed else "works"
    print(f"The bench {state} ({time.monotonic() - began:.0f} s).")
    return 1 if failed else 0
