"""TS 51.010-1 26.7.4.5.5: PLMN selection among the bands of two ITU regions."""

import pytest

from pytest_gsmconf.cases import Simulator, case, default_contents, pics, preamble
from pytest_gsmconf.cases.mobility import (
    MOBILITY,
    OFF,
    Registration,
    accept_location_update,
    await_channel_request,
    expect_location_update,
    expect_no_access,
    off_among_regions,
    peek_access,
    reject_location_update,
    select_automatically,
    select_manually,
    set_levels,
    shut_down,
)
from pytest_gsmconf.codec.mm import RejectCause, UpdatingType

pytestmark = pytest.mark.mm

BOTH_REGIONS = (
    "(TSPC_Type_GSM_P_Band or TSPC_Type_GSM_E_Band or TSPC_Type_DCS_Band)"
    " and (TSPC_Type_GSM_850_Band or TSPC_Type_PCS_Band)"
)
LEVELS = {"2": 53, "3": 63, "4": 63, "5": 63}  # -60 dBm and -50 dBm
# The SIM's search period and its tolerance. It also serves where the text gives no time.
PERIOD = 6 * 66
# An MS that has not taken the acceptance tries again after T3211.
RETRY = 30


def last_on_plmn_2(ss: Simulator) -> None:
    off_among_regions(ss, "2", "345")


def last_at_home(ss: Simulator) -> None:
    off_among_regions(ss, "1", "2345")


def activate(ss: Simulator, step: str, *, cells: str) -> None:
    set_levels(ss, step, **{name: LEVELS[name] for name in cells})


def expect_attempt(ss: Simulator, step: str, *, cell: str, seconds: float = PERIOD) -> None:
    """The requirements name the cell, but no contents of LOCATION UPDATING REQUEST."""
    ss.serve_from(cell)
    expect_location_update(
        ss, step, types=UpdatingType, registration=Registration.UNCHECKED, seconds=seconds
    )


def expect_registration(ss: Simulator, step: str, *, cell: str, seconds: float = PERIOD) -> None:
    expect_attempt(ss, step, cell=cell, seconds=seconds)
    accept_location_update(ss, step)


def expect_to_stay(ss: Simulator, step: str, *, seconds: float = RETRY) -> None:
    """A further update must be on the serving cell, and show that the MS is registered there."""
    end, area = ss.air_time + seconds, ss.cell.location_area
    while ss.air_time < end and peek_access(ss, step, seconds=end - ss.air_time):
        expect_location_update(
            ss, step, types=UpdatingType, registration=Registration.UNCHECKED, location_area=area
        )
        accept_location_update(ss, step)


@case(
    "26.7.4.5.5.1",
    "Higher priority PLMN / automatic PLMN selection mode / normal service",
    max_seconds=1200,
)
@pics(BOTH_REGIONS)
@preamble(last_on_plmn_2)
@default_contents(MOBILITY)
@pytest.mark.long
@pytest.mark.timer
def test_normal_service(ss: Simulator) -> None:
    """The MS begins on its registered PLMN, and then takes the best one of the SIM's selector, in
    whichever band (TS 23.122 4.4.3.1, 4.5.2, 4.4.3.3.1).
    """
    activate(ss, "a", cells="234")
    switched_on = ss.power_up("b")
    expect_registration(ss, "c", cell="2")
    await_channel_request(ss, "d", earliest=2 * 54, latest=PERIOD, since=switched_on)
    expect_registration(ss, "d", cell="4", seconds=0)
    activate(ss, "e", cells="5")
    set_levels(ss, "e", **{"4": OFF})
    expect_registration(ss, "f", cell="5")
    expect_to_stay(ss, "f")


@case(
    "26.7.4.5.5.2",
    "Higher priority PLMN / automatic PLMN selection mode / limited service",
    max_seconds=600,
)
@pics(BOTH_REGIONS)
@preamble(last_on_plmn_2)
@default_contents(MOBILITY)
def test_limited_service(ss: Simulator) -> None:
    """Refused by its registered PLMN, the MS takes the best one of the SIM's selector, in
    whichever band (TS 23.122 3.1, 4.3.3, 4.4.3.1, 3.5).
    """
    activate(ss, "a", cells="234")
    ss.power_up("b")
    expect_attempt(ss, "c", cell="2")
    reject_location_update(ss, "d", cause=RejectCause.PLMN_NOT_ALLOWED)
    expect_registration(ss, "e", cell="4", seconds=2 * 60)
    expect_to_stay(ss, "e", seconds=2 * 60)


@case(
    "26.7.4.5.5.3",
    "Higher priority PLMN / automatic PLMN selection mode / recovery from lack of service",
    max_seconds=1500,
)
@pics(BOTH_REGIONS)
@preamble(last_on_plmn_2)
@default_contents(MOBILITY)
@pytest.mark.long
def test_lack_of_service(ss: Simulator) -> None:
    """When coverage returns without its registered PLMN, the MS takes the best one of the SIM's
    selector, at once or at its next search (TS 23.122 4.4.3.1).
    """
    activate(ss, "a", cells="2")
    ss.power_up("b")
    expect_registration(ss, "c", cell="2")
    ss.wait("d", seconds=3 * 60)
    set_levels(ss, "d", **{"2": OFF})
    ss.wait("e", seconds=2 * 60)
    activate(ss, "e", cells="34")
    first = peek_access(ss, "f", seconds=PERIOD)
    if first == "3":
        expect_registration(ss, "f", cell="3", seconds=0)
    expect_registration(ss, "f", cell="4", seconds=PERIOD if first == "3" else 0)
    expect_to_stay(ss, "f")


@case("26.7.4.5.5.4", "User selection / manual PLMN selection mode", max_seconds=1200)
@pics(BOTH_REGIONS)
@preamble(last_at_home)
@default_contents(MOBILITY)
def test_manual_mode(ss: Simulator) -> None:
    """In manual mode the MS registers only where the user says, in whichever band. Back in
    automatic mode it takes the best PLMN (TS 23.122 4.4.3.1.2, 4.4.3.2.1).
    """
    stays_on = "TSPC_AddInfo_AutoAutoMode" in ss.profile
    a = "a2" if stays_on else "a1"
    ss.power_up(a)
    expect_registration(ss, a, cell="1")
    select_manually(ss, a)
    ss.wait(a, seconds=30)
    if not stays_on:
        shut_down(ss, a)
    set_levels(ss, "b", **{"1": OFF})
    activate(ss, "b", cells="2345")
    if not stays_on:
        ss.power_up("c")
    expect_no_access(ss, "c", seconds=max(2 * 60, ss.pixit.startup_seconds))
    select_manually(ss, "d", "4")
    expect_registration(ss, "d", cell="4")
    select_automatically(ss, "e")
    expect_registration(ss, "f", cell="5")
    expect_to_stay(ss, "f")
