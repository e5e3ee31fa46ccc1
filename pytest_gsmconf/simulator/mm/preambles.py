"""The initial conditions of 26.7, beyond "idle, updated"."""

from ...codec.mm import RejectCause, UpdatingType
from ...mmi import BenchError, ChangeSim, RemovePower, RestorePower, SetSearchPeriod
from ...radio.authentication import USIM
from ..engine.rows import Step
from ..rr.access import await_update_request
from .areas import home_plmn, move_to, select_automatically, select_manually
from .power import await_shutdown
from .simulator import Simulator
from .updating import (
    Registration,
    accept_location_update,
    authenticate_and_accept,
    expect_location_update,
    reject_location_update,
)

_SHORT_IMSI = "001011234"
_SEARCH_MINUTES = 6


def shut_down(ss: Simulator, step: Step = 1, *, by_sim: bool = False) -> None:
    """`power_down`, and an IMSI detach if the MS makes one."""
    ss.power_down(step, by_sim=by_sim)
    ss.expect_detach(step, step, step, step, optional=True)


def interrupt_power(ss: Simulator, step: Step, seconds: float) -> None:
    """After `shut_down`: an MS that is only switched off may keep its memory."""
    if ss.carried_over.way_back != RestorePower():
        await_shutdown(ss, step)
        try:
            ss.user(step, RemovePower())
            ss.carried_over.note_off(RestorePower())
        except BenchError as reason:
            ss.cannot_see(str(reason))
    ss.wait(step, seconds)


def _any_update(ss: Simulator, step: Step) -> None:
    expect_location_update(ss, step, types=UpdatingType, registration=Registration.UNCHECKED)


def restarted(ss: Simulator) -> None:
    """A power cycle in a cell that asks for IMSI attach.

    It empties the lists of forbidden areas. It also shows that the bench can lift the bar that the
    case will put on the MS, so that the bar cannot interfere with a later test item.
    """
    shut_down(ss)
    ss.power_up(2)
    _any_update(ss, "3-5")
    authenticate_and_accept(ss, "6-10")


def in_manual_mode(ss: Simulator) -> None:
    """The user has chosen the network of the serving cell."""
    select_manually(ss, 1)
    ss.wait(2, 30)


def with_usim(ss: Simulator) -> None:
    """The card is a test USIM: the PIXIT says so, or the PICS declares calls on UMTS."""
    if ss.pixit.authentication != USIM and "pc_CS" not in ss.profile:
        raise BenchError(f'the case needs a test USIM, and the PIXIT authentication = "{USIM}"')


def with_short_imsi(ss: Simulator) -> None:
    """The SIM has an IMSI of less than 15 digits, and the MS is updated with no TMSI."""
    if len(usual := ss.profile.imsi) == 15:
        ss.await_idle()
        ss.user(1, ChangeSim(_SHORT_IMSI))
        ss.carried_over.note_setting(ChangeSim, ChangeSim(usual))
        ss.use_imsi(_SHORT_IMSI)
        await_update_request(ss, ss.pixit.startup_seconds)
    else:
        ss.enter_new_area(1)
    _any_update(ss, "2-4")
    ss.authenticate(5, 6, check_sres=True)
    accept_location_update(ss, "7-8", identity=ss.imsi)


def off_and_unregistered(ss: Simulator) -> None:
    """The MS is off, and its SIM has a search period of 6 minutes and no area. Only B is on."""
    home_plmn(ss)
    ss.user(1, SetSearchPeriod(_SEARCH_MINUTES))
    ss.carried_over.note_setting(SetSearchPeriod, SetSearchPeriod(0))
    lac = ss.cell.lac
    ss.enter_new_area(2)
    _any_update(ss, "3-5")
    reject_location_update(ss, "6-7", cause=RejectCause.LOCATION_AREA_NOT_ALLOWED)
    shut_down(ss, 8)
    ss.configure(9, f"LAC {lac}", lac=lac)
    move_to(ss, 9, "B", old_suits=False)


def off_with_b_forbidden(ss: Simulator) -> None:
    """The MS is off, and registered on cell A. The network of cell B is forbidden on its SIM."""
    ss.await_idle()
    select_manually(ss, 1, "B")
    ss.serve_from("B")
    _any_update(ss, "2-4")
    reject_location_update(ss, "5-6", cause=RejectCause.PLMN_NOT_ALLOWED)
    select_automatically(ss, 7)
    ss.serve_from("A")
    _any_update(ss, "8-10")
    authenticate_and_accept(ss, "11-15")
    shut_down(ss, 16)
