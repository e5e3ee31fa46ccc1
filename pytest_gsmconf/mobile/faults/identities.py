"""Faults in identities, authentication and MM connections."""

from dataclasses import replace
from typing import Any

from ...codec import Message, cc, mm, rr
from ...codec.common import IdentityType, LocationArea, MobileIdentity
from ...radio.authentication import umts_vector
from ..interfaces import Purpose
from ..mm import CommonProcedures, MobilityManagement, Registration
from ..power import Power
from ..sim import Sim
from ..station import Parts
from ..timers import Timers
from .fault import declare, fault, parts_with


def _flipped(octets: bytes) -> bytes:
    return bytes([octets[0] ^ 1]) + octets[1:]


class KnowsPurpose(MobilityManagement):
    """For faults that spare the update before a case."""

    purpose: Purpose | None = None

    def connect(self, purpose: Purpose, first: Message) -> None:
        self.purpose = purpose
        super().connect(purpose, first)


@fault("tmsi-command-unanswered", "TMSI REALLOCATION COMMAND gets no answer.")
class TmsiCommandUnanswered(CommonProcedures):
    def on_tmsi_reallocation(self, command: mm.TmsiReallocationCommand) -> None:
        self.registration.store(command.location_area, command.identity)


@fault("tmsi-command-not-stored", "The TMSI of TMSI REALLOCATION COMMAND is only acknowledged.")
class TmsiCommandNotStored(CommonProcedures):
    def on_tmsi_reallocation(self, command: mm.TmsiReallocationCommand) -> None:
        self.send(mm.TmsiReallocationComplete())


@fault("tmsi-lost-at-switch-off", "The TMSI is not written to the SIM.")
class TmsiLostAtSwitchOff(Registration):
    def stop(self) -> None:
        super().stop()
        self.sim.tmsi = None


@fault("tmsi-lost-with-power", "The TMSI outlasts switching off, but not the loss of power.")
class TmsiLostWithPower(Power):
    def remove_power(self) -> None:
        super().remove_power()
        self.sim.tmsi = None


@fault("first-tmsi-kept", "A TMSI in LOCATION UPDATING ACCEPT does not replace an earlier one.")
class FirstTmsiKept(Registration):
    def store(self, area: LocationArea, identity: MobileIdentity | None) -> None:
        super().store(area, self.sim.tmsi or identity)


@fault("tmsi-deleted-by-bare-accept", "An acceptance with no identity deletes the TMSI.")
class TmsiDeletedByBareAccept(Registration):
    def store(self, area: LocationArea, identity: MobileIdentity | None) -> None:
        super().store(area, identity or self.sim.imsi)


@fault("tmsi-outlasts-imsi", "The IMSI in place of a new TMSI does not delete the old one.")
class TmsiOutlastsImsi(Registration):
    def store(self, area: LocationArea, identity: MobileIdentity | None) -> None:
        super().store(area, None if identity == self.sim.imsi else identity)


@fault("wrong-sres", "After paging, one bit of SRES or RES is wrong.")
class WrongSres(KnowsPurpose):
    def send(self, message: Message) -> None:
        paged = self.purpose is Purpose.ANSWER_TO_PAGING
        if paged and isinstance(message, mm.AuthenticationResponse):
            message = replace(message, sres=_flipped(message.sres))
        super().send(message)


@fault("cksn-not-stored", "After paging, the CKSN of a challenge is not stored.")
class CksnNotStored(KnowsPurpose):
    def on_message(self, message: Message) -> None:
        paged = self.purpose is Purpose.ANSWER_TO_PAGING
        if paged and isinstance(message, mm.AuthenticationRequest):
            message = replace(message, cksn=self.sim.cksn)
        super().on_message(message)


@fault("mac-not-checked", "A challenge with a wrong MAC is answered.")
class MacNotChecked(Sim):
    def authenticate(self, rand: bytes, autn: bytes) -> bytes | None:
        unchecked = umts_vector(self._ki, rand, bytes(6), bytes(2)).response
        return super().authenticate(rand, autn) or unchecked


@fault("sequence-not-checked", "A challenge that is out of sequence is answered.")
class SequenceNotChecked(Sim):
    def sqn_ahead_of(self, sqn: bytes, amf: bytes) -> bytes | None:
        return None


@fault("wrong-auts", "One bit of AUTS is wrong.")
class WrongAuts(Sim):
    def resynchronisation(self, rand: bytes, autn: bytes) -> bytes | None:
        auts = super().resynchronisation(rand, autn)
        return auts and _flipped(auts)


def _wrong_identity(kind: IdentityType) -> type[MobilityManagement]:
    class WrongIdentity(MobilityManagement):
        def send(self, message: Message) -> None:
            if isinstance(message, mm.IdentityResponse) and message.identity.kind == kind:
                digits = message.identity.digits
                digits = f"{digits[:5]}{int(digits[5] == '0')}{digits[6:]}"
                message = replace(message, identity=MobileIdentity(kind, digits))
            super().send(message)

    return WrongIdentity


for _kind in (IdentityType.IMSI, IdentityType.TMSI, IdentityType.IMEI, IdentityType.IMEISV):
    declare(
        f"wrong-{_kind.name.lower()}",
        f"In IDENTITY RESPONSE, one digit of the {_kind.name} is wrong.",
        parts_with(_wrong_identity(_kind)),
    )


@fault("short-imsi-padded", "PAGING RESPONSE fills a short IMSI up with zeros.")
class ShortImsiPadded(MobilityManagement):
    def connect(self, purpose: Purpose, first: Message) -> None:
        if isinstance(first, rr.PagingResponse) and first.identity.kind == IdentityType.IMSI:
            padded = MobileIdentity(IdentityType.IMSI, first.identity.digits.ljust(15, "0"))
            first = replace(first, identity=padded)
        super().connect(purpose, first)


@fault("emergency-call-by-imsi", "An emergency call names the IMSI of a SIM that is invalid.")
class EmergencyCallByImsi(MobilityManagement):
    def caller_identity(self) -> MobileIdentity:
        return self.sim.identity


@fault("emergency-call-by-imei", "An MS that is not updated names its IMEI, though it has a SIM.")
class EmergencyCallByImei(MobilityManagement):
    def caller_identity(self) -> MobileIdentity:
        return self.sim.identity if self.registration.updated else self.me.imei


def _wrong_power_class(kind: type[Message]) -> type[MobilityManagement]:
    class WrongPowerClass(MobilityManagement):
        def connect(self, purpose: Purpose, first: Any) -> None:
            if type(first) is kind:
                message: Any = first
                classmark = replace(message.classmark, rf_power=message.classmark.rf_power ^ 1)
                first = replace(message, classmark=classmark)
            super().connect(purpose, first)

    return WrongPowerClass


for _name, _message in (
    ("paging-response", rr.PagingResponse),
    ("service-request", mm.CmServiceRequest),
    ("reestablishment", mm.CmReestablishmentRequest),
    ("detach", mm.ImsiDetachIndication),
):
    declare(
        f"power-class-in-{_name}",
        f"{_message.NAME} names a power class that the PICS does not.",
        parts_with(_wrong_power_class(_message)),
    )


@fault("call-asked-for-again", "A second after CM SERVICE REJECT, the request is repeated.")
class CallAskedForAgain(MobilityManagement):
    def on_service_rejected(self) -> None:
        request = self.pending_request
        super().on_service_rejected()
        if request:
            self.me.clock.after(1, lambda: self._request_service(request))


@fault("unknown-in-vlr-ends-link", "A second after cause #4, the MS releases the link itself.")
class UnknownInVlrEndsLink(MobilityManagement):
    def on_service_cause(self, cause: mm.RejectCause) -> None:
        super().on_service_cause(cause)
        if cause == mm.RejectCause.IMSI_UNKNOWN_IN_VLR:
            self.me.clock.after(1, self.access.abort)


@fault("unknown-in-vlr-ignored", "CM SERVICE REJECT with cause #4 leaves the registration.")
class UnknownInVlrIgnored(MobilityManagement):
    def on_service_cause(self, cause: mm.RejectCause) -> None:
        pass


@fault("service-reject-ends-link", "The MS releases the link itself on CM SERVICE REJECT.")
class ServiceRejectEndsLink(MobilityManagement):
    def on_service_rejected(self) -> None:
        super().on_service_rejected()
        self.access.abort()


@fault("t3230-ends-link", "On the expiry of T3230 the MS releases the link.")
class T3230EndsLink(MobilityManagement):
    def on_no_answer(self) -> None:
        self.access.abort()


declare("t3230-late", "T3230 runs for 19 s.", Parts(timers=Timers(t3230=19)))
declare("t3240-early", "T3240 runs for 8.7 s.", Parts(timers=Timers(t3240=8.7)))


@fault("abort-unknown", "ABORT is answered by MM STATUS.")
class AbortUnknown(MobilityManagement):
    def on_abort(self, cause: mm.RejectCause) -> None:
        self.send(mm.MmStatus(cause=mm.RejectCause.MESSAGE_TYPE_UNKNOWN))


@fault("follow-on-unbidden", "A waiting call follows on from any update.")
class FollowOnUnbidden(MobilityManagement):
    def on_update_accepted(self, accept: mm.LocationUpdatingAccept) -> None:
        super().on_update_accepted(replace(accept, follow_on_proceed=True))


@fault("no-follow-on", 'The element "follow-on proceed" is ignored.')
class NoFollowOn(MobilityManagement):
    def on_update_accepted(self, accept: mm.LocationUpdatingAccept) -> None:
        super().on_update_accepted(replace(accept, follow_on_proceed=None))


@fault("follow-on-always-requested", "Each update says that a request is pending.")
class FollowOnAlwaysRequested(MobilityManagement):
    def follows_on(self) -> bool:
        return True


@fault("follow-on-without-call", '"Follow-on proceed" brings a request though no call waits.')
class FollowOnWithoutCall(MobilityManagement):
    def on_update_accepted(self, accept: mm.LocationUpdatingAccept) -> None:
        super().on_update_accepted(accept)
        if accept.follow_on_proceed and not self.pending_request:
            request = mm.CmServiceRequest(
                service_type=mm.ServiceType.ORIGINATING_CALL,
                cksn=self.sim.cksn,
                classmark=self.me.classmark,
                identity=self.sim.identity,
            )
            self.send(request)


@fault("no-call-after-update", "SETUP on the connection of an update is ignored.")
class NoCallAfterUpdate(KnowsPurpose):
    def on_message(self, message: Message) -> None:
        if not (isinstance(message, cc.Setup) and self.purpose is Purpose.LOCATION_UPDATING):
            super().on_message(message)
