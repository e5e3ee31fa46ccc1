"""26.16.4 and 26.16.4a: an outgoing AMR call. M counts the codec modes; K = 2 is half rate."""

import pytest

from pytest_gsmconf.cases import (
    RADIO_RESOURCE,
    Call,
    Service,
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
    declared_speech_bearer,
    expect_alerting,
    originate,
    send_alerting,
)
from pytest_gsmconf.codec import cc
from pytest_gsmconf.codec.rr_elements import ChannelType

pytestmark = pytest.mark.amr

AMR = "TSPC_AddInfo_MOsvc and TSPC_Serv_TS11 and TSPC_AddInfo_Full_rate_version_3"
CHANNELS = {1: ChannelType.TCH_F, 2: ChannelType.TCH_H}
CODEC_MODES = {1: 8, 2: 6}


def expect_required_alerting(ss: Simulator, step: int) -> None:
    """Unlike 26.16.7, these cases do not exempt an MS that has no alerting indication."""
    expect_alerting(ss, step)
    if "TSPC_AddInfo_AlertInd" not in ss.profile:
        ss.cannot_see("the table requires an alerting indication, and TSPC_AddInfo_AlertInd is no")


@case("26.16.4", "AMR / outgoing call, late assignment, signalled start mode", max_seconds=180)
@pics(AMR)
@default_contents(RADIO_RESOURCE)
@each("M", 1, 2, 3, 4)
@each("K", 1, when("TSPC_AddInfo_Half_rate_version_3", 2))
@also("start_mode", None, 0, 1, 2, only=lambda M, start_mode, **_: start_mode < M - 1)
@also(
    "codec_mode",
    None,
    *range(8),
    only=lambda M, K, codec_mode, **_: M == 1 and codec_mode < CODEC_MODES[K],
)
def test_signalled_start_mode(
    ss: Simulator, M: int, K: int, start_mode: int | None, codec_mode: int | None
) -> None:
    """SETUP lists every speech version of the MS. The MS completes an assignment to AMR, and starts
    in the codec mode that the command names (TS 44.018 9.1.5; TS 05.09 3.4).

    Each place in the set, and each codec mode, is the initial one in a test item.
    """
    start_mode = M - 1 if start_mode is None else start_mode
    call = Call(ss, Service.TS11)
    originate(ss, call, "1-4")
    ss.authenticate(5, 6, check_sres=True)
    ss.start_ciphering(7, 8)
    call.expect_setup(10, bearer_1=declared_speech_bearer(ss))
    call.send_call_proceeding(11)
    send_alerting(ss, call, 12)
    expect_required_alerting(ss, 13)
    assign_amr_channel(
        ss, "14-15", kind=CHANNELS[K], codec_modes=M, start_mode=start_mode, lowest=codec_mode
    )
    call.send(16, cc.Connect())
    ss.expect_through_connected(17)
    call.expect(18, cc.ConnectAcknowledge)


@case("26.16.4a", "AMR / outgoing call, late assignment, implicit start mode", max_seconds=180)
@pics(AMR)
@default_contents(RADIO_RESOURCE)
@each("M", 1, 2, 3, 4)
@each("K", 1, when("TSPC_AddInfo_Half_rate_version_3", 2))
def test_implicit_start_mode(ss: Simulator, M: int, K: int) -> None:
    """SETUP lists every speech version of the MS. After an assignment to AMR that names no start
    mode, the MS starts in the lowest mode of the set, or in the second lowest of four
    (TS 44.018 9.1.5; TS 05.09 3.4).
    """
    call = Call(ss, Service.TS11)
    originate(ss, call, "1-4")
    ss.authenticate(5, 6, check_sres=True)
    ss.start_ciphering(7, 8)
    call.expect_setup(10, bearer_1=declared_speech_bearer(ss))
    call.send_call_proceeding(12)
    send_alerting(ss, call, 13)
    expect_required_alerting(ss, 14)
    assign_amr_channel(ss, "15-16", kind=CHANNELS[K], codec_modes=M)
    call.send(17, cc.Connect())
    ss.expect_through_connected(18)
    call.expect(19, cc.ConnectAcknowledge)
