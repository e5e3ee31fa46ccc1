"""Group receive mode and group transmit mode (TS 44.018 3.3.1.2, 3.3.3.2, 3.4.13.4, 3.4.15)."""

from collections import deque
from collections.abc import Callable
from typing import TYPE_CHECKING

from ...codec import Message, gcc, rr
from ...codec.common import Plmn
from ...codec.rest_octets import InBandPaging, UplinkInvitation
from ...codec.rr_elements import ChannelDescription, ChannelMode, RequestReference, VgcsTargetMode
from ...radio.clock import Timer
from ..equipment import Equipment
from ..interfaces import Mm, Purpose
from ..rr import Assignment, BcchReader, CellSelection, Channel, Mode, RadioResource
from ..sim import Sim
from .notifications import Notification, Notifications

if TYPE_CHECKING:
    from .gcc import GroupCallControl

_TALKER_ACCESS = 0b110
_REPLY = 0b00100101
_GRANT_SECONDS = 1
_UPLINK_FREE_SECONDS = 0.48
_ACCESS_SECONDS = 0.48
_ACCESS_INTERVAL = 0.1
_ACCESS_JITTER = 0.02
_ACKNOWLEDGEMENT_POLL = 0.02
# To find a cell and register there, and then to find the call on its NCH.
_CELL_SEARCH_SECONDS, _CALL_SEARCH_SECONDS = 60, 10


class GroupRr:
    """`call` is the one that is joined, or about to be. `refused`: the request to talk."""

    MOST_ATTEMPTS = 3

    def __init__(self, me: Equipment) -> None:
        self.me = me
        self.call: Notification | None = None
        self._wants_uplink = self._stays_as_listener = self.refused = False
        self._uic: int | None = None
        self._network: Plmn | None = None
        self._attempts, self._has_cell = 0, False
        self._t3128 = Timer()
        self._free_until = self._access_until = 0.0
        # Layer 1 may confirm a burst only after the next has been handed to it.
        self._unconfirmed: deque[int] = deque()
        self._sent: deque[RequestReference] = deque(maxlen=5)
        self._repetition, self._t3130, self._search = Timer(), Timer(), Timer()

    def wire(
        self,
        *,
        sim: Sim,
        bcch: BcchReader,
        cell_selection: CellSelection,
        channel: Channel,
        rr: RadioResource,
        mm: Mm,
        notifications: Notifications,
        user: "GroupCallControl",
    ) -> None:
        self.sim = sim
        self.bcch = bcch
        self.cell_selection = cell_selection
        self.channel = channel
        self.rr = rr
        self.mm = mm
        self.notifications = notifications
        self.user = user

    @property
    def on_channel(self) -> bool:
        return self.rr.mode in (Mode.GROUP_RECEIVE, Mode.GROUP_TRANSMIT)

    @property
    def transmits(self) -> bool:
        return self.rr.mode is Mode.GROUP_TRANSMIT

    def join(self, call: Notification) -> None:
        """From idle mode."""
        self.call, self._network = call, self.bcch.si3.location_area.plmn
        self._search.stop()
        if call.channel:
            self.listen(call.channel)
        else:
            response = rr.NotificationResponse(
                classmark=self.me.classmark, identity=self.sim.identity, call=call.call
            )
            self.mm.connect(Purpose.ANSWER_TO_NOTIFICATION, response)

    def begin(self, call: Notification) -> None:
        """This MS has started the call, and is on a channel for it."""
        self.call, self._network = call, self.sim.location_area.plmn

    def on_target_mode(self, target: VgcsTargetMode | None) -> None:
        """After a change of the channel or of its mode."""
        if target and self.rr.mode in (Mode.DEDICATED, Mode.GROUP_TRANSMIT):
            self.rr.enter_mode(Mode.GROUP_TRANSMIT if target.target_mode else Mode.DEDICATED)
            self.bcch.listen_to_common_channels()
            if target.target_mode:
                self.user.on_transmit_mode()

    def listen(self, description: ChannelDescription) -> None:
        self.rr.enter_mode(Mode.GROUP_RECEIVE)
        self.channel.enter(Assignment(description, ChannelMode.SPEECH_1, receive_only=True))
        self.channel.attach_user(uplink=False, downlink=True)
        self.cell_selection.measure_neighbours(True)

    def leave(self) -> None:
        if self.rr.mode is Mode.GROUP_TRANSMIT:
            self.release_uplink(stay=False)
        elif self.rr.mode is Mode.GROUP_RECEIVE:
            self.rr.leave_channel()
        elif self._search.running:
            self._forget_call()

    def _forget_call(self) -> None:
        self._search.stop()
        self.call = None
        self.user.on_call_left()

    def on_channel_left(self, group_channel: ChannelDescription | None) -> None:
        for timer in (self._repetition, self._t3128, self._t3130):
            timer.stop()
        self._wants_uplink = self._stays_as_listener = False
        self._free_until, self._attempts = 0.0, 0
        self.user.on_channel_left()
        if self.call and group_channel:
            self._search.stop()
            self.listen(group_channel)
        elif not self._search.running:
            self._forget_call()

    def on_reselection(self) -> None:
        """The call is looked for on the NCH of the new cell."""
        if self.rr.mode is Mode.GROUP_RECEIVE:
            self.look_for_call()
            self.rr.enter_mode(Mode.IDLE)
            self.channel.leave()
            self.on_channel_left(None)

    def look_for_call(self) -> None:
        self._has_cell = False
        self._search = self.me.clock.after(_CELL_SEARCH_SECONDS, self._forget_call)

    def on_idle(self) -> None:
        if self._search.running and not self._has_cell:
            self._has_cell = True
            self._search.stop()
            self._search = self.me.clock.after(_CALL_SEARCH_SECONDS, self._forget_call)

    def survives_link_failure(self) -> bool:
        """A talker becomes a listener (3.4.13.5.1), and a listener tries another cell."""
        if self.transmits and self.call and self.call.vgcs:
            self.channel.link.release_locally()
            self._listen_again()
            if assignment := self.channel.assignment:
                self.channel.enter(assignment)
            return True
        if self.rr.mode is Mode.GROUP_RECEIVE:
            self.look_for_call()
            self.cell_selection.avoid_cell()
        return False

    def on_notified(self, notification: Notification) -> None:
        """TS 43.022 5.2.3: a new area comes first, and a call does not follow to another PLMN."""
        call = self.call
        if self._search.running and not self.in_same_network():
            self._forget_call()
        elif call and (call.reference, call.vgcs) == (notification.reference, notification.vgcs):
            notification.answered = True
            if self._search.running and self.may_resume():
                self.resume(notification)

    def in_same_network(self) -> bool:
        return self.bcch.si3.location_area.plmn == self._network

    def may_resume(self) -> bool:
        area = self.mm.access.idle_in
        return area is not None and (area == self.sim.location_area or self.mm.limited_service)

    def resume(self, notification: Notification) -> None:
        if notification.channel or not self.mm.limited_service:
            self.join(notification)

    def on_message(self, message: Message) -> None:
        """One that came in a UI frame, or with the short header."""
        if isinstance(message, rr.NotificationFacch):
            if isinstance(message.notification, InBandPaging):
                self.notifications.on_in_band_paging(message.notification)
            else:
                self.notifications.on_in_band(message.notification)
        elif not self.on_channel:
            return
        elif isinstance(message, rr.ChannelRelease):
            self.rr.leave_channel()
        elif isinstance(message, gcc.GroupControlMessage):
            self.user.on_unacknowledged(message)
        elif isinstance(message, rr.UplinkFree):
            self.on_uplink_free(message.invitation)
        elif isinstance(message, rr.UplinkBusy):
            self.on_uplink_busy()
        elif isinstance(message, rr.VgcsUplinkGrant) and self._t3130.running:
            if self.is_own(message.request):
                self._on_grant()
            else:
                self.refuse()

    def on_undecodable(self, octets: bytes) -> None:
        self.user.on_undecodable(octets)

    def is_own(self, request: RequestReference) -> bool:
        return request in self._sent

    def on_uplink_free(self, invitation: UplinkInvitation) -> None:
        self._free_until, self._uic = self.me.clock.now + _UPLINK_FREE_SECONDS, invitation.uic
        accessing = self._wants_uplink or self._t3130.running or self._repetition.running
        if invitation.access_request and self.rr.mode is Mode.GROUP_RECEIVE and not accessing:
            self.reply()
        self._access_if_free()

    def on_uplink_busy(self) -> None:
        """The grant for this MS may still follow."""
        self._free_until = 0.0
        if self._t3130.running:
            self._repetition.stop()
            self._t3130.stop()
            self._t3130 = self.me.clock.after(_GRANT_SECONDS, self.refuse)

    def reply(self, bursts: int = 2) -> None:
        """3.4.15.1.3."""

        def send(left: int) -> None:
            self.channel.send_burst(_REPLY, self._uic)
            if left:
                self._after(self.access_interval(), lambda: send(left - 1))
            else:
                self._after(_ACCESS_JITTER, self._listen_again)

        self.channel.set_receive_only(False)
        self._after(0, lambda: send(bursts - 1))

    def request_uplink(self) -> None:
        """3.3.1.2.1.1."""
        may_talk = "TSPC_AddInfo_VGCS_Talking" in self.me.profile and self.call and self.call.vgcs
        self.refused = False
        if may_talk and self.rr.mode is Mode.GROUP_RECEIVE and not self._t3130.running:
            self._attempts = 0
            self._await_free_uplink()

    def _await_free_uplink(self) -> None:
        self._wants_uplink = True
        self._t3128.stop()
        self._t3128 = self.me.clock.after(self.me.timers.t3128, self.refuse)
        self._access_if_free()

    def uplink_is_free(self) -> bool:
        return self.me.clock.now < self._free_until

    def _access_if_free(self) -> None:
        if self._wants_uplink and self.rr.mode is Mode.GROUP_RECEIVE and self.uplink_is_free():
            self._wants_uplink = False
            self._attempts += 1
            self._t3128.stop()
            self._repetition.stop()
            self._sent.clear()
            self._unconfirmed.clear()
            self._access_until = self.me.clock.now + _ACCESS_SECONDS
            self._t3130 = self.me.clock.after(self.me.timers.t3130, self._on_t3130)
            self.channel.set_receive_only(False)
            self._after(0, self._begin_attempt)

    def _begin_attempt(self) -> None:
        self._t3130.stop()
        self._t3130 = self.me.clock.after(self.me.timers.t3130, self._on_t3130)
        self.send_access()

    def _on_t3130(self) -> None:
        if self._attempts < self.MOST_ATTEMPTS:
            self._await_free_uplink()
        else:
            self.refuse()

    def withdraw_request(self) -> None:
        accessed, self._wants_uplink = self._t3130.running, False
        for timer in (self._t3128, self._t3130):
            timer.stop()
        if accessed or self._attempts:
            self._attempts = 0
            self._repetition.stop()
            self._listen_again()

    def refuse(self) -> None:
        self.withdraw_request()
        self.refused = True
        self.user.on_uplink_refused()

    def access_interval(self) -> float:
        return _ACCESS_INTERVAL

    def _after(self, seconds: float, then: Callable[[], None]) -> None:
        delay = seconds + self.me.random.uniform(0, _ACCESS_JITTER)
        self._repetition = self.me.clock.after(delay, then)

    def send_access(self) -> None:
        self._unconfirmed.append(_TALKER_ACCESS << 5 | self.me.random.getrandbits(5))
        self.channel.send_burst(self._unconfirmed[-1], self._uic)
        if self.me.clock.now + _ACCESS_INTERVAL + _ACCESS_JITTER < self._access_until:
            self._after(self.access_interval(), self.send_access)

    def on_burst_sent(self, frame: int) -> None:
        if self._unconfirmed:
            self._sent.append(RequestReference.of(self._unconfirmed.popleft(), frame))

    def _on_grant(self) -> None:
        self._t3130.stop()
        self._repetition.stop()
        self._sent.clear()
        self._attempts = 0
        self.mm.restart_numbering()
        indication = rr.TalkerIndication(classmark=self.me.classmark, identity=self.sim.identity)
        self.channel.link.establish(self.rr.octets_of(indication))

    def on_uplink_taken(self) -> None:
        self.rr.enter_mode(Mode.GROUP_TRANSMIT)
        self.channel.attach_user(uplink=True, downlink=True)
        self.cell_selection.measure_neighbours(False)
        self.channel.restart_measurements()
        self.bcch.listen_to_common_channels()
        self.user.on_uplink_taken()

    def stop_talking(self) -> None:
        if self.transmits and self.call and self.call.vgcs:
            self.release_uplink(stay=True)
        elif self.rr.mode is Mode.GROUP_RECEIVE:
            self.withdraw_request()

    def release_uplink(self, *, stay: bool) -> None:
        self._stays_as_listener = stay
        self.rr.send(rr.UplinkRelease())
        self._disconnect_when_acknowledged()

    def _disconnect_when_acknowledged(self) -> None:
        link = self.channel.link
        if link.all_acknowledged:
            link.release()
        else:
            again = self._disconnect_when_acknowledged
            self._repetition = self.me.clock.after(_ACKNOWLEDGEMENT_POLL, again)

    def on_preempted(self) -> None:
        if self.rr.mode is Mode.GROUP_TRANSMIT:
            self._stays_as_listener = True
            self.channel.link.release()

    def on_call_released(self) -> None:
        self._stays_as_listener = False

    def keeps_channel(self) -> bool:
        """The link has been released. A talker that gave up only the uplink listens on."""
        stays, self._stays_as_listener = self._stays_as_listener, False
        if stays:
            self._listen_again()
        return stays

    def _listen_again(self) -> None:
        self.rr.enter_mode(Mode.GROUP_RECEIVE)
        self._sent.clear()
        self.channel.attach_user(uplink=False, downlink=True)
        self.channel.set_receive_only(True)
        self.bcch.listen_to_common_channels()
        self.cell_selection.measure_neighbours(self.bcch.cell.is_read)
