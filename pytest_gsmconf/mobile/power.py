"""Switching the MS off and on, and taking its SIM out."""

from .equipment import Equipment
from .mm import MobilityManagement
from .rr import CellSelection, RadioResource
from .sim import Sim


class Power:
    """What the user does during an IMSI detach takes effect after it."""

    def __init__(self, me: Equipment) -> None:
        self.me = me
        self.on = self.has_sim = True
        self.detaching = False

    def wire(
        self, *, sim: Sim, mm: MobilityManagement, rr: RadioResource, cell_selection: CellSelection
    ) -> None:
        self.sim = sim
        self.mm = mm
        self.rr = rr
        self.cell_selection = cell_selection

    def switch_off(self) -> None:
        if self.on:
            self.on = False
            self._detach()

    def remove_power(self) -> None:
        if "TSPC_AddInfo_DetachOnPwrDn" in self.me.profile:
            self.switch_off()
            return
        self.on = False
        self._restart()

    def switch_on(self) -> None:
        if not self.on:
            self.on = True
            self._restart_if_free()

    def remove_sim(self) -> None:
        if self.has_sim:
            self.has_sim = False
            self._detach()

    def insert_sim(self) -> None:
        if not self.has_sim:
            self.has_sim = True
            self._restart_if_free()

    def _detach(self) -> None:
        if not self.detaching:
            self.detaching = True
            self.mm.detach(self._restart)

    def _restart_if_free(self) -> None:
        if not self.detaching:
            self._restart()

    def _restart(self) -> None:
        """All is lost but what the SIM holds."""
        self.detaching = False
        self.mm.stop()
        self.rr.leave_channel()
        self.cell_selection.switch_off()
        self.sim.valid = self.on and self.has_sim
        if self.on:
            self.mm.start()
            self.cell_selection.select()
