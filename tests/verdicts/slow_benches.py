"""An MS that takes time to read, and user interfaces that take time to act."""

from dataclasses import replace

from pytest_gsmconf.codec.lapdm import FrameType, decode_frame, has_short_header
from pytest_gsmconf.devices.reference import ReferenceDevice
from pytest_gsmconf.mmi import AttendedMmi, QueuedMmi
from pytest_gsmconf.radio import primitives as l1
from tests.verdicts.wiring import Tap, Tapped


def reading_after(seconds, parts=None):
    """It needs this time for each message that layer 2 does not acknowledge."""

    class SlowToRead(Tap):
        tunings = 0

        def request(self, request):
            self.tunings += isinstance(request, l1.Tune | l1.Untune | l1.Synchronise)
            super().request(request)

        def indicate(self, indication):
            tunings, read = self.tunings, super().indicate
            if isinstance(indication, l1.Block) and _is_unacknowledged(indication):
                self.clock.after(seconds, lambda: tunings == self.tunings and read(indication))
            else:
                read(indication)

    return Tapped(parts, SlowToRead)


def _is_unacknowledged(block):
    if not block.octets:
        return False
    if block.sacch or block.channel in (l1.BCCH, l1.CCCH) or has_short_header(block.octets):
        return True
    return decode_frame(block.octets).type is FrameType.UI


class _Slow:
    """An action is confirmed after `seconds`, and takes effect at this `share` of that time."""

    def __init__(self, user, clock, seconds, share):
        self._user, self._clock, self._seconds, self._share = user, clock, seconds, share
        self._free_at = 0.0

    def perform(self, action):
        start = max(self._free_at, self._clock.now)
        self._free_at = start + self._seconds
        self._clock.at(start + self._share * self._seconds, lambda: self._user.perform(action))
        self._clock.at(self._free_at, int)  # the SS looks again after each event


class SlowModem(_Slow, QueuedMmi):
    def ready(self):
        return True

    def behind(self):
        return self._clock.now < self._free_at

    def shows(self, sign):
        return self._user.shows(sign)


class SlowOperator(_Slow, AttendedMmi):
    """A person has one prompt at a time, and needs as long for a question as for an action."""

    patience = 120

    def perform(self, action):
        self._clock.run_until(bool, self._free_at)
        super().perform(action)

    def done(self):
        return self._clock.now >= self._free_at

    def shows(self, sign):
        self._clock.run_until(bool, self._free_at)
        end = self._clock.now + self._seconds
        seen = self._clock.run_until(lambda: self._user.shows(sign), end)
        self._clock.run_until(bool, end)
        return seen


class OperatedSlowly(ReferenceDevice):
    def __init__(self, kind, seconds, share, parts=None):
        super().__init__(parts)
        self._how = kind, seconds, share

    def start(self, bench):
        running, (kind, seconds, share) = super().start(bench), self._how
        return replace(running, mmi=kind(running.mmi, bench.clock, seconds, share))
