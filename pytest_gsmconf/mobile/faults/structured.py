"""Faults in the course of a whole call, and in emergency calls."""

from dataclasses import replace

from ... import mmi
from ...codec import Message, cc, mm, rr
from ...codec.bearer import BearerCapability
from ...codec.common import NO_KEY, IdentityType, MobileIdentity
from ...codec.message import TransactionMessage
from ...pics import Service
from ..cc import Call
from ..interfaces import Purpose
from ..mm import MobilityManagement
from ..rr import RadioResource, RandomAccess
from ..station import SeesStation
from ..user import User
from .fault import fault


@fault("number-not-shown", "The number that is dialled is not displayed.")
class NumberNotShown(User):
    def shows(self, sign: mmi.Sign) -> bool:
        return not isinstance(sign, mmi.CalledNumber) and super().shows(sign)


@fault("no-ringing", "The user is not told of an incoming call.")
class NoRinging(User):
    def shows(self, sign: mmi.Sign) -> bool:
        return not isinstance(sign, mmi.Ringing) and super().shows(sign)


@fault("user-never-attached", "No call attaches the user to its channel.")
class UserNeverAttached(Call):
    @property
    def wants_user_plane(self) -> bool:
        return False


@fault("confirmed-without-bearer", "CALL CONFIRMED never tells the speech versions of the MS.")
class ConfirmedWithoutBearer(Call):
    def send(self, message: TransactionMessage) -> None:
        if isinstance(message, cc.CallConfirmed) and self.service.is_speech:
            message = replace(message, bearer_1=None)
        super().send(message)


@fault("no-disc-after-release", "Once it has sent RELEASE, the MS leaves a channel without DISC.")
class NoDiscAfterRelease(RadioResource):
    _released = False

    def send(self, message: Message) -> None:
        self._released |= isinstance(message, cc.Release)
        super().send(message)

    def on_channel_release(self, message: rr.ChannelRelease) -> None:
        if self._released:
            self.leave_channel()
        else:
            super().on_channel_release(message)


@fault("emergency-with-usual-cause", "CHANNEL REQUEST for an emergency call has the cause of any.")
class EmergencyWithUsualCause(RandomAccess):
    def cause(self, purpose: Purpose) -> str:
        emergency = purpose is Purpose.EMERGENCY_CALL
        return super().cause(Purpose.ORIGINATING_CALL if emergency else purpose)


@fault("emergency-with-old-imsi", "Without a SIM, CM SERVICE REQUEST names the IMSI that was in.")
class EmergencyWithOldImsi(MobilityManagement):
    def connect(self, purpose: Purpose, first: Message) -> None:
        if isinstance(first, mm.CmServiceRequest) and first.identity.kind is IdentityType.IMEI:
            first = replace(first, identity=MobileIdentity(IdentityType.IMSI, self.me.profile.imsi))
        super().connect(purpose, first)


@fault("rejected-emergency-redialled", "An emergency call that is rejected is redialled in 12 s.")
class RejectedEmergencyRedialled(Call, SeesStation):
    def on_request_failed(self) -> None:
        if self.service is Service.TS12:
            self.me.clock.after(12, lambda: self.station.cc.dial(self.number, self.service))
        super().on_request_failed()


@fault("emergency-full-rate-only", "EMERGENCY SETUP offers full rate version 1 alone.")
class EmergencyFullRateOnly(Call):
    def send(self, message: TransactionMessage) -> None:
        if isinstance(message, cc.EmergencySetup):
            message = replace(message, bearer_1=BearerCapability.speech())
        super().send(message)


@fault("emergency-as-ecall", "EMERGENCY SETUP has the category of a manual eCall.")
class EmergencyAsEcall(Call):
    def send(self, message: TransactionMessage) -> None:
        if isinstance(message, cc.EmergencySetup):
            message = replace(message, category=b"\x20")
        super().send(message)


@fault("emergency-without-versions", "EMERGENCY SETUP has the channel rates, but no versions.")
class EmergencyWithoutVersions(Call):
    def send(self, message: TransactionMessage) -> None:
        if isinstance(message, cc.EmergencySetup):
            bearer = BearerCapability.speech((), self.bearer.radio_channel)
            message = replace(message, bearer_1=bearer)
        super().send(message)


@fault("speech-late-after-connect", "An incoming call attaches the user 4 s after it should.")
class SpeechLateAfterConnect(Call):
    SECONDS = 4.0
    _due: float | None = None

    @property
    def wants_user_plane(self) -> bool:
        wanted = super().wants_user_plane
        if wanted and self.incoming and self._due is None:
            self._due = self.me.clock.now + self.SECONDS
            self.me.clock.at(self._due, self.cc.attach_user)
        return wanted and self.me.clock.now >= (self._due or 0)


@fault("speech-1s-after-connect", "An incoming call attaches the user 1 s after it should.")
class SpeechOneSecondLate(SpeechLateAfterConnect):
    SECONDS = 1.0


@fault("telephony-with-fax-hlc", "The HLC in the SETUP of a speech call names group 3 fax.")
class TelephonyWithFaxHlc(Call):
    def send(self, message: TransactionMessage) -> None:
        if isinstance(message, cc.Setup) and self.service is Service.TS11:
            message = replace(message, hlc_1=bytes.fromhex("91 84"))
        super().send(message)


@fault("telephony-with-data-llc", "The LLC in the SETUP of a speech call names digital data.")
class TelephonyWithDataLlc(Call):
    def send(self, message: TransactionMessage) -> None:
        if isinstance(message, cc.Setup) and self.service is Service.TS11:
            message = replace(message, llc_1=bytes.fromhex("88 90"))
        super().send(message)


@fault("imeisv-unasked", "CIPHERING MODE COMPLETE always has the IMEISV.")
class ImeisvUnasked(RadioResource):
    def on_ciphering(self, command: rr.CipheringModeCommand) -> None:
        super().on_ciphering(replace(command, imeisv_request=1))


@fault("paging-response-without-key", "PAGING RESPONSE says that there is no key.")
class PagingResponseWithoutKey(MobilityManagement):
    def connect(self, purpose: Purpose, first: Message) -> None:
        if isinstance(first, rr.PagingResponse):
            first = replace(first, cksn=NO_KEY)
        super().connect(purpose, first)
