"""Group and broadcast call control (TS 44.068, TS 44.069): joining, starting and ending a call."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from ...codec import Message, UnknownMessage, encode, gcc
from ...codec.common import GroupCallReference
from ...codec.gcc import GroupCause, GroupState
from ...codec.message import Discriminator, TransactionMessage
from ...codec.mm import ServiceType
from ...radio.clock import Timer
from ..cc import CallControl
from ..equipment import Equipment
from ..interfaces import CmEntity, ConnectionRequest, Mm, Purpose, Transaction, TransactionId
from ..sim import Sim
from .group_rr import GroupRr
from .notifications import Notification, Notifications

_RESERVED_TI = 7
_USER_SPECIFIC = b"\x00"
_MOST_CHARACTERS, _MOST_DIGITS, _MOST_DIAGNOSTICS = 32, 12, 240
# Where they are not all set. ORIG does not depend on the state.
_ATTRIBUTES = {
    GroupState.U0: 0,
    GroupState.U0P: 0,
    GroupState.U1: gcc.COMM,
    GroupState.U2WR: gcc.COMM,
    GroupState.U2R: gcc.D_ATT,
}
# With none of its items, the MS does not know the protocol, and ignores it (TS 24.007 11.2.3.1.1).
_PROTOCOL_ITEMS: dict[int, tuple[str, ...]] = {
    Discriminator.GCC: ("TSPC_Serv_TS91", "TSPC_AddInfo_VGCS_Listening"),
    Discriminator.BCC: (
        "TSPC_Serv_TS92",
        "TSPC_AddInfo_VBS_Listening",
        "TSPC_AddInfo_VBS_Originating",
    ),
}


class GroupCallControl(CmEntity, Transaction):
    """The MS is in one call at most, so this entity is also that call's transaction.

    `started` is the SETUP of a call that this MS began. `refused` says that the user's latest
    request was refused. A call outlives its MM connection when the MS becomes a listener, so the
    entity keeps the TI itself.
    """

    def __init__(self, me: Equipment) -> None:
        self.me = me
        self.started: gcc.GroupSetup | None = None
        self.connected = self.refused = False
        self._to_join: Notification | None = None
        # The TI and the flag of the network's messages.
        self._transaction: tuple[int, int] | None = None
        self._set_up = self._immediate = self._wants_to_talk = self._muted = False
        self._deferred: Callable[[], None] | None = None
        self._t_term, self._prompt = Timer(), Timer()

    def wire(
        self, *, sim: Sim, mm: Mm, cc: CallControl, notifications: Notifications, group_rr: GroupRr
    ) -> None:
        self.sim = sim
        self.mm = mm
        self.cc = cc
        self.notifications = notifications
        self.group_rr = group_rr
        mm.register(self, *_PROTOCOL_ITEMS)

    @property
    def transaction_id(self) -> TransactionId:
        call = self.group_rr.call
        broadcast = self.started.broadcast if self.started else not (call and call.vgcs)
        assert self._transaction
        ti, ti_flag = self._transaction
        return TransactionId(Discriminator.BCC if broadcast else Discriminator.GCC, ti, not ti_flag)

    def may_join(self, call: Notification) -> bool:
        """In limited service, only a call whose channel is known (TS 24.008 4.2.2.3)."""
        return call.channel is not None or not self.mm.limited_service

    def may_start(self, reference: int, vgcs: bool) -> bool:
        item = "TSPC_AddInfo_VGCS_Originating" if vgcs else "TSPC_AddInfo_VBS_Originating"
        allowed = item in self.me.profile and self.sim.group_is_active(reference)
        return allowed and not self.mm.limited_service

    def join(self, reference: int, vgcs: bool) -> None:
        call = self.notifications.find(reference, vgcs)
        self.refused = not (call and self.may_join(call))
        if call and not self.refused:
            call.answered, self._to_join = True, call
            if self.mm.access.idle_in:
                self.on_idle()
            else:
                self.give_up_current()

    def give_up_current(self) -> None:
        if self.cc.calls:
            self.cc.hang_up()
        elif self.started or self.group_rr.on_channel:
            self.leave()
        else:
            self.mm.access.abort()

    def leave(self) -> None:
        if self.started:
            self.terminate()
        else:
            self.group_rr.leave()

    def reject(self, reference: int, vgcs: bool) -> None:
        if call := self.notifications.find(reference, vgcs):
            call.answered = True

    def on_idle(self) -> None:
        self.group_rr.on_idle()
        call, self._to_join = self._to_join, None
        if call:
            self.group_rr.join(call)
        elif self.started and self._immediate and not self._set_up:
            self._set_up = True
            self.mm.open_connection(self)
            self.mm.connect(Purpose.ORIGINATING_CALL, self.immediate_setup(self.started))

    def start(
        self,
        reference: int,
        vgcs: bool,
        priority: str = "",
        immediate: bool = False,
        information: str = "",
    ) -> None:
        """6.2.2. An immediate set-up has room for digits only."""
        busy = self.cc.calls or self.started or self.group_rr.call
        fits = information.isascii() and len(information) <= _MOST_CHARACTERS
        if immediate and information:
            digits = information.isdecimal() and len(information) <= _MOST_DIGITS
            fits &= digits and self.sim.tmsi is not None
        self.refused = bool(busy) or not fits or not self.may_start(reference, vgcs)
        if self.refused:
            return
        code = gcc.PRIORITY_CODES.get(priority, 0)
        self.started = gcc.GroupSetup(
            call=gcc.CallReference(reference, bool(code), code),
            broadcast=not vgcs,
            to_dispatcher=_USER_SPECIFIC + information.encode() if information else None,
        )
        self._immediate, self._transaction = immediate, (self.started.ti, 1)
        if not immediate:
            service = ServiceType.VOICE_GROUP_CALL if vgcs else ServiceType.VOICE_BROADCAST_CALL
            self.mm.request_connection(ConnectionRequest(service, self))
        elif self.mm.access.idle_in:
            self.on_idle()

    def immediate_setup(self, setup: gcc.GroupSetup) -> gcc.GroupControlMessage:
        sim = self.sim
        common: dict[str, Any] = {"broadcast": setup.broadcast, "call": setup.call}
        common |= {"cksn": sim.cksn, "classmark": self.me.classmark}
        if setup.to_dispatcher and sim.tmsi:
            tmsi, digits = bytes.fromhex(sim.tmsi.digits), int(setup.to_dispatcher[1:])
            return gcc.ImmediateSetup2(**common, tmsi=tmsi, compressed=digits)
        return gcc.ImmediateSetup(**common, identity=sim.identity)

    def on_connection_established(self) -> None:
        if self.started:
            self._set_up = True
            self._send(self.started)

    def on_request_failed(self) -> None:
        self._forget()

    def on_connection_lost(self) -> None:
        """A call that is up may go on without a connection. RR says when it is left."""
        if not self.connected:
            self._forget()

    def on_channel_left(self) -> None:
        """The call may go on in another cell, but its MM connection does not."""
        self._deferred = None
        self.mm.release_connection(self)

    def on_call_left(self) -> None:
        if self.connected or not self.started:
            self._forget()

    def _forget(self) -> None:
        had_transaction = self._transaction is not None
        self.started = self._transaction = None
        self.connected = self._set_up = self._immediate = self._wants_to_talk = False
        self._muted = False
        self._deferred = None
        self._t_term.stop()
        self._prompt.stop()
        if had_transaction:
            self.mm.release_connection(self)

    @property
    def prompts(self) -> bool:
        return self._prompt.running

    def request_uplink(self) -> None:
        self._wants_to_talk = True
        self._prompt.stop()
        self.group_rr.request_uplink()

    def release_uplink(self) -> None:
        self._wants_to_talk = self._muted = False
        self._prompt.stop()
        self.group_rr.stop_talking()

    def on_transmit_mode(self) -> None:
        """The caller keeps the uplink only by asking to talk (TS 43.068 11.3.1.1.3)."""
        vgcs = self.started and not self.started.broadcast
        asks = not (self._wants_to_talk or self._prompt.running or self._t_term.running)
        if vgcs and self.connected and self.group_rr.transmits and asks:
            self._prompt = self.me.clock.after(self.me.timers.speak_prompt, self.release_uplink)

    def on_uplink_taken(self) -> None:
        deferred, self._deferred = self._deferred, None
        if deferred:
            deferred()

    def on_uplink_refused(self) -> None:
        self._deferred = None

    def _when_linked(self, action: Callable[[], None]) -> None:
        """A listener must first get the uplink (6.4.1, 6.5.1.1)."""
        if self.group_rr.on_channel and not self.group_rr.transmits:
            self._deferred = action
            self.group_rr.request_uplink()
        else:
            action()

    def terminate(self) -> None:
        """6.4.1. Only the originator may."""
        if self.started and not self._set_up:
            self._forget()
            self.mm.withdraw_request(self)
        elif self.started and not self._t_term.running:
            self._when_linked(self.request_termination)

    def request_termination(self) -> None:
        if started := self.started:
            self._prompt.stop()
            self._send(gcc.TerminationRequest(call=started.call, broadcast=started.broadcast))
            self._t_term = self.me.clock.after(self.me.timers.t_term, self.on_t_term)

    def on_t_term(self) -> None:
        vgcs = self.started and not self.started.broadcast
        self._forget()
        if vgcs and self.group_rr.on_channel:
            self.group_rr.leave()
        else:
            self.mm.access.abort()

    def state(self) -> GroupState:
        """6.1.2.1, as far as the MS can be asked."""
        call = self.group_rr.call
        if self._t_term.running:
            return GroupState.U5
        if self.started and not self.connected:
            return GroupState.U1 if self._set_up else GroupState.U0P
        if call is None:
            return GroupState.U0
        if self.group_rr.on_channel and not self.group_rr.transmits:
            return GroupState.U2R
        if self.group_rr.transmits and call.vgcs:
            return GroupState.U2SR
        return GroupState.U2SL if self.started else GroupState.U2WR

    def attributes(self) -> int:
        state = self.state()
        attributes = _ATTRIBUTES.get(state, gcc.D_ATT | gcc.U_ATT | gcc.COMM)
        return (attributes | gcc.ORIG * bool(self.started)) & ~(gcc.D_ATT * self._muted)

    def is_ours(self, ti: int, ti_flag: int) -> bool:
        """A member takes the TI from the first message of the network (clause 5)."""
        if self._transaction is None and self.group_rr.call and ti != _RESERVED_TI:
            self._transaction = ti, ti_flag
            self.mm.open_connection(self)
        return self._transaction == (ti, ti_flag)

    def on_new_transaction(self, message: TransactionMessage) -> None:
        self.on_message(message)

    def on_message(self, message: TransactionMessage) -> None:
        """Clause 7 says what is rejected, and in which order."""
        state, kind = self.state(), bytes([message.message_type])
        if not self.is_ours(message.ti, message.ti_flag):
            self.report(message, GroupCause.INVALID_TRANSACTION_IDENTIFIER, encode(message))
        elif isinstance(message, gcc.GetStatus):
            self.report(message, GroupCause.RESPONSE_TO_GET_STATUS)
        elif isinstance(message, gcc.SetParameter):
            self.on_parameters(message.attributes)
        elif isinstance(message, gcc.Termination):
            self.on_termination()
        elif isinstance(message, gcc.GroupConnect) and state is GroupState.U1:
            if message.originator & 1:
                self.on_connect(message)
            else:
                self.report(message, GroupCause.SEMANTICALLY_INCORRECT, encode(message))
        elif isinstance(message, gcc.TerminationReject) and state is GroupState.U5:
            self._t_term.stop()
        elif isinstance(message, gcc.GroupConnect | gcc.TerminationReject):
            self.report(message, GroupCause.MESSAGE_TYPE_NOT_COMPATIBLE, kind)
        else:
            self.report(message, GroupCause.MESSAGE_TYPE_UNKNOWN, kind)

    def on_unacknowledged(self, message: Message) -> None:
        """6.5.1.1. Every listener hears it, so it must name this MS."""
        if isinstance(message, gcc.GetStatus) and self.is_addressed(message):
            self._when_linked(lambda: self.on_message(message))

    def is_addressed(self, message: gcc.GetStatus) -> bool:
        return message.identity is not None and message.identity in (self.sim.tmsi, self.sim.imsi)

    def on_undecodable(self, octets: bytes) -> None:
        """7.2 and 7.5."""
        protocol, ti, ti_flag = octets[0] & 15, octets[0] >> 4 & 7, octets[0] >> 7
        if protocol in (Discriminator.GCC, Discriminator.BCC) and len(octets) > 1:
            header = UnknownMessage(discriminator=protocol, type_code=0, ti=ti, ti_flag=ti_flag)
            self.report(header, GroupCause.INVALID_MANDATORY_INFORMATION, octets)

    def report(
        self, about: TransactionMessage, cause: GroupCause, diagnostics: bytes = b""
    ) -> None:
        if not any(item in self.me.profile for item in _PROTOCOL_ITEMS[about.protocol]):
            return
        asked = cause is GroupCause.RESPONSE_TO_GET_STATUS
        status = gcc.GroupStatus(
            broadcast=about.protocol == Discriminator.BCC,
            ti=about.ti,
            ti_flag=1 - about.ti_flag,
            cause=cause.octets + diagnostics[:_MOST_DIAGNOSTICS],
            state=self.state() if asked else None,
            attributes=self.attributes() if asked else None,
        )
        self._send(status)

    def on_connect(self, message: gcc.GroupConnect) -> None:
        assert self.started
        self.connected = True
        self.started = replace(self.started, call=message.call)  # it names the area too
        reference = GroupCallReference(message.call.reference, not message.broadcast)
        self.group_rr.begin(Notification(reference, None, 0, answered=True))
        self.mm.access.attach_user(uplink=True, downlink=True)
        self.on_transmit_mode()

    def on_parameters(self, attributes: int) -> None:
        """6.5.1.2."""
        self._muted = not attributes & gcc.D_ATT
        self.mm.access.attach_user(uplink=bool(attributes & gcc.U_ATT), downlink=not self._muted)

    def on_termination(self) -> None:
        self._forget()
        self.mm.access.attach_user(uplink=False, downlink=False)

    def _send(self, message: gcc.GroupControlMessage) -> None:
        self.mm.send(message)
