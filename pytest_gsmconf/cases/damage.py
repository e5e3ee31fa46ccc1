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
from ..simulator.engine.damaging import damaging
from ..simulator.mm.errors import authenticate_with_spare_bits, expect_unchanged
from ..simulator.rr.errors import (
    assignment_command,
    broadcast_spare_bits,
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
    "damaged",
    "damaging",
    "enquire",
    "expect_status",
    "expect_unchanged",
    "handover_command",
    "hopping_on_last",
    "offer_call",
    "pageable",
    "paged",
    "wait_on_channel",
]
