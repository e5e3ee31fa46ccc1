"""What the structured procedures share: services, rates and default contents (26.9.1, 26.9.9)."""

from typing import Any

from ...codec import cc
from ...codec.bearer import (
    DUAL_RATE_HALF_PREFERRED,
    FULL_RATE_ONLY,
    BearerCapability,
    SpeechVersion,
)
from ...codec.cc_elements import CauseValue
from ...codec.common import NO_KEY, IdentityType
from ...codec.rr_elements import ChannelMode, ChannelType
from ...mmi import HangUp, InsertSim, RemoveSim
from ...pics import Service
from ..engine.patterns import ABSENT, ANY, PRESENT, Where
from ..engine.rows import Step, rows_or_range
from ..engine.transaction import ALL_TIS
from ..mm.power import await_shutdown
from ..mm.simulator import Simulator
from ..rr.amr import declared_speech_bearer
from .bearers import incoming_services, select_service
from .call import Call
from .defaults import DISCONNECT
from .preambles import originate
from .service_requests import equipment_identity

_HALF_RATE_SPEECH = "TSPC_AddInfo_Half_rate_version_1"
_FASTEST_ON_HALF_RATE = 4800
_SLOW_DATA = [
    each for each in Service if not each.is_speech and each.user_rate <= _FASTEST_ON_HALF_RATE
]
# The condition of a round on a TCH/H: with speech, or else with data that such a channel carries.
HALF_RATE = (
    f"{_HALF_RATE_SPEECH} or (TSPC_AddInfo_HalfRate and not TSPC_Serv_TS11 and "
    f"({' or '.join(each.mnemonic for each in _SLOW_DATA)}))"
)
_ECALL_BITS = 0x60
_NO_ECALL = Where(
    "absent, or without bits 6 and 7", lambda given: not (given and given[0] & _ECALL_BITS)
)
_NORMAL_CLEARING = Where(
    "#16 from the user",
    lambda given: (given.value, given.location) == (CauseValue.NORMAL_CLEARING, 0),
)
# With #81 it answers some message for a call that is gone already, and not RELEASE.
_OF_A_CALL = Where(
    "other than #81", lambda given: not given or given.value != CauseValue.INVALID_TI
)
_AMERICAN_BANDS = ("710", "750", "810", "850", "1900")


def call_for(ss: Simulator, kind: ChannelType, *, incoming: bool = False) -> Call:
    """A call not yet begun, of a service that this kind of TCH carries.

    It is telephony if the MS has that, and otherwise fax if the MS has that (26.9.1).
    """
    services = incoming_services(ss.profile) if incoming else list(ss.profile.services)
    if kind == ChannelType.TCH_H:
        speaks = _HALF_RATE_SPEECH in ss.profile
        services = [each for each in services if each in _SLOW_DATA or (speaks and each.is_speech)]
    teleservices = [each for each in services if each in (Service.TS11, Service.TS62)]
    ti = ss.draw("TI", ALL_TIS) if incoming else 0
    return Call(ss, select_service(ss, teleservices or services), incoming=incoming, ti=ti)


def mode_on(call: Call, kind: ChannelType) -> ChannelMode:
    """The channel mode that suits the call on this kind of TCH."""
    too_fast = kind == ChannelType.TCH_H and call.mode == ChannelMode.DATA_12_0
    return ChannelMode.DATA_6_0 if too_fast else call.mode


def new_emergency_call(ss: Simulator, number: str | None = None) -> Call:
    """One that is not yet dialled. By default it is to 112, or to 911 where only that must work."""
    call = Call(ss, Service.TS12)
    only_911 = ss.cell.band.name in _AMERICAN_BANDS and "TSPC_R99_Emerg" not in ss.profile
    call.emergency_number = number or ("911" if only_911 else "112")
    return call


def without_sim(ss: Simulator) -> None:
    """A preamble to "idle, no IMSI". If the PICS needs that, the MS is off meanwhile."""
    way = ss.power_down(1, by_sim=True)
    if not isinstance(way, RemoveSim):
        await_shutdown(ss, 1)
        ss.user(1, RemoveSim())
        ss.power_up(1)
        ss.carried_over.note_off(InsertSim())
    ss.wait(2, ss.pixit.startup_seconds)


def originate_without_sim(
    ss: Simulator, call: Call, dial: Step, request: Step, assignment: Step, first: Step
) -> None:
    """As `originate`, with the IMEI and no key in CM SERVICE REQUEST."""
    imei = equipment_identity(ss, IdentityType.IMEI, exact=False)
    originate(ss, call, dial, request, assignment, first, identity=imei, cksn=NO_KEY)
    if not ss.pixit.imei_on_air:
        ss.cannot_see("the PIXIT value imei is not given, or has not 15 digits")


def expect_call_given_up(ss: Simulator, silence: Step, release: Step, idle: Step) -> None:
    """No message for 5 s, the release, and no access for 20 s, not even an unsolicited one."""
    requests = len(ss.unsolicited.names)
    ss.wait(silence, 5)
    _expect_no_request_since(ss, requests)
    ss.release_channel(release)
    with ss.every_access():
        ss.wait(idle, 20)
    _expect_no_request_since(ss, requests)


def _expect_no_request_since(ss: Simulator, count: int) -> None:
    if later := ss.unsolicited.names[count:]:
        ss.raise_failure("no further request", later[0])


def expect_emergency_setup(
    ss: Simulator, call: Call, step: Step, *, bearer_due: bool = True
) -> ChannelType:
    """EMERGENCY SETUP with the versions and rates of the PICS. It returns the preferred TCH.

    With `bearer_due`, an MS with half rate version 1 must not leave the bearer out.
    """
    versions = ss.profile.speech_versions

    def suits(bearer: BearerCapability | None) -> bool:
        if bearer is None:
            return not bearer_due or SpeechVersion.HALF_RATE_1 not in versions
        if not declared_speech_bearer(ss).holds(bearer):
            return False
        if bearer.radio_channel == FULL_RATE_ONLY:
            return SpeechVersion.HALF_RATE_1 not in versions
        dual = {SpeechVersion.HALF_RATE_1, SpeechVersion.HALF_RATE_3}.intersection(versions)
        return bool(dual and bearer.radio_channel)

    rates = Where("for speech, with the versions and channel rates of the PICS", suits)
    call.expect_setup(step, bearer_1=rates, category=_NO_ECALL)
    bearer = ss.latest(cc.EmergencySetup).bearer_1
    half = bearer and bearer.radio_channel == DUAL_RATE_HALF_PREFERRED
    return (
        ChannelType.TCH_H if half and SpeechVersion.HALF_RATE_1 in versions else ChannelType.TCH_F
    )


def expect_default_confirmation(ss: Simulator, call: Call, step: Step) -> None:
    """CALL CONFIRMED as 26.9.9 has it: with a bearer if there is more than full rate version 1."""
    more = {*ss.profile.speech_versions} - {SpeechVersion.FULL_RATE_1}
    wanted: dict[str, Any] = {
        "cause": ABSENT,
        "bearer_1": PRESENT if call.is_speech and more else ANY,
    }
    if not call.service.is_dual:
        wanted |= {"bearer_repeat": ABSENT, "bearer_2": ABSENT}
    call.expect_call_confirmed(step, **wanted)


def clear_from_network(
    call: Call, disconnect: Step, release: Step | None = None, complete: Step | None = None
) -> None:
    """DISCONNECT, the MS's RELEASE, and RELEASE COMPLETE. The rows may be given as a range."""
    disconnect, release, complete = rows_or_range(disconnect, release, complete)
    call.send(disconnect, DISCONNECT)
    call.expect(release, cc.Release)
    call.send(complete, cc.ReleaseComplete())


def clear_from_user(
    call: Call,
    hang_up: Step,
    disconnect: Step | None = None,
    release: Step | None = None,
    complete: Step | None = None,
    *,
    any_cause: bool = False,
) -> None:
    """The user hangs up: DISCONNECT for normal clearing, RELEASE, and the MS's RELEASE COMPLETE.

    The four rows may be given as a range.
    """
    hang_up, disconnect, release, complete = rows_or_range(hang_up, disconnect, release, complete)
    call.ss.wait(hang_up, call.ss.reaction_seconds)  # the key must not overtake the last message
    call.ss.user(hang_up, HangUp())
    call.expect(disconnect, cc.Disconnect, cause=ANY if any_cause else _NORMAL_CLEARING)
    call.send(release, cc.Release())
    call.expect(complete, cc.ReleaseComplete, cause=_OF_A_CALL)
