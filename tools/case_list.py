"""Prints docs/cases.md from the cases themselves. `make docs` runs it."""

import io
from contextlib import redirect_stdout

import pytest

from pytest_gsmconf.plugin.listing import Listing
from pytest_gsmconf.report.clauses import shipped_cases, specified_as
from pytest_gsmconf.report.coverage import coverage_of, extent_of_suite
from pytest_gsmconf.shipped import shipped_folder

HEAD = """# Cases covered

`make docs` generates this page from the code. It lists {gsm} cases of TS 51.010-1 and {umts} of
TS 34.123-1. Mnemonics are shown without `TSPC_`, and each is a marker too. A case has a pytest
item for each combination of its parameters, and a parameter value can have a condition of its own.
`gsmconf list --gsm-pics FILE` shows what a PICS selects, and why.

| Clause | Title | Applies if | Parameters | Markers |
|---|---|---|---|---|"""

COVERAGE_HEAD = """
## Coverage of the specifications

{extent}
A case with several tests counts once here. [Coverage](report.md#what-was-not-tested) says how the
cases were counted.

| Specification | Clause | Subject | Specified | In suite |
|---|---|---|---|---|"""
LACKING_HEAD = """
## Cases that the suite lacks

These are missing from clauses that the suite otherwise covers.

| Clause | Subject | Why |
|---|---|---|"""

_ECALL = "It needs a USIM with an eCall subscription, and an MS that is an in-vehicle system."
_RATSCCH = "Neither L1CTL nor Abis carries RATSCCH frames."
_LOW_PRIORITY = "It needs an MS that is configured for low priority access."
LACKING = [
    ("26.7.4.3.5", "Rejection with an extended wait timer", _LOW_PRIORITY),
    (
        "26.7.4.5.4a",
        "Periodic search with a per-device timer",
        "It needs a USIM that sets a minimum search period.",
    ),
    ("26.7.4.5.6", "Periodic updating with a per-device timer", _LOW_PRIORITY),
    ("26.7.5.2", "MM connection with cipher", "It needs repeated FACCH."),
    (
        "26.9.6.1.3",
        "Emergency call with extended access barring",
        "The cells do not broadcast SYSTEM INFORMATION TYPE 21.",
    ),
    ("26.9.6a.1.2", "Test eCall, eCall-only subscription", _ECALL),
    ("26.9.6a.1.3", "Manual eCall, eCall-only subscription", _ECALL),
    ("26.9.6a.1.4", "Manual eCall, eCall-capable USIM", _ECALL),
    ("26.9.6a.1.5", "eCall inactivity after T3242", _ECALL),
    ("26.9.6a.1.6", "Automatic eCall", _ECALL),
    ("26.9.6a.1.7", "Reconfiguration eCall", _ECALL),
    ("26.9.6a.1.8", "eCall inactivity after T3243", _ECALL),
    ("26.16.2", "Uplink codec adaptation", "Neither L1CTL nor Abis carries in-band mode commands."),
    ("26.16.9.1", "Change of the AMR configuration", _RATSCCH),
    ("26.16.9.2", "Change of the AMR configuration, abnormal", _RATSCCH),
    ("26.16.9.3", "Change of the codec mode phase", _RATSCCH),
    ("26.16.9.4", "Change of the codec mode phase, abnormal", _RATSCCH),
    ("26.16.9.5", "Change of thresholds", _RATSCCH),
    ("26.16.9.6", "Change of thresholds, abnormal", _RATSCCH),
    ("26.16.9.7", "Unknown RATSCCH request", _RATSCCH),
    ("26.16.9.8", "A request while another is pending", _RATSCCH),
    ("26.16.9.9", "A transaction begun by an error acknowledgement", _RATSCCH),
    ("26.16.9.10", "Inverted phase of mode request and indication", _RATSCCH),
    ("26.16.9.11", "Change of the active codec set", _RATSCCH),
]


def main() -> None:
    listing = Listing()
    with redirect_stdout(io.StringIO()) as output:
        arguments = [str(shipped_folder("conformance")), "--co", "-qq", "-p", "no:cacheprovider"]
        status = pytest.main(arguments, [listing])
    if status:
        raise SystemExit(output.getvalue())
    declarations = [items[0].declaration for items in listing.cases()]
    umts = sum(each.utran for each in declarations)
    print(HEAD.format(gsm=len(declarations) - umts, umts=umts))
    for each in declarations:
        condition = "never" if each.ruled_out else str(each.condition or "always")
        keys = ", ".join(loop.key for loop in each.loops)
        markers = ", ".join(sorted(listing.markers[each.clause]))
        row = (each.clause, each.title, condition.replace("TSPC_", ""), keys, markers)
        print(f"| {' | '.join(row)} |")
    print(COVERAGE_HEAD.format(extent=extent_of_suite()))
    for counts in coverage_of([], {}):
        print(f"| {' | '.join(map(str, counts[:5]))} |")
    print(LACKING_HEAD)
    for lacking in LACKING:
        if specified_as(lacking[0]) not in shipped_cases():
            print(f"| {' | '.join(lacking)} |")


main()
