"""When the location is to be updated, and what comes of it (TS 24.008 4.4)."""

from collections.abc import Callable

from ...codec import mm
from ...codec.common import LocationArea, MobileIdentity, Plmn
from ...codec.mm import RejectCause, UpdatingType
from ...radio.clock import Timer
from ..equipment import Equipment
from ..interfaces import Broadcast
from ..plmn import PlmnSelection
from ..sim import Sim

_MOST_ATTEMPTS = 4
_DECIHOUR = 360
_INVALIDATING = (RejectCause.IMSI_UNKNOWN_IN_HLR, RejectCause.ILLEGAL_MS, RejectCause.ILLEGAL_ME)


class Registration:
    def __init__(self, me: Equipment) -> None:
        self.me = me
        self.attempts = 0
        self.area: LocationArea | None = None
        self.cell = Broadcast()
        # An update that is owed though the MS is registered in its area.
        self.owed: UpdatingType | None = None
        self._activated = True
        self._access_failed = False
        self._period = self._expiry = 0.0
        # T3211 or T3213.
        self._retry, self._t3212 = Timer(), Timer()

    def wire(self, *, sim: Sim, plmns: PlmnSelection, wake: Callable[[], None]) -> None:
        self.sim = sim
        self.plmns = plmns
        self.wake = wake

    def stop(self) -> None:
        self._retry.stop()
        self._t3212.stop()
        self.attempts, self.area, self.owed, self._period = 0, None, None, 0
        self._activated, self._access_failed = True, False

    @property
    def updated(self) -> bool:
        return self.area == self.sim.location_area

    @property
    def limited(self) -> bool:
        """LIMITED SERVICE or NO IMSI (4.2.2.3, 4.2.2.4)."""
        return not self.sim.valid or (self.area is not None and not self.plmns.serves(self.area))

    def must_detach(self) -> bool:
        """4.3.4."""
        return self.cell.attach and self.updated and not self.limited

    def on_camped(self, area: LocationArea, cell: Broadcast) -> None:
        new_area, new_cell = area != self.area, cell.carrier != self.cell.carrier
        self.area, self.cell = area, cell
        if self.limited:
            return
        if (new_area or new_cell) and not self.updated:
            self.on_new_cell(new_area=new_area)
        if self._activated:
            self._activated, self._period = False, cell.t3212 * _DECIHOUR
            self.owed = UpdatingType.IMSI_ATTACH if cell.attach else None
            if self._period:
                self._run_t3212(self.first_period(self._period))
        self.follow_period(cell.t3212 * _DECIHOUR)

    def on_new_cell(self, *, new_area: bool) -> None:
        """4.2.2.2."""
        self._retry.stop()
        if new_area:
            self.attempts = 0

    def due(self) -> UpdatingType | None:
        if self.limited or self._retry.running or self.attempts >= _MOST_ATTEMPTS:
            return None
        return self.owed if self.updated else UpdatingType.NORMAL

    def on_call_wanted(self) -> None:
        """4.2.2.2: a request from CM sets an update off."""
        if not self.updated:
            self._retry.stop()
            self.attempts = 0

    def on_connection_established(self) -> None:
        """4.4.4.9: the network has evidently got the MS's location."""
        if self.updated:
            self._retry.stop()
            self.owed = None

    # T3212 (4.4.2)

    def first_period(self, period: float) -> float:
        return self.me.random.uniform(0, period)

    def follow_period(self, period: float) -> None:
        changed, self._period = period != self._period, period
        if changed and period and self._t3212.running:
            self._run_t3212((self._expiry - self.me.clock.now) % period)
        elif changed:
            self._t3212.stop()
        self.on_connection_ended()

    def on_network_heard(self) -> None:
        self._t3212.stop()

    def on_connection_ended(self) -> None:
        if self._period and not self._t3212.running and not self.limited:
            self._run_t3212(self._period)

    def _run_t3212(self, seconds: float) -> None:
        self._t3212.stop()
        self._expiry = self.me.clock.now + seconds
        self._t3212 = self.me.clock.after(seconds, self.on_t3212)

    def on_t3212(self) -> None:
        """4.4.4.5: it resets the attempt counter only in ATTEMPTING TO UPDATE."""
        if not self.updated:
            self.attempts = 0
        self.owed = self.owed or UpdatingType.PERIODIC
        self.wake()

    # The outcomes of an update

    def on_accepted(self, accept: mm.LocationUpdatingAccept) -> None:
        """4.4.4.6."""
        self.attempts, self.owed, self._access_failed = 0, None, False
        self.store(accept.location_area, accept.identity)
        self.plmns.on_registered(accept.location_area, Plmn.listed(accept.equivalent_plmns or b""))

    def store(self, area: LocationArea, identity: MobileIdentity | None) -> None:
        """The IMSI in place of a TMSI deletes that."""
        self.sim.location_area = area
        if identity:
            self.sim.tmsi = identity if identity != self.sim.imsi else None

    def on_rejected(self, cause: RejectCause) -> bool:
        """4.4.4.7. Say whether the cause is final; any other makes a failed attempt."""
        assert self.area
        forbid = {
            RejectCause.PLMN_NOT_ALLOWED: self.plmns.on_plmn_not_allowed,
            RejectCause.LOCATION_AREA_NOT_ALLOWED: self.plmns.on_area_not_allowed,
            RejectCause.ROAMING_NOT_ALLOWED: self.plmns.on_roaming_not_allowed,
            RejectCause.NO_SUITABLE_CELLS: self.plmns.on_roaming_not_allowed,
        }
        if cause in _INVALIDATING:
            self.invalidate()
        elif cause in forbid:
            self.attempts, self.owed = 0, None
            self.sim.forget_registration()
            forbid[cause](self.area)
        return cause in (*_INVALIDATING, *forbid)

    def invalidate(self) -> None:
        """Until the MS is switched off, or the SIM is removed."""
        self.sim.forget_registration()
        self.sim.valid = False

    def on_access_failed(self) -> None:
        """4.4.4.9 c: only the second in a row is a failed attempt."""
        self._access_failed = not self._access_failed
        if self._access_failed:
            self.retry_after(self.me.timers.t3213)
        else:
            self.on_failed()

    def on_failed(self) -> None:
        """4.4.4.9."""
        self.attempts, self._access_failed = self.attempts + 1, False
        if not self.keeps_registration():
            self.sim.forget_registration()
            self.owed = None
        if self.attempts < _MOST_ATTEMPTS:
            self.retry_after(self.me.timers.t3211)
        else:
            self._t3212.stop()

    def keeps_registration(self) -> bool:
        return self.updated and self.attempts < _MOST_ATTEMPTS

    def retry_after(self, seconds: float) -> None:
        self._retry.stop()
        self._retry = self.me.clock.after(seconds, self.wake)
