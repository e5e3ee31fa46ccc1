"""TS 51.010-1 26.7.1 to 26.7.3: TMSI reallocation, authentication and identification."""

from functools import partial

import pytest

from pytest_gsmconf.cases import (
    EstablishmentCause,
    Simulator,
    Step,
    case,
    cells,
    default_contents,
    each,
    pics,
    preamble,
    rows,
)
from pytest_gsmconf.cases.mobility import (
    MAKES_CM_CONNECTIONS,
    MOBILITY,
    CmConnection,
    Registration,
    accept_location_update,
    accept_with_new_tmsi,
    areas,
    authenticate_and_accept,
    authenticate_gsm,
    authenticate_usim,
    challenge_out_of_sequence,
    challenge_with_wrong_mac,
    equipment_identity,
    expect_location_update,
    expect_no_access,
    expect_no_access_for_call,
    expect_no_detach,
    expect_no_paging_response,
    interrupt_power,
    make_emergency_call,
    move_to,
    peek_access,
    reallocate_tmsi,
    restarted,
    set_up_incoming_call,
    shut_down,
    with_short_imsi,
    with_usim,
)
from pytest_gsmconf.cases.procedures import new_incoming_call
from pytest_gsmconf.codec import mm
from pytest_gsmconf.codec.common import IdentityType
from pytest_gsmconf.codec.mm import UpdatingType
from pytest_gsmconf.mmi import SwitchOff

pytestmark = pytest.mark.mm

TAKES_USIM = "TSPC_UMTS_AKA or TSPC_Type_UTRAN"


@case("26.7.1", "TMSI reallocation", max_seconds=120)
@cells(partial(areas, names="BA"))
@default_contents(MOBILITY)
def test_tmsi_reallocation(ss: Simulator) -> None:
    """A new TMSI is acknowledged, outlasts a power cycle and is answered to (TS 24.008 4.3.1)."""
    first_tmsi = ss.tmsi
    ss.page("1-4")
    ss.start_ciphering(5, 6)
    reallocate_tmsi(ss, 7, 8, ss.cell.location_area)
    ss.release_channel(9)
    shut_down(ss, 10)
    interrupt_power(ss, "10a", seconds=10)
    ss.power_up(11)
    if peek_access(
        ss, 12, seconds=ss.pixit.startup_seconds
    ):  # a new TMSI now would hide a lost one
        expect_location_update(ss, 12, types=UpdatingType)
        accept_location_update(ss, 12)
    ss.page("13-16")
    ss.release_channel(17)
    move_to(ss, 18, "A", old_suits=False)
    expect_location_update(ss, "19-21")
    reallocate_tmsi(ss, 22, 23, ss.cell.location_area, identity=first_tmsi)
    accept_location_update(ss, "24-25")
    ss.page("26-29")
    ss.release_channel(30)


@case("26.7.2.1", "Authentication accepted", max_seconds=60)
@default_contents(MOBILITY)
def test_authentication_accepted(ss: Simulator) -> None:
    """SRES is right, and the next PAGING RESPONSE has the new CKSN (TS 24.008 4.3.2)."""
    ss.page("1-4")
    ss.authenticate(5, 6, check_sres=True)
    ss.release_channel(7)
    ss.page("8-11")
    ss.release_channel(12)


@case("26.7.2.2", "Authentication rejected", max_seconds=600)
@cells(partial(areas, names="BA", attach=True, minutes=6))
@preamble(restarted)
@default_contents(MOBILITY)
@pytest.mark.long
def test_authentication_rejected(ss: Simulator) -> None:
    """After AUTHENTICATION REJECT the MS makes only emergency calls, by its IMEI, and has lost its
    registration (TS 24.008 4.3.2.5).
    """
    tmsi = ss.tmsi
    ss.page("1-4")
    ss.authenticate(5, 6)
    ss.send(7, mm.AuthenticationReject())
    ss.release_channel(8)
    expect_no_paging_response(ss, "9-10", identity=tmsi)
    expect_no_access(ss, 11, seconds=15)
    expect_no_access_for_call(ss, "12-13")
    make_emergency_call(ss, "14-21", identity=IdentityType.IMEI)
    move_to(ss, 22, "A")
    expect_no_access(ss, 25, seconds=7 * 60)  # includes steps 23 and 24
    ss.power_down(26, by_sim=True)
    expect_no_detach(ss, 27)
    ss.power_up(28)
    expect_location_update(ss, "29-31", registration=Registration.DELETED)
    authenticate_and_accept(ss, "32-36")


@case("26.7.2.3", "Authentication accepted with USIM", max_seconds=60)
@pics(TAKES_USIM)
@preamble(with_usim)
@default_contents(MOBILITY)
@each("procedure", 1, 2)
def test_usim_accepts(ss: Simulator, procedure: int) -> None:
    """A USIM answers a challenge with AUTN by RES, and one without by SRES (TS 24.008 4.3.2.2,
    4.3.2.4, 9.2.2.1).
    """
    ss.page("1-4")
    if procedure == 1:
        authenticate_usim(ss, 5, 6)
    else:
        authenticate_gsm(ss, 5, 6)
    ss.release_channel(7)


@case("26.7.2.4", "Authentication not accepted by MS with USIM / MAC failure", max_seconds=60)
@pics(TAKES_USIM)
@preamble(with_usim)
@default_contents(MOBILITY)
def test_mac_failure(ss: Simulator) -> None:
    """A wrong MAC is reported, and the MS then gives its IMSI and takes a good challenge
    (TS 24.008 4.3.2.5.1, 4.3.2.6).
    """
    ss.page("1-4")
    challenge_with_wrong_mac(ss, 5, 6)
    ss.identify(7, 8)
    authenticate_usim(ss, 9, 10)
    ss.release_channel(11)


@case("26.7.2.5", "Authentication not accepted by MS with USIM / synch failure", max_seconds=60)
@pics(TAKES_USIM)
@preamble(with_usim)
@default_contents(MOBILITY)
def test_synch_failure(ss: Simulator) -> None:
    """A stale challenge gets AUTS, and the next one RES (TS 24.008 4.3.2.5.1, 4.3.2.6)."""
    ss.page("1-4")
    challenge_out_of_sequence(ss, 5, 6)
    authenticate_usim(ss, 7, 8, in_sequence=True)
    ss.release_channel(9)


def identify_equipment(ss: Simulator, step: Step, *, kind: IdentityType) -> None:
    """Two rows: IDENTITY REQUEST for the IMEI or the IMEISV, and IDENTITY RESPONSE."""
    request, response = rows(step, 2)
    ss.send(request, mm.IdentityRequest(identity_type=kind))
    ss.expect(response, mm.IdentityResponse, identity=equipment_identity(ss, kind))


@case("26.7.3.1", "General identification")
@default_contents(MOBILITY)
@each("test", 1, 2)
def test_identification(ss: Simulator, test: int) -> None:
    """The MS gives its IMSI, TMSI, IMEI and IMEISV when it is asked (TS 24.008 4.3.3)."""
    ss.page("1-4")
    if test == 1:
        ss.identify(5, 6)
        ss.send(7, mm.IdentityRequest(identity_type=IdentityType.TMSI))
        ss.expect(8, mm.IdentityResponse, identity=ss.tmsi)
        ss.start_ciphering(9, 10)
        identify_equipment(ss, "11-12", kind=IdentityType.IMEI)
        ss.release_channel(13)
    else:
        identify_equipment(ss, "5-6", kind=IdentityType.IMEI)
        identify_equipment(ss, "7-8", kind=IdentityType.IMEISV)
        ss.release_channel(9)


@case("26.7.3.2", "Handling of IMSI shorter than the maximum length", max_seconds=300)
@pics(f"TSPC_AddInfo_MTsvc and ({MAKES_CM_CONNECTIONS})")
@cells(partial(areas, names="A", attach=True))
@preamble(with_short_imsi)
@default_contents(MOBILITY)
def test_short_imsi(ss: Simulator) -> None:
    """An IMSI of under 15 digits is sent and recognised like any other (TS 24.008 10.5.1.4)."""
    ss.page("1-4", by=ss.imsi)
    ss.identify(5, 6)
    with ss.as_step(7):
        set_up_incoming_call(ss, new_incoming_call(ss))
    ss.stop_transmission(8)
    ss.expect_connection(
        "9-11",
        cause=EstablishmentCause.CALL_REESTABLISHMENT,
        kind=mm.CmReestablishmentRequest,
        seconds=30,
        identity=ss.imsi,
        cksn=ss.cksn,
    )
    reallocate_tmsi(ss, 12, 13, ss.cell.location_area)
    ss.release_channel(14)
    ss.page("15-18")
    ss.authenticate(19, 20)
    reallocate_tmsi(ss, 21, 22, ss.cell.location_area, identity=ss.imsi)
    ss.release_channel(23)
    switched_off = ss.power_down(24) == SwitchOff()
    ss.expect_detach("25-28", optional=not switched_off)
    ss.power_up(29)
    expect_location_update(ss, "30-32", types=UpdatingType.IMSI_ATTACH)
    accept_with_new_tmsi(ss, "33-35")
    ss.configure(36, "LAC 2", lac=2)
    expect_location_update(ss, "37-39", seconds=35)
    accept_location_update(ss, "40-41", identity=ss.imsi)
    CmConnection(ss).request("42-45")
    ss.release_channel(46)
