"""Faults in location updating, and in what an MS does that is not updated."""

from dataclasses import replace

from ...codec import Message, mm
from ...codec.common import NO_KEY, LocationArea, MobileIdentity
from ...codec.mm import UpdatingType
from ..groups import GroupCallControl
from ..interfaces import Broadcast, Purpose
from ..mm import MobilityManagement, Registration
from ..rr import RadioResource, RandomAccess
from ..rr.channel import Assignment, Channel
from ..rr.entity import Paging
from ..sim import Sim
from ..station import Parts, SeesStation
from ..timers import Timers
from .fault import declare, fault, parts_with
from .identities import KnowsPurpose


class _UpdatesAnyway(Registration):
    forced = False

    def due(self) -> UpdatingType | None:
        forced, self.forced = self.forced, False
        return UpdatingType.NORMAL if forced else super().due()


@fault("barred-ms-updates-in-new-area", "An MS in limited service updates in each new area.")
class BarredMsUpdatesInNewArea(_UpdatesAnyway):
    def on_camped(self, area: LocationArea, cell: Broadcast) -> None:
        moved = self.area not in (None, area)
        super().on_camped(area, cell)
        self.forced = moved and self.limited


@fault("barred-ms-updates-periodically", "An MS in limited service updates at each T3212.")
class BarredMsUpdatesPeriodically(_UpdatesAnyway):
    def on_connection_ended(self) -> None:
        if self._period and not self._t3212.running:
            self._run_t3212(self._period)

    def on_t3212(self) -> None:
        self.forced = self.limited
        super().on_t3212()


class _RemembersTmsi(Sim):
    deleted: MobileIdentity | None = None

    def forget_registration(self) -> None:
        self.deleted = self.tmsi or self.deleted
        super().forget_registration()


class _AnswersWithoutSim(MobilityManagement):
    def answers_paging(self) -> bool:
        return True


declare(
    "invalid-imsi-answered",
    "An MS whose SIM is invalid answers paging.",
    parts_with(_AnswersWithoutSim),
)


@fault(
    "deleted-tmsi-answered",
    "Paging by a deleted TMSI is answered.",
    _RemembersTmsi,
    _AnswersWithoutSim,
)
class DeletedTmsiAnswered(RadioResource, SeesStation):
    def on_paging(self, message: Paging) -> None:
        sim = self.station.sim
        assert isinstance(sim, _RemembersTmsi)
        if sim.deleted and getattr(message, "identity_1", None) == sim.deleted:
            self.mm.on_paged(sim.identity)
        elif sim.valid:
            super().on_paging(message)


@fault("emergency-call-by-deleted-tmsi", "An emergency call names a deleted TMSI.", _RemembersTmsi)
class EmergencyCallByDeletedTmsi(MobilityManagement):
    def caller_identity(self) -> MobileIdentity:
        assert isinstance(self.sim, _RemembersTmsi)
        return self.sim.tmsi or self.sim.deleted or self.sim.imsi


@fault("emergency-call-with-cksn", "An emergency call names a key, though there is none.")
class EmergencyCallWithCksn(MobilityManagement):
    def connect(self, purpose: Purpose, first: Message) -> None:
        if isinstance(first, mm.CmServiceRequest) and first.cksn == NO_KEY:
            first = replace(first, cksn=0)
        super().connect(purpose, first)


@fault("calls-unregistered", "An MS that is not registered asks for any call.")
class CallsUnregistered(MobilityManagement):
    def may_call_unregistered(self, service: mm.ServiceType) -> bool:
        return True


def _requests_unregistered(allowed: mm.ServiceType) -> type[MobilityManagement]:
    class RequestsUnregistered(MobilityManagement):
        def may_call_unregistered(self, service: mm.ServiceType) -> bool:
            return service is allowed or super().may_call_unregistered(service)

    return RequestsUnregistered


for _name, _text, _service in (
    ("short-message", "short message", mm.ServiceType.SHORT_MESSAGE_SERVICE),
    ("supplementary-service", "supplementary service", mm.ServiceType.SUPPLEMENTARY_SERVICE),
):
    declare(
        f"{_name}-unregistered",
        f"An MS that is not registered asks for a {_text}.",
        parts_with(_requests_unregistered(_service)),
    )


@fault(
    "group-call-unregistered",
    "An MS that is not registered starts a group call.",
    _requests_unregistered(mm.ServiceType.VOICE_GROUP_CALL),
)
class GroupCallUnregistered(GroupCallControl):
    def may_start(self, reference: int, vgcs: bool) -> bool:
        return self.mm.limited_service or super().may_start(reference, vgcs)


@fault("no-emergency-call-unregistered", "An MS that is not registered makes no emergency call.")
class NoEmergencyCallUnregistered(MobilityManagement):
    def may_call_unregistered(self, service: mm.ServiceType) -> bool:
        return False


@fault("detaches-unregistered", "An MS that is not registered makes an IMSI detach.")
class DetachesUnregistered(Registration):
    def must_detach(self) -> bool:
        return self.cell.attach


@fault(
    "switch-off-detaches-unregistered",
    "An MS that is not registered makes an IMSI detach when it is switched off.",
)
class SwitchOffDetachesUnregistered(Registration, SeesStation):
    def must_detach(self) -> bool:
        return super().must_detach() or (self.cell.attach and not self.station.power.on)


@fault("update-without-tmsi", "A location update names the IMSI, though the MS has a TMSI.")
class UpdateWithoutTmsi(MobilityManagement):
    def connect(self, purpose: Purpose, first: Message) -> None:
        if isinstance(first, mm.LocationUpdatingRequest):
            first = replace(first, identity=self.sim.imsi)
        super().connect(purpose, first)


@fault("stored-call-as-emergency", "A call that has waited for an update is an emergency call.")
class StoredCallAsEmergency(MobilityManagement):
    _has_waited = False

    def connect(self, purpose: Purpose, first: Message) -> None:
        if isinstance(first, mm.CmServiceRequest) and self._has_waited:
            first = replace(first, service_type=mm.ServiceType.EMERGENCY_CALL)
        self._has_waited = purpose is Purpose.LOCATION_UPDATING and bool(self.pending_request)
        super().connect(purpose, first)


@fault("radio-link-timeout-late", "The radio link timeout is four SACCH blocks too long.")
class RadioLinkTimeoutLate(Channel):
    def enter(self, assignment: Assignment) -> None:
        super().enter(assignment)
        self._radio_link_counter = self._radio_link_timeout = self._radio_link_timeout + 4


@fault("channel-kept-after-abort", "After it has aborted a connection, the MS sends for 2 s more.")
class ChannelKeptAfterAbort(RadioResource):
    _has_aborted = False

    def abort(self) -> None:
        self._has_aborted = True
        super().abort()

    def on_link_released(self) -> None:
        if self._has_aborted:
            self._has_aborted = False
            self.me.clock.after(2, super().on_link_released)
        else:
            super().on_link_released()


@fault("registration-not-deleted", "The TMSI, the CKSN and the area are never deleted.")
class RegistrationNotDeleted(Sim):
    def forget_registration(self) -> None:
        pass


@fault("channel-request-not-repeated", "An update has one CHANNEL REQUEST to each attempt.")
class ChannelRequestNotRepeated(RandomAccess):
    def start(self, purpose: Purpose) -> None:
        super().start(purpose)
        self._left *= purpose is not Purpose.LOCATION_UPDATING


declare(
    "t3213-early",
    "A failed access is repeated after 3 s.",
    Parts(timers=Timers(t3126_of_update=2, t3213=1)),
)
declare("t3213-late", "T3213 runs for 6 s.", Parts(timers=Timers(t3213=6)))
declare("t3211-early", "T3211 runs for 13 s.", Parts(timers=Timers(t3211=13)))
declare("t3211-late", "T3211 runs for 20 s.", Parts(timers=Timers(t3211=20)))
declare("t3240-slightly-late", "T3240 runs for 12.5 s.", Parts(timers=Timers(t3240=12.5)))


@fault("needless-update-repeated", "After a failed access the MS updates, even in its own area.")
class NeedlessUpdateRepeated(Registration):
    def on_access_failed(self) -> None:
        super().on_access_failed()
        self.owed = UpdatingType.NORMAL


@fault("call-sets-off-no-update", "A call does not make an MS that is not updated try again.")
class CallSetsOffNoUpdate(Registration):
    def on_call_wanted(self) -> None:
        pass


@fault("call-sets-off-no-attach", "A call does not make an MS try again whose attach has failed.")
class CallSetsOffNoAttach(Registration):
    _attaching = False

    def on_failed(self) -> None:
        self._attaching = self.owed is UpdatingType.IMSI_ATTACH
        super().on_failed()

    def on_call_wanted(self) -> None:
        if not self._attaching:
            super().on_call_wanted()


@fault("new-cell-sets-off-no-update", "After a failed update, a new cell brings a wait of 25 s.")
class NewCellSetsOffNoUpdate(Registration):
    def on_new_cell(self, *, new_area: bool) -> None:
        if self.attempts:
            self.retry_after(25)


@fault("attempts-outlast-t3212", "T3212 does not reset the attempt counter.")
class AttemptsOutlastT3212(Registration):
    def on_t3212(self) -> None:
        self.attempts, self.owed = min(self.attempts, 3), self.owed or UpdatingType.PERIODIC
        self.wake()


@fault("attempts-not-counted", "A failed update is repeated for ever.")
class AttemptsNotCounted(Registration):
    def on_failed(self) -> None:
        self.attempts = 0
        super().on_failed()


@fault("failed-update-ends-service", "One failed update in its own area ends the registration.")
class FailedUpdateEndsService(Registration):
    def keeps_registration(self) -> bool:
        return False


def _outlasts_call(kind: UpdatingType) -> type[Registration]:
    class OutlastsCall(Registration):
        def on_connection_established(self) -> None:
            if self.owed is not kind:
                super().on_connection_established()

    return OutlastsCall


def _repeated_as_normal(kind: UpdatingType) -> type[Registration]:
    class RepeatedAsNormal(Registration):
        def on_failed(self) -> None:
            super().on_failed()
            if self.owed is kind:
                self.owed = UpdatingType.NORMAL

    return RepeatedAsNormal


for _name, _text, _kind in (
    ("periodic-update", "periodic update", UpdatingType.PERIODIC),
    ("attach", "IMSI attach", UpdatingType.IMSI_ATTACH),
):
    declare(
        f"{_name}-outlasts-call",
        f"A failed {_text} is repeated though a call was made since.",
        parts_with(_outlasts_call(_kind)),
    )
    declare(
        f"{_name}-repeated-as-normal",
        f"A failed {_text} is repeated as a normal update.",
        parts_with(_repeated_as_normal(_kind)),
    )


def _t3212_off_by(seconds: float) -> type[Registration]:
    class Inexact(Registration):
        def _run_t3212(self, due: float) -> None:
            super()._run_t3212(due + seconds)

    return Inexact


declare("t3212-early", "T3212 runs out 16 s early.", parts_with(_t3212_off_by(-16)))
declare("t3212-late", "T3212 runs out 16 s late.", parts_with(_t3212_off_by(16)))


@fault("t3212-restarts-on-change", "A new value of T3212 starts the timer from the beginning.")
class T3212RestartsOnChange(Registration):
    def follow_period(self, period: float) -> None:
        if period != self._period:
            self._t3212.stop()
        super().follow_period(period)


@fault("t3212-late-after-switch-on", "After switching on, T3212 runs for two periods.")
class T3212LateAfterSwitchOn(Registration):
    def first_period(self, period: float) -> float:
        return 2 * period


def _t3212_outlasts(purpose: Purpose) -> type[Registration]:
    class RunsOn(Registration, SeesStation):
        def on_network_heard(self) -> None:
            assert isinstance(self.station.mm, KnowsPurpose)
            if self.station.mm.purpose is not purpose:
                super().on_network_heard()

    return RunsOn


for _name, _purpose in (
    ("call", Purpose.ORIGINATING_CALL),
    ("paging", Purpose.ANSWER_TO_PAGING),
):
    declare(
        f"t3212-outlasts-{_name}",
        f"T3212 runs on through a connection for {_name}.",
        parts_with(_t3212_outlasts(_purpose), KnowsPurpose),
    )


@fault("t3212-lost-out-of-service", "An expiry of T3212 in limited service is forgotten.")
class T3212LostOutOfService(Registration):
    def on_t3212(self) -> None:
        if not self.limited:
            super().on_t3212()


@fault("t3212-of-forbidden-cell", "T3212 takes the value of a cell of a forbidden PLMN.")
class T3212OfForbiddenCell(Registration):
    def on_camped(self, area: LocationArea, cell: Broadcast) -> None:
        super().on_camped(area, cell)
        self.follow_period(cell.t3212 * 360)


@fault("updates-on-return", "An MS that comes back to its area from limited service updates.")
class UpdatesOnReturn(Registration):
    def on_camped(self, area: LocationArea, cell: Broadcast) -> None:
        super().on_camped(area, cell)
        if self.limited:
            self.owed = UpdatingType.PERIODIC
