"""The networks and the SIM of 26.7.4.5.5, in the bands of two ITU regions."""

from dataclasses import replace

from ...bts.cells import Cell, default_cell
from ...codec.common import Plmn
from ...codec.mm import UpdatingType
from ...mmi import ChangeSim, SetPlmnSelector, SetSearchPeriod
from ...radio.bands import BANDS
from .accesses import peek_access
from .areas import OFF, select_automatically, select_manually, set_levels
from .preambles import shut_down
from .simulator import Simulator
from .updating import Registration, authenticate_and_accept, expect_location_update

# By cell: its network, and its band with the one that stands in for it.
_NETWORKS = {
    "1": (Plmn("311", "011"), "1900", "850"),
    "2": (Plmn("312", "111"), "1900", "850"),
    "3": (Plmn("313", "211"), "850", "1900"),
    "4": (Plmn("314", "31"), "1800", "900"),
    "5": (Plmn("315", "41"), "900", "1800"),
}
_SELECTOR = tuple(_NETWORKS[name][0] for name in "5432")
_IMSI = "311011000000063"
_SEARCH_MINUTES = 6
# An MS with no coverage searches at long intervals.
_FINDING_SECONDS = 400


def _cell(ss: Simulator, name: str) -> Cell:
    plmn, usual, other = _NETWORKS[name]
    band, number = BANDS[usual if usual in ss.profile.bands else other], int(name)
    cell = default_cell(band)
    return replace(
        cell,
        name=name,
        arfcn=band.neighbours[number - 1],
        level=OFF,
        lac=1 + number,
        identity=number,
        control=replace(cell.control, attach=True),
        plmn=plmn,
    )


def _usual_selector(ss: Simulator) -> tuple[Plmn, ...]:
    """The four entries of annex 4, A4.3.5, that are overwritten."""
    mncs = ("034", "045") if len(ss.profile.band.mnc) == 3 else ("03", "04")
    return (*ss.profile.band.preferred_plmns, *(Plmn("234", mnc) for mnc in mncs))


def off_among_regions(ss: Simulator, registered: str, others: str) -> None:
    """The MS is off, and has the SIM of 26.7.4.5.5. Of these cells, only its last one is on."""
    usual = ss.profile.imsi
    ss.await_idle()
    ss.put_on_air(tuple(_cell(ss, name) for name in registered + others))
    ss.user(1, ChangeSim(_IMSI))
    ss.carried_over.note_setting(ChangeSim, ChangeSim(usual))
    ss.use_imsi(_IMSI)
    ss.await_operator()
    set_levels(ss, 2, **{registered: 53})
    seconds = max(_FINDING_SECONDS, ss.pixit.startup_seconds)
    # 26.7.4.5.5.2 leaves the network forbidden on the SIM, and only the user can lift that.
    if forbidden := not peek_access(ss, 2, seconds=seconds):
        select_manually(ss, 2)
    expect_location_update(
        ss, "3-5", types=UpdatingType, registration=Registration.UNCHECKED, seconds=seconds
    )
    authenticate_and_accept(ss, "6-10")
    if forbidden:
        select_automatically(ss, 10)
    ss.user(11, SetPlmnSelector(_SELECTOR))
    ss.carried_over.note_setting(SetPlmnSelector, SetPlmnSelector(_usual_selector(ss)))
    ss.user(12, SetSearchPeriod(_SEARCH_MINUTES))
    ss.carried_over.note_setting(SetSearchPeriod, SetSearchPeriod(0))
    shut_down(ss, 13)
