"""An RRC connection: paging, establishment, security and release (TS 25.331 8.1)."""

from abc import ABC
from functools import partial
from typing import Any

from ...codec import mm, rr, rrc
from ...codec.rrc_elements import UIA1, SecurityCapability, UeIdentity
from ...codec.rrc_integrity import Integrity
from ...radio.uu import Dpch
from ..engine.connection import Awaited, await_connection, is_unsolicited
from ..engine.core import StepFailure
from ..engine.messages import M, await_expiry, judge, take, take_after
from ..engine.patterns import Where, check_names, mismatches, pattern_text
from ..engine.received import Received
from ..engine.rows import Step
from ..engine.timers import Tolerance
from ..engine.trace import Kind
from ..engine.triggers import Trigger
from ..engine.waits import expect_nothing_waiting
from ..mm.authentication import authenticate_usim
from ..mm.unsolicited import serve
from .link import U_RNTI, LinkSteps, RrcOrigin, rrc_text

# Few, so that the long messages which name one are not coded again for each item.
_UPLINK_CODES = (0x00A5C3, 0xFF5A3C)


def _may_be_unsolicited(arrival: Received[RrcOrigin]) -> bool:
    request = arrival.origin.content
    return isinstance(request, rrc.RrcConnectionRequest) and "terminating" not in request.cause


def _wrong_request(arrival: Received[RrcOrigin], fields: dict[str, Any]) -> bool:
    request = arrival.origin.content
    return not isinstance(request, rrc.RrcConnectionRequest) or bool(mismatches(request, fields))


class ConnectionSteps(LinkSteps, ABC):
    _security = SecurityCapability()

    def expect_connection(
        self,
        request: Step,
        first: Step,
        kind: type[M],
        fields: dict[str, Any],
        *,
        seconds: float | None = None,
        **elements: Any,
    ) -> M:
        """An RRC connection (8.1.3), whose request has these `fields`, and the first message."""
        check_names(kind, elements)
        expected = rrc_text(rrc.RrcConnectionRequest, fields)

        def accept() -> M | Received[RrcOrigin]:
            arrival, requests = take(self, str), len(self.unsolicited.names)
            if _may_be_unsolicited(arrival) or not _wrong_request(arrival, fields):
                try:
                    self._set_up(request, arrival)
                except StepFailure:
                    if not _wrong_request(arrival, fields):  # or else that is the first fault
                        raise
                else:
                    self.begin(first)
                    if self._is_unsolicited_connection(requests, kind, elements):
                        arrival.event.step = None
                        return self._serve() or arrival
            if _wrong_request(arrival, fields) and self._shares_connection(arrival):
                self.begin(request)
                self.cannot_see("a request to the PS domain had opened the RRC connection")
                self.begin(first)
            elif _wrong_request(arrival, fields):
                self.begin(request)
                self.judge_rrc(arrival, rrc.RrcConnectionRequest, fields)
            if not self.inbox:
                self.raise_failure(
                    pattern_text(kind, elements), self.silence(self.pixit.response_seconds)
                )
            return judge(self, take(self, str), kind, elements)

        release = partial(self.release_connection, "")
        awaited = Awaited(request, expected, first, kind, accept, release, elements)
        return await_connection(self, awaited, seconds)

    def _shares_connection(self, request: Received[RrcOrigin]) -> bool:
        """A second domain uses the connection that the first has asked for (8.1.8)."""
        return (
            bool(self.inbox) and request.time < self.unsolicited.latest_at <= self.inbox.head.time
        )

    def _serve_access(self) -> bool:
        if not (self.inbox and _may_be_unsolicited(self.inbox.head)):
            return False
        requests = len(self.unsolicited.names)
        with self.outside_steps():
            self._set_up("", take(self, str))
            if not self._is_unsolicited_connection(requests, None, {}):
                return False
        self._serve()
        return True

    def open_unsolicited_access(self) -> Received[RrcOrigin] | None:
        """Answer an unsolicited request for a connection, and return what the UE then sends."""
        if not (self.inbox and _may_be_unsolicited(self.inbox.head)):
            return None
        with self.outside_steps():
            self._set_up("", take(self, str))
        return self.inbox.head if self.await_uplink() else None

    def _is_unsolicited_connection(
        self, requests: int, kind: type | None, wanted: dict[str, Any]
    ) -> bool:
        """One that carries nothing for the CS domain is, if the PS domain was asked for."""
        if self.await_uplink():
            return is_unsolicited(self, self.inbox.head.message, kind, wanted)
        return len(self.unsolicited.names) > requests

    def _serve(self) -> Received[RrcOrigin] | None:
        def secure() -> None:
            self.authenticate("", "")
            self.start_integrity_protection("", "")

        with self.outside_steps():
            first = take(self, str) if self.inbox else None
            if first and first.message:
                serve(self, first.message, self.cell.location_area, secure)
            self.release_connection("")
        return first

    def _set_up(self, step: Step, arrival: Received[RrcOrigin]) -> None:
        request = arrival.origin.content
        assert isinstance(request, rrc.RrcConnectionRequest)
        dpch = Dpch(self.cell.uarfcn, self.draw("uplink scrambling code", _UPLINK_CODES))
        self.uu.activate(dpch)
        configuration = self.configuration(step, dpch)
        setup = rrc.RrcConnectionSetup(identity=request.identity, u_rnti=U_RNTI, **configuration)
        self.send_rrc(step, setup)
        self.dpch = dpch
        expected = rrc.RrcConnectionSetupComplete
        wanted = {
            "transaction": self.transaction,
            "security": Where("that offers UIA1", lambda given: given and given.integrity & UIA1),
        }
        # The request is repeated until the UE has read the answer (8.1.3.5).
        answer = take_after(
            self, lambda each: each.origin.content == request, lambda: rrc_text(expected, wanted)
        )
        complete = self.judge_rrc(answer, expected, wanted)
        assert complete.security
        self._security = complete.security

    def _request_by_tmsi(self, cause: str) -> dict[str, Any]:
        """The fields of RRC CONNECTION REQUEST from a UE that is updated (8.5.1)."""
        identity = UeIdentity.of(self.tmsi, self.cell.location_area)
        return {"cause": cause, "identity": Where(str(identity), lambda given: given == identity)}

    def expect_service_request(self, request: Step, first: Step, service: mm.ServiceType) -> None:
        """The RRC connection for a call, and CM SERVICE REQUEST."""
        emergency = service == mm.ServiceType.EMERGENCY_CALL
        cause = rrc.EMERGENCY_CALL if emergency else rrc.ORIGINATING_CONVERSATIONAL_CALL
        fields = self._request_by_tmsi(cause)
        self.expect_connection(request, first, mm.CmServiceRequest, fields, service_type=service)

    def page(self, connection: Step, response: Step) -> rr.PagingResponse:
        """Page by the TMSI for a call: the RRC connection, and PAGING RESPONSE."""
        cause = rrc.TERMINATING_CONVERSATIONAL_CALL

        def trigger() -> None:
            self.begin(connection)
            self.await_idle()
            began = self.clock.now
            self.send_rrc(connection, rrc.PagingType1(identity=self.tmsi, cause=cause))
            self.triggers.add(Trigger(began, trigger, is_paging=True))

        trigger()
        fields = self._request_by_tmsi(cause)
        return self.expect_connection(connection, response, rr.PagingResponse, fields)

    def authenticate(self, request: Step, response: Step) -> None:
        """AUTHENTICATION REQUEST and its answer, by the test algorithm of TS 34.108 8.1.2."""
        authenticate_usim(self, request, response)

    def start_integrity_protection(self, command: Step, complete: Step) -> None:
        """SECURITY MODE COMMAND and its answer, after `authenticate`."""
        transaction, fresh = self.new_transaction(command), self.draw_octets(4)
        self.integrity = Integrity(self.subscriber.integrity_key, fresh)
        self.send_rrc(
            command,
            rrc.SecurityModeCommand(transaction=transaction, security=self._security, fresh=fresh),
        )
        self.unsolicited.answered()
        self.expect_rrc(complete, rrc.SecurityModeComplete, transaction=transaction)

    def expect_abort_on_expiry(self, wait: Step, step: Step, timer: Tolerance) -> None:
        """The UE gives its connection up within the tolerance of `timer`, and is released."""
        self.begin(wait)
        dpch, kind = self.current_dpch, rrc.SignallingConnectionReleaseIndication
        left = timer.latest - self.seconds_since(timer.since)
        self.run_until(lambda: self.inbox or not self.uu.tuned, left)
        if self.inbox or self.uu.tuned or self.seconds_since(timer.since) < timer.earliest:
            self.judge_rrc(await_expiry(self, wait, step, timer, kind.NAME), kind, {})
            # A UE that goes on to abort the RRC connection would miss the release.
            self.run_until(lambda: self.inbox or not self.uu.tuned, self.reaction_seconds)
        if self.inbox or self.uu.tuned:
            self.release_connection(step)
            return
        self.note(step, "the UE has left the DPCH by itself")
        self.uu.deactivate(dpch)
        self.forget_connection()

    def release_connection(
        self, release: Step, complete: Step | None = None, left: Step | None = None
    ) -> None:
        """RRC CONNECTION RELEASE and its answer, which may come twice. The UE leaves the DPCH."""
        complete = release if complete is None else complete
        dpch = self.current_dpch
        command = rrc.RrcConnectionRelease(transaction=self.new_transaction(release))
        self.send_rrc(release, command)
        for _ in range(1 + command.repetitions):
            self.expect_rrc(
                complete, rrc.RrcConnectionReleaseComplete, transaction=self.transaction
            )
            self.run_until(lambda: self.inbox or not self.uu.tuned)
            if not self.inbox:
                break
        self.begin(complete if left is None else left)
        expect_nothing_waiting(self)
        if self.uu.tuned:
            self.raise_failure("that the UE leaves the DPCH", f"a UE on {self.uu.tuned}")
        self.record(Kind.CHECK, "the UE has left the DPCH")
        self.uu.deactivate(dpch)
        self.forget_connection()
