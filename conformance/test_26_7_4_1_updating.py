"""TS 51.010-1 26.7.4.1 and 26.7.4.2: location updating, accepted and rejected."""

from dataclasses import replace
from functools import partial

import pytest

from pytest_gsmconf.cases import (
    Simulator,
    Step,
    case,
    cells,
    default_contents,
    each,
    preamble,
    rows,
    when,
)
from pytest_gsmconf.cases.layouts import Band, Cell, Si2ter
from pytest_gsmconf.cases.mobility import (
    MOBILITY,
    OFF,
    Registration,
    accept_location_update,
    accept_with_new_tmsi,
    areas,
    authenticate_and_accept,
    await_channel_request,
    barring_plmn,
    expect_location_update,
    expect_no_access,
    expect_no_access_for_call,
    expect_no_detach,
    expect_no_paging_response,
    home_plmn,
    in_manual_mode,
    make_emergency_call,
    move_to,
    peek_access,
    reject_location_update,
    restarted,
    select_automatically,
    select_manually,
    set_levels,
    shut_down,
    visited_plmn,
)
from pytest_gsmconf.codec.common import IdentityType
from pytest_gsmconf.codec.mm import RejectCause, UpdatingType
from pytest_gsmconf.mmi import BenchError

pytestmark = pytest.mark.mm

TWO_AREAS = partial(areas, names="AB", attach=True, minutes=6)


def send_2ter(ss: Simulator) -> None:
    band = ss.profile.band
    if band.is_high:
        of_a, of_b = (43, 85), (44, 86)
    elif band.name in ("900", "450", "480"):
        of_a, of_b = (520, 870), (590, 810)
    else:
        of_a, of_b = (520, 800), (590, 780)
    ss.configure(1, "SI 2ter with L2 pseudo length 18", "A", si2ter=Si2ter(of_a, 18))
    ss.configure(1, "SI 2ter with L2 pseudo length 0", "B", si2ter=Si2ter(of_b, 0))
    ss.wait(2, seconds=35)


@case("26.7.4.1", "Location updating / accepted", max_seconds=240)
@cells(TWO_AREAS)
@default_contents(MOBILITY)
@each("test", 1, 2)
def test_accepted(ss: Simulator, test: int) -> None:
    """The MS takes a new TMSI from LOCATION UPDATING ACCEPT, keeps its own if there is none, and
    deletes it for the IMSI (TS 24.008 4.4.4.6).
    """
    if test == 2:
        with ss.initial_conditions():
            send_2ter(ss)
    move_to(ss, 1, "B")
    expect_location_update(ss, "2-4")
    accept_with_new_tmsi(ss, "5-7")
    ss.page("8-11")
    ss.release_channel(12)
    move_to(ss, 13, "A")
    expect_location_update(ss, "14-16")
    accept_location_update(ss, "17-18")
    ss.page("19-22")
    ss.release_channel(23)
    move_to(ss, 24, "B")
    expect_location_update(ss, "25-27")
    old_tmsi = ss.tmsi
    accept_location_update(ss, "28-29", identity=ss.imsi)
    expect_no_paging_response(ss, "30-31", identity=old_tmsi, seconds=5)
    ss.page("32-35", by=ss.imsi)
    ss.release_channel(36)


@case("26.7.4.2.1", "Location updating / rejected / IMSI invalid", max_seconds=2100)
@cells(TWO_AREAS)
@preamble(restarted)
@default_contents(MOBILITY)
@each("k", 1, 2, 3)
@pytest.mark.long
def test_imsi_invalid(ss: Simulator, k: int) -> None:
    """After cause #2, #3 or #6 the MS makes only emergency calls, by its IMEI, and has lost its
    registration (TS 24.008 4.4.4.7).
    """
    causes = (RejectCause.IMSI_UNKNOWN_IN_HLR, RejectCause.ILLEGAL_MS, RejectCause.ILLEGAL_ME)
    tmsi = ss.tmsi
    move_to(ss, 1, "B")
    expect_location_update(ss, "2-4")
    reject_location_update(ss, "5-6", cause=causes[k - 1])
    move_to(ss, 7, "A")
    expect_no_access(ss, 10, seconds=7 * 60)  # includes steps 8 and 9
    expect_no_paging_response(ss, "11-12", identity=ss.imsi)
    expect_no_paging_response(ss, "13-14", identity=tmsi)
    expect_no_access_for_call(ss, "15-16")
    make_emergency_call(ss, "17-24", identity=IdentityType.IMEI)
    ss.power_down(25, by_sim=True)
    expect_no_detach(ss, 26)
    ss.power_up(27)
    expect_location_update(ss, "28-30", registration=Registration.DELETED)
    authenticate_and_accept(ss, "31-35")  # the table numbers its last two rows 32 and 33 again


def two_networks(band: Band) -> tuple[Cell, ...]:
    _, *others = areas(band, "CAB", attach=True, minutes=6, plmn=barring_plmn(band))
    return *areas(band, "C"), *(replace(each, level=OFF) for each in others)


@case("26.7.4.2.2", "Location updating / rejected / PLMN not allowed", max_seconds=720)
@cells(two_networks)
@preamble(in_manual_mode)
@default_contents(MOBILITY)
@each("test", 1, 2)
@pytest.mark.long
def test_plmn_not_allowed(ss: Simulator, test: int) -> None:
    """After cause #11 the MS makes only emergency calls in that PLMN, by its IMSI, until the user
    chooses it or another is found (TS 24.008 4.4.4.7, 10.5.1.4).
    """
    shut_down(ss, 1)
    set_levels(ss, 2, A=53, B=63, C=OFF)
    ss.serve_from("B")
    ss.power_up(3)
    if not peek_access(ss, 3, seconds=ss.pixit.startup_seconds):  # it may start in automatic mode
        select_manually(ss, 3 if test == 1 else "3a")
    expect_location_update(ss, "4-6")
    reject_location_update(ss, "7-8", cause=RejectCause.PLMN_NOT_ALLOWED)
    if test == 1:
        plmn_stays_forbidden(ss)
    else:
        user_selects_the_forbidden_plmn(ss)


def plmn_stays_forbidden(ss: Simulator) -> None:
    """The rest of test 1."""
    expect_no_access(ss, 10, seconds=7 * 60)  # includes step 9
    ss.power_down(11, by_sim=True)
    expect_no_detach(ss, 12)
    ss.power_up(13)
    expect_no_access(ss, 14, seconds=3)
    move_to(ss, 15, "A")
    expect_no_access(ss, 16, seconds=60)
    make_emergency_call(ss, "17-24", identity=IdentityType.IMSI)
    expect_no_access_for_call(ss, "25-26")
    ss.power_down(27)
    expect_no_detach(ss, 27)  # requirement 1.2; step 11 may have removed the SIM instead
    set_levels(ss, 28, A=OFF, B=OFF, C=63)
    ss.serve_from("C")
    ss.power_up(29)
    select_automatically(ss, 29)
    expect_location_update(ss, "30-32", registration=Registration.DELETED)
    accept_with_new_tmsi(ss, "33-35")


def user_selects_the_forbidden_plmn(ss: Simulator) -> None:
    """The rest of test 2."""
    select_manually(ss, 9)
    expect_location_update(ss, "10-12", registration=Registration.DELETED)
    ss.release_channel(13)
    shut_down(ss, 14)
    set_levels(ss, 15, A=OFF, B=OFF, C=63)
    ss.serve_from("C")
    ss.power_up(16)
    select_automatically(ss, 16)
    expect_location_update(ss, "17-19", registration=Registration.DELETED)
    accept_with_new_tmsi(ss, "20-22")


@case("26.7.4.2.3", "Location updating / rejected / location area not allowed", max_seconds=720)
@cells(TWO_AREAS)
@preamble(restarted)
@default_contents(MOBILITY)
@pytest.mark.long
def test_area_not_allowed(ss: Simulator) -> None:
    """After cause #12 the MS makes only emergency calls in that area, until it is switched off or
    enters another (TS 24.008 4.4.4.7).
    """
    tmsi = ss.tmsi
    move_to(ss, 1, "B")
    expect_location_update(ss, "2-4")
    reject_location_update(ss, "5-6", cause=RejectCause.LOCATION_AREA_NOT_ALLOWED)
    expect_no_access(ss, 8, seconds=7 * 60)  # includes step 7
    expect_no_paging_response(ss, "9-10", identity=tmsi)
    expect_no_access_for_call(ss, "11-12")
    make_emergency_call(ss, "13-20")
    ss.power_down(21)
    expect_no_detach(ss, 22)
    ss.power_up(23)
    expect_location_update(ss, "24-26", registration=Registration.DELETED)
    reject_location_update(ss, "27-28", cause=RejectCause.LOCATION_AREA_NOT_ALLOWED)
    move_to(ss, 29, "A")
    expect_location_update(ss, "30-32", registration=Registration.DELETED)
    authenticate_and_accept(ss, "33-37")


def visited_areas(band: Band) -> tuple[Cell, ...]:
    """Cell C is for procedure 4, which first brings the MS to cell A."""
    b, a, c = areas(band, "BAC", attach=True, minutes=6, plmn=visited_plmn(band))
    return b, a, replace(c, level=OFF)


def reject_roaming(ss: Simulator, step: Step, *, cell: str, is_first: bool = False) -> None:
    """Five rows: the MS asks for a location update on `cell`, and is rejected with cause #13.

    Releases differ in what the MS deletes for this cause, so the registration is checked only
    in the request that `is_first`.
    """
    request, assignment, first, reject, release = rows(step, 5)
    ss.serve_from(cell)
    known = Registration.VALID if is_first else Registration.UNCHECKED
    expect_location_update(ss, (request, assignment, first), registration=known)
    reject_location_update(ss, (reject, release), cause=RejectCause.ROAMING_NOT_ALLOWED)


def list_is_emptied(ss: Simulator, *, by_sim: bool) -> None:
    """Procedure 1, and with `by_sim` procedure 5."""
    move_to(ss, 1, "A", old_suits=False)
    reject_roaming(ss, "2-6", cell="A", is_first=True)
    expect_no_access(ss, 8, seconds=7 * 60)  # includes step 7
    ss.power_down(9, by_sim=by_sim)
    expect_no_detach(ss, 9)
    ss.power_up(10)
    expect_location_update(ss, "11-13", registration=Registration.UNCHECKED)
    accept_location_update(ss, "14-15")


def only_emergency_calls(ss: Simulator) -> None:
    """Procedure 2."""
    tmsi = ss.tmsi
    move_to(ss, 1, "A")
    reject_roaming(ss, "2-6", cell="A", is_first=True)
    reject_roaming(ss, "7-11", cell="B")
    expect_no_access(ss, 13, seconds=2 * 60)  # includes step 12
    for cell in "BA":
        ss.serve_from(cell)
        expect_no_paging_response(ss, "14-15", identity=tmsi)
    expect_no_access_for_call(ss, "16-17")
    make_emergency_call(ss, "18-25")


def six_areas(ss: Simulator) -> None:
    """Procedure 3. Its table has gaps in the numbers."""
    move_to(ss, 1, "A")
    reject_roaming(ss, "2-6", cell="A", is_first=True)
    reject_roaming(ss, "9-13", cell="B")
    ss.configure(14, "LAC 14", "A", lac=14)
    reject_roaming(ss, "17-21", cell="A")
    ss.configure(22, "LAC 22", "B", lac=22)
    reject_roaming(ss, "25-29", cell="B")
    ss.configure(30, "LAC 30", "A", lac=30)
    reject_roaming(ss, "33-37", cell="A")
    ss.configure(38, "LAC 38", "B", lac=38)
    reject_roaming(ss, "41-45", cell="B")
    expect_no_access(ss, 47, seconds=7 * 60)  # includes step 46


def home_comes_first(ss: Simulator) -> None:
    """Procedure 4."""
    home = home_plmn(ss)
    with ss.initial_conditions():
        move_to(ss, 1, "A")
        expect_location_update(ss, "2-4", registration=Registration.UNCHECKED)
        accept_location_update(ss, "5-6")
        set_levels(ss, 7, A=73, B=63, C=53)
    await_channel_request(ss, "1-2", latest=7 * 60)
    expect_location_update(ss, "2-4", types=UpdatingType.PERIODIC)
    accept_location_update(ss, "5-6")
    ss.configure(7, "the home PLMN", "C", plmn=home)
    if peek_access(ss, 8, seconds=7 * 60) == "C":
        raise BenchError(
            "the MS has searched for its home PLMN; the case needs a SIM with no search"
        )
    expect_location_update(ss, "9-11", types=UpdatingType.PERIODIC, seconds=0)
    reject_location_update(ss, "12-13", cause=RejectCause.ROAMING_NOT_ALLOWED)
    ss.serve_from("C")
    expect_location_update(ss, "16-18", registration=Registration.UNCHECKED)
    accept_location_update(ss, "19-20")


@case(
    "26.7.4.2.4",
    "Location updating / rejected / roaming not allowed in this location area",
    max_seconds=1020,
)
@cells(visited_areas)
@preamble(restarted)
@default_contents(MOBILITY)
@each("procedure", 1, 2, 3, 4, when("TSPC_AddInfo_SIMRmv", 5))
@pytest.mark.long
def test_roaming_not_allowed(ss: Simulator, procedure: int) -> None:
    """After cause #13 the MS tries other areas, those of its home PLMN first, and makes only
    emergency calls in the forbidden ones until it loses power or its SIM (TS 24.008 4.4.4.7).
    """
    if procedure == 2:
        only_emergency_calls(ss)
    elif procedure == 3:
        six_areas(ss)
    elif procedure == 4:
        home_comes_first(ss)
    else:
        list_is_emptied(ss, by_sim=procedure == 5)
