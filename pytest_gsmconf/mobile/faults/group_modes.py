"""Faults in group receive mode and group transmit mode."""

from contextlib import suppress
from dataclasses import replace

from ...codec import DecodeError, Message, broadcast, decode, mm, rr
from ...codec.lapdm import FrameType, decode_frame, has_short_header
from ...codec.rest_octets import GroupCallInformation, InBandPaging, P1Rest, UplinkInvitation
from ...codec.rr_elements import ChannelDescription, RequestReference, RrCause
from ...radio import primitives as l1
from ..groups import GroupRr, Notification, Notifications
from ..rr import Assignment, Channel, ChannelChange, Mode, RadioResource
from ..station import Parts, SeesStation
from ..timers import Timers
from .fault import declare, fault

declare("t3130-short", "T3130 runs for 4.5 s.", Parts(timers=Timers(t3130=4.5)))


@fault("in-band-paging-ignored", "Paging in NOTIFICATION/FACCH has no effect.")
class InBandPagingIgnored(Notifications):
    def on_in_band_paging(self, paging: InBandPaging) -> None:
        pass


@fault("paging-priority-lost", "A call that waits is shown without its priority.")
class PagingPriorityLost(Notifications):
    def on_paged(self, priority: int | None) -> None:
        super().on_paged(None)


@fault("talker-ignores-pch", "A talker takes no notice of paging on the PCH.")
class TalkerIgnoresPch(Notifications):
    def on_paging(self, rest: P1Rest, position: int | None) -> None:
        if self.rr.mode is not Mode.GROUP_TRANSMIT:
            super().on_paging(rest, position)


@fault("notification-in-paging-ignored", "A group call in the P1 rest octets has no effect.")
class NotificationInPagingIgnored(Notifications):
    def on_paging(self, rest: P1Rest, position: int | None) -> None:
        super().on_paging(replace(rest, notification=None), position)


@fault("redefinition-ignored", "FREQUENCY REDEFINITION has no effect.")
class RedefinitionIgnored(Channel):
    def redefine(self, message: rr.FrequencyRedefinition) -> None:
        pass


@fault("unacknowledged-message-lost", "A change of channel drops what is not yet acknowledged.")
class UnacknowledgedMessageLost(ChannelChange):
    def switch(self) -> None:
        self.channel.link.release_locally()
        super().switch()


@fault("assigned-power-ignored", "The power command of a change of channel has no effect.")
class AssignedPowerIgnored(ChannelChange):
    def new_assignment(self) -> Assignment:
        return replace(super().new_assignment(), power=self.channel.current.power)


@fault("assignment-slow", "An assignment without a starting time begins 0.8 s late.")
class AssignmentSlow(ChannelChange):
    def start(self) -> None:
        if isinstance(self.command, rr.AssignmentCommand) and not self.command.starting_time:
            self.me.clock.after(0.8, self.switch)
        else:
            super().start()


@fault("talker-does-not-return", "A talker whose change of channel fails leaves the call.")
class TalkerDoesNotReturn(ChannelChange, SeesStation):
    def go_back(self, cause: RrCause) -> None:
        if self.station.group_rr.transmits:
            self.station.rr.leave_channel()
        else:
            super().go_back(cause)


@fault("transmit-mode-unacknowledged", "CHANNEL MODE MODIFY to group transmit mode is ignored.")
class TransmitModeUnacknowledged(RadioResource):
    def on_mode_modify(self, command: rr.ChannelModeModify) -> None:
        if not command.target_mode:
            super().on_mode_modify(command)


@fault("talker-reports-no-neighbours", "A talker's measurement reports name no cell.")
class TalkerReportsNoNeighbours(Channel, SeesStation):
    def on_block(self, block: l1.Block) -> None:
        if self.station.group_rr.transmits:
            self.measurements.ncc_permitted = 0
        super().on_block(block)


@fault("uplink-free-ignored", "UPLINK FREE has no effect.")
class UplinkFreeIgnored(GroupRr):
    def on_uplink_free(self, invitation: UplinkInvitation) -> None:
        pass


@fault("busy-uplink-accessed", "UPLINK ACCESS is sent though the uplink is not free.")
class BusyUplinkAccessed(GroupRr):
    def uplink_is_free(self) -> bool:
        return True


@fault("uplink-access-slow", "UPLINK ACCESS is repeated after 160 ms.")
class UplinkAccessSlow(GroupRr):
    def access_interval(self) -> float:
        return 0.16


@fault("four-uplink-attempts", "The uplink is asked for in four attempts.")
class FourUplinkAttempts(GroupRr):
    MOST_ATTEMPTS = 4


@fault("any-grant-taken", "VGCS UPLINK GRANT for another MS is taken as the MS's own.")
class AnyGrantTaken(GroupRr):
    def is_own(self, request: RequestReference) -> bool:
        return True


@fault("grant-not-taken", "VGCS UPLINK GRANT is always taken for that of another MS.")
class GrantNotTaken(GroupRr):
    def is_own(self, request: RequestReference) -> bool:
        return False


@fault("uplink-refusal-not-shown", "The user is not told that the uplink was refused.")
class UplinkRefusalNotShown(GroupRr):
    def refuse(self) -> None:
        super().refuse()
        self.refused = False


@fault("uic-ignored", "UPLINK ACCESS is always coded with the BSIC.")
class UicIgnored(GroupRr):
    def on_uplink_free(self, invitation: UplinkInvitation) -> None:
        super().on_uplink_free(replace(invitation, uic=None))


@fault("three-uplink-replies", "A request for a reply gets three bursts.")
class ThreeUplinkReplies(GroupRr):
    def reply(self, bursts: int = 2) -> None:
        super().reply(3)


@fault("lost-channel-kept", "A listener stays on a channel that has gone.")
class LostChannelKept(GroupRr):
    def survives_link_failure(self) -> bool:
        return self.rr.mode is Mode.GROUP_RECEIVE or super().survives_link_failure()


@fault("listener-cannot-leave", "The user cannot leave a call.")
class ListenerCannotLeave(GroupRr):
    def leave(self) -> None:
        if self.rr.mode is not Mode.GROUP_RECEIVE:
            super().leave()


@fault("uplink-never-released", "A talker that lets go of the key keeps the uplink.")
class UplinkNeverReleased(GroupRr):
    def stop_talking(self) -> None:
        if not self.transmits:
            super().stop_talking()


@fault("preemption-ignored", "UPLINK RELEASE from the network has no effect.")
class PreemptionIgnored(GroupRr):
    def on_preempted(self) -> None:
        pass


@fault("talker-survives-link-failure", "A talker goes on sending after a radio link failure.")
class TalkerSurvivesLinkFailure(GroupRr):
    def survives_link_failure(self) -> bool:
        return self.transmits or super().survives_link_failure()


@fault("listener-obeys-i-frames", "A listener obeys CHANNEL RELEASE in an I frame.")
class ListenerObeysIFrames(Channel):
    def on_block(self, block: l1.Block) -> None:
        listens = self.assignment and self.assignment.receive_only and not block.sacch
        if listens and block.octets and not has_short_header(block.octets):
            with suppress(DecodeError):
                if (frame := decode_frame(block.octets)).type is FrameType.I:
                    self.rr.on_unacknowledged(decode(frame.information).message)
        super().on_block(block)


@fault("listener-starts-ciphering", "A listener obeys CIPHERING MODE COMMAND in a UI frame.")
class ListenerStartsCiphering(RadioResource):
    def on_unacknowledged(self, message: Message) -> None:
        if isinstance(message, rr.CipheringModeCommand):
            self.on_ciphering(message)
        super().on_unacknowledged(message)


@fault("listener-never-idle", "An MS that has been a listener answers no paging.")
class ListenerNeverIdle(RadioResource):
    _has_listened = False

    def on_common_block(self, message: Message, frame: int) -> None:
        self._has_listened |= self.mode is Mode.GROUP_RECEIVE
        if not (self._has_listened and isinstance(message, broadcast.PagingRequest)):
            super().on_common_block(message, frame)


@fault("call-not-resumed", "A listener does not go on with its call in a new cell.")
class CallNotResumed(GroupRr):
    def resume(self, notification: Notification) -> None:
        pass


@fault("listener-makes-no-update", "A listener makes no location update in a new area.")
class ListenerMakesNoUpdate(GroupRr, SeesStation):
    def on_reselection(self) -> None:
        if self.on_channel:
            self.station.mm.stop()
        super().on_reselection()


@fault("release-to-group-ignored", "A caller ignores the group channel in CHANNEL RELEASE.")
class ReleaseToGroupIgnored(GroupRr, SeesStation):
    def on_channel_left(self, group_channel: ChannelDescription | None) -> None:
        super().on_channel_left(None if self.station.gcc.started else group_channel)


@fault("call-follows-to-other-plmn", "A call goes on in another PLMN if that has its reference.")
class CallFollowsToOtherPlmn(GroupRr):
    def in_same_network(self) -> bool:
        return True


@fault("call-joined-in-other-plmn", "In another PLMN, the same reference is shown and joined.")
class CallJoinedInOtherPlmn(CallFollowsToOtherPlmn):
    def on_notified(self, notification: Notification) -> None:
        answered = notification.answered
        super().on_notified(notification)
        notification.answered = answered


@fault("uplink-reply-late", "A request for a reply is answered after 1 s.")
class UplinkReplyLate(GroupRr):
    def reply(self, bursts: int = 2) -> None:
        self.me.clock.after(1, super().reply)


@fault("power-only-with-starting-time", "A power command counts only with a starting time.")
class PowerOnlyWithStartingTime(ChannelChange):
    def new_assignment(self) -> Assignment:
        new = super().new_assignment()
        return new if self.command.starting_time else replace(new, power=self.channel.current.power)


@fault("silent-on-old-channel", "After a failed change of channel, no speech is sent.")
class SilentOnOldChannel(ChannelChange):
    def go_back(self, cause: RrCause) -> None:
        super().go_back(cause)
        self.channel.attach_user(uplink=False, downlink=True)


@fault("update-with-wrong-power-class", "LOCATION UPDATING REQUEST has another power class.")
class UpdateWithWrongPowerClass(RadioResource):
    def octets_of(self, message: Message) -> bytes:
        if isinstance(message, mm.LocationUpdatingRequest):
            wrong = replace(message.classmark, rf_power=message.classmark.rf_power ^ 1)
            message = replace(message, classmark=wrong)
        return super().octets_of(message)


@fault("paging-rejection-leaves-call", "Rejecting a call that waits ends the group call too.")
class PagingRejectionLeavesCall(Notifications):
    def reject_paging(self) -> None:
        super().reject_paging()
        if self.rr.mode is Mode.GROUP_RECEIVE:
            self.group_rr.leave()


@fault("inactive-group-draws-classmark", "An inactive group on the FACCH draws CLASSMARK CHANGE.")
class InactiveGroupDrawsClassmark(Notifications):
    def on_in_band(self, entry: GroupCallInformation) -> None:
        super().on_in_band(entry)
        if self.rr.mode is Mode.DEDICATED and not self.concerns_us(entry.call):
            self.rr.send(rr.ClassmarkChange(classmark=self.me.classmark))


@fault("update-by-imsi-with-key", "LOCATION UPDATING REQUEST with the IMSI names a key.")
class UpdateByImsiWithKey(RadioResource, SeesStation):
    def octets_of(self, message: Message) -> bytes:
        by_imsi = getattr(message, "identity", None) == self.station.sim.imsi
        if isinstance(message, mm.LocationUpdatingRequest) and by_imsi:
            message = replace(message, cksn=0)
        return super().octets_of(message)
