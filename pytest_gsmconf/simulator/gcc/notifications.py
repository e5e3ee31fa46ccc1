"""A group or broadcast call as the network runs it, and its notification (TS 51.010-1 26.14.10)."""

from dataclasses import dataclass

from ...bts.cells import system_information
from ...bts.interface import Activation, Channel
from ...codec import Message, UnknownMessage, broadcast, encode, encode_block, rr
from ...codec.common import GroupCallReference, MobileIdentity
from ...codec.rest_octets import (
    GroupCallInformation,
    InBandNotification,
    NotificationList,
    P1Rest,
    P2Rest,
    P3Rest,
)
from ...codec.rr_elements import ChannelDescription, ChannelMode
from ...mmi import BenchError, JoinCall, Notified, RejectCall
from ..engine.rows import Step
from ..mm.simulator import Simulator

# Nothing on the air shows that an MS has camped, so it gets what the slowest needs.
CAMPING_SECONDS = 20
_PRIORITY_4 = 1


@dataclass
class GroupCall:
    """Its channel is on the air from the start. `reference` is the area and then the `group`."""

    group: int
    reference: int
    vgcs: bool
    channel: Channel
    began: float

    @property
    def notified(self) -> Notified:
        """The sign that the user is told of this call."""
        return Notified(self.reference, self.vgcs)

    @property
    def join(self) -> JoinCall:
        """The action that joins it."""
        return JoinCall(self.reference, self.vgcs)

    @property
    def reject(self) -> RejectCall:
        """The action that rejects it."""
        return RejectCall(self.reference, self.vgcs)

    def end(self) -> None:
        """Free the channel of a call that the MS is not in."""
        self.channel.deactivate()


def new_group_call(
    ss: Simulator,
    step: Step,
    group: int,
    *,
    in_band: bool = False,
    cell: str | None = None,
    channel: ChannelDescription | None = None,
) -> GroupCall:
    """A VGCS call if the MS has that, and else VBS. `in_band` is for one notified on the FACCH.

    It gets a free channel, unless `channel` describes one.
    """
    ss.begin(step)
    band = ss.cell.band
    arfcn = band.facch_group_arfcn if in_band else band.nch_group_arfcn
    if channel:
        description = ss.base_station.fit(cell or ss.serving, channel)
    else:
        description = ss.free_channel(arfcn=arfcn, tsc=ss.draw("TSC", range(8)), cell=cell)
    active = ss.activate(Activation(description, ChannelMode.SPEECH_1, group=True), cell)
    vgcs = "TSPC_AddInfo_VGCS_Listening" in ss.profile
    return GroupCall(group, ss.pixit.call_reference(group), vgcs, active, ss.clock.now)


def notify(
    ss: Simulator,
    step: Step,
    call: GroupCall,
    *,
    described: bool = True,
    nln: int | None = None,
    block: int | None = None,
    skip_indicator: int = 0,
    other_elements: bytes = b"",
) -> None:
    """Repeat NOTIFICATION/NCH in the call's cell: on its NCH, or else in CCCH block `block`.

    `other_elements` come before its rest octets.
    """
    cell = call.channel.cell
    ss.begin(step)
    await_camped(ss)  # an MS that has not would ignore anything
    reference = GroupCallReference(call.reference, call.vgcs)
    entry = GroupCallInformation(reference, call.channel.description if described else None)
    listed = NotificationList((entry,), nln)
    message: Message = broadcast.NotificationNch(
        notifications=listed, other_elements=other_elements
    )
    if skip_indicator:
        message = UnknownMessage(
            discriminator=message.protocol,
            type_code=message.TYPE,
            ti=skip_indicator,
            body=listed.encode(),
        )
    blocks = cell.nch_blocks if block is None else (block,)
    ss.base_station.notify(cell.name, message, blocks)
    place = f"CCCH block {blocks[0]}, cell {cell.name}, repeated"
    ss.record_downlink(message, place, encode_block(message))


def await_camped(ss: Simulator) -> None:
    """Give an MS that has left a channel all the time that it may need to camp."""
    ss.await_idle(max(CAMPING_SECONDS, ss.pixit.idle_seconds))


def stop_notifying(ss: Simulator, step: Step) -> None:
    """The serving cell sends NOTIFICATION/NCH no longer."""
    ss.base_station.notify(ss.serving, None)
    ss.note(step, "NOTIFICATION/NCH is no longer sent")


def page_others(ss: Simulator, step: Step, *, paging_type: int, nln: int) -> None:
    """A PAGING REQUEST for other MSs, which carries the NLN."""
    own = int(ss.tmsi.digits, 16)
    first, second, third, fourth = ((own ^ n).to_bytes(4) for n in range(1, 5))
    messages = (
        broadcast.PagingRequest1(identity_1=MobileIdentity.tmsi(own ^ 1), rest_octets=P1Rest(nln)),
        broadcast.PagingRequest2(tmsi_1=first, tmsi_2=second, rest_octets=P2Rest(nln)),
        broadcast.PagingRequest3(
            tmsi_1=first, tmsi_2=second, tmsi_3=third, tmsi_4=fourth, rest_octets=P3Rest(nln)
        ),
    )
    ss.send_paging(step, messages[paging_type - 1])


def announce_nln(ss: Simulator, step: Step, nln: int) -> None:
    """This NLN is in SYSTEM INFORMATION TYPE 6 from now on."""
    ss.configure(step, f"NLN {nln:02b}", nln=nln)
    ss.record_downlink(system_information(ss.cell)[6], f"SACCH, cell {ss.serving}, repeated")


def notify_in_band(
    ss: Simulator, step: Step, call: GroupCall, on: Channel, *, described: bool
) -> None:
    """One NOTIFICATION/FACCH, once an MS that missed its UA has had time to ask again."""
    ss.begin(step)
    ss.await_uplink(2 * ss.settling_seconds)
    reference = GroupCallReference(call.reference, call.vgcs, priority=_PRIORITY_4)
    entry = InBandNotification(reference, call.channel.description if described else None)
    send_unacknowledged(ss, step, rr.NotificationFacch(notification=entry), on, short=True)


def send_unacknowledged(
    ss: Simulator, step: Step, message: Message, on: Channel, *, short: bool = False
) -> None:
    """With the short layer 2 header, or in a UI frame."""
    ss.begin(step)
    sent: list[bool] = []
    octets = encode_block(message) if short else encode(message)
    (on.send_short if short else on.send_unacknowledged)(octets, lambda: sent.append(True))
    if not ss.run_until(sent.__len__):
        raise BenchError(f"{message.NAME} could not be sent on {on}")
    ss.record_downlink(message, f"{on}{'' if short else ', UI frame'}", octets)
