"""What a test item leaves in an MS that stays on, and so what the next may presume."""

from collections import Counter

from ... import mmi
from ...codec import Message, UnknownMessage, broadcast, mm, rr
from ...codec.message import Discriminator
from ..engine.trace import Kind, Phase
from ..rr.um import Um

# These, and any message of CC, have no effect beyond their connection but for a new key.
_PASSING_MESSAGES = (
    broadcast.PagingRequest,
    broadcast.ImmediateAssignment,
    rr.AssignmentCommand,
    rr.ChannelModeModify,
    rr.ChannelRelease,
    rr.CipheringModeCommand,
    rr.FrequencyRedefinition,
    rr.HandoverCommand,
    rr.PhysicalInformation,
    mm.AuthenticationRequest,
    mm.CmServiceAccept,
    mm.IdentityRequest,
)
# `ReturnToIdle` ends what these begin.
_PASSING_ACTIONS = {
    mmi.Dial,
    mmi.Answer,
    mmi.HangUp,
    mmi.RefuseCalls,
    mmi.PressKey,
    mmi.ReleaseKey,
    mmi.ChangeMode,
}
_NOTIFICATIONS = (broadcast.NotificationNch, rr.NotificationFacch)
# In a cell with an NCH, these can carry a notification or an NLN.
_CARRIERS = (broadcast.PagingRequest, broadcast.SystemInformation6, UnknownMessage)


def note_carried_over(ss: Um, *, passed: bool) -> None:
    """Tell the next start-up what it must see to."""
    ss.carried_over.note_end(
        idle_updated=passed and _is_idle_updated(ss),
        cells_changed=ss.cells_changed,
        notified=not passed or _has_notified(ss),
    )
    if _would_miss_paging(ss):
        ss.subscriber.forget_tmsi()


def refutes_presumption(ss: Um) -> bool:
    """Whether the start-up has presumed a TMSI and a CKSN that the preamble has not shown."""
    if ss.presumed is None:
        return False
    for event in ss.trace.events:
        first = event.message
        if event.phase is Phase.BODY:
            break
        if isinstance(first, mm.LocationUpdatingRequest):
            return False  # it has been given what it lacked
        if isinstance(first, mm.CmServiceRequest | rr.PagingResponse):
            return (first.identity, first.cksn) != ss.presumed
    return True


def _is_idle_updated(ss: Um) -> bool:
    """Only calls were made, in cells that stood still, and the last thing was a release."""
    cell = ss.layout[0]
    if ss.cells_changed or ss.serving != cell.name or cell.control.t3212:
        return False
    if ss.connected or ss.inbox or ss.unsolicited.names or not ss.actions <= _PASSING_ACTIONS:
        return False
    later = ss.trace.events[ss.events_at_release :]
    if any(event.kind in (Kind.DOWNLINK, Kind.UPLINK, Kind.ACTION) for event in later):
        return False
    kinds = Counter(type(event.message) for event in ss.trace.events)
    answered = kinds[mm.AuthenticationRequest] == kinds[mm.AuthenticationResponse]
    return answered and all(map(_passes, _sent(ss)))


def _would_miss_paging(ss: Um) -> bool:
    """The hysteresis keeps an MS in another area, and any rejection may cost it its TMSI."""
    first = ss.layout[0]
    elsewhere = ss.serving != first.name and ss.cell.location_area != first.location_area
    return elsewhere or any(isinstance(each, mm.LocationUpdatingReject) for each in _sent(ss))


def _passes(message: Message) -> bool:
    if getattr(message, "damage", ()) or getattr(message, "group_channel", None):
        return False
    return message.protocol == Discriminator.CC or isinstance(message, _PASSING_MESSAGES)


def _has_notified(ss: Um) -> bool:
    has_nch = any(cell.nch for cell in (*ss.layout, *ss.cells.values()))
    kinds = (*_NOTIFICATIONS, *_CARRIERS) if has_nch else _NOTIFICATIONS
    return (has_nch and ss.cells_changed) or any(isinstance(each, kinds) for each in _sent(ss))


def _sent(ss: Um) -> list[Message]:
    """Since the start-up."""
    downlink = (event for event in ss.trace.events if event.kind is Kind.DOWNLINK)
    return [each.message for each in downlink if each.message and each.phase is not Phase.START_UP]
