"""What a UMTS case needs besides. A name that GSM has too stands here for its UMTS form."""

from ..simulator.cc.sequences import send_alerting
from ..simulator.cc.utran_preambles import (
    active_call,
    generic_incoming_call,
    incoming,
    new_incoming_call,
    new_outgoing_call,
    outgoing,
)
from ..simulator.cc.utran_sequences import (
    T303,
    T310,
    UNSUPPORTED_BEARER,
    expect_alerting_ends,
    lower_layer_failure,
)
from ..simulator.rrc import UtranSimulator

__all__ = [
    "T303",
    "T310",
    "UNSUPPORTED_BEARER",
    "UtranSimulator",
    "active_call",
    "expect_alerting_ends",
    "generic_incoming_call",
    "incoming",
    "lower_layer_failure",
    "new_incoming_call",
    "new_outgoing_call",
    "outgoing",
    "send_alerting",
]
