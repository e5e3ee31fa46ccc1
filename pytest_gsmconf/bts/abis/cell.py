"""A cell on a BTS: its system information, its level and its common channels."""

import math
from dataclasses import replace
from functools import partial

from ...codec import Message, broadcast, encode_block
from ...codec.rest_octets import GroupCallInformation
from ...codec.rr_elements import ChannelDescription, ChannelType
from ...radio import tdma
from ...radio.packets import UmPacket
from ...radio.primitives import BCCH, CCCH, RACH
from ..cells import Cell, neighbour_list, system_information
from ..interface import Uplink, UplinkKind
from . import commands, management, rsl
from .bts import Bts
from .capabilities import reported_capabilities
from .carriers import STEP_DB, Carriers
from .oml import TRX_MODEL, Feature
from .outlet import Outlet
from .timing import FrameClock

_SACCH_TYPES = (5, 6)
_SACCH_SIZE = 19


class CellOnAir:
    """It lasts from one bring-up to the next. `outlet` changes with each item."""

    def __init__(
        self, bts: Bts, carriers: Carriers, cell: Cell, reduction: int, outlet: Outlet
    ) -> None:
        self.bts, self.carriers, self.cell, self.outlet = bts, carriers, cell, outlet
        self.capabilities = reported_capabilities(bts.software)
        self.frames = FrameClock(bts.configuration.advance)
        self.reduction = reduction
        self._information: dict[int, bytes] = {}
        self._captured: set[bytes] = set()
        self._notified: tuple[GroupCallInformation, ...] = ()

    @property
    def sacch_filling(self) -> list[bytes]:
        return [self._information[kind] for kind in _SACCH_TYPES]

    def begin_item(self, outlet: Outlet) -> None:
        self.outlet = outlet
        self._captured.clear()
        self.notify(None, ())

    def configure(self, cell: Cell, reduction: int, cells: tuple[Cell, ...]) -> None:
        """Only what has changed is sent."""
        self.capabilities.check_cell(cell)
        self.cell = cell
        if reduction != self.reduction:
            self._change_level(reduction)
        blocks = self._blocks(cells)
        changed = [kind for kind in blocks if blocks[kind] != self._information.get(kind)]
        self._information = blocks
        for kind in changed:
            self.bts.send(0, commands.system_information(kind, blocks[kind]))
        if changed:
            self._await_rsl()
        if 3 in changed and cell.control.bs_ag_blks_res != 1 and self._loses_ccch:
            management.revive_ccch(self.bts, self.carriers)
        for kind, block in blocks.items():
            if kind not in _SACCH_TYPES:
                self._capture_once(BCCH, block)

    def grant(self, assignment: Message, *, wait: bool) -> None:
        block, now = encode_block(assignment), self.bts.clock.now
        self.bts.send(0, commands.immediate_assign(block))
        starts = tdma.CCCH_STARTS[: tdma.ccch_blocks(self.cell.control)]
        end = self.frames.block_end(tdma.Schedule(tdma.MULTIFRAME, starts), now)
        if wait:
            self._await_sent(block, end)
        else:
            self.outlet.when_sent(now, end, partial(self._capture, CCCH, block))

    def page(self, request: Message, imsi: str) -> None:
        """RSL gives too little of the frame number to tell the multiframe, so the last is taken."""
        self.capabilities.check_paging(request)
        assert isinstance(request, broadcast.PagingRequest1)
        control = self.cell.control
        multiframes = control.bs_pa_mfrms + 2
        # TS 45.002 6.5.2
        group = int(imsi[-3:]) % (
            (tdma.ccch_blocks(control) - control.bs_ag_blks_res) * multiframes
        )
        self.bts.send(
            0, commands.paging(group, request.identity_1.encode(), request.channels_needed)
        )
        frames = multiframes * tdma.MULTIFRAME + self.bts.configuration.advance + 4
        self._await_sent(encode_block(request), self.bts.clock.now + frames * tdma.FRAME)

    def notify(self, notification: Message | None, blocks: tuple[int, ...]) -> None:
        entries = self._entries(notification, blocks) if notification else ()
        for entry in self._notified:
            self.bts.send(0, commands.notification(entry, start=False))
        for entry in entries:
            self.bts.send(0, commands.notification(entry, start=True))
        self._notified = entries
        if notification:
            self._capture_once(CCCH, encode_block(notification))

    def channel_required(self, message: rsl.Message) -> None:
        reference = message.elements[rsl.Element.REQUEST_REFERENCE]
        frame = rsl.decode_frame_number(reference[1:])
        self.outlet.arrived(partial(self._indicate_burst, reference[:1], frame))

    def _change_level(self, reduction: int) -> None:
        """It returns when the power ramp, which takes a step each second, has ended."""
        management.reduce_power(self.bts, self.carriers, reduction)
        decibels, self.reduction = STEP_DB * abs(reduction - self.reduction), reduction
        seconds = math.ceil(decibels / self.bts.configuration.ramp_step)
        self.bts.clock.run_until(lambda: False, self.bts.clock.now + seconds)

    def _indicate_burst(self, burst: bytes, frame: int) -> None:
        now = self.bts.clock.now
        self.outlet.capture(UmPacket(now, True, self.cell.carrier, RACH, False, frame, burst))
        self.outlet.indicate(Uplink(UplinkKind.BURST, self.cell.name, None, burst, frame))

    def _entries(
        self, notification: Message, blocks: tuple[int, ...]
    ) -> tuple[GroupCallInformation, ...]:
        self.capabilities.check_notification(self.cell, notification, blocks)
        assert isinstance(notification, broadcast.NotificationNch)
        return notification.notifications.calls

    def _blocks(self, cells: tuple[Cell, ...]) -> dict[int, bytes]:
        """The neighbours and the NCCs include those that the bench is fixed to."""
        blocks, lists = {}, (broadcast.SystemInformation2, broadcast.SystemInformation5)
        for kind, message in system_information(self.cell).items():
            if isinstance(message, lists) and self.cell.neighbours is None:
                listed = {*message.neighbours.arfcns, *(cell.arfcn for cell in cells)}
                message = replace(message, neighbours=neighbour_list(listed, self.cell.band))
            if isinstance(message, broadcast.SystemInformation2 | broadcast.SystemInformation6):
                permitted = message.ncc_permitted | 1 << (self.carriers.bsic >> 3)
                message = replace(message, ncc_permitted=permitted)
            on_sacch = kind in _SACCH_TYPES
            blocks[kind] = encode_block(message, _SACCH_SIZE) if on_sacch else encode_block(message)
        return blocks

    @property
    def _loses_ccch(self) -> bool:
        """Before 1.7, osmo-bts-trx switches the CCCH off unless BS_AG_BLKS_RES is 1."""
        version, model, features = self.bts.software
        old = version < (1, 7) if version else Feature.VGCS not in features
        return old and model in ("", TRX_MODEL)

    def _await_rsl(self) -> None:
        """System information has no answer, but the release of an idle channel has."""
        used = [channel.description for channel in self.bts.channels.values() if channel.active]
        anywhere = ChannelDescription(ChannelType.SDCCH_8, 1, 0, self.cell.arfcn, subchannel=7)
        number = self.carriers.fit(anywhere, used).number
        self.bts.ask(0, commands.rf_channel_release(number), "to release an idle channel")

    def _await_sent(self, block: bytes, likely: float) -> None:
        clock, sent = self.bts.clock, list[bool]()
        self.outlet.when_sent(clock.now, likely, lambda: sent.append(True))
        clock.run_until(sent.__len__, likely)
        self._capture(CCCH, block)

    def _capture_once(self, channel: int, block: bytes) -> None:
        if block not in self._captured:
            self._capture(channel, block)

    def _capture(self, channel: int, block: bytes) -> None:
        self._captured.add(block)
        now = self.bts.clock.now
        frame = self.frames.frame(now)
        self.outlet.capture(UmPacket(now, False, self.cell.carrier, channel, False, frame, block))
