"""Notifications of group and broadcast calls, and when the NCH is read (TS 44.018 3.3.3)."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from ...codec.common import GroupCallReference
from ...codec.rest_octets import GroupCallInformation, InBandPaging, NotificationList, P1Rest
from ...codec.rr_elements import ChannelDescription
from ...radio import tdma
from ..equipment import Equipment
from ..rr import BcchReader, Mode, RadioResource
from ..sim import Sim

if TYPE_CHECKING:
    from .group_rr import GroupRr

# How long a call counts as under way after its latest notification.
_NCH_SECONDS = 5
_IN_BAND_SECONDS = 30
_PAGING_SECONDS = 15
_MONITORING_ITEMS = {
    Mode.DEDICATED: "TSPC_AddInfo_NCH_Monit_Ded",
    Mode.GROUP_RECEIVE: "TSPC_AddInfo_NCH_Monit_Rev",
    Mode.GROUP_TRANSMIT: "TSPC_AddInfo_NCH_Monit_Tra",
}


@dataclass
class Notification:
    call: GroupCallReference
    channel: ChannelDescription | None
    expires: float
    # The user has joined or rejected the call.
    answered: bool = False

    @property
    def reference(self) -> int:
        return self.call.reference

    @property
    def vgcs(self) -> bool:
        return self.call.vgcs


class Notifications:
    def __init__(self, me: Equipment) -> None:
        self.me = me
        self._calls: dict[tuple[int, bool], Notification] = {}
        self._nln: int | None = None
        self._times_read = 0
        self._prompted = False
        # The eMLPP code of a point-to-point call that waits, and until when it does.
        self._waiting = 0, 0.0

    def wire(self, *, sim: Sim, bcch: BcchReader, rr: RadioResource, group_rr: "GroupRr") -> None:
        self.sim = sim
        self.bcch = bcch
        self.rr = rr
        self.group_rr = group_rr

    @property
    def current(self) -> list[Notification]:
        return [each for each in self._calls.values() if each.expires > self.me.clock.now]

    def find(self, reference: int, vgcs: bool) -> Notification | None:
        notification = self._calls.get((reference, vgcs))
        return notification if notification in self.current else None

    @property
    def resting(self) -> bool:
        """Reduced monitoring, after the same NLN twice (3.3.3.3)."""
        return self._times_read >= 2 and "TSPC_AddInfo_NCH_ReducedMonitor" in self.me.profile

    @property
    def monitors_on_channel(self) -> bool:
        return self._reads_nch or self._reads_pch

    @property
    def _reads_pch(self) -> bool:
        if self.rr.mode is Mode.GROUP_TRANSMIT:
            return "TSPC_AddInfo_MonitorPCH_GroupTransmitMode" in self.me.profile
        return self.rr.mode is Mode.GROUP_RECEIVE

    @property
    def paged(self) -> int | None:
        """The eMLPP code of the call that waits, which is 0 if it has no priority."""
        priority, until = self._waiting
        return priority if self.me.clock.now < until else None

    def on_paging(self, rest: P1Rest, position: int | None) -> None:
        """From the PCH. `position` is that of this MS among those that are paged."""
        if rest.notification:
            self._note(rest.notification, _IN_BAND_SECONDS)
        if position is not None and self._reads_pch:
            self.on_paged(dict(enumerate(rest.priorities)).get(position))

    def on_in_band_paging(self, paging: InBandPaging) -> None:
        if paging.identity in (self.sim.tmsi, self.sim.imsi):
            self.on_paged(paging.priority)

    def on_paged(self, priority: int | None) -> None:
        """3.4.15.1.2.4."""
        self._waiting = priority or 0, self.me.clock.now + _PAGING_SECONDS

    def reject_paging(self) -> None:
        self._waiting = 0, 0.0

    @property
    def _reads_nch(self) -> bool:
        item = _MONITORING_ITEMS.get(self.rr.mode)
        return self._prompted or (item is not None and item in self.me.profile)

    def on_new_cell(self) -> None:
        self._nln, self._times_read = None, 0
        self._calls.clear()

    def on_nln(self, nln: int | None) -> None:
        """From the PCH or the SACCH."""
        if nln is not None and nln != self._nln:
            self._times_read = 0
            self._prompt(True)

    def _prompt(self, prompted: bool) -> None:
        if prompted != self._prompted:
            self._prompted = prompted
            self.bcch.listen_to_common_channels()

    def is_nch(self, frame: int) -> bool:
        """A position that the CCCH configuration rules out counts as none (10.5.2.32)."""
        nch = self.bcch.cell.nch
        if not nch or nch.first_block + nch.blocks > tdma.ccch_blocks(self.bcch.si3.control) - 1:
            return False
        starts = tdma.CCCH_STARTS[nch.first_block : nch.first_block + nch.blocks]
        return frame % tdma.MULTIFRAME in starts

    def on_nch(self, listed: NotificationList, frame: int) -> None:
        unread = self.rr.mode in _MONITORING_ITEMS and not self._reads_nch
        if unread or self.resting or not self.is_nch(frame):
            return
        if listed.nln != self._nln:
            self._nln, self._times_read = listed.nln, 0
            for each in self._calls.values():
                each.expires = min(each.expires, self.me.clock.now + _NCH_SECONDS)
        if listed.nln is not None:
            self._times_read += 1
        # A list with an NLN holds until the NLN changes.
        seconds = _NCH_SECONDS if listed.nln is None else float("inf")
        for entry in listed.calls:
            self._note(entry, seconds)
        if self._times_read >= 2:
            self._prompt(False)

    def on_in_band(self, entry: GroupCallInformation) -> None:
        self._note(entry, _IN_BAND_SECONDS)

    def concerns_us(self, call: GroupCallReference) -> bool:
        item = "TSPC_AddInfo_VGCS_Listening" if call.vgcs else "TSPC_AddInfo_VBS_Listening"
        return item in self.me.profile and self.sim.group_is_active(call.reference)

    def _note(self, entry: GroupCallInformation, seconds: float) -> None:
        call = entry.call
        if self.concerns_us(call):
            known = self.find(call.reference, call.vgcs)
            notification = known or Notification(call, None, 0)
            notification.channel, notification.expires = entry.channel, self.me.clock.now + seconds
            self._calls[call.reference, call.vgcs] = notification
            self.group_rr.on_notified(notification)
