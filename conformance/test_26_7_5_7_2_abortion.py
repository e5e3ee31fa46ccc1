"""TS 51.010-1 26.7.5.7.2: the abortion of several MM connections."""

from functools import partial

import pytest

from pytest_gsmconf.cases import (
    PRESENT,
    Call,
    Simulator,
    State,
    Transaction,
    case,
    cells,
    default_contents,
    pics,
    preamble,
)
from pytest_gsmconf.cases.mobility import (
    MOBILITY,
    accept_location_update,
    areas,
    expect_no_message,
    expect_no_request,
    expect_periodic_location_update,
    request_supplementary_service,
)
from pytest_gsmconf.cases.procedures import incoming_call
from pytest_gsmconf.codec import mm, supplementary

pytestmark = [pytest.mark.mm, pytest.mark.long, pytest.mark.timer]


def in_incoming_call(ss: Simulator) -> Call:
    return incoming_call(ss, State.U10, 1)


@case(
    "26.7.5.7.2", "MM connection / abortion by the network / cause not equal to #6", max_seconds=900
)
@pics("TSPC_AddInfo_NonCallSS and TSPC_AddInfo_MTsvc")
@cells(partial(areas, names="A", minutes=6))
@preamble(in_incoming_call)
@default_contents(MOBILITY)
def test_abort_network_failure(ss: Simulator, call: Call) -> None:
    """ABORT with cause #17 ends a call and a supplementary service without a word from the MS,
    which keeps its TMSI (TS 24.008 4.3.5).
    """
    request_supplementary_service(ss, 1, 2)
    ss.send(3, mm.CmServiceAccept())
    Transaction(ss).expect_first(4, supplementary.Register, facility=PRESENT)
    ss.send(5, mm.Abort(cause=mm.RejectCause.NETWORK_FAILURE))
    expect_no_request(ss, 6, seconds=0.5)  # an unsolicited request may have crossed ABORT
    expect_no_message(ss, 6, seconds=4.5)
    call.expect_ended(6)  # or an MS that ignores ABORT would pass
    ss.release_channel(7)
    expect_periodic_location_update(ss, "8-10", minutes=6)
    accept_location_update(ss, "11-12")
