"""TS 51.010-1 26.7.6: network identity and time zone."""

from datetime import UTC, datetime, timedelta, timezone
from functools import partial

import pytest

from pytest_gsmconf.cases import (
    Simulator,
    Step,
    case,
    cells,
    default_contents,
    pics,
    preamble,
    rows,
)
from pytest_gsmconf.cases.mobility import (
    MOBILITY,
    accept_location_update,
    areas,
    encode_time,
    encode_zone,
    expect_location_update,
    shut_down,
)
from pytest_gsmconf.codec import mm
from pytest_gsmconf.mmi import LocalTime, SummerTime, SwitchOff, TimeZone

pytestmark = pytest.mark.mm

# The table names no type. TS 24.008 4.4.3 gives the first, and the default contents the second.
AT_SWITCH_ON = (mm.UpdatingType.IMSI_ATTACH, mm.UpdatingType.NORMAL)
CAMPING_SECONDS = 20


def inform_of_time(
    ss: Simulator,
    step: Step,
    *,
    utc: datetime,
    zone_hours: int,
    summer_hours: int,
    with_local_zone: bool = False,
) -> None:
    """The nine rows that the table repeats. `zone_hours` includes the `summer_hours`."""
    on, request, challenge, response, inform, accept, check, off, detach = rows(step, 9)
    uses_time = "TSPC_NITZ_Universal_Time" in ss.profile
    offset = timedelta(hours=zone_hours)
    local = utc.astimezone(timezone(offset))
    information = mm.MmInformation(
        local_zone=encode_zone(offset) if with_local_zone else None,
        universal_time=encode_time(local),
        daylight_saving=bytes([summer_hours]) if summer_hours else None,
    )
    ss.power_up(on)
    expect_location_update(ss, request, types=AT_SWITCH_ON)
    ss.authenticate(challenge, response)
    ss.send(inform, information)
    accept_location_update(ss, accept)
    if uses_time:
        ss.expect_sign(check, LocalTime(local.replace(tzinfo=None)))
    if uses_time or (with_local_zone and "TSPC_NITZ_Time_Zone" in ss.profile):
        ss.expect_sign(check, TimeZone(zone_hours))
    if "TSPC_NITZ_DST" in ss.profile:
        ss.expect_sign(check, SummerTime(summer_hours))
    ss.await_idle(CAMPING_SECONDS)  # an MS that has not camped again cannot detach
    switched_off = ss.power_down(off) == SwitchOff()
    ss.expect_detach(detach, optional=not switched_off)


@case("26.7.6.1.1", "NITZ / CS location update / time zone, time and DST handling", max_seconds=600)
@pics("TSPC_NITZ_DST or TSPC_NITZ_Universal_Time or TSPC_NITZ_Time_Zone")
@cells(partial(areas, names="A", attach=True))
@preamble(shut_down)
@default_contents(MOBILITY)
def test_time_and_zone(ss: Simulator) -> None:
    """The MS takes the time, the zone and the summer time that MM INFORMATION brings during an
    update, as far as it uses them (TS 22.042 4; TS 23.040 9.2.3.11; TS 24.008 9.4.19.4, 4.3.6).
    """
    utc = datetime(datetime.now(UTC).year, 5, 15, 6, 25, tzinfo=UTC)
    inform_of_time(ss, "1-9", utc=utc, zone_hours=0, summer_hours=0, with_local_zone=True)
    inform_of_time(ss, "10-18", utc=utc, zone_hours=1, summer_hours=1)
    inform_of_time(ss, "19-27", utc=utc, zone_hours=-4, summer_hours=1)
    inform_of_time(ss, "28-36", utc=utc, zone_hours=-7, summer_hours=1)
    inform_of_time(ss, "37-45", utc=utc, zone_hours=-7, summer_hours=0)
