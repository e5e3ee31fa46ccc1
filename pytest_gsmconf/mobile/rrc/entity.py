"""Radio resource control in idle mode and CELL_DCH (TS 25.331 clause 8)."""

from collections.abc import Callable
from enum import Enum, auto

from ...codec import DecodeError, Message, decode, rrc, rrc_per
from ...codec.bearer import BearerCapability
from ...codec.common import LocationArea
from ...codec.rrc_elements import SecurityCapability, UeIdentity, URnti
from ...codec.rrc_integrity import Integrity
from ...radio.clock import Timer
from ...radio.uu import T312_SECONDS, T313_SECONDS, Dpch, SpeechPath, UtranCell, Uu
from ..equipment import Equipment
from ..interfaces import Broadcast, Mm, Purpose
from ..rr import CellSelection, RadioResource
from ..sim import Sim

_T300_SECONDS, _N300 = 1.0, 3
_T302_SECONDS, _N302 = 4.0, 3
_T308_SECONDS = 0.16
_CAUSES = {
    Purpose.LOCATION_UPDATING: rrc.REGISTRATION,
    Purpose.ANSWER_TO_PAGING: rrc.TERMINATING_CONVERSATIONAL_CALL,
    Purpose.EMERGENCY_CALL: rrc.EMERGENCY_CALL,
    Purpose.ORIGINATING_CALL: rrc.ORIGINATING_CONVERSATIONAL_CALL,
}
_SECURITY = SecurityCapability()
_ANSWERS: dict[type[rrc.Configuration], tuple[type[rrc.Transaction], type[rrc.Failure]]] = {
    rrc.RadioBearerSetup: (rrc.RadioBearerSetupComplete, rrc.RadioBearerSetupFailure),
    rrc.PhysicalChannelReconfiguration: (
        rrc.PhysicalChannelReconfigurationComplete,
        rrc.PhysicalChannelReconfigurationFailure,
    ),
}


class RrcState(Enum):
    IDLE = auto()
    CONNECTING = auto()
    CELL_DCH = auto()
    UPDATING_CELL = auto()
    RELEASING = auto()


class RadioResourceControl:
    """The `Access` of UMTS, and the user of `Uu`. After a cell update it awaits its release."""

    is_utran = True
    allows_reestablishment = False
    sequence_modulus = 4
    # `Uu` has no system information, so there is no IMSI attach and no periodic updating.
    serving_cell = Broadcast()

    def __init__(self, me: Equipment, uu: Uu) -> None:
        self.me, self.uu = me, uu
        self.state = RrcState.IDLE
        self.dpch: Dpch | None = None
        self._area: LocationArea | None = None
        self._pending: tuple[UeIdentity, Message] | None = None
        self._integrity: Integrity | None = None
        self._has_speech_bearer = False
        self._speech = SpeechPath()
        self._u_rnti: URnti | None = None
        self._timer = Timer()
        uu.attach(self)

    def wire(
        self, *, sim: Sim, cell_selection: CellSelection, coder: RadioResource, mm: Mm
    ) -> None:
        """`coder` encodes the messages of MM and CM, which are the same on either radio."""
        self.sim = sim
        self.cell_selection = cell_selection
        self.coder = coder
        self.mm = mm

    @property
    def idle_in(self) -> LocationArea | None:
        return self._area if self.state is RrcState.IDLE else None

    def cell_found(self, cell: UtranCell) -> None:
        """The MS takes a UTRAN cell if it has none of GSM."""
        if not self.cell_selection.camped:
            self.cell_selection.switch_off()
            self._area = cell.location_area
            self.mm.on_access_chosen(self)
            self.end()

    def carries(self, bearer: BearerCapability) -> bool:
        return self._has_speech_bearer and bearer.is_speech

    def attach_user(self, *, uplink: bool, downlink: bool) -> None:
        self._speech = SpeechPath(uplink, downlink)

    def speech_path(self) -> SpeechPath:
        return self._speech if self._has_speech_bearer else SpeechPath()

    def transmit(self, message: rrc.RrcMessage) -> None:
        """Every RRC message passes through here."""
        octets = self._integrity.protect(message) if self._integrity else rrc_per.encode(message)
        self.uu.send(message.CHANNEL, octets)

    def send(self, message: Message) -> None:
        if self.state is RrcState.CELL_DCH:
            self.transmit(rrc.UplinkDirectTransfer(nas=self.coder.octets_of(message)))

    def receive(self, channel: str, octets: bytes) -> None:
        try:
            message = rrc_per.decode(channel, octets)
        except DecodeError:
            return
        if isinstance(message, rrc.RrcConnectionSetup):
            self.on_connection_setup(message)
        elif isinstance(message, rrc.CommonChannelRelease):
            self.on_common_channel_release(message)
        elif self.state is RrcState.CELL_DCH and self._is_genuine(message, octets):
            self.on_message(message)

    def _is_genuine(self, message: rrc.RrcMessage, octets: bytes) -> bool:
        """8.5.10.1. The command that starts the protection is itself protected."""
        integrity = self._integrity
        if integrity is None and isinstance(message, rrc.SecurityModeCommand):
            integrity = Integrity(self.sim.integrity_key, message.fresh)
        if integrity and integrity.problem(message, octets, downlink=True):
            return False
        self._integrity = integrity
        return True

    def on_message(self, message: rrc.RrcMessage) -> None:
        if isinstance(message, rrc.DownlinkDirectTransfer):
            self.on_direct_transfer(message)
        elif isinstance(message, rrc.SecurityModeCommand):
            self.on_security_mode(message)
        elif isinstance(message, rrc.Configuration):
            self.on_reconfiguration(message)
        elif isinstance(message, rrc.RrcConnectionRelease):
            self.state = RrcState.RELEASING
            complete = rrc.RrcConnectionReleaseComplete(transaction=message.transaction)
            self._repeat(complete, 1 + message.repetitions, _T308_SECONDS)

    def on_direct_transfer(self, transfer: rrc.DownlinkDirectTransfer) -> None:
        try:
            message = decode(transfer.nas).message
        except DecodeError:
            return
        self.mm.on_message(message)

    def on_security_mode(self, command: rrc.SecurityModeCommand) -> None:
        """8.1.12.3: a capability that was altered on its way ends the connection."""
        if command.security != _SECURITY:
            self.end()
            return
        self.transmit(rrc.SecurityModeComplete(transaction=command.transaction))
        self.mm.on_secured()

    # Paging and establishment (8.1.2, 8.1.3)

    def receive_paging(self, octets: bytes) -> None:
        try:
            paging = rrc_per.decode("PCCH", octets)
        except DecodeError:
            return
        is_ours = isinstance(paging, rrc.PagingType1) and paging.identity == self.sim.identity
        if is_ours and self.idle_in:
            self.mm.on_paged(self.sim.identity)

    def connect(self, purpose: Purpose, first: Message) -> None:
        identity = UeIdentity.of(self.sim.identity, self.sim.location_area)
        self.state, self._pending = RrcState.CONNECTING, (identity, first)
        request = rrc.RrcConnectionRequest(identity=identity, cause=_CAUSES[purpose])
        self._repeat(request, 1 + _N300, _T300_SECONDS)

    def _repeat(self, message: rrc.RrcMessage, times: int, seconds: float) -> None:
        """Unless an answer stops it, the UE is in idle mode after the last time."""
        if not times:
            self.end()
            return
        self.transmit(message)
        self._start_timer(seconds, lambda: self._repeat(message, times - 1, seconds))

    def on_connection_setup(self, setup: rrc.RrcConnectionSetup) -> None:
        if not self._pending or self._pending[0] != setup.identity:
            return
        (_, first), self._pending = self._pending, None
        self._u_rnti = setup.u_rnti

        def established() -> None:
            self.state = RrcState.CELL_DCH
            self.transmit(
                rrc.RrcConnectionSetupComplete(transaction=setup.transaction, security=_SECURITY)
            )
            nas = self.coder.octets_of(first)
            self.transmit(rrc.InitialDirectTransfer(nas=nas, routed_by=self.sim.identity))
            self.mm.on_connected()

        self.synchronise(Dpch(setup.uarfcn, setup.uplink_code), established, self.end)

    def synchronise(
        self, dpch: Dpch, succeeded: Callable[[], None], failed: Callable[[], None]
    ) -> None:
        """8.5.4."""

        def in_sync() -> None:
            self._timer.stop()
            self.dpch = dpch
            succeeded()

        self._start_timer(T312_SECONDS, failed)
        self.uu.tune(dpch, in_sync)

    def _start_timer(self, seconds: float, expired: Callable[[], None]) -> None:
        self._timer.stop()
        self._timer = self.me.clock.after(seconds, expired)

    # Reconfiguration (8.2.2)

    def on_reconfiguration(self, command: rrc.Configuration) -> None:
        new = Dpch(command.uarfcn, command.uplink_code)
        self.synchronise(new, lambda: self.on_reconfigured(command), lambda: self.go_back(command))

    def on_reconfigured(self, command: rrc.Configuration) -> None:
        self._has_speech_bearer |= isinstance(command, rrc.RadioBearerSetup)
        complete, _ = _ANSWERS[type(command)]
        self.transmit(complete(transaction=command.transaction))
        self.mm.on_channel_changed()

    def go_back(self, command: rrc.Configuration) -> None:
        """8.2.2.7."""
        assert self.dpch
        self.synchronise(self.dpch, lambda: self.on_returned(command), self.end)

    def on_returned(self, command: rrc.Configuration) -> None:
        _, failure = _ANSWERS[type(command)]
        self.transmit(failure(transaction=command.transaction, cause=rrc.PHYSICAL_CHANNEL_FAILURE))

    # Radio link failure (8.5.6, 8.3.1)

    def out_of_sync(self) -> None:
        if self.state is RrcState.CELL_DCH:
            self._start_timer(T313_SECONDS, self.on_radio_link_failure)

    def on_radio_link_failure(self) -> None:
        assert self._u_rnti
        self.state, self.dpch = RrcState.UPDATING_CELL, None
        self.uu.tune(None)
        update = rrc.CellUpdate(u_rnti=self._u_rnti, cause=rrc.RADIO_LINK_FAILURE)
        self._repeat(update, 1 + _N302, _T302_SECONDS)

    def on_common_channel_release(self, release: rrc.CommonChannelRelease) -> None:
        if self.state is RrcState.UPDATING_CELL and release.u_rnti == self._u_rnti:
            self.end()

    # Release (8.1.4, 8.1.14)

    def abort(self) -> None:
        """Only the network releases an RRC connection, so the UE asks it to."""
        if self.state is RrcState.CELL_DCH:
            self.transmit(rrc.SignallingConnectionReleaseIndication())
            self.mm.on_connection_ended(failed=False)
        elif self.state is RrcState.CONNECTING:
            self.end()

    def end(self) -> None:
        self._timer.stop()
        self.state, self._has_speech_bearer = RrcState.IDLE, False
        self.dpch = self._pending = self._integrity = self._u_rnti = None
        self._speech = SpeechPath()
        self.uu.tune(None)
        self.mm.on_connection_ended(failed=False)
        self.mm.on_idle()
