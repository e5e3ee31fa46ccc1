"""26.9.2 to 26.9.5: whole calls, with early and with late assignment, at each channel rate."""

import pytest

from pytest_gsmconf.cases import (
    STRUCTURED_PROCEDURES,
    Call,
    Simulator,
    case,
    default_contents,
    each,
    pics,
    when,
)
from pytest_gsmconf.cases.procedures import (
    call_for,
    clear_from_network,
    clear_from_user,
    expect_alerting,
    expect_default_confirmation,
    expect_ringing,
    mode_on,
    originate,
    send_alerting,
)
from pytest_gsmconf.codec import cc
from pytest_gsmconf.codec.rr_elements import (
    ChannelType,
)
from pytest_gsmconf.mmi import Answer, CalledNumber

pytestmark = pytest.mark.structured

# 26.9.1 asks for telephony, or else for a teleservice that is not a dual one.
TELESERVICE = "(TSPC_Serv_TS11 or TSPC_Serv_TS62)"
HALF_RATE = "TSPC_Serv_TS11 and TSPC_AddInfo_Half_rate_version_1"
CHANNELS = {"full": ChannelType.TCH_F, "half": ChannelType.TCH_H}
each_rate = each("rate", "full", when(HALF_RATE, "half"))


def assign(ss: Simulator, call: Call, command: int | str, complete: int | str, rate: str) -> None:
    kind = CHANNELS[rate]
    ss.assign(command, complete, mode_on(call, kind), channel=ss.free_channel(kind))


def set_up_to_proceeding(ss: Simulator, rate: str) -> Call:
    """Steps 1 to 12 of the outgoing calls."""
    call = call_for(ss, CHANNELS[rate])
    originate(ss, call, 1, 3, 4, 5)
    ss.authenticate(6, 7, check_sres=True)
    ss.start_ciphering(8, 9)
    call.expect_setup(11)
    call.send_call_proceeding(12)
    return call


def set_up_to_confirmed(ss: Simulator, rate: str, *, signal: bool) -> Call:
    """Steps 1 to 11 of the incoming calls."""
    call = call_for(ss, CHANNELS[rate], incoming=True)
    ss.page(1, 2, 3, 4)
    ss.authenticate(5, 6, check_sres=True)
    ss.start_ciphering(7, 8)
    call.send_setup(10, signal=signal)
    expect_default_confirmation(ss, call, 11)
    return call


def acknowledge_connect(ss: Simulator, call: Call) -> None:
    """Steps 18 to 20 of the incoming calls."""
    if call.is_speech:
        ss.expect_speech_at_once(18)
    call.send(19, cc.ConnectAcknowledge())
    if not call.is_speech:
        ss.expect_through_connected(20)


@case("26.9.2", "Structured procedures / outgoing call, early assignment", max_seconds=60)
@pics(f"TSPC_AddInfo_MOsvc and {TELESERVICE}")
@default_contents(STRUCTURED_PROCEDURES)
@each_rate
def test_outgoing_early(ss: Simulator, rate: str) -> None:
    """The MS shows the number as TS 02.07 asks, sets the call up, connects the user on CONNECT,
    and follows the network in clearing it (TS 44.018 3.3.1.1, 3.4.13.1; TS 24.008
    5.2.1.1, 5.2.1.6, 5.4.4)."""
    call = set_up_to_proceeding(ss, rate)
    if "TSPC_Feat_DCN" in ss.profile:  # only now, so that the access is answered in time
        ss.expect_sign(2, CalledNumber(call.dial.number))
    assign(ss, call, 13, 14, rate)
    send_alerting(ss, call, 15)
    if call.is_speech:
        expect_alerting(ss, 16)
    call.send(17, cc.Connect())
    call.expect(18, cc.ConnectAcknowledge)
    ss.expect_through_connected(19)
    clear_from_network(call, 20, 21, 22)
    ss.release_channel(23)


@case("26.9.3", "Structured procedures / outgoing call, late assignment")
@pics(f"TSPC_AddInfo_MOsvc and {TELESERVICE}")
@default_contents(STRUCTURED_PROCEDURES)
@each_rate
def test_outgoing_late(ss: Simulator, rate: str) -> None:
    """The MS takes a traffic channel after ALERTING, and connects the user on CONNECT
    (TS 44.018 3.3.1.1, 3.4.3.1, 3.4.3.2; TS 24.008 5.2.1.6)."""
    call = set_up_to_proceeding(ss, rate)
    send_alerting(ss, call, 13)
    if call.is_speech:
        expect_alerting(ss, 14)
    assign(ss, call, 15, 16, rate)
    call.send(17, cc.Connect())
    call.expect(18, cc.ConnectAcknowledge)
    ss.expect_through_connected(19)


@case("26.9.4", "Structured procedures / incoming call, early assignment", max_seconds=60)
@pics(f"TSPC_AddInfo_MTsvc and {TELESERVICE}")
@default_contents(STRUCTURED_PROCEDURES)
@each_rate
def test_incoming_early(ss: Simulator, rate: str) -> None:
    """The MS confirms a call that has no signal element, alerts once it has a traffic channel,
    connects the user, and clears when they hang up (TS 24.008 5.2.2.3.1, 5.2.2.3.2, 5.2.2.5,
    5.2.2.6, 5.2.2.9, 5.4; TS 44.018 3.4.3.1)."""
    call = set_up_to_confirmed(ss, rate, signal=False)
    if call.connects_immediately:
        call.expect("A12", cc.Connect)
        assign(ss, call, "A13", "A14", rate)
    else:
        assign(ss, call, "B12", "B13", rate)
        call.expect("B14", cc.Alerting)
        expect_ringing(ss, "B15")
        ss.user("B16", Answer())
        call.expect("B17", cc.Connect)
    acknowledge_connect(ss, call)
    clear_from_user(call, 21, 22, 23, 24)
    ss.release_channel(25)


@case("26.9.5", "Structured procedures / incoming call, late assignment", max_seconds=40)
@pics(f"TSPC_AddInfo_MTsvc and {TELESERVICE}")
@default_contents(STRUCTURED_PROCEDURES)
@each_rate
def test_incoming_late(ss: Simulator, rate: str) -> None:
    """The MS alerts and answers without a traffic channel, and connects the user once it has one
    (TS 24.008 5.2.2.3.1, 5.2.2.3.2, 5.2.2.5, 5.2.2.9; TS 44.018 3.4.3.1)."""
    call = set_up_to_confirmed(ss, rate, signal=True)
    if call.connects_immediately:
        call.expect("A12", cc.Connect)
    else:
        call.expect("B12", cc.Alerting)
        expect_ringing(ss, "B13")
        ss.user("B14", Answer())
        call.expect("B15", cc.Connect)
    assign(ss, call, 16, 17, rate)
    acknowledge_connect(ss, call)
