"""TS 51.010-1 26.7.4.5 and 26.7.4.6: periodic updating, and the search for a better PLMN."""

from dataclasses import replace
from functools import partial

import pytest

from pytest_gsmconf.cases import (
    Simulator,
    Step,
    Where,
    case,
    cells,
    default_contents,
    preamble,
)
from pytest_gsmconf.cases.layouts import Band, Cell
from pytest_gsmconf.cases.mobility import (
    MOBILITY,
    OFF,
    Registration,
    accept_location_update,
    areas,
    await_channel_request,
    barring_plmn,
    expect_location_update,
    expect_no_access,
    expect_periodic_location_update,
    home_plmn,
    makes_calls,
    move_to,
    off_and_unregistered,
    off_with_b_forbidden,
    peek_access,
    select_manually,
    set_levels,
    shut_down,
    start_outgoing_call,
    visited_plmn,
)
from pytest_gsmconf.codec import mm
from pytest_gsmconf.codec.mm import RejectCause, UpdatingType

pytestmark = [pytest.mark.mm, pytest.mark.long]

ATTACH, PERIODIC = UpdatingType.IMSI_ATTACH, UpdatingType.PERIODIC
SEVEN_MINUTES = 7 * 60


@case("26.7.4.5.1", "Location updating / periodic spread", max_seconds=1200)
@cells(partial(areas, names="A", attach=True, minutes=30))
@preamble(shut_down)
@default_contents(MOBILITY)
@pytest.mark.timer
def test_periodic_spread(ss: Simulator) -> None:
    """A running T3212 is taken modulo a shorter period, and starts within the period when the MS
    is switched on (TS 24.008 4.4.2).
    """
    ss.power_up(1)
    expect_location_update(ss, "2-4", types=ATTACH)
    accept_location_update(ss, "5-6")
    released = ss.air_time
    wait_while_t3212_runs(ss, 7, seconds=3 * 60)
    ss.configure(7, "T3212 of 6 minutes", control=replace(ss.cell.control, t3212=1))
    expect_periodic_location_update(ss, "8-10", minutes=6, since=released)
    accept_location_update(ss, "11-12")
    ss.configure(13, "no IMSI attach", control=replace(ss.cell.control, attach=False))
    shut_down(ss, 14)
    ss.power_up(15)
    await_channel_request(ss, "16-17", latest=7 * 60)
    expect_location_update(ss, "17-19", types=PERIODIC)
    accept_location_update(ss, "20-21")


def wait_while_t3212_runs(ss: Simulator, step: Step, *, seconds: float) -> None:
    """A location update in this time is too early, and another request would restart T3212."""
    came = peek_access(ss, step, seconds=seconds)
    expect_no_access(ss, step, seconds=seconds if came else 0)


@case("26.7.4.5.2", "Location updating / periodic normal / test 1", max_seconds=1800)
@cells(partial(areas, names="A", attach=True, minutes=12))
@default_contents(MOBILITY)
@pytest.mark.timer
def test_t3212_after_a_connection(ss: Simulator) -> None:
    """The MS restarts T3212 after a connection on which it has received an MM message
    (TS 24.008 4.4.2).
    """
    ss.wait(
        1, seconds=60
    )  # or a T3212 that runs on from the start-up would be within the tolerance
    if makes_calls(ss):
        start_outgoing_call(ss, "1-4")
        ss.send(5, mm.CmServiceReject(cause=RejectCause.NETWORK_FAILURE))
        ss.release_channel(6)
        expect_periodic_location_update(ss, "8-10", minutes=12)
        accept_location_update(ss, "11-12")
        ss.wait(13, seconds=60)
    # 26.7.0 has the TMSI here, and TS 24.008 10.5.1.4 the identity that was paged.
    either = Where("the IMSI or the TMSI", lambda given: given in (ss.imsi, ss.tmsi))
    ss.page("14-17", by=ss.imsi, identity=either)
    ss.authenticate(18, 19)
    ss.release_channel(20)
    expect_periodic_location_update(ss, "22-24", minutes=12)
    accept_location_update(ss, "25-26")


@case("26.7.4.5.3", "Location updating / periodic normal / test 2", max_seconds=1200)
@cells(partial(areas, names="AB", attach=True, minutes=6))
@default_contents(MOBILITY)
@pytest.mark.timer
def test_t3212_after_an_update(ss: Simulator) -> None:
    """The MS restarts T3212 after each location update that is accepted (TS 24.008 4.4.2)."""
    move_to(ss, 1, "B")
    expect_location_update(ss, "2-4")
    accept_location_update(ss, "5-6")
    expect_periodic_location_update(ss, "8-10", minutes=6)
    accept_location_update(ss, "11-12")
    ss.wait(13, seconds=60)
    ss.power_down(13, by_sim=True)
    ss.expect_detach("14-17", optional=True)
    ss.power_up(18)
    expect_location_update(ss, "19-21", types=ATTACH)
    accept_location_update(ss, "22-23")
    expect_periodic_location_update(ss, "25-27", minutes=6)
    accept_location_update(ss, "28-29")


def at_home(band: Band) -> tuple[Cell, ...]:
    a, b = areas(band, "AB")
    return a, replace(b, plmn=visited_plmn(band), level=OFF)


def abroad(band: Band, *, c_is_better: bool = True) -> tuple[Cell, ...]:
    """B and C are in the SIM's PLMN selector. Neither A nor C is a neighbour of B."""
    a, b, c = areas(band, "ABC")
    of_c, of_b = band.preferred_plmns[:: 1 if c_is_better else -1]
    return (
        replace(a, arfcn=band.bcch[1]),
        replace(b, plmn=of_b, level=OFF),
        replace(c, plmn=of_c, level=OFF, arfcn=band.bcch[2]),
    )


@case(
    "26.7.4.5.4.1", "Location updating / periodic HPLMN search / MS waits time T", max_seconds=1020
)
@cells(at_home)
@preamble(off_and_unregistered)
@default_contents(MOBILITY)
def test_search_is_repeated(ss: Simulator) -> None:
    """An MS that roams in its own country looks for its home PLMN again and again, at the SIM's
    period (TS 22.011 3.2.2.5.2; TS 23.122 4.4.3.3).
    """
    ss.power_up(1)
    expect_location_update(ss, "2-4", registration=Registration.DELETED)
    accept_location_update(ss, "5-6")
    ss.wait(6, seconds=8 * 60)
    set_levels(ss, 7, A=63)
    await_channel_request(ss, "8-9", latest=8 * 60, since=ss.air_time, restartable=False)
    ss.serve_from("A")
    expect_location_update(ss, "9-11", seconds=0)
    accept_location_update(ss, "12-13")


@case(
    "26.7.4.5.4.2", "Location updating / periodic HPLMN search / MS in manual mode", max_seconds=420
)
@cells(at_home)
@preamble(off_and_unregistered)
@default_contents(MOBILITY)
def test_no_search_in_manual_mode(ss: Simulator) -> None:
    """In manual mode the MS does not return to its home PLMN (TS 22.011 3.2.2.5.2; TS 23.122
    4.4.3.3).
    """
    ss.power_up(1)
    expect_location_update(ss, "2-4", registration=Registration.DELETED)
    accept_location_update(ss, "5-6")
    select_manually(ss, 8)
    if peek_access(ss, 9, seconds=30):
        ss.serve_from("B")
        expect_location_update(ss, "9-11", seconds=0)
        accept_location_update(ss, "12-13")
    set_levels(ss, 14, A=63)
    expect_no_access(ss, 15, SEVEN_MINUTES, "A")


@case(
    "26.7.4.5.4.3",
    "Location updating / periodic HPLMN search / MS waits from two to T minutes",
    max_seconds=480,
)
@cells(at_home)
@preamble(off_and_unregistered)
@default_contents(MOBILITY)
@pytest.mark.timer
def test_first_search(ss: Simulator) -> None:
    """The first search comes between two minutes and the SIM's period after switching on
    (TS 22.011 3.2.2.5.2; TS 23.122 4.4.3.3).
    """
    switched_on = ss.power_up(1)
    expect_location_update(ss, "2-4", registration=Registration.DELETED)
    accept_location_update(ss, "5-6")
    set_levels(ss, 8, A=63)
    await_channel_request(
        ss, "9-10", earliest=2 * 60, latest=7 * 60, since=switched_on, restartable=False
    )
    ss.serve_from("A")
    expect_location_update(ss, "10-12", seconds=0)
    accept_location_update(ss, "13-14")


def expect_move_to_c_only(ss: Simulator) -> None:
    """Steps 9 to 14. Cell A is watched for the whole 7 minutes, also after the move to cell C."""
    start = ss.air_time
    await_channel_request(ss, "9-10", latest=SEVEN_MINUTES, since=start, restartable=False)
    ss.serve_from("C")
    expect_location_update(ss, "10-12", seconds=0)
    accept_location_update(ss, "13-14")
    expect_no_access(ss, 9, max(0, start + SEVEN_MINUTES - ss.air_time), "A")


@case(
    "26.7.4.5.4.4",
    "Location updating / periodic search of the higher priority PLMN / foreign VPLMN",
    max_seconds=420,
)
@cells(abroad)
@preamble(off_and_unregistered)
@default_contents(MOBILITY)
def test_search_abroad(ss: Simulator) -> None:
    """Abroad, the MS moves to a better PLMN of that country, and not home (TS 22.011 3.2.2.5)."""
    ss.power_up(1)
    expect_location_update(ss, "2-4", registration=Registration.DELETED)
    accept_location_update(ss, "5-6")
    set_levels(ss, 7, A=63)
    set_levels(ss, 8, C=63)
    expect_move_to_c_only(ss)


@case(
    "26.7.4.5.4.5",
    "Location updating / periodic PLMN search in a foreign country's border areas",
    max_seconds=420,
)
@cells(partial(abroad, c_is_better=False))
@preamble(off_and_unregistered)
@default_contents(MOBILITY)
def test_search_at_a_border(ss: Simulator) -> None:
    """Abroad, the MS moves neither to a worse PLMN of that country nor home (TS 22.011 3.2.2.5)."""
    ss.power_up(1)
    expect_location_update(ss, "2-4", registration=Registration.DELETED)
    accept_location_update(ss, "5-6")
    set_levels(ss, 7, A=63)
    set_levels(ss, 8, C=63)
    expect_no_access(ss, 9, SEVEN_MINUTES, "A", "C")


@case(
    "26.7.4.5.4.6",
    "Location updating / periodic search for higher priority PLMN / HPLMN is equivalent",
    max_seconds=480,
)
@cells(abroad)
@preamble(off_and_unregistered)
@default_contents(MOBILITY)
def test_search_with_equivalent_home(ss: Simulator) -> None:
    """An equivalent PLMN of another country does not keep the MS from a better one of the country
    that it is in (TS 22.011 3.2.2.5; TS 23.122 4.4.3).
    """
    home = home_plmn(ss)
    ss.power_up(1)
    expect_location_update(ss, "2-4", registration=Registration.DELETED)
    accept_location_update(ss, "5-6", equivalent_plmns=home.encode())
    ss.wait(6, seconds=30)  # an MS that has not camped yet may take A, whose PLMN is equivalent
    set_levels(ss, 7, A=63)
    set_levels(ss, 8, C=63)
    expect_move_to_c_only(ss)


def beside_a_forbidden_plmn(band: Band) -> tuple[Cell, ...]:
    _, b = areas(band, "AB", attach=True, minutes=6, plmn=barring_plmn(band))
    return *areas(band, "A", attach=True, minutes=12), b


@case("26.7.4.6", "Location updating / interworking of attach and periodic", max_seconds=2100)
@cells(beside_a_forbidden_plmn)
@preamble(off_with_b_forbidden)
@default_contents(MOBILITY)
@pytest.mark.timer
def test_t3212_out_of_coverage(ss: Simulator) -> None:
    """T3212 runs on unchanged while the MS has limited service. If it expires meanwhile, the MS
    makes the location update when normal service returns (TS 24.008 4.4.2, 4.2.1.1).
    """
    ss.power_up(1)
    expect_location_update(ss, "2-4", types=ATTACH)
    accept_location_update(ss, "5-6")
    wait_while_t3212_runs(ss, 7, seconds=60)
    set_levels(ss, 7, A=OFF)
    wait_while_t3212_runs(ss, 8, seconds=7 * 60)
    set_levels(ss, 8, A=63)
    expect_periodic_location_update(ss, "9-11", minutes=12)
    accept_location_update(ss, "12-13")
    wait_while_t3212_runs(ss, 14, seconds=3 * 60)
    set_levels(ss, 14, A=OFF)
    wait_while_t3212_runs(ss, 15, seconds=11 * 60)
    set_levels(ss, 15, A=63, B=OFF)
    await_channel_request(ss, 16, latest=17 * 60)
    expect_location_update(ss, "16-18", types=PERIODIC)
    accept_location_update(ss, "19, 22")
