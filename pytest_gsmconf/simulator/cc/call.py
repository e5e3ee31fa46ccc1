"""One call control transaction, as the SS sees it. It serves GSM and UMTS alike."""

from typing import Any

from ...codec import cc, mm
from ...codec.bearer import BearerCapability
from ...codec.cc_elements import CauseValue, PartyNumber, Repeat, Signal, State
from ...codec.rr_elements import ChannelMode
from ...mmi import Dial
from ...pics import Service
from ..engine.messages import judge_again
from ..engine.patterns import ABSENT, ANY, PRESENT, Where
from ..engine.rows import Step
from ..engine.steps import Steps
from ..engine.transaction import Transaction
from ..mm.identities import connection_kept
from .bearers import channel_mode, offered_bearers
from .compatibility import suitable_hlc, suitable_llc
from .defaults import UNKNOWN_MESSAGE

_EMERGENCY_NUMBER = "112"
# The values of the signal element that ask for a tone.
_SIGNALS = tuple(signal for signal in Signal if signal < Signal.TONES_OFF)


class Call(Transaction):
    """`bearers` are the agreed ones, the initial mode first. `setup` is the one received."""

    unknown_message = UNKNOWN_MESSAGE

    def __init__(
        self, ss: Steps[Any], service: Service, *, incoming: bool = False, ti: int = 0
    ) -> None:
        super().__init__(ss, incoming=incoming, ti=ti)
        self.service = service
        self.bearers = offered_bearers(ss.profile, service)
        self.setup = cc.Setup()
        self.emergency_number = _EMERGENCY_NUMBER
        # The longest that the MS has been seen to keep a DTMF tone on while its key is held.
        self.longest_tone = 0.0

    @property
    def mode(self) -> ChannelMode:
        """The channel mode that suits the call."""
        return channel_mode(self.bearers[0])

    @property
    def is_speech(self) -> bool:
        """Whether the call's first mode is speech."""
        return self.bearers[0].is_speech

    @property
    def connects_immediately(self) -> bool:
        """Whether the MS answers a call of this service by itself."""
        return self.ss.profile.connects_immediately(self.service)

    @property
    def dial(self) -> Dial:
        """The action that makes this call."""
        emergency = self.service is Service.TS12
        number = self.emergency_number if emergency else self.ss.pixit.called_number
        return Dial(number, self.service, self.ss.profile.begins_with_data(self.service))

    @property
    def service_type(self) -> mm.ServiceType:
        """That of its CM SERVICE REQUEST."""
        return self.dial.requested_service

    def expect_state(self, enquiry: Step, status: Step, state: State) -> None:
        """STATUS ENQUIRY, and STATUS with cause #30 and this state."""
        self.send(enquiry, cc.StatusEnquiry())
        self.expect(status, cc.Status, state=state)

    def confirm_state(self, state: State) -> None:
        """The end of a preamble (26.8.1.1)."""
        self.expect_state("state check", "state check", state)

    def expect_null_state(self, enquiry: Step, answer: Step, tis: tuple[int, ...]) -> None:
        """No transaction exists for these TIs, of the side that began this call (26.8.1.1)."""
        with connection_kept(self.ss):
            for ti in tis:
                other = Call(self.ss, self.service, incoming=self.incoming, ti=ti)
                other.send(enquiry, cc.StatusEnquiry())
                other.expect(answer, cc.ReleaseComplete, cause=CauseValue.INVALID_TI)

    def expect_ended(self, step: Step) -> None:
        """The call is gone, however the MS says so. For a requirement that has no row."""
        inbox, waivers = self.ss.inbox, set(self.ss.inbox.waivers_used)
        self.send(step, cc.StatusEnquiry())
        if not self.ss.await_uplink():
            silence = self.ss.silence(self.ss.pixit.response_seconds)
            self.ss.raise_failure("an answer to STATUS ENQUIRY that shows the call in U0", silence)
        if inbox.head.message:  # no table asks for it, so its coding decides nothing
            inbox.excuse_coding(waivers)
        if isinstance(inbox.head.message, cc.Status):
            self.expect(step, cc.Status, state=State.U0, cause=ANY, auxiliary_states=ANY)
        else:
            self.expect(step, cc.ReleaseComplete)

    def expect_unknown_message_refused(self, unknown: Step, status: Step, state: State) -> None:
        """A message of an unknown type, and STATUS with cause #97 and this state."""
        self.send(unknown, self.unknown_message)
        self.expect(status, cc.Status, cause=CauseValue.MESSAGE_TYPE_UNKNOWN, state=state)

    def expect_setup(self, step: Step, **elements: Any) -> None:
        """SETUP or EMERGENCY SETUP, with what the default contents ask for the service."""
        if self.service is Service.TS12:
            speech = Where("absent or speech", lambda bearer: not bearer or bearer.is_speech)
            self.expect_first(step, cc.EmergencySetup, **{"bearer_1": speech} | elements)
            return
        number = PartyNumber.dialled(self.dial.number)
        entered = Where(str(number), lambda given: str(given) == str(number))
        pattern = {"called_number": entered} | self._bearer_pattern() | elements
        self.setup = setup = self.expect_first(step, cc.Setup, **pattern)
        self.bearers = tuple(each for each in (setup.bearer_1, setup.bearer_2) if each)
        if self.service.is_dual:
            self._check_compatibility_pairs()
        self._check_compatibility_contents()

    def _bearer_pattern(self) -> dict[str, Any]:
        service = self.service
        suits = Where(f"for {service}", lambda bearer: bearer and service.carried_by(bearer))
        if not service.is_dual:
            return {"bearer_1": suits}
        speech = Where("for speech", lambda bearer: bearer and bearer.is_speech)
        first, second = (suits, speech) if self.dial.data_first else (speech, suits)
        return {
            "bearer_repeat": _repeat(service),
            "bearer_1": first,
            "bearer_2": second,
            **dict.fromkeys(("llc_repeat", "llc_2", "hlc_repeat", "hlc_2"), ANY),
        }

    def _check_compatibility_pairs(self) -> None:
        """LLC and HLC come for both modes, with the bearers' repeat indicator, or not at all."""
        for name in ("llc", "hlc"):
            paired = getattr(self.setup, f"{name}_1") is not None
            judge_again(
                self.ss,
                {
                    f"{name}_repeat": self.setup.bearer_repeat if paired else ABSENT,
                    f"{name}_2": PRESENT if paired else ABSENT,
                },
            )

    def _check_compatibility_contents(self) -> None:
        """LLC and HLC suit their bearer, in the clauses that give SETUP default contents."""
        if cc.Setup in self.ss.contents:
            for n, bearer in enumerate(self.bearers, 1):
                wanted = {f"llc_{n}": suitable_llc(bearer), f"hlc_{n}": suitable_hlc(bearer)}
                judge_again(self.ss, wanted)

    def send_call_proceeding(self, step: Step) -> None:
        """CALL PROCEEDING, with the bearers only if the MS has left the connection element open."""
        if not any(bearer.offers_choice for bearer in self.bearers):
            self.send(step, cc.CallProceeding())
            return
        self.bearers = tuple(bearer.from_network() for bearer in self.bearers)
        self.send(step, cc.CallProceeding(**self._bearer_elements(self.bearers)))

    def send_setup(self, step: Step, *, signal: Signal | bool = True, **elements: Any) -> None:
        """SETUP for the call's service. With `signal` True, the value of that is drawn."""
        self.ss.begin(step)
        if signal is not False:
            elements["signal"] = self.ss.draw("signal", _SIGNALS) if signal is True else signal
        self.send(step, cc.Setup(**self._bearer_elements(self.bearers) | elements))

    def expect_call_confirmed(self, step: Step, **elements: Any) -> None:
        """CALL CONFIRMED, whose bearers become the call's."""
        confirmed = self.expect(step, cc.CallConfirmed, **elements)
        if confirmed.bearer_1:
            self.bearers = tuple(each for each in (confirmed.bearer_1, confirmed.bearer_2) if each)

    def _bearer_elements(self, bearers: tuple[BearerCapability, ...]) -> dict[str, Any]:
        elements: dict[str, Any] = dict(zip(("bearer_1", "bearer_2"), bearers, strict=False))
        return elements | ({"bearer_repeat": _repeat(self.service)} if bearers[1:] else {})


def _repeat(service: Service) -> Repeat:
    return Repeat.SEQUENTIAL if service is Service.BS81 else Repeat.CIRCULAR
