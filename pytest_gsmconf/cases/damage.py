"""Damaged messages, as named changes to good ones, and the steps of 26.5."""

from ..codec.damage import (
    Inserted,
    OtherProtocol,
    OtherType,
    OutOfPlace,
    Repeated,
    ReservedTi,
    ReservedValue,
    SkipIndicator,
    SpareBits,
    SpareRestOctets,
    Without,
    damaged,
)
from ..simulator.cc.errors import (
    NOT_AS_INVALID,
    TAKES_CALLS,
    answered_call,
    call_or_connection,
    enquire,
    expect_status,
    offer_call,
)
from ..simulator.cc.no_reaction import no_reaction
from ..simulator.engine.damaging import damaging
from ..simulator.mm.errors import authenticate_with_spare_bits, expect_unchanged
from ..simulator.rr.errors import (
    assignment_command,
    broadcast_spare_bits,
    confirm_access_was_own,
    handover_command,
    hopping_on_last,
    pageable,
    paged,
    wait_on_channel,
)

__all__ = [
    "NOT_AS_INVALID",
    "TAKES_CALLS",
    "Inserted",
    "OtherProtocol",
    "OtherType",
    "OutOfPlace",
    "Repeated",
    "ReservedTi",
    "ReservedValue",
    "SkipIndicator",
    "SpareBits",
    "SpareRestOctets",
    "Without",
    "answered_call",
    "assignment_command",
    "authenticate_with_spare_bits",
    "broadcast_spare_bits",
    "call_or_connection",
    "confirm_access_was_own",
    "damaged",
    "damaging",
    "enquire",
    "expect_status",
    "expect_unchanged",
    "handover_command",
    "hopping_on_last",
    "no_reaction",
    "offer_call",
    "pageable",
    "paged",
    "wait_on_channel",
]
