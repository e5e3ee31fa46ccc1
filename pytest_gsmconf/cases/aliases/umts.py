"""Names that `cases.umts` shared with the GSM modules, though they meant other things."""

from ...simulator.cc import utran_preambles, utran_sequences

SUCCESSORS = {
    "T303": "UTRAN_T303",
    "T310": "UTRAN_T310",
    "active_call": "utran_active_call",
    "expect_alerting_ends": "expect_utran_alerting_ends",
    "generic_incoming_call": "utran_incoming_call",
    "lower_layer_failure": "utran_lower_layer_failure",
    "new_incoming_call": "new_utran_incoming_call",
    "new_outgoing_call": "new_utran_outgoing_call",
}

T303 = utran_sequences.UTRAN_T303
T310 = utran_sequences.UTRAN_T310
active_call = utran_preambles.utran_active_call
expect_alerting_ends = utran_sequences.expect_utran_alerting_ends
generic_incoming_call = utran_preambles.utran_incoming_call
lower_layer_failure = utran_sequences.utran_lower_layer_failure
new_incoming_call = utran_preambles.new_utran_incoming_call
new_outgoing_call = utran_preambles.new_utran_outgoing_call
