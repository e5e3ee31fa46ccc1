"""Assignment and handover, with the way back (TS 44.018 3.4.3, 3.4.4)."""

from dataclasses import replace
from typing import TYPE_CHECKING

from ...codec import Message, rr
from ...codec.rr_elements import RrCause, StartingTime, Synchronisation
from ...radio.clock import Timer
from ..equipment import Equipment
from .bcch import BcchReader
from .channel import MOST_TIMING_ADVANCE, Assignment, Channel
from .random_access import RandomAccess

if TYPE_CHECKING:
    from .entity import RadioResource

Command = rr.AssignmentCommand | rr.HandoverCommand
# The mobile observed time difference (9.1.16.1), with the value 0.
_NO_TIME_DIFFERENCE = bytes.fromhex("77 03 000000")


class ChannelChange:
    """One change, from its command until the link is up again."""

    SYNCHRONISED_BURSTS = 4

    def __init__(
        self,
        me: Equipment,
        command: Command,
        *,
        bcch: BcchReader,
        channel: Channel,
        random_access: RandomAccess,
        rr: "RadioResource",
    ) -> None:
        self.me = me
        self.bcch = bcch
        self.channel = channel
        self.random_access = random_access
        self.rr = rr
        self.command = command
        self.returning = False
        self._old, self._old_cell = self.channel.current, self.bcch.cell
        self._bursts_left: float = 0
        self._t3124, self._waiting = Timer(), Timer()

    def start(self) -> None:
        """Until the starting time, the MS stays on the old channel."""
        time = self.command.starting_time
        if time and (seconds := self.seconds_until(time)) > 0:
            self._waiting = self.me.clock.after(seconds, self.switch)
        else:
            self.switch()

    def seconds_until(self, time: StartingTime) -> float:
        return self.channel.seconds_until(time)

    def switch(self) -> None:
        command, new = self.command, self.new_assignment()
        if isinstance(command, rr.HandoverCommand):
            self._hand_over(command, new)
        else:
            self.channel.link.suspend()
            self.channel.enter(new)
            self._resume(rr.AssignmentComplete())
        if command.cell_allocation:
            self.bcch.cell.reallocate(command.cell_allocation.arfcns)

    def _hand_over(self, command: rr.HandoverCommand, new: Assignment) -> None:
        indication = command.synchronisation or Synchronisation.NON_SYNCHRONISED
        advance = self.timing_advance(command, indication.kind)
        if advance > MOST_TIMING_ADVANCE and indication.nci:
            self.go_back(RrCause.TIMING_ADVANCE_OUT_OF_RANGE)
            return
        self.channel.link.suspend()
        self.channel.accessing = True
        self.channel.enter(replace(new, timing_advance=min(advance, MOST_TIMING_ADVANCE)))
        self.bcch.follow_handover(self.me.band.carrier(command.cell.arfcn))
        if indication.kind != Synchronisation.NON_SYNCHRONISED:
            self._bursts_left = self.SYNCHRONISED_BURSTS
        else:
            self._bursts_left = float("inf")
            seconds = (
                self.me.timers.t3124 if command.channel.is_traffic else self.me.timers.t3124_sdcch
            )
            self._t3124 = self.me.clock.after(seconds, lambda: self.go_back(RrCause.TIMER_EXPIRED))
        self.send_access(command.reference)

    def timing_advance(self, command: rr.HandoverCommand, kind: Synchronisation) -> int:
        """TS 45.010 annex A. Layer 1 shows no time difference between cells, so that is 0."""
        if kind == Synchronisation.PRE_SYNCHRONISED:
            return 1 if command.timing_advance is None else command.timing_advance
        if kind == Synchronisation.PSEUDO_SYNCHRONISED:
            return (self._old.timing_advance - (command.real_time_difference or 0)) % 256
        return self._old.timing_advance if kind == Synchronisation.SYNCHRONISED else 0

    def new_assignment(self) -> Assignment:
        command = self.command
        return replace(
            self._old,
            description=command.channel,
            mode=self._old.mode if command.mode is None else command.mode,
            arfcns=self.hopping_arfcns(),
            multirate=command.multirate or self._old.multirate,
            power=command.power & 31,
        )

    def hopping_arfcns(self) -> tuple[int, ...]:
        command = self.command
        if command.frequency_list:
            return command.frequency_list.arfcns
        if isinstance(command, rr.HandoverCommand) and (
            listed := command.short_list or command.channel_sequence
        ):
            return listed.arfcns
        return self.channel.allocated(command.mobile_allocation or b"", command.cell_allocation)

    def send_access(self, reference: int) -> None:
        self.channel.send_burst(reference)

    def on_burst_sent(self) -> None:
        if self._bursts_left and isinstance(self.command, rr.HandoverCommand):
            self._bursts_left -= 1
            if self._bursts_left:
                self.send_access(self.command.reference)
            else:
                self.complete_handover()

    def on_physical_information(self, message: rr.PhysicalInformation) -> None:
        if self._t3124.running:
            self.stop()
            self.channel.set_transmitter(message.timing_advance & 63, self.channel.current.power)
            self.complete_handover()

    def complete_handover(self) -> None:
        assert isinstance(self.command, rr.HandoverCommand)
        indication = self.command.synchronisation
        observed = _NO_TIME_DIFFERENCE if indication and indication.rot else b""
        self._resume(rr.HandoverComplete(other_elements=observed))

    def go_back(self, cause: RrCause) -> None:
        if self._bursts_left:  # the one that waits must not go out on the old channel
            self.random_access.stop()
        self.stop()
        self.returning = True
        self.channel.link.suspend()
        self.channel.link.withdraw_first()
        self.bcch.undo_handover(self._old_cell)
        self.channel.enter(self._old)
        handover = isinstance(self.command, rr.HandoverCommand)
        self._resume((rr.HandoverFailure if handover else rr.AssignmentFailure)(cause=cause))

    def stop(self) -> None:
        """A burst that layer 1 already has goes out: a reset would drop the channel with it."""
        self._t3124.stop()
        self._waiting.stop()
        self._bursts_left = 0

    def _resume(self, message: Message) -> None:
        self.channel.accessing = False
        self.channel.link.resume(self.rr.octets_of(message))
