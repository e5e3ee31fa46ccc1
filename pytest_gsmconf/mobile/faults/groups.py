"""Faults in the notification of group and broadcast calls, and in joining them."""

from dataclasses import replace

from ... import mmi
from ...codec import Message, rr
from ...codec.common import GroupCallReference
from ...codec.mm import ServiceType
from ...codec.rest_octets import GroupCallInformation, NchPosition, NotificationList
from ...codec.rr_elements import ChannelDescription
from ...radio import tdma
from ..equipment import Equipment
from ..groups import GroupCallControl, GroupRr, Notification, Notifications
from ..mm import MobilityManagement
from ..rr import Mode
from ..sim import Sim
from ..station import SeesStation
from ..user import User
from .fault import fault


def _beside(channel: ChannelDescription) -> ChannelDescription:
    return replace(channel, timeslot=(channel.timeslot + 1) % 8)


@fault("nch-not-read", "NOTIFICATION/NCH has no effect.")
class NchNotRead(Notifications):
    def on_nch(self, listed: NotificationList, frame: int) -> None:
        pass


@fault("in-band-notification-ignored", "NOTIFICATION/FACCH has no effect.")
class InBandNotificationIgnored(Notifications):
    def on_in_band(self, entry: GroupCallInformation) -> None:
        pass


@fault("in-band-channel-misread", "The timeslot in NOTIFICATION/FACCH is read one too high.")
class InBandChannelMisread(Notifications):
    def on_in_band(self, entry: GroupCallInformation) -> None:
        super().on_in_band(replace(entry, channel=entry.channel and _beside(entry.channel)))


@fault("wrong-group-indicated", "The user is shown a reference that is one too high.")
class WrongGroupIndicated(User):
    @property
    def notified(self) -> list[Notification]:
        return [
            replace(each, call=replace(each.call, reference=each.reference + 1))
            for each in super().notified
        ]


@fault("inactive-group-indicated", "A call of a group that is not active is shown to the user.")
class InactiveGroupIndicated(Notifications):
    def concerns_us(self, call: GroupCallReference) -> bool:
        return True


@fault("inactive-group-indicated-in-band", "NOTIFICATION/FACCH is shown for any group.")
class InactiveGroupIndicatedInBand(Notifications):
    _in_band = False

    def on_in_band(self, entry: GroupCallInformation) -> None:
        self._in_band = True
        super().on_in_band(entry)
        self._in_band = False

    def concerns_us(self, call: GroupCallReference) -> bool:
        return self._in_band or super().concerns_us(call)


@fault("inactive-group-joined", "The MS listens, unseen, to a call of a group that is not active.")
class InactiveGroupJoined(Notifications, SeesStation):
    def on_nch(self, listed: NotificationList, frame: int) -> None:
        super().on_nch(listed, frame)
        for entry in listed.calls:
            if entry.channel and self.station.rr.idle_in and not self.concerns_us(entry.call):
                self.station.group_rr.listen(entry.channel)


@fault("group-on-wrong-timeslot", "The MS listens to the timeslot after the group channel.")
class GroupOnWrongTimeslot(GroupRr):
    def listen(self, description: ChannelDescription) -> None:
        super().listen(_beside(description))


@fault("group-call-muted", "The user hears nothing of a group call that is joined.")
class GroupCallMuted(GroupRr):
    def listen(self, description: ChannelDescription) -> None:
        super().listen(description)
        self.channel.attach_user(uplink=False, downlink=False)


@fault("transmits-on-group-channel", "A listener's transmitter is on, as on a dedicated channel.")
class TransmitsOnGroupChannel(GroupRr):
    def listen(self, description: ChannelDescription) -> None:
        super().listen(description)
        self.channel.set_receive_only(False)


@fault("channel-description-ignored", "A notification is answered though it describes a channel.")
class ChannelDescriptionIgnored(GroupRr):
    def join(self, call: Notification) -> None:
        super().join(replace(call, channel=None))


@fault("no-notification-response", "A call whose channel is not described is not joined.")
class NoNotificationResponse(GroupRr):
    def join(self, call: Notification) -> None:
        if call.channel:
            super().join(call)


@fault("nch-in-any-block", "Every CCCH block counts as NCH.")
class NchInAnyBlock(Notifications):
    def is_nch(self, frame: int) -> bool:
        return True


@fault("only-first-nch-block", "Of an NCH of several blocks, only the first is read.")
class OnlyFirstNchBlock(Notifications):
    def is_nch(self, frame: int) -> bool:
        nch = self.bcch.cell.nch
        return nch is not None and frame % tdma.MULTIFRAME == tdma.CCCH_STARTS[nch.first_block]


def _lies_in(nch: NchPosition | None, frame: int) -> bool:
    starts = tdma.CCCH_STARTS[nch.first_block :][: nch.blocks] if nch else ()
    return frame % tdma.MULTIFRAME in starts


@fault("impossible-nch-read", "An NCH position is used though the CCCH has no room for it.")
class ImpossibleNchRead(Notifications):
    def is_nch(self, frame: int) -> bool:
        return _lies_in(self.bcch.cell.nch, frame)


@fault("old-nch-still-read", "When the NCH moves, the blocks of the position before are read too.")
class OldNchStillRead(Notifications):
    _old: NchPosition | None = None
    _new: NchPosition | None = None

    def is_nch(self, frame: int) -> bool:
        if (nch := self.bcch.cell.nch) != self._new:
            self._old, self._new = self._new, nch
        return super().is_nch(frame) or _lies_in(self._old, frame)


@fault("nln-on-pch-ignored", "A new NLN on the PCH does not make the MS read the NCH again.")
class NlnOnPchIgnored(Notifications):
    def on_nln(self, nln: int | None) -> None:
        if self.rr.mode is not Mode.IDLE:
            super().on_nln(nln)


@fault("nln-on-sacch-ignored", "A new NLN on the SACCH does not make the MS read the NCH again.")
class NlnOnSacchIgnored(Notifications):
    def on_nln(self, nln: int | None) -> None:
        if self.rr.mode is Mode.IDLE:
            super().on_nln(nln)


@fault("nch-always-read", "The NCH is read all the time, though reduced monitoring is declared.")
class NchAlwaysRead(Notifications):
    @property
    def resting(self) -> bool:
        return False


@fault("not-notified-in-limited-service", "In limited service no notification is shown.")
class NotNotifiedInLimitedService(User, SeesStation):
    def shows(self, sign: mmi.Sign) -> bool:
        hidden = isinstance(sign, mmi.Notified) and self.station.mm.limited_service
        return not hidden and super().shows(sign)


@fault("responds-in-limited-service", "In limited service a join is refused, and yet tried.")
class RespondsInLimitedService(GroupCallControl):
    def may_join(self, call: Notification) -> bool:
        return True

    def join(self, reference: int, vgcs: bool) -> None:
        super().join(reference, vgcs)
        self.refused |= self.mm.limited_service


@fault("no-listening-in-limited-service", "In limited service no call can be joined.")
class NoListeningInLimitedService(GroupCallControl):
    def may_join(self, call: Notification) -> bool:
        return not self.mm.limited_service


class _CallsUnregistered(MobilityManagement):
    def may_call_unregistered(self, service: ServiceType) -> bool:
        return True


@fault(
    "starts-call-in-limited-service",
    "In limited service the user can start a group call.",
    _CallsUnregistered,
)
class StartsCallInLimitedService(GroupCallControl):
    def may_start(self, reference: int, vgcs: bool) -> bool:
        return True


@fault("absent-group-indicated", "A call of a group that is not on the SIM is shown to the user.")
class AbsentGroupIndicated(Sim):
    def group_is_active(self, reference: int) -> bool:
        return self.group_in(reference) is None or super().group_is_active(reference)


@fault("no-indication-without-channel", "In idle mode, a call with no channel is not shown.")
class NoIndicationWithoutChannel(User, SeesStation):
    @property
    def notified(self) -> list[Notification]:
        return [each for each in super().notified if each.channel or not self.station.rr.idle_in]


@fault("ignored-notification-mutes", "Any NOTIFICATION/FACCH mutes the call that the MS is in.")
class IgnoredNotificationMutes(Notifications, SeesStation):
    def on_in_band(self, entry: GroupCallInformation) -> None:
        super().on_in_band(entry)
        self.station.channel.attach_user(uplink=False, downlink=False)


@fault("reject-joins", "In idle mode, a call that the user rejects is joined.")
class RejectJoins(GroupCallControl):
    def reject(self, reference: int, vgcs: bool) -> None:
        (self.join if self.mm.access.idle_in else super().reject)(reference, vgcs)


@fault("reject-mutes", "Rejecting a call mutes the one that the MS is in.")
class RejectMutes(GroupCallControl, SeesStation):
    def reject(self, reference: int, vgcs: bool) -> None:
        super().reject(reference, vgcs)
        self.station.channel.attach_user(uplink=False, downlink=False)


@fault("group-release-ignored", "A listener ignores CHANNEL RELEASE.")
class GroupReleaseIgnored(GroupRr):
    def on_message(self, message: Message) -> None:
        if not isinstance(message, rr.ChannelRelease):
            super().on_message(message)


@fault("classmark-denies-groups", "Classmark 2 has neither VGCS nor VBS.")
class ClassmarkDeniesGroups(GroupRr):
    def __init__(self, me: Equipment) -> None:
        super().__init__(me)
        me.classmark = replace(me.classmark, vgcs=False, vbs=False)


@fault("inactive-group-alerts", "A group that is not active is indicated, as call 0.")
class InactiveGroupAlerts(Notifications):
    def _note(self, entry: GroupCallInformation, seconds: float) -> None:
        super()._note(entry, seconds)
        if not self.concerns_us(entry.call):
            unnamed = GroupCallReference(0, entry.call.vgcs)
            self._calls[0, unnamed.vgcs] = Notification(unnamed, None, self.me.clock.now + 5)
