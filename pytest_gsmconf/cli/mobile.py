"""`gsmconf mobile`: the reference MS as a program of its own."""

import argparse
import signal
import sys

from ..radio.clock import SPEED_RANGE
from .arguments import Subparsers, within


def add_commands(subparsers: Subparsers) -> None:
    mobile = subparsers.add_parser(
        "mobile",
        help="run the reference MS as its own process, over L1CTL and AT",
        description="The MS waits for the bench, and ends when the bench closes the socket.",
    )
    add = mobile.add_argument
    add("--socket", required=True, metavar="PATH", help="the bench's L1CTL socket")
    line = mobile.add_mutually_exclusive_group(required=True).add_argument
    line("--at-pty", metavar="PATH", help="take AT commands on a pty, and link it here")
    line("--at-port", type=within(int, 1, 65535), metavar="N", help="or on TCP at 127.0.0.1")
    add("--pics", default="full", metavar="NAME|FILE", help="what the MS can do (default: full)")
    add("--pixit", metavar="FILE", help="PIXIT values that override those of the PICS")
    add(
        "--speed",
        type=within(float, *SPEED_RANGE),
        default=1.0,
        metavar="N",
        help="as --gsm-speed",
    )
    add("--fault", metavar="NAME", help="build in a fault; see gsmconf faults")
    mobile.set_defaults(run=_run)


def _run(args: argparse.Namespace) -> int:
    from ..devices.base import DeviceError
    from ..modem import PtyPort, TcpPort, run
    from ..pics import load_profile

    profile, parts = load_profile(args.pics, args.pixit), None
    if args.fault is not None:
        from ..mobile.faults import UnknownFault, fault_named

        try:
            parts = fault_named(args.fault).parts
        except UnknownFault as error:
            raise DeviceError(str(error)) from None
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # so that the link is removed
    port = TcpPort(args.at_port) if args.at_port else PtyPort(args.at_pty)
    try:
        run(profile, args.socket, port, args.speed, parts, lambda t: print(t, file=sys.stderr))
    except KeyboardInterrupt:
        return 130
    finally:
        port.close()
    return 0
