"""What the MS tells the network about itself, as its PICS has it."""

from dataclasses import fields

from ..codec.bearer import DUAL_RATE_FULL_PREFERRED, FULL_RATE_ONLY, BearerCapability, SpeechVersion
from ..codec.cc_elements import CcCapabilities
from ..codec.common import Classmark1, Classmark2
from ..pics import Profile, Service

_HALF_RATE = (SpeechVersion.HALF_RATE_1, SpeechVersion.HALF_RATE_3)


def classmark_2(profile: Profile) -> Classmark2:
    return Classmark2(
        early_sending="TSPC_Controlled_Early_Classmark_Sending" in profile,
        a5_1_missing="TSPC_Feat_A51" not in profile,
        rf_power=profile.power_class - 1,
        # The bit is about mobile terminated short messages only (TS 24.008 10.5.1.6).
        short_messages="TSPC_Serv_TS21" in profile or "pc_SMS_CS_MT" in profile,
        vbs="TSPC_AddInfo_VBS_Listening" in profile,
        vgcs="TSPC_AddInfo_VGCS_Listening" in profile,
        a5_3="TSPC_Feat_A53" in profile,
    )


def classmark_1(classmark: Classmark2) -> Classmark1:
    return Classmark1(**{each.name: getattr(classmark, each.name) for each in fields(Classmark1)})


def speech_bearer(profile: Profile) -> BearerCapability:
    versions = profile.speech_versions
    dual_rate = any(version in _HALF_RATE for version in versions)
    listed = () if versions == (SpeechVersion.FULL_RATE_1,) else versions
    return BearerCapability.speech(
        listed, DUAL_RATE_FULL_PREFERRED if dual_rate else FULL_RATE_ONLY
    )


def bearers_of(
    profile: Profile, service: Service, *, data_first: bool = False
) -> tuple[BearerCapability, ...]:
    if service.is_speech:
        return (speech_bearer(profile),)
    data = profile.data_bearer(service)
    if not service.is_dual:
        return (data,)
    return (data, speech_bearer(profile)) if data_first else (speech_bearer(profile), data)


def cc_capabilities(profile: Profile) -> CcCapabilities:
    return CcCapabilities(dtmf=profile.needs_dtmf)


def service_for(profile: Profile, bearers: tuple[BearerCapability, ...]) -> Service | None:
    """The compatibility check of an incoming call (TS 24.008 annex B.3)."""
    for service in profile.services:
        suits = service is not Service.TS12 and service.is_dual == (len(bearers) == 2)
        if suits and (not bearers or any(map(service.carried_by, bearers))):
            return service
    return None
