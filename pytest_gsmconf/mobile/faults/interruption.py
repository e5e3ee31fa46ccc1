"""Faults in what follows a radio link failure."""

from dataclasses import replace

from ...codec import Message, mm
from ...radio.clock import Timer
from ..cc import Call
from ..interfaces import Purpose
from ..mm import MobilityManagement
from ..mm.entity import Procedure
from ..rr import RadioResource
from ..station import SeesStation
from .fault import fault


@fault("call-outlives-link", "A call keeps its state when the RR connection is lost.")
class CallOutlivesLink(Call):
    @property
    def survives_interruption(self) -> bool:
        return False

    def on_connection_lost(self) -> None:
        self.mm.open_connection(self)


@fault("no-radio-link-timeout", "The MS stays on a channel that has fallen silent.")
class NoRadioLinkTimeout(RadioResource):
    def on_radio_link_failure(self) -> None:
        pass


@fault("deaf-after-link-failure", "After a radio link failure the MS camps no more.")
class DeafAfterLinkFailure(RadioResource, SeesStation):
    def on_radio_link_failure(self) -> None:
        super().on_radio_link_failure()
        self.station.cell_selection.switch_off()


@fault("reestablishes-in-any-state", "Re-establishment is tried for a call that is not active.")
class ReestablishesInAnyState(Call):
    @property
    def survives_interruption(self) -> bool:
        return True


@fault("reestablishes-where-forbidden", "Re-establishment is tried in a cell that forbids it.")
class ReestablishesWhereForbidden(MobilityManagement):
    def may_reestablish(self) -> bool:
        return True


@fault("no-reestablishment", "An active call is given up at a radio link failure.")
class NoReestablishment(MobilityManagement):
    def may_reestablish(self) -> bool:
        return False


@fault("reestablishment-with-new-area", "CM RE-ESTABLISHMENT REQUEST names the new cell's area.")
class ReestablishmentWithNewArea(MobilityManagement):
    def connect(self, purpose: Purpose, first: Message) -> None:
        if isinstance(first, mm.CmReestablishmentRequest):
            first = replace(first, location_area=self.access.idle_in)
        super().connect(purpose, first)


@fault("silent-after-reestablishment", "The user is not attached to a re-established call.")
class SilentAfterReestablishment(MobilityManagement, SeesStation):
    def on_connection_ended(self, *, failed: bool) -> None:
        for call in self.station.cc.calls:
            call.attached &= not failed
        super().on_connection_ended(failed=failed)


class _T3230RunsOn(MobilityManagement):
    PROCEDURE: Procedure

    def _end_procedure(self) -> Procedure | None:
        if self._procedure is self.PROCEDURE:
            self._guard = Timer()
        return super()._end_procedure()


@fault("t3230-outlasts-request", "T3230 is not stopped when a call gets its MM connection.")
class T3230OutlastsRequest(_T3230RunsOn):
    PROCEDURE = Procedure.SERVICE_REQUEST


@fault("t3230-outlasts-reestablishment", "T3230 is not stopped when a call is re-established.")
class T3230OutlastsReestablishment(_T3230RunsOn):
    PROCEDURE = Procedure.REESTABLISHMENT


@fault("update-before-reestablishment", "In a new area, the MS updates before it re-establishes.")
class UpdateBeforeReestablishment(MobilityManagement):
    def on_idle(self) -> None:
        if self._interruption.running and self.access.idle_in not in (None, self.sim.location_area):
            self.registration.area = self.access.idle_in
            self._update_location()
        else:
            super().on_idle()

    def on_connection_ended(self, *, failed: bool) -> None:
        super().on_connection_ended(failed=failed or self._interruption.running)
