"""Mobility management (TS 24.008 clause 4), over either radio technology.

MM runs one procedure at a time. Requests for MM connections wait in a queue, and MM serves the
first one when the MS is idle, or at once if the RR connection already carries another MM connection
(4.5.1.1). A connection that is established moves to the table in `connections.py`.
"""

from collections import Counter, deque
from collections.abc import Callable
from dataclasses import replace
from enum import Enum, auto
from typing import Any

from ...codec import Message, mm, rr
from ...codec.common import NO_KEY, IdentityType, MobileIdentity
from ...codec.message import Discriminator, Sequenced, TransactionMessage
from ...codec.receiving import Invalid
from ...radio.clock import Timer
from ..capabilities import classmark_1
from ..equipment import Equipment
from ..interfaces import Access, CmEntity, ConnectionRequest, Purpose, Transaction
from ..network_time import NetworkTime
from ..plmn import PlmnSelection
from ..sim import Sim
from .common_procedures import CommonProcedures
from .connections import Connections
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
        self.connections = Connections()
        self._requests: deque[ConnectionRequest] = deque()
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
        plmns: PlmnSelection,
        registration: Registration,
        common: CommonProcedures,
        time: NetworkTime,
    ) -> None:
        self.sim = sim
        self.access = access
        self.plmns = plmns
        self.registration = registration
        self.common = common
        self.time = time
        self._handlers: dict[type[Message], Callable[[Any], None]] = {
            mm.Abort: lambda abort: self.on_abort(abort.cause),
            mm.AuthenticationReject: lambda _: self.on_authentication_rejected(),
            mm.AuthenticationRequest: common.on_authentication,
            mm.CmServiceAccept: lambda _: self.on_service_accepted(),
            mm.CmServiceReject: self._on_service_reject,
            mm.IdentityRequest: common.on_identity_request,
            mm.LocationUpdatingAccept: self._on_update_answered,
            mm.LocationUpdatingReject: self._on_update_answered,
            mm.MmStatus: lambda _: None,
            mm.TmsiReallocationCommand: common.on_tmsi_reallocation,
        }
        if time.supported:
            self._handlers[mm.MmInformation] = time.on_information

    def register(self, entity: CmEntity, *protocols: int) -> None:
        for protocol in protocols:
            self.connections.register(entity, protocol)

    def on_access_chosen(self, access: Access) -> None:
        self.access = access

    @property
    def limited_service(self) -> bool:
        return self.registration.limited

    @property
    def pending_request(self) -> ConnectionRequest | None:
        return self._requests[0] if self._requests else None

    def start(self) -> None:
        self._on = True
        self.plmns.start()

    def stop(self) -> None:
        """The MS is switched off, or its SIM comes or goes."""
        self._on, self._after_detach, self._attempt_failed = False, None, False
        self._end_procedure()
        self._interruption.stop()
        while self._requests:
            self._fail_request()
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
        self.registration.on_camped(area, self.access.serving_cell)
        if self._interruption.running:
            self._interruption.stop()
            if self.may_reestablish():
                self._reestablish()
                return
            self.connections.drop_all()
        if (kind := self.registration.due()) is not None:
            self._update_location(kind)
        elif self.pending_request:
            self._request_service(self.pending_request)
        else:
            for entity in self.connections.entities:
                entity.on_idle()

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
            self._continue_on_connection()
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
        return bool(self._requests) and "TSPC_AddInfo_followOnReq" in self.me.profile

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

    def request_connection(self, request: ConnectionRequest) -> None:
        """4.5.1.1."""
        self._requests.append(request)
        if not self._on:
            self._fail_request()
            return
        if request.service_type is not mm.ServiceType.EMERGENCY_CALL:
            self.registration.on_call_wanted()
        if self._may_request_in_parallel():
            self._request_service(self._requests[0])
        else:
            self.on_idle()

    def _may_request_in_parallel(self) -> bool:
        """During a group or broadcast call, a request waits for idle mode (4.5.1.1)."""
        protocols = {each.protocol for each in self.connections.ids}
        shared = bool(protocols) and protocols.isdisjoint(_GROUP_PROTOCOLS)
        return self._connected and shared and not self._procedure

    def _continue_on_connection(self) -> None:
        """A request has had its answer. Serve the next one, or wait for the release."""
        if self.pending_request and self._may_request_in_parallel():
            self._request_service(self.pending_request)
        self.await_release()

    def withdraw_request(self, transaction: Transaction) -> None:
        """4.5.1.7: beside another MM connection, a request that was sent cannot be aborted."""
        first = self.pending_request
        in_progress = self._procedure is Procedure.SERVICE_REQUEST
        if not (in_progress and first and first.transaction is transaction):
            others = (each for each in self._requests if each.transaction is not transaction)
            self._requests = deque(others)
        elif self.connections:
            self._requests[0] = first._replace(transaction=None)
        else:
            self._requests.popleft()
            self._end_procedure()
            if self._connected:
                self.send(mm.CmServiceAbort())
            else:
                self.access.abort()

    def _take_request(self) -> Transaction | None:
        """Remove the first request. Return its transaction, if that still wants an answer."""
        return self._requests.popleft().transaction if self._requests else None

    def _fail_request(self) -> None:
        if transaction := self._take_request():
            transaction.on_request_failed()

    def open_connection(self, transaction: Transaction) -> None:
        self.connections.add(transaction)
        self._t3240.stop()

    def release_connection(self, transaction: Transaction) -> None:
        self.connections.remove(transaction)
        self.await_release()

    def may_call_unregistered(self, service: mm.ServiceType) -> bool:
        return service is mm.ServiceType.EMERGENCY_CALL

    def _request_service(self, wanted: ConnectionRequest) -> None:
        sim, service = self.sim, wanted.service_type
        emergency = service is mm.ServiceType.EMERGENCY_CALL
        registered = self.registration.updated and not self.limited_service
        if not registered and not self.may_call_unregistered(service):
            self._fail_request()
            if self.pending_request:
                self._request_service(self.pending_request)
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
        for entity in self.connections.entities:
            entity.on_channel_changed()

    def on_secured(self) -> None:
        """Ciphering stands for CM SERVICE ACCEPT (4.5.1.1)."""
        if self._procedure is Procedure.REESTABLISHMENT:
            self._end_procedure()
        elif self._procedure is Procedure.SERVICE_REQUEST and self._requests:
            self._end_procedure()
            self.registration.on_network_heard()
            self.registration.on_connection_established()
            if transaction := self._take_request():
                self.open_connection(transaction)
                transaction.on_connection_established()
            self._continue_on_connection()

    def on_service_rejected(self) -> None:
        if self._procedure in (Procedure.SERVICE_REQUEST, Procedure.REESTABLISHMENT):
            self._drop_users(self._end_procedure())
            self._continue_on_connection()

    def _drop_users(self, procedure: Procedure | None) -> None:
        if procedure is Procedure.SERVICE_REQUEST:
            self._fail_request()
        if procedure is Procedure.REESTABLISHMENT:
            self.connections.drop_all()

    def await_release(self) -> None:
        """With no MM connection left, the network is to release the RR connection (4.5.3.1)."""
        self._t3240.stop()
        if self._connected and not (self.connections or self._procedure):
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
        if not failed:
            self.connections.drop_all()
        elif self.connections.interrupt():
            seconds = self.me.timers.reestablishment
            self._interruption = self.me.clock.after(seconds, self.connections.drop_all)

    def on_message(self, message: Message) -> None:
        self.registration.on_network_heard()
        if handler := self._handlers.get(type(message)):
            handler(message)
        elif message.protocol == Discriminator.MM:
            self.send(mm.MmStatus(cause=mm.RejectCause.MESSAGE_TYPE_UNKNOWN))
        elif isinstance(message, TransactionMessage):
            self.connections.deliver(message)

    def on_invalid(self, message: Invalid) -> None:
        """8.5."""
        if message.protocol == Discriminator.MM:
            self.send(mm.MmStatus(cause=mm.RejectCause.INVALID_MANDATORY_INFORMATION))
        else:
            self.connections.deliver_invalid(message)

    def _on_service_reject(self, reject: mm.CmServiceReject) -> None:
        self.on_service_cause(reject.cause)
        self.on_service_rejected()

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
            self.connections.drop_all()
            self.await_release()

    def _on_update_answered(
        self, answer: mm.LocationUpdatingAccept | mm.LocationUpdatingReject
    ) -> None:
        """4.4.4.6 and 4.4.4.7."""
        if self._procedure is not Procedure.LOCATION_UPDATING:
            self.send(mm.MmStatus(cause=mm.RejectCause.MESSAGE_TYPE_NOT_COMPATIBLE))
            return
        self._end_procedure()
        if isinstance(answer, mm.LocationUpdatingReject):
            self._attempt_failed = not self.registration.on_rejected(answer.cause)
        else:
            self.on_update_accepted(answer)
        self.await_release()

    def on_update_accepted(self, accept: mm.LocationUpdatingAccept) -> None:
        self.registration.on_accepted(accept)
        if accept.identity and accept.identity.kind == IdentityType.TMSI:
            self.send(mm.TmsiReallocationComplete())
        if accept.follow_on_proceed and self.pending_request and self.follows_on():
            self._request_service(self.pending_request)
