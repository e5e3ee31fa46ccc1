"""TS 34.123-1 10.3: user-to-user signalling."""

import pytest

from pytest_gsmconf.cases import NORMAL_CLEARING, case, pics, utran
from pytest_gsmconf.cases.umts import UtranSimulator, utran_incoming_call
from pytest_gsmconf.codec import cc
from pytest_gsmconf.codec.cc_elements import UserUser

pytestmark = pytest.mark.uus

TAKES_CALLS = "pc_CS and pc_MT_Serv and not pc_OnlyEmergency"


@case("10.3", "User-to-user signalling", max_seconds=120)
@utran
@pics(TAKES_CALLS)
def test_user_user_element(ss: UtranSimulator) -> None:
    """User-user information disturbs neither the set-up nor the clearing of a call (TS 24.008
    9.3.7, 9.3.23.1, 10.5.4.25).
    """
    with ss.as_step(1):
        call = utran_incoming_call(ss, user_user=UserUser(ss.pixit.uus_setup_text.encode()))
    ss.wait_through_connected(2, 30)
    farewell = UserUser(ss.pixit.uus_disconnect_text.encode())
    call.send(3, cc.Disconnect(cause=NORMAL_CLEARING, user_user=farewell))
    call.expect(4, cc.Release)
    call.send(5, cc.ReleaseComplete())
    ss.release_connection(6)
