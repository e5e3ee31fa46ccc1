"""What a UMTS case needs besides."""

from ..simulator.cc.sequences import send_alerting
from ..simulator.cc.utran_preambles import (
    incoming,
    new_utran_incoming_call,
    new_utran_outgoing_call,
    outgoing,
    utran_active_call,
    utran_incoming_call,
)
from ..simulator.cc.utran_sequences import (
    UNSUPPORTED_BEARER,
    UTRAN_T303,
    UTRAN_T310,
    expect_utran_alerting_ends,
    utran_lower_layer_failure,
)
from ..simulator.rrc import UtranSimulator
from .aliases.umts import (
    T303,
    T310,
    active_call,
    expect_alerting_ends,
    generic_incoming_call,
    lower_layer_failure,
    new_incoming_call,
    new_outgoing_call,
)

__all__ = [
    "T303",
    "T310",
    "UNSUPPORTED_BEARER",
    "UTRAN_T303",
    "UTRAN_T310",
    "UtranSimulator",
    "active_call",
    "expect_alerting_ends",
    "expect_utran_alerting_ends",
    "generic_incoming_call",
    "incoming",
    "lower_layer_failure",
    "new_incoming_call",
    "new_outgoing_call",
    "new_utran_incoming_call",
    "new_utran_outgoing_call",
    "outgoing",
    "send_alerting",
    "utran_active_call",
    "utran_incoming_call",
    "utran_lower_layer_failure",
]
