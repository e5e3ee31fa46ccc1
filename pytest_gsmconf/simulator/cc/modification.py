"""The steps of an in-call modification that the MS starts (26.8.1.4.5, with 26.8.1.4.5.10)."""

from typing import Any, Self

from ...codec import cc
from ...codec.bearer import BearerCapability
from ...codec.cc_elements import Cause, CauseValue
from ...codec.rr_elements import ChannelMode
from ...mmi import ChangeMode
from ...pics import Service
from ..engine.contents import CALL_CONTROL
from ..engine.patterns import ANY, PRESENT, Where
from ..engine.problems import Doubt, first_problem
from ..engine.rows import Step
from ..engine.timers import T323
from ..engine.waits import STEADY_SECONDS, await_steady, expect_steady, observe
from ..mm.simulator import Simulator
from ..rr.user_plane import traffic_other_than
from .bearers import channel_mode
from .call import Call
from .preambles import originate

# The accuracy of T323 is the subject of one case. To clear the call sooner is to take action.
_T323_RUNS = T323._replace(latest=45)


class DualCall(Call):
    """A call of a dual service, in the first mode that the PIXIT names."""

    ss: Simulator

    def __init__(self, ss: Simulator, service: Service) -> None:
        super().__init__(ss, service)
        self._modify: cc.Modify | None = None
        self._traffic_stopped_at: float | None = None
        self._downlink_stopped = False

    @property
    def old_bearer(self) -> BearerCapability:
        """The bearer of the first mode."""
        return self.bearers[0].from_network()

    @property
    def new_bearer(self) -> BearerCapability:
        """The bearer of the mode that MODIFY asks for."""
        return self.bearers[1].from_network()

    @property
    def new_mode(self) -> ChannelMode:
        """The channel mode that suits the new bearer."""
        return channel_mode(self.bearers[1])

    @classmethod
    def set_up(cls, ss: Simulator, service: Service, *, dial: int, request: int) -> Self:
        """From the dialling up to CONNECT ACKNOWLEDGE, which is step `request` + 13."""
        call, n = cls(ss, service), request
        originate(ss, call, dial, n, n + 1, n + 2)
        ss.start_ciphering(n + 3, n + 4)
        call.expect_setup(n + 5)
        ss.authenticate(n + 6, n + 7)
        call.send_call_proceeding(n + 8)
        ss.assign(n + 9, n + 10, call.mode)
        call.send(n + 11, cc.Alerting())
        call.send(n + 12, cc.Connect())
        call.expect(n + 13, cc.ConnectAcknowledge)
        return call

    def expect_setup(self, step: Step, **elements: Any) -> None:
        """SETUP as in 26.8.1.4.5.10, which leaves the contents of the CC capabilities open."""
        capabilities = PRESENT if self.ss.contents is CALL_CONTROL else ANY
        super().expect_setup(step, **{"capabilities": capabilities} | elements)

    def _check_compatibility_contents(self) -> None:
        """26.8.1.4.5.10 leaves them open too."""

    def expect_modify(self, step: Step) -> None:
        """The user changes the mode, and the MS sends MODIFY."""
        new = self.bearers[1]
        self.ss.user(step, ChangeMode())
        self._modify = self.expect(
            step,
            cc.Modify,
            bearer=Where(str(new), new.same_mode),
            llc=ANY if self.setup.llc_1 is None else PRESENT,
            hlc=ANY if self.setup.hlc_1 is None else PRESENT,
        )

    def _old_traffic(self, since: float | None = None) -> str | None:
        return traffic_other_than(self.ss, self.new_mode, since)

    def expect_old_traffic_stops(self, step: Step) -> None:
        """From some time on, the MS sends no frames but those of the new mode."""
        expected = "no traffic frame of the old mode"
        expect_steady(self.ss, step, expected, self._old_traffic, seconds=self.ss.reaction_seconds)
        self._traffic_stopped_at = self.ss.clock.now

    def await_old_traffic_stops(self) -> None:
        """For a case that does not require this, and goes on to require that nothing changes."""
        found = await_steady(self.ss, self._old_traffic, self.ss.reaction_seconds)
        if not found or isinstance(found, Doubt):
            self._traffic_stopped_at = self.ss.clock.now
        self._downlink_stopped = not found and not first_problem(self._old_downlink)

    def _old_downlink(self) -> str | None:
        detached = self.ss.observer.downlink_problem(self.ss.main)
        return None if detached else "an MS whose downlink is attached in the old mode"

    def expect_no_action(self, step: Step, *, seconds: float = STEADY_SECONDS) -> None:
        """The MS sends no message, and traffic that has stopped does not resume."""
        since = self._traffic_stopped_at
        expected = "no message, and no traffic frame of the old mode,"

        def resumed() -> str | None:
            heard = self._old_downlink() if self._downlink_stopped else None
            return heard or self._old_traffic(since)

        if since is None:
            self.ss.wait(step, seconds)
        else:
            observe(self.ss, step, seconds, expected, resumed)

    def expect_t323_still_runs(self, step: Step) -> None:
        """The MS clears the call when T323 expires. No table of 26.8.1.4.5 has such a step."""
        self.expect_on_expiry(step, step, _T323_RUNS, cc.Disconnect)

    def complete(self, step: Step, bearer: BearerCapability) -> None:
        """MODIFY COMPLETE with this bearer."""
        assert self._modify
        reverse = self._modify.reverse_direction
        elements = self._compatibility(bearer)
        self.send(step, cc.ModifyComplete(bearer=bearer, reverse_direction=reverse, **elements))

    def reject(self, step: Step, bearer: BearerCapability) -> None:
        """MODIFY REJECT with this bearer, and cause #58."""
        cause = Cause(CauseValue.BEARER_NOT_AVAILABLE)
        self.send(step, cc.ModifyReject(bearer=bearer, cause=cause, **self._compatibility(bearer)))

    def _compatibility(self, bearer: BearerCapability) -> dict[str, Any]:
        setup = self.setup
        if bearer.is_speech == self.bearers[0].is_speech:
            return {"llc": setup.llc_1, "hlc": setup.hlc_1}
        return {"llc": setup.llc_2, "hlc": setup.hlc_2}
