"""Benches on which other phones turn up: further reference MSs, with SIMs of another network."""

from dataclasses import dataclass, replace

from pytest_gsmconf.bts.access_filter import AccessFilter
from pytest_gsmconf.bts.own import VirtualBaseStation, VirtualLayer1
from pytest_gsmconf.codec import mm
from pytest_gsmconf.codec.common import IdentityType, LocationArea, MobileIdentity
from pytest_gsmconf.devices.reference import ReferenceDevice
from pytest_gsmconf.mobile import MobileStation, Parts
from pytest_gsmconf.mobile.interfaces import ConnectionRequest
from pytest_gsmconf.mobile.mm import MobilityManagement
from pytest_gsmconf.radio import primitives as l1
from tests.verdicts.wiring import Tap


def with_pixit(profile, **values):
    return replace(profile, pixit_values={**profile.pixit_values, **values})


class Listening(MobilityManagement):
    """It keeps what it is told."""

    def __init__(self, me):
        super().__init__(me)
        self.told = []

    def on_message(self, message):
        self.told.append(message)
        super().on_message(message)


class Persistent(Listening):
    """It takes a reject for a failure of the network, and so comes again every 15 s."""

    def on_message(self, message):
        self.told.append(message)
        if isinstance(message, mm.LocationUpdatingReject):
            message = replace(message, cause=mm.RejectCause.NETWORK_FAILURE)
        MobilityManagement.on_message(self, message)


class Once(Listening):
    def _update_location(self, *kind):
        if not self.told:
            super()._update_location(*kind)


class Caller(Listening):
    """In place of a location update, it makes one emergency call."""

    def _update_location(self, *kind):
        if not self.told:
            self._requests.append(ConnectionRequest(mm.ServiceType.EMERGENCY_CALL, self))
            self._request_service(self.pending_request)

    def on_request_failed(self):
        self.ended_at = self.me.clock.now


class Mute(Listening):
    def on_message(self, message):
        if not isinstance(message, mm.IdentityRequest):
            super().on_message(message)


class NeverComes(Tap):
    def request(self, request):
        if not isinstance(request, l1.SendBlock):
            super().request(request)


@dataclass
class OtherPhone:
    """It is switched on `at` so many seconds of air time."""

    at: float
    number: int = 0
    has_tmsi: bool = False
    mm: type = Listening
    tap: type = Tap
    station: MobileStation | None = None

    @property
    def identities(self):
        imsi = MobileIdentity(IdentityType.IMSI, f"26242987654321{self.number}")
        return imsi, MobileIdentity.tmsi(0x5EC2E700 + self.number)

    @property
    def told(self):
        return self.station.mm.told if self.station else []

    def switch_on(self, bench):
        imsi, tmsi = self.identities
        profile = with_pixit(bench.profile, imsi=imsi.digits)
        parts = Parts(mm=self.mm)
        self.station = MobileStation(profile, bench.clock, self.tap(bench), parts=parts)
        self.station.sim.location_area = LocationArea("262", "42", 7)
        self.station.sim.tmsi = tmsi if self.has_tmsi else None

    def shows_in(self, content):
        """As octets, as digits, or as the octets in hexadecimal."""
        return any(
            form in content
            for identity in self.identities
            for octets in [identity.encode()[1:]]
            for form in (octets, *map(str.encode, (identity.digits, octets.hex(), octets.hex(" "))))
        )


class Crowded(ReferenceDevice):
    """`prepare` gets the SIM of the MS under test before it is used."""

    def __init__(self, *other_phones, parts=None, prepare=lambda sim: None):
        parts = parts or Parts()

        def sim(profile):
            made = parts.sim(profile)
            prepare(made)
            return made

        super().__init__(replace(parts, sim=sim))
        self._other_phones = other_phones

    def open_base_station(self, clock, profile):
        self._layer1 = VirtualLayer1(clock)
        return AccessFilter(VirtualBaseStation(clock, self._layer1), clock)

    def start(self, bench):
        for each in self._other_phones:
            own = replace(bench, layer1=VirtualLayer1(bench.clock, self._layer1.air))
            bench.clock.after(each.at, lambda each=each, own=own: each.switch_on(own))
        return super().start(replace(bench, layer1=self._layer1))
