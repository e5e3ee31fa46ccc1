"""Mobility management (TS 24.008 clause 4), over either radio technology."""

from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from enum import Enum, auto

from ...codec import Message, mm, rr
from ...codec.common import NO_KEY, IdentityType, MobileIdentity
from ...codec.message import Discriminator, Sequenced, TransactionMessage
from ...radio.clock import Timer
from ..access import Access, Purpose
from ..capabilities import classmark_1
from ..equipment import Equipment
from .common_procedures import CommonProcedures
from .interfaces import Broadcast, Camping, Cc, ConnectionUser, Gcc, Plmns, Services, Sim, Time
from .registration import Registration

_GROUP_PROTOCOLS = (Discriminator.GCC, Discriminator.BCC)


class Procedure(Enum):
    LOCATION_UPDATING = auto()
    SERVICE_REQUEST = auto()
    REESTABLISHMENT = auto()
    IMSI_DETACH = auto()


class MobilityManagement:
    def __init__(self, me: Equipment) -> None:
        self.me = me
        self._procedure: Procedure | None = None
        self._request: tuple[mm.ServiceType, ConnectionUser] | None = None
        self._on = True
        self._after_detach: Callable[[], None] | None = None
        self._attempt_failed = False
        self._sent: Counter[int] = Counter()
        self._connected = False
        self._guard, self._t3240, self._interruption = (Timer() for _ in range(3))

    def wire(
        self,
        *,
        sim: Sim,
        access: Access,
        cc: Cc,
        gcc: Gcc,
        camping: Camping,
        plmns: Plmns,
        registration: Registration,
        common: CommonProcedures,
        services: Services,
        time: Time,
    ) -> None:
        self.services = services
        self.time = time
        self.camping = camping
        self.plmns = plmns
        self.registration = registration
        self.common = common
        self.sim = sim
        self.access = access
        self.cc = cc
        self.gcc = gcc

    def use(self, access: Access) -> None:
        """The MS has taken a cell of this radio technology."""
        self.access = access

    @property
    def limited_service(self) -> bool:
        return self.registration.limited

    @property
    def wanted_service(self) -> mm.ServiceType | None:
        return self._request[0] if self._request else None

    def start(self) -> None:
        self._on = True
        self.plmns.start()

    def stop(self) -> None:
        """The MS is switched off, or its SIM comes or goes."""
        self._on, self._after_detach, self._attempt_failed = False, None, False
        self._end_procedure()
        self._interruption.stop()
        self._drop_users(Procedure.SERVICE_REQUEST)
        self.registration.stop()
        self.plmns.stop()

    def detach(self, then: Callable[[], None]) -> None:
        """4.3.4.1. During an update there is none."""
        busy = self._procedure is Procedure.LOCATION_UPDATING
        if busy or not self.registration.must_detach():
            then()
            return
        self._drop_users(self._end_procedure())
        self._after_detach = then
        if self._connected:
            self._begin(Procedure.IMSI_DETACH, self.me.timers.t3220)
            self.send(self._detach_indication())
        else:
            self._guard = self.me.clock.after(self.me.timers.t3220, then)
            self.on_idle()

    def _detach_indication(self) -> mm.ImsiDetachIndication:
        classmark = classmark_1(self.me.classmark)
        return mm.ImsiDetachIndication(classmark=classmark, identity=self.sim.identity)

    def on_idle(self) -> None:
        """The MS camps, and is free to begin what waits."""
        if (area := self.access.idle_in) is None or not self._on:
            return
        if self._after_detach:
            self._guard.stop()
            self._begin(Procedure.IMSI_DETACH, self.me.timers.t3220)
            self.connect(Purpose.IMSI_DETACH, self._detach_indication())
            return
        if self.access.is_utran:
            self.plmns.choose([area])
            self.registration.on_camped(area, Broadcast())
        else:
            control = self.camping.si3.control
            cell = Broadcast(self.camping.carrier, control.attach, control.t3212)
            self.registration.on_camped(area, cell)
        if self._interruption.running:
            self._interruption.stop()
            if self.may_reestablish():
                self._reestablish()
                return
            self.cc.on_connection_lost()
        if (kind := self.registration.due()) is not None:
            self._update_location(kind)
        elif self._request:
            self._request_service(*self._request)
        else:
            self.gcc.on_idle()

    def connect(self, purpose: Purpose, first: Message) -> None:
        self.restart_numbering()
        self.access.connect(purpose, self._numbered(first))

    def restart_numbering(self) -> None:
        self._sent.clear()

    def send(self, message: Message) -> None:
        self.access.send(self._numbered(message))

    def _numbered(self, message: Message) -> Message:
        if not isinstance(message, Sequenced):
            return message
        number = self.next_sequence_number(message.protocol)
        return replace(message, send_sequence=number) if number else message

    def next_sequence_number(self, protocol: int) -> int:
        """TS 24.007 11.2.3.2.3."""
        own = protocol in _GROUP_PROTOCOLS
        flow = protocol if own else Discriminator.MM
        self._sent[flow] += 1
        return (self._sent[flow] - 1) % (2 if own else self.access.sequence_modulus)

    def _begin(self, procedure: Procedure, seconds: float) -> None:
        self._procedure = procedure
        self._guard = self.me.clock.after(seconds, self.on_no_answer)

    def on_no_answer(self) -> None:
        """After T3230 the network is still to release the connection (4.5.1.2)."""
        if self._procedure is Procedure.SERVICE_REQUEST and self._connected:
            self._drop_users(self._end_procedure())
            self.on_transaction_ended()
        else:
            self.access.abort()

    def _end_procedure(self) -> Procedure | None:
        procedure, self._procedure = self._procedure, None
        self._guard.stop()
        return procedure

    def _update_location(self, kind: mm.UpdatingType = mm.UpdatingType.NORMAL) -> None:
        sim = self.sim
        self._begin(Procedure.LOCATION_UPDATING, self.me.timers.t3210)
        request = mm.LocationUpdatingRequest(
            updating_type=kind | mm.FOLLOW_ON_REQUEST * self.follows_on(),
            cksn=sim.cksn,
            location_area=sim.location_area,
            classmark=classmark_1(self.me.classmark),
            identity=sim.identity,
            classmark_for_umts=self.me.classmark if self.access.is_utran else None,
        )
        self.connect(Purpose.LOCATION_UPDATING, request)

    def follows_on(self) -> bool:
        """4.4.4.1."""
        return self._request is not None and "TSPC_AddInfo_followOnReq" in self.me.profile

    def answers_paging(self) -> bool:
        return self.sim.valid

    def on_paged(self, identity: MobileIdentity) -> None:
        """The response has the identity that was paged (10.5.1.4)."""
        if not self.answers_paging():
            return
        response = rr.PagingResponse(
            cksn=self.sim.cksn, classmark=self.me.classmark, identity=identity
        )
        self.connect(Purpose.ANSWER_TO_PAGING, response)

    def request_connection(self, service: mm.ServiceType, user: ConnectionUser) -> None:
        """The request waits for idle mode (4.5.1.1)."""
        self._request = service, user
        if not self._on:
            self._drop_users(Procedure.SERVICE_REQUEST)
        elif service is not mm.ServiceType.EMERGENCY_CALL:
            self.registration.on_call_wanted()
        self.on_idle()

    def request_further_connection(self, service: mm.ServiceType, user: ConnectionUser) -> None:
        """Beside a call, the request goes out on its RR connection (4.5.1.1)."""
        if self._request:
            user.on_connection_lost()
        elif self._connected and self.cc.has_connection and not self._procedure:
            self._request = service, user
            self._request_service(service, user)
        else:
            self.request_connection(service, user)

    def withdraw_request(self) -> None:
        """4.5.1.7."""
        self._request = None
        if self._procedure is Procedure.SERVICE_REQUEST:
            self._end_procedure()
            if self._connected:
                self.send(mm.CmServiceAbort())
            else:
                self.access.abort()

    def may_call_unregistered(self, service: mm.ServiceType) -> bool:
        return service is mm.ServiceType.EMERGENCY_CALL

    def _request_service(self, service: mm.ServiceType, user: ConnectionUser) -> None:
        sim = self.sim
        emergency = service is mm.ServiceType.EMERGENCY_CALL
        registered = self.registration.updated and not self.limited_service
        if not registered and not self.may_call_unregistered(service):
            self._request = None
            user.on_connection_lost()
            return
        self._begin(Procedure.SERVICE_REQUEST, self.me.timers.t3230)
        request = mm.CmServiceRequest(
            service_type=service,
            cksn=sim.cksn if sim.valid else NO_KEY,
            classmark=self.me.classmark,
            identity=self.caller_identity(),
        )
        if self._connected:
            self.send(request)
        else:
            self.connect(Purpose.EMERGENCY_CALL if emergency else Purpose.ORIGINATING_CALL, request)

    def caller_identity(self) -> MobileIdentity:
        """10.5.1.4."""
        if not self.sim.valid:
            return self.me.imei
        return self.sim.identity if self.registration.updated else self.sim.imsi

    def may_reestablish(self) -> bool:
        return self.access.allows_reestablishment and not self.limited_service

    def _reestablish(self) -> None:
        """4.5.1.6."""
        sim = self.sim
        self._begin(Procedure.REESTABLISHMENT, self.me.timers.t3230)
        request = mm.CmReestablishmentRequest(
            cksn=sim.cksn,
            classmark=self.me.classmark,
            identity=sim.identity,
            location_area=sim.location_area if sim.tmsi else None,
        )
        self.connect(Purpose.CALL_REESTABLISHMENT, request)

    def on_connected(self) -> None:
        self._connected = True

    def on_channel_changed(self) -> None:
        self.cc.on_channel_changed()

    def on_secured(self) -> None:
        """Ciphering stands for CM SERVICE ACCEPT (4.5.1.1)."""
        if self._procedure is Procedure.REESTABLISHMENT:
            self._end_procedure()
        elif self._procedure is Procedure.SERVICE_REQUEST and self._request:
            (_, user), self._request = self._request, None
            self._end_procedure()
            self.registration.on_network_heard()
            self.registration.on_connection_established()
            user.on_connection_established()

    def on_service_rejected(self) -> None:
        if self._procedure in (Procedure.SERVICE_REQUEST, Procedure.REESTABLISHMENT):
            self._drop_users(self._end_procedure())
            self.on_transaction_ended()

    def _drop_users(self, procedure: Procedure | None) -> None:
        if procedure is Procedure.SERVICE_REQUEST and self._request:
            (_, user), self._request = self._request, None
            user.on_connection_lost()
        if procedure is Procedure.REESTABLISHMENT:
            self.cc.on_connection_lost()

    def on_transaction_ended(self) -> None:
        """With no MM connection left, the network is to release the RR connection (4.5.3.1)."""
        in_use = self.cc.has_connection or self.gcc.started or self._procedure
        self._t3240.stop()
        if self._connected and not (in_use or self.services.has_connection):
            self._t3240 = self.me.clock.after(self.me.timers.t3240, self.access.abort)

    def on_connection_ended(self, *, failed: bool) -> None:
        procedure = self._end_procedure()
        connected, self._connected = self._connected, False
        rejected, self._attempt_failed = self._attempt_failed, False
        self._t3240.stop()
        self._drop_users(procedure)
        if procedure is Procedure.LOCATION_UPDATING and not (connected or self.access.is_utran):
            self.registration.on_access_failed()
        elif procedure is Procedure.LOCATION_UPDATING or rejected:
            self.registration.on_failed()
        elif procedure is Procedure.IMSI_DETACH and self._after_detach:
            self._on = False
            self._guard = self.me.clock.after(0, self._after_detach)  # once RR is idle
        self.registration.on_connection_ended()
        self.services.on_connection_lost()
        if not self._request:
            self.gcc.on_connection_lost()
        if failed and self.cc.on_interruption():
            seconds = self.me.timers.reestablishment
            self._interruption = self.me.clock.after(seconds, self.cc.on_connection_lost)
        else:
            self.cc.on_connection_lost()

    def on_message(self, message: Message) -> None:
        self.registration.on_network_heard()
        if message.protocol == Discriminator.CC and isinstance(message, TransactionMessage):
            self.cc.on_message(message)
            self.on_transaction_ended()
        elif message.protocol in _GROUP_PROTOCOLS:
            self.gcc.on_message(message)
        elif message.protocol == Discriminator.SS:
            self.services.on_message(message)
            self.on_transaction_ended()
        elif isinstance(message, mm.MmInformation) and self.time.supported:
            self.time.on_information(message)
        elif isinstance(message, mm.AuthenticationRequest):
            self.common.on_authentication(message)
        elif isinstance(message, mm.IdentityRequest):
            self.common.on_identity_request(message)
        elif isinstance(message, mm.CmServiceAccept):
            self.on_service_accepted()
        elif isinstance(message, mm.CmServiceReject):
            self.on_service_cause(message.cause)
            self.on_service_rejected()
        elif isinstance(message, mm.TmsiReallocationCommand):
            self.common.on_tmsi_reallocation(message)
        elif isinstance(message, mm.AuthenticationReject):
            self.on_authentication_rejected()
        elif isinstance(message, mm.Abort):
            self.on_abort(message.cause)
        elif isinstance(message, mm.LocationUpdatingAccept | mm.LocationUpdatingReject):
            if self._procedure is Procedure.LOCATION_UPDATING:
                self._on_update_answered(message)
            else:
                self.send(mm.MmStatus(cause=mm.RejectCause.MESSAGE_TYPE_NOT_COMPATIBLE))
        elif message.protocol == Discriminator.MM and not isinstance(message, mm.MmStatus):
            self.send(mm.MmStatus(cause=mm.RejectCause.MESSAGE_TYPE_UNKNOWN))

    def on_service_accepted(self) -> None:
        if self._procedure in (Procedure.SERVICE_REQUEST, Procedure.REESTABLISHMENT):
            self.on_secured()
        else:
            self.send(mm.MmStatus(cause=mm.RejectCause.MESSAGE_TYPE_NOT_COMPATIBLE))

    def on_service_cause(self, cause: mm.RejectCause) -> None:
        """4.5.1.1."""
        if cause == mm.RejectCause.IMSI_UNKNOWN_IN_VLR:
            self.sim.forget_registration()
        elif cause == mm.RejectCause.ILLEGAL_ME:
            self.registration.invalidate()

    def on_authentication_rejected(self) -> None:
        """4.3.2.5."""
        self.registration.invalidate()
        self.release_connections()

    def on_abort(self, cause: mm.RejectCause) -> None:
        """4.3.5.2."""
        if cause == mm.RejectCause.ILLEGAL_ME:
            self.registration.invalidate()
        self.release_connections()

    def release_connections(self) -> None:
        if self._procedure is not Procedure.IMSI_DETACH:
            self._drop_users(self._end_procedure())
            self.cc.on_connection_lost()
            self.services.on_connection_lost()
            self.on_transaction_ended()

    def _on_update_answered(
        self, answer: mm.LocationUpdatingAccept | mm.LocationUpdatingReject
    ) -> None:
        """4.4.4.6 and 4.4.4.7."""
        self._end_procedure()
        if isinstance(answer, mm.LocationUpdatingReject):
            self._attempt_failed = not self.registration.on_rejected(answer.cause)
        else:
            self.on_update_accepted(answer)
        self.on_transaction_ended()

    def on_update_accepted(self, accept: mm.LocationUpdatingAccept) -> None:
        self.registration.on_accepted(accept)
        if accept.identity and accept.identity.kind == IdentityType.TMSI:
            self.send(mm.TmsiReallocationComplete())
        if accept.follow_on_proceed and self._request and self.follows_on():
            self._request_service(*self._request)
