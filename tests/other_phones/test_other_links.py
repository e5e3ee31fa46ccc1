"""The access filter passes on SAPI 3 and the SACCH of the MS under test, and of no other phone."""

import pytest

from pytest_gsmconf.bts.access_filter import AccessFilter
from pytest_gsmconf.codec import encode, mm
from pytest_gsmconf.codec.common import IdentityType, MobileIdentity
from pytest_gsmconf.codec.lapdm import Frame, FrameType
from pytest_gsmconf.radio.links import MAIN_LINK, SACCH_LINK, LinkId
from tests.own_bts.bench import CELL, Bench

IMSI = "001010123456063"


@pytest.mark.parametrize(
    ("imsi", "links"), [(IMSI, [SACCH_LINK, MAIN_LINK, LinkId(3)]), ("262420000000001", [])]
)
def test_only_the_main_link_says_whose_connection_it_is(imsi, links):
    bench = Bench()
    access_filter = AccessFilter(bench.station, bench.clock)
    access_filter.expect_ms(IMSI, lambda: None)
    access_filter.switch_on((CELL,), bench.uplinks.append, bench.packets.append)
    bench.phy.cells[0].user.burst_received(0, 0)
    bench.wait(0.1)
    [bench.phy_channel] = bench.phy.cells[0].channels
    bench.hear(Frame(FrameType.UI, 0, information=b"\x06\x15" + bytes(16)), SACCH_LINK)
    identity = MobileIdentity(IdentityType.IMSI, imsi)
    first = b"\x05\x01\x33" + encode(mm.IdentityResponse(identity=identity))[2:]  # IMSI DETACH
    bench.hear(Frame(FrameType.SABM, 0, True, information=first))
    bench.hear(Frame(FrameType.SABM, 0, True), LinkId(3))
    for answer in [each.answer for each in bench.uplinks if each.answer]:
        answer.admit()
    assert [each.link for each in bench.uplinks if each.channel] == links
