"""Radio resource management in idle and dedicated mode (TS 44.018 clause 3)."""

from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING

from ...codec import Message, broadcast, encode, rr
from ...codec.bearer import BearerCapability
from ...codec.common import IdentityType, LocationArea, MobileIdentity
from ...codec.message import Discriminator
from ...codec.rr_elements import ChannelDescription, RrCause
from ...radio import primitives as l1
from ...radio.datalink import LinkState
from ..equipment import Equipment
from ..interfaces import Broadcast, Mm, Purpose
from ..sim import Sim
from .bcch import BcchReader
from .cell_selection import CellSelection
from .channel import Assignment, Channel
from .channel_change import ChannelChange, Command
from .mode import Mode
from .random_access import RandomAccess

if TYPE_CHECKING:
    from ..groups import GroupRr, Notifications

Paging = broadcast.PagingRequest1 | broadcast.PagingRequest2 | broadcast.PagingRequest3
_NO_CLASSMARK_CHANGE = 0x80


def _paged_identities(message: Paging) -> tuple[MobileIdentity | None, ...]:
    def tmsi(octets: bytes) -> MobileIdentity:
        return MobileIdentity(IdentityType.TMSI, octets.hex())

    if isinstance(message, broadcast.PagingRequest1):
        return message.identity_1, message.identity_2
    if isinstance(message, broadcast.PagingRequest2):
        return tmsi(message.tmsi_1), tmsi(message.tmsi_2), message.identity_3
    return tuple(map(tmsi, (message.tmsi_1, message.tmsi_2, message.tmsi_3, message.tmsi_4)))


class RadioResource:
    """The `Access` of GSM."""

    is_utran = False

    def __init__(self, me: Equipment) -> None:
        self.me = me
        self.mode = Mode.IDLE
        self._first = b""
        self._change: ChannelChange | None = None
        self._group_channel: ChannelDescription | None = None
        self._release_99 = True

    def wire(
        self,
        *,
        sim: Sim,
        bcch: BcchReader,
        cell_selection: CellSelection,
        channel: Channel,
        random_access: RandomAccess,
        new_channel_change: Callable[[Command], ChannelChange],
        mm: Mm,
        notifications: "Notifications",
        group_rr: "GroupRr",
    ) -> None:
        self.sim = sim
        self.bcch = bcch
        self.cell_selection = cell_selection
        self.channel = channel
        self.random_access = random_access
        self.new_channel_change = new_channel_change
        self.mm = mm
        self.notifications = notifications
        self.group_rr = group_rr

    @property
    def idle_in(self) -> LocationArea | None:
        ready = self.cell_selection.camped and self.bcch.synchronised and self.mode is Mode.IDLE
        return self.bcch.si3.location_area if ready else None

    @property
    def serving_cell(self) -> Broadcast:
        control = self.bcch.si3.control
        return Broadcast(self.bcch.carrier, control.attach, control.t3212)

    @property
    def allows_reestablishment(self) -> bool:
        return not self.bcch.si3.rach.reestablishment_forbidden

    @property
    def sequence_modulus(self) -> int:
        return 4 if self._release_99 else 2

    @property
    def may_reselect(self) -> bool:
        return self.mode in (Mode.IDLE, Mode.GROUP_RECEIVE)

    def enter_mode(self, mode: Mode) -> None:
        """A group call moves RR between the modes."""
        self.mode = mode

    def on_camped(self) -> None:
        if self.mode is Mode.IDLE:
            self._release_99 = self.bcch.si3.control.msc_release_99
            self.mm.on_idle()

    def on_common_block(self, message: Message, frame: int) -> None:
        """The BCCH reader passes on only the paging of this MS's own group."""
        if isinstance(message, Paging):
            if self.idle_in:
                self.on_paging(message)
            self.notifications.on_paging(message.rest_octets, self._position_in(message))
        elif isinstance(message, broadcast.NotificationNch):
            self.notifications.on_nch(message.notifications, frame)
        elif isinstance(message, broadcast.ImmediateAssignment):
            self._on_immediate_assignment(message)
        elif (
            isinstance(message, broadcast.ImmediateAssignmentReject)
            and self.mode is Mode.RANDOM_ACCESS
        ):
            self.random_access.on_reject(message)

    def _position_in(self, message: Paging) -> int | None:
        for position, each in enumerate(_paged_identities(message)):
            if each and each.digits and each in (self.sim.tmsi, self.sim.imsi):
                return position
        return None

    def on_paging(self, message: Paging) -> None:
        self.notifications.on_nln(message.rest_octets.nln)
        if (place := self._position_in(message)) is not None:
            self.random_access.channel_needed = message.channels_needed >> 2 * place & 3
            identity = _paged_identities(message)[place]
            assert identity
            self.mm.on_paged(identity)

    def connect(self, purpose: Purpose, first: Message) -> None:
        self.mode, self._first = Mode.RANDOM_ACCESS, self.octets_of(first)
        self.cell_selection.measure_neighbours(False)
        self.random_access.start(purpose)

    def _on_immediate_assignment(self, message: broadcast.ImmediateAssignment) -> None:
        if self.mode is not Mode.RANDOM_ACCESS or not self.random_access.answered_by(
            message.request
        ):
            return
        self.mode = Mode.DEDICATED
        self.random_access.stop()
        arfcns, advance = self.channel.allocated(message.mobile_allocation), message.timing_advance
        self.channel.enter(Assignment(message.channel, arfcns=arfcns, timing_advance=advance & 63))
        self.channel.link.establish(self._first)

    def on_access_failed(self) -> None:
        self.cell_selection.avoid_cell()
        self._end(failed=False)

    def on_burst_sent(self, indication: l1.BurstSent) -> None:
        if self._change:
            self._change.on_burst_sent()
        elif self.mode is Mode.RANDOM_ACCESS:
            self.random_access.on_burst_sent(indication.frame)
        elif self.mode is Mode.GROUP_RECEIVE:
            self.group_rr.on_burst_sent(indication.frame)

    def octets_of(self, message: Message) -> bytes:
        """Every message that goes onto the main link passes through here."""
        return encode(message)

    def send(self, message: Message) -> None:
        if self.mode in (Mode.DEDICATED, Mode.GROUP_TRANSMIT):
            self.channel.link.send(self.octets_of(message))

    def abort(self) -> None:
        link = self.channel.link
        if link.state is LinkState.ESTABLISHED:
            link.release()
        elif link.state is not LinkState.RELEASING and self.mode is not Mode.IDLE:
            self._end(failed=False)

    def carries(self, bearer: BearerCapability) -> bool:
        assignment = self.channel.assignment
        return bool(
            assignment and assignment.mode and assignment.mode.is_speech == bearer.is_speech
        )

    def attach_user(self, *, uplink: bool, downlink: bool) -> None:
        if self.mode in (Mode.DEDICATED, Mode.GROUP_TRANSMIT):
            self.channel.attach_user(uplink=uplink, downlink=downlink)

    def on_link_established(self) -> None:
        change, self._change = self._change, None
        if change:
            if not change.returning:
                self.group_rr.on_target_mode(change.command.target_mode)
            self.mm.on_channel_changed()
        elif self.mode is Mode.GROUP_RECEIVE:
            self.group_rr.on_uplink_taken()
        else:
            self.mm.on_connected()

    def on_message(self, message: Message) -> None:
        if message.protocol != Discriminator.RR:
            self.mm.on_message(message)
        elif isinstance(message, rr.AssignmentCommand | rr.HandoverCommand):
            self._change = self.new_channel_change(message)
            self._change.start()
        elif isinstance(message, rr.FrequencyRedefinition):
            self.channel.redefine(message)
        elif isinstance(message, rr.ChannelModeModify):
            self.on_mode_modify(message)
        elif isinstance(message, rr.CipheringModeCommand):
            self.on_ciphering(message)
        elif isinstance(message, rr.ClassmarkEnquiry):
            self.on_classmark_enquiry(message)
        elif isinstance(message, rr.ChannelRelease):
            self.on_channel_release(message)
        elif isinstance(message, rr.UplinkRelease):
            self.group_rr.on_preempted()
        elif not isinstance(message, rr.RrStatus):
            self.send(rr.RrStatus(cause=RrCause.MESSAGE_TYPE_UNKNOWN))

    def on_unacknowledged(self, message: Message) -> None:
        if self._change and isinstance(message, rr.PhysicalInformation):
            self._change.on_physical_information(message)
        else:
            self.group_rr.on_message(message)

    def on_mode_modify(self, command: rr.ChannelModeModify) -> None:
        channel = self.channel
        multirate = command.multirate or channel.current.multirate
        channel.change(replace(channel.current, mode=command.mode, multirate=multirate))
        self.send(rr.ChannelModeModifyAcknowledge(channel=command.channel, mode=command.mode))
        self.group_rr.on_target_mode(command.target_mode)
        self.mm.on_channel_changed()

    def on_classmark_enquiry(self, enquiry: rr.ClassmarkEnquiry) -> None:
        """3.4.11."""
        if not (enquiry.mask and enquiry.mask[0] & _NO_CLASSMARK_CHANGE):
            self.send(rr.ClassmarkChange(classmark=self.me.classmark))

    def cipher(self, algorithm: int) -> l1.Cipher:
        return l1.Cipher(algorithm, self.sim.key)

    def on_ciphering(self, command: rr.CipheringModeCommand) -> None:
        algorithm = (command.setting >> 1) + 1 if command.setting & 1 else 0
        self.channel.set_cipher(self.cipher(algorithm))
        identity = self.me.imeisv if command.imeisv_request & 1 else None
        self.send(rr.CipheringModeComplete(identity=identity))
        self.mm.on_secured()

    def on_channel_release(self, message: rr.ChannelRelease) -> None:
        self._group_channel = message.group_channel
        self.channel.attach_user(uplink=False, downlink=False)
        self.group_rr.on_call_released()
        self.channel.link.release()

    def on_link_released(self) -> None:
        if not self.group_rr.keeps_channel():
            self._end(failed=False)

    def on_link_failed(self) -> None:
        if self._change and not self._change.returning:
            self._change.go_back(RrCause.PROTOCOL_ERROR_UNSPECIFIED)
        else:
            self._end(failed=True)

    def on_radio_link_failure(self) -> None:
        if not self.group_rr.survives_link_failure():
            self._end(failed=True)

    def leave_channel(self) -> None:
        """Return to idle mode with no signalling."""
        self._end(failed=False)

    def _end(self, *, failed: bool) -> None:
        group_channel, self._group_channel = self._group_channel, None
        if self._change:
            self._change.stop()
        self.mode, self._change = Mode.IDLE, None
        self.channel.leave()
        self.random_access.stop()
        self.bcch.lose_synchronisation()
        self.mm.on_connection_ended(failed=failed)
        self.group_rr.on_channel_left(group_channel)
        if failed:
            self.cell_selection.select()
        elif self.mode is Mode.IDLE:
            self.cell_selection.resume()
