"""Cells of several location areas and networks, and how an MS is moved among them (26.7.0)."""

from dataclasses import replace
from string import ascii_uppercase

from ...bts.cells import Cell, default_cell, neighbour_list
from ...codec.common import Plmn
from ...mmi import BenchError, SelectAutomatically, SelectPlmn
from ...radio.bands import Band
from ..engine.rows import Step
from .simulator import Simulator

OFF = 0
_STRONG, _USUAL = 63, 53
# It lies 8 dB beyond the hysteresis, and leaves C1 above 10.
_WEAK = 43
# T3212 is one octet, in tenths of an hour (TS 44.018 10.5.2.11).
_T3212_MINUTES = range(0, 256 * 6, 6)


def areas(
    band: Band, names: str, *, attach: bool = False, minutes: int = 0, plmn: Plmn | None = None
) -> tuple[Cell, ...]:
    """A cell for each letter, each in its own area. The first is strongest; `minutes` is T3212."""
    if minutes not in _T3212_MINUTES:
        raise ValueError(
            f"T3212 cannot be {minutes} minutes: it is a multiple of 6 minutes up to "
            f"{_T3212_MINUTES[-1]}, or 0 for no periodic updating"
        )
    if not names or len(set(names) & set(ascii_uppercase)) < len(names):
        raise ValueError(f"the names of the cells must be different capital letters, not {names!r}")
    cell = default_cell(band)
    control = replace(cell.control, attach=attach, t3212=minutes // 6)
    listed = (cell.arfcn, *band.neighbours)
    further = _further_carriers(band, listed, len(names))
    return tuple(
        replace(
            cell,
            name=name,
            arfcn=arfcn,
            level=_USUAL if arfcn != cell.arfcn else _STRONG,
            lac=1 + ascii_uppercase.index(name),
            identity=1 + ascii_uppercase.index(name),
            control=control,
            plmn=plmn,
            more_neighbours=further,
        )
        for name, arfcn in zip(names, (*listed, *further), strict=False)
    )


def _further_carriers(band: Band, listed: tuple[int, ...], cells: int) -> tuple[int, ...]:
    """BCCH carriers beyond the `listed` ones, each as far as possible from all that are in use."""
    further: list[int] = []
    for _ in range(cells - len(listed)):
        used = {*listed, *band.traffic, *further}
        free = [arfcn for arfcn in band.arfcns if arfcn not in used]
        further.append(max(free, key=lambda arfcn: min(abs(arfcn - each) for each in used)))
        try:
            neighbour_list((*listed, *further), band)
        except ValueError:
            raise ValueError(
                f"{cells} cells are too many for the band {band.name}: SYSTEM INFORMATION TYPE 2 "
                f"can list only {len(listed) + len(further) - 1} of their carriers"
            ) from None
    return tuple(further)


def visited_plmn(band: Band) -> Plmn:
    """Another network of the home country."""
    return Plmn("001", f"02{band.mnc[2:]}")


def barring_plmn(band: Band) -> Plmn:
    """The network that cases put on the SIM's forbidden list. It is only ever chosen by hand."""
    return Plmn("001", f"03{band.mnc[2:]}")


def home_plmn(ss: Simulator) -> Plmn:
    """The network of the default cell, which the case needs to be that of the IMSI."""
    home = Plmn("001", ss.profile.band.mnc)
    if not ss.profile.imsi.startswith("".join(home)):
        raise BenchError(f"the case needs a SIM of the network {'-'.join(home)} (PIXIT imsi)")
    return home


def set_levels(ss: Simulator, step: Step, **levels: int) -> None:
    """By the names of cells. `OFF` takes one off the air."""
    for name, level in levels.items():
        if ss.cells[name].level != level:
            ss.configure(step, f"{level} dBµV" if level else "off", name, level=level)


def move_to(ss: Simulator, step: Step, name: str, *, old_suits: bool = True) -> None:
    """Make this cell the best and the serving one. The old one stays suitable, or goes off."""
    ss.begin(step)
    set_levels(ss, step, **{name: _STRONG, ss.serving: _WEAK if old_suits else OFF})
    ss.serve_from(name)


def select_manually(ss: Simulator, step: Step, cell: str | None = None) -> None:
    """The user chooses the network of a cell, by default of the serving one."""
    ss.user(step, SelectPlmn(*ss.cells[cell or ss.serving].location_area.plmn))
    ss.carried_over.note_setting(SelectPlmn, SelectAutomatically())


def select_automatically(ss: Simulator, step: Step) -> None:
    """The user leaves the choice of a network to the MS."""
    ss.user(step, SelectAutomatically())
    ss.carried_over.note_undone(SelectPlmn)
