"""Faults in timing on a group channel: of uplink access, of reports, and of the radio link."""

from collections.abc import Callable

from ...codec import encode, rr
from ...codec.lapdm import Frame, FrameType, encode_frame
from ...codec.measurement import MeasurementResults
from ...radio import primitives as l1
from ..groups import GroupRr
from ..rr import Assignment, Channel
from ..rr.measurements import Measurements
from ..station import SeesStation
from .fault import fault


class _FixedDelay(GroupRr):
    def is_fixed(self, seconds: float) -> bool:
        raise NotImplementedError

    def _after(self, seconds: float, then: Callable[[], None]) -> None:
        if self.is_fixed(seconds):
            self._repetition = self.me.clock.after(seconds + 0.002, then)
        else:
            super()._after(seconds, then)


@fault("first-uplink-access-not-random", "The first UPLINK ACCESS has a fixed delay.")
class FirstUplinkAccessNotRandom(_FixedDelay):
    def is_fixed(self, seconds: float) -> bool:
        return not seconds


@fault("uplink-repetition-not-random", "UPLINK ACCESS is repeated after a fixed time.")
class UplinkRepetitionNotRandom(_FixedDelay):
    def is_fixed(self, seconds: float) -> bool:
        return bool(seconds)


@fault("third-uplink-access-early", "From the third on, UPLINK ACCESS is repeated after 50 ms.")
class ThirdUplinkAccessEarly(GroupRr):
    def access_interval(self) -> float:
        return 0.05 if self._sent else super().access_interval()


@fault("uplink-busy-draws-access", "After a refusal, UPLINK BUSY is answered with UPLINK ACCESS.")
class UplinkBusyDrawsAccess(GroupRr):
    def on_uplink_busy(self) -> None:
        super().on_uplink_busy()
        if self.refused:
            self.channel.send_burst(0b110_00000, self._uic)


@fault("talker-falls-silent", "A talker's speech ends 4 s after the uplink is granted.")
class TalkerFallsSilent(GroupRr):
    def on_uplink_taken(self) -> None:
        super().on_uplink_taken()
        self.me.clock.after(4, lambda: self.channel.attach_user(uplink=False, downlink=True))


@fault("listener-link-timeout-long", "A listener's radio link timeout is half as long again.")
class ListenerLinkTimeoutLong(Channel):
    def enter(self, assignment: Assignment) -> None:
        super().enter(assignment)
        if assignment.receive_only:
            self._radio_link_counter = self._radio_link_timeout = self._radio_link_timeout * 3 // 2


@fault("talker-link-timeout-long", "A talker's radio link timeout is 12 SACCH blocks.")
class TalkerLinkTimeoutLong(Channel, SeesStation):
    def restart_measurements(self) -> None:
        super().restart_measurements()
        if self.station.group_rr.transmits:
            self._radio_link_counter = self._radio_link_timeout = 12


class _NoResults(Measurements):
    def report(self, level: int) -> bytes:
        report = rr.MeasurementReport(results=MeasurementResults(0, 0, valid=False).encode())
        return encode_frame(Frame(FrameType.UI, 0, information=encode(report)), 21)


@fault("talker-reports-valid-late", "A talker's first two measurement reports are not valid.")
class TalkerReportsValidLate(Channel, SeesStation):
    _reports = 0

    def _on_sacch(self, block: l1.Block) -> None:
        if self.station.group_rr.transmits:
            self._reports += 1
            if self._reports <= 3:
                kind = _NoResults if self._reports < 3 else Measurements
                self.measurements = kind(self.me, self.bcch.cell.carrier)
        super()._on_sacch(block)
