"""What a bench of osmo-bts cannot do or see, from its configuration alone."""

from collections.abc import Iterable
from enum import Enum

from ...codec import Message, broadcast
from ...codec.rr_elements import ChannelMode
from ..cells import Cell
from ..interface import Activation, Refused
from .carriers import fit_cell, plan_carriers, power_reduction
from .configuration import AbisConfiguration


class Need(Enum):
    """What a case may need. The value says why a BTS lacks it."""

    DATA = "the BTS has no data channels (they need osmo-bts-trx 1.7 or later)"
    GROUP_CALLS = "the BTS has no group calls (they need osmo-bts-trx 1.8 or later)"
    CHOSEN_NCH_BLOCKS = "the BTS notifies only on the NCH that SYSTEM INFORMATION TYPE 1 gives"
    CHOSEN_NLN = "the BTS chooses the NLN itself"
    CHOSEN_PAGING = "the BTS builds paging messages itself, from one identity each"
    ACCESS_BURSTS = "the BTS reports one access on a channel, and not each burst"
    CIPHERED_HANDOVER = "the BTS deciphers HANDOVER ACCESS on a ciphered channel, and so loses it"
    DOWNLINK = "the BTS cannot see what the MS does with the downlink"
    TUNING = "the BTS cannot see where an MS listens that does not send"
    SILENCE = "the BTS reports only what it decodes, so it cannot show that the MS sends nothing"
    MARKED_FRAMES = "the uplink frames look like those that the BTS makes up for lost ones"
    DATA_FRAMES = "the BTS passes data frames on unchecked, whether or not the MS sent them"


# The first release of osmo-bts-trx that has it.
SINCE = {Need.DATA: (1, 7), Need.GROUP_CALLS: (1, 8), Need.MARKED_FRAMES: (1, 8)}


def needs_of(activation: Activation) -> list[Need]:
    is_data = activation.mode != ChannelMode.SIGNALLING and not activation.mode.is_speech
    return [Need.GROUP_CALLS] * activation.group + [Need.DATA] * is_data


def check_handover(activation: Activation) -> None:
    if activation.handover and activation.handover.answered and activation.cipher.algorithm:
        raise Refused(Need.CIPHERED_HANDOVER.value)


def check_paging(request: Message) -> broadcast.PagingRequest1:
    if not isinstance(request, broadcast.PagingRequest1) or request != broadcast.PagingRequest1(
        identity_1=request.identity_1, channels_needed=request.channels_needed & 3
    ):
        raise Refused(Need.CHOSEN_PAGING.value)
    return request


def check_notification(
    cell: Cell, notification: Message, blocks: tuple[int, ...]
) -> broadcast.NotificationNch:
    if not isinstance(notification, broadcast.NotificationNch):
        raise Refused(f"the BTS cannot repeat {notification.NAME} on the NCH")
    if not cell.nch or blocks not in ((), cell.nch_blocks):
        raise Refused(Need.CHOSEN_NCH_BLOCKS.value)
    if notification.notifications.nln is not None:
        raise Refused(Need.CHOSEN_NLN.value)
    return notification


def lacks(
    configuration: AbisConfiguration, cells: tuple[Cell, ...], needs: Iterable[Need] = ()
) -> list[str]:
    """The reasons. A BTS whose version is not declared is taken to be recent."""
    btss = configuration.btss
    fitted = (*map(fit_cell, btss, cells), *cells[len(btss) :])
    reasons: list[str] = []
    try:
        plan_carriers(btss, fitted)
        for bts, cell in zip(btss, fitted, strict=False):
            power_reduction(bts, cell, alone=len(cells) == 1)
    except Refused as refusal:
        reasons.append(str(refusal))
    versions = [bts.version for bts in btss[: len(cells)] if bts.version]
    implied = [Need.GROUP_CALLS for cell in cells if cell.nch]
    for need in dict.fromkeys((*implied, *needs)):
        if need not in SINCE or any(version < SINCE[need] for version in versions):
            reasons.append(need.value)
    return reasons
