"""Faults in assignment, handover, release and the codec mode."""

from dataclasses import replace

from ...codec import Message, cc, rr
from ...codec.cc_elements import State
from ...codec.rr_elements import MultiRateConfiguration, RrCause
from ...radio import primitives as l1
from ..cc import Call
from ..rr import Assignment, Channel, ChannelChange, RadioResource
from ..station import SeesStation
from .fault import fault


@fault("assignment-ignored", "ASSIGNMENT COMMAND has no effect.")
class AssignmentIgnored(RadioResource):
    def on_message(self, message: Message) -> None:
        if not isinstance(message, rr.AssignmentCommand):
            super().on_message(message)


@fault("assignment-to-wrong-timeslot", "The MS goes to the timeslot after the assigned one.")
class AssignmentToWrongTimeslot(ChannelChange):
    def new_assignment(self) -> Assignment:
        channel = self.command.channel
        beside = replace(channel, timeslot=(channel.timeslot + 1) % 8)
        return replace(super().new_assignment(), description=beside)


@fault("assignment-with-abnormal-cause", "ASSIGNMENT COMPLETE has a cause other than normal event.")
class AssignmentWithAbnormalCause(RadioResource):
    def octets_of(self, message: Message) -> bytes:
        if isinstance(message, rr.AssignmentComplete):
            message = replace(message, cause=RrCause.PROTOCOL_ERROR_UNSPECIFIED)
        return super().octets_of(message)


@fault("channel-change-enters-u10", "A new channel, or the way back, makes any call active.")
class ChannelChangeEntersU10(Call):
    _confirmed = False

    def on_status_enquiry(self, message: cc.StatusEnquiry) -> None:
        self._confirmed = True
        super().on_status_enquiry(message)

    def on_channel_changed(self) -> None:
        # The channels that a call gets on the way to the state under test leave it alone.
        if self._confirmed or self.state is State.U26:
            self.enter(State.U10)
        super().on_channel_changed()


class _EndsActiveCall(ChannelChange, SeesStation):
    KIND: type[Message]

    def start(self) -> None:
        super().start()
        if isinstance(self.command, self.KIND) and (call := self.station.cc.in_state(State.U10)):
            call.end()


@fault("assignment-ends-call", "An active call is lost in an assignment, whatever its outcome.")
class AssignmentEndsCall(_EndsActiveCall):
    KIND = rr.AssignmentCommand


@fault("handover-ends-call", "An active call is lost in a handover, whatever its outcome.")
class HandoverEndsCall(_EndsActiveCall):
    KIND = rr.HandoverCommand


@fault("three-access-bursts", "A synchronised handover has three access bursts.")
class ThreeAccessBursts(ChannelChange):
    SYNCHRONISED_BURSTS = 3


@fault("five-access-bursts", "A synchronised handover has five access bursts.")
class FiveAccessBursts(ChannelChange):
    SYNCHRONISED_BURSTS = 5


@fault("wrong-handover-reference", "HANDOVER ACCESS has one bit of its reference wrong.")
class WrongHandoverReference(ChannelChange):
    def send_access(self, reference: int) -> None:
        super().send_access(reference ^ 1)


@fault("no-way-back", "After a failed channel change the MS goes to idle mode.")
class NoWayBack(ChannelChange, SeesStation):
    def go_back(self, cause: RrCause) -> None:
        self.station.rr.leave_channel()


@fault("no-disc-after-call", "After call control, CHANNEL RELEASE is obeyed without DISC.")
class NoDiscAfterCall(RadioResource):
    _carried_call = False

    def send(self, message: Message) -> None:
        self._carried_call |= isinstance(message, cc.Status | cc.ReleaseComplete)
        super().send(message)

    def on_channel_release(self, message: rr.ChannelRelease) -> None:
        if self._carried_call:
            self.leave_channel()
        else:
            super().on_channel_release(message)


@fault("wrong-amr-start-mode", "AMR starts in the mode after the right one of its set.")
class WrongAmrStartMode(Channel):
    def start_mode(self, multirate: MultiRateConfiguration) -> int:
        return (super().start_mode(multirate) + 1) % len(multirate.modes)


@fault("amr-implicit-mode-lowest", "With no start mode given, AMR starts at the lowest of four.")
class AmrImplicitModeLowest(Channel):
    def start_mode(self, multirate: MultiRateConfiguration) -> int:
        return multirate.start_mode or 0


@fault("amr-start-mode-ignored", "AMR starts by the implicit rule though a start mode is given.")
class AmrStartModeIgnored(Channel):
    def start_mode(self, multirate: MultiRateConfiguration) -> int:
        return super().start_mode(replace(multirate, start_mode=None))


@fault("amr-mode-wrong-at-first", "The first 0.1 s of AMR speech are in a wrong codec mode.")
class AmrModeWrongAtFirst(Channel):
    _offset = 1

    def start_mode(self, multirate: MultiRateConfiguration) -> int:
        return (super().start_mode(multirate) + self._offset) % len(multirate.modes)

    def attach_user(self, *, uplink: bool, downlink: bool) -> None:
        super().attach_user(uplink=uplink, downlink=downlink)
        if uplink and self._offset:
            self.me.clock.after(0.1, self._correct)

    def _correct(self) -> None:
        self._offset = 0
        if self.assignment:
            self.change(self.assignment)


@fault("release-left-to-t3240", "After a call, CHANNEL RELEASE has no effect, but T3240 runs on.")
class ReleaseLeftToT3240(NoDiscAfterCall):
    def on_channel_release(self, message: rr.ChannelRelease) -> None:
        if not self._carried_call:
            super().on_channel_release(message)


@fault("amr-start-mode-0-ignored", "AMR starts by the implicit rule if the start mode is 0.")
class AmrStartMode0Ignored(Channel):
    def start_mode(self, multirate: MultiRateConfiguration) -> int:
        return super().start_mode(replace(multirate, start_mode=multirate.start_mode or None))


@fault("amr-start-mode-as-rate", "The start mode is taken for a rate, not for a place in the set.")
class AmrStartModeAsRate(Channel):
    def _apply(self) -> l1.SetMode:
        multirate = self.current.multirate
        if multirate and (start := multirate.start_mode) is not None:
            alone = MultiRateConfiguration((start,))
            self.assignment = replace(self.current, multirate=alone)
        return super()._apply()


@fault("amr-set-mirrored", "Layer 1 gets the codec set with its bits in reverse order.")
class AmrSetMirrored(Channel):
    def _apply(self) -> l1.SetMode:
        mode = super()._apply()
        return replace(mode, amr_set=int(f"{mode.amr_set:08b}"[::-1], 2))


@fault("amr-downlink-starts-lowest", "Layer 1 is told to start in the lowest mode of the set.")
class AmrDownlinkStartsLowest(Channel):
    def _apply(self) -> l1.SetMode:
        return replace(super()._apply(), amr_start=0)


@fault("amr-top-mode-dropped", "A codec set of 12.2 kbit/s alone is taken for 10.2 kbit/s.")
class AmrTopModeDropped(Channel):
    def enter(self, assignment: Assignment) -> None:
        if multirate := assignment.multirate:
            lowered = replace(multirate, modes=tuple(min(mode, 6) for mode in multirate.modes))
            alone = len(multirate.modes) == 1
            assignment = replace(assignment, multirate=lowered if alone else multirate)
        super().enter(assignment)
