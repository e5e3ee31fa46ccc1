"""Which service a case uses, and the bearers and channel modes that go with it."""

from collections.abc import Iterable
from typing import Any

from ...codec.bearer import BearerCapability, ConnectionElement, Transfer
from ...codec.rr_elements import ChannelMode
from ...mmi import BenchError
from ...pics import Profile, Service
from ..engine.core import Engine

_TRANSPARENT_MODES = {9600: ChannelMode.DATA_12_0, 4800: ChannelMode.DATA_6_0}


def select_service(ss: Engine[Any], candidates: Iterable[Service] | None = None) -> Service:
    """Telephony if there is one, and an emergency call only if there is nothing else (26.8.1.1)."""
    services = list(ss.profile.services if candidates is None else candidates)
    if Service.TS11 in services:
        return Service.TS11
    others = [service for service in services if service is not Service.TS12]
    single = [service for service in others if not service.is_dual]
    if not services:
        raise BenchError("the PICS declares no basic service that suits this case")
    return ss.draw("service", single or others or services)


def speech_services(profile: Profile, services: Iterable[Service]) -> list[Service]:
    """Those that begin with speech, or else the dual services that can change to it."""
    found = [each for each in services if each.is_speech or each.is_dual]
    return [each for each in found if not profile.begins_with_data(each)] or found


def incoming_services(profile: Profile) -> list[Service]:
    """Emergency calls and BS23 are for outgoing calls only (11.8.1.1.6)."""
    return [service for service in profile.services if service not in (Service.TS12, Service.BS23)]


def offered_bearers(profile: Profile, service: Service) -> tuple[BearerCapability, ...]:
    """For a SETUP from the network, which leaves no choice (10.3.4)."""
    if service.is_speech:
        return (BearerCapability.speech(),)
    data = profile.data_bearer(service, incoming=True).from_network()
    if not service.is_dual:
        return (data,)
    speech = BearerCapability.speech()
    return (data, speech) if profile.begins_with_data(service) else (speech, data)


def unsupported_bearer(profile: Profile) -> BearerCapability:
    """A bearer of a service that the PICS lacks; of packet mode, if it has them all."""
    for service in Service:
        if service not in profile.services and not service.is_dual and not service.is_speech:
            return profile.data_bearer(service, incoming=True).from_network()
    return BearerCapability.data(Transfer.UNRESTRICTED_DIGITAL, 9600, packet_mode=True)


def other_mode_bearer(profile: Profile, bearer: BearerCapability) -> BearerCapability:
    """A bearer that the call was not set up for, if possible one that the MS does not have."""
    if not bearer.is_speech and not any(s.is_speech or s.is_dual for s in profile.services):
        return BearerCapability.speech()
    return unsupported_bearer(profile)


def channel_mode(bearer: BearerCapability) -> ChannelMode:
    """On a full rate channel (table 10-1)."""
    if bearer.is_speech:
        return ChannelMode.SPEECH_1
    if bearer.connection == ConnectionElement.NON_TRANSPARENT:
        return ChannelMode.DATA_12_0
    return _TRANSPARENT_MODES.get(bearer.user_rate or 0, ChannelMode.DATA_3_6)
