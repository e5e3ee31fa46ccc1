"""TS 51.010-1 26.7.4.3 and 26.7.4.4: location updating that goes wrong."""

from functools import partial

import pytest

from pytest_gsmconf.cases import Simulator, Step, case, cells, default_contents, rows
from pytest_gsmconf.cases.mobility import (
    MOBILITY,
    Registration,
    accept_location_update,
    accept_with_new_tmsi,
    allow_stored_call_request,
    areas,
    authenticate_and_accept,
    authenticate_until_t3210_expires,
    await_access_after_last_attempt,
    await_access_not_from_t3211,
    await_channel_request,
    await_link_failure,
    before_t3211_expires,
    expect_abort_on_t3240,
    expect_location_update,
    expect_location_update_for_call,
    expect_location_update_retry,
    expect_no_access,
    expect_no_detach,
    expect_old_tmsi_ignored,
    expect_radio_link_timeout,
    expect_unanswered_accesses,
    make_emergency_call,
    makes_calls,
    makes_cm_connections,
    move_to,
    reject_location_update,
    set_levels,
    start_outgoing_call,
)
from pytest_gsmconf.codec import mm
from pytest_gsmconf.codec.common import IdentityType
from pytest_gsmconf.codec.mm import UpdatingType

pytestmark = pytest.mark.mm

ATTACH, PERIODIC = UpdatingType.IMSI_ATTACH, UpdatingType.PERIODIC
DELETED = Registration.DELETED
T3212 = 6 * 60


@case("26.7.4.3.1", "Location updating / abnormal cases / random access fails", max_seconds=60)
@cells(partial(areas, names="BA"))
@default_contents(MOBILITY)
@pytest.mark.timer
def test_random_access_fails(ss: Simulator) -> None:
    """If the random access for a location update gets no answer, the MS tries again after T3213,
    provided that the location update is still needed (TS 24.008 4.4.4.9; TS 45.008 6.6.2).
    """
    with ss.every_access():
        move_to(ss, 1, "A", old_suits=False)
        last = expect_unanswered_accesses(ss, 2)
        await_channel_request(ss, "4-5", earliest=4, latest=9, since=last)
    expect_location_update(ss, "5-7")
    accept_location_update(ss, "8-9")
    with ss.every_access():
        set_levels(ss, 10, B=63)
        move_to(ss, 11, "B")
        expect_unanswered_accesses(ss, 12)
    set_levels(ss, 13, A=63)
    expect_no_access(ss, 14, seconds=15)


@case(
    "26.7.4.3.2",
    "Location updating / abnormal cases / attempt counter less or equal to 4, LAI different",
    max_seconds=540,
)
@cells(partial(areas, names="AB", attach=True))
@default_contents(MOBILITY)
@pytest.mark.timer
def test_fewer_than_four_attempts(ss: Simulator) -> None:
    """If a location update fails in a new location area, the MS deletes its TMSI, LAI and CKSN. It
    tries again after T3211, for a call, or in a new cell, and can make emergency calls
    (TS 24.008 4.4.4.2, 4.4.4.9).
    """
    move_to(ss, 1, "B", old_suits=False)
    expect_location_update(ss, "2-4")
    reject_location_update(ss, "5-6", cause=17)
    expect_location_update_retry(ss, "7-10", registration=DELETED)
    expect_radio_link_timeout(ss, 11)
    expect_location_update_retry(ss, "12-15", registration=DELETED, link_failed=True)
    ss.release_channel(16)
    expect_location_update_retry(ss, "17-20", registration=DELETED)
    authenticate_and_accept(ss, "21-25")

    move_to(ss, 26, "A", old_suits=False)
    expect_location_update(ss, "27-29")
    old_tmsi = ss.tmsi
    reject_location_update(ss, 30, cause=100)
    expect_old_tmsi_ignored(ss, "31-33", tmsi=old_tmsi)
    ss.power_down(34, by_sim=True)
    expect_no_detach(ss, 35, seconds=30)
    ss.power_up(36)
    expect_location_update(ss, "37-39", registration=DELETED)
    authenticate_and_accept(ss, "40-44")

    move_to(ss, 45, "B", old_suits=False)
    expect_location_update(ss, "46-48")
    authenticate_until_t3210_expires(ss, "49-51")
    with before_t3211_expires(ss):
        make_emergency_call(ss, "52-59", identity=IdentityType.IMSI)
    expect_location_update(ss, "60-62", registration=DELETED, seconds=16.5 + ss.pixit.idle_seconds)
    authenticate_and_accept(ss, "63-67")

    move_to(ss, 68, "A", old_suits=False)
    expect_location_update(ss, "69-71")
    if makes_cm_connections(ss):
        await_link_failure(ss, 72)
        expect_location_update_for_call(ss, "73-76", before_t3211=True)
    else:
        expect_radio_link_timeout(ss, 72)
        ss.note(73, "by its PICS, the user cannot ask this MS for such a connection")
        expect_location_update_retry(ss, "73-76", registration=DELETED, link_failed=True)
    accept_with_new_tmsi(ss, "77-79")
    allow_stored_call_request(ss, "80-83", reject=False, any_cause=True)

    move_to(ss, 84, "B", old_suits=False)
    expect_location_update(ss, "85-87")
    ss.release_channel(88)
    move_to(ss, 89, "A", old_suits=False)
    await_access_not_from_t3211(ss, 90, seconds=20)
    expect_location_update(ss, "90-92", registration=DELETED)
    authenticate_and_accept(ss, "93-97")


@case(
    "26.7.4.3.3",
    "Location updating / abnormal cases / attempt counter equal to 4",
    max_seconds=1200,
)
@cells(partial(areas, names="BA", attach=True, minutes=6))
@default_contents(MOBILITY)
@pytest.mark.timer
@pytest.mark.long
def test_four_attempts(ss: Simulator) -> None:
    """After four failed location updates the MS can make emergency calls. It resets the attempt
    counter when T3212, a call or a new cell causes the next location update
    (TS 24.008 4.4.4.9, 4.2.1.2).
    """
    move_to(ss, 1, "A", old_suits=False)
    expect_location_update(ss, "2-4")
    reject_location_update(ss, "5-6", cause=17)
    expect_location_update_retry(ss, "7-10", registration=DELETED)
    expect_radio_link_timeout(ss, 11)
    expect_location_update_retry(ss, "12-15", registration=DELETED, link_failed=True)
    authenticate_until_t3210_expires(ss, "16-18")
    expect_location_update_retry(ss, "18-21", registration=DELETED)
    ss.release_channel(22)
    await_access_after_last_attempt(ss, "23-24", latest=T3212 + 45)
    expect_location_update(ss, "24-26", registration=DELETED)
    reject_location_update(ss, "27-28", cause=17)
    expect_location_update_retry(ss, "29-32", registration=DELETED)
    authenticate_and_accept(ss, "33-37")

    move_to(ss, 38, "B", old_suits=False)
    expect_location_update(ss, "39-41")
    reject_location_update(ss, "42-43", cause=42)
    expect_location_update_retry(ss, "44-47", registration=DELETED)
    expect_radio_link_timeout(ss, 48)
    expect_location_update_retry(ss, "48a, 49-51", registration=DELETED, link_failed=True)
    ss.release_channel(52)
    expect_location_update_retry(ss, "53-56", registration=DELETED)
    reject_location_update(ss, 57, cause=38)
    make_emergency_call(ss, "58-65", identity=IdentityType.IMSI)
    ss.power_down(66, by_sim=True)
    expect_no_detach(ss, 67)
    ss.power_up(68)
    expect_location_update(ss, "69-71", registration=DELETED)
    authenticate_and_accept(ss, "72-76")

    move_to(ss, 77, "A", old_suits=False)
    expect_location_update(ss, "78-80")
    reject_location_update(ss, "81-82", cause=38)
    expect_location_update_retry(ss, "83-86", registration=DELETED)
    expect_radio_link_timeout(ss, 87)
    expect_location_update_retry(ss, "88-91", registration=DELETED, link_failed=True)
    ss.release_channel(92)
    expect_location_update_retry(ss, "93-96", registration=DELETED)
    await_link_failure(ss, 97, fourth=True)
    if makes_calls(ss):
        expect_location_update_for_call(ss, "98-101")
    else:
        ss.power_down(98, by_sim=True)
        expect_no_detach(ss, 98)
        ss.power_up(98)
        expect_location_update(ss, "99-101", registration=DELETED)
    ss.release_channel(102)
    expect_location_update_retry(ss, "103-106", registration=DELETED)
    authenticate_and_accept(ss, "107-111")
    allow_stored_call_request(ss, "112-116")

    move_to(ss, 117, "B", old_suits=False)
    expect_location_update(ss, "118-120")
    reject_location_update(ss, "121-122", cause=38)
    expect_location_update_retry(ss, "123-126", registration=DELETED)
    expect_radio_link_timeout(ss, 127)
    expect_location_update_retry(ss, "128-131", registration=DELETED, link_failed=True)
    ss.release_channel(132)
    expect_location_update_retry(ss, "133-136", registration=DELETED)
    reject_location_update(ss, 137, cause=42)
    move_to(ss, 138, "A", old_suits=False)
    expect_location_update(ss, "139-141", registration=DELETED)
    expect_radio_link_timeout(ss, 142)
    expect_location_update_retry(ss, "143-146", registration=DELETED, link_failed=True)
    authenticate_and_accept(ss, "147-151")


def power_cycle(ss: Simulator, step: Step) -> None:
    """Six rows: the MS loses its SIM or its power, may make an IMSI detach, and is brought back."""
    down, request, assignment, indication, release, up = rows(step, 6)
    ss.power_down(down, by_sim=True)
    ss.expect_detach(request, assignment, indication, release, optional=True)
    ss.power_up(up)


@case(
    "26.7.4.3.4",
    "Location updating / abnormal cases / attempt counter less or equal to 4, stored LAI equal to "
    "broadcast LAI",
    max_seconds=2400,
)
@cells(partial(areas, names="B", attach=True, minutes=6))
@default_contents(MOBILITY)
@pytest.mark.timer
@pytest.mark.long
def test_attempts_in_the_stored_area(ss: Simulator) -> None:
    """If a periodic location update or an IMSI attach fails, the MS stays in service, and tries
    again after T3211 unless a call is made. After the fourth failure it deletes its TMSI, LAI and
    CKSN (TS 24.008 4.4.4.9, 4.2.1.2).
    """
    await_channel_request(ss, "1-2", latest=T3212 + 45)
    expect_location_update(ss, "2-4", types=PERIODIC)
    reject_location_update(ss, 5, cause=17)
    if makes_calls(ss):
        with before_t3211_expires(ss):
            call = start_outgoing_call(ss, "6-9")
        ss.send(10, mm.CmServiceAccept())
        call.expect_setup(11)
        ss.release_channel(12)
        expect_no_access(ss, 13, seconds=30)
    power_cycle(ss, "14-19")
    expect_location_update(ss, "20-22", types=ATTACH)
    await_link_failure(ss, 23)
    if makes_calls(ss):
        with before_t3211_expires(ss):
            call = start_outgoing_call(ss, "24-27")
        ss.start_ciphering(28, 29)
        call.expect_setup(30)
        ss.release_channel(31)
        expect_no_access(ss, 32, seconds=30)
    power_cycle(ss, "32/1-32/6")
    expect_location_update(ss, "32/7-32/9", types=ATTACH)
    accept_location_update(ss, "32/10-32/11")

    await_channel_request(ss, "33-34", latest=T3212 + 15)
    expect_location_update(ss, "34-36", types=PERIODIC)
    ss.release_channel(37)
    expect_location_update_retry(ss, "38-41", types=PERIODIC)
    reject_location_update(ss, 42, cause=17)
    expect_location_update_retry(ss, "43-46", types=PERIODIC)
    expect_radio_link_timeout(ss, 47)
    expect_location_update_retry(ss, "48-51", types=PERIODIC, link_failed=True)
    ss.release_channel(52)
    await_access_after_last_attempt(ss, "53-54", latest=T3212 + 45)
    expect_location_update(ss, "54-56", types=(PERIODIC, UpdatingType.NORMAL), registration=DELETED)
    authenticate_and_accept(ss, "57-58, 59a, 59b, 60")

    await_channel_request(ss, "61-62", earliest=T3212 - 15, latest=T3212 + 45)
    expect_location_update(ss, "62-64", types=PERIODIC)
    reject_location_update(ss, 65, cause=17)
    expect_location_update_retry(ss, "66-69", types=PERIODIC)
    expect_radio_link_timeout(ss, 70)
    expect_location_update_retry(ss, "71-74", types=PERIODIC, link_failed=True)
    ss.release_channel(75)
    expect_location_update_retry(ss, "76-79", types=PERIODIC)
    reject_location_update(ss, 80, cause=17)
    if makes_calls(ss):
        expect_location_update_for_call(ss, "81-84")
    else:
        power_cycle(ss, "81/1-81/6")
        expect_location_update(ss, "82-84", registration=DELETED)
    accept_with_new_tmsi(ss, "85-87")
    allow_stored_call_request(ss, "88-92")

    power_cycle(ss, "93-98")
    expect_location_update(ss, "99-101", types=ATTACH)
    expect_radio_link_timeout(ss, 102)
    expect_location_update_retry(ss, "103-106", types=ATTACH, link_failed=True)
    ss.release_channel(107)
    expect_location_update_retry(ss, "108-111", types=ATTACH)
    reject_location_update(ss, "112a, 112b", cause=17)
    expect_location_update_retry(ss, "113-116", types=ATTACH)
    expect_radio_link_timeout(ss, 117)
    await_access_after_last_attempt(ss, "118-119", latest=T3212 + 45, link_failed=True)
    expect_location_update(ss, "119-121", types=UpdatingType, registration=DELETED)
    authenticate_and_accept(ss, "122-126")

    power_cycle(ss, "127-132")
    expect_location_update(ss, "133-135", types=ATTACH)
    ss.release_channel(136)
    expect_location_update_retry(ss, "137-140", types=ATTACH)
    reject_location_update(ss, 141, cause=17)
    expect_location_update_retry(ss, "142-145", types=ATTACH)
    expect_radio_link_timeout(ss, 146)
    expect_location_update_retry(ss, "147-150", types=ATTACH, link_failed=True)
    ss.release_channel(151)
    if makes_calls(ss):
        expect_location_update_for_call(ss, "152-155")
    else:
        power_cycle(ss, "152/1-152/6")
        expect_location_update(ss, "153-155", registration=DELETED)
    authenticate_and_accept(ss, "156-160")
    allow_stored_call_request(ss, "162-166")  # the user does not dial again in 161


@case("26.7.4.4", "Location updating / release / expiry of T3240", max_seconds=60)
@cells(partial(areas, names="AB"))
@default_contents(MOBILITY)
@pytest.mark.timer
def test_t3240(ss: Simulator) -> None:
    """If the network does not release the connection after a location update, the MS aborts it
    when T3240 expires (TS 24.008 4.4.4.8, 11.2).
    """
    move_to(ss, 1, "B")
    expect_location_update(ss, "2-4")
    accept_location_update(ss, 5, release=False)
    expect_abort_on_t3240(ss, "6-7")
