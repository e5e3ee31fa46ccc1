"""How the SS reaches "idle, updated", and how it changes the channels (TS 25.331 8.2)."""

from ...codec import cc, mm, rrc
from ...codec.common import LocationArea
from ...mmi import ReturnToIdle
from ...radio.uu import T312_SECONDS, Dpch, UtranCell
from ..engine.contents import HEADERS_ONLY
from ..engine.core import Setting
from ..engine.rows import Step
from ..engine.silence import extended
from ..engine.subscriber import Subscriber
from ..mm import identities
from . import link_failure, user_plane
from .connection import ConnectionSteps
from .virtual_uu import VirtualUu

# The middle and the top of band I.
CELL_UARFCN, OTHER_UARFCN = 10700, 10837
_PRIMARY_CODE = 100
# Apart from those of the GSM cells, so that an MS which was there updates its location.
_FIRST_LAC = 0x8000


class UtranSimulator(ConnectionSteps):
    """The `ss` of a UMTS case."""

    identify = identities.identify

    stop_dpch = link_failure.stop_dpch
    release_after_cell_update = link_failure.release_after_cell_update
    restore_dpch = link_failure.restore_dpch
    expect_no_access = link_failure.expect_no_access

    expect_downlink_connected = user_plane.expect_downlink_connected
    downlink_connected = user_plane.downlink_connected
    expect_through_connected = user_plane.expect_through_connected
    wait_through_connected = user_plane.wait_through_connected

    def __init__(self, setting: Setting, subscriber: Subscriber, uu: VirtualUu) -> None:
        super().__init__(setting, subscriber, uu)
        area = LocationArea("001", self.profile.band.mnc, _FIRST_LAC + subscriber.use_up_area())
        self.cell = UtranCell(CELL_UARFCN, _PRIMARY_CODE, area)
        self.contents = HEADERS_ONLY
        uu.switch_on(self.cell, self.on_uplink)

    def start_up(self, *, fresh: bool) -> None:
        """The location area is new to the UE, whether it is `fresh` or not."""
        if not fresh:
            self.user(1, ReturnToIdle())
        seconds, fields = self.pixit.startup_seconds, {"cause": rrc.REGISTRATION}
        self.expect_connection(1, 2, mm.LocationUpdatingRequest, fields, seconds=seconds)
        self.authenticate(3, 4)
        self.start_integrity_protection(5, 6)
        identities.allocate_tmsi(self, 7, 8, self.cell.location_area)
        self.release_connection(9, 10, 11)

    def postamble(self) -> None:
        """Table 10.1.1/1."""
        if self.dpch:
            self.release_connection("n", "n+1", "n+2")

    def set_up_speech_bearer(self, step: Step) -> None:
        """RADIO BEARER SETUP for AMR speech, and its answer."""
        self.send_rrc(step, rrc.RadioBearerSetup(**self.configuration(step, self.current_dpch)))
        # What the bearer sets off in CC takes another radio bearer, and may overtake the answer.
        inbox, answer, too_early = self.inbox, rrc.RadioBearerSetupComplete, bool(self.inbox)
        if not self.await_uplink():
            self.raise_failure(answer.NAME, self.silence(self.pixit.response_seconds))
        # Only alerting has to wait for the bearer (TS 24.008 5.2.2.3.2).
        overtakes = isinstance(
            inbox.head.message, cc.Connect if too_early else cc.Alerting | cc.Connect
        )
        ahead = inbox.pop() if overtakes else None
        self.expect_rrc(step, answer, transaction=self.transaction)
        if ahead:
            inbox.put_back(ahead)

    def _command_other_frequency(self, step: Step, *, activated: bool) -> Dpch:
        old = self.current_dpch
        new = old._replace(uarfcn=OTHER_UARFCN if old.uarfcn == CELL_UARFCN else CELL_UARFCN)
        self.note(step, f"the SS {'activates' if activated else 'does not activate'} {new}")
        if activated:
            self.uu.activate(new)
        self.send_rrc(step, rrc.PhysicalChannelReconfiguration(**self.configuration(step, new)))
        return new

    def change_frequency(self, command: Step, complete: Step) -> None:
        """A hard handover (TS 25.331 8.2.6). The old channel stays until the UE has answered."""
        old = self.current_dpch
        self.dpch = self._command_other_frequency(command, activated=True)
        answer = rrc.PhysicalChannelReconfigurationComplete
        self.expect_rrc(complete, answer, transaction=self.transaction)
        self.uu.deactivate(old)

    def change_to_dead_frequency(self, command: Step, failure: Step) -> None:
        """A hard handover to a channel that is never activated, and the return (8.2.2.7)."""
        self._command_other_frequency(command, activated=False)
        self.expect_rrc(
            failure,
            rrc.PhysicalChannelReconfigurationFailure,
            seconds=extended(self.pixit.response_seconds, T312_SECONDS),
            transaction=self.transaction,
            cause=rrc.PHYSICAL_CHANNEL_FAILURE,
        )
