"""Faults in the establishment of a call by the MS."""

from dataclasses import replace

from ...codec import Message, cc, mm
from ...codec.bearer import BearerCapability
from ...codec.cc_elements import CcCapabilities, ProgressIndicator, State
from ...codec.common import NO_KEY
from ...codec.message import TransactionMessage
from ...pics import Service
from ..cc import Call, CallControl
from ..interfaces import Purpose
from ..mm import MobilityManagement
from ..rr import RandomAccess
from .fault import fault


@fault("wrong-establishment-cause", "CHANNEL REQUEST for a call has the cause of a paging answer.")
class WrongEstablishmentCause(RandomAccess):
    def cause(self, purpose: Purpose) -> str:
        calling = purpose is Purpose.ORIGINATING_CALL
        return super().cause(Purpose.ANSWER_TO_PAGING if calling else purpose)


@fault("wrong-service-type", "CM SERVICE REQUEST for a call asks for the short message service.")
class WrongServiceType(MobilityManagement):
    def connect(self, purpose: Purpose, first: Message) -> None:
        if isinstance(first, mm.CmServiceRequest):
            first = replace(first, service_type=mm.ServiceType.SHORT_MESSAGE_SERVICE)
        super().connect(purpose, first)


@fault("service-accept-ignored", "CM SERVICE ACCEPT has no effect.")
class ServiceAcceptIgnored(MobilityManagement):
    def on_message(self, message: Message) -> None:
        if not isinstance(message, mm.CmServiceAccept):
            super().on_message(message)


@fault("setup-after-service-reject", "CM SERVICE REJECT is taken for an acceptance.")
class SetupAfterServiceReject(MobilityManagement):
    def on_service_rejected(self) -> None:
        self.on_secured()


@fault("call-outlives-its-request", "A call that gets no MM connection goes to U1, not to U0.")
class CallOutlivesItsRequest(Call):
    def on_request_failed(self) -> None:
        self.mm.open_connection(self)
        self.enter(State.U1)


@fault("wrong-called-number", "SETUP lacks the last digit of the number.")
class WrongCalledNumber(Call):
    def on_connection_established(self) -> None:
        self.number = self.number[:-1]
        super().on_connection_established()


@fault("speech-version-missing", "SETUP leaves out the last of the speech versions of the MS.")
class SpeechVersionMissing(Call):
    def setup(self) -> cc.Setup | cc.EmergencySetup:
        if not self.bearer.is_speech:
            return super().setup()
        fewer = BearerCapability.speech(self.bearer.speech_versions[:-1])
        return replace(super().setup(), bearer_1=fewer)


@fault("setup-enters-u3", "The call goes to U3 as SETUP is sent.")
class SetupEntersU3(Call):
    def on_connection_established(self) -> None:
        super().on_connection_established()
        self.state = State.U3


@fault("call-proceeding-ignored", "CALL PROCEEDING has no effect.")
class CallProceedingIgnored(Call):
    def on_call_proceeding(self, message: cc.CallProceeding) -> None:
        pass


@fault("alerting-ignored", "ALERTING has no effect.")
class AlertingIgnored(Call):
    def on_alerting(self, message: cc.Alerting) -> None:
        pass


@fault("no-alerting-tone", "The MS makes no alerting tone of its own.")
class NoAlertingTone(Call):
    @property
    def sounds_alerting(self) -> bool:
        return False


@fault("alerting-tone-goes-on", "The alerting tone sounds from U3 on, and in the active call.")
class AlertingToneGoesOn(Call):
    @property
    def sounds_alerting(self) -> bool:
        return self.state in (State.U3, State.U4, State.U10)


@fault("no-connect-acknowledge", "CONNECT makes the call active, but is not acknowledged.")
class NoConnectAcknowledge(Call):
    def on_connect(self, message: cc.Connect) -> None:
        self.attached = True
        self.enter(State.U10)


@fault("progress-enters-u4", "PROGRESS is taken for ALERTING.")
class ProgressEntersU4(Call):
    def on_progress(self, message: cc.Progress) -> None:
        self.on_alerting(cc.Alerting(progress=message.progress))


@fault("progress-keeps-t310", "PROGRESS does not stop T310.")
class ProgressKeepsT310(Call):
    def on_progress(self, message: cc.Progress) -> None:
        self._note_progress(message.progress)
        self.cc.attach_user()


@fault("announcement-on-wrong-calls", "In-band information attaches a data call, and not speech.")
class AnnouncementOnWrongCalls(Call):
    def on_progress(self, message: cc.Progress) -> None:
        self.attached = not self.bearer.is_speech
        self.enter(self.state)


@fault("dial-ignored", "Dialling has no effect.")
class DialIgnored(CallControl):
    def dial(self, number: str, service: Service, *, data_first: bool = False) -> None:
        pass


@fault("request-without-tmsi", "CM SERVICE REQUEST names the IMSI, and no key.")
class RequestWithoutTmsi(MobilityManagement):
    def connect(self, purpose: Purpose, first: Message) -> None:
        if isinstance(first, mm.CmServiceRequest):
            first = replace(first, cksn=NO_KEY, identity=self.sim.imsi)
        super().connect(purpose, first)


@fault("setup-without-dtmf", "The CC capabilities of SETUP deny DTMF.")
class SetupWithoutDtmf(Call):
    def send(self, message: TransactionMessage) -> None:
        if isinstance(message, cc.Setup):
            message = replace(message, capabilities=CcCapabilities(dtmf=False))
        super().send(message)


@fault("announcement-only-for-8", "Of the progress descriptions, only #8 attaches the user.")
class AnnouncementOnlyFor8(Call):
    def _note_progress(self, progress: ProgressIndicator | None) -> None:
        if progress and progress.description == 8:
            super()._note_progress(progress)


@fault("queueing-keeps-t310", "PROGRESS with description #64 does not stop T310.")
class QueueingKeepsT310(Call):
    def on_progress(self, message: cc.Progress) -> None:
        if message.progress.description != 64:
            super().on_progress(message)


@fault("alerting-cadence-goes-on", "The alerting tone, 1 s on and 4 s off, outlasts CONNECT.")
class AlertingCadenceGoesOn(Call):
    @property
    def sounds_alerting(self) -> bool:
        return self.state is State.U4 or (self.state is State.U10 and self.me.clock.now % 5 < 1)


@fault("service-request-repeated", "Ciphering makes the MS ask for its call once more.")
class ServiceRequestRepeated(MobilityManagement):
    _first: Message | None = None

    def connect(self, purpose: Purpose, first: Message) -> None:
        self._first = first
        super().connect(purpose, first)

    def on_secured(self) -> None:
        if isinstance(self._first, mm.CmServiceRequest):
            self.send(self._first)
        super().on_secured()


@fault("first-dial-lost", "Each call must be dialled twice.")
class FirstDialLost(CallControl):
    _second = True

    def dial(self, number: str, service: Service, *, data_first: bool = False) -> None:
        self._second = not self._second
        if self._second:
            super().dial(number, service, data_first=data_first)
