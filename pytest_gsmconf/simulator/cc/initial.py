"""The services and the calls of the initial tests (26.2)."""

from collections.abc import Sequence

from ...codec import cc, mm
from ...codec.cc_elements import State
from ...codec.rr_elements import ChannelMode, ChannelType
from ...mmi import Answer, BenchError
from ...pics import Service
from ..mm.simulator import Simulator
from ..rr.amr import draw_configuration
from ..rr.random_access import Access
from .bearers import incoming_services, select_service, speech_services
from .call import Call

HALF_RATE_SPEECH = ("TSPC_AddInfo_Half_rate_version_1", "TSPC_AddInfo_Half_rate_version_3")
HALF_RATE_DATA = "TSPC_AddInfo_HalfRateData"
_FASTEST_ON_HALF_RATE = 4800


def has_any(ss: Simulator, *mnemonics: str) -> bool:
    """Whether the PICS declares one of these."""
    return any(each in ss.profile for each in mnemonics)


def data_service(ss: Simulator, services: Sequence[Service] | None = None) -> Service:
    """The slowest data service of the PICS, which a TCH/H carries if it carries any."""
    found = [s for s in services or ss.profile.services if not (s.is_speech or s.is_dual)]
    slowest = min(found, key=lambda service: service.user_rate, default=None)
    if slowest is None:
        raise BenchError("the PICS declares no data service that suits this case")
    if HALF_RATE_DATA in ss.profile and slowest.user_rate > _FASTEST_ON_HALF_RATE:
        raise BenchError(f"the PICS declares {HALF_RATE_DATA}, but no service of up to 4800 bit/s")
    return slowest


def call_on_smallest_channel(ss: Simulator) -> Call:
    """An active call, on a TCH/H if the MS has a service for one. It may be under NECI 1."""
    profile = ss.profile
    by_emergency_call = (
        has_any(ss, *HALF_RATE_SPEECH)
        and not has_any(ss, "TSPC_Serv_TS11", HALF_RATE_DATA)
        and all(each in profile for each in ("TSPC_Serv_TS12", "TSPC_AddInfo_MOsvc"))
    )
    incoming = "TSPC_AddInfo_MTsvc" in profile and not by_emergency_call
    services = incoming_services(ss.profile) if incoming else list(ss.profile.services)
    speaking = [
        each
        for each in speech_services(ss.profile, services)
        if not ss.profile.begins_with_data(each)
    ]
    speech = has_any(ss, *HALF_RATE_SPEECH) and bool(speaking)
    half = speech or HALF_RATE_DATA in ss.profile
    if not half and has_any(ss, *HALF_RATE_SPEECH):
        raise BenchError("the case needs a call that begins with speech, and the PICS has none")
    if speech:
        service = select_service(ss, speaking)
    else:
        service = data_service(ss, services) if half else select_service(ss, services)
    call = Call(ss, service, incoming=incoming)
    (_offer if incoming else _originate)(ss, call)
    mode, multirate = call.mode, None
    if speech and HALF_RATE_SPEECH[0] not in ss.profile:
        mode, multirate = (
            ChannelMode.SPEECH_3,
            draw_configuration(ss, ChannelType.TCH_H, 1, None, None),
        )
    elif half and mode == ChannelMode.DATA_12_0:
        mode = ChannelMode.DATA_6_0
    channel = ss.free_channel(ChannelType.TCH_H if half else ChannelType.TCH_F)
    ss.assign(14, 15, mode, channel=channel, multirate=multirate)
    if incoming:
        call.send(16, cc.ConnectAcknowledge())
    else:
        call.send(16, cc.Connect())
        call.expect(17, cc.ConnectAcknowledge)
    call.confirm_state(State.U10)
    return call


def _offer(ss: Simulator, call: Call) -> None:
    ss.page(1, 2, 3, 4)
    ss.authenticate(5, 6)
    ss.start_ciphering(7, 8)
    call.send_setup(9)
    call.expect_call_confirmed(10)
    if not call.connects_immediately:
        call.expect(11, cc.Alerting)
        ss.user(12, Answer())
    call.expect(13, cc.Connect)


def _originate(ss: Simulator, call: Call) -> None:
    """The cause of this access is not what the case is about, so any is taken."""
    ss.user(1, call.dial)
    with Access.made(ss, 2, "", mm.CmServiceRequest) as access:
        access.assign(3, 4, mm.CmServiceRequest, service_type=call.service_type)
    ss.authenticate(5, 6)
    ss.start_ciphering(7, 8)
    call.expect_setup(9)
    call.send_call_proceeding(10)
    call.send(11, cc.Alerting())
