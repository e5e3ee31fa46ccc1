"""The random access request by request, and the other steps of 26.2."""

from ..simulator.cc.initial import (
    HALF_RATE_DATA,
    HALF_RATE_SPEECH,
    call_on_smallest_channel,
    data_service,
    has_any,
)
from ..simulator.rr.initial import (
    access_cell,
    await_bcch_read,
    check_slots,
    check_spread,
)
from ..simulator.rr.random_access import Access
from .aliases.access import check_that

__all__ = [
    "HALF_RATE_DATA",
    "HALF_RATE_SPEECH",
    "Access",
    "access_cell",
    "await_bcch_read",
    "call_on_smallest_channel",
    "check_slots",
    "check_spread",
    "check_that",
    "data_service",
    "has_any",
]
