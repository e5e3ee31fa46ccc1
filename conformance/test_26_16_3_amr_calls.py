"""26.16.3, .3a, .6 and .10: AMR in incoming and emergency calls, and by mode modify."""

from dataclasses import replace

import pytest

from pytest_gsmconf.cases import (
    RADIO_RESOURCE,
    Simulator,
    also,
    case,
    default_contents,
    each,
    pics,
    when,
)
from pytest_gsmconf.cases.procedures import (
    assign_amr_channel,
    call_for,
    clear_from_network,
    clear_from_user,
    declared_speech_bearer,
    expect_ringing,
    new_emergency_call,
    originate,
    other_multirate_configuration,
)
from pytest_gsmconf.codec import cc
from pytest_gsmconf.codec.rr_elements import (
    ChannelMode,
    ChannelType,
    MultiRateConfiguration,
)
from pytest_gsmconf.mmi import Answer

pytestmark = pytest.mark.amr

AMR = "TSPC_AddInfo_Full_rate_version_3"
HALF_RATE_AMR = "TSPC_AddInfo_Half_rate_version_3"
CHANNELS = {1: ChannelType.TCH_F, 2: ChannelType.TCH_H}
each_rate = each("K", 1, when(HALF_RATE_AMR, 2))


@case("26.16.3", "AMR / incoming call, early assignment, implicit start mode", max_seconds=180)
@pics(f"TSPC_AddInfo_MTsvc and TSPC_Serv_TS11 and {AMR}")
@default_contents(RADIO_RESOURCE)
@each("M", 1, 2, 3, 4)
@each_rate
def test_incoming_implicit_start_mode(ss: Simulator, M: int, K: int) -> None:
    """The MS lists its speech versions in CALL CONFIRMED, takes an AMR channel of M codec modes,
    and begins in the mode of the implicit rule (TS 44.018 9.1.2, 9.1.5; TS 45.009 3.4)."""
    call = call_for(ss, ChannelType.TCH_F, incoming=True)
    ss.page("1-4")
    ss.authenticate(5, 6, check_sres=True)
    ss.start_ciphering(7, 8)
    call.send_setup(10, signal=False)
    call.expect_call_confirmed(11, bearer_1=declared_speech_bearer(ss))
    if call.connects_immediately:
        call.expect("A12", cc.Connect)
        assign_amr_channel(ss, "A13-A14", kind=CHANNELS[K], codec_modes=M)
    else:
        assign_amr_channel(ss, "B12-B13", kind=CHANNELS[K], codec_modes=M)
        call.expect("B14", cc.Alerting)
        expect_ringing(ss, "B15")
        ss.user("B16", Answer())
        call.expect("B17", cc.Connect)
    ss.expect_speech_at_once(18)
    call.send(19, cc.ConnectAcknowledge())
    clear_from_user(call, "20-23", any_cause=True)
    ss.release_channel(24)


@case("26.16.3a", "AMR / incoming call, early assignment, signalled start mode", max_seconds=180)
@pics(f"TSPC_AddInfo_MTsvc and TSPC_Serv_TS11 and {AMR}")
@default_contents(RADIO_RESOURCE)
@each("M", 1, 2, 3, 4)
@each_rate
@also("start_mode", None, 0, 1, 2, only=lambda M, start_mode, **_: start_mode < M - 1)
def test_incoming_signalled_start_mode(
    ss: Simulator, M: int, K: int, start_mode: int | None
) -> None:
    """The MS lists its speech versions in CALL CONFIRMED, takes an AMR channel of M codec modes,
    and begins in the mode that is signalled (TS 44.018 9.1.2, 9.1.5; TS 45.009 3.4)."""
    start_mode = M - 1 if start_mode is None else start_mode
    call = call_for(ss, ChannelType.TCH_F, incoming=True)
    ss.page("1-4")
    ss.authenticate(5, 6, check_sres=True)
    ss.start_ciphering(7, 8)
    call.send_setup(10, signal=False)
    call.expect_call_confirmed(11, bearer_1=declared_speech_bearer(ss))
    if call.connects_immediately:
        call.expect("A12", cc.Connect)
        assign_amr_channel(ss, "A13-A14", kind=CHANNELS[K], codec_modes=M, start_mode=start_mode)
    else:
        assign_amr_channel(ss, "B12-B13", kind=CHANNELS[K], codec_modes=M, start_mode=start_mode)
        call.expect("B14", cc.Alerting)
        expect_ringing(ss, "B15")
        ss.user("B16", Answer())
        call.expect("B17", cc.Connect)
    ss.expect_speech_at_once(18)
    call.send(19, cc.ConnectAcknowledge())
    clear_from_user(call, "20-23", any_cause=True)
    ss.release_channel(24)


@case("26.16.6", "AMR / emergency call", max_seconds=180)
@pics(f"TSPC_Serv_TS12 and {AMR}")
@default_contents(RADIO_RESOURCE)
@each_rate
@pytest.mark.emergency
def test_emergency_call(ss: Simulator, K: int) -> None:
    """An emergency call is set up under the TMSI, and connected on an AMR channel in the codec mode
    that is signalled (TS 44.018 3.4.3.1, 3.4.6, 9.1.2, 9.1.5)."""
    call = new_emergency_call(ss)
    originate(ss, call, "1-4", identity=ss.tmsi, cksn=ss.cksn)
    ss.authenticate(5, 6, check_sres=True)
    ss.start_ciphering(7, 8)
    call.expect_setup(10, bearer_1=declared_speech_bearer(ss))
    call.send_call_proceeding(11)
    call.send(12, cc.Alerting())
    assign_amr_channel(ss, "13-14", kind=CHANNELS[K], codec_modes=4, start_mode=3)
    call.send(15, cc.Connect())
    call.expect(16, cc.ConnectAcknowledge)
    ss.expect_through_connected(17)
    clear_from_network(call, "18-20")
    ss.release_channel(21)


def with_raised_thresholds(old: MultiRateConfiguration) -> MultiRateConfiguration:
    """The same codec modes with other thresholds, and no start mode."""
    raised = tuple((threshold + 2, hysteresis) for threshold, hysteresis in old.thresholds)
    return replace(old, thresholds=raised, start_mode=None)


def modify_amr_modes(ss: Simulator, kind: ChannelType) -> None:
    """The sequence of 26.16.10.1 and 26.16.10.2, which differ only in the channel."""
    ss.page("1-4", channel=ss.free_channel(kind))
    ss.authenticate(5, 6, check_sres=True)
    ss.start_ciphering(7, 8)
    with ss.connection_kept():
        first = other_multirate_configuration(ss, kind, signalled=False)
        ss.modify_mode(10, 11, ChannelMode.SPEECH_3, multirate=first)
        ss.expect_mode(11)
        second = other_multirate_configuration(ss, kind, signalled=True)
        ss.modify_mode(12, 13, ChannelMode.SPEECH_3, multirate=second)
        ss.expect_mode(13)
        third = with_raised_thresholds(second)
        ss.modify_mode(14, 15, ChannelMode.SPEECH_3, multirate=third)
        ss.expect_mode(15, initial=False)
        fourth = replace(third, start_mode=0 if second.start_mode else 3)
        ss.modify_mode(16, 17, ChannelMode.SPEECH_3, multirate=fourth)
        ss.expect_mode(17)
    ss.release_channel(18)


@case("26.16.10.1", "AMR / channel mode modify, full rate")
@pics(AMR)
@default_contents(RADIO_RESOURCE)
def test_mode_modify_full_rate(ss: Simulator) -> None:
    """On a TCH/F the MS acknowledges each new AMR mode, and switches to it (TS 44.018 3.4.6.1.1,
    3.4.6.1.2)."""
    modify_amr_modes(ss, ChannelType.TCH_F)


@case("26.16.10.2", "AMR / channel mode modify, half rate")
@pics(HALF_RATE_AMR)
@default_contents(RADIO_RESOURCE)
def test_mode_modify_half_rate(ss: Simulator) -> None:
    """On a TCH/H the MS acknowledges each new AMR mode, and switches to it (TS 44.018 3.4.6.1.1,
    3.4.6.1.2)."""
    modify_amr_modes(ss, ChannelType.TCH_H)
