"""OsmocomBB's `mobile` as the MS under test."""

import os
from collections.abc import Mapping
from contextlib import ExitStack, closing
from pathlib import Path
from typing import Any

from ...mmi import BenchError
from ...pics import Profile
from ...realtime import faketime
from ...realtime.process import find_program
from ...realtime.process_state import ProcessState
from ...realtime.scaled_clock import ScaledClock
from ...realtime.stepped_clock import SteppedClock
from ..base import Bench, DeviceError
from ..device_file.checks import check_keys
from ..device_file.reading import Wiring
from ..external import ExternalDevice
from ..l1ctl.server import Link
from ..mmis.kind import MmiKind
from .configuration import check_profile, configuration
from .vty import Vty
from .vty_mmi import VtyMmi

__all__ = ["OsmocomBbDevice"]

_NAME = "OsmocomBB"
_PROGRAM_VARIABLE = "OSMOCOMBB_MOBILE"


def _check_settings(settings: Mapping[str, Any], folder: Path) -> None:
    check_keys(settings)


class OsmocomBbDevice(ExternalDevice):
    bench = "virtual layer 1, with OsmocomBB's mobile on L1CTL"

    def __init__(self, wiring: Wiring) -> None:
        super().__init__(wiring, MmiKind(_check_settings, None, check_profile=check_profile))

    def check(self, profile: Profile, speed: float) -> None:
        if not self.wiring.command:
            raise DeviceError(f'device {self.name}: an [mmi] of kind "osmocombb" needs a command')
        super().check(profile, speed)
        if speed != 1:
            try:
                faketime.find_library(_NAME)
            except BenchError as error:
                raise DeviceError(str(error)) from None

    def _program(self) -> str:
        if self.wiring.command[0] != "mobile":
            return super()._program()
        name = os.environ.get(_PROGRAM_VARIABLE)
        if program := find_program(name or "mobile", Path.cwd()):
            return program
        raise DeviceError(
            f"${_PROGRAM_VARIABLE} is {name!r}, which is not a program that can be run"
            if name
            else f"OsmocomBB's `mobile` is not on PATH; put it there, or set ${_PROGRAM_VARIABLE}"
        )

    def new_clock(self, speed: float) -> ScaledClock:
        return ScaledClock(speed) if speed == 1 else SteppedClock(speed)

    def _prepare(
        self, bench: Bench, values: Mapping[str, str], cleanup: ExitStack
    ) -> dict[str, str]:
        text = configuration(bench.profile, values["socket"], int(values["port"]))
        Path(values["private"], "mobile.cfg").write_text(text)
        clock = bench.clock
        if not isinstance(clock, SteppedClock):
            return {}
        clock.publish(path := Path(values["private"], "time"))
        cleanup.callback(clock.close)
        return faketime.environment(faketime.find_library(_NAME), path)

    def _connected(self, clock: ScaledClock, link: Link, cleanup: ExitStack) -> None:
        if not isinstance(clock, SteppedClock):
            return
        faketime.unlink_shared_memory(link.pid)
        state = cleanup.enter_context(closing(ProcessState(link.pid)))
        clock.busy += [link.has_unread, state.busy]
        clock.program, link.gathers = state, True

    def _open_mmi(self, bench: Bench, values: Mapping[str, str]) -> VtyMmi:
        clock = bench.clock
        assert isinstance(clock, ScaledClock)
        vty = Vty(clock, int(values["port"]), self.wiring.start_seconds)
        if isinstance(clock, SteppedClock):
            clock.busy.append(lambda: not vty.caught_up)
        return VtyMmi(vty, clock)
