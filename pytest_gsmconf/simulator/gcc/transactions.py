"""GCC and BCC: a call that the MS starts, and the messages of a transaction (TS 44.068, 44.069)."""

from typing import Any

from ...codec import encode, gcc, mm, rr
from ...codec.gcc import GroupCause, GroupState
from ...codec.rr_elements import ChannelDescription, ChannelMode, VgcsTargetMode
from ...mmi import RequestUplink, StartCall, StartCallWith
from ..engine.patterns import ANY, Where
from ..engine.rows import Step, rows_or_range
from ..engine.transaction import Transaction
from ..mm.simulator import Simulator
from ..rr.access import EstablishmentCause
from .listening import group_classmark, own_identity
from .notifications import GroupCall, await_camped, send_unacknowledged

ORIGINATOR = "TSPC_AddInfo_VGCS_Originating or TSPC_AddInfo_VBS_Originating"
_ATTRIBUTES = {"ORIG": gcc.ORIG, "COMM": gcc.COMM, "D-ATT": gcc.D_ATT, "U-ATT": gcc.U_ATT}
# How long the SS waits with the likely TI 0, and with each other. Together they fit into T3230.
_FIRST_PROBE_SECONDS, _PROBE_SECONDS = 5, 1.4


class GroupTransaction(Transaction):
    """Of GCC or, without `vgcs`, of BCC. `ti_flag` is that of the messages of the SS."""

    ss: Simulator
    ti: int = 0
    # The eMLPP level that the user has selected for the call, if any.
    priority = ""

    def __init__(
        self, ss: Simulator, group: int, vgcs: bool, ti: int = 0, ti_flag: int = 1
    ) -> None:
        super().__init__(ss, incoming=not ti_flag, ti=ti, broadcast=not vgcs)
        self.group, self.vgcs = group, vgcs

    @property
    def call(self) -> GroupCall:
        """The call, on the channel of the RR connection."""
        ss = self.ss
        reference = ss.pixit.call_reference(self.group)
        return GroupCall(self.group, reference, self.vgcs, ss.main, ss.clock.now)

    @property
    def connect(self) -> gcc.GroupConnect:
        """The default CONNECT."""
        return gcc.GroupConnect(call=gcc.CallReference(self.ss.pixit.call_reference(self.group)))

    @property
    def get_status(self) -> gcc.GetStatus:
        """The default GET STATUS."""
        return gcc.GetStatus(identity=self.ss.subscriber.tmsi or self.ss.imsi)

    def with_ti(self, ti: int, ti_flag: int) -> "GroupTransaction":
        """The same, under another transaction identifier."""
        return GroupTransaction(self.ss, self.group, self.vgcs, ti, ti_flag)

    def octets(self, message: gcc.GroupControlMessage) -> bytes:
        """The message as `send` would code it, for a step that corrupts it."""
        return encode(self.addressed(message))

    def send_to_listeners(
        self, step: Step, message: gcc.GroupControlMessage, call: GroupCall
    ) -> None:
        """In a UI frame."""
        send_unacknowledged(self.ss, step, self.addressed(message), call.channel)

    def expect_cause(self, step: Step, cause: GroupCause, about: int | None = None) -> None:
        """STATUS with this cause, and with the message type `about` in its diagnostics."""
        wanted = _cause(cause) if about is None else _cause_about(cause, about)
        self.expect(step, gcc.GroupStatus, cause=wanted)

    def expect_state(
        self, request: Step, answer: Step, state: GroupState | None = None, true: str | None = None
    ) -> None:
        """GET STATUS, and the state in the answer. `true` names all attributes that are T."""
        self.send(request, self.get_status)
        wanted = ANY if state is None else state
        self.expect(answer, gcc.GroupStatus, state=wanted, attributes=_attributes(true))

    def expect_pending_state(self, request: Step, answer: Step) -> None:
        """U0.p. The MS has not shown its TI yet, so each is asked until one is known to it."""
        ss, unknown = self.ss, _cause(GroupCause.INVALID_TRANSACTION_IDENTIFIER)
        for ti in range(7):
            self.ti = ti
            self.send(request, self.get_status)
            if ss.await_uplink(_PROBE_SECONDS if ti else _FIRST_PROBE_SECONDS):
                message = ss.inbox.head.message
                if ti == 6 or not (
                    isinstance(message, gcc.GroupStatus) and unknown.holds(message.cause)
                ):
                    break
                self.expect(answer, gcc.GroupStatus)
        self.expect(answer, gcc.GroupStatus, state=GroupState.U0P, attributes=_attributes("ORIG"))

    @property
    def first_header(self) -> dict[str, Any]:
        """The priority is optional in the call reference (TS 44.068 9.4.1)."""
        code = gcc.PRIORITY_CODES.get(self.priority)

        def holds(given: gcc.CallReference) -> bool:
            other_priority = code and given.has_priority and given.priority != code
            return given.reference == self.group and not other_priority

        text = f"of group {self.group}" + f", with priority {self.priority} or none" * bool(code)
        return super().first_header | {"call": Where(text, holds)}

    def expect_request(
        self,
        request: Step,
        assignment: Step | None = None,
        first: Step | None = None,
        channel: ChannelDescription | None = None,
    ) -> None:
        """From CHANNEL REQUEST to CM SERVICE REQUEST, on `channel` or else on an SDCCH.

        The three rows may be given as a range.
        """
        request, assignment, first = rows_or_range(request, assignment, first)
        kinds = mm.ServiceType
        service = kinds.VOICE_GROUP_CALL if self.vgcs else kinds.VOICE_BROADCAST_CALL
        opening = (EstablishmentCause.ORIGINATING, mm.CmServiceRequest)
        self.ss.expect_connection(
            request, assignment, first, *opening, channel=channel, service_type=service
        )

    def expect_setup(self, step: Step, **elements: Any) -> gcc.GroupSetup:
        """SETUP, which gives the transaction its TI."""
        return self.expect_first(step, gcc.GroupSetup, **elements)

    def expect_immediate_setup(
        self,
        request: Step,
        assignment: Step | None = None,
        first: Step | None = None,
        channel: ChannelDescription | None = None,
        compressed: int | Where | None = None,
    ) -> None:
        """From CHANNEL REQUEST to IMMEDIATE SETUP or, with `compressed`, IMMEDIATE SETUP 2.

        The three rows may be given as a range.
        """
        request, assignment, first = rows_or_range(request, assignment, first)
        ss, cause = self.ss, EstablishmentCause.ORIGINATING
        wanted: dict[str, Any] = self.first_header | {
            "cksn": ss.cksn,
            "classmark": group_classmark(ss),
        }
        kind: type[gcc.GroupControlMessage] = gcc.ImmediateSetup
        if compressed is None:
            wanted["identity"] = own_identity(ss)
        else:
            kind = gcc.ImmediateSetup2
            wanted |= {"tmsi": bytes.fromhex(ss.tmsi.digits), "compressed": compressed}
        setup = ss.expect_connection(
            request, assignment, first, cause, kind, channel=channel, **wanted
        )
        self.ti = setup.ti

    def expect_termination_request(self, step: Step) -> None:
        """It names the group, with or without the area."""
        known = (self.group, self.ss.pixit.call_reference(self.group))
        call = Where(f"of group {self.group}", lambda given: given.reference in known)
        self.expect(step, gcc.TerminationRequest, call=call)

    def keep_talking(self, step: Step) -> None:
        """The caller of a group call asks to talk, so that no timer gives up the uplink."""
        if self.vgcs:
            self.ss.user(step, RequestUplink())


def _cause(cause: GroupCause) -> Where:
    return Where(f"#{cause:d} ({cause})", lambda given: given[0] & 0x7F == cause)


def _cause_about(cause: GroupCause, message_type: int) -> Where:
    bare = _cause(cause)
    return Where(
        f"{bare} and the message type {message_type:02x} as its diagnostics",
        lambda given: bare.holds(given) and message_type in given[1:],
    )


def _attributes(true: str | None) -> object:
    if true is None:
        return ANY
    wanted = sum(_ATTRIBUTES[name] for name in true.split())
    text = " ".join(f"{name}={'FT'[bool(wanted & bit)]}" for name, bit in _ATTRIBUTES.items())
    return Where(f"{wanted} ({text})", lambda given: given == wanted)


def start_call(
    ss: Simulator, step: Step, *, vgcs: bool | None = None, **how: Any
) -> GroupTransaction:
    """The user starts a call: by default a group call, if the MS can. See `StartCallWith`."""
    vgcs = "TSPC_AddInfo_VGCS_Originating" in ss.profile if vgcs is None else vgcs
    group = ss.pixit.active_groups[0]
    ss.begin(step)
    await_camped(ss)
    ss.user(step, StartCallWith(group, vgcs, **how) if how else StartCall(group, vgcs))
    transaction = GroupTransaction(ss, group, vgcs)
    transaction.priority = how.get("priority", "")
    return transaction


def group_tch(ss: Simulator) -> ChannelDescription:
    """The TCH/F that most cases assign to a caller at once."""
    return ss.free_channel(arfcn=ss.cell.band.nch_group_arfcn)


def modify_to_transmit(ss: Simulator, command: Step, acknowledge: Step) -> None:
    """The default CHANNEL MODE MODIFY, to speech in group transmit mode, and its answer."""
    ss.modify_mode(command, acknowledge, ChannelMode.SPEECH_1, target_mode=VgcsTargetMode())


def set_no_ciphering(ss: Simulator, command: Step, complete: Step) -> None:
    """CIPHERING MODE COMMAND that starts none, and its answer."""
    ss.send(command, rr.CipheringModeCommand(setting=0))
    ss.expect(complete, rr.CipheringModeComplete)
    ss.command_answered()
