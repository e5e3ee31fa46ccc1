"""Faults in roaming among bands, in the abortion of connections, and in the network's time."""

from collections.abc import Sequence
from dataclasses import replace

from ...codec import cc, mm
from ...codec.common import LocationArea, MobileIdentity, Plmn
from ...radio.bands import Band
from ..mm import MobilityManagement, Registration
from ..network_time import NetworkTime
from ..plmn import PlmnSelection
from ..rr import CellSelection
from ..station import SeesStation
from .fault import fault


@fault("one-region-searched", "The MS searches the bands of the Americas alone, if it has any.")
class OneRegionSearched(CellSelection):
    def bands(self) -> list[Band]:
        bands = super().bands()
        return [band for band in bands if band.name in ("850", "1900")] or bands


@fault("registered-plmn-passed-over", "Switched on, the MS begins with its best PLMN.")
class RegisteredPlmnPassedOver(PlmnSelection):
    def start(self) -> None:
        super().start()
        self.selected = self.sim.home


@fault("plmn-selector-ignored-without-service", "With its PLMN gone, the MS takes the weakest.")
class PlmnSelectorIgnoredWithoutService(PlmnSelection):
    def choose(self, found: Sequence[LocationArea]) -> None:
        super().choose(found if any(map(self.suits, found)) else found[-1:])


@fault("plmn-selector-reversed", "The last entry of the PLMN selector counts as the best.")
class PlmnSelectorReversed(PlmnSelection):
    def rank(self, plmn: Plmn) -> int:
        return -super().rank(plmn)


@fault("each-mcc-a-country", "The MCCs 310 to 316 count as different countries.")
class EachMccACountry(PlmnSelection):
    def is_better(self, plmn: Plmn) -> bool:
        return plmn.mcc == self.selected.mcc and super().is_better(plmn)


@fault("refusing-plmn-tried-again", "A PLMN that is not allowed does not become forbidden.")
class RefusingPlmnTriedAgain(PlmnSelection):
    def on_plmn_not_allowed(self, area: LocationArea) -> None:
        pass


@fault("manual-mode-left", "Without the PLMN that the user chose, the MS selects another.")
class ManualModeLeft(PlmnSelection):
    def start(self) -> None:
        self.automatic = True
        super().start()


@fault("no-attach-when-roaming", "The MS makes no IMSI attach in a visited PLMN.")
class NoAttachWhenRoaming(Registration, SeesStation):
    def due(self) -> mm.UpdatingType | None:
        due, roams = super().due(), self.sim.location_area.plmn != self.station.sim.home
        return None if roams and due is mm.UpdatingType.IMSI_ATTACH else due


@fault("short-mnc-not-stored", "An accepted area is not stored if its MNC is shorter than at home.")
class ShortMncNotStored(Registration, SeesStation):
    def store(self, area: LocationArea, identity: MobileIdentity | None) -> None:
        if len(area.mnc) >= len(self.station.sim.home.mnc):
            super().store(area, identity)


@fault("refusing-plmn-forbidden-briefly", "After 90 s the MS returns to a PLMN that refused it.")
class RefusingPlmnForbiddenBriefly(PlmnSelection):
    def on_plmn_not_allowed(self, area: LocationArea) -> None:
        def go_back() -> None:
            self.sim.forbidden_plmns.discard(area.plmn)
            self.selected = area.plmn
            self.cell_selection.search()

        super().on_plmn_not_allowed(area)
        self.me.clock.after(90, go_back)


@fault("aborted-call-redialled", "After ABORT the MS asks for a call on the same connection.")
class AbortedCallRedialled(MobilityManagement):
    def on_abort(self, cause: mm.RejectCause) -> None:
        super().on_abort(cause)
        self.send(
            mm.CmServiceRequest(
                service_type=mm.ServiceType.ORIGINATING_CALL,
                cksn=self.sim.cksn,
                classmark=self.me.classmark,
                identity=self.sim.identity,
            )
        )


@fault("abort-ignored", "ABORT has no effect, and gets no answer.")
class AbortIgnored(MobilityManagement):
    def on_abort(self, cause: mm.RejectCause) -> None:
        pass


@fault("abort-brings-enquiry", "On ABORT, the MS sends STATUS ENQUIRY before it ends its call.")
class AbortBringsEnquiry(MobilityManagement, SeesStation):
    def on_abort(self, cause: mm.RejectCause) -> None:
        for call in self.station.cc.calls:
            call.send(cc.StatusEnquiry())
        super().on_abort(cause)


@fault(
    "request-while-awaiting-release",
    "When its request has failed, the MS asks for a short message on the same RR connection.",
)
class RequestWhileAwaitingRelease(MobilityManagement):
    def _fail_request(self) -> None:
        super()._fail_request()
        if self._connected:
            service_type, sim = mm.ServiceType.SHORT_MESSAGE_SERVICE, self.sim
            self.send(
                mm.CmServiceRequest(
                    service_type=service_type,
                    cksn=sim.cksn,
                    classmark=self.me.classmark,
                    identity=sim.identity,
                )
            )


@fault("abort-clears-call", "After ABORT the MS clears its call with DISCONNECT.")
class AbortClearsCall(MobilityManagement, SeesStation):
    def on_abort(self, cause: mm.RejectCause) -> None:
        self.station.cc.hang_up()
        super().on_abort(cause)


@fault("any-abort-deletes-tmsi", "ABORT deletes the TMSI, whatever its cause.")
class AnyAbortDeletesTmsi(MobilityManagement):
    def on_abort(self, cause: mm.RejectCause) -> None:
        self.sim.tmsi = None
        super().on_abort(cause)


@fault("network-time-ignored", "The time in MM INFORMATION has no effect.")
class NetworkTimeIgnored(NetworkTime):
    def on_information(self, message: mm.MmInformation) -> None:
        super().on_information(replace(message, universal_time=None))


@fault("time-zone-unsigned", "A time zone west of Greenwich is taken as one to the east.")
class TimeZoneUnsigned(NetworkTime):
    def on_information(self, message: mm.MmInformation) -> None:
        super().on_information(message)
        self.zone = self.zone and abs(self.zone)


@fault("summer-time-kept", "Summer time stays when the network names none any more.")
class SummerTimeKept(NetworkTime):
    def on_information(self, message: mm.MmInformation) -> None:
        before = self.summer_hours
        super().on_information(message)
        self.summer_hours = self.summer_hours or before or 0
